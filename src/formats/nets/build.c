#include "formats/nets/build.h"

#include "formats/nets/assembly.h"

#include <math.h>
#include <string.h>

static size_t node_count(const tn_draft *draft)
{
    return draft->places.count + draft->transitions.count;
}

static const tn_draft_node *node_at(const tn_draft *draft, size_t number)
{
    size_t places = draft->places.count;
    return number < places ? &draft->places.at[number].node
                           : &draft->transitions.at[number - places].node;
}

/* Follows references, and leaves each one that it passed pointing to the node at their end. */
static tn_status resolve(tn_assembly *assembly, uint32_t start)
{
    const tn_draft *draft = assembly->draft;
    size_t nodes = node_count(draft);
    uint32_t end = start;
    for (size_t steps = 0; end >= nodes; steps++) {
        tn_field id = draft->references.at[end - nodes].id;
        if (steps > draft->references.count)
            return tn_fail_at(assembly->err, id.where, "the reference '%s' leads back to itself",
                              id.text);
        end = assembly->referent[end];
    }
    while (start >= nodes) {
        uint32_t next = assembly->referent[start];
        assembly->referent[start] = end;
        start = next;
    }
    return TN_OK;
}

static tn_status index_nodes(tn_assembly *assembly)
{
    tn_draft *draft = assembly->draft;
    size_t nodes = node_count(draft);
    size_t all = nodes + draft->references.count;
    assembly->referent = TN_ARRAY(&draft->arena, uint32_t, all);
    if (!assembly->referent)
        return tn_no_memory(assembly->err);
    for (uint32_t i = 0; i < all; i++) {
        tn_field id = i < nodes ? node_at(draft, i)->id : draft->references.at[i - nodes].id;
        TN_TRY(tn_declare(assembly, &assembly->node_ids, id, "node"));
        assembly->referent[i] = i;
    }
    for (size_t i = nodes; i < all; i++)
        TN_TRY(tn_look_up(assembly, &assembly->node_ids, draft->references.at[i - nodes].target,
                          "node", &assembly->referent[i]));
    for (size_t i = nodes; i < all; i++)
        TN_TRY(resolve(assembly, (uint32_t)i));
    return TN_OK;
}

static tn_status find_node(tn_assembly *assembly, tn_field id, uint32_t *node)
{
    TN_TRY(tn_look_up(assembly, &assembly->node_ids, id, "place or transition", node));
    *node = assembly->referent[*node];
    return TN_OK;
}

/* These two leave the result as it is if the field is absent. */
static tn_status find_place(tn_assembly *assembly, tn_field id, tn_place_id *place)
{
    if (!id.text)
        return TN_OK;
    TN_TRY(find_node(assembly, id, place));
    if (*place >= assembly->draft->places.count)
        return tn_fail_at(assembly->err, id.where, "'%s' is no place", id.text);
    return TN_OK;
}

static tn_status find_transition(tn_assembly *assembly, tn_field id, tn_transition_id *transition)
{
    if (!id.text)
        return TN_OK;
    TN_TRY(find_node(assembly, id, transition));
    if (*transition < assembly->draft->places.count)
        return tn_fail_at(assembly->err, id.where, "'%s' is no transition", id.text);
    *transition -= (uint32_t)assembly->draft->places.count;
    return TN_OK;
}

static tn_status name_nodes(tn_assembly *assembly, size_t first, size_t count, tn_names *names)
{
    for (int by_id = 0; by_id < 2 && names->list.count < count; by_id++) {
        tn_names_free(names);
        *names = (tn_names){0};
        for (size_t i = first; i < first + count; i++) {
            const tn_draft_node *node = node_at(assembly->draft, i);
            tn_field name = by_id || !node->label.text ? node->id : node->label;
            if (tn_names_add(names, name.text) == TN_NONE)
                return tn_no_memory(assembly->err);
        }
    }
    return TN_OK;
}

