#include "analytic/types/bands.h"

#include <math.h>

#include "analytic/types/size.h"
#include "base/number.h"

/* The states of all chains that are solved, counted each time: some seconds of work. */
#define WORK_BUDGET 3e5

enum { USUAL_ITERATIONS = 5, SHORTEST_LUMP_BUFFER = 4, LONGEST_CUT_BUFFER = 1024 };

static const char *name_at(const tn_lumping *lumping, uint32_t rank)
{
    return tn_name(&lumping->model->graph.names, lumping->model->types->by_rank[rank]);
}

/* ---- Groups that are given ---- */

/* Cuts the next name from the text, and moves on past the separator, which it returns. */
static char cut_name(char **text, const char **name)
{
    char *end = *text + strcspn(*text, ",/");
    char separator = *end;
    *end = '\0';
    *name = tn_trim(*text);
    *text = end + (separator != '\0');
    return separator;
}

/* Sets 1 + the number of the group of each rank. */
static tn_status read_groups(tn_lumping *lumping, char *text, uint32_t *group_of, tn_error *err)
{
    lumping->band_count = 1;
    for (char separator = ','; separator;) {
        const char *name;
        separator = cut_name(&text, &name);
        tn_task_id type = tn_names_find(&lumping->model->graph.names, name);
        if (type == TN_NONE)
            return tn_fail(err, TN_EINPUT, "--groups: unknown type '%s'", name);
        if (group_of[lumping->rank[type]])
            return tn_fail(err, TN_EINPUT, "--groups names '%s' twice", name);
        group_of[lumping->rank[type]] = (uint32_t)lumping->band_count;
        lumping->band_count += separator == '/';
    }
    return TN_OK;
}

static tn_status make_bands(tn_lumping *lumping, const uint32_t *group_of, tn_error *err)
{
    for (uint32_t rank = 0; rank < lumping->model->types->count; rank++) {
        if (!group_of[rank])
            return tn_fail(err, TN_EINPUT, "--groups leaves out '%s'", name_at(lumping, rank));
        tn_band *band = &lumping->bands[group_of[rank] - 1];
        if (band->end == 0)
            band->first = rank;
        else if (band->end != rank)
            return tn_fail(err, TN_EINPUT,
                           "--groups: a group is a run of priorities, but '%s' comes between '%s' "
                           "and '%s'",
                           name_at(lumping, band->end), name_at(lumping, band->end - 1),
                           name_at(lumping, rank));
        band->end = rank + 1;
    }
    return TN_OK;
}

/* ---- Groups that are chosen ---- */

/* Makes each band in turn as wide as `states` allows, and says whether the result will do. */
static bool try_bands(tn_lumping *lumping, double states, double max_states)
{
    uint32_t count = (uint32_t)lumping->model->types->count;
    double work = 0;
    bool fits = true;
    lumping->band_count = 0;
    for (tn_band band = {0, 1}; band.first < count; band = (tn_band){band.end, band.end + 1}) {
        while (band.end < count &&
               tn_submodel_states(lumping, (tn_band){band.first, band.end + 1}) <= states)
            band.end++;
        lumping->bands[lumping->band_count++] = band;
        double size = tn_submodel_states(lumping, band);
        fits &= size <= max_states;
        work += size * (tn_band_feeds_back(lumping, band) ? USUAL_ITERATIONS : 1);
    }
    return fits && work <= WORK_BUDGET;
}

static void choose_bands(tn_lumping *lumping, double max_states)
{
    if (try_bands(lumping, INFINITY, max_states))
        return;
    for (size_t states = (size_t)fmin(max_states, WORK_BUDGET); states > 0; states /= 2)
        if (try_bands(lumping, (double)states, max_states))
            return;
    /* The last try stands, and the solver says if it is past the limit. */
    lumping->lump_buffer = LONGEST_CUT_BUFFER;
    while (!try_bands(lumping, 0, max_states) && lumping->lump_buffer > SHORTEST_LUMP_BUFFER)
        lumping->lump_buffer -= 1 + lumping->lump_buffer / 8;
}

tn_status tn_lumping_init(tn_lumping *lumping, const tn_model *model, const char *groups,
                          size_t max_states, tn_arena *arena, tn_error *err)
{
    size_t count = model->types->count;
    *lumping = (tn_lumping){.model = model,
                            .rank = TN_ARRAY(arena, uint32_t, count),
                            .bands = TN_ARRAY(arena, tn_band, count),
                            .lump_buffer = TN_MAX_BUFFER};
    uint32_t *group_of = TN_ARRAY(arena, uint32_t, count);
    char *text = groups ? tn_arena_copy(arena, groups) : NULL;
    if (arena->failed)
        return tn_no_memory(err);
    for (uint32_t rank = 0; rank < count; rank++)
        lumping->rank[model->types->by_rank[rank]] = rank;
    if (!text) {
        choose_bands(lumping, (double)max_states);
        return TN_OK;
    }
    TN_TRY(read_groups(lumping, text, group_of, err));
    return make_bands(lumping, group_of, err);
}

const char *tn_lumping_text(const tn_lumping *lumping, tn_arena *arena)
{
    size_t size = 0;
    for (uint32_t rank = 0; rank < lumping->model->types->count; rank++)
        size += strlen(name_at(lumping, rank)) + 1;
    char *text = TN_ARRAY(arena, char, size);
    if (!text)
        return NULL;
    char *end = text;
    for (const tn_band *b = lumping->bands; b < lumping->bands + lumping->band_count; b++) {
        for (uint32_t rank = b->first; rank < b->end; rank++) {
            end = stpcpy(end, name_at(lumping, rank));
            *end++ = rank + 1 < b->end ? ',' : '/';
        }
    }
    text[size - 1] = '\0';
    return text;
}
