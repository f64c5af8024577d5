/* Streams of jobs against queueing theory. */
#include <math.h>

#include "analytic/programs/queue.h"
#include "commands.h"
#include "stats/special.h"

#define ONE_TASK "<program><task id='a' mean='1'/></program>"

TEST(streams, response_times_of_mm1_are_exponential)
{
    const char *path = model_with("<arrivals rate='0.5'/>" ONE_TASK);
    static const char *const engines[] = {"native", "simgrid"};
    for (size_t i = 0; i < TN_LENGTH(engines); i++) {
        const tn_result *result =
            answer_to("simulate %s --events 200000 --at 1,4 --engine %s", path, engines[i]);
        CHECK_AGREES(result, "measures/response", 2);
        const tn_result *response = member(result, "measures/response");
        double band = 2 * number(response, "cdf_band");
        CHECK(band < 0.03);
        CHECK_NEAR(number(response, "cdf/0/1"), 1 - exp(-0.5), band);
        CHECK_NEAR(number(response, "cdf/1/1"), 1 - exp(-2), band);
        CHECK_NEAR(1 - exp(-number(response, "quantiles/0.9") / 2), 0.9, band);
    }
}

/* Jobs overtake each other here. At rate 1/2, one in ten waits, for a time of rate 3/2. */
TEST(streams, response_times_of_mm2_follow_each_job)
{
    const char *path = model_with("<machine><processor id='P' cores='2'/></machine>"
                                  "<arrivals rate='0.5' mode='serial'/>" ONE_TASK);
    const tn_result *result = answer_to("simulate %s --events 200000 --at 3 --engine native", path);
    CHECK_NEAR(number(result, "measures/response/cdf/0/1"),
               1 - 0.9 * exp(-3) - 0.1 * (3 * exp(-3) - 2 * exp(-4.5)), 0.003);
    const tn_result *solved = answer_to("solve %s --method reduction --no-check", path);
    CHECK_NEAR(number(solved, "measures/response/mean"), 1 + 0.1 / 1.5, 1e-12);
    CHECK_EQUAL(number(solved, "exact"), 1);
}

/* Pollaczek's series, which needs no roots. */
static double series_wait(double servers, double load)
{
    double wait = 0;
    for (int i = 1; i < 3000; i++)
        wait += tn_gamma_cdf(i * load, i * servers) -
                servers / load * tn_gamma_cdf(i * load, i * servers + 1);
    return wait;
}

TEST(streams, the_wait_of_mdn_equals_its_series)
{
    static const uint64_t servers[] = {1, 2, 3, 10, 200};
    static const double utilizations[] = {1e-6, 0.1, 0.5, 0.85};
    for (size_t i = 0; i < TN_LENGTH(servers) * TN_LENGTH(utilizations); i++) {
        tn_queue queue = {{1, 1, true, true}, {1, 0, true, true}, servers[i / 4]};
        double load = utilizations[i % 4] * (double)queue.servers;
        CHECK_NEAR(tn_queue_response(&queue, load), 1 + series_wait((double)queue.servers, load),
                   1e-10);
    }
}

TEST(streams, other_arrivals_get_a_named_approximation)
{
    /* D/M/1 at load 1/2 has the response 1 / (1 - s), where s = exp(2 (s - 1)). */
    const char *path = model_with("<arrivals rate='0.5' cv='0'/>" ONE_TASK);
    double exact = 1 / (1 - 0.20318787);
    const tn_result *solved = answer_to("solve %s --method reduction --no-check", path);
    CHECK_EQUAL(number(solved, "exact"), 0);
    CHECK_NEAR(number(solved, "measures/response/mean"), exact, 0.02);
    CHECK_AGREES(answer_to("simulate %s --engine native --events 100000", path),
                 "measures/response", exact);
}

TEST(streams, an_overloaded_stream_is_reported_with_its_capacity)
{
    const char *model = "nets/fork-join-stream.xml --set lambda=0.4";
    const tn_result *solved = answer_to("solve %s --method reduction --no-check", model);
    CHECK(number(solved, "overloaded") == 1 && !member(solved, "measures/response"));
    CHECK_NEAR(number(solved, "measures/capacity/mean"), 0.4, 1e-12);
    CHECK_EQUAL(number(answer_to("simulate %s", model), "overloaded"), 1);

    const tn_result *unlike = answer_to("simulate %s --mode serial --speeds 0.25,0.5", model);
    CHECK_EQUAL(number(unlike, "overloaded"), 1);
    CHECK_NEAR(number(unlike, "stream/capacity/mean"), 0.25, 1e-12);
}

TEST(streams, a_capacity_without_a_formula_is_simulated)
{
    const tn_result *result = answer_to(
        "simulate %s --processors 2",
        model_with("<arrivals rate='1'/><program><parallel><task id='a' mean='1'/>"
                   "<task id='b' mean='1'/><task id='c' mean='1'/></parallel></program>"));
    CHECK(standard_error(result, "stream/capacity") > 0);
    CHECK_AGREES(result, "stream/capacity", 1 / (0.5 + 1.5));
}

/* Kuehn's case 2 again, but as a graph. */
TEST(streams, a_graph_makes_a_stream_under_every_dispatch)
{
    const char *path = model_with(
        "<machine><processor id='A' busy-power='100' idle-power='20'/>"
        "<processor id='B' busy-power='100' idle-power='20'/></machine><arrivals rate='0.2'/>"
        "<graph><task id='a' mean='0.5' cv='0' on='A'/><task id='b' mean='1' on='A'/>"
        "<task id='c' mean='1' on='B'/><task id='d' mean='0.5' cv='0' on='A'/>"
        "<edge from='a' to='b'/><edge from='a' to='c'/><edge from='b' to='d'/>"
        "<edge from='c' to='d'/></graph>");
    static const char *const options[] = {"--dispatch priority", "--dispatch in-order",
                                          "--dispatch time-shared", "--mode serial"};
    for (size_t i = 0; i < TN_LENGTH(options); i++) {
        const tn_result *result =
            answer_to("simulate %s --engine native --events 200000 %s", path, options[i]);
        CHECK_AGREES(result, "measures/response", i < 3 ? 4 : 3.19428);
        CHECK_AGREES(result, "measures/power", 88);
    }
    CHECK_NEAR(number(answer_to("solve %s", path), "measures/response/mean"), 4, 1e-9);
}
