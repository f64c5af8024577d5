#include "model/progress.h"

#include <stdlib.h>

#include "model/runtime.h"
#include "stats/instant.h"

/* Sums of memory may be off by rounding. */
#define MEMORY_TOLERANCE 1e-12

typedef struct {
    tn_task_id task;
    bool is_placed;
    tn_task_profile needs;
} running_task;

typedef struct {
    double cores;
    double memory;
} load;

typedef struct {
    tn_model *model;
    tn_progress_source source;
    tn_error *err;
    running_task *running;
    size_t running_count;
    load *loads;    /* [processors] */
    uint32_t *used; /* [pools] */
} state;

tn_status tn_reset_progress(tn_model *model, tn_error *err)
{
    size_t count = model->graph.tasks.count;
    model->progress = (tn_progress){.tasks = TN_ARRAY(&model->arena, tn_task_progress, count)};
    if (!model->progress.tasks)
        return tn_no_memory(err);
    for (size_t task = 0; task < count; task++)
        model->progress.tasks[task] = (tn_task_progress){NAN, NAN, TN_NONE};
    return TN_OK;
}

static tn_where place_of(const state *s, tn_task_id task)
{
    const uint32_t *lines = s->source.lines;
    return tn_at(s->source.file, lines ? lines[task] : s->model->graph.tasks.at[task].line);
}

static const char *name_of(const state *s, tn_task_id task)
{
    return tn_name(&s->model->graph.names, task);
}

/* ---- Times ---- */

static tn_status check_own_times(const state *s, tn_task_id task)
{
    tn_task_progress own = s->model->progress.tasks[task];
    double now = s->model->progress.now;
    tn_where where = place_of(s, task);
    const char *name = name_of(s, task);
    if (isnan(own.start) && !isnan(own.finish))
        return tn_fail_at(s->err, where, "task '%s' has a finish, but no start", name);
    if (own.start < 0)
        return tn_fail_at(s->err, where, "task '%s' starts at %.15g, but the job starts at 0", name,
                          own.start);
    if (own.finish < own.start)
        return tn_fail_at(s->err, where, "task '%s' finishes at %.15g, before it starts at %.15g",
                          name, own.finish, own.start);
    double latest = fmax(own.start, own.finish);
    if (latest > TN_LONGEST_TIME)
        return tn_fail_at(s->err, where, "task '%s' has a time above %g", name, TN_LONGEST_TIME);
    if (latest > now)
        return tn_fail_at(s->err, where, "task '%s' %s at %.15g, but it is only %.15g now", name,
                          isnan(own.finish) ? "starts" : "finishes", latest, now);
    return TN_OK;
}

static tn_status check_parents(const state *s, tn_task_id task)
{
    const tn_model *model = s->model;
    double start = model->progress.tasks[task].start;
    TN_EACH (edge, model->graph.inputs, task) {
        tn_task_id parent = model->graph.edges.at[*edge].from;
        double finish = model->progress.tasks[parent].finish;
        double lag = tn_lag_of(&model->graph, *edge);
        if (isnan(finish))
            return tn_fail_at(s->err, place_of(s, task),
                              "task '%s' has started, but its predecessor '%s' has not finished",
                              name_of(s, task), name_of(s, parent));
        if (tn_is_earlier(start + fmax(0, model->recorded.resolution), finish + lag))
            return tn_fail_at(
                s->err, place_of(s, task),
                "task '%s' starts at %.15g, before %sits predecessor '%s' %s at %.15g",
                name_of(s, task), start, lag > 0 ? "the lag after " : "", name_of(s, parent),
                lag > 0 ? "ends" : "finishes", finish + lag);
    }
    return TN_OK;
}

static tn_status check_times(const state *s)
{
    size_t count = s->model->graph.tasks.count;
    for (tn_task_id task = 0; task < count; task++)
        TN_TRY(check_own_times(s, task));
    for (tn_task_id task = 0; task < count; task++)
        if (tn_has_started(s->model, task))
            TN_TRY(check_parents(s, task));
    return s->model->progress.now <= TN_LONGEST_TIME
               ? TN_OK
               : tn_fail(s->err, TN_EINPUT, "--now is above %g", TN_LONGEST_TIME);
}

/* ---- What the running tasks hold ---- */

static bool is_time_shared(const state *s)
{
    return s->model->graph.dispatch == TN_DISPATCH_TIME_SHARED;
}

/* What a processor has too little of for one more task, or NULL. */
static const char *shortage(const state *s, const running_task *r, tn_processor_id on)
{
    const tn_processor *processor = &s->model->machine.processors.at[on];
    if (s->model->machine.unlimited)
        return NULL;
    if (!is_time_shared(s) && s->loads[on].cores + r->needs.cores > processor->cores)
        return "cores";
    bool fits = processor->memory == 0 || (r->needs.memory <= processor->memory &&
                                           s->loads[on].memory + r->needs.memory <=
                                               processor->memory * (1 + MEMORY_TOLERANCE));
    return fits ? NULL : "memory";
}

/* TN_NONE if none has room. */
static tn_processor_id fastest_with_room(const state *s, const running_task *r)
{
    const tn_machine *machine = &s->model->machine;
    tn_processor_id best = TN_NONE;
    double least = INFINITY;
    for (tn_processor_id on = 0; on < machine->processors.count; on++) {
        double sharing = fmax(1, (s->loads[on].cores + 1) / machine->processors.at[on].cores);
        double time = sharing * tn_task_mean(s->model, r->task, on);
        if (time < least && !shortage(s, r, on)) {
            best = on;
            least = time;
        }
    }
    return best;
}

