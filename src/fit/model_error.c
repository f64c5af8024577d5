#include "fit/model_error.h"

#include "fit/overheads.h"
#include "fit/uncertainty.h"

/* Assumptions, as relative errors: of a replay; of fitted overheads; and of the tasks' times on
 * e times as many cores or tasks as any run had, or on other machines. */
#define REPLAY_ERROR 0.02
#define OVERHEAD_ERROR 0.25
#define EXTRAPOLATION_ERROR 0.05

static double ratio_beyond(double value, double least, double most)
{
    if (value == 0 || most == 0)
        return 1;
    return value / fmin(fmax(value, least), most);
}

tn_extrapolation tn_extrapolation_of(const tn_history *history, const tn_run_weights *weights,
                                     const tn_conditions *job)
{
    tn_conditions least = {.tasks = INFINITY, .cores = INFINITY};
    tn_conditions most = {0};
    bool on_other_machines = true;
    for (size_t i = 0; i < history->count; i++) {
        const tn_conditions *run = &history->runs[i].conditions;
        if (weights->of[i] == 0)
            continue;
        least.tasks = fmin(least.tasks, run->tasks);
        most.tasks = fmax(most.tasks, run->tasks);
        least.cores = fmin(least.cores, run->cores > 0 ? run->cores : INFINITY);
        most.cores = fmax(most.cores, run->cores);
        on_other_machines &= tn_on_other_machines(job, run);
    }
    return (tn_extrapolation){ratio_beyond(job->tasks, least.tasks, most.tasks),
                              ratio_beyond(job->cores, least.cores, most.cores),
                              on_other_machines && most.tasks > 0};
}

/* An overhead is a sum of many delays, so its error grows less than it does. This makes the errors
 * of long and short runs comparable. */
static double error_scale(tn_point_forecast forecast)
{
    return sqrt((tn_overhead_share(forecast) + REPLAY_ERROR) / forecast.makespan);
}

static double scaled_error(tn_history *history, const tn_run_weights *usable, size_t left_out)
{
    tn_run_weights others = tn_weights_without(history, left_out);
    for (size_t i = 0; i < history->count; i++)
        others.of[i] *= usable->of[i] > 0;
    tn_instance *run = &history->runs[left_out];
    double predicted = tn_makespan_under(run, tn_fit_overheads(history, &others));
    return log(run->makespan / predicted) /
           error_scale((tn_point_forecast){predicted, run->replay});
}

double tn_model_error(tn_history *history, const tn_run_weights *weights,
                      tn_point_forecast forecast, tn_extrapolation beyond)
{
    size_t runs = 0;
    for (size_t i = 0; i < history->count; i++)
        runs += weights->of[i] > 0;

    /* A variance needs more runs than a mean does, so the weights are flatter. */
    tn_run_weights flat = {0};
    double total = 0;
    double absolute = 0;
    for (size_t i = 0; runs > 1 && i < history->count; i++) {
        if (weights->of[i] == 0)
            continue;
        flat.of[i] = sqrt(weights->of[i]);
        total += flat.of[i];
        absolute += flat.of[i] * fabs(scaled_error(history, weights, i) * error_scale(forecast));
    }
    double freedom = fmin(tn_effective_count(flat.of, history->count), fmax(0, (double)runs - 1));
    /* From the mean absolute error, which one freak run sways less than the mean square. */
    double sd = tn_pooled_sd(total > 0 ? M_PI / 2 * pow(absolute / total, 2) : 0, freedom,
                             REPLAY_ERROR + OVERHEAD_ERROR * tn_overhead_share(forecast));
    double distance =
        hypot(hypot(log(beyond.tasks), log(beyond.cores)), beyond.on_other_machines ? 1 : 0);
    /* As for a regression line, whose error grows with the distance from its data. */
    return hypot(sd * tn_student_factor(freedom) * hypot(1, distance),
                 EXTRAPOLATION_ERROR * distance);
}
