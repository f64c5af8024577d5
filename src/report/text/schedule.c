#include <stdlib.h>
#include <string.h>

#include "report/text/text.h"

const char *tn_plan_assumption(const tn_result *schedule)
{
    return strcmp(tn_text_of(tn_result_get(schedule, "model"), "network"), "platform") == 0
               ? "if every time equals its mean and transfers never contend"
               : "if every time equals its mean";
}

void tn_write_schedule_text(tn_page *page, const tn_result *result)
{
    tn_print_model(page, result);
    fprintf(page->stream, "makespan %s, %s\n", tn_rounded(tn_number_of(result, "makespan"), 0).text,
            tn_plan_assumption(result));

    tn_table table = {.page = page, .columns = "llrrr"};
    tn_cells(&table, "task|processor|start|finish|priority");
    const tn_result **tasks = tn_tasks_by_start(page, tn_result_get(result, "tasks"));
    for (const tn_result **task = tasks; task && *task; task++) {
        tn_cell(&table, "%s", tn_text_of(*task, "id"));
        tn_cell(&table, "%s", tn_text_of(*task, "processor"));
        tn_cell(&table, "%.7g", tn_number_of(*task, "start"));
        tn_cell(&table, "%.7g", tn_number_of(*task, "finish"));
        tn_cell(&table, "%.10g", tn_number_of(*task, "priority"));
    }
    free(tasks);
    tn_table_print(&table);
}
