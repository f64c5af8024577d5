#include "analytic/contention/decomposition.h"

#include <stdlib.h>

#include "analytic/contention/mixes.h"
#include "analytic/markov/goal.h"

enum { SOLVING_BYTES_PER_STATE = 64 };

/* A state's key has a bit for each finished task. */
typedef struct {
    const tn_task_system *system;
    const tn_graph *graph;
    const tn_markov_limits *limits;
    tn_space space;
    tn_mixes mixes;
    tn_row row;

    size_t words;
    uint64_t *done; /* [words]; the state in hand */
    tn_mix_of_tasks running;
    tn_mix_solution pace;
    uint64_t *next;    /* [words]; scratch */
    tn_task_id *ended; /* [tasks]; scratch */
    tn_arena arena;
} decomposition;

static bool has(const uint64_t *set, tn_task_id task)
{
    return set[task / 64] >> task % 64 & 1;
}

static bool is_running(const decomposition *d, const uint64_t *done, tn_task_id task)
{
    if (has(done, task))
        return false;
    TN_EACH (edge, d->graph->inputs, task)
        if (!has(done, d->graph->edges.at[*edge].from))
            return false;
    return true;
}

static bool ends_at_once(const decomposition *d, tn_task_id task)
{
    return tn_task_mean(d->system->model, task, d->system->on[task]) == 0 &&
           is_running(d, d->next, task);
}

/* Adds a task to d->next, with those of zero time that it releases. */
static void end_task(decomposition *d, tn_task_id task)
{
    size_t count = 0;
    d->next[task / 64] |= UINT64_C(1) << task % 64;
    for (d->ended[count++] = task; count > 0;) {
        tn_task_id parent = d->ended[--count];
        TN_EACH (edge, d->graph->outputs, parent) {
            tn_task_id child = d->graph->edges.at[*edge].to;
            if (ends_at_once(d, child)) {
                d->next[child / 64] |= UINT64_C(1) << child % 64;
                d->ended[count++] = child;
            }
        }
    }
}

static bool link_to_next(decomposition *d, tn_row *row, double rate)
{
    uint32_t state = tn_keys_add(&d->space.states, (tn_key){d->next, d->words});
    return state != TN_NONE && TN_PUSH(*row, (tn_jump){state, rate});
}

static size_t chain_bytes(const decomposition *d)
{
    return tn_space_bytes(&d->space) + (size_t)d->space.states.count * SOLVING_BYTES_PER_STATE;
}

/* Takes a state in hand: which tasks run there, and how fast. */
static tn_status enter(decomposition *d, uint32_t state, tn_error *err)
{
    tn_key key = tn_keys_at(&d->space.states, state);
    for (size_t i = 0; i < d->words; i++)
        d->done[i] = i < key.length ? key.word[i] : 0;
    d->running.count = 0;
    for (tn_task_id task = 0; task < d->graph->tasks.count; task++) {
        if (!is_running(d, d->done, task))
            continue;
        /* Any subset of those that run may end first. */
        if (d->running.count == TN_LARGEST_MIX ||
            (size_t)2 << d->running.count > d->limits->max_states)
            return tn_too_many_states(d->limits, err);
        d->running.task[d->running.count++] = task;
    }
    if (chain_bytes(d) > d->limits->max_bytes)
        return tn_no_room(d->space.states.count, err);
    return tn_solve_mix(&d->mixes, &d->running, d->limits->max_bytes - chain_bytes(d), &d->pace,
                        err);
}

static bool add_arcs(decomposition *d, uint32_t state)
{
    d->row.count = 0;
    for (uint32_t i = 0; i < d->running.count; i++) {
        memcpy(d->next, d->done, d->words * sizeof *d->next);
        end_task(d, d->running.task[i]);
        if (!link_to_next(d, &d->row, d->pace.rate[i]))
            return false;
    }
    d->space.size.arcs += d->row.count;
    return tn_chain_add_state(&d->space.chain, &d->row) &&
           (d->running.count > 0 || TN_PUSH(d->space.goals, state));
}

