/* Each row that is a task, with what it needs and where it runs. */
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/readers.h"
#include "formats/records/table_times.h"
#include "formats/task_rows.h"
#include "formats/uses.h"
#include "formats/workflows/table/table.h"
#include "model/kinds.h"

static const char *cell(const tn_task_table *t, tn_column column)
{
    return tn_csv_cell(&t->sheet.csv, t->position[column]);
}

/* This and the next leave the value as it is where the cell is blank. */
static tn_status get_number(tn_task_table *t, tn_column column, double *value)
{
    return tn_csv_is_missing(cell(t, column))
               ? TN_OK
               : tn_csv_number(&t->sheet.csv, t->position[column], tn_column_name(column), value);
}

/* A unit in the cell wins over the heading's. What an edge carries may be negative, for a warning.
 */
static tn_status get_size(tn_task_table *t, tn_column column, double *bytes)
{
    if (tn_csv_is_missing(cell(t, column)))
        return TN_OK;
    const char *unit;
    TN_TRY(tn_csv_quantity(&t->sheet.csv, cell(t, column), tn_column_name(column), bytes, &unit));
    double scale = *unit ? tn_memory_unit(unit) : t->headings[t->position[column]].bytes;
    *bytes *= scale;
    if (scale == 0 || (*bytes < 0 && column != TN_COLUMN_BYTES) || isinf(*bytes))
        return tn_fail_at(t->err, t->sheet.csv.where,
                          "%s '%s' is not a size, such as 4e9, 500MB or 4GiB",
                          tn_column_name(column), cell(t, column));
    return TN_OK;
}

static tn_status set_law(tn_task_table *t, tn_task *task, tn_law law)
{
    tn_graph *graph = &t->model->graph;
    if (tn_law_equal(&law, &graph->laws.at[0]))
        return TN_OK;
    if (!tn_law_equal(&law, &graph->laws.at[graph->laws.count - 1]) && !TN_PUSH(graph->laws, law))
        return tn_no_memory(t->err);
    task->laws = (tn_list){(uint32_t)graph->laws.count - 1, 1};
    return TN_OK;
}

static tn_status read_processor(tn_task_table *t, tn_task *task)
{
    tn_machine *machine = &t->model->machine;
    const char *name = cell(t, TN_COLUMN_PROCESSOR);
    if (tn_csv_is_blank(name))
        return TN_OK;
    task->on = tn_names_find(&machine->names, name);
    if (task->on != TN_NONE)
        return TN_OK;
    task->on = (tn_processor_id)machine->processors.count;
    return tn_machine_add_processor(machine, name, (tn_processor){.speed = 1, .cores = 1},
                                    t->sheet.csv.where, t->err);
}

/* NaN if it is none of them. A blank cell is 0, and so ranks as "medium". */
static double priority_named(const char *word)
{
    static const char *const words[] = {"lowest",  "very low", "low",      "medium",
                                        "normal",  "med",      "high",     "very high",
                                        "highest", "urgent",   "critical", "blocker"};
    static const double values[TN_LENGTH(words)] = {-2, -2, -1, 0, 0, 0, 1, 2, 2, 2, 2, 3};
    uint32_t index = tn_keyword_index(word, words, TN_LENGTH(words));
    return index == TN_NONE ? NAN : values[index];
}

static tn_status read_priority(tn_task_table *t, tn_task *task)
{
    double named = priority_named(cell(t, TN_COLUMN_PRIORITY));
    task->priority = isnan(named) ? 0 : named;
    return isnan(named) ? get_number(t, TN_COLUMN_PRIORITY, &task->priority) : TN_OK;
}

/* Labels such as P1 or "Must have" do not say which way they run. */
static void check_priorities(tn_task_table *t)
{
    for (size_t row = 0; tn_table_has(t, TN_COLUMN_PRIORITY) && row < t->sheet.rows.count; row++) {
        const char *text = tn_table_cell(t, row, TN_COLUMN_PRIORITY);
        if (t->roles[row].task != TN_NONE && !tn_csv_is_missing(text) &&
            text[strspn(text, "0123456789+-.,eE")] && isnan(priority_named(text)))
            t->position[TN_COLUMN_PRIORITY] = SIZE_MAX;
    }
}

static tn_status read_retries(tn_task_table *t, tn_task_profile *profile)
{
    double retries = NAN;
    TN_TRY(get_number(t, TN_COLUMN_RETRIES, &retries));
    if (isnan(retries))
        return TN_OK;
    if (retries < 0 || retries > TN_MAX_RETRIES || retries != floor(retries))
        return tn_fail_at(t->err, t->sheet.csv.where,
                          "retries %g must be a whole number from 0 to %d", retries,
                          TN_MAX_RETRIES);
    profile->retries = (uint32_t)retries;
    return TN_OK;
}

static tn_status read_profile(tn_task_table *t, tn_task_id task)
{
    bool has_any = false;
    for (tn_column column = TN_COLUMN_MEMORY; column <= TN_COLUMN_RETRIES; column++)
        has_any |= !tn_csv_is_blank(cell(t, column));
    if (!has_any)
        return TN_OK;
    tn_task_profile *profile = tn_edit_profile(&t->model->graph, task);
    if (!profile)
        return tn_no_memory(t->err);
    TN_TRY(get_size(t, TN_COLUMN_MEMORY, &profile->memory));
    TN_TRY(get_size(t, TN_COLUMN_IO_BYTES, &profile->bytes));
    TN_TRY(tn_read_share(t, TN_COLUMN_FAIL, &profile->fail));
    TN_TRY(read_retries(t, profile));
    const char *uses = cell(t, TN_COLUMN_USES);
    return tn_csv_is_blank(uses) ? TN_OK : tn_read_uses(t->model, task, uses, t->err);
}

