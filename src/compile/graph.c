/* From an allocated job to a net, after Lopez-Benitez and Hyon, sections 4, 5 and 7.
 *
 *     in_T --(in-degree)--> |start_T| --> run_T --> [task_T] --> in_U of each successor U,
 *                               ^                      |         or out_T_U --> [send_T_U] --> in_U
 *                               +------- cores_P <-----+
 *
 * The weighted arc is Q, and the dispatcher of the task's queue gives V and Z. A task of zero time
 * is one immediate transition. Under in-order dispatch, start_T also gives a token to the tasks
 * that follow it. Under first-come dispatch, |join_T| puts a ready task in line once nothing more
 * can start in the instant. runtime.c has what else lies between start_T and the task's end; a task
 * that visits resources, or takes turns on its processor, has a cycle (stations.h) there. */
#include "compile/workloads.h"
#include "model/visits.h"

/* Within an instant, the classes of immediate transitions fire from the last of these to the first,
 * each in the order of its tasks' ranks. Lines are served after all of them. */
typedef enum { JOINING, TIMED_START, INSTANT_TASK, ROUTING } firing_class;

typedef struct {
    tn_builder *b;
    const tn_job *job;
    tn_runtime_net runtime;
    tn_groups followers;
    uint32_t *inputs;        /* [tasks]; the tokens that make it ready */
    tn_dispatcher_id common; /* of the one queue, or TN_NONE */
} compiler;

static tn_label label(const compiler *c, const char *role, tn_task_id task)
{
    return TN_LABEL(role, tn_name(&c->job->graph->names, task), NULL);
}

static tn_label edge_label(const compiler *c, const char *role, const tn_edge *edge)
{
    const tn_names *names = &c->job->graph->names;
    return TN_LABEL(role, tn_name(names, edge->from), tn_name(names, edge->to));
}

static tn_place_id inbox(const compiler *c, tn_task_id task)
{
    return c->runtime.first_inbox + task;
}

static int32_t priority_of(const compiler *c, firing_class kind, tn_task_id task)
{
    uint32_t level = kind + (c->job->features & TN_WITH_FIRST_COME ? 1 : 0);
    return (int32_t)(TN_SERVING_PRIORITY + level * c->job->task_count - c->job->tasks[task].rank);
}

static void add_inboxes(compiler *c, tn_graph_gates *gates)
{
    c->runtime.first_inbox = (tn_place_id)c->b->net->places.count;
    for (tn_task_id task = 0; task < c->job->task_count; task++) {
        bool is_source = c->inputs[task] == 0;
        tn_place_id place = tn_new_place(c->b, label(c, "in", task), !gates && is_source);
        if (gates && is_source)
            c->b->net->failed |= !TN_PUSH(gates->sources, place);
        if (gates)
            gates->sinks += tn_group_size(c->job->graph->outputs, task) == 0;
    }
    c->runtime.done = tn_new_place(c->b, TN_LABEL("done", NULL, NULL), 0);
    if (gates)
        gates->done = c->runtime.done;
}

static void add_queues(compiler *c)
{
    const tn_job *job = c->job;
    c->common = job->has_one_queue ? tn_add_common_dispatcher(&c->runtime) : TN_NONE;
    if (!(job->features & TN_WITH_FIRST_COME))
        return;
    if (job->has_one_queue)
        tn_serve_first_come(c->b, c->common, NULL);
    for (tn_processor_id on = 0; !job->has_one_queue && on < job->processor_count; on++)
        tn_serve_first_come(c->b, on, tn_name(&job->model->machine.names, on));
}

/* TN_NONE for a task that cannot be kept waiting. */
static tn_dispatcher_id dispatcher_of(const compiler *c, tn_task_id task)
{
    if (tn_has_finished(c->job->model, task))
        return TN_NONE;
    if (c->job->has_one_queue)
        return c->common;
    return c->job->tasks[task].needs.count > 0 ? c->job->tasks[task].processor : TN_NONE;
}

static tn_status add_edge(compiler *c, tn_edge_id id, tn_transition_id sender, tn_error *err)
{
    const tn_job *job = c->job;
    const tn_edge *edge = &job->graph->edges.at[id];
    tn_transition_id end = sender;
    tn_place_id lagging = tn_add_lag(&c->runtime, id, &end);
    if (lagging != TN_NONE)
        tn_gives(c->b, sender, lagging, 1);
    if (job->timers[job->task_count + id].mean > 0) {
        tn_transition send;
        TN_TRY(tn_transfer_of(c->b, job->task_count + id, job->tasks[edge->from].processor,
                              job->tasks[edge->to].processor, edge->packets, &send, err));
        end = tn_add_step(c->b, end, edge_label(c, "out", edge), edge_label(c, "send", edge), send);
        tn_add_role(c->b, end, TN_DELIVERS, id);
    }
    tn_gives(c->b, end, inbox(c, edge->to), 1);
    return TN_OK;
}

