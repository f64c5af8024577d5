#include "analytic/markov/semi_markov.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "analytic/markov/passage.h"
#include "analytic/markov/reachability.h"

/* The check must not keep the user of an unbounded net waiting for a refusal. */
enum { MOST_MARKINGS = 1000000 };

static bool is_general(const tn_net *net, const tn_transition *t)
{
    tn_family family = net->laws.at[t->law].family;
    return !t->immediate && family != TN_EXPONENTIAL && family != TN_ERLANG;
}

/* The net with exponential times for the general ones. It borrows all but its transitions. */
static tn_net exponential_twin(const tn_net *net, tn_arena *arena)
{
    tn_net twin = *net;
    twin.transitions.at = TN_ARRAY(arena, tn_transition, net->transitions.count);
    for (size_t id = 0; twin.transitions.at && id < net->transitions.count; id++) {
        tn_transition t = net->transitions.at[id];
        if (is_general(net, &t) && t.elapsed == 0 && t.rate_expr == TN_NONE) {
            t.mean *= tn_law_mean(&net->laws.at[t.law]);
            t.law = 0;
        }
        twin.transitions.at[id] = t;
    }
    return twin;
}

static tn_status check_alone(const tn_net *net, const tn_question *question,
                             tn_markov_limits limits, tn_arena *arena, tn_error *why)
{
    tn_net twin = exponential_twin(net, arena);
    bool *general = TN_ARRAY(arena, bool, net->transitions.count);
    if (arena->failed)
        return tn_no_memory(why);
    if (!tn_markov_applies(&twin, why))
        return TN_EINPUT;
    for (size_t id = 0; id < net->transitions.count; id++)
        general[id] = is_general(net, &net->transitions.at[id]);
    limits.max_states = limits.max_states < MOST_MARKINGS ? limits.max_states : MOST_MARKINGS;
    tn_reachability found;
    TN_TRY(tn_explore_markings(net, (tn_marking_search){TN_NONE, question->goal, general}, &limits,
                               &found, why));
    if (found.racer != TN_NONE)
        return tn_fail(why, TN_EINPUT,
                       "a Markov chain needs exponential or Erlang times, and '%s' is %s, and runs "
                       "beside another",
                       tn_transition_name(net, found.racer),
                       tn_family_name(net->laws.at[net->transitions.at[found.racer].law].family));
    return found.is_complete || tn_markov_applies(net, why) ? TN_OK : TN_EINPUT;
}

tn_status tn_semi_markov_check(const tn_net *net, const tn_question *question,
                               const tn_markov_limits *limits, tn_error *why)
{
    if (question->horizon == TN_AT_TIME)
        return tn_markov_applies(net, why) ? TN_OK : TN_EINPUT;
    tn_arena arena = {0};
    tn_status status = check_alone(net, question, *limits, &arena, why);
    tn_arena_free(&arena);
    return status;
}

/* By how much the variance of a time exceeds that of an exponential one of its mean. */
static double excess_variance(const tn_law *law, double scale)
{
    double mean = tn_law_mean(law);
    double square = mean + law->cv * law->cv; /* also of the normal law, which is cut at 0 */
    return scale * scale * (square - 2 * mean * mean);
}

/* The question with one more measure: the total excess variance of all firings. */
static tn_question with_excess(const tn_net *net, const tn_question *question, tn_arena *arena)
{
    static const tn_op zero = {.code = TN_OP_NUMBER};
    static const tn_expr nothing = {&zero, 1};
    tn_question longer = *question;
    tn_measure *measures = TN_ARRAY(arena, tn_measure, ++longer.measure_count);
    tn_impulse *impulses = TN_ARRAY(arena, tn_impulse, net->transitions.count);
    if (arena->failed)
        return longer;
    size_t count = 0;
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        if (is_general(net, t) && t->rate > 0)
            impulses[count++] =
                (tn_impulse){id, excess_variance(&net->laws.at[t->law], t->mean / t->rate)};
    }
    for (size_t i = 0; i < question->measure_count; i++)
        measures[i] = question->measures[i];
    measures[question->measure_count] =
        (tn_measure){"excess variance",    TN_MEASURE_REWARD,      .reward = &nothing,
                     .impulses = impulses, .impulse_count = count, .accumulates = true};
    longer.measures = measures;
    return longer;
}

/* A variance that is lost in its error is that of a constant. */
static void correct_sd(tn_markov_solution *solution, double excess)
{
    double own = solution->sd * solution->sd;
    double variance = own + excess;
    double error = 2 * solution->sd_accuracy * own +
                   (solution->accuracy + 8 * DBL_EPSILON) * (own + fabs(excess));
    solution->sd = variance > error ? sqrt(variance) : 0;
    solution->sd_accuracy = variance > error ? error / (2 * variance) : 0;
}

tn_status tn_semi_markov_solve(const tn_net *net, const tn_question *question,
                               const tn_markov_limits *limits, tn_markov_solution *solution,
                               tn_error *err)
{
    *solution = (tn_markov_solution){0};
    tn_arena arena = {0};
    tn_net twin = exponential_twin(net, &arena);
    tn_question longer = with_excess(net, question, &arena);
    tn_status status =
        arena.failed ? tn_no_memory(err) : tn_markov_solve(&twin, &longer, limits, solution, err);
    if (status == TN_OK && solution->reached == 1)
        correct_sd(solution, solution->measures[question->measure_count]);
    tn_passage_destroy(solution->passage);
    free(solution->firing_times);
    solution->passage = NULL;
    solution->firing_times = NULL;
    tn_arena_free(&arena);
    return status;
}
