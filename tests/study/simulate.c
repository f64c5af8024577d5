#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"

static const char *const engines[] = {"native --replications 200000",
                                      "simgrid --replications 4000"};

static void check_chance(const tn_result *result, const char *path, double truth)
{
    CHECK_NEAR(number(result, path), truth,
               4 * sqrt(truth * (1 - truth) / number(result, "replications")));
}

/* The exact values are from an independent Markov solver. */
TEST(simulate, random_13_agrees_with_the_exact_values)
{
    static const struct {
        const char *network;
        double mean, sd, by_20, by_40;
    } rows[] = {{"none", 23.422002572, 7.878445961, 0.369314414, 0.966202220},
                {"p2p", 31.365113523, 8.288023991, 0.058128208, 0.855388548},
                {"bus", 40.171934409, 13.672676054, 0.035994238, 0.548882890}};
    for (size_t i = 0; i < 6; i++) {
        const tn_result *r =
            answer_to("simulate nets/random-13.xml --at 20,40 --network %s --engine %s",
                      rows[i / 2].network, engines[i % 2]);
        CHECK_AGREES(r, "completion", rows[i / 2].mean);
        CHECK_NEAR(number(r, "completion/sd"), rows[i / 2].sd, 4 * standard_error(r, "completion"));
        check_chance(r, "completion/cdf/0/1", rows[i / 2].by_20);
        check_chance(r, "completion/cdf/1/1", rows[i / 2].by_40);
    }
}

#define FORK                                                    \
    "<machine><processor id='A'/><processor id='B'/></machine>" \
    "<graph><task id='a' mean='1' on='A'/><task id='b' mean='1' on='B'/></graph>"

static bool covers(const tn_result *interval, double truth)
{
    return number(interval, "0") <= truth && truth <= number(interval, "1");
}

/* The larger of two exponentials has the CDF (1 - e^-t)^2, and mean 3/2. */
TEST(simulate, intervals_cover_the_truth_as_often_as_they_say)
{
    enum { SEEDS = 1000 };
    const char *path = model_with(FORK);
    double covered[6] = {0};
    for (int seed = 0; seed < SEEDS; seed++) {
        const tn_result *r =
            answer_to("simulate %s --engine native --jobs 1 --deadline 1 --precision 3%% --seed %d",
                      path, seed);
        covered[0] += covers(member(r, "completion/ci"), 1.5);
        covered[1] += covers(member(r, "completion/quantile_ci/0.9"), -log(1 - sqrt(0.9)));
        covered[2] += covers(member(r, "completion/deadline/ci"), pow(1 - exp(-1), 2));
        covered[3] += covers(member(r, "measures/utilization.A/ci"), 2. / 3);
        covered[4] += covers(member(r, "measures/speedup/ci"), 4. / 3);
        double distance = 0;
        for (size_t i = 0; i < tn_result_count(member(r, "completion/cdf")); i++) {
            const tn_result *point = tn_result_at(member(r, "completion/cdf"), i);
            distance =
                fmax(distance, fabs(number(point, "1") - pow(1 - exp(-number(point, "0")), 2)));
        }
        covered[5] += distance <= number(r, "completion/cdf_band");
    }
    for (size_t i = 0; i < 5; i++)
        CHECK_NEAR(covered[i] / SEEDS, 0.95, 0.025);
    CHECK(covered[5] / SEEDS > 0.94 && covered[5] < SEEDS);
}

static char *json_and_samples(const char *options, int jobs)
{
    const char *path = scratch_path("samples");
    char *json = printed(
        answer_to("simulate nets/random-13.xml %s --jobs %d --samples %s", options, jobs, path),
        TN_FORMAT_JSON);
    char *samples = file_text(path);
    char *both;
    REQUIRE(asprintf(&both, "%s%s", json, samples) > 0);
    free(json);
    free(samples);
    return both;
}

TEST(simulate, jobs_change_no_byte)
{
    static const char *const cases[] = {"--engine simgrid --details",
                                        "--engine native --precision 0.2%",
                                        "--engine native --network shared-bus --details"};
    for (size_t i = 0; i < 3; i++) {
        char *one = json_and_samples(cases[i], 1);
        char *many = json_and_samples(cases[i], 5);
        CHECK(strcmp(one, many) == 0);
        free(one);
        free(many);
    }
}

TEST(simulate, it_stops_at_the_precision_or_the_count)
{
    const tn_result *r = answer_to("simulate nets/random-13.xml --engine native --precision 0.1%%");
    double reached = 1.96 * standard_error(r, "completion") / number(r, "completion/mean");
    CHECK(reached <= 0.001 && reached > 0.0008);
    CHECK_EQUAL(number(answer_to("simulate nets/random-13.xml --engine native --precision 50%%"),
                       "replications"),
                1000);
    r = answer_to(
        "simulate nets/random-13.xml --engine native --precision 0.1%% --replications 5000 "
        "--network none");
    CHECK_EQUAL(number(r, "firings"), 13 * 5000);
    CHECK_CONTAINS(test_warnings, "short of the precision");
    CHECK_REFUSED(TN_ELIMIT, "would take about",
                  "simulate nets/random-13.xml --engine native --precision 1e-9");
}

static void check_constant_run(const char *model, double makespan)
{
    const char *path = model_with(model);
    CHECK_NEAR(number(answer_to("simulate %s --replications 2", path), "completion/mean"), makespan,
               1e-12);
    CHECK_NEAR(
        number(answer_to("simulate %s --replications 2 --engine native", path), "completion/mean"),
        makespan, 1e-12);
}

