/* From simulations of a fitted model to the real makespans that it forecasts. */
#ifndef TN_FIT_MAKESPANS_H
#define TN_FIT_MAKESPANS_H

#include "fit/forecast.h"
#include "stats/estimate.h"

/* As many replications as take about so many tasks in all, within limits. */
size_t tn_affordable(const tn_scenario *scenario, double tasks, size_t least, size_t most);

/* Fills `times` with a sample of real makespans, and returns the firings that it took. If memory
 * runs out, the fitted scenario says so. */
double tn_sample_makespans(tn_forecast *forecast, tn_replications replications, double *times);

/* Their median, and an interval that leaves out TN_FORECAST_TAIL on each side. This needs fewer
 * replications. */
tn_estimate tn_predict_makespan(tn_forecast *forecast, tn_replications replications);

/* The median alone, of a variant of the fitted scenario. */
double tn_median_makespan(const tn_forecast *forecast, tn_scenario *variant,
                          tn_replications replications);

#endif
