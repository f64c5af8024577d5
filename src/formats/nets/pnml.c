/* The structure of a PNML file, and the labels of ISO, PIPE and Storm. */
#include "formats/nets/pnml.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/nets/build.h"
#include "formats/nets/foreign_timing.h"
#include "formats/nets/pages.h"
#include "formats/readers.h"

#define WORDS(...) \
    (const char *const[]){__VA_ARGS__}, TN_LENGTH(((const char *const[]){__VA_ARGS__}))

typedef struct {
    const char *name;
    tn_field content;
    bool is_value; /* not ISO's <text> */
} label;

static bool is_among(const tn_pnml *p, const char *const *names, size_t count)
{
    return tn_keyword_index(p->xml.name, names, count) != TN_NONE;
}

/* Passes over an element that does not change what the net does, and refuses any other. */
static tn_status pass_over(tn_pnml *p)
{
    if (is_among(p, WORDS("graphics", "name", "orientation", "arcpath", "labels", "stategroup",
                          "token", "tokenclass", "finalmarkings")))
        return TN_OK;
    bool is_colour =
        is_among(p, WORDS("declaration", "type", "hlinitialMarking", "hlinscription", "condition"));
    return tn_pnml_refuse(p, "<%s>%s", p->xml.name,
                          is_colour ? ": " TN_NO_COLOURS : " is not supported");
}

/* Some tools keep markings and times in attributes. */
static tn_status check_attributes(tn_pnml *p, const char *const *known, size_t count)
{
    for (size_t i = 0; i < p->xml.attribute_count; i++)
        if (tn_keyword_index(p->xml.attributes[i].name, known, count) == TN_NONE)
            return tn_pnml_refuse(p, "the attribute '%s' of <%s> is not supported",
                                  p->xml.attributes[i].name, p->xml.name);
    return TN_OK;
}

static tn_status read_label(tn_pnml *p, label *l)
{
    tn_xml *xml = &p->xml;
    l->content = tn_draft_attribute(&p->draft, xml, "value");
    xml->refuses_text = true;
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);) {
        if (!tn_xml_is(xml, "text") && !tn_xml_is(xml, "value")) {
            if (!tn_xml_is(xml, "toolspecific"))
                TN_TRY(pass_over(p));
            TN_TRY(tn_xml_text(xml, &(const char *){NULL}));
            continue;
        }
        l->is_value = tn_xml_is(xml, "value");
        p->has_values |= l->is_value;
        const char *text;
        TN_TRY(tn_xml_text(xml, &text));
        /* A name may end in a space, unless it is padded on both sides. */
        if (*text && !tn_is_space(*text) && strcmp(l->name, "name") == 0)
            l->content = tn_draft_format(&p->draft, xml->where, "%s", text);
        else if (*tn_skip_space(text))
            l->content = tn_draft_trimmed(&p->draft, text, strlen(text), xml->where);
    }
    xml->refuses_text = false;
    return xml->status;
}

/* What other tools say of a whole net is of their windows and their runs. */
static tn_status read_other_tool(tn_pnml *p, const tn_pnml_owner *owner, const char *tool)
{
    bool is_ignored = p->draft.reading->timing == TN_TIMING_IGNORED;
    bool is_of_net = !owner->place && !owner->transition && !owner->arc;
    bool is_annotation =
        tn_keyword_index(tool, WORDS("StochasticPetriNet", "StochasticPetriNets")) != TN_NONE;
    if (!is_ignored && is_annotation && (is_of_net || owner->annotation))
        return tn_read_annotation(p, is_of_net ? &p->of_net : owner->annotation);
    if (owner->annotation) {
        const char *activity = tn_xml_get(&p->xml, "activity");
        owner->annotation->is_invisible |= activity && strstr(activity, "$invisible$");
        if (!p->unread_tool.text)
            p->unread_tool = (tn_field){tool, p->xml.where};
    }
    return is_ignored || is_of_net ? TN_OK : tn_refuse_timing(&p->draft, &p->xml, tool);
}

