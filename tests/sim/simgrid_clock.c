/* Scripts of starts, stops and instants, whose times follow from arithmetic. */
#include <math.h>

#include "check.h"
#include "sim/simgrid/engine.h"
#include "stats/rng.h"

enum { WIDTH = 1000, MOST_OUTPUTS = 4 * WIDTH };

/* The first of WIDTH transitions of each kind. All but the last kind have constant times. */
enum {
    ON_HOST = 0,
    ON_PIPE = WIDTH,
    ON_BUS = 2 * WIDTH,
    NOWHERE = 3 * WIDTH,
    CONTINUOUS = 4 * WIDTH,
    TRANSITIONS = 5 * WIDTH
};

/* A script runs in a worker, so it only notes what it sees. */
typedef struct {
    const tn_net *net;
    tn_clock *clock;
    double *notes;
    double now;
    tn_transition_id ended[TRANSITIONS];
} stage;

typedef struct {
    tn_block_runner job;
    void (*play)(stage *);
} script;

static double seen[MOST_OUTPUTS];

static tn_net *net_of_all_kinds(void)
{
    tn_net *net = tn_net_create();
    REQUIRE(net);
    uint32_t constant = tn_net_add_law(net, &TN_CONSTANT_LAW);
    const double speeds[] = {1, 1.000001, 3e-7, 7e9};
    for (size_t i = 0; i < TN_LENGTH(speeds); i++)
        tn_net_add_host(net, (tn_host){speeds[i], WIDTH / 4, false});
    for (uint32_t id = 0; id < TRANSITIONS; id++) {
        tn_transition transition = tn_timed_transition(1, 1);
        transition.law = id < CONTINUOUS ? constant : 0;
        transition.host = id < NOWHERE ? id % 4 : TN_NONE;
        transition.destination = id >= ON_PIPE && id < NOWHERE ? id / 4 % 4 : TN_NONE;
        transition.on_bus = id >= ON_BUS && id < NOWHERE;
        tn_net_add_transition(net, NULL, transition);
    }
    REQUIRE_OK(tn_net_finish(net, &test_error));
    return net;
}

static tn_status run_script(const tn_block_runner *job, tn_clock *clock, tn_block block,
                            double *output, tn_error *err)
{
    (void)block;
    stage s = {.net = job->net, .clock = clock};
    s.notes = output;
    TN_TRY(clock->reset(clock, job->net, err));
    ((const script *)job)->play(&s);
    return TN_OK;
}

static void perform(void (*play)(stage *))
{
    tn_net *net = net_of_all_kinds();
    script job = {{net, MOST_OUTPUTS, run_script}, play};
    tn_simgrid_worker *worker;
    REQUIRE_OK(tn_simgrid_open(&job.job, &worker, &test_error));
    tn_status status = tn_simgrid_run(worker, (tn_block){0, 1}, seen, &test_error);
    tn_simgrid_close(worker);
    tn_net_destroy(net);
    REQUIRE_OK(status);
}

static void note(stage *s, double value)
{
    *s->notes++ = value;
}

static void reset(stage *s)
{
    s->clock->reset(s->clock, s->net, NULL);
    s->now = 0;
}

static void start(stage *s, tn_transition_id id, double delay)
{
    s->clock->start(s->clock, id, delay);
}

static size_t advance(stage *s)
{
    return s->clock->advance(s->clock, INFINITY, &s->now, s->ended);
}

/* Notes how many end at the next instant, and when. */
static void note_instant(stage *s)
{
    note(s, (double)advance(s));
    note(s, s->now);
}

#define CHECK_SEEN(...) \
    check_seen((const double[]){__VA_ARGS__}, TN_LENGTH(((const double[]){__VA_ARGS__})))

static void check_seen(const double *expected, size_t count)
{
    for (size_t i = 0; i < count; i++)
        CHECK_NEAR(seen[i], expected[i], 1e-14 * expected[i]);
}

