/* The posterior means of the run's effect, and then of each kind's, for normal logarithms. */
#include "fit/pace.h"

typedef struct {
    double taken;
    double expected;
    double variance; /* of `taken`, from effects below the one in question */
} pace;

/* Of an effect with this prior variance. One that shows itself to be larger is believed, since a
 * machine that is twice as slow is no chance that the history could have shown. */
static double trust_in(pace p, double variance)
{
    if (p.taken == 0 || p.expected == 0)
        return 0;
    double noise = p.variance / (p.expected * p.expected);
    variance = fmax(variance, pow(log(p.taken / p.expected), 2) - noise);
    return variance / (variance + noise);
}

static double factor_of(pace p, double trust)
{
    return trust > 0 ? pow(p.taken / p.expected, trust) : 1;
}

double tn_learn_pace(const tn_history *history, const tn_instance *job, tn_task_time *times,
                     tn_spread *spread, tn_arena *arena)
{
    const tn_model *model = job->model;
    pace *kinds = TN_ARRAY(arena, pace, history->kinds.list.count);
    if (!kinds)
        return 1;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        if (!tn_has_finished(model, task) || times[task].source > TN_FROM_SAME_TASK)
            continue;
        pace *kind = &kinds[tn_kind_of(job, task)];
        double sd = times[task].mean * spread->task[tn_kind_of(job, task)];
        kind->taken += model->progress.tasks[task].finish - model->progress.tasks[task].start;
        kind->expected += times[task].mean;
        kind->variance += (1 + times[task].noise) * sd * sd;
    }
    pace run = {0};
    for (const pace *kind = kinds; kind < kinds + history->kinds.list.count; kind++) {
        run.taken += kind->taken;
        run.expected += kind->expected;
        run.variance += kind->variance + pow(kind->expected * spread->kind, 2);
    }
    double trust = trust_in(run, spread->run * spread->run);
    double factor = factor_of(run, trust);
    /* The kinds keep their spread, since a machine's pace also drifts within a run. */
    if (trust > 0)
        spread->run = sqrt(trust * run.variance) / run.expected;

    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        pace kind = kinds[tn_kind_of(job, task)];
        kind.taken /= factor;
        if (times[task].source <= TN_FROM_SAME_TASK)
            times[task].mean *= factor * factor_of(kind, trust_in(kind, pow(spread->kind, 2)));
    }
    return factor;
}
