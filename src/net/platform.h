/* A SimGrid platform file, and the part of it that a net runs on. */
#ifndef TN_NET_PLATFORM_H
#define TN_NET_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *path;
    const char *const *settings; /* the user's, as SimGrid's --cfg takes them */
    size_t setting_count;

    /* What SimGrid is given. */
    const char *text;
    const char *steady_text; /* with no profiles: links stay as they are at time 0 */
    const char *const
        *in_force; /* those of the user's settings and the file's that bear on a run */
    size_t in_force_count;
    uint64_t fingerprint; /* of the file, its profiles, the settings and the choice of hosts */
    uint64_t seed;        /* of random profiles */

    const char *const *hosts; /* the name of each of the net's first hosts */
    const bool *is_metered;   /* whether each of these has wattages */
    size_t host_count;
    const char *const *links; /* all of them, in SimGrid's order */
    size_t link_count;
    double reference_speed; /* the flops in a unit of time at speed 1 */
    bool has_host_wattages;
    bool has_link_wattages;
    bool changes; /* it has profiles, so each replication starts afresh */
    bool latencies_change;
    bool is_random; /* a profile is */
} tn_platform;

/* What is read after a replication: the energy of each host, that of these and all links together,
 * and then the bytes that crossed each link. */
static inline size_t tn_meter_count(const tn_platform *platform)
{
    return platform ? platform->host_count + 1 + platform->link_count : 0;
}

#endif
