/* Every heuristic runs the same replications on common random numbers, so their differences are
 * paired. One that chooses at random allocates afresh each time: its samples then stay independent,
 * and every interval includes the spread between its allocations. */

#include "stats/instant.h"
#include "study/command.h"
#include "study/describe.h"
#include "study/distribution.h"
#include "study/pictures/picture.h"
#include "study/replicate.h"
#include "study/summary.h"

typedef struct {
    const char *name;
    tn_prepared_model prepared;
    tn_run run;
    double *times;           /* [TN_ROUND] */
    tn_moments *differences; /* [alternatives]; its times less those of each earlier alternative */
} alternative;

typedef struct {
    tn_pairing pairing;
    const tn_options *options;
    alternative *alternatives;
    size_t count;
    size_t ranked; /* the alternatives that have run: all, unless it is interrupted */

    size_t *ranking; /* [count]; best first */
    tn_arena arena;
} comparison;

/* Room for the model's own allocation, and for every heuristic. */
static size_t most_defaults(const tn_options *options)
{
    size_t count = 0;
    while (tn_heuristic_among(&options->added, count))
        count++;
    return 1 + count;
}

/* The user's own order comes first, so that only a better one outranks it. */
static size_t list_defaults(const tn_model *model, const tn_options *options, const char **names)
{
    size_t count = 0;
    if (!options->schedule && tn_has_own_order(model))
        names[count++] = TN_GIVEN_ALLOCATION;
    const tn_heuristic *heuristic;
    for (size_t i = 0; (heuristic = tn_heuristic_among(&options->added, i)); i++)
        if (heuristic->plan || !model->machine.unlimited)
            names[count++] = heuristic->name;
    if (options->schedule)
        names[count++] = TN_GIVEN_ALLOCATION;
    return count;
}

static tn_status list_alternatives(comparison *c, const tn_model *model, tn_error *err)
{
    const tn_options *options = c->options;
    const char **defaults = TN_ARRAY(&c->arena, const char *, most_defaults(options));
    if (!defaults)
        return tn_no_memory(err);
    size_t named = options->heuristics.count;
    size_t count = named ? named : list_defaults(model, options, defaults);
    c->alternatives = TN_ARRAY(&c->arena, alternative, count);
    c->ranking = TN_ARRAY(&c->arena, size_t, count);
    for (; !c->arena.failed && c->count < count; c->count++) {
        alternative *a = &c->alternatives[c->count];
        a->name = named ? options->heuristics.at[c->count] : defaults[c->count];
        a->times = TN_ARRAY(&c->arena, double, TN_ROUND);
        a->differences = TN_ARRAY(&c->arena, tn_moments, count);
    }
    return c->arena.failed ? tn_no_memory(err) : TN_OK;
}

static tn_status prepare(alternative *a, const tn_command *command, tn_error *err)
{
    TN_TRY(tn_prepare_model(&a->prepared, command->model, command->options, a->name,
                            tn_usual_compiling(command->model, command->options), err));
    tn_vary_allocation(&a->prepared);
    TN_TRY(tn_start_run(&a->prepared, &a->run, err));
    a->run.times = a->times;
    return TN_OK;
}

static void release(alternative *a)
{
    tn_run_free(&a->run);
    tn_prepared_model_free(&a->prepared);
}

/* One that the user did not name, and that cannot take this model, is left out with a warning. */
static tn_status prepare_all(comparison *c, const tn_command *command, tn_error *err)
{
    size_t listed = c->count;
    c->count = 0;
    for (size_t i = 0; i < listed && (i == 0 || !tn_is_raised(c->options->stop)); i++) {
        alternative *a = &c->alternatives[c->count++];
        a->name = c->alternatives[i].name;
        tn_error why;
        tn_status status = prepare(a, command, &why);
        if (status == TN_OK)
            continue;
        if (c->options->heuristics.count > 0 || i == 0 || status == TN_ENOMEM)
            return tn_fail(err, status, "%s", why.message);
        tn_warn(&c->options->listener, TN_NOWHERE, "%s is left out: %s", a->name, why.message);
        release(&c->alternatives[--c->count]);
    }
    return TN_OK;
}

/* Two times that differ by rounding alone must not tell two heuristics apart. */
static void pair(tn_pairing *pairing, size_t run, size_t count)
{
    comparison *c = (comparison *)pairing;
    alternative *a = &c->alternatives[run];
    for (size_t earlier = 0; earlier < run; earlier++) {
        const double *other = c->alternatives[earlier].times;
        for (size_t i = 0; i < count; i++)
            tn_moments_add(&a->differences[earlier],
                           tn_same_instant(a->times[i], other[i]) ? 0 : a->times[i] - other[i]);
    }
    c->ranked += c->ranked == run && count > 0;
}

static tn_status replicate(comparison *c, tn_error *err)
{
    tn_run **runs = TN_ARRAY(&c->arena, tn_run *, c->count);
    if (!runs)
        return tn_no_memory(err);
    for (size_t i = 0; i < c->count; i++)
        runs[i] = &c->alternatives[i].run;
    return tn_replicate(runs, c->count, &c->pairing, c->options, TN_DEFAULT_PRECISION, err);
}

