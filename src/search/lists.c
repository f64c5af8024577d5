/* A hearing turns the layout into flat steps, one for each task, and every wave runs those. Each
 * task has two slots for its finish times, the kept one and a spare, so that a trial costs nothing
 * to undo. */
#include "search/lists.h"

#include "search/steps.h"

/* In units. No sum of such times overflows a float. */
#define LONGEST_TIME 1e15

/* ---- From a layout to steps ---- */

static float in_units(const tn_lists *l, double time)
{
    return (float)tn_smaller(time / l->court->unit, LONGEST_TIME);
}

static bool on_bus(const tn_lists *l)
{
    return l->model->machine.network.kind == TN_NETWORK_BUS;
}

static void price_task(tn_lists *l, tn_task_id task)
{
    l->task_mean[task] = in_units(l, tn_task_occupation(l->model, l->layout->processor, task));
}

static void price_edges(tn_lists *l, tn_groups edges, tn_task_id task)
{
    const tn_processor_id *on = l->layout->processor;
    TN_EACH (id, edges, task) {
        const tn_edge *edge = &l->model->graph.edges.at[*id];
        if (!on_bus(l))
            l->edge_mean[*id] =
                in_units(l, tn_transfer_mean(l->model, edge, on[edge->from], on[edge->to]));
        else if (edge->from != task)
            price_task(l, edge->from);
    }
}

static void update_prices(tn_lists *l)
{
    for (tn_task_id task = 0; task < l->layout->tasks; task++) {
        if (l->priced_on[task] == l->layout->processor[task])
            continue;
        l->priced_on[task] = l->layout->processor[task];
        price_task(l, task);
        price_edges(l, l->model->graph.inputs, task);
        price_edges(l, l->model->graph.outputs, task);
    }
}

/* On a bus, a task that moves changes the times of its parents too. */
static uint32_t first_change(const tn_lists *l)
{
    const tn_layout *layout = l->layout;
    const tn_graph *graph = &l->model->graph;
    uint32_t first = 0;
    while (first < layout->tasks && layout->order[first] == l->kept.order[first] &&
           layout->processor[layout->order[first]] == l->kept.processor[layout->order[first]])
        first++;
    for (tn_task_id task = 0; on_bus(l) && task < layout->tasks; task++) {
        if (layout->processor[task] == l->kept.processor[task])
            continue;
        TN_EACH (edge, graph->inputs, task) {
            uint32_t position = layout->position[graph->edges.at[*edge].from];
            first = position < first ? position : first;
        }
    }
    return first;
}

static void share_out_rows(tn_lists *l)
{
    const tn_processor_id *on = l->layout->processor;
    l->row_count = 0;
    for (tn_task_id task = 0; task < l->layout->tasks; task++)
        l->members[on[task]]++;
    for (tn_task_id task = 0; task < l->layout->tasks; task++) {
        uint32_t cores = l->model->machine.processors.at[on[task]].cores;
        if (cores > 1 && l->members[on[task]] > 0) {
            l->rows[on[task]] =
                (tn_list){l->row_count, l->members[on[task]] > cores ? 1 + cores : 1};
            l->row_count += l->rows[on[task]].count;
        }
        l->members[on[task]] = 0;
    }
}

static uint32_t slot_of(const tn_lists *l, tn_task_id task)
{
    return l->kept_slot[task] ^ (l->layout->position[task] >= l->from);
}

static uint32_t row_of(const tn_lists *l, tn_task_id task, tn_processor_id on)
{
    uint32_t row = l->court->luck.task_row[task];
    return row != TN_ROW_OF_ONES && l->model->graph.tasks.at[task].laws.count > 1 ? row + on : row;
}

/* On a single core, the task before this one stands for every parent there. */
static void add_step(tn_lists *l, uint32_t position)
{
    const tn_graph *graph = &l->model->graph;
    tn_task_id task = l->layout->order[position];
    tn_processor_id on = l->layout->processor[task];
    uint32_t rows = l->rows[on].count;
    tn_list_input *first = l->inputs + l->first_input[position];
    uint32_t count = 0;
    if (rows == 0 && l->last[on] != TN_NONE)
        first[count++] = (tn_list_input){slot_of(l, l->last[on]), TN_ROW_OF_ONES, 0};
    TN_EACH (id, graph->inputs, task) {
        tn_task_id parent = graph->edges.at[*id].from;
        first[count] =
            (tn_list_input){slot_of(l, parent), l->court->luck.edge_row[*id], l->edge_mean[*id]};
        count += (rows > 0) | (l->layout->processor[parent] != on);
    }
    l->first_input[position + 1] = l->first_input[position] + count;
    l->steps[position] = (tn_list_step){slot_of(l, task), row_of(l, task, on), l->task_mean[task],
                                        count, l->rows[on]};
}

