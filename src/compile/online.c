/* A task graph with no allocation. Ready tasks go by upward rank, and each takes a core of the free
 * processor that runs it fastest, fetches its inputs (routes.h), and runs.
 *
 *     in_T --> |pick_T| --> picked_T --> |start_T_P| --> run_T_P --> [task_T_P] --> in_U ...
 *                 ^                          ^           arrived_T -->    |
 *                idle                     cores_P <-----------------------+
 *
 * `idle` counts all free cores, and its dispatcher picks one task at a time. */
#include "base/heap.h"
#include "compile/routes.h"
#include "compile/stations.h"
#include "compile/workloads.h"
#include "model/visits.h"
#include "stats/instant.h"

/* The first keeps a net within about a gigabyte; the second lets a place number any pair. */
enum { MOST_TRANSITIONS = 2000000, MOST_PROCESSORS = 32767 };

/* Within an instant, the later of these fire first. Lines are served after all of them. */
typedef enum { PICK, START, TASK, ROUTES } firing_class;

typedef struct {
    tn_builder *b;
    const tn_model *model;
    const tn_graph *graph;
    uint32_t processors;
    tn_stations stations;
    tn_routes routes;
    tn_heap heap;       /* [the larger of tasks and processors]; scratch */
    double *keys;       /* likewise */
    uint32_t *rank;     /* [tasks]; 0 for the task that wins over all others */
    uint32_t *liking;   /* [processors]; of the task in hand, 0 for its first choice */
    tn_place_id *ends;  /* [edges]; TN_NONE where nothing is ever sent */
    tn_tokens *fetches; /* [tasks]; its inputs that have such a place */
    tn_place_id first_inbox;
    tn_place_id first_arrived;
    tn_place_id idle;
    tn_place_id done;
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
    c->idle = tn_new_place(c->b, TN_LABEL("idle", NULL, NULL),
                           (tn_tokens)(cores < tasks ? cores : tasks));
    c->picker = tn_net_add_dispatcher(c->b->net, c->idle);
    c->done = tn_new_place(c->b, TN_LABEL("done", NULL, NULL), 0);
    c->first_inbox = (tn_place_id)c->b->net->places.count;
    for (tn_task_id task = 0; task < tasks; task++)
        tn_new_place(c->b, label(c, "in", task, TN_NONE),
                     tn_group_size(c->graph->inputs, task) == 0);
    c->first_arrived = (tn_place_id)c->b->net->places.count;
    for (tn_task_id task = 0; task < tasks; task++)
        tn_new_place(c->b, label(c, "arrived", task, TN_NONE), 0);
}

static tn_status add_fetches(compiler *c, tn_error *err)
{
    for (tn_edge_id id = 0; id < c->graph->edges.count; id++) {
        tn_task_id reader = c->graph->edges.at[id].to;
        c->ends[id] = TN_NONE;
        if (tn_needs_route(&c->routes, &c->graph->edges.at[id]))
            TN_TRY(tn_add_fetch(&c->routes, id, c->first_arrived + reader, c->fetches[reader]++,
                                &c->ends[id], err));
    }
    return TN_OK;
}

/* Returns the place that says that the task is picked. */
static tn_place_id add_pick(compiler *c, tn_task_id task)
{
    tn_transition pick = tn_immediate_transition(priority_of(PICK, 0), 1);
    pick.dispatcher = c->picker;
    pick.rank = c->rank[task];
    tn_transition_id id = tn_new_transition(c->b, label(c, "pick", task, TN_NONE), pick);
    tn_place_id picked = tn_new_place(c->b, label(c, "picked", task, TN_NONE), 0);
    tn_tokens parents = (tn_tokens)tn_group_size(c->graph->inputs, task);
    tn_takes(c->b, id, c->idle, 1);
    tn_takes(c->b, id, c->first_inbox + task, parents > 0 ? parents : 1);
    tn_gives(c->b, id, picked, 1);
    return picked;
}

/* Returns the place that says that the task holds a core there. */
static tn_place_id add_start(compiler *c, tn_task_id task, tn_processor_id on, tn_place_id picked)
{
    tn_transition start = tn_immediate_transition(priority_of(START, c->liking[on]), 1);
    start.dispatcher = on;
    start.rank = c->rank[task];
    tn_transition_id id = tn_new_transition(c->b, label(c, "start", task, on), start);
    tn_place_id held = tn_new_place(c->b, label(c, "run", task, on), 0);
    tn_takes(c->b, id, on, 1);
    tn_takes(c->b, id, picked, 1);
    tn_gives(c->b, id, held, 1);
    TN_EACH (edge, c->graph->inputs, task)
        if (c->ends[*edge] != TN_NONE)
            tn_names_reader(c->b, id, c->ends[*edge], on);
    return held;
}