/* `definition` gets the name by which PIPE replaces a rate or a marking. */
static tn_status read_tool(tn_pnml *p, tn_pnml_owner *owner, tn_field *definition)
{
    const char *tool = tn_draft_attribute(&p->draft, &p->xml, "tool").text;
    if (tool && tn_same_keyword(tool, "tasknet"))
        return tn_read_extension(p, owner);
    if (!tool || !tn_same_keyword(tool, "PIPE"))
        return read_other_tool(p, owner, tool ? tool : "");
    *definition = tn_draft_attribute(&p->draft, &p->xml,
                                     owner->place ? "markingDefinition" : "rateDefinition");
    return TN_OK;
}

/* Reads the children of a place, a transition or an arc. */
static tn_status read_labels(tn_pnml *p, tn_pnml_owner *owner, label *labels, size_t count,
                             tn_field *definition)
{
    tn_xml *xml = &p->xml;
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);) {
        label *l = labels;
        while (l < labels + count && !tn_xml_is(xml, l->name))
            l++;
        if (l == labels + count)
            TN_TRY(tn_xml_is(xml, "toolspecific") ? read_tool(p, owner, definition) : pass_over(p));
        else if (l->content.where.line)
            return tn_pnml_refuse(p, "<%s> is given twice", l->name);
        else
            TN_TRY(read_label(p, l));
    }
    return xml->status;
}

/* PIPE's expressions know a node by its id, whatever its name is. */
static tn_field name_in(const label *name)
{
    return name->is_value ? (tn_field){0} : name->content;
}

/* Gives a field the tokens of a label, unless our extension has set it. */
static tn_status take_tokens(tn_pnml *p, const label *l, tn_field *field)
{
    if (field->text)
        return TN_OK;
    *field = l->content;
    return l->is_value ? tn_pipe_tokens(p, field) : TN_OK;
}

static tn_status read_place(tn_pnml *p)
{
    enum { NAME, MARKING, CAPACITY };
    label labels[] = {{.name = "name"}, {.name = "initialMarking"}, {.name = "capacity"}};
    tn_draft_place place = {0};
    TN_TRY(check_attributes(p, WORDS("id")));
    TN_TRY(tn_draft_require(&p->draft, &p->xml, "id", &place.node.id));
    TN_TRY(read_labels(p, &(tn_pnml_owner){.place = &place}, labels, TN_LENGTH(labels),
                       &place.initial));
    place.node.label = name_in(&labels[NAME]);
    TN_TRY(take_tokens(p, &labels[MARKING], &place.initial));
    TN_TRY(take_tokens(p, &labels[CAPACITY], &place.capacity));
    return TN_DRAFT_ADD(&p->draft, places, place);
}

enum { TRANSITION_NAME, RATE, TIMED, INFINITE_SERVER, PRIORITY, TRANSITION_LABELS };

static tn_status take_pipe_timing(tn_pnml *p, const label *labels, tn_draft_transition *t)
{
    bool timed = false;
    bool infinite = false;
    double weight;
    TN_TRY(tn_draft_flag(&p->draft, labels[TIMED].content, "timed", &timed));
    TN_TRY(tn_draft_flag(&p->draft, labels[INFINITE_SERVER].content, "infiniteServer", &infinite));
    t->immediate = !timed;
    t->rate = labels[RATE].content;
    t->servers.text = infinite ? "infinite" : NULL;
    if (timed && !t->rate.text)
        return tn_fail_at(p->draft.err, t->node.id.where, "the timed transition '%s' has no rate",
                          t->node.id.text);
    if (timed)
        return TN_OK;
    if (t->rate.text && tn_parse_number(t->rate.text, &weight) && weight == 0)
        return tn_fail_at(p->draft.err, t->rate.where,
                          "a weight of 0 is a nondeterministic choice, which is not supported");
    TN_TRY(take_tokens(p, &labels[PRIORITY], &t->priority));
    t->priority.text = t->priority.text ? t->priority.text : "0";
    return TN_OK;
}

