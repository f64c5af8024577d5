/* DOT as SimGrid and daggen write it: a node's `size` is flops, and an edge's is bytes. Without
 * sizes, `Weight` is a time, as in the literature on scheduling. Other tools give only labels. */
#include <cgraph.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/dot/labels.h"
#include "formats/dot/tokens.h"
#include "formats/readers.h"
#include "formats/workflows/workflow.h"

enum { MOST_LOG_LINES = 200 };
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
    const char *time_attribute;       /* "size", "weight" or "time": the first that any node has */
    TN_VECTOR(uint32_t) edge_weights; /* [dependencies]: words, or TN_NONE */
    bool has_edge_sizes;
    bool has_plain_times;
} dot_reader;

/* Graphviz has one parser for the whole process. */
static pthread_mutex_t graphviz_lock = PTHREAD_MUTEX_INITIALIZER;

static const char *name_of(const dot_reader *reader, const Agnode_t *node)
{
    return tn_name(&reader->tokens.words.names, (uint32_t)node->base.tag.id);
}

/* The word that is an attribute's value, or TN_NONE. */
static uint32_t get_word(Agobj_t *object, const char *attribute)
{
    const char *spelling = agget(object, (char *)attribute);
    return spelling && *spelling ? (uint32_t)strtoul(spelling, NULL, 10) : TN_NONE;
}

static const char *text_of(const dot_reader *reader, uint32_t word)
{
    return word == TN_NONE ? "" : tn_name(&reader->tokens.words.names, word);
}

static tn_where place_of(const dot_reader *reader, uint32_t word)
{
    return tn_at(reader->tokens.where.file, reader->tokens.words.lines.at[word]);
}

/* NaN if there is none. */
static tn_status parse_number(const dot_reader *reader, const char *attribute, uint32_t word,
                              double *value)
{
    *value = NAN;
    if (*text_of(reader, word) && !tn_parse_number(text_of(reader, word), value))
        return tn_fail_at(reader->tokens.err, place_of(reader, word), "%s '%s' is not a number",
                          attribute, text_of(reader, word));
    return TN_OK;
}

/* One that has a unit, such as "90s", makes the model count seconds, unless it has a unit. */
static tn_status parse_time(dot_reader *reader, uint32_t word, double *time)
{
    tn_model *model = reader->workflow.model;
    tn_error *err = reader->tokens.err;
    tn_typed_time typed;
    if (!tn_parse_time(text_of(reader, word), TN_NO_UNIT, &typed))
        return parse_number(reader, reader->time_attribute, word, time);
    reader->has_plain_times |= typed.amount[TN_NO_UNIT] != 0;
    model->unit = model->unit || typed.units == 1 ? model->unit : TN_SECONDS;
    tn_status status =
        reader->has_plain_times && model->unit != reader->workflow.reading->unit
            ? tn_fail(err, TN_EINPUT, "some times have a unit and some none: give --time-unit")
            : tn_time_in_unit(&typed, model->unit, model->working_time, time, err);
    if (status != TN_OK)
        tn_error_explain(err, place_of(reader, word), "time '%s'", text_of(reader, word));
    return status;
}

static bool counts_flops(const dot_reader *reader)
{
    return strcmp(reader->time_attribute, "size") == 0;
}

static tn_status get_time(dot_reader *reader, Agobj_t *node, double *time)
{
    uint32_t word = get_word(node, reader->time_attribute);
    if (!counts_flops(reader))
        return parse_time(reader, word, time);
    TN_TRY(parse_number(reader, "size", word, time));
    *time /= reader->reference_speed;
    reader->workflow.model->unit = isnan(*time) ? reader->workflow.model->unit : TN_SECONDS;
    return TN_OK;
}

static const char *find_time_attribute(const dot_reader *reader)
{
    static const char *const attributes[] = {"size", "time", "weight"};
    for (size_t i = 0; i < TN_LENGTH(attributes); i++)
        for (size_t node = 0; node < reader->nodes.count; node++)
            if (*text_of(reader, get_word(reader->nodes.at[node].object, attributes[i])))
                return attributes[i];
    return attributes[0];
}

/* SimGrid's entry and exit, Nextflow's channels and operators, and Airflow's joins. */
static bool is_junction(const dot_reader *reader, Agobj_t *node)
{
    uint32_t label = get_word(node, "label");
    if (label != TN_NONE)
        return !*text_of(reader, label);
    const char *id = name_of(reader, (Agnode_t *)node);
    return strcmp(id, "root") == 0 || strcmp(id, "end") == 0 ||
           strcmp(text_of(reader, get_word(node, "shape")), "point") == 0;
}