static tn_status drop_shared_labels(tn_draft *draft)
{
    tn_draft_node **first = TN_ARRAY(&draft->arena, tn_draft_node *, draft->transitions.count);
    tn_names labels = {0};
    for (size_t i = 0; !draft->arena.failed && i < draft->transitions.count; i++) {
        tn_draft_node *node = &draft->transitions.at[i].node;
        if (!node->label.text)
            continue;
        uint32_t label = tn_names_add(&labels, node->label.text);
        if (label == TN_NONE)
            draft->arena.failed = true;
        else if (first[label])
            first[label]->label.text = node->label.text = NULL;
        else
            first[label] = node;
    }
    tn_names_free(&labels);
    return draft->arena.failed ? tn_no_memory(draft->err) : TN_OK;
}

static tn_status build_place(tn_assembly *assembly, const tn_draft_place *from)
{
    double initial = 0;
    double capacity = 0;
    TN_TRY(tn_build_whole(assembly, from->initial, "the marking", 0, TN_MAX_TOKENS, &initial));
    TN_TRY(tn_build_whole(assembly, from->capacity, "the capacity", 0, TN_MAX_TOKENS, &capacity));
    tn_net_add_place(assembly->net, NULL, (tn_place){(tn_tokens)initial, (tn_tokens)capacity});
    return TN_OK;
}

static tn_status build_host(tn_assembly *assembly, const tn_draft_host *from)
{
    double speed = 1;
    double cores = 1;
    TN_TRY(tn_declare(assembly, &assembly->host_ids, from->id, "host"));
    TN_TRY(tn_build_real(assembly, from->speed, "speed", &speed));
    TN_TRY(tn_build_whole(assembly, from->cores, "cores", 1, TN_MAX_TOKENS, &cores));
    if (speed <= 0)
        return tn_fail_at(assembly->err, from->speed.where, "speed %g is not positive", speed);
    tn_net_add_host(assembly->net, (tn_host){speed, (uint32_t)cores, from->shared});
    return TN_OK;
}

static tn_status build_dispatcher(tn_assembly *assembly, const tn_draft_dispatcher *from)
{
    tn_dispatcher to = {TN_NONE, TN_NONE, TN_NONE, from->passing};
    TN_TRY(tn_declare(assembly, &assembly->dispatcher_ids, from->id, "dispatcher"));
    TN_TRY(find_place(assembly, from->cores, &to.cores));
    TN_TRY(find_place(assembly, from->head, &to.head));
    TN_TRY(find_place(assembly, from->tail, &to.tail));
    tn_net_add_line(assembly->net, to);
    return TN_OK;
}

static tn_status build_guard(tn_assembly *assembly, tn_field guard, tn_expr_id *expr)
{
    static const tn_op never = {.code = TN_OP_NUMBER, .number = 0}; /* the net borrows it */
    double truth = 1;
    TN_TRY(tn_build_function(assembly, guard, "guard", true, &truth, expr));
    if (truth == 0)
        *expr = tn_net_add_expr(assembly->net, &(tn_expr){&never, 1});
    return TN_OK;
}

static tn_status build_hosts_of(tn_assembly *assembly, const tn_draft_transition *from,
                                tn_transition *to)
{
    TN_TRY(tn_look_up(assembly, &assembly->host_ids, from->host, "host", &to->host));
    TN_TRY(tn_look_up(assembly, &assembly->host_ids, from->destination, "host", &to->destination));
    bool has_ends =
        to->host != TN_NONE && to->destination != TN_NONE && to->host != to->destination;
    if (has_ends || (to->destination == TN_NONE && !(to->on_bus && to->host != TN_NONE)))
        return TN_OK;
    return tn_fail_at(
        assembly->err, from->host.where,
        "transition '%s': a transfer needs a host and another as its destination",
        tn_transition_name(assembly->net, (tn_transition_id)assembly->net->transitions.count));
}

