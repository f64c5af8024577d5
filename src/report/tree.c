#include "report/tree.h"

#include "base/number.h"

static void put_interval(tn_result *parent, const char *key, tn_estimate estimate)
{
    tn_put_pair(parent, key, estimate.low, estimate.high);
}

static void put_value(tn_result *record, const char *key, const char *interval_key,
                      tn_estimate estimate, bool sampled)
{
    tn_put_number(record, key, estimate.value);
    if (sampled && (isnan(estimate.value) || !isnan(estimate.low)))
        put_interval(record, interval_key, estimate);
}

tn_result *tn_put_estimate(tn_result *parent, const char *key, tn_estimate estimate)
{
    tn_result *record = tn_put_record(parent, key);
    put_value(record, "mean", "ci", estimate, true);
    return record;
}

/* ---- The model ---- */

static void put_runtime(tn_result *record, const tn_model_summary *model)
{
    tn_result *features = tn_put_list(record, "features");
    for (size_t i = 0; i < model->features.count; i++)
        tn_put_text(features, NULL, model->features.at[i]);
    if (model->may_fail)
        tn_put_number(record, "success", model->success);
    if (model->is_under_way) {
        tn_put_count(record, "finished", model->finished);
        tn_put_count(record, "running", model->running);
    }
}

void tn_put_model(tn_result *result, const tn_model_summary *model)
{
    tn_result *record = tn_put_record(result, "model");
    tn_put_text(record, "name", model->name);
    tn_put_text(record, "kind", tn_workloads[model->workload].name);
    tn_put_text(record, "description", tn_workloads[model->workload].description);
    if (tn_workload_has(model->workload, TN_HAS_NET)) {
        tn_put_count(record, "places", model->places);
        tn_put_count(record, "transitions", model->transitions);
    }
    if (model->arrival_rate > 0) {
        tn_put_number(record, "arrival_rate", model->arrival_rate);
        tn_put_text(record, "mode", tn_mode_names[model->mode]);
    }
    if (tn_workload_has(model->workload, TN_HAS_TASKS)) {
        tn_put_count(record, "tasks", model->tasks);
        tn_put_count(record, "processors", model->processors);
        tn_put_flag(record, "unlimited", model->unlimited);
        if (!model->unlimited)
            tn_put_count(record, "cores", model->cores);
    }
    if (tn_workload_has(model->workload, TN_HAS_GRAPH)) {
        tn_put_text(record, "network", model->network);
        tn_put_text(record, "dispatch", tn_dispatch_names[model->dispatch]);
        tn_put_text(record, "distribution", model->distribution);
        if (!isnan(model->cv))
            tn_put_number(record, "cv", model->cv);
        put_runtime(record, model);
    }
    tn_result *columns = model->columns.count > 0 ? tn_put_record(record, "columns") : NULL;
    for (size_t i = 0; i < model->columns.count; i++)
        tn_put_text(columns, model->columns.at[i].meaning, model->columns.at[i].heading);
    if (model->unit)
        tn_put_text(result, "unit", tn_unit_symbol(model->unit));
}

void tn_put_now(tn_result *result, const tn_model_summary *model)
{
    if (model->is_under_way)
        tn_put_number(result, "now", model->now);
}

void tn_put_allocation(tn_result *result, tn_allocation_summary allocation)
{
    if (!allocation.heuristic)
        return;
    tn_put_text(result, "heuristic", allocation.heuristic);
    tn_put_flag(result, "random", allocation.random);
}

void tn_put_recorded(tn_result *result, const tn_recorded_summary *recorded)
{
    if (!recorded->tool)
        return;
    tn_result *record = tn_put_record(result, "recorded");
    tn_put_text(record, "tool", recorded->tool);
    tn_put_text(record, "state", tn_run_state_names[recorded->state]);
    if (!isnan(recorded->makespan))
        tn_put_number(record, "makespan", recorded->makespan);
    if (recorded->cores > 0) {
        tn_put_count(record, "cores", recorded->cores);
        tn_put_flag(record, "cores_are_peak", recorded->cores_are_peak);
    }
    if (recorded->build_count > 0) {
        tn_put_count(record, "build", recorded->build);
        tn_put_count(record, "builds", recorded->build_count);
    }
}

