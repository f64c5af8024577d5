#include <stdlib.h>
#include <string.h>

#include "analytic/builder.h"
#include "commands.h"
#include "compile/compile.h"
#include "formats/nets/print.h"
#include "random_model.h"
#include "random_net.h"
#include "random_runtime.h"
#include "reading.h"
#include "sim/native_clock.h"
#include "sim/player.h"

typedef tn_status net_writer(const tn_net *net, const char *name, FILE *stream, tn_error *err);

static tn_status save(net_writer *write, const tn_net *net, const char *path)
{
    FILE *stream = fopen(path, "w");
    REQUIRE(stream);
    tn_status status = write(net, "a <net>", stream, &test_error);
    REQUIRE(fclose(stream) == 0);
    return status;
}

static void round_trip(net_writer *write, const tn_net *net, tn_model *copy)
{
    const char *path = scratch_path("net");
    REQUIRE_OK(save(write, net, path));
    REQUIRE_OK(read_path(copy, path, NULL));
}

static bool same_code(const tn_expr *a, const tn_expr *b)
{
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = a->ops[i].code == b->ops[i].code && a->ops[i].place == b->ops[i].place &&
               a->ops[i].number == b->ops[i].number;
    return same;
}

static bool same_expr(const tn_net *a, tn_expr_id x, const tn_net *b, tn_expr_id y)
{
    return x == TN_NONE || y == TN_NONE ? x == y : same_code(&a->exprs.at[x], &b->exprs.at[y]);
}

static void check_same_transition(const tn_net *a, const tn_net *b, tn_transition_id id)
{
    const tn_transition *s = &a->transitions.at[id];
    const tn_transition *t = &b->transitions.at[id];
    CHECK_TEXT(tn_transition_name(b, id), tn_transition_name(a, id));
    CHECK(s->mean == t->mean && (s->rate_expr != TN_NONE || s->rate == t->rate));
    CHECK(same_expr(a, s->rate_expr, b, t->rate_expr) && same_expr(a, s->guard, b, t->guard));
    CHECK(s->servers == t->servers && s->activity == t->activity && s->priority == t->priority);
    CHECK(s->dispatcher == t->dispatcher && s->rank == t->rank);
    CHECK(s->elapsed == t->elapsed && s->slowdown == t->slowdown);
    CHECK(s->behind == t->behind && s->joins == t->joins);
    CHECK(s->host == t->host && s->destination == t->destination);
    CHECK(s->immediate == t->immediate && s->keeps_age == t->keeps_age && s->on_bus == t->on_bus);
    tn_rng first = tn_rng_stream(1, id);
    tn_rng second = first;
    double rounding = tn_takes_three_points(a->laws.at[s->law].family) ? 1e-14 : 0;
    for (int draw = 0; draw < 4; draw++)
        CHECK_NEAR(tn_law_draw(&b->laws.at[t->law], &second),
                   tn_law_draw(&a->laws.at[s->law], &first), rounding);
}

static double time_after(const tn_net *net, uint64_t firings)
{
    tn_arena arena = {0};
    tn_clock *clock = tn_native_clock_create();
    tn_player player;
    tn_player_init(&player, net, &(tn_question){.horizon = TN_UNTIL_GOAL}, clock, &arena);
    REQUIRE(clock && !arena.failed);
    REQUIRE_OK(tn_player_begin(&player, (tn_rng_key){.replication = 7}, &test_error));
    REQUIRE_OK(tn_player_play(&player, firings, &test_error));
    tn_native_clock_destroy(clock);
    tn_arena_free(&arena);
    return player.now;
}

