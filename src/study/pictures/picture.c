#include "study/pictures/picture.h"

#include <stdlib.h>
#include <string.h>

#include "tasknet/tasknet.h"

bool tn_counts_seconds(const tn_model *model)
{
    return model->machine.platform ||
           (model->format && (strncmp(model->format, "WfFormat", strlen("WfFormat")) == 0 ||
                              strncmp(model->format, "DAX", strlen("DAX")) == 0));
}

bool tn_runs_each_task(const tn_prepared_model *prepared)
{
    return tn_is_allocated(prepared) &&
           (tn_runs_whole_job(prepared) || prepared->compiling.one_job);
}

tn_run_settings tn_side_run_settings(const tn_prepared_model *prepared)
{
    tn_run_settings settings = tn_options_run_settings(prepared->options, prepared->model);
    settings.engine = prepared->experiment.net->platform ? TN_ENGINE_SIMGRID : TN_ENGINE_NATIVE;
    settings.team = (tn_team){0};
    settings.stop = NULL;
    return settings;
}

tn_result *tn_put_diagram_edge(tn_result *edges, size_t from, size_t to)
{
    tn_result *edge = tn_put_record(edges, NULL);
    tn_put_count(edge, "from", from);
    tn_put_count(edge, "to", to);
    return edge;
}

void tn_prepare_plot(const tn_command *command)
{
    const tn_model *model = command->model;
    tn_result *aside = tn_put_aside(command->result);
    tn_put_flag(aside, "seconds", tn_counts_seconds(model));
    tn_put_text(aside, "name", tn_model_name(model));
    if (tn_result_get(command->result, "makespan")) {
        tn_result *processors = tn_put_list(aside, "processors");
        for (uint32_t i = 0; i < model->machine.processors.count; i++)
            tn_put_text(processors, NULL, tn_name(&model->machine.names, i));
    }
}

static void put_word(tn_result *words, const char *word)
{
    if (word)
        tn_put_text(words, NULL, word);
}

/* Neither a file nor a value may look like an option. */
static void put_words(tn_result *words, const tn_command *command)
{
    tn_arena *arena = command->result->arena;
    const char *name = tn_text_of(command->result, "command");
    const char *file = command->model->file;
    put_word(words, name);
    put_word(words, file[0] == '-' && file[1] ? tn_arena_format(arena, "./%s", file) : file);
    tn_given_options given = command->options->given;
    for (size_t i = 0; i < given.count; i++) {
        const char *option = given.at[i].option->name;
        const char *value = given.at[i].value;
        if (!tn_option_applies(given.at[i].option, name))
            continue;
        if (strncmp(value, "--", 2) == 0) {
            put_word(words, tn_arena_format(arena, "--%s=%s", option, value));
        } else {
            put_word(words, tn_arena_format(arena, "--%s", option));
            put_word(words, *value ? value : NULL);
        }
    }
}

static tn_status put_diagrams(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    tn_result *aside = tn_put_aside(command->result);
    if (tn_model_has(command->model, TN_HAS_GRAPH))
        TN_TRY(tn_put_graph_diagram(aside, command, prepared, err));
    tn_put_net_diagram(aside, prepared->experiment.net);
    return TN_OK;
}

/* For a command that has released its own prepared models. */
static tn_status put_diagrams_under(const tn_command *command, const tn_model *model,
                                    const char *heuristic, tn_error *err)
{
    tn_options quiet = *command->options;
    quiet.listener = (tn_listener){0};
    tn_compiling how = tn_usual_compiling(model, &quiet);
    how.named = model->graph.tasks.count <= TN_MOST_DRAWN_NET;
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, model, &quiet, heuristic, how, err);
    if (status == TN_OK)
        status = put_diagrams(command, &prepared, err);
    tn_prepared_model_free(&prepared);
    return status;
}

/* Criticality needs an allocation, which an online policy does not have. */
static const char *best_planner(const tn_result *ranking)
{
    TN_EACH_MEMBER (entry, ranking) {
        const char *name = tn_text_of(entry, "heuristic");
        const tn_heuristic *heuristic;
        if (tn_heuristic_find(name, &heuristic, NULL) != TN_OK || heuristic->plan)
            return name;
    }
    return tn_text_of(tn_result_at(ranking, 0), "heuristic");
}

/* With the allocation and the dispatch that `optimize` found. */
static tn_status put_optimized_diagrams(const tn_command *command, tn_error *err)
{
    tn_model found = *command->model; /* it borrows all but its tasks */
    tn_task *tasks = calloc(found.graph.tasks.count, sizeof *tasks);
    if (!tasks)
        return tn_no_memory(err);
    for (tn_task_id id = 0; id < found.graph.tasks.count; id++) {
        const tn_result *task = tn_result_at(tn_result_get(command->result, "tasks"), id);
        tasks[id] = found.graph.tasks.at[id];
        tasks[id].on = tn_names_find(&found.machine.names, tn_text_of(task, "processor"));
        tasks[id].priority = tn_number_of(task, "priority");
    }
    found.graph.tasks.at = tasks;
    found.graph.dispatch = (tn_dispatch)tn_keyword_index(tn_text_of(command->result, "dispatch"),
                                                         tn_dispatch_names, TN_DISPATCH_COUNT);
    tn_status status = put_diagrams_under(command, &found, TN_GIVEN_ALLOCATION, err);
    free(tasks);
    return status;
}

tn_status tn_prepare_page(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    tn_result *aside = tn_put_aside(command->result);
    put_words(tn_put_list(aside, "words"), command);
    tn_put_text(aside, "version", tn_version());
    tn_put_count(aside, "seed", command->options->seed);
    const tn_result *ranking = tn_result_get(command->result, "results");
    if (ranking)
        return put_diagrams_under(command, command->model, best_planner(ranking), err);
    if (tn_result_get(command->result, "after"))
        return put_optimized_diagrams(command, err);
    return prepared ? put_diagrams(command, prepared, err) : TN_OK;
}
