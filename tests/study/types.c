/* Task types against queueing theory. The paper's own figures are in validation/. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "commands.h"

#define ONE_CORE "<machine><processor id='P'/></machine>"
#define NATIVE "--engine native --events 400000"

static double mean_of(const tn_result *result, const char *measure)
{
    return number(member(member(result, "measures"), measure), "mean");
}

/* The probability of n in an M/M/c queue with so many waiting places and this offered load. */
static double occupancy(int n, int cores, int buffer, double load)
{
    double weight = 1;
    double total = 1;
    double wanted = 1;
    for (int k = 1; k <= cores + buffer; k++) {
        total += weight *= load / fmin(k, cores);
        wanted = k == n ? weight : wanted;
    }
    return wanted / total;
}

static double erlang_cdf(int phases, double x)
{
    double term = exp(-x);
    double tail = 0;
    for (int k = 1; k <= phases; k++) {
        tail += term;
        term *= x / k;
    }
    return 1 - tail;
}

static void check_cdf(const tn_result *result, const char *type, int point, double truth)
{
    char path[64];
    snprintf(path, sizeof path, "measures/response.%s/cdf/%d/1", type, point);
    CHECK_NEAR(number(result, path), truth, 0.008);
}

TEST(types, one_type_on_one_core_is_mm1k_with_its_response_distribution)
{
    const char *model =
        model_with(ONE_CORE "<types><type id='A' mean='1' buffer='3' arrival-rate='0.8'/></types>");
    double blocked = occupancy(4, 1, 3, 0.8);
    double response = 0;
    double by[] = {0, 0};
    for (int n = 0; n < 4; n++) {
        double found = occupancy(n, 1, 3, 0.8) / (1 - blocked);
        response += found * (n + 1);
        by[0] += found * erlang_cdf(n + 1, 1);
        by[1] += found * erlang_cdf(n + 1, 4);
    }
    const tn_result *exact = answer_to("solve %s", model);
    CHECK_EQUAL(number(exact, "states"), 5);
    CHECK_NEAR(mean_of(exact, "loss.A"), 0.8 * blocked, 1e-12);
    CHECK_NEAR(mean_of(exact, "response.A"), response, 1e-12);
    CHECK_NEAR(mean_of(exact, "response"), response, 1e-12);
    CHECK_NEAR(mean_of(exact, "utilization.P"), 0.8 * (1 - blocked), 1e-12);

    const tn_result *run = answer_to("simulate %s " NATIVE " --at 1,4", model);
    CHECK_AGREES(run, "measures/response.A", response);
    check_cdf(run, "A", 0, by[0]);
    check_cdf(run, "A", 1, by[1]);
}

/* With so many cores nobody waits, so a response is a service, whoever else is being served. */
TEST(types, tasks_on_the_cores_of_one_processor_overtake_each_other)
{
    const char *model =
        model_with("<machine><processor id='P' cores='14' speed='2'/></machine>"
                   "<types><type id='A' mean='2' buffer='1' arrival-rate='3'/></types>");
    const tn_result *exact = answer_to("solve %s", model);
    CHECK_EQUAL(number(exact, "states"), 16);
    CHECK_NEAR(mean_of(exact, "loss.A") / (3 * occupancy(15, 14, 1, 3)), 1, 1e-9);
    CHECK_NEAR(mean_of(exact, "utilization.P.A"), mean_of(exact, "throughput.A") / 14, 1e-12);

    const tn_result *run = answer_to("simulate %s " NATIVE " --at 0.3,2", model);
    check_cdf(run, "A", 0, erlang_cdf(1, 0.3));
    check_cdf(run, "A", 1, erlang_cdf(1, 2));
    run = answer_to("simulate %s " NATIVE " --at 0.5 --distribution erlang:0.5", model);
    check_cdf(run, "A", 0, erlang_cdf(4, 4 * 0.5));
}

/* Loads 0.3, 0.2 and 0.15; second moments 1, 0.5 and 2.25 x 1.25. */
#define THREE_CLASSES                                                                             \
    "<type id='C' mean='1.5' distribution='lognormal' cv='0.5' buffer='999' arrival-rate='0.1'/>" \
    "<type id='A' mean='1' distribution='deterministic' priority='2' buffer='999' "               \
    "arrival-rate='0.3'/>"                                                                        \
    "<type id='B' mean='0.5' priority='1' buffer='999' arrival-rate='0.4'/></types>"

static const double residual_work[] = {0.15, 0.25, 0.25 + 0.1 * 2.25 * 1.25 / 2};

TEST(types, general_times_follow_cobhams_formula)
{
    const tn_result *run =
        answer_to("simulate %s " NATIVE, model_with(ONE_CORE "<types>" THREE_CLASSES));
    CHECK_AGREES(run, "measures/response.A", 1 + residual_work[2] / 0.7);
    CHECK_AGREES(run, "measures/response.B", 0.5 + residual_work[2] / (0.7 * 0.5));
    CHECK_AGREES(run, "measures/response.C", 1.5 + residual_work[2] / (0.5 * 0.35));
}