/* By how much alternative a is slower than b. */
static tn_estimate gap(const comparison *c, size_t a, size_t b)
{
    if (a == b)
        return (tn_estimate){0, 0, 0};
    if (a > b)
        return tn_estimate_mean(&c->alternatives[a].differences[b], c->options->confidence);
    tn_estimate opposite = gap(c, b, a);
    return (tn_estimate){-opposite.value, -opposite.high, -opposite.low};
}

static void rank(comparison *c)
{
    for (size_t i = 0; i < c->ranked; i++) {
        size_t at = i;
        for (; at > 0 && gap(c, i, c->ranking[at - 1]).value < 0; at--)
            c->ranking[at] = c->ranking[at - 1];
        c->ranking[at] = i;
    }
}

static bool has_fixed_order(const alternative *a)
{
    return tn_is_allocated(&a->prepared) && !a->prepared.random;
}

/* Where only the order counts, the first in the ranking that has the same one; or NULL. */
static const char *same_order(const comparison *c, size_t place, tn_arena *arena)
{
    const alternative *a = &c->alternatives[c->ranking[place]];
    if (!has_fixed_order(a) || !tn_plans_order_only(a->prepared.model))
        return NULL;
    const tn_job *job = a->prepared.compiled.job;
    for (size_t earlier = 0; earlier < place; earlier++) {
        const alternative *b = &c->alternatives[c->ranking[earlier]];
        if (has_fixed_order(b) && memcmp(job->by_rank, b->prepared.compiled.job->by_rank,
                                         job->task_count * sizeof *job->by_rank) == 0)
            return tn_arena_copy(arena, b->name);
    }
    return NULL;
}

static tn_status summarise(comparison *c, size_t place, tn_arena *arena, tn_ranked_heuristic *out,
                           tn_error *err)
{
    size_t index = c->ranking[place];
    alternative *a = &c->alternatives[index];
    TN_TRY(tn_sample_close(&a->run.sample, err));
    *out = (tn_ranked_heuristic){.allocation = tn_describe_allocation(&a->prepared, arena),
                                 .gap = gap(c, index, c->ranking[0]),
                                 .same_as = same_order(c, place, arena),
                                 .ties.at = TN_ARRAY(arena, const char *, c->ranked),
                                 .completion = tn_estimate_completion(&a->run, c->options, arena),
                                 .measures = tn_summarise_measures(&a->prepared, &a->run, arena)};
    for (size_t later = place + 1; out->ties.at && later < c->ranked; later++)
        if (gap(c, c->ranking[later], index).low <= 0)
            out->ties.at[out->ties.count++] =
                tn_arena_copy(arena, c->alternatives[c->ranking[later]].name);
    return TN_OK;
}

/* Criticality needs an allocation, which an online policy does not have. */
static const char *best_planner(const comparison *c)
{
    for (size_t place = 0; place < c->ranked; place++)
        if (tn_is_allocated(&c->alternatives[c->ranking[place]].prepared))
            return c->alternatives[c->ranking[place]].name;
    return c->alternatives[c->ranking[0]].name;
}

static tn_status run_comparison(comparison *c, const tn_command *command, tn_error *err)
{
    TN_TRY(list_alternatives(c, command->model, err));
    TN_TRY(prepare_all(c, command, err));
    if (command->model->graph.dispatch == TN_DISPATCH_FIRST_COME &&
        tn_plans_order_only(command->model))
        tn_warn(
            &c->options->listener, TN_NOWHERE,
            "under first-come dispatch, priorities only order tasks that become ready together, "
            "and online ignores it: add --dispatch priority to rank whole orders");
    TN_TRY(replicate(c, err));
    rank(c);

    uint64_t firings = 0;
    for (size_t i = 0; i < c->count; i++)
        firings += c->alternatives[i].run.firings;
    tn_outcome *outcome = command->outcome;
    tn_compare_outcome *out = &outcome->compare;
    const alternative *first = &c->alternatives[0];
    outcome->model = tn_describe_model(&first->prepared, command->arena);
    out->effort = tn_summarise_effort(&first->prepared, first->run.sample.count, firings);
    outcome->partial = out->effort.partial;
    TN_SLICE_TAKE(out->ranking, command->arena, c->ranked);
    for (size_t place = 0; place < out->ranking.count; place++)
        TN_TRY(summarise(c, place, command->arena, &out->ranking.at[place], err));
    if (!command->wants_diagrams || outcome->partial)
        return TN_OK;
    return tn_add_diagrams_under(best_planner(c), command->model, c->options, command->arena,
                                 &outcome->pictures, err);
}

static tn_status compare(const tn_command *command, tn_prepared_model *none, tn_error *err)
{
    (void)none;
    if (!tn_has_one_job(command->model))
        return tn_fail_at(err, tn_at(command->model->file, 0),
                          "compare is for one job, and this model has <arrivals>");
    comparison c = {.pairing = {pair}, .options = command->options};
    tn_status status = run_comparison(&c, command, err);
    for (size_t i = 0; i < c.count; i++)
        release(&c.alternatives[i]);
    tn_arena_free(&c.arena);
    return status;
}

tn_status tn_compare(const tn_model *model, const tn_options *options, tn_result **out,
                     tn_error *err)
{
    static const tn_command_type type = {"compare", TN_HAS_GRAPH, NULL, compare};
    return tn_run_command(&type, model, options, out, err);
}
