/* A few walkers cool together, in rounds. After each round the worst take the place of the best.
 * Their number follows from the budget, so workers only share them out. */
#include "search/search.h"

#include <math.h>

#include "search/paths.h"
#include "search/walk.h"

enum {
    MOST_ROUNDS = 24,
    LEAST_WALK = 128, /* moves */
    FEWEST_WALKERS = 2,
    MOST_WALKERS = 64,
    MOVES_FOR_A_TASK = 3000, /* that a walker needs to cool well; more go to further walkers */
    WAVES_DRAWN = 1024,
    MOST_WAVES = 64,
    GROWTH = 12,              /* of the sample, from the first round to the last */
    GROWTH_FOR_A_BAND = 3,    /* in which few replications count, so it starts larger */
    MOST_TASK_WAVES = 1 << 16 /* of a sample, to bound its memory */
};

/* The first temperature, as a share of the average task's time. */
#define HEAT 0.1

/* An exact descent ends after so many rounds in a row that gain less than this share. */
enum { MOST_STALLS = 3 };
#define LEAST_PROGRESS 2e-4

/* A walker's output: these, then its tasks in order, then their processors. */
enum { SCORE, MOVES, AT_BOUND, LAYOUT };

typedef struct {
    tn_layout layout;
    double score;
} walker;

typedef struct population population;

typedef struct {
    tn_collector collector;
    population *population;
} gatherer;

struct population {
    tn_block_runner runner;
    const tn_search *search;
    tn_search_context context;
    tn_walk walk;   /* of the round under way; its moves are those of all walkers */
    double hottest; /* the first temperature */
    uint32_t round;
    walker *walkers;
    uint32_t count;
    walker best;
    tn_search_end *end;
    tn_arena arena;
};

/* One of `parts` nearly equal parts. */
static uint64_t part_of(uint64_t whole, uint64_t parts, uint64_t index)
{
    return whole / parts + (index < whole % parts);
}

static uint32_t within(double value, uint32_t least, uint32_t most)
{
    return (uint32_t)fmax(least, fmin(value, most));
}

static tn_status run_walker(const tn_block_runner *runner, tn_clock *clock, tn_block block,
                            double *output, tn_error *err)
{
    (void)clock;
    const population *p = (const population *)runner;
    tn_walk walk = p->walk;
    walk.moves = part_of(p->walk.moves, p->count, block.first);
    walk.key =
        tn_replication_key(~p->context.seed, (uint64_t)p->round * MOST_WALKERS + block.first);
    tn_arena arena = {0};
    tn_layout layout = tn_layout_create(p->best.layout.tasks, &arena);
    tn_walk_end end = {0};
    if (!arena.failed)
        tn_layout_copy(&layout, &p->walkers[block.first].layout);
    tn_status status = arena.failed ? tn_no_memory(err) : tn_take_walk(&walk, &layout, &end, err);
    output[SCORE] = end.score;
    output[MOVES] = (double)end.moves;
    output[AT_BOUND] = end.at_bound;
    for (uint32_t i = 0; status == TN_OK && i < layout.tasks; i++) {
        output[LAYOUT + i] = layout.order[i];
        output[LAYOUT + layout.tasks + i] = layout.processor[i];
    }
    tn_arena_free(&arena);
    return status;
}

static void copy_walker(walker *to, const walker *from)
{
    tn_layout_copy(&to->layout, &from->layout);
    to->score = from->score;
}

static tn_status gather(tn_collector *collector, tn_block block, const double *output,
                        tn_error *err)
{
    (void)err;
    population *p = ((gatherer *)collector)->population;
    walker *w = &p->walkers[block.first];
    for (uint32_t i = 0; i < w->layout.tasks; i++) {
        tn_layout_place(&w->layout, (tn_task_id)output[LAYOUT + i], i);
        w->layout.processor[i] = (tn_processor_id)output[LAYOUT + w->layout.tasks + i];
    }
    w->score = output[SCORE];
    p->end->evaluations += (uint64_t)output[MOVES];
    p->end->at_bound |= output[AT_BOUND] > 0;
    if (w->score <= p->best.score)
        copy_walker(&p->best, w);
    return TN_OK;
}

/* One in eight, rounded up. */
static void replace_worst(population *p)
{
    for (uint32_t i = 1; i < p->count; i++) {
        for (walker *w = &p->walkers[i]; w > p->walkers && w->score < w[-1].score; w--) {
            walker better = *w;
            *w = w[-1];
            w[-1] = better;
        }
    }
    for (uint32_t i = 0; i < (p->count + 7) / 8; i++)
        copy_walker(&p->walkers[p->count - 1 - i], &p->walkers[i]);
}

/* With constant times each walker resumes from its own best. If each also has the moves to cool
 * well, they serve best as independent tries. */
static bool keeps_walkers_apart(const population *p)
{
    return p->context.draws.width == 1 && p->count > FEWEST_WALKERS;
}

/* As it cools, smaller differences matter, so the sample grows. */
static void set_round(population *p, uint32_t rounds)
{
    double left = 1 - (p->round + 1.0) / rounds;
    uint32_t most = p->context.most_waves;
    p->walk.moves = part_of(p->search->budget, rounds, p->round);
    p->walk.temperature = p->hottest * left * left;
    double growth = p->search->objective.kind == TN_LEAST_MEAN ? GROWTH : GROWTH_FOR_A_BAND;
    p->walk.waves = p->walk.is_exact ? most : within(ceil(most / (1 + growth * left)), 1, most);
}

