/* The judges against the engine's own samples, and the moves that they are fed. */
#include <math.h>

#include "check.h"
#include "random_model.h"
#include "search/lists.h"
#include "search/moves.h"
#include "search/net_judge.h"
#include "search/paths.h"
#include "sim/native_clock.h"

enum { WAVES = 2, MODELS = 150, MOVES = 12 };

typedef struct {
    tn_model model;
    tn_court court;
    tn_layout kept;
    tn_layout trial;
    tn_mover mover;
    tn_lists *lists;
    tn_net_judge net;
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
    random_model(&b->model, options, seed);
    if (seed % 5 == 0)
        vary_laws(&b->model);

    tn_arena *arena = &b->model.arena;
    b->court =
        (tn_court){.model = &b->model,
                   .dispatch = TN_DISPATCH_IN_ORDER,
                   .seed = seed,
                   .instructions = (tn_instruction_set)(seed / 4 % (tn_best_instruction_set() + 1)),
                   .luck = tn_draws_create(&b->model, seed, WAVES, arena),
                   .unit = 0.5};
    b->court.most_waves = b->court.luck.waves;
    b->kept = tn_layout_create(options.tasks, arena);
    b->trial = tn_layout_create(options.tasks, arena);
    b->mover = tn_mover_create(&b->model, tn_rng_stream(seed, 0), arena);
    b->lists = tn_lists_create(&b->court, arena);
    b->net = tn_net_judge_create(&b->court, tn_native_clock_create());
    tn_allocation allocation = allocation_in_model(&b->model);
    REQUIRE_OK(tn_layout_of(&b->model.graph, &allocation, &b->kept, &test_error));
}

static void tear_down(bench *b)
{
    tn_native_clock_destroy(b->net.clock);
    tn_net_judge_free(&b->net);
    tn_model_free(&b->model);
}

static bool is_valid(const tn_graph *graph, const tn_layout *layout)
{
    bool valid = true;
    for (tn_task_id task = 0; task < layout->tasks; task++)
        valid &= layout->order[layout->position[task]] == task;
    for (const tn_edge *edge = graph->edges.at; edge != graph->edges.at + graph->edges.count;
         edge++)
        valid &= layout->position[edge->from] < layout->position[edge->to];
    return valid;
}

/* Returns the first time. */
static double check_times(bench *b, const tn_layout *on_lists, bool fresh, const tn_layout *on_net)
{
    tn_judge *lists = tn_lists_judge(b->lists);
    REQUIRE_OK(lists->hear(lists, on_lists, fresh, &test_error));
    REQUIRE_OK(b->net.judge.hear(&b->net.judge, on_net, true, &test_error));
    float times[TN_WAVE] = {0};
    float expected[TN_WAVE] = {0};
    bool agree = true;
    for (uint32_t wave = b->court.most_waves; wave-- > 0;) {
        REQUIRE_OK(lists->time(lists, wave, times, &test_error));
        REQUIRE_OK(b->net.judge.time(&b->net.judge, wave, expected, &test_error));
        for (size_t lane = 0; lane < TN_WAVE; lane++)
            agree &= fabsf(times[lane] - expected[lane]) <= 1e-5 * expected[lane] + 1e-30;
    }
    check_that(agree, __FILE__, __LINE__, "the judges differ on model %d", (int)b->court.seed);
    return expected[0] * b->court.unit;
}

TEST(search_judges, lists_give_the_engines_times_after_kept_and_dropped_moves)
{
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        bench b;
        set_up(&b, seed);
        tn_judge *lists = tn_lists_judge(b.lists);
        check_times(&b, &b.kept, true, &b.kept);
        lists->keep(lists);
        for (int move = 0; move < MOVES; move++) {
            tn_layout_copy(&b.trial, &b.kept);
            tn_make_move(&b.mover, &b.trial, tn_rng_below(&b.mover.rng, b.trial.tasks));
            REQUIRE(is_valid(&b.model.graph, &b.trial));
            check_times(&b, &b.trial, false, &b.trial);
            if (tn_rng_below(&b.mover.rng, 2)) {
                lists->keep(lists);
                tn_layout_copy(&b.kept, &b.trial);
            }
        }
        tear_down(&b);
    }
}

TEST(search_judges, sorting_changes_no_time)
{
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        bench b;
        set_up(&b, seed);
        check_times(&b, &b.kept, true, &b.kept);
        tn_lists_sort(b.lists, &b.trial);
        REQUIRE(is_valid(&b.model.graph, &b.trial));
        check_times(&b, &b.trial, true, &b.kept);
        tear_down(&b);
    }
}

TEST(search_judges, no_schedule_beats_the_bound)
{
    for (uint64_t seed = 1; seed < MODELS; seed += 4) {
        bench b;
        set_up(&b, seed);
        double bound;
        REQUIRE_OK(tn_least_makespan(&b.model, &bound, &test_error));
        if (!tn_has_random_times(&b.model))
            CHECK(check_times(&b, &b.kept, true, &b.kept) >= bound * (1 - 1e-6));
        tear_down(&b);
    }
}
