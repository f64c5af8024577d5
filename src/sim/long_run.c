#include "sim/long_run.h"

#include <math.h>

#include "kernels/exponential.h"
#include "sim/rare_events.h"
#include "stats/rare.h"

/* The time restarts this often, so that it stays precise; for a large net, less often, so that
 * restarting stays cheap. */
enum { FIRINGS_TO_A_REWIND = 4096 };

/* The runner's output: a tn_long_run, then its sums, then its sojourns. */
#define DOUBLES_IN(type) ((sizeof(type) + sizeof(double) - 1) / sizeof(double))

static tn_batch_sums *sums_in(double *output)
{
    return (tn_batch_sums *)(output + DOUBLES_IN(tn_long_run));
}

static tn_sojourn_sample *sojourns_in(double *output, const tn_question *question)
{
    return (tn_sojourn_sample *)(sums_in(output) + question->measure_count);
}

typedef struct {
    tn_block_runner runner;
    const tn_experiment *experiment;
    tn_run_length length;
    tn_run_settings settings;
    const tn_listener *listener; /* NULL where the runner runs in another process */
} long_runner;

typedef struct {
    const long_runner *runner;
    tn_exponential_kernel *kernel; /* where it fits; otherwise the player runs */
    tn_player player;
    uint64_t firings;
    bool deadlock;
    tn_batches batches;
    tn_sojourns sojourns;
    double time;
} run_state;

tn_estimate tn_long_run_measure(const tn_long_run *run, size_t measure, double confidence)
{
    const tn_measure *m = &run->question->measures[measure];
    bool counts = m->kind == TN_MEASURE_THROUGHPUT;
    size_t firings = m->kind == TN_MEASURE_RATIO ? m->divisor : measure;
    if (run->deadlock || ((counts || m->kind == TN_MEASURE_RATIO) && run->summary.drifts &&
                          tn_is_silent(run, firings)))
        return (tn_estimate){NAN, NAN, NAN};
    const tn_batch_sums *sums = &run->sums[measure];
    tn_estimate mean = tn_estimate_ratio(sums->sums, &sums->divisors, confidence);
    if (counts && tn_is_silent(run, measure))
        mean = tn_allow_for_jumps(mean, 0, 1, run->summary.time - run->summary.warm_up, confidence);
    return tn_estimate_within(tn_allow_for_skewness(mean, sums->skewness, confidence), m->least,
                              m->greatest);
}

static tn_status play_stretch(run_state *r, double *row, uint64_t firings, tn_error *err)
{
    if (r->kernel) {
        uint64_t fired;
        TN_TRY(tn_exponential_kernel_play(r->kernel, firings, &fired, row, err));
        r->firings += fired;
        r->deadlock = fired < firings;
        return TN_OK;
    }
    tn_player *player = &r->player;
    size_t measures = r->batches.question->measure_count;
    TN_TRY(tn_player_play(player, r->firings + firings, err));
    for (size_t i = 0; i < measures; i++)
        row[i] += tn_player_total(player, i);
    row[measures] += player->now;
    r->sojourns.epoch += player->now;
    r->firings = player->timed_firings;
    r->deadlock = player->outcome == TN_DEADLOCK;
    return tn_player_rewind(player, err);
}

static tn_status fill_batch(run_state *r, double *row, uint64_t until, tn_error *err)
{
    const tn_net *net = r->runner->experiment->net;
    uint64_t stride = FIRINGS_TO_A_REWIND + 2 * (net->transitions.count + net->places.count);
    while (!r->deadlock && r->firings < until && !tn_is_raised(r->runner->settings.stop))
        TN_TRY(
            play_stretch(r, row, until - r->firings < stride ? until - r->firings : stride, err));
    r->time += row[r->batches.question->measure_count];
    return TN_OK;
}

/* Fills the batches from `first` on, so that all of them hold `firings`. */
static tn_status fill_batches(run_state *r, size_t first, uint64_t firings, tn_error *err)
{
    for (size_t i = first; i < TN_BATCHES; i++) {
        TN_TRY(fill_batch(r, tn_batch(&r->batches, i), firings * (i + 1) / TN_BATCHES, err));
        tn_report_progress(r->runner->listener, (double)r->firings,
                           r->runner->length.precision > 0 ? 0 : (double)r->runner->length.firings);
    }
    return TN_OK;
}

static double worst_error(const tn_long_run *run, double confidence)
{
    double worst = 0;
    for (size_t i = 0; i < run->question->measure_count; i++)
        if (run->question->measures[i].watched)
            worst = fmax(worst, tn_relative_error(tn_long_run_measure(run, i, confidence)));
    return worst;
}

