/* A Gantt chart, as CSV, becomes an allocation. */
#include <stdlib.h>

#include "formats/formats.h"
#include "formats/task_rows.h"
#include "model/needs.h"
#include "stats/instant.h"

enum { TASK, PROCESSOR, START };

static const tn_row_layout layout = {
    {TN_COLUMN_TASK, TN_COLUMN_PROCESSOR, TN_COLUMN_START, TN_COLUMNS}, START};

typedef struct {
    tn_task_id task;
    tn_processor_id on;
    double start;
    bool takes_time;
    size_t line; /* 0 until the task's row is read */
} bar;

typedef struct {
    tn_model *model;
    tn_task_rows rows;
    bar *bars;    /* [tasks] */
    tn_names own; /* the chart's processors, for a model that has none */
    tn_error *err;
} chart;

static tn_status find_processor(chart *c, const char *name, tn_processor_id *id)
{
    bool unlimited = c->model->machine.unlimited;
    *id = tn_names_find(unlimited ? &c->own : &c->model->machine.names, name);
    if (*id != TN_NONE)
        return TN_OK;
    if (!unlimited || !*name)
        return tn_fail_at(c->err, c->rows.csv.where, "unknown processor '%s'", name);
    *id = tn_names_add(&c->own, name);
    return *id == TN_NONE ? tn_no_memory(c->err) : TN_OK;
}

static tn_status read_bar(chart *c)
{
    tn_csv *csv = &c->rows.csv;
    bar *row = &c->bars[c->rows.task];
    *row = (bar){.task = c->rows.task, .line = csv->where.line};
    TN_TRY(find_processor(c, tn_csv_cell(csv, c->rows.column[PROCESSOR]), &row->on));
    TN_TRY(tn_time_in_row(&c->rows, START, &row->start));
    return row->start < 0 ? tn_fail_at(c->err, csv->where, "start %g is negative", row->start)
                          : TN_OK;
}

static tn_status check_bars(const chart *c)
{
    const tn_graph *graph = &c->model->graph;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        if (!c->bars[task].line)
            return tn_fail_at(c->err, c->rows.csv.where,
                              "the chart ends without a row for task '%s'",
                              tn_name(&graph->names, task));
    for (size_t i = 0; i < graph->edges.count; i++) {
        const bar *parent = &c->bars[graph->edges.at[i].from];
        const bar *child = &c->bars[graph->edges.at[i].to];
        if (parent->start > tn_end_of_instant(child->start))
            return tn_fail_at(
                c->err, tn_at(c->rows.csv.where.file, child->line),
                "task '%s' starts at %.15g, before its predecessor '%s' starts at %.15g",
                tn_name(&graph->names, child->task), child->start,
                tn_name(&graph->names, parent->task), parent->start);
    }
    return TN_OK;
}

static tn_status adopt_processors(chart *c)
{
    tn_machine *machine = &c->model->machine;
    machine->unlimited = false;
    machine->processors.count = 0;
    tn_names_free(&machine->names);
    for (tn_processor_id id = 0; id < c->own.list.count; id++)
        TN_TRY(tn_machine_add_processor(machine, tn_name(&c->own, id),
                                        (tn_processor){.speed = 1, .cores = 1},
                                        tn_at(c->rows.csv.where.file, 0), c->err));
    return TN_OK;
}

/* On a bus, a task's time includes what it sends. */
static bool takes_time(const chart *c, const bar *row)
{
    const tn_model *model = c->model;
    double mean = tn_task_mean(model, row->task, row->on);
    if (model->machine.network.kind == TN_NETWORK_BUS) {
        TN_EACH (id, model->graph.outputs, row->task) {
            const tn_edge *edge = &model->graph.edges.at[*id];
            mean += tn_transfer_mean(model, edge, row->on, c->bars[edge->to].on);
        }
    }
    return mean > 0;
}

static int by_turn(const void *left, const void *right)
{
    const bar *a = left;
    const bar *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    if (a->takes_time != b->takes_time)
        return a->takes_time ? 1 : -1;
    return (a->line > b->line) - (a->line < b->line);
}

static void allocate(chart *c)
{
    tn_graph *graph = &c->model->graph;
    size_t count = graph->tasks.count;
    for (size_t i = 0; i < count; i++)
        c->bars[i].takes_time = takes_time(c, &c->bars[i]);
    /* Starts that only rounding sets apart are made equal, and sorted again. */
    qsort(c->bars, count, sizeof *c->bars, by_turn);
    for (size_t i = 1; i < count; i++)
        if (c->bars[i].start <= tn_end_of_instant(c->bars[i - 1].start))
            c->bars[i].start = c->bars[i - 1].start;
    qsort(c->bars, count, sizeof *c->bars, by_turn);
    for (size_t i = 0; i < count; i++) {
        graph->tasks.at[c->bars[i].task].on = c->bars[i].on;
        graph->tasks.at[c->bars[i].task].priority = (double)(count - i);
    }
}

static tn_status read_chart(chart *c)
{
    if (!c->bars)
        return tn_no_memory(c->err);
    while (tn_next_task_row(&c->rows))
        TN_TRY(read_bar(c));
    TN_TRY(c->rows.csv.status);
    TN_TRY(check_bars(c));
    if (c->model->machine.unlimited)
        TN_TRY(adopt_processors(c));
    allocate(c);
    return TN_OK;
}

tn_status tn_read_gantt(tn_model *model, const char *path, const tn_listener *listener,
                        tn_error *err)
{
    tn_source source;
    tn_status status = tn_source_read(&source, path, listener, err);
    if (status == TN_OK) {
        chart c = {.model = model,
                   .rows = tn_task_rows_open(&source, &layout, model, err),
                   .bars = calloc(model->graph.tasks.count, sizeof(bar)),
                   .err = err};
        status = read_chart(&c);
        if (status == TN_OK)
            status = tn_warn_of_like_names(&c.own, "processors", path, listener, err);
        tn_task_rows_close(&c.rows);
        tn_names_free(&c.own);
        free(c.bars);
    }
    tn_source_free(&source);
    return status == TN_OK ? tn_fit_needs(model, listener, err) : status;
}
