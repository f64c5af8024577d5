/* From task types to a net with the tangible states of Mainkar and Trivedi's (section 4).
 *
 *     [arrive_T] --> offered_T --> |admit_T| --> wait_T --> (service.h) --> ended_T --> |end_T|
 *                        |                                                                 |
 *                        +--> |lose_T|          offered_U <-- |spawn_T_U| <--+             v
 *                                                             |skip_T_U|  <--+-(every)- count_T_U
 *
 * The paper codes a running task's type as a number of tokens, and cuts batches with arcs of
 * variable weight. Here each has places and transitions of its own, so that every measure is a
 * place's tokens or a transition's firings, and an event costs the same however many types there
 * are. */

#include "compile/service.h"
#include "compile/workloads.h"

/* A simulation keeps some megabytes of response times for each type that it follows. */
enum { MOST_FOLLOWED_TYPES = 128 };

typedef struct {
    tn_transition_id lose;
    tn_transition_id end;
    uint32_t throughput; /* the numbers of two measures */
    uint32_t queue;
} type_meters;

typedef struct {
    tn_builder *b;
    const tn_types *types;
    tn_type_places *ranked; /* [types], by rank */
    uint32_t *rank;         /* [types] */
    type_meters *meters;    /* [types] */
    tn_place_id present;    /* tasks of all types */
    tn_place_id leaving;
    tn_transition_id leave;
} compiler;

static tn_type_places *places_of(const compiler *c, tn_task_id type)
{
    return &c->ranked[c->rank[type]];
}

static tn_transition_id add_bookkeeping(compiler *c, const char *role, const char *name)
{
    return tn_new_transition(c->b, TN_LABEL(role, name, NULL),
                             tn_staged_transition(c->b, TN_STAGE_BOOKKEEPING));
}

static void add_shared_places(compiler *c)
{
    tn_builder *b = c->b;
    const tn_machine *machine = &b->model->machine;
    for (tn_processor_id on = 0; on < machine->processors.count; on++) {
        tn_processor processor = machine->processors.at[on];
        tn_label name = TN_LABEL("cores", tn_name(&machine->names, on), NULL);
        tn_net_add_dispatcher(b->net, tn_new_place(b, name, (tn_tokens)processor.cores));
        tn_net_add_host(b->net, (tn_host){processor.speed, processor.cores, false});
    }
    c->present = tn_new_place(b, TN_LABEL("present", NULL, NULL), 0);
    c->leaving = tn_new_place(b, TN_LABEL("leaving", NULL, NULL), 0);
    c->leave = add_bookkeeping(c, "leave", NULL);
    tn_takes(b, c->leave, c->leaving, 1);
    tn_takes(b, c->leave, c->present, 1);
}

static void add_door(compiler *c, const tn_type_places *type)
{
    tn_builder *b = c->b;
    tn_transition_id admit = add_bookkeeping(c, "admit", type->name);
    tn_takes(b, admit, type->offered, 1);
    tn_net_add_arc(b->net, admit, TN_INHIBITOR,
                   tn_plain_arc(type->waiting, c->types->buffer[type->id]));
    tn_gives(b, admit, type->waiting, 1);
    tn_gives(b, admit, type->present, 1);
    tn_gives(b, admit, c->present, 1);
    c->meters[type->id].lose = add_bookkeeping(c, "lose", type->name);
    tn_takes(b, c->meters[type->id].lose, type->offered, 1);
}

static void add_type(compiler *c, uint32_t rank)
{
    tn_builder *b = c->b;
    tn_type_places *type = &c->ranked[rank];
    type->id = c->types->by_rank[rank];
    c->rank[type->id] = rank;
    type->name = tn_name(&b->model->graph.names, type->id);
    type->offered = tn_new_place(b, TN_LABEL("offered", type->name, NULL), 0);
    type->waiting = tn_new_place(b, TN_LABEL("wait", type->name, NULL), 0);
    type->present = tn_new_place(b, TN_LABEL("present", type->name, NULL), 0);
    type->ended = tn_new_place(b, TN_LABEL("ended", type->name, NULL), 0);
    add_door(c, type);
    tn_add_service(b, c->ranked, rank);

    tn_transition_id end = c->meters[type->id].end = add_bookkeeping(c, "end", type->name);
    tn_takes(b, end, type->ended, 1);
    tn_takes(b, end, type->present, 1);
    tn_gives(b, end, c->leaving, 1);
}

static void add_inflow(compiler *c, const tn_inflow *inflow)
{
    const tn_type_places *type = places_of(c, inflow->type);
    tn_transition_id arrive = tn_new_transition(c->b, TN_LABEL("arrive", type->name, NULL),
                                                tn_timed_transition(1, inflow->rate));
    tn_gives(c->b, arrive, type->offered, inflow->count);
}

