#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "drawing.h"
#include "report/svg/axis.h"
#include "stats/rng.h"

#define PLOT(format, ...)                                                   \
    (answer_to(format " --plot %s", __VA_ARGS__, scratch_path("plot.svg")), \
     open_drawing("plot.svg"))

static const char *one_task(void)
{
    return model_with("<graph><task id='A' mean='2'/></graph>");
}

static void check_exponential(const char *series, double tolerance)
{
    outline curve = read_outline(series, "polyline");
    CHECK(curve.count > 90);
    for (size_t i = 0; i < curve.count; i++)
        CHECK_NEAR(curve.y[i], 1 - exp(-curve.x[i] / 2), tolerance);
}

TEST(plots, an_analytic_cdf_lies_over_the_simulated_one)
{
    PLOT("validate %s --engine native --replications 20000 --method markov", one_task());
    check_exponential("markov", 1e-3);
    check_exponential("simulation", 0.02);
    CHECK_EQUAL(number_at("count(//s:text[.='time to completion'])"), 1);
    CHECK(strcmp(text_at("//s:g[s:title='markov']/s:polyline/@stroke-dasharray"), "none") != 0);
}

TEST(plots, chosen_times_leave_the_whole_curve)
{
    PLOT("solve %s --method markov --at 1,3", one_task());
    check_exponential("markov", 1e-3);
    PLOT("simulate %s --engine native --replications 20000 --at 1,3", one_task());
    check_exponential("simulation", 0.02);
}

TEST(plots, a_band_has_the_width_of_dvoretzky_kiefer_and_wolfowitz)
{
    PLOT("simulate %s --engine native --replications 1000", one_task());
    outline band = read_outline("simulation", "polygon");
    size_t middle = band.count / 4;
    CHECK_NEAR(band.y[middle] - band.y[band.count - 1 - middle], 2 * sqrt(log(2 / 0.05) / 2000),
               1e-3);
}

TEST(plots, a_constant_time_is_a_step)
{
    PLOT("simulate %s --engine native --distribution deterministic", one_task());
    outline curve = read_outline("simulation", "polyline");
    for (size_t i = 0; i < 2; i++) {
        CHECK_NEAR(curve.x[i], 2, 1e-3);
        CHECK_NEAR(curve.y[i], i, 1e-3);
    }
}

TEST(plots, the_best_heuristics_stand_out)
{
    const tn_result *result = answer_to(
        "compare nets/sky-survey.json --speeds 1,4 --engine native --replications 64 --plot %s",
        scratch_path("plot.svg"));
    open_drawing("plot.svg");
    size_t count = tn_result_count(member(result, "results"));
    CHECK_EQUAL(number_at("count(//s:g[@class='series'])"), 4);
    CHECK_EQUAL(number_at("count(//s:g[@class='quiet'])"), count - 4);
    CHECK_EQUAL(number_at("count(//s:g[@class='row'])"), count);
    CHECK_TEXT(text_at("//s:g[@class='legend']/s:text"), text_of(result, "results/0/heuristic"));
    CHECK_EQUAL(number_at("count(//s:text[.='time to completion (s)'])"), 1);
}

static double bar(int task, const char *attribute)
{
    return number_at("(//s:g[@class='task'])[%d]/s:rect/@%s", task, attribute);
}

TEST(plots, a_gantt_chart_has_a_lane_for_each_core)
{
    static const struct {
        const char *title;
        double start, finish;
    } bars[] = {{"<script>: 0 to 2", 0, 2},
                {"=1+1: 0 to 3", 0, 3},
                {"\"it's\" \\ &: 2 to 6", 2, 6},
                {"]]>: 0 to 1", 0, 1},
                {"任务: 3 to 5", 3, 5}};
    PLOT("schedule %s", awkward_model());
    for (int i = 0; i < 5; i++) {
        CHECK_TEXT(text_at("(//s:g[@class='task'])[%d]/s:title", i + 1), bars[i].title);
        CHECK_NEAR(read_axis('x', 1, bar(i + 1, "x")), bars[i].start, 0.01);
        CHECK_NEAR(read_axis('x', 1, bar(i + 1, "x") + bar(i + 1, "width")), bars[i].finish, 0.01);
    }
    CHECK_EQUAL(bar(3, "y"), bar(1, "y"));
    CHECK(bar(2, "y") >= bar(1, "y") + bar(1, "height"));
    CHECK(bar(4, "y") >= bar(2, "y") + bar(2, "height"));
    CHECK_EQUAL(number_at("count(//s:text[.='<b>' or .='Ядро'])"), 2);
}

static const char *wide_tasks(void)
{
    return model_with("<machine><processor id='n' cores='4'/><runtime start-up='1' per-task='0.5'/>"
                      "</machine><graph><task id='a' mean='4' cores='3' on='n' priority='2'/>"
                      "<task id='b' mean='2' on='n' priority='1'/></graph>");
}

static double part_of(const char *title, int rect, const char *attribute)
{
    return number_at("//s:g[s:title='%s']/s:rect[%d]/@%s", title, rect, attribute);
}

