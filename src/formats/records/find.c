#include "formats/records/find.h"

#include <string.h>

#include "formats/records/files.h"
#include "formats/records/snakemake/folder.h"

static bool has_times(const tn_snakemake_log *log, const tn_snakemake_log *unused)
{
    (void)unused;
    return !log->is_dry_run && (log->ended > 0 || (log->begun > 0 && !isnan(log->silence)));
}

static bool is_any(const tn_snakemake_log *log, const tn_snakemake_log *unused)
{
    (void)log, (void)unused;
    return true;
}

static tn_status find_snakemake_log(const char *folder, tn_snakemake_filter *accepts,
                                    tn_arena *arena, const char **path, tn_error *err)
{
    static const char *const places[] = {".snakemake/log/", "log/", ""};
    for (size_t i = 0; i < TN_LENGTH(places) && !*path; i++) {
        const char *place = tn_arena_format(arena, "%s%s", folder, places[i]);
        TN_TRY(place ? tn_find_snakemake_log(place, accepts, NULL, arena, path, err)
                     : tn_no_memory(err));
    }
    return TN_OK;
}

tn_status tn_find_record(tn_model *model, tn_error *err)
{
    static const char *const names[] = {".ninja_log", "run_results.json", "target/run_results.json",
                                        "build.ninja", "trace.txt"};
    if (!tn_is_folder(model->file))
        return TN_OK;
    tn_arena *arena = &model->arena;
    const char *folder = tn_arena_format(arena, "%s%s", model->file,
                                         strchr(model->file, '\0')[-1] == '/' ? "" : "/");
    const char *path = NULL;
    for (size_t i = 0; folder && i < TN_LENGTH(names) && !path; i++) {
        path = tn_arena_format(arena, "%s%s", folder, names[i]);
        path = tn_is_file(path) ? path : NULL;
    }
    if (!folder || arena->failed)
        return tn_no_memory(err);
    TN_TRY(find_snakemake_log(folder, has_times, arena, &path, err));
    /* Its reader then says why it has no times. */
    TN_TRY(find_snakemake_log(folder, is_any, arena, &path, err));
    if (!path)
        return tn_fail(err, TN_EIO,
                       "%s: Is a directory, and holds no record: no .ninja_log, "
                       "run_results.json, .snakemake/log or trace.txt",
                       model->file);
    model->file = path;
    return TN_OK;
}

tn_status tn_check_record_options(const tn_model *model, const tn_reading *reading, tn_error *err)
{
    bool was_read = !reading->graph;
    for (size_t i = 0; i < model->companions.count && !was_read; i++)
        was_read = strcmp(model->companions.at[i], reading->graph) == 0;
    if (!was_read)
        return tn_fail_at(err, tn_at(model->file, 0),
                          "--graph is for ninja's log, dbt's results, and the log of a Snakemake "
                          "run that is under way");
    if (reading->build > 0 && model->recorded.build_count == 0)
        return tn_fail_at(err, tn_at(model->file, 0), "--build is for ninja's log");
    return TN_OK;
}
