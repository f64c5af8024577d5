/* Small random changes to a layout. Each keeps parents before their children. */
#ifndef TN_SEARCH_MOVES_H
#define TN_SEARCH_MOVES_H

#include "search/layout.h"

typedef struct {
    const tn_model *model;
    tn_rng rng;
    tn_task_id *carried; /* [tasks]; scratch */
    bool *is_carried;    /* [tasks]; false between moves */
} tn_mover;

/* Sets arena->failed if memory runs out. */
tn_mover tn_mover_create(const tn_model *model, tn_rng rng, tn_arena *arena);

/* Moves the task, and perhaps others with it. False if no processor's list has changed. */
bool tn_make_move(tn_mover *mover, tn_layout *layout, tn_task_id task);

#endif
