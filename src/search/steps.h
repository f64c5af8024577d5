/* The inside of the judge of lists.h: lists.c makes the steps, and steps.c runs them. */
#ifndef TN_SEARCH_STEPS_H
#define TN_SEARCH_STEPS_H

#include "base/heap.h"
#include "search/lists.h"

/* A finish time, and the transfer that follows it. */
typedef struct {
    uint32_t slot;
    uint32_t row;
    float mean;
} tn_list_input;

typedef struct {
    uint32_t slot;
    uint32_t row;
    float mean;
    uint32_t inputs;
    tn_list rows; /* of its processor; none on a single core, where the task ahead is an input */
} tn_list_step;

struct tn_lists {
    tn_judge judge;
    const tn_court *court;
    const tn_model *model;
    const tn_layout *layout; /* the one being heard */
    uint32_t from;           /* the position of its first step */
    tn_layout kept;
    uint32_t *kept_slot; /* [tasks]; 2 x task, or the next */

    tn_processor_id *priced_on; /* [tasks]; where they were when these means were found */
    float *task_mean;
    float *edge_mean;

    tn_list_step *steps;   /* [tasks], by position */
    tn_list_input *inputs; /* of all steps in turn, and then those that may end the job */
    uint32_t *first_input; /* [tasks + 1], by position */
    uint32_t ends;
    tn_task_id *last;  /* [processors]; TN_NONE between uses */
    bool has_cores;    /* some processor has several */
    tn_list *rows;     /* [processors], in `cores` */
    uint32_t *members; /* [processors]; 0 between uses */
    uint32_t row_count;

    /* For each processor of several cores: its last start, and their free times if they are too
     * few. */
    float *cores;
    float *finish; /* [waves][2 x tasks][width] */
    double *start; /* [tasks]; scratch */
    tn_heap heap;
};

static inline void tn_lists_forget_last(tn_lists *l)
{
    for (tn_task_id task = 0; task < l->layout->tasks; task++)
        l->last[l->layout->processor[task]] = TN_NONE;
}

tn_status tn_lists_time(tn_judge *judge, uint32_t index, float *times, tn_error *err);

#endif
