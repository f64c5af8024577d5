#include <math.h>

#include "analytic/contention/task_system.h"
#include "analytic/markov/semi_markov.h"
#include "analytic/markov/space.h"
#include "analytic/types/size.h"
#include "model/program.h"
#include "study/build_question.h"
#include "study/methods/method.h"
#include "study/methods/what_if.h"
#include "study/prepare.h"

/* The other workloads have methods of their own for general times. */
static bool needs_semi_markov(const tn_prepared_model *prepared)
{
    return tn_model_has(prepared->model, TN_HAS_NET) &&
           !tn_markov_applies(prepared->experiment.net, NULL);
}

static tn_status check(const tn_prepared_model *prepared, tn_error *why)
{
    if (prepared->model->arrivals.rate > 0 && !prepared->question.goal)
        return tn_fail(why, TN_EINPUT,
                       "the queue of a stream has no bound, unless --until sets one");
    if (needs_semi_markov(prepared)) {
        tn_markov_limits limits = tn_limits_of(prepared);
        return tn_semi_markov_check(prepared->experiment.net, &prepared->question, &limits, why);
    }
    return tn_markov_applies(prepared->experiment.net, why) ? TN_OK : TN_EINPUT;
}

static void add_task_times(const tn_prepared_model *prepared, const double *firing_times,
                           tn_answer *answer)
{
    size_t tasks = prepared->model->graph.tasks.count;
    answer->start = TN_ARRAY(&answer->arena, double, tasks);
    answer->finish = TN_ARRAY(&answer->arena, double, tasks);
    for (tn_transition_id id = 0; !answer->arena.failed && id < prepared->compiled.roles.count;
         id++) {
        tn_role role = tn_role_of(&prepared->compiled, id);
        if (role.flags & TN_STARTS)
            answer->start[role.subject] = firing_times[id];
        if (role.flags & TN_FINISHES)
            answer->finish[role.subject] = firing_times[id];
    }
}

static void fill_answer(const tn_prepared_model *prepared, tn_markov_solution *solution,
                        tn_answer *answer)
{
    const tn_question *question = &prepared->question;
    answer->exact = true;
    answer->how =
        tn_arena_format(&answer->arena, "%s%s",
                        needs_semi_markov(prepared) ? "semi-Markov, by " : "", solution->solver);
    answer->accuracy = solution->accuracy;
    answer->ergodic = question->horizon != TN_LONG_RUN || solution->ergodic;
    tn_answer_add(answer, &answer->effort, "states", NULL, (double)solution->size.states);
    tn_answer_add(answer, &answer->effort, "arcs", NULL, (double)solution->size.arcs);
    tn_answer_add(answer, &answer->effort, "iterations", NULL, (double)solution->iterations);
    tn_answer_add(answer, &answer->effort, "residual", NULL, solution->residual);
    for (size_t i = 0; i < question->measure_count; i++) {
        const tn_measure *m = &question->measures[i];
        const double *values = solution->measures;
        tn_answer_add(answer, &answer->measures, m->name, NULL,
                      m->kind == TN_MEASURE_RATIO ? values[m->subject] / values[m->divisor]
                                                  : values[i]);
    }
    if (question->horizon != TN_UNTIL_GOAL)
        return;
    tn_answer_with_passage(answer, solution);
    if (tn_runs_whole_job(prepared) && tn_is_allocated(prepared) && solution->firing_times)
        add_task_times(prepared, solution->firing_times, answer);
}

static tn_status solve_net(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(prepared);
    tn_markov_solution solution;
    tn_status status = (needs_semi_markov(prepared) ? tn_semi_markov_solve : tn_markov_solve)(
        prepared->experiment.net, &prepared->question, &limits, &solution, err);
    if (status == TN_OK)
        fill_answer(prepared, &solution, answer);
    tn_markov_solution_free(&solution);
    return status;
}

