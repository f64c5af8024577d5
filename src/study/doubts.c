#include "study/doubts.h"

#include "analytic/markov/markov.h"

/* For a look at the net's ends that costs less than the run. */
enum { MOST_STATES = 20000, MOST_BYTES = 1 << 26 };

static void warn_of_length(const tn_long_run *run, tn_run_length length,
                           const tn_listener *listener)
{
    if (!run->summary.settled)
        tn_warn(listener, TN_NOWHERE,
                "the run has not settled after %.0f firings, so its intervals may be too narrow: "
                "it may need more --events, or have no steady state",
                (double)run->firings);
    else if (length.precision > 0 && run->error > length.precision)
        tn_warn(listener, TN_NOWHERE,
                "stopped at %.0f firings, short of the precision of %g%%: it is %.2g%%",
                (double)run->firings, 100 * length.precision, 100 * run->error);
}

static void warn_of_constants(const tn_long_run *run, const tn_options *options)
{
    for (size_t i = 0; i < run->question->asked_count; i++)
        if (tn_half_width(tn_long_run_measure(run, i, options->confidence)) == 0)
            tn_warn(&options->listener, TN_NOWHERE,
                    "%s never changed after the warm-up, so its interval holds only if no rare "
                    "state changes it",
                    run->question->measures[i].name);
}

/* Only a net from a file can fail to be ergodic, and it has a throughput for each transition. */
static void warn_of_silence(const tn_prepared_model *prepared, const tn_long_run *run)
{
    const char *example = NULL;
    size_t count = 0;
    for (size_t i = run->question->asked_count; i < run->question->measure_count; i++) {
        const tn_measure *m = &run->question->measures[i];
        if (m->kind == TN_MEASURE_THROUGHPUT && tn_is_silent(run, i) && count++ == 0)
            example = tn_transition_name(prepared->model->net, m->subject);
    }
    if (example)
        tn_warn(&prepared->options->listener, TN_NOWHERE,
                "'%s'%s never fired after the warm-up: if that is by chance, the intervals leave "
                "out rare states, or other ends of the net",
                example, count > 1 ? " and others" : "");
}

tn_status tn_warn_of_doubts(const tn_prepared_model *prepared, const tn_long_run *run,
                            tn_run_length length, bool *has_other_ends, tn_error *err)
{
    const tn_listener *listener = &prepared->options->listener;
    if (run->deadlock) {
        tn_warn(listener, TN_NOWHERE,
                "a deadlock ended the run, so it has no long-run averages: --until deadlock gives "
                "the time to it");
        return TN_OK;
    }
    warn_of_length(run, length, listener);
    warn_of_constants(run, prepared->options);
    if (!tn_model_has(prepared->model, TN_HAS_NET))
        return TN_OK;

    bool ergodic = true;
    tn_markov_limits limits = {MOST_STATES, MOST_BYTES, 1, NULL};
    if (tn_markov_is_ergodic(prepared->model->net, &limits, &ergodic, NULL) == TN_ENOMEM)
        return tn_no_memory(err);
    *has_other_ends = !ergodic;
    if (ergodic)
        warn_of_silence(prepared, run);
    else
        tn_warn(listener, TN_NOWHERE,
                "the net may come to rest, or end in one of several classes of states, and one run "
                "shows one end: `solve`, or a late --time, gives the means over all");
    return TN_OK;
}
