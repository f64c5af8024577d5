#include "formats/dot/tokens.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

/* Any other token is a mark, and its own kind. */
enum { END, WORD, KEYWORD, ARROW, SUBGRAPH, SUBGRAPH_NAME };

const char *tn_dot_skip(const char *text)
{
    for (;;) {
        text = tn_skip_space(text);
        const char *close = strncmp(text, "/*", 2) == 0 ? strstr(text + 2, "*/") : NULL;
        if (close)
            text = close + 2;
        else if (*text == '#' || strncmp(text, "//", 2) == 0)
            text += strcspn(text, "\n");
        else
            return text;
    }
}

static tn_status keep(tn_dot_tokens *t, char c)
{
    return TN_PUSH(t->text, c) ? TN_OK : tn_no_memory(t->err);
}

static tn_status take(tn_dot_tokens *t, const char *end)
{
    while (t->unread < end)
        TN_TRY(keep(t, *t->unread++));
    return TN_OK;
}

static tn_status scan_quoted(tn_dot_tokens *t)
{
    const char *at = t->unread + 1;
    for (; *at != '"'; at++) {
        if (!*at)
            return tn_fail_at(t->err, t->where, "a quote is never closed");
        if (*at == '\\' && (at[1] == '\n' || strncmp(at + 1, "\r\n", 2) == 0)) {
            at = strchr(at, '\n');
            continue;
        }
        at += *at == '\\' && (at[1] == '"' || at[1] == '\\');
        TN_TRY(keep(t, *at));
    }
    t->unread = at + 1;
    return TN_OK;
}

/* "a" + "b" is "ab". */
static tn_status scan_strings(tn_dot_tokens *t)
{
    for (;;) {
        TN_TRY(scan_quoted(t));
        const char *plus = tn_dot_skip(t->unread);
        if (*plus != '+' || *tn_dot_skip(plus + 1) != '"')
            return TN_OK;
        t->unread = tn_dot_skip(plus + 1);
    }
}

static tn_status scan_html(tn_dot_tokens *t)
{
    const char *end = ++t->unread;
    for (size_t open = 1; *end != '>' || --open > 0; end++) {
        if (!*end)
            return tn_fail_at(t->err, t->where, "a '<' is never closed");
        open += *end == '<';
    }
    TN_TRY(take(t, end));
    t->unread++;
    return TN_OK;
}

static const char *end_of_bare_word(const char *text)
{
    double unused;
    const char *number = *text == '+' ? NULL : tn_scan_number(text, &unused);
    text = number ? number : text;
    while (tn_is_name_character(*text) || (number && *text == '.'))
        text++;
    return text;
}

static tn_status scan(tn_dot_tokens *t, char *kind)
{
    static const char *const keywords[] = {"subgraph", "digraph", "graph",
                                           "strict",   "node",    "edge"};
    const char *start = t->unread;
    const char *end = end_of_bare_word(start);
    *kind = WORD;
    if (*start == '"' || *start == '<') {
        TN_TRY(*start == '"' ? scan_strings(t) : scan_html(t));
        return keep(t, '\0');
    }
    if (strncmp(start, "/*", 2) == 0)
        return tn_fail_at(t->err, t->where, "a comment is never closed");
    if (strncmp(start, "->", 2) == 0 || strncmp(start, "--", 2) == 0) {
        *kind = ARROW;
        end = start + 2;
    } else if (end == start) {
        if (!strchr("{}[]=,;:", *start))
            return tn_fail_at(t->err, t->where, "unexpected '%c': a name with one needs quotes",
                              *start);
        *kind = *start;
        end += *start != '\0';
    }
    TN_TRY(take(t, end));
    TN_TRY(keep(t, '\0'));
    uint32_t keyword = tn_keyword_index(t->text.at, keywords, TN_LENGTH(keywords));
    if (keyword != TN_NONE)
        *kind = keyword == 0 ? SUBGRAPH : KEYWORD;
    return TN_OK;
}

