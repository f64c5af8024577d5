/* <toolspecific tool="StochasticPetriNet">. ProM and pm4py write the same keys, and differ in what
 * the numbers mean and in how a transition is chosen. */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "formats/nets/foreign_timing.h"
#include "formats/nets/pnml.h"
#include "formats/nets/stochastic_laws.h"

/* The first five are those that pm4py writes, in its order. */
static const char *const keys[TN_STOCHASTIC_KEYS] = {
    "distributionType", "distributionParameters", "priority",    "invisible", "weight",
    "timeUnit",         "executionPolicy",        "trainingData"};
enum { TYPE, PARAMETERS, PRIORITY, INVISIBLE, WEIGHT, UNIT, POLICY, TRAINING_DATA };

enum { GREATEST_PRIORITY = 1000000000 };

static tn_status read_property(tn_pnml *p, tn_annotation *a, uint32_t *last)
{
    const char *name = tn_xml_get(&p->xml, "key");
    uint32_t key = name ? tn_keyword_index(name, keys, TN_LENGTH(keys)) : TN_NONE;
    if (key == TN_NONE)
        return tn_refuse_timing(&p->draft, &p->xml, "StochasticPetriNet");
    if (a->properties[key].where.line)
        return tn_pnml_refuse(p, "the property '%s' is given twice", keys[key]);
    p->is_unlike_pm4py |= key > WEIGHT || key < *last;
    *last = key;
    a->properties[key].where = p->xml.where;
    const char *text;
    TN_TRY(tn_xml_text(&p->xml, &text));
    if (key != TRAINING_DATA && *tn_skip_space(text))
        a->properties[key] =
            tn_draft_trimmed(&p->draft, text, strlen(text), a->properties[key].where);
    return TN_OK;
}

tn_status tn_read_annotation(tn_pnml *pnml, tn_annotation *annotation)
{
    uint32_t last = 0;
    for (size_t depth = pnml->xml.depth; tn_xml_next_child(&pnml->xml, depth);)
        TN_TRY(read_property(pnml, annotation, &last));
    const tn_field *properties = annotation->properties;
    pnml->is_unlike_pm4py |= !properties[INVISIBLE].text;
    pnml->has_annotations |=
        properties[TYPE].text || properties[PARAMETERS].text || properties[WEIGHT].text;
    return pnml->xml.status;
}

static bool follows_pm4py(const tn_pnml *p)
{
    if (p->draft.reading->timing != TN_TIMING_AS_SUGGESTED)
        return p->draft.reading->timing == TN_TIMING_PM4PY;
    for (size_t i = 0; i < p->annotations.count; i++) {
        const tn_field *properties = p->annotations.at[i].properties;
        if (tn_is_law_of_pm4py(properties[TYPE], properties[PARAMETERS]))
            return true;
    }
    return !p->is_unlike_pm4py;
}

static tn_status take_policy(tn_pnml *p, bool *keeps_age)
{
    static const char *const names[] = {"race (enabling memory)", "race (age memory)",
                                        "race (resampling)", "global preselection"};
    static const tn_execution_policy policies[] = {TN_RACE, TN_RACE, TN_RACE_RESAMPLING,
                                                   TN_PRESELECTION};
    uint32_t index = p->is_pm4py ? 3 : 0;
    if (!p->is_pm4py)
        TN_TRY(tn_draft_keyword(&p->draft, p->of_net.properties[POLICY], "the executionPolicy",
                                names, TN_LENGTH(names), &index));
    p->draft.policy = policies[index];
    *keeps_age = index == 1;
    return TN_OK;
}

/* An absent property leaves the value as it is. */
static tn_status take_number(tn_pnml *p, const tn_field *properties, int key, double *value)
{
    const char *text = properties[key].text;
    if (text && !(tn_parse_number(text, value) && *value >= 0))
        return tn_fail(p->draft.err, TN_EINPUT, "its %s '%.60s' is no number of 0 or more",
                       keys[key], text);
    return TN_OK;
}

/* A timed transition, even one that takes no time, yields to ProM's immediate ones; pm4py chooses
 * among all alike. A weight of 0 has its chance only where there is no other. */
