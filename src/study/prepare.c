#include "study/prepare.h"

#include <stdlib.h>

#include "model/ranks.h"
#include "study/build_question.h"

#define DEFAULT_HEURISTIC "heft"

tn_compiling tn_usual_compiling(const tn_model *model, const tn_options *options)
{
    return (tn_compiling){.dispatch = model->graph.dispatch, .named = tn_asks_by_name(options)};
}

tn_compiling tn_named_compiling(const tn_model *model, const tn_options *options)
{
    (void)options;
    return (tn_compiling){.dispatch = model->graph.dispatch, .named = true};
}

static bool has_allocation(const tn_graph *graph)
{
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        if (graph->tasks.at[task].on != TN_NONE)
            return true;
    return false;
}

bool tn_plans_order_only(const tn_model *model)
{
    if (model->machine.unlimited)
        return tn_features_of(model, model->graph.dispatch) & TN_WITH_ONE_QUEUE;
    return model->machine.processors.count == 1;
}

bool tn_has_own_order(const tn_model *model)
{
    const tn_graph *graph = &model->graph;
    for (tn_task_id task = 1; task < graph->tasks.count; task++)
        if (graph->tasks.at[task].priority != graph->tasks.at[0].priority)
            return tn_plans_order_only(model);
    return false;
}

bool tn_keeps_dispatch(const tn_model *model, const tn_options *options)
{
    return options->changes.has_dispatch || model->graph.dispatch == TN_DISPATCH_TIME_SHARED ||
           model->graph.dispatch == TN_DISPATCH_FIRST_COME;
}

tn_status tn_require_machine(const tn_model *model, const char *purpose, tn_error *err)
{
    if (!model->machine.unlimited || tn_plans_order_only(model))
        return TN_OK;
    return tn_fail_at(err, tn_at(model->file, 0),
                      "there is no machine to %s: give --processors 4, or --speeds 1,1,2,4",
                      purpose);
}

static tn_status choose_heuristic(tn_prepared_model *prepared, const char *name, tn_error *err)
{
    const tn_model *model = prepared->model;
    if (!name)
        name = has_allocation(&model->graph) ? TN_GIVEN_ALLOCATION : DEFAULT_HEURISTIC;
    if (strcmp(name, TN_GIVEN_ALLOCATION) == 0)
        return TN_OK;
    TN_TRY(tn_require_machine(model, "allocate to", err));
    TN_TRY(tn_heuristic_find_among(&prepared->options->added, name, &prepared->heuristic, err));
    if (model->machine.unlimited && !prepared->heuristic->plan)
        return tn_fail_at(err, tn_at(model->file, 0), "%s needs processors to choose among",
                          prepared->heuristic->name);
    return TN_OK;
}

/* A task that has no choice needs no `on`. */
static tn_processor_id given_processor(const tn_model *model, tn_task_id task)
{
    tn_processor_id on = tn_fixed_processor(model, task);
    on = on == TN_NONE ? model->graph.tasks.at[task].on : on;
    bool is_moot = model->machine.processors.count == 1 || tn_has_finished(model, task);
    return on == TN_NONE && is_moot ? 0 : on;
}

static tn_status copy_allocation(const tn_model *model, tn_allocation allocation, tn_error *err)
{
    for (tn_task_id id = 0; id < model->graph.tasks.count; id++) {
        const tn_task *task = &model->graph.tasks.at[id];
        allocation.processor[id] = given_processor(model, id);
        if (allocation.processor[id] == TN_NONE)
            return tn_fail_at(
                err, tn_at(model->file, task->line),
                "task '%s' is on no processor: give every task an 'on', or use --heuristic",
                tn_name(&model->graph.names, id));
        allocation.priority[id] = task->priority;
    }
    return TN_OK;
}

