#include "sim/simgrid/clock.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "sim/simgrid/watchdog.h"
#include "stats/instant.h"

/* Whenever an activity starts or ends, SimGrid revisits all others on its resource, even if they do
 * not contend. So delays are spread over up to this many spare hosts, and transfers over pipes. */
enum { MOST_SPARES = 2048 };

enum { BUS, FIRST_PIPE };

static bool is_transfer(const tn_transition *transition)
{
    return transition->on_bus || transition->destination != TN_NONE;
}

/* Flops or bytes for each unit of delay. */
static double speed_of(const tn_net *net, const tn_transition *transition)
{
    bool on_host = transition->host != TN_NONE && !is_transfer(transition);
    if (!on_host)
        return 1;
    return net->hosts.at[transition->host].speed *
           (net->platform ? net->platform->reference_speed : 1);
}

static size_t host_or_spare(const tn_simgrid_clock *self, tn_host_id host, tn_transition_id id)
{
    return host != TN_NONE ? host : self->host_count + id % self->spare_hosts;
}

/* The joules since time 0, of a host or, past the last, of all links. */
static double joules_of(const tn_simgrid_clock *self, size_t meter)
{
    const tn_platform *platform = self->platform;
    if (meter < platform->host_count)
        return platform->has_host_wattages ? tn_s4u_host_energy(self->s4u, meter) : 0;
    double joules = 0;
    for (size_t link = 0; platform->has_link_wattages && link < platform->link_count; link++)
        joules += tn_s4u_link_energy(self->s4u, link);
    return joules;
}

static void read_meters(tn_clock *clock, double *meters)
{
    tn_simgrid_clock *self = (tn_simgrid_clock *)clock;
    size_t hosts = self->platform->host_count;
    double total = 0;
    for (size_t i = 0; i <= hosts; i++)
        total += meters[i] = joules_of(self, i) - self->joules[i];
    meters[hosts] = total;
    for (size_t link = 0; link < self->platform->link_count; link++)
        meters[hosts + 1 + link] = tn_s4u_take_traffic(self->s4u, link);
}

static void move_origin(tn_simgrid_clock *self)
{
    tn_s4u_cancel_all(self->s4u);
    self->origin = tn_s4u_now();
    for (size_t i = 0; i <= self->platform->host_count; i++)
        self->joules[i] = joules_of(self, i);
}

static tn_status reset(tn_clock *clock, const tn_net *net, tn_error *err)
{
    tn_simgrid_clock *self = (tn_simgrid_clock *)clock;
    if (net->hosts.count != self->host_count)
        return tn_fail(err, TN_EENGINE, "the net has %zu hosts, but SimGrid's platform has %zu",
                       net->hosts.count, self->host_count);
    self->net = net;
    if (self->platform)
        move_origin(self);
    else
        tn_s4u_rewind(self->s4u);
    return TN_OK;
}

static void start(tn_clock *clock, tn_transition_id id, double delay)
{
    tn_simgrid_clock *self = (tn_simgrid_clock *)clock;
    const tn_transition *transition = &self->net->transitions.at[id];
    size_t host = host_or_spare(self, transition->host, id);
    if (is_transfer(transition) && self->platform) {
        tn_s4u_send(self->s4u, id, host, transition->destination, delay);
    } else if (is_transfer(transition)) {
        size_t destination = host_or_spare(self, transition->destination, id);
        size_t link = transition->on_bus ? BUS : FIRST_PIPE + id % self->pipes;
        tn_s4u_transfer(self->s4u, id, host, destination, link, delay);
    } else {
        tn_s4u_execute(self->s4u, id, host, delay * speed_of(self->net, transition));
    }
}

static double stop(tn_clock *clock, tn_transition_id id)
{
    tn_simgrid_clock *self = (tn_simgrid_clock *)clock;
    double remaining = tn_s4u_remaining(self->s4u, id);
    tn_s4u_cancel(self->s4u, id);
    return remaining / speed_of(self->net, &self->net->transitions.at[id]);
}

static bool can_tie(const tn_net *net, tn_transition_id id)
{
    return tn_law_has_atoms(&net->laws.at[net->transitions.at[id].law]);
}

/* Ends what belongs to the instant of `now` though its date is another, without moving the time.
 * That includes a date just passed: SimGrid adds a difference to its time, which may round up. */
static size_t end_ties(tn_simgrid_clock *self, double now, tn_transition_id *ended, size_t count)
{
    tn_transition_id next;
    double date;
    while (tn_s4u_peek(self->s4u, fmax(now, self->origin + tn_end_of_instant(now - self->origin)),
                       &next, &date) &&
           (date <= now || (count > 0 && can_tie(self->net, next)))) {
        tn_s4u_cancel(self->s4u, next);
        ended[count++] = next;
    }
    return count;
}

static size_t find_ends(tn_clock *clock, double horizon, double *now, tn_transition_id *ended)
{
    tn_simgrid_clock *self = (tn_simgrid_clock *)clock;
    size_t count = 0;
    double time = 0;
    while (count == 0) { /* a step that rounds down ends nothing */
        count = tn_s4u_step(self->s4u, ended);
        time = tn_s4u_now();
        if (time - self->origin > tn_end_of_instant(horizon))
            return 0;
        count = end_ties(self, time, ended, count);
    }
    *now = time - self->origin;
    return count;
}

