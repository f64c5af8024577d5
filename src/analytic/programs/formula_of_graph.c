/* The formula of an allocated series-parallel graph. */
#include "analytic/programs/formula.h"
#include "model/series_parallel.h"
#include "model/visits.h"

/* The most cores of a processor that a part of the graph holds at once. */
typedef struct {
    tn_processor_id on;
    uint32_t cores;
} claim;

typedef struct {
    tn_step_id step;
    claim *claims;
    uint32_t claim_count;
} part;

typedef struct {
    const tn_model *model;
    const tn_processor_id *on;
    tn_formula *formula;
    tn_arena arena;
    part *parts; /* [nodes of the tree] */

    /* [processors]; scratch that is 0 between uses */
    uint32_t *claimed;
    uint32_t *claimant; /* 1 + a branch */
} reducer;

static const claim *end_of_claims(part p)
{
    return p.claims + p.claim_count;
}

/* ---- Tasks and transfers ---- */

static double own_transfer(const reducer *r, const tn_edge *edge)
{
    if (r->model->machine.network.kind == TN_NETWORK_BUS)
        return 0;
    return tn_transfer_mean(r->model, edge, r->on[edge->from], r->on[edge->to]);
}

static tn_status check_graph(const reducer *r, tn_error *err)
{
    const tn_graph *graph = &r->model->graph;
    TN_TRY(tn_require_features(tn_features_of(r->model, graph->dispatch),
                               TN_WITH_ANY_MACHINE | TN_FORMULA_FEATURES, "it", err));
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        if (tn_task_visits(r->model, task, r->on[task]))
            return tn_fail(err, TN_EINPUT, "task '%s' visits shared resources, or takes turns",
                           tn_name(&graph->names, task));
    for (tn_edge_id id = 0; id < graph->edges.count; id++) {
        const tn_edge *edge = &graph->edges.at[id];
        bool sends = own_transfer(r, edge) > 0;
        if (!sends && tn_lag_of(graph, id) == 0)
            continue;
        if (sends && r->model->machine.network.kind != TN_NETWORK_P2P)
            return tn_fail(err, TN_EINPUT, "transfers that share a link are not independent");
        if (tn_group_size(graph->outputs, edge->from) > 1 &&
            tn_group_size(graph->inputs, edge->to) > 1)
            return tn_fail(err, TN_EINPUT,
                           "the %s from '%s' to '%s' is neither its sender's only output nor "
                           "its receiver's only input, so it breaks the series-parallel form",
                           sends ? "transfer" : "lag", tn_name(&graph->names, edge->from),
                           tn_name(&graph->names, edge->to));
    }
    return TN_OK;
}

/* These two return how many times they pushed. */
static size_t push_wait(const reducer *r, double mean, const tn_law *law)
{
    if (mean > 0)
        tn_push_time(r->formula, mean, law, TN_NONE);
    return mean > 0;
}

static size_t push_edge(const reducer *r, tn_edge_id id)
{
    const tn_graph *graph = &r->model->graph;
    tn_law law = tn_model_transfer_law(r->model);
    size_t lags = push_wait(r, tn_lag_of(graph, id), &TN_CONSTANT_LAW);
    return lags + push_wait(r, own_transfer(r, &graph->edges.at[id]), &law);
}

/* An edge is in series with its sender if that has no other output, else with its receiver. */
static void push_task(const reducer *r, tn_task_id task)
{
    const tn_graph *graph = &r->model->graph;
    size_t count = 1;
    tn_push_time(r->formula, tn_task_occupation(r->model, r->on, task),
                 tn_task_law(r->model, task, r->on[task]), r->on[task]);
    tn_apply_retries(r->formula, graph, task);
    TN_EACH (id, graph->inputs, task)
        if (tn_group_size(graph->outputs, graph->edges.at[*id].from) > 1)
            count += push_edge(r, *id);
    TN_EACH (id, graph->outputs, task)
        if (tn_group_size(graph->outputs, task) == 1)
            count += push_edge(r, *id);
    tn_combine(r->formula, TN_STEP_SUM, count);
}

/* ---- Branches that compete for a processor ---- */

/* A list makes a task wait for the one before it, however many cores are free. */
static uint32_t room_on(const reducer *r, tn_processor_id on)
{
    bool has_lists = r->model->graph.dispatch == TN_DISPATCH_IN_ORDER;
    return has_lists ? 1 : r->model->machine.processors.at[on].cores;
}

static void add_claims(const reducer *r, part branch)
{
    for (const claim *c = branch.claims; c < end_of_claims(branch); c++)
        r->claimed[c->on] += c->cores;
}

static void clear_claims(const reducer *r, part branch)
{
    for (const claim *c = branch.claims; c < end_of_claims(branch); c++)
        r->claimed[c->on] = r->claimant[c->on] = 0;
}

static bool has_room(const reducer *r, part branch)
{
    for (const claim *c = branch.claims; c < end_of_claims(branch); c++)
        if (r->claimed[c->on] + c->cores > room_on(r, c->on))
            return false;
    return true;
}

static uint32_t leader_of(tn_pair *links, uint32_t branch)
{
    while (links[branch].key != branch)
        branch = links[branch].key = links[links[branch].key].key;
    return branch;
}

