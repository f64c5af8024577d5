/* One of the builds in a .ninja_log, with the edges and pools of its build.ninja. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formats/readers.h"
#include "formats/records/files.h"
#include "formats/records/match.h"
#include "formats/records/ninja/plan.h"

/* Judging a build costs the whole graph. So the list of builds judges only those that ran this
 * share of it, and the last. */
#define JUDGED_SHARE 0.01

typedef struct {
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;
    tn_ninja_project project;
    double silence; /* how long a running ninja has logged nothing; NaN if none is seen */
    bool is_live;
    tn_ninja_plan plan; /* of the build that was judged last */
} ninja_reader;

static uint32_t count_known(const tn_ninja_project *project, tn_list build)
{
    uint32_t known = 0;
    for (uint32_t i = build.first; i < build.first + build.count; i++)
        known += !project->file.statements.at[project->log.entries.at[i].statement].is_phony;
    return known;
}

static tn_status list_builds(ninja_reader *r)
{
    const tn_ninja_log *log = &r->project.log;
    tn_recorded_run *run = &r->model->recorded;
    run->build_count = (uint32_t)log->builds.count;
    run->builds = TN_ARRAY(&r->model->arena, tn_logged_build, run->build_count);
    if (!run->builds)
        return tn_no_memory(r->err);
    double size = (double)(r->project.graph.nodes.count + log->entries.count);
    for (uint32_t number = 1; number <= run->build_count; number++) {
        tn_list build = log->builds.at[number - 1];
        r->plan.state = build.first < log->compacted ? TN_RUN_FRAGMENT : TN_RUN_COMPLETE;
        if (number == run->build_count || build.count >= JUDGED_SHARE * size)
            TN_TRY(tn_plan_ninja_build(&r->project, number, r->is_live, &r->plan, r->err));
        if (r->plan.state == TN_RUN_COMPLETE && count_known(&r->project, build) < build.count)
            r->plan.state = TN_RUN_MISMATCHED;
        run->builds[number - 1] = (tn_logged_build){number, build.count, r->plan.state};
    }
    return TN_OK;
}

/* The one with most tasks, unless the last is under way. A small one that merely looks so has more
 * likely failed, as when a file did not compile. */
static uint32_t default_build(const ninja_reader *r)
{
    const tn_ninja_log *log = &r->project.log;
    uint32_t largest = 0;
    uint32_t most = 0;
    for (uint32_t number = 1; number <= log->builds.count; number++) {
        uint32_t known = count_known(&r->project, log->builds.at[number - 1]);
        largest = known >= most ? number : largest;
        most = known >= most ? known : most;
    }
    uint32_t ended = log->builds.at[log->builds.count - 1].count;
    bool is_large = ended >= 3 && 2 * (ended + r->plan.pending) >= most;
    return r->plan.state == TN_RUN_UNDER_WAY && (r->is_live || is_large)
               ? (uint32_t)log->builds.count
               : largest;
}

static tn_status adopt_ranks(ninja_reader *r)
{
    const double *rank = tn_ninja_ranks(&r->project, &r->project.arena);
    if (!rank)
        return tn_no_memory(r->err);
    for (size_t i = 0; i < r->project.graph.nodes.count; i++)
        if (r->project.graph.nodes.at[i].is_task)
            r->project.graph.nodes.at[i].priority = rank[i];
    return TN_OK;
}

static tn_status add_pools(ninja_reader *r)
{
    const tn_ninja_file *file = &r->project.file;
    tn_model *model = r->model;
    for (size_t i = 0; i < file->statements.count; i++) {
        tn_tool_node *node = &r->project.graph.nodes.at[i];
        uint32_t own = file->statements.at[i].pool;
        if (!node->is_task || own == TN_NONE || file->depths.at[own] == 0)
            continue;
        node->uses = (tn_list){(uint32_t)model->graph.uses.count, 1};
        TN_TRY(tn_use_pool(model, tn_name(&file->pools, own), file->depths.at[own], 1, r->err));
    }
    return TN_OK;
}

/* The share of a build in which no logged command ran. */
static double idle_share(const tn_ninja_log *log, tn_list build)
{
    const tn_ninja_entry *entries = &log->entries.at[build.first];
    double end = entries[build.count - 1].end;
    double start = end;
    double idle = 0;
    for (uint32_t i = build.count; i-- > 0;) {
        idle += fmax(0, start - entries[i].end);
        start = fmin(start, entries[i].start);
    }
    return idle / (end - start + 1); /* ninja's own work fills much of a very short build */
}