static void add_ends(tn_lists *l)
{
    tn_list_input *ends = l->inputs + l->first_input[l->layout->tasks];
    l->ends = 0;
    for (tn_task_id task = 0; task < l->layout->tasks; task++) {
        tn_processor_id on = l->layout->processor[task];
        if (tn_group_size(l->model->graph.outputs, task) == 0 &&
            (l->last[on] == task || l->rows[on].count > 0))
            ends[l->ends++] = (tn_list_input){slot_of(l, task), TN_ROW_OF_ONES, 0};
    }
}

/* The state of several cores is not kept for each position, so such a machine starts over. */
static tn_status hear(tn_judge *judge, const tn_layout *layout, bool fresh, tn_error *err)
{
    (void)err;
    tn_lists *l = (tn_lists *)judge;
    l->layout = layout;
    l->from = fresh || l->has_cores ? 0 : first_change(l);
    l->first_input[l->from] = 0;
    update_prices(l);
    if (l->has_cores)
        share_out_rows(l);
    for (uint32_t position = 0; position < layout->tasks; position++) {
        if (position >= l->from)
            add_step(l, position);
        l->last[layout->processor[layout->order[position]]] = layout->order[position];
    }
    add_ends(l);
    tn_lists_forget_last(l);
    return TN_OK;
}

static void keep(tn_judge *judge)
{
    tn_lists *l = (tn_lists *)judge;
    for (uint32_t position = l->from; position < l->layout->tasks; position++)
        l->kept_slot[l->layout->order[position]] ^= 1;
    tn_layout_copy(&l->kept, l->layout);
    l->from = l->layout->tasks;
}

/* ---- Setting up ---- */

tn_lists *tn_lists_create(const tn_court *court, tn_arena *arena)
{
    const tn_model *model = court->model;
    size_t tasks = model->graph.tasks.count;
    size_t processors = model->machine.processors.count;
    size_t width = court->luck.width;
    tn_lists *l = TN_ARRAY(arena, tn_lists, 1);
    if (!l)
        return NULL;
    *l = (tn_lists){.judge = {.hear = hear, .time = tn_lists_time, .keep = keep},
                    .court = court,
                    .model = model,
                    .kept = tn_layout_create(tasks, arena),
                    .kept_slot = TN_ARRAY(arena, uint32_t, tasks),
                    .priced_on = TN_ARRAY(arena, tn_processor_id, tasks),
                    .task_mean = TN_ARRAY(arena, float, tasks),
                    .edge_mean = TN_ARRAY(arena, float, model->graph.edges.count),
                    .steps = TN_ARRAY(arena, tn_list_step, tasks),
                    .inputs = TN_ARRAY(arena, tn_list_input, model->graph.edges.count + 2 * tasks),
                    .first_input = TN_ARRAY(arena, uint32_t, tasks + 1),
                    .last = TN_ARRAY(arena, tn_task_id, processors),
                    .rows = TN_ARRAY(arena, tn_list, processors),
                    .members = TN_ARRAY(arena, uint32_t, processors),
                    .cores = TN_ARRAY(arena, float, 2 * tasks * width),
                    .finish = TN_ARRAY(arena, float, 2 * tasks * width * court->most_waves),
                    .start = TN_ARRAY(arena, double, tasks),
                    .heap = tn_heap_create(tasks, arena)};
    if (arena->failed)
        return NULL;
    for (tn_task_id task = 0; task < tasks; task++) {
        l->kept_slot[task] = 2 * task;
        l->priced_on[task] = TN_NONE;
    }
    for (tn_processor_id on = 0; on < processors; on++) {
        l->has_cores |= model->machine.processors.at[on].cores > 1;
        l->last[on] = TN_NONE;
    }
    return l;
}

tn_judge *tn_lists_judge(tn_lists *lists)
{
    return &lists->judge;
}
