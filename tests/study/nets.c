/* General nets through the commands: closed forms, and simulation against the solver. */
#include <math.h>
#include <stdlib.h>

#include "analytic/builder.h"
#include "commands.h"
#include "model/model.h"
#include "random_net.h"

/* A model that owns a net, and the options to study it with. */
typedef struct {
    tn_model model;
    tn_options *options;
    tn_result *result;
} study;

static study study_of(tn_net *net)
{
    study s = {.options = tn_options_create()};
    REQUIRE_OK(tn_model_init(&s.model, "net", &test_error));
    s.model.workload = TN_NET;
    s.model.net = net;
    tn_options_on_warning(s.options, test_listener.warning, NULL);
    return s;
}

static void set(const study *s, const char *name, const char *value)
{
    REQUIRE_OK(tn_options_set(s->options, name, value, &test_error));
}

static tn_status simulate(study *s)
{
    tn_result_destroy(s->result);
    return tn_simulate(&s->model, s->options, &s->result, &test_error);
}

static void end_study(study *s)
{
    tn_result_destroy(s->result);
    tn_options_destroy(s->options);
    tn_model_free(&s->model);
}

static const char *const engines[] = {"native", "simgrid"};

TEST(nets, simulation_and_solver_agree_on_random_nets)
{
    static const char *const questions[][3] = {{"events", "60000", "events"},
                                               {"time", "1.5", "replications"},
                                               {"until", "#p0 == 0", "replications"}};
    double tests[3] = {0};
    for (uint64_t seed = 0; seed < 150; seed++) {
        study s = study_of(random_net(seed / 3));
        bool on_simgrid = seed % 10 == 0;
        set(&s, questions[seed % 3][0], questions[seed % 3][1]);
        set(&s, questions[seed % 3][2], seed % 3 ? "3000" : "60000");
        set(&s, "engine", engines[on_simgrid]);
        set(&s, "measure", "both=P{#p0 > 0 && #p1 > 0}");
        set(&s, "measure", "square=E{#p2^2}");
        if (seed % 3 == 2)
            set(&s, "events", "20000"); /* some never get there */
        tn_status status = tn_validate(&s.model, s.options, &s.result, &test_error);
        if (status == TN_OK) {
            check_that(number(s.result, "agree") == 1, __FILE__, __LINE__, "seed %d disagrees",
                       (int)seed);
            tests[seed % 3] += number(s.result, "tests");
        } else {
            CHECK_FAILS(status, TN_ELIMIT, "has not met its condition");
        }
        end_study(&s);
    }
    CHECK(tests[0] > 200 && tests[1] > 200 && tests[2] > 100);
}

/* A job of constant length 2 is interrupted at rate 1, for a time of mean 1/2. */
static tn_net *interrupted_job(bool keeps_age)
{
    tn_net *net = tn_net_create();
    place(net, "job", 1);
    place(net, "up", 1);
    tn_transition work = tn_timed_transition(2, 1);
    work.law = tn_net_add_law(net, &TN_CONSTANT_LAW);
    work.keeps_age = keeps_age;
    transition(net, "work", work, "job up", "done up");
    timed(net, "fail", 1, "up", "down");
    timed(net, "mend", 2, "down", "up");
    return finished(net);
}

TEST(nets, memory_policies_resume_or_repeat_the_work)
{
    const double means[] = {(exp(2) - 1) * 1.5, 2 * 1.5};
    for (size_t i = 0; i < 4; i++) {
        study s = study_of(interrupted_job(i % 2));
        set(&s, "engine", engines[i / 2]);
        set(&s, "until", "#done > 0");
        set(&s, "replications", i / 2 ? "3000" : "50000");
        REQUIRE_OK(simulate(&s));
        CHECK_AGREES(s.result, "completion", means[i % 2]);
        end_study(&s);
    }
}

static tn_net *md1_queue(double load)
{
    tn_net *net = tn_net_create();
    place(net, "queue", 0);
    timed(net, "arrive", load, "", "queue");
    tn_transition serve = tn_timed_transition(1, 1);
    serve.law = tn_net_add_law(net, &TN_CONSTANT_LAW);
    transition(net, "serve", serve, "queue", "");
    return finished(net);
}

TEST(nets, batch_means_cover_the_truth_after_a_long_warm_up)
{
    enum { SEEDS = 200 };
    tn_net *net = md1_queue(0.6);
    net->places.at[0].initial = 500;
    study s = study_of(net);
    set(&s, "events", "40000");
    double covered = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        REQUIRE_OK(tn_options_set_number(s.options, "seed", seed, &test_error));
        REQUIRE_OK(simulate(&s));
        double truth = 0.6 + 0.6 * 0.6 / (2 * 0.4); /* Pollaczek and Khinchine */
        covered += number(s.result, "measures/tokens.queue/ci/0") <= truth &&
                   truth <= number(s.result, "measures/tokens.queue/ci/1");
    }
    CHECK(number(s.result, "long_run/warm_up") > 500 / 0.4 * 0.8);
    CHECK_NEAR(covered / SEEDS, 0.95, 0.05);
    end_study(&s);
}

