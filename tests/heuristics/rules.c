/* Each heuristic on cases that are published, or follow from a little arithmetic. */
#include <math.h>

#include "check.h"
#include "replay.h"

typedef struct {
    uint32_t processors;
    uint32_t tasks;
    double means[10][3];
    struct {
        uint32_t from; /* numbered from 1; 0 ends the list */
        uint32_t to;
        double packets;
    } edges[16];
} example;

static void build(tn_model *model, const example *given)
{
    REQUIRE_OK(tn_model_init(model, "example", &test_error));
    for (uint32_t i = 0; i < given->processors; i++)
        REQUIRE_OK(tn_machine_add_processor(&model->machine, (char[]){(char)('P' + i), 0},
                                            (tn_processor){.speed = 1, .cores = 1}, TN_NOWHERE,
                                            &test_error));
    for (uint32_t i = 0; i < given->tasks; i++)
        REQUIRE_OK(tn_graph_add_task(
            &model->graph, (char[]){(char)('a' + i), 0}, given->means[i], given->processors,
            (tn_task){.laws = TN_GRAPH_LAW, .on = TN_NONE}, NULL, &test_error));
    for (size_t i = 0; given->edges[i].from; i++) {
        tn_edge edge = {given->edges[i].from - 1, given->edges[i].to - 1, given->edges[i].packets,
                        0};
        REQUIRE_OK(tn_graph_add_edge(&model->graph, edge, NULL, &test_error));
    }
    REQUIRE_OK(tn_graph_finish(&model->graph, NULL, &test_error));
    REQUIRE_OK(tn_model_complete(model, &(tn_changes){.bandwidth = 1}, NULL, &test_error));
}

static replayed_plan plan_example(const char *heuristic, const example *given, uint64_t seed)
{
    tn_model model;
    build(&model, given);
    replayed_plan run = plan_and_replay(heuristic, &model, seed);
    tn_model_free(&model);
    return run;
}

/* The tasks as letters, by falling priority. */
static void check_order(const char *heuristic, const example *given, const char *expected)
{
    replayed_plan run = plan_example(heuristic, given, 1);
    char order[11] = "";
    for (uint32_t task = 0; task < given->tasks; task++)
        order[given->tasks - (uint32_t)run.priority[task]] = (char)('a' + task);
    CHECK_TEXT(order, expected);
}

/* How often an event of probability p came up, to 4.5 standard deviations. */
static void check_share(unsigned count, unsigned trials, double p)
{
    CHECK_NEAR(count, trials * p, 4.5 * sqrt(trials * p * (1 - p)));
}

/* clang-format off */
/* Topcuoglu, Hariri and Wu, 2002. */
static const example heft_example = {3, 10,
    {{14, 16, 9}, {13, 19, 18}, {11, 13, 19}, {13, 8, 17}, {12, 13, 10},
     {13, 16, 9}, {7, 15, 11}, {5, 11, 14}, {18, 12, 20}, {21, 7, 16}},
    {{1, 2, 18}, {1, 3, 12}, {1, 4, 9}, {1, 5, 11}, {1, 6, 14}, {2, 8, 19}, {2, 9, 16}, {3, 7, 23},
     {4, 8, 27}, {4, 9, 23}, {5, 9, 13}, {6, 8, 15}, {7, 10, 17}, {8, 10, 11}, {9, 10, 13}}};

/* Arabnejad and Barbosa, 2014. */
static const example peft_example = {3, 10,
    {{22, 21, 36}, {22, 18, 18}, {32, 27, 43}, {7, 10, 4}, {29, 27, 35},
     {26, 17, 24}, {14, 25, 30}, {29, 23, 36}, {15, 21, 8}, {13, 16, 33}},
    {{1, 2, 17}, {1, 3, 31}, {1, 4, 29}, {1, 5, 13}, {1, 6, 7}, {2, 8, 3}, {2, 9, 30}, {3, 7, 16},
     {4, 8, 11}, {4, 9, 7}, {5, 9, 57}, {6, 8, 5}, {7, 10, 9}, {8, 10, 42}, {9, 10, 7}}};
/* clang-format on */

static void check_schedule(const char *heuristic, const example *given, const char *processors,
                           const double *start, double makespan)
{
    replayed_plan run = plan_example(heuristic, given, 1);
    CHECK_EQUAL(run.planned, makespan);
    for (size_t task = 0; task < given->tasks; task++) {
        CHECK_EQUAL(run.processor[task], processors[task] - '1');
        CHECK_EQUAL(run.start[task], start[task]);
    }
}

TEST(heuristics, heft_cpop_and_peft_give_the_published_schedules)
{
    check_schedule("heft", &heft_example, "3132323122",
                   (double[]){0, 27, 9, 18, 28, 26, 38, 57, 56, 73}, 80);
    check_schedule("cpop", &heft_example, "2213231322",
                   (double[]){0, 16, 28, 25, 35, 42, 39, 54, 65, 79}, 86);
    check_schedule("peft", &peft_example, "1111321232",
                   (double[]){0, 29, 51, 22, 35, 29, 83, 54, 81, 106}, 122);
    check_order("heft", &heft_example, "acdfbegihj");
    CHECK_EQUAL(plan_example("heft", &peft_example, 1).planned, 133);
    CHECK_EQUAL(plan_example("peft", &heft_example, 1).planned, 85);
}

