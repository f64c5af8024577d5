#include "formats/records/dbt/graph.h"

#include <string.h>

#include "base/heap.h"

#define MOST_TEST_STEPS 1e9

uint32_t tn_dbt_node(tn_dbt_graph *graph, const char *id)
{
    uint32_t node = tn_names_add(&graph->ids, id);
    if (node != graph->tool.nodes.count)
        return node;
    tn_tool_node added = TN_IDLE_NODE;
    added.id = tn_name(&graph->ids, node);
    return TN_PUSH(graph->tool.nodes, added) ? node : TN_NONE;
}

/* An id begins with the node's type, as in model.shop.orders. */
static bool has_type(const tn_dbt_graph *graph, uint32_t node, const char *type)
{
    const char *id = tn_name(&graph->ids, node);
    return strncmp(id, type, strlen(type)) == 0 && id[strlen(type)] == '.';
}

static const char *materialization_of(json_t *manifest, const char *id)
{
    json_t *node = json_object_get(json_object_get(manifest, "nodes"), id);
    const char *how =
        json_string_value(json_object_get(json_object_get(node, "config"), "materialized"));
    return how ? how : "";
}

static bool add_parents(tn_dbt_graph *graph, json_t *manifest)
{
    const char *id;
    json_t *parents;
    json_object_foreach (json_object_get(manifest, "parent_map"), id, parents) {
        uint32_t child = tn_dbt_node(graph, id);
        if (child == TN_NONE)
            return false;
        for (size_t i = 0; i < json_array_size(parents); i++) {
            const char *name = json_string_value(json_array_get(parents, i));
            uint32_t parent = name ? tn_dbt_node(graph, name) : child;
            if (parent == TN_NONE || !TN_PUSH(graph->tool.edges, (tn_pair){child, parent}))
                return false;
        }
    }
    return true;
}

typedef struct {
    tn_dbt_graph *graph;
    tn_groups children;
    uint32_t *reached; /* [nodes]: by how many of the present test's parents */
    uint32_t *visit;   /* [nodes]: the last search that came by */
    uint32_t *found;   /* [nodes]: the descendants of a parent */
    uint32_t searches;
    double steps;
} test_search;

static bool is_held_back(const test_search *s, uint32_t node)
{
    return !has_type(s->graph, node, "test") && !has_type(s->graph, node, "unit_test");
}

/* Counts one more for each descendant that all earlier parents have reached, and lists them all. */
static size_t reach_descendants(test_search *s, uint32_t parent, bool is_first)
{
    size_t count = 0;
    s->searches++;
    for (size_t next = 0; next <= count; next++) {
        uint32_t node = next == 0 ? parent : s->found[next - 1];
        s->steps += 1 + tn_group_size(s->children, node);
        TN_EACH (child, s->children, node) {
            if (s->visit[*child] == s->searches)
                continue;
            s->reached[*child] =
                is_first || s->visit[*child] != s->searches - 1 ? 1 : s->reached[*child] + 1;
            s->visit[*child] = s->searches;
            s->found[count++] = *child;
        }
    }
    return count;
}

static bool has_all_upstream(const test_search *s, uint32_t node, uint32_t parents)
{
    return s->visit[node] == s->searches && s->reached[node] == parents && is_held_back(s, node);
}

/* A test holds back whatever has all the test's parents upstream. Edges to the first such nodes are
 * enough. Versions of dbt differ here, so an edge that the run did not keep to is not added. */
static bool add_edges_of_test(test_search *s, uint32_t test)
{
    tn_tool_graph *tool = &s->graph->tool;
    size_t count = 0;
    uint32_t parents = 0;
    TN_EACH (parent, tool->parents, test)
        count = reach_descendants(s, *parent, parents++ == 0);
    for (size_t i = 0; i < count; i++) {
        uint32_t node = s->found[i];
        bool is_first = has_all_upstream(s, node, parents) &&
                        !(tool->nodes.at[node].ran.start < tool->nodes.at[test].ran.finish);
        s->steps += tn_group_size(tool->parents, node);
        TN_EACH (parent, tool->parents, node)
            is_first = is_first && !has_all_upstream(s, *parent, parents);
        if (is_first && !TN_PUSH(tool->edges, (tn_pair){node, test}))
            return false;
    }
    return true;
}

