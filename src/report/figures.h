/* The parts that outcomes are made of. */
#ifndef TN_REPORT_FIGURES_H
#define TN_REPORT_FIGURES_H

#include <math.h>

#include "model/model.h"
#include "stats/estimate.h"

/* An array in the outcome's arena. */
#define TN_SLICE(type) \
    struct {           \
        type *at;      \
        size_t count;  \
    }

/* Gives a slice so many zeroed items; or none, with arena->failed set. */
#define TN_SLICE_TAKE(slice, arena, length)                         \
    ((slice).at = tn_arena_take(arena, length, sizeof *(slice).at), \
     (slice).count = (slice).at ? (length) : 0)

/* What an analytic method gives. */
static inline tn_estimate tn_without_interval(double value)
{
    return (tn_estimate){value, NAN, NAN};
}

typedef struct {
    const char *name;
    double value;
} tn_named_number;

typedef TN_SLICE(tn_named_number) tn_named_numbers;
typedef TN_SLICE(const char *) tn_name_list;

/* ---- What was modelled ---- */

typedef struct {
    const char *name;
    tn_workload workload;
    tn_unit unit;
    TN_SLICE(tn_used_column) columns; /* of a table */
    size_t places;                    /* of its net */
    size_t transitions;

    /* TN_HAS_TASKS */
    double arrival_rate; /* 0 unless it is a stream */
    tn_mode mode;
    size_t tasks;
    size_t processors;
    uint64_t cores; /* of all together */
    bool unlimited;

    /* TN_HAS_GRAPH */
    const char *network;
    tn_dispatch dispatch;
    const char *distribution;
    double cv;             /* NaN if tasks differ in it */
    tn_name_list features; /* of a runtime */
    bool may_fail;         /* retries can run out, so all figures are given success */
    double success;
    bool is_under_way;
    double now;
    size_t finished; /* tasks */
    size_t running;
} tn_model_summary;

/* Of a model that is the record of a real run. */
typedef struct {
    const char *tool; /* NULL for any other */
    tn_run_state state;
    double makespan; /* or NaN */
    uint32_t cores;  /* or 0 */
    bool cores_are_peak;
    uint32_t build; /* these two are 0 unless the file holds several runs */
    uint32_t build_count;
} tn_recorded_summary;

typedef struct {
    const char *heuristic; /* NULL unless it is a task graph */
    bool random;
} tn_allocation_summary;

/* On the mean time to completion. */
typedef struct {
    bool known;
    double critical_path;
    double load;
    double lower;
    double upper;
} tn_mean_bounds;

/* ---- The distribution of a time ---- */

typedef struct {
    double level;
    tn_estimate time;
    bool asked; /* by --quantiles */
} tn_quantile;

/* Of ending by a time. */
typedef struct {
    double time;
    tn_estimate probability;
} tn_chance;

typedef struct {
    double time;
    double probability;
} tn_cdf_point;

typedef struct {
    bool sampled; /* else it is analytic, and has no intervals */
    tn_estimate mean;
    double sd;
    tn_estimate reached; /* where the mean is infinite: the chance that the time is not */

    /* The rest is known only if there are quantiles. */
    TN_SLICE(tn_quantile) quantiles;
    tn_chance deadline;           /* its time is NaN if there is none */
    TN_SLICE(tn_chance) chosen;   /* at the times of --at */
    TN_SLICE(tn_cdf_point) curve; /* the whole CDF; empty if that is out of reach */
    double band; /* around the CDF: a confidence band's half-width, or a solver's error */
} tn_distribution;

/* ---- Measures and tasks ---- */

typedef struct {
    const char *name;
    tn_estimate mean;
    const tn_distribution *distribution; /* of a response time in a long run; else NULL */
} tn_measured;

typedef TN_SLICE(tn_measured) tn_measure_list;

typedef struct {
    const char *id;
    const char *processor; /* NULL if it has none beforehand */
    tn_estimate start;
    tn_estimate finish;
    tn_estimate execution;
    tn_estimate criticality; /* only where it is simulated */
} tn_task_figures;

typedef TN_SLICE(tn_task_figures) tn_task_list;

typedef struct {
    const char *id;
    tn_processor_id processor;
    double priority;

    /* Only in a schedule. */
    uint32_t cores;
    double dispatched; /* from here on it holds them */
    double launched;   /* from here to its start it has the launcher */
    double start;
    double finish;
    const char *waited_for; /* may be NULL */
} tn_planned_task;

typedef struct {
    tn_name_list processors;
    TN_SLICE(tn_planned_task) tasks;
} tn_task_plan;

/* ---- How it was simulated ---- */

typedef struct {
    const char *engine;
    uint64_t seed;
    double confidence;
    uint64_t replications;
    uint64_t firings;
    bool partial; /* it was interrupted */
    bool reduces_variance;
} tn_effort;

#endif
