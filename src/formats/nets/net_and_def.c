/* GreatSPN's classic pair of files: the .net, and the .def that holds its longer expressions. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/number.h"
#include "formats/nets/build.h"
#include "formats/nets/lines.h"
#include "formats/nets/words.h"
#include "formats/readers.h"

/* Numbers that stand for something else. */
enum {
    OPEN_PARAMETER = -7134,
    RATE_IN_DEF = -510,
    COLOURED_MARKINGS = -10000,
    GENERAL_GROUP = 127,
    FIRST_PARAMETER_ON_ARC = 20000
};

enum { MARKING_PARAMETERS, PLACES, RATE_PARAMETERS, TRANSITIONS, GROUPS, COUNTS };

typedef struct {
    tn_draft draft;
    tn_source other; /* the file of the pair that the user did not name */
    tn_lines net, def;
    int64_t counts[COUNTS];
    TN_VECTOR(tn_field) priorities; /* [groups] */
} reader;

#define refuse(r, ...) tn_fail_at((r)->draft.err, (r)->net.where, __VA_ARGS__)

bool tn_looks_like_net_or_def(const char *text)
{
    return text[0] == '|' && tn_is_digit(text[1]);
}

/* The file beside `path` with another suffix, or NULL. */
static const char *find_beside(tn_draft *draft, const char *path, const char *lower,
                               const char *upper)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') : path;
    const char *dot = strrchr(name, '.');
    if (dot && tn_same_keyword(dot, ".gz"))
        dot = memrchr(name, '.', (size_t)(dot - name));
    for (int form = 0; dot && form < 4; form++) {
        tn_field other = tn_draft_format(draft, TN_NOWHERE, "%.*s.%s%s", (int)(dot - path), path,
                                         form % 2 ? upper : lower, form / 2 ? ".gz" : "");
        if (access(other.text, F_OK) == 0)
            return other.text;
    }
    return NULL;
}

/* Without the tags that follow a '|'. */
static tn_field read_name(reader *r)
{
    tn_field word = tn_lines_word(&r->net);
    return tn_draft_trimmed(&r->draft, word.text, strcspn(word.text, "|"), word.where);
}

/* What follows the coordinates, the layers up to a 0, and the two coordinates of that text. */
static tn_field read_tail(reader *r, int coordinates)
{
    for (int i = 0; i < coordinates; i++)
        tn_lines_word(&r->net);
    for (const char *layer; (layer = tn_lines_word(&r->net).text) && strcmp(layer, "0") != 0;)
        continue;
    tn_lines_word(&r->net);
    tn_lines_word(&r->net);
    return tn_lines_rest(&r->net);
}

/* Rewrites an expression in the syntax of expr.h. A guard stands in brackets. */
static tn_field modernised(reader *r, tn_field old)
{
    static const char *const words[] = {"and", "or", "not"};
    if (!old.text)
        return old;
    size_t length = strlen(old.text);
    length -= length > 0 && old.text[length - 1] == ';';
    size_t brackets = old.text[0] == '[' && old.text[length - 1] == ']';
    char *text = TN_ARRAY(&r->draft.arena, char, length + 1);
    if (!text)
        return old;
    memcpy(text, old.text + brackets, length - 2 * brackets);
    for (char *at = text; *at;) {
        size_t size = (size_t)(tn_skip_word(at + (*at == '#')) - at);
        for (size_t i = 0; i < TN_LENGTH(words); i++)
            if (size == strlen(words[i]) && strncmp(at, words[i], size) == 0)
                *(char *)memset(at, ' ', size) = "&|!"[i];
        if (at[0] == '<' && at[1] == '>')
            at[0] = '!', at[1] = '=';
        at += size ? size : 1;
    }
    return (tn_field){text, old.where};
}

