/* <toolspecific tool="tasknet" version="1">: what ISO's nets lack. It is ours, and so it is strict.
 */
#include <string.h>

#include "base/number.h"
#include "formats/nets/pnml.h"
#include "formats/nets/words.h"

enum { MOST_ATTRIBUTES = 20 };

typedef struct {
    const char *name;
    tn_field *field;
    bool required;
} attribute;

#define READ_ATTRIBUTES(p, ...) \
    read_attributes(p, (const attribute[]){__VA_ARGS__}, TN_LENGTH(((attribute[]){__VA_ARGS__})))
#define NEEDS(name, field)   \
    {                        \
        name, &(field), true \
    }
#define TAKES(name, field)    \
    {                         \
        name, &(field), false \
    }

/* Reads an element that has these attributes and no content. */
static tn_status read_attributes(tn_pnml *p, const attribute *known, size_t count)
{
    tn_xml *xml = &p->xml;
    const char *names[MOST_ATTRIBUTES] = {NULL};
    for (size_t i = 0; i < count; i++)
        names[i] = known[i].name;
    for (size_t i = 0; i < xml->attribute_count; i++) {
        const tn_xml_attribute *given = &xml->attributes[i];
        if (tn_keyword_index(given->name, names, count) == TN_NONE)
            return tn_pnml_refuse(p, "unknown attribute '%s' of <%s>: use %s", given->name,
                                  xml->name, tn_keyword_choices(names, count).text);
        if (tn_xml_get(xml, given->name) != given->value)
            return tn_pnml_refuse(p, "the attribute '%s' is given twice", given->name);
    }
    for (const attribute *a = known; a < known + count; a++) {
        *a->field = (tn_field){NULL, xml->where};
        if (a->required || tn_xml_get(xml, a->name))
            TN_TRY(tn_draft_require(&p->draft, xml, a->name, a->field));
    }
    const char *element = xml->name;
    if (tn_xml_next_child(xml, xml->depth))
        return tn_pnml_refuse(p, "unknown element <%s> in <%s>", xml->name, element);
    return xml->status;
}

static tn_status read_parameter(tn_pnml *p, tn_pnml_owner *owner)
{
    (void)owner;
    tn_draft_parameter item = {0};
    TN_TRY(READ_ATTRIBUTES(p, NEEDS("name", item.name), TAKES("value", item.value)));
    if (tn_is_digit(*item.name.text) || *tn_skip_word(item.name.text))
        return tn_pnml_refuse(p, "'%s' cannot name a parameter: use letters, digits and _",
                              item.name.text);
    return TN_DRAFT_ADD(&p->draft, parameters, item);
}

static tn_status read_sample(tn_pnml *p, tn_pnml_owner *owner)
{
    (void)owner;
    tn_draft_sample item = {0};
    TN_TRY(READ_ATTRIBUTES(p, NEEDS("id", item.id), NEEDS("values", item.values)));
    return TN_DRAFT_ADD(&p->draft, samples, item);
}

static tn_status read_slowdown(tn_pnml *p, tn_pnml_owner *owner)
{
    (void)owner;
    tn_draft_slowdown item = {0};
    TN_TRY(READ_ATTRIBUTES(p, NEEDS("id", item.id), NEEDS("cv", item.cv)));
    return TN_DRAFT_ADD(&p->draft, slowdowns, item);
}

static tn_status read_host(tn_pnml *p, tn_pnml_owner *owner)
{
    (void)owner;
    tn_draft_host item = {0};
    tn_field shared = {0};
    TN_TRY(READ_ATTRIBUTES(p, NEEDS("id", item.id), TAKES("speed", item.speed),
                           TAKES("cores", item.cores), TAKES("shared", shared)));
    TN_TRY(tn_draft_flag(&p->draft, shared, "shared", &item.shared));
    return TN_DRAFT_ADD(&p->draft, hosts, item);
}

static tn_status read_dispatcher(tn_pnml *p, tn_pnml_owner *owner)
{
    (void)owner;
    tn_draft_dispatcher item = {0};
    tn_field passing = {0};
    TN_TRY(READ_ATTRIBUTES(p, NEEDS("id", item.id), NEEDS("cores", item.cores),
                           TAKES("head", item.head), TAKES("tail", item.tail),
                           TAKES("passing", passing)));
    TN_TRY(tn_draft_flag(&p->draft, passing, "passing", &item.passing));
    if (!item.head.text != !item.tail.text)
        return tn_pnml_refuse(p, "'head' and 'tail' go together");
    if (item.passing && !item.head.text)
        return tn_pnml_refuse(p, "'passing' is for a line, with a 'head' and a 'tail'");
    return TN_DRAFT_ADD(&p->draft, dispatchers, item);
}

static tn_status read_ties(tn_pnml *p, tn_pnml_owner *owner)
{
    (void)owner;
    tn_field flag = {0};
    TN_TRY(READ_ATTRIBUTES(p, NEEDS("ends-first", flag)));
    return tn_draft_flag(&p->draft, flag, "ends-first", &p->draft.ends_first);
}

static tn_status read_tokens(tn_pnml *p, tn_pnml_owner *owner)
{
    return READ_ATTRIBUTES(p, TAKES("initial", owner->place->initial),
                           TAKES("capacity", owner->place->capacity));
}