static tn_status solve_recompiled(const tn_prepared_model *prepared, const tn_model *model,
                                  tn_compiling how, tn_answer *answer, tn_error *err)
{
    tn_prepared_model changed;
    tn_status status = tn_prepare_model(&changed, model, prepared->options, NULL, how, err);
    if (status == TN_OK)
        status = solve_net(&changed, answer, err);
    tn_prepared_model_free(&changed);
    return status;
}

static tn_status solve_what_if(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    tn_what_if what_if;
    TN_TRY(tn_read_what_if(prepared, &answer->arena, &what_if, err));
    tn_model model = *prepared->model;
    model.chains = &what_if.network;
    TN_TRY(solve_recompiled(prepared, &model, prepared->compiling, answer, err));
    tn_describe_what_if(&what_if, answer);
    return TN_OK;
}

/* The fewest exponential phases that a task passes through, wherever it runs. */
static double task_phases(const tn_model *model, tn_task_id id)
{
    const tn_graph *graph = &model->graph;
    const tn_task *task = &graph->tasks.at[id];
    double phases = INFINITY;
    for (uint32_t i = 0; i < task->laws.count; i++) {
        const tn_law *law = &graph->laws.at[task->laws.first + i];
        phases = fmin(phases, law->family == TN_ERLANG ? law->shape : 1);
    }
    for (uint32_t i = 0; i < task->means.count; i++)
        if (graph->means.at[task->means.first + i] == 0)
            return 0;
    return phases;
}

/* Each phase in each round is a state of its own. A branch of a race may never start. */
static double part_phases(const tn_model *model, const tn_part *part)
{
    if (part->kind == TN_PART_TASK)
        return task_phases(model, part->task);
    double most = 0;
    for (const tn_part *m = part->members; m && part->kind != TN_PART_RACE; m = m->next)
        if (part->kind != TN_PART_CHOICE || m->probability > 0)
            most = fmax(most, part_phases(model, m));
    return part->kind == TN_PART_LOOP && part->times > 0 ? most * part->times : most;
}

static double job_phases(const tn_model *model)
{
    if (tn_model_has(model, TN_HAS_PROGRAM))
        return part_phases(model, &model->program->whole);
    double most = 0;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        most = fmax(most, tn_has_finished(model, task) ? 0 : task_phases(model, task));
    return most;
}

static bool runs_all_that_is_ready(const tn_job *job)
{
    return job->features & TN_WITH_TIME_SHARING &&
           !(job->features & (TN_WITH_NEEDS | TN_WITH_PROGRESS));
}

/* Saves exploring millions of states. A goal may cut the chain short. */
static tn_status check_size(const tn_prepared_model *prepared, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(prepared);
    double least = 0;
    if (tn_model_has(prepared->model, TN_HAS_TYPES) && !prepared->question.goal)
        least = tn_types_least_states(prepared->model);
    else if (tn_runs_whole_job(prepared) && tn_is_allocated(prepared) &&
             runs_all_that_is_ready(prepared->compiled.job))
        TN_TRY(tn_time_shared_least_states(prepared->model, prepared->allocation.processor, &least,
                                           err));
    else if (tn_has_one_job(prepared->model) && !prepared->question.goal)
        least = job_phases(prepared->model);
    return least > (double)limits.max_states ? tn_too_many_states(&limits, err) : TN_OK;
}

static tn_status solve(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    TN_TRY(check_size(prepared, err));
    if (tn_asks_what_if(prepared))
        return solve_what_if(prepared, answer, err);
    if (!tn_model_has(prepared->model, TN_HAS_TYPES) || tn_asks_by_name(prepared->options))
        return solve_net(prepared, answer, err);
    tn_compiling how = prepared->compiling;
    how.lumped = true; /* the same chain, without work for each busy core in each step */
    return solve_recompiled(prepared, prepared->model, how, answer, err);
}

const tn_method tn_markov_method = {TN_ANY_WORKLOAD, check, solve,
                                    .honours = TN_WITH_NEEDS | TN_WITH_FIRST_COME |
                                               TN_WITH_RETRIES | TN_WITH_RETRY_LIMITS,
                                    .shifts = TN_WITH_START_UP | TN_WITH_PROGRESS};
