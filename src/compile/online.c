/* A task graph with no allocation. Ready tasks go by upward rank, and each takes a core of the free
 * processor that runs it fastest, fetches its inputs (routes.h), and runs.
 *
 *     in_T --> |pick_T| --> picked_T --> |start_T_P| --> run_T_P --> [task_T_P] --> in_U ...
 *                 ^                          ^           arrived_T -->    |
 *                idle                     cores_P <-----------------------+
 *
 * `idle` counts all free cores, and its dispatcher picks one task at a time. Where a task may not
 * fit on a free core, there is no picking: one dispatcher has all starts, by task and then by
 * liking. */
#include "base/heap.h"
#include "compile/routes.h"
#include "compile/workloads.h"
#include "model/runtime.h"
#include "model/visits.h"
#include "stats/instant.h"

/* The first keeps a net within about a gigabyte; the second lets a place number any pair. */
enum { MOST_TRANSITIONS = 2000000, MOST_PROCESSORS = 32767 };

/* Within an instant, the later of these fire first. Lines are served after all of them. */
typedef enum { PICK, START, TASK, ROUTES } firing_class;

typedef struct {
    tn_builder *b;
    tn_job *job;
    const tn_model *model;
    const tn_graph *graph;
    uint32_t processors;
    tn_runtime_net runtime;
    tn_routes routes;
    tn_heap heap;       /* [the larger of tasks and processors]; scratch */
    double *keys;       /* likewise */
    uint32_t *liking;   /* likewise; of the task in hand, 0 for the processor of its first choice */
    tn_place_id *ends;  /* [edges]; TN_NONE where nothing is ever sent */
    tn_tokens *fetches; /* [tasks]; its inputs that have such a place */
    tn_place_id *lagging; /* [edges]; TN_NONE where there is no lag */
    uint32_t *inputs;     /* [tasks] */
    tn_place_id first_arrived;
    tn_place_id idle; /* TN_NONE where there is no picking */
    tn_dispatcher_id picker;
} compiler;

static int32_t priority_of(firing_class kind, uint32_t place)
{
    return (int32_t)(1 + (kind + 1) * MOST_TRANSITIONS - place);
}

static tn_label label(const compiler *c, const char *role, tn_task_id task, tn_processor_id on)
{
    return TN_LABEL(role, tn_name(&c->graph->names, task),
                    on == TN_NONE ? NULL : tn_name(&c->model->machine.names, on));
}

/* Gives each item its place in the order of sign x key, where rounding decides nothing. */
static void rank_keys(compiler *c, uint32_t count, double sign, uint32_t *place)
{
    for (uint32_t item = 0; item < count; item++)
        tn_heap_push(&c->heap, item, c->keys[item]);
    for (double instant = 0; c->heap.count > 0;) {
        tn_heap_entry next = tn_heap_pop(&c->heap);
        instant = next.key > tn_end_of_instant(instant) ? next.key : instant;
        c->keys[next.item] = instant;
    }
    for (uint32_t item = 0; item < count; item++)
        tn_heap_push(&c->heap, item, sign * c->keys[item]);
    for (uint32_t next = 0; next < count; next++)
        place[tn_heap_pop(&c->heap).item] = next;
}

static void add_places(compiler *c)
{
    size_t tasks = c->graph->tasks.count;
    uint64_t cores = tn_core_count(&c->model->machine);
    if (c->job->features & TN_WITH_NEEDS) {
        c->idle = TN_NONE;
        c->picker = tn_add_common_dispatcher(&c->runtime);
    } else {
        c->idle = tn_new_place(c->b, TN_LABEL("idle", NULL, NULL),
                               (tn_tokens)(cores < tasks ? cores : tasks));
        c->picker = tn_net_add_dispatcher(c->b->net, c->idle);
    }
    c->runtime.done = tn_new_place(c->b, TN_LABEL("done", NULL, NULL), 0);
    c->runtime.first_inbox = (tn_place_id)c->b->net->places.count;
    for (tn_task_id task = 0; task < tasks; task++)
        tn_new_place(c->b, label(c, "in", task, TN_NONE), c->inputs[task] == 0);
    c->first_arrived = (tn_place_id)c->b->net->places.count;
    for (tn_task_id task = 0; task < tasks; task++)
        tn_new_place(c->b, label(c, "arrived", task, TN_NONE), 0);
    tn_add_releases(&c->runtime, NULL);
}

