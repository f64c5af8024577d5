/* Every method and both engines against each other, on seeded random programs and graphs. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "commands.h"
#include "stats/rng.h"

typedef struct {
    FILE *text;
    tn_rng rng;
    unsigned tasks;
    const char *const *laws;
    uint32_t law_count;
} author;

static const char *const markovian[] = {"", "", "distribution='erlang' cv='0.71'"};
static const char *const any_law[] = {"",
                                      "cv='0'",
                                      "cv='0'",
                                      "cv='0.4'",
                                      "cv='1.5'",
                                      "values='1 2 3'",
                                      "distribution='normal' cv='0.6'",
                                      "distribution='uniform' cv='0.5'",
                                      "distribution='lognormal' cv='1'",
                                      "distribution='gamma' cv='1.4'",
                                      "distribution='weibull' cv='0.5'"};

static uint32_t below(author *a, uint32_t bound)
{
    return tn_rng_below(&a->rng, bound);
}

static void write_part(author *a, unsigned depth, const char *attribute)
{
    static const char *const elements[] = {"series", "parallel", "race", "choice", "loop", "loop"};
    if (depth == 0 || below(a, 5) == 0) {
        double mean = a->tasks > 0 && below(a, 10) == 0 ? 0 : 0.1 * (1 + below(a, 4));
        fprintf(a->text, "<task id='t%u' mean='%g' %s %s/>", a->tasks++, mean,
                a->laws[below(a, a->law_count)], attribute);
        return;
    }
    uint32_t kind = below(a, TN_LENGTH(elements));
    fprintf(a->text, "<%s %s %s>", elements[kind], attribute,
            kind == 4   ? "times='3'"
            : kind == 5 ? "again='0.3'"
                        : "");
    write_part(a, depth - 1, kind == 3 ? "probability='0.3'" : "");
    if (kind < 4)
        write_part(a, depth - 1, kind == 3 ? "probability='0.7'" : "");
    fprintf(a->text, "</%s>", elements[kind]);
}

#define POWER "busy-power='5' idle-power='1'"

static const char *const machines[] = {
    "",
    "<machine><processor id='A' " POWER "/></machine>",
    "<machine><processor id='A' cores='8' speed='2' " POWER "/></machine>",
    "<machine><processor id='A' " POWER "/><processor id='B' " POWER "/></machine>",
    "<machine><processor id='A' " POWER "/><processor id='B' speed='3' cores='2'/></machine>",
};

static const char *random_program(uint64_t seed, bool is_markovian, const char *arrivals)
{
    char *text;
    size_t size;
    author a = {open_memstream(&text, &size), tn_rng_stream(seed, 0), 0,
                is_markovian ? markovian : any_law,
                is_markovian ? TN_LENGTH(markovian) : TN_LENGTH(any_law)};
    REQUIRE(a.text);
    fprintf(a.text, "%s%s<program>", machines[seed % TN_LENGTH(machines)], arrivals);
    write_part(&a, 3, "");
    fputs("</program>", a.text);
    fclose(a.text);
    const char *path = model_with(text);
    free(text);
    return path;
}

static bool is_exact(const tn_result *answer)
{
    return number(answer, "exact") == 1;
}

TEST(programs, exact_answers_equal_the_markov_chain)
{
    unsigned convolved = 0;
    unsigned reduced = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        const char *path = random_program(seed, true, "");
        const tn_result *chain = answer_to("solve %s --method markov --at 0.2,1", path);
        double mean = number(chain, "completion/mean");
        double sd = number(chain, "completion/sd");
        const tn_result *moments = answer_to("solve %s --method reduction --no-check", path);
        if (is_exact(moments)) {
            reduced++;
            CHECK_NEAR(number(moments, "completion/mean"), mean, 1e-9 * mean);
            CHECK_NEAR(number(moments, "completion/sd"), sd, 1e-7 * mean);
        }
        if (seed % 9 != 0)
            continue;
        const tn_result *curve =
            answer_to("solve %s --method convolution --no-check --at 0.2,1", path);
        if (!is_exact(curve))
            continue;
        convolved++;
        double accuracy = number(curve, "accuracy") + 1e-8;
        double band = number(curve, "grid_error") + 1e-8;
        CHECK(accuracy < 1e-4 && band < 1e-3);
        CHECK_NEAR(number(curve, "completion/mean"), mean, accuracy * mean);
        CHECK_NEAR(number(curve, "completion/sd"), sd, accuracy * mean);
        CHECK_NEAR(number(curve, "completion/cdf/0/1"), number(chain, "completion/cdf/0/1"), band);
        CHECK_NEAR(number(curve, "completion/cdf/1/1"), number(chain, "completion/cdf/1/1"), band);
    }
    CHECK(convolved >= 6 && reduced >= 40);
}

TEST(programs, simulation_agrees_with_the_markov_chain)
{
    for (uint64_t seed = 100; seed < 140; seed++) {
        const tn_result *result =
            answer_to("validate %s --method markov --engine native --replications 3000",
                      random_program(seed, true, ""));
        CHECK(number(result, "agree") == 1 && number(result, "tests") >= 2);
    }
}

TEST(programs, simulation_agrees_with_convolution_under_any_law)
{
    double tests = 0;
    for (uint64_t seed = 200; seed < 212; seed++) {
        const tn_result *result =
            answer_to("validate %s --method convolution --engine native --replications 10000",
                      random_program(seed, false, ""));
        CHECK_EQUAL(number(result, "agree"), 1);
        tests += number(result, "tests");
    }
    CHECK(tests >= 14);
}

TEST(programs, both_engines_give_the_same_times)
{
    for (uint64_t seed = 300; seed < 310; seed++) {
        const char *path = random_program(seed, false, "");
        const tn_result *native = answer_to("simulate %s --engine native --replications 100", path);
        const tn_result *simgrid =
            answer_to("simulate %s --engine simgrid --replications 100 --jobs 1", path);
        CHECK_NEAR(number(simgrid, "completion/mean"), number(native, "completion/mean"), 1e-9);
        CHECK_EQUAL(number(simgrid, "firings"), number(native, "firings"));
    }
}

TEST(programs, pnml_gives_the_same_times)
{
    static const char *const arrivals[] = {"", "<arrivals rate='2'/>",
                                           "<arrivals rate='20' mode='serial'/>"};
    for (uint64_t seed = 0; seed < 90; seed++) {
        bool has_machine = seed % TN_LENGTH(machines) > 0;
        size_t mode = has_machine ? seed % 3 : 0;
        const char *path = random_program(seed, false, arrivals[mode]);
        const char *net = scratch_path("program.pnml");
        answer_to("convert %s --output %s", path, net);
        static const char run[] = "simulate %s --engine native --replications 20 --until %s";
        const char *until = mode > 0 ? "#jobs>2" : "deadlock";
        CHECK_EQUAL(number(answer_to(run, net, until), "completion/mean"),
                    number(answer_to(run, path, until), "completion/mean"));
    }
}

TEST(programs, exact_answers_about_streams_agree_with_simulation)
{
    double tests = 0;
    for (uint64_t seed = 400; seed < 440; seed++) {
        if (seed % TN_LENGTH(machines) == 0 && seed % 2)
            continue; /* serial mode needs a machine */
        const tn_result *result =
            answer_to("validate %s --method reduction --engine native --events 60000 --mode %s",
                      random_program(seed, false, "<arrivals rate='0.15'/>"),
                      seed % 2 ? "serial" : "parallel");
        CHECK_EQUAL(number(result, "agree"), 1);
        tests += number(result, "tests");
    }
    CHECK(tests >= 40);
}

