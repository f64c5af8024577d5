/* Equations are numbered as in the paper. docs/shared-resources.md lists our readings of it. */
#include "analytic/contention/operational.h"

#include <math.h>

#include "analytic/contention/erlang_pair.h"
#include "model/series_parallel.h"

enum { MOST_ITERATIONS = 100, MOST_PAIRS = 100000000 };

static const double TOLERANCE = 0.001; /* the paper's */

/* Tasks have seats, in the order of the tree's leaves, so that a node's tasks sit together. */
typedef struct {
    uint32_t first_seat;
    uint32_t seats;
    tn_lapse span;
} subsystem;

typedef struct {
    tn_task_id task;
    double execution;
    tn_lapse start; /* since the node that the reduction has reached */
} seat;

typedef struct {
    const tn_task_system *system;
    uint32_t tasks;
    uint32_t stops;
    tn_sp_tree tree;
    subsystem *parts; /* [nodes] */
    seat *seats;      /* [tasks] */
    double *presence; /* [seats x stops]; Q of eq. 2 */
    double *met;      /* [seats x stops]; A of eq. 1 */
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
static double assign_seats(iteration *it)
{
    double pairs = 0;
    for (uint32_t id = it->tree.count; id-- > 1;) {
        const tn_sp_node *node = &it->tree.nodes[id];
        subsystem *parent = &it->parts[node->parent];
        it->parts[id].seats += node->kind == TN_SP_TASK;
        if (it->tree.nodes[node->parent].kind == TN_SP_PARALLEL)
            pairs += (double)parent->seats * it->parts[id].seats;
        parent->seats += it->parts[id].seats;
    }
    for (uint32_t id = 0; id < it->tree.count; id++) {
        const tn_sp_node *node = &it->tree.nodes[id];
        uint32_t next = it->parts[id].first_seat;
        if (node->kind == TN_SP_TASK)
            it->seats[next].task = node->task;
        for (uint32_t child = node->first; child < node->first + node->count; child++) {
            it->parts[child].first_seat = next;
            next += it->parts[child].seats;
        }
    }
    return pairs;
}

/* Eqs. 9, 10 and 2. It uses up the contention. */
static void estimate_executions(iteration *it)
{
    const tn_task_system *system = it->system;
    for (uint32_t i = 0; i < it->tasks; i++) {
        seat *s = &it->seats[i];
        double *presence = &it->presence[(size_t)i * it->stops];
        double *met = &it->met[(size_t)i * it->stops];
        *s = (seat){.task = s->task};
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

static tn_lapse span_of(const seat *s)
{
    return (tn_lapse){s->execution, s->execution * s->execution};
}

static double ends_before(const seat *a, const seat *b)
{
    return b->start.mean == 0 ? 0
                              : tn_lapse_is_shorter(tn_lapse_sum(a->start, span_of(a)), b->start);
}

/* Eqs. 4, 5 and 8, for two tasks whose starts count from their nearest common fork. */
static void meet(iteration *it, size_t i, size_t n)
{
    const seat *a = &it->seats[i];
    const seat *b = &it->seats[n];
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
    for (uint32_t i = child->first_seat; i < child->first_seat + child->seats; i++) {
        if (kind == TN_SP_SERIES)
            it->seats[i].start = tn_lapse_sum(whole->span, it->seats[i].start);
        for (uint32_t n = whole->first_seat; kind == TN_SP_PARALLEL && n < child->first_seat; n++)
            meet(it, i, n);
    }
    whole->span = (kind == TN_SP_SERIES ? tn_lapse_sum : tn_lapse_max)(whole->span, child->span);
}

/* Finds the starts and the contention, and returns the time to completion. */
static tn_lapse reduce(iteration *it)
{
    for (uint32_t id = it->tree.count; id-- > 0;) {
        const tn_sp_node *node = &it->tree.nodes[id];
        subsystem *part = &it->parts[id];
        part->span =
            node->kind == TN_SP_TASK ? span_of(&it->seats[part->first_seat]) : (tn_lapse){0};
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
        const seat *s = &it->seats[i];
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
    it->seats = TN_ARRAY(&it->arena, seat, it->tasks);
    it->presence = TN_ARRAY(&it->arena, double, (size_t)it->tasks * it->stops);
    it->met = TN_ARRAY(&it->arena, double, (size_t)it->tasks * it->stops);
    if (it->arena.failed)
        return tn_no_memory(err);
    if (assign_seats(it) > MOST_PAIRS)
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
