/* A net as its file words it. Every format may use a name before it declares it, so a reader only
 * collects texts, and tn_build_net turns them into a net. */
#ifndef TN_FORMATS_NETS_DRAFT_H
#define TN_FORMATS_NETS_DRAFT_H

#include "formats/formats.h"
#include "formats/xml.h"

/* A name or an expression. The text is NULL where the file gives none. */
typedef struct {
    const char *text;
    tn_where where;
} tn_field;

typedef struct {
    tn_field name;
    tn_field value;      /* absent for an open parameter */
    tn_field last_value; /* that an open one had, which is only a hint */
    bool whole;
} tn_draft_parameter;

/* Arcs refer to a node by its id. Labels name the places, or the transitions, if they tell them all
 * apart; otherwise the ids do. */
typedef struct {
    tn_field id, label;
} tn_draft_node;

typedef struct {
    tn_draft_node node;
    tn_field initial, capacity;
} tn_draft_place;

/* Absent fields leave what tn_timed_transition(1, 1) or tn_immediate_transition(1, 1) sets. */
typedef struct {
    tn_draft_node node;
    bool immediate, keeps_age, on_bus;
    tn_field rate, guard, priority;
    tn_field servers; /* a number, or "infinite" */
    tn_field density; /* GreatSPN's, in place of the next line */
    tn_field mean, family, cv, sample, min, mode, max;
    tn_field elapsed, slowdown;
    tn_field activity, dispatcher, rank, behind, joins, host, destination;
    double weight, shift; /* under preselection: by which it is chosen, and a time before its own */
} tn_draft_transition;

typedef struct {
    tn_field source, target, multiplicity;
    tn_arc_kind kind;  /* TN_ARC_KINDS: an input or an output, as its ends say */
    bool needs_tokens; /* as an input it needs a token, even at a multiplicity of 0 */
    bool resets;       /* as an input it takes all tokens, and needs none */
} tn_draft_arc;

/* An id that stands for another node's. */
typedef struct {
    tn_field id, target;
} tn_draft_reference;

typedef struct {
    tn_field id, values;
} tn_draft_sample;

typedef struct {
    tn_field id, speed, cores;
    bool shared;
} tn_draft_host;

typedef struct {
    tn_field id, cores, head, tail;
    bool passing;
} tn_draft_dispatcher;

typedef struct {
    tn_field id, cv;
} tn_draft_slowdown;

typedef struct {
    tn_field name, sum;
} tn_draft_measure;

/* Which of several enabled timed transitions fires. */
typedef enum {
    TN_RACE,            /* the first that is due */
    TN_RACE_RESAMPLING, /* the same, and then all draw anew */
    TN_PRESELECTION     /* one that is chosen by weight, while the others wait */
} tn_execution_policy;

/* Start with the first three fields. */
typedef struct {
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;

    tn_field name;
    bool is_greatspn; /* with its integer divisions, and its rules for servers */
    bool ends_first;
    bool shares_labels; /* among transitions; those that do go by their ids, the others do not */
    bool marks_sources; /* a net without tokens gets one in each place that nothing fills */
    tn_execution_policy policy;
    TN_VECTOR(tn_draft_parameter) parameters;
    TN_VECTOR(tn_draft_place) places;
    TN_VECTOR(tn_draft_transition) transitions;
    TN_VECTOR(tn_draft_arc) arcs;
    TN_VECTOR(tn_draft_reference) references;
    TN_VECTOR(tn_draft_sample) samples;
    TN_VECTOR(tn_draft_slowdown) slowdowns;
    TN_VECTOR(tn_draft_host) hosts;
    TN_VECTOR(tn_draft_dispatcher) dispatchers;
    TN_VECTOR(tn_draft_measure) measures;
    tn_arena arena; /* holds the texts */
} tn_draft;

#define TN_NO_COLOURS \
    "colours are not supported, but the net can be read once GreatSPN has unfolded it"

#define TN_DRAFT_ADD(draft, list, item) \
    (TN_PUSH((draft)->list, item) && !(draft)->arena.failed ? TN_OK : tn_no_memory((draft)->err))

/* These copy a text into the draft. If memory runs out they give "", and tn_build_net fails. */
tn_field tn_draft_trimmed(tn_draft *draft, const char *text, size_t length, tn_where where);
tn_field tn_draft_format(tn_draft *draft, tn_where where, const char *format, ...) TN_PRINTF(3, 4);

/* An attribute of the element in hand. One that is blank counts as absent. */
tn_field tn_draft_attribute(tn_draft *draft, const tn_xml *xml, const char *name);
tn_status tn_draft_require(tn_draft *draft, const tn_xml *xml, const char *name, tn_field *field);

/* The position of a field among some keywords. Leaves *index as it is if the field is absent. */
tn_status tn_draft_keyword(tn_draft *draft, tn_field field, const char *what,
                           const char *const *keywords, size_t count, uint32_t *index);
tn_status tn_draft_flag(tn_draft *draft, tn_field field, const char *what, bool *flag);

void tn_draft_free(tn_draft *draft);

#endif
