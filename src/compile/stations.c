/*     at_T_R --> [visit_T_R] --> next_T_s --> |go_T_R'| --> at_T_R'
 *
 * At a station with a line, go_T_R' leads to wait_T_R' and joins the line, and |serve_T_R'| takes
 * the task from there when it is first and a server is free. */
#include "compile/stations.h"

#include "model/visits.h"

static tn_station station_named(const char *name, tn_host_id host)
{
    return (tn_station){name, host, TN_NONE, TN_NONE, TN_NONE};
}

static void add_line(tn_builder *b, tn_station *station)
{
    tn_place_id head = tn_new_place(b, TN_LABEL("first", station->name, NULL), 0);
    tn_place_id tail = tn_new_place(b, TN_LABEL("last", station->name, NULL), 0);
    station->line = tn_net_add_line(b->net, (tn_dispatcher){station->servers, head, tail, false});
}

/* The share of its servers that a station with no line keeps busy: min(1, present / servers). */
static tn_measure busy_share(tn_builder *b, tn_place_id present, uint32_t servers)
{
    const tn_op ops[] = {tn_tokens_op(present), tn_number_op(servers), tn_operator(TN_OP_DIVIDE),
                         tn_number_op(1), tn_operator(TN_OP_MIN)};
    return (tn_measure){
        .kind = TN_MEASURE_REWARD, .reward = tn_new_code(b, ops, TN_LENGTH(ops)), .greatest = 1};
}

static void count_visitors(tn_builder *b, tn_station *station, uint32_t servers)
{
    station->present = tn_new_place(b, TN_LABEL("queue", station->name, NULL), 0);
    b->net->failed |= !TN_PUSH(b->net->counters, station->present);
    /* That of a delay is the number present, by the utilization law. */
    tn_measure utilization = tn_tokens_of(station->present);
    if (station->line != TN_NONE)
        utilization = tn_utilization_of(station->servers, servers);
    else if (station->host != TN_NONE)
        utilization = busy_share(b, station->present, servers);
    tn_new_measure(b, "utilization", station->name, utilization);
    tn_new_measure(b, "queue", station->name, tn_tokens_of(station->present));
}

static void add_processors(tn_builder *b, tn_station *stations)
{
    const tn_machine *machine = &b->model->machine;
    bool time_shared = b->how.dispatch == TN_DISPATCH_TIME_SHARED;
    for (tn_processor_id id = 0; id < machine->processors.count; id++) {
        const tn_processor *processor = &machine->processors.at[id];
        /* With no visits to take turns by, tasks share the processor: the limit of short ones. */
        bool shared = time_shared && (processor->visit_time == 0 || b->how.at_mean_times);
        stations[id] = station_named(
            tn_name(&machine->names, id),
            tn_net_add_host(b->net, (tn_host){processor->speed, processor->cores, shared}));
        stations[id].servers = tn_new_place(b, TN_LABEL("cores", stations[id].name, NULL),
                                            (tn_tokens)processor->cores);
    }
    for (tn_processor_id id = 0; !b->net->failed && id < machine->processors.count; id++) {
        uint32_t cores = machine->processors.at[id].cores;
        if (time_shared && !b->net->hosts.at[id].shared)
            add_line(b, &stations[id]);
        else
            tn_net_add_dispatcher(b->net, stations[id].servers);
        if (time_shared && !machine->unlimited)
            count_visitors(b, &stations[id], cores);
        else if (!machine->unlimited)
            tn_new_measure(b, "utilization", stations[id].name,
                           tn_utilization_of(stations[id].servers, cores));
    }
}

static tn_station add_resource(tn_builder *b, const char *name, tn_discipline kind)
{
    tn_station station = station_named(name, TN_NONE);
    if (kind != TN_DELAY)
        station.host = tn_net_add_host(b->net, (tn_host){1, 1, kind == TN_SHARING});
    if (kind == TN_FCFS) {
        station.servers = tn_new_place(b, TN_LABEL("free", name, NULL), 1);
        add_line(b, &station);
    }
    count_visitors(b, &station, 1);
    return station;
}

tn_stations tn_add_stations(tn_builder *b)
{
    const tn_machine *machine = &b->model->machine;
    tn_stations stations = {TN_ARRAY(&b->scratch, tn_station, machine->processors.count),
                            TN_ARRAY(&b->scratch, tn_station, machine->resources.count)};
    if (b->scratch.failed)
        return stations;
    add_processors(b, stations.processors);
    for (uint32_t id = 0; id < machine->resources.count; id++)
        stations.resources[id] =
            add_resource(b, tn_name(&machine->resource_names, id), machine->resources.at[id].kind);
    return stations;
}

void tn_enter_station(tn_builder *b, tn_transition_id id, const tn_station *station)
{
    if (station->present != TN_NONE)
        tn_gives(b, id, station->present, 1);
}

void tn_leave_station(tn_builder *b, tn_transition_id id, const tn_station *station)
{
    if (station->present != TN_NONE)
        tn_takes(b, id, station->present, 1);
}

/* ---- A task's cycle ---- */

typedef struct {
    tn_builder *b;
    const tn_stations *stations;
    tn_visitor visitor;
    const char *name;
    uint32_t first_activity;
    tn_place_id behind; /* a task stands in one line at a time */
} cycle;

