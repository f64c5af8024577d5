/* What the parts of the model file's reader share. An element is a row in its parent's table and
 * a function; a section of the file, such as <graph>, has a source file to itself. */
#ifndef TN_FORMATS_MODEL_FILE_READER_H
#define TN_FORMATS_MODEL_FILE_READER_H

#include "formats/formats.h"
#include "formats/forward_refs.h"
#include "formats/xml.h"

typedef TN_VECTOR(double) tn_numbers;

/* The attributes of one element that describe a distribution. A list not given is empty. */
typedef struct {
    bool has_family;
    tn_family family;
    tn_numbers sd, cv, min, mode, max, values;
} tn_spread;

typedef struct {
    tn_xml xml;
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;

    bool expects_machine; /* one may be yet to come */
    bool has_workload;
    bool workload_waits; /* for a second walk */

    tn_forward_refs processors; /* as links name them */
    tn_forward_refs tasks;      /* as edges name them */
    tn_names declared_kinds;
    tn_spread inherited; /* of the workload */
    bool has_common_law; /* graph.laws[0] says all that `inherited` does */
    bool warned_of_law;

    /* Of the element in hand. */
    tn_spread spread;
    tn_numbers means;
    tn_numbers list; /* for any other */
    TN_VECTOR(char) word;
} tn_model_reader;

typedef struct {
    const char *name;
    const char *const *attributes; /* ends with NULL */
    /* Reads the element up to its end. */
    tn_status (*read)(tn_model_reader *reader);
    bool once;
} tn_element;

#define TN_ATTRIBUTES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define TN_NO_ATTRIBUTES ((const char *const[]){NULL})
#define TN_SPREAD_ATTRIBUTES "distribution", "sd", "cv", "min", "mode", "max", "values"
#define TN_TRANSFER_LAW_ATTRIBUTES "distribution", "cv", "min", "mode", "max", "values"

/* Fails at the line of the element in hand. */
#define tn_refuse(reader, ...) tn_fail_at((reader)->err, (reader)->xml.where, __VA_ARGS__)

/* elements.c */

/* Fails on an attribute that is not among these. */
tn_status tn_check_attributes(tn_model_reader *reader, const char *const *known);

/* Reads the rest of the element in hand, which may hold these elements and nothing else. */
tn_status tn_read_children(tn_model_reader *reader, const tn_element *children, size_t count);

/* These leave the result as it is, or the list empty, where the attribute is absent. */
tn_status tn_get_number(tn_model_reader *reader, const char *attribute, double *value);
tn_status tn_get_amount(tn_model_reader *reader, const char *attribute, double *value); /* >= 0 */
tn_status tn_get_count(tn_model_reader *reader, const char *attribute, uint32_t least,
                       uint32_t most, uint32_t *count);
tn_status tn_get_flag(tn_model_reader *reader, const char *attribute, bool *flag);
tn_status tn_get_amounts(tn_model_reader *reader, const char *attribute, tn_numbers *list);
tn_status tn_get_keyword(tn_model_reader *reader, const char *attribute,
                         const char *const *keywords, size_t count, uint32_t *index);

/* As tn_get_amounts, for one number or one for each processor. */
tn_status tn_get_per_processor(tn_model_reader *reader, const char *attribute, tn_numbers *list);

/* Puts a required name among the forward references. */
tn_status tn_get_forward_ref(tn_model_reader *reader, const char *attribute, tn_forward_refs *refs,
                             uint32_t *number);

/* Copies the next item of a list to reader->word, which is "" at the end, and moves `text` on. */
tn_status tn_next_word(tn_model_reader *reader, const char **text);

/* spread.c */

/* Reads the distribution that a workload's tasks inherit, and sets graph.laws[0]. */
tn_status tn_read_inherited_law(tn_model_reader *reader);

/* Reads a task's means into reader->means, and its laws into the graph. */
tn_status tn_read_task_times(tn_model_reader *reader, const char *id, tn_list *laws);

/* Reads the law of an element that has no mean. Leaves `law` as it is where none is given. */
tn_status tn_read_bare_law(tn_model_reader *reader, bool *is_given, tn_law *law);
void tn_spread_free(tn_spread *spread);

/* runtime.c */

#define TN_PROFILE_ATTRIBUTES \
    "kind", "cores", "memory", "uses", "bytes", "external-bytes", "fail", "retries"

tn_status tn_read_pool(tn_model_reader *reader);
tn_status tn_read_runtime(tn_model_reader *reader);
tn_status tn_read_kind(tn_model_reader *reader);
tn_status tn_get_slowdown(tn_model_reader *reader, double *cv);

/* Of the <task> in hand, once it is in the graph. */
tn_status tn_read_profile(tn_model_reader *reader, tn_task_id task);

/* In a graph that declares any kind, fails on a task of another. */
tn_status tn_check_kinds(const tn_model_reader *reader);

/* The sections */

tn_status tn_read_machine(tn_model_reader *reader);
tn_status tn_read_graph(tn_model_reader *reader);
tn_status tn_read_program(tn_model_reader *reader);
tn_status tn_read_arrivals(tn_model_reader *reader);
tn_status tn_read_types(tn_model_reader *reader);
tn_status tn_read_chains(tn_model_reader *reader);

#endif
