/* A walk goes in legs. Each has a new sample, so that no layout is fitted to one, and aims its
 * moves at the tasks that were critical when it began. */
#include "search/walk.h"

#include <math.h>

#include "search/lists.h"
#include "search/moves.h"
#include "search/net_judge.h"

enum {
    LEG = 256,      /* moves */
    SHORT_LEG = 32, /* where a sample is one replication */
    PATHS = 8,      /* critical ones, traced for a leg */
    ATTEMPTS = 16   /* to find a move that changes something */
};

/* What single precision may add to a sum, as a share of it. */
#define ROUNDING 1e-6

typedef struct {
    const tn_walk *walk;
    size_t width;
    tn_judge *judge;
    tn_lists *lists;
    tn_mover mover;
    tn_layout current;
    tn_layout trial;
    float *times; /* [waves x width], of the current layout */
    float *trial_times;
    tn_focus band;
    tn_task_id *critical; /* [PATHS x tasks] */
    uint32_t critical_count;
    tn_layout *best;
    float least; /* the best's time, if times are constant */
    tn_walk_end *end;
} walker;

static void keep_trial(walker *w)
{
    if (w->judge->keep)
        w->judge->keep(w->judge);
    tn_layout_copy(&w->current, &w->trial);
    float *spare = w->times;
    w->times = w->trial_times;
    w->trial_times = spare;
    if (w->width == 1 && w->times[0] <= w->least) {
        w->least = w->times[0];
        w->end->at_bound = w->least <= w->walk->bound * (1 + ROUNDING);
        tn_layout_copy(w->best, &w->current);
    }
}

static tn_status time_afresh(walker *w, tn_judge *judge, const tn_layout *layout, uint32_t waves,
                             tn_error *err)
{
    TN_TRY(judge->hear(judge, layout, true, err));
    for (uint32_t wave = 0; wave < waves; wave++)
        TN_TRY(judge->time(judge, wave, w->trial_times + wave * w->width, err));
    return TN_OK;
}

/* Of the trial's times. The caller frees the sample. */
static tn_status take_sample(const walker *w, uint32_t waves, tn_sample *sample, tn_error *err)
{
    for (size_t i = 0; i < waves * w->width; i++)
        TN_TRY(tn_sample_add(sample, &(double){w->trial_times[i] * w->walk->court->unit}, 1, err));
    return tn_sample_close(sample, err);
}

static tn_status find_band(walker *w, tn_error *err)
{
    tn_sample sample = {0};
    tn_status status = take_sample(w, w->walk->waves, &sample, err);
    if (status == TN_OK)
        w->band = tn_objective_focus(w->walk->objective, &sample, w->walk->court->unit);
    tn_sample_free(&sample);
    return status;
}

/* Finds the critical tasks, and makes the trial the current layout in the order of time. */
static tn_status survey(walker *w, tn_error *err)
{
    tn_judge *judge = tn_lists_judge(w->lists);
    judge->first_wave = w->judge->first_wave;
    TN_TRY(time_afresh(w, judge, &w->current, 1, err));
    w->critical_count = 0;
    for (uint32_t lane = 0; lane < PATHS && lane < w->width; lane++)
        w->critical_count +=
            tn_lists_critical_path(w->lists, lane, w->critical + w->critical_count);
    tn_lists_sort(w->lists, &w->trial);
    return TN_OK;
}

static tn_status begin_leg(walker *w, tn_error *err)
{
    const tn_walk *walk = w->walk;
    w->judge->first_wave = tn_rng_below(&w->mover.rng, INT32_MAX);
    TN_TRY(survey(w, err));
    TN_TRY(time_afresh(w, w->judge, &w->trial, walk->waves, err));
    if (walk->objective->kind != TN_LEAST_MEAN && w->width > 1)
        TN_TRY(find_band(w, err));
    keep_trial(w);
    return TN_OK;
}

/* ---- Judging a move ---- */

typedef struct {
    double sum;
    double squares;
} differences;

TN_INLINE float clamp(float time, tn_focus band)
{
    time = time > band.low ? time : band.low;
    return time < band.high ? time : band.high;
}