/* One task at one station. */
typedef struct {
    const tn_station *station;
    tn_place_id door;
    tn_transition_id serve; /* TN_NONE where there is no line */
    tn_transition_id visit;
} stop;

static stop add_stop(const cycle *c, const tn_station *station, uint32_t activity,
                     double visit_time)
{
    tn_builder *b = c->b;
    tn_transition visit =
        tn_activity_of(b, c->first_activity + activity, visit_time, &TN_EXPONENTIAL_LAW);
    visit.host = station->host;
    tn_place_id at = tn_new_place(b, TN_LABEL("at", c->name, station->name), 0);
    stop s = {station, at, TN_NONE,
              tn_new_transition(b, TN_LABEL("visit", c->name, station->name), visit)};
    tn_takes(b, s.visit, at, 1);
    tn_leave_station(b, s.visit, station);
    if (station->line == TN_NONE)
        return s;

    tn_transition serve = tn_immediate_transition(TN_SERVING_PRIORITY, 1);
    serve.dispatcher = station->line;
    serve.behind = c->behind;
    s.door = tn_new_place(b, TN_LABEL("wait", c->name, station->name), 0);
    s.serve = tn_new_transition(b, TN_LABEL("serve", c->name, station->name), serve);
    tn_takes(b, s.serve, s.door, 1);
    tn_takes(b, s.serve, station->servers, 1);
    tn_gives(b, s.serve, at, 1);
    tn_gives(b, s.visit, station->servers, 1);
    return s;
}

static void lead_to(tn_builder *b, tn_transition_id id, const stop *s)
{
    tn_gives(b, id, s->door, 1);
    tn_enter_station(b, id, s->station);
    if (!b->net->failed)
        b->net->transitions.at[id].joins = s->serve;
}

static tn_transition_id add_choice(const cycle *c, tn_label label, tn_place_id from,
                                   uint32_t activity, double weight)
{
    tn_transition choice = tn_immediate_transition(c->visitor.priority, weight);
    choice.activity = c->first_activity + activity;
    tn_transition_id id = tn_new_transition(c->b, label, choice);
    tn_takes(c->b, id, from, 1);
    return id;
}

/* Leads from a place to the resources of a stage, each with its mean number of visits for weight,
 * and from them to a new place, which it returns; or after the last stage, back to `home`. */
static tn_place_id add_stage(const cycle *c, uint32_t stage, tn_place_id from, const stop *home)
{
    const tn_model *model = c->b->model;
    bool last = tn_next_stage(model, c->visitor.task, stage) == TN_NONE;
    tn_place_id next = last ? TN_NONE : tn_new_place(c->b, TN_LABEL("next", c->name, NULL), 0);
    for (uint32_t id = 0; id < model->machine.resources.count; id++) {
        const tn_resource *resource = &model->machine.resources.at[id];
        double visits =
            resource->stage == stage ? tn_resource_visits(model, c->visitor.task, id) : 0;
        if (visits == 0)
            continue;
        uint32_t activity = TN_RESOURCE_ACTIVITIES + 2 * id;
        stop s = add_stop(c, &c->stations->resources[id], activity, resource->visit_time);
        lead_to(c->b,
                add_choice(c, TN_LABEL("go", c->name, s.station->name), from, activity + 1, visits),
                &s);
        if (last)
            lead_to(c->b, s.visit, home);
        else
            tn_gives(c->b, s.visit, next, 1);
    }
    return next;
}

tn_transition_id tn_add_cycle(tn_builder *b, const tn_stations *stations, tn_visitor visitor,
                              tn_transition_id start)
{
    const tn_model *model = b->model;
    cycle c = {b,
               stations,
               visitor,
               tn_name(&model->graph.names, visitor.task),
               (uint32_t)tn_further_activities(model, visitor.task),
               TN_NONE};
    c.behind = tn_new_place(b, TN_LABEL("behind", c.name, NULL), 0);
    double visits = tn_processor_visits(model, visitor.task, visitor.on);
    stop home = add_stop(&c, &stations->processors[visitor.on], TN_VISIT_ACTIVITY,
                         tn_task_demand(model, visitor.task, visitor.on) / visits);
    lead_to(b, start, &home);
    tn_add_role(b, home.visit, TN_WORKS, visitor.task);

    /* Ending has weight 1, and going on has visits - 1 in all. */
    tn_place_id from = tn_new_place(b, TN_LABEL("next", c.name, NULL), 0);
    tn_gives(b, home.visit, from, 1);
    tn_transition_id end =
        add_choice(&c, TN_LABEL("task", c.name, NULL), from, TN_ENDING_ACTIVITY, 1);
    uint32_t stage = tn_next_stage(model, visitor.task, 0);
    if (stage == TN_NONE && visits > 1)
        lead_to(
            b,
            add_choice(&c, TN_LABEL("again", c.name, NULL), from, TN_ENDING_ACTIVITY, visits - 1),
            &home);
    for (; stage != TN_NONE; stage = tn_next_stage(model, visitor.task, stage))
        from = add_stage(&c, stage, from, &home);
    return end;
}
