#include "search/list_evaluator.h"

/* On a bus, a task that moves changes the times of its parents too. */
static uint32_t first_change(const tn_list_evaluator *e)
{
    const tn_layout *layout = e->layout;
    const tn_graph *graph = e->job.graph;
    uint32_t first = 0;
    while (first < layout->tasks && layout->order[first] == e->kept.order[first] &&
           layout->processor[layout->order[first]] == e->kept.processor[layout->order[first]])
        first++;
    bool on_bus = e->job.model->machine.network.kind == TN_NETWORK_BUS;
    for (tn_task_id task = 0; on_bus && task < layout->tasks; task++) {
        if (layout->processor[task] == e->kept.processor[task])
            continue;
        TN_EACH (edge, graph->inputs, task) {
            uint32_t position = layout->position[graph->edges.at[*edge].from];
            first = position < first ? position : first;
        }
    }
    return first;
}

static tn_status load(tn_evaluator *evaluator, const tn_layout *layout, bool fresh, tn_error *err)
{
    (void)err;
    tn_list_evaluator *e = (tn_list_evaluator *)evaluator;
    e->layout = layout;
    uint32_t from = fresh || !e->can_resume ? 0 : first_change(e);
    tn_layout_move_tasks(layout, &e->job);
    for (tn_task_id task = 0; task < layout->tasks; task++)
        e->max_plus.slots[task] = e->kept_slot[task] ^ (layout->position[task] >= from);
    tn_max_plus_lay_out(&e->max_plus, layout->order, from);
    return TN_OK;
}

static tn_status time_wave(tn_evaluator *evaluator, uint32_t wave, double *times, tn_error *err)
{
    (void)err;
    const tn_list_evaluator *e = (const tn_list_evaluator *)evaluator;
    size_t slots = 2 * (size_t)e->job.task_count;
    tn_max_plus_replay(&e->max_plus, e->context->instructions, evaluator->first_wave + wave,
                       e->finish + wave * slots * e->context->draws.width, times);
    return TN_OK;
}

static void keep(tn_evaluator *evaluator)
{
    tn_list_evaluator *e = (tn_list_evaluator *)evaluator;
    memcpy(e->kept_slot, e->max_plus.slots, e->job.task_count * sizeof *e->kept_slot);
    tn_layout_copy(&e->kept, e->layout);
}

tn_status tn_list_evaluator_init(tn_list_evaluator *evaluator, const tn_search_context *context,
                                 tn_error *err)
{
    tn_list_evaluator *e = evaluator;
    *e = (tn_list_evaluator){.evaluator = {.load = load, .time = time_wave, .keep = keep},
                             .context = context};
    TN_TRY(tn_job_build(&e->job, context->model, context->start,
                        (tn_job_settings){.dispatch = TN_DISPATCH_IN_ORDER}, err));
    tn_arena *arena = &e->job.arena;
    size_t tasks = e->job.task_count;
    e->max_plus = tn_max_plus_create(&e->job, &context->draws, arena);
    e->can_resume = tn_max_plus_can_resume(&e->job);
    e->kept = tn_layout_create(tasks, arena);
    e->kept_slot = TN_ARRAY(arena, uint32_t, tasks);
    e->finish = TN_ARRAY(arena, double, 2 * tasks * context->draws.width * context->most_waves);
    e->start = TN_ARRAY(arena, double, tasks);
    e->pool_start = TN_ARRAY(arena, double, e->job.pool_count);
    e->heap = tn_heap_create(tasks, arena);
    if (arena->failed)
        return tn_no_memory(err);
    for (tn_task_id task = 0; task < tasks; task++)
        e->kept_slot[task] = 2 * task;
    return TN_OK;
}

/* ---- What the first wave shows ---- */

static double time_of(const tn_list_evaluator *e, const tn_max_plus_term *term, size_t lane)
{
    const tn_draw_table *table = &e->context->draws;
    return term->timer.mean *
           tn_wave_of(table, e->evaluator.first_wave)[(size_t)term->source * table->width + lane];
}

static double finish_of(const tn_list_evaluator *e, size_t slot, size_t lane)
{
    return e->finish[slot * e->context->draws.width + lane];
}

static double start_of(const tn_list_evaluator *e, const tn_max_plus_step *step, size_t lane)
{
    return finish_of(e, step->slot, lane) - time_of(e, &step->run, lane);
}

static tn_task_id last_to_arrive(const tn_list_evaluator *e, const tn_max_plus_step *step,
                                 uint32_t lane)
{
    tn_task_id task = TN_NONE;
    double latest = -1;
    for (uint32_t i = step->first_input; i < step[1].first_input; i++) {
        const tn_max_plus_input *in = &e->max_plus.inputs[i];
        double time = finish_of(e, in->slot, lane) + in->lag + time_of(e, &in->transfer, lane);
        task = time > latest ? in->slot / 2 : task;
        latest = tn_larger(latest, time);
    }
    return task;
}

uint32_t tn_trace_critical_path(const tn_list_evaluator *evaluator, uint32_t lane, tn_task_id *path)
{
    const tn_layout *layout = evaluator->layout;
    const tn_max_plus_step *steps = evaluator->max_plus.steps;
    uint32_t length = 0;
    tn_task_id task = last_to_arrive(evaluator, steps + layout->tasks, lane);
    while (task != TN_NONE && layout->position[task] >= layout->started) {
        path[length++] = task;
        task = last_to_arrive(evaluator, steps + layout->position[task], lane);
    }
    return length;
}

/* Rounding must not put it before a parent, or before the task ahead of it in a list. */
static double mean_start(tn_list_evaluator *e, const tn_max_plus_step *step)
{
    const tn_graph *graph = e->job.graph;
    double start = 0;
    for (size_t lane = 0; lane < e->context->draws.width; lane++)
        start += start_of(e, step, lane);
    TN_EACH (edge, graph->inputs, step->task)
        start = tn_larger(start, e->start[graph->edges.at[*edge].from]);
    TN_EACH_NEED (need, &e->job, step->task)
        start = tn_larger(start, e->pool_start[need->pool]);
    TN_EACH_NEED (need, &e->job, step->task)
        e->pool_start[need->pool] = start;
    return start;
}

void tn_sort_by_start(tn_list_evaluator *evaluator, tn_layout *sorted)
{
    const tn_max_plus_step *steps = evaluator->max_plus.steps;
    sorted->started = evaluator->layout->started;
    memset(evaluator->pool_start, 0, evaluator->job.pool_count * sizeof *evaluator->pool_start);
    for (uint32_t position = 0; position < sorted->tasks; position++) {
        tn_task_id task = steps[position].task;
        evaluator->start[task] = mean_start(evaluator, &steps[position]);
        sorted->processor[task] = evaluator->layout->processor[task];
        tn_heap_push(&evaluator->heap, position,
                     position < sorted->started ? -1 : evaluator->start[task]);
    }
    for (uint32_t position = 0; position < sorted->tasks; position++)
        tn_layout_place(sorted, steps[tn_heap_pop(&evaluator->heap).item].task, position);
}
