#include "analytic/markov/aggregation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analytic/markov/eliminate.h"

enum { SMOOTHING_SWEEPS = 2, COARSEST = 24 };

static const double DAMPED = 0.9; /* so that flow against the order of the sweep cannot circle */

/* States are joined only along an arc with at least this part of the largest rate of its state, so
 * weakly coupled blocks stay apart until each is a single aggregate. */
static const double STRONG = 0.5;

struct tn_level {
    tn_arena arena;    /* holds the arrays */
    uint32_t count;    /* of aggregates */
    uint32_t *owner;   /* [finer states]; its aggregate */
    tn_groups members; /* of each aggregate */
    double *x;         /* [count] */
    uint32_t *slot;    /* [count]; scratch: where an aggregate is in `row`, plus 1 */
    tn_row row;
    tn_chain chain;
    tn_level *coarser;
};

void tn_levels_destroy(tn_level *levels)
{
    if (!levels)
        return;
    tn_levels_destroy(levels->coarser);
    tn_arena_free(&levels->arena);
    tn_chain_free(&levels->chain);
    free(levels->row.at);
    free(levels);
}

/* The strongest successor that is still single, if it is strong enough; else the strongest. */
static uint32_t partner_of(const tn_chain *chain, const uint32_t *owner, uint32_t state)
{
    tn_jump best = {0};
    tn_jump best_single = {0};
    TN_EACH_ARC (arc, chain, state) {
        tn_jump link = {arc->to, tn_arc_rate(chain, arc)};
        if (link.rate > best.rate)
            best = link;
        if (link.rate > best_single.rate && owner[link.state] == TN_NONE)
            best_single = link;
    }
    return best_single.rate >= STRONG * best.rate ? best_single.state : best.state;
}

static bool choose_aggregates(tn_level *level, const tn_chain *fine)
{
    tn_arena *arena = &level->arena;
    tn_arena_free(arena);
    uint32_t *owner = level->owner = TN_ARRAY(arena, uint32_t, fine->states);
    tn_pair *pairs = TN_ARRAY(arena, tn_pair, fine->states);
    if (arena->failed)
        return false;
    memset(owner, 0xff, fine->states * sizeof *owner);
    level->count = 0;
    for (uint32_t state = 0; state < fine->states; state++) {
        if (owner[state] == TN_NONE) {
            uint32_t partner = partner_of(fine, owner, state);
            if (owner[partner] == TN_NONE)
                owner[partner] = level->count++;
            owner[state] = owner[partner];
        }
        pairs[state] = (tn_pair){owner[state], state};
    }
    level->members = tn_group(pairs, fine->states, level->count, arena);
    level->x = TN_ARRAY(arena, double, level->count);
    level->slot = TN_ARRAY(arena, uint32_t, level->count);
    level->row.count = 0;
    return !arena->failed && TN_RESERVE(level->row, level->count);
}

/* Builds the chain of the aggregates, and leaves in x each state's share of its aggregate. */
static bool coarsen(tn_level *level, const tn_chain *fine, double *x)
{
    tn_row *row = &level->row;
    tn_chain_clear(&level->chain);
    for (uint32_t aggregate = 0; aggregate < level->count; aggregate++) {
        double total = 0;
        TN_EACH (state, level->members, aggregate)
            total += x[*state];
        level->x[aggregate] = total;
        row->count = 0;
        TN_EACH (state, level->members, aggregate) {
            x[*state] /= total;
            TN_EACH_ARC (arc, fine, *state) {
                uint32_t to = level->owner[arc->to];
                if (to == aggregate)
                    continue;
                if (level->slot[to] == 0) {
                    row->at[row->count++] = (tn_jump){to, 0};
                    level->slot[to] = (uint32_t)row->count;
                }
                row->at[level->slot[to] - 1].rate += x[*state] * tn_arc_rate(fine, arc);
            }
        }
        for (size_t i = 0; i < row->count; i++)
            level->slot[row->at[i].state] = 0;
        if (!tn_chain_add_state(&level->chain, row))
            return false;
    }
    return true;
}

bool tn_aggregation_cycle(const tn_chain *chain, tn_level **levels, bool regroup, double *x,
                          tn_relaxation *relaxation)
{
    if (chain->states <= COARSEST) {
        double pi[COARSEST];
        tn_status status = tn_eliminate(chain, INFINITY, SIZE_MAX, pi);
        if (status != TN_OK)
            relaxation->largest_change = INFINITY;
        for (uint32_t state = 0; status == TN_OK && state < chain->states; state++)
            x[state] = fmax(pi[state], TN_LEAST_PROBABILITY);
        return status != TN_ENOMEM;
    }
    if (!*levels && !(*levels = calloc(1, sizeof **levels)))
        return false;
    tn_level *level = *levels;

    tn_gauss_seidel(chain, SMOOTHING_SWEEPS, DAMPED, x, relaxation);
    if ((regroup && !choose_aggregates(level, chain)) || !coarsen(level, chain, x))
        return false;
    /* A second visit (a W-cycle) makes up for the crude interpolation, where it is cheap enough. */
    int visits =
        level->count > COARSEST && 2 * level->chain.arcs.count <= chain->arcs.count ? 2 : 1;
    for (int visit = 0; visit < visits; visit++)
        if (!tn_aggregation_cycle(&level->chain, &level->coarser, regroup && visit == 0, level->x,
                                  relaxation))
            return false;
    for (uint32_t state = 0; state < chain->states; state++)
        x[state] *= level->x[level->owner[state]];
    tn_gauss_seidel(chain, SMOOTHING_SWEEPS, DAMPED, x, relaxation);
    return true;
}
