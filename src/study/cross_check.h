/* An approximate answer against the bounds and a native simulation. */
#ifndef TN_STUDY_CROSS_CHECK_H
#define TN_STUDY_CROSS_CHECK_H

#include "report/outcome.h"
#include "study/prepared_model.h"

/* An approximation that errs by more is far off. */
#define TN_LARGE_ERROR 0.05

/* What a simulation says to the question of `solve`. */
typedef struct {
    tn_simulate_outcome run;
    const tn_distribution *completion; /* of a stream in parallel mode, that of one job */
    bool is_reliable;                  /* it has settled, so that its intervals hold */
} tn_simulated_answer;

/* Brief enough for a check, or else long enough for an answer; then the user hears its warnings. */
tn_status tn_simulate_reference(const tn_prepared_model *prepared, bool is_brief, tn_arena *arena,
                                tn_simulated_answer *reference, tn_error *err);

/* Fills solution->check. `reference` is NULL if there is none. */
tn_status tn_cross_check_solution(const tn_prepared_model *prepared,
                                  const tn_simulated_answer *reference, tn_arena *arena,
                                  tn_solve_outcome *solution, tn_error *err);

bool tn_is_far_off(const tn_checked_figure *figure);

#endif
