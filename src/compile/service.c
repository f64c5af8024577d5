/* A started task lies alone in a *slot*, whose timed transition holds its remaining work. That lets
 * it follow any law, and lets a simulation tell which task has ended.
 *
 * Without preemption a slot is a core:
 *
 *     wait_T, cores_P --> |start_T_P| --> run_T_P --> [serve_T_P] --> ended_T, cores_P
 *
 * With preemption a type has a slot for each core of the machine, and a slot moves between
 * processors. Its transition works at the speed of the one that it is on, or not at all. No type
 * needs more slots, because its paused tasks resume before another starts. */
#include "compile/service.h"

#include <stdio.h>

/* Times the few transitions of each, it stays below STAGE_WIDTH. */
#define MOST_SEATS 1e6

enum { STAGE_WIDTH = 1 << 28 };

typedef struct {
    tn_builder *b;
    const tn_model *model;
    tn_type_places *type;
    tn_processor_id processors;
    char text[256]; /* of the last label */
} service;

tn_transition tn_staged_transition(const tn_builder *b, tn_stage stage)
{
    int32_t added = (int32_t)(b->net->transitions.count % STAGE_WIDTH);
    return tn_immediate_transition(-((int32_t)stage * STAGE_WIDTH + added), 1);
}

tn_status tn_check_service(const tn_model *model, tn_error *err)
{
    const tn_types *types = model->types;
    tn_where file = {model->file, 0};
    if (model->machine.unlimited)
        return tn_fail_at(err, file,
                          "task types need processors: give a <machine> or --processors");
    for (tn_task_id type = 0; types->preemptive && type < types->count; type++)
        if (model->graph.tasks.at[type].laws.count > 1)
            return tn_fail_at(err, tn_at(model->file, model->graph.tasks.at[type].line),
                              "type '%s' can resume on another processor, so its distribution "
                              "must have the same cv on all",
                              tn_name(&model->graph.names, type));
    size_t cores = tn_core_count(&model->machine);
    double seats =
        (double)types->count * (double)cores *
        (types->preemptive ? (double)(model->machine.processors.count + types->count) : 1);
    if (seats <= MOST_SEATS)
        return TN_OK;
    return tn_limit_at(err, file, "the net of %zu types on %zu cores is too large", types->count,
                       cores);
}

/* "role_T_P_slot", without the parts that are TN_NONE. Slots are numbered from 1. */
static tn_label label(service *s, const char *role, tn_processor_id on, uint32_t slot)
{
    const char *processor = on == TN_NONE ? NULL : tn_name(&s->model->machine.names, on);
    if (slot == TN_NONE)
        return TN_LABEL(role, s->type->name, processor);
    snprintf(s->text, sizeof s->text, "%s%s%u", processor ? processor : "", processor ? "_" : "",
             slot + 1);
    return TN_LABEL(role, s->type->name, s->text);
}

static tn_place_id add_slot(service *s, tn_label name)
{
    return s->type->stations[s->type->station_count++] = tn_new_place(s->b, name, 0);
}

static tn_transition_id add_immediate(service *s, tn_label name, tn_stage stage)
{
    return tn_new_transition(s->b, name, tn_staged_transition(s->b, stage));
}

/* A transition that moves a token from one place to another, if it can take a core. */
static tn_transition_id add_seizure(service *s, tn_label name, tn_processor_id on, tn_place_id from,
                                    tn_place_id to)
{
    tn_transition seizure = tn_staged_transition(s->b, TN_STAGE_START);
    seizure.dispatcher = on;
    seizure.rank = (uint32_t)s->b->net->transitions.count;
    tn_transition_id id = tn_new_transition(s->b, name, seizure);
    tn_takes(s->b, id, on, 1);
    tn_takes(s->b, id, from, 1);
    tn_gives(s->b, id, to, 1);
    if (to != s->type->busy[on])
        tn_gives(s->b, id, s->type->busy[on], 1);
    return id;
}

static void release_core(service *s, tn_transition_id id, tn_processor_id on, tn_place_id from)
{
    tn_takes(s->b, id, from, 1);
    if (from != s->type->busy[on])
        tn_takes(s->b, id, s->type->busy[on], 1);
    tn_gives(s->b, id, on, 1);
}

static void require_empty(service *s, tn_transition_id id, tn_place_id place)
{
    tn_net_add_arc(s->b->net, id, TN_INHIBITOR, tn_plain_arc(place, 1));
}

/* ---- Without preemption ---- */