static tn_status run_rounds(population *p, tn_error *err)
{
    const tn_search *search = p->search;
    uint32_t rounds = within((double)search->budget / p->count / LEAST_WALK, 1, MOST_ROUNDS);
    tn_work_order order = {.engine = TN_ENGINE_NATIVE,
                           .workers = search->settings.workers,
                           .count = p->count,
                           .block_size = 1};
    gatherer g = {{.collect = gather}, p};
    for (uint32_t stalls = 0; p->round < rounds && stalls < MOST_STALLS && !p->end->at_bound;
         p->round++) {
        double before = p->best.score;
        set_round(p, rounds);
        TN_TRY(tn_run_blocks(&p->runner, order, &g.collector, err));
        stalls =
            p->walk.is_exact && p->best.score >= before * (1 - LEAST_PROGRESS) ? stalls + 1 : 0;
        if (!keeps_walkers_apart(p))
            replace_worst(p);
        tn_report_progress(search->listener, p->round + 1, rounds);
        if (tn_is_raised(search->settings.stop))
            break;
    }
    return TN_OK;
}

static double average_task(const tn_model *model, const tn_allocation *allocation)
{
    double sum = 0;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        sum += tn_task_occupation(model, allocation->processor, task);
    return sum / (double)model->graph.tasks.count;
}

/* A walker that has too few moves to recover from heat gets less of it. */
static void set_scales(population *p, const tn_allocation *allocation)
{
    const tn_model *model = p->search->model;
    double average = average_task(model, allocation);
    double ease = (double)p->search->budget / (double)model->graph.tasks.count / MOVES_FOR_A_TASK;
    p->count = within(ease, FEWEST_WALKERS, MOST_WALKERS);
    if (!p->walk.is_exact)
        p->hottest = HEAT * average * fmin(1, ease / p->count);
}

static tn_status draw_table(population *p, tn_error *err)
{
    tn_search_context *context = &p->context;
    tn_job job;
    tn_status status = tn_job_build(&job, context->model, context->start,
                                    (tn_job_settings){.dispatch = context->dispatch}, err);
    if (status == TN_OK)
        context->draws = tn_draw_table_create(
            &job, context->seed, p->walk.is_exact ? MOST_WAVES : WAVES_DRAWN, &p->arena);
    tn_job_free(&job);
    return status;
}

static tn_status populate(population *p, const tn_allocation *allocation, tn_error *err)
{
    const tn_model *model = p->search->model;
    size_t tasks = model->graph.tasks.count;
    tn_search_context *context = &p->context;
    set_scales(p, allocation);
    TN_TRY(draw_table(p, err));
    uint32_t most = context->draws.waves < MOST_WAVES ? context->draws.waves : MOST_WAVES;
    context->most_waves = within(MOST_TASK_WAVES / (double)tasks, 1, most);
    p->best = (walker){tn_layout_create(tasks, &p->arena), INFINITY};
    p->walkers = TN_ARRAY(&p->arena, walker, p->count);
    for (uint32_t i = 0; p->walkers && i < p->count; i++)
        p->walkers[i].layout = tn_layout_create(tasks, &p->arena);
    if (p->arena.failed)
        return tn_no_memory(err);
    TN_TRY(tn_layout_of(model, allocation, &p->best.layout, err));
    for (uint32_t i = 0; i < p->count; i++)
        copy_walker(&p->walkers[i], &p->best);
    TN_TRY(tn_least_makespan(model, &p->walk.bound, err));
    return TN_OK;
}

static tn_status run_search(const tn_search *search, bool is_exact, tn_dispatch dispatch,
                            tn_allocation *allocation, tn_search_end *end, tn_error *err)
{
    population p = {.runner = {.output_count = LAYOUT + 2 * search->model->graph.tasks.count,
                               .run = run_walker},
                    .search = search,
                    .context = {.model = search->model,
                                .start = allocation,
                                .dispatch = dispatch,
                                .seed = search->settings.seed,
                                .instructions = search->settings.instructions},
                    .walk = {.context = &p.context,
                             .objective = &search->objective,
                             .is_exact = is_exact,
                             .stop = search->settings.stop},
                    .end = end};
    *end = (tn_search_end){0};
    tn_status status = populate(&p, allocation, err);
    if (status == TN_OK)
        status = run_rounds(&p, err);
    if (status == TN_OK)
        tn_layout_allocate(&p.best.layout, allocation);
    tn_arena_free(&p.arena);
    return status;
}

tn_status tn_search_lists(const tn_search *search, tn_allocation *allocation, tn_search_end *end,
                          tn_error *err)
{
    return run_search(search, false, TN_DISPATCH_IN_ORDER, allocation, end, err);
}

bool tn_can_search_exactly(const tn_model *model)
{
    return !(tn_features_of(model, model->graph.dispatch) & ~tn_general_kernel.honours);
}

tn_status tn_search_exactly(const tn_search *search, tn_dispatch dispatch,
                            tn_allocation *allocation, tn_search_end *end, tn_error *err)
{
    return run_search(search, true, dispatch, allocation, end, err);
}