/* Writes a series-parallel graph between two tasks that exist. */
static void write_between(author *a, unsigned from, unsigned to, unsigned depth)
{
    unsigned middle = a->tasks++;
    fprintf(a->text, "<task id='t%u' mean='%u' on='%c'/>", middle, 1 + below(a, 3),
            'A' + below(a, 3));
    const unsigned ends[2][2] = {{from, middle}, {middle, to}};
    for (size_t i = 0; i < 2; i++) {
        if (depth == 0 || below(a, 3) > 0) {
            fprintf(a->text, "<edge from='t%u' to='t%u' packets='%u'/>", ends[i][0], ends[i][1],
                    below(a, 2));
            continue;
        }
        write_between(a, ends[i][0], ends[i][1], depth - 1);
        write_between(a, ends[i][0], ends[i][1], depth - 1);
    }
}

static const char *random_graph(uint64_t seed)
{
    char *text;
    size_t size;
    author a = {open_memstream(&text, &size), tn_rng_stream(seed, 0), 2, NULL, 0};
    REQUIRE(a.text);
    fprintf(a.text,
            "<machine><processor id='A' cores='2'/><processor id='B' speed='2'/><processor id='C' "
            "cores='2'/><network kind='%s' packet-time='0.5'/></machine><graph dispatch='%s'>"
            "<task id='t0' mean='1' on='A'/><task id='t1' mean='1' on='B'/>",
            seed % 2 ? "p2p" : "bus", seed % 3 ? "priority" : "in-order");
    write_between(&a, 0, 1, 1);
    write_between(&a, 0, 1, 0);
    fputs("</graph>", a.text);
    fclose(a.text);
    const char *path = model_with(text);
    free(text);
    return path;
}

TEST(programs, exact_answers_about_graphs_equal_the_markov_chain)
{
    unsigned exact = 0;
    for (uint64_t seed = 0; seed < 9; seed++) {
        const char *path = random_graph(seed);
        const tn_result *curve = answer_to("solve %s --method convolution --no-check", path);
        double mean = number(answer_to("solve %s --method markov", path), "completion/mean");
        exact += is_exact(curve);
        CHECK_NEAR(number(curve, "completion/mean") / mean, 1,
                   is_exact(curve) ? number(curve, "accuracy") + 1e-9 : 0.4);
    }
    CHECK(exact >= 2 && exact < 9);
}
