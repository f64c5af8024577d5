#include "analytic/programs/solve.h"

#include <math.h>
#include <stdio.h>

#include "analytic/programs/cost.h"
#include "analytic/programs/queue.h"
#include "stats/instant.h"

typedef struct {
    const tn_model *model;
    tn_answer *answer;
    double cores;
    bool is_serial;

    tn_serial_cost serial;
    tn_run_cost parallel;
    bool has_parallel;

    char how[512];
} solver;

double tn_arrival_rate(const tn_arrivals *arrivals)
{
    return arrivals->rate / tn_law_mean(&arrivals->law);
}

bool tn_overloads(const tn_arrivals *arrivals, double capacity)
{
    return tn_end_of_instant(tn_arrival_rate(arrivals)) >= capacity;
}

static void remark(solver *s, const char *text)
{
    size_t used = strlen(s->how);
    snprintf(s->how + used, sizeof s->how - used, "%s%s", used ? "; " : "", text);
}

static void give(const solver *s, const char *name, double value)
{
    if (!isnan(value))
        tn_answer_add(s->answer, &s->answer->measures, name, NULL, value);
}

static bool may_give(const solver *s, tn_amount amount)
{
    return amount.exact || !s->answer->exact;
}

/* ---- One job ---- */

static bool is_serial(const tn_program_problem *problem)
{
    return problem->is_stream && problem->model->arrivals.mode == TN_MODE_SERIAL;
}

/* Alone in serial mode, a job gets the first processor. */
static tn_status make_formula(const tn_program_problem *problem, tn_formula *formula, tn_error *err)
{
    if (!is_serial(problem))
        return tn_parallel_formula(problem->model, problem->allocation, formula, err);
    TN_TRY(tn_check_serial_mode(problem->model, err));
    return tn_serial_formula(problem->model, 0, formula, err);
}

tn_status tn_check_program_problem(const tn_program_problem *problem, tn_error *why)
{
    tn_formula formula = {0};
    tn_status status = make_formula(problem, &formula, why);
    tn_formula_free(&formula);
    return status;
}

static tn_status solve_completion(solver *s, const tn_program_problem *problem,
                                  tn_formula_evaluator *evaluate, tn_run_cost *cost, tn_error *err)
{
    tn_formula formula = {0};
    tn_status status = make_formula(problem, &formula, err);
    if (status == TN_OK)
        status = tn_cost_of(s->model, &formula, evaluate, cost, s->answer, err);
    if (status == TN_OK && problem->known_time && !is_serial(problem))
        cost->time = *problem->known_time;
    if (status == TN_OK) {
        s->answer->mean = cost->time.mean;
        s->answer->sd = sqrt(cost->time.variance);
        s->answer->exact = cost->time.exact;
        remark(s, s->answer->how);
        if (formula.regrouped)
            remark(s, "tasks can wait for a processor, so branches are regrouped into waves");
        if (formula.guessed)
            remark(s, "the processors differ, and each branch is taken to keep to its own");
        give(s, "scov", tn_scov(cost->time));
    }
    tn_formula_free(&formula);
    return status;
}

/* Serial mode is compared with parallel mode where that can be solved, and stands alone if not. */
static tn_status solve_other_mode(solver *s, const tn_program_problem *problem,
                                  tn_formula_evaluator *evaluate, tn_error *err)
{
    tn_answer answer = tn_empty_answer();
    solver other = {.model = s->model, .answer = &answer};
    tn_program_problem alone = {problem->model, problem->allocation, false, NULL};
    tn_status status = solve_completion(&other, &alone, evaluate, &s->parallel, err);
    s->has_parallel = status == TN_OK;
    s->answer->accuracy = fmax(s->answer->accuracy, answer.accuracy);
    tn_answer_free(&answer);
    if (!s->has_parallel)
        remark(s, "parallel mode is beyond this method, so the modes are not compared");
    return status == TN_ENOMEM ? status : TN_OK;
}

/* Eq. 13, and the balance of section 4.1. */
static void give_speedup(const solver *s)
{
    double alone = s->serial.quickest;
    double together = s->parallel.time.mean;
    give(s, "speedup", alone / together);
    if (s->model->machine.unlimited)
        return;
    if (s->cores > 1)
        give(s, "serial_fraction", (s->cores * together - alone) / ((s->cores - 1) * alone));
    if (may_give(s, s->parallel.work))
        give(s, "slack", fmax(0, s->cores * together - s->parallel.work.mean));
}

