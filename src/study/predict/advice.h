/* What would make a job faster. `median` and `mean` are those of the forecast itself. If memory
 * runs out, these set arena->failed. */
#ifndef TN_STUDY_PREDICT_ADVICE_H
#define TN_STUDY_PREDICT_ADVICE_H

#include "fit/forecast.h"
#include "report/forecast.h"

void tn_advise_on_cores(const tn_forecast *forecast, double median, double mean, uint64_t seed,
                        tn_arena *arena, tn_advice *advice);

/* The order, the kinds and the tasks, each compared on common random numbers. */
void tn_advise_on_tasks(tn_forecast *forecast, double median, uint64_t seed, double confidence,
                        tn_arena *arena, tn_advice *advice);

#endif