static tn_status build_transition(tn_assembly *assembly, const tn_draft_transition *from)
{
    tn_transition to = from->immediate ? tn_immediate_transition(1, 1) : tn_timed_transition(1, 1);
    if (!from->immediate)
        TN_TRY(tn_build_timing(assembly, from, &to));
    TN_TRY(tn_build_function(assembly, from->rate, from->immediate ? "weight" : "rate", false,
                             &to.rate, &to.rate_expr));
    TN_TRY(build_guard(assembly, from->guard, &to.guard));

    double priority = to.priority;
    double activity = to.activity;
    double rank = to.rank;
    TN_TRY(tn_build_whole(assembly, from->priority, "priority", -INT32_MAX, INT32_MAX, &priority));
    TN_TRY(tn_build_whole(assembly, from->activity, "activity", 0, INT32_MAX, &activity));
    TN_TRY(tn_build_whole(assembly, from->rank, "rank", 0, INT32_MAX, &rank));
    to.priority = (int32_t)priority;
    to.activity = (uint32_t)activity;
    to.rank = (uint32_t)rank;
    to.keeps_age = from->keeps_age;
    to.on_bus = from->on_bus;

    TN_TRY(tn_look_up(assembly, &assembly->dispatcher_ids, from->dispatcher, "dispatcher",
                      &to.dispatcher));
    TN_TRY(find_place(assembly, from->behind, &to.behind));
    TN_TRY(find_transition(assembly, from->joins, &to.joins));
    TN_TRY(build_hosts_of(assembly, from, &to));
    tn_net_add_transition(assembly->net, NULL, to);
    return TN_OK;
}

/* Makes a multiplicity at least 1 where its place is empty: max(multiplicity, #place == 0). */
static tn_status demand_a_token(tn_assembly *assembly, tn_arc *arc)
{
    tn_op constant = tn_number_op(arc->weight);
    tn_expr old =
        arc->expr == TN_NONE ? (tn_expr){&constant, 1} : assembly->net->exprs.at[arc->expr];
    const tn_op tail[] = {tn_tokens_op(arc->place), tn_operator(TN_OP_NOT), tn_operator(TN_OP_MAX)};
    tn_op *ops = TN_ARRAY(&assembly->net->arena, tn_op, old.count + TN_LENGTH(tail));
    if (!ops)
        return tn_no_memory(assembly->err);
    memcpy(ops, old.ops, old.count * sizeof *ops);
    memcpy(ops + old.count, tail, sizeof tail);
    arc->expr = tn_net_add_expr(assembly->net, &(tn_expr){ops, old.count + TN_LENGTH(tail)});
    return TN_OK;
}

static tn_status take_all_tokens(tn_assembly *assembly, tn_arc *arc)
{
    tn_op *tokens = TN_ARRAY(&assembly->net->arena, tn_op, 1);
    if (!tokens)
        return tn_no_memory(assembly->err);
    *tokens = tn_tokens_op(arc->place);
    arc->expr = tn_net_add_expr(assembly->net, &(tn_expr){tokens, 1});
    return TN_OK;
}

static tn_status build_arc(tn_assembly *assembly, const tn_draft_arc *from)
{
    uint32_t places = (uint32_t)assembly->draft->places.count;
    uint32_t source = 0;
    uint32_t target = 0;
    TN_TRY(find_node(assembly, from->source, &source));
    TN_TRY(find_node(assembly, from->target, &target));
    tn_arc_kind kind = from->kind != TN_ARC_KINDS ? from->kind
                       : source < places          ? TN_INPUT
                                                  : TN_OUTPUT;
    uint32_t place = kind == TN_OUTPUT ? target : source;
    uint32_t transition = kind == TN_OUTPUT ? source : target;
    if (place >= places || transition < places)
        return tn_fail_at(assembly->err, from->source.where,
                          "the arc from '%s' to '%s' must lead from a %s", from->source.text,
                          from->target.text,
                          kind == TN_OUTPUT ? "transition to a place" : "place to a transition");

    tn_arc arc = tn_plain_arc(place, 1);
    double weight = 1;
    TN_TRY(
        tn_build_function(assembly, from->multiplicity, "multiplicity", true, &weight, &arc.expr));
    if (assembly->net->failed)
        return tn_no_memory(assembly->err);
    if (arc.expr == TN_NONE)
        TN_TRY(tn_build_whole(assembly, from->multiplicity, "the multiplicity", 0, TN_MAX_TOKENS,
                              &weight));
    arc.weight = (tn_tokens)weight;
    if (from->resets)
        TN_TRY(take_all_tokens(assembly, &arc));
    else if (from->needs_tokens && kind == TN_INPUT && (arc.expr != TN_NONE || arc.weight == 0))
        TN_TRY(demand_a_token(assembly, &arc));
    tn_net_add_arc(assembly->net, transition - places, kind, arc);
    return TN_OK;
}

