/* The fast evaluator: max-plus under in-order dispatch, as if nothing but pools were contended. It
 * starts from the first position at which a layout differs from the one that was kept. */
#ifndef TN_SEARCH_LIST_EVALUATOR_H
#define TN_SEARCH_LIST_EVALUATOR_H

#include "base/heap.h"
#include "kernels/max_plus.h"
#include "search/evaluator.h"

/* Do not move one. */
typedef struct {
    tn_evaluator evaluator;
    const tn_search_context *context;
    tn_job job;

    /* Private. Each task has two slots for its finish times, 2 x task and the next: the kept one
     * and a spare, so that a trial costs nothing to undo. */
    tn_max_plus max_plus;
    bool can_resume;
    const tn_layout *layout;
    tn_layout kept;
    uint32_t *kept_slot; /* [tasks] */
    double *finish;      /* [waves][2 x tasks][width] */
    double *start;       /* [tasks]; scratch, as are the next */
    double *pool_start;  /* [pools] */
    tn_heap heap;
} tn_list_evaluator;

/* Release `job`, even after a failure. */
tn_status tn_list_evaluator_init(tn_list_evaluator *evaluator, const tn_search_context *context,
                                 tn_error *err);

/* The following look at the first wave of a fresh load. */

/* Fills `path`, which has room for all tasks, with the chain of latest inputs in one lane, from its
 * end and up to the tasks that have started. Returns its length. */
uint32_t tn_trace_critical_path(const tn_list_evaluator *evaluator, uint32_t lane,
                                tn_task_id *path);

/* Fills `sorted` with the same lists, merged by mean start: so tasks that are near in the order are
 * near in time. */
void tn_sort_by_start(tn_list_evaluator *evaluator, tn_layout *sorted);

#endif