static const char *attribute_named(const char *word)
{
    static const char *const names[] = {"size", "label",    "shape",  "weight",
                                        "time", "duration", "runtime"};
    enum { TIME = 4 };
    uint32_t index = tn_keyword_index(word, names, TN_LENGTH(names));
    return index == TN_NONE ? "other" : names[index < TIME ? index : TIME];
}

static tn_status spell(tn_dot_tokens *t, char kind)
{
    const char *spelling = t->text.at;
    if (kind == WORD && *tn_dot_skip(t->unread) == '=') {
        spelling = attribute_named(spelling);
    } else if (kind == WORD) {
        uint32_t number;
        TN_TRY(tn_forward_ref(&t->words, spelling, t->where.line, &number, t->err));
        snprintf(t->spelling, sizeof t->spelling, "%u", number);
        return TN_OK;
    }
    snprintf(t->spelling, sizeof t->spelling, "%s", spelling);
    return TN_OK;
}

static tn_status refuse_shape(const tn_dot_tokens *t, const char *what, int limit)
{
    return tn_limit_at(t->err, t->where, "there are more than %d %s", limit, what);
}

static tn_status track_scope(tn_dot_tokens *t, char kind)
{
    tn_dot_scope *scope = &t->scopes[t->depth];
    if (kind == '{') {
        if (t->depth == TN_DOT_MAX_DEPTH)
            return refuse_shape(t, "levels of braces", TN_DOT_MAX_DEPTH);
        /* A subgraph that has a name may have been opened before. */
        t->scopes[++t->depth] = (tn_dot_scope){.arrows = scope->arrows,
                                               .nodes = t->kind == SUBGRAPH_NAME ? t->nodes : 0};
    } else if (kind == '}' && t->depth > 0) {
        size_t nodes = scope->nodes < t->nodes ? scope->nodes : t->nodes;
        scope = &t->scopes[--t->depth];
        scope->heads += nodes;
        scope->nodes += nodes;
        t->edges += (double)scope->tails * (double)nodes;
    } else if (kind == WORD && !t->in_attributes) {
        scope->heads++, scope->nodes++, t->nodes++;
        t->edges += (double)scope->tails;
    }
    if (t->edges > (double)t->bytes + TN_DOT_SPARE_EDGES)
        return refuse_shape(t, "edges between groups of nodes", TN_DOT_SPARE_EDGES);
    return TN_OK;
}

static tn_status track(tn_dot_tokens *t, char kind)
{
    tn_dot_scope *scope = &t->scopes[t->depth];
    bool may_begin = kind == WORD || kind == SUBGRAPH || kind == '{';
    bool may_end = t->kind == WORD || t->kind == '}' || t->kind == ']' || t->kind == ';';
    if (may_begin && may_end && t->depth > 0)
        *scope = (tn_dot_scope){.arrows = scope[-1].arrows, .nodes = scope->nodes};
    if (kind == ARROW)
        *scope = (tn_dot_scope){scope->arrows + 1, scope->heads, 0, scope->nodes};
    if (scope->arrows > TN_DOT_MAX_CHAIN)
        return refuse_shape(t, "arrows in one statement", TN_DOT_MAX_CHAIN);
    if (kind == WORD && t->kind == SUBGRAPH)
        kind = SUBGRAPH_NAME;
    if (kind == '[' || kind == ']')
        t->in_attributes = kind == '[';
    TN_TRY(track_scope(t, kind));
    t->kind = kind;
    return TN_OK;
}

tn_status tn_dot_next(tn_dot_tokens *tokens)
{
    const char *before = tokens->unread;
    const char *start = tokens->unread = tn_dot_skip(before);
    tokens->previous_line = tokens->where.line;
    if (*start)
        tokens->where.line += tn_count_lines(before, start);
    tokens->text.count = 0;
    char kind;
    TN_TRY(scan(tokens, &kind));
    TN_TRY(spell(tokens, kind));
    tokens->where.line += tn_count_lines(start, tokens->unread);
    tokens->bytes += (size_t)(tokens->unread - before);
    return track(tokens, kind);
}

void tn_dot_tokens_free(tn_dot_tokens *tokens)
{
    tn_forward_refs_free(&tokens->words);
    free(tokens->text.at);
}
