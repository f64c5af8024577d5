#include "study/verify.h"

#include <stdio.h>

#include "study/cross_check.h"
#include "study/methods/programs.h"

typedef struct {
    char text[400];
} objection; /* empty if there is none */

static objection object_to(const tn_solve_outcome *solution, const tn_simulated_answer *reference)
{
    const tn_cross_check *check = &solution->check;
    const tn_checked_figure *worst = check->worst;
    objection o = {""};
    if (worst && tn_is_far_off(worst)) {
        int used =
            snprintf(o.text, sizeof o.text,
                     "%s is far off here: its %.100s is %.4g, where a simulation gives %.4g",
                     solution->method, worst->quantity, worst->value, worst->simulated.value);
        double mean = solution->completion ? solution->completion->mean.value : NAN;
        if (check->bounds.known && (mean < check->bounds.lower || mean > check->bounds.upper))
            snprintf(o.text + used, sizeof o.text - (size_t)used,
                     ", and the mean must lie between %.4g and %.4g", check->bounds.lower,
                     check->bounds.upper);
    } else if (reference->run.stream.overloaded != solution->lacks_capacity) {
        snprintf(o.text, sizeof o.text,
                 "%s and a simulation differ on whether the stream is overloaded",
                 solution->method);
    } else if (!reference->is_reliable) {
        snprintf(o.text, sizeof o.text,
                 "the error of %s is unknown, since a simulation of %.0f firings has not settled",
                 solution->method, (double)reference->run.effort.firings);
    }
    return o;
}

/* ---- A simulation in its place ---- */

/* What Kuehn's methods derive from the time of a job, they derive again from the simulated one. */
static tn_status derive_again(const tn_prepared_model *prepared,
                              const tn_simulated_answer *reference, tn_answer *answer,
                              tn_error *err)
{
    tn_program_problem problem = tn_program_problem_of(prepared);
    tn_time time;
    if (reference->completion) {
        time = (tn_time){.mean = reference->completion->mean.value,
                         .variance = pow(reference->completion->sd, 2)};
        problem.known_time = &time;
    }
    TN_TRY(tn_solve_program_problem(&problem, tn_reduce, answer, err));
    return answer->arena.failed ? tn_no_memory(err) : TN_OK;
}

static void add_if_new(tn_measure_list *list, const char *name, tn_estimate mean, tn_arena *arena)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->at[i].name, name) == 0)
            return;
    list->at[list->count++] = (tn_measured){.name = tn_arena_copy(arena, name), .mean = mean};
}

static tn_measure_list join_measures(const tn_simulate_outcome *run, const tn_figures *derived,
                                     tn_arena *arena)
{
    tn_measure_list list = {TN_ARRAY(arena, tn_measured, run->measures.count + derived->count + 1),
                            0};
    if (!list.at)
        return list;
    for (; list.count < run->measures.count; list.count++)
        list.at[list.count] = run->measures.at[list.count];
    if (run->is_stream)
        add_if_new(&list, "capacity", run->stream.capacity, arena);
    for (size_t i = 0; i < derived->count; i++)
        add_if_new(&list, derived->at[i].name, tn_without_interval(derived->at[i].value), arena);
    return list;
}

static double sampling_error(const tn_solve_outcome *solution)
{
    double worst = solution->completion ? tn_relative_error(solution->completion->mean) : 0;
    const tn_cross_check *check = &solution->rejected->check;
    for (size_t i = 0; i < check->figures.count; i++)
        if (check->figures.at[i].is_main)
            worst = fmax(worst, tn_relative_error(check->figures.at[i].simulated));
    return worst;
}

static tn_status replace(const tn_prepared_model *prepared, const tn_simulated_answer *reference,
                         const char *reason, tn_arena *arena, tn_solve_outcome *solution,
                         tn_error *err)
{
    tn_solve_outcome *rejected = TN_ARRAY(arena, tn_solve_outcome, 1);
    if (!rejected)
        return tn_no_memory(err);
    *rejected = *solution;
    bool is_kuehns = rejected->method == tn_method_names[TN_METHOD_CONVOLUTION] ||
                     rejected->method == tn_method_names[TN_METHOD_REDUCTION];
    tn_answer derived = tn_empty_answer();
    tn_status status = is_kuehns ? derive_again(prepared, reference, &derived, err) : TN_OK;
    const tn_simulate_outcome *run = &reference->run;
    *solution = (tn_solve_outcome){.method = "simulation",
                                   .how = tn_arena_copy(arena, reason),
                                   .is_stream = rejected->is_stream,
                                   .overloaded = run->stream.overloaded,
                                   .time = rejected->time,
                                   .completion = reference->completion ? reference->completion
                                                                       : rejected->completion,
                                   .measures = join_measures(run, &derived.measures, arena),
                                   .tasks = run->tasks,
                                   .details = run->tasks.count > 0,
                                   .rejected = rejected,
                                   .simulation = run->effort,
                                   .long_run = run->long_run};
    solution->accuracy = reference->is_reliable ? sampling_error(solution) : NAN;
    tn_answer_free(&derived);
    return status;
}

/* ---- In turn ---- */

/* A model that is beyond simulation keeps its approximation, with a warning. */
static tn_status check(const tn_prepared_model *prepared, bool is_brief, tn_arena *arena,
                       tn_solve_outcome *solution, tn_simulated_answer *reference, tn_error *err)
{
    tn_error why;
    tn_status status = tn_simulate_reference(prepared, is_brief, arena, reference, &why);
    if (status == TN_ENOMEM)
        return tn_no_memory(err);
    if (status != TN_OK)
        tn_warn(&prepared->options->listener, TN_NOWHERE, "no simulation could check %s: %s",
                solution->method, why.message);
    return tn_cross_check_solution(prepared, status == TN_OK ? reference : NULL, arena, solution,
                                   err);
}

tn_status tn_verify_solution(const tn_prepared_model *prepared, tn_arena *arena,
                             tn_solve_outcome *solution, tn_error *err)
{
    bool is_named = prepared->options->method != TN_METHOD_COUNT;
    tn_simulated_answer reference;
    TN_TRY(check(prepared, true, arena, solution, &reference, err));
    if (solution->check.made && !is_named && *object_to(solution, &reference).text)
        TN_TRY(check(prepared, false, arena, solution, &reference, err));
    if (!solution->check.made)
        return TN_OK;
    objection o = object_to(solution, &reference);
    if (!*o.text)
        return TN_OK;
    const tn_checked_figure *worst = solution->check.worst;
    bool knows_better = reference.is_reliable || (worst && tn_is_far_off(worst));
    if (!is_named && knows_better)
        return replace(prepared, &reference, o.text, arena, solution, err);
    tn_warn(&prepared->options->listener, TN_NOWHERE, "%s", o.text);
    return TN_OK;
}
