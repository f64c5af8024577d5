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
    if (sampled)
        put_interval(record, interval_key, estimate);
}

tn_result *tn_put_estimate(tn_result *parent, const char *key, tn_estimate estimate)
{
    tn_result *record = tn_put_record(parent, key);
    put_value(record, "mean", "ci", estimate, true);
    return record;
}

/* ---- The model ---- */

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
    }
    if (tn_workload_has(model->workload, TN_HAS_GRAPH)) {
        tn_put_text(record, "network", model->network);
        tn_put_text(record, "dispatch", tn_dispatch_names[model->dispatch]);
        tn_put_text(record, "distribution", model->distribution);
        if (!isnan(model->cv))
            tn_put_number(record, "cv", model->cv);
    }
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

static void put_quantiles(tn_result *record, const tn_distribution *d)
{
    tn_result *values = tn_put_record(record, "quantiles");
    tn_result *intervals = d->sampled ? tn_put_record(record, "quantile_ci") : NULL;
    for (size_t i = 0; i < d->quantiles.count; i++) {
        tn_digits key = tn_exact_digits(d->quantiles.at[i].level);
        tn_put_number(values, key.text, d->quantiles.at[i].time.value);
        put_interval(intervals, key.text, d->quantiles.at[i].time);
    }
}

static void put_chosen_points(tn_result *record, const tn_distribution *d)
{
    tn_result *times = tn_put_list(record, "at");
    tn_result *points = tn_put_list(record, "cdf");
    tn_result *intervals = d->sampled ? tn_put_list(record, "cdf_ci") : NULL;
    for (const tn_chance *chance = d->chosen.at; chance < d->chosen.at + d->chosen.count;
         chance++) {
        tn_put_number(times, NULL, chance->time);
        tn_put_pair(points, NULL, chance->time, chance->probability.value);
        put_interval(intervals, NULL, chance->probability);
    }
}

/* The quantiles, the deadline and the CDF. */
static void put_distribution(tn_result *record, const tn_distribution *d)
{
    if (d->quantiles.count == 0)
        return;
    put_quantiles(record, d);
    if (!isnan(d->deadline.time)) {
        tn_result *deadline = tn_put_record(record, "deadline");
        tn_put_number(deadline, "time", d->deadline.time);
        put_value(deadline, "probability", "ci", d->deadline.probability, d->sampled);
    }
    tn_put_number(record, "cdf_band", d->band);
    if (d->chosen.count > 0) {
        put_chosen_points(record, d);
        return;
    }
    tn_result *points = tn_put_list(record, "cdf");
    for (size_t i = 0; i < d->curve.count; i++)
        tn_put_pair(points, NULL, d->curve.at[i].time, d->curve.at[i].probability);
}

void tn_put_completion(tn_result *result, const char *key, const tn_distribution *completion)
{
    if (!completion)
        return;
    tn_result *record = tn_put_record(result, key);
    tn_put_number(record, "mean", completion->mean.value);
    tn_put_number(record, "sd", completion->sd);
    if (completion->sampled)
        put_interval(record, "ci", completion->mean);
    if (isinf(completion->mean.value))
        put_value(tn_put_record(record, "reached"), "probability", "ci", completion->reached,
                  completion->sampled);
    put_distribution(record, completion);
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
            put_distribution(record, measure->distribution);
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

static void put_long_run(tn_result *result, const tn_simulate_outcome *simulation)
{
    if (simulation->is_stream) {
        tn_put_flag(result, "overloaded", simulation->stream.overloaded);
        tn_result *stream = tn_put_record(result, "stream");
        tn_put_estimate(stream, "capacity", simulation->stream.capacity);
        tn_put_estimate(stream, "load", simulation->stream.load);
    }
    tn_put_effort(result, &simulation->effort);
    if (!simulation->stream.overloaded) {
        const tn_long_run_summary *run = &simulation->long_run;
        tn_result *record = tn_put_record(result, "long_run");
        tn_put_number(record, "time", run->time);
        tn_put_flag(record, "deadlock", run->deadlock);
        tn_put_number(record, "warm_up", run->warm_up);
        tn_put_count(record, "batches", run->batches);
        tn_put_flag(record, "settled", run->settled);
    }
    tn_put_measures(result, simulation->measures, true);
}

static void put_replications(tn_result *result, const tn_simulate_outcome *simulation)
{
    tn_put_effort(result, &simulation->effort);
    if (simulation->time > 0)
        tn_put_number(result, "time", simulation->time);
    if (simulation->deadlocks > 0)
        tn_put_count(result, "deadlocks", simulation->deadlocks);
    tn_put_completion(result, "completion", simulation->completion);
    tn_put_measures(result, simulation->measures, true);
    tn_put_flag(result, "details", simulation->tasks.count > 0);
    put_tasks(result, simulation->tasks, true);
}

void tn_put_simulation(tn_result *result, const tn_simulate_outcome *simulation)
{
    (simulation->is_long ? put_long_run : put_replications)(result, simulation);
}

static void put_count_or_number(tn_result *result, tn_named_number number)
{
    if (number.value >= 0 && number.value < 0x1p53 && number.value == floor(number.value))
        tn_put_count(result, number.name, (uint64_t)number.value);
    else
        tn_put_number(result, number.name, number.value);
}

void tn_put_solution(tn_result *result, const tn_solve_outcome *solution)
{
    tn_put_text(result, "method", solution->method);
    tn_put_flag(result, "exact", solution->exact);
    tn_put_text(result, "how", solution->how);
    tn_put_number(result, "accuracy", solution->accuracy);
    for (size_t i = 0; i < solution->effort.count; i++)
        put_count_or_number(result, solution->effort.at[i]);
    if (solution->is_stream)
        tn_put_flag(result, "overloaded", solution->overloaded);
    if (solution->time > 0)
        tn_put_number(result, "time", solution->time);
    tn_put_completion(result, "completion", solution->completion);
    tn_put_measures(result, solution->measures, false);
    tn_put_flag(result, "details", solution->details);
    put_tasks(result, solution->tasks, false);
}
