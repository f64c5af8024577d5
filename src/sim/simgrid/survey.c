#include "sim/simgrid/survey.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number.h"
#include "sim/simgrid/clock.h"
#include "sim/simgrid/engine.h"
#include "sim/simgrid/watchdog.h"

enum { INVENTORY_BYTES = 1 << 23, REMEMBERED_ROUTES = 64 };

/* Long enough that the latency does not blur the time of a byte. */
#define PROBE_BYTES 1e8

static tn_status run_survey(const tn_platform *platform, tn_block_runner runner, double *output,
                            tn_error *err)
{
    tn_net net = {.platform = platform};
    runner.net = &net;
    tn_simgrid_worker *worker;
    tn_status status = tn_simgrid_open(&runner, &worker, err);
    if (status != TN_OK)
        return status;
    status = tn_simgrid_run(worker, (tn_block){0, 1}, output, err);
    tn_simgrid_close(worker);
    return status == TN_EENGINE ? TN_EINPUT : status;
}

/* ---- Hosts and links: names, each ended by a zero, with an empty one after each list ---- */

static bool put_name(char **at, const char *end, const char *name)
{
    size_t size = strlen(name) + 1;
    if (size > (size_t)(end - *at))
        return false;
    *at = mempcpy(*at, name, size);
    return true;
}

static tn_status take_inventory(const tn_block_runner *runner, tn_clock *clock, tn_block block,
                                double *output, tn_error *err)
{
    (void)runner, (void)block;
    const tn_s4u *s4u = ((tn_simgrid_clock *)clock)->s4u;
    char *at = (char *)output;
    const char *end = at + INVENTORY_BYTES - 2;
    bool fits = true;
    tn_s4u_host host;
    for (size_t i = 0; fits && tn_s4u_describe_host(s4u, i, &host); i++) {
        char figures[64];
        snprintf(figures, sizeof figures, "%d%s %d", host.has_wattages,
                 tn_exact_digits(host.flops).text, host.cores);
        fits = put_name(&at, end, figures) && put_name(&at, end, host.name);
    }
    fits = fits && put_name(&at, end, "");
    const char *link;
    for (size_t i = 0; fits && (link = tn_s4u_link_name(s4u, i)); i++)
        fits = put_name(&at, end, link);
    return fits ? TN_OK
                : tn_fail(err, TN_ELIMIT, "the platform's names take over %d bytes",
                          INVENTORY_BYTES);
}

static const char *next_name(const char *name)
{
    return name + strlen(name) + 1;
}

static void read_inventory(const char *at, tn_platform *platform, tn_arena *arena,
                           tn_host_survey *survey)
{
    *survey = (tn_host_survey){0};
    const char *end = at;
    for (; *end; end = next_name(next_name(end)))
        survey->count++;
    platform->link_count = 0;
    for (end = next_name(end); *end; end = next_name(end))
        platform->link_count++;
    survey->hosts = TN_ARRAY(arena, tn_surveyed_host, survey->count);
    const char **links = TN_ARRAY(arena, const char *, platform->link_count);
    if (arena->failed)
        return;
    for (size_t i = 0; i < survey->count; i++, at = next_name(next_name(at))) {
        survey->hosts[i].has_wattages = *at == '1';
        const char *cores = tn_scan_number(at + 1, &survey->hosts[i].flops);
        survey->hosts[i].cores = cores ? (uint32_t)strtoul(cores, NULL, 10) : 0;
        survey->hosts[i].name = tn_arena_copy(arena, next_name(at));
    }
    for (size_t i = 0; i < platform->link_count; i++)
        links[i] = tn_arena_copy(arena, at = next_name(at));
    platform->links = links;
}

tn_status tn_survey_hosts(tn_platform *platform, tn_arena *arena, tn_host_survey *survey,
                          tn_error *err)
{
    tn_block_runner runner = {.output_count = INVENTORY_BYTES / sizeof(double),
                              .run = take_inventory};
    double *output = calloc(runner.output_count, sizeof *output);
    tn_status status = output ? run_survey(platform, runner, output, err) : tn_no_memory(err);
    if (status == TN_OK)
        read_inventory((const char *)output, platform, arena, survey);
    free(output);
    return status == TN_OK && arena->failed ? tn_no_memory(err) : status;
}

