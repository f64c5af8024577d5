/* The exact judge: compiles each layout, and runs the net on the native engine. */
#ifndef TN_SEARCH_NET_JUDGE_H
#define TN_SEARCH_NET_JUDGE_H

#include "compile/compile.h"
#include "search/judge.h"
#include "sim/experiment.h"

/* Do not move one. */
typedef struct {
    tn_judge judge;
    const tn_court *court;
    tn_clock *clock;

    /* Of the layout being heard. */
    tn_compiled compiled;
    tn_experiment experiment;
    tn_replicator job;
    tn_arena arena;
} tn_net_judge;

/* It borrows a native clock. */
tn_net_judge tn_net_judge_create(const tn_court *court, tn_clock *clock);

void tn_net_judge_free(tn_net_judge *judge);

#endif
