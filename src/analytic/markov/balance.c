#include "analytic/markov/balance.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "analytic/markov/eliminate.h"
#include "analytic/markov/iterate.h"
#include "analytic/markov/vector.h"

/* ---- One class ---- */

static const struct {
    tn_balance_method method;
    unsigned patience; /* of an iteration */
    double work;       /* of elimination; 0 for a quick try */
} attempts[] = {
    {TN_ELIMINATION, .work = 0},      {TN_OVERRELAXATION, .patience = 2},
    {TN_GAUSS_SEIDEL, .patience = 6}, {TN_AGGREGATION, .patience = 20},
    {TN_ELIMINATION, .work = 2e10},   {TN_GAUSS_SEIDEL, .patience = 60},
};

static tn_status eliminate(const tn_chain *chain, double work, tn_solver *solver, double *pi)
{
    if (work == 0) {
        /* A large chain with many arcs for each state is sure to fill in. */
        if (chain->arcs.count > 200000 && chain->arcs.count > 4 * (size_t)chain->states)
            return TN_ECONVERGE;
        work = 1e7 + 50 * (double)chain->arcs.count;
    }
    TN_TRY(tn_eliminate(chain, work, solver->spare_bytes, pi));
    solver->accuracy += 4 * DBL_EPSILON * chain->states;
    return TN_OK;
}

static tn_status record_residual(const tn_chain *chain, const double *pi, tn_solver *solver,
                                 tn_error *err)
{
    double *inflow = calloc(chain->states, sizeof *inflow);
    if (!inflow)
        return tn_no_memory(err);
    for (uint32_t state = 0; state < chain->states; state++)
        TN_EACH_ARC (arc, chain, state)
            inflow[arc->to] += pi[state] * tn_arc_rate(chain, arc);
    for (uint32_t state = 0; state < chain->states; state++) {
        double outflow = pi[state] * chain->exit_rate.at[state];
        if (fmin(pi[state], outflow) > 1e-250) /* else its neighbours may have underflowed */
            solver->residual = fmax(solver->residual, fabs(inflow[state] / outflow - 1));
    }
    free(inflow);
    return TN_OK;
}

tn_status tn_stationary(const tn_chain *chain, tn_solver *solver, double *pi, tn_error *err)
{
    bool iterated = false;
    bool cramped = false;
    for (size_t i = 0; i < TN_LENGTH(attempts); i++) {
        tn_balance_method method = attempts[i].method;
        if (solver->barred & method)
            continue;
        tn_status status = method == TN_ELIMINATION
                               ? eliminate(chain, attempts[i].work, solver, pi)
                               : tn_iterate(chain, method, attempts[i].patience, solver, pi);
        if (status == TN_ENOMEM)
            return tn_no_memory(err);
        if (status == TN_OK) {
            solver->used |= method;
            return record_residual(chain, pi, solver, err);
        }
        iterated |= method != TN_ELIMINATION && status == TN_ECONVERGE;
        cramped |= status == TN_ELIMIT;
    }
    if (cramped && !iterated)
        return tn_no_room(chain->states, err);
    return tn_fail(err, TN_ECONVERGE,
                   "no method could vouch for its solution of a chain of %u states%s; try "
                   "`tasknet simulate`",
                   chain->states, cramped ? " within the memory limit" : "");
}

/* ---- Class by class ---- */

enum { BYTES_PER_COPIED_STATE = 32 };

typedef struct {
    const tn_chain *chain;
    const tn_classes *classes;
    tn_solver *solver;
    double *mass;

    uint32_t *seat; /* [states]; the number of each within its class */
    tn_chain part;
    tn_row row;
    TN_VECTOR(double) pi;
} sweep;

/* Copies a class into s->part. What leaves the class goes to one more state, and from there back to
 * where the mass enters. Time in the class is then in proportion to stationary probability. */
static bool extract(sweep *s, uint32_t id, double entering)
{
    const tn_classes *classes = s->classes;
    if (!s->seat && !(s->seat = calloc(s->chain->states, sizeof *s->seat)))
        return false;
    uint32_t outside = 0;
    TN_EACH (state, classes->members, id)
        s->seat[*state] = outside++;
    if (!TN_RESERVE(s->row, (size_t)outside + 1) || !TN_RESERVE(s->pi, (size_t)outside + 1))
        return false;

    tn_chain_clear(&s->part);
    TN_EACH (state, classes->members, id) {
        s->row.count = 0;
        double leaving = 0;
        TN_EACH_ARC (arc, s->chain, *state) {
            if (classes->of[arc->to] == id)
                s->row.at[s->row.count++] = (tn_jump){s->seat[arc->to], tn_arc_rate(s->chain, arc)};
            else
                leaving += tn_arc_rate(s->chain, arc);
        }
        if (leaving > 0)
            s->row.at[s->row.count++] = (tn_jump){outside, leaving};
        if (!tn_chain_add_state(&s->part, &s->row))
            return false;
    }
    s->row.count = 0;
    TN_EACH (state, classes->members, id)
        if (s->mass[*state] > 0)
            s->row.at[s->row.count++] = (tn_jump){s->seat[*state], s->mass[*state] / entering};
    bool added = classes->closed[id] || tn_chain_add_state(&s->part, &s->row);
    s->row.count = 0;
    return added;
}