static size_t advance(tn_clock *clock, double horizon, double *now, tn_transition_id *ended)
{
    if (((tn_simgrid_clock *)clock)->platform)
        tn_watchdog_begin();
    size_t count = find_ends(clock, horizon, now, ended);
    tn_watchdog_end();
    return count;
}

#define QUIET_COMMAND                                                                             \
    (char[]){"tasknet"}, (char[]){"--log=root.threshold:error"}, (char[]){"--log=root.fmt:%m%n"}, \
        (char[])                                                                                  \
    {                                                                                             \
        "--log=no_loc"                                                                            \
    }

static tn_s4u *start_simgrid(void)
{
    char *arguments[] = {
        QUIET_COMMAND,
        /* A transfer takes its size over its share of the bandwidth, and no more. */
        (char[]){"--cfg=network/model:CM02"},
        (char[]){"--cfg=network/crosstraffic:off"},
        /* SimGrid's tolerance for times is absolute, and ours is relative: see end_ties. */
        (char[]){"--cfg=surf/precision:1e-290"},
        (char[]){"--cfg=maxmin/precision:1e-14"},
        NULL,
    };
    return tn_s4u_create((int)TN_LENGTH(arguments) - 1, arguments);
}

static void count_spares(tn_simgrid_clock *self, const tn_net *net)
{
    self->spare_hosts = self->pipes = 1;
    for (size_t id = 0; id < net->transitions.count; id++) {
        const tn_transition *transition = &net->transitions.at[id];
        size_t wanted = id < MOST_SPARES ? id + 1 : MOST_SPARES;
        if (transition->immediate || transition->on_bus)
            continue;
        if (is_transfer(transition))
            self->pipes = wanted;
        else if (transition->host == TN_NONE)
            self->spare_hosts = wanted;
    }
}

/* The loader binds each of SimGrid's functions at its first call. Children inherit that work. */
static void warm_up(const tn_simgrid_clock *self)
{
    tn_transition_id ended[2];
    tn_s4u_execute(self->s4u, 0, self->host_count, 1);
    tn_s4u_transfer(self->s4u, 1, 0, 0, BUS, 1);
    tn_s4u_step(self->s4u, ended);
    tn_s4u_rewind(self->s4u);
}

/* SimGrid reads only from a path. The text names its profiles from the root folder. */
static const char *readable_path(const tn_platform *platform, char copy[static 32])
{
    int file = memfd_create("platform", 0);
    if (file < 0 || dprintf(file, "%s", platform->text) < 0 || chdir("/") != 0)
        abort();
    snprintf(copy, 32, "/proc/self/fd/%d", file);
    return copy;
}

/* With SimGrid's own defaults. The process ends before any of this would be freed. */
static void start_on_platform(tn_simgrid_clock *self, const tn_platform *platform,
                              uint64_t replication)
{
    char *quiet[] = {QUIET_COMMAND};
    size_t count = TN_LENGTH(quiet) + platform->in_force_count;
    char **arguments = calloc(count + 1, sizeof *arguments);
    self->joules = calloc(platform->host_count + 1, sizeof *self->joules);
    if (!arguments || !self->joules)
        _exit(TN_S4U_NO_MEMORY);
    memcpy(arguments, quiet, sizeof quiet);
    for (size_t i = 0; i < platform->in_force_count; i++)
        if (asprintf(&arguments[TN_LENGTH(quiet) + i], "--cfg=%s", platform->in_force[i]) < 0)
            _exit(TN_S4U_NO_MEMORY);
    self->s4u = tn_s4u_create((int)count, arguments);
    tn_s4u_loading how = {.host_energy = platform->has_host_wattages,
                          .link_energy = platform->has_link_wattages,
                          .has_profiles = platform->changes,
                          .latencies_change = platform->latencies_change,
                          .seed = (int)(tn_replication_key(platform->seed, replication) & INT_MAX)};
    tn_s4u_load(self->s4u, readable_path(platform, (char[32]){0}), how);
    for (size_t i = 0; i < platform->host_count; i++)
        tn_s4u_choose_host(self->s4u, platform->hosts[i]);
}

tn_simgrid_clock tn_simgrid_clock_start(const tn_net *net, uint64_t replication)
{
    tn_simgrid_clock self = {
        .clock = {.reset = reset,
                  .start = start,
                  .stop = stop,
                  .advance = advance,
                  .read_meters = read_meters},
        .net = net,
        .host_count = net->hosts.count,
        .platform = net->platform,
    };
    count_spares(&self, net);
    if (net->platform)
        start_on_platform(&self, net->platform, replication);
    else
        self.s4u = start_simgrid();
    for (size_t i = net->platform ? net->platform->host_count : 0; i < net->hosts.count; i++) {
        tn_host host = net->hosts.at[i];
        tn_s4u_add_host(self.s4u, host.speed * (net->platform ? net->platform->reference_speed : 1),
                        host.cores < INT_MAX ? (int)host.cores : INT_MAX);
    }
    for (size_t i = 0; (!net->platform || net->transitions.count > 0) && i < self.spare_hosts; i++)
        tn_s4u_add_host(self.s4u, 1, INT_MAX);
    if (net->platform) {
        tn_s4u_seal(self.s4u);
        return self;
    }
    for (size_t link = 0; link < FIRST_PIPE + self.pipes; link++)
        tn_s4u_add_link(self.s4u, link == BUS);
    tn_s4u_seal(self.s4u);
    warm_up(&self);
    return self;
}
