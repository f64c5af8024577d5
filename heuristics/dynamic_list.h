/* Dynamic list scheduling: the order is not fixed beforehand. At each step every task whose
 * predecessors are placed is tried on its best processor, and the heuristic picks one to append
 * there. O(tasks x ready tasks x processors). */
#ifndef TN_HEURISTICS_DYNAMIC_LIST_H
#define TN_HEURISTICS_DYNAMIC_LIST_H

#include "heuristics/schedule.h"

/* Which processor is best for a task. The first finish also decides between equal starts. */
typedef enum { TN_FIRST_FINISH, TN_FIRST_START } tn_preference;

/* A ready task on its best processor. */
typedef struct {
    double rank; /* the planner's */
    double start;
    double finish;
    double second_finish; /* on the next best processor; `finish` if there is none */
} tn_list_candidate;

/* Whether a goes before b. Where neither does, the order of the file decides. */
typedef bool tn_goes_first(const tn_list_candidate *a, const tn_list_candidate *b);

void tn_schedule_dynamically(tn_planner *planner, tn_preference preference,
                             tn_goes_first *goes_first);

#endif
