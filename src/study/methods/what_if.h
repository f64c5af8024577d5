/* The closed network that --population-factor and --faster ask about. */
#ifndef TN_STUDY_METHODS_WHAT_IF_H
#define TN_STUDY_METHODS_WHAT_IF_H

#include "analytic/answer.h"
#include "model/chains.h"
#include "study/prepared_model.h"

typedef struct {
    tn_network_change change;
    tn_chains network; /* the model's, with the change made */
} tn_what_if;

static inline bool tn_asks_what_if(const tn_prepared_model *prepared)
{
    return prepared->options->population_factor > 1 || prepared->options->faster;
}

/* It lives in the arena. Without those options, the change is none. */
tn_status tn_read_what_if(const tn_prepared_model *prepared, tn_arena *arena, tn_what_if *what_if,
                          tn_error *err);

/* Adds the change to the answer's `how`. */
void tn_describe_what_if(const tn_what_if *what_if, tn_answer *answer);

#endif
