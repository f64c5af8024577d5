#include "analytic/closed/mva_step.h"

#include <math.h>

static uint32_t servers_at(tn_queues queues, uint32_t station)
{
    return queues.servers ? queues.servers[station] : 1;
}

size_t tn_mva_row_length(tn_queues queues)
{
    size_t length = 0;
    for (uint32_t station = 0; station < queues.count; station++)
        length += servers_at(queues, station);
    return length;
}

/* How many times its demand an arriving customer spends at a station. */
static double stretch(double queue, const double *chances, uint32_t servers)
{
    if (servers == 1)
        return 1 + queue;
    double spare = 0;
    for (uint32_t present = 0; present + 1 < servers; present++)
        spare += (servers - 1 - present) * chances[present];
    return (1 + queue + spare) / servers;
}

/* Returns the time of a cycle, and adds `throughput` times its parts to the queues. */
static double go_round(tn_queues queues, const tn_customers *kind, double throughput, double *row)
{
    double cycle = kind->delay;
    const double *chances = kind->without + queues.count;
    for (uint32_t station = 0; station < queues.count; station++) {
        uint32_t servers = servers_at(queues, station);
        double time = kind->demands[station] * stretch(kind->without[station], chances, servers);
        cycle += time;
        row[station] += throughput * time;
        chances += servers - 1;
    }
    return cycle;
}

/* That of no customer follows from the mean number of idle servers. */
static void find_chances(const tn_customers *kinds, size_t count, uint32_t station,
                         uint32_t servers, size_t offset, double *row)
{
    double idle = servers;
    for (const tn_customers *kind = kinds; kind < kinds + count; kind++) {
        double busy = kind->throughput * kind->demands[station];
        idle -= busy;
        for (uint32_t present = 1; present < servers; present++) {
            double chance = busy * kind->without[offset + present - 1] / present;
            idle -= (servers - present) * chance;
            if (present + 1 < servers)
                row[offset + present] += chance;
        }
    }
    row[offset] = fmax(0, idle / servers);
}

void tn_mva_step(tn_queues queues, tn_customers *kinds, size_t count, double *row)
{
    for (size_t i = 0, length = tn_mva_row_length(queues); i < length; i++)
        row[i] = 0;
    for (tn_customers *kind = kinds; kind < kinds + count; kind++) {
        kind->throughput = kind->population / go_round(queues, kind, 0, row);
        go_round(queues, kind, kind->throughput, row);
    }
    size_t offset = queues.count;
    for (uint32_t station = 0; queues.servers && station < queues.count; station++) {
        if (queues.servers[station] > 1)
            find_chances(kinds, count, station, queues.servers[station], offset, row);
        offset += queues.servers[station] - 1;
    }
}
