/* From weights on the states of a chain to sums of rewards and firings. */
#ifndef TN_ANALYTIC_MARKOV_REWARDS_H
#define TN_ANALYTIC_MARKOV_REWARDS_H

#include "analytic/markov/space.h"
#include "net/question.h"

/* Each has a number for each state. */
typedef struct {
    const double *mass;   /* weighs the rewards, but for those that accumulate */
    const double *spent;  /* weighs those, and the rates of firing */
    const double *moment; /* weighs them again; may be NULL */
} tn_weights;

typedef struct {
    long double *rewards; /* [measures] */
    long double *firings; /* [transitions], by `spent` */
    long double *moments; /* [transitions], by `moment` */
} tn_totals;

/* All 0. Sets arena->failed if memory runs out. */
tn_totals tn_totals_create(const tn_net *net, const tn_question *question, tn_arena *arena);

/* Adds to the totals. The number of threads changes no bit. */
tn_status tn_sum_rewards(tn_space *space, const tn_net *net, const tn_question *question,
                         tn_weights weights, size_t threads, const tn_totals *totals,
                         tn_error *err);

#endif
