#include "analytic/programs/cost.h"

#include <math.h>

/* Something that accrues while tasks run. */
typedef struct {
    tn_amount total;
    double rate; /* if it is the same throughout; else NaN */
} accrual;

typedef double rate_on(const tn_processor *processor);

static double one_core(const tn_processor *processor)
{
    (void)processor;
    return 1;
}

static double extra_power(const tn_processor *processor)
{
    return processor->busy_power - processor->idle_power;
}

static double mean_rate(accrual a, tn_time time)
{
    return time.mean > 0 ? a.total.mean / time.mean : 0;
}

/* A race cuts its branches short. Each is taken to accrue at its mean rate until then, which is
 * exact if that rate is steady. */
static accrual accrue(const tn_step *step, double mean, const tn_time *times, const accrual *done)
{
    accrual a = done[step->a];
    accrual b = done[step->b];
    bool exact = a.total.exact && b.total.exact;
    double common = a.rate == b.rate ? a.rate : NAN;
    double n = step->number;
    switch (step->kind) {
    case TN_STEP_SUM:
        return (accrual){{a.total.mean + b.total.mean, exact}, common};
    case TN_STEP_MAX:
        return (accrual){{a.total.mean + b.total.mean, exact}, common == 0 ? 0 : NAN};
    case TN_STEP_MIN:
        return (accrual){{mean * (mean_rate(a, times[step->a]) + mean_rate(b, times[step->b])),
                          exact && !isnan(a.rate + b.rate)},
                         a.rate + b.rate};
    case TN_STEP_EITHER:
        return (accrual){{n * a.total.mean + (1 - n) * b.total.mean, exact}, common};
    default:
        return (accrual){{a.total.mean * (step->kind == TN_STEP_REPEAT ? n : 1 / (1 - n)), exact},
                         a.rate};
    }
}

static tn_amount total_of(const tn_model *model, const tn_formula *formula, const tn_time *times,
                          rate_on *rate_of, accrual *done)
{
    for (size_t i = 0; i < formula->steps.count; i++) {
        const tn_step *step = &formula->steps.at[i];
        if (step->kind != TN_STEP_TIME) {
            done[i] = accrue(step, times[i].mean, times, done);
            continue;
        }
        double rate = step->on == TN_NONE ? 0 : rate_of(&model->machine.processors.at[step->on]);
        done[i] = (accrual){{rate * times[i].mean, true}, rate};
    }
    return done[formula->steps.count - 1].total;
}

tn_status tn_cost_of(const tn_model *model, const tn_formula *formula,
                     tn_formula_evaluator *evaluate, tn_run_cost *cost, tn_answer *answer,
                     tn_error *err)
{
    tn_arena scratch = {0};
    tn_time *times = TN_ARRAY(&scratch, tn_time, formula->steps.count);
    accrual *done = TN_ARRAY(&scratch, accrual, formula->steps.count);
    tn_status status = scratch.failed ? tn_no_memory(err) : evaluate(formula, times, answer, err);
    if (status == TN_OK) {
        cost->time = times[formula->steps.count - 1];
        cost->time.exact &= tn_formula_is_exact(formula);
        cost->work = total_of(model, formula, times, one_core, done);
        cost->energy = total_of(model, formula, times, extra_power, done);
        cost->energy.exact &= !formula->guessed_power;
        if (!isfinite(cost->time.variance))
            status = tn_fail(err, TN_ELIMIT, "the job is too long for its variance to be a number");
    }
    tn_arena_free(&scratch);
    return status;
}

static bool are_alike(const tn_model *model, tn_processor_id a, tn_processor_id b)
{
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        if (!tn_runs_alike(model, task, a, b))
            return false;
    return true;
}

static tn_status time_on(const tn_model *model, tn_processor_id on, tn_time *time, tn_error *err)
{
    tn_formula formula = {0};
    tn_answer unused = tn_empty_answer();
    tn_run_cost cost = {0};
    tn_status status = tn_serial_formula(model, on, &formula, err);
    if (status == TN_OK)
        status = tn_cost_of(model, &formula, tn_reduce, &cost, &unused, err);
    *time = cost.time;
    tn_formula_free(&formula);
    return status;
}

tn_status tn_serial_cost_of(const tn_model *model, tn_serial_cost *cost, tn_error *err)
{
    const tn_processor *processors = model->machine.processors.at;
    size_t count = model->machine.unlimited ? 1 : model->machine.processors.count;
    tn_time first;
    TN_TRY(time_on(model, 0, &first, err));
    cost->quickest = first.mean;

    tn_time time = first;
    double cores = 0;
    double capacity = 0;
    double power = 0;
    bool same_power = true;
    for (tn_processor_id on = 0; on < count; on++) {
        if (on > 0 && !are_alike(model, on - 1, on)) {
            first.exact = false;
            TN_TRY(time_on(model, on, &time, err));
        }
        cost->quickest = fmin(cost->quickest, time.mean);
        cores += processors[on].cores;
        capacity += processors[on].cores / time.mean;
        power += processors[on].cores * extra_power(&processors[on]);
        same_power &= extra_power(&processors[on]) == extra_power(processors);
    }
    double mean = first.exact ? first.mean : cores / capacity;
    cost->typical = (tn_run_cost){{mean, tn_scov(first) * mean * mean, first.exact, first.fits},
                                  {mean, first.exact},
                                  {power / capacity, first.exact && same_power}};
    return TN_OK;
}