static tn_status read_transition(tn_pnml *p)
{
    label labels[TRANSITION_LABELS] = {{.name = "name"},
                                       {.name = "rate"},
                                       {.name = "timed"},
                                       {.name = "infiniteServer"},
                                       {.name = "priority"}};
    tn_draft_transition t = {0};
    tn_annotation annotation = {0};
    tn_pnml_owner owner = {.transition = &t, .annotation = &annotation};
    tn_field definition = {0};
    TN_TRY(check_attributes(p, WORDS("id")));
    TN_TRY(tn_draft_require(&p->draft, &p->xml, "id", &t.node.id));
    TN_TRY(read_labels(p, &owner, labels, TRANSITION_LABELS, &definition));
    t.node.label = name_in(&labels[TRANSITION_NAME]);
    if (definition.text)
        labels[RATE].content = definition;
    bool has_timing = false;
    for (int i = RATE; i < TRANSITION_LABELS; i++)
        has_timing = has_timing || labels[i].content.text;
    if (has_timing && !owner.is_described)
        TN_TRY(take_pipe_timing(p, labels, &t));
    annotation.has_own_timing = has_timing || owner.is_described;
    if (!TN_PUSH(p->annotations, annotation))
        return tn_no_memory(p->draft.err);
    return TN_DRAFT_ADD(&p->draft, transitions, t);
}

static void drop_weight(tn_pnml *p, tn_field *weight)
{
    if (weight->text && strcmp(weight->text, "1") != 0 && !p->warned_of_weight) {
        p->warned_of_weight = true;
        tn_warn(p->draft.reading->listener, weight->where,
                "as in PIPE, an inhibitor arc tests for an empty place, whatever its weight");
    }
    weight->text = NULL;
}

static tn_status add_arc(tn_pnml *p, tn_draft_arc arc, tn_field type)
{
    enum { NORMAL, INHIBITOR, INHIBITION, TAPN_INHIBITOR, RESET, READ, TEST };
    uint32_t kind = NORMAL;
    TN_TRY(tn_draft_keyword(
        &p->draft, type, "the arc type",
        WORDS("normal", "inhibitor", "inhibition", "tapnInhibitor", "reset", "read", "test"),
        &kind));
    arc.kind = kind == NORMAL ? TN_ARC_KINDS : kind < RESET ? TN_INHIBITOR : TN_INPUT;
    arc.resets = kind == RESET;
    p->has_inhibition |= kind == INHIBITION;
    if (kind == INHIBITOR && arc.needs_tokens)
        drop_weight(p, &arc.multiplicity);
    TN_TRY(TN_DRAFT_ADD(&p->draft, arcs, arc));
    tn_draft_arc back = {arc.target, arc.source, arc.multiplicity, .kind = TN_OUTPUT};
    return kind == READ || kind == TEST ? TN_DRAFT_ADD(&p->draft, arcs, back) : TN_OK;
}

static tn_status read_arc(tn_pnml *p)
{
    enum { INSCRIPTION, TYPE, ARC_TYPE, TAGGED };
    label labels[] = {
        {.name = "inscription"}, {.name = "type"}, {.name = "arctype"}, {.name = "tagged"}};
    tn_draft_arc arc = {0};
    tn_pnml_owner owner = {.arc = &arc};
    tn_field type = tn_draft_attribute(&p->draft, &p->xml, "type");
    TN_TRY(check_attributes(p, WORDS("id", "source", "target", "type")));
    TN_TRY(tn_draft_require(&p->draft, &p->xml, "source", &arc.source));
    TN_TRY(tn_draft_require(&p->draft, &p->xml, "target", &arc.target));
    TN_TRY(read_labels(p, &owner, labels, TN_LENGTH(labels), &(tn_field){0}));
    TN_TRY(tn_draft_keyword(&p->draft, labels[TAGGED].content, "tagged", WORDS("false"),
                            &(uint32_t){0}));
    TN_TRY(take_tokens(p, &labels[INSCRIPTION], &arc.multiplicity));
    arc.needs_tokens = labels[INSCRIPTION].is_value && !owner.is_described;
    if (!type.text)
        type = labels[labels[TYPE].content.text ? TYPE : ARC_TYPE].content;
    return add_arc(p, arc, type);
}

