/* How often 95% intervals hold the true value, on models that are hard on them. The truths are
 * closed forms. With SEEDS in the environment it uses so many, and prints the table of the manual.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "commands.h"

#define LEAST_COVERAGE 0.92
enum { QUICK_SEEDS = 2, MOST_FIGURES = 3 };

typedef struct {
    const char *interval; /* its path in the result */
    double truth;
} figure;

typedef struct {
    const char *title;
    const char *model; /* the content of a model file, or of a GreatSPN net */
    const char *options;
    figure figures[MOST_FIGURES];
} row;

static const char *path_of(const row *r)
{
    char text[2048];
    snprintf(text, sizeof text,
             "<project name='p' version='121'><gspn name='n'>%s</gspn></project>", r->model);
    return strstr(r->model, "<nodes>") ? scratch_file("net.PNPRO", text) : model_with(r->model);
}

static bool holds(const tn_result *result, figure f)
{
    const tn_result *interval = member(result, f.interval);
    double rounding = 1e-12 * fabs(f.truth);
    return number(interval, "0") - rounding <= f.truth &&
           f.truth <= number(interval, "1") + rounding;
}

static void study(const row *r, int seeds, bool prints)
{
    const char *path = path_of(r);
    double covered[MOST_FIGURES] = {0};
    double excused[MOST_FIGURES] = {0};
    double warned = 0;
    for (int seed = 1; seed <= seeds; seed++) {
        test_warnings[0] = '\0';
        const tn_result *result =
            answer_to("simulate %s --engine native --jobs 1 --seed %d %s", path, seed, r->options);
        bool has_warned = test_warnings[0];
        warned += has_warned;
        for (size_t i = 0; i < MOST_FIGURES; i++) {
            if (!r->figures[i].interval)
                continue;
            covered[i] += holds(result, r->figures[i]);
            excused[i] += has_warned && !holds(result, r->figures[i]);
        }
    }
    char cells[64] = "";
    for (size_t i = 0; i < MOST_FIGURES; i++) {
        char *end = cells + strlen(cells);
        if (!r->figures[i].interval) {
            snprintf(end, 4, " |");
            continue;
        }
        snprintf(end, 16, " %.1f%% |", 100 * covered[i] / seeds);
        check_that(covered[i] + excused[i] >= floor(LEAST_COVERAGE * seeds), __FILE__, __LINE__,
                   "%s: %s", r->title, r->figures[i].interval);
    }
    if (prints)
        printf("| %s | %s |%s %.0f%% |\n", r->title, r->options, cells, 100 * warned / seeds);
    fflush(stdout);
}

static void study_all(const row *rows, size_t count)
{
    const char *asked = getenv("SEEDS");
    if (asked)
        puts("\n| Model | Options | Mean | Quantile | Probability | Warned |");
    for (size_t i = 0; i < count; i++)
        study(&rows[i], asked ? (int)strtol(asked, NULL, 10) : QUICK_SEEDS, asked);
}

static double normal_cdf(double x)
{
    return erfc(-x / M_SQRT2) / 2;
}

#define MEAN "completion/ci"
#define QUANTILE(level) "completion/quantile_ci/" #level
#define DEADLINE "completion/deadline/ci"

#define ONE(attributes) "<graph><task id='a' " attributes "/></graph>"
#define CONSTANT(mean) "mean='" #mean "' distribution='deterministic'"
#define BESIDE(first, second) "<graph><task id='a' " first "/><task id='b' " second "/></graph>"
#define BRANCH(common, rare)                                                                   \
    "<program distribution='gamma' cv='0.1'><task id='work' mean='10'/><choice><task id='ok' " \
    "mean='0.1' probability='" #common "'/><task id='restore' mean='1000' probability='" #rare \
    "'/></choice></program>"

#define PLACE(name, tokens) "<place name='" name "' marking='" #tokens "'/>"
#define TIMED(name, rate) "<transition name='" name "' type='EXP' nservers='1' delay='" #rate "'/>"
#define TAKES(name, place) "<arc kind='INPUT' head='" name "' tail='" place "'/>"
#define GIVES(name, place) "<arc kind='OUTPUT' tail='" name "' head='" place "'/>"
#define NET(nodes, edges) "<nodes>" nodes "</nodes><edges>" edges "</edges>"

/* Work of mean 1 may fail first, and then needs a long repair. */
#define FRAGILE                                                                \
    NET(PLACE("up", 1) PLACE("down", 0) TIMED("work", 1) TIMED("fail", 0.0002) \
            TIMED("repair", 0.001),                                            \
        TAKES("work", "up") TAKES("fail", "up") GIVES("fail", "down") TAKES("repair", "down"))

