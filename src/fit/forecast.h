/* A job's model, fitted to a history, and the distribution of its real makespan. */
#ifndef TN_FIT_FORECAST_H
#define TN_FIT_FORECAST_H

#include "fit/model_error.h"
#include "fit/spread.h"
#include "fit/task_times.h"

typedef struct {
    tn_scenario fitted;
    size_t sources[TN_TIME_SOURCES]; /* how many unfinished tasks have their means from each */
    double noise;                    /* of these means: see tn_task_time */
    bool is_of_recorded_run;         /* it is of the run that measured them, and not of the next */
    bool is_spread_assumed;
    double task_cv; /* the mean over all work */
    double kind_cv;
    double pace; /* the factor that the tasks that have begun put on the rest; else 1 */

    /* The running task that is furthest past its usual time, and by how much; else 0. */
    tn_task_id late_task;
    double late_by;
    double usual_time;

    /* Set by tn_find_model_error. */
    double rest;           /* the time that remains, if every time is its mean */
    double overhead_share; /* of that */
    tn_extrapolation beyond;
    double model_error; /* as tn_model_error gives it */
} tn_forecast;

/* `job` is the history's, or one of its runs that has no weight. Release the forecast, even after a
 * failure. The caller may give it another allocation, and then calls tn_find_model_error. */
tn_status tn_fit_forecast(tn_forecast *forecast, tn_history *history, const tn_run_weights *weights,
                          const tn_instance *job, bool takes_own_times, tn_error *err);
tn_status tn_find_model_error(tn_forecast *forecast, tn_history *history,
                              const tn_run_weights *weights, const tn_instance *job, tn_error *err);
void tn_forecast_free(tn_forecast *forecast);

#endif