static tn_status read_reference(tn_pnml *p)
{
    tn_draft_reference reference;
    TN_TRY(tn_draft_require(&p->draft, &p->xml, "id", &reference.id));
    TN_TRY(tn_draft_require(&p->draft, &p->xml, "ref", &reference.target));
    return TN_DRAFT_ADD(&p->draft, references, reference);
}

/* The children of a net or of a page. */
static tn_status read_page(tn_pnml *p, label *name)
{
    tn_xml *xml = &p->xml;
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);) {
        if (tn_xml_is(xml, "place"))
            TN_TRY(read_place(p));
        else if (tn_xml_is(xml, "transition"))
            TN_TRY(read_transition(p));
        else if (tn_xml_is(xml, "arc"))
            TN_TRY(read_arc(p));
        else if (is_among(p, WORDS("referencePlace", "referenceTransition")))
            TN_TRY(read_reference(p));
        else if (tn_xml_is(xml, "page"))
            TN_TRY(read_page(p, NULL));
        else if (tn_xml_is(xml, "definition"))
            TN_TRY(tn_read_pipe_definition(p));
        else if (tn_xml_is(xml, "toolspecific"))
            TN_TRY(read_tool(p, &(tn_pnml_owner){0}, &(tn_field){0}));
        else
            TN_TRY(name && tn_xml_is(xml, "name") ? read_label(p, name) : pass_over(p));
    }
    return xml->status;
}

static tn_status read_net(tn_pnml *p)
{
    const char *type = tn_xml_get(&p->xml, "type");
    if (type && (strcasestr(type, "symmetric") || strcasestr(type, "highlevel") ||
                 strcasestr(type, "hlpn")))
        return tn_pnml_refuse(p, "the net type '%s': " TN_NO_COLOURS, type);
    p->is_unlike_pm4py = !type || !strstr(type, "pnmlcoremodel");
    label name = {"name", tn_draft_attribute(&p->draft, &p->xml, "id"), false};
    tn_field id = name.content;
    TN_TRY(read_page(p, &name));
    p->draft.name = name.content.text ? name.content : id;
    return TN_OK;
}

/* The children of the root or of a module. Counts *to_skip down to the net that is wanted. */
static tn_status read_nets(tn_pnml *p, ptrdiff_t *to_skip)
{
    for (size_t depth = p->xml.depth; tn_xml_next_child(&p->xml, depth);) {
        if (tn_xml_is(&p->xml, "net"))
            TN_TRY((*to_skip)-- == 0 ? read_net(p) : TN_OK);
        else
            TN_TRY(depth == 1 && tn_xml_is(&p->xml, "module") ? read_nets(p, to_skip)
                                                              : pass_over(p));
    }
    return p->xml.status;
}

static tn_status read_file(tn_pnml *p, const tn_source *source)
{
    tn_page_choice page;
    TN_TRY(tn_choose_page(&p->draft, source, "net", &page));
    TN_TRY(tn_xml_open(&p->xml, source, p->draft.err));
    TN_TRY(read_nets(p, &(ptrdiff_t){(ptrdiff_t)page.position}));
    const char *tool = p->unread_tool.text;
    if (tool && !(p->has_annotations && tn_same_keyword(tool, "ProM")))
        tn_warn(p->draft.reading->listener, p->unread_tool.where,
                "what the tool '%s' says of transitions is not read", tool);
    if (p->has_annotations)
        TN_TRY(tn_stochastic_finish(p));
    return p->has_values ? tn_pipe_finish(p) : TN_OK;
}

tn_status tn_read_pnml(tn_model *model, const tn_source *source, const tn_reading *reading,
                       tn_error *err)
{
    tn_pnml p = {.draft = {.model = model, .reading = reading, .err = err}};
    tn_status status = read_file(&p, source);
    model->format = p.has_annotations  ? (p.is_pm4py ? "pm4py PNML" : "ProM PNML")
                    : p.has_inhibition ? "Storm PNML"
                    : p.has_values     ? "PIPE PNML"
                    : p.has_extension  ? "PNML with tasknet's timing"
                                       : "ISO PNML";
    tn_xml_close(&p.xml);
    free(p.formulas.at);
    free(p.annotations.at);
    return tn_build_net(&p.draft, status);
}
