/* The posterior means of the run's effect, and then of each kind's, for normal logarithms. */
#include "fit/pace.h"

/* Beyond this share of the squared times, the evidence is that of a single task. */
#define SHARE_OF_A_SINGLE_TASK 0.7

/* Sums over tasks. */
typedef struct {
    double taken;
    double expected;
    double variance; /* of `taken`, from effects below the one in question */
    double taken_squared;
    double expected_squared;
    double products;
} pace;

static void add_task(pace *p, double taken, double expected, double variance)
{
    p->taken += taken;
    p->expected += expected;
    p->variance += variance;
    p->taken_squared += taken * taken;
    p->expected_squared += expected * expected;
    p->products += taken * expected;
}

/* The variance of log(ratio) that the tasks' disagreement shows, so that one task that stalled does
 * not pass for a slow machine. If it is alone, either is as likely. */
static double observed_noise(const pace *p, double ratio)
{
    double squared_sum = p->expected * p->expected;
    if (p->expected_squared > SHARE_OF_A_SINGLE_TASK * squared_sum)
        return pow(log(ratio), 2) / 2;
    double own = p->taken / p->expected;
    double residuals = p->taken_squared - 2 * own * p->products + own * own * p->expected_squared;
    /* By the secant, which keeps the number of sds that the ratio lies from 1. */
    double slope = ratio == 1 ? 1 : log(ratio) / (ratio - 1);
    return residuals / (squared_sum - p->expected_squared) * pow(slope * ratio / own, 2);
}

typedef struct {
    double factor;
    double sd; /* of its logarithm */
} effect;

/* Beyond the factor `known`. An effect that shows itself to be larger than its prior sd is
 * believed, since a machine that is twice as slow is no chance that the history could have shown.
 */
static effect effect_in(const pace *p, double known, double prior_sd)
{
    double ratio = p->taken / p->expected / known;
    if (!(ratio > 0 && isfinite(ratio)))
        return (effect){1, prior_sd};
    double noise = fmax(p->variance / (p->expected * p->expected), observed_noise(p, ratio));
    double variance = fmax(prior_sd * prior_sd, pow(log(ratio), 2) - noise);
    double trust = variance > 0 ? variance / (variance + noise) : 0;
    return (effect){pow(ratio, trust), sqrt(trust * noise)};
}

typedef struct {
    const tn_instance *job;
    const tn_task_time *times;
    const tn_time_spread *spread;
    pace run;
    pace *kinds;
} evidence;

static void observe(evidence *e, tn_task_id task)
{
    const tn_task_time *time = &e->times[task];
    uint32_t kind = tn_kind_of(e->job, task);
    double taken = tn_work_so_far(e->job, task);
    /* A task that took no time was up to date, unless the clock is too coarse for it. */
    bool was_skipped = taken == 0 && time->mean > 2 * e->job->model->recorded.resolution;
    if (time->source > TN_FROM_SAME_TASK || was_skipped)
        return;
    double variance = (1 + time->noise) * pow(time->mean * e->spread->task[kind], 2);
    add_task(&e->kinds[kind], taken, time->mean, variance);
    add_task(&e->run, taken, time->mean, variance);
}

/* A running task counts once it is slower than those that have finished, as if it ended now. */
static void observe_tasks(evidence *e)
{
    const tn_model *model = e->job->model;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        if (tn_has_finished(model, task))
            observe(e, task);
    double ratio = e->run.expected > 0 ? e->run.taken / e->run.expected : 1;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        if (!tn_has_finished(model, task) && e->times[task].mean > 0 &&
            tn_work_so_far(e->job, task) > ratio * e->times[task].mean)
            observe(e, task);
}

double tn_learn_pace(const tn_history *history, const tn_instance *job, tn_task_time *times,
                     tn_time_spread *spread, tn_arena *arena)
{
    evidence e = {job, times, spread, .kinds = TN_ARRAY(arena, pace, history->kinds.list.count)};
    if (!e.kinds)
        return 1;
    observe_tasks(&e);
    for (size_t kind = 0; kind < history->kinds.list.count; kind++)
        e.run.variance += pow(e.kinds[kind].expected * spread->kind, 2);
    effect run = effect_in(&e.run, 1, spread->run);
    /* The kinds keep their spread, since a machine's pace also drifts within a run. */
    spread->run = run.sd;
    for (tn_task_id task = 0; task < job->model->graph.tasks.count; task++) {
        const pace *kind = &e.kinds[tn_kind_of(job, task)];
        if (times[task].source <= TN_FROM_SAME_TASK)
            times[task].mean *= run.factor * effect_in(kind, run.factor, spread->kind).factor;
    }
    return run.factor;
}
