/* Where tasks take their pools in one order, the order of events does not matter: a task starts at
 * the latest of a few known times. One pass of max and + over the tasks is a whole replication.
 *
 * A job and an order are laid out as flat steps, which run in lanes. The simulation lays them out
 * once, and draws as it goes. The search lays them out again from the first step that a move has
 * changed, and runs them on numbers that it has drawn beforehand. */
#ifndef TN_KERNELS_MAX_PLUS_H
#define TN_KERNELS_MAX_PLUS_H

#include "job/draw_table.h"
#include "stats/simd.h"

/* A time to draw. */
typedef struct {
    tn_timer timer;
    uint32_t source; /* the activity, or its row in a table of draws */
} tn_max_plus_term;

/* A finish time, and what follows it. */
typedef struct {
    uint32_t slot;
    double lag;
    tn_max_plus_term transfer;
} tn_max_plus_input;

/* A need of a pool of several units. The pool's first row has its latest start. If it is contended,
 * the next ones have the times at which its units are free, in rising order. A pool of far more
 * units than tasks can hold at once, such as memory, is kept by holder instead: a pair of rows has
 * a finish time, in falling order, and all that is held up to that time. */
typedef struct {
    uint32_t first_row;
    uint32_t rows; /* after the first */
    uint32_t size; /* of a pool that is kept by holder; else 0 */
    uint32_t amount;
} tn_max_plus_hold;

typedef struct {
    tn_task_id task;
    uint32_t slot;
    uint32_t first_input; /* they end where those of the next step begin; likewise the holds */
    uint32_t first_hold;
    tn_max_plus_term run;
} tn_max_plus_step;

typedef struct {
    const tn_job *job;
    const tn_draw_table *table; /* NULL to draw from a sampler */
    uint32_t *slots;            /* [tasks]; each one's row of finish times. At first, its number */

    /* By position, with one more whose inputs are the tasks that may end the job. */
    tn_max_plus_step *steps;
    tn_max_plus_input *inputs;
    tn_max_plus_hold *holds;
    uint32_t from;      /* the first step that runs */
    uint32_t row_count; /* of the pools, and the launcher's last */

    /* Private. */
    struct tn_max_plus_pool *pools;
    tn_lanes *rows;
} tn_max_plus;

/* Sets arena->failed if memory runs out. */
tn_max_plus tn_max_plus_create(const tn_job *job, const tn_draw_table *table, tn_arena *arena);

/* The rows that a pool has after its first, if it is contended. A step's cost grows with them. */
uint32_t tn_max_plus_rows(const tn_job *job, const tn_pool *pool);

/* Those that all tasks together pass over, as the job is placed now. */
uint64_t tn_max_plus_row_visits(const tn_max_plus *max_plus);

/* Whether steps can be laid out from the middle: only pools of one unit leave no state behind. */
bool tn_max_plus_can_resume(const tn_job *job);

/* Lays out the steps from a position of the order on. Earlier tasks keep their finish times. Tasks
 * pass the launcher in this order too, which is exact only if they also start in it. */
void tn_max_plus_lay_out(tn_max_plus *max_plus, const tn_task_id *order, uint32_t from);

/* Runs the steps on one wave of the table. `finish` has a row of the table's width for each slot.
 */
void tn_max_plus_replay(const tn_max_plus *max_plus, tn_instruction_set instructions, uint32_t wave,
                        double *finish, double *makespans);

#endif
