/* What is optimized. */
#ifndef TN_SEARCH_OBJECTIVE_H
#define TN_SEARCH_OBJECTIVE_H

#include <math.h>

#include "stats/sample.h"

typedef enum { TN_LEAST_MEAN, TN_LEAST_QUANTILE, TN_MEET_DEADLINE } tn_objective_kind;

typedef struct {
    tn_objective_kind kind;
    double level;    /* of the quantile */
    double deadline; /* to meet */
} tn_objective;

/* Reads "mean", "deadline", or "p" and a percentage. The error gives the cause alone. */
tn_status tn_objective_parse(const char *text, tn_objective *objective, tn_error *err);

/* Of a closed sample; less is better. Equal chances of meeting a deadline are told apart by the
 * mean. */
double tn_objective_score(const tn_objective *objective, const tn_sample *sample);

/* A quantile or a chance moves in jumps, and by one replication alone. So moves are judged by the
 * mean of times that are clamped to a band around it, which holds `share` of them. */
typedef struct {
    double low;
    double high;
    double share;
} tn_focus;

#define TN_NO_FOCUS ((tn_focus){0, INFINITY, 1})

/* Of a closed sample. */
tn_focus tn_objective_focus(const tn_objective *objective, const tn_sample *sample);

#endif
