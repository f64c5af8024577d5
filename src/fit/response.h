/* How a recorded run's makespan responds to a launcher. A backtest asks for it millions of times,
 * so it is interpolated between replays on a grid, each of which is made when it is first needed.
 */
#ifndef TN_FIT_RESPONSE_H
#define TN_FIT_RESPONSE_H

#include "fit/scenario.h"

enum { TN_RESPONSE_NODES = 28 };

typedef struct {
    /* The launchers that would be busy for the whole recorded makespan; 0 where there is none. */
    double per_task;
    double per_byte;
    double makespans[TN_RESPONSE_NODES][TN_RESPONSE_NODES]; /* 0 until replayed */
} tn_response;

/* A makespan, and its derivatives. */
typedef struct {
    double makespan;
    double by_per_task;
    double by_per_byte;
} tn_interpolated;

/* `run` is always the same scenario, and has no launcher. */
tn_interpolated tn_interpolate(tn_response *response, tn_scenario *run, double per_task,
                               double per_byte);

#endif
