#include "base/spelling.h"
#include "formats/formats.h"
#include "job/features.h"
#include "study/command.h"

typedef enum { PNML, PNPRO, NET_DOT, MODEL, DOT, WFFORMAT, TARGETS } target;

static const char *const target_names[TARGETS] = {"pnml",  "pnpro", "net-dot",
                                                  "model", "dot",   "wfformat"};

static bool holds_net(target to)
{
    return to < MODEL;
}

static tn_status choose_target(const tn_command *command, target *chosen, tn_error *err)
{
    static const char *const suffixes[] = {".pnml", ".pnpro", ".dot", ".xml", ".gv", ".json"};
    static const target by_suffix[] = {PNML, PNPRO, DOT, MODEL, DOT, WFFORMAT};
    const tn_options *options = command->options;
    bool is_graph = tn_model_has(command->model, TN_HAS_GRAPH);
    tn_choices choices = tn_keyword_choices(target_names, is_graph ? TARGETS : MODEL);
    if (options->to) {
        *chosen = (target)tn_keyword_index(options->to, target_names, TARGETS);
        return *chosen < TARGETS
                   ? TN_OK
                   : tn_fail(err, TN_EINPUT, "--to %s: %s", options->to,
                             tn_keyword_advice(options->to, target_names, TARGETS).text);
    }
    const char *suffix =
        is_graph && strcmp(options->output, "-") == 0 ? ".xml" : strrchr(options->output, '.');
    uint32_t index = suffix ? tn_keyword_index(suffix, suffixes, TN_LENGTH(suffixes)) : TN_NONE;
    if (index == TN_NONE)
        return tn_fail(err, TN_EINPUT, "%s: the name does not end in %s: give --to %s",
                       options->output, tn_keyword_choices(suffixes, TN_LENGTH(suffixes)).text,
                       choices.text);
    *chosen = by_suffix[index] == DOT && !is_graph ? NET_DOT : by_suffix[index];
    return TN_OK;
}

/* What a model can have that DOT or WfFormat cannot hold. From KINDS on, only DOT cannot. */
typedef enum {
    MACHINE,
    NETWORK,
    ALLOCATION,
    DISPATCH,
    LAWS,
    MEANS,
    DEMANDS,
    ARRIVALS,
    POOLS,
    RUNTIME,
    FAILURES,
    SLOWDOWNS,
    LAGS,
    PROGRESS,
    KINDS,
    CORES,
    MEMORY,
    EXTERNAL_BYTES,
    LOSSES
} loss;

static const char *const loss_names[LOSSES] = {
    [MACHINE] = "processors",
    [NETWORK] = "a network",
    [ALLOCATION] = "an allocation",
    [DISPATCH] = "a dispatch rule",
    [LAWS] = "distributions",
    [MEANS] = "a mean for each processor (it has their average)",
    [DEMANDS] = "demands at resources (they are added to the mean)",
    [ARRIVALS] = "arrivals",
    [POOLS] = "pools",
    [RUNTIME] = "a runtime",
    [FAILURES] = "failures",
    [SLOWDOWNS] = "slowdowns",
    [LAGS] = "lags",
    [PROGRESS] = "progress",
    [KINDS] = "kinds",
    [CORES] = "tasks' cores",
    [MEMORY] = "tasks' memory",
    [EXTERNAL_BYTES] = "external files",
};

static void find_losses_of_task(const tn_model *model, tn_task_id id, bool lost[LOSSES])
{
    const tn_task *task = &model->graph.tasks.at[id];
    tn_task_profile profile = tn_profile_of(&model->graph, id);
    lost[ALLOCATION] |= lost[MACHINE] && (task->on != TN_NONE || task->priority != 0);
    lost[LAWS] |= task->laws.count > 1 || tn_task_law(model, id, 0)->family != TN_EXPONENTIAL;
    lost[MEANS] |= task->means.count > 1;
    lost[DEMANDS] |= task->away > 0;
    lost[FAILURES] |= profile.fail > 0;
    lost[KINDS] |= profile.kind != TN_NONE;
    lost[CORES] |= profile.cores > 1;
    lost[MEMORY] |= profile.memory > 0;
    lost[EXTERNAL_BYTES] |= profile.external_bytes > 0;
}

