/* A sample of times, for its mean, quantiles and CDF. Start from {0}.
 *
 * The first TN_EXACT_SAMPLE times are kept. After that they go into a fine histogram, so memory
 * stays flat: quantile intervals then widen to its bins, which are a few parts in 100,000 wide.
 * A time may be infinite, for a run that never ends. */
#ifndef TN_STATS_SAMPLE_H
#define TN_STATS_SAMPLE_H

#include "base/error.h"
#include "base/memory.h"
#include "stats/estimate.h"

enum { TN_EXACT_SAMPLE = 1 << 20 };

typedef struct {
    uint64_t count;
    tn_moments finite;

    /* Times at which the CDF is to stay exact at any count. Set before adding; borrowed. */
    const double *marks;
    size_t mark_count;

    /* Private. */
    TN_VECTOR(double) kept;
    uint64_t *bins; /* cumulative after tn_sample_close */
    uint64_t *below_mark;
    uint64_t first_bits; /* bins divide the bit patterns of doubles, so they grow with the time */
    unsigned shift;
    double least;
    double greatest;
} tn_sample;

tn_status tn_sample_add(tn_sample *sample, const double *times, size_t count, tn_error *err);

/* Ends the adding. The functions below need it, and at least one time. */
tn_status tn_sample_close(tn_sample *sample, tn_error *err);

/* The time of this rank, from 1, in rising order. */
double tn_sample_ranked(const tn_sample *sample, uint64_t rank);

/* The least time with a share of at least p at or below it. The interval lies between order
 * statistics, and holds for any distribution. */
tn_estimate tn_sample_quantile(const tn_sample *sample, double p, double confidence);

/* How many times are at most `time`, or tie with it. Past TN_EXACT_SAMPLE it is interpolated
 * within a bin, unless `time` is a mark. */
double tn_sample_below(const tn_sample *sample, double time);

void tn_sample_free(tn_sample *sample);

/* Sorts some values, and interpolates between them: type 7 of Hyndman and Fan. */
double tn_interpolated_quantile(double *values, size_t count, double p);

#endif
