#include "analytic/builder.h"
#include "compile/compile.h"
#include "random_model.h"

static tn_compiled compiled(tn_model *model, random_model_options options, uint64_t seed)
{
    options.allocated = true;
    random_model(model, options, seed);
    tn_allocation allocation = allocation_in_model(model);
    tn_compiling how = {.dispatch = options.dispatch};
    tn_compiled graph;
    REQUIRE_OK(tn_compile(model, &allocation, how, &graph, &test_error));
    return graph;
}

/* Nothing is preempted, so however long a task waits, it ends its mean time after it starts. */
TEST(markov_graphs, each_task_runs_for_its_mean)
{
    for (uint32_t seed = 0; seed < 100; seed++) {
        random_model_options options = random_options(seed);
        options.tasks = 3 + seed % 6;
        options.dispatch = seed % 2 ? TN_DISPATCH_IN_ORDER : TN_DISPATCH_PRIORITY;
        tn_model model;
        tn_compiled graph = compiled(&model, options, seed);
        tn_markov_solution s = solved(graph.net, (tn_question){.horizon = TN_UNTIL_GOAL});
        REQUIRE(s.firing_times);
        double start = 0; /* a task's transitions are neighbours */
        for (tn_transition_id id = 0; id < graph.net->transitions.count; id++) {
            start = tn_role_of(&graph, id).flags & TN_STARTS ? s.firing_times[id] : start;
            if (!(tn_role_of(&graph, id).flags & TN_FINISHES))
                continue;
            double finish = s.firing_times[id];
            CHECK_NEAR(finish - start, graph.net->transitions.at[id].mean, 1e-13 * finish);
            CHECK(finish <= s.mean * (1 + 1e-13));
        }
        tn_markov_solution_free(&s);
        tn_compiled_free(&graph);
        tn_model_free(&model);
    }
}

TEST(markov_graphs, a_wide_one_is_refused_before_it_is_explored)
{
    tn_model model;
    tn_compiled graph = compiled(&model, (random_model_options){.tasks = 3000, .parents = 2}, 1);
    tn_markov_limits limits = roomy;
    limits.max_bytes = 4 << 20; /* which exploring would pass first */
    CHECK_FAILS(attempt(graph.net, (tn_question){.horizon = TN_UNTIL_GOAL}, limits), TN_ELIMIT,
                "more than 20000000 states");
    tn_compiled_free(&graph);
    tn_model_free(&model);
}
