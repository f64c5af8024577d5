/* The mean response time of a first-come, first-served queue, from two moments. */
#ifndef TN_ANALYTIC_PROGRAMS_QUEUE_H
#define TN_ANALYTIC_PROGRAMS_QUEUE_H

#include "analytic/programs/reduction.h"

typedef struct {
    tn_time gap; /* between arrivals; only its shape counts */
    tn_time service;
    uint64_t servers;
} tn_queue;

static inline double tn_queue_capacity(const tn_queue *queue)
{
    return (double)queue->servers / queue->service.mean;
}

typedef struct {
    const char *name;
    bool exact;
} tn_queue_formula;

tn_queue_formula tn_queue_formula_for(const tn_queue *queue);

/* Infinite from the capacity on. O(servers). */
double tn_queue_response(const tn_queue *queue, double rate);

/* The rate up to which the first queue answers sooner, and from which the second does. NaN unless
 * the first is quicker when idle and the second has the greater capacity. */
double tn_queue_crossing(const tn_queue *first, const tn_queue *second);

#endif
