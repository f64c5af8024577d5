/* A walk goes in epochs. Each has a new sample, so that no layout is fitted to one, and aims its
 * moves at the tasks that were critical when it began. */
#include "search/walk.h"

#include <math.h>

#include "search/justify.h"
#include "search/kernel_evaluator.h"
#include "search/list_evaluator.h"
#include "search/moves.h"
#include "sim/workers.h"
#include "stats/instant.h"

enum {
    EPOCH = 256,      /* moves */
    SHORT_EPOCH = 32, /* where a sample is one replication */
    PATHS = 8,        /* critical ones, traced for an epoch */
    ATTEMPTS = 16,    /* to find a move that changes something */
    MOST_SHIFTS = 8   /* before a justification, which mostly undoes a single one */
};

/* A step counts as one more move if it is justified, since that builds two schedules, and as one
 * more for so many numbers in the rows of pools that the average task passes over. */
enum { NUMBERS_FOR_A_MOVE = 16 * TN_LANES };

typedef struct {
    const tn_walk *walk;
    size_t width;
    tn_evaluator *evaluator;
    tn_list_evaluator lists;
    tn_mover mover;
    tn_justifier justifier; /* its job is NULL unless trials are justified */
    uint64_t step_cost;     /* in moves */
    tn_layout current;
    tn_layout trial;
    double *times; /* [waves x width], of the current layout */
    double *trial_times;
    tn_focus band;
    tn_task_id *critical; /* [PATHS x tasks] */
    uint32_t critical_count;
    tn_layout *best;
    double least; /* the best's time, if times are constant */
    tn_walk_end *end;
} walker;

static void keep_trial(walker *w)
{
    if (w->evaluator->keep)
        w->evaluator->keep(w->evaluator);
    tn_layout_copy(&w->current, &w->trial);
    double *spare = w->times;
    w->times = w->trial_times;
    w->trial_times = spare;
    if (w->width == 1 && w->times[0] <= w->least) {
        w->least = w->times[0];
        w->end->at_bound = w->least <= tn_end_of_instant(w->walk->bound);
        tn_layout_copy(w->best, &w->current);
    }
}

static tn_status time_afresh(walker *w, tn_evaluator *evaluator, const tn_layout *layout,
                             uint32_t waves, tn_error *err)
{
    TN_TRY(evaluator->load(evaluator, layout, true, err));
    for (uint32_t wave = 0; wave < waves; wave++)
        TN_TRY(evaluator->time(evaluator, wave, w->trial_times + wave * w->width, err));
    return TN_OK;
}

/* Of the trial's times. The caller frees the sample. */
static tn_status take_sample(const walker *w, uint32_t waves, tn_sample *sample, tn_error *err)
{
    for (size_t i = 0; i < waves * w->width; i++)
        TN_TRY(tn_sample_add(sample, &w->trial_times[i], 1, err));
    return tn_sample_close(sample, err);
}

static tn_status find_band(walker *w, tn_error *err)
{
    tn_sample sample = {0};
    tn_status status = take_sample(w, w->walk->waves, &sample, err);
    if (status == TN_OK)
        w->band = tn_objective_focus(w->walk->objective, &sample);
    tn_sample_free(&sample);
    return status;
}

/* Finds the critical tasks, and makes the trial the current layout in the order of time. */
static tn_status find_critical_tasks(walker *w, tn_error *err)
{
    tn_evaluator *evaluator = &w->lists.evaluator;
    evaluator->first_wave = w->evaluator->first_wave;
    TN_TRY(time_afresh(w, evaluator, &w->current, 1, err));
    w->critical_count = 0;
    for (uint32_t lane = 0; lane < PATHS && lane < w->width; lane++)
        w->critical_count +=
            tn_trace_critical_path(&w->lists, lane, w->critical + w->critical_count);
    tn_sort_by_start(&w->lists, &w->trial);
    return TN_OK;
}

