/* What replications have shown, as parts of a result. */
#ifndef TN_STUDY_SUMMARY_H
#define TN_STUDY_SUMMARY_H

#include "sim/run.h"
#include "study/prepare.h"

/* The levels of the quantiles in every result, and the number of points of a CDF without --at. */
extern const double tn_quantile_levels[7];
enum { TN_CDF_POINTS = 101 };

/* Starts a run of the prepared model's experiment. Release it, even after a failure, with
 * tn_run_free. */
tn_status tn_start_run(tn_prepared_model *prepared, tn_run *run, tn_error *err);

/* {mean, ci}. */
tn_result *tn_put_estimate(tn_result *parent, const char *key, tn_estimate estimate);

/* "engine", "seed", "confidence", "replications" and "firings". */
void tn_put_effort(tn_result *result, const tn_prepared_model *prepared, uint64_t replications,
                   uint64_t firings);

/* Fills a record as "completion", from a run whose sample is closed. */
void tn_put_completion(tn_result *completion, const tn_run *run, const tn_options *options);

/* "completion" and "measures". Closes the run's sample. */
tn_status tn_put_summary(tn_result *result, const tn_prepared_model *prepared, tn_run *run,
                         tn_error *err);

typedef struct tn_distribution tn_distribution;

/* A closed sample, and how intervals follow from it. */
struct tn_distribution {
    const tn_sample *sample;
    double confidence;
    double band;
    tn_estimate (*quantile)(const tn_distribution *distribution, double p);
    tn_estimate (*chance_by)(const tn_distribution *distribution, double time);
};

/* The quantiles, the deadline and the CDF. */
void tn_put_distribution(tn_result *record, const tn_distribution *distribution,
                         const tn_options *options);

/* "time", for a question about one. */
void tn_put_horizon(tn_result *result, const tn_question *question);

/* "at": the times that the user chose for the CDF, if any. */
void tn_put_chosen_times(tn_result *completion, const tn_options *options);

#endif
