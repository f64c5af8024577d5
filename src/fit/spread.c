/* An analysis of variance by the method of moments. Each run is compared with the one that is most
 * like it, so that a change of size or of machine does not pass for chance. Tasks count by their
 * time, as they do in a makespan. */
#include "fit/spread.h"

#include "fit/uncertainty.h"
#include "stats/weighted.h"

#define ASSUMED_RUN_SD 0.05
#define ASSUMED_KIND_SD 0.03
#define ASSUMED_TASK_SD 0.1

/* Runs say little of each other if they share less of the smaller one's work. If one is this much
 * faster, it is no repeat: it hit a cache, say. */
#define LEAST_COMMON_WORK 0.2
#define MOST_RATIO_OF_REPEATS 3.0

/* Evidence of a variance: the mean square, and the part of the variance that it is expected to be.
 */
typedef struct {
    double observed;
    double expected;
} evidence;

static void add_scatter(evidence *e, double weight, const tn_weighted *s)
{
    e->observed += weight * tn_weighted_scatter(s);
    e->expected += weight * (1 - tn_weighted_noise(s));
}

static double variance_from(evidence e)
{
    return e.expected > 1e-9 ? e.observed / e.expected : 0;
}

/* ---- Pairs of runs ---- */

typedef struct {
    bool repeats_only;
    size_t kinds;
    size_t count;
    double weights[TN_MOST_RUNS];
    tn_weighted totals[TN_MOST_RUNS]; /* of each pair's differences */
    tn_weighted *differences;         /* [count][kinds], each with the variance of a single run */
    tn_task_id *namesakes;            /* [task keys] of scratch: 1 + the partner's task, or 0 */
} pairs;

/* Among equals it is the next, so that such runs form a chain. */
static const tn_instance *partner_of(const tn_history *history, const tn_run_weights *weights,
                                     size_t run)
{
    const tn_instance *partner = NULL;
    double best = 0;
    for (size_t step = 1; step < history->count; step++) {
        size_t other = (run + step) % history->count;
        if (weights->of[other] > 0 && history->similarity[run][other] > best) {
            best = history->similarity[run][other];
            partner = &history->runs[other];
        }
    }
    return partner;
}

static double bytes_of(const tn_instance *run, tn_task_id task)
{
    return run->scenario.model.graph.profiles.at[task].bytes;
}

/* Fills the next pair's differences. */
static void compare(pairs *p, const tn_instance *run, const tn_instance *partner)
{
    tn_weighted *kinds = memset(p->differences + p->count * p->kinds, 0, p->kinds * sizeof *kinds);
    p->totals[p->count] = (tn_weighted){0};
    for (tn_task_id task = 0; task < partner->model->graph.tasks.count; task++)
        p->namesakes[partner->task_keys[task]] = tn_is_timed(partner, task) ? task + 1 : 0;
    for (tn_task_id task = 0; task < run->model->graph.tasks.count; task++) {
        tn_task_id same = p->namesakes[run->task_keys[task]] - 1;
        if (same == TN_NONE || !tn_is_timed(run, task) ||
            (p->repeats_only && !tn_is_same_input(bytes_of(run, task), bytes_of(partner, same))))
            continue;
        double own = tn_task_work(run->model, task);
        double other = tn_task_work(partner->model, same);
        if (own == 0 || other == 0)
            continue;
        /* Unlike other means, the geometric one is independent of the ratio. */
        double weight = sqrt(own * other);
        double difference = log(own / other) / sqrt(2);
        tn_weighted_add(&kinds[tn_kind_of(run, task)], weight, difference);
        tn_weighted_add(&p->totals[p->count], weight, difference);
    }
    for (tn_task_id task = 0; task < partner->model->graph.tasks.count; task++)
        p->namesakes[partner->task_keys[task]] = 0;
}

static bool is_comparable(pairs *p, const tn_instance *run, const tn_instance *partner)
{
    compare(p, run, partner);
    tn_weighted common = p->totals[p->count];
    return common.weight > LEAST_COMMON_WORK * fmin(run->work, partner->work) &&
           (!p->repeats_only ||
            sqrt(2) * fabs(tn_weighted_mean(&common)) < log(MOST_RATIO_OF_REPEATS));
}

