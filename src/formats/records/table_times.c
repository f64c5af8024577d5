#include "formats/records/table_times.h"

#include <stdlib.h>
#include <string.h>

#include "formats/records/timestamp.h"

/* By how much of their sum a table's own times may differ from finish - start. */
#define AGREEMENT 0.05

/* NaN if the cell is blank. */
static tn_status read_moment(tn_table_times *times, tn_csv *csv, tn_time_column column,
                             const char *what, double *moment)
{
    const char *text = tn_csv_cell(csv, column.position);
    *moment = tn_parse_timestamp(text);
    if (!isnan(*moment) || tn_csv_is_missing(text)) {
        times->has_dates |= !isnan(*moment);
        return TN_OK;
    }
    if (strchr(text, '/') || strchr(text + 1, '-') != strrchr(text + 1, '-'))
        return tn_fail_at(csv->err, csv->where,
                          "%s '%s' is neither a number nor a date such as 2024-04-05 15:13:47",
                          what, text);
    TN_TRY(tn_csv_time(csv, column, what, times->model->unit, times->model->working_time, moment));
    times->has_numbers = true;
    return fabs(*moment) <= TN_LONGEST_TIME
               ? TN_OK
               : tn_fail_at(csv->err, csv->where, "%s is beyond %g", what, TN_LONGEST_TIME);
}

static tn_status read_interval(tn_table_times *times, tn_csv *csv, tn_interval *ran)
{
    TN_TRY(read_moment(times, csv, times->start, "start", &ran->start));
    TN_TRY(read_moment(times, csv, times->finish, "finish", &ran->finish));
    if (times->has_dates && times->has_numbers)
        return tn_fail_at(csv->err, csv->where,
                          "starts and finishes must all be numbers, or all be dates");
    if (!isnan(ran->finish) && !(ran->start <= ran->finish))
        return tn_fail_at(csv->err, csv->where, "the task has a finish, but %s",
                          isnan(ran->start) ? "no start" : "starts after it");
    return TN_OK;
}

tn_status tn_read_row_times(tn_table_times *times, tn_csv *csv, double *time)
{
    if (times->start.position == SIZE_MAX)
        return TN_OK;
    tn_interval ran = {NAN, NAN, 1};
    char decimal_mark = csv->decimal_mark;
    tn_status status = read_interval(times, csv, &ran);
    if (times->has_own_times && status != TN_ENOMEM) {
        ran.finish = status == TN_OK ? ran.finish : NAN;
        csv->decimal_mark = decimal_mark;
    } else {
        TN_TRY(status);
        *time = fmax(0, ran.finish - ran.start);
    }
    return TN_PUSH(times->ran, ran) ? TN_OK : tn_no_memory(csv->err);
}

static bool agrees_with_own_times(const tn_table_times *times, const tn_model *model)
{
    double work = 0;
    double difference = 0;
    for (tn_task_id task = 0; task < times->ran.count; task++) {
        work += tn_task_work(model, task);
        difference += fabs(times->ran.at[task].finish - times->ran.at[task].start -
                           tn_task_work(model, task));
    }
    bool counts_seconds = !model->unit || model->unit == TN_SECONDS;
    return difference <= AGREEMENT * work && (counts_seconds || !times->has_dates);
}

/* Returns how many have finished. */
static size_t describe_tasks(tn_table_times *times, tn_model *model)
{
    size_t finished = 0;
    bool is_whole = times->has_dates;
    for (tn_task_id task = 0; task < times->ran.count; task++) {
        tn_interval *ran = &times->ran.at[task];
        ran->cores = tn_profile_of(&model->graph, task).cores;
        finished += ran->finish >= ran->start;
        is_whole =
            is_whole && !(ran->start > floor(ran->start) || ran->finish > floor(ran->finish));
    }
    model->recorded =
        (tn_recorded_run){.tool = "table",
                          .state = finished < times->ran.count ? TN_RUN_UNDER_WAY : TN_RUN_COMPLETE,
                          .date = times->has_dates ? 0 : NAN,
                          .resolution = is_whole};
    return finished;
}

static void check_edges(const tn_table_times *times, tn_model *model, const tn_listener *listener)
{
    const tn_graph *graph = &model->graph;
    const tn_edge *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < graph->edges.count; i++) {
        const tn_edge *edge = &graph->edges.at[i];
        if (times->ran.at[edge->to].start < times->ran.at[edge->from].finish && count++ == 0)
            first = edge;
    }
    if (!first || model->recorded.state != TN_RUN_COMPLETE)
        return;
    model->recorded.state = TN_RUN_MISMATCHED;
    tn_warn(listener, tn_at(model->file, first->line),
            "the edges do not match the times: '%s' started before its predecessor '%s' finished "
            "(%zu in all)",
            tn_name(&graph->names, first->to), tn_name(&graph->names, first->from), count);
}

/* The table's processors only name the machines of the run. */
static tn_status replace_machine(const tn_table_times *times, tn_model *model, tn_error *err)
{
    tn_recorded_run *run = &model->recorded;
    tn_names *names = &model->machine.names;
    run->machines = TN_ARRAY(&model->arena, const char *, names->list.count);
    for (; run->machines && run->machine_count < names->list.count; run->machine_count++)
        run->machines[run->machine_count] =
            tn_arena_copy(&model->arena, tn_name(names, run->machine_count));
    if (model->arena.failed)
        return tn_no_memory(err);
    model->machine.processors.count = 0;
    tn_names_free(names);
    for (tn_task_id task = 0; task < times->ran.count; task++) {
        if (!isnan(times->ran.at[task].finish))
            continue;
        tn_task_profile *profile = tn_edit_profile(&model->graph, task);
        if (!profile)
            return tn_no_memory(err);
        profile->is_untimed = true;
    }
    return tn_adopt_recorded_machine(model, times->ran.at, NAN, err);
}

static tn_status make_record(tn_table_times *times, tn_model *model, const tn_listener *listener,
                             tn_error *err)
{
    tn_where where = tn_at(model->file, 0);
    size_t count = times->ran.count;
    if (times->has_own_times && !agrees_with_own_times(times, model)) {
        tn_warn(listener, where,
                "the columns 'start' and 'finish' are not used: they do not give each task's time");
        return TN_OK;
    }
    size_t finished = describe_tasks(times, model);
    model->unit = times->has_dates ? TN_SECONDS : model->unit;
    if (finished == 0)
        return tn_fail_at(err, where, "the table has no times: no task has a finish");
    if (finished < count)
        tn_warn(
            listener, where,
            "the run is under way: %zu of %zu tasks have finished, and the others take the mean "
            "time of their kind, or of all",
            finished, count);
    check_edges(times, model, listener);
    TN_TRY(tn_record_intervals(model, times->ran.at, err));
    /* Priorities would change the answers of a model that has its own times and processors. */
    bool takes_order = !times->has_own_priorities &&
                       !(times->has_own_times && model->machine.processors.count > 0);
    double last = 0;
    for (size_t task = 0; task < count; task++)
        last = fmax(last, model->recorded.start[task]);
    for (size_t task = 0; takes_order && task < count; task++)
        model->graph.tasks.at[task].priority = fmax(-1, last - model->recorded.start[task]);
    return times->has_own_times ? TN_OK : replace_machine(times, model, err);
}

tn_status tn_close_table_times(tn_table_times *times, tn_status status, tn_model *model,
                               const tn_listener *listener, tn_error *err)
{
    if (status == TN_OK && times->ran.count > 0)
        status = make_record(times, model, listener, err);
    free(times->ran.at);
    return status;
}
