/* libxml2's push parser is fed a block at a time, and its events wait in a queue for the cursor.
 * Its own pull parser builds nodes, and loses their lines past 65535. */
#include "formats/xml.h"

#include <libxml/parser.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "base/number.h"

enum { BLOCK = 1 << 14, MOST_ATTRIBUTES = 10000 };

typedef struct {
    enum { START, TEXT, END } kind;
    size_t line;
    const char *text; /* an element's name, or characters */
    const tn_xml_attribute *attributes;
    size_t attribute_count;
} event;

typedef struct tn_xml_parser {
    xmlParserCtxt *context;
    const char *file;
    const char *unread; /* NULL once all is parsed */
    const char *end;
    size_t skipped_lines; /* blank, before the XML declaration, where libxml2 takes none */
    size_t attributes;    /* since the last '<', or more */
    TN_VECTOR(event) events;
    size_t next;
    tn_arena strings; /* of the events */
    size_t open;      /* elements around the cursor */
    TN_VECTOR(char) text;
    tn_status status; /* held back until the events before it are taken */
    tn_error failure;
} parser;

static tn_where parser_place(const parser *p)
{
    return tn_at(p->file, p->skipped_lines + (size_t)p->context->input->line);
}

static void enqueue(parser *p, event item)
{
    if (p->status == TN_OK && (p->strings.failed || !TN_PUSH(p->events, item)))
        p->status = tn_no_memory(&p->failure);
}

static const char *keep(parser *p, const xmlChar *start, const xmlChar *end)
{
    size_t length = (size_t)(end - start);
    char *copy = TN_ARRAY(&p->strings, char, length + 1);
    return copy ? memcpy(copy, start, length) : NULL;
}

/* The parser stands at the end of a tag, which may span lines. */
static size_t line_of_tag(const parser *p)
{
    const char *base = (const char *)p->context->input->base;
    const char *end = (const char *)p->context->input->cur;
    const char *start = memrchr(base, '<', (size_t)(end - base));
    return parser_place(p).line - (start ? tn_count_lines(start, end) : 0);
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                     const xmlChar **fields)
{
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted;
    enum { NAME, PREFIX, URI, VALUE, VALUE_END, FIELDS };
    parser *p = context;
    tn_xml_attribute *attributes = TN_ARRAY(&p->strings, tn_xml_attribute, (size_t)count);
    size_t kept = 0;
    for (int i = 0; attributes && i < count; i++, fields += FIELDS)
        if (!fields[PREFIX])
            attributes[kept++] = (tn_xml_attribute){(const char *)fields[NAME],
                                                    keep(p, fields[VALUE], fields[VALUE_END])};
    enqueue(p, (event){START, line_of_tag(p), (const char *)name, attributes, kept});
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    enqueue(context, (event){.kind = END});
}

/* Its line is that of its last character. */
static void on_text(void *context, const xmlChar *text, int length)
{
    parser *p = context;
    enqueue(p, (event){TEXT, parser_place(p).line, keep(p, text, text + length), NULL, 0});
}

static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) /* NOLINT(readability-non-const-parameter): libxml2's */
{
    (void)type, (void)public_id, (void)system_id, (void)content;
    parser *p = context;
    if (p->status == TN_OK)
        p->status =
            tn_fail_at(&p->failure, parser_place(p),
                       "the file declares the entity '%s', and entities are not read", name);
    xmlStopParser(p->context);
}

/* libxml2 calls a missing end "extra content", and a document with stray text "empty". */
static const char *cause_of(const parser *p, const xmlError *error)
{
    if (error->code == XML_ERR_DOCUMENT_END && p->context->instate != XML_PARSER_EPILOG)
        return "the file ends too early";
    return error->code == XML_ERR_DOCUMENT_EMPTY ? "expected the first element" : error->message;
}

static void on_error(void *context, xmlError *error)
{
    parser *p = context;
    if (p->status != TN_OK || error->level < XML_ERR_ERROR || error->domain == XML_FROM_NAMESPACE)
        return;
    if (error->code == XML_ERR_NO_MEMORY || !error->message || !p->context) {
        p->status = tn_no_memory(&p->failure);
        return;
    }
    const char *cause = cause_of(p, error);
    p->status = tn_fail_at(&p->failure, parser_place(p), "malformed XML: %.*s",
                           (int)strcspn(cause, "\n"), cause);
}

/* libxml2 compares each attribute of a tag with every other. */
static bool has_crowded_tag(parser *p, const char *start, const char *end)
{
    for (const char *at = start; at < end && p->attributes <= MOST_ATTRIBUTES; at++)
        if (*at == '<')
            p->attributes = 0;
        else if (*at == '=')
            p->attributes += strchr("\"'", *tn_skip_space(at + 1)) != NULL;
    return p->attributes > MOST_ATTRIBUTES;
}

