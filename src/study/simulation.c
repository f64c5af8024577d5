#include "study/simulation.h"

#include "study/details.h"
#include "study/distribution.h"
#include "study/doubts.h"
#include "study/replicate.h"
#include "study/response_times.h"
#include "study/stream.h"
#include "study/summary.h"

static tn_status run_replications(tn_simulation *simulation, tn_simulate_outcome *out,
                                  tn_error *err)
{
    tn_prepared_model *prepared = simulation->prepared;
    const tn_options *options = prepared->options;
    const tn_question *question = &prepared->question;
    tn_run *run = &simulation->run;
    if (options->details)
        prepared->experiment.details = true;
    TN_TRY(tn_start_run(prepared, run, err));
    run->sample_file = simulation->samples;
    TN_TRY(tn_replicate(&run, 1, NULL, options, simulation->precision, err));

    out->effort = tn_summarise_effort(prepared, run->sample.count, run->firings);
    out->time = question->time;
    /* A job's net comes to rest when the job is done. */
    bool rest_is_done = question->horizon == TN_AT_TIME && tn_has_one_job(prepared->model);
    out->deadlocks = rest_is_done ? 0 : run->deadlocks;
    if (out->deadlocks > 0)
        tn_warn(&options->listener, TN_NOWHERE, "%.0f of %.0f replications ended in a deadlock%s",
                (double)run->deadlocks, (double)run->sample.count,
                question->goal ? " before the condition held, so the mean time is infinite" : "");
    TN_TRY(tn_sample_close(&run->sample, err));
    if (question->horizon == TN_UNTIL_GOAL)
        out->completion = tn_estimate_completion(run, options, simulation->arena);
    out->measures = tn_summarise_measures(prepared, run, simulation->arena);
    if (options->details)
        out->tasks = tn_summarise_details(prepared, run, simulation->arena);
    return TN_OK;
}

static tn_status summarise_long_run(const tn_simulation *simulation, tn_simulate_outcome *out,
                                    tn_error *err)
{
    const tn_options *options = simulation->prepared->options;
    const tn_long_run *run = &simulation->long_run;
    tn_arena *arena = simulation->arena;
    out->effort = tn_summarise_effort(simulation->prepared, 1, run->firings);
    out->long_run = (tn_long_run_summary){.time = run->summary.time,
                                          .warm_up = run->summary.warm_up,
                                          .batches = run->summary.batches,
                                          .deadlock = run->deadlock,
                                          .settled = run->summary.settled};
    if (!run->deadlock)
        TN_SLICE_TAKE(out->measures, arena, run->question->measure_count);
    const tn_sojourn_sample *sojourns = run->sojourns;
    for (size_t i = 0; i < out->measures.count; i++) {
        const tn_measure *measure = &run->question->measures[i];
        out->measures.at[i] =
            (tn_measured){.name = tn_arena_copy(arena, measure->name),
                          .mean = tn_long_run_measure(run, i, options->confidence)};
        if (measure->station_count > 0)
            TN_TRY(tn_estimate_response_times(sojourns++, run->summary.warm_up, options, arena,
                                              &out->measures.at[i], err));
    }
    return TN_OK;
}

static tn_status run_long(tn_simulation *simulation, tn_simulate_outcome *out, tn_error *err)
{
    tn_prepared_model *prepared = simulation->prepared;
    const tn_options *options = prepared->options;
    tn_long_run *run = &simulation->long_run;
    if (options->events && options->events < TN_FEWEST_EVENTS)
        return tn_fail(err, TN_EINPUT, "a long run needs at least %d --events", TN_FEWEST_EVENTS);
    if (options->replications)
        tn_warn(&options->listener, TN_NOWHERE,
                "--replications has no effect on a long run: give --events, or ask about a --time "
                "or an --until");
    out->is_stream = prepared->model->arrivals.rate > 0;
    if (out->is_stream)
        TN_TRY(tn_find_stream_load(prepared, &out->stream, err));
    if (out->stream.overloaded) {
        *run = (tn_long_run){.question = &prepared->question, .deadlock = true};
        out->effort = tn_summarise_effort(prepared, 0, 0);
        return TN_OK;
    }
    bool told_when_to_stop = options->precision > 0 || options->events;
    tn_run_length length = {.firings = options->events ? options->events : TN_LONGEST_RUN,
                            .precision =
                                told_when_to_stop ? options->precision : simulation->precision,
                            .confidence = options->confidence};
    TN_TRY(tn_run_long(&prepared->experiment, tn_options_run_settings(options, prepared->model),
                       length, &options->listener, &prepared->arena, run, err));
    TN_TRY(summarise_long_run(simulation, out, err));
    return tn_warn_of_doubts(prepared, run, length, &out->long_run.has_other_ends, err);
}

tn_status tn_run_simulation(tn_simulation *simulation, tn_simulate_outcome *out, tn_error *err)
{
    simulation->is_long = simulation->prepared->question.horizon == TN_LONG_RUN;
    *out = (tn_simulate_outcome){.is_long = simulation->is_long};
    return (simulation->is_long ? run_long : run_replications)(simulation, out, err);
}

tn_estimate tn_simulated_measure(const tn_simulation *simulation, size_t measure, double confidence)
{
    return simulation->is_long ? tn_long_run_measure(&simulation->long_run, measure, confidence)
                               : tn_run_measure(&simulation->run, measure, confidence);
}

void tn_simulation_free(tn_simulation *simulation)
{
    tn_run_free(&simulation->run);
}
