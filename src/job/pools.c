#include "job/pools.h"

/* A pool is a place of the net, so memory is counted in units that fit its tokens. */
enum { MEMORY_BITS = 30 };

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* Rounding down never keeps apart tasks that fit together. */
static uint32_t in_units(double bytes, double unit)
{
    return (uint32_t)floor(bytes / unit);
}

/* At first a power of two, under 2e-9 of the memory; then the largest that divides every need. */
static double memory_unit(const tn_graph *graph, double memory)
{
    double unit = ldexp(1, ilogb(memory) + 1 - MEMORY_BITS);
    uint32_t divisor = in_units(memory, unit);
    for (size_t task = 0; task < graph->profiles.count && divisor > 1; task++)
        if (graph->profiles.at[task].memory <= memory)
            divisor = common_divisor(divisor, in_units(graph->profiles.at[task].memory, unit));
    return unit * divisor;
}

static uint32_t add_pool(tn_job *job, tn_pool pool)
{
    if (pool.kind != TN_POOL_CORES || !job->model->machine.unlimited)
        job->measured[job->measured_count++] = job->pool_count;
    job->pools[job->pool_count] = pool;
    return job->pool_count++;
}

static void add_memories(tn_job *job)
{
    const tn_processor *processors = job->model->machine.processors.at;
    double unit = 0;
    for (tn_processor_id on = 0; on < job->processor_count; on++) {
        double memory = job->features & TN_WITH_MEMORY ? processors[on].memory : 0;
        job->memory_pool[on] = TN_NONE;
        if (memory == 0)
            continue;
        if (on == 0 || memory != processors[on - 1].memory)
            unit = memory_unit(job->graph, memory);
        job->memory_pool[on] =
            add_pool(job, (tn_pool){TN_POOL_MEMORY, on, in_units(memory, unit), 0, unit});
    }
}

static void make_room_for_needs(tn_job *job)
{
    uint32_t fixed =
        1U + !!(job->features & TN_WITH_MEMORY) + !!(job->features & TN_WITH_MAX_RUNNING);
    for (tn_task_id task = 0; task < job->task_count; task++) {
        job->tasks[task].needs.first = job->most_needs;
        job->most_needs += fixed + tn_profile_of(job->graph, task).uses.count;
    }
    job->needs = TN_ARRAY(&job->arena, tn_need, job->most_needs);
}

void tn_add_pools(tn_job *job)
{
    const tn_machine *machine = &job->model->machine;
    size_t named = job->features & TN_WITH_POOLS ? machine->pool_sizes.count : 0;
    size_t each = job->features & TN_WITH_MEMORY ? 2 : 1;
    size_t most = each * job->processor_count + named + 1;
    job->pools = TN_ARRAY(&job->arena, tn_pool, most);
    job->measured = TN_ARRAY(&job->arena, uint32_t, most);
    job->memory_pool = TN_ARRAY(&job->arena, uint32_t, job->processor_count);
    if (job->arena.failed)
        return;
    for (tn_processor_id on = 0; on < job->processor_count; on++)
        add_pool(job, (tn_pool){TN_POOL_CORES, on, machine->processors.at[on].cores, 0, 1});
    add_memories(job);
    job->first_named_pool = job->pool_count;
    for (uint32_t i = 0; i < named; i++)
        add_pool(job, (tn_pool){TN_POOL_NAMED, i, machine->pool_sizes.at[i], 0, 1});
    if (job->features & TN_WITH_MAX_RUNNING)
        add_pool(job, (tn_pool){TN_POOL_RUNNING, 0, machine->runtime.max_running, 0, 1});
    make_room_for_needs(job);
}

static void add_need(tn_job *job, tn_task_id task, uint32_t pool, uint32_t amount)
{
    tn_list *needs = &job->tasks[task].needs;
    if (amount > 0)
        job->needs[needs->first + needs->count++] = (tn_need){pool, amount};
    job->pools[pool].demand += amount;
}

void tn_update_needs(tn_job *job, tn_task_id task)
{
    TN_EACH_NEED (need, job, task)
        job->pools[need->pool].demand -= need->amount;
    job->tasks[task].needs.count = 0;
    if (tn_has_finished(job->model, task))
        return;
    tn_task_profile profile = tn_profile_of(job->graph, task);
    tn_processor_id on = job->tasks[task].processor;
    if (!(job->features & TN_WITH_TIME_SHARING))
        add_need(job, task, on, job->features & TN_WITH_CORES ? profile.cores : 1);
    uint32_t memory = job->memory_pool[on];
    if (memory != TN_NONE)
        add_need(job, task, memory, in_units(profile.memory, job->pools[memory].unit));
    for (uint32_t i = 0; i < profile.uses.count; i++) {
        tn_need use = job->graph->uses.at[profile.uses.first + i];
        add_need(job, task, job->first_named_pool + use.pool, use.amount);
    }
    if (job->features & TN_WITH_MAX_RUNNING)
        add_need(job, task, job->pool_count - 1, 1);
}

uint32_t tn_common_pool(const tn_job *job, uint32_t queue)
{
    bool is_of_one_processor = !job->has_one_queue || job->processor_count == 1;
    if (is_of_one_processor && !(job->features & TN_WITH_TIME_SHARING))
        return queue;
    return job->features & TN_WITH_MAX_RUNNING ? job->pool_count - 1 : TN_NONE;
}