static tn_status take_processor(state *s, const running_task *r)
{
    const tn_machine *machine = &s->model->machine;
    tn_processor_id *on = &s->model->progress.tasks[r->task].on;
    if (*on == TN_NONE)
        *on = machine->processors.count == 1 ? 0 : fastest_with_room(s, r);
    if (*on == TN_NONE)
        return tn_fail_at(s->err, place_of(s, r->task),
                          "task '%s' is running, but the others that are leave no processor with "
                          "room for it",
                          name_of(s, r->task));
    const char *lack = shortage(s, r, *on);
    if (lack)
        return tn_fail_at(s->err, place_of(s, r->task),
                          "with task '%s', those that are running need more %s than processor '%s' "
                          "has",
                          name_of(s, r->task), lack, tn_name(&machine->names, *on));
    s->loads[*on].cores += r->needs.cores;
    s->loads[*on].memory += r->needs.memory;
    return TN_OK;
}

static tn_status take_pools(state *s, const running_task *r)
{
    const tn_machine *machine = &s->model->machine;
    for (uint32_t i = 0; i < r->needs.uses.count; i++) {
        tn_need use = s->model->graph.uses.at[r->needs.uses.first + i];
        s->used[use.pool] += use.amount;
        if (s->used[use.pool] > machine->pool_sizes.at[use.pool])
            return tn_fail_at(s->err, place_of(s, r->task),
                              "with task '%s', those that are running need %u of pool '%s', which "
                              "has %u",
                              name_of(s, r->task), s->used[use.pool],
                              tn_name(&machine->pool_names, use.pool),
                              machine->pool_sizes.at[use.pool]);
    }
    return TN_OK;
}

/* Those that have a processor go first, and then the largest, which are the hardest to place. */
static int by_turn(const void *left, const void *right)
{
    const running_task *a = left;
    const running_task *b = right;
    if (a->is_placed != b->is_placed)
        return a->is_placed ? -1 : 1;
    if (a->needs.cores != b->needs.cores)
        return a->needs.cores > b->needs.cores ? -1 : 1;
    if (a->needs.memory != b->needs.memory)
        return a->needs.memory > b->needs.memory ? -1 : 1;
    return (a->task > b->task) - (a->task < b->task);
}

static void list_running(state *s)
{
    const tn_model *model = s->model;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        tn_processor_id *on = &model->progress.tasks[task].on;
        if (!tn_has_started(model, task))
            continue;
        if (*on == TN_NONE || model->machine.unlimited)
            *on = model->graph.tasks.at[task].on;
        if (!tn_has_finished(model, task))
            s->running[s->running_count++] =
                (running_task){task, *on != TN_NONE, tn_profile_of(&model->graph, task)};
    }
    qsort(s->running, s->running_count, sizeof *s->running, by_turn);
}

static tn_status place_running(state *s)
{
    list_running(s);
    uint32_t most = s->model->machine.runtime.max_running;
    if (most > 0 && s->running_count > most)
        return tn_fail_at(s->err, place_of(s, s->running[most].task),
                          "%zu tasks are running, but max-running is %u", s->running_count, most);
    for (size_t i = 0; i < s->running_count; i++) {
        TN_TRY(take_processor(s, &s->running[i]));
        TN_TRY(take_pools(s, &s->running[i]));
    }
    return TN_OK;
}

/* ---- Tasks that should have ended ---- */

/* A slowdown has no bound, and on a bus the time depends on where the successors will run. */
static double longest_time(const tn_model *model, const running_task *r)
{
    const tn_graph *graph = &model->graph;
    uint32_t kind = r->needs.kind;
    if (graph->slowdown > 0 || model->machine.network.kind == TN_NETWORK_BUS ||
        (kind < graph->kind_slowdowns.count && graph->kind_slowdowns.at[kind] > 0))
        return INFINITY;
    tn_processor_id on = model->progress.tasks[r->task].on;
    double mean = tn_task_mean(model, r->task, on);
    return mean > 0 ? mean * tn_law_longest(tn_task_law(model, r->task, on)) : 0;
}

static void warn_of_overdue(const state *s, const tn_listener *listener)
{
    const running_task *first = NULL;
    size_t count = 0;
    for (const running_task *r = s->running; r < s->running + s->running_count; r++)
        if (tn_is_earlier(s->model->progress.tasks[r->task].start + longest_time(s->model, r),
                          s->model->progress.now) &&
            count++ == 0)
            first = r;
    if (first)
        tn_warn(listener, place_of(s, first->task),
                "task '%s' has run for %.6g, but its distribution allows at most %.6g: such tasks "
                "end at once (%zu in all)",
                name_of(s, first->task), tn_elapsed(s->model, first->task),
                longest_time(s->model, first), count);
}

tn_status tn_settle_progress(tn_model *model, tn_progress_source source,
                             const tn_listener *listener, tn_error *err)
{
    tn_arena scratch = {0};
    state s = {.model = model,
               .source = source,
               .err = err,
               .running = TN_ARRAY(&scratch, running_task, model->graph.tasks.count),
               .loads = TN_ARRAY(&scratch, load, model->machine.processors.count),
               .used = TN_ARRAY(&scratch, uint32_t, model->machine.pool_sizes.count)};
    tn_status status = scratch.failed ? tn_no_memory(err) : check_times(&s);
    if (status == TN_OK)
        status = place_running(&s);
    if (status == TN_OK)
        warn_of_overdue(&s, listener);
    tn_arena_free(&scratch);
    return status;
}
