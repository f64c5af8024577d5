/* An evaluator gives a layout's completion times, a wave at a time, so that a bad one can be
 * dropped early. */
#ifndef TN_SEARCH_EVALUATOR_H
#define TN_SEARCH_EVALUATOR_H

#include "job/draw_table.h"
#include "search/layout.h"
#include "stats/simd.h"

/* What all the evaluators of a search share. */
typedef struct {
    const tn_model *model;
    const tn_allocation *start;
    tn_dispatch dispatch;
    uint64_t seed;
    tn_instruction_set instructions;
    tn_draw_table draws;
    uint32_t most_waves; /* of a sample */
} tn_search_context;

typedef struct tn_evaluator tn_evaluator;

/* An evaluator's own struct begins with this one. */
struct tn_evaluator {
    /* The sample is the waves from this one on. The caller sets it before a fresh load. */
    uint32_t first_wave;

    /* Takes up a layout, which it borrows. Unless `fresh`, it may reuse what it knows of the last
     * one that was kept. */
    tn_status (*load)(tn_evaluator *evaluator, const tn_layout *layout, bool fresh, tn_error *err);

    /* Fills `times` with those of one wave of the sample. */
    tn_status (*time)(tn_evaluator *evaluator, uint32_t wave, double *times, tn_error *err);

    /* The layout, whose whole sample has been timed, is the one that later ones will resemble. May
     * be NULL. */
    void (*keep)(tn_evaluator *evaluator);
};

#endif
