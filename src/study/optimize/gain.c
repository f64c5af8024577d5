/* The start and what was found run the same replications, so their difference is paired. */
#include "study/optimize/gain.h"

#include <math.h>
#include <stdlib.h>

#include "formats/formats.h"
#include "stats/instant.h"
#include "study/describe.h"
#include "study/distribution.h"
#include "study/pictures/picture.h"
#include "study/replicate.h"
#include "study/summary.h"

/* The first so many times are kept, and later ones pass through as much room again. */
enum { KEPT = TN_ROUND };

/* After an interrupt, the gain is estimated from so few. */
enum { BRIEF_REPLICATIONS = 200 };

enum { BEFORE, AFTER, SIDES };

typedef struct {
    tn_pairing pairing;
    const tn_options *options;
    tn_candidate_run sides[SIDES];
    size_t count;     /* 1 if the search found nothing */
    double *times;    /* [SIDES][2 x KEPT] */
    tn_moments gains; /* of each replication: in time, or in meeting the deadline */
} comparison;

static double *times_of(const comparison *c, size_t side)
{
    return c->times + side * 2 * KEPT;
}

static bool by(double time, double limit)
{
    return time <= tn_end_of_instant(limit);
}

static double gain_of(const tn_objective *objective, double before, double after)
{
    if (objective->kind == TN_MEET_DEADLINE)
        return by(after, objective->deadline) - by(before, objective->deadline);
    return tn_same_instant(before, after) ? 0 : before - after;
}

static void pair(tn_pairing *pairing, size_t side, size_t count)
{
    comparison *c = (comparison *)pairing;
    if (side + 1 < c->count)
        return;
    for (size_t i = 0; i < count; i++)
        tn_moments_add(&c->gains, gain_of(&c->options->objective, c->sides[BEFORE].run.times[i],
                                          c->sides[side].run.times[i]));
    for (size_t each = 0; each < c->count; each++)
        c->sides[each].run.times = times_of(c, each) + (size_t)fmin(c->gains.count, KEPT);
}

/* Of the events that each side's time is within its limit. */
static double correlation(const comparison *c, double before_limit, double after_limit)
{
    size_t count = (size_t)fmin(c->gains.count, KEPT);
    double n = (double)count;
    double before = 0;
    double after = 0;
    double both = 0;
    for (size_t i = 0; i < count; i++) {
        bool first = by(times_of(c, BEFORE)[i], before_limit);
        bool second = by(times_of(c, AFTER)[i], after_limit);
        before += first;
        after += second;
        both += first && second;
    }
    double spread = sqrt(before * (n - before) * after * (n - after));
    return spread > 0 ? (n * both - before * after) / spread : 0;
}

/* A sample quantile errs in proportion to the share of times below the true one (Bahadur), so two
 * of them are correlated as those events are. */
static tn_estimate quantile_gain(const comparison *c)
{
    tn_estimate q[SIDES];
    for (size_t side = 0; side < SIDES; side++)
        q[side] = tn_sample_quantile(&c->sides[side].run.sample, c->options->objective.level,
                                     c->options->confidence);
    double a = tn_half_width(q[BEFORE]);
    double b = tn_half_width(q[AFTER]);
    double shared = 2 * a * b * correlation(c, q[BEFORE].value, q[AFTER].value);
    double half_width = isfinite(a + b) ? sqrt(fmax(0, a * a + b * b - shared)) : INFINITY;
    double gain = gain_of(&c->options->objective, q[BEFORE].value, q[AFTER].value);
    return (tn_estimate){gain, gain - half_width, gain + half_width};
}

static tn_estimate paired_gain(const comparison *c)
{
    if (c->options->objective.kind == TN_LEAST_QUANTILE)
        return quantile_gain(c);
    return tn_estimate_mean(&c->gains, c->options->confidence);
}

static tn_estimate objective_of(const comparison *c, const tn_run *run)
{
    const tn_objective *objective = &c->options->objective;
    double confidence = c->options->confidence;
    if (objective->kind == TN_LEAST_MEAN)
        return tn_run_mean(run, confidence);
    if (objective->kind == TN_LEAST_QUANTILE)
        return tn_sample_quantile(&run->sample, objective->level, confidence);
    return tn_estimate_share(tn_sample_below(&run->sample, objective->deadline),
                             (double)run->sample.count, confidence);
}

