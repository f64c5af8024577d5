#include "analytic/builder.h"

#include "net/measure_text.h"

#include <stdarg.h>
#include <stdio.h>

const tn_markov_limits roomy = {.max_states = 20000000, .max_bytes = 1 << 30, .threads = 1};

label text(const char *format, ...)
{
    label result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.at, sizeof result.at, format, arguments);
    va_end(arguments);
    return result;
}

tn_place_id place(tn_net *net, const char *name, tn_tokens initial)
{
    tn_place_id id = tn_names_find(&net->place_names, name);
    return id != TN_NONE ? id : tn_net_add_place(net, name, (tn_place){.initial = initial});
}

static const tn_expr *compiled(tn_net *net, const char *source)
{
    const tn_expr *expr;
    tn_scope scope = {.places = &net->place_names};
    REQUIRE_OK(tn_expr_compile(source, &scope, &net->arena, &expr, &test_error));
    return expr;
}

tn_expr_id expression(tn_net *net, const char *source)
{
    return tn_net_add_expr(net, compiled(net, source));
}

uint32_t erlang(tn_net *net, unsigned phases)
{
    tn_law law;
    REQUIRE_OK(tn_law_make(TN_ERLANG, 1 / sqrt(phases), &law, &test_error));
    return tn_net_add_law(net, &law);
}

static void add_arcs(tn_net *net, tn_transition_id id, tn_arc_kind kind, const char *places)
{
    char *rest = tn_arena_copy(&net->arena, places);
    for (char *name; (name = strtok_r(rest, " ", &rest));)
        tn_net_add_arc(net, id, kind, tn_plain_arc(place(net, name, 0), 1));
}

tn_transition_id transition(tn_net *net, const char *name, tn_transition t, const char *inputs,
                            const char *outputs)
{
    tn_transition_id id = tn_net_add_transition(net, name, t);
    add_arcs(net, id, TN_INPUT, inputs);
    add_arcs(net, id, TN_OUTPUT, outputs);
    return id;
}

tn_transition_id timed(tn_net *net, const char *name, double rate, const char *inputs,
                       const char *outputs)
{
    return transition(net, name, tn_timed_transition(1, rate), inputs, outputs);
}

tn_transition_id immediate(tn_net *net, const char *name, double weight, const char *inputs,
                           const char *outputs)
{
    return transition(net, name, tn_immediate_transition(0, weight), inputs, outputs);
}

tn_net *finished(tn_net *net)
{
    REQUIRE_OK(tn_net_finish(net, &test_error));
    return net;
}

void add_kanban(tn_net *net, tn_tokens n)
{
    static const double machine_rate[] = {1.2, 1.4, 1.3, 1.1};
    for (int cell = 1; cell <= 4; cell++)
        place(net, text("kan%d", cell).at, n);
    timed(net, "tin", 1, "kan1", "m1");
    timed(net, "tout", 0.9, "out4", "kan4");
    timed(net, "s123", 0.4, "out1 kan2 kan3", "kan1 m2 m3");
    timed(net, "s234", 0.5, "out2 out3 kan4", "kan2 kan3 m4");
    for (int cell = 1; cell <= 4; cell++) {
        label machine = text("m%d", cell);
        label back = text("back%d", cell);
        double rate = machine_rate[cell - 1];
        timed(net, text("tredo%d", cell).at, 0.3 * rate, machine.at, back.at);
        timed(net, text("tok%d", cell).at, 0.7 * rate, machine.at, text("out%d", cell).at);
        timed(net, text("tback%d", cell).at, 0.3, back.at, machine.at);
    }
}

tn_question ask(tn_net *net, tn_horizon horizon, double time, const char *goal,
                const char *measures)
{
    tn_measure *list = TN_ARRAY(&net->arena, tn_measure, strlen(measures) / 4 + 1);
    size_t count = 0;
    char *rest = tn_arena_copy(&net->arena, measures);
    for (char *one; (one = strtok_r(rest, ";", &rest));)
        REQUIRE_OK(tn_measure_parse(one, net, NULL, &net->arena, &list[count++], &test_error));
    return (tn_question){horizon, time, goal ? compiled(net, goal) : NULL, list,
                         .measure_count = count};
}

tn_markov_solution solved(const tn_net *net, tn_question question)
{
    tn_markov_solution solution;
    REQUIRE_OK(tn_markov_solve(net, &question, &roomy, &solution, &test_error));
    return solution;
}

double cdf_at(const tn_markov_solution *solution, double time)
{
    double probability;
    REQUIRE_OK(tn_passage_cdf(solution->passage, time, &probability, &test_error));
    return probability;
}

double quantile_at(const tn_markov_solution *solution, double p)
{
    double time;
    REQUIRE_OK(tn_passage_quantile(solution->passage, p, &time, &test_error));
    return time;
}

tn_status attempt(const tn_net *net, tn_question question, tn_markov_limits limits)
{
    tn_markov_solution solution;
    tn_status status = tn_markov_solve(net, &question, &limits, &solution, &test_error);
    tn_markov_solution_free(&solution);
    return status;
}
