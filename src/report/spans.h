/* Stretches of time in lanes, for a Gantt chart or a trace. */
#ifndef TN_REPORT_SPANS_H
#define TN_REPORT_SPANS_H

#include "base/memory.h"

typedef struct {
    const char *name;
    const char *note; /* may be NULL */
    double start;
    double finish;
    uint32_t group; /* such as a processor */
    uint32_t lane;  /* in its group */
    uint32_t item;  /* the caller's number for it */
} tn_span;

/* Sorts spans by group and start, and puts each group's into as few lanes as keep them apart: on a
 * processor, no more than it has cores. Sets arena->failed if memory runs out. O(n log n). */
void tn_stack_spans(tn_span *spans, size_t count, tn_arena *arena);

#endif
