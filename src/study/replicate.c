#include "study/replicate.h"

#include <math.h>
#include <time.h>

enum {
    LEAST_REPLICATIONS = 1000,         /* fewer give too poor a variance to stop on */
    MOST_TIMED_REPLICATIONS = 1000000, /* a rare event at a time can need any number */
    LONG_RUN_SECONDS = 3
};
#define OUT_OF_REACH 1e11

/* ---- When to stop ---- */

typedef struct {
    double precision; /* the half-width to reach, as a share of the value; 0 for a fixed count */
    uint64_t least;
    uint64_t most;
    const tn_listener *listener; /* hears if `most` comes before the precision */
} stopping_rule;

static stopping_rule rule_of(const tn_options *options, double precision, tn_horizon horizon)
{
    uint64_t count = options->replications;
    if (count && options->precision == 0)
        return (stopping_rule){0, count, count, NULL};
    uint64_t cap = horizon == TN_AT_TIME ? MOST_TIMED_REPLICATIONS : UINT64_MAX;
    return (stopping_rule){options->precision > 0 ? options->precision : precision,
                           count && count < LEAST_REPLICATIONS ? count : LEAST_REPLICATIONS,
                           count ? count : cap, &options->listener};
}

static double relative_error(const tn_run *run, double confidence)
{
    const tn_question *question = run->replicator.experiment->question;
    if (question->horizon == TN_UNTIL_GOAL)
        return tn_relative_error(tn_run_mean(run, confidence));
    double worst = 0;
    for (size_t i = 0; i < question->measure_count; i++)
        if (question->measures[i].watched)
            worst = fmax(worst, tn_relative_error(tn_run_measure(run, i, confidence)));
    return worst;
}

/* The count at which to look again, or `done` itself, to stop. */
static tn_status next_count(const stopping_rule *rule, uint64_t done, double error, uint64_t *next,
                            tn_error *err)
{
    *next = done;
    if (done >= rule->most && error > rule->precision)
        tn_warn(rule->listener, TN_NOWHERE,
                "stopped at %.0f replications, short of the precision of %g%%: it is %.2g%%",
                (double)done, 100 * rule->precision, 100 * error);
    if (done >= rule->most || error <= rule->precision)
        return TN_OK;
    /* A little more than the estimate, so that one more round is usually the last. */
    double needed = ceil(1.05 * (double)done * pow(error / rule->precision, 2) / 100) * 100;
    if (needed > OUT_OF_REACH && rule->most == UINT64_MAX)
        return tn_fail(err, TN_ELIMIT,
                       "a precision of %g%% would take about %.1g replications: ask for less, or "
                       "give --replications",
                       100 * rule->precision, needed);
    *next = needed < (double)rule->most ? (uint64_t)needed : rule->most;
    return TN_OK;
}

/* ---- What the user hears meanwhile ---- */

typedef struct {
    const tn_listener *user;
    double elsewhere; /* replications that the other runs have made */
    double total;
    double began;
    bool may_advise;
} watch;

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Passes on the progress of all runs together, and says once if SimGrid is taking long. */
static void watch_progress(void *context, double done, double own_total)
{
    (void)own_total;
    watch *w = context;
    done += w->elsewhere;
    double elapsed = w->may_advise ? seconds() - w->began : 0;
    if (elapsed > 1 && elapsed * w->total > LONG_RUN_SECONDS * done) {
        tn_warn(w->user, TN_NOWHERE,
                "this is a long run on SimGrid: --engine native gives the same samples far faster");
        w->may_advise = false;
    }
    tn_report_progress(w->user, done, w->total);
}

/* ---- The loop ---- */

/* Brings every run up to `goal`, unless it is interrupted. */
static tn_status run_rounds(tn_run *const *runs, size_t count, tn_pairing *pairing, uint64_t goal,
                            watch *w, tn_error *err)
{
    const tn_listener listener = {.progress = watch_progress, .progress_context = w};
    w->total = (double)goal * (double)count;
    for (uint64_t done = runs[0]->sample.count; done < goal;) {
        uint64_t round = pairing && goal - done > TN_ROUND ? TN_ROUND : goal - done;
        for (size_t i = 0; i < count; i++) {
            w->elsewhere = (double)(done * (count - 1) + i * round);
            TN_TRY(tn_run_extend(runs[i], round, &listener, err));
            if (pairing)
                pairing->pair(pairing, i, (size_t)(runs[i]->sample.count - done));
            if (runs[i]->sample.count < done + round)
                return TN_OK;
        }
        done += round;
    }
    return TN_OK;
}

tn_status tn_replicate(tn_run *const *runs, size_t count, tn_pairing *pairing,
                       const tn_options *options, double precision, tn_error *err)
{
    const tn_replicator *job = &runs[0]->replicator;
    stopping_rule rule = rule_of(options, precision, job->experiment->question->horizon);
    watch w = {.user = &options->listener,
               .began = seconds(),
               .may_advise =
                   job->settings.engine == TN_ENGINE_SIMGRID && !job->runner.net->platform};
    for (uint64_t goal = rule.least; runs[0]->sample.count < goal;) {
        TN_TRY(run_rounds(runs, count, pairing, goal, &w, err));
        if (runs[0]->sample.count == 0)
            return tn_fail(err, TN_ELIMIT, "interrupted before there was an estimate");
        if (runs[count - 1]->sample.count < goal)
            return TN_OK;
        double error = 0;
        for (size_t i = 0; i < count; i++)
            error = fmax(error, relative_error(runs[i], options->confidence));
        TN_TRY(next_count(&rule, goal, error, &goal, err));
    }
    return TN_OK;
}