/* Where a task has its time, a label that repeats its id says nothing of its kind. */
static tn_status add_node(dot_reader *reader, part node)
{
    double time;
    TN_TRY(get_time(reader, node.object, &time));
    const char *id = name_of(reader, (Agnode_t *)node.object);
    tn_arena scratch = {0};
    const char *kind =
        tn_kind_in_label(text_of(reader, get_word(node.object, "label")), id, &scratch);
    time = isnan(time) && is_junction(reader, node.object) ? 0 : time;
    tn_status status =
        kind ? tn_workflow_add_task(&reader->workflow, id,
                                    isnan(time) || strcmp(kind, id) != 0 ? kind : NULL, time, 1,
                                    node.line)
             : tn_no_memory(reader->tokens.err);
    tn_arena_free(&scratch);
    return status;
}

/* Beside weights of nodes, an edge's is its time: a packet's is then 1. Elsewhere it is a hint for
 * Graphviz's layout. */
static tn_status weigh_edges(dot_reader *reader)
{
    if (strcmp(reader->time_attribute, "weight") != 0 || reader->has_edge_sizes)
        return TN_OK;
    tn_network *network = &reader->workflow.model->machine.network;
    for (size_t i = 0; i < reader->edge_weights.count; i++) {
        double time;
        TN_TRY(parse_time(reader, reader->edge_weights.at[i], &time));
        if (time < 0)
            return tn_fail_at(reader->tokens.err, place_of(reader, reader->edge_weights.at[i]),
                              "the weight %g is negative", time);
        if (time > 0) {
            reader->workflow.dependencies.at[i].bytes = time;
            network->kind = TN_NETWORK_P2P;
            network->packet_time = 1;
        }
    }
    return TN_OK;
}

/* Takes over the edges that Graphviz has made since the last call. */
static tn_status take_edges(dot_reader *reader, bool deletes)
{
    for (size_t i = 0; i < reader->edges.count; i++) {
        Agedge_t *edge = (Agedge_t *)reader->edges.at[i].object;
        double bytes;
        TN_TRY(parse_number(reader, "size", get_word(&edge->base, "size"), &bytes));
        reader->has_edge_sizes |= !isnan(bytes);
        if (!TN_PUSH(reader->edge_weights, get_word(&edge->base, "weight")))
            return tn_no_memory(reader->tokens.err);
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
    if (status == TN_OK)
        reader->time_attribute = find_time_attribute(reader);
    for (size_t i = 0; status == TN_OK && i < reader->nodes.count; i++)
        status = add_node(reader, reader->nodes.at[i]);
    if (status == TN_OK)
        status = take_edges(reader, false);
    if (graph)
        agclose(graph);
    pthread_mutex_unlock(&graphviz_lock);
    return status == TN_OK ? weigh_edges(reader) : status;
}

/* "graph TD" opens a Mermaid diagram. */
static bool opens_graph(const char *text)
{
    static const char *const openings[] = {"digraph", "graph", "strict"};
    char word[16];
    snprintf(word, sizeof word, "%.15s", text);
    word[strcspn(word, " \t\r\n{\"/")] = '\0';
    uint32_t opening = tn_keyword_index(word, openings, TN_LENGTH(openings));
    return opening == 0 || (opening != TN_NONE && strchr(text, '{') && !strstr(text, "-->"));
}

/* Tools log to the stream that they write the graph to. NULL if there is no graph. */
static const char *find_graph(const char *text)
{
    if (opens_graph(tn_dot_skip(text)))
        return text;
    text = tn_skip_space(text);
    for (size_t lines = 0; lines < MOST_LOG_LINES && (text = strchr(text, '\n')); lines++) {
        text = tn_skip_space(text);
        const char *word = text + (strncmp(text, "strict ", 7) == 0 ? 7 : 0);
        if (strncmp(word, "digraph", 7) == 0 && opens_graph(word) && strchr(word, '{'))
            return text;
    }
    return NULL;
}

bool tn_looks_like_dot(const char *text)
{
    return find_graph(text);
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
    const char *start = find_graph(source->text);
    if (start > source->text) {
        reader.tokens.unread = start;
        reader.tokens.where = tn_source_where(source, start);
        tn_warn(reading->listener, reader.tokens.where, "the text above the graph is passed over");
    }
    tn_status status = read_graph(&reader);
    tn_dot_tokens_free(&reader.tokens);
    free(reader.nodes.at);
    free(reader.edges.at);
    free(reader.edge_weights.at);
    return tn_workflow_close(&reader.workflow, status);
}