static void add_spawn(compiler *c, const tn_spawn *spawn)
{
    tn_builder *b = c->b;
    const char *parent = places_of(c, spawn->parent)->name;
    const tn_type_places *child = places_of(c, spawn->child);
    tn_place_id counter = tn_new_place(b, TN_LABEL("count", parent, child->name), 0);
    tn_gives(b, c->meters[spawn->parent].end, counter, 1);

    tn_transition outcome = tn_staged_transition(
        b, c->types->order == TN_SPAWN_FIRST ? TN_STAGE_EARLY_SPAWN : TN_STAGE_LATE_SPAWN);
    outcome.rate = spawn->probability;
    tn_transition_id id = tn_new_transition(b, TN_LABEL("spawn", parent, child->name), outcome);
    tn_takes(b, id, counter, spawn->every);
    tn_gives(b, id, child->offered, spawn->count);
    if (spawn->probability < 1) {
        outcome.rate = 1 - spawn->probability;
        id = tn_new_transition(b, TN_LABEL("skip", parent, child->name), outcome);
        tn_takes(b, id, counter, spawn->every);
    }
}

/* Children of higher priority arrive first, and so get the first idle cores in either order. */
static void add_spawns(compiler *c)
{
    const tn_types *types = c->types;
    tn_pair *pairs = TN_ARRAY(&c->b->scratch, tn_pair, types->spawn_count);
    if (!pairs)
        return;
    for (uint32_t i = 0; i < types->spawn_count; i++)
        pairs[i] = (tn_pair){c->rank[types->spawns[i].child], i};
    tn_groups by_child = tn_group(pairs, types->spawn_count, types->count, &c->b->scratch);
    for (size_t i = 0; !c->b->scratch.failed && i < types->spawn_count; i++)
        add_spawn(c, &types->spawns[by_child.item[i]]);
}

/* ---- Measures ---- */

static void add_utilizations(compiler *c, tn_processor_id on)
{
    tn_builder *b = c->b;
    const char *processor = tn_name(&b->model->machine.names, on);
    uint32_t cores = b->model->machine.processors.at[on].cores;
    tn_new_measure(b, "utilization", processor, tn_utilization_of(on, cores));
    const char *kind = tn_measure_name(&b->scratch, "utilization", processor);
    for (tn_task_id id = 0; kind && id < c->types->count; id++) {
        tn_measure share = tn_tokens_of(places_of(c, id)->busy[on]);
        share.factor = 1.0 / cores;
        share.greatest = 1;
        tn_new_measure(b, kind, places_of(c, id)->name, share);
    }
}

static void add_responses(compiler *c)
{
    for (tn_task_id id = 0; id < c->types->count; id++) {
        const tn_type_places *type = places_of(c, id);
        tn_measure response = tn_response_of(c->meters[id].queue, c->meters[id].throughput);
        if (c->types->count <= MOST_FOLLOWED_TYPES) {
            response.stations = type->stations;
            response.station_count = type->station_count;
        }
        tn_new_measure(c->b, "response", type->name, response);
    }
}

static void add_measures(compiler *c)
{
    tn_builder *b = c->b;
    size_t count = c->types->count;
    uint32_t throughput = tn_new_measure(b, "throughput", NULL, tn_throughput_of(c->leave));
    for (tn_task_id id = 0; id < count; id++)
        c->meters[id].throughput = tn_new_measure(b, "throughput", places_of(c, id)->name,
                                                  tn_throughput_of(c->meters[id].end));
    for (tn_task_id id = 0; id < count; id++) {
        tn_measure loss = tn_throughput_of(c->meters[id].lose);
        loss.watched = false; /* it may be too rare to be seen */
        tn_new_measure(b, "loss", places_of(c, id)->name, loss);
    }
    uint32_t queue = tn_new_measure(b, "queue", NULL, tn_tokens_of(c->present));
    for (tn_task_id id = 0; id < count; id++)
        c->meters[id].queue = tn_new_measure(b, "queue", places_of(c, id)->name,
                                             tn_tokens_of(places_of(c, id)->present));
    for (tn_processor_id on = 0; on < b->model->machine.processors.count; on++)
        add_utilizations(c, on);
    tn_new_measure(b, "response", NULL, tn_response_of(queue, throughput));
    add_responses(c);
}

tn_status tn_build_types(tn_builder *b, tn_error *err)
{
    TN_TRY(tn_check_service(b->model, err));
    const tn_types *types = b->model->types;
    compiler c = {.b = b,
                  .types = types,
                  .ranked = TN_ARRAY(&b->scratch, tn_type_places, types->count),
                  .rank = TN_ARRAY(&b->scratch, uint32_t, types->count),
                  .meters = TN_ARRAY(&b->scratch, type_meters, types->count)};
    if (b->scratch.failed)
        return tn_no_memory(err);
    b->net->ends_first = true;
    add_shared_places(&c);
    for (uint32_t rank = 0; rank < types->count; rank++)
        add_type(&c, rank);
    for (size_t i = 0; i < types->inflow_count; i++)
        add_inflow(&c, &types->inflows[i]);
    add_spawns(&c);
    if (b->net->failed)
        return tn_no_memory(err);
    add_measures(&c);
    return TN_OK;
}
