/* The processors and resources of a machine as a net, and a task's cycle of visits to them (Mak).
 */
#ifndef TN_COMPILE_STATIONS_H
#define TN_COMPILE_STATIONS_H

#include "compile/builder.h"

typedef struct {
    const char *name;
    tn_host_id host;       /* TN_NONE for a pure delay */
    tn_dispatcher_id line; /* TN_NONE where a visit starts at once */
    tn_place_id servers;   /* the free ones, where there is a line */
    tn_place_id present;   /* counts the tasks there; TN_NONE where nobody asks */
} tn_station;

typedef struct {
    tn_station *processors;
    tn_station *resources;
} tn_stations;

/* Adds them to an empty net, with their measures. Place, dispatcher and host p are those of
 * processor p. Unless processors are time-shared, a task must hold a core to visit one. */
tn_stations tn_add_stations(tn_builder *b);

/* Lines are served when nothing else in the instant can fire. */
enum { TN_SERVING_PRIORITY = 1 };

typedef struct {
    tn_task_id task;
    tn_processor_id on;

    int32_t priority; /* of its choices, which no other task's may share */
} tn_visitor;

/* Adds a task's visits, from the one to its processor that the transition `start`
 * begins. Returns the transition that ends the last visit. */
tn_transition_id tn_add_cycle(tn_builder *b, const tn_stations *stations, tn_visitor visitor,
                              tn_transition_id start);

/* Makes a transition bring a task to a station, or take it from there, for the station's count. */
void tn_enter_station(tn_builder *b, tn_transition_id id, const tn_station *station);
void tn_leave_station(tn_builder *b, tn_transition_id id, const tn_station *station);

#endif
