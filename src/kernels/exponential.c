#include "kernels/exponential.h"

#include <math.h>

#include "net/rules.h"

enum { STRIDE = 16, MOST_TRANSITIONS = 48, MOST_ARCS = 4, ID_MASK = 63 };

typedef double row[MOST_TRANSITIONS];

struct tn_exponential_kernel {
    /* For each input or inhibitor arc of each transition: how many tokens it is from blocking, and
     * what a firing of each transition adds to that. */
    row slack[MOST_ARCS];
    row effect[MOST_TRANSITIONS][MOST_ARCS];
    row due; /* infinite while it is disabled */
    /* Two delays are drawn ahead, so that no firing waits for a logarithm. */
    row next;
    row after_next;
    uint64_t stream[MOST_TRANSITIONS]; /* from which after_next comes */
    row mean;
    row id;
    double firings[MOST_TRANSITIONS]; /* these two since the time was last 0 */
    double sum_of_times[MOST_TRANSITIONS];
    double now;
    uint64_t left; /* to fire */
    size_t width;  /* the lanes in use: a multiple of STRIDE */

    const tn_net *net;
    const tn_question *question;
    tn_instruction_set instructions;
    double *marking;    /* [places]; when the time was last 0 */
    double *token_time; /* [places] */
};

TN_INLINE double draw_from(uint64_t stream)
{
    tn_rng rng = {.state = stream};
    return tn_rng_exponential(&rng);
}

TN_INLINE uint64_t stepped(uint64_t stream)
{
    tn_rng rng = {.state = stream};
    tn_rng_next(&rng);
    return rng.state;
}

/* Follows a firing: starts what is newly enabled, and stops what is disabled. */
TN_INLINE void update(tn_exponential_kernel *r, size_t width, const double *effect, double fired,
                      double now)
{
#pragma omp simd
    for (size_t t = 0; t < width; t++) {
        double a = r->slack[0][t] += effect[t];
        double b = r->slack[1][t] += effect[t + MOST_TRANSITIONS];
        double c = r->slack[2][t] += effect[t + 2 * (size_t)MOST_TRANSITIONS];
        double d = r->slack[3][t] += effect[t + 3 * (size_t)MOST_TRANSITIONS];
        double blocked = tn_smaller(tn_smaller(a, b), tn_smaller(c, d)) < 0 ? INFINITY : 0;
        double due = tn_larger(r->due[t], r->id[t] == fired ? INFINITY : 0);
        uint64_t starts =
            tn_bits_of_double(due) - tn_bits_of_double(blocked) == tn_bits_of_double(INFINITY)
                ? UINT64_MAX
                : 0;
        r->due[t] = tn_larger(tn_either(starts, now + r->next[t], due), blocked);
        r->next[t] = tn_either(starts, r->after_next[t], r->next[t]);
        r->stream[t] ^= (r->stream[t] ^ stepped(r->stream[t])) & starts;
        r->after_next[t] = r->mean[t] * draw_from(r->stream[t]);
    }
}

TN_INLINE void run_at_width(tn_exponential_kernel *r, size_t width)
{
    for (; r->left > 0; r->left--) {
        /* The id rides in the last bits of the time, which decide no race that matters. */
        int64_t first = INT64_MAX;
#pragma GCC unroll 1
        for (size_t t = 0; t < width; t++) {
            int64_t entry = (int64_t)((tn_bits_of_double(r->due[t]) & ~(uint64_t)ID_MASK) | t);
            first = entry < first ? entry : first;
        }
        size_t id = (size_t)first & ID_MASK;
        double now = r->due[id];
        if (now == INFINITY)
            return;
        r->now = now;
        r->firings[id]++;
        r->sum_of_times[id] += now;
        update(r, width, (const double *)r->effect[id], r->id[id], now);
    }
}

/* A constant width lets the compiler lay the loops out in whole vectors. */
TN_INLINE void run(tn_exponential_kernel *r)
{
    if (r->width == STRIDE)
        run_at_width(r, STRIDE);
    else if (r->width == 2 * (size_t)STRIDE)
        run_at_width(r, 2 * (size_t)STRIDE);
    else
        run_at_width(r, MOST_TRANSITIONS);
}

TN_FOR_EACH_INSTRUCTION_SET(variants, run, tn_exponential_kernel);

/* A firing changes a place from its time on, so sums over the transitions give all the totals. */
static tn_status integrate_marking(tn_exponential_kernel *r, tn_error *err)
{
    const tn_net *net = r->net;
    for (tn_place_id place = 0; place < net->places.count; place++)
        r->token_time[place] = r->marking[place] * r->now;
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        for (tn_arc_kind kind = TN_INPUT; kind <= TN_OUTPUT; kind++) {
            for (tn_arcs arcs = tn_net_arcs(net, id, kind); arcs.begin < arcs.end; arcs.begin++) {
                double change = kind == TN_INPUT ? -arcs.begin->weight : arcs.begin->weight;
                r->marking[arcs.begin->place] += change * r->firings[id];
                r->token_time[arcs.begin->place] +=
                    change * (r->firings[id] * r->now - r->sum_of_times[id]);
            }
        }
    }
    for (tn_place_id place = 0; place < net->places.count; place++)
        if (r->marking[place] > TN_MAX_TOKENS)
            return tn_too_many_tokens(net, place, err);
    return TN_OK;
}

