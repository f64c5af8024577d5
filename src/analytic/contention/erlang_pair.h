/* Two independent times, each taken as the Erlang law with its mean and, as nearly as a whole order
 * allows, its variance (Mak 1986, eqs. 7, 15 and 16). */
#ifndef TN_ANALYTIC_CONTENTION_ERLANG_PAIR_H
#define TN_ANALYTIC_CONTENTION_ERLANG_PAIR_H

/* A mean of 0 stands for no time at all. */
typedef struct {
    double mean;
    double variance;
} tn_lapse;

static inline tn_lapse tn_lapse_sum(tn_lapse a, tn_lapse b)
{
    return (tn_lapse){a.mean + b.mean, a.variance + b.variance};
}

/* P(a < b). */
double tn_lapse_is_shorter(tn_lapse a, tn_lapse b);

tn_lapse tn_lapse_max(tn_lapse a, tn_lapse b);

#endif