static void add_joining(compiler *c, tn_task_id task, tn_transition_id start, tn_place_id behind,
                        tn_tokens inputs)
{
    tn_transition join = tn_immediate_transition(priority_of(c, JOINING, task), 1);
    join.joins = start;
    tn_transition_id id = tn_new_transition(c->b, label(c, "join", task), join);
    tn_takes(c->b, id, inbox(c, task), inputs);
    tn_gives(c->b, id, inbox(c, task), inputs);
    tn_net_add_arc(c->b->net, id, TN_INHIBITOR, tn_plain_arc(behind, 1));
}

static tn_transition_id add_dispatch(compiler *c, tn_task_id task)
{
    bool instant = tn_is_instant(c->job, task);
    tn_transition start =
        tn_immediate_transition(priority_of(c, instant ? INSTANT_TASK : TIMED_START, task), 1);
    start.activity = task;
    start.dispatcher = dispatcher_of(c, task);
    start.rank = start.dispatcher != TN_NONE ? c->job->tasks[task].rank : 0;
    if (start.dispatcher != TN_NONE && c->job->features & TN_WITH_FIRST_COME)
        start.behind = tn_new_place(c->b, label(c, "next_start", task), 0);
    tn_transition_id id =
        tn_new_transition(c->b, label(c, instant ? "task" : "start", task), start);
    tn_tokens inputs = c->inputs[task] > 0 ? (tn_tokens)c->inputs[task] : 1;
    tn_take_needs(&c->runtime, id, start.dispatcher, task);
    tn_takes(c->b, id, inbox(c, task), inputs);
    TN_EACH (follower, c->followers, task)
        tn_gives(c->b, id, inbox(c, *follower), 1);
    if (start.behind != TN_NONE)
        add_joining(c, task, id, start.behind, inputs);
    return id;
}

/* On a `bus`, sending follows the last visit. */
static tn_transition_id add_visits(compiler *c, const tn_placed_task *t, tn_transition_id start)
{
    tn_visitor visitor = {t->task, c->job->tasks[t->task].processor, t->priority};
    tn_transition_id end = tn_add_cycle(c->b, &c->runtime.stations, visitor, start);
    double sending = t->mean - tn_task_mean(c->job->model, t->task, visitor.on);
    if (sending > 0)
        end = tn_add_step(c->b, end, label(c, "out", t->task), label(c, "send", t->task),
                          tn_activity_of(c->b, t->task, sending, &TN_EXPONENTIAL_LAW));
    return end;
}

static tn_status add_task(compiler *c, tn_task_id task, tn_error *err)
{
    const tn_job *job = c->job;
    tn_processor_id on = job->tasks[task].processor;
    tn_placed_task t = {
        .task = task, .priority = priority_of(c, ROUTING, task), .mean = job->timers[task].mean};
    tn_transition_id last = tn_add_launch(&c->runtime, &t, add_dispatch(c, task));
    if (job->features & TN_WITH_VISITS && tn_task_visits(job->model, task, on)) {
        TN_TRY(tn_check_cycle(job->model, task, on, err));
        last = add_visits(c, &t, last);
    } else if (t.mean > 0) {
        last = tn_add_attempts(&c->runtime, &t, last);
    } else {
        tn_add_role(c->b, last, TN_WORKS, task);
    }
    tn_end_task(&c->runtime, last, task);
    TN_EACH (edge, job->graph->outputs, task)
        TN_TRY(add_edge(c, *edge, last, err));
    return TN_OK;
}

tn_status tn_build_graph(tn_builder *b, tn_graph_gates *gates, tn_error *err)
{
    compiler c = {.b = b,
                  .job = b->job,
                  .runtime = tn_add_runtime(b),
                  .followers = tn_job_followers(b->job, &b->scratch)};
    c.inputs = tn_count_inputs(b->job, c.followers, &b->scratch);
    if (b->scratch.failed || b->net->failed)
        return tn_no_memory(err);
    add_inboxes(&c, gates);
    add_queues(&c);
    tn_add_releases(&c.runtime, gates ? &gates->sources : NULL);
    for (tn_task_id task = 0; task < b->job->task_count; task++)
        TN_TRY(add_task(&c, task, err));
    return TN_OK;
}
