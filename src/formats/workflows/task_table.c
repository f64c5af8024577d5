/* A table with a row for each task, as it is typed in a spreadsheet. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/readers.h"
#include "formats/records/table_times.h"
#include "formats/uses.h"
#include "formats/workflows/task_columns.h"
#include "formats/workflows/workflow.h"

/* What must wait until all tasks are known. */
typedef struct {
    char *predecessors;
    double bytes;      /* that it sends to each successor */
    bool has_io_bytes; /* otherwise they are those that it sends and receives */
} task_links;

typedef struct {
    tn_workflow workflow;
    tn_model *model;
    tn_error *err;
    tn_csv csv;
    size_t position[TN_COLUMNS];
    size_t width;
    double memory_unit, io_unit; /* the bytes in those of the headings */
    double work;                 /* of the tasks so far */
    bool warned_of_law;
    tn_table_times times;
    TN_VECTOR(task_links) links; /* [tasks] */
    tn_arena strings;
} table;

static const char *cell(const table *t, tn_column column)
{
    return tn_csv_cell(&t->csv, t->position[column]);
}

/* Leaves the value as it is where the cell is blank. */
static tn_status get_number(table *t, tn_column column, const char *what, double *value)
{
    return tn_csv_is_blank(cell(t, column))
               ? TN_OK
               : tn_csv_number(&t->csv, t->position[column], what, value);
}

/* Gives the cause alone. */
static tn_status make_law(table *t, double mean, double cv, double sd, tn_law *law)
{
    if (!isnan(sd) && !isnan(cv))
        return tn_fail(t->err, TN_EINPUT, "give only one of sd and cv");
    if (sd < 0 || (sd > 0 && mean == 0))
        return tn_fail(t->err, TN_EINPUT, "a time of mean %g cannot have the sd %g", mean, sd);
    if (!isnan(sd))
        cv = mean > 0 ? sd / mean : 0;
    tn_family family = isnan(cv) ? TN_EXPONENTIAL : TN_TWO_MOMENT;
    if (!tn_csv_is_blank(cell(t, TN_COLUMN_DISTRIBUTION)))
        TN_TRY(tn_family_parse(cell(t, TN_COLUMN_DISTRIBUTION), &family, t->err));
    TN_TRY(tn_law_make(family, cv, law, t->err));
    if (!t->warned_of_law)
        t->warned_of_law =
            tn_law_warn_if_inexact(law, cv, t->workflow.reading->listener, t->csv.where);
    return TN_OK;
}

static tn_status read_law(table *t, tn_task *task)
{
    tn_graph *graph = &t->model->graph;
    double cv = NAN;
    double sd = NAN;
    TN_TRY(get_number(t, TN_COLUMN_CV, "cv", &cv));
    TN_TRY(get_number(t, TN_COLUMN_SD, "sd", &sd));
    tn_law law;
    tn_status status = make_law(t, graph->means.at[task->means.first], cv, sd, &law);
    if (status != TN_OK) {
        tn_error_explain(t->err, t->csv.where, "task '%s'", cell(t, TN_COLUMN_ID));
        return status;
    }
    if (tn_law_equal(&law, &graph->laws.at[0]))
        return TN_OK;
    if (!tn_law_equal(&law, &graph->laws.at[graph->laws.count - 1]) && !TN_PUSH(graph->laws, law))
        return tn_no_memory(t->err);
    task->laws = (tn_list){(uint32_t)graph->laws.count - 1, 1};
    return TN_OK;
}

static tn_status read_processor(table *t, tn_task *task)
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
                                    t->csv.where, t->err);
}

/* A unit in the cell wins over the heading's. Leaves the size as it is where the cell is blank. */
static tn_status get_size(table *t, tn_column column, const char *what, double scale, double *bytes)
{
    if (tn_csv_is_blank(cell(t, column)))
        return TN_OK;
    const char *unit;
    TN_TRY(tn_csv_quantity(&t->csv, t->position[column], what, bytes, &unit));
    scale = *unit ? tn_memory_unit(unit) : scale;
    *bytes *= scale;
    if (scale == 0 || *bytes < 0 || isinf(*bytes))
        return tn_fail_at(t->err, t->csv.where, "%s '%s' is not a size, such as 4e9, 500MB or 4GiB",
                          what, cell(t, column));
    return TN_OK;
}

