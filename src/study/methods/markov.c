#include <math.h>

#include "analytic/contention/task_system.h"
#include "analytic/markov/space.h"
#include "analytic/types/size.h"
#include "model/program.h"
#include "study/methods/method.h"
#include "study/methods/prediction.h"

static tn_status check(const tn_subject *subject, tn_error *why)
{
    if (subject->model->arrivals.rate > 0 && !subject->question.goal)
        return tn_fail(why, TN_EINPUT,
                       "the queue of a stream has no bound, unless --until sets one");
    return tn_markov_applies(subject->experiment.net, why) ? TN_OK : TN_EINPUT;
}

static void add_task_times(const tn_subject *subject, const double *firing_times, tn_answer *answer)
{
    size_t tasks = subject->model->graph.tasks.count;
    answer->start = TN_ARRAY(&answer->arena, double, tasks);
    answer->finish = TN_ARRAY(&answer->arena, double, tasks);
    for (tn_task_id task = 0; !answer->arena.failed && task < tasks; task++) {
        answer->start[task] = firing_times[subject->compiled.start[task]];
        answer->finish[task] = firing_times[subject->compiled.finish[task]];
    }
}

static void fill_answer(const tn_subject *subject, tn_markov_solution *solution, tn_answer *answer)
{
    const tn_question *question = &subject->question;
    answer->exact = true;
    answer->how = tn_arena_copy(&answer->arena, solution->solver);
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
    if (tn_runs_whole_job(subject) && tn_is_allocated(subject) && solution->firing_times)
        add_task_times(subject, solution->firing_times, answer);
}

static tn_status solve_net(const tn_subject *subject, tn_answer *answer, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(subject);
    tn_markov_solution solution;
    tn_status status =
        tn_markov_solve(subject->experiment.net, &subject->question, &limits, &solution, err);
    if (status == TN_OK)
        fill_answer(subject, &solution, answer);
    tn_markov_solution_free(&solution);
    return status;
}

/* The changed network has a net of its own. */
static tn_status solve_prediction(const tn_subject *subject, tn_answer *answer, tn_error *err)
{
    tn_prediction prediction;
    TN_TRY(tn_predict(subject, &answer->arena, &prediction, err));
    tn_model model = *subject->model;
    model.chains = &prediction.network;
    tn_subject changed;
    tn_status status =
        tn_subject_init(&changed, &model, subject->options, NULL, subject->compiling, err);
    if (status == TN_OK)
        status = solve_net(&changed, answer, err);
    if (status == TN_OK)
        tn_describe_prediction(&prediction, answer);
    tn_subject_free(&changed);
    return status;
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
    if (model->workload == TN_PROGRAM)
        return part_phases(model, &model->program->whole);
    double most = 0;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        most = fmax(most, task_phases(model, task));
    return most;
}

/* Saves exploring millions of states. A goal may cut the chain short. */
static tn_status check_size(const tn_subject *subject, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(subject);
    double least = 0;
    if (subject->model->workload == TN_TYPES && !subject->question.goal)
        least = tn_types_least_states(subject->model);
    else if (tn_runs_whole_job(subject) && tn_is_allocated(subject) &&
             subject->compiling.dispatch == TN_DISPATCH_TIME_SHARED)
        TN_TRY(tn_time_shared_least_states(subject->model, subject->allocation.processor, &least,
                                           err));
    else if (tn_has_one_job(subject->model) && !subject->question.goal)
        least = job_phases(subject->model);
    return least > (double)limits.max_states ? tn_too_many_states(&limits, err) : TN_OK;
}

static tn_status solve(const tn_subject *subject, tn_answer *answer, tn_error *err)
{
    TN_TRY(check_size(subject, err));
    return (tn_asks_for_prediction(subject) ? solve_prediction : solve_net)(subject, answer, err);
}

const tn_method tn_markov_method = {"markov", TN_ANY_WORKLOAD, check, solve};