/* Eq. 16, for a job in each `period`. */
static void give_energy(const solver *s, const tn_run_cost *cost, double period)
{
    const tn_machine *machine = &s->model->machine;
    if (!machine->unlimited && may_give(s, cost->work))
        give(s, "utilization", cost->work.mean / (s->cores * period));
    if (!tn_draws_power(machine) || !may_give(s, cost->energy))
        return;
    double all_idle = 0;
    double all_busy = 0;
    for (size_t i = 0; i < machine->processors.count; i++) {
        all_idle += machine->processors.at[i].cores * machine->processors.at[i].idle_power;
        all_busy += machine->processors.at[i].cores * machine->processors.at[i].busy_power;
    }
    double energy = all_idle * period + cost->energy.mean;
    give(s, "power", energy / period);
    give(s, "energy", energy);
    if (all_busy > 0)
        give(s, "energy_saving", 1 - energy / (all_busy * period));
}

/* ---- A stream ---- */

static tn_queue queue_of(const solver *s, bool serial)
{
    tn_time gap = tn_reduce_step(&(tn_step){.number = 1, .law = s->model->arrivals.law}, NULL);
    return serial ? (tn_queue){gap, s->serial.typical.time, tn_core_count(&s->model->machine)}
                  : (tn_queue){gap, s->parallel.time, 1};
}

static bool is_exact(const tn_queue *queue)
{
    return queue->service.exact && tn_queue_formula_for(queue).exact;
}

static void give_response(solver *s)
{
    tn_answer *answer = s->answer;
    tn_queue queue = queue_of(s, s->is_serial);
    double capacity = tn_queue_capacity(&queue);
    give(s, "capacity", capacity);
    answer->overloaded = tn_overloads(&s->model->arrivals, capacity);
    if (answer->overloaded)
        return;

    answer->exact &= is_exact(&queue);
    remark(s, tn_queue_formula_for(&queue).name);
    if (s->is_serial && !queue.service.exact)
        remark(s, "unlike processors count as equal ones of the same capacity");
    double rate = tn_arrival_rate(&s->model->arrivals);
    double response = tn_queue_response(&queue, rate);
    /* The wait has the squares of both moments in it, and grows steeply towards the capacity. */
    answer->accuracy *= 2 + 1 / (1 - rate / capacity);
    give(s, "throughput", rate);
    give(s, "queue", rate * response);
    give(s, "response", response);
    give_energy(s, s->is_serial ? &s->serial.typical : &s->parallel, 1 / rate);
}

/* `exact` is about the chosen mode, so the comparison with the other has a flag of its own. */
static void give_crossing(solver *s)
{
    tn_error unused;
    if (tn_check_serial_mode(s->model, &unused) != TN_OK ||
        tn_features_of(s->model, s->model->graph.dispatch) & ~(tn_features)TN_WITH_ANY_MACHINE)
        return;
    tn_queue parallel = queue_of(s, false);
    tn_queue serial = queue_of(s, true);
    give(s, "crossing", tn_queue_crossing(&parallel, &serial));
    bool exact = is_exact(&parallel) && is_exact(&serial);
    tn_answer_add(s->answer, &s->answer->effort, "exact_comparison", NULL, exact);
    if (s->answer->exact && !exact)
        remark(s, s->parallel.time.exact ? "only the crossing is approximate"
                                         : "the comparison with parallel mode is approximate");
}

tn_status tn_solve_program_problem(const tn_program_problem *problem,
                                   tn_formula_evaluator *evaluate, tn_answer *answer, tn_error *err)
{
    solver s = {.model = problem->model,
                .answer = answer,
                .cores = (double)tn_core_count(&problem->model->machine),
                .is_serial = is_serial(problem),
                .has_parallel = true};
    TN_TRY(solve_completion(&s, problem, evaluate, s.is_serial ? &s.serial.typical : &s.parallel,
                            err));
    TN_TRY(tn_serial_cost_of(problem->model, &s.serial, err));
    if (s.is_serial)
        TN_TRY(solve_other_mode(&s, problem, evaluate, err));

    if (problem->is_stream)
        give_response(&s);
    else
        give_energy(&s, &s.parallel, s.parallel.time.mean);
    if (s.has_parallel)
        give_speedup(&s);
    if (s.has_parallel && problem->is_stream)
        give_crossing(&s);
    answer->how = tn_arena_copy(&answer->arena, s.how);
    return TN_OK;
}
