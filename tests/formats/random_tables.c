/* One random plan, typed in many dialects, is one graph. */
#include <stdlib.h>

#include "reading.h"
#include "stats/rng.h"

enum { PLANS = 300, TASKS = 8, COLUMNS = 4 };

typedef struct {
    unsigned minutes[TASKS];
    bool waits[TASKS][TASKS]; /* [child][parent] */
} plan;

typedef struct {
    const char *separator, *id, *list_start, *between, *list_end, *nothing, *time_suffix;
    const char *headings[COLUMNS];
    size_t first_column;
    bool lists_successors;
} dialect;

#define ONE_OF(rng, ...) \
    ((const char *[]){__VA_ARGS__})[tn_rng_below(rng, TN_LENGTH(((const char *[]){__VA_ARGS__})))]

static dialect random_dialect(tn_rng *rng)
{
    dialect d = {0};
    d.lists_successors = tn_rng_below(rng, 2);
    d.first_column = tn_rng_below(rng, COLUMNS);
    d.separator = ONE_OF(rng, ",", ";", "\t");
    d.id = ONE_OF(rng, "", "T", "step ", "1.");
    bool is_python = tn_rng_below(rng, 3) == 0;
    d.list_start = is_python ? "['" : "";
    d.between = is_python ? "', '" : ONE_OF(rng, ",", "; ", "|", "FS, ");
    d.list_end = is_python ? "']" : "";
    d.nothing = ONE_OF(rng, "", "-", "NA", "[]", "None");
    d.time_suffix = ONE_OF(rng, "", "m", " mins");
    d.headings[0] = ONE_OF(rng, "ID", "Task#", "activity_name");
    d.headings[1] = ONE_OF(rng, "Minutes", "Duration (min)", "estimatedTimeInMinutes");
    d.headings[2] = d.lists_successors ? "Successor IDs" : ONE_OF(rng, "Depends On", "PRED");
    d.headings[3] = ONE_OF(rng, "Cost", "Description", "Crash Duration");
    return d;
}

static void put_list(FILE *stream, const plan *p, const dialect *d, size_t task)
{
    size_t count = 0;
    for (size_t other = 0; other < TASKS; other++)
        if (d->lists_successors ? p->waits[other][task] : p->waits[task][other])
            fprintf(stream, "%s%s%zu", count++ ? d->between : d->list_start, d->id, other + 1);
    fputs(count ? d->list_end : d->nothing, stream);
}

/* Row 0 is the header. */
static void put_row(FILE *stream, const plan *p, const dialect *d, size_t row)
{
    for (size_t i = 0; i < COLUMNS; i++) {
        size_t column = (d->first_column + i) % COLUMNS;
        fputc('"', stream);
        if (row == 0)
            fputs(d->headings[column], stream);
        else if (column == 0)
            fprintf(stream, "%s%zu", d->id, row);
        else if (column == 1)
            fprintf(stream, "%u%s", p->minutes[row - 1], d->time_suffix);
        else if (column == 2)
            put_list(stream, p, d, row - 1);
        else
            fprintf(stream, "%zu", TASKS + 1 - row); /* these would do for ids */
        fprintf(stream, "\"%s", i + 1 < COLUMNS ? d->separator : "\n");
    }
}

static void check_dialect(const plan *p, const dialect *d)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    REQUIRE(stream);
    for (size_t row = 0; row <= TASKS; row++)
        put_row(stream, p, d, row);
    fclose(stream);
    tn_model model;
    bool same = read_text(&model, text) == TN_OK && model.unit == TN_MINUTES &&
                model.graph.tasks.count == TASKS;
    for (tn_task_id task = 0; same && task < TASKS; task++) {
        const tn_names *names = &model.graph.names;
        same = tn_task_work(&model, task) == p->minutes[task];
        for (tn_task_id other = 0; same && other < TASKS; other++)
            same = p->waits[task][other] ==
                   (packets_between(&model, tn_name(names, other), tn_name(names, task)) == 0);
    }
    check_that(same, __FILE__, __LINE__, "%s", text);
    tn_model_free(&model);
    free(text);
}

TEST(task_table, a_random_plan_is_the_same_in_any_dialect)
{
    tn_rng rng = tn_rng_stream(16, 0);
    for (size_t i = 0; i < PLANS; i++) {
        plan p = {0};
        for (size_t task = 0; task < TASKS; task++) {
            p.minutes[task] = 1 + tn_rng_below(&rng, 99);
            for (size_t other = 0; other < task; other++)
                p.waits[task][other] = tn_rng_below(&rng, 3) == 0;
        }
        dialect d = random_dialect(&rng);
        check_dialect(&p, &d);
    }
}
