/* Every heuristic runs the same replications with the same luck, so their differences are paired.
 * One that chooses at random allocates afresh each time: its samples then stay independent, and
 * every interval includes the spread between its allocations. */

#include "stats/instant.h"
#include "study/command.h"
#include "study/replicate.h"
#include "study/summary.h"

typedef struct {
    const char *name;
    tn_subject subject;
    tn_run run;
    double *times;           /* [TN_ROUND] */
    tn_moments *differences; /* [entrants]; its times less those of each earlier entrant */
} entrant;

typedef struct {
    tn_pairing pairing;
    const tn_options *options;
    entrant *entrants;
    size_t count;
    size_t ranked; /* the entrants that have run: all, unless it is interrupted */

    size_t *ranking; /* [count]; best first */
    tn_arena arena;
} contest;

static tn_status list_entrants(contest *c, tn_error *err)
{
    const tn_options *options = c->options;
    size_t heuristics = 0;
    while (tn_heuristic_among(&options->added, heuristics))
        heuristics++;
    size_t count = options->heuristics.count ? options->heuristics.count
                                             : heuristics + (options->schedule != NULL);
    c->entrants = TN_ARRAY(&c->arena, entrant, count);
    c->ranking = TN_ARRAY(&c->arena, size_t, count);
    for (; !c->arena.failed && c->count < count; c->count++) {
        entrant *e = &c->entrants[c->count];
        if (options->heuristics.count)
            e->name = options->heuristics.at[c->count];
        else
            e->name = c->count < heuristics ? tn_heuristic_among(&options->added, c->count)->name
                                            : TN_GIVEN_ALLOCATION;
        e->times = TN_ARRAY(&c->arena, double, TN_ROUND);
        e->differences = TN_ARRAY(&c->arena, tn_moments, count);
    }
    return c->arena.failed ? tn_no_memory(err) : TN_OK;
}

static tn_status prepare(entrant *e, const tn_command *command, tn_error *err)
{
    TN_TRY(tn_subject_init(&e->subject, command->model, command->options, e->name,
                           tn_usual_compiling(command->model, command->options), err));
    tn_subject_vary(&e->subject);
    TN_TRY(tn_subject_run(&e->subject, &e->run, err));
    e->run.times = e->times;
    return TN_OK;
}

static void release(entrant *e)
{
    tn_run_free(&e->run);
    tn_subject_free(&e->subject);
}

/* One that the user did not name, and that cannot take this model, is left out with a warning. */
static tn_status prepare_all(contest *c, const tn_command *command, tn_error *err)
{
    size_t listed = c->count;
    c->count = 0;
    for (size_t i = 0; i < listed && (i == 0 || !tn_is_raised(c->options->stop)); i++) {
        entrant *e = &c->entrants[c->count++];
        e->name = c->entrants[i].name;
        tn_error why;
        tn_status status = prepare(e, command, &why);
        if (status == TN_OK)
            continue;
        if (c->options->heuristics.count > 0 || i == 0 || status == TN_ENOMEM)
            return tn_fail(err, status, "%s", why.message);
        tn_warn(&c->options->listener, TN_NOWHERE, "%s is left out: %s", e->name, why.message);
        release(&c->entrants[--c->count]);
    }
    return TN_OK;
}

/* Two times that differ by rounding alone must not tell two heuristics apart. */
static void pair(tn_pairing *pairing, size_t run, size_t count)
{
    contest *c = (contest *)pairing;
    entrant *e = &c->entrants[run];
    for (size_t earlier = 0; earlier < run; earlier++) {
        const double *other = c->entrants[earlier].times;
        for (size_t i = 0; i < count; i++)
            tn_moments_add(&e->differences[earlier],
                           tn_same_instant(e->times[i], other[i]) ? 0 : e->times[i] - other[i]);
    }
    c->ranked += c->ranked == run && count > 0;
}

static tn_status replicate(contest *c, tn_error *err)
{
    tn_run **runs = TN_ARRAY(&c->arena, tn_run *, c->count);
    if (!runs)
        return tn_no_memory(err);
    for (size_t i = 0; i < c->count; i++)
        runs[i] = &c->entrants[i].run;
    return tn_replicate(runs, c->count, &c->pairing, c->options, TN_DEFAULT_PRECISION, err);
}

/* By how much entrant a is slower than b. */
static tn_estimate gap(const contest *c, size_t a, size_t b)
{
    if (a == b)
        return (tn_estimate){0, 0, 0};
    if (a > b)
        return tn_estimate_mean(&c->entrants[a].differences[b], c->options->confidence);
    tn_estimate opposite = gap(c, b, a);
    return (tn_estimate){-opposite.value, -opposite.high, -opposite.low};
}

static void rank(contest *c)
{
    for (size_t i = 0; i < c->ranked; i++) {
        size_t at = i;
        for (; at > 0 && gap(c, i, c->ranking[at - 1]).value < 0; at--)
            c->ranking[at] = c->ranking[at - 1];
        c->ranking[at] = i;
    }
}

static tn_status put_entrant(tn_result *results, contest *c, size_t place, tn_error *err)
{
    size_t index = c->ranking[place];
    entrant *e = &c->entrants[index];
    tn_result *record = tn_put_record(results, NULL);
    tn_put_allocation(record, &e->subject);
    tn_put_estimate(record, "gap", gap(c, index, c->ranking[0]));
    tn_result *ties = tn_put_list(record, "ties");
    for (size_t later = place + 1; later < c->ranked; later++)
        if (gap(c, c->ranking[later], index).low <= 0)
            tn_put_text(ties, NULL, c->entrants[c->ranking[later]].name);
    return tn_put_summary(record, &e->subject, &e->run, err);
}

static tn_status hold_contest(contest *c, const tn_command *command, tn_error *err)
{
    TN_TRY(list_entrants(c, err));
    TN_TRY(prepare_all(c, command, err));
    TN_TRY(replicate(c, err));
    rank(c);

    uint64_t firings = 0;
    for (size_t i = 0; i < c->count; i++)
        firings += c->entrants[i].run.firings;
    tn_put_model(command->result, &c->entrants[0].subject);
    tn_put_effort(command->result, &c->entrants[0].subject, c->entrants[0].run.sample.count,
                  firings);
    tn_result *results = tn_put_list(command->result, "results");
    for (size_t place = 0; place < c->ranked; place++)
        TN_TRY(put_entrant(results, c, place, err));
    return TN_OK;
}

static tn_status compare(const tn_command *command, tn_subject *none, tn_error *err)
{
    (void)none;
    if (!tn_has_one_job(command->model))
        return tn_fail_at(err, tn_at(command->model->file, 0),
                          "compare is for one job, and this model has <arrivals>");
    contest c = {.pairing = {pair}, .options = command->options};
    tn_status status = hold_contest(&c, command, err);
    for (size_t i = 0; i < c.count; i++)
        release(&c.entrants[i]);
    tn_arena_free(&c.arena);
    return status;
}

tn_status tn_compare(const tn_model *model, const tn_options *options, tn_result **out,
                     tn_error *err)
{
    static const tn_command_type type = {"compare", TN_ONLY(TN_GRAPH), NULL, compare};
    return tn_run_command(&type, model, options, out, err);
}
