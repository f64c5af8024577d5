/* A SimGrid platform file, and the part of it that a net runs on. */
#ifndef TN_NET_PLATFORM_H
#define TN_NET_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *path;
    const char *text;            /* as plain UTF-8, if the file is not that; else NULL */
    const char *const *settings; /* as SimGrid's --cfg takes them */
    size_t setting_count;
    const char *const *hosts; /* the name of each of the net's first hosts */
    size_t host_count;
    const char *const *links; /* all of them, in SimGrid's order */
    size_t link_count;
    double reference_speed; /* the flops in a unit of time at speed 1 */
    uint64_t fingerprint;   /* of the file, its profiles, and all the above */
    bool has_host_wattages;
    bool has_link_wattages;
    bool changes; /* speeds or bandwidths follow profiles, so each replication starts afresh */
} tn_platform;

/* What is read after a replication: the energy of each host, that of these and all links together,
 * and then the bytes that crossed each link. */
static inline size_t tn_meter_count(const tn_platform *platform)
{
    return platform ? platform->host_count + 1 + platform->link_count : 0;
}

#endif