tn_result *tn_put_bounds(tn_result *result, const tn_mean_bounds *bounds)
{
    tn_result *record = bounds->known ? tn_put_record(result, "bounds") : NULL;
    tn_put_number(record, "critical_path", bounds->critical_path);
    tn_put_number(record, "load", bounds->load);
    tn_put_number(record, "lower", bounds->lower);
    tn_put_number(record, "upper", bounds->upper);
    return record;
}

/* ---- Distributions ---- */

/* Times below count from `zero`: the start of a job, or now. What has passed takes no more time. */
static double since(double zero, double time)
{
    return zero > 0 && time < zero ? 0 : time - zero;
}

static tn_estimate estimate_since(double zero, tn_estimate time)
{
    return (tn_estimate){since(zero, time.value), since(zero, time.low), since(zero, time.high)};
}

static void put_quantiles(tn_result *record, const tn_distribution *d, double zero)
{
    tn_result *values = tn_put_record(record, "quantiles");
    tn_result *intervals = d->sampled ? tn_put_record(record, "quantile_ci") : NULL;
    tn_result *asked = NULL;
    for (const tn_quantile *q = d->quantiles.at; q < d->quantiles.at + d->quantiles.count; q++) {
        tn_digits key = tn_exact_digits(q->level);
        tn_put_number(values, key.text, since(zero, q->time.value));
        put_interval(intervals, key.text, estimate_since(zero, q->time));
        if (q->asked && !asked)
            asked = tn_put_list(record, "levels");
        if (q->asked)
            tn_put_number(asked, NULL, q->level);
    }
}

static void put_chosen_points(tn_result *record, const tn_distribution *d, double zero)
{
    tn_result *times = tn_put_list(record, "at");
    tn_result *points = tn_put_list(record, "cdf");
    tn_result *intervals = d->sampled ? tn_put_list(record, "cdf_ci") : NULL;
    for (const tn_chance *chance = d->chosen.at; chance < d->chosen.at + d->chosen.count;
         chance++) {
        tn_put_number(times, NULL, since(zero, chance->time));
        tn_put_pair(points, NULL, since(zero, chance->time), chance->probability.value);
        put_interval(intervals, NULL, chance->probability);
    }
}

/* The quantiles, the deadline and the CDF. */
static void put_distribution(tn_result *record, const tn_distribution *d, double zero)
{
    if (d->quantiles.count == 0)
        return;
    put_quantiles(record, d, zero);
    if (!isnan(d->deadline.time)) {
        tn_result *deadline = tn_put_record(record, "deadline");
        tn_put_number(deadline, "time", since(zero, d->deadline.time));
        put_value(deadline, "probability", "ci", d->deadline.probability, d->sampled);
        tn_estimate met = d->deadline.probability;
        put_value(tn_put_record(deadline, "missed"), "probability", "ci",
                  (tn_estimate){fmax(0, 1 - met.value), 1 - met.high, 1 - met.low}, d->sampled);
    }
    tn_put_number(record, "cdf_band", d->band);
    if (d->chosen.count > 0) {
        put_chosen_points(record, d, zero);
        return;
    }
    tn_result *points = tn_put_list(record, "cdf");
    for (size_t i = 0; i < d->curve.count; i++)
        tn_put_pair(points, NULL, since(zero, d->curve.at[i].time), d->curve.at[i].probability);
}

/* A job is run given that it succeeds, and may even so never meet an --until. */
static void put_reached(tn_result *record, const tn_model_summary *model, const tn_distribution *d)
{
    if (!isinf(d->mean.value) && !model->may_fail)
        return;
    tn_estimate met = isinf(d->mean.value) ? d->reached : (tn_estimate){1, 1, 1};
    double success = model->may_fail ? model->success : 1;
    put_value(tn_put_record(record, "reached"), "probability", "ci",
              (tn_estimate){success * met.value, success * met.low, success * met.high},
              d->sampled);
}

