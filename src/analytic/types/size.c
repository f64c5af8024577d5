#include "analytic/types/size.h"

#include <math.h>

/* The ways for each core to be in one of so many conditions. */
static double combinations(double conditions, uint32_t cores, bool cores_differ)
{
    if (cores_differ)
        return pow(conditions, cores);
    double ways = 1;
    for (uint32_t core = 1; core <= cores; core++)
        ways = ways * (conditions + core - 1) / core;
    return ways;
}

/* A type that arrives by itself can end any number of times, so its counters take every value. */
static double longest_count(const tn_types *types, tn_task_id parent)
{
    double longest = 1;
    for (const tn_spawn *s = types->spawns; s < types->spawns + types->spawn_count; s++)
        longest = s->parent == parent ? fmax(longest, s->every) : longest;
    return longest;
}

double tn_types_least_states(const tn_model *model)
{
    const tn_types *types = model->types;
    double states = 1;
    double sources = 0;
    double counted = 1;
    tn_task_id last = TN_NONE;
    for (const tn_inflow *in = types->inflows; in < types->inflows + types->inflow_count; in++) {
        if (in->count > 1 || (last != TN_NONE && in->type <= last))
            continue; /* so that no type counts twice */
        last = in->type;
        states *= types->buffer[in->type] + 1.0;
        sources++;
        counted = fmax(counted, longest_count(types, in->type));
    }
    /* Under preemption, buffers can fill only while the highest of these types has all cores. */
    for (size_t on = 0; !types->preemptive && on < model->machine.processors.count; on++)
        states *= combinations(sources, model->machine.processors.at[on].cores, false);
    return fmax(states, counted);
}

/* The ways for the cores to be busy, and to be busy or idle. */
typedef struct {
    double busy;
    double any;
} core_states;

static core_states count_core_states(const tn_lumping *lumping, tn_band band, double lumps)
{
    const tn_model *model = lumping->model;
    core_states ways = {1, 1};
    for (tn_processor_id on = 0; on < model->machine.processors.count; on++) {
        double conditions = lumps;
        bool has_phases = false;
        for (uint32_t rank = band.first; rank < band.end; rank++) {
            const tn_law *law = tn_task_law(model, model->types->by_rank[rank], on);
            conditions += law->family == TN_ERLANG ? law->shape : 1;
            has_phases |= law->family == TN_ERLANG;
        }
        /* A core's task may lie in any of several slots, and hide a paused one. */
        if (model->types->preemptive)
            conditions *= 3;
        if (has_phases && model->machine.processors.at[on].cores > 1)
            conditions *= band.end - band.first;
        uint32_t cores = model->machine.processors.at[on].cores;
        ways.busy *= combinations(conditions, cores, has_phases || model->types->preemptive);
        ways.any *= combinations(conditions + 1, cores, has_phases || model->types->preemptive);
    }
    return ways;
}

double tn_submodel_states(const tn_lumping *lumping, tn_band band)
{
    const tn_types *types = lumping->model->types;
    double higher = tn_lump_buffer(lumping, (tn_band){0, band.first});
    double lower = tn_lump_buffer(lumping, (tn_band){band.end, (uint32_t)types->count});
    double backlogs = (higher + 1) * (lower + 1);
    for (uint32_t rank = band.first; rank < band.end; rank++)
        backlogs *= types->buffer[types->by_rank[rank]] + 1.0;
    double counters = 1;
    for (const tn_spawn *s = types->spawns; s < types->spawns + types->spawn_count; s++)
        counters *= tn_keeps(lumping, band, s->parent) ? s->every : 1;

    /* Nothing waits while a core is idle. */
    core_states ways = count_core_states(lumping, band, (higher > 0) + (lower > 0));
    return counters * (ways.busy * (backlogs - 1) + ways.any);
}