/* With the random numbers of one replication. */
static tn_status allocate(const tn_prepared_model *prepared, uint64_t key,
                          tn_allocation *allocation, bool *random, tn_error *err)
{
    if (!prepared->heuristic)
        return copy_allocation(prepared->model, *allocation, err);
    tn_rng fresh = tn_rng_stream(key, TN_STREAM_HEURISTIC);
    tn_rng rng = fresh;
    tn_plan plan = {
        .allocation = *allocation, .by = prepared->heuristic, .stop = prepared->options->stop};
    TN_TRY(prepared->heuristic->plan(prepared->model, &rng, &plan, err));
    *random = rng.state != fresh.state;
    return TN_OK;
}

static tn_status allocate_once(tn_prepared_model *prepared, tn_error *err)
{
    prepared->allocation =
        tn_allocation_create(prepared->model->graph.tasks.count, &prepared->arena);
    if (prepared->arena.failed)
        return tn_no_memory(err);
    return allocate(prepared, tn_replication_key(prepared->options->seed, 0), &prepared->allocation,
                    &prepared->random, err);
}

tn_status tn_allocate_in_place(tn_prepared_model *prepared, tn_error *err)
{
    TN_TRY(choose_heuristic(prepared, prepared->options->heuristic, err));
    if (prepared->heuristic && !prepared->heuristic->plan)
        return tn_fail(err, TN_EINPUT, "%s plans nothing beforehand", prepared->heuristic->name);
    return allocate(prepared, tn_replication_key(prepared->options->seed, 0), &prepared->allocation,
                    &prepared->random, err);
}

static tn_status allocate_afresh(const tn_experiment *experiment, uint64_t key,
                                 tn_allocation *allocation, tn_error *err)
{
    return allocate((const tn_prepared_model *)experiment, key, allocation, &(bool){false}, err);
}

void tn_vary_allocation(tn_prepared_model *prepared)
{
    if (prepared->random)
        prepared->experiment.allocate = allocate_afresh;
}

tn_status tn_prepare_model(tn_prepared_model *prepared, const tn_model *model,
                           const tn_options *options, const char *heuristic, tn_compiling compiling,
                           tn_error *err)
{
    *prepared = (tn_prepared_model){
        .experiment = {.model = model, .net = model->net, .question = &prepared->question},
        .model = model,
        .options = options,
        .compiling = compiling};
    TN_TRY(tn_options_check(options, model, err));
    if (options->schedule && options->heuristic)
        return tn_fail(err, TN_EINPUT, "give --schedule or --heuristic, not both");
    if (tn_model_has(model, TN_HAS_GRAPH))
        TN_TRY(choose_heuristic(prepared, heuristic, err));
    if (tn_model_has(model, TN_HAS_GRAPH) && (!prepared->heuristic || prepared->heuristic->plan))
        TN_TRY(allocate_once(prepared, err));
    if (!tn_model_has(model, TN_HAS_NET)) {
        compiling.measured = true;
        TN_TRY(tn_compile(model, tn_is_allocated(prepared) ? &prepared->allocation : NULL,
                          compiling, &prepared->compiled, err));
        prepared->experiment.net = prepared->compiled.net;
    }
    TN_TRY(tn_build_question(prepared, err));
    if (tn_runs_each_task(prepared))
        prepared->experiment.compiled = &prepared->compiled;
    return TN_OK;
}

void tn_prepared_model_free(tn_prepared_model *prepared)
{
    tn_compiled_free(&prepared->compiled);
    free(prepared->measures.at);
    tn_arena_free(&prepared->arena);
}

tn_status tn_require_allocation(const tn_prepared_model *prepared, tn_error *err)
{
    return tn_is_allocated(prepared)
               ? TN_OK
               : tn_fail(err, TN_EINPUT, "%s plans nothing beforehand", prepared->heuristic->name);
}

tn_run_settings tn_side_run_settings(const tn_prepared_model *prepared)
{
    tn_run_settings settings = tn_options_run_settings(prepared->options, prepared->model);
    settings.engine = prepared->experiment.net->platform ? TN_ENGINE_SIMGRID : TN_ENGINE_NATIVE;
    settings.team = (tn_team){0};
    settings.stop = NULL;
    return settings;
}
