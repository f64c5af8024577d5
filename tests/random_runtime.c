#include "random_runtime.h"

#include "check.h"

enum { POOLS = 2, KINDS = 3 };

typedef struct {
    tn_model *model;
    tn_features wanted;
    double grid;
    tn_rng rng;
} generator;

static bool sometimes(generator *g, tn_features feature)
{
    return g->wanted & feature && tn_rng_below(&g->rng, 2);
}

static double short_time(generator *g)
{
    double time = tn_rng_uniform(&g->rng);
    return g->grid > 0 ? ceil(time / g->grid) * g->grid : time;
}

static void add_machine(generator *g)
{
    tn_machine *machine = &g->model->machine;
    for (size_t on = 0; on < machine->processors.count; on++)
        machine->processors.at[on].memory =
            g->wanted & TN_WITH_MEMORY ? 2e9 * tn_rng_below(&g->rng, 5) : 0;
    for (int pool = 0; g->wanted & TN_WITH_POOLS && pool < POOLS; pool++)
        REQUIRE(tn_names_add(&machine->pool_names, pool ? "disk" : "licence") != TN_NONE &&
                TN_PUSH(machine->pool_sizes, 1 + tn_rng_below(&g->rng, 4)));
    if (g->wanted & TN_WITH_MAX_RUNNING)
        machine->runtime.max_running = 1 + tn_rng_below(&g->rng, 5);
    if (g->wanted & TN_WITH_START_UP)
        machine->runtime.start_up = short_time(g);
    if (g->wanted & TN_WITH_LAUNCHER) {
        machine->runtime.per_task = sometimes(g, TN_WITH_LAUNCHER) ? short_time(g) / 2 : 0;
        machine->runtime.per_byte = short_time(g) / 4;
    }
}

static void add_profile(generator *g, tn_task_id task)
{
    tn_graph *graph = &g->model->graph;
    const tn_machine *machine = &g->model->machine;
    const tn_processor *on = &machine->processors.at[graph->tasks.at[task].on];
    tn_task_profile *profile = tn_edit_profile(graph, task);
    REQUIRE(profile);
    profile->kind = tn_rng_below(&g->rng, KINDS);
    profile->bytes = tn_rng_below(&g->rng, 3);
    if (sometimes(g, TN_WITH_CORES))
        profile->cores = 1 + tn_rng_below(&g->rng, on->cores);
    if (sometimes(g, TN_WITH_MEMORY))
        profile->memory =
            1e9 * (1 + tn_rng_below(&g->rng, on->memory > 0 ? (uint32_t)(on->memory / 1e9) : 8));
    profile->uses.first = (uint32_t)graph->uses.count;
    for (uint32_t pool = 0; pool < POOLS; pool++) {
        if (sometimes(g, TN_WITH_POOLS)) {
            tn_need use = {pool, 1 + tn_rng_below(&g->rng, machine->pool_sizes.at[pool])};
            REQUIRE(TN_PUSH(graph->uses, use));
            profile->uses.count++;
        }
    }
    if (sometimes(g, TN_WITH_RETRIES))
        profile->fail = 0.6 * tn_rng_uniform(&g->rng);
    if (sometimes(g, TN_WITH_RETRY_LIMITS))
        profile->retries = tn_rng_below(&g->rng, 3);
}

static void add_kinds_and_lags(generator *g)
{
    tn_graph *graph = &g->model->graph;
    graph->slowdown = sometimes(g, TN_WITH_SLOWDOWNS) ? 0.3 : 0;
    for (uint32_t kind = 0; kind < KINDS; kind++) {
        REQUIRE(tn_names_add(&graph->kinds, (const char *[]){"map", "sort", "reduce"}[kind]) ==
                kind);
        if (sometimes(g, TN_WITH_SLOWDOWNS))
            *tn_edit_kind_slowdown(graph, kind) = 0.5;
    }
    for (tn_edge_id edge = 0; edge < graph->edges.count; edge++)
        if (sometimes(g, TN_WITH_LAGS))
            *tn_edit_lag(graph, edge) = short_time(g);
}

/* Tasks run one after another up to now, so that none overdraws a pool. Then as many more as need
 * nothing but a core of an idle processor have started too. */
static void add_progress(generator *g)
{
    tn_model *model = g->model;
    const tn_graph *graph = &model->graph;
    tn_task_progress *tasks = TN_ARRAY(&model->arena, tn_task_progress, graph->tasks.count);
    bool *is_busy = TN_ARRAY(&model->arena, bool, model->machine.processors.count);
    REQUIRE(!model->arena.failed);
    uint32_t finished = tn_rng_below(&g->rng, (uint32_t)graph->tasks.count);
    double time = 0;
    uint32_t running = 0;
    for (uint32_t i = 0; i < graph->tasks.count; i++) {
        tn_task_id task = graph->order[i];
        tn_processor_id on = graph->tasks.at[task].on;
        bool may_run = !is_busy[on] && sometimes(g, TN_WITH_PROGRESS) &&
                       (running == 0 || !(g->wanted & (TN_WITH_POOLS | TN_WITH_MAX_RUNNING)));
        TN_EACH (edge, graph->inputs, task)
            may_run = may_run && !isnan(tasks[graph->edges.at[*edge].from].finish);
        tasks[task] = (tn_task_progress){NAN, NAN, TN_NONE};
        if (i < finished) {
            tasks[task].start = time;
            tasks[task].finish = time += short_time(g) / 4;
        } else if (may_run) {
            tasks[task] = (tn_task_progress){time, NAN, on};
            running += is_busy[on] = true;
        }
    }
    model->progress =
        (tn_progress){time + (sometimes(g, TN_WITH_PROGRESS) ? short_time(g) : 0), tasks};
}

void add_random_runtime(tn_model *model, tn_features allowed, double grid, uint64_t seed)
{
    generator g = {model, 0, grid, tn_rng_stream(tn_replication_key(seed, 0), 2)};
    g.wanted = allowed & (tn_features)tn_rng_next(&g.rng);
    if (model->graph.dispatch == TN_DISPATCH_TIME_SHARED)
        g.wanted &= ~(tn_features)TN_WITH_CORES;
    add_machine(&g);
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        add_profile(&g, task);
    add_kinds_and_lags(&g);
    if (g.wanted & TN_WITH_PROGRESS)
        add_progress(&g);
}
