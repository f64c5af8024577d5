/* The evaluators against each other, and the moves that they are fed. */
#include <math.h>

#include "check.h"
#include "heuristics/heuristic.h"
#include "model/ranks.h"
#include "random_model.h"
#include "random_runtime.h"
#include "search/kernel_evaluator.h"
#include "search/list_evaluator.h"
#include "search/moves.h"
#include "search/paths.h"

enum { WAVES = 2, MODELS = 300, MOVES = 12 };

typedef struct {
    tn_model model;
    tn_allocation start;
    tn_search_context context;
    tn_layout kept;
    tn_layout trial;
    tn_mover mover;
    tn_list_evaluator lists;
    tn_kernel_evaluator exact;
} bench;

/* Every other task gets a law for each processor. */
static void vary_laws(tn_model *model)
{
    tn_list laws = {(uint32_t)model->graph.laws.count, (uint32_t)model->machine.processors.count};
    for (uint32_t on = 0; on < laws.count; on++)
        REQUIRE(TN_PUSH(model->graph.laws, on % 2 ? TN_CONSTANT_LAW : TN_EXPONENTIAL_LAW));
    for (tn_task_id task = 0; task < model->graph.tasks.count; task += 2)
        model->graph.tasks.at[task].laws = laws;
}

static void set_up(bench *b, uint64_t seed)
{
    static const char *const laws[] = {"exponential", "deterministic", "two-moment:2", "gamma:0.3"};
    random_model_options options = random_options(seed);
    double cv;
    REQUIRE_OK(tn_law_parse(laws[seed % 4], &options.law, &cv, &test_error));
    options.network = (tn_network_kind)(seed % 3);
    options.allocated = true;
    options.most_cores += seed % 11 == 0 ? 100 : 0;
    random_model(&b->model, options, seed);
    if (seed % 5 == 0)
        vary_laws(&b->model);

    /* Lists give the order of launches on one processor only, and on a bus a move changes the mean
     * of a running task. */
    tn_features refused = options.network == TN_NETWORK_BUS ? TN_WITH_PROGRESS : 0;
    if (options.processors != 1)
        refused |= TN_WITH_LAUNCHER;
    add_random_runtime(&b->model, seed % 7 < 2 ? 0 : ~refused, options.grid, seed);
    tn_arena *arena = &b->model.arena;
    b->start = allocation_in_model(&b->model);
    b->context = (tn_search_context){
        .model = &b->model,
        .start = &b->start,
        .dispatch = TN_DISPATCH_IN_ORDER,
        .seed = seed,
        .instructions = (tn_instruction_set)(seed / 4 % (tn_best_instruction_set() + 1))};
    REQUIRE_OK(tn_kernel_evaluator_init(&b->exact, &b->context, &test_error));
    b->context.draws = tn_draw_table_create(&b->exact.job, seed, WAVES, arena);
    b->context.most_waves = b->context.draws.waves;
    REQUIRE_OK(tn_list_evaluator_init(&b->lists, &b->context, &test_error));
    b->kept = tn_layout_create(options.tasks, arena);
    b->trial = tn_layout_create(options.tasks, arena);
    b->mover = tn_mover_create(&b->lists.job, tn_rng_stream(seed, 0), arena);
    REQUIRE_OK(tn_layout_of(&b->model, &b->start, &b->kept, &test_error));
}

static void tear_down(bench *b)
{
    tn_job_free(&b->lists.job);
    tn_job_free(&b->exact.job);
    tn_model_free(&b->model);
}

static bool is_valid(const tn_model *model, const tn_layout *layout)
{
    const tn_graph *graph = &model->graph;
    bool valid = true;
    for (tn_task_id task = 0; task < layout->tasks; task++)
        valid &= layout->order[layout->position[task]] == task &&
                 tn_may_run_on(model, task, layout->processor[task]) &&
                 tn_has_started(model, task) == (layout->position[task] < layout->started);
    for (const tn_edge *edge = graph->edges.at; edge != graph->edges.at + graph->edges.count;
         edge++)
        valid &= layout->position[edge->from] < layout->position[edge->to];
    return valid;
}

/* Returns the first time. */
static double check_times(bench *b, const tn_layout *on_lists, bool fresh, const tn_layout *exactly)
{
    tn_evaluator *lists = &b->lists.evaluator;
    REQUIRE_OK(lists->load(lists, on_lists, fresh, &test_error));
    REQUIRE_OK(b->exact.evaluator.load(&b->exact.evaluator, exactly, true, &test_error));
    double times[TN_LANES] = {0};
    double expected[TN_LANES] = {0};
    bool agree = true;
    for (uint32_t wave = b->context.most_waves; wave-- > 0;) {
        REQUIRE_OK(lists->time(lists, wave, times, &test_error));
        REQUIRE_OK(b->exact.evaluator.time(&b->exact.evaluator, wave, expected, &test_error));
        for (size_t lane = 0; lane < TN_LANES; lane++)
            agree &= fabs(times[lane] - expected[lane]) <= 1e-12 * expected[lane];
    }
    check_that(agree, __FILE__, __LINE__, "the evaluators differ on model %d",
               (int)b->context.seed);
    return expected[0];
}

TEST(search_evaluators, lists_give_the_engines_times_after_kept_and_dropped_moves)
{
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        bench b;
        set_up(&b, seed);
        tn_evaluator *lists = &b.lists.evaluator;
        check_times(&b, &b.kept, true, &b.kept);
        lists->keep(lists);
        for (int move = 0; move < MOVES; move++) {
            tn_layout_copy(&b.trial, &b.kept);
            tn_task_id task = tn_rng_below(&b.mover.rng, b.trial.tasks);
            if (!tn_has_started(&b.model, task))
                tn_make_move(&b.mover, &b.trial, task);
            REQUIRE(is_valid(&b.model, &b.trial));
            check_times(&b, &b.trial, false, &b.trial);
            if (tn_rng_below(&b.mover.rng, 2)) {
                lists->keep(lists);
                tn_layout_copy(&b.kept, &b.trial);
            }
        }
        tear_down(&b);
    }
}

TEST(search_evaluators, sorting_changes_no_time)
{
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        bench b;
        set_up(&b, seed);
        check_times(&b, &b.kept, true, &b.kept);
        tn_sort_by_start(&b.lists, &b.trial);
        REQUIRE(is_valid(&b.model, &b.trial));
        check_times(&b, &b.trial, true, &b.kept);
        tear_down(&b);
    }
}

/* With constant times, from the plan of HEFT, which often meets it. */
TEST(search_evaluators, no_schedule_beats_the_bound)
{
    int met = 0;
    for (uint64_t seed = 1; seed / 8 < MODELS; seed += 4) {
        bench b;
        set_up(&b, seed);
        double bound;
        REQUIRE_OK(tn_least_makespan(&b.model, &bound, &test_error));
        tn_plan plan = {.allocation = b.start};
        REQUIRE_OK(tn_heuristic_find("heft", &plan.by, &test_error));
        REQUIRE_OK(plan.by->plan(&b.model, &b.mover.rng, &plan, &test_error));
        REQUIRE_OK(tn_layout_of(&b.model, &plan.allocation, &b.kept, &test_error));
        if (!tn_has_random_times(&b.model)) {
            double makespan = check_times(&b, &b.kept, true, &b.kept);
            CHECK(makespan >= bound * (1 - 1e-10));
            met += makespan <= bound * (1 + 1e-10);
        }
        tear_down(&b);
    }
    CHECK(met > 20);
}