static void explain_choice(const ninja_reader *r)
{
    const tn_recorded_run *run = &r->model->recorded;
    const tn_listener *listener = r->reading->listener;
    tn_where where = tn_at(r->model->file, 0);
    bool last_goes_on = run->builds[run->build_count - 1].state == TN_RUN_UNDER_WAY;
    if (r->reading->build == 0 && run->build_count > 1)
        tn_warn(listener, where, "this is build %u of %u, %s: --build N picks another", run->build,
                run->build_count,
                run->state == TN_RUN_UNDER_WAY ? "the last"
                : last_goes_on                 ? "which has most tasks (the last is unfinished)"
                                               : "which has most tasks");
    if (r->reading->build == 0 && r->is_live && !r->reading->is_under_way && !last_goes_on)
        tn_warn(listener, where,
                "ninja is running, or was killed, but the log does not yet show what it has to do");
}

static void explain_state(const ninja_reader *r, tn_list build)
{
    const tn_recorded_run *run = &r->model->recorded;
    const tn_listener *listener = r->reading->listener;
    tn_where where = tn_at(r->model->file, r->project.log.entries.at[build.first].line);
    uint32_t planned = build.count + r->plan.pending;
    if (run->state == TN_RUN_UNDER_WAY)
        tn_warn(listener, where,
                "build %u is %s: %u of %s%u commands have ended, and the others' times are "
                "estimates",
                run->build,
                isnan(r->silence) ? "unfinished, and is taken to be under way, though it may have "
                                    "failed or been stopped"
                                  : "under way",
                build.count, r->plan.is_partial ? "at least " : "", planned);
    else if (run->state == TN_RUN_FAILED)
        tn_warn(listener, where,
                "build %u failed or was stopped: this is only the %u of %u commands that ended",
                run->build, build.count, planned);
    else if (build.first < r->project.log.compacted)
        tn_warn(listener, where,
                "the log was compacted, and build %u is pieced together by mtimes%s", run->build,
                run->state == TN_RUN_FRAGMENT
                    ? ": it may be a fragment, without the commands that ran again later"
                    : "");
    else if (run->state == TN_RUN_FRAGMENT)
        tn_warn(listener, where,
                "build %u is a fragment, as of a compacted log: for much of it no command ran",
                run->build);
}

static tn_status read_build(ninja_reader *r)
{
    const tn_ninja_log *log = &r->project.log;
    tn_recorded_run *run = &r->model->recorded;
    tn_list build = log->builds.at[run->build - 1];
    tn_graph_match match = {r->project.file.file, "commands", build.count,
                            .unknown = build.count - count_known(&r->project, build)};
    TN_TRY(tn_refuse_mismatch(r->model, &match, r->err));
    if (run->build < run->build_count)
        TN_TRY(tn_plan_ninja_build(&r->project, run->build, false, &r->plan, r->err));
    run->state = r->plan.state;
    if (run->state != TN_RUN_UNDER_WAY && idle_share(log, build) > 0.2)
        run->state = TN_RUN_FRAGMENT;
    run->may_have_failed =
        run->state == TN_RUN_UNDER_WAY && isnan(r->silence) && !r->reading->is_under_way;
    run->cores = r->plan.slots;
    run->date = tn_ninja_build_date(log, &r->project.file, build);
    double now = log->entries.at[build.first + build.count - 1].end + r->silence;
    TN_TRY(adopt_ranks(r));
    TN_TRY(add_pools(r));
    TN_TRY(tn_model_of_run(r->model, &r->project.graph, now, &match.contradicted, r->err));
    explain_choice(r);
    explain_state(r, build);
    tn_warn_of_mismatch(r->model, &match, r->reading->listener);
    run->builds[run->build - 1].state = run->state;
    return TN_OK;
}