static bool visits(const compiler *c, tn_task_id task, tn_processor_id on)
{
    return !c->b->how.at_mean_times && tn_task_visits(c->model, task, on);
}

/* Returns the transition that ends the task. */
static tn_transition_id add_run(compiler *c, tn_task_id task, tn_processor_id on, tn_place_id held)
{
    double mean = tn_task_mean(c->model, task, on);
    bool cycles = visits(c, task, on);
    int32_t priority = priority_of(TASK, c->rank[task]);
    tn_transition run = tn_immediate_transition(priority, 1);
    if (mean > 0 && !cycles) {
        run = tn_activity_of(c->b, task, mean, tn_task_law(c->model, task, on));
        run.host = c->stations.processors[on].host;
    }
    tn_transition_id id =
        tn_new_transition(c->b, label(c, cycles ? "begin" : "task", task, on), run);
    tn_takes(c->b, id, held, 1);
    if (c->fetches[task] > 0)
        tn_takes(c->b, id, c->first_arrived + task, c->fetches[task]);
    if (!cycles)
        return id;
    tn_visitor visitor = {task, on, priority};
    return tn_add_cycle(c->b, &c->stations, visitor, id);
}

static void add_outputs(compiler *c, tn_task_id task, tn_processor_id on, tn_transition_id end)
{
    tn_gives(c->b, end, on, 1);
    tn_gives(c->b, end, c->idle, 1);
    TN_EACH (edge, c->graph->outputs, task) {
        tn_gives(c->b, end, c->first_inbox + c->graph->edges.at[*edge].to, 1);
        if (c->ends[*edge] != TN_NONE)
            tn_names_writer(c->b, end, c->ends[*edge], on);
    }
    if (tn_group_size(c->graph->outputs, task) == 0)
        tn_gives(c->b, end, c->done, 1);
}

static tn_status add_task(compiler *c, tn_task_id task, tn_error *err)
{
    for (tn_processor_id on = 0; on < c->processors; on++)
        c->keys[on] = tn_task_mean(c->model, task, on);
    rank_keys(c, c->processors, 1, c->liking);
    tn_place_id picked = add_pick(c, task);
    for (tn_processor_id on = 0; on < c->processors; on++) {
        if (visits(c, task, on))
            TN_TRY(tn_check_cycle(c->model, task, on, err));
        add_outputs(c, task, on, add_run(c, task, on, add_start(c, task, on, picked)));
    }
    return TN_OK;
}

/* Adds the stations and the routes, unless the net would be too large. */
static tn_status add_machine(compiler *c, tn_error *err)
{
    size_t edges = c->graph->edges.count;
    size_t resources = c->model->machine.resources.count;
    double placings = (double)c->graph->tasks.count * c->processors;
    double each = resources > 0 ? 6 + 3 * (double)resources : 2;
    double room = MOST_TRANSITIONS - placings * each - 2 * (double)edges;
    if (room < (double)edges || c->processors > MOST_PROCESSORS)
        return tn_fail(err, TN_ELIMIT,
                       "%s: online cannot place %zu tasks on %u processors: it is limited to %d "
                       "processors, and a net of %d transitions",
                       c->model->file, c->graph->tasks.count, c->processors, MOST_PROCESSORS,
                       MOST_TRANSITIONS);
    c->stations = tn_add_stations(c->b);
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
                  .model = model,
                  .graph = &model->graph,
                  .processors = (uint32_t)model->machine.processors.count};
    TN_TRY(add_machine(&c, err));
    uint32_t tasks = (uint32_t)model->graph.tasks.count;
    uint32_t items = tasks > c.processors ? tasks : c.processors;
    c.heap = tn_heap_create(items, &b->scratch);
    c.keys = TN_ARRAY(&b->scratch, double, items);
    c.rank = TN_ARRAY(&b->scratch, uint32_t, tasks);
    c.liking = TN_ARRAY(&b->scratch, uint32_t, c.processors);
    c.ends = TN_ARRAY(&b->scratch, tn_place_id, model->graph.edges.count);
    c.fetches = TN_ARRAY(&b->scratch, tn_tokens, tasks);
    if (b->scratch.failed || b->net->failed)
        return tn_no_memory(err);

    tn_average_means(model, c.keys);
    tn_rank_upward(c.graph, tn_average_route(model), c.keys);
    rank_keys(&c, tasks, -1, c.rank);
    b->net->ends_first = true;
    add_places(&c);
    TN_TRY(add_fetches(&c, err));
    for (tn_task_id task = 0; task < tasks; task++)
        TN_TRY(add_task(&c, task, err));
    return TN_OK;
}
