#include "plain_run.h"

#include <math.h>

#include "check.h"
#include "stats/draw.h"

/* An edge is HELD during its lag, and a task until the launcher has dealt with it. */
typedef enum { WAITING, HELD, RUNNING, DONE } phase;

/* A task, or an edge. */
typedef struct {
    phase phase;
    double left; /* of its present phase; for a task that waits, until its release */
    double mean;
    tn_rng times;
    tn_rng outcomes;
    uint32_t failures;
    bool is_last_attempt;
    double came;   /* when it became ready, in instants; before the origin, as a negative time */
    uint32_t turn; /* at the launcher */
} activity;

typedef struct {
    const tn_model *model;
    const tn_graph *graph;
    const tn_allocation *allocation;
    uint32_t tasks;
    uint32_t count;
    activity *all;
    tn_task_id *order;
    bool *ends;
    tn_task_id slowed;
    double extra;
    double now;
    double instant;
    uint32_t turns;
} run;

static tn_processor_id processor_of(const run *r, tn_task_id task)
{
    const tn_task_progress *past = r->model->progress.tasks;
    return past && past[task].on != TN_NONE ? past[task].on : r->allocation->processor[task];
}

static double launch_time(const run *r, tn_task_id task)
{
    const tn_runtime *runtime = &r->model->machine.runtime;
    return runtime->per_task + runtime->per_byte * tn_profile_of(r->graph, task).bytes;
}

static bool is_time_shared(const run *r)
{
    return r->graph->dispatch == TN_DISPATCH_TIME_SHARED;
}

/* ---- Needs: 0 is cores, 1 memory, 2 the limit on running tasks, and then the named pools ---- */

enum { CORES, MEMORY, RUNNING_TASKS, NAMED };

static double need(const run *r, tn_task_id task, uint32_t pool, tn_processor_id on)
{
    tn_task_profile profile = tn_profile_of(r->graph, task);
    if (pool <= MEMORY && processor_of(r, task) != on)
        return 0;
    if (pool == CORES)
        return is_time_shared(r) ? 0 : r->model->machine.unlimited ? 1 : profile.cores;
    if (pool == MEMORY)
        return r->model->machine.processors.at[on].memory > 0 ? profile.memory : 0;
    if (pool == RUNNING_TASKS)
        return r->model->machine.runtime.max_running > 0;
    for (uint32_t i = 0; i < profile.uses.count; i++)
        if (r->graph->uses.at[profile.uses.first + i].pool == pool - NAMED)
            return r->graph->uses.at[profile.uses.first + i].amount;
    return 0;
}

static double size_of(const run *r, uint32_t pool, tn_processor_id on)
{
    const tn_machine *machine = &r->model->machine;
    if (pool <= MEMORY)
        return pool == CORES ? machine->processors.at[on].cores : machine->processors.at[on].memory;
    return pool == RUNNING_TASKS ? machine->runtime.max_running
                                 : machine->pool_sizes.at[pool - NAMED];
}

static bool is_ready(const run *r, tn_task_id task)
{
    TN_EACH (edge, r->graph->inputs, task)
        if (r->all[r->tasks + *edge].phase != DONE)
            return false;
    return r->all[task].phase == WAITING && r->all[task].left == 0;
}

static bool may_take(const run *r, tn_task_id task, uint32_t pool)
{
    tn_processor_id on = processor_of(r, task);
    double taken = need(r, task, pool, on);
    bool is_earlier = r->graph->dispatch == TN_DISPATCH_IN_ORDER;
    for (uint32_t i = 0; i < r->tasks && taken > 0; i++) {
        tn_task_id other = r->order[i];
        is_earlier = is_earlier && other != task;
        if (r->all[other].phase == HELD || r->all[other].phase == RUNNING)
            taken += need(r, other, pool, on);
        else if (is_earlier && r->all[other].phase == WAITING && need(r, other, pool, on) > 0)
            return false;
    }
    return taken <= size_of(r, pool, on);
}

static bool may_start(const run *r, tn_task_id task)
{
    bool may = is_ready(r, task);
    for (uint32_t pool = 0; may && pool < NAMED + r->model->machine.pool_sizes.count; pool++)
        may = may_take(r, task, pool);
    return may;
}

/* ---- Who goes first ---- */

static bool has_one_queue(const run *r)
{
    const tn_machine *machine = &r->model->machine;
    bool has_memory = false;
    for (tn_task_id task = 0; task < r->tasks; task++)
        for (size_t on = 0; on < machine->processors.count; on++)
            has_memory |=
                tn_profile_of(r->graph, task).memory > 0 && machine->processors.at[on].memory > 0;
    return r->graph->uses.count > 0 || machine->runtime.max_running > 0 ||
           machine->runtime.per_task + machine->runtime.per_byte > 0 ||
           (has_memory && is_time_shared(r));
}

static bool outranks(const run *r, tn_task_id a, tn_task_id b)
{
    const double *priority = r->allocation->priority;
    if (r->all[a].came != r->all[b].came && fmin(r->all[a].came, r->all[b].came) < 0)
        return r->all[a].came < r->all[b].came;
    return priority[a] != priority[b] ? priority[a] > priority[b] : a < b;
}

