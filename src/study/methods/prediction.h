/* The closed network that --population-factor and --faster ask about. */
#ifndef TN_STUDY_METHODS_PREDICTION_H
#define TN_STUDY_METHODS_PREDICTION_H

#include "analytic/answer.h"
#include "model/chains.h"
#include "study/subject.h"

typedef struct {
    tn_network_change change;
    tn_chains network; /* the model's, with the change made */
} tn_prediction;

static inline bool tn_asks_for_prediction(const tn_subject *subject)
{
    return subject->options->population_factor > 1 || subject->options->faster;
}

/* It lives in the arena. Without those options, the change is none. */
tn_status tn_predict(const tn_subject *subject, tn_arena *arena, tn_prediction *prediction,
                     tn_error *err);

/* Adds the change to the answer's `how`. */
void tn_describe_prediction(const tn_prediction *prediction, tn_answer *answer);

#endif
