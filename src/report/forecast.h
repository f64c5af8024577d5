/* The parts of what `predict` finds. Errors are shares of the recorded makespan. */
#ifndef TN_REPORT_FORECAST_H
#define TN_REPORT_FORECAST_H

#include "report/figures.h"

/* A fitted model. */
typedef struct {
    size_t runs;       /* in the history */
    size_t whole_runs; /* those of them whose makespans were fitted */
    const char *times; /* "own" or "history" */
    tn_runtime overheads;
    double overhead_share; /* of the forecast */
    bool is_spread_assumed;
    double task_cv;
    double kind_slowdown;
    double slowdown;
    double fail;        /* the chance that an attempt fails, over all tasks */
    double model_error; /* the sd of its logarithm */
    double pace;        /* of a job under way; else NaN */
} tn_fit_summary;

typedef struct {
    const char *file;
    uint32_t build; /* 0 unless the file holds several */
    double recorded;
    tn_estimate predicted;
    double baseline;
} tn_backtested_run;

typedef struct {
    double median;
    double ninetieth; /* percentile */
} tn_error_summary;

typedef struct {
    TN_SLICE(tn_backtested_run) runs; /* empty if there are too few */
    tn_error_summary errors;
    tn_error_summary baseline_errors;
    double coverage;
    double median_width; /* high / low */
} tn_backtest;

typedef struct {
    uint32_t cores;
    double median;
    double mean;
} tn_time_on_cores;

typedef struct {
    const char *name;
    size_t tasks;
    tn_estimate saved; /* the same share of the median as of the simulated mean */
} tn_saving;

typedef TN_SLICE(tn_saving) tn_savings; /* the largest first */

#define TN_ADVISED_SPEED_UP 0.1 /* the share of its time that a task is supposed to lose */
#define TN_NEGLIGIBLE_GAIN 0.05 /* of all further cores */

typedef struct {
    TN_SLICE(tn_time_on_cores) cores; /* empty unless the machine is one processor */
    uint32_t enough_cores;
    tn_saving order; /* its name is NULL if none was found to beat the job's own */
    tn_savings kinds;
    tn_savings tasks;
} tn_advice;

/* The mean number of cores in use, in each of so many equal steps of time. */
enum { TN_LOAD_STEPS = 200 };

typedef struct {
    const char *name;
    double end;
    double cores[TN_LOAD_STEPS];
} tn_load_curve;

#endif
