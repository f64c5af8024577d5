

#include "study/command.h"
#include "study/details.h"
#include "study/replicate.h"
#include "study/response_times.h"
#include "study/simulation.h"
#include "study/stream.h"
#include "study/summary.h"

static tn_status run_replications(tn_run *run, tn_prepared_model *prepared, double precision,
                                  FILE *samples, tn_result *result, tn_error *err)
{
    const tn_options *options = prepared->options;
    if (options->details)
        tn_record_details(prepared);
    TN_TRY(tn_start_run(prepared, run, err));
    run->sample_file = samples;
    TN_TRY(tn_replicate(&run, 1, NULL, options, precision, err));

    tn_put_effort(result, prepared, run->sample.count, run->firings);
    tn_put_horizon(result, &prepared->question);
    /* A job's net comes to rest when the job is done. */
    bool rest_is_done = prepared->question.horizon == TN_AT_TIME && tn_has_one_job(prepared->model);
    if (run->deadlocks > 0 && !rest_is_done) {
        tn_put_count(result, "deadlocks", run->deadlocks);
        tn_warn(&options->listener, TN_NOWHERE, "%.0f of %.0f replications ended in a deadlock%s",
                (double)run->deadlocks, (double)run->sample.count,
                prepared->question.goal ? " before the condition held, so the mean time is infinite"
                                        : "");
    }
    TN_TRY(tn_put_summary(result, prepared, run, err));
    tn_put_flag(result, "details", options->details);
    tn_result *tasks = tn_put_list(result, "tasks");
    if (options->details)
        tn_put_details(tasks, prepared, run);
    return TN_OK;
}

static void warn_of_doubts(const tn_long_run *run, tn_run_length length,
                           const tn_listener *listener)
{
    if (run->deadlock)
        tn_warn(listener, TN_NOWHERE,
                "a deadlock ended the run, so it has no long-run averages: --until deadlock gives "
                "the time to it");
    else if (!run->summary.settled)
        tn_warn(listener, TN_NOWHERE,
                "the run has not settled after %.0f firings, so its intervals may be too narrow: "
                "it may need more --events, or have no steady state",
                (double)run->firings);
    else if (length.precision > 0 && run->error > length.precision)
        tn_warn(listener, TN_NOWHERE,
                "stopped at %.0f firings, short of the precision of %g%%: it is %.2g%%",
                (double)run->firings, 100 * length.precision, 100 * run->error);
}

static tn_status put_long_run(tn_result *result, const tn_prepared_model *prepared,
                              const tn_long_run *run, tn_error *err)
{
    tn_put_effort(result, prepared, 1, run->firings);
    tn_result *record = tn_put_record(result, "long_run");
    tn_put_number(record, "time", run->summary.time);
    tn_put_flag(record, "deadlock", run->deadlock);
    tn_put_number(record, "warm_up", run->summary.warm_up);
    tn_put_count(record, "batches", run->summary.batches);
    tn_put_flag(record, "settled", run->summary.settled);
    tn_result *measures = tn_put_record(result, "measures");
    const tn_sojourn_sample *sojourns = run->sojourns;
    for (size_t i = 0; !run->deadlock && i < run->question->measure_count; i++) {
        const tn_measure *measure = &run->question->measures[i];
        tn_result *entry = tn_put_estimate(
            measures, measure->name, tn_long_run_measure(run, i, prepared->options->confidence));
        if (measure->station_count > 0)
            TN_TRY(tn_put_response_times(entry, sojourns++, run->summary.warm_up, prepared->options,
                                         err));
    }
    return TN_OK;
}

static tn_status run_long(tn_long_run *run, tn_prepared_model *prepared, double precision,
                          tn_result *result, tn_error *err)
{
    const tn_options *options = prepared->options;
    if (options->events && options->events < TN_FEWEST_EVENTS)
        return tn_fail(err, TN_EINPUT, "a long run needs at least %d --events", TN_FEWEST_EVENTS);
    if (options->replications)
        tn_warn(&options->listener, TN_NOWHERE,
                "--replications has no effect on a long run: give --events, or ask about a --time "
                "or an --until");
    bool overloaded = false;
    if (prepared->model->arrivals.rate > 0)
        TN_TRY(tn_check_stream(prepared, result, &overloaded, err));
    if (overloaded) {
        *run = (tn_long_run){.question = &prepared->question, .deadlock = true};
        tn_put_effort(result, prepared, 0, 0);
        tn_put_record(result, "measures");
        return TN_OK;
    }
    tn_run_length length = {
        .firings = options->events ? options->events : TN_LONGEST_RUN,
        .precision = options->precision > 0 || options->events ? options->precision : precision,
        .confidence = options->confidence};
    TN_TRY(tn_run_long(&prepared->experiment, tn_options_run_settings(options, prepared->model),
                       length, &options->listener, &prepared->arena, run, err));
    warn_of_doubts(run, length, &options->listener);
    return put_long_run(result, prepared, run, err);
}

tn_status tn_run_simulation(tn_simulation *simulation, tn_prepared_model *prepared,
                            double precision, FILE *samples, tn_result *result, tn_error *err)
{
    simulation->is_long = prepared->question.horizon == TN_LONG_RUN;
    if (simulation->is_long)
        return run_long(&simulation->long_run, prepared, precision, result, err);
    return run_replications(&simulation->run, prepared, precision, samples, result, err);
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

static tn_status simulate(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    tn_put_model(command->result, prepared);
    tn_put_allocation(command->result, prepared);
    tn_simulation simulation = {0};
    tn_status status = tn_run_simulation(&simulation, prepared, TN_DEFAULT_PRECISION,
                                         command->samples, command->result, err);
    tn_simulation_free(&simulation);
    return status;
}

tn_status tn_simulate(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    static const tn_command_type type = {"simulate", TN_ANY_WORKLOAD, tn_usual_compiling, simulate};
    return tn_run_command(&type, model, options, out, err);
}