/* A number stands for itself, and -k for the k-th parameter of its kind. */
static tn_status read_value(reader *r, tn_field word, int kind, tn_field *value)
{
    double number;
    if (!word.text || !tn_parse_number(word.text, &number))
        return refuse(r, "expected a number, not '%s'", word.text ? word.text : "");
    *value = word;
    if (number >= 0)
        return TN_OK;
    if (kind == MARKING_PARAMETERS && number < COLOURED_MARKINGS)
        return refuse(r, TN_NO_COLOURS);
    if (number != floor(number) || -number > (double)r->counts[kind])
        return refuse(r, "there is no parameter number %g", -number);
    size_t first = kind == RATE_PARAMETERS ? (size_t)r->counts[MARKING_PARAMETERS] : 0;
    value->text = r->draft.parameters.at[first + (size_t)-number - 1].name.text;
    return TN_OK;
}

static tn_status read_parameter(reader *r, bool whole)
{
    tn_draft_parameter parameter = {.name = read_name(r), .whole = whole};
    parameter.value = tn_lines_word(&r->net);
    double number;
    if (!parameter.value.text || !tn_parse_number(parameter.value.text, &number))
        return refuse(r, "expected the value of '%s'", parameter.name.text);
    if (number == OPEN_PARAMETER)
        parameter.value.text = NULL;
    return TN_DRAFT_ADD(&r->draft, parameters, parameter);
}

static tn_status read_place(reader *r)
{
    tn_draft_place place = {.node.label = read_name(r)};
    place.node.id = tn_draft_format(&r->draft, r->net.where, "p%zu", r->draft.places.count + 1);
    TN_TRY(read_value(r, tn_lines_word(&r->net), MARKING_PARAMETERS, &place.initial));
    if (read_tail(r, 4).text)
        return refuse(r, "place '%s': " TN_NO_COLOURS, place.node.label.text);
    return TN_DRAFT_ADD(&r->draft, places, place);
}

static tn_status read_group(reader *r)
{
    tn_field priority;
    for (int i = 0; i < 4; i++)
        priority = tn_lines_word(&r->net);
    if (!priority.text)
        return refuse(r, "expected a group: its name, two coordinates and its priority");
    return TN_PUSH(r->priorities, priority) ? TN_OK : tn_no_memory(r->draft.err);
}

static tn_status read_arc(reader *r, tn_field transition, tn_arc_kind kind)
{
    int64_t weight = 0;
    int64_t number = 0;
    int64_t points = 0;
    TN_TRY(tn_lines_expect(&r->net, "an arc"));
    TN_TRY(tn_lines_whole(&r->net, "a multiplicity", -TN_MAX_TOKENS, TN_MAX_TOKENS, &weight));
    TN_TRY(tn_lines_whole(&r->net, "a place", 1, r->counts[PLACES], &number));
    TN_TRY(tn_lines_whole(&r->net, "the number of points", 0, INT32_MAX, &points));
    if (weight == 0)
        return refuse(r, "an arc has multiplicity 0");

    tn_field place = r->draft.places.at[number - 1].node.id;
    tn_draft_arc arc = {kind == TN_OUTPUT ? transition : place,
                        kind == TN_OUTPUT ? place : transition, modernised(r, read_tail(r, 0)),
                        .kind = kind};
    weight = llabs(weight); /* the sign says how it is drawn */
    int64_t parameter = weight - FIRST_PARAMETER_ON_ARC;
    if (!arc.multiplicity.text && parameter >= 0 && parameter < r->counts[MARKING_PARAMETERS])
        arc.multiplicity.text = r->draft.parameters.at[parameter].name.text;
    if (!arc.multiplicity.text)
        arc.multiplicity = tn_draft_format(&r->draft, r->net.where, "%d", (int)weight);
    for (; points > 0; points--)
        TN_TRY(tn_lines_expect(&r->net, "a point of an arc"));
    return TN_DRAFT_ADD(&r->draft, arcs, arc);
}

/* The .def lists its expressions in the order of their transitions. */
static tn_status read_from_def(reader *r, tn_field *expression)
{
    if (!r->def.unread)
        return refuse(r, "this transition's expression is in the .def file, which must lie beside "
                         "the .net");
    int64_t number = (int64_t)r->draft.transitions.count + 1;
    TN_TRY(tn_lines_expect(&r->def, "a transition's number"));
    r->def.at += *r->def.at == '|';
    TN_TRY(
        tn_lines_whole(&r->def, "the next transition with an expression", number, number, &number));
    TN_TRY(tn_lines_expect(&r->def, "an expression"));
    *expression = modernised(r, tn_lines_rest(&r->def));
    return TN_OK;
}