static tn_status begin_epoch(walker *w, tn_error *err)
{
    const tn_walk *walk = w->walk;
    w->evaluator->first_wave = tn_rng_below(&w->mover.rng, INT32_MAX);
    TN_TRY(find_critical_tasks(w, err));
    TN_TRY(time_afresh(w, w->evaluator, &w->trial, walk->waves, err));
    if (walk->objective->kind != TN_LEAST_MEAN && w->width > 1)
        TN_TRY(find_band(w, err));
    keep_trial(w);
    return TN_OK;
}

/* ---- Testing a move ---- */

typedef struct {
    double sum;
    double squares;
} differences;

TN_INLINE double clamp(double time, tn_focus band)
{
    time = time > band.low ? time : band.low;
    return time < band.high ? time : band.high;
}

/* Sums in a fixed order that still vectorises. */
static void add_differences(const walker *w, uint32_t wave, differences *total)
{
    enum { COLUMNS = 4 };
    const double *trial = w->trial_times + wave * w->width;
    const double *current = w->times + wave * w->width;
    if (w->width == 1) {
        total->sum += *trial - *current;
        return;
    }
    tn_focus band = w->band;
    double sum[COLUMNS] = {0};
    double squares[COLUMNS] = {0};
    for (size_t lane = 0; lane < TN_LANES; lane += COLUMNS) {
#pragma omp simd
        for (size_t i = 0; i < COLUMNS; i++) {
            double difference = clamp(trial[lane + i], band) - clamp(current[lane + i], band);
            sum[i] += difference;
            squares[i] += difference * difference;
        }
    }
    for (size_t i = 0; i < COLUMNS; i++) {
        total->sum += sum[i];
        total->squares += squares[i];
    }
}

/* The standard errors by which a trial must beat its allowance after a part of the sample. It has
 * the benefit of the doubt at first. In the exact search, where moves are few, it must prove
 * itself. */
static double required_margin(const tn_walk *walk, double part)
{
    double first = walk->is_exact ? -0.3 : -1;
    double last = walk->is_exact ? 1.5 : 0;
    return first + (last - first) * sqrt(part);
}

/* Metropolis's rule, with the allowed loss drawn first, so that the test can stop early. In the
 * exact search, a move that changes no time is not worth the rest of the sample. */
static tn_status try_trial(walker *w, tn_error *err)
{
    const tn_walk *walk = w->walk;
    double allowance = walk->temperature * tn_rng_exponential(&w->mover.rng) * w->band.share;
    differences total = {0, 0};
    TN_TRY(w->evaluator->load(w->evaluator, &w->trial, false, err));
    for (uint32_t wave = 0; wave < walk->waves; wave++) {
        TN_TRY(w->evaluator->time(w->evaluator, wave, w->trial_times + wave * w->width, err));
        add_differences(w, wave, &total);
        double count = (double)((wave + 1) * w->width);
        double mean = total.sum / count;
        double error = sqrt(tn_larger(0, total.squares / count - mean * mean) / count);
        double doubt = required_margin(walk, (wave + 1.0) / walk->waves) * error;
        bool idle = walk->is_exact && w->width > 1 && total.squares == 0;
        if (mean + doubt > allowance || idle)
            return TN_OK;
    }
    keep_trial(w);
    return TN_OK;
}

static tn_task_id pick_task(walker *w)
{
    tn_rng *rng = &w->mover.rng;
    const tn_layout *layout = &w->trial;
    if (tn_rng_below(rng, 2) && w->critical_count > 0)
        return w->critical[tn_rng_below(rng, w->critical_count)];
    return layout->order[layout->started + tn_rng_below(rng, layout->tasks - layout->started)];
}

static bool propose(walker *w)
{
    tn_layout_copy(&w->trial, &w->current);
    for (int attempt = 0; attempt < ATTEMPTS && w->trial.started < w->trial.tasks; attempt++)
        if (tn_make_move(&w->mover, &w->trial, pick_task(w)))
            return true;
    return false;
}

static tn_status justify_trial(walker *w, tn_error *err)
{
    for (uint32_t more = tn_rng_below(&w->mover.rng, MOST_SHIFTS); more > 0; more--)
        tn_shift_task(&w->mover, &w->trial, pick_task(w));
    tn_justify(&w->justifier, &w->trial);
    return w->lists.job.arena.failed ? tn_no_memory(err) : TN_OK;
}