/* Sums in a fixed order that still vectorises. */
static void add_differences(const walker *w, uint32_t wave, differences *total)
{
    enum { COLUMNS = 4 };
    const float *trial = w->trial_times + wave * w->width;
    const float *current = w->times + wave * w->width;
    if (w->width == 1) {
        total->sum += *trial - *current;
        return;
    }
    tn_focus band = w->band;
    float sum[COLUMNS] = {0};
    float squares[COLUMNS] = {0};
    for (size_t lane = 0; lane < TN_WAVE; lane += COLUMNS) {
#pragma omp simd
        for (size_t i = 0; i < COLUMNS; i++) {
            float difference = clamp(trial[lane + i], band) - clamp(current[lane + i], band);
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
 * the benefit of the doubt at first. On the net, where moves are few, it must prove itself. */
static double demand(const tn_walk *walk, double part)
{
    double first = walk->on_net ? -0.3 : -1;
    double last = walk->on_net ? 1.5 : 0;
    return first + (last - first) * sqrt(part);
}

/* Metropolis's rule, with the allowed loss drawn first, so that the test can stop early. On the
 * net, a move that changes no time is not worth the rest of the sample. */
static tn_status try_trial(walker *w, tn_error *err)
{
    const tn_walk *walk = w->walk;
    double allowance = walk->temperature * tn_rng_exponential(&w->mover.rng) * w->band.share;
    differences total = {0, 0};
    TN_TRY(w->judge->hear(w->judge, &w->trial, false, err));
    for (uint32_t wave = 0; wave < walk->waves; wave++) {
        TN_TRY(w->judge->time(w->judge, wave, w->trial_times + wave * w->width, err));
        add_differences(w, wave, &total);
        double count = (double)((wave + 1) * w->width);
        double mean = total.sum / count;
        double error = sqrt(tn_larger(0, total.squares / count - mean * mean) / count);
        double doubt = demand(walk, (wave + 1.0) / walk->waves) * error;
        bool idle = walk->on_net && w->width > 1 && total.squares == 0;
        if (mean + doubt > allowance || idle)
            return TN_OK;
    }
    keep_trial(w);
    return TN_OK;
}

static bool propose(walker *w)
{
    tn_rng *rng = &w->mover.rng;
    tn_layout_copy(&w->trial, &w->current);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        tn_task_id task = tn_rng_below(rng, 2) ? w->critical[tn_rng_below(rng, w->critical_count)]
                                               : tn_rng_below(rng, w->trial.tasks);
        if (tn_make_move(&w->mover, &w->trial, task))
            return true;
    }
    return false;
}

static tn_status score(walker *w, tn_error *err)
{
    uint32_t waves = w->walk->court->most_waves;
    w->judge->first_wave = 0;
    TN_TRY(time_afresh(w, w->judge, w->best, waves, err));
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
    uint64_t leg = w->width == 1 ? SHORT_LEG : LEG;
    tn_layout_copy(&w->current, w->best);
    for (; w->end->moves < walk->moves && !w->end->at_bound && !tn_is_raised(walk->stop);
         w->end->moves++) {
        if (w->end->moves % leg == 0)
            TN_TRY(begin_leg(w, err));
        if (propose(w))
            TN_TRY(try_trial(w, err));
    }
    if (w->width > 1)
        tn_layout_copy(w->best, &w->current);
    return score(w, err);
}

tn_status tn_take_walk(const tn_walk *walk, tn_clock *clock, tn_layout *layout, tn_walk_end *end,
                       tn_error *err)
{
    const tn_court *court = walk->court;
    size_t replications = (size_t)court->most_waves * court->luck.width;
    tn_arena arena = {0};
    tn_net_judge net_judge = tn_net_judge_create(court, clock);
    walker w = {.walk = walk,
                .width = court->luck.width,
                .lists = tn_lists_create(court, &arena),
                .mover = tn_mover_create(court->model, tn_rng_stream(walk->key, 0), &arena),
                .current = tn_layout_create(layout->tasks, &arena),
                .trial = tn_layout_create(layout->tasks, &arena),
                .times = TN_ARRAY(&arena, float, replications),
                .trial_times = TN_ARRAY(&arena, float, replications),
                .band = TN_NO_FOCUS,
                .critical = TN_ARRAY(&arena, tn_task_id, (size_t)PATHS * layout->tasks),
                .best = layout,
                .least = INFINITY,
                .end = end};
    *end = (tn_walk_end){0};
    if (!arena.failed)
        w.judge = walk->on_net ? &net_judge.judge : tn_lists_judge(w.lists);
    tn_status status = arena.failed ? tn_no_memory(err) : go(&w, err);
    tn_net_judge_free(&net_judge);
    tn_arena_free(&arena);
    return status;
}
