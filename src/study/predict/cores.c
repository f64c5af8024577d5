#include "fit/makespans.h"
#include "study/predict/advice.h"

#define TASKS_FOR_EACH_POINT 1e5
enum { FEWEST_REPLICATIONS = 5, MOST_REPLICATIONS = 512, MOST_POINTS = 32 };

typedef struct {
    const tn_forecast *forecast;
    tn_replications replications;
    tn_arena *arena;
} study;

/* The median time that remains. */
static double time_on(const study *s, uint32_t cores)
{
    tn_scenario variant;
    double time = 1;
    if (tn_scenario_copy(&variant, &s->forecast->fitted, NULL) == TN_OK) {
        tn_set_cores(&variant, cores);
        time = tn_median_makespan(s->forecast, &variant, s->replications);
    }
    s->arena->failed |= variant.arena.failed;
    tn_scenario_free(&variant);
    return time - s->forecast->fitted.model.progress.now;
}

/* Tasks that are running keep their cores, and so do all where a file insists on them. */
static uint32_t fewest_cores(const tn_model *model)
{
    uint32_t running = 0;
    uint32_t widest = 1;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        uint32_t cores = tn_profile_of(&model->graph, task).cores;
        running += tn_has_started(model, task) && !tn_has_finished(model, task) ? cores : 0;
        widest = cores > widest ? cores : widest;
    }
    return running > widest ? running : widest;
}

/* It may be on fewer cores than all: with more, tasks reach the launcher in a worse order. */
static double least_time(const study *s, uint32_t fewest, double unlimited)
{
    double least = unlimited;
    double time = NAN;
    for (uint32_t cores = fewest; cores < TN_MAX_CORES && time != unlimited; cores *= 2) {
        time = time_on(s, cores);
        least = fmin(least, time);
    }
    return least;
}

static uint32_t enough_cores(const study *s, uint32_t fewest, double goal)
{
    uint32_t too_few = fewest - 1;
    uint32_t enough = fewest;
    for (; enough < TN_MAX_CORES / 2 && time_on(s, enough) > goal; enough *= 2)
        too_few = enough;
    /* To within a few percent, since each try is a forecast. */
    while (enough - too_few > 1 + enough / 32) {
        uint32_t middle = too_few + (enough - too_few) / 2;
        *(time_on(s, middle) > goal ? &too_few : &enough) = middle;
    }
    return enough;
}

/* The next power of 2, unless one of the two others comes first. */
static uint32_t next_point(uint32_t after, uint32_t own, uint32_t enough)
{
    uint32_t next = 1;
    while (next <= after)
        next *= 2;
    next = own > after && own < next ? own : next;
    return enough > after && enough < next ? enough : next;
}

void tn_advise_on_cores(const tn_forecast *forecast, double median, double mean, uint64_t seed,
                        tn_arena *arena, tn_advice *advice)
{
    const tn_model *model = &forecast->fitted.model;
    if (model->machine.processors.count > 1 && !model->machine.unlimited)
        return;
    size_t count = tn_affordable(&forecast->fitted, TASKS_FOR_EACH_POINT, FEWEST_REPLICATIONS,
                                 MOST_REPLICATIONS);
    study s = {forecast, {seed, 0, count}, arena};
    uint32_t own = model->machine.unlimited ? 0 : model->machine.processors.at[0].cores;
    uint32_t fewest = fewest_cores(model);
    double unlimited = time_on(&s, TN_MAX_CORES);
    double now = model->progress.now;
    double as_forecast = own > 0 ? time_on(&s, own) : unlimited;
    advice->enough_cores =
        enough_cores(&s, fewest, least_time(&s, fewest, unlimited) / (1 - TN_NEGLIGIBLE_GAIN));

    advice->cores.at = TN_ARRAY(arena, tn_time_on_cores, MOST_POINTS);
    uint32_t most = 2 * (own > advice->enough_cores ? own : advice->enough_cores);
    for (uint32_t cores = next_point(fewest - 1, own, advice->enough_cores);
         advice->cores.at && cores <= most && cores <= TN_MAX_CORES;
         cores = next_point(cores, own, advice->enough_cores)) {
        double ratio = time_on(&s, cores) / as_forecast;
        advice->cores.at[advice->cores.count++] =
            (tn_time_on_cores){cores, now + ratio * (median - now), now + ratio * (mean - now)};
    }
}
