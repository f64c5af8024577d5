#include "analytic/markov/markov.h"

#include <math.h>
#include <stdlib.h>

#include "analytic/markov/goal.h"
#include "analytic/markov/passage.h"
#include "analytic/markov/reachability.h"
#include "analytic/markov/rewards.h"
#include "analytic/markov/transient.h"

/* The classes, the search for them, and the vectors of a question. */
enum { LONG_RUN_BYTES_PER_STATE = 24, OTHER_BYTES_PER_STATE = 64 };

typedef struct {
    const tn_net *net;
    const tn_question *question;
    tn_markov_solution *solution;
    tn_space space;
    tn_classes classes;
    tn_solver solver;
    double *mass; /* [states]; at first the distribution at time 0 */

    tn_totals totals;
    tn_arena arena;
} problem;

tn_status tn_markov_count(const tn_net *net, const tn_markov_limits *limits, tn_chain_size *size,
                          tn_error *err)
{
    tn_space space;
    tn_status status = tn_space_explore(&space, net, NULL, false, limits, err);
    *size = space.size;
    bool is_trapped = space.moves.is_trapped;
    tn_space_free(&space);
    if (!is_trapped)
        return status;
    tn_warn(limits->listener, TN_NOWHERE, "%s; so all markings are counted, vanishing ones too",
            err ? err->message : "a timeless trap");
    tn_reachability graph;
    TN_TRY(tn_explore_markings(net, (tn_marking_search){.place = TN_NONE}, limits, &graph, err));
    if (!graph.is_complete)
        return tn_fail(err, TN_ELIMIT,
                       "the net has more markings than --max-states or --max-memory allows");
    *size = (tn_chain_size){graph.markings, graph.arcs, true};
    return TN_OK;
}

static tn_status check_time(const tn_net *net, tn_transition_id id, tn_error *why)
{
    const tn_transition *t = &net->transitions.at[id];
    const char *name = tn_transition_name(net, id);
    tn_family family = net->laws.at[t->law].family;
    if (family != TN_EXPONENTIAL && family != TN_ERLANG)
        return tn_fail(why, TN_EINPUT,
                       "a Markov chain needs exponential or Erlang times, and '%s' is %s", name,
                       tn_family_name(family));
    if (t->slowdown != TN_NONE)
        return tn_fail(why, TN_EINPUT, "a Markov chain cannot take slowdowns, and '%s' has one",
                       name);
    if (family == TN_ERLANG && t->elapsed > 0)
        return tn_fail(why, TN_EINPUT,
                       "a Markov chain cannot take an Erlang time that is under way, as '%s' is",
                       name);
    return TN_OK;
}

bool tn_markov_applies(const tn_net *net, tn_error *why)
{
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        if (!net->transitions.at[id].immediate && check_time(net, id, why) != TN_OK)
            return false;
    return true;
}

/* ---- From weights on states to measures ---- */

static tn_status sum_rewards(problem *p, const double *spent, const double *moment, tn_error *err)
{
    return tn_sum_rewards(&p->space, p->net, p->question, (tn_weights){p->mass, spent, moment},
                          p->solver.threads, &p->totals, err);
}

static double average(long double total, double time)
{
    return time > 0 && isfinite(time) ? (double)total / time : NAN;
}

static double value_of(const problem *p, size_t index, double reward_divisor, double firing_divisor)
{
    const tn_measure *measure = &p->question->measures[index];
    if (measure->kind == TN_MEASURE_THROUGHPUT)
        return average(p->totals.firings[measure->subject], firing_divisor);
    long double earned = 0;
    for (size_t i = 0; i < measure->impulse_count; i++)
        earned += measure->impulses[i].amount * p->totals.firings[measure->impulses[i].transition];
    if (measure->accumulates)
        return isfinite(firing_divisor) ? (double)(p->totals.rewards[index] + earned) : NAN;
    return average(p->totals.rewards[index], reward_divisor) +
           (measure->impulse_count > 0 ? average(earned, firing_divisor) : 0);
}

static void set_measures(problem *p, double reward_divisor, double firing_divisor)
{
    for (size_t i = 0; i < p->question->measure_count; i++)
        p->solution->measures[i] = value_of(p, i, reward_divisor, firing_divisor);
}

/* ---- The three horizons ---- */

static bool has_one_live_end(const tn_classes *classes)
{
    uint32_t ends = 0;
    bool moves = false;
    for (uint32_t id = 0; id < classes->count; id++) {
        ends += classes->closed[id];
        moves |= classes->closed[id] && tn_group_size(classes->members, id) > 1;
    }
    return ends == 1 && (moves || classes->count == 1);
}

tn_status tn_markov_is_ergodic(const tn_net *net, const tn_markov_limits *limits, bool *ergodic,
                               tn_error *err)
{
    tn_space space;
    tn_arena arena = {0};
    tn_status status = tn_space_explore(&space, net, NULL, true, limits, err);
    if (status == TN_OK) {
        tn_classes classes = tn_chain_classes(&space.chain, &arena);
        *ergodic = !arena.failed && has_one_live_end(&classes);
        status = arena.failed ? tn_no_memory(err) : TN_OK;
    }
    tn_arena_free(&arena);
    tn_space_free(&space);
    return status;
}