TEST(nets, a_run_with_no_steady_state_says_so)
{
    study s = study_of(md1_queue(1.2));
    set(&s, "events", "100000");
    REQUIRE_OK(simulate(&s));
    CHECK_EQUAL(number(s.result, "long_run/settled"), 0);
    CHECK_CONTAINS(test_warnings, "has not settled");
    end_study(&s);
}

TEST(nets, a_deadlock_is_reported)
{
    for (size_t i = 0; i < 2; i++) {
        const tn_result *r = answer_to("simulate nets/philosophers.pnml --engine %s", engines[i]);
        CHECK_EQUAL(number(r, "long_run/deadlock"), 1);
        CHECK_EQUAL(tn_result_count(member(r, "measures")), 0);
    }
    tn_net *net = tn_net_create();
    place(net, "start", 1);
    timed(net, "win", 1, "start", "won");
    timed(net, "lose", 3, "start", "lost");
    study s = study_of(finished(net));
    set(&s, "until", "#won > 0");
    REQUIRE_OK(simulate(&s));
    CHECK(isinf(number(s.result, "completion/mean")));
    CHECK_NEAR(number(s.result, "completion/reached/probability"), 0.25,
               4 * sqrt(0.25 * 0.75 / 1000));
    end_study(&s);
}

TEST(nets, nothing_hangs)
{
    tn_net *net = tn_net_create();
    place(net, "a", 1);
    immediate(net, "spin", 1, "a", "a");
    study s = study_of(finished(net));
    CHECK_FAILS(simulate(&s), TN_EINPUT, "timeless trap");
    end_study(&s);

    s = study_of(md1_queue(0.5));
    set(&s, "until", "#queue < 0");
    set(&s, "events", "5000");
    CHECK_FAILS(simulate(&s), TN_ELIMIT, "replication 1 has not met its condition");
    end_study(&s);
}

TEST(nets, tied_constant_times_fire_in_the_order_of_the_net)
{
    for (size_t i = 0; i < 2; i++) {
        tn_net *net = tn_net_create();
        place(net, "prize", 1);
        place(net, "fuse", 1);
        tn_transition constant = tn_timed_transition(0.1, 1);
        constant.law = tn_net_add_law(net, &TN_CONSTANT_LAW);
        transition(net, "burn", constant, "fuse", "lit");
        constant.mean = 0.2;
        transition(net, "first", constant, "prize lit", "won");
        constant.mean = 0.3;
        transition(net, "second", constant, "prize", "lost");
        study s = study_of(finished(net));
        set(&s, "engine", engines[i]);
        set(&s, "time", "0.3");
        REQUIRE_OK(simulate(&s));
        CHECK_EQUAL(number(s.result, "measures/tokens.won/mean"), 1);
        end_study(&s);
    }
}

TEST(nets, a_graph_written_as_a_net_keeps_its_answer)
{
    static const char *const names[] = {"graph.pnml", "graph.PNPRO"};
    for (size_t i = 0; i < 2; i++) {
        const char *path = scratch_path(names[i]);
        answer_to("convert nets/random-13.xml --output %s", path);
        CHECK_NEAR(number(answer_to("solve %s --until deadlock", path), "completion/mean"),
                   31.365113523, 1e-8);
    }
    CHECK_REFUSED(TN_EINPUT, "give --to", "convert nets/random-13.xml --output %s",
                  scratch_path("graph.txt"));
}

TEST(nets, questions_that_do_not_fit_are_refused)
{
    CHECK_REFUSED(TN_EINPUT, "give --until", "simulate nets/mm1k.pnml --at 3");
    CHECK_REFUSED(TN_EINPUT, "unknown place 'nowhere'",
                  "solve nets/mm1k.pnml --measure m=E{#nowhere}");
    CHECK_REFUSED(TN_EINPUT, "two measures named 'm'",
                  "solve nets/mm1k.pnml --measure m=E{1} --measure m=E{2}");
    CHECK_REFUSED(TN_EINPUT, "--speeds means nothing for a net",
                  "solve nets/mm1k.pnml --speeds 1,2");
    CHECK_REFUSED(TN_EINPUT, "'mend'", "solve nets/repair.pnml");
    CHECK_REFUSED(TN_ELIMIT, "simulate", "solve nets/kanban.PNPRO --set N=3 --max-states 1000");
}