static bool is_milestone(const char *name)
{
    static const char *const names[] = {"start", "begin", "end", "finish"};
    return tn_keyword_index(name, names, TN_LENGTH(names)) != TN_NONE;
}

/* In a table of times alone, a name may come again, and a number is only that of its row. Either
 * way the name is the kind. */
static tn_status name_task(tn_task_table *t, const char **id, const char **kind)
{
    tn_graph *graph = &t->model->graph;
    *id = cell(t, TN_COLUMN_TASK);
    *kind = cell(t, TN_COLUMN_KIND);
    if (!t->reading->wants_times_only)
        return TN_OK;
    if (!**kind && !(*id)[strspn(*id, "0123456789")])
        *kind = tn_csv_cell(&t->sheet.csv, t->name_position);
    tn_task_id first = tn_names_find(&graph->names, *id);
    if (first == TN_NONE)
        return TN_OK;
    *kind = **kind ? *kind : *id;
    *id = tn_arena_format(&t->arena, "%s#%zu", *id, t->sheet.csv.where.line);
    if (!*id)
        return tn_no_memory(t->err);
    return tn_profile_of(graph, first).kind == TN_NONE ? tn_set_kind(graph, first, *kind, t->err)
                                                       : TN_OK;
}

static tn_status add_task(tn_task_table *t, double mean)
{
    tn_where where = t->sheet.csv.where;
    const char *id;
    const char *kind;
    TN_TRY(name_task(t, &id, &kind));
    if (!*id)
        return tn_fail_at(t->err, where, "the row names no task");
    if (isnan(mean) &&
        (is_milestone(id) || is_milestone(tn_csv_cell(&t->sheet.csv, t->name_position))))
        mean = 0;
    if (isnan(mean) && !t->reading->wants_times_only)
        return tn_fail_at(t->err, where, "task '%s' has no time", id);
    double cores = 1;
    TN_TRY(get_number(t, TN_COLUMN_CORES, &cores));
    if (cores < 0)
        return tn_fail_at(t->err, where, "cores %g is negative", cores);
    return tn_workflow_add_task(&t->workflow, id, kind, mean, cores, where.line);
}

static tn_status read_task(tn_task_table *t, tn_task_id id, tn_table_times *times, double *bytes)
{
    double mean = NAN;
    tn_law law;
    TN_TRY(tn_read_row_times(times, &t->sheet.csv, &mean));
    TN_TRY(tn_read_estimate(t, &mean, &law));
    TN_TRY(add_task(t, mean));
    TN_TRY(read_profile(t, id));
    tn_task *task = &t->model->graph.tasks.at[id];
    TN_TRY(set_law(t, task, law));
    TN_TRY(read_processor(t, task));
    TN_TRY(read_priority(t, task));
    return get_size(t, TN_COLUMN_BYTES, bytes);
}

static tn_time_column time_column(const tn_task_table *t, tn_column column)
{
    tn_unit own = tn_table_has(t, column) ? t->headings[t->position[column]].unit : TN_NO_UNIT;
    return (tn_time_column){t->position[column], own ? own : t->plain_unit};
}

static tn_status read_tasks(tn_task_table *t, tn_table_times *times)
{
    *times = (tn_table_times){.model = t->model,
                              .start = time_column(t, TN_COLUMN_START),
                              .finish = time_column(t, TN_COLUMN_FINISH),
                              .has_own_times =
                                  tn_table_has(t, TN_COLUMN_TIME) || tn_table_has(t, TN_COLUMN_MIN),
                              .has_own_priorities = tn_table_has(t, TN_COLUMN_PRIORITY)};
    double *bytes = TN_ARRAY(&t->arena, double, t->sheet.rows.count);
    if (!bytes)
        return tn_no_memory(t->err);
    for (size_t row = 0; row < t->sheet.rows.count; row++) {
        tn_task_id task = t->roles[row].task;
        tn_sheet_select(&t->sheet, row);
        if (task != TN_NONE)
            TN_TRY(read_task(t, task, times, &bytes[task]));
    }
    return tn_add_table_edges(t, bytes);
}

static tn_status read_table(tn_task_table *t, const tn_source *source, tn_table_times *times)
{
    const tn_listener *listener = t->reading->listener;
    TN_TRY(tn_read_task_sheet(t, source));
    TN_TRY(tn_choose_columns(t));
    TN_TRY(tn_read_references(t));
    TN_TRY(tn_find_roles(t));
    check_priorities(t);
    TN_TRY(tn_report_columns(t));
    TN_TRY(tn_choose_unit(t));
    TN_TRY(read_tasks(t, times));
    tn_csv_warn_of_days(&t->sheet.csv, t->model->working_time, listener);
    TN_TRY(tn_warn_of_like_names(&t->model->graph.kinds, "kinds", source->file, listener, t->err));
    return tn_warn_of_like_names(&t->model->machine.names, "processors", source->file, listener,
                                 t->err);
}

tn_status tn_read_task_table(tn_model *model, const tn_source *source, const tn_reading *reading,
                             tn_error *err)
{
    tn_task_table t = {.model = model,
                       .reading = reading,
                       .err = err,
                       .workflow = {.model = model, .reading = reading, .err = err}};
    tn_table_times times = {0};
    model->format = "CSV";
    tn_status status = read_table(&t, source, &times);
    tn_sheet_close(&t.sheet);
    free(t.references.at);
    tn_arena_free(&t.arena);
    status = tn_workflow_close(&t.workflow, status);
    TN_TRY(tn_close_table_times(&times, status, model, reading->listener, err));
    if (tn_table_has(&t, TN_COLUMN_START) && !model->recorded.tool)
        model->column_count -= 2; /* the start and the finish, which stand last, were of no use */
    return TN_OK;
}