static void check_pnml_round_trip(const tn_net *a)
{
    tn_model copy;
    round_trip(tn_write_pnml, a, &copy);
    const tn_net *b = copy.net;
    CHECK_TEXT(copy.name, "a <net>");
    CHECK(a->ends_first == b->ends_first);
    REQUIRE(a->places.count == b->places.count && a->transitions.count == b->transitions.count);
    REQUIRE(a->hosts.count == b->hosts.count && a->dispatchers.count == b->dispatchers.count);
    REQUIRE(a->slowdowns.count == b->slowdowns.count);
    for (size_t i = 0; i < a->slowdowns.count; i++)
        CHECK(tn_law_equal(&a->slowdowns.at[i], &b->slowdowns.at[i]));
    CHECK(memcmp(a->places.at, b->places.at, a->places.count * sizeof(tn_place)) == 0);
    for (tn_place_id id = 0; id < a->places.count; id++)
        CHECK_TEXT(tn_place_name(b, id), tn_place_name(a, id));
    for (size_t i = 0; i < a->hosts.count; i++)
        CHECK(a->hosts.at[i].speed == b->hosts.at[i].speed &&
              a->hosts.at[i].cores == b->hosts.at[i].cores &&
              a->hosts.at[i].shared == b->hosts.at[i].shared);
    for (size_t i = 0; i < a->dispatchers.count; i++)
        CHECK(memcmp(&a->dispatchers.at[i], &b->dispatchers.at[i],
                     offsetof(tn_dispatcher, passing) + 1) == 0);
    for (tn_transition_id id = 0; id < a->transitions.count; id++)
        check_same_transition(a, b, id);
    size_t rows = a->transitions.count * TN_ARC_KINDS;
    REQUIRE(memcmp(a->first_arc, b->first_arc, (rows + 1) * sizeof(uint32_t)) == 0);
    for (const tn_arc *x = a->arcs, *y = b->arcs; x < a->arcs + a->first_arc[rows]; x++, y++)
        CHECK(x->place == y->place && same_expr(a, x->expr, b, y->expr) &&
              (x->expr != TN_NONE || x->weight == y->weight));
    double time = time_after(a, 1000);
    CHECK_NEAR(time_after(b, 1000), time, 1e-13 * time);
    tn_model_free(&copy);
}

typedef struct {
    tn_law law;
    uint32_t most_tasks;
    tn_dispatch dispatch;
    tn_features features;
} graph_choices;

/* One in seven has no allocation. */
static tn_net *random_graph_net(tn_model *model, uint64_t seed, graph_choices choices)
{
    random_model_options options = random_options(seed);
    options.tasks = options.tasks < choices.most_tasks ? options.tasks : choices.most_tasks;
    options.law = choices.law;
    options.dispatch = choices.dispatch;
    options.allocated = true;
    random_model(model, options, seed);
    add_random_runtime(model, choices.features, options.grid, seed);
    tn_allocation allocation = allocation_in_model(model);
    bool is_online = seed % 7 == 0 && choices.dispatch != TN_DISPATCH_TIME_SHARED;
    tn_compiling how = {.dispatch = choices.dispatch, .named = true};
    tn_compiled out;
    REQUIRE_OK(tn_compile(model, is_online ? NULL : &allocation, how, &out, &test_error));
    tn_net *net = out.net;
    out.net = NULL;
    tn_compiled_free(&out);
    return net;
}

static tn_law law_of_family(tn_family family)
{
    static const double values[] = {0.1, 2, 1. / 3, 7};
    tn_law law;
    double mean;
    if (family == TN_EMPIRICAL)
        REQUIRE_OK(tn_law_empirical(values, TN_LENGTH(values), &law, &mean, &test_error));
    else if (tn_takes_three_points(family))
        REQUIRE_OK(
            tn_law_of_three_points(family, (tn_three_points){2, 4, 12}, &law, &mean, &test_error));
    else
        REQUIRE_OK(tn_law_make(family, family < TN_NORMAL ? NAN : 0.3, &law, &test_error));
    return law;
}

TEST(net_writers, pnml_keeps_every_field)
{
    for (uint64_t seed = 0; seed < 150; seed++) {
        tn_net *net = random_net(seed);
        check_pnml_round_trip(net);
        tn_net_destroy(net);

        tn_model model;
        net =
            random_graph_net(&model, seed,
                             (graph_choices){law_of_family((tn_family)(seed / 4 % TN_FAMILY_COUNT)),
                                             100, (tn_dispatch)(seed % TN_DISPATCH_COUNT),
                                             seed % 3 ? ~(tn_features)0 : 0});
        check_pnml_round_trip(net);
        tn_net_destroy(net);
        tn_model_free(&model);
    }
}