static tn_status read_project(ninja_reader *r, const tn_source *log)
{
    tn_model *model = r->model;
    TN_TRY(
        tn_parse_ninja_log(&r->project.log, log, &r->project.file, r->reading->listener, r->err));
    TN_TRY(tn_ninja_project_join(&r->project, r->err));
    const char *lock = tn_path_beside(log->file, ".ninja_lock", &model->arena);
    const char *folder = tn_path_beside(r->project.file.file, ".", &model->arena);
    char whole[PATH_MAX];
    if (folder && realpath(folder, whole))
        model->name = tn_arena_copy(&model->arena, basename(whole));
    model->format = tn_arena_format(&model->arena, "ninja log v%d", r->project.log.version);
    if (model->arena.failed)
        return tn_no_memory(r->err);
    r->silence = tn_writer_silent_for(log->file);
    r->is_live = !isnan(r->silence) || tn_is_file(lock) || r->project.log.ends_in_mid_line ||
                 r->reading->is_under_way;

    tn_recorded_run *run = &model->recorded;
    *run = (tn_recorded_run){.tool = "ninja",
                             .resolution = 0.001,
                             .cores_are_peak = true,
                             .build_file = r->project.file.file};
    TN_TRY(list_builds(r));
    uint32_t asked = r->reading->build;
    run->build = asked == TN_LAST_BUILD ? run->build_count : asked ? asked : default_build(r);
    if (run->build > run->build_count)
        return tn_fail_at(r->err, tn_at(model->file, 0), "there is no build %u: the log has %u",
                          run->build, run->build_count);
    return read_build(r);
}

/* With a `builddir`, the log is as a rule one folder below the build file. */
static tn_status find_build_file(tn_model *model, const char **path, tn_error *err)
{
    static const char *const places[] = {"build.ninja", "../build.ninja"};
    for (size_t i = 0; i < TN_LENGTH(places); i++) {
        *path = tn_path_beside(model->file, places[i], &model->arena);
        if (!*path || tn_is_file(*path))
            return TN_OK;
    }
    return tn_fail_at(err, tn_at(model->file, 0),
                      "ninja's log has no edges, and there is no build.ninja beside it: name that "
                      "with --graph FILE");
}

bool tn_looks_like_ninja_log(const char *text)
{
    return strncmp(text, "# ninja log", 11) == 0;
}

tn_status tn_read_ninja_log(tn_model *model, const tn_source *source, const tn_reading *reading,
                            tn_error *err)
{
    const char *path = reading->graph;
    if (!path)
        TN_TRY(find_build_file(model, &path, err));
    ninja_reader r = {.model = model, .reading = reading, .err = err};
    tn_source build_file;
    tn_status status = tn_read_companion(model, path, reading->listener, &build_file, err);
    if (status == TN_OK)
        status = tn_parse_ninja_file(&r.project.file, &build_file, model, reading->listener, err);
    tn_source_free(&build_file);
    if (status == TN_OK)
        status = read_project(&r, source);
    tn_ninja_project_free(&r.project);
    return status;
}

bool tn_looks_like_ninja_file(const char *text)
{
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        if ((strncmp(line, "build ", 6) == 0 && strchr(":$", line[strcspn(line, ":$\n")])) ||
            strncmp(line, "subninja ", 9) == 0 || strncmp(line, "ninja_required_version", 22) == 0)
            return true;
    }
    return false;
}

/* The log becomes the model's file, since the lines of its tasks are there. */
static tn_status open_log(ninja_reader *r, tn_source *log)
{
    tn_model *model = r->model;
    const char *folder = r->project.file.build_dir;
    const char *name =
        tn_arena_format(&model->arena, "%s%s.ninja_log", folder ? folder : "", folder ? "/" : "");
    const char *path = name ? tn_path_beside(model->file, name, &model->arena) : NULL;
    if (!path || !TN_PUSH(model->companions, model->file))
        return tn_no_memory(r->err);
    if (!tn_is_file(path))
        return tn_fail_at(r->err, tn_at(model->file, 0),
                          "a build file has no times, and there is no %s: run ninja first", path);
    model->file = path;
    return tn_source_read(log, path, r->reading->listener, r->err);
}

tn_status tn_read_ninja_file(tn_model *model, const tn_source *source, const tn_reading *reading,
                             tn_error *err)
{
    ninja_reader r = {.model = model, .reading = reading, .err = err};
    tn_source log = {0};
    tn_status status = tn_parse_ninja_file(&r.project.file, source, model, reading->listener, err);
    if (status == TN_OK)
        status = open_log(&r, &log);
    if (status == TN_OK)
        status = read_project(&r, &log);
    tn_source_free(&log);
    tn_ninja_project_free(&r.project);
    return status;
}
