#include "study/command.h"

#include <limits.h>
#include <sys/stat.h>

#include "report/report.h"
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

static bool is_input(const tn_command *command, const char *path)
{
    const tn_model *model = command->model;
    const tn_options *options = command->options;
    bool found = same_file(path, model->file) || same_file(path, options->schedule) ||
                 (model->machine.platform && same_file(path, model->machine.platform->path));
    for (size_t i = 0; i < model->companions.count; i++)
        found = found || same_file(path, model->companions.at[i]);
    for (size_t i = 0; i < options->runs.count; i++)
        found = found || same_file(path, options->runs.at[i]);
    return found && strcmp(path, "-") != 0; /* standard input is another stream */
}

static tn_status open_files(const tn_command *command, tn_output *files, tn_error *err)
{
    const tn_options *options = command->options;

    const char *paths[FILES] = {options->samples, options->cdf,    options->output,
                                options->plot,    options->report, options->trace};
    for (size_t i = 0; i < FILES; i++) {
        if (paths[i] && options->team.rank > 0)
            paths[i] = i < PLOT ? "/dev/null" : NULL;
        if (!paths[i])
            continue;
        bool clashes = is_input(command, paths[i]);
        for (size_t earlier = 0; earlier < i; earlier++)
            clashes = clashes || same_file(paths[i], files[earlier].path);
        if (clashes)
            return tn_fail(err, TN_EINPUT,
                           "writing %s would overwrite a file that this command uses", paths[i]);
        TN_TRY(tn_output_open(&files[i], paths[i], err));
    }
    return TN_OK;
}

static tn_status write_file(tn_writer *writer, const tn_result *result, const tn_output *file,
                            tn_error *err)
{
    if (result->arena->failed)
        return tn_no_memory(err);
    return file->stream ? tn_write_with(writer, result, file->stream, err) : TN_OK;
}

/* Runs the command, and writes the files that follow from its result. */
static tn_status answer(const tn_command *command, tn_prepared_model *prepared,
                        const tn_output *files, tn_error *err)
{
    TN_TRY(command->type->run(command, prepared, err));
    TN_TRY(write_file(tn_write_cdf_csv, command->result, &files[CDF], err));
    bool partial = tn_flag_of(command->result, "partial");
    if (partial && command->options->format == TN_FORMAT_CSV) /* which has no place to say so */
        tn_warn(&command->options->listener, TN_NOWHERE, "PARTIAL: the run was interrupted");
    if (partial)
        return TN_OK;
    if (files[TRACE].stream && prepared)
        TN_TRY(tn_trace_first_run(prepared, files[TRACE].stream, err));
    if (files[PLOT].stream || files[REPORT].stream)
        tn_prepare_plot(command);
    if (files[REPORT].stream)
        TN_TRY(tn_prepare_page(command, prepared, err));
    TN_TRY(write_file(tn_write_plot, command->result, &files[PLOT], err));
    return write_file(tn_write_html, command->result, &files[REPORT], err);
}

static tn_status run(const tn_command *command, const tn_output *files, tn_error *err)
{
    const tn_command_type *type = command->type;
    const tn_model *model = command->model;
    const tn_options *options = command->options;
    if (!tn_model_has(model, type->needs))
        return tn_fail_at(err, tn_at(model->file, 0), "%s is not for %s", type->name,
                          tn_model_description(model));
    if (!type->compiling)
        return answer(command, NULL, files, err);
    tn_compiling how = type->compiling(model, options);
    how.named |= files[TRACE].stream ||
                 (files[REPORT].stream && model->graph.tasks.count <= TN_MOST_DRAWN_NET);
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, model, options, options->heuristic, how, err);
    if (status == TN_OK)
        status = answer(command, &prepared, files, err);
    tn_prepared_model_free(&prepared);
    return status;
}

tn_status tn_run_command(const tn_command_type *type, const tn_model *model,
                         const tn_options *options, tn_result **out, tn_error *err)
{
    tn_options relevant = tn_options_for(options, type->name);
    tn_command command = {
        .type = type, .model = model, .options = &relevant, .result = tn_result_create(type->name)};
    tn_output files[FILES] = {0};
    tn_status status = command.result ? open_files(&command, files, err) : tn_no_memory(err);
    command.samples = files[SAMPLES].stream;
    command.output = files[OUTPUT].stream;
    /* The pictures are of this command, not of those that it runs, as a sweep does. */
    relevant.plot = relevant.report = relevant.trace = NULL;
    if (status == TN_OK)
        status = run(&command, files, err);
    for (size_t i = 0; i < FILES; i++) {
        if (tn_flag_of(command.result, "partial"))
            tn_output_close(&files[i], TN_ELIMIT, NULL);
        else
            status = tn_output_close(&files[i], status, err);
    }
    return tn_result_finish(command.result, status, out, err);
}
