/* Batch means: estimates from one long run, cut into consecutive batches. */
#ifndef TN_SIM_BATCHES_H
#define TN_SIM_BATCHES_H

#include "net/question.h"
#include "stats/estimate.h"

enum { TN_BATCHES = 256 };

/* A row for each batch: the total of each measure, and then the batch's duration. */
typedef struct {
    const tn_question *question;
    double *rows; /* [TN_BATCHES x (measures + 1)] */
} tn_batches;

static inline double *tn_batch(const tn_batches *batches, size_t index)
{
    return batches->rows + index * (batches->question->measure_count + 1);
}

/* Joins neighbours, which leaves the second half of the rows empty. */
void tn_batches_halve(const tn_batches *batches);

typedef struct {
    double warm_up; /* the time that was left out */
    double time;    /* all of it */
    bool drifts;    /* the warm-up did not end in the first half */
    bool settled;   /* it did, and the batches look independent */
    size_t batches;
} tn_batch_summary;

/* A measure's totals in the batches, and what they are divided by: for most, the durations. */
typedef struct {
    double sums[TN_SUMS];
    tn_moments divisors;
    double skewness; /* of the estimate that they give */
} tn_batch_sums;

/* Leaves out the warm-up, joins the rest into at least 16 larger batches, and sets `sums`,
 * [measures], over these. */
tn_batch_summary tn_batches_summarise(const tn_batches *batches, tn_batch_sums *sums);

#endif
