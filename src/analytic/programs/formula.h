/* The time of one job as a formula over independent times: Kuehn's reduction of a task graph, two
 * tasks at each step (section 3.2). Methods differ only in how they evaluate it. */
#ifndef TN_ANALYTIC_PROGRAMS_FORMULA_H
#define TN_ANALYTIC_PROGRAMS_FORMULA_H

#include "job/features.h"
#include "model/program.h"

/* What a graph's formula can have of a runtime. */
#define TN_FORMULA_FEATURES (TN_WITH_FIRST_COME | TN_WITH_START_UP | TN_WITH_RETRIES | TN_WITH_LAGS)

typedef uint32_t tn_step_id;

typedef enum {
    TN_STEP_TIME,
    TN_STEP_SUM,
    TN_STEP_MAX,
    TN_STEP_MIN,
    TN_STEP_EITHER, /* `a` with probability `number`, else `b` */
    TN_STEP_REPEAT, /* `a`, `number` times */
    TN_STEP_RETRY   /* `a`, and again with probability `number` */
} tn_step_kind;

typedef struct {
    tn_step_kind kind;
    tn_step_id a; /* earlier steps */
    tn_step_id b;
    double number;      /* of a time, what multiplies the draw from its law */
    tn_law law;         /* of a time */
    tn_processor_id on; /* of a time; TN_NONE for a transfer or a wait */
} tn_step;

/* Start from {0}. Release it, even after a failure, with tn_formula_free. */
typedef struct {
    TN_VECTOR(tn_step) steps; /* the last is the whole job */

    /* Where the formula is not the model. */
    bool regrouped; /* tasks can wait for a processor, so branches were put one after another */
    bool guessed;   /* a task's time depends on a processor that is not known beforehand */
    /* The same for the power that its tasks draw. */
    bool guessed_power;

    TN_VECTOR(tn_step_id) stack; /* while it is built */
    bool failed;
} tn_formula;

/* A job alone on the whole machine. A graph needs its allocation, and fails with TN_EINPUT and the
 * reason if it has no such formula. */
tn_status tn_parallel_formula(const tn_model *model, const tn_allocation *allocation,
                              tn_formula *formula, tn_error *err);

/* A job of either kind on one core. */
tn_status tn_serial_formula(const tn_model *model, tn_processor_id on, tn_formula *formula,
                            tn_error *err);

void tn_formula_free(tn_formula *formula);

static inline bool tn_formula_is_exact(const tn_formula *formula)
{
    return !formula->regrouped && !formula->guessed;
}

/* For builders. Steps go on a stack; running out of memory sets `failed`. */

void tn_push_time(tn_formula *formula, double mean, const tn_law *law, tn_processor_id on);
void tn_push_step(tn_formula *formula, tn_step_id id);
tn_step_id tn_pop_step(tn_formula *formula);

/* Replaces the operands on top of the stack with one step that is no time. */
void tn_apply_step(tn_formula *formula, tn_step_kind kind, double number);

/* Repeats the time on top of the stack for as long as this task's attempts fail. */
void tn_apply_retries(tn_formula *formula, const tn_graph *graph, tn_task_id task);

/* Replaces the top `count` of the stack with their sum, maximum or minimum. They are paired as in
 * a balanced tree, through which errors pile up least. */
void tn_combine(tn_formula *formula, tn_step_kind kind, size_t count);

tn_status tn_formula_of_graph(const tn_model *model, const tn_allocation *allocation,
                              tn_formula *formula, tn_error *err);

#endif