TEST(plots, a_gantt_chart_shows_cores_launches_and_moments)
{
    static const char a[] = "a: 1.5 to 5.5, on 3 cores";
    static const char b[] = "b: 2 to 4";
    PLOT("schedule %s", wide_tasks());
    double lane = part_of(b, 2, "height") / 0.76;
    CHECK_NEAR(part_of(a, 2, "height"), part_of(b, 2, "height") + 2 * lane, 0.02);
    CHECK(part_of(a, 2, "y") > part_of(b, 2, "y") + part_of(b, 2, "height"));
    CHECK_NEAR(read_axis('x', 1, part_of(b, 1, "x")), 1, 0.01);
    CHECK_NEAR(read_axis('x', 1, part_of(b, 2, "x")), 2, 0.01);
    CHECK_NEAR(read_axis('x', 1, part_of("launch of b: 1.5 to 2", 1, "x")), 1.5, 0.01);
    CHECK_EQUAL(number_at("count(//s:text[.='start-up 1' or .='launcher'])"), 2);
    PLOT("schedule %s --now 3", wide_tasks());
    CHECK_EQUAL(number_at("count(//s:text[.='now 3' or .='makespan 7.5'])"), 2);

    PLOT("schedule %s", model_with("<machine><processor id='n' cores='1000000'/></machine><graph>"
                                   "<task id='a' mean='1' cores='640000'/></graph>"));
    CHECK_EQUAL(number_at("count(//s:text[.='A lane stands for up to 10,000 cores.'])"), 1);
}

TEST(plots, say_what_remains_and_that_they_are_given_success)
{
    PLOT("sweep %s --now 1 --vary cores=1,2 --method markov",
         model_with("<graph><task id='a' mean='2' fail='0.5' retries='1'/></graph>"));
    CHECK_EQUAL(number_at("count(//s:text[.='mean time remaining'])"), 1);
    CHECK_EQUAL(number_at("count(//s:text[contains(., 'given that the job succeeds')])"), 1);
}

/* M/D/1 with a service time of 2, overloaded from the rate 1/2 on. */
TEST(plots, a_sweep_has_a_curve_for_each_setting)
{
    PLOT(
        "sweep nets/fork-join-stream.xml --method %s --set spread=0 --vary lambda=0.4,0.1,0.6,0.25 "
        "--vary mode=parallel,serial",
        "convolution");
    outline curve = read_outline("parallel", "polyline");
    REQUIRE(curve.count == 3);
    for (size_t i = 0; i < curve.count; i++) {
        double rate = (double[]){0.1, 0.25, 0.4}[i];
        CHECK_NEAR(curve.x[i], rate, 1e-3);
        CHECK_NEAR(curve.y[i], 2 + 2 * rate / (1 - 2 * rate), 0.01);
    }
    CHECK_EQUAL(read_outline("serial", "polyline").count, 4);
    CHECK_EQUAL(number_at("count(//s:text[.='1 of 8 points: overloaded.'])"), 1);
}

TEST(plots, a_sweep_draws_the_measures_that_were_asked_for)
{
    PLOT("sweep %s --method markov --vary processors=1,2 --measure idle=P{#run_A=0} --measure "
         "busy=P{#run_A>0}",
         one_task());
    CHECK_EQUAL(number_at("count(//s:g[@class='chart'])"), 2);
    CHECK_EQUAL(number_at("count(//s:text[@transform and (.='idle' or .='busy')])"), 2);
}

TEST(plots, a_long_run_shows_its_measures_or_its_response_times)
{
    const tn_result *result =
        answer_to("simulate nets/mm1k.pnml --events 20000 --plot %s", scratch_path("plot.svg"));
    open_drawing("plot.svg");
    const char *ends = text_at("//s:g[s:title='tokens.jobs']/s:path[@stroke]/@d");
    double pixels[2] = {strtod(ends + 1, NULL), strtod(strchr(ends, 'H') + 1, NULL)};
    CHECK_NEAR(read_axis('x', 1, pixels[0]), number(result, "measures/tokens.jobs/ci/0"), 0.002);
    CHECK_NEAR(read_axis('x', 1, pixels[1]), number(result, "measures/tokens.jobs/ci/1"), 0.002);

    PLOT("simulate %s --engine native --events 50000", "nets/priority-tasks.xml");
    CHECK_EQUAL(number_at("count(//s:g[@class='series'][starts-with(s:title, 'response.T')])"), 5);
}

TEST(plots, an_axis_holds_its_range_at_any_scale)
{
    tn_rng rng = tn_rng_stream(7, 0);
    for (int i = 0; i < 2000; i++) {
        double low = pow(10, 60 * tn_rng_uniform(&rng) - 30);
        double high = low * (i % 10 ? 1 + pow(10, 30 * tn_rng_uniform(&rng) - 15) : 1);
        tn_axis axis = i % 3 ? tn_linear_axis(i % 2 ? low : -low, high, 0, "")
                             : tn_logarithmic_axis(low, high, "");
        CHECK(axis.low <= low * (1 + 1e-8) + 1e-8 * high && axis.high >= high * (1 - 1e-8));
        CHECK(axis.tick_count >= 2 && axis.tick_count <= 13 && axis.low < axis.high);
    }
}
