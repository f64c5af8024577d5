/* Statistical tests of an analytic answer against a simulation. */
#ifndef TN_STUDY_AGREEMENT_H
#define TN_STUDY_AGREEMENT_H

#include "analytic/answer.h"
#include "study/simulation.h"

/* At most this share of validations of a correct model finds a disagreement. */
#define TN_FALSE_ALARM_RATE 1e-3

/* With an exact answer to test, a tighter default makes an error of 2% all but sure to show. */
#define TN_TESTING_PRECISION 0.005

typedef struct {
    const tn_prepared_model *prepared;
    const tn_simulation *simulation;
    double level; /* the false-alarm rate of one test */
    size_t made;  /* tests */
    size_t failed;
} tn_agreement;

/* How many tests an answer can lead to, at most. */
size_t tn_tests_of(const tn_answer *answer);

/* Shares the false-alarm rate among so many tests. */
tn_agreement tn_agreement_for(const tn_simulation *simulation, size_t tests);

/* Fills all of `out` but its solution. */
tn_status tn_test_answer(tn_agreement *agreement, const tn_answer *answer, tn_arena *arena,
                         tn_tested_method *out, tn_error *err);

/* Whether the simulated mean lies within them. */
tn_verdict tn_test_bounds(tn_agreement *agreement, const tn_mean_bounds *bounds);

#endif