static pairs find_pairs(const tn_history *history, const tn_run_weights *weights, bool repeats_only,
                        tn_arena *arena)
{
    pairs p = {.repeats_only = repeats_only,
               .kinds = history->kinds.list.count,
               .differences =
                   TN_ARRAY(arena, tn_weighted, history->count * history->kinds.list.count),
               .namesakes = TN_ARRAY(arena, tn_task_id, history->task_key_count)};
    for (size_t i = 0; !arena->failed && i < history->count; i++) {
        const tn_instance *partner = weights->of[i] > 0 ? partner_of(history, weights, i) : NULL;
        if (partner && is_comparable(&p, &history->runs[i], partner))
            p.weights[p.count++] = sqrt(weights->of[i]);
    }
    return p;
}

/* ---- The three effects ---- */

/* Each difference is seen from both of its runs, and so counts half. */
static double sd_within(const pairs *p, const tn_weighted *groups, size_t each, double assumed)
{
    evidence all = {0};
    double freedom = 0;
    for (size_t i = 0; i < p->count * each; i++) {
        if (groups[i].weight > 0) {
            add_scatter(&all, p->weights[i / each] * groups[i].weight, &groups[i]);
            freedom += (1 / tn_weighted_noise(&groups[i]) - 1) / 2;
        }
    }
    return tn_pooled_sd(variance_from(all), fmax(0, freedom), assumed);
}

/* A kind with few tasks borrows from the others; and if all have one task, from the runs. */
static void fit_tasks(const pairs *p, double *sds)
{
    double within_runs = sd_within(p, p->totals, 1, ASSUMED_TASK_SD);
    double typical = sd_within(p, p->differences, p->kinds, within_runs);
    double total = 0;
    for (size_t pair = 0; pair < p->count; pair++)
        total += p->weights[pair];
    for (size_t kind = 0; kind < p->kinds; kind++) {
        evidence own = {0};
        for (size_t pair = 0; pair < p->count; pair++) {
            const tn_weighted *s = &p->differences[pair * p->kinds + kind];
            if (s->weight > 0)
                add_scatter(&own,
                            p->weights[pair] / total * (double)p->count / tn_weighted_noise(s), s);
        }
        sds[kind] = tn_pooled_sd(variance_from(own), fmax(0, own.expected / 2), typical);
    }
}

/* Of one pair: its kinds' means, and the variance that the tasks' own effects give to those and to
 * the mean of all. */
typedef struct {
    tn_weighted kinds;
    double in_kinds;
    double in_mean;
} pair_summary;

static pair_summary summarise(const pairs *p, size_t pair, const double *task_sds)
{
    pair_summary summary = {0};
    for (size_t kind = 0; kind < p->kinds; kind++) {
        const tn_weighted *s = &p->differences[pair * p->kinds + kind];
        if (s->weight == 0)
            continue;
        double variance = task_sds[kind] * task_sds[kind] * tn_weighted_noise(s);
        tn_weighted_add(&summary.kinds, s->weight, tn_weighted_mean(s));
        summary.in_kinds += s->weight * variance;
        summary.in_mean += s->weight * s->weight * variance;
    }
    summary.in_kinds /= summary.kinds.weight;
    summary.in_mean /= summary.kinds.weight * summary.kinds.weight;
    return summary;
}

tn_time_spread tn_fit_spread(const tn_history *history, const tn_run_weights *weights,
                             bool repeats_only, tn_arena *arena)
{
    pairs p = find_pairs(history, weights, repeats_only, arena);
    tn_time_spread spread = {.task = TN_ARRAY(arena, double, p.kinds), .is_assumed = p.count == 0};
    if (arena->failed)
        return spread;
    fit_tasks(&p, spread.task);

    evidence of_kinds = {0};
    evidence of_runs = {0};
    double kinds_in_runs = 0;
    for (size_t pair = 0; pair < p.count; pair++) {
        pair_summary s = summarise(&p, pair, spread.task);
        double weight = p.weights[pair];
        add_scatter(&of_kinds, weight, &s.kinds);
        of_kinds.observed -= weight * (s.in_kinds - s.in_mean);
        of_runs.observed += weight * (pow(tn_weighted_mean(&s.kinds), 2) - s.in_mean);
        of_runs.expected += weight;
        kinds_in_runs += weight * tn_weighted_noise(&s.kinds);
    }
    double freedom = p.count == 0 ? 0 : fmax(1, tn_effective_count(p.weights, p.count) - 1);
    double kind = tn_pooled_sd(variance_from(of_kinds), freedom, ASSUMED_KIND_SD);
    of_runs.observed -= kinds_in_runs * kind * kind;
    spread.kind = kind * tn_student_factor(freedom);
    spread.run =
        tn_pooled_sd(variance_from(of_runs), freedom, ASSUMED_RUN_SD) * tn_student_factor(freedom);
    return spread;
}
