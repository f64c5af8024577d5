/* From an allocated task graph to a net, after Lopez-Benitez and Hyon, sections 4, 5 and 7.
 *
 *     in_T --(in-degree)--> |start_T| --> run_T --> [task_T] --> in_U of each successor U,
 *                               ^                      |         or out_T_U --> [send_T_U] --> in_U
 *                               +------- cores_P <-----+
 *
 * The weighted arc is Q, and the processor's dispatcher gives V and Z. A task of zero time is one
 * immediate transition. Under in-order dispatch, start_T also gives a token to the next task in
 * its processor's list, unless an edge already holds that task back. A task that visits resources,
 * or takes turns on its processor, has a cycle (stations.h) in place of run_T. */
#include "base/heap.h"
#include "compile/stations.h"
#include "compile/workloads.h"
#include "model/visits.h"

/* Within an instant, the classes of immediate transitions fire from the last of these to the first,
 * each in the order of its tasks' ranks. Lines are served after all of them. */
typedef enum { TIMED_START, INSTANT_TASK, ROUTING } firing_class;

typedef struct {
    tn_builder *b;
    const tn_model *model;
    const tn_graph *graph;
    const tn_processor_id *on;
    bool holds_cores;

    tn_stations stations;
    uint32_t *rank;   /* [tasks]; 0 for the task that wins over all others */
    tn_task_id *next; /* [tasks]; in its processor's list, or TN_NONE */
    tn_tokens *needs; /* [tasks]; the tokens that make it ready */
    tn_place_id first_inbox;
    tn_place_id done;
} compiler;

static tn_label label(const compiler *c, const char *role, tn_task_id task)
{
    return TN_LABEL(role, tn_name(&c->graph->names, task), NULL);
}

static tn_label edge_label(const compiler *c, const char *role, const tn_edge *edge)
{
    return TN_LABEL(role, tn_name(&c->graph->names, edge->from),
                    tn_name(&c->graph->names, edge->to));
}

static tn_place_id inbox(const compiler *c, tn_task_id task)
{
    return c->first_inbox + task;
}

static int32_t priority_of(const compiler *c, firing_class kind, tn_task_id task)
{
    return (int32_t)(1 + (kind + 1) * c->graph->tasks.count - c->rank[task]);
}

/* ---- The order of tasks ---- */

/* Time-shared tasks that are released together queue in the order of the file. */
static void rank_tasks(compiler *c, const double *priority, tn_heap *heap)
{
    for (tn_task_id task = 0; task < c->graph->tasks.count; task++) {
        tn_heap_push(heap, task, c->holds_cores ? -priority[task] : 0);
        c->needs[task] = (tn_tokens)tn_group_size(c->graph->inputs, task);
        c->next[task] = TN_NONE;
    }
    for (uint32_t rank = 0; heap->count > 0; rank++)
        c->rank[tn_heap_pop(heap).item] = rank;
}

static bool is_parent(const tn_graph *graph, tn_task_id parent, tn_task_id task)
{
    TN_EACH (edge, graph->inputs, task)
        if (graph->edges.at[*edge].from == parent)
            return true;
    return false;
}

/* `last` is zeroed scratch: for each processor, 1 + the task at the end of its list. */
static void make_lists(compiler *c, const tn_task_id *order, uint32_t *last)
{
    for (size_t i = 0; i < c->graph->tasks.count; i++) {
        tn_task_id task = order[i];
        if (last[c->on[task]] && !is_parent(c->graph, last[c->on[task]] - 1, task)) {
            c->next[last[c->on[task]] - 1] = task;
            c->needs[task]++;
        }
        last[c->on[task]] = task + 1;
    }
}

/* ---- Places and transitions ---- */

static void add_inboxes(compiler *c, tn_graph_gates *gates)
{
    c->first_inbox = (tn_place_id)c->b->net->places.count;
    for (tn_task_id task = 0; task < c->graph->tasks.count; task++) {
        tn_place_id place = tn_new_place(c->b, label(c, "in", task), !gates && c->needs[task] == 0);
        if (gates && c->needs[task] == 0)
            c->b->net->failed |= !TN_PUSH(gates->sources, place);
        if (gates)
            gates->sinks += tn_group_size(c->graph->outputs, task) == 0;
    }
    c->done = tn_new_place(c->b, TN_LABEL("done", NULL, NULL), 0);
    if (gates)
        gates->done = c->done;
}

/* Adds a place that `before` marks, and a timed transition that empties it. */
static tn_transition_id add_step(compiler *c, tn_transition_id before, tn_label place_label,
                                 tn_label step_label, tn_transition step)
{
    tn_place_id place = tn_new_place(c->b, place_label, 0);
    tn_transition_id id = tn_new_transition(c->b, step_label, step);
    tn_gives(c->b, before, place, 1);
    tn_takes(c->b, id, place, 1);
    return id;
}

static tn_status add_edge(compiler *c, tn_edge_id id, tn_transition_id sender, tn_error *err)
{
    const tn_edge *edge = &c->graph->edges.at[id];
    tn_processor_id from = c->on[edge->from];
    tn_processor_id to = c->on[edge->to];
    c->b->out->transfer[id] = TN_NONE;
    if (c->model->machine.network.kind != TN_NETWORK_BUS &&
        tn_transfer_mean(c->model, edge, from, to) > 0) {
        tn_transition send;
        TN_TRY(tn_transfer_of(c->b, (uint32_t)c->graph->tasks.count + id, from, to, edge->packets,
                              &send, err));
        sender = c->b->out->transfer[id] =
            add_step(c, sender, edge_label(c, "out", edge), edge_label(c, "send", edge), send);
    }
    tn_gives(c->b, sender, inbox(c, edge->to), 1);
    return TN_OK;
}

