#include <stdio.h>

#include "analytic/builder.h"
#include "analytic/markov/space.h"
#include "analytic/reference.h"
#include "random_net.h"

static tn_question ask_all(tn_net *net, tn_horizon horizon, double time, const char *goal)
{
    char list[512] = "E{#p0};E{#p1 * #store};P{#p2 > 1}";
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        snprintf(list + strlen(list), 16, ";X{%s}", tn_transition_name(net, id));
    return ask(net, horizon, time, goal, list);
}

static void check_agreement(const tn_question *question, const tn_markov_solution *s,
                            const reference *r)
{
    if (question->horizon == TN_UNTIL_GOAL) {
        CHECK_NEAR(s->reached, r->reached, 1e-12);
        CHECK_NEAR(cdf_at(s, question->time), r->cdf, 1e-11);
        CHECK_EQUAL(isinf(s->mean), r->reached < 1 - 1e-12);
        if (isinf(s->mean) || r->mean == 0)
            return;
        CHECK_RELATIVE(s->mean, r->mean, 1e-11);
        CHECK_RELATIVE(s->sd, r->sd, 1e-11);
    } else {
        CHECK_EQUAL(s->size.states, r->states);
    }
    for (size_t i = 0; i < question->measure_count; i++)
        CHECK_NEAR(s->measures[i], r->measures[i], 1e-11 * r->measures[i] + 1e-15);
}

/* Returns the outcome of the reference, and destroys the net. */
static int compare(tn_net *net, tn_horizon horizon, double time, const char *goal)
{
    tn_question question = ask_all(net, horizon, time, goal);
    reference r = solve_densely(net, &question);
    if (r.outcome == TRAPPED)
        CHECK_FAILS(attempt(net, question, roomy), TN_EINPUT, "timeless trap");
    if (r.outcome == SOLVED) {
        tn_markov_solution s = solved(net, question);
        check_agreement(&question, &s, &r);
        tn_markov_solution_free(&s);
    }
    tn_net_destroy(net);
    return (int)r.outcome;
}

static void compare_many(uint64_t first, tn_horizon horizon, double time, const char *goal)
{
    int outcomes[3] = {0};
    for (uint64_t seed = first; seed < first + 120; seed++)
        outcomes[compare(random_net(seed), horizon, time, goal)]++;
    CHECK(outcomes[SOLVED] >= 40);
    CHECK_EQUAL(outcomes[TRAPPED], 0);
}

TEST(markov_random, long_run)
{
    compare_many(0, TN_LONG_RUN, 0, NULL);
}

TEST(markov_random, at_a_time)
{
    compare_many(1000, TN_AT_TIME, 1.7, NULL);
    compare_many(2000, TN_AT_TIME, 5000, NULL);
}

TEST(markov_random, until_a_goal)
{
    compare_many(3000, TN_UNTIL_GOAL, 0.8, "#p2 >= 2");
    compare_many(4000, TN_UNTIL_GOAL, 9, "#p1 + #store >= 3");
}

TEST(markov_random, traps_are_found)
{
    int outcomes[3] = {0};
    for (uint64_t seed = 0; seed < 100; seed++)
        outcomes[compare(random_net_with_traps(seed), TN_AT_TIME, 1, NULL)]++;
    CHECK(outcomes[TRAPPED] >= 10 && outcomes[SOLVED] >= 10);
}

TEST(markov_random, each_net_is_solved_and_its_tokens_are_kept)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        tn_net *net = random_net(seed);
        bool has_p3 = tn_names_find(&net->place_names, "p3") != TN_NONE;
        tn_place_id try = tn_names_find(&net->place_names, "try");
        label sum = text("E{#p0 + #p1 + #p2%s}", has_p3 ? " + #p3" : "");
        tn_markov_solution s = solved(net, ask(net, TN_LONG_RUN, 0, NULL, sum.at));
        tn_tokens tokens = net->places.at[0].initial;
        CHECK_NEAR(s.measures[0], tokens + (try == TN_NONE ? 0 : net->places.at[try].initial),
                   1e-12);
        CHECK(s.residual < 1e-9);
        tn_markov_solution_free(&s);
        tn_net_destroy(net);
    }
}

/* More tokens, and rates spread over up to 18 orders of magnitude. */
static tn_net *stiff_net(uint64_t seed)
{
    tn_net *net = random_net(seed);
    tn_rng rng = tn_rng_stream(seed, 9);
    net->places.at[0].initial += 3;
    for (tn_transition *t = net->transitions.at; t < net->transitions.at + net->transitions.count;
         t++)
        if (!t->immediate && tn_rng_below(&rng, 2))
            t->mean *= pow(10, 6 * (double)(seed % 4) * (tn_rng_uniform(&rng) - 0.5));
    return net;
}

/* Returns how many of the two iterations gave an answer. */
static int check_iterations(const tn_space *space, tn_arena *arena)
{
    uint32_t states = space->chain.states;
    tn_classes classes = tn_chain_classes(&space->chain, arena);
    const double *exact = NULL;
    int answers = 0;
    for (unsigned method = TN_ELIMINATION; method <= TN_AGGREGATION; method *= 2) {
        double *pi = TN_ARRAY(arena, double, states);
        tn_space_start(space, pi);
        tn_solver solver = {.spare_bytes = 1 << 30, .barred = ~method};
        tn_status status =
            tn_limiting_distribution(&space->chain, &classes, &solver, pi, &test_error);
        if (!exact) {
            REQUIRE_OK(status);
            exact = pi;
        } else if (status == TN_OK) {
            bool close = true;
            for (uint32_t state = 0; state < states; state++)
                close &= fabs(pi[state] - exact[state]) <= solver.accuracy * exact[state];
            answers += CHECK(close);
        }
    }
    return answers;
}

/* Among these are chains on which a cycle of undamped aggregation has a false fixed point. */
TEST(markov_random, iterations_agree_with_elimination_on_stiff_nets_or_refuse)
{
    int answers = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        tn_net *net = stiff_net(seed);
        tn_space space;
        tn_arena arena = {0};
        REQUIRE_OK(tn_space_explore(&space, net, NULL, true, &roomy, &test_error));
        if (space.chain.states < 500)
            answers += check_iterations(&space, &arena);
        tn_arena_free(&arena);
        tn_space_free(&space);
        tn_net_destroy(net);
    }
    CHECK(answers > 300);
}
