/* The exact solution of a net with exponential or Erlang times, through its Markov chain. */
#ifndef TN_ANALYTIC_MARKOV_MARKOV_H
#define TN_ANALYTIC_MARKOV_MARKOV_H

#include "analytic/answer.h"

typedef struct {
    size_t max_states; /* tangible ones; past this or the next, TN_ELIMIT */
    size_t max_bytes;
    size_t threads; /* the answer does not depend on it */
    const tn_listener *listener;
} tn_markov_limits;

typedef struct {
    size_t states;   /* tangible, with those that enable nothing */
    size_t arcs;     /* ordered pairs of different states with a rate between them */
    bool is_trapped; /* in a timeless trap, so both are of all markings, the vanishing too */
} tn_chain_size;

/* Counts the chain without keeping its arcs. It takes any law: for the count, one that is not
 * Erlang is a single phase. A timeless trap gets a warning. */
tn_status tn_markov_count(const tn_net *net, const tn_markov_limits *limits, tn_chain_size *size,
                          tn_error *err);

/* Whether every run ends in the same class of states, and never stops. It takes any law, as above.
 */
tn_status tn_markov_is_ergodic(const tn_net *net, const tn_markov_limits *limits, bool *ergodic,
                               tn_error *err);

/* Whether every time is exponential, or Erlang from its beginning, and has no slowdown. If not,
 * `why` names a transition. */
bool tn_markov_applies(const tn_net *net, tn_error *why);

/* The distribution of the time until the goal. */
typedef struct tn_passage tn_passage;

/* P(T <= time), and the least time at which that reaches p, for 0 < p < 1. Both do more work on
 * demand, so they can fail. After the first, calls for earlier times are cheap. */
tn_status tn_passage_cdf(tn_passage *passage, double time, double *probability, tn_error *err);
tn_status tn_passage_quantile(tn_passage *passage, double p, double *time, tn_error *err);

/* A bound on the absolute error of the values of the CDF given so far. Ask for it last. */
double tn_passage_accuracy(const tn_passage *passage);

typedef struct {
    tn_chain_size size;
    const char *solver; /* what gave the answer, in a few words */
    size_t iterations;
    double residual; /* of the equations solved, scaled so that it has no unit */
    double accuracy; /* a bound on, or a cautious estimate of, the relative error of the answers */
    /* [question.measure_count]. The error of each is relative to the mean of its absolute value,
     * or for TN_AT_TIME to its largest value in any state, times the time if it accumulates. An
     * average over no time is NaN. */
    double *measures;

    bool ergodic; /* for TN_LONG_RUN: every run ends in the same class of states, and never stops */

    /* For TN_UNTIL_GOAL. If the goal may never be reached, `reached` is below 1, the mean and sd
     * are infinite, the measures are NaN, the CDF rises to `reached`, and a quantile at or above
     * it is infinite. */
    double reached;
    double mean;
    double sd;
    double sd_accuracy; /* as `accuracy`, which does not cover it: a variance is a difference */
    tn_passage *passage;
    /* [transitions]: the mean time at which a transition fires, over all its firings. NaN for one
     * that never does. NULL if the chain has cycles and may never reach the goal. */
    double *firing_times;
} tn_markov_solution;

/* Needs no tuning. An answer that it cannot vouch for is TN_ECONVERGE, never a wrong number.
 * Release the solution, even after a failure, with tn_markov_solution_free. */
tn_status tn_markov_solve(const tn_net *net, const tn_question *question,
                          const tn_markov_limits *limits, tn_markov_solution *solution,
                          tn_error *err);
void tn_markov_solution_free(tn_markov_solution *solution);

/* Gives an answer what a solution says of the time to the goal, and hands its CDF over. */
void tn_answer_with_passage(tn_answer *answer, tn_markov_solution *solution);

#endif