TEST(coverage_of_replications, with_slack_and_rare_paths)
{
    const row rows[] = {
        {"an exponential task",
         ONE("mean='1'"),
         "--deadline 5",
         {{MEAN, 1}, {QUANTILE(0.99), log(100)}, {DEADLINE, 1 - exp(-5)}}},
        {"constant times",
         BESIDE(CONSTANT(0.1), CONSTANT(0.3)),
         "--deadline 1",
         {{MEAN, 0.3}, {QUANTILE(0.99), 0.3}, {DEADLINE, 1}}},
        {"a constant 10 beside an exponential 1.5",
         BESIDE(CONSTANT(10), "mean='1.5'"),
         "--deadline 11",
         {{MEAN, 10 + 1.5 * exp(-10 / 1.5)}, {QUANTILE(0.99), 10}, {DEADLINE, 1 - exp(-11 / 1.5)}}},
        {"the same",
         BESIDE(CONSTANT(10), "mean='1.5'"),
         "--replications 1000",
         {{MEAN, 10 + 1.5 * exp(-10 / 1.5)}}},
        {"a constant 10 beside an exponential 0.8",
         BESIDE(CONSTANT(10), "mean='0.8'"),
         "",
         {{MEAN, 10 + 0.8 * exp(-10 / 0.8)}}},
        {"9.99 to 10.01 beside an exponential 1.2",
         BESIDE("mean='10' distribution='uniform' cv='0.001/sqrt(3)'", "mean='1.2'"),
         "",
         {{MEAN, 10 + 1.2 * exp(-10 / 1.2) * sinh(0.01 / 1.2) / (0.01 / 1.2)}}},
        {"a slow branch, once in 1,000",
         BRANCH(0.999, 0.001),
         "--precision 5% --deadline 20",
         {{MEAN, 11.0999}, {0}, {DEADLINE, 0.999}}},
        {"the same", BRANCH(0.999, 0.001), "--replications 1000", {{MEAN, 11.0999}}},
        {"a slow branch, once in 100,000", BRANCH(0.99999, 0.00001), "", {{MEAN, 10.109999}}},
        {"a loop that repeats once in 2,000",
         "<program><loop again='0.0005'><task id='a' " CONSTANT(5) "/></loop></program>",
         "",
         {{MEAN, 5 / 0.9995}}},
        {"a constant that fails once in 4",
         ONE(CONSTANT(3) " fail='0.25'"),
         "--deadline 3",
         {{MEAN, 4}, {QUANTILE(0.9), 6}, {DEADLINE, 0.75}}},
        {"a constant that fails once in 10,000",
         ONE(CONSTANT(3) " fail='1e-4'"),
         "",
         {{MEAN, 3 / 0.9999}}},
    };
    study_all(rows, TN_LENGTH(rows));
}

TEST(coverage_of_replications, with_heavy_tails_and_in_nets)
{
    double sigma = sqrt(log(1 + 3 * 3)); /* of a lognormal time with cv 3 */
    double above_2 =
        normal_cdf(sigma / 2 - log(2) / sigma) - 2 * normal_cdf(-sigma / 2 - log(2) / sigma);
    const row rows[] = {
        {"lognormal, cv 3",
         ONE("mean='1' distribution='lognormal' cv='3'"),
         "--precision 10% --deadline 1",
         {{MEAN, 1}, {QUANTILE(0.5), exp(-sigma * sigma / 2)}, {DEADLINE, normal_cdf(sigma / 2)}}},
        {"lognormal, cv 10",
         ONE("mean='1' distribution='lognormal' cv='10'"),
         "--replications 1000",
         {{MEAN, 1}}},
        {"lognormal, cv 1,000",
         ONE("mean='1' distribution='lognormal' cv='1000'"),
         "--replications 10000",
         {{MEAN, 1}}},
        {"Weibull, cv 5",
         ONE("mean='1' distribution='weibull' cv='5'"),
         "--replications 1000",
         {{MEAN, 1}}},
        {"gamma, cv 10",
         ONE("mean='1' distribution='gamma' cv='10'"),
         "--replications 1000",
         {{MEAN, 1}}},
        {"a slowdown of cv 3",
         "<graph slowdown='3'><task id='a' " CONSTANT(1) "/></graph>",
         "--replications 1000",
         {{MEAN, 1}}},
        {"an exponential task",
         ONE("mean='1'"),
         "--variance-reduction --replications 1000",
         {{MEAN, 1}}},
        {"lognormal, cv 3, beside a constant 2",
         BESIDE(CONSTANT(2), "mean='1' distribution='lognormal' cv='3'"),
         "--variance-reduction --replications 1000",
         {{MEAN, 2 + above_2}}},
        {"two exponential tasks",
         BESIDE("mean='1'", "mean='1'"),
         "--variance-reduction",
         {{MEAN, 1.5}}},
        {"a net with a rare, long repair",
         FRAGILE,
         "--until deadlock --precision 10%",
         {{MEAN, 1 / 1.0002 + 0.2 / 1.0002}}},
        {"the same: tokens",
         FRAGILE,
         "--time 1 --replications 5000",
         {{"measures/tokens.down/ci", 0.0002 * (exp(-0.001) - exp(-1.0002)) / (1.0002 - 0.001)}}},
    };
    study_all(rows, TN_LENGTH(rows));
}