/* A block ends with a tag, or libxml2 would scan a long one again for each of its parts. */
static void parse_block(parser *p)
{
    p->events.count = p->next = 0;
    tn_arena_free(&p->strings);
    const char *start = p->unread;
    const char *tag_end = p->end - start > BLOCK ? strchr(start + BLOCK, '>') : NULL;
    const char *end = tag_end ? tag_end + 1 : p->end;
    p->unread = tag_end ? end : NULL;
    if (has_crowded_tag(p, start, end))
        p->status = tn_fail(&p->failure, TN_ELIMIT, "%s: a tag has more than %d attributes",
                            p->file, MOST_ATTRIBUTES);
    else if (xmlParseChunk(p->context, start, (int)(end - start), !tag_end) != 0 &&
             p->status == TN_OK && p->context->disableSAX)
        p->status = tn_fail_at(&p->failure, parser_place(p), "malformed XML");
}

/* NULL at the end of the text, and on failure. */
static const event *next_event(tn_xml *xml)
{
    parser *p = xml->parser;
    while (p->next == p->events.count && p->unread && p->status == TN_OK)
        parse_block(p);
    if (xml->status != TN_OK)
        return NULL;
    if (p->next == p->events.count) {
        if (p->status != TN_OK)
            xml->status = tn_fail(xml->err, p->status, "%s", p->failure.message);
        return NULL;
    }
    const event *item = &p->events.at[p->next++];
    p->open += item->kind == START;
    p->open -= item->kind == END;
    if (p->open <= TN_XML_MAX_DEPTH)
        return item;
    xml->status = tn_fail(xml->err, TN_ELIMIT, "%s:%zu: elements are nested more than %d deep",
                          p->file, item->line, TN_XML_MAX_DEPTH);
    return NULL;
}

static void refuse_text(tn_xml *xml, const event *item)
{
    const char *text = tn_skip_space(item->text);
    if (!*text)
        return;
    tn_where where = {xml->where.file, item->line - tn_count_lines(text, strchr(text, '\0'))};
    xml->status = tn_fail_at(xml->err, where, "stray text '%.*s'", (int)strcspn(text, "\n"), text);
}

bool tn_xml_next_child(tn_xml *xml, size_t depth)
{
    for (const event *item; (item = next_event(xml));) {
        size_t open = xml->parser->open;
        if (item->kind == START && open == depth + 1) {
            xml->name = item->text;
            xml->attributes = item->attributes;
            xml->attribute_count = item->attribute_count;
            xml->where.line = item->line;
            xml->depth = open;
            return true;
        }
        if (item->kind == TEXT && xml->refuses_text)
            refuse_text(xml, item);
        if (item->kind == END && open < depth && open > 0)
            break;
    }
    return false;
}

tn_status tn_xml_text(tn_xml *xml, const char **text)
{
    parser *p = xml->parser;
    p->text.count = 0;
    xml->inner_attributes = 0;
    for (const event *item; (item = next_event(xml)) && p->open >= xml->depth;) {
        xml->inner_attributes += item->kind == START ? item->attribute_count : 0;
        for (const char *c = item->kind == TEXT ? item->text : ""; *c; c++)
            if (!TN_PUSH(p->text, *c))
                return tn_no_memory(xml->err);
    }
    if (!TN_PUSH(p->text, '\0'))
        return tn_no_memory(xml->err);
    *text = p->text.at;
    return xml->status;
}

tn_status tn_xml_open(tn_xml *xml, const tn_source *source, tn_error *err)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, xmlInitParser);

    parser *p = calloc(1, sizeof *p);
    *xml = (tn_xml){.where.file = source->file, .err = err, .parser = p};
    if (!p)
        return tn_no_memory(err);
    p->file = source->file;
    p->unread = tn_skip_space(source->text);
    p->end = source->text + source->size;
    p->skipped_lines = tn_count_lines(source->text, p->unread);

    /* With no handler to load or keep an entity, NOENT expands only XML's own, such as &amp;. */
    xmlSAXHandler handler = {
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .cdataBlock = on_text,
        .entityDecl = on_entity,
        .serror = (xmlStructuredErrorFunc)on_error, /* its error is const from libxml2 2.12 on */
    };
    p->context = xmlCreatePushParserCtxt(&handler, p, NULL, 0, NULL);
    if (!p->context)
        return tn_no_memory(err);
    xmlCtxtUseOptions(p->context, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC);
    if (tn_xml_next_child(xml, 0))
        return TN_OK;
    TN_TRY(xml->status);
    return tn_fail_at(err, xml->where, "malformed XML: there is no element");
}

void tn_xml_close(tn_xml *xml)
{
    parser *p = xml->parser;
    if (!p)
        return;
    if (p->context)
        xmlFreeDoc(p->context->myDoc); /* which libxml2 makes when it meets an entity */
    xmlFreeParserCtxt(p->context);
    free(p->events.at);
    free(p->text.at);
    tn_arena_free(&p->strings);
    free(p);
    xml->parser = NULL;
}

bool tn_xml_is(const tn_xml *xml, const char *name)
{
    return tn_same_keyword(xml->name, name);
}

const char *tn_xml_get(const tn_xml *xml, const char *attribute)
{
    for (size_t i = 0; i < xml->attribute_count; i++)
        if (tn_same_keyword(xml->attributes[i].name, attribute))
            return xml->attributes[i].value;
    return NULL;
}

tn_status tn_xml_require(const tn_xml *xml, const char *attribute, const char **value)
{
    *value = tn_xml_get(xml, attribute);
    if (!*value)
        return tn_fail_at(xml->err, xml->where, "<%s> needs the attribute '%s'", xml->name,
                          attribute);
    return TN_OK;
}