static void add_core(service *s, tn_processor_id on, uint32_t slot, tn_place_id run)
{
    tn_transition_id start = add_seizure(s, label(s, "start", on, slot), on, s->type->waiting, run);
    if (slot != TN_NONE)
        require_empty(s, start, run);
    tn_transition work = tn_activity_of(s->b, TN_NONE, tn_task_demand(s->model, s->type->id, on),
                                        tn_task_law(s->model, s->type->id, on));
    work.host = on;
    work.servers = slot == TN_NONE ? s->model->machine.processors.at[on].cores : 1;
    tn_transition_id serve = tn_new_transition(s->b, label(s, "serve", on, slot), work);
    release_core(s, serve, on, run);
    tn_gives(s->b, serve, s->type->ended, 1);
}

/* Exponential work can start afresh in the slot below. Then only the number of busy cores is part
 * of a tangible state, and not which they are. */
static void add_shift(service *s, tn_label name, tn_place_id from, tn_place_id to)
{
    tn_transition_id shift = add_immediate(s, name, TN_STAGE_BOOKKEEPING);
    tn_takes(s->b, shift, from, 1);
    require_empty(s, shift, to);
    tn_gives(s->b, shift, to, 1);
}

static void add_processor(service *s, tn_processor_id on)
{
    uint32_t cores = s->model->machine.processors.at[on].cores;
    bool memoryless = tn_task_law(s->model, s->type->id, on)->family == TN_EXPONENTIAL;
    if (cores == 1 || (memoryless && s->b->how.lumped)) {
        add_core(s, on, TN_NONE, s->type->stations[s->type->station_count++] = s->type->busy[on]);
        return;
    }
    s->b->net->failed |= !TN_PUSH(s->b->net->counters, s->type->busy[on]);
    tn_place_id below = TN_NONE;
    for (uint32_t slot = 0; slot < cores; slot++) {
        tn_place_id run = add_slot(s, label(s, "run", on, slot));
        add_core(s, on, slot, run);
        if (memoryless && slot > 0)
            add_shift(s, label(s, "shift", on, slot), run, below);
        below = run;
    }
}

/* ---- With preemption ---- */

typedef struct {
    tn_place_id held;     /* by a task that has started */
    tn_place_id paused;   /* it has no core */
    tn_place_id done;     /* it has ended, and has yet to give up its core */
    tn_place_id first_on; /* the first of a place for each processor */
} moving_slot;

/* The share of a mean task that is done in a unit of time, wherever the slot is. */
static tn_expr_id speed_of(service *s, moving_slot slot)
{
    tn_op *ops = TN_ARRAY(&s->b->scratch, tn_op, 1 + 4 * (size_t)s->processors);
    if (!ops)
        return TN_NONE;
    size_t count = 0;
    ops[count++] = tn_number_op(0);
    for (tn_processor_id on = 0; on < s->processors; on++) {
        ops[count++] = tn_tokens_op(slot.first_on + on);
        ops[count++] = tn_number_op(tn_task_demand(s->model, s->type->id, on));
        ops[count++] = tn_operator(TN_OP_DIVIDE);
        ops[count++] = tn_operator(TN_OP_ADD);
    }
    return tn_new_expr(s->b, ops, count);
}

static moving_slot add_moving_slot(service *s, uint32_t number)
{
    moving_slot slot;
    slot.held = add_slot(s, label(s, "held", TN_NONE, number));
    slot.paused = tn_new_place(s->b, label(s, "paused", TN_NONE, number), 0);
    slot.done = tn_new_place(s->b, label(s, "served", TN_NONE, number), 0);
    slot.first_on = slot.done + 1;
    for (tn_processor_id on = 0; on < s->processors; on++)
        tn_new_place(s->b, label(s, "on", on, number), 0);

    tn_transition work = tn_activity_of(s->b, TN_NONE, 1, tn_task_law(s->model, s->type->id, 0));
    work.rate_expr = speed_of(s, slot);
    work.keeps_age = true;
    tn_transition_id serve = tn_new_transition(s->b, label(s, "serve", TN_NONE, number), work);
    tn_takes(s->b, serve, slot.held, 1);
    tn_gives(s->b, serve, slot.done, 1);
    return slot;
}

/* A transition that takes a slot off a processor on a signal. */
static void add_release(service *s, tn_label name, tn_processor_id on, moving_slot slot,
                        tn_place_id signal, tn_place_id to)
{
    tn_transition_id id = add_immediate(s, name, TN_STAGE_BOOKKEEPING);
    release_core(s, id, on, slot.first_on + on);
    tn_takes(s->b, id, s->type->running, 1);
    tn_takes(s->b, id, signal, 1);
    tn_gives(s->b, id, to, 1);
}