static tn_optimize_side summarise(const comparison *c, const tn_candidate_run *side,
                                  tn_arena *arena)
{
    return (tn_optimize_side){side->model.graph.dispatch, objective_of(c, &side->run),
                              tn_estimate_completion(&side->run, c->options, arena)};
}

static tn_status draw(const tn_command *command, const tn_model *found, tn_error *err)
{
    tn_pictures *pictures = &command->outcome->pictures;
    tn_status status = tn_add_diagrams_under(TN_GIVEN_ALLOCATION, found, command->options,
                                             command->arena, pictures, err);
    pictures->graph.graph = &command->model->graph; /* the same tasks and edges, and it lasts */
    return status;
}

static tn_status conclude(comparison *c, const tn_command *command, const tn_candidate_plan *start,
                          tn_error *err)
{
    uint64_t firings = 0;
    for (size_t side = 0; side < c->count; side++) {
        TN_TRY(tn_sample_close(&c->sides[side].run.sample, err));
        firings += c->sides[side].run.firings;
    }
    bool changed = c->count == SIDES && paired_gain(c).value >= 0;
    const tn_candidate_run *after = &c->sides[changed ? AFTER : BEFORE];

    const tn_objective *objective = &c->options->objective;
    tn_outcome *outcome = command->outcome;
    tn_arena *arena = command->arena;
    outcome->model = tn_describe_model(&after->prepared, arena);
    outcome->optimize = (tn_optimize_outcome){
        .effort = tn_summarise_effort(&after->prepared, after->run.sample.count, firings),
        .heuristic = tn_arena_copy(arena, start->heuristic),
        .level = objective->kind == TN_LEAST_QUANTILE ? objective->level : NAN,
        .deadline = objective->kind == TN_MEET_DEADLINE ? objective->deadline : NAN,
        .before = summarise(c, &c->sides[BEFORE], arena),
        .after = summarise(c, after, arena),
        .changed = changed,
        .gain = changed ? paired_gain(c) : (tn_estimate){0, 0, 0},
        .plan = tn_describe_plan(&after->prepared, arena)};
    outcome->partial = outcome->optimize.effort.partial;
    if (command->output)
        TN_TRY(tn_write_model(&after->model, NULL, command->output, err));
    return command->wants_diagrams && !outcome->partial ? draw(command, &after->model, err) : TN_OK;
}

static tn_status run_pairs(comparison *c, const tn_model *model,
                           const tn_candidate_plan *const *candidates, bool interrupted,
                           tn_error *err)
{
    tn_run *runs[SIDES];
    size_t count = c->count;
    for (size_t side = 0; side < count; side++) {
        TN_TRY(tn_candidate_run_init(&c->sides[side], model, c->options, candidates[side], err));
        runs[side] = &c->sides[side].run;
        runs[side]->times = times_of(c, side);
        if (interrupted)
            runs[side]->replicator.settings.stop = NULL;
    }
    return tn_replicate(runs, count, &c->pairing, c->options, TN_DEFAULT_PRECISION, err);
}

/* An interrupt leaves the outcome empty. If one has come already (`interrupted`), it runs on. */
static tn_status compare(const tn_command *command, const tn_options *options,
                         const tn_candidate_plan *const *candidates, bool interrupted,
                         tn_error *err)
{
    comparison c = {.pairing = {pair},
                    .options = options,
                    .count = candidates[AFTER]->searched ? SIDES : 1,
                    .times = calloc((size_t)SIDES * 2 * KEPT, sizeof *c.times)};
    tn_status status =
        c.times ? run_pairs(&c, command->model, candidates, interrupted, err) : tn_no_memory(err);
    if (status == TN_OK && (interrupted || !tn_is_raised(options->stop)))
        status = conclude(&c, command, candidates[BEFORE], err);
    for (size_t side = 0; side < SIDES; side++)
        tn_candidate_run_free(&c.sides[side]);
    free(c.times);
    return status;
}

tn_status tn_estimate_gain(const tn_command *command, const tn_candidate_plan *start,
                           const tn_candidate_plan *found, tn_error *err)
{
    const tn_candidate_plan *const candidates[SIDES] = {start, found};
    tn_status status = compare(command, command->options, candidates, false, err);
    bool concluded = command->outcome->optimize.effort.replications > 0;
    if (concluded || !tn_is_raised(command->options->stop))
        return status;
    tn_options brief = *command->options;
    brief.engine = tn_fastest_engine(command->model);
    brief.replications = BRIEF_REPLICATIONS;
    brief.precision = 0;
    return compare(command, &brief, candidates, true, err);
}
