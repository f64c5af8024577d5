/* References become edges. One to or from a summary holds for each task in it. */
#include <string.h>

#include "base/number.h"
#include "formats/workflows/table/ids.h"

enum { MOST_EDGES_OF_SUMMARIES = 10000000 };

typedef struct {
    tn_task_table *table;
    const double *bytes;
    size_t of_summaries;

    /* Of the reference at hand. */
    uint32_t row;
    double lag;
    bool has_summary;
} linker;

static tn_status refuse_type(const tn_task_table *t, tn_reference reference, const char *type)
{
    return tn_fail_at(t->err, tn_table_where(t, reference.row),
                      "task '%s' has a link of type %s with '%s': only finish-to-start (FS) links "
                      "are supported",
                      tn_table_cell(t, reference.row, TN_COLUMN_TASK), type,
                      tn_table_cell(t, reference.other, TN_COLUMN_TASK));
}

/* In "FS, SS" or "Start to Start", the first that is not finish-to-start; or NULL. */
static const char *other_type_in(const char *text)
{
    char initials[3] = "";
    for (size_t count = 0; *text; text += strspn(text, " -_,;/")) {
        size_t length = strcspn(text, " -_,;/");
        if (length > 2 && strchr("SsFf", *text) && !tn_link_type_at(text))
            initials[count++ % 2] = *text;
        const char *type = tn_link_type_at(count > 0 && count % 2 == 0 ? initials : text);
        if (type && strcmp(type, "FS") != 0)
            return type;
        text += length;
    }
    return NULL;
}

/* A percentage is of the predecessor's mean. */
static tn_status read_lag(tn_task_table *t, tn_reference reference, uint32_t from, double *lag)
{
    const char *own = tn_link_type_at(reference.text);
    const char *type =
        own ? own : other_type_in(tn_table_cell(t, reference.row, TN_COLUMN_LINK_TYPE));
    if (type && strcmp(type, "FS") != 0)
        return refuse_type(t, reference, type);
    const char *text = tn_skip_space(reference.text + (own ? 2 : 0));
    text = *text ? text : tn_table_cell(t, reference.row, TN_COLUMN_LAG);
    *lag = 0;
    if (tn_csv_is_missing(text))
        return TN_OK;
    tn_sheet_select(&t->sheet, reference.row);
    tn_task_id parent = t->roles[from].task;
    TN_TRY(tn_read_table_time(t, TN_COLUMN_LAG, tn_skip_space(text + !!strchr("+-=", *text)),
                              parent == TN_NONE ? NAN : tn_task_work(t->model, parent), lag));
    if (!(*lag >= 0) || (*text == '-' && *lag > 0))
        return tn_fail_at(t->err, tn_table_where(t, reference.row),
                          "task '%s' has the negative lag '%s': leads are not supported",
                          tn_table_cell(t, reference.row, TN_COLUMN_TASK), text);
    return TN_OK;
}

/* Without a column for it, all that a task reads and writes is what it sends and receives. */
static tn_status count_bytes(tn_task_table *t, size_t row, double bytes)
{
    if (bytes <= 0 || !tn_csv_is_missing(tn_table_cell(t, row, TN_COLUMN_IO_BYTES)))
        return TN_OK;
    tn_task_profile *profile = tn_edit_profile(&t->model->graph, t->roles[row].task);
    if (!profile)
        return tn_no_memory(t->err);
    profile->bytes += bytes;
    return TN_OK;
}

static tn_status add_edge(linker *l, uint32_t from, uint32_t to)
{
    tn_task_table *t = l->table;
    tn_task_id parent = t->roles[from].task;
    TN_TRY(count_bytes(t, to, l->bytes[parent]));
    return tn_workflow_add_dependency(&t->workflow,
                                      (tn_dependency){.parent = parent,
                                                      .child = t->roles[to].task,
                                                      .line = t->sheet.rows.at[l->row].line,
                                                      .is_echo = l->has_summary,
                                                      .bytes = l->bytes[parent],
                                                      .lag = l->lag});
}

static tn_status link_rows(linker *l, uint32_t from, uint32_t to)
{
    const tn_task_table *t = l->table;
    if (l->has_summary && ++l->of_summaries > MOST_EDGES_OF_SUMMARIES)
        return tn_limit_at(t->err, tn_table_where(t, l->row),
                           "links between summaries make more than %d edges",
                           MOST_EDGES_OF_SUMMARIES);
    if (t->roles[from].task != TN_NONE && t->roles[to].task != TN_NONE)
        return add_edge(l, from, to);
    bool opens_from = t->roles[from].task == TN_NONE;
    TN_EACH (part, t->parts, opens_from ? from : to)
        TN_TRY(link_rows(l, opens_from ? *part : from, opens_from ? to : *part));
    return TN_OK;
}

tn_status tn_add_table_edges(tn_task_table *t, const double *bytes)
{
    for (size_t row = 0; row < t->sheet.rows.count; row++) {
        tn_task_id task = t->roles[row].task;
        if (task == TN_NONE)
            continue;
        /* Made in this order, a task's forward reference is its own number. */
        TN_TRY(tn_forward_ref(&t->workflow.tasks, tn_name(&t->model->graph.names, task), 0, &task,
                              t->err));
        TN_TRY(count_bytes(t, row, bytes[task]));
    }
    linker l = {.table = t, .bytes = bytes};
    for (size_t i = 0; i < t->references.count; i++) {
        tn_reference reference = t->references.at[i];
        uint32_t from = t->links == TN_COLUMN_SUCCESSORS ? reference.row : reference.other;
        uint32_t to = t->links == TN_COLUMN_SUCCESSORS ? reference.other : reference.row;
        l.row = reference.row;
        l.has_summary = t->roles[from].is_summary || t->roles[to].is_summary;
        TN_TRY(read_lag(t, reference, from, &l.lag));
        TN_TRY(link_rows(&l, from, to));
    }
    return TN_OK;
}