static tn_status read_failures(table *t, tn_task_profile *profile)
{
    const char *unit = "";
    if (!tn_csv_is_blank(cell(t, TN_COLUMN_FAIL)))
        TN_TRY(
            tn_csv_quantity(&t->csv, t->position[TN_COLUMN_FAIL], "fail", &profile->fail, &unit));
    if (*unit && strcmp(unit, "%") != 0)
        return tn_fail_at(t->err, t->csv.where, "fail '%s' is not a chance, such as 0.05 or 5%%",
                          cell(t, TN_COLUMN_FAIL));
    profile->fail /= *unit ? 100 : 1;
    double retries = NAN;
    TN_TRY(get_number(t, TN_COLUMN_RETRIES, "retries", &retries));
    if (isnan(retries))
        return TN_OK;
    if (retries < 0 || retries > TN_MAX_RETRIES || retries != floor(retries))
        return tn_fail_at(t->err, t->csv.where, "retries %g must be a whole number from 0 to %d",
                          retries, TN_MAX_RETRIES);
    profile->retries = (uint32_t)retries;
    return TN_OK;
}

static tn_status read_profile(table *t, tn_task_id task)
{
    bool has_any = false;
    for (tn_column column = TN_COLUMN_MEMORY; column <= TN_COLUMN_RETRIES; column++)
        has_any |= !tn_csv_is_blank(cell(t, column));
    if (!has_any)
        return TN_OK;
    tn_task_profile *profile = tn_edit_profile(&t->model->graph, task);
    if (!profile)
        return tn_no_memory(t->err);
    TN_TRY(get_size(t, TN_COLUMN_MEMORY, "memory", t->memory_unit, &profile->memory));
    TN_TRY(get_size(t, TN_COLUMN_IO_BYTES, "io bytes", t->io_unit, &profile->bytes));
    TN_TRY(read_failures(t, profile));
    const char *uses = cell(t, TN_COLUMN_USES);
    return tn_csv_is_blank(uses) ? TN_OK : tn_read_uses(t->model, task, uses, t->err);
}

/* The sum may have been rounded for display. */
static bool is_total(const table *t, double time)
{
    static const char *const labels[] = {"", "total", "total:", "totals", "grand total", "sum"};
    return tn_keyword_index(cell(t, TN_COLUMN_ID), labels, TN_LENGTH(labels)) != TN_NONE &&
           tn_csv_is_blank(cell(t, TN_COLUMN_PREDECESSORS)) && t->links.count > 1 &&
           fabs(time - t->work) <= 0.01 * t->work;
}

static tn_status read_task(table *t)
{
    if (t->csv.cells.count > t->width)
        return tn_fail_at(t->err, t->csv.where,
                          "the row has %zu cells, but the header has %zu: a cell that holds '%c' "
                          "needs quotes",
                          t->csv.cells.count, t->width, t->csv.separator);
    const char *id = cell(t, TN_COLUMN_ID);
    double time = NAN;
    TN_TRY(get_number(t, TN_COLUMN_TIME, "time", &time));
    if (is_total(t, time)) {
        tn_warn(t->workflow.reading->listener, t->csv.where,
                "this row is the total of those above, and not a task");
        return TN_OK;
    }
    TN_TRY(tn_read_row_times(&t->times, &t->csv, &time));
    t->work += time;
    if (!*id)
        return tn_fail_at(t->err, t->csv.where, "the row names no task");
    if (isnan(time))
        return tn_fail_at(t->err, t->csv.where, "task '%s' has no time", id);
    double cores = 1;
    TN_TRY(get_number(t, TN_COLUMN_CORES, "cores", &cores));
    if (cores < 0)
        return tn_fail_at(t->err, t->csv.where, "cores %g is negative", cores);
    TN_TRY(tn_workflow_add_task(&t->workflow, id, cell(t, TN_COLUMN_KIND), time, cores,
                                t->csv.where.line));
    TN_TRY(read_profile(t, (tn_task_id)t->links.count));
    tn_task *task = &t->model->graph.tasks.at[t->links.count];
    TN_TRY(read_law(t, task));
    TN_TRY(read_processor(t, task));
    TN_TRY(get_number(t, TN_COLUMN_PRIORITY, "priority", &task->priority));
    task_links links = {tn_arena_copy(&t->strings, cell(t, TN_COLUMN_PREDECESSORS)), 0,
                        !tn_csv_is_blank(cell(t, TN_COLUMN_IO_BYTES))};
    TN_TRY(get_number(t, TN_COLUMN_BYTES, "bytes", &links.bytes));
    return links.predecessors && TN_PUSH(t->links, links) ? TN_OK : tn_no_memory(t->err);
}

