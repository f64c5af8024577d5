#include "sim/run.h"

#include <math.h>

#include "base/number.h"
#include "stats/rare.h"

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
    tn_status status = tn_team_run(&run->replicator.settings.team, &run->replicator.runner, order,
                                   &run->collector, err);
    return status == TN_ELIMIT && tn_is_raised(order.stop) ? TN_OK : status;
}

tn_status tn_run_review(tn_run *run, tn_error *err)
{
    return tn_find_rare_events(run->replicator.experiment, run->replicator.settings.seed,
                               (double)run->sample.count, &run->rare, err);
}

static bool all_ended(const tn_run *run)
{
    return run->sample.finite.count == (double)run->sample.count;
}

tn_estimate tn_run_plain_mean(const tn_run *run, double confidence)
{
    if (!all_ended(run))
        return (tn_estimate){INFINITY, INFINITY, INFINITY};
    tn_estimate mean;
    if (tn_controlled_mean(&run->controlled, confidence, &mean))
        return mean;
    return tn_estimate_mean(&run->sample.finite, confidence);
}

/* The sample shows jumps by its skewness. Where it shows neither those nor the spread that the
 * model has, slack hides that spread, and nothing tells what becomes of the job once the slack is
 * spent. */
static double greatest_jump(const tn_run *run)
{
    const tn_moments *times = &run->sample.finite;
    double mean = tn_moments_mean(times) - run->replicator.experiment->question->since;
    double sd = sqrt(tn_moments_variance(times));
    double skewness = fabs(tn_moments_skewness(times));
    double possible = fmax(run->rare.delay, run->rare.stretch * mean);
    bool is_hidden = possible > TN_COMMON_JUMP * sd && skewness <= TN_COMMON_JUMP;
    return fmax(possible, is_hidden ? mean : skewness * sd);
}

tn_estimate tn_run_mean(const tn_run *run, double confidence)
{
    tn_estimate mean = tn_run_plain_mean(run, confidence);
    if (!isfinite(tn_half_width(mean)))
        return mean;
    double jump = greatest_jump(run);
    return tn_allow_for_jumps(mean, fmin(jump, mean.value), jump, run->sample.finite.count,
                              confidence);
}

/* By how much a rare event moves one replication's part in a measure. */
static double measure_jump(const tn_run *run, const tn_measure *m, double value, double time)
{
    const tn_question *question = run->replicator.experiment->question;
    double range = m->greatest - m->least;
    if (question->horizon == TN_AT_TIME)
        return !run->rare.has_chance              ? 0
               : m->kind == TN_MEASURE_THROUGHPUT ? 1 / question->time
               : m->kind == TN_MEASURE_TOKENS     ? fabs(m->factor)
                                                  : 1;
    double jump = greatest_jump(run);
    if (jump <= TN_COMMON_JUMP * sqrt(tn_moments_variance(&run->sample.finite)))
        return 0;
    return jump / time * (isfinite(range) ? range : fmax(fabs(value), 1 / time));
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
    double past = question->since;
    tn_moments times = run->sample.finite;
    times.origin -= past;
    const double rest[TN_SUMS] = {sums[TN_SUM_Y], sums[TN_SUM_YY],
                                  sums[TN_SUM_YT] - past * sums[TN_SUM_Y]};
    double time = tn_moments_mean(&times);
    tn_estimate mean = tn_estimate_ratio(rest, &times, confidence);
    double jump = measure_jump(run, m, mean.value, time);
    if (m->accumulates) {
        mean = tn_estimate_of_sums(sums, times.count, confidence);
        jump *= question->horizon == TN_AT_TIME ? question->time : time;
    }
    return tn_estimate_within(tn_allow_for_jumps(mean, jump, jump, times.count, confidence),
                              m->least, m->greatest);
}

const double *tn_run_detail_sums(const tn_run *run, size_t detail)
{
    return run->sums + (run->replicator.experiment->question->measure_count + detail) * TN_SUMS;
}