TEST(net_writers, the_pnml_of_every_workload_runs_as_its_model_does)
{
    static const char *const paths[] = {"nets/all-constructs.xml",
                                        "nets/fork-join-stream.xml",
                                        "nets/four-chains.xml",
                                        "nets/load-dependent.xml",
                                        "nets/master-slave.xml",
                                        "nets/priority-tasks.xml",
                                        "nets/six-tasks.xml",
                                        "nets/twenty-types.xml",
                                        "validation/compatibility/files/resources.xml",
                                        "validation/compatibility/files/stream.xml"};
    static const char run[] = "simulate %s --engine native --replications 5 --time 50";
    const char *net = scratch_path("model.pnml");
    for (size_t i = 0; i < TN_LENGTH(paths); i++) {
        answer_to("convert %s --output %s", paths[i], net);
        double firings = number(answer_to(run, paths[i]), "firings");
        CHECK(firings > 0);
        CHECK_EQUAL(number(answer_to(run, net), "firings"), firings);
    }
}

static void check_pnpro_answer(tn_net *net, tn_horizon horizon, const char *measures)
{
    tn_model copy;
    round_trip(tn_write_pnpro, net, &copy);
    CHECK_TEXT(test_warnings, "");
    tn_question question = ask(net, horizon, 1.5, NULL, measures);
    tn_markov_solution expected = solved(net, question);
    tn_markov_solution actual = solved(copy.net, question);
    CHECK_EQUAL(actual.size.states, expected.size.states);
    if (horizon == TN_UNTIL_GOAL)
        CHECK_NEAR(actual.mean, expected.mean, 1e-8);
    for (size_t i = 0; i < question.measure_count; i++)
        CHECK_NEAR(actual.measures[i], expected.measures[i], 1e-8);
    tn_markov_solution_free(&expected);
    tn_markov_solution_free(&actual);
    tn_model_free(&copy);
}

TEST(net_writers, pnpro_keeps_the_answer)
{
    for (uint64_t seed = 0; seed < 150; seed++) {
        tn_net *net = random_net(seed);
        for (size_t id = 0; id < net->transitions.count; id++) {
            tn_transition *t = &net->transitions.at[id];
            if (t->keeps_age || t->on_bus || t->rate_expr != TN_NONE)
                t->law = 0;
        }
        check_pnpro_answer(net, TN_AT_TIME, "E{#p0};E{#p1 * #p2};E{#store}");
        tn_net_destroy(net);

        tn_model model;
        net = random_graph_net(
            &model, seed,
            (graph_choices){TN_EXPONENTIAL_LAW, 6, (tn_dispatch)(seed % TN_DISPATCH_FIRST_COME),
                            TN_WITH_NEEDS | TN_WITH_RETRIES | TN_WITH_RETRY_LIMITS});
        check_pnpro_answer(net, TN_UNTIL_GOAL, "");
        check_pnpro_answer(net, TN_AT_TIME, "E{#done}");
        tn_net_destroy(net);
        tn_model_free(&model);
    }
}

TEST(net_writers, pnpro_lets_a_small_task_pass_a_wide_one)
{
    tn_net *net = tn_net_create();
    REQUIRE(net);
    tn_dispatcher_id dispatcher = tn_net_add_dispatcher(net, place(net, "cores", 1));
    static const char *const names[] = {"wide", "small"};
    for (uint32_t rank = 0; rank < 2; rank++) {
        tn_transition start = tn_immediate_transition(1, 1);
        start.dispatcher = dispatcher;
        start.rank = rank;
        tn_net_add_arc(net, tn_net_add_transition(net, names[rank], start), TN_INPUT,
                       tn_plain_arc(0, 2 - (tn_tokens)rank));
    }
    tn_model copy;
    round_trip(tn_write_pnpro, finished(net), &copy);
    CHECK(tn_has_concession(copy.net, 1, (tn_tokens[]){1}, TN_NONE));
    CHECK(!tn_has_concession(copy.net, 1, (tn_tokens[]){2}, TN_NONE));
    tn_model_free(&copy);
    tn_net_destroy(net);
}

