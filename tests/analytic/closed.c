/* Random closed networks, as Apon and Dowdy draw them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "analytic/closed/counterpart.h"
#include "check.h"
#include "stats/rng.h"

static const tn_markov_limits roomy = {.max_states = 1 << 24, .max_bytes = 1 << 30};
static const tn_network_change no_change = {1, TN_NONE, 1};

/* Demands are uniform on (0, 20). */
static tn_chains random_network(uint32_t chains, uint32_t devices, tn_rng *rng, tn_arena *arena)
{
    tn_chains network = {TN_ARRAY(arena, tn_routing_chain, chains), chains,
                         TN_ARRAY(arena, tn_device, devices), devices};
    double *demands = TN_ARRAY(arena, double, (size_t)chains *devices);
    REQUIRE(!arena->failed);
    for (size_t i = 0; i < (size_t)chains * devices; i++)
        demands[i] = 20 * tn_rng_uniform(rng);
    for (size_t chain = 0; chain < chains; chain++)
        network.at[chain] =
            (tn_routing_chain){.population = 1, .demands = &demands[chain * devices]};
    return network;
}

static tn_closed_solution solved(tn_chains network, tn_arena *arena)
{
    tn_closed_solution solution;
    REQUIRE_OK(tn_solve_closed(&network, &roomy, arena, &solution, &test_error));
    return solution;
}

static tn_chains counterpart(tn_chains network, bool load_dependent, tn_network_change change,
                             tn_arena *arena)
{
    tn_chains single;
    REQUIRE_OK((load_dependent ? tn_ldsc_counterpart : tn_lisc_counterpart)(
        &network, &roomy, change, arena, &single, &test_error));
    return single;
}

TEST(closed, ldsc_is_exact_on_two_devices)
{
    tn_rng rng = tn_rng_stream(1, 0);
    for (uint32_t i = 0; i < 300; i++) {
        tn_arena arena = {0};
        tn_chains network = random_network(1 + i % 6, 2, &rng, &arena);
        network.at[0].population += i % 4;
        network.devices[1].is_delay = i % 5 == 0;
        tn_closed_solution exact = solved(network, &arena);
        tn_closed_solution single = solved(counterpart(network, true, no_change, &arena), &arena);
        CHECK_NEAR(single.throughput / exact.throughput, 1, 1e-12);
        for (uint32_t device = 0; device < 2; device++) {
            CHECK_NEAR(single.utilization[device], exact.utilization[device], 1e-12);
            CHECK_NEAR(single.queue[device], exact.queue[device], 1e-12);
        }
        tn_arena_free(&arena);
    }
}

/* Figure 6 has L1 = (1, 1) and L2 = (x, 2), which breaks this for x < 2. */
TEST(closed, no_two_chains_yield_figure_6)
{
    tn_rng rng = tn_rng_stream(2, 0);
    for (int i = 0; i < 1000; i++) {
        tn_arena arena = {0};
        tn_chains single = counterpart(random_network(2, 2, &rng, &arena), true, no_change, &arena);
        CHECK(tn_load(&single, 0, 1) * tn_load(&single, 1, 1) >=
              tn_load(&single, 0, 2) * tn_load(&single, 1, 2));
        tn_arena_free(&arena);
    }
}

/* Its weights pass 10^1000. */
TEST(closed, convolution_meets_mva_under_heavy_load)
{
    tn_rng rng = tn_rng_stream(3, 0);
    tn_arena arena = {0};
    tn_chains network = random_network(1, 4, &rng, &arena);
    network.at[0].population = 1000;
    network.devices[2].is_delay = true;
    tn_closed_solution exact = solved(network, &arena);
    tn_closed_solution loads = solved(counterpart(network, true, no_change, &arena), &arena);
    CHECK_NEAR(loads.throughput / exact.throughput, 1, loads.accuracy);
    for (uint32_t device = 0; device < 4; device++)
        CHECK_NEAR(loads.queue[device] / exact.queue[device], 1, loads.accuracy);
    tn_arena_free(&arena);
}

