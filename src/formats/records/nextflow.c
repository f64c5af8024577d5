/* Nextflow's trace: a row for each attempt at a task, and no edges. */
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/csv.h"
#include "formats/readers.h"
#include "formats/records/intervals.h"
#include "formats/records/timestamp.h"
#include "model/kinds.h"

typedef enum {
    TASK_ID,
    HASH,
    NAME,
    PROCESS,
    TAG,
    STATUS,
    SUBMIT,
    COMPLETE,
    DURATION,
    REALTIME,
    CPUS,
    MEMORY,
    COLUMNS
} column;

static const char *const headings[COLUMNS] = {"task_id",  "hash",     "name",   "process",
                                              "tag",      "status",   "submit", "complete",
                                              "duration", "realtime", "cpus",   "memory"};

typedef struct {
    tn_model *model;
    tn_error *err;
    tn_csv csv;
    size_t position[COLUMNS];
    TN_VECTOR(tn_interval) ran;   /* [tasks] */
    TN_VECTOR(uint32_t) failures; /* [tasks] */
    tn_names failed;
    TN_VECTOR(uint32_t) open_failures; /* [failed]: since a task of that name last completed */
    size_t aborted, cached, untimed;
    tn_arena arena;
} trace_reader;

static bool read_header(const tn_csv *csv, size_t position[COLUMNS])
{
    bool has[COLUMNS] = {0};
    memset(position, 0xFF, COLUMNS * sizeof *position);
    for (size_t i = csv->cells.count; i-- > 0;) {
        uint32_t found = tn_keyword_index(csv->cells.at[i], headings, COLUMNS);
        if (found != TN_NONE) {
            has[found] = true;
            position[found] = i;
        }
    }
    return (has[NAME] || has[PROCESS]) &&
           (has[TASK_ID] || has[HASH] || has[STATUS] || has[PROCESS]) &&
           (has[REALTIME] || (has[DURATION] && has[HASH] && has[STATUS]));
}

/* Reads up to a trace's header, under the separator that makes one of the first rows so. */
static bool open_trace(tn_csv *csv, const tn_source *source, size_t position[COLUMNS],
                       tn_error *err)
{
    for (const char *separator = "\t,;";; tn_csv_close(csv)) {
        *csv = tn_csv_open_with(source, *separator, err);
        for (size_t row = 0; row <= TN_MOST_TITLE_ROWS && tn_csv_next_row(csv); row++)
            if (read_header(csv, position))
                return true;
        if (csv->status == TN_ENOMEM || !*++separator)
            return false;
    }
}

/* "" where Nextflow has no value. */
static const char *cell(const trace_reader *r, column which)
{
    const char *text = tn_csv_cell(&r->csv, r->position[which]);
    return strcmp(text, "-") == 0 ? "" : text;
}

/* As in "4h 41m 19s" or "66ms"; with `trace.raw`, a number of milliseconds. NaN if there is none.
 */
static tn_status read_duration(trace_reader *r, column which, double *seconds)
{
    *seconds = NAN;
    if (!*cell(r, which))
        return TN_OK;
    TN_TRY(tn_csv_time(&r->csv, (tn_time_column){r->position[which], TN_MILLISECONDS},
                       headings[which], TN_SECONDS, (tn_working_time){0}, seconds));
    if (*seconds < 0 || *seconds > 1e20)
        return tn_fail_at(r->err, r->csv.where, "%s '%s' is not a time, such as 1h 2m 3s",
                          headings[which], cell(r, which));
    return TN_OK;
}

/* NaN if there is none. */
static tn_status read_date(const trace_reader *r, column which, double *date)
{
    const char *text = cell(r, which);
    *date =
        tn_parse_number(text, date) && fabs(*date) < 1e15 ? *date / 1000 : tn_parse_timestamp(text);
    if (*text && isnan(*date))
        return tn_fail_at(r->err, r->csv.where, "%s '%s' is not a date such as 2024-04-05 15:13:47",
                          headings[which], text);
    return TN_OK;
}

/* Nextflow's GB is 2^30 bytes. 0 if there is no size. */
static double memory_in(const trace_reader *r)
{
    static const char prefixes[] = "KMGT";
    double amount;
    const char *unit = tn_scan_number(cell(r, MEMORY), &amount);
    if (!unit || amount < 0 || amount > 1e18)
        return 0;
    unit = tn_skip_space(unit);
    const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;
    return prefix ? ldexp(amount, 10 * (int)(prefix - prefixes + 1)) : amount;
}

/* A name is a process's, with a tag or a count in brackets. Two tasks may have the same. */
static tn_status add_task(trace_reader *r, const char *name, double time, tn_interval ran)
{
    tn_graph *graph = &r->model->graph;
    tn_task_id task = (tn_task_id)graph->tasks.count;
    const char *id = name;
    for (size_t n = task; id && tn_names_find(&graph->names, id) != TN_NONE; n++)
        id = tn_arena_format(&r->arena, "%s#%zu", name, n + 1);
    const char *kind = *cell(r, PROCESS)
                           ? cell(r, PROCESS)
                           : tn_arena_format(&r->arena, "%.*s", (int)strcspn(name, " "), name);
    uint32_t failed = tn_names_find(&r->failed, name);
    if (!id || !kind || !TN_PUSH(r->ran, ran) ||
        !TN_PUSH(r->failures, failed == TN_NONE ? 0 : r->open_failures.at[failed]))
        return tn_no_memory(r->err);
    if (failed != TN_NONE)
        r->open_failures.at[failed] = 0;
    tn_task own = {.laws = TN_GRAPH_LAW, .on = TN_NONE, .line = (uint32_t)r->csv.where.line};
    TN_TRY(tn_graph_add_task(graph, id, &time, 1, own, r->model->file, r->err));
    tn_task_profile *profile = tn_edit_profile(graph, task);
    if (!profile)
        return tn_no_memory(r->err);
    profile->cores = ran.cores;
    profile->memory = memory_in(r);
    return tn_set_kind(graph, task, kind, r->err);
}

