#include "study/methods/origin.h"

#include "model/runtime.h"
#include "study/build_question.h"

/* ---- The question ---- */

/* The marking during a start-up. NULL, with arena->failed set, if memory runs out. */
static tn_tokens *initial_marking(const tn_net *net, tn_arena *arena)
{
    tn_tokens *marking = TN_ARRAY(arena, tn_tokens, net->places.count);
    for (tn_place_id place = 0; marking && place < net->places.count; place++)
        marking[place] = net->places.at[place].initial;
    return marking;
}

static tn_status check_question(const tn_prepared_model *whole, tn_arena *arena, tn_error *why)
{
    const tn_question *question = &whole->question;
    if (question->horizon == TN_AT_TIME && question->time < tn_origin(whole->model))
        return tn_fail(why, TN_EINPUT, "it cannot take a --time before the start-up has ended");
    if (!question->goal)
        return TN_OK;
    if (whole->model->progress.tasks)
        return tn_fail(why, TN_EINPUT, "it cannot take --until in a job under way");
    const tn_tokens *marking = initial_marking(whole->experiment.net, arena);
    bool holds = false;
    TN_TRY(marking ? tn_goal_holds(question->goal, marking, &holds, why) : tn_no_memory(why));
    return holds ? tn_fail(why, TN_EINPUT, "it cannot take an --until that holds in the start-up")
                 : TN_OK;
}

static tn_status check_releases(const tn_job *job, tn_error *why)
{
    for (tn_task_id task = 0; task < job->task_count; task++)
        if (job->tasks[task].release > 0)
            return tn_fail(why, TN_EINPUT,
                           "it cannot take a job under way in which data is on its way to '%s'",
                           tn_name(&job->graph->names, task));
    return TN_OK;
}

tn_status tn_prepare_from_origin(tn_prepared_model *rest, const tn_prepared_model *whole,
                                 tn_error *why)
{
    *rest = (tn_prepared_model){.experiment = {.question = &rest->question},
                                .model = whole->model,
                                .options = whole->options,
                                .heuristic = whole->heuristic,
                                .allocation = whole->allocation,
                                .compiling = whole->compiling};
    rest->compiling.measured = rest->compiling.from_origin = true;
    TN_TRY(check_question(whole, &rest->arena, why));
    TN_TRY(tn_compile(rest->model, tn_is_allocated(rest) ? &rest->allocation : NULL,
                      rest->compiling, &rest->compiled, why));
    TN_TRY(check_releases(rest->compiled.job, why));
    rest->experiment.net = rest->compiled.net;
    TN_TRY(tn_build_question(rest, why));
    if (rest->question.horizon == TN_AT_TIME)
        rest->question.time -= tn_origin(rest->model);
    return TN_OK;
}

/* ---- The answer ---- */

typedef struct {
    tn_cdf cdf;
    tn_cdf *rest;
    double origin;
} shifted_cdf;

static tn_status cdf_at(tn_cdf *cdf, double time, double *probability, tn_error *err)
{
    const shifted_cdf *self = (const shifted_cdf *)cdf;
    *probability = 0;
    return time < self->origin ? TN_OK
                               : self->rest->at(self->rest, time - self->origin, probability, err);
}

static tn_status cdf_quantile(tn_cdf *cdf, double p, double *time, tn_error *err)
{
    const shifted_cdf *self = (const shifted_cdf *)cdf;
    TN_TRY(self->rest->quantile(self->rest, p, time, err));
    *time += self->origin;
    return TN_OK;
}

static double cdf_accuracy(const tn_cdf *cdf)
{
    const tn_cdf *rest = ((const shifted_cdf *)cdf)->rest;
    return rest->accuracy(rest);
}

static void cdf_destroy(tn_cdf *cdf)
{
    tn_cdf *rest = ((shifted_cdf *)cdf)->rest;
    rest->destroy(rest);
}

static void shift_cdf(tn_answer *answer, double origin)
{
    shifted_cdf *shifted = TN_ARRAY(&answer->arena, shifted_cdf, 1);
    if (!shifted)
        return;
    *shifted =
        (shifted_cdf){{cdf_at, cdf_quantile, cdf_accuracy, cdf_destroy}, answer->cdf, origin};
    answer->cdf = &shifted->cdf;
}

static void shift_tasks(const tn_model *model, double origin, tn_answer *answer)
{
    const tn_task_progress *past = model->progress.tasks;
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        answer->start[task] =
            tn_has_started(model, task) ? past[task].start : answer->start[task] + origin;
        answer->finish[task] =
            tn_has_finished(model, task) ? past[task].finish : answer->finish[task] + origin;
    }
}

/* An average over time also covers what is left of the start-up. Nothing is busy or queued then, so
 * only the user's own measures, which come first, can have a value. */
static tn_status shift_measures(const tn_prepared_model *whole, double origin, tn_answer *answer,
                                tn_error *err)
{
    const tn_question *question = &whole->question;
    bool at_time = question->horizon == TN_AT_TIME;
    double wait = origin - question->since;
    double rest = at_time ? question->time - origin : answer->mean;
    const tn_tokens *marking = initial_marking(whole->experiment.net, &answer->arena);
    for (size_t i = 0; marking && wait > 0 && i < answer->measures.count; i++) {
        const tn_measure *own = i < question->asked_count ? &question->measures[i] : NULL;
        bool counts_firings = own && (own->kind == TN_MEASURE_THROUGHPUT || own->impulse_count > 0);
        bool accumulates = own && own->accumulates;
        if (at_time && !counts_firings && !accumulates)
            continue;
        if (at_time && !accumulates && !tn_expr_is_constant(own->reward))
            return tn_fail(err, TN_EINPUT, "after a start-up, ask for the X of '%s' on its own",
                           own->name);
        double idle = 0;
        if (own)
            TN_TRY(tn_reward_rate(own, marking, &idle, err));
        double *value = &answer->measures.at[i].value;
        if (accumulates)
            *value += wait * idle;
        else if (at_time)
            *value = idle + (rest > 0 ? rest * (*value - idle) : 0) / (wait + rest);
        else
            *value = (wait * idle + (rest > 0 ? rest * *value : 0)) / (wait + rest);
    }
    return TN_OK;
}

tn_status tn_shift_answer(const tn_prepared_model *whole, tn_answer *answer, tn_error *err)
{
    double origin = tn_origin(whole->model);
    TN_TRY(shift_measures(whole, origin, answer, err));
    answer->mean += origin;
    if (answer->cdf)
        shift_cdf(answer, origin);
    if (answer->start && answer->finish)
        shift_tasks(whole->model, origin, answer);
    return TN_OK;
}
