/* What is asked of a net. Simulation and the Markov solver answer the same questions. */
#ifndef TN_NET_QUESTION_H
#define TN_NET_QUESTION_H

#include "net/net.h"

typedef enum {
    TN_MEASURE_TOKENS,     /* offset + factor x the tokens of a place */
    TN_MEASURE_REWARD,     /* an expression over the marking: E{...}, and P{...} as E{... != 0} */
    TN_MEASURE_THROUGHPUT, /* firings of a timed or immediate transition in a unit of time */
    TN_MEASURE_RATIO       /* of two earlier measures in the long run, as in Little's law */
} tn_measure_kind;

/* What each firing of a transition earns. */
typedef struct {
    tn_transition_id transition;
    double amount;
} tn_impulse;

typedef struct tn_measure {
    const char *name;
    tn_measure_kind kind;
    uint32_t subject; /* the place, the transition, or the measure that is divided */
    uint32_t divisor; /* the measure that it is divided by */
    double offset;
    double factor;
    const tn_expr *reward;
    const tn_impulse *impulses; /* they add to a reward as so many throughputs would */
    size_t impulse_count;
    bool accumulates; /* a reward's total up to the time or the goal, not its value or average */
    double least;     /* the range of values that it can take, to which intervals are cut */
    double greatest;
    bool watched;        /* a simulation runs until it knows this one well enough */
    bool is_probability; /* its reward is 0 or 1 */

    /* For a ratio that is a response time, the places that hold its customers: a long run then
     * also gives the distribution of that time. Customers leave each place in the order of their
     * coming. A firing that takes from some of these places and gives to others moves them; what
     * it gives beyond that arrives, and what it takes beyond that departs. */
    const tn_place_id *stations;
    size_t station_count;
} tn_measure;

typedef TN_VECTOR(tn_measure) tn_measures;

typedef enum {
    /* Measures are averages over an endless run. */
    TN_LONG_RUN,
    /* Measures are expected values at `time`, but a throughput is the average since time 0. */
    TN_AT_TIME,
    /* The time until the goal holds. A measure is its expected total up to then, divided by the
     * mean of that time. */
    TN_UNTIL_GOAL
} tn_horizon;

typedef struct {
    tn_horizon horizon;
    double time;
    /* The goal, which is tested in vanishing markings too. NULL for a marking that enables
     * nothing, which is how a task graph ends. */
    const tn_expr *goal;
    const tn_measure *measures;
    size_t measure_count;
    size_t asked_count; /* the first so many are the user's own */
    double since;       /* until a goal, measures leave out the time before this: a job's past */
} tn_question;

/* "kind.id", or "kind" if `id` is NULL. NULL, with arena->failed set, if memory runs out. */
const char *tn_measure_name(tn_arena *arena, const char *kind, const char *id);

/* The rate at which a measure accrues in a marking; 0 for a throughput or a ratio. Fails if not
 * finite. */
tn_status tn_reward_rate(const tn_measure *measure, const tn_tokens *marking, double *rate,
                         tn_error *err);

/* Whether the expression of a goal holds. Fails if it has no value. */
tn_status tn_goal_holds(const tn_expr *goal, const tn_tokens *marking, bool *holds, tn_error *err);

#endif