static tn_status count_failure(trace_reader *r, const char *name)
{
    uint32_t number = tn_names_add(&r->failed, name);
    if (number == TN_NONE || (number == r->open_failures.count && !TN_PUSH(r->open_failures, 0)))
        return tn_no_memory(r->err);
    r->open_failures.at[number]++;
    return TN_OK;
}

/* `duration` counts from the submission, and `realtime` from the start. */
static tn_status read_row(trace_reader *r)
{
    const char *name = cell(r, NAME);
    if (!*name)
        name = *cell(r, TAG) ? tn_arena_format(&r->arena, "%s (%s)", cell(r, PROCESS), cell(r, TAG))
                             : cell(r, PROCESS);
    if (!name)
        return tn_no_memory(r->err);
    enum { COMPLETED, CACHED, FAILED };
    static const char *const states[] = {"COMPLETED", "CACHED",    "FAILED", "ABORTED",
                                         "NEW",       "SUBMITTED", "RUNNING"};
    uint32_t state =
        *cell(r, STATUS) ? tn_keyword_index(cell(r, STATUS), states, TN_LENGTH(states)) : COMPLETED;
    if (state == TN_NONE)
        return tn_fail_at(r->err, r->csv.where, "unknown status '%s': expected %s", cell(r, STATUS),
                          tn_keyword_choices(states, TN_LENGTH(states)).text);
    if (state == FAILED)
        return count_failure(r, name);
    if (state > FAILED) {
        r->aborted++;
        return TN_OK;
    }
    double duration, time, submitted, finish, cpus = 1;
    TN_TRY(read_date(r, SUBMIT, &submitted));
    TN_TRY(read_date(r, COMPLETE, &finish));
    TN_TRY(read_duration(r, DURATION, &duration));
    TN_TRY(read_duration(r, REALTIME, &time));
    time = isnan(time) ? duration : time;
    if (isnan(time)) {
        r->untimed++;
        return TN_OK;
    }
    r->cached += state == CACHED;
    cpus = tn_parse_number(cell(r, CPUS), &cpus) ? fmin(fmax(1, ceil(cpus)), TN_MAX_CORES) : 1;
    finish = state == CACHED ? NAN : isnan(finish) ? submitted + duration : finish;
    return add_task(r, name, time, (tn_interval){finish - time, finish, (uint32_t)cpus});
}

static void explain(const trace_reader *r, size_t failed, const tn_reading *reading)
{
    const tn_listener *listener = reading->listener;
    tn_where where = tn_at(r->model->file, 0);
    if (!reading->wants_times_only)
        tn_warn(
            listener, where,
            "Nextflow's trace has no edges, so no task waits: it only says how long each kind of "
            "task takes, as for --calibrate");
    if (failed + r->aborted + r->untimed > 0)
        tn_warn(listener, where,
                "tasks that did not complete are left out: %zu failed, %zu were aborted, and %zu "
                "have no time",
                failed, r->aborted, r->untimed);
    if (r->cached > 0)
        tn_warn(listener, where,
                "cached tasks have the times of an earlier run, and no part in this one's makespan "
                "(%zu in all)",
                r->cached);
}

static tn_status read_trace(trace_reader *r, const tn_reading *reading)
{
    tn_model *model = r->model;
    while (tn_csv_next_row(&r->csv))
        TN_TRY(read_row(r));
    TN_TRY(r->csv.status);
    size_t failed = 0;
    for (size_t i = 0; i < r->open_failures.count; i++)
        failed += r->open_failures.at[i] > 0;
    if (r->ran.count == 0)
        return tn_fail_at(r->err, tn_at(model->file, 0),
                          "this trace of Nextflow's has no times: %s",
                          failed + r->aborted > 0 ? "the run failed before any task completed"
                                                  : "no task has completed");
    TN_TRY(tn_graph_finish(&model->graph, model->file, r->err));
    model->format = "Nextflow trace";
    model->graph.clamps_needs = true;
    model->recorded =
        (tn_recorded_run){.tool = "Nextflow",
                          .state = TN_RUN_TIMES_ONLY,
                          .failures = TN_ARRAY(&model->arena, uint32_t, r->ran.count)};
    if (!model->recorded.failures)
        return tn_no_memory(r->err);
    memcpy(model->recorded.failures, r->failures.at, r->failures.count * sizeof *r->failures.at);
    explain(r, failed, reading);
    return tn_record_intervals(model, r->ran.at, r->err);
}

bool tn_looks_like_nextflow_trace(const char *text)
{
    tn_csv csv;
    size_t position[COLUMNS];
    bool found = open_trace(&csv, &(tn_source){.text = (char *)text}, position, NULL);
    bool may_be = found || csv.status == TN_ENOMEM; /* the reader will say so */
    tn_csv_close(&csv);
    return may_be;
}

tn_status tn_read_nextflow_trace(tn_model *model, const tn_source *source,
                                 const tn_reading *reading, tn_error *err)
{
    trace_reader r = {.model = model, .err = err};
    /* The header was found once already, so only memory can be wanting. */
    tn_status status =
        open_trace(&r.csv, source, r.position, err) ? read_trace(&r, reading) : tn_no_memory(err);
    tn_csv_close(&r.csv);
    free(r.ran.at);
    free(r.failures.at);
    tn_names_free(&r.failed);
    free(r.open_failures.at);
    tn_arena_free(&r.arena);
    return status;
}
