/* The race kernel against the event loop. */
#include <math.h>

#include "analytic/builder.h"
#include "check.h"
#include "kernels/exponential.h"
#include "sim/long_run.h"

/* A ring of places, with random extra arcs, weights and inhibitors. Some of these deadlock. */
static tn_net *plain_net(uint64_t seed)
{
    tn_rng rng = tn_rng_stream(seed, 0);
    tn_net *net = tn_net_create();
    uint32_t places = 3 + tn_rng_below(&rng, 8);
    for (uint32_t p = 0; p < places; p++)
        place(net, text("p%u", p).at, (tn_tokens)tn_rng_below(&rng, 4));
    for (uint32_t t = 0, count = places + tn_rng_below(&rng, 38); t < count; t++) {
        tn_net_add_transition(net, text("t%u", t).at,
                              tn_timed_transition(1, 0.1 + tn_rng_uniform(&rng)));
        for (uint32_t i = 0, arcs = t < places ? 1 : 1 + tn_rng_below(&rng, 3); i < arcs; i++) {
            tn_net_add_arc(net, t, TN_INPUT,
                           tn_plain_arc(t < places ? t : tn_rng_below(&rng, places), 1));
            tn_net_add_arc(
                net, t, TN_OUTPUT,
                tn_plain_arc(t < places ? (t + 1) % places : tn_rng_below(&rng, places), 1));
        }
        if (tn_rng_below(&rng, 3) == 0)
            tn_net_add_arc(net, t, TN_INHIBITOR, tn_plain_arc(tn_rng_below(&rng, places), 2));
    }
    return finished(net);
}

static tn_long_run long_run_of(tn_net *net, const tn_question *question,
                               tn_instruction_set instructions)
{
    tn_long_run run;
    tn_run_settings settings = {
        .engine = TN_ENGINE_NATIVE, .seed = 1, .instructions = instructions};
    REQUIRE_OK(tn_run_long(&(tn_experiment){.net = net, .question = question}, settings,
                           (tn_run_length){5000, 0, 0.95}, NULL, &net->arena, &run, &test_error));
    return run;
}

TEST(race, it_gives_the_run_of_the_loop_at_every_width)
{
    const tn_measure measures[] = {
        {.name = "tokens",
         .kind = TN_MEASURE_TOKENS,
         .subject = 1,
         .factor = 1,
         .greatest = INFINITY},
        {.name = "throughput", .kind = TN_MEASURE_THROUGHPUT, .subject = 2, .greatest = INFINITY}};
    const tn_question question = {.horizon = TN_LONG_RUN, .measures = measures, .measure_count = 2};
    for (uint64_t seed = 0; seed < 60; seed++) {
        tn_net *net = plain_net(seed);
        CHECK(tn_exponential_kernel_begin(net, &question, 0, TN_PORTABLE, &net->arena) != NULL);
        tn_long_run portable = long_run_of(net, &question, TN_PORTABLE);
        for (tn_instruction_set set = TN_AVX2; set <= tn_best_instruction_set(); set++)
            CHECK_EQUAL(long_run_of(net, &question, set).summary.time, portable.summary.time);
        expression(net, "1"); /* unused, but the kernel takes no net with an expression */
        tn_long_run loop = long_run_of(net, &question, TN_PORTABLE);
        CHECK_EQUAL(portable.firings, loop.firings);
        CHECK_RELATIVE(portable.summary.time, loop.summary.time, 1e-10);
        for (size_t i = 0; !loop.deadlock && !loop.summary.drifts && i < 2; i++)
            CHECK_NEAR(tn_long_run_measure(&portable, i, 0.95).value,
                       tn_long_run_measure(&loop, i, 0.95).value, 1e-9);
        tn_net_destroy(net);
    }
}