/* Counts bytes that a task sends or receives among all that it reads and writes. */
static tn_status count_bytes(table *t, tn_task_id task, double bytes)
{
    if (bytes <= 0 || t->links.at[task].has_io_bytes)
        return TN_OK;
    tn_task_profile *profile = tn_edit_profile(&t->model->graph, task);
    if (!profile)
        return tn_no_memory(t->err);
    profile->bytes += bytes;
    return TN_OK;
}

/* A text that is no task's name is split at marks, and what is still none, at spaces. */
static tn_status add_edges(table *t, tn_task_id task, char *text, size_t splits)
{
    static const char *const separators[] = {";,|\n", " \t"};
    const tn_graph *graph = &t->model->graph;
    size_t line = graph->tasks.at[task].line;
    tn_task_id parent = tn_names_find(&graph->names, text);
    if (parent != TN_NONE) {
        double bytes = t->links.at[parent].bytes;
        TN_TRY(count_bytes(t, task, bytes));
        return tn_workflow_add_transfer(&t->workflow, text, tn_name(&graph->names, task), bytes,
                                        line);
    }
    if (tn_csv_is_blank(text))
        return TN_OK;
    if (splits == TN_LENGTH(separators))
        return tn_fail_at(t->err, tn_at(t->model->file, line),
                          "task '%s' has the unknown predecessor '%s'",
                          tn_name(&graph->names, task), text);
    for (char *part; (part = strsep(&text, separators[splits]));)
        TN_TRY(add_edges(t, task, tn_trim(part), splits + 1));
    return TN_OK;
}

static tn_status read_table(table *t)
{
    TN_TRY(tn_read_task_header(&t->csv, t->position, t->workflow.reading->listener));
    t->width = t->csv.cells.count;
    t->times = (tn_table_times){t->position[TN_COLUMN_START], t->position[TN_COLUMN_FINISH],
                                t->position[TN_COLUMN_TIME] != SIZE_MAX,
                                .has_own_priorities = t->position[TN_COLUMN_PRIORITY] != SIZE_MAX};
    t->memory_unit = tn_unit_of_sizes(cell(t, TN_COLUMN_MEMORY));
    t->io_unit = tn_unit_of_sizes(cell(t, TN_COLUMN_IO_BYTES));
    while (tn_csv_next_row(&t->csv))
        TN_TRY(read_task(t));
    TN_TRY(t->csv.status);
    for (tn_task_id task = 0; task < t->links.count; task++) {
        TN_TRY(count_bytes(t, task, t->links.at[task].bytes));
        TN_TRY(add_edges(t, task, t->links.at[task].predecessors, 0));
    }
    return TN_OK;
}

bool tn_looks_like_task_table(const char *text)
{
    tn_csv csv;
    bool found = tn_find_task_header(&csv, &(tn_source){.text = (char *)text}, NULL);
    bool may_be = found || csv.status == TN_ENOMEM; /* the reader will say so */
    tn_csv_close(&csv);
    return may_be;
}

tn_status tn_read_task_table(tn_model *model, const tn_source *source, const tn_reading *reading,
                             tn_error *err)
{
    table t = {
        .workflow = {.model = model, .reading = reading, .err = err}, .model = model, .err = err};
    model->format = "CSV";
    /* The header was found once already, so only memory can be wanting. */
    tn_status status =
        tn_find_task_header(&t.csv, source, err) ? read_table(&t) : tn_no_memory(err);
    tn_csv_close(&t.csv);
    tn_arena_free(&t.strings);
    free(t.links.at);
    status = tn_workflow_close(&t.workflow, status);
    return tn_close_table_times(&t.times, status, model, reading->listener, err);
}
