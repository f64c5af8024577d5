/* What each command has found: plain data in one arena. Apart from its pictures, an outcome needs
 * neither the model nor a run to outlive the command. */
#ifndef TN_REPORT_OUTCOME_H
#define TN_REPORT_OUTCOME_H

#include "report/forecast.h"
#include "report/pictures.h"

typedef struct tn_outcome tn_outcome;

typedef struct {
    const char *format;

    /* Of a task graph. */
    size_t edges;
    double work;
    double critical_path;
    double packets;
    tn_mean_bounds bounds;
    tn_recorded_summary recorded;

    /* Of the net. */
    size_t immediate_transitions;
    bool counts_states;
    bool is_trapped; /* in a timeless trap, so that vanishing markings count as states */
    uint64_t states;
    uint64_t arcs;

    tn_named_numbers parameters;
} tn_info_outcome;

typedef struct {
    bool overloaded; /* then nothing is simulated */
    tn_estimate capacity;
    tn_estimate load;
} tn_stream_load;

typedef struct {
    double time;
    double warm_up;
    size_t batches;
    bool deadlock;
    bool settled;
    bool has_other_ends; /* than the one that this run shows */
} tn_long_run_summary;

typedef struct {
    tn_effort effort;
    bool is_long; /* one long run, in place of replications */
    tn_measure_list measures;

    /* Of replications. */
    double time; /* that the measures are at, or 0 */
    uint64_t deadlocks;
    const tn_distribution *completion; /* NULL if there is a `time` */
    tn_task_list tasks;                /* with --details */

    /* Of a long run. */
    bool is_stream;
    tn_stream_load stream;
    tn_long_run_summary long_run;
} tn_simulate_outcome;

typedef struct {
    double makespan;
    double start_up;
    tn_task_plan plan;
} tn_schedule_outcome;

typedef struct {
    tn_allocation_summary allocation;
    tn_estimate gap;     /* to the best */
    const char *same_as; /* where only the order counts, an earlier one with the same; or NULL */
    tn_name_list ties;   /* the later ones that it cannot be told apart from */
    const tn_distribution *completion;
    tn_measure_list measures;
} tn_ranked_heuristic;

typedef struct {
    tn_effort effort;
    TN_SLICE(tn_ranked_heuristic) ranking; /* the best first */
} tn_compare_outcome;

typedef struct {
    tn_dispatch dispatch;
    tn_estimate objective;
    const tn_distribution *completion;
} tn_optimize_side;

typedef struct {
    tn_effort effort;
    const char *heuristic; /* that the search started from */
    double level;          /* of the quantile that is the objective; else NaN */
    double deadline;       /* whose chance is the objective; else NaN */
    tn_optimize_side before;
    tn_optimize_side after;
    bool changed;
    tn_estimate gain;
    tn_task_plan plan;
    uint64_t budget;
    uint64_t evaluations;
} tn_optimize_outcome;

/* A figure of an approximate method, beside a simulation's. Errors are shares of the simulated
 * value, or for a chance, differences. */
typedef struct {
    const char *quantity;
    double value;
    tn_estimate simulated;
    double error;
    double least_error; /* in size, and all but surely */
    double most_error;
    bool is_main; /* a mean time, a throughput or a capacity */
} tn_checked_figure;

typedef struct {
    bool made;
    tn_effort effort;
    TN_SLICE(tn_checked_figure) figures;
    const tn_checked_figure *worst; /* may be NULL */
    double model_error;             /* a bound for the main figures; NaN if there is none */
    tn_mean_bounds bounds;
} tn_cross_check;

typedef struct tn_solve_outcome {
    const char *method;
    bool exact;
    const char *how;
    double accuracy;
    tn_named_numbers effort; /* such as "states" */
    bool is_stream;
    bool overloaded;
    bool lacks_capacity; /* by the method's own reckoning, so that it gives no response time */
    double time;         /* that the measures are at, or 0 */
    const tn_distribution *completion; /* may be NULL */
    tn_measure_list measures;
    tn_task_list tasks; /* where the method gives them */
    bool details;       /* they were asked for, too */

    /* Of an approximate method. */
    tn_cross_check check;

    /* Of a simulation that stands in for one that was too far off; else NULL. */
    const struct tn_solve_outcome *rejected;
    tn_effort simulation;
    tn_long_run_summary long_run; /* has no batches if there was none */
} tn_solve_outcome;

typedef enum { TN_AGREES, TN_DISAGREES, TN_UNTESTED } tn_verdict;

typedef struct {
    const char *quantity; /* NULL for the CDF as a whole */
    double value;         /* the method's; of the CDF, the largest distance from the sample's */
    double simulated;     /* these two not of the CDF */
    double error;
    double low; /* the values that are accepted */
    double high;
    tn_verdict verdict;
} tn_agreement_test;

typedef struct {
    tn_solve_outcome solution;
    TN_SLICE(tn_agreement_test) tests;
    double error; /* of the mean, or else the largest of a watched measure */
    bool agrees;
    const tn_agreement_test *far_off; /* of an approximation, its worst such figure; or NULL */
} tn_tested_method;

typedef TN_SLICE(tn_tested_method) tn_tested_methods;

typedef struct {
    const char *method;
    const char *reason;
} tn_skipped_method;

typedef struct {
    tn_simulate_outcome simulation;
    tn_tested_methods methods;
    TN_SLICE(tn_skipped_method) skipped;
    tn_mean_bounds bounds;
    tn_verdict within_bounds;
    size_t tests;
    double false_alarm_rate;
    bool agree;
} tn_validate_outcome;

typedef struct {
    const char *name;
    const char *text; /* NULL for a number */
    double number;
} tn_varied_value;

typedef struct {
    TN_SLICE(tn_varied_value) values;
    bool solved; /* else it is simulated */
    const tn_outcome *outcome;
} tn_sweep_point;

typedef struct {
    TN_SLICE(tn_sweep_point) points;
    tn_name_list asked; /* the names of the user's measures */
} tn_sweep_outcome;

typedef struct {
    const char *output;
    const char *format;
} tn_convert_outcome;

typedef struct {
    tn_effort effort;
    uint64_t cores; /* 0 for as many as there are tasks */
    const tn_distribution *completion;
    tn_recorded_summary recorded;
    double replay; /* the makespan of that of the job's own record; else NaN */
    tn_fit_summary fit;
    tn_backtest backtest;
    tn_advice advice;
    tn_name_list caveats;
    TN_SLICE(tn_load_curve) loads; /* only for a picture */
} tn_predict_outcome;

struct tn_outcome {
    const char *command; /* names the member of the union, and the report */
    bool partial;        /* it was interrupted, and so has no pictures */
    tn_model_summary model;
    tn_allocation_summary allocation;
    union {
        tn_info_outcome info;
        tn_simulate_outcome simulate;
        tn_schedule_outcome schedule;
        tn_compare_outcome compare;
        tn_optimize_outcome optimize;
        tn_solve_outcome solve;
        tn_validate_outcome validate;
        tn_sweep_outcome sweep;
        tn_convert_outcome convert;
        tn_predict_outcome predict;
    };
    tn_pictures pictures;
};

#endif
