#include "study/replicate.h"

#include <time.h>

#include "study/stopping.h"

enum { LONG_RUN_SECONDS = 3 };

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
    tn_stopping_rule rule = tn_stopping_rule_of(options, precision);
    watch w = {.user = &options->listener,
               .began = seconds(),
               .may_advise =
                   job->settings.engine == TN_ENGINE_SIMGRID && !job->runner.net->platform};
    for (uint64_t goal = rule.first; runs[0]->sample.count < goal;) {
        TN_TRY(run_rounds(runs, count, pairing, goal, &w, err));
        if (runs[0]->sample.count == 0)
            return tn_fail(err, TN_ELIMIT, "interrupted before there was an estimate");
        for (size_t i = 0; i < count; i++)
            TN_TRY(tn_run_review(runs[i], err));
        if (runs[count - 1]->sample.count < goal)
            return TN_OK;
        TN_TRY(tn_next_count(&rule, runs, count, &goal, err));
    }
    return TN_OK;
}
