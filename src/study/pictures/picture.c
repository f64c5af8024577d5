#include "study/pictures/picture.h"

#include <string.h>

#include "study/details.h"
#include "study/pictures/net.h"
#include "study/prepare.h"

/* The replications of a side run are doubled while within both limits. */
enum { FIRST_REPLICATIONS = 16, MOST_REPLICATIONS = 4096, MOST_FIRINGS = 2000000 };

/* Neither a file nor a value may look like an option. */
static tn_name_list command_line(const char *file, const tn_options *options, tn_arena *arena)
{
    tn_given_options given = options->given;
    const char **words = TN_ARRAY(arena, const char *, 2 + 2 * given.count);
    if (!words)
        return (tn_name_list){0};
    size_t count = 0;
    words[count++] = options->command;
    words[count++] = file[0] == '-' && file[1] ? tn_arena_format(arena, "./%s", file) : file;
    for (size_t i = 0; i < given.count; i++) {
        const char *option = given.at[i].option->name;
        const char *value = given.at[i].value;
        if (!tn_option_applies(given.at[i].option, options->command))
            continue;
        bool joined = strncmp(value, "--", 2) == 0;
        words[count++] = joined ? tn_arena_format(arena, "--%s=%s", option, value)
                                : tn_arena_format(arena, "--%s", option);
        if (!joined && *value)
            words[count++] = value;
    }
    return (tn_name_list){words, count};
}

void tn_label_pictures(const tn_model *model, const tn_options *options, tn_arena *arena,
                       tn_pictures *pictures)
{
    pictures->name = tn_model_name(model);
    pictures->unit = model->unit;
    pictures->seed = options->seed;
    if (options->report)
        pictures->words = command_line(model->file, options, arena);
}

static tn_status replicate(tn_run *run, const tn_prepared_model *prepared, tn_error *err)
{
    if (prepared->compiling.at_mean_times)
        return tn_run_extend(run, 1, NULL, err);
    uint64_t most_firings = prepared->experiment.net->platform ? MOST_FIRINGS / 20 : MOST_FIRINGS;
    TN_TRY(tn_run_extend(run, FIRST_REPLICATIONS, NULL, err));
    while (2 * run->sample.count <= MOST_REPLICATIONS && 2 * run->firings <= most_firings)
        TN_TRY(tn_run_extend(run, run->sample.count, NULL, err));
    return TN_OK;
}

static tn_status find_criticality(tn_prepared_model *prepared, tn_arena *arena,
                                  tn_graph_picture *picture, tn_error *err)
{
    prepared->experiment.details = true;
    tn_run run;
    tn_status status =
        tn_run_init(&run, &prepared->experiment, tn_side_run_settings(prepared), err);
    if (status == TN_OK)
        status = replicate(&run, prepared, err);
    if (status == TN_OK) {
        picture->tasks = tn_summarise_details(prepared, &run, arena);
        picture->replications = run.sample.count;
    }
    tn_run_free(&run);
    return status;
}

tn_status tn_add_diagrams(tn_prepared_model *prepared, tn_arena *arena, tn_pictures *pictures,
                          tn_error *err)
{
    pictures->net = tn_net_diagram(prepared->experiment.net, arena);
    if (!tn_model_has(prepared->model, TN_HAS_GRAPH))
        return TN_OK;
    tn_graph_picture *picture = &pictures->graph;
    picture->graph = &prepared->model->graph;
    picture->at_mean_times = prepared->compiling.at_mean_times;
    picture->heuristic = prepared->heuristic ? prepared->heuristic->name : NULL;
    return picture->tasks.count == 0 && tn_runs_each_task(prepared)
               ? find_criticality(prepared, arena, picture, err)
               : TN_OK;
}

tn_status tn_add_diagrams_under(const char *heuristic, const tn_model *model,
                                const tn_options *options, tn_arena *arena, tn_pictures *pictures,
                                tn_error *err)
{
    tn_options quiet = *options;
    quiet.listener = (tn_listener){0};
    tn_compiling how = tn_usual_compiling(model, &quiet);
    how.named = tn_may_draw_net(model);
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, model, &quiet, heuristic, how, err);
    if (status == TN_OK)
        status = tn_add_diagrams(&prepared, arena, pictures, err);
    tn_prepared_model_free(&prepared);
    return status;
}
