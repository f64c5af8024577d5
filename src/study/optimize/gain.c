/* The start and what was found run the same replications, so their difference is paired. */
#include <math.h>
#include <stdlib.h>

#include "formats/formats.h"
#include "stats/instant.h"
#include "study/optimize/optimize.h"
#include "study/stopping.h"
#include "study/summary.h"

/* The first so many times are kept, and later ones pass through as much room again. */
enum { KEPT = 1 << 18 };

enum { BEFORE, AFTER, SIDES };

typedef struct {
    const tn_options *options;
    tn_entry sides[SIDES];
    size_t count;     /* 1 if the search found nothing */
    double *times;    /* [SIDES][2 x KEPT] */
    tn_moments gains; /* of each replication: in time, or in meeting the deadline */
} duel;

static double *times_of(const duel *d, size_t side)
{
    return d->times + side * 2 * KEPT;
}

static bool by(double time, double limit)
{
    return time <= tn_end_of_instant(limit);
}

static double gain_of(const tn_objective *objective, double before, double after)
{
    if (objective->kind == TN_MEET_DEADLINE)
        return by(after, objective->deadline) - by(before, objective->deadline);
    return by(before, after) && by(after, before) ? 0 : before - after;
}

static tn_status run_round(duel *d, uint64_t goal, const tn_listener *listener, tn_error *err)
{
    uint64_t done = d->sides[BEFORE].run.sample.count;
    size_t count = goal - done < KEPT ? (size_t)(goal - done) : KEPT;
    size_t first = done < KEPT ? (size_t)done : KEPT;
    for (size_t side = 0; side < d->count; side++) {
        tn_run *run = &d->sides[side].run;
        run->times = times_of(d, side) + first;
        run->progress_before = (double)(done * (d->count - 1) + side * count);
        run->progress_after = (double)(goal * d->count - done - count) - run->progress_before;
        TN_TRY(tn_run_extend(run, count, listener, err));
    }
    for (size_t i = first; i < first + count; i++)
        tn_moments_add(&d->gains, gain_of(&d->options->objective, times_of(d, BEFORE)[i],
                                          times_of(d, d->count - 1)[i]));
    return TN_OK;
}

static tn_status replicate(duel *d, tn_error *err)
{
    const tn_run *first = &d->sides[BEFORE].run;
    tn_stopping stopping = tn_stopping_of(d->options, TN_DEFAULT_PRECISION);
    tn_watch watch;
    tn_watch_start(&watch, &d->options->listener, &first->job);
    for (double error = 0;;) {
        uint64_t next;
        TN_TRY(tn_next_count(&stopping, first->sample.count, error, &next, err));
        if (next == first->sample.count)
            return TN_OK;
        while (first->sample.count < next)
            TN_TRY(run_round(d, next, &watch.listener, err));
        error = fmax(
            tn_relative_error(tn_run_mean(first, d->options->confidence)),
            tn_relative_error(tn_run_mean(&d->sides[d->count - 1].run, d->options->confidence)));
    }
}

/* Of the events that each side's time is within its limit. */
static double correlation(const duel *d, double before_limit, double after_limit)
{
    size_t count = (size_t)fmin(d->gains.count, KEPT);
    double n = (double)count;
    double before = 0;
    double after = 0;
    double both = 0;
    for (size_t i = 0; i < count; i++) {
        bool first = by(times_of(d, BEFORE)[i], before_limit);
        bool second = by(times_of(d, AFTER)[i], after_limit);
        before += first;
        after += second;
        both += first && second;
    }
    double spread = sqrt(before * (n - before) * after * (n - after));
    return spread > 0 ? (n * both - before * after) / spread : 0;
}

/* A sample quantile errs in proportion to the share of times below the true one (Bahadur), so two
 * of them are correlated as those events are. */
static tn_estimate quantile_gain(const duel *d)
{
    tn_estimate q[SIDES];
    for (size_t side = 0; side < SIDES; side++)
        q[side] = tn_sample_quantile(&d->sides[side].run.sample, d->options->objective.level,
                                     d->options->confidence);
    double a = tn_half_width(q[BEFORE]);
    double b = tn_half_width(q[AFTER]);
    double shared = 2 * a * b * correlation(d, q[BEFORE].value, q[AFTER].value);
    double half_width = isfinite(a + b) ? sqrt(fmax(0, a * a + b * b - shared)) : INFINITY;
    double gain = gain_of(&d->options->objective, q[BEFORE].value, q[AFTER].value);
    return (tn_estimate){gain, gain - half_width, gain + half_width};
}

