/* DOT as SimGrid and daggen write it: a node's `size` is flops, and an edge's is bytes. */
#include <cgraph.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/dot/tokens.h"
#include "formats/readers.h"
#include "formats/workflows/workflow.h"

enum { MAX_MEBIBYTES = 256 }; /* Graphviz does not survive a failed allocation */

typedef struct {
    Agobj_t *object;
    size_t line;
} part;

typedef TN_VECTOR(part) parts;

typedef struct {
    Agdisc_t discipline; /* first: Graphviz hands it back, and it leads to the reader */
    Agraph_t *graph;
    void *own_ids; /* the state of Graphviz's table of names */
    tn_dot_tokens tokens;
    size_t fed;         /* of the last token's spelling and the space after it; 0 once all is */
    tn_status status;   /* of the callbacks, which cannot return one */
    parts nodes, edges; /* in the order of the file */
    tn_workflow workflow;
    double reference_speed;
} dot_reader;

/* Graphviz has one parser for the whole process. */
static pthread_mutex_t graphviz_lock = PTHREAD_MUTEX_INITIALIZER;

static const char *name_of(const dot_reader *reader, const Agnode_t *node)
{
    return tn_name(&reader->tokens.words.names, (uint32_t)node->base.tag.id);
}

/* NaN if it has none. */
static tn_status get_size(const dot_reader *reader, Agobj_t *object, double *size)
{
    const tn_dot_tokens *tokens = &reader->tokens;
    const char *spelling = agget(object, "size");
    *size = NAN;
    if (!spelling || !*spelling)
        return TN_OK;
    uint32_t word = (uint32_t)strtoul(spelling, NULL, 10);
    const char *text = tn_name(&tokens->words.names, word);
    if (*text && !tn_parse_number(text, size))
        return tn_fail_at(tokens->err, tn_at(tokens->where.file, tokens->words.lines.at[word]),
                          "size '%s' is not a number", text);
    return TN_OK;
}

static tn_status add_node(dot_reader *reader, part node)
{
    double flops;
    TN_TRY(get_size(reader, node.object, &flops));
    const char *id = name_of(reader, (Agnode_t *)node.object);
    if (isnan(flops) && (strcmp(id, "root") == 0 || strcmp(id, "end") == 0))
        flops = 0; /* SimGrid's entry and exit */
    return tn_workflow_add_task(&reader->workflow, id, NULL, flops / reader->reference_speed, 1,
                                node.line);
}

/* Takes over the edges that Graphviz has made since the last call. */
static tn_status take_edges(dot_reader *reader, bool deletes)
{
    for (size_t i = 0; i < reader->edges.count; i++) {
        Agedge_t *edge = (Agedge_t *)reader->edges.at[i].object;
        double bytes;
        TN_TRY(get_size(reader, &edge->base, &bytes));
        TN_TRY(tn_workflow_add_transfer(&reader->workflow, name_of(reader, agtail(edge)),
                                        name_of(reader, aghead(edge)), bytes,
                                        reader->edges.at[i].line));
        if (deletes)
            agdeledge(reader->graph, edge);
    }
    reader->edges.count = 0;
    return TN_OK;
}

/* Graphviz slows down as its trees grow, so edges leave it at once. But in a strict graph a later
 * statement may change one, and deleting one visits every subgraph. */
static tn_status next_token(dot_reader *reader)
{
    if (reader->edges.count > 0 && !agisstrict(reader->graph) && !agfstsubg(reader->graph))
        TN_TRY(take_edges(reader, true));
    return tn_dot_next(&reader->tokens);
}

/* Gives at most one token, so that the parser is never further ahead than that. A failure ends the
 * input, whereupon the parser clears up. */
static int feed(void *channel, char *buffer, int room)
{
    dot_reader *reader = channel;
    tn_dot_tokens *tokens = &reader->tokens;
    if (reader->fed == 0) {
        if (reader->status != TN_OK || (reader->graph && tokens->depth == 0 && tokens->kind == '}'))
            return 0;
        reader->status = next_token(reader);
        if (reader->status != TN_OK || !*tokens->spelling)
            return 0;
    }
    int count = 0;
    while (count < room && tokens->spelling[reader->fed])
        buffer[count++] = tokens->spelling[reader->fed++];
    if (count < room) {
        buffer[count++] = ' ';
        reader->fed = 0;
    }
    return count;
}

static void *open_ids(Agraph_t *graph, Agdisc_t *discipline)
{
    dot_reader *reader = (dot_reader *)discipline;
    reader->graph = graph;
    reader->own_ids = AgIdDisc.open(graph, discipline);
    return reader;
}