static tn_transition_id add_start(compiler *c, tn_task_id task, bool instant)
{
    tn_transition start =
        tn_immediate_transition(priority_of(c, instant ? INSTANT_TASK : TIMED_START, task), 1);
    start.activity = task;
    start.dispatcher = c->holds_cores ? c->on[task] : TN_NONE;
    start.rank = c->holds_cores ? c->rank[task] : 0;

    tn_transition_id id =
        tn_new_transition(c->b, label(c, instant ? "task" : "start", task), start);
    if (c->holds_cores)
        tn_takes(c->b, id, c->on[task], 1);
    tn_takes(c->b, id, inbox(c, task), c->needs[task] > 0 ? c->needs[task] : 1);
    if (c->next[task] != TN_NONE)
        tn_gives(c->b, id, inbox(c, c->next[task]), 1);
    return id;
}

static tn_transition_id add_run(compiler *c, tn_task_id task, tn_transition_id start, double mean)
{
    const tn_station *processor = &c->stations.processors[c->on[task]];
    tn_transition run = tn_activity_of(c->b, task, mean, tn_task_law(c->model, task, c->on[task]));
    run.host = processor->host;
    tn_transition_id end = add_step(c, start, label(c, "run", task), label(c, "task", task), run);
    tn_enter_station(c->b, start, processor);
    tn_leave_station(c->b, end, processor);
    return end;
}

/* On a `bus`, sending follows the last visit. */
static tn_transition_id add_visits(compiler *c, tn_task_id task, tn_transition_id start,
                                   double mean)
{
    tn_visitor visitor = {task, c->on[task], priority_of(c, ROUTING, task)};
    tn_transition_id end = tn_add_cycle(c->b, &c->stations, visitor, start);
    double sending = mean - tn_task_mean(c->model, task, c->on[task]);
    if (sending > 0)
        end = add_step(c, end, label(c, "out", task), label(c, "send", task),
                       tn_activity_of(c->b, task, sending, &TN_EXPONENTIAL_LAW));
    return end;
}

static tn_status add_task(compiler *c, tn_task_id task, tn_error *err)
{
    double mean = tn_task_occupation(c->model, c->on, task);
    tn_transition_id last = c->b->out->start[task] = add_start(c, task, mean == 0);
    if (!c->b->how.at_mean_times && tn_task_visits(c->model, task, c->on[task])) {
        TN_TRY(tn_check_cycle(c->model, task, c->on[task], err));
        last = add_visits(c, task, last, mean);
    } else if (mean > 0) {
        last = add_run(c, task, last, mean);
    }
    c->b->out->finish[task] = last;
    if (c->holds_cores)
        tn_gives(c->b, last, c->on[task], 1);
    TN_EACH (edge, c->graph->outputs, task)
        TN_TRY(add_edge(c, *edge, last, err));
    if (tn_group_size(c->graph->outputs, task) == 0)
        tn_gives(c->b, last, c->done, 1);
    return TN_OK;
}

static tn_status index_transitions(tn_compiled *out, size_t tasks, tn_error *err)
{
    out->task_of = TN_ARRAY(&out->net->arena, tn_task_id, out->net->transitions.count);
    if (out->net->failed || !out->task_of)
        return tn_no_memory(err);
    for (tn_transition_id id = 0; id < out->net->transitions.count; id++)
        out->task_of[id] = TN_NONE;
    for (tn_task_id task = 0; task < tasks; task++)
        out->task_of[out->start[task]] = out->task_of[out->finish[task]] = task;
    return TN_OK;
}

tn_status tn_build_graph(tn_builder *b, tn_graph_gates *gates, tn_error *err)
{
    const tn_graph *graph = &b->model->graph;
    size_t tasks = graph->tasks.count;
    if (tn_graph_activities(b->model) >= TN_NONE / 2)
        return tn_fail(err, TN_ELIMIT, "too many tasks for so many resources");
    compiler c = {.b = b,
                  .model = b->model,
                  .graph = graph,
                  .on = b->allocation->processor,
                  .holds_cores = b->how.dispatch != TN_DISPATCH_TIME_SHARED,
                  .stations = tn_add_stations(b),
                  .rank = TN_ARRAY(&b->scratch, uint32_t, tasks),
                  .next = TN_ARRAY(&b->scratch, tn_task_id, tasks),
                  .needs = TN_ARRAY(&b->scratch, tn_tokens, tasks)};
    b->out->start = TN_ARRAY(&b->net->arena, tn_transition_id, tasks);
    b->out->finish = TN_ARRAY(&b->net->arena, tn_transition_id, tasks);
    b->out->transfer = TN_ARRAY(&b->net->arena, tn_transition_id, graph->edges.count);
    tn_task_id *order = TN_ARRAY(&b->scratch, tn_task_id, tasks);
    uint32_t *last = TN_ARRAY(&b->scratch, uint32_t, b->model->machine.processors.count);
    tn_heap heap = tn_heap_create(tasks, &b->scratch);
    if (b->scratch.failed || b->net->arena.failed || b->net->failed)
        return tn_no_memory(err);

    rank_tasks(&c, b->allocation->priority, &heap);
    if (b->how.dispatch == TN_DISPATCH_IN_ORDER) {
        TN_TRY(tn_graph_order(graph, b->allocation->priority, order, err));
        make_lists(&c, order, last);
    }
    b->net->ends_first = true;
    add_inboxes(&c, gates);
    for (tn_task_id task = 0; task < tasks; task++)
        TN_TRY(add_task(&c, task, err));
    return index_transitions(b->out, tasks, err);
}
