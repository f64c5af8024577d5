/* The Standard Task Graph set. A row is `id time count` and so many predecessors. Each may have a
 * cost: then the pairs follow on the same line, or each on a line of its own. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/readers.h"
#include "formats/workflows/workflow.h"

enum { ID, TIME, COUNT, PREDECESSORS };

typedef struct {
    double id, time;
    size_t predecessors, line;
} stg_task;

typedef struct {
    double from, to, cost;
    size_t line;
} stg_edge;

typedef struct {
    tn_workflow workflow;
    tn_error *err;
    const char *unread;
    tn_where where;
    TN_VECTOR(double) row;     /* the numbers on the last line; none at the end of the file */
    size_t per_predecessor;    /* 1, or 2 with costs; 0 until a row has shown which */
    TN_VECTOR(stg_task) tasks; /* with the dummies */
    TN_VECTOR(stg_edge) edges;
    bool has_entry, has_exit; /* the dummies */
} stg_reader;

static tn_status read_line(stg_reader *r)
{
    const char *end = r->unread + strcspn(r->unread, "#\n");
    for (const char *at = r->unread; (at += strspn(at, " \t\r\f\v")) < end;) {
        double value;
        const char *after = tn_scan_number(at, &value);
        if (!after || (after < end && !tn_is_space(*after)))
            return tn_fail_at(r->err, r->where, "'%.*s' is not a number",
                              (int)strcspn(at, " \t\r\n"), at);
        if (!TN_PUSH(r->row, value))
            return tn_no_memory(r->err);
        at = after;
    }
    end += strcspn(end, "\n");
    r->unread = end + (*end == '\n');
    return TN_OK;
}

static tn_status next_row(stg_reader *r)
{
    for (r->row.count = 0; r->row.count == 0 && *r->unread;) {
        r->where.line++;
        TN_TRY(read_line(r));
    }
    return TN_OK;
}

static tn_status check_whole(const stg_reader *r, const char *what, double value)
{
    if (value < 0 || value > UINT32_MAX || value != floor(value))
        return tn_fail_at(r->err, r->where, "%s must be a whole number, not %g", what, value);
    return TN_OK;
}

/* `pair` holds the predecessor and, if the file has them, its cost. */
static tn_status keep_edge(stg_reader *r, const double *pair, double to)
{
    TN_TRY(check_whole(r, "a predecessor", pair[0]));
    stg_edge edge = {pair[0], to, r->per_predecessor == 2 ? pair[1] : 0, r->where.line};
    return TN_PUSH(r->edges, edge) ? TN_OK : tn_no_memory(r->err);
}

static tn_status read_predecessors(stg_reader *r, stg_task task)
{
    size_t listed = r->row.count - PREDECESSORS;
    if (!r->per_predecessor && task.predecessors > 0)
        r->per_predecessor = listed == task.predecessors ? 1 : 2;
    bool below = listed == 0 && r->per_predecessor == 2;
    if (!below && listed != task.predecessors * r->per_predecessor)
        return tn_fail_at(r->err, r->where,
                          "task %.0f has %zu predecessors, but %zu numbers follow that count",
                          task.id, task.predecessors, listed);
    for (size_t i = 0; i < task.predecessors; i++) {
        if (below)
            TN_TRY(next_row(r));
        if (below && r->row.count != 2)
            return tn_fail_at(r->err, r->where, "expected a predecessor of task %.0f, and its cost",
                              task.id);
        TN_TRY(
            keep_edge(r, &r->row.at[below ? 0 : PREDECESSORS + i * r->per_predecessor], task.id));
    }
    return TN_OK;
}

static tn_status read_task(stg_reader *r)
{
    if (r->row.count < PREDECESSORS)
        return tn_fail_at(r->err, r->where,
                          "expected a task's number, its time and its count of predecessors");
    TN_TRY(check_whole(r, "a task's number", r->row.at[ID]));
    TN_TRY(check_whole(r, "the count of predecessors", r->row.at[COUNT]));
    stg_task task = {r->row.at[ID], r->row.at[TIME], (size_t)r->row.at[COUNT], r->where.line};
    return TN_PUSH(r->tasks, task) ? read_predecessors(r, task) : tn_no_memory(r->err);
}