static bool is_ahead(const run *r, tn_task_id a, tn_task_id b)
{
    return r->all[a].came != r->all[b].came ? r->all[a].came < r->all[b].came : outranks(r, a, b);
}

static bool is_instant(const run *r, tn_task_id task)
{
    return r->all[task].mean == 0 && launch_time(r, task) == 0;
}

static tn_task_id next_to_start(const run *r)
{
    bool *may = r->ends;
    for (tn_task_id task = 0; task < r->tasks; task++) {
        may[task] = may_start(r, task);
        if (r->graph->dispatch == TN_DISPATCH_FIRST_COME && is_ready(r, task))
            r->all[task].came = fmin(r->all[task].came, r->instant);
    }
    bool one_queue = has_one_queue(r);
    tn_task_id best = TN_NONE;
    for (tn_task_id task = 0; task < r->tasks; task++) {
        bool is_offered = may[task];
        for (tn_task_id other = 0; is_offered && other < r->tasks; other++)
            is_offered = !(may[other] && is_ahead(r, other, task) &&
                           (one_queue || processor_of(r, other) == processor_of(r, task)));
        if (is_offered && (best == TN_NONE ||
                           (is_instant(r, task) != is_instant(r, best) ? is_instant(r, task)
                                                                       : outranks(r, task, best))))
            best = task;
    }
    return best;
}

/* ---- From one phase to the next ---- */

/* Given that the task succeeds in the end. */
static bool will_fail(const run *r, tn_task_id task)
{
    tn_task_profile profile = tn_profile_of(r->graph, task);
    activity *a = &r->all[task];
    double hopeless = profile.retries == TN_UNLIMITED_RETRIES
                          ? 0
                          : pow(profile.fail, profile.retries - a->failures);
    return tn_rng_uniform(&a->outcomes) > (1 - profile.fail) / (1 - profile.fail * hopeless);
}

static void begin_attempt(run *r, tn_task_id task, double elapsed)
{
    activity *a = &r->all[task];
    a->phase = RUNNING;
    a->left = tn_draw_time(tn_task_law(r->model, task, processor_of(r, task)), a->mean, elapsed,
                           &a->times);
    a->is_last_attempt = !will_fail(r, task);
    a->failures += !a->is_last_attempt;
    a->left += a->is_last_attempt && task == r->slowed ? r->extra : 0;
}

static void begin_transfer(run *r, activity *edge)
{
    tn_law law = tn_model_transfer_law(r->model);
    edge->phase = edge->mean > 0 ? RUNNING : DONE;
    edge->left = edge->mean * tn_law_draw(&law, &edge->times);
}

static void finish(run *r, tn_task_id task)
{
    r->all[task].phase = DONE;
    TN_EACH (id, r->graph->outputs, task) {
        activity *edge = &r->all[r->tasks + *id];
        edge->phase = HELD;
        if ((edge->left = tn_lag_of(r->graph, *id)) == 0)
            begin_transfer(r, edge);
    }
}

static void end_phase(run *r, uint32_t id)
{
    activity *a = &r->all[id];
    if (a->phase == WAITING)
        a->left = 0;
    else if (id >= r->tasks && a->phase == HELD)
        begin_transfer(r, a);
    else if (id >= r->tasks)
        a->phase = DONE;
    else if (a->phase == HELD ? a->mean == 0 : a->is_last_attempt)
        finish(r, id);
    else
        begin_attempt(r, id, 0);
}

static void start_all(run *r)
{
    for (tn_task_id task; (task = next_to_start(r)) != TN_NONE;) {
        r->all[task].phase = HELD;
        r->all[task].turn = r->turns++;
        if ((r->all[task].left = launch_time(r, task)) == 0)
            end_phase(r, task);
    }
    r->instant++;
}

/* ---- Time ---- */

static double speed_of(const run *r, uint32_t id)
{
    const activity *a = &r->all[id];
    bool is_task = id < r->tasks;
    if (a->phase == WAITING || a->phase == DONE)
        return a->phase == WAITING && a->left > 0;
    double sharers = 0;
    for (uint32_t other = is_task ? 0 : r->tasks; other < (is_task ? r->tasks : r->count);
         other++) {
        if (is_task && a->phase == HELD && r->all[other].phase == HELD &&
            r->all[other].turn < a->turn)
            return 0;
        sharers += r->all[other].phase == RUNNING &&
                   (!is_task || processor_of(r, other) == processor_of(r, id));
    }
    if (a->phase == RUNNING && is_task && is_time_shared(r))
        return fmin(1, size_of(r, CORES, processor_of(r, id)) / sharers);
    bool on_bus = !is_task && r->model->machine.network.kind == TN_NETWORK_SHARED_BUS;
    return a->phase == RUNNING && on_bus ? 1 / sharers : 1;
}

