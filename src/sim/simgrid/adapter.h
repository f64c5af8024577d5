/* SimGrid in C terms. Its own C API cannot build a platform, wait for executions and transfers
 * together, or run without actors. A process has one simulation, and any failure aborts it. */
#ifndef TN_SIM_SIMGRID_ADAPTER_H
#define TN_SIM_SIMGRID_ADAPTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tn_s4u tn_s4u;

/* Exit statuses: of a process whose last words are tasknet's own, and of one that lacks memory. */
enum { TN_S4U_GAVE_UP = 100, TN_S4U_NO_MEMORY };

/* Takes SimGrid's command line, which it may reorder. The simulation ends with the process. */
tn_s4u *tn_s4u_create(int argc, char **argv);

/* Hosts and links are numbered from 0 as they are added, which is before anything starts. A link
 * carries one byte a second, with no latency: in all if it is shared, or else for each transfer. */
void tn_s4u_add_host(tn_s4u *s4u, double speed, int cores);
void tn_s4u_add_link(tn_s4u *s4u, bool shared);
void tn_s4u_seal(tn_s4u *s4u);

typedef struct {
    bool host_energy;
    bool link_energy;
    bool has_profiles;
    bool latencies_change;
    int seed; /* of random profiles */
} tn_s4u_loading;

/* Reads a platform file, before anything is added. Its hosts are numbered as they are chosen. */
void tn_s4u_load(tn_s4u *s4u, const char *path, tn_s4u_loading how);
void tn_s4u_choose_host(tn_s4u *s4u, const char *name);

typedef struct {
    const char *name;
    double flops;
    int cores;
    bool has_wattages;
} tn_s4u_host;

typedef struct {
    bool exists;
    double latency;
    double bandwidth;        /* the least of any link */
    double shared_bandwidth; /* the least of a link that the way back uses too */
} tn_s4u_route;

/* All hosts and links of a loaded platform, chosen or not. False or NULL past the last. */
bool tn_s4u_describe_host(const tn_s4u *s4u, size_t index, tn_s4u_host *host);
const char *tn_s4u_link_name(const tn_s4u *s4u, size_t index);

/* There, and back. */
void tn_s4u_describe_routes(const tn_s4u *s4u, size_t from, size_t to, tn_s4u_route routes[2]);

/* Joules since time 0, which are 0 without wattages, and bytes since the last call. */
double tn_s4u_host_energy(const tn_s4u *s4u, size_t host);
double tn_s4u_link_energy(const tn_s4u *s4u, size_t link);
double tn_s4u_take_traffic(tn_s4u *s4u, size_t link);

/* The caller names each activity by a small number that no running one has. */
void tn_s4u_execute(tn_s4u *s4u, uint32_t id, size_t host, double flops);
void tn_s4u_transfer(tn_s4u *s4u, uint32_t id, size_t from, size_t to, size_t link, double bytes);

/* Over the route of a loaded platform. */
void tn_s4u_send(tn_s4u *s4u, uint32_t id, size_t from, size_t to, double bytes);

double tn_s4u_remaining(tn_s4u *s4u, uint32_t id); /* flops or bytes */
void tn_s4u_cancel(tn_s4u *s4u, uint32_t id);

double tn_s4u_now(void);

void tn_s4u_cancel_all(tn_s4u *s4u);

/* Cancels all activities, and makes the time 0. Not for a loaded platform, whose plugins and
 * profiles remember the time. */
void tn_s4u_rewind(tn_s4u *s4u);

/* Moves to SimGrid's next event, lists the activities that end there, and returns their number. */
size_t tn_s4u_step(tn_s4u *s4u, uint32_t *ended);

/* After a step: finds the activity that SimGrid would end next, if that is no later than `limit`.
 * The time does not move. */
bool tn_s4u_peek(const tn_s4u *s4u, double limit, uint32_t *id, double *date);

#ifdef __cplusplus
}
#endif

#endif