/* A launcher and a job under way look different from the end, so there a justification may never
 * give the best order, and half of the trials go without. */
static bool will_justify(walker *w)
{
    const tn_job *job = w->justifier.job;
    return job && !(job->features & (TN_WITH_LAUNCHER | TN_WITH_PROGRESS) &&
                    tn_rng_below(&w->mover.rng, 2));
}

static tn_status take_step(walker *w, tn_error *err)
{
    bool justifies = will_justify(w);
    uint64_t cost = w->step_cost + justifies;
    uint64_t left = w->walk->moves - w->end->moves;
    w->end->moves += cost < left ? cost : left;
    if (!propose(w))
        return TN_OK;
    if (justifies)
        TN_TRY(justify_trial(w, err));
    return try_trial(w, err);
}

/* Gaps are hard to fill by moves alone where a pool is more than one core's list. */
static void prepare_steps(walker *w)
{
    tn_job *job = &w->lists.job;
    w->step_cost = 1;
    if (w->walk->is_exact)
        return;
    uint64_t numbers = w->width * tn_max_plus_row_visits(&w->lists.max_plus);
    w->step_cost += numbers / job->task_count / NUMBERS_FOR_A_MOVE;
    if (w->width == 1 && (job->has_one_queue || !w->lists.can_resume))
        w->justifier = tn_justifier_create(job);
}

static tn_status score(walker *w, tn_error *err)
{
    uint32_t waves = w->walk->context->most_waves;
    w->evaluator->first_wave = 0;
    TN_TRY(time_afresh(w, w->evaluator, w->best, waves, err));
    tn_sample sample = {0};
    tn_status status = take_sample(w, waves, &sample, err);
    if (status == TN_OK)
        w->end->score = tn_objective_score(w->walk->objective, &sample);
    tn_sample_free(&sample);
    return status;
}

static tn_status go(walker *w, tn_error *err)
{
    const tn_walk *walk = w->walk;
    uint64_t epoch = w->width == 1 ? SHORT_EPOCH : EPOCH;
    tn_layout_copy(&w->current, w->best);
    for (uint64_t step = 0;
         w->end->moves < walk->moves && !w->end->at_bound && !tn_is_raised(walk->stop); step++) {
        if (step % epoch == 0)
            TN_TRY(begin_epoch(w, err));
        TN_TRY(take_step(w, err));
    }
    if (w->width > 1)
        tn_layout_copy(w->best, &w->current);
    return score(w, err);
}

tn_status tn_take_walk(const tn_walk *walk, tn_layout *layout, tn_walk_end *end, tn_error *err)
{
    const tn_search_context *context = walk->context;
    size_t replications = (size_t)context->most_waves * context->draws.width;
    tn_arena arena = {0};
    tn_kernel_evaluator exact = {0};
    walker w = {.walk = walk,
                .width = context->draws.width,
                .evaluator = walk->is_exact ? &exact.evaluator : &w.lists.evaluator,
                .current = tn_layout_create(layout->tasks, &arena),
                .trial = tn_layout_create(layout->tasks, &arena),
                .times = TN_ARRAY(&arena, double, replications),
                .trial_times = TN_ARRAY(&arena, double, replications),
                .band = TN_NO_FOCUS,
                .critical = TN_ARRAY(&arena, tn_task_id, (size_t)PATHS * layout->tasks),
                .best = layout,
                .least = INFINITY,
                .end = end};
    *end = (tn_walk_end){0};
    tn_status status = tn_list_evaluator_init(&w.lists, context, err);
    if (status == TN_OK && walk->is_exact)
        status = tn_kernel_evaluator_init(&exact, context, err);
    if (status == TN_OK) {
        w.mover = tn_mover_create(&w.lists.job, tn_rng_stream(walk->key, 0), &arena);
        prepare_steps(&w);
        status = arena.failed || w.lists.job.arena.failed ? tn_no_memory(err) : go(&w, err);
    }
    tn_job_free(&exact.job);
    tn_job_free(&w.lists.job);
    tn_arena_free(&arena);
    return status;
}
