/* The CDF of the time to the goal. Uniformization records how much has arrived after each tick, so
 * a point is a Poisson average of that record. Late points are costly, that way or by squaring,
 * and are read from Chebyshev polynomials that are fitted where they are needed. */
#include "analytic/markov/passage.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "analytic/markov/squaring.h"
#include "analytic/markov/uniformization.h"

enum {
    CHEAP_TICKS = 16, /* up to here, a point is computed directly */
    NODES = 16,       /* of a panel */
    FIRST_SPLIT = 4,  /* each doubling of time starts as 2^3 panels, which are halved as need be */
    LAST_SPLIT = 24
};

static const double SETTLED = 1e-15; /* so little is still under way that the record can end */
static const double PANEL_ERROR = 1e-12;

typedef struct {
    double coefficient[NODES];
    bool fits;
} panel;

typedef enum { UNDER_WAY, ARRIVED, LOST } fate;

struct tn_passage {
    tn_cdf cdf;
    tn_chain chain;
    uint8_t *fate; /* [states] */
    double *start; /* [states]; the distribution at time 0 */
    double tick_rate;
    double duration;
    double reached;
    double rate_error;
    size_t spare_bytes;

    TN_VECTOR(double) arrived; /* after 0, 1, 2 ... ticks */
    bool settled;
    double *now; /* [states]; after the last of those ticks */
    double *scratch;
    tn_poisson poisson;
    tn_squaring squaring;

    tn_keys centres; /* of the panels, which tell them apart */
    TN_VECTOR(panel) panels;
    tn_arena arena;
};

static double mass_with(const tn_passage *p, const double *distribution, fate wanted)
{
    long double sum = 0;
    for (uint32_t state = 0; state < p->chain.states; state++)
        if (p->fate[state] == wanted)
            sum += distribution[state];
    return (double)sum;
}

static bool record(tn_passage *p)
{
    if (!TN_PUSH(p->arrived, mass_with(p, p->now, ARRIVED)))
        return false;
    p->settled = p->arrived.count % 16 == 1 && mass_with(p, p->now, UNDER_WAY) < SETTLED;
    return true;
}

tn_passage *tn_passage_create(tn_space *space, const tn_classes *classes, double duration,
                              double reached, size_t spare_bytes)
{
    tn_passage *p = malloc(sizeof *p);
    if (!p)
        return NULL;
    *p = (tn_passage){.chain = space->chain,
                      .tick_rate = tn_tick_rate(&space->chain),
                      .duration = duration,
                      .reached = reached,
                      .rate_error = space->moves.accuracy,
                      .spare_bytes = spare_bytes};
    space->chain = (tn_chain){0};
    /* A power of two, so that a time splits into steps exactly. */
    p->squaring = (tn_squaring){&p->chain, .step = ldexp(1, -ilogb(p->tick_rate) - 1)};
    uint32_t states = p->chain.states;
    p->fate = TN_ARRAY(&p->arena, uint8_t, states);
    p->start = TN_ARRAY(&p->arena, double, states);
    p->now = TN_ARRAY(&p->arena, double, states);
    p->scratch = TN_ARRAY(&p->arena, double, states);
    if (!p->arena.failed) {
        for (uint32_t state = 0; state < states; state++)
            p->fate[state] = tn_is_transient(classes, state) ? UNDER_WAY : LOST;
        for (size_t i = 0; i < space->goals.count; i++)
            p->fate[space->goals.at[i]] = ARRIVED;
        tn_space_start(space, p->start);
        tn_space_start(space, p->now);
        if (record(p))
            return p;
    }
    tn_passage_destroy(p);
    return NULL;
}

void tn_passage_destroy(tn_passage *passage)
{
    if (!passage)
        return;
    tn_chain_free(&passage->chain);
    free(passage->arrived.at);
    free(passage->poisson.weights.at);
    free(passage->panels.at);
    tn_keys_free(&passage->centres);
    tn_arena_free(&passage->squaring.arena);
    tn_arena_free(&passage->arena);
    free(passage);
}

/* ---- One point ---- */