/* Notes the worst relative error of activities that each restart when they end. */
static void play_independent(stage *s)
{
    tn_rng rng = tn_rng_stream(1, 0);
    double due[TRANSITIONS];
    for (int exponent = 9; exponent >= -9; exponent -= 3) {
        double worst = 0;
        reset(s);
        for (uint32_t id = 0; id < TRANSITIONS; id += 37)
            if (id < ON_BUS || id >= NOWHERE)
                start(s, id, due[id] = pow(10, exponent - 6 + 11 * tn_rng_uniform(&rng)));
        for (int step = 0; step < 3000; step++) {
            for (size_t i = advance(s); i-- > 0;) {
                tn_transition_id id = s->ended[i];
                worst = fmax(worst, fabs(s->now / due[id] - 1));
                double delay = pow(10, exponent - 6 + 11 * tn_rng_uniform(&rng));
                if (id < CONTINUOUS)
                    delay += 1e-6 * s->now; /* clear of the window for ties */
                start(s, id, delay);
                due[id] = s->now + delay;
            }
        }
        note(s, worst);
    }
}

TEST(simgrid_clock, keeps_times_of_any_magnitude)
{
    perform(play_independent);
    for (int i = 0; i < 7; i++)
        CHECK_NEAR(seen[i], 0, 1e-14);
}

/* From a time far below the next date, SimGrid's step misses that date once in a while. */
static void play_leaps(stage *s)
{
    tn_rng rng = tn_rng_stream(2, 0);
    double worst = 0;
    for (uint32_t i = 0; i < 5000; i++) {
        double near = tn_rng_uniform(&rng);
        double far = 1 + 3 * tn_rng_uniform(&rng);
        reset(s);
        start(s, CONTINUOUS, near);
        start(s, i % 2 ? ON_PIPE : CONTINUOUS + 1, far);
        start(s, ON_HOST, 5);
        advance(s);
        advance(s);
        worst = fmax(worst, fabs(s->now / far - 1));
    }
    note(s, worst);
}

TEST(simgrid_clock, misses_no_date_by_rounding)
{
    perform(play_leaps);
    CHECK_NEAR(seen[0], 0, 1e-15);
}

static void play_crowded_bus(stage *s)
{
    for (uint32_t i = 0; i < WIDTH; i++)
        start(s, ON_BUS + i, 0.1 * (i + 1));
    for (uint32_t i = 0; i < WIDTH; i++)
        note_instant(s);
}

TEST(simgrid_clock, shares_the_bus_equally)
{
    perform(play_crowded_bus);
    double time = 0;
    for (size_t i = 0; i < WIDTH; i++) {
        time += 0.1 * (double)(WIDTH - i);
        CHECK_EQUAL(seen[2 * i], 1);
        CHECK_NEAR(seen[2 * i + 1], time, 1e-12 * time);
    }
}

/* A few of each kind run at all times, with delays in whole tenths, so that many tie. */
enum { EACH = 5, CAST = 4 * EACH };

static tn_transition_id role(size_t member)
{
    return (tn_transition_id)(member / EACH * WIDTH + member % EACH);
}

/* Moves `left` to the next end, while all the cast runs, and returns how long that takes. */
static long double pass_time(long double *left)
{
    long double step = INFINITY;
    for (size_t i = 0; i < CAST; i++)
        step = fminl(step, left[i] * (role(i) / WIDTH == ON_BUS / WIDTH ? EACH : 1));
    for (size_t i = 0; i < CAST; i++)
        left[i] -= step / (role(i) / WIDTH == ON_BUS / WIDTH ? EACH : 1);
    return step;
}

static void play_churn(stage *s)
{
    tn_rng rng = tn_rng_stream(3, 0);
    long double left[CAST] = {0};
    long double time = 0;
    long double worst = 0;
    size_t miscounts = 0;
    for (size_t i = 0; i < CAST; i++)
        start(s, role(i), 0);
    for (int step = 0; step < 20000; step++) {
        size_t count = advance(s);
        time += pass_time(left);
        worst = fmaxl(worst, fabsl(s->now - time) / (1 + time));
        for (size_t i = 0; i < CAST; i++) {
            if (left[i] < 1e-6)
                count--;
            else if (tn_rng_uniform(&rng) < 0.05)
                worst =
                    fmaxl(worst, fabsl(s->clock->stop(s->clock, role(i)) - left[i]) / (1 + time));
            else
                continue;
            left[i] = 0.1 * floor(20 * tn_rng_uniform(&rng));
            start(s, role(i), (double)left[i]);
        }
        miscounts += count != 0;
    }
    note(s, (double)worst);
    note(s, (double)miscounts);
}

