/* What one job costs in each mode: its time, the core time that it uses, and its energy. */
#ifndef TN_ANALYTIC_PROGRAMS_COST_H
#define TN_ANALYTIC_PROGRAMS_COST_H

#include "analytic/programs/reduction.h"

typedef struct {
    double mean;
    bool exact;
} tn_amount;

typedef struct {
    tn_time time;
    tn_amount work;   /* the time for which it keeps cores busy, added over the cores */
    tn_amount energy; /* beyond what the machine uses when idle */
} tn_run_cost;

/* Evaluates a formula. The evaluator's part of the answer is set, and no more. */
tn_status tn_cost_of(const tn_model *model, const tn_formula *formula,
                     tn_formula_evaluator *evaluate, tn_run_cost *cost, tn_answer *answer,
                     tn_error *err);

/* Serial mode. Unlike cores count as equal ones of the same capacity, which is exact for the mean
 * time of `typical` when all are busy, and otherwise an approximation. */
typedef struct {
    tn_run_cost typical;
    double quickest; /* the mean time on the processor that is best at it */
} tn_serial_cost;

/* O(tasks x processors). */
tn_status tn_serial_cost_of(const tn_model *model, tn_serial_cost *cost, tn_error *err);

#endif
