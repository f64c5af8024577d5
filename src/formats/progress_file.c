/* The progress of a job under way, as CSV or as its tool's own record. */
#include "formats/formats.h"
#include "formats/live_progress.h"
#include "formats/task_rows.h"
#include "model/progress.h"

enum { TASK, START, FINISH, PROCESSOR };

static const tn_row_layout layout = {
    {TN_COLUMN_TASK, TN_COLUMN_START, TN_COLUMN_FINISH, TN_COLUMN_PROCESSOR}, START};

/* Leaves the time as it is where the cell is blank. */
static tn_status read_time(tn_task_rows *rows, size_t column, double *time)
{
    if (tn_csv_is_missing(tn_csv_cell(&rows->csv, rows->column[column])))
        return TN_OK;
    return tn_time_in_row(rows, column, time);
}

/* Where each task has a processor of its own, the file's names mean nothing. */
static tn_status read_processor(const tn_task_rows *rows, const tn_machine *machine,
                                tn_processor_id *on)
{
    const char *name = tn_csv_cell(&rows->csv, rows->column[PROCESSOR]);
    *on = machine->unlimited ? TN_NONE : tn_names_find(&machine->names, name);
    if (*on == TN_NONE && !machine->unlimited && !tn_csv_is_blank(name))
        return tn_fail_at(
            rows->csv.err, rows->csv.where, "unknown processor '%s': use %s", name,
            tn_keyword_choices(machine->names.list.at, machine->names.list.count).text);
    return TN_OK;
}

static tn_status read_rows(tn_model *model, tn_task_rows *rows)
{
    tn_progress *progress = &model->progress;
    TN_TRY(tn_reset_progress(model, rows->csv.err));
    while (tn_next_task_row(rows)) {
        tn_task_progress *task = &progress->tasks[rows->task];
        TN_TRY(read_time(rows, START, &task->start));
        TN_TRY(read_time(rows, FINISH, &task->finish));
        if (!isnan(task->start))
            TN_TRY(read_processor(rows, &model->machine, &task->on));
        progress->now = fmax(progress->now, fmax(task->start, task->finish));
    }
    return rows->csv.status;
}

static tn_status read_source(tn_model *model, const tn_source *source, double now,
                             const tn_listener *listener, tn_error *err)
{
    tn_task_rows rows = tn_task_rows_open(source, &layout, model, err);
    tn_status status = read_rows(model, &rows);
    tn_csv_warn_of_days(&rows.csv, model->working_time, listener);
    if (!isnan(now))
        model->progress.now = now;
    if (status == TN_OK)
        status = tn_settle_progress(model, (tn_progress_source){source->file, rows.lines}, listener,
                                    err);
    tn_task_rows_close(&rows);
    return status;
}

static tn_status read_record(tn_model *model, const char *path, double now,
                             const tn_listener *listener, tn_error *err)
{
    TN_TRY(tn_read_live_progress(model, path, listener, err));
    if (!isnan(now))
        model->progress.now = now;
    return tn_settle_progress(model, (tn_progress_source){model->file, NULL}, listener, err);
}

tn_status tn_read_progress(tn_model *model, const char *path, double now,
                           const tn_listener *listener, tn_error *err)
{
    bool is_record;
    TN_TRY(tn_is_live_record(path, &is_record, err));
    if (is_record)
        return read_record(model, path, now, listener, err);
    const char *kept = tn_arena_copy(&model->arena, path);
    if (!kept || !TN_PUSH(model->companions, kept))
        return tn_no_memory(err);
    tn_source source;
    tn_status status = tn_source_read(&source, path, listener, err);
    if (status == TN_OK)
        status = read_source(model, &source, now, listener, err);
    tn_source_free(&source);
    return status;
}
