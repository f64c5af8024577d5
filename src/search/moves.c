#include "search/moves.h"

#include "model/runtime.h"

/* Directions in the order. */
enum { EARLIER = -1, LATER = 1 };

tn_mover tn_mover_create(const tn_job *job, tn_rng rng, tn_arena *arena)
{
    return (tn_mover){.model = job->model,
                      .rng = rng,
                      .has_one_queue = job->has_one_queue,
                      .is_restricted =
                          job->features & (TN_WITH_CORES | TN_WITH_MEMORY | TN_WITH_PROGRESS),
                      .carried = TN_ARRAY(arena, tn_task_id, job->task_count),
                      .is_carried = TN_ARRAY(arena, bool, job->task_count)};
}

static bool may_move(const tn_mover *m, tn_task_id task, tn_processor_id to)
{
    return !m->is_restricted || (!tn_has_started(m->model, task) && tn_fits_on(m->model, task, to));
}

static uint32_t below(tn_mover *m, size_t bound)
{
    return tn_rng_below(&m->rng, (uint32_t)bound);
}

static int any_direction(tn_mover *m)
{
    return below(m, 2) ? EARLIER : LATER;
}

/* Mostly 1 or 2, but of any size: over k with a chance of about 1 / k. */
static uint32_t any_distance(tn_mover *m, uint32_t most)
{
    return most / (1 + below(m, most));
}

/* The task's parents if it looks earlier, or else its children. */
static tn_groups edges_towards(const tn_graph *graph, int direction)
{
    return direction == EARLIER ? graph->inputs : graph->outputs;
}

static tn_task_id far_end(const tn_graph *graph, tn_edge_id edge, int direction)
{
    return direction == EARLIER ? graph->edges.at[edge].from : graph->edges.at[edge].to;
}

/* The task on a processor that is `count` of its tasks away, or the furthest; else TN_NONE. A
 * processor of TN_NONE stands for all. */
static tn_task_id task_along(const tn_layout *layout, tn_task_id task, tn_processor_id on,
                             int direction, uint32_t count)
{
    tn_task_id found = TN_NONE;
    for (int64_t at = (int64_t)layout->position[task] + direction;
         count > 0 && at >= layout->started && at < layout->tasks; at += direction) {
        if (on == TN_NONE || layout->processor[layout->order[at]] == on) {
            found = layout->order[at];
            count--;
        }
    }
    return found;
}

static bool must_be_carried(const tn_mover *m, tn_task_id task, int direction)
{
    const tn_graph *graph = &m->model->graph;
    TN_EACH (edge, edges_towards(graph, -direction), task)
        if (m->is_carried[far_end(graph, *edge, -direction)])
            return true;
    return false;
}

/* Takes a task past a position, with those of its ancestors or descendants that are in the way.
 * True if it passes a task that it competes with. */
static bool carry(tn_mover *m, tn_layout *layout, tn_task_id task, uint32_t past)
{
    int64_t vacant = layout->position[task];
    int direction = past < vacant ? EARLIER : LATER;
    uint32_t count = 0;
    bool passes = false;
    for (int64_t at = vacant; at != (int64_t)past + direction; at += direction) {
        tn_task_id other = layout->order[at];
        if (other == task || must_be_carried(m, other, direction)) {
            m->is_carried[other] = true;
            m->carried[count++] = other;
        } else {
            passes |= m->has_one_queue || layout->processor[other] == layout->processor[task];
            tn_layout_place(layout, other, (uint32_t)vacant);
            vacant += direction;
        }
    }
    for (uint32_t i = 0; i < count; i++, vacant += direction) {
        m->is_carried[m->carried[i]] = false;
        tn_layout_place(layout, m->carried[i], (uint32_t)vacant);
    }
    return passes;
}

static tn_task_id any_task_near(tn_mover *m, const tn_layout *layout, tn_task_id task,
                                tn_processor_id on)
{
    int direction = any_direction(m);
    return task_along(layout, task, on, direction, any_distance(m, layout->tasks));
}