static tn_estimate paired_gain(const duel *d)
{
    if (d->options->objective.kind == TN_LEAST_QUANTILE)
        return quantile_gain(d);
    return tn_estimate_mean(&d->gains, d->options->confidence);
}

static tn_estimate objective_of(const duel *d, const tn_run *run)
{
    const tn_objective *objective = &d->options->objective;
    double confidence = d->options->confidence;
    if (objective->kind == TN_LEAST_MEAN)
        return tn_run_mean(run, confidence);
    if (objective->kind == TN_LEAST_QUANTILE)
        return tn_sample_quantile(&run->sample, objective->level, confidence);
    return tn_estimate_share(tn_sample_below(&run->sample, objective->deadline),
                             (double)run->sample.count, confidence);
}

static void put_objective(tn_result *record, const duel *d, const tn_entry *after)
{
    static const char *const kinds[] = {"mean", "quantile", "deadline"};
    const tn_objective *objective = &d->options->objective;
    tn_put_text(record, "kind", kinds[objective->kind]);
    if (objective->kind == TN_LEAST_QUANTILE)
        tn_put_number(record, "level", objective->level);
    if (objective->kind == TN_MEET_DEADLINE)
        tn_put_number(record, "time", objective->deadline);
    tn_put_estimate(record, "before", objective_of(d, &d->sides[BEFORE].run));
    tn_put_estimate(record, "after", objective_of(d, &after->run));
}

static void put_tasks(tn_result *list, const tn_subject *subject)
{
    for (tn_task_id id = 0; id < subject->model->graph.tasks.count; id++)
        tn_put_number(tn_put_task(list, subject, id), "priority", subject->allocation.priority[id]);
}

static tn_status conclude(duel *d, const tn_command *command, const tn_candidate *start,
                          tn_error *err)
{
    TN_TRY(replicate(d, err));
    uint64_t firings = 0;
    for (size_t side = 0; side < d->count; side++) {
        TN_TRY(tn_sample_close(&d->sides[side].run.sample, err));
        firings += d->sides[side].run.firings;
    }
    bool changed = d->count == SIDES && paired_gain(d).value >= 0;
    const tn_entry *after = &d->sides[changed ? AFTER : BEFORE];

    tn_result *result = command->result;
    tn_put_model(result, &after->subject);
    tn_put_effort(result, &after->subject, after->run.sample.count, firings);
    tn_result *origin = tn_put_record(result, "start");
    tn_put_text(origin, "heuristic", start->heuristic);
    tn_put_text(origin, "dispatch", tn_dispatch_names[start->dispatch]);
    tn_put_text(result, "dispatch", tn_dispatch_names[after->model.graph.dispatch]);
    tn_put_flag(result, "changed", changed);
    put_objective(tn_put_record(result, "objective"), d, after);
    tn_put_estimate(result, "gain", changed ? paired_gain(d) : (tn_estimate){0, 0, 0});
    tn_put_completion(tn_put_record(result, "before"), &d->sides[BEFORE].run, d->options);
    tn_put_completion(tn_put_record(result, "after"), &after->run, d->options);
    put_tasks(tn_put_list(result, "tasks"), &after->subject);
    return command->output ? tn_write_model(&after->model, NULL, command->output, err) : TN_OK;
}

tn_status tn_report_gain(const tn_command *command, const tn_candidate *start,
                         const tn_candidate *found, tn_error *err)
{
    duel d = {.options = command->options,
              .count = found->searched ? SIDES : 1,
              .times = calloc((size_t)SIDES * 2 * KEPT, sizeof *d.times)};
    tn_status status = d.times ? TN_OK : tn_no_memory(err);
    for (size_t side = 0; status == TN_OK && side < d.count; side++)
        status = tn_entry_init(&d.sides[side], command->model, d.options,
                               side == BEFORE ? start : found, err);
    if (status == TN_OK)
        status = conclude(&d, command, start, err);
    for (size_t side = 0; side < SIDES; side++)
        tn_entry_free(&d.sides[side]);
    free(d.times);
    return status;
}
