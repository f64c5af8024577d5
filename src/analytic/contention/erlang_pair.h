/* Two independent times, each taken as the Erlang law with its mean and, as nearly as a whole order
 * allows, its variance (Mak 1986, eqs. 7, 15 and 16). */
#ifndef TN_ANALYTIC_CONTENTION_ERLANG_PAIR_H
#define TN_ANALYTIC_CONTENTION_ERLANG_PAIR_H

/* A mean of 0 stands for no time at all. */
typedef struct {
    double mean;
    double variance;
} tn_random_time;

static inline tn_random_time tn_random_time_sum(tn_random_time a, tn_random_time b)
{
    return (tn_random_time){a.mean + b.mean, a.variance + b.variance};
}

/* P(a < b). */
double tn_chance_is_shorter(tn_random_time a, tn_random_time b);

tn_random_time tn_random_time_max(tn_random_time a, tn_random_time b);

#endif