static tn_status read_rate(reader *r, tn_field word, tn_field *rate, bool *is_formula)
{
    double number = 0;
    *is_formula = true;
    if (strcmp(word.text, "*") == 0) {
        TN_TRY(tn_lines_expect(&r->net, "an expression"));
        *rate = modernised(r, tn_lines_rest(&r->net));
        return TN_OK;
    }
    if (tn_parse_number(word.text, &number) && number == RATE_IN_DEF)
        return read_from_def(r, rate);
    *is_formula = false;
    return read_value(r, word, RATE_PARAMETERS, rate);
}

static tn_status read_timing(reader *r, tn_draft_transition *t, int64_t *inputs)
{
    tn_field word = tn_lines_word(&r->net);
    int64_t servers = 0;
    int64_t group = 0;
    TN_TRY(tn_lines_whole(&r->net, "the number of servers", -INT32_MAX, INT32_MAX, &servers));
    TN_TRY(tn_lines_whole(&r->net, "a group", 0, INT32_MAX, &group));
    TN_TRY(tn_lines_whole(&r->net, "the number of input arcs", 0, INT32_MAX, inputs));
    t->guard = modernised(r, read_tail(r, 7));
    bool is_general = group == GENERAL_GROUP && servers == 0;
    if (servers < 0)
        return refuse(r, "transition '%s': load-dependent rates are not supported",
                      t->node.label.text);
    if (!is_general && group > r->counts[GROUPS])
        return refuse(r, "there is no group number %d", (int)group);

    tn_field rate;
    bool is_formula;
    TN_TRY(read_rate(r, word, &rate, &is_formula));
    if (is_general) {
        t->density = is_formula ? rate : tn_draft_format(&r->draft, rate.where, "I[%s]", rate.text);
        return TN_OK;
    }
    t->rate = rate;
    t->immediate = group > 0;
    if (t->immediate)
        t->priority = r->priorities.at[group - 1];
    else if (!is_formula)
        t->servers = servers ? tn_draft_format(&r->draft, rate.where, "%d", (int)servers)
                             : (tn_field){"infinite", rate.where};
    return TN_OK;
}

static tn_status read_transition(reader *r)
{
    tn_draft_transition t = {.node.label = read_name(r)};
    t.node.id = tn_draft_format(&r->draft, r->net.where, "t%zu", r->draft.transitions.count + 1);
    int64_t arcs = 0;
    TN_TRY(read_timing(r, &t, &arcs));
    for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
        if (kind != TN_INPUT) {
            TN_TRY(tn_lines_expect(&r->net, "a number of arcs"));
            TN_TRY(tn_lines_whole(&r->net, "a number of arcs", 0, INT32_MAX, &arcs));
        }
        for (; arcs > 0; arcs--)
            TN_TRY(read_arc(r, t.node.id, kind));
    }
    return TN_DRAFT_ADD(&r->draft, transitions, t);
}

static tn_status read_net(reader *r)
{
    static const char *const items[COUNTS] = {"a marking parameter", "a place", "a rate parameter",
                                              "a transition", "a group"};
    static const int order[] = {MARKING_PARAMETERS, PLACES, RATE_PARAMETERS, GROUPS, TRANSITIONS};
    tn_lines_next(&r->net);
    do
        TN_TRY(tn_lines_expect(&r->net, "the '|' that ends the comment"));
    while (*r->net.at != '|');
    TN_TRY(tn_lines_expect(&r->net, "the line of counts"));
    if (!tn_same_keyword(tn_lines_word(&r->net).text, "f"))
        return refuse(r, "expected the line of counts, which starts with 'f'");
    for (int kind = 0; kind < COUNTS; kind++)
        TN_TRY(tn_lines_whole(&r->net, "a count", 0, INT32_MAX, &r->counts[kind]));

    for (const int *kind = order; kind < order + COUNTS; kind++) {
        for (int64_t i = 0; i < r->counts[*kind]; i++) {
            TN_TRY(tn_lines_expect(&r->net, items[*kind]));
            TN_TRY(*kind == PLACES        ? read_place(r)
                   : *kind == GROUPS      ? read_group(r)
                   : *kind == TRANSITIONS ? read_transition(r)
                                          : read_parameter(r, *kind == MARKING_PARAMETERS));
        }
    }
    return tn_lines_next(&r->net) ? refuse(r, "text follows the last transition") : TN_OK;
}

