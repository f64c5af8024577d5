/* Sparse state reduction after Grassmann, Taksar and Heyman. Taking a state out sends its inflow
 * straight on to its successors. Nothing is subtracted, so stiffness costs no digits. The state
 * that makes the fewest new arcs goes first (Markowitz's rule). */
#include "analytic/markov/eliminate.h"

#include <math.h>
#include <stdlib.h>

#include "analytic/markov/vector.h"
#include "base/heap.h"

/* A state that is left more slowly than this outweighs the rest so far that it must go last. */
static const double LEAST_EXIT_RATE = 1e-280;

enum { BYTES_PER_STATE = 200, BYTES_PER_LINK = 32 }; /* with the slack of the vectors */

typedef struct {
    tn_row out; /* once it is gone: its sources, each with its rate over this one's exit rate */
    TN_VECTOR(uint32_t) sources; /* some of them may be gone */
    uint32_t source_count;       /* of those that are not */
    bool gone;

    /* Its probability is in proportion to fraction x 2^exponent: ratios can exceed any double. */
    double fraction;
    int64_t exponent;
} node;

typedef struct {
    uint32_t states;
    node *nodes;
    tn_heap queue;
    uint32_t *order;    /* [states]; in which they went */
    uint32_t *position; /* [states]; in the row of the state that is going, plus 1 */
    uint32_t *seen_by;  /* [states]; for each such position, the last source to have that link */
    size_t links;
    double work;
} reduction;

static void requeue(reduction *r, uint32_t state)
{
    const node *n = &r->nodes[state];
    if (isinf(tn_heap_remove(&r->queue, state)))
        tn_heap_push(&r->queue, state, INFINITY);
    else
        tn_heap_push(&r->queue, state, (double)n->source_count * (double)n->out.count);
}

static bool add_link(reduction *r, uint32_t from, uint32_t to, double rate)
{
    r->links++;
    r->nodes[to].source_count++;
    return TN_PUSH(r->nodes[from].out, (tn_jump){to, rate}) && TN_PUSH(r->nodes[to].sources, from);
}

/* Replaces the link from `source` to `state` by links to the successors of that state, which has
 * `shares` as its row. Sets *rate to the rate that the link had. */
static bool bypass(reduction *r, uint32_t source, uint32_t state, const tn_row *shares,
                   double *rate)
{
    tn_row *row = &r->nodes[source].out;
    size_t at = 0;
    while (row->at[at].state != state)
        at++;
    double through = *rate = row->at[at].rate;
    row->at[at] = row->at[--row->count];

    for (size_t i = 0; i < row->count; i++) {
        uint32_t position = r->position[row->at[i].state];
        if (position != 0) {
            row->at[i].rate += through * shares->at[position - 1].rate;
            r->seen_by[position - 1] = source;
        }
    }
    r->work += (double)(row->count + shares->count);
    for (size_t i = 0; i < shares->count; i++)
        if (r->seen_by[i] != source && shares->at[i].state != source &&
            !add_link(r, source, shares->at[i].state, through * shares->at[i].rate))
            return false;
    return true;
}

static bool take_out(reduction *r, uint32_t state, double exit_rate)
{
    node *n = &r->nodes[state];
    tn_row shares = n->out;
    n->out = (tn_row){0};
    n->gone = true;
    for (uint32_t i = 0; i < shares.count; i++) {
        shares.at[i].rate /= exit_rate;
        r->position[shares.at[i].state] = i + 1;
        r->seen_by[i] = TN_NONE;
    }
    bool fits = TN_RESERVE(n->out, n->source_count);
    for (size_t i = 0; fits && i < n->sources.count; i++) {
        uint32_t source = n->sources.at[i];
        if (r->nodes[source].gone)
            continue;
        double rate;
        fits = bypass(r, source, state, &shares, &rate);
        n->out.at[n->out.count++] = (tn_jump){source, rate / exit_rate};
        requeue(r, source);
    }
    for (size_t i = 0; i < shares.count; i++) {
        r->position[shares.at[i].state] = 0;
        r->nodes[shares.at[i].state].source_count--;
        requeue(r, shares.at[i].state);
    }
    free(shares.at);
    return fits;
}