static tn_status extend_record(tn_passage *p, double time, tn_error *err)
{
    double reach = tn_poisson_reach(time * p->tick_rate);
    double limit = tn_tick_limit(&p->chain);
    while (!p->settled && (double)p->arrived.count <= reach) {
        /* It takes many mean durations to settle. */
        if (fmin(reach, fmax(10 * p->duration * p->tick_rate, (double)p->arrived.count)) > limit)
            return tn_out_of_reach(&p->chain, time, err);
        if (!TN_RESERVE(p->arrived, 1))
            return tn_no_memory(err);
        double *old = p->now;
        tn_tick(&p->chain, p->tick_rate, old, p->scratch);
        p->now = p->scratch;
        p->scratch = old;
        record(p);
    }
    return TN_OK;
}

static tn_status from_record(tn_passage *p, double time, double *probability, tn_error *err)
{
    TN_TRY(extend_record(p, time, err));
    size_t last = p->arrived.count - 1;
    double ticks = time * p->tick_rate;
    *probability = p->arrived.at[last];
    if (ticks > 2 * tn_poisson_reach((double)last))
        return TN_OK;
    if (!tn_poisson_fill(&p->poisson, ticks))
        return tn_no_memory(err);
    long double sum = 0;
    for (size_t i = 0, tick = p->poisson.first; i < p->poisson.weights.count; i++, tick++)
        sum += p->poisson.weights.at[i] * p->arrived.at[tick < last ? tick : last];
    *probability = (double)sum;
    return TN_OK;
}

static tn_status from_squaring(tn_passage *p, double time, double *probability, tn_error *err)
{
    double *distribution = memcpy(p->scratch, p->start, p->chain.states * sizeof *p->start);
    bool fits = tn_uniformize(&p->chain, fmod(time, p->squaring.step), distribution, NULL);
    for (uint64_t steps = (uint64_t)(time / p->squaring.step); fits && steps; steps &= steps - 1)
        fits = tn_squaring_multiply(&p->squaring, (unsigned)__builtin_ctzll(steps), distribution);
    *probability = mass_with(p, distribution, ARRIVED);
    return fits ? TN_OK : tn_no_memory(err);
}

static tn_status compute(tn_passage *p, bool by_squaring, double time, double *probability,
                         tn_error *err)
{
    return (by_squaring ? from_squaring : from_record)(p, time, probability, err);
}

static bool wants_squaring(tn_passage *p, double time)
{
    /* A chain that is not stiff has settled by then. If that fails, squaring may still do. */
    double late = 50 * p->duration;
    if (time > late && !tn_squaring_suits(&p->chain, late * p->tick_rate, p->spare_bytes))
        (void)extend_record(p, late, NULL);
    return !p->settled && tn_squaring_suits(&p->chain, time * p->tick_rate, p->spare_bytes);
}

/* ---- Panels ---- */

/* One method serves the whole panel, so that what is fitted is smooth. */
static tn_status fit(tn_passage *p, double centre, double radius, panel *out, tn_error *err)
{
    bool by_squaring = wants_squaring(p, centre + radius);
    *out = (panel){0};
    for (int node = 0; node < NODES; node++) {
        double angle = M_PI * (node + 0.5) / NODES;
        double value;
        TN_TRY(compute(p, by_squaring, centre + radius * cos(angle), &value, err));
        for (int k = 0; k < NODES; k++)
            out->coefficient[k] += (k == 0 ? 1 : 2) * value * cos(k * angle) / NODES;
    }
    /* The CDF rises, so nothing can hide between the nodes. */
    double tail = 0;
    for (int k = NODES - 3; k < NODES; k++)
        tail += fabs(out->coefficient[k]);
    out->fits = tail <= PANEL_ERROR / 10 * out->coefficient[0] + 1e-25;
    return TN_OK;
}

/* Clenshaw's recurrence, for x in [-1, 1]. */
static double read_panel(const panel *fitted, double x)
{
    double next = 0;
    double after = 0;
    for (int k = NODES - 1; k > 0; k--) {
        double current = fitted->coefficient[k] + 2 * x * next - after;
        after = next;
        next = current;
    }
    return fitted->coefficient[0] + x * next - after;
}

