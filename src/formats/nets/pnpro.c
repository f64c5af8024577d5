/* The project files of GreatSPN's editor. */
#include <string.h>

#include "base/number.h"
#include "formats/nets/build.h"
#include "formats/nets/draft.h"
#include "formats/nets/foreign_timing.h"
#include "formats/nets/pages.h"
#include "formats/nets/words.h"
#include "formats/readers.h"

typedef struct {
    size_t count;
    tn_where first;
} occurrences;

typedef struct {
    tn_xml xml;
    tn_draft draft;
    occurrences skipped_pages;
    occurrences skipped_formulas;
    occurrences lost_servers;
} reader;

static void count_here(const reader *r, occurrences *seen)
{
    if (seen->count++ == 0)
        seen->first = r->xml.where;
}

static tn_field get(reader *r, const char *attribute)
{
    return tn_draft_attribute(&r->draft, &r->xml, attribute);
}

/* Older versions spell some attributes differently. */
static tn_field get_either(reader *r, const char *attribute, const char *older)
{
    return get(r, tn_xml_get(&r->xml, attribute) ? attribute : older);
}

static tn_status read_place(reader *r)
{
    static const char *const types[] = {"DISCRETE"};
    tn_draft_place place = {.initial = get(r, "marking")};
    TN_TRY(tn_draft_require(&r->draft, &r->xml, "name", &place.node.id));
    if (get(r, "domain").text)
        return tn_fail_at(r->xml.err, r->xml.where, "place '%s': " TN_NO_COLOURS,
                          place.node.id.text);
    TN_TRY(tn_draft_keyword(&r->draft, get(r, "type"), "the place type", types, 1, &(uint32_t){0}));
    return TN_DRAFT_ADD(&r->draft, places, place);
}

/* GreatSPN's solvers give one server to a rate that is more than a number or a name. Storm keeps
 * the servers, but takes only constant rates. */
static tn_field servers_of(reader *r, tn_field rate)
{
    tn_field servers = get(r, "nservers");
    tn_field one = {"1", r->xml.where};
    if (servers.text && (tn_same_keyword(servers.text, "Single") || !strcmp(servers.text, "1")))
        return one;
    if (!rate.text || tn_parse_number(rate.text, &(double){0}) || !*tn_skip_word(rate.text))
        return servers.text ? servers : (tn_field){"infinite", r->xml.where};
    if (servers.text || !strchr(rate.text, '#'))
        count_here(r, &r->lost_servers);
    return one;
}

/* The editor's many other attributes are of the layout, and are passed over. */
static tn_status check_no_other_timing(const tn_xml *xml)
{
    for (const tn_xml_attribute *a = xml->attributes; a < xml->attributes + xml->attribute_count;
         a++)
        if (!tn_same_keyword(a->name, "delay") && tn_names_timing(a->name))
            return tn_fail_at(xml->err, xml->where,
                              "the attribute '%s' is not supported: GreatSPN keeps a rate or a "
                              "density in 'delay'",
                              a->name);
    return TN_OK;
}

static tn_status read_transition(reader *r)
{
    enum { EXP, IMM, GEN };
    static const char *const types[] = {"EXP", "IMM", "GEN"};
    tn_draft_transition transition = {.guard = get(r, "guard")};
    tn_field type;
    uint32_t kind = EXP;
    TN_TRY(tn_draft_require(&r->draft, &r->xml, "name", &transition.node.id));
    TN_TRY(tn_draft_require(&r->draft, &r->xml, "type", &type));
    TN_TRY(check_no_other_timing(&r->xml));
    TN_TRY(
        tn_draft_keyword(&r->draft, type, "the transition type", types, TN_LENGTH(types), &kind));
    if (kind == IMM) {
        transition.immediate = true;
        transition.rate = get(r, "weight");
        transition.priority = get(r, "priority");
    } else if (kind == EXP) {
        transition.rate = get(r, "delay");
        transition.servers = servers_of(r, transition.rate);
    } else {
        TN_TRY(tn_draft_require(&r->draft, &r->xml, "delay", &transition.density));
    }
    return TN_DRAFT_ADD(&r->draft, transitions, transition);
}

static tn_status read_parameter(reader *r, bool open)
{
    static const char *const types[] = {"REAL", "INTEGER"};
    tn_draft_parameter parameter = {0};
    uint32_t type = 0;
    TN_TRY(tn_draft_require(&r->draft, &r->xml, "name", &parameter.name));
    if (get(r, "domain").text)
        return tn_fail_at(r->xml.err, r->xml.where, "constant '%s': " TN_NO_COLOURS,
                          parameter.name.text);
    TN_TRY(tn_draft_keyword(&r->draft, get_either(r, "consttype", "type"), "the parameter type",
                            types, TN_LENGTH(types), &type));
    parameter.whole = type == 1;
    if (open)
        parameter.last_value = get(r, "last-binding");
    else
        TN_TRY(tn_draft_require(&r->draft, &r->xml, "value", &parameter.value));
    return TN_DRAFT_ADD(&r->draft, parameters, parameter);
}

