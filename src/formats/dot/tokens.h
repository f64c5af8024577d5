/* DOT, one token at a time, in a form that is safe to give to Graphviz's parser.
 *
 * Its own scanner keeps an unclosed string open for the next file, overruns a buffer when it
 * reports a long word, renames what begins with '%', splits 1e9 in two, and tells no lines. So it
 * gets each word as a number, and none of the shapes that would exhaust its stack or the memory. */
#ifndef TN_FORMATS_DOT_TOKENS_H
#define TN_FORMATS_DOT_TOKENS_H

#include "formats/forward_refs.h"
#include "formats/source.h"

enum {
    TN_DOT_MAX_DEPTH = 32,
    TN_DOT_MAX_CHAIN = 2000,     /* arrows in one statement */
    TN_DOT_SPARE_EDGES = 1000000 /* beyond one for each byte: {a b c} -> {d e f} multiplies them */
};

/* The statement that is open within a pair of braces. Counts of nodes are upper bounds. */
typedef struct {
    size_t arrows;       /* with those of the statements around it */
    size_t tails, heads; /* the nodes before and after its last arrow */
    size_t nodes;        /* within the braces */
} tn_dot_scope;

/* Start with the first three fields. */
typedef struct {
    const char *unread;
    tn_where where; /* of the last token */
    tn_error *err;

    char spelling[16];     /* of the last token, for Graphviz; empty at the end */
    size_t previous_line;  /* of the token before it */
    tn_forward_refs words; /* by the numbers that stand for them */
    TN_VECTOR(char) text;  /* of the last token, without quotes and escapes */

    char kind; /* of the last token */
    bool in_attributes;
    size_t depth, nodes, bytes;
    double edges;
    tn_dot_scope scopes[TN_DOT_MAX_DEPTH + 1];
} tn_dot_tokens;

/* Attributes other than `size`, `weight`, `time`, `label` and `shape` are all spelled `other`, for
 * Graphviz makes room in every node for every attribute. */
tn_status tn_dot_next(tn_dot_tokens *tokens);

void tn_dot_tokens_free(tn_dot_tokens *tokens);

/* Skips white space and comments, but for one that is never closed. */
const char *tn_dot_skip(const char *text);

#endif
