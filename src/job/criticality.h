/* How much later a run would end if one activity had a little more work: infinitesimal perturbation
 * analysis, for all activities in one backward pass over the events. */
#ifndef TN_JOB_CRITICALITY_H
#define TN_JOB_CRITICALITY_H

#include "model/graph.h"

typedef uint32_t tn_event_id;

typedef struct {
    double time;
    uint32_t first_cause; /* in log.causes; they end where those of the next event begin */
    tn_task_id origin;    /* the task whose dispatch or end led to it, or TN_NONE */

    /* For the beginning or the end of an activity that shares a processor or the bus. */
    uint32_t share; /* or TN_NONE */
    bool is_end;
    bool is_tied;      /* it ends in the same instant as the event before it on the share */
    double speed;      /* of each sharer, just before this instant's ends or this beginning */
    double speed_loss; /* the speed before this event, less that after it */
} tn_event;

typedef struct {
    TN_VECTOR(tn_event) events;
    TN_VECTOR(tn_event_id) causes;
} tn_event_log;

/* A smaller derivative is what rounding leaves of two effects that cancel. */
#define TN_LEAST_WEIGHT 1e-10

static inline size_t tn_weight_count(const tn_event_log *log, size_t shares)
{
    return log->events.count + 2 * shares;
}

/* `weights` starts as the derivative of the makespan by each event's time alone, and then zeros. It
 * ends as that by the work of the activity that each event ends. Where nothing is shared, only its
 * sign is kept, and every one of several tied causes is found. Elsewhere they split the weight. */
void tn_differentiate(const tn_event_log *log, double *weights);

#endif