static tn_status reduce(reduction *r, double work, size_t max_links)
{
    uint32_t gone = 0;
    while (r->queue.count > 1) {
        tn_heap_entry next = tn_heap_pop(&r->queue);
        /* Those that remain cost about as much as this one, or more. */
        if (r->work + next.key * r->queue.count / 2 > work)
            return TN_ECONVERGE;
        if (r->links > max_links)
            return TN_ELIMIT;
        const tn_row *row = &r->nodes[next.item].out;
        double exit_rate = 0;
        for (size_t i = 0; i < row->count; i++)
            exit_rate += row->at[i].rate;
        if (exit_rate < LEAST_EXIT_RATE)
            tn_heap_push(&r->queue, next.item, INFINITY);
        else if (take_out(r, next.item, exit_rate))
            r->order[gone++] = next.item;
        else
            return TN_ENOMEM;
    }
    r->order[gone] = tn_heap_pop(&r->queue).item;
    return TN_OK;
}

static double scaled(double fraction, int64_t exponent)
{
    return exponent < -2200 ? 0 : ldexp(fraction, (int)exponent);
}

static void weigh(node *n, const node *nodes)
{
    n->exponent = INT64_MIN / 2;
    for (size_t i = 0; i < n->out.count; i++) {
        const node *source = &nodes[n->out.at[i].state];
        int shift;
        double term = frexp(source->fraction * n->out.at[i].rate, &shift);
        int64_t exponent = source->exponent + shift;
        if (term != 0 && exponent > n->exponent) {
            n->fraction = term + scaled(n->fraction, n->exponent - exponent);
            n->exponent = exponent;
        } else if (term != 0) {
            n->fraction += scaled(term, exponent - n->exponent);
        }
    }
}

static tn_status put_back(reduction *r, double *pi)
{
    r->nodes[r->order[r->states - 1]].fraction = 1;
    int64_t largest = 0;
    for (uint32_t i = r->states - 1; i-- > 0;) {
        node *n = &r->nodes[r->order[i]];
        weigh(n, r->nodes);
        largest = n->exponent > largest ? n->exponent : largest;
    }
    for (uint32_t state = 0; state < r->states; state++)
        pi[state] = scaled(r->nodes[state].fraction, r->nodes[state].exponent - largest);
    return isfinite(tn_normalize(pi, r->states)) ? TN_OK : TN_ECONVERGE;
}

static tn_status load(reduction *r, const tn_chain *chain)
{
    for (uint32_t state = 0; state < r->states; state++)
        TN_EACH_ARC (arc, chain, state)
            if (!add_link(r, state, arc->to, tn_arc_rate(chain, arc)))
                return TN_ENOMEM;
    for (uint32_t state = 0; state < r->states; state++) {
        tn_heap_push(&r->queue, state, 0);
        requeue(r, state);
    }
    return TN_OK;
}

tn_status tn_eliminate(const tn_chain *chain, double work, size_t spare_bytes, double *pi)
{
    size_t states = chain->states;
    if (states * BYTES_PER_STATE + chain->arcs.count * BYTES_PER_LINK > spare_bytes)
        return TN_ELIMIT;
    tn_arena arena = {0};
    reduction r = {.states = chain->states,
                   .nodes = TN_ARRAY(&arena, node, states),
                   .queue = tn_heap_create(states, &arena),
                   .order = TN_ARRAY(&arena, uint32_t, states),
                   .position = TN_ARRAY(&arena, uint32_t, states),
                   .seen_by = TN_ARRAY(&arena, uint32_t, states)};
    tn_status status = arena.failed ? TN_ENOMEM : load(&r, chain);
    if (status == TN_OK)
        status = reduce(&r, work, (spare_bytes - states * BYTES_PER_STATE) / BYTES_PER_LINK);
    if (status == TN_OK)
        status = put_back(&r, pi);
    for (size_t state = 0; r.nodes && state < states; state++) {
        free(r.nodes[state].out.at);
        free(r.nodes[state].sources.at);
    }
    tn_arena_free(&arena);
    return status;
}