static void warn_of_losses(const tn_command *command, target to)
{
    const tn_model *model = command->model;
    tn_features features = tn_features_of(model, model->graph.dispatch);
    bool lost[LOSSES] = {[MACHINE] = !model->machine.unlimited,
                         [NETWORK] = model->machine.network.kind != TN_NETWORK_NONE,
                         [ALLOCATION] = command->options->heuristic,
                         [DISPATCH] = model->graph.dispatch != TN_DISPATCH_PRIORITY,
                         [ARRIVALS] = model->arrivals.rate > 0,
                         [POOLS] = model->machine.pool_sizes.count > 0,
                         [RUNTIME] = tn_has_runtime(&model->machine),
                         [SLOWDOWNS] = features & TN_WITH_SLOWDOWNS,
                         [LAGS] = features & TN_WITH_LAGS,
                         [PROGRESS] = features & TN_WITH_PROGRESS};
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
        find_losses_of_task(model, task, lost);
    const char *list[LOSSES];
    size_t count = 0;
    for (loss i = 0; i < (to == DOT ? LOSSES : KINDS); i++)
        if (lost[i])
            list[count++] = loss_names[i];
    if (count > 0)
        tn_warn(&command->options->listener, TN_NOWHERE, "%s cannot hold %s",
                to == DOT ? "DOT" : "WfFormat", tn_keyword_choices(list, count).text);
}

static tn_status write_prepared(target to, const tn_prepared_model *prepared, FILE *stream,
                                tn_error *err)
{
    const tn_net *net = prepared->experiment.net;
    const char *name = tn_model_name(prepared->model);
    if (to == PNML)
        return tn_write_pnml(net, name, stream, err);
    if (to == PNPRO)
        return tn_write_pnpro(net, name, stream, err);
    if (to == NET_DOT)
        return tn_write_net_dot(net, name, stream, err);
    TN_TRY(tn_require_allocation(prepared, err));
    return tn_write_model(prepared->model, &prepared->allocation, stream, err);
}

static tn_status allocate_and_write(const tn_command *command, target to, tn_error *err)
{
    const tn_options *options = command->options;
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, command->model, options, options->heuristic,
                                        tn_named_compiling(command->model, options), err);
    if (status == TN_OK)
        status = write_prepared(to, &prepared, command->output, err);
    tn_prepared_model_free(&prepared);
    return status;
}

static tn_status write_as(const tn_command *command, target to, tn_error *err)
{
    const tn_model *model = command->model;
    if (!holds_net(to) && !tn_model_has(model, TN_HAS_GRAPH))
        return tn_fail_at(err, tn_at(model->file, 0), "only a task graph can be written as %s",
                          target_names[to]);
    if ((to == PNML || to == PNPRO) && model->machine.platform)
        return tn_fail_at(
            err, tn_at(model->file, 0),
            "%s cannot hold a platform: only SimGrid knows how long its transfers take",
            target_names[to]);
    if (holds_net(to) || (to == MODEL && command->options->heuristic))
        return allocate_and_write(command, to, err);
    if (to == MODEL)
        return tn_write_model(model, NULL, command->output, err);
    double seconds = 1;
    TN_TRY(tn_convert_time(&seconds, model->unit, TN_SECONDS, model->working_time, err));
    if (model->unit >= TN_DAYS && model->working_time.hours_per_day == 0)
        tn_warn(&command->options->listener, TN_NOWHERE, TN_WHOLE_DAYS_WARNING);
    warn_of_losses(command, to);
    if (to == WFFORMAT)
        tn_write_wfformat(model, seconds, &command->options->listener, command->output);
    else
        tn_write_graph_dot(model, seconds, command->options->platform.reference_speed,
                           command->output);
    return TN_OK;
}

static tn_status convert(const tn_command *command, tn_prepared_model *unused, tn_error *err)
{
    (void)unused;
    if (!command->output)
        return tn_fail(err, TN_EINPUT,
                       "convert needs a file to write: tasknet convert MODEL OUTPUT");
    target to;
    TN_TRY(choose_target(command, &to, err));
    command->outcome->convert = (tn_convert_outcome){
        tn_arena_copy(command->arena, command->options->output), target_names[to]};
    return write_as(command, to, err);
}

tn_status tn_convert(const tn_model *model, const tn_options *options, tn_result **out,
                     tn_error *err)
{
    static const tn_command_type type = {"convert", TN_ANY_WORKLOAD, NULL, convert};
    return tn_run_command(&type, model, options, out, err);
}