TEST(heuristics, min_min_max_min_and_sufferage_take_different_tasks_first)
{
    /* All like the first processor; a is shortest there, b longest, and c loses most elsewhere. */
    const example rivals = {2, 3, {{1, 2}, {5, 5.5}, {3, 9}}, {{0}}};
    check_schedule("min-min", &rivals, "121", (double[]){0, 0, 1}, 5.5);
    check_schedule("max-min", &rivals, "211", (double[]){0, 0, 5}, 8);
    check_schedule("sufferage", &rivals, "121", (double[]){3, 0, 0}, 5.5);
}

TEST(heuristics, ltf_mdtf_and_round_robin_order_the_tasks)
{
    /* The means add up to 39 50 43 38 35 38 33 30 50 44, the packets to 64 35 23 50 13 15 17 11 13
     * 0. */
    check_order("ltf", &heft_example, "bijcadfegh");
    check_order("mdtf", &heft_example, "adbcgfeihj");
    check_order("round-robin", &heft_example, "abcdefghij");
    replayed_plan run = plan_example("round-robin", &heft_example, 1);
    for (size_t task = 0; task < 10; task++)
        CHECK_EQUAL(run.processor[task], task % 3);
}

TEST(heuristics, hnf_goes_level_by_level)
{
    /* d is a child of a, but its level is 2. */
    const example levels = {
        1, 5, {{1}, {2}, {3}, {9}, {4}}, {{1, 3, 0}, {1, 4, 0}, {3, 4, 0}, {2, 5, 0}}};
    check_order("hnf", &levels, "baecd");
}

TEST(heuristics, wl_favours_tasks_that_branch)
{
    /* WL is 1 + 2.5 + 1 for a, and 1 + 2 + 2 for b, whose longest path is the shorter. */
    const example forks = {1, 5, {{1}, {1}, {2.5}, {2}, {2}}, {{1, 3, 0}, {2, 4, 0}, {2, 5, 0}}};
    check_order("wl", &forks, "bacde");
    check_order("heft", &forks, "abcde");
    /* A child of no weight adds nothing: WL is 1, 1.5, 0 and 0.5. */
    const example empty_exit = {1, 4, {{1}, {1.5}, {0}, {0.5}}, {{1, 3, 0}}};
    check_order("wl", &empty_exit, "badc");
}

TEST(heuristics, seetf_draws_among_the_fastest_and_draws_the_order)
{
    const example tied = {3, 3, {{0.1 + 0.2, 1, 0.3}, {2, 1, 3}, {3, 2, 1}}, {{1, 2, 0}}};
    unsigned on_first = 0;
    unsigned child_leads = 0;
    for (uint64_t seed = 0; seed < 900; seed++) {
        replayed_plan run = plan_example("seetf", &tied, seed);
        CHECK(run.processor[0] != 1 && run.processor[1] == 1 && run.processor[2] == 2);
        on_first += run.processor[0] == 0;
        child_leads += run.priority[1] == 3;
    }
    check_share(on_first, 900, 1. / 2);
    check_share(child_leads, 900, 1. / 3);
}

TEST(heuristics, mft_draws_among_the_ready_tasks)
{
    /* c is last if it loses two draws. */
    const example chain_and_one = {1, 3, {{1}, {1}, {1}}, {{1, 2, 0}}};
    unsigned last = 0;
    for (uint64_t seed = 0; seed < 900; seed++)
        last += plan_example("mft", &chain_and_one, seed).priority[2] == 1;
    check_share(last, 900, 1. / 4);

    /* b gains 2 on the other processor, but its input would take 3; c gains 2 for 1. */
    const example chain = {2, 3, {{1, 2}, {3, 1}, {3, 1}}, {{1, 2, 3}, {2, 3, 1}}};
    replayed_plan run = plan_example("mft", &chain, 1);
    CHECK_EQUAL(run.planned, 6);
    CHECK(!run.drew);
}

TEST(heuristics, ltf_and_mdtf_draw_each_processor_equally)
{
    const example one = {3, 1, {{1, 5, 9}}, {{0}}};
    unsigned on_slowest[2] = {0};
    for (uint64_t seed = 0; seed < 900; seed++) {
        on_slowest[0] += plan_example("ltf", &one, seed).processor[0] == 2;
        on_slowest[1] += plan_example("mdtf", &one, seed).processor[0] == 2;
    }
    check_share(on_slowest[0], 900, 1. / 3);
    check_share(on_slowest[1], 900, 1. / 3);
}

TEST(heuristics, none_draws_without_a_choice)
{
    const example alone = {1, 1, {{1}}, {{0}}};
    for (size_t i = 0; planning_heuristic(i); i++)
        CHECK(!plan_example(planning_heuristic(i), &alone, 1).drew);
}

TEST(heuristics, are_found_by_name)
{
    const tn_heuristic *found;
    REQUIRE_OK(tn_heuristic_find("Round-Robin", &found, &test_error));
    CHECK_TEXT(found->name, "round-robin");
    CHECK_FAILS(tn_heuristic_find("best", &found, &test_error), TN_EINPUT,
                "unknown heuristic 'best': use seetf, mft, ltf, mdtf, hnf, wl, round-robin");
}