/* Its own if it fits on no other. */
static tn_processor_id any_other_processor(tn_mover *m, const tn_layout *layout, tn_task_id task)
{
    uint32_t count = (uint32_t)m->model->machine.processors.count;
    uint32_t drawn = below(m, count - 1);
    for (uint32_t i = 0; i < count - 1; i++) {
        tn_processor_id on = (layout->processor[task] + 1 + (drawn + i) % (count - 1)) % count;
        if (may_move(m, task, on))
            return on;
    }
    return layout->processor[task];
}

/* Of two other processors, mostly the one that runs the task faster. */
static tn_processor_id other_processor(tn_mover *m, const tn_layout *layout, tn_task_id task)
{
    tn_processor_id pair[2];
    for (size_t i = 0; i < 2; i++)
        pair[i] = any_other_processor(m, layout, task);
    return pair[tn_task_mean(m->model, task, pair[1]) < tn_task_mean(m->model, task, pair[0])];
}

static tn_task_id any_relative(tn_mover *m, tn_task_id task)
{
    int direction = any_direction(m);
    tn_groups edges = edges_towards(&m->model->graph, direction);
    uint32_t count = tn_group_size(edges, task);
    if (count == 0)
        return TN_NONE;
    return far_end(&m->model->graph, edges.item[edges.first[task] + below(m, count)], direction);
}

/* ---- The moves ---- */

bool tn_shift_task(tn_mover *mover, tn_layout *layout, tn_task_id task)
{
    bool among_all = mover->has_one_queue && (mover->model->machine.unlimited || below(mover, 2));
    tn_task_id other =
        any_task_near(mover, layout, task, among_all ? TN_NONE : layout->processor[task]);
    return other != TN_NONE && carry(mover, layout, task, layout->position[other]);
}

static bool reassign(tn_mover *m, tn_layout *layout, tn_task_id task)
{
    tn_processor_id was = layout->processor[task];
    layout->processor[task] = other_processor(m, layout, task);
    return (below(m, 2) && tn_shift_task(m, layout, task)) || layout->processor[task] != was;
}

/* Two tasks take each other's processors, which keeps the loads level, and often their turns. */
static bool exchange(tn_mover *m, tn_layout *layout, tn_task_id task)
{
    tn_processor_id there = other_processor(m, layout, task);
    if (there == layout->processor[task])
        return false;
    tn_task_id other = any_task_near(m, layout, task, there);
    if (other != TN_NONE && may_move(m, other, layout->processor[task]))
        layout->processor[other] = layout->processor[task];
    layout->processor[task] = there;
    if (other != TN_NONE && below(m, 2)) {
        uint32_t position = layout->position[task];
        carry(m, layout, task, layout->position[other]);
        carry(m, layout, other, position);
    }
    return true;
}

/* A task and a parent or child end up together, so that nothing is sent between them. */
static bool unite(tn_mover *m, tn_layout *layout, tn_task_id task)
{
    tn_task_id relative = any_relative(m, task);
    if (relative == TN_NONE)
        return false;
    tn_processor_id on = layout->processor[relative];
    if (on == layout->processor[task] || below(m, 2))
        on = other_processor(m, layout, task);
    if (on == layout->processor[task] || !may_move(m, task, on) ||
        (on != layout->processor[relative] && !may_move(m, relative, on)))
        return false;
    layout->processor[task] = layout->processor[relative] = on;
    return true;
}

bool tn_make_move(tn_mover *mover, tn_layout *layout, tn_task_id task)
{
    static bool (*const moves[])(tn_mover *, tn_layout *, tn_task_id) = {
        tn_shift_task, tn_shift_task, tn_shift_task, reassign, reassign, exchange, exchange, unite};
    bool has_choice =
        mover->model->machine.processors.count > 1 && !mover->model->machine.unlimited;
    return moves[has_choice ? below(mover, TN_LENGTH(moves)) : 0](mover, layout, task);
}