#define THREE "<machine><processor id='A'/><processor id='B'/><processor id='C'/>"

TEST(simulate, rounding_does_not_split_an_instant)
{
    /* `urgent` is ready at 0.1 + 0.2, just as B is free at 0.3, and so goes before `slow`. */
    check_constant_run(
        THREE "</machine><graph distribution='deterministic'>"
              "<task id='a' mean='0.1' on='A'/><task id='b' mean='0.2' on='A'/>"
              "<task id='first' mean='0.3' on='B' priority='2'/><task id='slow' mean='5' on='B'/>"
              "<task id='urgent' mean='1' on='B' priority='1'/><task id='last' mean='5' on='C'/>"
              "<edge from='a' to='b'/><edge from='b' to='urgent'/><edge from='urgent' "
              "to='last'/></graph>",
        6.3);
}

TEST(simulate, a_task_of_zero_time_fires_before_timed_ones_start_but_obeys_z)
{
    check_constant_run(
        THREE "</machine><graph distribution='deterministic'>"
              "<task id='slow' mean='5' on='B' priority='5'/><task id='zero' mean='0' on='A'/>"
              "<task id='urgent' mean='1' on='B' priority='9'/><task id='last' mean='5' on='C'/>"
              "<edge from='zero' to='urgent'/><edge from='urgent' to='last'/></graph>",
        6);
    check_constant_run(
        THREE "</machine><graph distribution='deterministic'>"
              "<task id='zero' mean='0' on='A'/><task id='slow' mean='5' on='A' priority='1'/>"
              "<task id='last' mean='5' on='C'/><edge from='zero' to='last'/></graph>",
        10);
}

TEST(simulate, each_network_takes_its_own_time)
{
    static const char *const kinds[] = {"none", "p2p", "bus", "shared-bus"};
    static const double makespans[] = {1 + 4, 1 + 1 + 4, 1 + 4 + 4, 1 + 2 + 4};
    for (size_t i = 0; i < 4; i++) {
        char model[1024];
        snprintf(model, sizeof model,
                 THREE "<network kind='%s' packet-time='0.5'/></machine>"
                       "<graph distribution='deterministic'><task id='a' mean='1' on='A'/><task "
                       "id='b' mean='4' on='B'/>"
                       "<task id='c' mean='1' on='C'/><edge from='a' to='b' packets='2'/><edge "
                       "from='a' to='c' packets='6'/></graph>",
                 kinds[i]);
        check_constant_run(model, makespans[i]);
    }
}

TEST(simulate, details_agree_with_the_closed_form)
{
    const char *path =
        model_with("<graph><task id='a' mean='1'/><task id='b' mean='3'/><task id='c' mean='1'/>"
                   "<edge from='a' to='c'/><edge from='b' to='c'/></graph>");
    const tn_result *r = answer_to("simulate %s --details --engine %s", path, engines[0]);
    check_chance(r, "tasks/0/criticality", 0.25);
    CHECK_EQUAL(number(r, "tasks/2/criticality"), 1);
    CHECK_NEAR(number(r, "tasks/2/start"), 1 + 3 - 0.75, 0.03);
    CHECK_NEAR(number(r, "tasks/2/finish"), number(r, "completion/mean"), 1e-9);
}

TEST(simulate, a_failed_run_leaves_its_files_as_they_were)
{
    const char *path = scratch_file("old-samples", "old");
    CHECK_REFUSED(TN_EIO, "cannot write",
                  "simulate nets/random-13.xml --samples %s --cdf /dev/full --engine native", path);
    char *text = file_text(path);
    CHECK_TEXT(text, "old");
    free(text);
    path = model_with(FORK);
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "simulate %s --samples %s", path, path);
}

static double criticality(const char *model, const char *engine, const char *task)
{
    return number(answer_to("simulate %s --details --replications 2 --engine %s", model, engine),
                  task);
}

/* On one core, b ends at a + 3. On the bus, d's data arrives at a + 7, whenever b sends it. */
TEST(simulate, a_task_is_critical_through_what_it_shares)
{
    for (int native = 0; native < 2; native++) {
        const char *engine = native ? "native" : "simgrid";
        const char *shared =
            model_with("<machine><processor id='P'/></machine>"
                       "<graph dispatch='time-shared' distribution='deterministic'>"
                       "<task id='a' mean='1' on='P'/><task id='b' mean='3' on='P'/></graph>");
        CHECK_EQUAL(criticality(shared, engine, "tasks/0/criticality"), 1);
        const char *bus = model_with(
            "<machine><processor id='A'/><processor id='B'/><processor id='C'/><processor id='D'/>"
            "<network kind='shared-bus' packet-time='1'/></machine>"
            "<graph distribution='deterministic'>"
            "<task id='a' mean='1' on='A'/><task id='b' mean='2' on='B'/>"
            "<task id='c' mean='0.1' on='C'/><task id='d' mean='1' on='D'/>"
            "<edge from='a' to='c' packets='2'/><edge from='b' to='d' packets='5'/></graph>");
        CHECK_EQUAL(criticality(bus, engine, "tasks/0/criticality"), 1);
        CHECK_EQUAL(criticality(bus, engine, "tasks/1/criticality"), 0);
    }
}
