/* Equations are numbered as in the paper. docs/shared-resources.md lists our readings of it. */
#include "analytic/contention/operational.h"

#include <math.h>

#include "analytic/contention/erlang_pair.h"
#include "model/series_parallel.h"

enum { MOST_ITERATIONS = 100, MOST_PAIRS = 100000000 };

static const double TOLERANCE = 0.001; /* the paper's */

/* Tasks are numbered as the tree's leaves, so that those of a node are consecutive. */
typedef struct {
    uint32_t first_leaf;
    uint32_t leaves;
    tn_random_time span;
} subsystem;

typedef struct {
    tn_task_id task;
    double execution;
    tn_random_time start; /* since the node that the reduction has reached */
} leaf;

typedef struct {
    const tn_task_system *system;
    uint32_t tasks;
    uint32_t stops;
    tn_sp_tree tree;
    subsystem *parts; /* [nodes] */
    leaf *leaves;     /* [tasks] */
    double *presence; /* [leaves x stops]; Q of eq. 2 */
    double *met;      /* [leaves x stops]; A of eq. 1 */
    tn_arena arena;
} iteration;

tn_status tn_operational_check(const tn_task_system *system, tn_error *why)
{
    const tn_machine *machine = &system->model->machine;
    for (tn_processor_id id = 0; id < machine->processors.count; id++)
        if (system->servers[id] > 1)
            return tn_fail(why, TN_EINPUT,
                           "its queues have one server, and tasks wait for the %u cores of '%s'",
                           system->servers[id], tn_name(&machine->names, id));
    tn_arena scratch = {0};
    tn_status status = tn_series_parallel(&system->model->graph, &scratch, &(tn_sp_tree){0}, why);
    tn_arena_free(&scratch);
    return status;
}

/* Returns the number of pairs of tasks that may run together. */
static double number_leaves(iteration *it)
{
    double pairs = 0;
    for (uint32_t id = it->tree.count; id-- > 1;) {
        const tn_sp_node *node = &it->tree.nodes[id];
        subsystem *parent = &it->parts[node->parent];
        it->parts[id].leaves += node->kind == TN_SP_TASK;
        if (it->tree.nodes[node->parent].kind == TN_SP_PARALLEL)
            pairs += (double)parent->leaves * it->parts[id].leaves;
        parent->leaves += it->parts[id].leaves;
    }
    for (uint32_t id = 0; id < it->tree.count; id++) {
        const tn_sp_node *node = &it->tree.nodes[id];
        uint32_t next = it->parts[id].first_leaf;
        if (node->kind == TN_SP_TASK)
            it->leaves[next].task = node->task;
        for (uint32_t child = node->first; child < node->first + node->count; child++) {
            it->parts[child].first_leaf = next;
            next += it->parts[child].leaves;
        }
    }
    return pairs;
}

/* Eqs. 9, 10 and 2. It uses up the contention. */
static void estimate_executions(iteration *it)
{
    const tn_task_system *system = it->system;
    for (uint32_t i = 0; i < it->tasks; i++) {
        leaf *s = &it->leaves[i];
        double *presence = &it->presence[(size_t)i * it->stops];
        double *met = &it->met[(size_t)i * it->stops];
        *s = (leaf){.task = s->task};
        for (uint32_t stop = 0; stop < it->stops; stop++) {
            bool waits = system->servers[tn_stop_station(system, s->task, stop)] > 0;
            presence[stop] = tn_stop_demand(system, s->task, stop) * (waits ? 1 + met[stop] : 1);
            s->execution += presence[stop];
            met[stop] = 0;
        }
        for (uint32_t stop = 0; s->execution > 0 && stop < it->stops; stop++)
            presence[stop] /= s->execution;
    }
}

static tn_random_time span_of(const leaf *s)
{
    return (tn_random_time){s->execution, s->execution * s->execution};
}

static double ends_before(const leaf *a, const leaf *b)
{
    return b->start.mean == 0
               ? 0
               : tn_chance_is_shorter(tn_random_time_sum(a->start, span_of(a)), b->start);
}

/* Eqs. 4, 5 and 8, for two tasks whose starts count from their nearest common fork. */
static void meet(iteration *it, size_t i, size_t n)
{
    const leaf *a = &it->leaves[i];
    const leaf *b = &it->leaves[n];
    bool are_neighbours = it->system->on[a->task] == it->system->on[b->task];
    if (a->execution == 0 || b->execution == 0 || (!are_neighbours && it->stops == 1))
        return;
    double overlap = fmax(0, 1 - ends_before(a, b) - ends_before(b, a));
    double weight = overlap / (a->execution + b->execution);
    for (size_t stop = are_neighbours ? 0 : 1; stop < it->stops; stop++) {
        it->met[i * it->stops + stop] += weight * b->execution * it->presence[n * it->stops + stop];
        it->met[n * it->stops + stop] += weight * a->execution * it->presence[i * it->stops + stop];
    }
}