static tn_status take_choice(tn_pnml *p, const tn_field *properties, bool is_timed,
                             tn_draft_transition *t)
{
    double priority = 1;
    double weight = 1;
    TN_TRY(take_number(p, properties, PRIORITY, &priority));
    TN_TRY(take_number(p, properties, WEIGHT, &weight));
    if (priority != floor(priority) || priority > GREATEST_PRIORITY)
        return tn_fail(p->draft.err, TN_EINPUT, "its priority must be a whole number up to %d",
                       GREATEST_PRIORITY);
    int level = p->is_pm4py ? 0 : is_timed ? -1 : (int)priority;
    tn_where where = t->node.id.where;
    t->weight = weight > 0 ? weight : 1;
    if (t->immediate || p->draft.policy == TN_PRESELECTION)
        t->priority = tn_draft_format(&p->draft, where, "%d", 2 * level + (weight > 0));
    if (t->immediate)
        t->rate = tn_draft_format(&p->draft, where, "%s", tn_exact_digits(t->weight).text);
    return TN_OK;
}

static tn_status take_annotation(tn_pnml *p, const tn_annotation *a, tn_draft_transition *t,
                                 bool *is_unsmoothed)
{
    const tn_field *properties = a->properties;
    tn_field type = properties[TYPE];
    bool is_invisible =
        a->is_invisible ||
        tn_same_keyword(properties[INVISIBLE].text ? properties[INVISIBLE].text : "", "true");
    if (a->has_own_timing)
        return tn_fail(p->draft.err, TN_EINPUT,
                       "it has timing of another kind than the rest of the net");
    if (!type.text && (properties[PARAMETERS].text || !(is_invisible || p->is_pm4py)))
        return tn_fail(p->draft.err, TN_EINPUT,
                       "it has no distributionType, though the net has times or weights");
    bool is_timed = type.text && !tn_same_keyword(type.text, "IMMEDIATE");
    t->immediate = !is_timed;
    if (is_timed)
        TN_TRY(tn_take_stochastic_law(&p->draft, p->is_pm4py, type, properties[PARAMETERS], t,
                                      is_unsmoothed));
    return take_choice(p, properties, is_timed, t);
}

/* A unit that we lack, such as years, changes no number. */
static void take_unit(tn_pnml *p)
{
    tn_field unit = p->of_net.properties[UNIT];
    if (!unit.text || tn_same_keyword(unit.text, "unspecified"))
        return;
    p->draft.model->unit = tn_unit_named(unit.text);
    if (!p->draft.model->unit)
        tn_warn(p->draft.reading->listener, unit.where, "all times are in %.60s", unit.text);
}

static void say_what_is_assumed(const tn_pnml *p, bool is_unsmoothed)
{
    const tn_listener *listener = p->draft.reading->listener;
    tn_where where = p->draft.name.where;
    if (p->draft.reading->timing == TN_TIMING_AS_SUGGESTED)
        tn_warn(listener, where, "%s",
                p->is_pm4py
                    ? "times are read as pm4py writes them: an exponential's rate, a uniform's "
                      "low;width, and one transition at a time, chosen by weight. --timing prom "
                      "reads them as ProM does"
                    : "times are read as ProM writes them: an exponential's mean, and a uniform's "
                      "low;high. --timing pm4py reads a rate, and low;width");
    if (is_unsmoothed)
        tn_warn(listener, where,
                "GAUSSIAN_KERNEL and LOGSPLINE are approximate: they draw from the file's measured "
                "times, without ProM's smoothing");
}

tn_status tn_stochastic_finish(tn_pnml *pnml)
{
    tn_draft *draft = &pnml->draft;
    bool keeps_age = false;
    bool is_unsmoothed = false;
    pnml->is_pm4py = follows_pm4py(pnml);
    draft->shares_labels = true;
    draft->marks_sources = !pnml->is_pm4py;
    TN_TRY(take_policy(pnml, &keeps_age));
    for (size_t i = 0; i < draft->transitions.count; i++) {
        tn_draft_transition *t = &draft->transitions.at[i];
        tn_status status = take_annotation(pnml, &pnml->annotations.at[i], t, &is_unsmoothed);
        if (status != TN_OK) {
            tn_error_explain(draft->err, t->node.id.where,
                             "transition '%s', by %s's rules (see --timing)", t->node.id.text,
                             pnml->is_pm4py ? "pm4py" : "ProM");
            return status;
        }
        t->keeps_age = keeps_age && !t->immediate;
    }
    take_unit(pnml);
    say_what_is_assumed(pnml, is_unsmoothed);
    return TN_OK;
}
