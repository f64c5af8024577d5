/* A judge gives a layout's completion times, a wave at a time, so that a bad one can be dropped
 * early. */
#ifndef TN_SEARCH_JUDGE_H
#define TN_SEARCH_JUDGE_H

#include "kernels/simd.h"
#include "search/draws.h"
#include "search/layout.h"

/* What all the judges of a search share. */
typedef struct {
    const tn_model *model;
    tn_dispatch dispatch;
    uint64_t seed;
    tn_instruction_set instructions;
    tn_draws luck;
    uint32_t most_waves; /* of a sample */
    double unit;         /* of the times that they give; a power of two that suits a float */
} tn_court;

typedef struct tn_judge tn_judge;

/* A judge's own struct begins with this one. */
struct tn_judge {
    /* The sample is the waves from this one on. The caller sets it before a fresh hearing. */
    uint32_t first_wave;
    /* Takes up a layout, which it borrows. Unless `fresh`, it may reuse what it knows of the last
     * one that was kept. */
    tn_status (*hear)(tn_judge *judge, const tn_layout *layout, bool fresh, tn_error *err);
    /* Fills `times` with those of one wave of the sample. */
    tn_status (*time)(tn_judge *judge, uint32_t wave, float *times, tn_error *err);
    /* The layout, whose whole sample has been timed, is the one that later ones will resemble. May
     * be NULL. */
    void (*keep)(tn_judge *judge);
};

#endif