/* "|name x y : sum;", which may go on up to the next line that starts with '|'. */
static tn_status read_measure(reader *r, bool *goes_on)
{
    tn_lines *def = &r->def;
    const char *name = def->at + 1;
    const char *colon = memchr(name, ':', (size_t)(def->end - name));
    const char *start = colon ? colon + 1 : def->end;
    const char *end = def->end;
    tn_where where = def->where;
    while ((*goes_on = tn_lines_next(def)) && *def->at != '|')
        end = def->end;
    tn_draft_measure measure = {
        tn_draft_trimmed(&r->draft, name, (size_t)(tn_skip_word(name) - name), where),
        modernised(r, tn_draft_trimmed(&r->draft, start, (size_t)(end - start), where))};
    return TN_DRAFT_ADD(&r->draft, measures, measure);
}

/* After the expressions come "|256", a comment up to "%", and measures up to a bare "|". */
static tn_status finish_def(reader *r)
{
    int64_t end = 256;
    TN_TRY(tn_lines_expect(&r->def, "|256"));
    r->def.at += *r->def.at == '|';
    TN_TRY(
        tn_lines_whole(&r->def, "the end of the expressions that the .net uses", end, end, &end));
    bool goes_on;
    while ((goes_on = tn_lines_next(&r->def)) && *r->def.at != '|')
        continue;
    while (goes_on && tn_is_name_character(r->def.at[1]))
        TN_TRY(read_measure(r, &goes_on));
    return TN_OK;
}

static tn_status read_other(reader *r, const char *path)
{
    tn_model *model = r->draft.model;
    const char *kept = tn_arena_copy(&model->arena, path);
    if (!kept || !TN_PUSH(model->companions, kept))
        return tn_no_memory(r->draft.err);
    return tn_source_read(&r->other, kept, r->draft.reading->listener, r->draft.err);
}

static tn_status read_pair(reader *r, const tn_source *source)
{
    tn_draft *draft = &r->draft;
    bool is_net = strncmp(tn_skip_space(source->text), "|0|", 3) == 0;
    const char *laws = find_beside(draft, source->file, "dis", "DIS");
    const char *other = is_net ? find_beside(draft, source->file, "def", "DEF")
                               : find_beside(draft, source->file, "net", "NET");
    if (draft->reading->page)
        return tn_fail_at(draft->err, tn_at(source->file, 0),
                          "a .net file has no pages for --page");
    if (laws)
        return tn_fail_at(draft->err, tn_at(laws, 1),
                          "firing times from a .dis file are not supported: move it away, convert "
                          "the net to PNML, and write them there");
    if (!is_net && !other)
        return tn_fail_at(draft->err, tn_at(source->file, 1),
                          "this is a GreatSPN .def file, and no .net lies beside it");
    if (other)
        TN_TRY(read_other(r, other));
    const tn_source *net = is_net ? source : &r->other;
    const tn_source *def = is_net ? &r->other : source;
    r->net = (tn_lines){draft, net->text, .where.file = net->file};
    r->def = (tn_lines){draft, def->text, .where.file = def->file};
    TN_TRY(read_net(r));
    return def->text ? finish_def(r) : TN_OK;
}

tn_status tn_read_net_and_def(tn_model *model, const tn_source *source, const tn_reading *reading,
                              tn_error *err)
{
    reader r = {.draft = {.model = model, .reading = reading, .err = err, .is_greatspn = true}};
    model->format = "GreatSPN .net";
    tn_status status = read_pair(&r, source);
    tn_source_free(&r.other);
    free(r.priorities.at);
    return tn_build_net(&r.draft, status);
}