static tn_status read_timed(tn_pnml *p, tn_pnml_owner *owner)
{
    static const char *const policies[] = {"enabling", "age"};
    tn_draft_transition *t = owner->transition;
    tn_field memory = {0};
    tn_field bus = {0};
    uint32_t policy = 0;
    TN_TRY(READ_ATTRIBUTES(p, TAKES("rate", t->rate), TAKES("mean", t->mean),
                           TAKES("distribution", t->family), TAKES("cv", t->cv),
                           TAKES("sample", t->sample), TAKES("min", t->min), TAKES("mode", t->mode),
                           TAKES("max", t->max), TAKES("elapsed", t->elapsed),
                           TAKES("slowdown", t->slowdown), TAKES("servers", t->servers),
                           TAKES("memory", memory), TAKES("guard", t->guard), TAKES("bus", bus),
                           TAKES("host", t->host), TAKES("destination", t->destination),
                           TAKES("activity", t->activity), TAKES("joins", t->joins)));
    TN_TRY(tn_draft_keyword(&p->draft, memory, "memory", policies, TN_LENGTH(policies), &policy));
    t->keeps_age = policy == 1;
    return tn_draft_flag(&p->draft, bus, "bus", &t->on_bus);
}

static tn_status read_immediate(tn_pnml *p, tn_pnml_owner *owner)
{
    tn_draft_transition *t = owner->transition;
    t->immediate = true;
    TN_TRY(READ_ATTRIBUTES(p, TAKES("weight", t->rate), TAKES("priority", t->priority),
                           TAKES("guard", t->guard), TAKES("dispatcher", t->dispatcher),
                           TAKES("rank", t->rank), TAKES("activity", t->activity),
                           TAKES("behind", t->behind), TAKES("joins", t->joins)));
    if (!(t->rank.text || t->behind.text) != !t->dispatcher.text)
        return tn_pnml_refuse(
            p, "'dispatcher' and 'rank' go together, or in a line 'dispatcher' and 'behind'");
    return TN_OK;
}

static tn_status read_inhibitor(tn_pnml *p, tn_pnml_owner *owner)
{
    tn_draft_arc arc = {.target = owner->transition->node.id, .kind = TN_INHIBITOR};
    TN_TRY(READ_ATTRIBUTES(p, NEEDS("place", arc.source), TAKES("multiplicity", arc.multiplicity)));
    return TN_DRAFT_ADD(&p->draft, arcs, arc);
}

static tn_status read_multiplicity(tn_pnml *p, tn_pnml_owner *owner)
{
    return READ_ATTRIBUTES(p, NEEDS("value", owner->arc->multiplicity));
}

typedef enum { NET, PLACE, TRANSITION, ARC } owner_kind;

static const struct {
    const char *name;
    tn_status (*read)(tn_pnml *p, tn_pnml_owner *owner);
    owner_kind owner;
    bool describes; /* its owner, which only one element may */
} elements[] = {
    {"parameter", read_parameter, NET, false},
    {"sample", read_sample, NET, false},
    {"slowdown", read_slowdown, NET, false},
    {"host", read_host, NET, false},
    {"dispatcher", read_dispatcher, NET, false},
    {"ties", read_ties, NET, true},
    {"tokens", read_tokens, PLACE, true},
    {"timed", read_timed, TRANSITION, true},
    {"immediate", read_immediate, TRANSITION, true},
    {"inhibitor", read_inhibitor, TRANSITION, false},
    {"multiplicity", read_multiplicity, ARC, true},
};

static tn_status read_element(tn_pnml *p, tn_pnml_owner *owner)
{
    owner_kind kind = owner->place        ? PLACE
                      : owner->transition ? TRANSITION
                      : owner->arc        ? ARC
                                          : NET;
    const char *names[TN_LENGTH(elements)];
    size_t count = 0;
    for (size_t i = 0; i < TN_LENGTH(elements); i++) {
        if (elements[i].owner != kind)
            continue;
        names[count++] = elements[i].name;
        if (!tn_xml_is(&p->xml, elements[i].name))
            continue;
        if (elements[i].describes && owner->is_described)
            return tn_pnml_refuse(p, "<%s> repeats or contradicts an element before it",
                                  p->xml.name);
        owner->is_described |= elements[i].describes;
        return elements[i].read(p, owner);
    }
    return tn_pnml_refuse(p, "unknown element <%s> in this <toolspecific>: use %s", p->xml.name,
                          tn_keyword_choices(names, count).text);
}

tn_status tn_read_extension(tn_pnml *pnml, tn_pnml_owner *owner)
{
    tn_xml *xml = &pnml->xml;
    tn_field version;
    double number;
    TN_TRY(tn_draft_require(&pnml->draft, xml, "version", &version));
    if (!tn_parse_number(version.text, &number) || number != 1)
        return tn_pnml_refuse(pnml, "unknown version '%s': this release reads version 1",
                              version.text);
    if (xml->attribute_count > 2)
        return tn_pnml_refuse(pnml, "<toolspecific> takes only the attributes tool and version");
    pnml->has_extension = true;
    xml->refuses_text = true;
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);)
        TN_TRY(read_element(pnml, owner));
    xml->refuses_text = false;
    return xml->status;
}
