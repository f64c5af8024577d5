/* How far the model misses a real makespan when it is given the right task times. */
#ifndef TN_FIT_MODEL_ERROR_H
#define TN_FIT_MODEL_ERROR_H

#include "fit/history.h"

/* Where a job lies beyond all whole runs that it is fitted to. */
typedef struct {
    double tasks; /* its ratio to the nearest number that they have, or 1 within their range */
    double cores;
    bool on_other_machines;
} tn_extrapolation;

tn_extrapolation tn_extrapolation_of(const tn_history *history, const tn_run_weights *weights,
                                     const tn_conditions *job);

/* A forecast at mean times, with the fitted overheads and with none. */
typedef struct {
    double makespan;
    double bare;
} tn_point_forecast;

static inline double tn_overhead_share(tn_point_forecast forecast)
{
    return fmax(0, 1 - forecast.bare / forecast.makespan);
}

/* The sd of log(real / forecast), widened for what is not known of it. It comes from predicting
 * each run that has weight, which must be whole, from the others that have. O(runs^2). */
double tn_model_error(tn_history *history, const tn_run_weights *weights,
                      tn_point_forecast forecast, tn_extrapolation beyond);

#endif