static void put_time(tn_result *record, const tn_model_summary *model, const tn_distribution *d,
                     double zero)
{
    tn_put_number(record, "mean", since(zero, d->mean.value));
    tn_put_number(record, "sd", d->sd);
    if (d->sampled)
        put_interval(record, "ci", estimate_since(zero, d->mean));
    put_reached(record, model, d);
    put_distribution(record, d, zero);
}

void tn_put_completion(tn_result *result, const char *key, const tn_model_summary *model,
                       const tn_distribution *completion)
{
    if (completion)
        put_time(tn_put_record(result, key), model, completion, 0);
}

void tn_put_remaining(tn_result *result, const char *key, const tn_model_summary *model,
                      const tn_distribution *completion)
{
    if (completion && model->is_under_way)
        put_time(tn_put_record(result, key), model, completion, model->now);
}

/* ---- Measures and tasks ---- */

void tn_put_measures(tn_result *result, tn_measure_list measures, bool sampled)
{
    tn_result *all = tn_put_record(result, "measures");
    for (size_t i = 0; i < measures.count; i++) {
        const tn_measured *measure = &measures.at[i];
        tn_result *record = tn_put_record(all, measure->name);
        put_value(record, "mean", "ci", measure->mean, sampled);
        if (measure->distribution) {
            tn_put_number(record, "sd", measure->distribution->sd);
            put_distribution(record, measure->distribution, 0);
        }
    }
}

static void put_tasks(tn_result *result, tn_task_list tasks, bool sampled)
{
    tn_result *list = tn_put_list(result, "tasks");
    for (size_t i = 0; i < tasks.count; i++) {
        const tn_task_figures *task = &tasks.at[i];
        tn_result *record = tn_put_record(list, NULL);
        tn_put_text(record, "id", task->id);
        if (task->processor)
            tn_put_text(record, "processor", task->processor);
        put_value(record, "start", "start_ci", task->start, sampled);
        put_value(record, "finish", "finish_ci", task->finish, sampled);
        put_value(record, "execution", "execution_ci", task->execution, sampled);
        if (sampled)
            put_value(record, "criticality", "criticality_ci", task->criticality, sampled);
    }
}

void tn_put_plan(tn_result *result, const tn_task_plan *plan, bool timed)
{
    tn_result *list = tn_put_list(result, "tasks");
    for (size_t i = 0; i < plan->tasks.count; i++) {
        const tn_planned_task *task = &plan->tasks.at[i];
        tn_result *record = tn_put_record(list, NULL);
        tn_put_text(record, "id", task->id);
        tn_put_text(record, "processor", plan->processors.at[task->processor]);
        if (timed) {
            tn_put_count(record, "cores", task->cores);
            tn_put_number(record, "dispatched", task->dispatched);
            tn_put_number(record, "start", task->start);
            tn_put_number(record, "finish", task->finish);
        }
        tn_put_number(record, "priority", task->priority);
        if (task->waited_for)
            tn_put_text(record, "waited_for", task->waited_for);
    }
}

/* ---- Simulations and solutions ---- */

void tn_put_effort(tn_result *result, const tn_effort *effort)
{
    tn_put_text(result, "engine", effort->engine);
    tn_put_count(result, "seed", effort->seed);
    tn_put_number(result, "confidence", effort->confidence);
    tn_put_count(result, "replications", effort->replications);
    tn_put_count(result, "firings", effort->firings);
    tn_put_flag(result, "partial", effort->partial);
    if (effort->reduces_variance)
        tn_put_flag(result, "variance_reduction", true);
}

void tn_put_times(tn_result *result, const tn_model_summary *model,
                  const tn_distribution *completion)
{
    tn_put_now(result, model);
    tn_put_completion(result, "completion", model, completion);
    tn_put_remaining(result, "remaining", model, completion);
}