#define QUEUE(load)                                               \
    NET(PLACE("jobs", 0) TIMED("arrive", load) TIMED("serve", 1), \
        GIVES("arrive", "jobs") TAKES("serve", "jobs"))
#define ROOM_FOR_50                                                                 \
    NET(PLACE("jobs", 0) PLACE("room", 50) TIMED("arrive", 0.98) TIMED("serve", 1), \
        TAKES("arrive", "room") GIVES("arrive", "jobs") TAKES("serve", "jobs")      \
            GIVES("serve", "room"))
#define STREAM(arrivals, job) \
    "<machine><processor id='P'/></machine><arrivals " arrivals "/><program>" job "</program>"
#define TOKENS "measures/tokens.jobs/ci"
#define RESPONSE "measures/response/"

/* Of a G/M/1 queue with service of mean 1, whose gaps are gamma. */
static double bursty_response(double rate, double cv)
{
    double root = 0;
    for (int i = 0; i < 10000; i++)
        root = pow(1 + cv * cv / rate * (1 - root), -1 / (cv * cv));
    return 1 / (1 - root);
}

/* Pollaczek and Khinchine. */
static double poisson_response(double rate, double mean, double square)
{
    return mean + rate * square / (2 * (1 - rate * mean));
}

TEST(coverage_of_long_runs, intervals_hold)
{
    const row rows[] = {
        {"M/M/1 at load 0.5", QUEUE(0.5), "", {{TOKENS, 1}}},
        {"M/M/1 at load 0.9", QUEUE(0.9), "", {{TOKENS, 9}}},
        {"M/M/1/50 at load 0.98", ROOM_FOR_50, "", {{TOKENS, 49 - 51 / (pow(0.98, -51) - 1)}}},
        {"M/M/1 at load 0.98", QUEUE(0.98), "--events 1e6", {{TOKENS, 49}}},
        {"M/M/1 at load 0.8, as a stream",
         STREAM("rate='0.8'", "<task id='a' mean='1'/>"),
         "--precision 10% --deadline 30",
         {{RESPONSE "ci", 5},
          {RESPONSE "quantile_ci/0.99", 5 * log(100)},
          {RESPONSE "deadline/ci", 1 - exp(-6)}}},
        {"M/D/1 at load 0.66",
         STREAM("rate='0.66'", "<task id='a' " CONSTANT(1) "/>"),
         "--precision 10%",
         {{RESPONSE "ci", poisson_response(0.66, 1, 1)}}},
        {"bursts of arrivals, cv 3",
         STREAM("rate='0.3' distribution='gamma' cv='3'", "<task id='a' mean='1'/>"),
         "--precision 10%",
         {{RESPONSE "ci", bursty_response(0.3, 3)}}},
        {"jobs with a slow branch, once in 200",
         STREAM("rate='0.3'", "<choice><task id='a' mean='1' probability='0.995'/><task id='b' "
                              "mean='20' probability='0.005'/></choice>"),
         "--precision 10%",
         {{RESPONSE "ci", poisson_response(0.3, 1.095, 2 * (0.995 + 0.005 * 400))}}},
        {"a net with two ends",
         NET(PLACE("start", 1) PLACE("jobs", 0) PLACE("idle", 0) TIMED("left", 1) TIMED("right", 1)
                 TIMED("work", 1) TIMED("wait", 1),
             TAKES("left", "start") GIVES("left", "jobs") TAKES("right", "start")
                 GIVES("right", "idle") TAKES("work", "jobs") GIVES("work", "jobs")
                     TAKES("wait", "idle") GIVES("wait", "idle")),
         "",
         {{TOKENS, 0.5}}},
    };
    study_all(rows, TN_LENGTH(rows));
}

/* A run takes about a second, so `make validate` gives this only the usual seeds. */
TEST(coverage_at_length, intervals_hold)
{
    study_all(&(row){"M/M/1 at load 0.98", QUEUE(0.98), "", {{TOKENS, 49}}}, 1);
}