static tn_status explore(decomposition *d, tn_error *err)
{
    for (tn_task_id task = 0; task < d->graph->tasks.count; task++)
        if (ends_at_once(d, task))
            end_task(d, task);
    if (!link_to_next(d, &d->space.start, 1))
        return tn_no_memory(err);
    for (uint32_t state = 0; state < d->space.states.count; state++) {
        TN_TRY(enter(d, state, err));
        if (!add_arcs(d, state))
            return tn_no_memory(err);
        if (d->space.states.count > d->limits->max_states)
            return tn_too_many_states(d->limits, err);
    }
    return TN_OK;
}

/* A task's mean finish is the time spent in states in which it has not ended. */
static tn_status add_tasks_and_stations(decomposition *d, const double *spent, tn_answer *answer,
                                        tn_error *err)
{
    size_t tasks = d->graph->tasks.count;
    answer->start = TN_ARRAY(&answer->arena, double, tasks);
    answer->finish = TN_ARRAY(&answer->arena, double, tasks);
    double *residence = TN_ARRAY(&answer->arena, double, d->system->stations);
    if (answer->arena.failed)
        return tn_no_memory(err);
    for (uint32_t state = 0; state < d->space.states.count; state++) {
        TN_TRY(enter(d, state, err));
        for (uint32_t task = 0, i = 0; task < tasks; task++) {
            bool runs = i < d->running.count && d->running.task[i] == task;
            i += runs;
            answer->finish[task] += has(d->done, task) ? 0 : spent[state];
            answer->start[task] += has(d->done, task) || runs ? 0 : spent[state];
        }
        for (uint32_t queue = 0; queue < d->mixes.queues.count; queue++)
            residence[d->mixes.station[queue]] += spent[state] * d->pace.queue[queue];
    }
    tn_add_station_measures(d->system, residence, answer);
    return TN_OK;
}

static tn_status solve_chain(decomposition *d, tn_answer *answer, tn_error *err)
{
    uint32_t states = d->space.chain.states;
    tn_classes classes = tn_chain_classes(&d->space.chain, &d->arena);
    double *spent = TN_ARRAY(&d->arena, double, states);
    double *moment = TN_ARRAY(&d->arena, double, states);
    if (d->arena.failed)
        return tn_no_memory(err);
    size_t used = chain_bytes(d) + tn_mixes_bytes(&d->mixes);
    tn_solver solver = {.spare_bytes =
                            used < d->limits->max_bytes ? d->limits->max_bytes - used : 0,
                        .threads = d->limits->threads};
    tn_markov_solution solution = {0};
    tn_space_start(&d->space, spent);
    TN_TRY(tn_time_to_goal(&d->space, &classes, &solver, spent, moment, &solution, err));

    answer->how = "a Markov chain over sets of tasks, with MVA in each state";
    answer->accuracy = solver.accuracy;
    tn_answer_add(answer, &answer->effort, "states", NULL, states);
    tn_answer_add(answer, &answer->effort, "arcs", NULL, (double)d->space.size.arcs);
    tn_answer_with_passage(answer, &solution);
    return add_tasks_and_stations(d, spent, answer, err);
}

tn_status tn_decomposition_solve(const tn_task_system *system, const tn_markov_limits *limits,
                                 tn_answer *answer, tn_error *err)
{
    const tn_graph *graph = &system->model->graph;
    decomposition d = {system, graph, limits, .words = graph->tasks.count / 64 + 1};
    d.done = TN_ARRAY(&d.arena, uint64_t, d.words);
    d.next = TN_ARRAY(&d.arena, uint64_t, d.words);
    d.ended = TN_ARRAY(&d.arena, tn_task_id, graph->tasks.count);
    tn_status status = d.arena.failed ? tn_no_memory(err) : tn_mixes_init(&d.mixes, system, err);
    if (status == TN_OK)
        status = explore(&d, err);
    if (status == TN_OK)
        status = solve_chain(&d, answer, err);
    free(d.row.at);
    tn_mixes_free(&d.mixes);
    tn_space_free(&d.space);
    tn_arena_free(&d.arena);
    return status;
}
