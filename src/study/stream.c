#include "study/stream.h"

#include <math.h>

#include "analytic/programs/cost.h"
#include "sim/run.h"
#include "study/methods/programs.h"

#define CAPACITY_PRECISION 0.005

enum { FIRST_REPLICATIONS = 1000, MOST_FIRINGS = 20000000 };

static tn_estimate exactly(double value)
{
    return (tn_estimate){value, value, value};
}

static tn_estimate divide(double dividend, tn_estimate by)
{
    return (tn_estimate){dividend / by.value, dividend / by.high, dividend / fmax(0, by.low)};
}

static bool may_overload(const tn_arrivals *arrivals, tn_estimate capacity)
{
    return tn_overloads(arrivals, capacity.low) != tn_overloads(arrivals, capacity.high);
}

/* Goes on, within a budget, until it also knows on which side of the capacity the arrivals are. */
static tn_status replicate(const tn_prepared_model *prepared, tn_run *run, tn_estimate *capacity,
                           tn_error *err)
{
    uint64_t count = FIRST_REPLICATIONS;
    uint64_t budget = prepared->model->machine.platform ? MOST_FIRINGS / 100 : MOST_FIRINGS / 2;
    do {
        TN_TRY(tn_run_extend(run, count, NULL, err));
        TN_TRY(tn_run_review(run, err));
        *capacity = divide(1, tn_run_mean(run, prepared->options->confidence));
        count = run->sample.count;
    } while (run->firings + count < budget &&
             (!(tn_relative_error(*capacity) <= CAPACITY_PRECISION) ||
              may_overload(&prepared->model->arrivals, *capacity)));
    return TN_OK;
}

static tn_status simulate_capacity(const tn_prepared_model *prepared, tn_estimate *capacity,
                                   tn_error *err)
{
    tn_compiling how = {.dispatch = prepared->compiling.dispatch, .one_job = true};
    tn_compiled job;
    tn_run run = {0};
    tn_status status =
        tn_compile(prepared->model, tn_program_problem_of(prepared).allocation, how, &job, err);
    tn_experiment experiment = {.model = prepared->model,
                                .net = job.net,
                                .question = &(tn_question){.horizon = TN_UNTIL_GOAL},
                                .most_firings = MOST_FIRINGS,
                                .compiled = job.job ? &job : NULL};
    tn_run_settings settings = tn_options_run_settings(prepared->options, prepared->model);
    settings.engine = tn_fastest_engine(prepared->model);
    if (status == TN_OK)
        status = tn_run_init(&run, &experiment, settings, err);
    if (status == TN_OK)
        status = replicate(prepared, &run, capacity, err);
    tn_run_free(&run);
    tn_compiled_free(&job);
    return status;
}

static tn_status parallel_capacity(const tn_prepared_model *prepared, tn_estimate *capacity,
                                   tn_error *err)
{
    tn_program_problem job = tn_program_problem_of(prepared);
    job.is_stream = false;
    tn_answer answer = tn_empty_answer();
    tn_status status = tn_solve_program_problem(&job, tn_reduce, &answer, err);
    bool is_known = status == TN_OK && answer.exact;
    *capacity = exactly(1 / answer.mean);
    tn_answer_free(&answer);
    return is_known || status == TN_ENOMEM ? status : simulate_capacity(prepared, capacity, err);
}

static tn_status serial_capacity(const tn_model *model, tn_estimate *capacity, tn_error *err)
{
    tn_serial_cost cost;
    TN_TRY(tn_serial_cost_of(model, &cost, err));
    *capacity = exactly((double)tn_core_count(&model->machine) / cost.typical.time.mean);
    return TN_OK;
}

tn_status tn_find_stream_load(const tn_prepared_model *prepared, tn_stream_load *stream,
                              tn_error *err)
{
    const tn_arrivals *arrivals = &prepared->model->arrivals;
    tn_estimate capacity;
    TN_TRY(arrivals->mode == TN_MODE_SERIAL ? serial_capacity(prepared->model, &capacity, err)
                                            : parallel_capacity(prepared, &capacity, err));
    if (may_overload(arrivals, capacity))
        tn_warn(&prepared->options->listener, TN_NOWHERE,
                "the arrival rate is too near the capacity, %.6g to %.6g, to say whether the "
                "stream is overloaded",
                capacity.low, capacity.high);
    *stream = (tn_stream_load){tn_overloads(arrivals, capacity.value), capacity,
                               divide(tn_arrival_rate(arrivals), capacity)};
    return TN_OK;
}
