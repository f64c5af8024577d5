/* Small random changes to a layout. Each keeps parents before their children, tasks on processors
 * that they fit on, and those that have started where they are. */
#ifndef TN_SEARCH_MOVES_H
#define TN_SEARCH_MOVES_H

#include "search/layout.h"

typedef struct {
    const tn_model *model;
    tn_rng rng;
    bool has_one_queue;  /* tasks compete, whatever their processors */
    bool is_restricted;  /* not every task may run on every processor */
    tn_task_id *carried; /* [tasks]; scratch */
    bool *is_carried;    /* [tasks]; false between moves */
} tn_mover;

/* Sets arena->failed if memory runs out. */
tn_mover tn_mover_create(const tn_job *job, tn_rng rng, tn_arena *arena);

/* Moves a task that has not started, and perhaps others with it. False if no list has changed. */
bool tn_make_move(tn_mover *mover, tn_layout *layout, tn_task_id task);

/* The one move that changes the order alone. */
bool tn_shift_task(tn_mover *mover, tn_layout *layout, tn_task_id task);

#endif
