/* The distribution of a time, from a sample. These return NULL, with arena->failed set, when memory
 * runs out. */
#ifndef TN_STUDY_DISTRIBUTION_H
#define TN_STUDY_DISTRIBUTION_H

#include "options/options.h"
#include "report/figures.h"
#include "sim/run.h"

enum { TN_CDF_POINTS = 101 };

/* With the levels and the times that the options ask about, and room for TN_CDF_POINTS. */
tn_distribution *tn_distribution_create(const tn_options *options, tn_arena *arena);

typedef struct tn_estimator tn_estimator;

/* A closed sample, and how intervals follow from it. Its own struct begins with this one. */
struct tn_estimator {
    const tn_sample *sample;
    double confidence;
    double band;
    tn_estimate (*quantile)(const tn_estimator *estimator, double p);
    tn_estimate (*chance_by)(const tn_estimator *estimator, double time);
};

tn_distribution *tn_estimate_distribution(const tn_estimator *estimator, tn_estimate mean,
                                          const tn_options *options, tn_arena *arena);

/* Of independent times, or replications, whose sample is closed. */
tn_distribution *tn_estimate_sample(const tn_sample *sample, tn_estimate mean,
                                    const tn_options *options, tn_arena *arena);
const tn_distribution *tn_estimate_completion(const tn_run *run, const tn_options *options,
                                              tn_arena *arena);

#endif
