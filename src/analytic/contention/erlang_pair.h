/* Two independent times, each taken as the Erlang law with its mean and, as nearly as a whole order
 * allows, its variance (Mak 1986, eqs. 7, 15 and 16). */
#ifndef TN_ANALYTIC_CONTENTION_ERLANG_PAIR_H
#define TN_ANALYTIC_CONTENTION_ERLANG_PAIR_H

/* A mean of 0 stands for no time at all. */
typedef struct {
    double mean;
    double variance;
} tn_span;

static inline tn_span tn_span_sum(tn_span a, tn_span b)
{
    return (tn_span){a.mean + b.mean, a.variance + b.variance};
}

/* P(a < b). */
double tn_span_is_shorter(tn_span a, tn_span b);

tn_span tn_span_max(tn_span a, tn_span b);

#endif