static tn_status interpolate(tn_passage *p, double time, double *probability, tn_error *err)
{
    for (int split = FIRST_SPLIT; split <= LAST_SPLIT; split++) {
        double radius = ldexp(1, ilogb(time) - split);
        double centre = (2 * floor(time / (2 * radius)) + 1) * radius;
        uint32_t number =
            TN_RESERVE(p->panels, 1) ? tn_keys_add_real(&p->centres, centre) : TN_NONE;
        if (number == TN_NONE)
            return tn_no_memory(err);
        panel *found = &p->panels.at[number];
        if (number == p->panels.count) {
            p->panels.count++; /* one that fails stays, as one that does not fit */
            TN_TRY(fit(p, centre, radius, found, err));
        }
        if (found->fits) {
            *probability = read_panel(found, (time - centre) / radius);
            return TN_OK;
        }
    }
    return compute(p, wants_squaring(p, time), time, probability, err);
}

/* ---- The questions ---- */

tn_status tn_passage_cdf(tn_passage *passage, double time, double *probability, tn_error *err)
{
    if (isnan(time))
        return tn_fail(err, TN_EINPUT, "a time must be a number");
    *probability = 0;
    if (time < 0 || passage->reached == 0)
        return TN_OK;
    /* By Markov's inequality, next to nothing is under way any more. */
    if (time * SETTLED >= passage->duration)
        *probability = passage->reached;
    else if (time * passage->tick_rate <= CHEAP_TICKS)
        TN_TRY(from_record(passage, time, probability, err));
    else
        TN_TRY(interpolate(passage, time, probability, err));
    *probability = fmin(fmax(*probability, 0), passage->reached);
    return TN_OK;
}

tn_status tn_passage_quantile(tn_passage *passage, double p, double *time, tn_error *err)
{
    if (!(p > 0 && p < 1))
        return tn_fail(err, TN_EINPUT, "a quantile needs a probability between 0 and 1, not %g", p);
    *time = p <= passage->arrived.at[0] ? 0 : INFINITY;
    if (*time == 0 || p >= passage->reached)
        return TN_OK;
    /* Small strides, because each tick beyond the answer is wasted. */
    double low = 0;
    double high = INFINITY;
    for (double guess = passage->duration / 2; low < guess && guess < high;) {
        double probability;
        TN_TRY(tn_passage_cdf(passage, guess, &probability, err));
        *(probability < p ? &low : &high) = guess;
        guess = isinf(high) ? 1.25 * low : (low + high) / 2;
    }
    *time = high;
    return TN_OK;
}

double tn_passage_accuracy(const tn_passage *passage)
{
    return PANEL_ERROR + tn_squaring_error(&passage->squaring) +
           (double)passage->arrived.count * (tn_tick_error(&passage->chain) + passage->rate_error);
}

/* ---- As the CDF of an answer ---- */

static tn_status cdf_at(tn_cdf *cdf, double time, double *probability, tn_error *err)
{
    return tn_passage_cdf((tn_passage *)cdf, time, probability, err);
}

static tn_status cdf_quantile(tn_cdf *cdf, double p, double *time, tn_error *err)
{
    return tn_passage_quantile((tn_passage *)cdf, p, time, err);
}

static double cdf_accuracy(const tn_cdf *cdf)
{
    return tn_passage_accuracy((const tn_passage *)cdf);
}

static void cdf_destroy(tn_cdf *cdf)
{
    tn_passage_destroy((tn_passage *)cdf);
}

void tn_answer_with_passage(tn_answer *answer, tn_markov_solution *solution)
{
    answer->mean = solution->mean;
    answer->sd = solution->sd;
    answer->reached = solution->reached;
    tn_answer_add(answer, &answer->effort, "sd_accuracy", NULL, solution->sd_accuracy);
    if (!solution->passage)
        return;
    solution->passage->cdf = (tn_cdf){cdf_at, cdf_quantile, cdf_accuracy, cdf_destroy};
    answer->cdf = &solution->passage->cdf;
    solution->passage = NULL;
}