/* Spreads the mass that enters a class of several states over them. */
static tn_status solve_class(sweep *s, uint32_t id, tn_error *err)
{
    long double entering = 0;
    size_t taken = 0; /* by the copy and its solution */
    TN_EACH (state, s->classes->members, id) {
        entering += s->mass[*state];
        size_t arcs = s->chain->first.at[*state + 1] - s->chain->first.at[*state];
        taken += BYTES_PER_COPIED_STATE + arcs * sizeof(tn_chain_arc);
    }
    if (entering == 0)
        return TN_OK;
    size_t spare = s->solver->spare_bytes;
    if (taken > spare)
        return tn_no_room(tn_group_size(s->classes->members, id), err);
    if (!extract(s, id, (double)entering))
        return tn_no_memory(err);

    s->solver->spare_bytes = spare - taken;
    tn_status status = tn_stationary(&s->part, s->solver, s->pi.at, err);
    s->solver->spare_bytes = spare;
    TN_TRY(status);

    double outside = s->classes->closed[id] ? 1 : s->pi.at[s->part.states - 1];
    if (outside < 1e-290)
        return tn_fail(err, TN_ECONVERGE,
                       "a set of states is left so rarely that the time in it is out of range");
    TN_EACH (state, s->classes->members, id)
        s->mass[*state] = (double)entering * (s->pi.at[s->seat[*state]] / outside);
    return TN_OK;
}

static tn_status pass_through(sweep *s, uint32_t id, tn_error *err)
{
    const tn_classes *classes = s->classes;
    if (tn_group_size(classes->members, id) > 1) {
        TN_TRY(solve_class(s, id, err));
    } else {
        uint32_t state = classes->members.item[classes->members.first[id]];
        s->mass[state] /= s->chain->exit_rate.at[state];
    }
    TN_EACH (state, classes->members, id)
        TN_EACH_ARC (arc, s->chain, *state)
            if (classes->of[arc->to] != id)
                s->mass[arc->to] += s->mass[*state] * tn_arc_rate(s->chain, arc);
    return TN_OK;
}

/* Errors add up along a path of classes, but not over classes that lie side by side. */
typedef struct {
    double *inherited; /* [classes] */
    double worst;
} error_account;

static void pass_error_on(const sweep *s, uint32_t id, error_account *account)
{
    double error = s->solver->accuracy;
    account->worst = fmax(account->worst, error);
    TN_EACH (state, s->classes->members, id) {
        TN_EACH_ARC (arc, s->chain, *state) {
            double *inherited = &account->inherited[s->classes->of[arc->to]];
            *inherited = error > *inherited ? error : *inherited;
        }
    }
}

static tn_status solve_classes(sweep *s, bool closed_too, tn_error *err)
{
    error_account account = {calloc(s->classes->count, sizeof(double)), 0};
    double before = s->solver->accuracy;
    tn_status status = account.inherited ? TN_OK : tn_no_memory(err);
    for (uint32_t id = 0; status == TN_OK && id < s->classes->count; id++) {
        s->solver->accuracy = account.inherited[id] + 8 * DBL_EPSILON;
        if (!s->classes->closed[id])
            status = pass_through(s, id, err);
        else if (closed_too && tn_group_size(s->classes->members, id) > 1)
            status = solve_class(s, id, err);
        pass_error_on(s, id, &account);
    }
    s->solver->used |= TN_SUBSTITUTION;
    s->solver->accuracy = before + account.worst;
    free(account.inherited);
    free(s->seat);
    free(s->row.at);
    free(s->pi.at);
    tn_chain_free(&s->part);
    return status;
}

tn_status tn_occupancy(const tn_chain *chain, const tn_classes *classes, tn_solver *solver,
                       double *mass, tn_error *err)
{
    return solve_classes(&(sweep){chain, classes, solver, .mass = mass}, false, err);
}

tn_status tn_limiting_distribution(const tn_chain *chain, const tn_classes *classes,
                                   tn_solver *solver, double *mass, tn_error *err)
{
    if (classes->count == 1 && chain->states > 1)
        return tn_stationary(chain, solver, mass, err); /* without a copy */
    TN_TRY(solve_classes(&(sweep){chain, classes, solver, .mass = mass}, true, err));
    for (uint32_t state = 0; state < chain->states; state++)
        if (tn_is_transient(classes, state))
            mass[state] = 0;
    tn_normalize(mass, chain->states);
    return TN_OK;
}