static bool next_instant(run *r)
{
    double step = INFINITY;
    for (uint32_t id = 0; id < r->count; id++)
        if (speed_of(r, id) > 0)
            step = fmin(step, r->all[id].left / speed_of(r, id));
    if (isinf(step))
        return false;
    r->now += step;
    for (uint32_t id = 0; id < r->count; id++) {
        double speed = speed_of(r, id);
        r->all[id].left -= step * speed;
        r->ends[id] = speed > 0 && r->all[id].left <= 1e-13 * r->now;
    }
    for (uint32_t id = 0; id < r->count; id++)
        if (r->ends[id])
            end_phase(r, id);
    return true;
}

/* ---- Setting up ---- */

static double slowdown(double cv, uint64_t key, uint64_t index)
{
    tn_law law;
    REQUIRE_OK(tn_law_make(TN_LOGNORMAL, cv, &law, &test_error));
    tn_rng rng = tn_rng_stream(key, TN_STREAM_SLOWDOWNS + index);
    return tn_law_draw(&law, &rng);
}

static void set_means(run *r, uint64_t key)
{
    for (uint32_t id = 0; id < r->count; id++)
        r->all[id] =
            (activity){.mean = id < r->tasks ? tn_task_mean(r->model, id, processor_of(r, id)) : 0,
                       .times = tn_rng_stream(key, id),
                       .outcomes = tn_rng_stream(key, r->count + 2 * (uint64_t)id + 1),
                       .came = INFINITY};
    for (uint32_t id = r->tasks; id < r->count; id++) {
        const tn_edge *edge = &r->graph->edges.at[id - r->tasks];
        r->all[r->model->machine.network.kind == TN_NETWORK_BUS ? edge->from : id].mean +=
            tn_transfer_mean(r->model, edge, processor_of(r, edge->from),
                             processor_of(r, edge->to));
    }
    for (tn_task_id task = 0; task < r->tasks; task++) {
        uint32_t kind = tn_profile_of(r->graph, task).kind;
        r->all[task].mean *= slowdown(r->graph->slowdown, key, 0);
        if (kind < r->graph->kind_slowdowns.count)
            r->all[task].mean *= slowdown(r->graph->kind_slowdowns.at[kind], key, 1 + kind);
    }
}

/* Its data is taken to arrive after its mean time. */
static void resume_waiting(run *r, tn_task_id task)
{
    const tn_task_progress *past = r->model->progress.tasks;
    double came = 0;
    double arrival = 0;
    TN_EACH (id, r->graph->inputs, task) {
        tn_task_id parent = r->graph->edges.at[*id].from;
        if (!tn_has_finished(r->model, parent))
            continue;
        came = fmax(came, past[parent].finish + tn_lag_of(r->graph, *id));
        arrival = fmax(arrival, past[parent].finish + tn_lag_of(r->graph, *id) +
                                    r->all[r->tasks + *id].mean);
        r->all[r->tasks + *id].phase = DONE;
    }
    r->all[task].left = tn_has_started(r->model, task) ? 0 : fmax(0, arrival - r->now);
    if (r->graph->dispatch == TN_DISPATCH_FIRST_COME && is_ready(r, task))
        r->all[task].came = came - r->now - 1;
}

static void resume(run *r)
{
    const tn_progress *progress = &r->model->progress;
    bool has_begun = false;
    for (tn_task_id task = 0; task < r->tasks; task++)
        has_begun |= tn_has_started(r->model, task);
    r->now = has_begun ? progress->now : fmax(progress->now, r->model->machine.runtime.start_up);
    for (tn_task_id task = 0; progress->tasks && task < r->tasks; task++) {
        resume_waiting(r, task);
        if (tn_has_finished(r->model, task))
            r->all[task].phase = DONE;
        else if (tn_has_started(r->model, task) && r->all[task].mean == 0)
            finish(r, task);
        else if (tn_has_started(r->model, task))
            begin_attempt(r, task, r->now - progress->tasks[task].start);
    }
}

/* Those that have started stand first in the lists. */
static void make_lists(run *r, double *priority)
{
    for (tn_task_id task = 0; task < r->tasks; task++)
        priority[task] = r->allocation->priority[task] + 1e6 * tn_has_started(r->model, task);
    REQUIRE_OK(tn_graph_order(r->graph, priority, r->order, &test_error));
}

double plain_run(const tn_model *model, const tn_allocation *allocation, uint64_t key,
                 tn_task_id slowed, double extra)
{
    tn_arena arena = {0};
    uint32_t tasks = (uint32_t)model->graph.tasks.count;
    uint32_t count = tasks + (uint32_t)model->graph.edges.count;
    run r = {.model = model,
             .graph = &model->graph,
             .allocation = allocation,
             .tasks = tasks,
             .count = count,
             .all = TN_ARRAY(&arena, activity, count),
             .order = TN_ARRAY(&arena, tn_task_id, tasks),
             .ends = TN_ARRAY(&arena, bool, count),
             .slowed = slowed,
             .extra = extra};
    double *priority = TN_ARRAY(&arena, double, tasks);
    REQUIRE(!arena.failed);
    make_lists(&r, priority);
    set_means(&r, key);
    resume(&r);
    do
        start_all(&r);
    while (next_instant(&r));
    tn_arena_free(&arena);
    return r.now;
}