TEST(types, preemption_follows_the_formula_for_preemptive_resume_on_both_engines)
{
    const char *model = model_with(ONE_CORE "<types preemptive='true'>" THREE_CLASSES);
    const char *const runs[] = {NATIVE, "--engine simgrid --events 100000"};
    for (size_t i = 0; i < 2; i++) {
        const tn_result *run = answer_to("simulate %s %s", model, runs[i]);
        CHECK_AGREES(run, "measures/response.A", 1 + residual_work[0] / 0.7);
        CHECK_AGREES(run, "measures/response.B", 0.5 / 0.7 + residual_work[1] / (0.7 * 0.5));
        CHECK_AGREES(run, "measures/response.C", 1.5 / 0.5 + residual_work[2] / (0.5 * 0.35));
    }
}

TEST(types, a_preempted_task_resumes_on_any_core)
{
    const char *model =
        model_with("<machine><processor id='P'/><processor id='Q'/></machine>"
                   "<types preemptive='true'>"
                   "<type id='A' mean='1' priority='1' buffer='30' arrival-rate='0.4'/>"
                   "<type id='B' mean='1' buffer='30' arrival-rate='0.4'/></types>");
    /* A alone, and both together, are M/M/2 queues. */
    const tn_result *exact = answer_to("solve %s", model);
    CHECK_NEAR(mean_of(exact, "response.A"), 1 / (1 - 0.2 * 0.2), 1e-8);
    CHECK_NEAR(mean_of(exact, "response"), 1 / (1 - 0.4 * 0.4), 1e-8);
}

TEST(types, work_is_kept_across_processors_of_different_speeds)
{
    const tn_result *run = answer_to(
        "simulate %s " NATIVE,
        model_with("<machine><processor id='P' speed='3'/><processor id='Q' cores='2'/></machine>"
                   "<types preemptive='true' distribution='deterministic'>"
                   "<type id='A' mean='1' priority='1' buffer='2' arrival-rate='3'/>"
                   "<type id='B' mean='4' buffer='2' arrival-rate='0.4'/></types>"));
    double work = 3 * mean_of(run, "utilization.P.B") + 2 * mean_of(run, "utilization.Q.B");
    CHECK_NEAR(work / mean_of(run, "throughput.B"), 4, 1e-3);
    CHECK(mean_of(run, "utilization.Q.B") > 0.1);
}

TEST(types, equal_priorities_do_not_preempt)
{
    const char *two = "<type id='A' mean='1' buffer='2' arrival-rate='0.4'/>"
                      "<type id='B' mean='2' buffer='2' arrival-rate='0.2'/></types>";
    char text[400];
    snprintf(text, sizeof text, ONE_CORE "<types>%s", two);
    double plain = mean_of(answer_to("solve %s", model_with(text)), "response.A");
    snprintf(text, sizeof text, ONE_CORE "<types preemptive='true'>%s", two);
    CHECK_NEAR(mean_of(answer_to("solve %s", model_with(text)), "response.A"), plain, 1e-10);
}

TEST(types, a_type_that_spawns_itself_is_a_queue_with_feedback)
{
    const tn_result *exact =
        answer_to("solve %s",
                  model_with(ONE_CORE "<types><type id='A' mean='1' buffer='60' arrival-rate='.3'>"
                                      "<spawns type='A' probability='0.4'/></type></types>"));
    CHECK_NEAR(mean_of(exact, "throughput.A"), 0.5, 1e-10);
    CHECK_NEAR(mean_of(exact, "queue.A"), 1, 1e-10);
}

TEST(types, a_batch_is_cut_to_the_free_waiting_places)
{
    /* B goes first, so its buffer is empty whenever an A ends. */
    const tn_result *exact = answer_to(
        "solve %s", model_with(ONE_CORE "<types><type id='A' mean='1' buffer='2' arrival-rate='1'>"
                                        "<spawns type='B' every='3' count='5'/></type>"
                                        "<type id='B' mean='1' priority='1' buffer='2'/></types>"));
    CHECK_NEAR(mean_of(exact, "throughput.B"), mean_of(exact, "throughput.A") * 2 / 3, 1e-10);
    CHECK_NEAR(mean_of(exact, "loss.B"), mean_of(exact, "throughput.A"), 1e-10);
}

TEST(types, bad_models_are_refused_with_their_cause)
{
    static const char *const cases[][2] = {
        {"<type id='A' mean='1' buffer='1'/>", "nothing ever arrives"},
        {"", "nothing ever arrives"},
        {"<type id='A' mean='1' arrival-rate='1'/>", "buffer"},
        {"<type id='A' mean='1' buffer='0'/>", "buffer 0 must be a whole number from 1"},
        {"<type id='A' mean='0' buffer='1'/>", "its mean must be positive"},
        {"<type id='A' mean='1' buffer='1'><spawns type='B'/></type>", "unknown type 'B'"},
        {"<type id='A' mean='1' buffer='1'><spawns type='A' every='1.5'/></type>", "every 1.5"},
        {"<type id='A' mean='1' buffer='1'><spawns type='A' probability='2'/></type>", "above 1"},
        {"<type id='A' mean='1' buffer='1'/><type id='A' mean='1' buffer='1'/>", "already given"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        char text[400];
        snprintf(text, sizeof text, ONE_CORE "<types>%s</types>", cases[i][0]);
        CHECK_REFUSED(TN_EINPUT, cases[i][1], "info %s", model_with(text));
    }
    const char *bare =
        model_with("<types><type id='A' mean='1' buffer='1' arrival-rate='1'/></types>");
    CHECK_REFUSED(TN_EINPUT, "need processors", "info %s", bare);
    CHECK_EQUAL(number(answer_to("info %s --processors 2 --states", bare), "states"), 5);
}
