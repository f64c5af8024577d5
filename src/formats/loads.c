#include "formats/loads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/csv.h"

enum { QUEUE, BUSY, COMPLETIONS, RESOURCE, COLUMNS, NUMBERS = RESOURCE };
enum { LONGEST_QUEUE = 1000000 };

static const char *const headings[COLUMNS] = {"queue", "busy", "completions", "resource"};

typedef struct {
    double busy;
    double completions;
} total;

typedef struct {
    tn_model *model;
    tn_device *device;
    tn_csv csv;
    size_t column[COLUMNS];  /* SIZE_MAX where there is none */
    size_t width;            /* of the header */
    TN_VECTOR(total) totals; /* for queues of 1, 2 ... */
    tn_error *err;
} table;

static bool is_header(const tn_csv *csv)
{
    size_t known = 0;
    for (size_t cell = 0; cell < csv->cells.count; cell++)
        known += tn_keyword_index(csv->cells.at[cell], headings, COLUMNS) != TN_NONE;
    return known >= 2;
}

/* The rows above it are a title. */
static tn_status read_header(table *t)
{
    bool found = false;
    while (!found && tn_csv_next_row(&t->csv))
        found = is_header(&t->csv);
    TN_TRY(t->csv.status);
    if (!found)
        return tn_fail_at(t->err, tn_at(t->csv.where.file, 1),
                          "the header needs the columns 'queue', 'busy' and 'completions'");
    t->width = t->csv.cells.count;
    for (size_t i = 0; i < COLUMNS; i++) {
        size_t times = 0;
        t->column[i] = SIZE_MAX;
        for (size_t cell = 0; cell < t->width; cell++)
            if (tn_same_keyword(t->csv.cells.at[cell], headings[i]))
                t->column[i] = cell, times++;
        if (times > 1 || (times == 0 && i < NUMBERS))
            return tn_fail_at(t->err, t->csv.where, "the header needs one column '%s', and has %zu",
                              headings[i], times);
    }
    return TN_OK;
}

static tn_status read_numbers(table *t, double *value)
{
    for (size_t i = 0; i < NUMBERS; i++) {
        TN_TRY(tn_csv_number(&t->csv, t->column[i], headings[i], &value[i]));
        if (value[i] < 0)
            return tn_fail_at(t->err, t->csv.where, "%s %g is negative", headings[i], value[i]);
    }
    if (value[QUEUE] > LONGEST_QUEUE || value[QUEUE] != floor(value[QUEUE]))
        return tn_fail_at(t->err, t->csv.where, "queue %g must be a whole number up to %d",
                          value[QUEUE], LONGEST_QUEUE);
    if (value[QUEUE] == 0 && value[COMPLETIONS] > 0)
        return tn_fail_at(t->err, t->csv.where,
                          "nothing completes at a queue of 0: count the customer in service too");
    return TN_OK;
}

static tn_status read_row(table *t)
{
    if (t->csv.cells.count > t->width)
        return tn_fail_at(t->err, t->csv.where, "the row has %zu cells, but the header has %zu",
                          t->csv.cells.count, t->width);
    const char *name = t->column[RESOURCE] == SIZE_MAX ? t->device->name
                                                       : tn_csv_cell(&t->csv, t->column[RESOURCE]);
    if (tn_names_find(&t->model->machine.resource_names, name) == TN_NONE)
        return tn_fail_at(t->err, t->csv.where, "unknown resource '%s'", name);
    double value[NUMBERS];
    TN_TRY(read_numbers(t, value));
    size_t queue = (size_t)value[QUEUE];
    if (queue == 0 || strcmp(name, t->device->name) != 0)
        return TN_OK;
    while (t->totals.count < queue)
        if (!TN_PUSH(t->totals, (total){0}))
            return tn_no_memory(t->err);
    t->totals.at[queue - 1].busy += value[BUSY];
    t->totals.at[queue - 1].completions += value[COMPLETIONS];
    return TN_OK;
}

static tn_status divide(table *t, double visits)
{
    tn_where file = {t->csv.where.file, 0};
    size_t count = t->totals.count;
    /* A monitor may list lengths that the queue never reached. */
    while (count > 0 && t->totals.at[count - 1].busy + t->totals.at[count - 1].completions == 0)
        count--;
    if (count == 0)
        return tn_fail_at(t->err, file, "nothing was measured at '%s'", t->device->name);
    double *loads = TN_ARRAY(&t->model->arena, double, count);
    if (!loads)
        return tn_no_memory(t->err);
    for (size_t i = 0; i < count; i++) {
        total sum = t->totals.at[i];
        if (sum.busy == 0 || sum.completions == 0)
            return tn_fail_at(t->err, file, "'%s' has no %s at a queue of %zu", t->device->name,
                              sum.busy == 0 ? "busy time" : "completions", i + 1);
        loads[i] = visits * sum.busy / sum.completions;
    }
    t->device->loads = loads;
    t->device->load_count = (uint32_t)count;
    return TN_OK;
}

static tn_status read_table(table *t, double visits)
{
    TN_TRY(read_header(t));
    while (tn_csv_next_row(&t->csv))
        TN_TRY(read_row(t));
    TN_TRY(t->csv.status);
    return divide(t, visits);
}

tn_status tn_read_loads(tn_model *model, const char *path, double visits, tn_device *device,
                        const tn_listener *listener, tn_error *err)
{
    const char *file = tn_path_beside(model->file, path, &model->arena);
    if (!file || !TN_PUSH(model->companions, file))
        return tn_no_memory(err);
    tn_source source;
    tn_status status = tn_source_read(&source, file, listener, err);
    if (status == TN_OK) {
        table t = {model, device, tn_csv_open(&source, NUMBERS, err), .err = err};
        status = read_table(&t, visits);
        tn_csv_close(&t.csv);
        free(t.totals.at);
    }
    tn_source_free(&source);
    return status;
}