/* Groups the branches that compete, directly or through others, under one of them. */
static tn_groups find_rivals(reducer *r, const part *branches, uint32_t count)
{
    tn_pair *links = TN_ARRAY(&r->arena, tn_pair, count);
    if (!links)
        return (tn_groups){0};
    for (uint32_t i = 0; i < count; i++) {
        links[i] = (tn_pair){i, i};
        add_claims(r, branches[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        for (const claim *c = branches[i].claims; c < end_of_claims(branches[i]); c++) {
            if (r->claimant[c->on] && r->claimed[c->on] > room_on(r, c->on)) {
                uint32_t leader = leader_of(links, r->claimant[c->on] - 1);
                links[leader_of(links, i)].key = leader;
            }
            r->claimant[c->on] = i + 1;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        links[i].key = leader_of(links, i);
        clear_claims(r, branches[i]);
    }
    return tn_group(links, count, count, &r->arena);
}

/* Kuehn's remark 2: as many as fit run together, and such waves run one after another. */
static void push_waves(const reducer *r, const part *branches, const uint32_t *rivals, size_t count)
{
    size_t waves = 0;
    for (size_t first = 0, end = 0; first < count; waves++) {
        do {
            add_claims(r, branches[rivals[end]]);
            tn_push_step(r->formula, branches[rivals[end++]].step);
        } while (end < count && has_room(r, branches[rivals[end]]));
        tn_combine(r->formula, TN_STEP_MAX, end - first);
        for (; first < end; first++)
            clear_claims(r, branches[rivals[first]]);
    }
    r->formula->regrouped |= waves > 1;
    tn_combine(r->formula, TN_STEP_SUM, waves);
}

static void push_parallel(reducer *r, const part *branches, uint32_t count)
{
    tn_groups rivals = find_rivals(r, branches, count);
    r->formula->failed |= !rivals.first || !rivals.item;
    if (!rivals.first || !rivals.item)
        return;
    size_t groups = 0;
    for (uint32_t leader = 0; leader < count; leader++) {
        if (tn_group_size(rivals, leader) == 0)
            continue;
        push_waves(r, branches, rivals.item + rivals.first[leader], tn_group_size(rivals, leader));
        groups++;
    }
    tn_combine(r->formula, TN_STEP_MAX, groups);
}

/* ---- The tree ---- */

static void merge_claims(reducer *r, const tn_sp_node *node, part *whole)
{
    const part *members = r->parts + node->first;
    size_t processors = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        for (const claim *c = members[i].claims; c < end_of_claims(members[i]); c++) {
            uint32_t *claimed = &r->claimed[c->on];
            processors += *claimed == 0;
            *claimed = node->kind == TN_SP_PARALLEL ? *claimed + c->cores
                       : c->cores > *claimed        ? c->cores
                                                    : *claimed;
        }
    }
    whole->claims = TN_ARRAY(&r->arena, claim, processors);
    for (uint32_t i = 0; whole->claims && i < node->count; i++) {
        for (const claim *c = members[i].claims; c < end_of_claims(members[i]); c++) {
            uint32_t room = room_on(r, c->on);
            uint32_t cores = r->claimed[c->on];
            if (cores > 0)
                whole->claims[whole->claim_count++] = (claim){c->on, cores < room ? cores : room};
            r->claimed[c->on] = 0;
        }
    }
}

static void reduce_node(reducer *r, const tn_sp_node *node, part *whole)
{
    if (node->kind == TN_SP_TASK) {
        push_task(r, node->task);
        whole->claims = TN_ARRAY(&r->arena, claim, 1);
        if (whole->claims && !r->model->machine.unlimited)
            whole->claims[whole->claim_count++] = (claim){r->on[node->task], 1};
    } else if (node->kind == TN_SP_PARALLEL) {
        push_parallel(r, r->parts + node->first, node->count);
    } else {
        for (uint32_t i = 0; i < node->count; i++)
            tn_push_step(r->formula, r->parts[node->first + i].step);
        tn_combine(r->formula, TN_STEP_SUM, node->count);
    }
    if (node->kind != TN_SP_TASK)
        merge_claims(r, node, whole);
    whole->step = tn_pop_step(r->formula);
}

static tn_status reduce_graph(reducer *r, tn_error *err)
{
    tn_sp_tree tree;
    TN_TRY(check_graph(r, err));
    TN_TRY(tn_series_parallel(&r->model->graph, &r->arena, &tree, err));
    r->parts = TN_ARRAY(&r->arena, part, tree.count);
    r->claimed = TN_ARRAY(&r->arena, uint32_t, r->model->machine.processors.count);
    r->claimant = TN_ARRAY(&r->arena, uint32_t, r->model->machine.processors.count);
    for (uint32_t i = tree.count; !r->arena.failed && i-- > 0;)
        reduce_node(r, &tree.nodes[i], &r->parts[i]);
    if (!r->arena.failed) {
        tn_push_step(r->formula, r->parts[0].step);
        tn_combine(r->formula, TN_STEP_SUM,
                   1 + push_wait(r, r->model->machine.runtime.start_up, &TN_CONSTANT_LAW));
    }
    return r->arena.failed || r->formula->failed ? tn_no_memory(err) : TN_OK;
}

tn_status tn_formula_of_graph(const tn_model *model, const tn_allocation *allocation,
                              tn_formula *formula, tn_error *err)
{
    if (!allocation)
        return tn_fail(err, TN_EINPUT, "it needs the tasks allocated beforehand");
    reducer r = {.model = model, .on = allocation->processor, .formula = formula};
    tn_status status = reduce_graph(&r, err);
    tn_arena_free(&r.arena);
    return status;
}