static tn_status read_arc(reader *r)
{
    static const char *const kinds[TN_ARC_KINDS] = {"INPUT", "OUTPUT", "INHIBITOR"};
    tn_draft_arc arc = {.multiplicity = get_either(r, "mult", "multiplicity")};
    uint32_t kind = TN_ARC_KINDS;
    TN_TRY(tn_draft_require(&r->draft, &r->xml, "tail", &arc.source));
    TN_TRY(tn_draft_require(&r->draft, &r->xml, "head", &arc.target));
    TN_TRY(tn_draft_keyword(&r->draft, get_either(r, "kind", "type"), "the arc kind", kinds,
                            TN_ARC_KINDS, &kind));
    arc.kind = (tn_arc_kind)kind;
    return TN_DRAFT_ADD(&r->draft, arcs, arc);
}

static tn_status read_item(reader *r)
{
    tn_xml *xml = &r->xml;
    if (tn_xml_is(xml, "nodes") || tn_xml_is(xml, "edges")) {
        for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);)
            TN_TRY(read_item(r));
        return xml->status;
    }
    if (tn_xml_is(xml, "place"))
        return read_place(r);
    if (tn_xml_is(xml, "transition"))
        return read_transition(r);
    if (tn_xml_is(xml, "arc"))
        return read_arc(r);
    if (tn_xml_is(xml, "constant") || tn_xml_is(xml, "template"))
        return read_parameter(r, tn_xml_is(xml, "template"));
    if (tn_xml_is(xml, "text-box"))
        return TN_OK;
    bool is_colour = tn_xml_is(xml, "color-class") || tn_xml_is(xml, "color-var");
    return tn_fail_at(xml->err, xml->where, "<%s>%s", xml->name,
                      is_colour ? ": " TN_NO_COLOURS : " is not supported");
}

static tn_status read_net(reader *r)
{
    r->draft.name = get(r, "name");
    while (tn_xml_next_child(&r->xml, 2))
        TN_TRY(read_item(r));
    return r->xml.status;
}

/* Older versions keep the text in the element. The other languages, such as ALL and STAT, have
 * none, or are temporal logics. */
static tn_status read_formula(reader *r)
{
    tn_field sum = get(r, "expr");
    tn_field language = get(r, "language");
    if (!tn_xml_get(&r->xml, "expr")) {
        const char *text;
        TN_TRY(tn_xml_text(&r->xml, &text));
        if (strchr(text, '{') ||
            (*tn_skip_space(text) && r->xml.inner_attributes == 0)) /* not of results alone */
            sum = tn_draft_trimmed(&r->draft, text, strlen(text), sum.where);
    }
    if (sum.text && (!language.text || tn_same_keyword(language.text, "PERF")))
        return TN_DRAFT_ADD(&r->draft, measures, ((tn_draft_measure){sum, sum}));
    if (sum.text)
        count_here(r, &r->skipped_formulas);
    return TN_OK;
}

static tn_status read_formulas(reader *r)
{
    for (size_t depth = r->xml.depth; tn_xml_next_child(&r->xml, depth);) {
        if (tn_xml_is(&r->xml, "formulas"))
            TN_TRY(read_formulas(r));
        else if (tn_xml_is(&r->xml, "formula"))
            TN_TRY(read_formula(r));
    }
    return r->xml.status;
}

static tn_status read_measures(reader *r, const char *net)
{
    tn_field subject = get(r, "gspn-name");
    return !subject.text || strcmp(subject.text, net) == 0 ? read_formulas(r) : TN_OK;
}

static tn_status read_project(reader *r, const tn_source *source)
{
    tn_xml *xml = &r->xml;
    tn_page_choice page;
    TN_TRY(tn_choose_page(&r->draft, source, "gspn", &page));
    TN_TRY(tn_xml_open(xml, source, r->draft.err));
    for (size_t position = 0; tn_xml_next_child(xml, 1);) {
        if (tn_xml_is(xml, "gspn"))
            TN_TRY(position++ == page.position ? read_net(r) : TN_OK);
        else if (tn_xml_is(xml, "measures"))
            TN_TRY(read_measures(r, page.name));
        else if (!tn_xml_is(xml, "resource-list"))
            count_here(r, &r->skipped_pages);
    }
    return xml->status;
}

static void warn(const reader *r, const tn_listener *listener)
{
    size_t pages = r->skipped_pages.count;
    size_t formulas = r->skipped_formulas.count;
    size_t rates = r->lost_servers.count;
    if (pages)
        tn_warn(listener, r->skipped_pages.first,
                "passed over: %zu page%s of automata, or of nets that GreatSPN computes", pages,
                pages == 1 ? "" : "s");
    if (formulas)
        tn_warn(listener, r->skipped_formulas.first, "passed over: %zu formula%s of temporal logic",
                formulas, formulas == 1 ? "" : "s");
    if (rates)
        tn_warn(listener, r->lost_servers.first,
                "a rate that is a formula gets one server, as in GreatSPN and unlike Storm (%zu "
                "transition%s): write nservers=\"1\", or name the rate to keep its servers",
                rates, rates == 1 ? "" : "s");
}

tn_status tn_read_pnpro(tn_model *model, const tn_source *source, const tn_reading *reading,
                        tn_error *err)
{
    reader r = {.draft = {.model = model, .reading = reading, .err = err, .is_greatspn = true}};
    model->format = "GreatSPN PNPRO";
    tn_status status = read_project(&r, source);
    tn_xml_close(&r.xml);
    TN_TRY(tn_build_net(&r.draft, status));
    warn(&r, reading->listener);
    return TN_OK;
}
