#include "study/predict/runs.h"

#include "study/command.h"

/* Each build of a log costs another reading of its graph. A far smaller one than the job says
 * little about it. */
enum { MOST_BUILDS_OF_A_LOG = 12, SMALLEST_BUILD_DIVISOR = 10 };

typedef struct {
    tn_runs *runs;
    const tn_model *job;
    const tn_options *options;
    tn_error *err;
} reader;

static void remove_run(tn_runs *runs, size_t index)
{
    tn_model_destroy(runs->owned[index]);
    for (runs->count--; index < runs->count; index++) {
        runs->at[index] = runs->at[index + 1];
        runs->owned[index] = runs->owned[index + 1];
    }
}

static void drop_least_alike(const reader *r)
{
    tn_conditions job = tn_conditions_of(r->job);
    size_t worst = 0;
    double least = INFINITY;
    for (size_t i = 0; i < r->runs->count; i++) {
        tn_conditions run = tn_conditions_of(r->runs->at[i]);
        double similarity = tn_similarity(&job, &run);
        if (similarity < least ||
            (similarity == least && run.date < r->runs->at[worst]->recorded.date)) {
            least = similarity;
            worst = i;
        }
    }
    remove_run(r->runs, worst);
    r->runs->dropped++;
}

static bool same_number(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

/* A copy would be predicted from itself in the backtest. */
static bool is_same_run(const tn_model *a, const tn_model *b)
{
    /* A build's number changes when its log is compacted. */
    bool same = a->graph.tasks.count == b->graph.tasks.count &&
                same_number(a->recorded.makespan, b->recorded.makespan) &&
                same_number(a->recorded.date, b->recorded.date) &&
                (a->recorded.build == b->recorded.build || !isnan(a->recorded.date)) &&
                a->recorded.cores == b->recorded.cores;
    for (tn_task_id task = 0; same && task < a->graph.tasks.count; task++)
        same = tn_task_work(a, task) == tn_task_work(b, task);
    return same;
}

/* Whether it is the job's own progress, as when a pattern of file names takes in the live log. Its
 * tasks would be compared with themselves, and always keep the usual pace. */
static bool is_present_run(const tn_model *run, const tn_model *job)
{
    size_t shared = 0;
    for (tn_task_id task = 0; task < run->graph.tasks.count; task++) {
        if (!tn_has_finished(run, task))
            continue;
        tn_task_id own = tn_names_find(&job->graph.names, tn_name(&run->graph.names, task));
        if (own == TN_NONE || !tn_has_finished(job, own))
            continue;
        if (run->progress.tasks[task].finish != job->progress.tasks[own].finish)
            return false;
        shared++;
    }
    return shared > 0;
}

/* Takes `owned` over. */
static void add_run(const reader *r, const tn_model *run, tn_model *owned)
{
    tn_runs *runs = r->runs;
    if (run != r->job && is_present_run(run, r->job)) {
        runs->had_present_run = true;
        tn_model_destroy(owned);
        return;
    }
    for (size_t i = 0; i < runs->count; i++) {
        if (is_same_run(runs->at[i], run)) {
            tn_warn(&r->options->listener, tn_at(run->file, 0),
                    "it repeats the run in %s, which counts once", runs->at[i]->file);
            tn_model_destroy(owned);
            return;
        }
    }
    runs->has_job |= is_same_run(run, r->job);
    runs->at[runs->count] = run;
    runs->owned[runs->count++] = owned;
    if (runs->count > TN_MOST_RUNS)
        drop_least_alike(r);
}

static bool lacks_graph(const tn_model *run)
{
    return run->recorded.state == TN_RUN_TIMES_ONLY || run->recorded.state == TN_RUN_MISMATCHED;
}

static tn_unit common_unit(const reader *r)
{
    return r->job->unit || r->runs->count == 0 ? r->job->unit : r->runs->at[0]->unit;
}

/* As its tool wrote it, whatever the options do to the job. --graph serves a record that has no
 * better one beside it. */
static tn_status read_plainly(const reader *r, const char *path, uint32_t build, tn_model **run,
                              tn_error *err)
{
    tn_options plain = *tn_options_or_defaults(NULL);
    plain.build = build;
    plain.columns = r->options->columns;
    if (plain.columns.count > 0) /* so that it is known that they may be for another table */
        plain.history = r->options->history;
    plain.unit = common_unit(r);
    plain.working_time = r->job->working_time;
    tn_status status = tn_model_read(path, &plain, run, err);
    plain.graph = r->options->graph;
    if (!plain.graph || (status == TN_OK ? !lacks_graph(*run) : status != TN_EINPUT))
        return status;
    tn_model *joined;
    tn_error cause;
    tn_status again = tn_model_read(path, &plain, &joined, &cause);
    if (again == TN_EINPUT)
        return status;
    tn_model_destroy(*run);
    *run = joined;
    if (again != TN_OK && err)
        *err = cause;
    return again;
}

static tn_status add_other_builds(const reader *r, const tn_model *log)
{
    const tn_recorded_run *run = &log->recorded;
    size_t added = 0;
    for (size_t i = run->build_count; i-- > 0 && added < MOST_BUILDS_OF_A_LOG;) {
        tn_logged_build build = run->builds[i];
        if (build.number == run->build || build.state == TN_RUN_UNDER_WAY ||
            build.tasks < r->job->graph.tasks.count / SMALLEST_BUILD_DIVISOR)
            continue;
        tn_model *other;
        tn_status status = read_plainly(r, log->file, build.number, &other, r->err);
        if (status == TN_OK)
            add_run(r, other, other);
        else if (status != TN_EINPUT) /* an old build may not match today's graph */
            return status;
        added++;
    }
    return TN_OK;
}

static tn_status add_file(const reader *r, const char *path)
{
    tn_model *run;
    tn_error cause;
    tn_status status = read_plainly(r, path, 0, &run, &cause);
    if (status == TN_OK && !tn_model_has(run, TN_HAS_GRAPH))
        status = tn_fail_at(&cause, tn_at(path, 0), "a run must be a task graph");
    if (status == TN_OK && common_unit(r) && run->unit != common_unit(r))
        status = tn_fail_at(
            &cause, tn_at(path, 0), "its times are %s, but the others are %s: give --time-unit %s",
            tn_unit_name(run->unit), tn_unit_name(common_unit(r)), tn_unit_symbol(run->unit));
    if (status == TN_EINPUT && r->options->history.count > 1) {
        tn_warn(&r->options->listener, TN_NOWHERE, "left out of the history: %s", cause.message);
        tn_model_destroy(run);
        return TN_OK;
    }
    if (status != TN_OK && r->err)
        *r->err = cause;
    if (status == TN_OK)
        status = tn_check_outputs_spare(run, r->options, r->err);
    if (status == TN_OK)
        status = add_other_builds(r, run);
    if (status == TN_OK)
        add_run(r, run, run);
    else
        tn_model_destroy(run);
    return status;
}

tn_status tn_read_runs(tn_runs *runs, const tn_model *job, const tn_options *options, tn_error *err)
{
    reader r = {runs, job, options, err};
    for (size_t i = 0; i < options->history.count; i++)
        TN_TRY(add_file(&r, options->history.at[i]));
    if (options->history.count > 0)
        return runs->count > 0 || runs->had_present_run
                   ? TN_OK
                   : tn_fail(err, TN_EINPUT, "no file of --history holds a run");
    if (!job->recorded.tool)
        return tn_fail_at(err, tn_at(job->file, 0),
                          "it is no record of a run: give some with --history, or use simulate");
    if (job->recorded.state != TN_RUN_UNDER_WAY)
        add_run(&r, job, NULL);
    return job->recorded.earlier_run ? add_file(&r, job->recorded.earlier_run)
                                     : add_other_builds(&r, job);
}

void tn_runs_free(tn_runs *runs)
{
    while (runs->count > 0)
        remove_run(runs, runs->count - 1);
}
