#include "commands.h"
#include "study/agreement.h"
#include "study/methods/table.h"
#include "study/prepare.h"

/* Solves random-13, makes every simulated time `factor` times as long, and tests. */
static bool validates(double factor, uint64_t seed)
{
    tn_options options = *tn_options_or_defaults(NULL);
    options.engine = TN_ENGINE_NATIVE;
    options.seed = seed;
    tn_model *model;
    REQUIRE_OK(tn_model_read("nets/random-13.xml", NULL, &model, &test_error));
    tn_prepared_model prepared;
    tn_answer answer = tn_empty_answer();
    REQUIRE_OK(tn_prepare_model(&prepared, model, &options, NULL,
                                tn_usual_compiling(model, &options), &test_error));
    REQUIRE_OK(tn_method_solve(TN_METHOD_MARKOV, &prepared, &answer, &test_error));
    for (size_t i = 0; i < prepared.compiled.net->transitions.count; i++)
        prepared.compiled.net->transitions.at[i].mean *= factor;
    for (size_t i = 0; i < model->graph.tasks.count + model->graph.edges.count; i++)
        prepared.compiled.job->timers[i].mean *= factor;

    tn_simulation simulation = {
        .prepared = &prepared, .precision = TN_TESTING_PRECISION, .arena = &prepared.arena};
    REQUIRE_OK(tn_run_simulation(&simulation, &(tn_simulate_outcome){0}, &test_error));
    tn_agreement agreement = tn_agreement_for(&simulation, tn_tests_of(&answer));
    tn_tested_method tested;
    REQUIRE_OK(tn_test_answer(&agreement, &answer, &prepared.arena, &tested, &test_error));
    tn_simulation_free(&simulation);
    tn_answer_free(&answer);
    tn_prepared_model_free(&prepared);
    tn_model_destroy(model);
    return tested.agrees;
}

TEST(validate, it_fails_when_rates_are_3_percent_off_and_only_then)
{
    for (uint64_t seed = 0; seed < 10; seed++)
        CHECK(validates(1, seed) && !validates(1.03, seed) && !validates(1 / 1.03, seed));
}

TEST(validate, a_chain_that_is_too_large_leaves_the_bounds)
{
    const tn_result *r =
        answer_to("validate nets/random-1000.xml --engine native --replications 200");
    CHECK_EQUAL(tn_result_count(member(r, "methods")), 0);
    CHECK_CONTAINS(text_of(r, "skipped/markov"), "states");
    CHECK_TEXT(text_of(r, "bounds/verdict"), "agrees");
}