static void put_run_summary(tn_result *result, const tn_long_run_summary *run)
{
    tn_result *record = tn_put_record(result, "long_run");
    tn_put_number(record, "time", run->time);
    tn_put_flag(record, "deadlock", run->deadlock);
    tn_put_number(record, "warm_up", run->warm_up);
    tn_put_count(record, "batches", run->batches);
    tn_put_flag(record, "settled", run->settled);
    if (run->has_other_ends)
        tn_put_flag(record, "other_ends", true);
}

static void put_long_run(tn_result *result, const tn_simulate_outcome *simulation)
{
    if (simulation->is_stream) {
        tn_put_flag(result, "overloaded", simulation->stream.overloaded);
        tn_result *stream = tn_put_record(result, "stream");
        tn_put_estimate(stream, "capacity", simulation->stream.capacity);
        tn_put_estimate(stream, "load", simulation->stream.load);
    }
    tn_put_effort(result, &simulation->effort);
    if (!simulation->stream.overloaded)
        put_run_summary(result, &simulation->long_run);
    tn_put_measures(result, simulation->measures, true);
}

static void put_replications(tn_result *result, const tn_model_summary *model,
                             const tn_simulate_outcome *simulation)
{
    tn_put_effort(result, &simulation->effort);
    if (simulation->time > 0)
        tn_put_number(result, "time", simulation->time);
    if (simulation->deadlocks > 0)
        tn_put_count(result, "deadlocks", simulation->deadlocks);
    tn_put_times(result, model, simulation->completion);
    tn_put_measures(result, simulation->measures, true);
    tn_put_flag(result, "details", simulation->tasks.count > 0);
    put_tasks(result, simulation->tasks, true);
}

void tn_put_simulation(tn_result *result, const tn_model_summary *model,
                       const tn_simulate_outcome *simulation)
{
    if (simulation->is_long)
        put_long_run(result, simulation);
    else
        put_replications(result, model, simulation);
}

static void put_count_or_number(tn_result *result, tn_named_number number)
{
    if (number.value >= 0 && number.value < 0x1p53 && number.value == floor(number.value))
        tn_put_count(result, number.name, (uint64_t)number.value);
    else
        tn_put_number(result, number.name, number.value);
}

static void put_check(tn_result *result, const tn_cross_check *check)
{
    tn_put_number(result, "model_error", check->model_error);
    tn_result *record = tn_put_record(result, "check");
    tn_put_effort(record, &check->effort);
    tn_put_bounds(record, &check->bounds);
    tn_result *figures = tn_put_record(record, "figures");
    for (size_t i = 0; i < check->figures.count; i++) {
        const tn_checked_figure *figure = &check->figures.at[i];
        tn_result *entry = tn_put_record(figures, figure->quantity);
        tn_put_number(entry, "value", figure->value);
        put_value(entry, "simulated", "ci", figure->simulated, true);
        tn_put_number(entry, "error", figure->error);
        tn_put_number(entry, "model_error", figure->most_error);
        tn_put_flag(entry, "main", figure->is_main);
    }
}

void tn_put_solution(tn_result *result, const tn_model_summary *model,
                     const tn_solve_outcome *solution)
{
    tn_put_text(result, "method", solution->method);
    tn_put_flag(result, "exact", solution->exact);
    tn_put_text(result, "how", solution->how);
    tn_put_number(result, "accuracy", solution->accuracy);
    for (size_t i = 0; i < solution->effort.count; i++)
        put_count_or_number(result, solution->effort.at[i]);
    if (solution->check.made)
        put_check(result, &solution->check);
    bool sampled = solution->rejected;
    if (sampled) {
        tn_put_effort(result, &solution->simulation);
        if (solution->long_run.batches > 0)
            put_run_summary(result, &solution->long_run);
        tn_put_solution(tn_put_record(result, "rejected"), model, solution->rejected);
    }
    if (solution->is_stream)
        tn_put_flag(result, "overloaded", solution->overloaded);
    if (solution->time > 0)
        tn_put_number(result, "time", solution->time);
    tn_put_times(result, model, solution->completion);
    tn_put_measures(result, solution->measures, sampled);
    tn_put_flag(result, "details", solution->details);
    put_tasks(result, solution->tasks, sampled);
}
