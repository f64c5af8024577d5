/* Lumping and iteration, and laws that hold for any system of task types. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "analytic/types/size.h"
#include "commands.h"
#include "stats/rng.h"

#define EXAMPLE "solve nets/priority-tasks.xml --method fixed-point --no-check"

enum { TYPES = 3 };

static double of_type(const tn_result *result, const char *kind, int type)
{
    char path[64];
    snprintf(path, sizeof path, "measures/%s.T%d/mean", kind, type);
    return number(result, path);
}

typedef struct {
    double mean;
    double rate;
    int child;
    double children; /* for each task that ends */
} random_type;

static int up_to(tn_rng *rng, int most)
{
    return 1 + (int)(tn_rng_uniform(rng) * most);
}

/* P has speed 2, and Q speed 1. */
static const char *random_system(uint64_t seed, random_type *types)
{
    tn_rng rng = tn_rng_stream(tn_replication_key(seed, 0), 0);
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    REQUIRE(file);
    bool preemptive = seed % 3 == 0;
    fprintf(file,
            "<machine><processor id='P' speed='2' cores='%d'/><processor id='Q'/></machine>"
            "<types order='%s' preemptive='%s'>",
            seed % 3 == 1 ? 2 : 1, seed % 2 ? "spawn-first" : "dispatch-first",
            preemptive ? "true" : "false");
    for (int i = 0; i < TYPES; i++) {
        int every = up_to(&rng, 2);
        int count = up_to(&rng, 2);
        int percent = 25 * up_to(&rng, 3);
        types[i].mean = up_to(&rng, 3);
        types[i].rate = up_to(&rng, 2) - (i > 0);
        types[i].child = up_to(&rng, TYPES) - 1;
        types[i].children = percent / 100.0 * count / every;
        fprintf(file, "<type id='T%d' mean='%g' arrival-rate='%g' priority='%d'", i, types[i].mean,
                types[i].rate, up_to(&rng, 3));
        fprintf(file,
                " buffer='%d'><spawns type='T%d' every='%d' count='%d' probability='%d/100'/>"
                "</type>",
                up_to(&rng, 2), types[i].child, every, count, percent);
    }
    fputs("</types>", file);
    fclose(file);
    const char *path = model_with(text);
    free(text);
    return path;
}

/* What is offered is served or lost, and what is served has kept the cores busy for its work. */
static void check_balance(const tn_result *result, const random_type *types, int cores_of_p)
{
    for (int i = 0; i < TYPES; i++) {
        double offered = types[i].rate;
        for (int parent = 0; parent < TYPES; parent++)
            if (types[parent].child == i)
                offered += types[parent].children * of_type(result, "throughput", parent);
        CHECK_NEAR(of_type(result, "throughput", i) + of_type(result, "loss", i), offered, 1e-6);
        CHECK_NEAR(2 * cores_of_p * of_type(result, "utilization.P", i) +
                       of_type(result, "utilization.Q", i),
                   types[i].mean * of_type(result, "throughput", i), 1e-6);
    }
}

static double least_states(const char *path)
{
    tn_model *model;
    REQUIRE_OK(tn_model_read(path, NULL, &model, &test_error));
    double states = tn_types_least_states(model);
    tn_model_destroy(model);
    return states;
}

TEST(types_fixed_point, random_systems_balance_their_flows_and_their_work)
{
    for (uint64_t seed = 0; seed < 24; seed++) {
        random_type types[TYPES];
        const char *path = random_system(seed, types);
        const tn_result *exact = answer_to("solve %s --method markov", path);
        check_balance(exact, types, seed % 3 == 1 ? 2 : 1);
        CHECK(least_states(path) <= number(exact, "states"));
        const char *groups[] = {"T0/T1/T2", "T2/T0/T1"};
        check_balance(answer_to("solve %s --method fixed-point --no-check --groups %s", path,
                                groups[seed % 2]),
                      types, seed % 3 == 1 ? 2 : 1);

        const tn_result *whole =
            answer_to("solve %s --method fixed-point --no-check --groups T0,T1,T2", path);
        CHECK_EQUAL(number(whole, "states.1"), number(exact, "states"));
        CHECK_NEAR(number(whole, "measures/response/mean"), number(exact, "measures/response/mean"),
                   1e-7);
    }
}

TEST(types_fixed_point, lumps_of_one_poisson_type_lose_nothing)
{
    const char *path = model_with(
        "<machine><processor id='P' speed='3'/></machine><types>"
        "<type id='T0' mean='1' priority='1' buffer='3' arrival-rate='1'/>"
        "<type id='higher' mean='2' priority='2' buffer='2' arrival-rate='0.5'/></types>");
    CHECK_NEAR(
        of_type(answer_to("solve %s --method fixed-point --no-check --groups T0/higher", path),
                "response", 0),
        of_type(answer_to("solve %s", path), "response", 0), 1e-10);
}

TEST(types_fixed_point, a_cycle_that_nearly_sustains_itself_settles)
{
    const tn_result *result = answer_to(
        "solve %s --method fixed-point --no-check --groups T0/T1",
        model_with("<machine><processor id='P'/></machine><types>"
                   "<type id='T0' mean='0.5' buffer='20' arrival-rate='0.008'><spawns type='T1'/>"
                   "</type><type id='T1' mean='0.5' priority='1' buffer='20'>"
                   "<spawns type='T0' probability='0.99'/></type></types>"));
    CHECK(number(result, "iterations") < 50);
    CHECK_NEAR(of_type(result, "throughput", 0) + of_type(result, "loss", 0),
               0.008 + 0.99 * of_type(result, "throughput", 1), 1e-6);
}

TEST(types_fixed_point, groups_are_chosen_to_fit_the_state_limit)
{
    const tn_result *result =
        answer_to("solve nets/priority-tasks.xml --max-states 2000 --no-check");
    CHECK_CONTAINS(test_warnings, "trying fixed-point");
    CHECK(number(result, "submodels") > 1);
    CHECK(!member(result, "lump_buffer"));
    CHECK(member(
        answer_to("solve nets/twenty-types.xml --method fixed-point --no-check --processors 1 "
                  "--max-states 400"),
        "lump_buffer"));
    CHECK_REFUSED(TN_ELIMIT, "submodel 1", EXAMPLE " --max-states 10");
}

TEST(types_fixed_point, bad_groups_and_questions_are_refused)
{
    CHECK_REFUSED(TN_EINPUT, "unknown type 'T6'", EXAMPLE " --groups T1,T6");
    CHECK_REFUSED(TN_EINPUT, "unknown type ''", EXAMPLE " --groups T1,T2,T3//T4,T5");
    CHECK_REFUSED(TN_EINPUT, "'T1' twice", EXAMPLE " --groups T1/T1");
    CHECK_REFUSED(TN_EINPUT, "leaves out 'T5'", EXAMPLE " --groups T1,T2/T3,T4");
    CHECK_REFUSED(TN_EINPUT, "'T2' comes between", EXAMPLE " --groups T1,T3/T2/T4,T5");
    CHECK_REFUSED(TN_EINPUT, "in the long run", EXAMPLE " --time 1");
    CHECK_REFUSED(TN_EINPUT, "exponential or Erlang", EXAMPLE " --distribution deterministic");
}
