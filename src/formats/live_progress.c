#include "formats/live_progress.h"

#include "base/text.h"
#include "formats/readers.h"
#include "formats/records/files.h"
#include "formats/records/find.h"
#include "model/progress.h"

tn_status tn_is_live_record(const char *path, bool *is_record, tn_error *err)
{
    *is_record = tn_is_folder(path);
    if (!tn_is_file(path))
        return TN_OK;
    tn_source source;
    tn_status status = tn_source_read(&source, path, NULL, err);
    *is_record = status == TN_OK && (tn_looks_like_ninja_log(tn_skip_space(source.text)) ||
                                     tn_looks_like_snakemake_log(source.text));
    tn_source_free(&source);
    return status;
}

/* A log of ninja's that was copied alone gets the job's own build file. */
static tn_status read_live(const tn_model *job, tn_model *live, tn_error *err)
{
    TN_TRY(tn_find_record(live, err));
    const char *beside = tn_path_beside(live->file, "build.ninja", &live->arena);
    if (!beside)
        return tn_no_memory(err);
    tn_reading reading = {.graph = tn_is_file(beside) ? NULL : job->recorded.build_file,
                          .build = TN_LAST_BUILD,
                          .is_under_way = true};
    TN_TRY(tn_read_model(live, &reading, err));
    if (!live->recorded.start)
        return tn_fail_at(err, tn_at(live->file, 0),
                          "this record has no starts, and so no progress");
    return TN_OK;
}

static tn_task_progress progress_in(const tn_model *live, tn_task_id task)
{
    if (live->progress.tasks)
        return live->progress.tasks[task];
    double start = live->recorded.start[task];
    return (tn_task_progress){start, start + tn_task_work(live, task), TN_NONE};
}

/* A task that is up to date ends as soon as its parents have. */
static tn_task_progress progress_of_skipped(const tn_model *job, tn_task_id task)
{
    double time = 0;
    TN_EACH (edge, job->graph.inputs, task)
        if (!isnan(time))
            time = tn_larger(time, job->progress.tasks[job->graph.edges.at[*edge].from].finish);
    return (tn_task_progress){time, time, TN_NONE};
}

/* Only ninja's record has all that is still to run, so only there is a missing task up to date. */
static tn_status copy_progress(tn_model *job, const tn_model *live, const tn_listener *listener,
                               tn_error *err)
{
    TN_TRY(tn_reset_progress(job, err));
    job->progress.now = live->progress.now;
    size_t known = 0;
    for (size_t i = 0; i < job->graph.tasks.count; i++) {
        tn_task_id task = job->graph.order[i];
        tn_task_id same = tn_names_find(&live->graph.names, tn_name(&job->graph.names, task));
        tn_task_progress *own = &job->progress.tasks[task];
        if (same != TN_NONE)
            *own = progress_in(live, same);
        else if (live->recorded.build_file)
            *own = progress_of_skipped(job, task);
        known += same != TN_NONE && !isnan(own->start);
        job->progress.now = fmax(job->progress.now, fmax(own->start, own->finish));
    }
    size_t begun = 0;
    for (tn_task_id task = 0; task < live->graph.tasks.count; task++)
        begun += live->recorded.start[task] >= 0;
    tn_where where = tn_at(live->file, 0);
    if (2 * known < begun)
        return tn_fail_at(err, where,
                          "this is another job: %s lacks %zu of the %zu tasks that have begun",
                          job->file, begun - known, begun);
    if (known < begun)
        tn_warn(listener, where,
                "%s lacks %zu of the %zu tasks that have begun, which are left out", job->file,
                begun - known, begun);
    if (live->recorded.state != TN_RUN_UNDER_WAY)
        tn_warn(listener, where, "this run is not under way: its state is '%s'",
                tn_run_state_names[live->recorded.state]);
    return TN_OK;
}

static tn_status keep_companions(tn_model *job, const tn_model *live, tn_error *err)
{
    for (size_t i = 0; i <= live->companions.count; i++) {
        const char *path = i < live->companions.count ? live->companions.at[i] : live->file;
        const char *kept = tn_arena_copy(&job->arena, path);
        if (!kept || !TN_PUSH(job->companions, kept))
            return tn_no_memory(err);
    }
    return TN_OK;
}

tn_status tn_read_live_progress(tn_model *model, const char *path, const tn_listener *listener,
                                tn_error *err)
{
    tn_model live;
    tn_status status = tn_model_init(&live, path, err);
    if (status == TN_OK)
        status = read_live(model, &live, err);
    if (status == TN_OK)
        status = keep_companions(model, &live, err);
    if (status == TN_OK)
        status = copy_progress(model, &live, listener, err);
    tn_model_free(&live);
    return status;
}