static tn_status solve_long_run(problem *p, tn_error *err)
{
    TN_TRY(tn_limiting_distribution(&p->space.chain, &p->classes, &p->solver, p->mass, err));
    p->solution->solver = tn_solver_name(&p->solver);
    TN_TRY(sum_rewards(p, p->mass, NULL, err));
    set_measures(p, 1, 1);
    p->solution->ergodic = has_one_live_end(&p->classes);
    return TN_OK;
}

static tn_status solve_at_time(problem *p, tn_error *err)
{
    double *spent = TN_ARRAY(&p->arena, double, p->space.chain.states);
    if (!spent)
        return tn_no_memory(err);
    TN_TRY(tn_transient(&p->space.chain, &p->classes, p->question->time, &p->solver, p->mass, spent,
                        &p->solution->solver, err));
    TN_TRY(sum_rewards(p, spent, NULL, err));
    set_measures(p, 1, p->question->time);
    return TN_OK;
}

static tn_status sum_with_firing_times(problem *p, const double *moment, tn_error *err)
{
    size_t count = p->net->transitions.count;
    const long double *firings = p->totals.firings;
    const long double *moments = p->totals.moments;
    double *times = p->solution->firing_times = calloc(count + 1, sizeof *times);
    if (!times)
        return tn_no_memory(err);
    TN_TRY(sum_rewards(p, p->mass, moment, err));
    for (size_t id = 0; id < count; id++)
        times[id] = firings[id] > 0 || moments[id] > 0 ? (double)(moments[id] / firings[id]) : NAN;
    return TN_OK;
}

static tn_status solve_until_goal(problem *p, tn_error *err)
{
    tn_markov_solution *solution = p->solution;
    double *moment = TN_ARRAY(&p->arena, double, p->space.chain.states);
    if (!moment)
        return tn_no_memory(err);
    bool acyclic = p->classes.count == p->space.chain.states;
    TN_TRY(tn_time_to_goal(&p->space, &p->classes, &p->solver, p->mass, moment, solution, err));
    if (acyclic || solution->reached == 1)
        TN_TRY(sum_with_firing_times(p, moment, err));
    set_measures(p, solution->mean, solution->mean);
    return TN_OK;
}

static tn_status prepare(problem *p, const tn_markov_limits *limits, tn_error *err)
{
    const tn_question *question = p->question;
    const tn_expr *goal = question->horizon == TN_UNTIL_GOAL ? question->goal : NULL;
    TN_TRY(tn_space_explore(&p->space, p->net, goal, true, limits, err));
    p->solution->size = p->space.size;

    size_t states = p->space.chain.states;
    size_t bytes = tn_space_bytes(&p->space) + states * (question->horizon == TN_LONG_RUN
                                                             ? LONG_RUN_BYTES_PER_STATE
                                                             : OTHER_BYTES_PER_STATE);
    if (bytes > limits->max_bytes)
        return tn_no_room(states, err);
    p->solver = (tn_solver){.spare_bytes = limits->max_bytes - bytes, .threads = limits->threads};
    p->classes = tn_chain_classes(&p->space.chain, &p->arena);
    p->mass = TN_ARRAY(&p->arena, double, states);
    p->totals = tn_totals_create(p->net, question, &p->arena);
    p->solution->measures = calloc(question->measure_count + 1, sizeof(double));
    if (p->arena.failed || !p->solution->measures)
        return tn_no_memory(err);
    tn_space_start(&p->space, p->mass);
    return TN_OK;
}

tn_status tn_markov_solve(const tn_net *net, const tn_question *question,
                          const tn_markov_limits *limits, tn_markov_solution *solution,
                          tn_error *err)
{
    *solution = (tn_markov_solution){.reached = NAN, .mean = NAN, .sd = NAN};
    if (!tn_markov_applies(net, err))
        return TN_EINPUT;
    if (question->horizon == TN_AT_TIME && !(question->time >= 0 && isfinite(question->time)))
        return tn_fail(err, TN_EINPUT, "the time must be finite and not negative");

    problem p = {net, question, .solution = solution};
    tn_status status = prepare(&p, limits, err);
    if (status == TN_OK)
        status = question->horizon == TN_LONG_RUN  ? solve_long_run(&p, err)
                 : question->horizon == TN_AT_TIME ? solve_at_time(&p, err)
                                                   : solve_until_goal(&p, err);
    solution->iterations = p.solver.iterations;
    solution->residual = p.solver.residual;
    solution->accuracy = p.solver.accuracy + p.space.moves.accuracy;
    tn_space_free(&p.space);
    tn_arena_free(&p.arena);
    return status;
}

void tn_markov_solution_free(tn_markov_solution *solution)
{
    free(solution->measures);
    free(solution->firing_times);
    tn_passage_destroy(solution->passage);
    *solution = (tn_markov_solution){0};
}
