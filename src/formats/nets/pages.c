#include "formats/nets/pages.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"

enum { MOST_LISTED = 24 };

typedef struct {
    size_t position;
    tn_field name, id;
} page;

typedef struct {
    tn_draft *draft;
    tn_xml xml;
    const char *element;
    size_t seen;
    TN_VECTOR(page) pages; /* those that have places */
} survey;

static bool holds_a_place(tn_xml *xml)
{
    bool found = tn_xml_is(xml, "place");
    for (size_t depth = xml->depth; !found && tn_xml_next_child(xml, depth);)
        found = holds_a_place(xml);
    return found;
}

static tn_status read_name(survey *s, tn_field *name)
{
    for (size_t depth = s->xml.depth; tn_xml_next_child(&s->xml, depth);) {
        const char *text;
        if (!tn_xml_is(&s->xml, "text") && !tn_xml_is(&s->xml, "value"))
            continue;
        TN_TRY(tn_xml_text(&s->xml, &text));
        if (*tn_skip_space(text))
            *name = tn_draft_trimmed(s->draft, text, strlen(text), name->where);
    }
    return s->xml.status;
}

static tn_status note_page(survey *s)
{
    tn_xml *xml = &s->xml;
    page p = {s->seen++, tn_draft_attribute(s->draft, xml, "name"),
              tn_draft_attribute(s->draft, xml, "id")};
    bool has_places = false;
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);) {
        if (tn_xml_is(xml, "name"))
            TN_TRY(read_name(s, &p.name));
        else
            has_places = has_places || holds_a_place(xml);
    }
    p.id.text = p.id.text ? p.id.text : "";
    p.name.text = p.name.text ? p.name.text : p.id.text;
    return !has_places || TN_PUSH(s->pages, p) ? xml->status : tn_no_memory(xml->err);
}

static tn_status note_pages(survey *s)
{
    for (size_t depth = s->xml.depth; tn_xml_next_child(&s->xml, depth);) {
        if (tn_xml_is(&s->xml, s->element))
            TN_TRY(note_page(s));
        else if (depth == 1 && tn_xml_is(&s->xml, "module"))
            TN_TRY(note_pages(s));
    }
    return s->xml.status;
}

static const char *list_pages(const survey *s)
{
    const char *list = "";
    for (size_t i = 0; i < s->pages.count && i <= MOST_LISTED; i++) {
        tn_field longer = i == MOST_LISTED
                              ? tn_draft_format(s->draft, TN_NOWHERE, "%s, ...", list)
                              : tn_draft_format(s->draft, TN_NOWHERE, "%s%s%zu '%.60s'", list,
                                                i > 0 ? ", " : "", i + 1, s->pages.at[i].name.text);
        list = longer.text;
    }
    return list;
}

/* By its name or id; failing that in any letter case; failing that by its number in the list. NULL
 * if there is none, or more than one. */
static const page *find_page(const survey *s, const char *wanted)
{
    double number = 0;
    tn_parse_number(wanted, &number);
    for (int pass = 0; pass < 3; pass++) {
        const page *found = NULL;
        size_t matches = 0;
        for (const page *p = s->pages.at; p < s->pages.at + s->pages.count; p++) {
            if (pass == 0   ? strcmp(p->name.text, wanted) == 0 || strcmp(p->id.text, wanted) == 0
                : pass == 1 ? tn_same_keyword(p->name.text, wanted)
                            : number == (double)(p - s->pages.at) + 1)
                found = p, matches++;
        }
        if (matches == 1)
            return found;
    }
    return NULL;
}

static tn_status choose(const survey *s, tn_page_choice *choice)
{
    const char *wanted = s->draft->reading->page;
    *choice = (tn_page_choice){0, ""};
    if (!s->pages.at)
        return TN_OK;
    if (!wanted && s->pages.count > 1)
        return tn_fail_at(s->draft->err, s->pages.at[1].name.where,
                          "the file holds %zu nets: choose one with --page, by number or name: %s",
                          s->pages.count, list_pages(s));
    const page *found = wanted ? find_page(s, wanted) : s->pages.at;
    if (!found)
        return tn_fail_at(s->draft->err, s->pages.at[0].name.where,
                          "--page '%.60s' names no one net of this file, which holds %s", wanted,
                          list_pages(s));
    *choice = (tn_page_choice){found->position, found->name.text};
    return TN_OK;
}

tn_status tn_choose_page(tn_draft *draft, const tn_source *source, const char *element,
                         tn_page_choice *choice)
{
    survey s = {.draft = draft, .element = element};
    tn_status status = tn_xml_open(&s.xml, source, draft->err);
    if (status == TN_OK)
        status = note_pages(&s);
    if (status == TN_OK)
        status = choose(&s, choice);
    tn_xml_close(&s.xml);
    free(s.pages.at);
    return status;
}