TEST(simgrid_clock, follows_random_starts_and_stops)
{
    perform(play_churn);
    CHECK_NEAR(seen[0], 0, 1e-12);
    CHECK_EQUAL(seen[1], 0);
}

static void play_ties(stage *s)
{
    start(s, NOWHERE, 1e12);
    advance(s);
    reset(s);
    start(s, ON_HOST, 0.1);
    start(s, ON_PIPE, 0.3);
    start(s, NOWHERE, 0.3 * (1 + 5e-12));
    start(s, NOWHERE + 1, 0.3 * (1 + 5e-11));
    advance(s);
    start(s, ON_HOST, 0.2);
    note_instant(s);
    start(s, ON_HOST, 1);
    note_instant(s);
    note_instant(s);

    reset(s);
    start(s, ON_BUS, 0.3);
    start(s, ON_HOST, 0.1);
    advance(s);
    start(s, ON_BUS + 1, 0.2);
    start(s, ON_BUS + 2, 0.2 * (1 + 1e-13));
    note_instant(s);

    reset(s);
    start(s, NOWHERE, 1);
    start(s, CONTINUOUS, 1 + 1e-12);
    start(s, NOWHERE + 1, 1 + 2e-12);
    note_instant(s);
    note_instant(s);
}

TEST(simgrid_clock, joins_ties_without_drift)
{
    perform(play_ties);
    CHECK_SEEN(3, 0.3, 1, 0.3 * (1 + 5e-11), 1, 1.3, 3, 0.7, 1, 1, 2, 1 + 1e-12);
}

static void play_tiny_delays(stage *s)
{
    for (uint32_t id = 0; id < CONTINUOUS; id += WIDTH)
        start(s, id, 0);
    start(s, CONTINUOUS, 1e5);
    note_instant(s);
    note_instant(s);
    for (uint32_t id = 0; id < CONTINUOUS; id += WIDTH)
        start(s, id, 1e-30);
    note_instant(s);
}

TEST(simgrid_clock, ends_delays_below_its_resolution_at_once)
{
    perform(play_tiny_delays);
    CHECK_SEEN(4, 0, 1, 1e5, 4, 1e5);
}

static void play_stops(stage *s)
{
    const tn_transition_id ids[] = {ON_HOST + 3, ON_PIPE, ON_BUS, NOWHERE};
    for (size_t i = 0; i < TN_LENGTH(ids); i++)
        start(s, ids[i], 5);
    start(s, ON_BUS + 1, 3);
    start(s, CONTINUOUS, 2);
    advance(s);
    for (size_t i = 0; i < TN_LENGTH(ids); i++) {
        note(s, s->clock->stop(s->clock, ids[i]));
        start(s, ids[i], 0.5);
        note(s, s->clock->stop(s->clock, ids[i]));
    }
    start(s, ON_PIPE, 7);
    note_instant(s);
    note_instant(s);
}

TEST(simgrid_clock, stop_returns_what_is_left)
{
    perform(play_stops);
    CHECK_SEEN(3, 0.5, 3, 0.5, 4, 0.5, 3, 0.5, 1, 4, 1, 9);
}

static void play_full_host(stage *s)
{
    for (uint32_t id = ON_HOST; id < ON_PIPE; id += 4) {
        start(s, id, 9);
        s->clock->stop(s->clock, id);
        start(s, id, 2);
    }
    note_instant(s);
}

TEST(simgrid_clock, stop_frees_the_core_at_once)
{
    perform(play_full_host);
    CHECK_SEEN(250, 2);
}

static void play_horizon(stage *s)
{
    for (uint32_t id = 0; id < CONTINUOUS; id += WIDTH)
        start(s, id, 1 + id);
    start(s, CONTINUOUS, 0.1 + 0.2);
    note(s, (double)s->clock->advance(s->clock, 0.3, &s->now, s->ended));
    note(s, (double)s->clock->advance(s->clock, 0.9, &s->now, s->ended));
    reset(s);
    start(s, ON_BUS, 1e4);
    note_instant(s);
}

TEST(simgrid_clock, stops_at_the_horizon_and_resets)
{
    perform(play_horizon);
    CHECK_SEEN(1, 0, 1, 1e4);
}
