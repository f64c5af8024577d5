/* From a job and an order to the steps of max_plus.h. */
#include "kernels/max_plus.h"

/* A holder costs as much as so many units. */
enum { COST_OF_A_HOLDER = 3 };

typedef struct tn_max_plus_pool {
    uint32_t rows; /* if it is contended */
    bool is_ordered;
    tn_max_plus_hold hold; /* but for the amount */
    tn_task_id last_user;
} pool_state;

/* ---- Pools ---- */

static uint32_t most_holders(const tn_job *job, const tn_pool *pool)
{
    const tn_machine *machine = &job->model->machine;
    bool is_local = pool->kind == TN_POOL_CORES || pool->kind == TN_POOL_MEMORY;
    uint64_t most = is_local ? machine->processors.at[pool->owner].cores : tn_core_count(machine);
    if (job->features & TN_WITH_MAX_RUNNING && machine->runtime.max_running < most)
        most = machine->runtime.max_running;
    return most < job->task_count ? (uint32_t)most : job->task_count;
}

uint32_t tn_max_plus_rows(const tn_job *job, const tn_pool *pool)
{
    if (pool->size == 1)
        return 0;
    uint32_t holders = most_holders(job, pool);
    return COST_OF_A_HOLDER * holders < pool->size ? 2 * holders : pool->size;
}

/* The search, which has a table, changes the allocation, and with it what is contended. */
static tn_lanes *create_rows(tn_max_plus *m, tn_arena *arena)
{
    size_t rows = 1;
    for (uint32_t id = 0; m->pools && id < m->job->pool_count; id++) {
        const tn_pool *pool = &m->job->pools[id];
        m->pools[id].rows = tn_max_plus_rows(m->job, pool);
        rows += (pool->size > 1) + (m->table || tn_is_contended(pool) ? m->pools[id].rows : 0);
    }
    return TN_ARRAY(arena, tn_lanes, rows);
}

tn_max_plus tn_max_plus_create(const tn_job *job, const tn_draw_table *table, tn_arena *arena)
{
    size_t tasks = job->task_count;
    tn_max_plus max_plus = {
        .job = job,
        .table = table,
        .slots = TN_ARRAY(arena, uint32_t, tasks),
        .steps = TN_ARRAY(arena, tn_max_plus_step, tasks + 2),
        .inputs = TN_ARRAY(arena, tn_max_plus_input, job->edge_count + job->most_needs + tasks),
        .holds = TN_ARRAY(arena, tn_max_plus_hold, job->most_needs),
        .pools = TN_ARRAY(arena, pool_state, job->pool_count)};
    max_plus.rows = create_rows(&max_plus, arena);
    for (tn_task_id task = 0; !arena->failed && task < tasks; task++)
        max_plus.slots[task] = task;
    return max_plus;
}

uint64_t tn_max_plus_row_visits(const tn_max_plus *max_plus)
{
    const tn_job *job = max_plus->job;
    uint64_t visits = 0;
    for (tn_task_id task = 0; task < job->task_count; task++)
        TN_EACH_NEED (need, job, task)
            visits +=
                tn_is_contended(&job->pools[need->pool]) ? max_plus->pools[need->pool].rows : 0;
    return visits;
}

bool tn_max_plus_can_resume(const tn_job *job)
{
    for (const tn_pool *pool = job->pools; pool < job->pools + job->pool_count; pool++)
        if (pool->size > 1)
            return false;
    return !(job->features & TN_WITH_LAUNCHER);
}

/* A pool that holds nobody up has no order to keep, unless tasks follow lists. */
static void assign_rows(tn_max_plus *m)
{
    const tn_job *job = m->job;
    m->row_count = 0;
    for (uint32_t id = 0; id < job->pool_count; id++) {
        const tn_pool *pool = &job->pools[id];
        pool_state *state = &m->pools[id];
        state->last_user = TN_NONE;
        state->is_ordered = pool->size > 1 && pool->demand > 0 &&
                            (job->features & TN_WITH_LISTS || tn_is_contended(pool));
        if (!state->is_ordered)
            continue;
        uint32_t rows = tn_is_contended(pool) ? state->rows : 0;
        state->hold = (tn_max_plus_hold){m->row_count, rows, rows < pool->size ? pool->size : 0, 0};
        m->row_count += 1 + rows;
    }
    m->row_count++;
}

