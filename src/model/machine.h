/* The machine that a job runs on: processors, other resources, and the network between them. */
#ifndef TN_MODEL_MACHINE_H
#define TN_MODEL_MACHINE_H

#include "base/error.h"
#include "base/extremes.h"
#include "base/names.h"
#include "net/platform.h"
#include "stats/law.h"

typedef uint32_t tn_processor_id;

enum { TN_MAX_PROCESSORS = 10000000, TN_MAX_CORES = 1000000, TN_MAX_STAGES = 100 };

typedef struct {
    double speed;
    uint32_t cores;
    double visit_time; /* the mean length of a task's visit, at speed 1; or 0 */
    double busy_power; /* of each core */
    double idle_power;
    double memory; /* 0 for no limit */
} tn_processor;

enum { TN_MAX_POOL_SIZE = 1000000000 };

/* The name under which the runtime's limit on running tasks is measured, as a pool is. */
#define TN_RUNNING_POOL "max-running"

/* What the tool that runs a job adds to it. Any part may be 0. */
typedef struct {
    double start_up;
    double per_task; /* with per_byte, a task's time at the one launcher */
    double per_byte;
    uint32_t max_running;
} tn_runtime;

typedef enum { TN_FCFS, TN_SHARING, TN_DELAY, TN_DISCIPLINES } tn_discipline;

extern const char *const tn_discipline_names[TN_DISCIPLINES];

/* A memory, a disk or an interconnect. */
typedef struct {
    tn_discipline kind;
    double visit_time; /* or 0 */
    uint32_t stage;    /* from 1 */
    uint32_t line;
} tn_resource;

typedef enum {
    TN_NETWORK_NONE,       /* transfers take no time */
    TN_NETWORK_P2P,        /* all run at once, and the sender's processor is free */
    TN_NETWORK_BUS,        /* a transfer's mean is added to the sender's */
    TN_NETWORK_SHARED_BUS, /* as p2p, but transfers in progress share one link equally */
    TN_NETWORK_COUNT
} tn_network_kind;

extern const char *const tn_network_names[TN_NETWORK_COUNT];

/* One direction of a link. */
typedef struct {
    tn_processor_id from;
    tn_processor_id to;
    double packet_time;
    uint32_t line;
    double latency; /* of a platform's route */
} tn_link;

/* The latency between hosts that no route joins: so long that heuristics avoid it. */
#define TN_NO_ROUTE 1e30

/* What a user says of a platform. Any part may be NULL or 0. */
typedef struct {
    const char *path;
    const char *hosts;    /* a count, or names and patterns between commas */
    const char *settings; /* between spaces */
    double reference_speed;
} tn_platform_request;

typedef struct {
    tn_network_kind kind;
    double packet_time; /* for each pair that no link names; NaN if not given, which counts as 0 */
    double packet_size; /* in bytes */
    double latency;     /* of every transfer, beside its link's */
    bool has_law;       /* otherwise transfers follow the graph: see tn_model_transfer_law */
    tn_law law;
    TN_VECTOR(tn_link) links; /* sorted by tn_machine_finish */
} tn_network;

typedef struct {
    tn_names names;
    TN_VECTOR(tn_processor) processors;
    tn_names resource_names; /* none is also a processor's */
    TN_VECTOR(tn_resource) resources;
    tn_names pool_names;            /* of what all processors share, such as licences */
    TN_VECTOR(uint32_t) pool_sizes; /* 0 for one that tasks name, until its size is given */
    tn_runtime runtime;
    tn_network network;
    const tn_platform *platform; /* or NULL. Its links then hold what a transfer costs when alone */
    bool unlimited;              /* none was described, so task i has processor i to itself */
} tn_machine;

#define TN_EMPTY_MACHINE ((tn_machine){.network = {.packet_time = NAN, .packet_size = 1}})

/* Fails on a repeated name or a speed that is not positive. */
tn_status tn_machine_add_processor(tn_machine *machine, const char *name, tn_processor processor,
                                   tn_where where, tn_error *err);

/* Fails on a repeated name. */
tn_status tn_machine_add_resource(tn_machine *machine, const char *name, tn_resource resource,
                                  tn_where where, tn_error *err);

/* Finds a pool, or adds it without a size. Fails on a name that cannot be a pool's. */
tn_status tn_machine_name_pool(tn_machine *machine, const char *name, uint32_t *id, tn_where where,
                               tn_error *err);

/* Call once all links are in. Fails if two name the same direction. */
tn_status tn_machine_finish(tn_machine *machine, const char *file, tn_error *err);

/* Mean times. */
typedef struct {
    double latency;
    double packet_time;
} tn_route_cost;

/* Nothing on one processor, or with no network. O(log links). */
tn_route_cost tn_cost_of_route(const tn_machine *machine, tn_processor_id from, tn_processor_id to);

/* A transfer of no packets takes no time. */
static inline double tn_time_on_route(tn_route_cost route, double packets)
{
    return packets > 0 ? route.latency + packets * route.packet_time : 0;
}

static inline double tn_transfer_time(const tn_machine *machine, tn_processor_id from,
                                      tn_processor_id to, double packets)
{
    return tn_time_on_route(tn_cost_of_route(machine, from, to), packets);
}

/* The cores of all processors. */
uint64_t tn_core_count(const tn_machine *machine);

/* How many processors, from the first on, it takes to have so many cores; all, if they have not. */
uint32_t tn_processors_for(const tn_machine *machine, uint64_t cores);

static inline bool tn_has_runtime(const tn_machine *machine)
{
    const tn_runtime *runtime = &machine->runtime;
    return runtime->start_up > 0 || runtime->per_task > 0 || runtime->per_byte > 0 ||
           runtime->max_running > 0;
}

/* Whether any processor draws power. */
bool tn_draws_power(const tn_machine *machine);

void tn_machine_free(tn_machine *machine);

#endif