/* tn_net_finish knows no lines, but it quotes the place or the transition at fault. */
static tn_where culprit(tn_assembly *assembly, const char *cause)
{
    tn_draft *draft = assembly->draft;
    bool is_place = strncmp(cause, "place", strlen("place")) == 0;
    const tn_names *names =
        is_place ? &assembly->net->place_names : &assembly->net->transition_names;
    size_t count = is_place ? draft->places.count : draft->transitions.count;
    for (uint32_t i = 0; i < count; i++)
        if (strstr(cause, tn_draft_format(draft, TN_NOWHERE, "'%s'", tn_name(names, i)).text))
            return node_at(draft, is_place ? i : draft->places.count + i)->id.where;
    return tn_at(draft->model->file, 0);
}

static tn_status finish(tn_assembly *assembly)
{
    tn_error cause;
    tn_status status = tn_net_finish(assembly->net, &cause);
    if (status != TN_OK) {
        tn_error_set(assembly->err, culprit(assembly, cause.message), "%s", cause.message);
        return status;
    }
    return tn_check_queues(assembly);
}

static tn_status build(tn_assembly *assembly)
{
    tn_draft *draft = assembly->draft;
    tn_net *net = assembly->net;
    net->ends_first = draft->ends_first;
    net->may_overload_hosts = draft->hosts.count > 0;
    TN_TRY(tn_build_parameters(assembly));
    TN_TRY(tn_build_samples(assembly));
    TN_TRY(tn_build_slowdowns(assembly));
    TN_TRY(index_nodes(assembly));
    if (draft->shares_labels)
        TN_TRY(drop_shared_labels(draft));
    TN_TRY(name_nodes(assembly, 0, draft->places.count, &net->place_names));
    TN_TRY(name_nodes(assembly, draft->places.count, draft->transitions.count,
                      &net->transition_names));
    for (size_t i = 0; i < draft->places.count; i++)
        TN_TRY(build_place(assembly, &draft->places.at[i]));
    for (size_t i = 0; i < draft->hosts.count; i++)
        TN_TRY(build_host(assembly, &draft->hosts.at[i]));
    for (size_t i = 0; i < draft->dispatchers.count; i++)
        TN_TRY(build_dispatcher(assembly, &draft->dispatchers.at[i]));
    for (size_t i = 0; i < draft->transitions.count; i++)
        TN_TRY(build_transition(assembly, &draft->transitions.at[i]));
    for (size_t i = 0; i < draft->arcs.count; i++)
        TN_TRY(build_arc(assembly, &draft->arcs.at[i]));
    if (net->failed)
        return tn_no_memory(assembly->err);
    if (draft->is_greatspn)
        TN_TRY(tn_limit_servers(assembly));
    if (draft->marks_sources)
        TN_TRY(tn_mark_sources(assembly));
    TN_TRY(tn_build_policy(assembly));
    TN_TRY(finish(assembly));
    return tn_build_measures(assembly);
}

static tn_status make_net(tn_draft *draft)
{
    tn_model *model = draft->model;
    if (draft->places.count == 0)
        return tn_fail_at(draft->err, tn_at(model->file, draft->name.where.line),
                          "the net has no places");
    model->name = draft->name.text ? tn_arena_copy(&model->arena, draft->name.text) : NULL;
    model->workload = TN_NET;
    model->net = tn_net_create();
    if (!model->net || model->arena.failed)
        return tn_no_memory(draft->err);
    tn_assembly assembly = {.draft = draft, .net = model->net, .err = draft->err};
    tn_status status = build(&assembly);
    tn_names_free(&assembly.node_ids);
    tn_names_free(&assembly.sample_ids);
    tn_names_free(&assembly.slowdown_ids);
    tn_names_free(&assembly.host_ids);
    tn_names_free(&assembly.dispatcher_ids);
    return status;
}

tn_status tn_build_net(tn_draft *draft, tn_status status)
{
    if (status == TN_OK && !draft->arena.failed)
        status = make_net(draft);
    if (draft->arena.failed)
        status = tn_no_memory(draft->err);
    tn_draft_free(draft);
    return status;
}
