/* The simulation that a prepared model's question calls for: replications, or one long run. */
#ifndef TN_STUDY_SIMULATION_H
#define TN_STUDY_SIMULATION_H

#include "sim/long_run.h"
#include "sim/run.h"
#include "study/prepare.h"

/* Start from {0}, and do not move one. Release it, even after a failure. */
typedef struct {
    bool is_long;
    tn_run run;
    tn_long_run long_run;
} tn_simulation;

/* Simulates, and puts into `result` what `simulate` gives, from "engine" on. `precision` holds
 * unless the options say when to stop. `samples` may be NULL. */
tn_status tn_run_simulation(tn_simulation *simulation, tn_prepared_model *prepared,
                            double precision, FILE *samples, tn_result *result, tn_error *err);

tn_estimate tn_simulated_measure(const tn_simulation *simulation, size_t measure,
                                 double confidence);

void tn_simulation_free(tn_simulation *simulation);

#endif