/* What a finished task has written is taken to be everywhere. */
static tn_status add_edges(compiler *c, tn_error *err)
{
    for (tn_edge_id id = 0; id < c->graph->edges.count; id++) {
        const tn_edge *edge = &c->graph->edges.at[id];
        tn_transition_id lag;
        if ((c->lagging[id] = tn_add_lag(&c->runtime, id, &lag)) != TN_NONE)
            tn_gives(c->b, lag, c->runtime.first_inbox + edge->to, 1);
        c->ends[id] = TN_NONE;
        if (!tn_has_finished(c->model, edge->from) && tn_needs_route(&c->routes, edge))
            TN_TRY(tn_add_fetch(&c->routes, id, c->first_arrived + edge->to, c->fetches[edge->to]++,
                                &c->ends[id], err));
    }
    return TN_OK;
}

/* The tokens that say that a task may start. */
static tn_arc ready_arc(const compiler *c, tn_task_id task)
{
    return tn_plain_arc(c->runtime.first_inbox + task,
                        c->inputs[task] > 0 ? (tn_tokens)c->inputs[task] : 1);
}

/* Returns the tokens that say that the task is picked. */
static tn_arc add_pick(compiler *c, tn_task_id task)
{
    tn_transition pick = tn_immediate_transition(priority_of(PICK, 0), 1);
    pick.dispatcher = c->picker;
    pick.rank = c->job->tasks[task].rank;
    tn_transition_id id = tn_new_transition(c->b, label(c, "pick", task, TN_NONE), pick);
    tn_place_id picked = tn_new_place(c->b, label(c, "picked", task, TN_NONE), 0);
    tn_takes(c->b, id, c->idle, 1);
    tn_net_add_arc(c->b->net, id, TN_INPUT, ready_arc(c, task));
    tn_gives(c->b, id, picked, 1);
    return tn_plain_arc(picked, 1);
}

static tn_transition_id add_start(compiler *c, tn_task_id task, tn_processor_id on, tn_arc ready)
{
    uint32_t rank = c->job->tasks[task].rank;
    tn_transition start = tn_immediate_transition(priority_of(START, c->liking[on]), 1);
    start.dispatcher = c->idle != TN_NONE ? on : c->picker;
    start.rank = c->idle != TN_NONE ? rank : rank * c->processors + c->liking[on];
    tn_transition_id id = tn_new_transition(c->b, label(c, "start", task, on), start);
    tn_take_needs(&c->runtime, id, start.dispatcher, task);
    tn_net_add_arc(c->b->net, id, TN_INPUT, ready);
    TN_EACH (edge, c->graph->inputs, task)
        if (c->ends[*edge] != TN_NONE)
            tn_names_reader(c->b, id, c->ends[*edge], on);
    return id;
}

static bool visits(const compiler *c, tn_task_id task, tn_processor_id on)
{
    return c->job->features & TN_WITH_VISITS && tn_task_visits(c->model, task, on);
}

/* Returns the transition that ends the task. */
static tn_transition_id add_run(compiler *c, tn_task_id task, tn_processor_id on,
                                tn_transition_id dispatch)
{
    tn_placed_task t = {.task = task,
                        .where = tn_name(&c->model->machine.names, on),
                        .priority = priority_of(TASK, c->job->tasks[task].rank),
                        .mean = c->job->timers[task].mean,
                        .fetched = c->first_arrived + task,
                        .fetches = c->fetches[task]};
    tn_transition_id start = tn_add_launch(&c->runtime, &t, dispatch);
    bool cycles = visits(c, task, on);
    if (t.mean > 0 && !cycles)
        return tn_add_attempts(&c->runtime, &t, start);
    tn_transition_id id = tn_add_step(c->b, start, label(c, "run", task, on),
                                      label(c, cycles ? "begin" : "task", task, on),
                                      tn_immediate_transition(t.priority, 1));
    if (t.fetches > 0)
        tn_takes(c->b, id, t.fetched, t.fetches);
    return cycles ? tn_add_cycle(c->b, &c->runtime.stations, (tn_visitor){task, on, t.priority}, id)
                  : id;
}

static void add_outputs(compiler *c, tn_task_id task, tn_processor_id on, tn_transition_id end)
{
    tn_end_task(&c->runtime, end, task);
    TN_EACH (edge, c->graph->outputs, task) {
        tn_place_id inbox = c->runtime.first_inbox + c->graph->edges.at[*edge].to;
        tn_gives(c->b, end, c->lagging[*edge] != TN_NONE ? c->lagging[*edge] : inbox, 1);
        if (c->ends[*edge] != TN_NONE)
            tn_names_writer(c->b, end, c->ends[*edge], on);
    }
}

static void add_finished_task(compiler *c, tn_task_id task)
{
    tn_transition_id id =
        tn_new_transition(c->b, label(c, "task", task, TN_NONE),
                          tn_immediate_transition(priority_of(TASK, c->job->tasks[task].rank), 1));
    tn_net_add_arc(c->b->net, id, TN_INPUT, ready_arc(c, task));
    add_outputs(c, task, TN_NONE, id);
}