tn_status tn_exponential_kernel_play(tn_exponential_kernel *kernel, uint64_t firings,
                                     uint64_t *fired, double *totals, tn_error *err)
{
    kernel->left = firings;
    variants[kernel->instructions](kernel);
    *fired = firings - kernel->left;
    TN_TRY(integrate_marking(kernel, err));
    const tn_question *question = kernel->question;
    for (size_t i = 0; i < question->measure_count; i++) {
        const tn_measure *m = &question->measures[i];
        totals[i] += m->kind == TN_MEASURE_THROUGHPUT
                         ? kernel->firings[m->subject]
                         : m->offset * kernel->now + m->factor * kernel->token_time[m->subject];
    }
    totals[question->measure_count] += kernel->now;
    for (size_t id = 0; id < kernel->width; id++) {
        kernel->due[id] -= kernel->now;
        kernel->firings[id] = kernel->sum_of_times[id] = 0;
    }
    kernel->now = 0;
    return TN_OK;
}

/* ---- Setting up ---- */

static bool fits(const tn_net *net, const tn_question *question)
{
    if (net->transitions.count == 0 || net->transitions.count > MOST_TRANSITIONS ||
        net->exprs.count > 0 || net->has_capacities || net->platform || net->may_overload_hosts ||
        net->slowdowns.count > 0)
        return false;
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        if (t->immediate || t->law != 0 || t->servers != 1 || t->keeps_age ||
            tn_share_of(net, t) != TN_NONE || !(t->mean / t->rate < 1e100) ||
            tn_arc_count(net, id, TN_INPUT) + tn_arc_count(net, id, TN_INHIBITOR) > MOST_ARCS)
            return false;
    }
    for (size_t i = 0; i < question->measure_count; i++)
        if (question->measures[i].kind != TN_MEASURE_TOKENS &&
            question->measures[i].kind != TN_MEASURE_THROUGHPUT)
            return false;
    return true;
}

static double weight_at(const tn_net *net, tn_transition_id id, tn_arc_kind kind, tn_place_id place)
{
    for (tn_arcs arcs = tn_net_arcs(net, id, kind); arcs.begin < arcs.end; arcs.begin++)
        if (arcs.begin->place == place)
            return arcs.begin->weight;
    return 0;
}

static void add_arc(tn_exponential_kernel *r, tn_transition_id id, size_t index, tn_arc arc,
                    bool inhibits)
{
    const tn_net *net = r->net;
    double spare = r->marking[arc.place] - arc.weight;
    r->slack[index][id] = inhibits ? -1 - spare : spare;
    for (tn_transition_id fired = 0; fired < net->transitions.count; fired++) {
        double change = weight_at(net, fired, TN_OUTPUT, arc.place) -
                        weight_at(net, fired, TN_INPUT, arc.place);
        r->effect[fired][index][id] = inhibits ? -change : change;
    }
}

static void add_transition(tn_exponential_kernel *r, tn_transition_id id, uint64_t key)
{
    const tn_transition *transition = &r->net->transitions.at[id];
    tn_rng rng = tn_rng_stream(key, transition->activity);
    r->mean[id] = transition->mean / transition->rate;
    r->next[id] = r->mean[id] * tn_rng_exponential(&rng);
    r->stream[id] = rng.state;
    r->after_next[id] = r->mean[id] * draw_from(rng.state);
    r->slack[0][id] = 0;
    size_t index = 0;
    for (tn_arcs arcs = tn_net_arcs(r->net, id, TN_INPUT); arcs.begin < arcs.end; arcs.begin++)
        add_arc(r, id, index++, *arcs.begin, false);
    for (tn_arcs arcs = tn_net_arcs(r->net, id, TN_INHIBITOR); arcs.begin < arcs.end; arcs.begin++)
        add_arc(r, id, index++, *arcs.begin, true);
}

tn_exponential_kernel *tn_exponential_kernel_begin(const tn_net *net, const tn_question *question,
                                                   uint64_t key, tn_instruction_set instructions,
                                                   tn_arena *arena)
{
    tn_exponential_kernel *r =
        fits(net, question) ? TN_ARRAY(arena, tn_exponential_kernel, 1) : NULL;
    if (!r)
        return NULL;
    r->width = (net->transitions.count + STRIDE - 1) / STRIDE * STRIDE;
    r->net = net;
    r->question = question;
    r->instructions = instructions;
    r->marking = TN_ARRAY(arena, double, net->places.count);
    r->token_time = TN_ARRAY(arena, double, net->places.count);
    if (arena->failed)
        return NULL;
    for (tn_place_id place = 0; place < net->places.count; place++)
        r->marking[place] = net->places.at[place].initial;
    for (tn_transition_id id = 0; id < r->width; id++) {
        r->id[id] = id;
        r->due[id] = INFINITY;
        r->slack[0][id] = -1; /* a lane with no transition stays blocked */
        if (id < net->transitions.count)
            add_transition(r, id, key);
    }
    static const double no_effect[MOST_ARCS * MOST_TRANSITIONS];
    update(r, r->width, no_effect, -1, 0);
    return r;
}
