#include "sim/run.h"

#include <math.h>

#include "base/number.h"

static tn_status collect(tn_collector *collector, tn_block block, const double *output,
                         tn_error *err)
{
    tn_run *run = (tn_run *)collector;
    const double *times = output + TN_OUTPUT_SUMS + run->replicator.sum_count;
    run->firings += (uint64_t)output[TN_OUTPUT_FIRINGS];
    run->deadlocks += (uint64_t)output[TN_OUTPUT_DEADLOCKS];
    for (size_t i = 0; i < run->replicator.sum_count; i++)
        run->sums[i] += output[TN_OUTPUT_SUMS + i];
    for (size_t i = 0; run->replicator.settings.reduces_variance && i < block.count; i++)
        tn_controlled_add(&run->controlled, times[i], times[run->replicator.block_size + i],
                          TN_STRATA);
    if (run->times)
        memcpy(run->times + (block.first - run->first), times, block.count * sizeof *times);
    if (run->sample_file) {
        tn_locale saved = tn_locale_enter_c();
        for (size_t i = 0; i < block.count; i++)
            fprintf(run->sample_file, "%.17g\n", times[i]);
        tn_locale_leave(saved);
    }
    return tn_sample_add(&run->sample, times, block.count, err);
}

static void report_progress(tn_collector *collector, uint64_t next)
{
    const tn_run *run = (const tn_run *)collector;
    tn_report_progress(run->listener, (double)next, (double)run->last);
}

tn_status tn_run_init(tn_run *run, const tn_experiment *experiment, tn_run_settings settings,
                      tn_error *err)
{
    *run = (tn_run){.collector = {collect, report_progress},
                    .replicator = tn_replicator_for(experiment, settings)};
    run->sums = TN_ARRAY(&run->arena, double, run->replicator.sum_count);
    return run->arena.failed ? tn_no_memory(err) : TN_OK;
}

void tn_run_free(tn_run *run)
{
    tn_sample_free(&run->sample);
    tn_arena_free(&run->arena);
}

tn_status tn_run_extend(tn_run *run, uint64_t count, const tn_listener *listener, tn_error *err)
{
    run->listener = listener;
    run->first = run->sample.count;
    run->last = run->first + count;
    tn_work_order order = {
        run->replicator.settings.engine, run->replicator.settings.workers, run->first, count,
        run->replicator.block_size,      run->replicator.settings.stop};
    return tn_team_run(&run->replicator.settings.team, &run->replicator.runner, order,
                       &run->collector, err);
}

static bool all_ended(const tn_run *run)
{
    return run->sample.finite.count == (double)run->sample.count;
}

tn_estimate tn_run_mean(const tn_run *run, double confidence)
{
    if (!all_ended(run))
        return (tn_estimate){INFINITY, INFINITY, INFINITY};
    tn_estimate mean;
    if (tn_controlled_mean(&run->controlled, confidence, &mean))
        return mean;
    return tn_estimate_mean(&run->sample.finite, confidence);
}

tn_estimate tn_run_measure(const tn_run *run, size_t measure, double confidence)
{
    const tn_question *question = run->replicator.experiment->question;
    const tn_measure *m = &question->measures[measure];
    const double *sums = run->sums + measure * TN_SUMS;
    if (!all_ended(run))
        return (tn_estimate){NAN, NAN, NAN};
    if (question->horizon == TN_AT_TIME && m->is_probability)
        return tn_estimate_share(sums[TN_SUM_Y], run->sample.finite.count, confidence);
    if (m->accumulates)
        return tn_estimate_within(tn_estimate_of_sums(sums, run->sample.finite.count, confidence),
                                  m->least, m->greatest);
    double past = question->since;
    tn_moments times = run->sample.finite;
    times.origin -= past;
    const double rest[TN_SUMS] = {sums[TN_SUM_Y], sums[TN_SUM_YY],
                                  sums[TN_SUM_YT] - past * sums[TN_SUM_Y]};
    return tn_estimate_within(tn_estimate_ratio(rest, &times, confidence), m->least, m->greatest);
}

const double *tn_run_detail_sums(const tn_run *run, size_t detail)
{
    return run->sums + (run->replicator.experiment->question->measure_count + detail) * TN_SUMS;
}