static tn_status add_test_edges(tn_dbt_graph *graph, tn_arena *scratch, tn_where where,
                                tn_error *err)
{
    tn_tool_graph *tool = &graph->tool;
    size_t count = tool->nodes.count;
    tn_pair *pairs = TN_ARRAY(scratch, tn_pair, tool->edges.count);
    if (!pairs)
        return tn_no_memory(err);
    for (size_t i = 0; i < tool->edges.count; i++)
        pairs[i] = (tn_pair){tool->edges.at[i].item, tool->edges.at[i].key};
    test_search s = {graph,
                     tn_group(pairs, tool->edges.count, count, scratch),
                     TN_ARRAY(scratch, uint32_t, count),
                     TN_ARRAY(scratch, uint32_t, count),
                     TN_ARRAY(scratch, uint32_t, count),
                     0,
                     0};
    if (scratch->failed)
        return tn_no_memory(err);
    for (uint32_t node = 0; node < graph->selected; node++) {
        if (has_type(graph, node, "test") && !add_edges_of_test(&s, node))
            return tn_no_memory(err);
        if (s.steps > MOST_TEST_STEPS || tool->edges.count > TN_MAX_EDGES)
            return tn_limit_at(err, where,
                               "finding what its tests hold back takes more than %g steps",
                               MOST_TEST_STEPS);
    }
    return TN_OK;
}

/* The manifest has a unit test depend on its model. But a model's unit tests run just before it,
 * one after another, and so the first of them takes over the model's parents. */
static tn_status put_unit_tests_first(tn_dbt_graph *graph, tn_arena *scratch, tn_error *err)
{
    tn_tool_graph *tool = &graph->tool;
    const tn_tool_node *nodes = tool->nodes.at;
    tn_heap latest = tn_heap_create(tool->edges.count, scratch);
    uint32_t *head = TN_ARRAY(scratch, uint32_t, tool->nodes.count); /* a unit test, plus 1 */
    bool *is_turned = TN_ARRAY(scratch, bool, tool->edges.count);
    if (scratch->failed)
        return tn_no_memory(err);
    for (uint32_t i = 0; i < tool->edges.count; i++) {
        tn_pair edge = tool->edges.at[i];
        is_turned[i] = has_type(graph, edge.key, "unit_test") &&
                       nodes[edge.key].ran.start < nodes[edge.item].ran.start;
        if (is_turned[i])
            tn_heap_push(&latest, i, -nodes[edge.key].ran.start);
    }
    while (latest.count > 0) {
        tn_pair *edge = &tool->edges.at[tn_heap_pop(&latest).item];
        uint32_t model = edge->item;
        *edge = (tn_pair){head[model] ? head[model] - 1 : model, edge->key};
        head[model] = edge->item + 1;
    }
    for (size_t i = 0; i < tool->edges.count; i++)
        if (!is_turned[i] && head[tool->edges.at[i].key])
            tool->edges.at[i].key = head[tool->edges.at[i].key] - 1;
    return TN_OK;
}

/* The least depth among the selected nodes goes first, and then the least id. An ephemeral model
 * has no result, but passes through dbt's queue. */
static tn_status rank_nodes(tn_dbt_graph *graph, json_t *manifest, tn_arena *scratch, tn_error *err)
{
    tn_tool_graph *tool = &graph->tool;
    uint32_t *below = TN_ARRAY(scratch, uint32_t, tool->nodes.count); /* its children's depth */
    if (!below)
        return tn_no_memory(err);
    for (size_t i = 0; i < tool->nodes.count; i++) {
        uint32_t number = tool->order[i];
        tn_tool_node *node = &tool->nodes.at[number];
        const char *how = materialization_of(manifest, node->id);
        uint32_t depth = 0;
        TN_EACH (parent, tool->parents, number)
            depth = below[*parent] > depth ? below[*parent] : depth;
        below[number] =
            depth + (strcmp(how, "ephemeral") == 0 ||
                     (number < graph->selected && !has_type(graph, number, "unit_test")));
        node->priority = -((double)depth * (double)graph->selected + number);
        node->kind =
            *how ? how
                 : tn_arena_format(&tool->arena, "%.*s", (int)strcspn(node->id, "."), node->id);
    }
    return tool->arena.failed ? tn_no_memory(err) : TN_OK;
}

static tn_status add_manifest(tn_dbt_graph *graph, json_t *manifest, bool is_build,
                              tn_arena *scratch, tn_where where, tn_error *err)
{
    if (!add_parents(graph, manifest))
        return tn_no_memory(err);
    TN_TRY(tn_tool_graph_sort(&graph->tool, err));
    if (is_build) {
        TN_TRY(add_test_edges(graph, scratch, where, err));
        TN_TRY(put_unit_tests_first(graph, scratch, err));
        TN_TRY(tn_tool_graph_sort(&graph->tool, err));
    }
    return rank_nodes(graph, manifest, scratch, err);
}

tn_status tn_add_dbt_manifest(tn_dbt_graph *graph, json_t *manifest, bool is_build, tn_where where,
                              tn_error *err)
{
    tn_arena scratch = {0};
    tn_status status = add_manifest(graph, manifest, is_build, &scratch, where, err);
    tn_arena_free(&scratch);
    return status;
}

void tn_dbt_graph_free(tn_dbt_graph *graph)
{
    tn_tool_graph_free(&graph->tool);
    tn_names_free(&graph->ids);
}
