#include <stdlib.h>
#include <string.h>

#include "report/commands/command.h"
#include "report/csv.h"
#include "report/svg/plots.h"
#include "report/text/text.h"
#include "report/tree.h"

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    tn_put_model(result, &outcome->model);
    tn_put_allocation(result, outcome->allocation);
    tn_put_now(result, &outcome->model);
    tn_put_number(result, "makespan", outcome->schedule.makespan);
    if (outcome->model.is_under_way)
        tn_put_number(result, "remaining",
                      fmax(0, outcome->schedule.makespan - outcome->model.now));
    if (outcome->schedule.start_up > 0)
        tn_put_number(result, "start_up", outcome->schedule.start_up);
    tn_put_plan(result, &outcome->schedule.plan, true);
}

static int by_start(const void *left, const void *right)
{
    const tn_result *a = *(const tn_result *const *)left;
    const tn_result *b = *(const tn_result *const *)right;
    double later = tn_number_of(a, "start") - tn_number_of(b, "start");
    if (later == 0)
        later = tn_number_of(b, "priority") - tn_number_of(a, "priority");
    return later != 0 ? (later > 0) - (later < 0)
                      : strcmp(tn_text_of(a, "id"), tn_text_of(b, "id"));
}

/* By start, then by falling priority. The caller frees the array, which ends with NULL. */
static const tn_result **tasks_by_start(tn_page *page, const tn_result *tasks)
{
    size_t count = tn_result_count(tasks);
    const tn_result **sorted = calloc(count + 1, sizeof *sorted);
    if (!sorted) {
        page->failed = true;
        return NULL;
    }
    for (size_t i = 0; i < count; i++)
        sorted[i] = tn_result_at(tasks, i);
    qsort(sorted, count, sizeof *sorted, by_start);
    return sorted;
}

/* What must hold for it to come true. */
static const char *assumption(const tn_result *schedule)
{
    return strcmp(tn_text_of(tn_result_get(schedule, "model"), "network"), "platform") == 0
               ? "if every time equals its mean and transfers never contend"
               : "if every time equals its mean";
}

/* Columns that are left out where they would say nothing. */
typedef struct {
    bool cores;
    bool dispatched;
} further_columns;

static further_columns columns_of(const tn_result *tasks)
{
    further_columns has = {0};
    TN_EACH_MEMBER (task, tasks) {
        has.cores |= tn_number_of(task, "cores") > 1;
        has.dispatched |= tn_number_of(task, "dispatched") < tn_number_of(task, "start");
    }
    return has;
}

static void print_tasks(tn_page *page, const tn_result *list)
{
    further_columns has = columns_of(list);
    char columns[] = "llrrrrr";
    columns[5 + has.cores + has.dispatched] = '\0';
    tn_table table = {.page = page, .columns = columns};
    tn_cells(&table, has.cores ? "task|processor|cores" : "task|processor");
    tn_cells(&table, has.dispatched ? "dispatched|start|finish|priority" : "start|finish|priority");
    const tn_result **tasks = tasks_by_start(page, list);
    for (const tn_result **task = tasks; task && *task; task++) {
        tn_cell(&table, "%s", tn_text_of(*task, "id"));
        tn_cell(&table, "%s", tn_text_of(*task, "processor"));
        if (has.cores)
            tn_cell(&table, "%.0f", tn_number_of(*task, "cores"));
        if (has.dispatched)
            tn_cell(&table, "%.7g", tn_number_of(*task, "dispatched"));
        tn_cell(&table, "%.7g", tn_number_of(*task, "start"));
        tn_cell(&table, "%.7g", tn_number_of(*task, "finish"));
        tn_cell(&table, "%.10g", tn_number_of(*task, "priority"));
    }
    free(tasks);
    tn_table_print(&table);
}

static void write_text(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    tn_print_model(page, result);
    fprintf(stream, "makespan %s, ", tn_rounded(tn_number_of(result, "makespan"), 0).text);
    if (tn_result_get(result, "remaining"))
        fprintf(stream, "of which %s remains, ",
                tn_rounded(tn_number_of(result, "remaining"), 0).text);
    else if (tn_result_get(result, "start_up"))
        fprintf(stream, "with a start-up of %s, ",
                tn_rounded(tn_number_of(result, "start_up"), 0).text);
    fprintf(stream, "%s\n", assumption(result));
    print_tasks(page, tn_result_get(result, "tasks"));
}

static void write_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    further_columns has = columns_of(tn_result_get(result, "tasks"));
    const tn_result **tasks = tasks_by_start(page, tn_result_get(result, "tasks"));
    fprintf(stream, "task,processor,start,finish,priority%s%s\n", has.cores ? ",cores" : "",
            has.dispatched ? ",dispatched" : "");
    for (const tn_result **task = tasks; task && *task; task++) {
        tn_print_csv_text(stream, "", tn_text_of(*task, "id"));
        fputc(',', stream);
        tn_print_csv_text(stream, "", tn_text_of(*task, "processor"));
        tn_add_csv_number(stream, tn_number_of(*task, "start"));
        tn_add_csv_number(stream, tn_number_of(*task, "finish"));
        tn_add_csv_number(stream, tn_number_of(*task, "priority"));
        if (has.cores)
            tn_add_csv_number(stream, tn_number_of(*task, "cores"));
        if (has.dispatched)
            tn_add_csv_number(stream, tn_number_of(*task, "dispatched"));
        fputc('\n', stream);
    }
    free(tasks);
}

static void plot(tn_canvas *canvas, const tn_outcome *outcome, const tn_result *result)
{
    (void)result;
    tn_plot_gantt(canvas, &outcome->model, &outcome->schedule);
}

static void say(tn_page *page, const tn_result *result, const char *unit)
{
    FILE *stream = page->stream;
    fprintf(stream, "The plan ends at %.6g%s, %s", tn_number_of(result, "makespan"), unit,
            assumption(result));
}

const tn_report tn_schedule_report = {.command = "schedule",
                                      .tree = put_tree,
                                      .text = write_text,
                                      .csv = write_csv,
                                      .plot = plot,
                                      .sentence = say};
