#include "study/command.h"

#include <limits.h>
#include <sys/stat.h>

#include "base/output.h"
#include "options/times.h"
#include "report/report.h"
#include "report/trace.h"
#include "study/consensus.h"
#include "study/describe.h"
#include "study/pictures/net.h"
#include "study/pictures/picture.h"
#include "study/pictures/trace.h"

enum { SAMPLES, CDF, OUTPUT, PLOT, REPORT, TRACE, FILES };

/* Where a file that does not exist yet would be. Returns its name there, or NULL. */
static const char *find_folder(const char *path, struct stat *folder)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    char text[PATH_MAX];
    snprintf(text, sizeof text, "%.*s.", (int)(name - path), path);
    return stat(text, folder) == 0 ? name : NULL;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    if (!a || !b)
        return false;
    if (stat(a, &first) == 0 && stat(b, &second) == 0) {
        if (!S_ISREG(first.st_mode))
            return false;
    } else {
        a = find_folder(a, &first);
        b = find_folder(b, &second);
        if (!a || !b || strcmp(a, b) != 0)
            return false;
    }
    return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static bool is_input(const tn_model *model, const tn_options *options, const char *path)
{
    bool found = same_file(path, model->file) || same_file(path, options->schedule) ||
                 (model->machine.platform && same_file(path, model->machine.platform->path));
    for (size_t i = 0; i < model->companions.count; i++)
        found = found || same_file(path, model->companions.at[i]);
    for (size_t i = 0; i < options->runs.count; i++)
        found = found || same_file(path, options->runs.at[i]);
    for (size_t i = 0; i < options->history.count; i++)
        found = found || same_file(path, options->history.at[i]);
    return found && strcmp(path, "-") != 0; /* standard input is another stream */
}

static const char *path_of(const tn_options *options, size_t file)
{
    const char *paths[FILES] = {options->samples, options->cdf,    options->output,
                                options->plot,    options->report, options->trace};
    if (paths[file] && options->team.rank > 0)
        return file < PLOT ? "/dev/null" : NULL;
    return paths[file];
}

tn_status tn_check_outputs_spare(const tn_model *model, const tn_options *options, tn_error *err)
{
    for (size_t i = 0; i < FILES; i++) {
        const char *path = path_of(options, i);
        bool clashes = is_input(model, options, path);
        for (size_t earlier = 0; earlier < i; earlier++)
            clashes = clashes || same_file(path, path_of(options, earlier));
        if (clashes)
            return tn_fail(err, TN_EINPUT,
                           "writing %s would overwrite a file that this command uses", path);
    }
    return TN_OK;
}

static tn_status open_files(const tn_command *command, tn_output *files, tn_error *err)
{
    TN_TRY(tn_check_outputs_spare(command->model, command->options, err));
    for (size_t i = 0; i < FILES; i++)
        if (path_of(command->options, i))
            TN_TRY(tn_output_open(&files[i], path_of(command->options, i), err));
    return TN_OK;
}

static tn_status run_prepared(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    tn_outcome *outcome = command->outcome;
    outcome->model = tn_describe_model(prepared, command->arena);
    outcome->allocation = tn_describe_allocation(prepared, command->arena);
    TN_TRY(command->type->run(command, prepared, err));
    if (outcome->partial)
        return TN_OK;
    if (command->wants_trace)
        TN_TRY(tn_trace_first_run(prepared, command->arena, &outcome->pictures.trace, err));
    return command->wants_diagrams
               ? tn_add_diagrams(prepared, command->arena, &outcome->pictures, err)
               : TN_OK;
}

static tn_status prepare_and_run(const tn_command *command, tn_error *err)
{
    const tn_model *model = command->model;
    const tn_options *options = command->options;
    tn_compiling how = command->type->compiling(model, options);
    how.named |= command->wants_trace || (command->wants_diagrams && tn_may_draw_net(model));
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, model, options, options->heuristic, how, err);
    if (status == TN_OK)
        status = run_prepared(command, &prepared, err);
    tn_prepared_model_free(&prepared);
    return status;
}

static tn_status require_times(const tn_command *command, tn_error *err)
{
    static const char *const exempt[] = {"info", "convert", "predict"};
    if (tn_keyword_index(command->type->name, exempt, TN_LENGTH(exempt)) != TN_NONE ||
        !tn_lacks_times(command->model))
        return TN_OK;
    return tn_fail_at(err, tn_at(command->model->file, 0),
                      "no task has a time: give --calibrate FILE, with a recorded run or a table "
                      "with the columns task and time");
}

tn_status tn_find_outcome(const tn_command *command, tn_error *err)
{
    const tn_command_type *type = command->type;
    const tn_model *model = command->model;
    if (!tn_model_has(model, type->needs))
        return tn_fail_at(err, tn_at(model->file, 0), "%s is not for %s", type->name,
                          tn_model_description(model));
    TN_TRY(require_times(command, err));
    command->outcome->command = type->name;
    TN_TRY(type->compiling ? prepare_and_run(command, err) : type->run(command, NULL, err));
    return command->arena->failed ? tn_no_memory(err) : TN_OK;
}

static tn_status report(const tn_command *command, const tn_output *files, tn_result **result,
                        tn_error *err)
{
    const tn_outcome *outcome = command->outcome;
    TN_TRY(tn_result_of(outcome, result, err));
    if (files[CDF].stream)
        TN_TRY(tn_write_file(TN_CDF_FILE, outcome, *result, files[CDF].stream, err));
    if (outcome->partial &&
        command->options->format == TN_FORMAT_CSV) /* it has no place for that */
        tn_warn(&command->options->listener, TN_NOWHERE, "PARTIAL: the run was interrupted");
    if (outcome->partial)
        return TN_OK;
    if (files[TRACE].stream)
        tn_write_trace(files[TRACE].stream, &outcome->pictures);
    if (files[PLOT].stream)
        TN_TRY(tn_write_file(TN_PLOT_FILE, outcome, *result, files[PLOT].stream, err));
    if (files[REPORT].stream)
        TN_TRY(tn_write_file(TN_PAGE_FILE, outcome, *result, files[REPORT].stream, err));
    return TN_OK;
}

tn_status tn_run_command(const tn_command_type *type, const tn_model *model,
                         const tn_options *options, tn_result **out, tn_error *err)
{
    tn_options relevant = tn_options_for(options, type->name);
    tn_outcome outcome = {0};
    tn_arena arena = {0};
    tn_command command = {
        .type = type, .model = model, .options = &relevant, .outcome = &outcome, .arena = &arena};
    tn_output files[FILES] = {0};
    tn_status status = tn_check_consensus(model, &relevant, err);
    if (status == TN_OK)
        status = open_files(&command, files, err);
    command.samples = files[SAMPLES].stream;
    command.output = files[OUTPUT].stream;
    command.wants_diagrams = files[REPORT].stream;
    command.wants_trace = files[TRACE].stream;
    tn_result *result = NULL;
    tn_label_pictures(model, &relevant, &arena, &outcome.pictures);
    if (status == TN_OK)
        status = tn_convert_given_times(&relevant, model, false, &arena, err);
    if (status == TN_OK)
        status = tn_find_outcome(&command, err);
    if (status == TN_OK)
        status = report(&command, files, &result, err);
    if (outcome.partial)
        tn_outputs_close(files, FILES, TN_ELIMIT, NULL);
    else
        status = tn_outputs_close(files, FILES, status, err);
    tn_arena_free(&arena);
    if (status != TN_OK)
        tn_result_destroy(result);
    *out = status == TN_OK ? result : NULL;
    return status;
}
