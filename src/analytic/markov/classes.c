/* The communicating classes of a chain, by Tarjan's depth-first search. */
#include <string.h>

#include "analytic/markov/chain.h"

enum { QUICK_SWEEPS = 32 };

typedef struct {
    uint32_t state;
    uint32_t next_arc;
    uint32_t lowest; /* the least rank that it is known to reach */
} visit;

typedef struct {
    const tn_chain *chain;
    uint32_t *rank; /* [states]; 0 if not met, its height in `open`, and then TN_NONE */
    uint32_t *open; /* states that were met and have no class yet */
    uint32_t open_count;
    visit *path;
    uint32_t depth;
} search;

static void enter(search *s, uint32_t state)
{
    s->open[s->open_count++] = state;
    s->rank[state] = s->open_count;
    s->path[s->depth++] = (visit){state, s->chain->first.at[state], s->open_count};
}

/* Numbers the classes as it completes them: the last one first. */
static void search_from(search *s, uint32_t root, tn_classes *classes)
{
    enter(s, root);
    while (s->depth > 0) {
        visit *top = &s->path[s->depth - 1];
        if (top->next_arc < s->chain->first.at[top->state + 1]) {
            uint32_t to = s->chain->arcs.at[top->next_arc++].to;
            if (s->rank[to] == 0)
                enter(s, to);
            else if (s->rank[to] < top->lowest)
                top->lowest = s->rank[to];
            continue;
        }
        s->depth--;
        if (top->lowest < s->rank[top->state]) {
            top[-1].lowest = top->lowest < top[-1].lowest ? top->lowest : top[-1].lowest;
            continue;
        }
        while (s->open_count >= top->lowest) {
            uint32_t member = s->open[--s->open_count];
            s->rank[member] = TN_NONE;
            classes->of[member] = classes->count;
        }
        classes->count++;
    }
}

static void mark_closed(const tn_chain *chain, tn_classes *classes)
{
    memset(classes->closed, true, classes->count);
    for (uint32_t state = 0; classes->count > 1 && state < chain->states; state++)
        TN_EACH_ARC (arc, chain, state)
            if (classes->of[arc->to] != classes->of[state])
                classes->closed[classes->of[state]] = false;
}

static bool leads_to_marked(const tn_chain *chain, uint32_t state, const bool *marked)
{
    TN_EACH_ARC (arc, chain, state)
        if (marked[arc->to])
            return true;
    return false;
}

/* Marks the states with an arc to a marked one, and returns how many are new. */
static uint32_t spread_back(const tn_chain *chain, bool downwards, bool *marked)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < chain->states; i++) {
        uint32_t state = downwards ? chain->states - 1 - i : i;
        if (marked[state])
            continue;
        tn_prefetch_arcs(chain, state, downwards ? -1 : 1);
        marked[state] = leads_to_marked(chain, state, marked);
        count += marked[state];
    }
    return count;
}

/* Most large chains are one class. A few sweeps in the order of memory can show that much sooner
 * than a search does. False says nothing. `marked` is zeroed scratch. */
static bool is_plainly_one_class(const tn_chain *chain, bool *marked)
{
    marked[0] = true;
    uint32_t count = 1;
    for (uint32_t sweep = 0, found = 1; found > 0 && sweep < QUICK_SWEEPS; sweep++)
        count += found = spread_back(chain, sweep % 2, marked);
    if (count < chain->states)
        return false;
    memset(marked + 1, false, chain->states - 1);
    for (uint32_t state = 0; state < chain->states; state++) {
        if (!marked[state])
            return false;
        tn_prefetch_arcs(chain, state, 1);
        TN_EACH_ARC (arc, chain, state)
            marked[arc->to] = true;
    }
    return true;
}

static void label_states(const tn_chain *chain, tn_classes *classes, tn_arena *scratch)
{
    uint32_t states = chain->states;
    bool *marked = TN_ARRAY(scratch, bool, states);
    if (marked && is_plainly_one_class(chain, marked)) {
        classes->count = 1;
        return;
    }
    search s = {chain, .rank = TN_ARRAY(scratch, uint32_t, states),
                .open = TN_ARRAY(scratch, uint32_t, states),
                .path = TN_ARRAY(scratch, visit, states)};
    if (scratch->failed)
        return;
    for (uint32_t state = 0; state < states; state++)
        if (s.rank[state] == 0)
            search_from(&s, state, classes);
    for (uint32_t state = 0; state < states; state++)
        classes->of[state] = classes->count - 1 - classes->of[state];
}

tn_classes tn_chain_classes(const tn_chain *chain, tn_arena *arena)
{
    tn_classes classes = {.of = TN_ARRAY(arena, uint32_t, chain->states)};
    tn_arena scratch = {0};
    if (classes.of)
        label_states(chain, &classes, &scratch);
    tn_pair *pairs = TN_ARRAY(&scratch, tn_pair, chain->states);
    arena->failed |= scratch.failed;
    if (classes.of && !arena->failed) {
        for (uint32_t state = 0; state < chain->states; state++)
            pairs[state] = (tn_pair){classes.of[state], state};
        classes.members = tn_group(pairs, chain->states, classes.count, arena);
        classes.closed = TN_ARRAY(arena, bool, classes.count);
        if (classes.closed)
            mark_closed(chain, &classes);
    }
    tn_arena_free(&scratch);
    return classes;
}