/* Such a run would go on drifting to its end. */
static bool has_more_tokens_than(const tn_net *net, uint64_t firings)
{
    for (size_t i = 0; i < net->places.count; i++)
        if ((uint64_t)net->places.at[i].initial > firings)
            return true;
    return false;
}

static tn_status play(run_state *r, tn_long_run *run, tn_batch_sums *sums, tn_error *err)
{
    tn_run_length length = r->runner->length;
    double least = tn_firings_for_rare_events(r->runner->experiment->net);
    bool was_settled = false;
    unsigned doublings = 0;
    while (length.firings >> (doublings + 1) >= TN_SHORTEST_RUN)
        doublings++;

    if (!r->kernel)
        TN_TRY(tn_player_begin(&r->player, tn_rng_key_of(r->runner->settings.seed, 0, false), err));
    for (size_t first = 0;; first = TN_BATCHES / 2) {
        TN_TRY(fill_batches(r, first, length.firings >> doublings, err));
        if (tn_is_raised(
                r->runner->settings.stop)) /* the last whole stage stands, if there was one */
            return TN_OK;
        *run = (tn_long_run){.question = r->batches.question,
                             .firings = r->firings,
                             .deadlock = r->deadlock,
                             .summary = {.time = r->time},
                             .sums = sums};
        if (run->deadlock)
            return TN_OK;
        run->summary = tn_batches_summarise(&r->batches, sums);
        run->summary.settled &= (double)r->firings >= least;
        run->error = worst_error(run, length.confidence);
        /* A run first looks settled when it has been calm, so that look does not count. */
        bool is_precise = length.precision > 0 && run->error <= length.precision;
        bool is_hopeless = length.precision > 0 && run->summary.drifts &&
                           has_more_tokens_than(r->runner->experiment->net, length.firings);
        if (doublings-- == 0 || is_hopeless || (is_precise && run->summary.settled && was_settled))
            return TN_OK;
        was_settled = run->summary.settled;
        tn_batches_halve(&r->batches);
    }
}

static tn_status run_block(const tn_block_runner *base, tn_clock *clock, tn_block block,
                           double *output, tn_error *err)
{
    (void)block;
    const long_runner *runner = (const long_runner *)base;
    const tn_question *question = runner->experiment->question;
    tn_arena arena = {0};
    run_state r = {.runner = runner,
                   .batches = {question, TN_ARRAY(&arena, double,
                                                  (question->measure_count + 1) * TN_BATCHES)}};
    if (runner->settings.engine == TN_ENGINE_NATIVE)
        r.kernel = tn_exponential_kernel_begin(runner->experiment->net, question,
                                               tn_replication_key(runner->settings.seed, 0),
                                               runner->settings.instructions, &arena);
    tn_player_init(&r.player, runner->experiment->net, question, clock, &arena);
    if (tn_followed_count(question) > 0) {
        tn_sojourns_init(&r.sojourns, runner->experiment->net, question,
                         sojourns_in(output, question), &arena);
        r.player.sojourns = &r.sojourns;
    }
    tn_long_run run = {0};
    tn_status status = arena.failed ? tn_no_memory(err) : play(&r, &run, sums_in(output), err);
    tn_sojourns_free(&r.sojourns);
    memcpy(output, &run, sizeof run);
    tn_arena_free(&arena);
    return status;
}

tn_status tn_run_long(const tn_experiment *experiment, tn_run_settings settings,
                      tn_run_length length, const tn_listener *listener, tn_arena *arena,
                      tn_long_run *run, tn_error *err)
{
    const tn_question *question = experiment->question;
    size_t count = DOUBLES_IN(tn_long_run) + question->measure_count * DOUBLES_IN(tn_batch_sums) +
                   tn_followed_count(question) * DOUBLES_IN(tn_sojourn_sample);
    long_runner runner = {{experiment->net, count, run_block},
                          experiment,
                          length,
                          settings,
                          settings.engine == TN_ENGINE_NATIVE ? listener : NULL};
    tn_block_copier k = tn_block_copier_for(&runner.runner, arena);
    if (!k.output)
        return tn_no_memory(err);
    TN_TRY(tn_team_run(&settings.team, &runner.runner,
                       (tn_work_order){settings.engine, 1, 0, 1, 1, NULL}, &k.collector, err));
    memcpy(run, k.output, sizeof *run);
    if (run->firings == 0 && !run->deadlock)
        return tn_fail(err, TN_ELIMIT, "interrupted before there was an estimate");
    run->question = question; /* pointers from another process mean nothing here */
    run->sums = sums_in(k.output);
    run->sojourns = sojourns_in(k.output, question);
    return TN_OK;
}
