#include "compile/builder.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool is_taken(const tn_net *net, const char *name)
{
    return tn_names_find(&net->place_names, name) != TN_NONE ||
           tn_names_find(&net->transition_names, name) != TN_NONE;
}

/* Spells it into b->name, with a number unless that is 1. A lack of memory counts as free. */
static bool is_free(tn_builder *b, tn_label label, unsigned number)
{
    char suffix[16] = "";
    if (number > 1)
        snprintf(suffix, sizeof suffix, "_%u", number);
    free(b->name);
    if (asprintf(&b->name, "%s%s%s%s%s%s", label.role, label.first ? "_" : "",
                 label.first ? label.first : "", label.second ? "_" : "",
                 label.second ? label.second : "", suffix) < 0) {
        b->net->failed = true;
        b->name = NULL;
    }
    return !b->name || !is_taken(b->net, b->name);
}

/* Each of many cores may want the same name, so a free number is found by bisection. */
static const char *spell(tn_builder *b, tn_label label)
{
    unsigned untaken = 1;
    while (!is_free(b, label, untaken))
        untaken *= 2;
    for (unsigned taken = untaken / 2; untaken - taken > 1;) {
        unsigned middle = (taken + untaken) / 2;
        if (is_free(b, label, middle))
            untaken = middle;
        else
            taken = middle;
    }
    if (untaken > 2)
        is_free(b, label, untaken);
    return b->name;
}

tn_place_id tn_new_place(tn_builder *b, tn_label label, tn_tokens initial)
{
    return tn_net_add_place(b->net, b->how.named ? spell(b, label) : NULL, (tn_place){initial, 0});
}

tn_transition_id tn_new_transition(tn_builder *b, tn_label label, tn_transition transition)
{
    return tn_net_add_transition(b->net, b->how.named ? spell(b, label) : NULL, transition);
}

tn_transition_id tn_add_step(tn_builder *b, tn_transition_id before, tn_label place_label,
                             tn_label step_label, tn_transition step)
{
    tn_place_id place = tn_new_place(b, place_label, 0);
    tn_transition_id id = tn_new_transition(b, step_label, step);
    tn_gives(b, before, place, 1);
    tn_takes(b, id, place, 1);
    return id;
}

void tn_add_role(tn_builder *b, tn_transition_id id, uint32_t flags, uint32_t subject)
{
    while (!b->net->failed && b->out->roles.count <= id)
        b->net->failed = !TN_PUSH(b->out->roles, TN_NO_ROLE);
    if (!b->net->failed)
        b->out->roles.at[id] = (tn_role){b->out->roles.at[id].flags | flags, subject};
}

tn_transition tn_activity_of(tn_builder *b, uint32_t activity, double mean, const tn_law *law)
{
    tn_transition transition = tn_timed_transition(mean, 1);
    transition.law = tn_net_add_law(b->net, b->how.at_mean_times ? &TN_CONSTANT_LAW : law);
    transition.activity = activity;
    return transition;
}

tn_status tn_transfer_of(tn_builder *b, uint32_t activity, tn_processor_id from, tn_processor_id to,
                         double packets, tn_transition *transfer, tn_error *err)
{
    const tn_machine *machine = &b->model->machine;
    double mean = tn_transfer_time(machine, from, to, packets);
    if (machine->platform && mean >= TN_NO_ROUTE)
        return tn_fail_at(
            err, tn_at(machine->platform->path, 0),
            "there is no route from '%s' to '%s': choose hosts that are connected with --hosts",
            tn_name(&machine->names, from), tn_name(&machine->names, to));
    tn_law law = tn_model_transfer_law(b->model);
    *transfer = tn_activity_of(
        b, activity, b->net->platform ? packets * machine->network.packet_size : mean, &law);
    transfer->host = from;
    transfer->destination = to;
    transfer->on_bus = machine->network.kind == TN_NETWORK_SHARED_BUS;
    return TN_OK;
}

void tn_emit(tn_builder *b, tn_code *code, const tn_op *ops, size_t count)
{
    for (size_t i = 0; i < count; i++)
        b->net->failed |= !TN_PUSH(*code, ops[i]);
}

const tn_expr *tn_new_code(tn_builder *b, const tn_op *ops, size_t count)
{
    tn_expr *expr = TN_ARRAY(&b->net->arena, tn_expr, 1);
    tn_op *copy = TN_ARRAY(&b->net->arena, tn_op, count);
    if (!expr || !copy)
        return NULL;
    *expr = (tn_expr){memcpy(copy, ops, count * sizeof *ops), count};
    return expr;
}

tn_expr_id tn_new_expr(tn_builder *b, const tn_op *ops, size_t count)
{
    const tn_expr *expr = tn_new_code(b, ops, count);
    return expr ? tn_net_add_expr(b->net, expr) : TN_NONE;
}

uint32_t tn_new_measure(tn_builder *b, const char *kind, const char *id, tn_measure measure)
{
    if (!b->how.measured)
        return TN_NONE;
    measure.name = tn_measure_name(&b->net->arena, kind, id);
    b->net->failed |= !TN_PUSH(b->out->measures, measure);
    return (uint32_t)b->out->measures.count - 1;
}

tn_measure tn_utilization_of(tn_place_id free_servers, uint32_t servers)
{
    return (tn_measure){.kind = TN_MEASURE_TOKENS,
                        .subject = free_servers,
                        .offset = 1,
                        .factor = -1.0 / servers,
                        .greatest = 1};
}

tn_measure tn_tokens_of(tn_place_id place)
{
    return (tn_measure){
        .kind = TN_MEASURE_TOKENS, .subject = place, .factor = 1, .greatest = INFINITY};
}

tn_measure tn_throughput_of(tn_transition_id transition)
{
    return (tn_measure){.kind = TN_MEASURE_THROUGHPUT,
                        .subject = transition,
                        .greatest = INFINITY,
                        .watched = true};
}

tn_measure tn_response_of(uint32_t queue, uint32_t throughput)
{
    return (tn_measure){.kind = TN_MEASURE_RATIO,
                        .subject = queue,
                        .divisor = throughput,
                        .greatest = INFINITY,
                        .watched = true};
}
