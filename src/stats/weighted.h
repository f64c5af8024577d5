/* Sums over weighted values. Start from {0}; the figures need a weight above 0. */
#ifndef TN_STATS_WEIGHTED_H
#define TN_STATS_WEIGHTED_H

#include "base/extremes.h"

typedef struct {
    double weight;
    double squared_weights;
    double sum;
    double squares;
} tn_weighted;

static inline void tn_weighted_add(tn_weighted *sums, double weight, double value)
{
    sums->weight += weight;
    sums->squared_weights += weight * weight;
    sums->sum += weight * value;
    sums->squares += weight * value * value;
}

static inline double tn_weighted_mean(const tn_weighted *sums)
{
    return sums->sum / sums->weight;
}

/* The share of the values' variance that their mean keeps: 1 / Kish's effective sample size. */
static inline double tn_weighted_noise(const tn_weighted *sums)
{
    return sums->squared_weights / (sums->weight * sums->weight);
}

/* The mean square about the mean. It is expected to be the rest of that variance. */
static inline double tn_weighted_scatter(const tn_weighted *sums)
{
    double mean = tn_weighted_mean(sums);
    return tn_larger(0, sums->squares / sums->weight - mean * mean);
}

#endif