static void add_moves(service *s, const moving_slot *slots, uint32_t count, tn_place_id evicted)
{
    for (tn_processor_id on = 0; on < s->processors; on++) {
        for (uint32_t k = 0; k < count; k++) {
            add_release(s, label(s, "release", on, k), on, slots[k], slots[k].done, s->type->ended);
            add_release(s, label(s, "pause", on, k), on, slots[k], evicted, slots[k].paused);
            tn_transition_id resume = add_seizure(s, label(s, "resume", on, k), on, slots[k].paused,
                                                  slots[k].first_on + on);
            tn_gives(s->b, resume, s->type->running, 1);
        }
    }
    for (tn_processor_id on = 0; on < s->processors; on++) {
        for (uint32_t k = 0; k < count; k++) {
            tn_transition_id start = add_seizure(s, label(s, "start", on, k), on, s->type->waiting,
                                                 slots[k].first_on + on);
            require_empty(s, start, slots[k].held);
            tn_gives(s->b, start, slots[k].held, 1);
            tn_gives(s->b, start, s->type->running, 1);
        }
    }
}

/* How many tasks of this type hold a core that one of the first `count` types lacks. */
static tn_expr_id unserved(service *s, const tn_type_places *types, size_t count)
{
    tn_op *ops = TN_ARRAY(&s->b->scratch, tn_op, 3 + 4 * count);
    if (!ops)
        return TN_NONE;
    size_t used = 0;
    ops[used++] = tn_number_op(0);
    for (size_t rank = 0; rank < count; rank++) {
        ops[used++] = tn_tokens_op(types[rank].present);
        ops[used++] = tn_operator(TN_OP_ADD);
        ops[used++] = tn_tokens_op(types[rank].running);
        ops[used++] = tn_operator(TN_OP_SUBTRACT);
    }
    ops[used++] = tn_tokens_op(s->type->running);
    ops[used++] = tn_operator(TN_OP_MIN);
    return tn_new_expr(s->b, ops, used);
}

/* It fires only when all cores are taken, since starts come first; and for the lowest type. */
static void add_eviction(service *s, const tn_type_places *types, size_t rank, tn_place_id evicted)
{
    const tn_task *tasks = s->model->graph.tasks.at;
    size_t higher = 0;
    while (tasks[types[higher].id].priority > tasks[s->type->id].priority)
        higher++;
    if (higher == 0)
        return;
    int32_t from_last = (int32_t)(s->model->types->count - rank);
    tn_transition evict =
        tn_immediate_transition(-(TN_STAGE_EVICTION * STAGE_WIDTH + from_last), 1);
    evict.guard = unserved(s, types, higher);
    tn_transition_id id = tn_new_transition(s->b, label(s, "evict", TN_NONE, TN_NONE), evict);
    tn_takes(s->b, id, s->type->running, 1);
    tn_gives(s->b, id, s->type->running, 1);
    tn_gives(s->b, id, evicted, 1);
}

static void add_preemptible(service *s, const tn_type_places *types, size_t rank, uint32_t cores)
{
    moving_slot *slots = TN_ARRAY(&s->b->scratch, moving_slot, cores);
    if (!slots)
        return;
    s->type->running = tn_new_place(s->b, label(s, "running", TN_NONE, TN_NONE), 0);
    tn_place_id evicted = tn_new_place(s->b, label(s, "evicted", TN_NONE, TN_NONE), 0);
    s->b->net->failed |= !TN_PUSH(s->b->net->counters, s->type->running);
    for (tn_processor_id on = 0; on < s->processors; on++)
        s->b->net->failed |= !TN_PUSH(s->b->net->counters, s->type->busy[on]);
    for (uint32_t k = 0; k < cores; k++)
        slots[k] = add_moving_slot(s, k);
    add_moves(s, slots, cores, evicted);
    add_eviction(s, types, rank, evicted);
}

void tn_add_service(tn_builder *b, tn_type_places *types, size_t rank)
{
    tn_type_places *type = &types[rank];
    service s = {b, b->model, type, (tn_processor_id)b->model->machine.processors.count, ""};
    uint32_t cores = (uint32_t)tn_core_count(&b->model->machine);
    type->busy = TN_ARRAY(&b->scratch, tn_place_id, s.processors);
    type->stations = TN_ARRAY(&b->net->arena, tn_place_id, 1 + cores);
    if (!type->busy || !type->stations) {
        b->net->failed = true;
        return;
    }
    type->stations[type->station_count++] = type->waiting;
    if (cores > s.processors)
        b->net->failed |= !TN_PUSH(b->net->pools, type->waiting);
    for (tn_processor_id on = 0; on < s.processors; on++)
        type->busy[on] = tn_new_place(b, label(&s, "run", on, TN_NONE), 0);
    if (b->model->types->preemptive)
        add_preemptible(&s, types, rank, cores);
    else
        for (tn_processor_id on = 0; on < s.processors; on++)
            add_processor(&s, on);
}
