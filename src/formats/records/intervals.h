/* From the starts and finishes of a graph's tasks to the rest of a record. */
#ifndef TN_FORMATS_RECORDS_INTERVALS_H
#define TN_FORMATS_RECORDS_INTERVALS_H

#include "model/model.h"

/* In seconds on any clock. What has not happened is NaN. */
typedef struct {
    double start;
    double finish;
    uint32_t cores;
} tn_interval;

/* When so many cores, or more, were last in use. */
typedef struct {
    uint32_t cores;
    double until;
} tn_load_level;

/* By falling cores, and so by rising time. The first is the peak. */
typedef struct {
    tn_load_level *at;
    size_t count;
} tn_load_levels;

/* A task that starts as another finishes does not overlap it; one without a finish goes on for
 * ever. Sets arena->failed if memory runs out. O(count log count). */
tn_load_levels tn_find_load_levels(const tn_interval *intervals, size_t count, tn_arena *arena);

static inline uint32_t tn_peak_load(tn_load_levels levels)
{
    return levels.count > 0 ? levels.at[0].cores : 0;
}

/* Sets the starts and the makespan in model->recorded, and raises its cores to the peak. Its date,
 * that of the clock's 0 on entry, becomes that of the first start. */
tn_status tn_record_intervals(tn_model *model, const tn_interval *tasks, tn_error *err);

/* After that: makes the machine one processor with the recorded cores, and puts all tasks on it.
 * Of a run under way, it sets the progress as of `now` or the latest event, and gives each untimed
 * task the mean of its kind, or else of all tasks. */
tn_status tn_adopt_recorded_machine(tn_model *model, const tn_interval *tasks, double now,
                                    tn_error *err);

#endif