/* ---- Routes: measured, so that any network model's factors count ---- */

static double time_transfer(tn_s4u *s4u, size_t from, size_t to, double bytes)
{
    double began = tn_s4u_now();
    uint32_t ended;
    tn_s4u_send(s4u, 0, from, to, bytes);
    while (tn_s4u_step(s4u, &ended) == 0)
        continue;
    return tn_s4u_now() - began;
}

static tn_surveyed_route measure_route(tn_s4u *s4u, size_t from, size_t to)
{
    double least = time_transfer(s4u, from, to, 1);
    double byte_time = fmax(0, time_transfer(s4u, from, to, 1 + PROBE_BYTES) - least) / PROBE_BYTES;
    return (tn_surveyed_route){fmax(0, least - byte_time), byte_time};
}

static bool alike(tn_s4u_route a, tn_s4u_route b)
{
    return a.latency == b.latency && a.bandwidth == b.bandwidth &&
           a.shared_bandwidth == b.shared_bandwidth;
}

/* Most routes of a large platform are alike, so the latest kinds are measured only once. */
typedef struct {
    tn_s4u_route kinds[REMEMBERED_ROUTES];
    tn_surveyed_route costs[REMEMBERED_ROUTES];
    size_t measured;
} route_memory;

static tn_surveyed_route cost_of(tn_s4u *s4u, route_memory *memory, size_t from, size_t to,
                                 tn_s4u_route route)
{
    if (!route.exists)
        return (tn_surveyed_route){NAN, NAN};
    for (size_t kind = 0; kind < REMEMBERED_ROUTES && kind < memory->measured; kind++)
        if (alike(memory->kinds[kind], route))
            return memory->costs[kind];
    size_t kind = memory->measured++ % REMEMBERED_ROUTES;
    memory->kinds[kind] = route;
    return memory->costs[kind] = measure_route(s4u, from, to);
}

/* The error takes this up if SimGrid aborts. */
static void note_pair(const tn_platform *platform, size_t a, size_t b, tn_error *err)
{
    snprintf(err->message, sizeof err->message,
             "between '%.80s' and '%.80s', of which --hosts can leave one out", platform->hosts[a],
             platform->hosts[b]);
}

static tn_status cost_routes(const tn_block_runner *runner, tn_clock *clock, tn_block block,
                             double *output, tn_error *err)
{
    (void)block;
    tn_s4u *s4u = ((tn_simgrid_clock *)clock)->s4u;
    const tn_platform *platform = runner->net->platform;
    tn_surveyed_route *costs = (tn_surveyed_route *)output;
    size_t hosts = platform->host_count;
    route_memory memory = {0};
    for (size_t a = 0; a < hosts; a++) {
        costs[a * hosts + a] = (tn_surveyed_route){NAN, NAN};
        for (size_t b = a + 1; b < hosts; b++) {
            note_pair(platform, a, b, err);
            tn_s4u_route routes[2];
            tn_watchdog_begin();
            tn_s4u_describe_routes(s4u, a, b, routes);
            costs[a * hosts + b] = cost_of(s4u, &memory, a, b, routes[0]);
            costs[b * hosts + a] = cost_of(s4u, &memory, b, a, routes[1]);
            tn_watchdog_end();
        }
    }
    return TN_OK;
}

tn_status tn_survey_routes(const tn_platform *platform, tn_surveyed_route *costs, tn_error *err)
{
    tn_platform steady = *platform;
    steady.text = platform->steady_text;
    steady.changes = steady.latencies_change = steady.is_random = false;
    steady.has_host_wattages = steady.has_link_wattages = false;
    tn_block_runner runner = {.output_count = 2 * platform->host_count * platform->host_count,
                              .run = cost_routes};
    return run_survey(&steady, runner, (double *)costs, err);
}
