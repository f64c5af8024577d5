#include "model/needs.h"

#include "model/runtime.h"

static tn_where place_of(const tn_model *model, tn_task_id task)
{
    return tn_at(model->file, model->graph.tasks.at[task].line);
}

static tn_status check_uses(const tn_model *model, tn_task_id task, tn_error *err)
{
    const tn_graph *graph = &model->graph;
    tn_list uses = graph->profiles.at[task].uses;
    for (uint32_t i = 0; i < uses.count; i++) {
        tn_need use = graph->uses.at[uses.first + i];
        const char *pool = tn_name(&model->machine.pool_names, use.pool);
        uint32_t size = model->machine.pool_sizes.at[use.pool];
        if (size == 0)
            return tn_fail_at(err, place_of(model, task),
                              "task '%s' uses the unknown pool '%s': give the machine a <pool>, or "
                              "--pool %s=SIZE",
                              tn_name(&graph->names, task), pool, pool);
        if (use.amount > size)
            return tn_fail_at(err, place_of(model, task),
                              "task '%s' needs %u of pool '%s', which has %u",
                              tn_name(&graph->names, task), use.amount, pool, size);
    }
    return TN_OK;
}

/* As much of a need as a processor has. */
static tn_task_profile cut_to(tn_task_profile need, const tn_processor *processor)
{
    need.cores = need.cores < processor->cores ? need.cores : processor->cores;
    need.memory = processor->memory > 0 ? fmin(need.memory, processor->memory) : need.memory;
    return need;
}

/* The most of a task's need that any one processor has: cores count first. */
static tn_task_profile most_on_offer(const tn_model *model, tn_task_id task)
{
    const tn_processor *processors = model->machine.processors.at;
    tn_task_profile need = model->graph.profiles.at[task];
    tn_task_profile most = cut_to(need, processors);
    for (tn_processor_id on = 0; on < model->machine.processors.count; on++) {
        if (tn_fits_on(model, task, on))
            return need;
        tn_task_profile offer = cut_to(need, &processors[on]);
        if (offer.cores > most.cores || (offer.cores == most.cores && offer.memory > most.memory))
            most = offer;
    }
    return most;
}

static tn_status check_size(const tn_model *model, tn_task_id task, tn_error *err)
{
    const char *name = tn_name(&model->graph.names, task);
    tn_task_profile need = model->graph.profiles.at[task];
    tn_task_profile most = most_on_offer(model, task);
    if (most.cores < need.cores)
        return tn_fail_at(err, place_of(model, task),
                          "task '%s' needs %u cores, but no processor has more than %u", name,
                          need.cores, most.cores);
    if (most.memory < need.memory)
        return tn_fail_at(err, place_of(model, task),
                          "task '%s' needs %.15g bytes of memory, but no processor%s has more than "
                          "%.15g",
                          name, need.memory, need.cores > 1 ? " with enough cores" : "",
                          most.memory);
    return TN_OK;
}

/* The tasks that got less of something than they asked for. */
typedef struct {
    size_t count;
    tn_task_id first;
    double most; /* that one of them got */
} shortfall;

static void note(shortfall *s, tn_task_id task, double asked, double got)
{
    if (got == asked)
        return;
    s->first = s->count++ ? s->first : task;
    s->most = fmax(s->most, got);
}

static void clamp_needs(tn_model *model, const tn_listener *listener)
{
    shortfall cores = {0};
    shortfall memory = {0};
    for (tn_task_id task = 0; task < model->graph.profiles.count; task++) {
        tn_task_profile *need = &model->graph.profiles.at[task];
        tn_task_profile asked = *need;
        tn_processor_id on = model->graph.tasks.at[task].on;
        if (model->graph.dispatch == TN_DISPATCH_TIME_SHARED)
            need->cores = 1;
        *need = on == TN_NONE ? most_on_offer(model, task)
                              : cut_to(*need, &model->machine.processors.at[on]);
        note(&cores, task, asked.cores, need->cores);
        note(&memory, task, asked.memory, need->memory);
    }
    if (cores.count > 0)
        tn_warn(listener, place_of(model, cores.first), "tasks that ask for %s (%zu in all)",
                cores.most == 1 ? "several cores take one"
                                : "more cores than a processor has take all that it has",
                cores.count);
    if (memory.count > 0)
        tn_warn(listener, place_of(model, memory.first),
                "tasks that ask for more memory than a processor has take all that it has (%zu in "
                "all)",
                memory.count);
}

tn_status tn_fit_needs(tn_model *model, const tn_listener *listener, tn_error *err)
{
    if (model->graph.clamps_needs && !model->machine.unlimited)
        clamp_needs(model, listener);
    for (tn_task_id task = 0; task < model->graph.profiles.count; task++) {
        TN_TRY(check_uses(model, task, err));
        TN_TRY(check_size(model, task, err));
    }
    return TN_OK;
}