TEST(closed, approximate_mva_is_close_for_large_populations)
{
    tn_rng rng = tn_rng_stream(4, 0);
    for (uint32_t i = 0; i < 50; i++) {
        tn_arena arena = {0};
        tn_chains network = random_network(2, 2 + i % 5, &rng, &arena);
        network.at[0].population = network.at[1].population = 100;
        tn_closed_solution rough;
        REQUIRE_OK(tn_solve_closed(&network, &(tn_markov_limits){.max_states = 1}, &arena, &rough,
                                   &test_error));
        CHECK(!rough.exact);
        CHECK_NEAR(rough.throughput / solved(network, &arena).throughput, 1, 0.03);
        tn_arena_free(&arena);
    }
}

/* ---- The paper's three experiments ---- */

typedef struct {
    const char *name;
    uint32_t most_customers; /* from 2 */
    uint32_t fewest_devices;
    uint32_t most_devices;
    tn_network_change change; /* a faster device is the bottleneck */
    /* The percentage within 2%, for LISC and LDSC, and its 95% half-width: from an independent
     * program, with 1,000 networks of each size. */
    double expected[2][2];
} experiment;

static void try_network(const experiment *e, tn_chains network, unsigned *hits, tn_arena *arena)
{
    tn_network_change change = e->change;
    tn_closed_solution baseline = solved(network, arena);
    if (change.faster != TN_NONE)
        change.faster = tn_bottleneck(&network, &baseline);
    double truth = solved(tn_changed_network(&network, change, arena), arena).throughput;
    for (int method = 0; method < 2; method++) {
        double found = solved(counterpart(network, method == 1, change, arena), arena).throughput;
        hits[method] += fabs(found - truth) < 0.02 * truth;
        if (method == 0 && change.population_factor == 1 && change.faster == TN_NONE)
            CHECK(found <= truth);
    }
}

static void run_experiment(const experiment *e, unsigned each, bool prints)
{
    tn_rng rng = tn_rng_stream(5, 0);
    unsigned hits[2] = {0};
    double count = 0;
    for (uint32_t customers = 2; customers <= e->most_customers; customers++) {
        for (uint32_t devices = e->fewest_devices; devices <= e->most_devices; devices++) {
            for (unsigned i = 0; i < each; i++) {
                tn_arena arena = {0};
                try_network(e, random_network(customers, devices, &rng, &arena), hits, &arena);
                tn_arena_free(&arena);
            }
            count += each;
        }
    }
    for (int method = 0; method < 2; method++) {
        const double *expected = e->expected[method];
        double error = sqrt(expected[0] * (100 - expected[0]) / count);
        double found = 100 * hits[method] / count;
        CHECK_NEAR(found, expected[0], 4 * hypot(error, expected[1] / 1.96));
        if (prints)
            printf("%-26s %s %6.2f%% +- %.2f within 2%%; expected %5.2f%% +- %.2f\n", e->name,
                   method ? "ldsc" : "lisc", found, 1.96 * error, expected[0], expected[1]);
    }
}

/* NETWORKS sets the number of each size, in place of the paper's 100, and prints the shares. */
TEST(closed_experiments, the_shares_within_two_percent)
{
    static const experiment experiments[] = {
        {"baseline", 7, 3, 7, {1, TN_NONE, 1}, {{18.4, 0.4}, {98.68, 0.13}}},
        {"doubled population", 6, 2, 3, {2, TN_NONE, 1}, {{37.3, 0.9}, {96.4, 0.4}}},
        {"bottleneck twice as fast", 7, 2, 7, {1, 0, 2}, {{9.4, 0.3}, {81.3, 0.4}}},
    };
    const char *asked = getenv("NETWORKS");
    for (size_t i = 0; i < TN_LENGTH(experiments); i++)
        run_experiment(&experiments[i], asked ? (unsigned)strtoul(asked, NULL, 10) : 100,
                       asked != NULL);
}
