/* A job's random numbers, drawn once by its sampler. They are kept at mean 1, so they serve every
 * allocation. */
#ifndef TN_JOB_DRAW_TABLE_H
#define TN_JOB_DRAW_TABLE_H

#include "job/job.h"

/* The row of every time that is not random. */
enum { TN_ROW_OF_ONES };

typedef struct {
    uint32_t width; /* of a wave: TN_LANES, or 1 if nothing is random */
    uint32_t waves;
    uint32_t rows;
    uint32_t
        *first_row; /* [tasks + edges]; a task with a law for each processor has a row for each */
    double *draws;  /* [waves][rows][width] */
} tn_draw_table;

/* Whether any two runs can differ, under any allocation. */
bool tn_has_random_times(const tn_model *model);

/* The first replications of a seed: `most_waves` waves, or fewer for a large job. Sets
 * arena->failed if memory runs out. */
tn_draw_table tn_draw_table_create(const tn_job *job, uint64_t seed, uint32_t most_waves,
                                   tn_arena *arena);

static inline uint32_t tn_row_of(const tn_draw_table *table, const tn_job *job,
                                 tn_activity_id activity)
{
    uint32_t row = table->first_row[activity];
    bool varies = activity < job->task_count && job->graph->tasks.at[activity].laws.count > 1;
    return varies && row != TN_ROW_OF_ONES ? row + job->tasks[activity].processor : row;
}

/* Waves repeat after the last. */
static inline const double *tn_wave_of(const tn_draw_table *table, uint32_t wave)
{
    return table->draws + (size_t)(wave % table->waves) * table->rows * table->width;
}

#endif
