/* Firing rates are found again here, because keeping them would take more memory than the chain. */
#include "analytic/markov/rewards.h"

#include "analytic/markov/successors.h"
#include "base/parallel_pair.h"

enum { LEAST_STATES_FOR_HALVES = 50000 };

/* A range of states. */
typedef struct {
    tn_work work;
    const tn_space *space;
    const tn_question *question;
    tn_weights weights;
    bool counts_firings;
    uint32_t first;
    uint32_t end;
    tn_moves *moves;
    tn_totals totals;
} part;

tn_totals tn_totals_create(const tn_net *net, const tn_question *question, tn_arena *arena)
{
    tn_totals totals;
    totals.rewards = TN_ARRAY(arena, long double, question->measure_count);
    totals.firings = TN_ARRAY(arena, long double, net->transitions.count);
    totals.moments = TN_ARRAY(arena, long double, net->transitions.count);
    return totals;
}

static void add_firings(const tn_moves *moves, double weight, long double *totals)
{
    for (size_t i = 0; i < moves->firings.count; i++)
        totals[moves->firings.at[i].transition] += weight * moves->firings.at[i].rate;
}

static tn_status add_rewards(const part *p, uint32_t state, tn_error *err)
{
    for (size_t i = 0; i < p->question->measure_count; i++) {
        const tn_measure *measure = &p->question->measures[i];
        double weight = (measure->accumulates ? p->weights.spent : p->weights.mass)[state];
        if (measure->kind == TN_MEASURE_THROUGHPUT || weight <= 0)
            continue;
        double rate;
        TN_TRY(tn_reward_rate(measure, p->moves->current.enabling.marking, &rate, err));
        p->totals.rewards[i] += weight * rate;
    }
    return TN_OK;
}

static tn_status add_states(tn_work *work, tn_error *err)
{
    const part *p = (const part *)work;
    const tn_weights *weights = &p->weights;
    for (uint32_t state = p->first; state < p->end; state++) {
        tn_key key = tn_keys_at(&p->space->states, state);
        if (weights->mass[state] > 0 || weights->spent[state] > 0) {
            tn_markov_state_unpack(&p->moves->current, key);
            TN_TRY(add_rewards(p, state, err));
        }
        if (p->counts_firings && (weights->spent[state] > 0 || weights->moment)) {
            TN_TRY(tn_firings_from(p->moves, key, err));
            add_firings(p->moves, weights->spent[state], p->totals.firings);
            if (weights->moment)
                add_firings(p->moves, weights->moment[state], p->totals.moments);
        }
    }
    return TN_OK;
}

static void add_totals(const tn_totals *to, const tn_totals *from, size_t measures,
                       size_t transitions)
{
    for (size_t i = 0; i < measures; i++)
        to->rewards[i] += from->rewards[i];
    for (size_t id = 0; id < transitions; id++) {
        to->firings[id] += from->firings[id];
        to->moments[id] += from->moments[id];
    }
}

/* The halves are the same with one thread, so that sums round alike. */
static tn_status add_in_halves(part *early, const tn_net *net, bool in_parallel, tn_error *err)
{
    tn_moves moves;
    tn_status status = tn_moves_init(&moves, net, early->moves->goal, err);
    if (status == TN_OK)
        tn_markov_state_adopt_keys(&moves.current, &early->moves->current);
    moves.max_vanishing = early->moves->max_vanishing;
    moves.solver = early->moves->solver;
    part late = *early;
    late.moves = &moves;
    late.totals = tn_totals_create(net, early->question, &moves.arena);
    late.first = early->end /= 2;
    if (status == TN_OK)
        status = moves.arena.failed ? tn_no_memory(err)
                                    : tn_run_pair(&early->work, &late.work, in_parallel, err);
    if (status == TN_OK)
        add_totals(&early->totals, &late.totals, early->question->measure_count,
                   net->transitions.count);
    tn_moves_free(&moves);
    return status;
}

static bool asks_for_throughput(const tn_question *question)
{
    for (size_t i = 0; i < question->measure_count; i++)
        if (question->measures[i].kind == TN_MEASURE_THROUGHPUT ||
            question->measures[i].impulse_count > 0)
            return true;
    return false;
}

tn_status tn_sum_rewards(tn_space *space, const tn_net *net, const tn_question *question,
                         tn_weights weights, size_t threads, const tn_totals *totals, tn_error *err)
{
    part all = {.work = {add_states},
                .space = space,
                .question = question,
                .weights = weights,
                .counts_firings = weights.moment || asks_for_throughput(question),
                .end = space->states.count,
                .moves = &space->moves,
                .totals = *totals};
    if (!all.counts_firings && question->measure_count == 0)
        return TN_OK;
    if (all.counts_firings && question->horizon != TN_LONG_RUN) {
        TN_TRY(tn_moves_at_start(all.moves, err));
        add_firings(all.moves, 1, totals->firings);
    }
    return all.end < LEAST_STATES_FOR_HALVES ? add_states(&all.work, err)
                                             : add_in_halves(&all, net, threads > 1, err);
}