TEST(net_writers, pnpro_refuses_what_it_cannot_express)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, "nets/repair.pnml", NULL));
    tn_net *net = model.net;
    const char *path = scratch_path("net");
    CHECK_FAILS(save(tn_write_pnpro, net, path), TN_EINPUT, "'mend': PNPRO cannot express age");
    net->transitions.at[1].keeps_age = false;
    net->transitions.at[1].elapsed = 1;
    CHECK_FAILS(save(tn_write_pnpro, net, path), TN_EINPUT, "a time that is under way");
    net->transitions.at[1].elapsed = 0;
    net->transitions.at[0].slowdown = 0;
    CHECK_FAILS(save(tn_write_pnpro, net, path), TN_EINPUT, "cannot express slowdowns");
    net->transitions.at[0].slowdown = TN_NONE;
    REQUIRE_OK(save(tn_write_pnpro, net, path));
    net->transitions.at[0].rate_expr = expression(net, "log(#up)");
    CHECK_FAILS(save(tn_write_pnpro, net, path), TN_EINPUT, "'fail': PNPRO cannot express log");
    net->transitions.at[2].law = net->transitions.at[1].law;
    net->transitions.at[3].immediate = net->ends_first = true;
    CHECK_FAILS(save(tn_write_pnpro, net, path), TN_EINPUT, "times which tie");
    tn_model_free(&model);
}

TEST(net_writers, names_stay_text)
{
    tn_net *net = tn_net_create();
    REQUIRE(net);
    static const char *const names[] = {"<b>\"x\"\\N&lt; ", "a-b", "a_b", "True", "1", "仕事", "t"};
    for (size_t i = 0; i < TN_LENGTH(names); i++)
        place(net, names[i], 1);
    tn_transition t = tn_timed_transition(1, 1e-20);
    t.guard = expression(net, "#\"<b>\\\"x\\\"\\\\N&lt; \" > #\"a-b\"");
    transition(net, "t", t, "t", "1");
    check_pnml_round_trip(finished(net));

    const char *path = scratch_path("net");
    REQUIRE_OK(save(tn_write_net_dot, net, path));
    char *written = file_text(path);
    CHECK_CONTAINS(written, "p0 [label=\"<b>\\\"x\\\"\\\\N&amp;lt; ");
    free(written);
    REQUIRE_OK(save(tn_write_pnpro, net, path));
    written = file_text(path);
    CHECK_CONTAINS(written, "name=\"t_7\" type=\"EXP\" delay=\"1.0e-20\" nservers=\"1\"");
    CHECK_CONTAINS(written, "&gt; #a_b_1\"");
    CHECK_CONTAINS(written, "name=\"_True\"");
    free(written);
    tn_net_destroy(net);
}

TEST(net_writers, printed_expressions_mean_the_same)
{
    static const char *const cases[][2] = {
        {"#a - (#b - 1) - 2", "#a - (#b - 1) - 2"},
        {"-#a + #b * -2", "(-#a) + #b * (-2)"},
        {"-(#a + 0.5) ^ 2", "Round[-Pow[1.0 * (#a + 0.5), 2]]"},
        {"#a / (#b * 2)", "Round[1.0 * #a / (#b * 2)]"},
        {"(#a > 1) * 3", "If[#a > 1, 1, 0] * 3"},
        {"if(#a && (#b || #a < 2), 1, 2)", "If[(#a != 0) && ((#b != 0) || #a < 2), 1, 2]"},
        {"min(#a, #b, 3, max(1, #a))", "Min[Min[Min[#a, #b], 3], Max[1, #a]]"},
        {"quotient(#a + 1, 2)", "Floor[1.0 * (#a + 1) / 2]"},
        {"!(#a == 1) == (#b < 2)", "If[(!(If[#a == 1, 1, 0] == If[#b < 2, 1, 0])), 1, 0]"},
    };
    tn_net *net = tn_net_create();
    REQUIRE(net);
    place(net, "a", 0);
    place(net, "b", 0);
    tn_printer printer = {.places = &net->place_names};
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        tn_expr_id id = expression(net, cases[i][0]);
        tn_expr_id again = expression(net, tn_print(&printer, &net->exprs.at[id], TN_OWN_SYNTAX));
        CHECK(same_expr(net, id, net, again));
        CHECK_TEXT(tn_print(&printer, &net->exprs.at[id], TN_GREATSPN_INTEGER), cases[i][1]);
    }
    tn_printer_free(&printer);
    tn_net_destroy(net);
}
