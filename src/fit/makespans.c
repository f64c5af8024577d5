/* All is reckoned in the logarithm of the time that remains. */
#include "fit/makespans.h"

#include <float.h>
#include <stdlib.h>

#include "fit/uncertainty.h"
#include "model/runtime.h"
#include "stats/sample.h"

size_t tn_affordable(const tn_scenario *scenario, double tasks, size_t least, size_t most)
{
    double count = tasks / (double)scenario->model.graph.tasks.count;
    return (size_t)fmin(fmax(count, (double)least), (double)most);
}

static double log_rest(const tn_scenario *scenario, double makespan)
{
    return log(fmax(makespan - scenario->model.progress.now, DBL_MIN));
}

typedef struct {
    double median;
    double sd;
    double firings;
} simulated;

/* Leaves the logarithms in `logs`, in the order of the replications, unless that is NULL. */
static simulated simulate(tn_scenario *scenario, tn_replications replications, double *logs)
{
    double *own = calloc(replications.count, sizeof *own);
    scenario->arena.failed |= !own;
    if (!own)
        return (simulated){0};
    double firings = tn_simulate_scenario(scenario, replications, own, NULL);
    tn_moments moments = {0};
    for (size_t i = 0; i < replications.count; i++) {
        own[i] = log_rest(scenario, own[i]);
        tn_moments_add(&moments, own[i]);
    }
    if (logs)
        memcpy(logs, own, replications.count * sizeof *own);
    simulated found = {tn_interpolated_quantile(own, replications.count, 0.5),
                       sqrt(fmax(0, tn_moments_variance(&moments))), firings};
    free(own);
    return found;
}

/* Random times lengthen a job, about in proportion to their variance. Measured means are already
 * random, with `noise` times the true variance, and the simulation adds 1 + `noise` times as much.
 * So the truth lies between the replay and the simulation, and at the replay for one record. */
static double share_of_simulation(const tn_forecast *forecast)
{
    return (1 - forecast->noise) / (1 + forecast->noise);
}

static double centre_of(const tn_forecast *forecast, tn_scenario *scenario, double simulated_median)
{
    double replay = log_rest(scenario, tn_replay(scenario, NULL));
    return replay + share_of_simulation(forecast) * (simulated_median - replay);
}

/* The model's error was measured on runs that were given their own times. For such a run,
 * it is the whole error, and the spread of times only sets a floor to it. */
static double added_error(const tn_forecast *forecast, double simulated_sd)
{
    if (forecast->is_of_recorded_run)
        return sqrt(fmax(0, pow(forecast->model_error, 2) - simulated_sd * simulated_sd));
    return forecast->model_error;
}

/* Unlike Student's law, the logistic leaves the mean of a time finite. */
static double logistic_quantile(double p)
{
    return log(p / (1 - p)) * TN_NORMAL_HALF_WIDTH / log(1 / TN_FORECAST_TAIL - 1);
}

double tn_sample_makespans(tn_forecast *forecast, tn_replications replications, double *times)
{
    tn_scenario *fitted = &forecast->fitted;
    size_t count = replications.count;
    if (tn_is_over(&fitted->model))
        return tn_simulate_scenario(fitted, replications, times, NULL);
    simulated found = simulate(fitted, replications, times);
    double error = added_error(forecast, found.sd);
    /* Replications are in no order, so evenly spaced errors are independent of them. */
    for (size_t i = 0; i < count; i++)
        times[i] += error * logistic_quantile(((double)i + 0.5) / (double)count);
    double shift =
        centre_of(forecast, fitted, found.median) - tn_interpolated_quantile(times, count, 0.5);
    for (size_t i = 0; i < count; i++)
        times[i] = fitted->model.progress.now + exp(times[i] + shift);
    return found.firings;
}

tn_estimate tn_predict_makespan(tn_forecast *forecast, tn_replications replications)
{
    tn_scenario *fitted = &forecast->fitted;
    simulated found = simulate(fitted, replications, NULL);
    double now = fitted->model.progress.now;
    double centre = centre_of(forecast, fitted, found.median);
    double half_width = TN_NORMAL_HALF_WIDTH * hypot(found.sd, added_error(forecast, found.sd));
    return (tn_estimate){now + exp(centre), now + exp(centre - half_width),
                         now + exp(centre + half_width)};
}

double tn_median_makespan(const tn_forecast *forecast, tn_scenario *variant,
                          tn_replications replications)
{
    double simulated_median =
        share_of_simulation(forecast) > 0 ? simulate(variant, replications, NULL).median : 0;
    return variant->model.progress.now + exp(centre_of(forecast, variant, simulated_median));
}