/* The entry is a first task 0 and the exit a last task, if they take no time and are at an end. */
static void find_dummies(stg_reader *r)
{
    if (r->tasks.count < 2)
        return;
    stg_task first = r->tasks.at[0];
    stg_task last = r->tasks.at[r->tasks.count - 1];
    r->has_entry = first.id == 0 && first.time == 0 && first.predecessors == 0;
    r->has_exit = last.time == 0 && last.predecessors > 0;
    for (size_t i = 0; i < r->edges.count; i++)
        r->has_exit = r->has_exit && r->edges.at[i].from != last.id;
}

/* Some copies count the two dummies. */
static tn_status check_count(const stg_reader *r, double stated)
{
    size_t real = r->tasks.count - r->has_entry - r->has_exit;
    bool counts_all = stated == (double)r->tasks.count && r->has_entry && r->has_exit;
    if (!isnan(stated) && stated != (double)real && !counts_all)
        return tn_fail_at(r->err, r->where, "the first line says %.15g tasks, but there are %zu",
                          stated, real);
    return TN_OK;
}

static bool is_dummy(const stg_reader *r, double id)
{
    return (r->has_entry && id == 0) || (r->has_exit && id == r->tasks.at[r->tasks.count - 1].id);
}

static tn_status add_parts(stg_reader *r)
{
    for (size_t i = r->has_entry; i < r->tasks.count - r->has_exit; i++) {
        stg_task task = r->tasks.at[i];
        if (is_dummy(r, task.id))
            return tn_fail_at(r->err, tn_at(r->where.file, task.line), "task %.0f is given twice",
                              task.id);
        TN_TRY(tn_workflow_add_task(&r->workflow, tn_exact_digits(task.id).text, NULL, task.time, 1,
                                    task.line));
    }
    bool warned = false;
    for (size_t i = 0; i < r->edges.count; i++) {
        stg_edge edge = r->edges.at[i];
        if (!is_dummy(r, edge.from) && !is_dummy(r, edge.to)) {
            TN_TRY(tn_workflow_add_transfer(&r->workflow, tn_exact_digits(edge.from).text,
                                            tn_exact_digits(edge.to).text, edge.cost, edge.line));
        } else if (edge.cost > 0 && !warned) {
            tn_warn(r->workflow.reading->listener, tn_at(r->where.file, edge.line),
                    "the dummy tasks are dropped, and so are the costs of their edges");
            warned = true;
        }
    }
    return TN_OK;
}

static tn_status read_rows(stg_reader *r)
{
    double stated = NAN;
    TN_TRY(next_row(r));
    if (r->row.count > 0 && r->row.count < PREDECESSORS) {
        stated = r->row.at[0];
        if (r->row.count == 2)
            tn_warn(r->workflow.reading->listener, r->where,
                    "the count of processors is not used: give --processors %.15g", r->row.at[1]);
        TN_TRY(next_row(r));
    }
    while (r->row.count > 0) {
        TN_TRY(read_task(r));
        TN_TRY(next_row(r));
    }
    find_dummies(r);
    TN_TRY(check_count(r, stated));
    return add_parts(r);
}

bool tn_looks_like_stg(const char *text)
{
    while (*text == '#')
        text = tn_skip_space(text + strcspn(text, "\n"));
    return tn_is_digit(*text) && strchr("#\n", text[strspn(text, "0123456789. \t\r")]);
}

tn_status tn_read_stg(tn_model *model, const tn_source *source, const tn_reading *reading,
                      tn_error *err)
{
    stg_reader reader = {.workflow = {.model = model, .reading = reading, .err = err},
                         .err = err,
                         .unread = source->text,
                         .where.file = source->file};
    model->format = "STG";
    tn_status status = read_rows(&reader);
    free(reader.row.at);
    free(reader.tasks.at);
    free(reader.edges.at);
    return tn_workflow_close(&reader.workflow, status);
}