static void close_ids(void *state)
{
    const dot_reader *reader = state;
    AgIdDisc.close(reader->own_ids);
}

/* A node's name is a number already. All else is left to Graphviz's own table of names. */
static long map_id(void *state, int type, char *name, IDTYPE *id, int create)
{
    const dot_reader *reader = state;
    if (type != AGNODE)
        return AgIdDisc.map(reader->own_ids, type, name, id, create);
    *id = strtoull(name, NULL, 10);
    return 1;
}

static void free_id(void *state, int type, IDTYPE id)
{
    const dot_reader *reader = state;
    if (type != AGNODE)
        AgIdDisc.free(reader->own_ids, type, id);
}

/* The parser has looked one token past what it makes. */
static void note_part(void *state, int type, void *object)
{
    dot_reader *reader = state;
    parts *list = type == AGNODE ? &reader->nodes : &reader->edges;
    if (type != AGRAPH && !TN_PUSH(*list, (part){object, reader->tokens.previous_line}))
        reader->status = tn_no_memory(reader->tokens.err);
}

/* Graphviz's messages name the numbers that it was fed, so check_parse words its own. */
static int drop_message(char *message) /* NOLINT(readability-non-const-parameter) */
{
    (void)message;
    return 0;
}

static Agraph_t *parse(dot_reader *reader)
{
    agusererrf handler = agseterrf(drop_message);
    agerrlevel_t level = agseterr(AGWARN);
    bool was_clean = agerrors() == 0;
    Agraph_t *graph = agread(reader, &reader->discipline);
    if (was_clean)
        agreseterrors();
    agseterr(level);
    agseterrf(handler);
    return graph;
}

static tn_status check_parse(dot_reader *reader, Agraph_t *graph)
{
    tn_dot_tokens *tokens = &reader->tokens;
    TN_TRY(reader->status);
    if (!graph && !*tokens->spelling)
        return tn_fail_at(tokens->err, tokens->where, "the file ends before the graph's '}'");
    if (!graph)
        return tn_fail_at(tokens->err, tokens->where, "malformed DOT: unexpected '%s'",
                          tokens->text.at);
    if (!agisdirected(graph))
        return tn_fail_at(tokens->err, tn_at(tokens->where.file, 1),
                          "the graph is undirected: write 'digraph', and '->' for its edges");
    TN_TRY(tn_dot_next(tokens));
    if (*tokens->spelling)
        return tn_fail_at(tokens->err, tokens->where, "unexpected '%s' after the graph",
                          tokens->text.at);
    return TN_OK;
}

static tn_status read_graph(dot_reader *reader)
{
    pthread_mutex_lock(&graphviz_lock);
    Agraph_t *graph = parse(reader);
    tn_status status = check_parse(reader, graph);
    for (size_t i = 0; status == TN_OK && i < reader->nodes.count; i++)
        status = add_node(reader, reader->nodes.at[i]);
    if (status == TN_OK)
        status = take_edges(reader, false);
    if (graph)
        agclose(graph);
    pthread_mutex_unlock(&graphviz_lock);
    return status;
}

bool tn_looks_like_dot(const char *text)
{
    static const char *const openings[] = {"digraph", "graph", "strict"};
    char word[16];
    text = tn_dot_skip(text);
    snprintf(word, sizeof word, "%.15s", text);
    word[strcspn(word, " \t\r\n{\"/")] = '\0';
    return tn_keyword_index(word, openings, TN_LENGTH(openings)) != TN_NONE;
}

tn_status tn_read_dot(tn_model *model, const tn_source *source, const tn_reading *reading,
                      tn_error *err)
{
    if (source->size > (size_t)MAX_MEBIBYTES << 20)
        return tn_fail(err, TN_ELIMIT, "%s: the input is larger than DOT's limit of %d MiB",
                       source->file, MAX_MEBIBYTES);
    Agiodisc_t input = {.afread = feed};
    Agiddisc_t ids = AgIdDisc;
    ids.open = open_ids;
    ids.close = close_ids;
    ids.map = map_id;
    ids.free = free_id;
    ids.idregister = note_part;
    dot_reader reader = {.discipline = {.id = &ids, .io = &input},
                         .tokens = {.unread = source->text, .where = {source->file, 1}, .err = err},
                         .workflow = {.model = model, .reading = reading, .err = err},
                         .reference_speed = tn_reference_speed(reading->reference_speed)};
    model->format = "DOT";
    tn_status status = read_graph(&reader);
    tn_dot_tokens_free(&reader.tokens);
    free(reader.nodes.at);
    free(reader.edges.at);
    return tn_workflow_close(&reader.workflow, status);
}
