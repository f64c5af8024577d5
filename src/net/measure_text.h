/* Measures as they are written: docs/net-formats.md#measures. An error gives the cause alone. */
#ifndef TN_NET_MEASURE_TEXT_H
#define TN_NET_MEASURE_TEXT_H

#include "net/question.h"

/* Reads "NAME=SUM" into an arena. Without "NAME=", the text is its own name. */
tn_status tn_measure_parse(const char *text, const tn_net *net, const tn_parameters *parameters,
                           tn_arena *arena, tn_measure *measure, tn_error *err);

/* Its name alone. NULL when memory runs out. */
const char *tn_name_in_measure(const char *text, tn_arena *arena);

/* Reads a sum such as "P{#a > 0} - 2 X{t}", and leaves the name NULL. In a scope of GreatSPN's it
 * also takes E{value / condition}. */
tn_status tn_measure_parse_sum(const char *text, const tn_net *net, const tn_scope *scope,
                               tn_arena *arena, tn_measure *measure, tn_error *err);

/* The distribution of a place's tokens. */
typedef struct {
    tn_place_id place; /* TN_NONE for a text that asks for none */
    tn_tokens last;    /* the greatest number to list, or -1 if that is left open */
} tn_distribution_request;

enum { TN_LONGEST_DISTRIBUTION = 10000 };

/* Reads "NAME=D{#place}" or "NAME=D{#place, last}". */
tn_status tn_distribution_parse(const char *text, const tn_net *net,
                                const tn_parameters *parameters, tn_arena *arena,
                                tn_distribution_request *request, tn_error *err);

#endif