/* ---- Steps. The search spends a fifth of its time here, so the ends of arrays are passed by
 * value, and stay in registers. ---- */

typedef struct {
    uint32_t inputs;
    uint32_t holds;
} counts;

TN_INLINE uint32_t source_of(const tn_max_plus *m, tn_activity_id activity)
{
    return m->table ? tn_row_of(m->table, m->job, activity) : activity;
}

/* On a pool of one unit, a task just waits for the end of the one before it. */
TN_INLINE counts add_needs(const tn_max_plus *m, tn_task_id task, counts used)
{
    TN_EACH_NEED (need, m->job, task) {
        pool_state *pool = &m->pools[need->pool];
        if (pool->is_ordered) {
            m->holds[used.holds] = pool->hold;
            m->holds[used.holds++].amount = need->amount;
        } else if (pool->last_user != TN_NONE && m->job->pools[need->pool].size == 1) {
            m->inputs[used.inputs++] = (tn_max_plus_input){.slot = m->slots[pool->last_user]};
        }
        pool->last_user = task;
    }
    return used;
}

TN_INLINE bool has_single_core(const tn_job *job, tn_task_id task)
{
    return job->pools[job->tasks[task].processor].size == 1 && job->tasks[task].needs.count > 0;
}

/* On a single core, the task before this one stands for every parent there. */
TN_INLINE uint32_t add_inputs(const tn_max_plus *m, tn_task_id task, uint32_t count)
{
    const tn_job *job = m->job;
    tn_processor_id own = has_single_core(job, task) ? job->tasks[task].processor : TN_NONE;
    TN_EACH (edge, job->graph->inputs, task) {
        tn_task_id parent = job->graph->edges.at[*edge].from;
        tn_activity_id transfer = job->task_count + *edge;
        double lag = tn_job_lag(job, *edge);
        m->inputs[count] = (tn_max_plus_input){
            m->slots[parent], lag, {job->timers[transfer], source_of(m, transfer)}};
        count += (job->tasks[parent].processor != own) | (lag > 0);
    }
    return count;
}

TN_INLINE uint32_t add_ends(const tn_max_plus *m, uint32_t count)
{
    const tn_job *job = m->job;
    for (tn_task_id task = 0; task < job->task_count; task++)
        if (tn_group_size(job->graph->outputs, task) == 0 &&
            (!has_single_core(job, task) || m->pools[job->tasks[task].processor].last_user == task))
            m->inputs[count++] = (tn_max_plus_input){.slot = m->slots[task]};
    return count;
}

void tn_max_plus_lay_out(tn_max_plus *max_plus, const tn_task_id *order, uint32_t from)
{
    const tn_job *job = max_plus->job;
    max_plus->from = from;
    assign_rows(max_plus);
    for (uint32_t position = 0; position < from; position++)
        TN_EACH_NEED (need, job, order[position])
            max_plus->pools[need->pool].last_user = order[position];
    counts used = {0, 0};
    tn_max_plus_step *step = max_plus->steps + from;
    for (const tn_task_id *task = order + from; task < order + job->task_count; task++) {
        *step++ = (tn_max_plus_step){*task,
                                     max_plus->slots[*task],
                                     used.inputs,
                                     used.holds,
                                     {job->timers[*task], source_of(max_plus, *task)}};
        used = add_needs(max_plus, *task, used);
        used.inputs = add_inputs(max_plus, *task, used.inputs);
    }
    step[0].first_input = used.inputs;
    step[0].first_hold = used.holds;
    step[1].first_input = add_ends(max_plus, used.inputs);
}