static tn_status add_task(compiler *c, tn_task_id task, tn_error *err)
{
    for (tn_processor_id on = 0; on < c->processors; on++)
        c->keys[on] = tn_task_mean(c->model, task, on);
    rank_keys(c, c->processors, 1, c->liking);
    tn_arc ready = c->idle != TN_NONE ? add_pick(c, task) : ready_arc(c, task);
    for (tn_processor_id on = 0; on < c->processors; on++) {
        if (!tn_fits_on(c->model, task, on) ||
            (tn_has_started(c->model, task) && c->model->progress.tasks[task].on != on))
            continue;
        if (visits(c, task, on))
            TN_TRY(tn_check_cycle(c->model, task, on, err));
        tn_job_place(c->job, task, on);
        tn_transition_id end = add_run(c, task, on, add_start(c, task, on, ready));
        add_outputs(c, task, on, end);
        if (c->idle != TN_NONE)
            tn_gives(c->b, end, c->idle, 1);
    }
    return TN_OK;
}

static tn_status rank_tasks(compiler *c, tn_error *err)
{
    tn_average_means(c->model, c->keys);
    tn_rank_upward(c->graph, tn_average_route(c->model), c->keys);
    rank_keys(c, c->job->task_count, -1, c->liking);
    for (tn_task_id task = 0; task < c->job->task_count; task++)
        c->keys[task] = -(double)c->liking[task];
    return tn_job_prioritize(c->job, c->keys, err);
}

/* Adds the stations and the routes, unless the net would be too large. */
static tn_status add_machine(compiler *c, tn_error *err)
{
    size_t edges = c->graph->edges.count;
    size_t resources = c->model->machine.resources.count;
    double placings = (double)c->graph->tasks.count * c->processors;
    double each = (resources > 0 ? 6 + 3 * (double)resources : 2) +
                  (c->job->features & (TN_WITH_LAUNCHER | TN_WITH_RETRIES) ? 5 : 0);
    double room = MOST_TRANSITIONS - placings * each - 2 * (double)edges;
    if (room < (double)edges || c->processors > MOST_PROCESSORS)
        return tn_fail(err, TN_ELIMIT,
                       "%s: online cannot place %zu tasks on %u processors: it is limited to %d "
                       "processors, and a net of %d transitions",
                       c->model->file, c->graph->tasks.count, c->processors, MOST_PROCESSORS,
                       MOST_TRANSITIONS);
    c->runtime = tn_add_runtime(c->b);
    size_t most = edges > 0 ? (size_t)room / edges : 1;
    c->routes = tn_add_routes(c->b, most, priority_of(ROUTES, MOST_TRANSITIONS - 1));
    if (c->routes.count > most)
        return tn_fail(
            err, TN_ELIMIT,
            "%s: online needs a transition for each of %zu edges on each different route "
            "between %u processors, and is limited to %d in all",
            c->model->file, edges, c->processors, MOST_TRANSITIONS);
    return TN_OK;
}

tn_status tn_build_online(tn_builder *b, tn_error *err)
{
    const tn_model *model = b->model;
    if (b->how.dispatch == TN_DISPATCH_TIME_SHARED)
        return tn_fail_at(err, tn_at(model->file, 0),
                          "online gives each task a core of its own, so it cannot be time-shared");
    compiler c = {.b = b,
                  .job = b->job,
                  .model = model,
                  .graph = &model->graph,
                  .processors = (uint32_t)model->machine.processors.count};
    TN_TRY(add_machine(&c, err));
    uint32_t tasks = (uint32_t)model->graph.tasks.count;
    uint32_t items = tasks > c.processors ? tasks : c.processors;
    c.heap = tn_heap_create(items, &b->scratch);
    c.keys = TN_ARRAY(&b->scratch, double, items);
    c.lagging = TN_ARRAY(&b->scratch, tn_place_id, model->graph.edges.count);
    c.inputs = tn_count_inputs(b->job, tn_job_followers(b->job, &b->scratch), &b->scratch);
    c.liking = TN_ARRAY(&b->scratch, uint32_t, items);
    c.ends = TN_ARRAY(&b->scratch, tn_place_id, model->graph.edges.count);
    c.fetches = TN_ARRAY(&b->scratch, tn_tokens, tasks);
    if (b->scratch.failed || b->net->failed)
        return tn_no_memory(err);

    TN_TRY(rank_tasks(&c, err));
    add_places(&c);
    TN_TRY(add_edges(&c, err));
    for (tn_task_id task = 0; task < tasks; task++) {
        if (tn_has_finished(model, task))
            add_finished_task(&c, task);
        else
            TN_TRY(add_task(&c, task, err));
    }
    return TN_OK;
}
