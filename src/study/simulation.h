/* The simulation that a prepared model's question calls for: replications, or one long run. */
#ifndef TN_STUDY_SIMULATION_H
#define TN_STUDY_SIMULATION_H

#include "report/outcome.h"
#include "sim/long_run.h"
#include "sim/run.h"
#include "study/prepared_model.h"

/* Set the first four, and the rest to 0. Do not move one. Release it, even after a failure. */
typedef struct {
    tn_prepared_model *prepared;
    double precision; /* unless the options say when to stop */
    FILE *samples;    /* may be NULL */
    tn_arena *arena;  /* of the outcome; `failed` is for the caller to look at */

    bool is_long;
    tn_run run;
    tn_long_run long_run;
} tn_simulation;

tn_status tn_run_simulation(tn_simulation *simulation, tn_simulate_outcome *out, tn_error *err);

tn_estimate tn_simulated_measure(const tn_simulation *simulation, size_t measure,
                                 double confidence);

void tn_simulation_free(tn_simulation *simulation);

#endif
