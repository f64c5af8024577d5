#include "formats/workflows/task_columns.h"

#include <stdio.h>
#include <string.h>

#include "base/number.h"

enum { MOST_TITLE_ROWS = 20 };

static const char *const headings[TN_COLUMNS] = {
    [TN_COLUMN_ID] = " id taskid activityid jobid ",
    [TN_COLUMN_NAME] = " task name taskname activity activityname job jobname step ",
    [TN_COLUMN_TIME] = " time mean duration runtime meantime meanduration cost work ",
    [TN_COLUMN_PREDECESSORS] =
        (" predecessors predecessor immediatepredecessors pred preds parents "
         "parent after depends dependson dependencies deps requires "
         "prerequisites "),
    [TN_COLUMN_CV] = " cv coefficientofvariation ",
    [TN_COLUMN_SD] = " sd std stdev stddev standarddeviation sigma ",
    [TN_COLUMN_DISTRIBUTION] = " distribution dist ",
    [TN_COLUMN_PROCESSOR] = " processor on host machine ",
    [TN_COLUMN_PRIORITY] = " priority ",
    [TN_COLUMN_BYTES] = " bytes outputbytes ",
    [TN_COLUMN_KIND] = " kind category type ",
    [TN_COLUMN_CORES] = " cores cpus threads ",
    [TN_COLUMN_MEMORY] = " memory mem ram memmb memgb memorymb memorygb ",
    [TN_COLUMN_USES] = " uses pools ",
    [TN_COLUMN_IO_BYTES] = " iobytes totalbytes ",
    [TN_COLUMN_FAIL] = " fail failureprobability ",
    [TN_COLUMN_RETRIES] = " retries maxretries ",
    [TN_COLUMN_START] = " start started starttime startedat startdate begin actualstart ",
    [TN_COLUMN_FINISH] = (" finish finished finishtime finishedat finishdate end ended endtime "
                          "endedat enddate completedat actualfinish "),
};

/* Only letters and digits count, up to a unit in brackets. TN_COLUMNS if it is unknown. */
static tn_column column_named(const char *heading)
{
    char key[32] = " ";
    size_t length = 1;
    if (strchr(heading, '%'))
        return TN_COLUMNS;
    for (; *heading && !strchr("([", *heading) && length < sizeof key - 2; heading++)
        if (!strchr(" _-.:*\t\r\n", *heading) && !strchr("\xC2\xA0", *heading))
            key[length++] = (char)(*heading >= 'A' && *heading <= 'Z' ? *heading | 0x20 : *heading);
    key[length] = ' ';
    tn_column column = 0;
    while (column < TN_COLUMNS && !strstr(headings[column], key))
        column++;
    return column;
}

static bool is_header(const tn_csv *csv)
{
    bool has[TN_COLUMNS + 1] = {0};
    for (size_t i = 0; i < csv->cells.count; i++)
        has[column_named(csv->cells.at[i])] = true;
    bool has_task = has[TN_COLUMN_ID] || has[TN_COLUMN_NAME];
    bool has_time =
        has[TN_COLUMN_TIME] || (has[TN_COLUMN_START] && has[TN_COLUMN_FINISH] && has_task);
    return has_task + has_time + has[TN_COLUMN_PREDECESSORS] >= 2;
}

bool tn_find_task_header(tn_csv *csv, const tn_source *source, tn_error *err)
{
    for (const char *separator = "\t;,";; tn_csv_close(csv)) {
        *csv = tn_csv_open_with(source, *separator, err);
        for (size_t row = 0; row <= MOST_TITLE_ROWS && tn_csv_next_row(csv); row++)
            if (is_header(csv))
                return true;
        if (csv->status == TN_ENOMEM || !*++separator)
            return false;
    }
}

/* Of two such columns the first is used; of any other kind, two are an error. */
static bool may_repeat(tn_column column)
{
    return column == TN_COLUMN_NAME || column == TN_COLUMN_CORES || column == TN_COLUMN_MEMORY ||
           column == TN_COLUMN_START || column == TN_COLUMN_FINISH;
}

static void warn_of_unused(const tn_csv *csv, const size_t *position, const tn_listener *listener)
{
    char list[400] = "";
    for (size_t i = 0, used = 0; i < csv->cells.count && used < sizeof list; i++) {
        tn_column column = column_named(csv->cells.at[i]);
        if (*csv->cells.at[i] && i != position[TN_COLUMN_ID] &&
            (column == TN_COLUMNS || column == TN_COLUMN_NAME || i != position[column]))
            used += (size_t)snprintf(list + used, sizeof list - used, "%s'%s'", used ? ", " : "",
                                     csv->cells.at[i]);
    }
    if (*list)
        tn_warn(listener, csv->where, "these columns are not used: %s", list);
}

tn_status tn_read_task_header(const tn_csv *csv, size_t position[TN_COLUMNS],
                              const tn_listener *listener)
{
    for (tn_column column = 0; column < TN_COLUMNS; column++)
        position[column] = SIZE_MAX;
    for (size_t i = 0; i < csv->cells.count; i++) {
        tn_column column = column_named(csv->cells.at[i]);
        if (column < TN_COLUMNS && position[column] == SIZE_MAX)
            position[column] = i;
        else if (column < TN_COLUMNS && !may_repeat(column))
            return tn_fail_at(csv->err, csv->where,
                              "the columns '%s' and '%s' mean the same: rename one",
                              csv->cells.at[position[column]], csv->cells.at[i]);
    }
    if (position[TN_COLUMN_ID] == SIZE_MAX)
        position[TN_COLUMN_ID] = position[TN_COLUMN_NAME];
    if (position[TN_COLUMN_START] == SIZE_MAX || position[TN_COLUMN_FINISH] == SIZE_MAX)
        position[TN_COLUMN_START] = position[TN_COLUMN_FINISH] = SIZE_MAX;
    if (position[TN_COLUMN_ID] == SIZE_MAX ||
        (position[TN_COLUMN_TIME] == SIZE_MAX && position[TN_COLUMN_START] == SIZE_MAX))
        return tn_fail_at(csv->err, csv->where, "the header needs a column '%s'",
                          position[TN_COLUMN_ID] == SIZE_MAX ? "task" : "time");
    warn_of_unused(csv, position, listener);
    if (position[TN_COLUMN_PREDECESSORS] == SIZE_MAX)
        tn_warn(listener, csv->where, "there is no column 'predecessors', so no task waits");
    return TN_OK;
}

double tn_unit_of_sizes(const char *heading)
{
    char copy[64];
    snprintf(copy, sizeof copy, "%s", heading);
    const char *last = "";
    char *rest = copy;
    for (const char *word; (word = strtok_r(rest, " _-.:*()[]", &rest));)
        last = word;
    for (const char *end = last; *end; end++) /* as in MemoryGB */
        if ((end == last || strlen(end) == 2) && tn_memory_unit(end) > 0)
            return tn_memory_unit(end);
    return 1;
}
