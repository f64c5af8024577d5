#include "report/svg/layout.h"

#include <stdlib.h>

enum { PASSES = 7 }; /* odd, so that the last goes down */

typedef struct {
    double barycentre;
    uint32_t node;
} sort_key;

typedef struct {
    tn_node_place *nodes;
    tn_groups levels;
    tn_groups neighbours;
    sort_key *keys;
    size_t most_in_a_row;
} layout;

static int by_barycentre(const void *left, const void *right)
{
    const sort_key *a = left;
    const sort_key *b = right;
    if (a->barycentre != b->barycentre)
        return a->barycentre < b->barycentre ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

static double barycentre_of(const layout *l, uint32_t node, bool downwards)
{
    double sum = 0;
    double count = 0;
    TN_EACH (other, l->neighbours, node) {
        uint32_t level = l->nodes[*other].level;
        if (downwards ? level < l->nodes[node].level : level > l->nodes[node].level) {
            sum += l->nodes[*other].x;
            count++;
        }
    }
    return count > 0 ? sum / count : l->nodes[node].x;
}

/* Fills the level's rows column by column, so that neighbours stay close. Returns their number. */
static uint32_t arrange(const layout *l, uint32_t level, bool downwards, uint32_t first_row)
{
    size_t count = 0;
    TN_EACH (node, l->levels, level)
        l->keys[count++] = (sort_key){barycentre_of(l, *node, downwards), *node};
    if (count == 0)
        return 0;
    qsort(l->keys, count, sizeof *l->keys, by_barycentre);
    size_t rows = (count + l->most_in_a_row - 1) / l->most_in_a_row;
    size_t columns = (count + rows - 1) / rows;
    for (size_t i = 0; i < count; i++) {
        size_t column = i / rows;
        l->nodes[l->keys[i].node].x = ((double)column + 0.5) / (double)columns;
        l->nodes[l->keys[i].node].row = first_row + (uint32_t)(i % rows);
    }
    return (uint32_t)rows;
}

uint32_t tn_lay_out(tn_node_place *nodes, size_t count, const tn_pair *edges, size_t edge_count,
                    size_t most_in_a_row, tn_arena *arena)
{
    tn_pair *members = TN_ARRAY(arena, tn_pair, count);
    tn_pair *links = TN_ARRAY(arena, tn_pair, 2 * edge_count);
    if (arena->failed)
        return 0;
    for (uint32_t node = 0; node < count; node++)
        members[node] = (tn_pair){nodes[node].level, node};
    for (size_t i = 0; i < edge_count; i++) {
        links[2 * i] = edges[i];
        links[2 * i + 1] = (tn_pair){edges[i].item, edges[i].key};
    }
    layout l = {nodes, tn_group(members, count, count, arena),
                tn_group(links, 2 * edge_count, count, arena), TN_ARRAY(arena, sort_key, count),
                most_in_a_row};
    uint32_t rows = 0;
    for (int pass = 0; pass < PASSES && !arena->failed; pass++) {
        bool downwards = pass % 2 == 0;
        rows = 0;
        for (uint32_t i = 0; i < count; i++)
            rows += arrange(&l, downwards ? i : (uint32_t)count - 1 - i, downwards, rows);
    }
    return rows;
}