/* Joins a child to those before it: eqs. 13 to 16. */
static void append(iteration *it, tn_sp_kind kind, subsystem *whole, const subsystem *child)
{
    for (uint32_t i = child->first_leaf; i < child->first_leaf + child->leaves; i++) {
        if (kind == TN_SP_SERIES)
            it->leaves[i].start = tn_random_time_sum(whole->span, it->leaves[i].start);
        for (uint32_t n = whole->first_leaf; kind == TN_SP_PARALLEL && n < child->first_leaf; n++)
            meet(it, i, n);
    }
    whole->span =
        (kind == TN_SP_SERIES ? tn_random_time_sum : tn_random_time_max)(whole->span, child->span);
}

/* Finds the starts and the contention, and returns the time to completion. */
static tn_random_time reduce(iteration *it)
{
    for (uint32_t id = it->tree.count; id-- > 0;) {
        const tn_sp_node *node = &it->tree.nodes[id];
        subsystem *part = &it->parts[id];
        part->span =
            node->kind == TN_SP_TASK ? span_of(&it->leaves[part->first_leaf]) : (tn_random_time){0};
        for (uint32_t child = node->first; child < node->first + node->count; child++)
            append(it, node->kind, part, &it->parts[child]);
    }
    return it->parts[0].span;
}

static void fill_answer(const iteration *it, tn_answer *answer)
{
    answer->how = "Mak's iteration over the overlaps of tasks";
    answer->mean = it->parts[0].span.mean;
    answer->sd = sqrt(it->parts[0].span.variance);
    answer->start = TN_ARRAY(&answer->arena, double, it->tasks);
    answer->finish = TN_ARRAY(&answer->arena, double, it->tasks);
    double *residence = TN_ARRAY(&answer->arena, double, it->system->stations);
    for (size_t i = 0; !answer->arena.failed && i < it->tasks; i++) {
        const leaf *s = &it->leaves[i];
        answer->start[s->task] = s->start.mean;
        answer->finish[s->task] = s->start.mean + s->execution;
        for (uint32_t stop = 0; stop < it->stops; stop++)
            residence[tn_stop_station(it->system, s->task, stop)] +=
                s->execution * it->presence[i * it->stops + stop];
    }
    tn_add_station_measures(it->system, residence, answer);
}

static tn_status iterate(iteration *it, tn_answer *answer, tn_error *err)
{
    double mean = NAN;
    double step = NAN;
    for (unsigned round = 0; round <= MOST_ITERATIONS; round++) {
        estimate_executions(it);
        double next = reduce(it).mean;
        step = next == mean ? 0 : fabs(next - mean) / mean;
        mean = next;
        if (step < TOLERANCE) {
            fill_answer(it, answer);
            tn_answer_add(answer, &answer->effort, "iterations", NULL, round);
            tn_answer_add(answer, &answer->effort, "residual", NULL, step);
            return TN_OK;
        }
    }
    return tn_fail(err, TN_ECONVERGE,
                   "after %d iterations the mean, near %.4g, still moves by %.2g%%; try `tasknet "
                   "simulate`",
                   MOST_ITERATIONS, mean, 100 * step);
}

static tn_status prepare(iteration *it, tn_error *err)
{
    TN_TRY(tn_series_parallel(&it->system->model->graph, &it->arena, &it->tree, err));
    it->parts = TN_ARRAY(&it->arena, subsystem, it->tree.count);
    it->leaves = TN_ARRAY(&it->arena, leaf, it->tasks);
    it->presence = TN_ARRAY(&it->arena, double, (size_t)it->tasks * it->stops);
    it->met = TN_ARRAY(&it->arena, double, (size_t)it->tasks * it->stops);
    if (it->arena.failed)
        return tn_no_memory(err);
    if (number_leaves(it) > MOST_PAIRS)
        return tn_fail(err, TN_ELIMIT,
                       "more than %d pairs of tasks may run together; try `tasknet simulate`",
                       MOST_PAIRS);
    return TN_OK;
}

tn_status tn_operational_solve(const tn_task_system *system, tn_answer *answer, tn_error *err)
{
    iteration it = {system, (uint32_t)system->model->graph.tasks.count,
                    .stops = tn_stop_count(system)};
    tn_status status = prepare(&it, err);
    if (status == TN_OK)
        status = iterate(&it, answer, err);
    tn_arena_free(&it.arena);
    return status;
}
