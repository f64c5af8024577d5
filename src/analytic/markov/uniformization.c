#include "analytic/markov/uniformization.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analytic/markov/balance.h"
#include "analytic/markov/vector.h"

static const double MAX_WORK = 1e11;     /* arcs followed, for an answer that is sure to come */
static const double MAX_TICKS = 1e7;     /* beyond which rounding could spoil the eighth digit */
static const double TAIL = 1e-32;        /* relative to the largest Poisson probability */
static const double NEGLIGIBLE = 1e-200; /* a smaller probability would soon be denormal */

double tn_tick_rate(const tn_chain *chain)
{
    double fastest = 0;
    for (uint32_t state = 0; state < chain->states; state++)
        fastest = fmax(fastest, chain->exit_rate.at[state]);
    /* A chance to stay in every state keeps the jumps from being periodic. */
    return fastest > 0 ? 1.02 * fastest : 1;
}

void tn_tick(const tn_chain *chain, double tick_rate, const double *now, double *next)
{
    const double *rates = chain->rates.at;
    memset(next, 0, chain->states * sizeof *next);
    for (uint32_t state = 0; state < chain->states; state++) {
        if (now[state] < NEGLIGIBLE)
            continue;
        double scaled = now[state] / tick_rate;
        next[state] += now[state] - scaled * chain->exit_rate.at[state];
        TN_EACH_ARC (arc, chain, state)
            next[arc->to] += scaled * rates[arc->rate];
    }
}

double tn_tick_work(const tn_chain *chain)
{
    return chain->states + (double)chain->arcs.count;
}

double tn_tick_limit(const tn_chain *chain)
{
    return fmin(MAX_TICKS, MAX_WORK / tn_tick_work(chain));
}

double tn_tick_error(const tn_chain *chain)
{
    return DBL_EPSILON * (2 + tn_tick_work(chain) / chain->states);
}

double tn_poisson_reach(double mean)
{
    return mean + 13 * sqrt(mean) + 40;
}

bool tn_poisson_fill(tn_poisson *poisson, double mean)
{
    /* Down from the mode to find the start, and then up, since exp(-mean) may underflow. */
    size_t count = (size_t)mean;
    double weight = 1;
    for (; count > 0 && weight > TAIL; count--)
        weight *= (double)count / mean;
    poisson->first = count;
    poisson->weights.count = 0;
    while ((double)count <= mean || weight > TAIL) {
        if (!TN_PUSH(poisson->weights, weight))
            return false;
        weight *= mean / (double)++count;
    }
    tn_normalize(poisson->weights.at, poisson->weights.count);
    return true;
}

/* A distribution, tick by tick. */
typedef struct {
    const tn_chain *chain;
    double tick_rate;
    double *now;
    double *next;
} walk;

static walk start_walk(const tn_chain *chain, const double *distribution, tn_arena *arena)
{
    walk w = {chain, tn_tick_rate(chain), TN_ARRAY(arena, double, chain->states),
              TN_ARRAY(arena, double, chain->states)};
    if (!arena->failed)
        memcpy(w.now, distribution, chain->states * sizeof *w.now);
    return w;
}

static void advance(walk *w)
{
    double *old = w->now;
    tn_tick(w->chain, w->tick_rate, old, w->next);
    w->now = w->next;
    w->next = old;
}

/* `later` is scratch with a slot for each weight. */
static void mix(walk *w, const tn_poisson *poisson, double *later, double *distribution,
                double *spent)
{
    size_t states = w->chain->states;
    for (size_t i = poisson->weights.count - 1; i-- > 0;)
        later[i] = later[i + 1] + poisson->weights.at[i + 1];
    memset(distribution, 0, states * sizeof *distribution);
    for (size_t tick = 0; tick < poisson->first; tick++) {
        tn_add_multiple(spent, 1 / w->tick_rate, w->now, states);
        advance(w);
    }
    for (size_t i = 0; i < poisson->weights.count; i++) {
        tn_add_multiple(distribution, poisson->weights.at[i], w->now, states);
        tn_add_multiple(spent, later[i] / w->tick_rate, w->now, states);
        advance(w);
    }
}

bool tn_uniformize(const tn_chain *chain, double time, double *distribution, double *spent)
{
    tn_arena arena = {0};
    tn_poisson poisson = {0};
    walk w = start_walk(chain, distribution, &arena);
    bool fits = tn_poisson_fill(&poisson, w.tick_rate * time);
    double *later = TN_ARRAY(&arena, double, poisson.weights.count);
    fits = fits && !arena.failed;
    if (fits && poisson.weights.count > 1)
        mix(&w, &poisson, later, distribution, spent);
    else if (fits)
        tn_add_multiple(spent, time, distribution, chain->states);
    free(poisson.weights.at);
    tn_arena_free(&arena);
    return fits;
}

tn_status tn_out_of_reach(const tn_chain *chain, double time, tn_error *err)
{
    return tn_fail(err, TN_ELIMIT,
                   "time %g is out of reach: it takes %.2g steps over a chain of %u states; try "
                   "`tasknet simulate`",
                   time, time * tn_tick_rate(chain), chain->states);
}

static double distance(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += fabs(a[i] - b[i]);
    return sum;
}

/* The distance from the long-run distribution never grows, so once it is small it stays so. `limit`
 * is that distribution. */
static tn_status settle(walk *w, const double *limit, double time, tn_solver *solver, double *spent,
                        tn_error *err)
{
    const tn_chain *chain = w->chain;
    double ticks = time * w->tick_rate;
    double sure_ticks = isinf(ticks) ? ticks : ticks - 13 * sqrt(ticks);
    double most = fmin(fmin(MAX_TICKS, TN_TRIAL_WORK / tn_tick_work(chain)), sure_ticks);
    for (size_t tick = 0; (double)tick < most; tick++) {
        double gap = tick % 16 == 0 ? distance(w->now, limit, chain->states) : INFINITY;
        double rounding = (double)tick * tn_tick_error(chain);
        if (gap < 1e-12 + solver->accuracy + rounding) {
            tn_add_multiple(spent, time - (double)tick / w->tick_rate, limit, chain->states);
            solver->iterations += tick;
            solver->accuracy = 2 * solver->accuracy + gap + rounding;
            return TN_OK;
        }
        tn_add_multiple(spent, 1 / w->tick_rate, w->now, chain->states);
        advance(w);
    }
    return tn_out_of_reach(chain, time, err);
}

tn_status tn_uniformize_to_limit(const tn_chain *chain, const tn_classes *classes, double time,
                                 tn_solver *solver, double *distribution, double *spent,
                                 tn_error *err)
{
    tn_arena arena = {0};
    walk w = start_walk(chain, distribution, &arena);
    double *limit = TN_ARRAY(&arena, double, chain->states);
    tn_solver trial = *solver;
    tn_status status = arena.failed ? tn_no_memory(err) : TN_OK;
    if (status == TN_OK) {
        memcpy(limit, distribution, chain->states * sizeof *limit);
        status = tn_limiting_distribution(chain, classes, &trial, limit, err);
    }
    if (status == TN_OK)
        status = settle(&w, limit, time, &trial, spent, err);
    if (status == TN_OK) {
        memcpy(distribution, limit, chain->states * sizeof *limit);
        *solver = trial;
    } else {
        memset(spent, 0, chain->states * sizeof *spent);
    }
    tn_arena_free(&arena);
    return status;
}
