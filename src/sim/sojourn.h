/* Follows the customers of a long run through their stations, for the distribution of their sojourn
 * times. See tn_measure.stations. */
#ifndef TN_SIM_SOJOURN_H
#define TN_SIM_SOJOURN_H

#include "net/question.h"
#include "net/rules.h"

enum { TN_MOST_SOJOURNS = 1 << 17 };

typedef struct {
    double left_at;
    double length;
} tn_sojourn;

/* Every 2^halvings-th sojourn, in the order of leaving. Start from {0}. */
typedef struct {
    uint64_t seen;
    uint32_t count;
    uint32_t halvings;
    tn_sojourn kept[TN_MOST_SOJOURNS];
} tn_sojourn_sample;

/* The times at which customers arrived, from `first` on. */
typedef struct {
    TN_VECTOR(double) arrivals;
    size_t first;
} tn_waiting_line;

typedef struct {
    double epoch; /* the caller's time 0, in the time of the whole run */
    tn_sojourn_sample *samples;
    uint32_t *kind;         /* [places]; 1 + an index into `samples`, or 0 */
    tn_waiting_line *lines; /* [places] */
    size_t places;
} tn_sojourns;

/* The number of measures that have stations. */
size_t tn_followed_count(const tn_question *question);

/* `samples` has one for each such measure. Their stations start empty. Sets arena->failed if memory
 * runs out. */
void tn_sojourns_init(tn_sojourns *sojourns, const tn_net *net, const tn_question *question,
                      tn_sojourn_sample *samples, tn_arena *arena);
void tn_sojourns_free(tn_sojourns *sojourns);

/* Allocates only when a line grows longer than it has been. */
tn_status tn_follow_customers(tn_sojourns *sojourns, const tn_change *changes, size_t count,
                              double now, tn_error *err);

#endif
