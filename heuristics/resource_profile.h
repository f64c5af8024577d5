/* How much of each of a job's pools is free at each time, in a schedule that is being built. The
 * launcher is one more pool, which a task holds for the first part of its duration. A task has the
 * needs of the processor that the job now gives it. */
#ifndef TN_HEURISTICS_RESOURCE_PROFILE_H
#define TN_HEURISTICS_RESOURCE_PROFILE_H

#include "job/job.h"

typedef struct {
    const tn_job *job;
    struct tn_resource_profile *of; /* [pools], and the launcher's */
    double *resume_at;              /* [classes]; where a long search last ended */
    uint32_t classes;
    tn_arena *arena;
} tn_resource_profiles;

/* For a job whose tasks all have some processor. They grow in the arena, and set its `failed` if
 * memory runs out. */
tn_resource_profiles tn_resource_profiles_create(const tn_job *job, tn_arena *arena);

/* Forgets all reservations. */
void tn_resource_profiles_clear(tn_resource_profiles *profiles);

/* The first time from `ready` on at which a task's needs are free for `duration`. After some
 * hundred steps without room it skips to where a like task last found some, so on a large job a gap
 * can be missed. Amortized O(log tasks + tasks that run at once). */
double tn_first_fit(const tn_resource_profiles *profiles, tn_task_id task, double ready,
                    double duration);

void tn_reserve(tn_resource_profiles *profiles, tn_task_id task, double start, double duration);

typedef struct {
    double start; /* of holding its needs */
    double finish;
} tn_reservation;

/* As in-order dispatch does: the task passes no earlier one of any of its pools, and holds its
 * needs while it waits for the launcher. Do not mix it with the two above. */
tn_reservation tn_reserve_in_order(tn_resource_profiles *profiles, tn_task_id task, double ready,
                                   double duration);

#endif
