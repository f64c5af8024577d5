#include "fit/calibrate.h"

#include <stdlib.h>

#include "model/kinds.h"

typedef struct {
    tn_list laws;
    double mean;
    size_t count;
} pool;

typedef struct {
    tn_model *model;
    const tn_reading *reading;
    tn_error *err;
    tn_names kinds;             /* those that have a record */
    TN_VECTOR(tn_pair) records; /* a kind, and the place of a time */
    TN_VECTOR(double) times;
    uint32_t *namesake; /* [tasks]; the kind, plus 1, of the first record with the same id; or 0 */
    pool *pools;        /* [kinds] */
    tn_arena scratch;
} calibration;

static double own_mean(const tn_model *model, tn_task_id task)
{
    return tn_task_work(model, task) - model->graph.tasks.at[task].away;
}

static tn_status keep_records(calibration *c, const tn_model *run)
{
    if (!tn_model_has(run, TN_HAS_GRAPH))
        return tn_fail_at(c->err, tn_at(run->file, 0), "a recorded run must be a task graph");
    for (tn_task_id task = 0; task < run->graph.tasks.count; task++) {
        if (tn_profile_of(&run->graph, task).is_untimed)
            continue;
        const char *name = tn_kind_name(&run->graph, task, &c->scratch);
        uint32_t kind = name ? tn_names_add(&c->kinds, name) : TN_NONE;
        if (kind == TN_NONE || !TN_PUSH(c->records, (tn_pair){kind, (uint32_t)c->times.count}) ||
            !TN_PUSH(c->times, own_mean(run, task)))
            return tn_no_memory(c->err);
        tn_task_id same = tn_names_find(&c->model->graph.names, tn_name(&run->graph.names, task));
        if (same != TN_NONE && !c->namesake[same])
            c->namesake[same] = kind + 1;
    }
    return TN_OK;
}

static tn_status read_run(calibration *c, const char *path)
{
    tn_model run;
    tn_reading reading = *c->reading;
    reading.overrides = NULL;
    tn_status status = tn_model_init(&run, path, c->err);
    if (status == TN_OK)
        status = tn_read_model(&run, &reading, c->err);
    if (status == TN_OK)
        status = keep_records(c, &run);
    tn_model_free(&run);
    return status;
}

static tn_status make_pools(calibration *c)
{
    tn_graph *graph = &c->model->graph;
    size_t kinds = c->kinds.list.count;
    tn_groups groups = tn_group(c->records.at, c->records.count, kinds, &c->scratch);
    c->pools = TN_ARRAY(&c->scratch, pool, kinds);
    double *values = TN_ARRAY(&graph->arena, double, c->times.count);
    if (c->scratch.failed || !values)
        return tn_no_memory(c->err);
    for (size_t i = 0; i < c->times.count; i++)
        values[i] = c->times.at[groups.item[i]];
    for (uint32_t kind = 0; kind < kinds; kind++) {
        pool *own = &c->pools[kind];
        *own = (pool){{(uint32_t)graph->laws.count, 1}, 0, tn_group_size(groups, kind)};
        tn_law law;
        TN_TRY(tn_law_empirical(&values[groups.first[kind]], own->count, &law, &own->mean, c->err));
        if (!TN_PUSH(graph->laws, law))
            return tn_no_memory(c->err);
    }
    return TN_OK;
}

/* Means that differ between processors keep their ratios. */
static void adopt_pool(tn_model *model, tn_task_id id, const pool *from)
{
    tn_task *task = &model->graph.tasks.at[id];
    double old = own_mean(model, id);
    double *means = &model->graph.means.at[task->means.first];
    for (uint32_t i = 0; i < task->means.count; i++)
        means[i] = task->means.count > 1 && old > 0 ? means[i] / old * from->mean : from->mean;
    task->laws = from->laws;
    if (id < model->graph.profiles.count)
        model->graph.profiles.at[id].is_untimed = false;
}

static void warn_of_kinds(const calibration *c, const tn_names *kinds, const char *fate)
{
    if (kinds->list.count > 0)
        tn_warn(c->reading->listener, tn_at(c->model->file, 0), "%s: any of kind %s (%zu in all)",
                fate, tn_keyword_choices(kinds->list.at, kinds->list.count).text,
                kinds->list.count);
}

/* `unrecorded` and `single` collect the kinds that have no record, and only one. */
static tn_status apply_pools(calibration *c, tn_names *unrecorded, tn_names *single)
{
    bool any = false;
    const char *first = NULL;
    for (tn_task_id task = 0; task < c->model->graph.tasks.count; task++) {
        const char *name = tn_kind_name(&c->model->graph, task, &c->scratch);
        if (!name)
            return tn_no_memory(c->err);
        first = first ? first : name;
        uint32_t kind = tn_names_find(&c->kinds, name);
        if (kind == TN_NONE && c->namesake[task])
            kind = c->namesake[task] - 1;
        if (kind != TN_NONE)
            adopt_pool(c->model, task, &c->pools[kind]);
        any = any || kind != TN_NONE;
        if ((kind == TN_NONE || c->pools[kind].count == 1) &&
            tn_names_add(kind == TN_NONE ? unrecorded : single, name) == TN_NONE)
            return tn_no_memory(c->err);
    }
    if (!any)
        return tn_fail_at(c->err, tn_at(c->model->file, 0),
                          "the runs have no time for any kind of task in it, such as '%s'", first);
    warn_of_kinds(c, unrecorded, "tasks with no record keep their times");
    warn_of_kinds(c, single, "tasks with one record take a constant time");
    return TN_OK;
}

tn_status tn_calibrate(tn_model *model, const tn_reading *reading, const char *const *runs,
                       size_t run_count, tn_error *err)
{
    calibration c = {.model = model, .reading = reading, .err = err};
    tn_names unrecorded = {0};
    tn_names single = {0};
    c.namesake = TN_ARRAY(&c.scratch, uint32_t, model->graph.tasks.count);
    tn_status status = c.namesake ? TN_OK : tn_no_memory(err);
    for (size_t i = 0; status == TN_OK && i < run_count; i++)
        status = read_run(&c, runs[i]);
    if (status == TN_OK)
        status = make_pools(&c);
    if (status == TN_OK)
        status = apply_pools(&c, &unrecorded, &single);
    tn_names_free(&unrecorded);
    tn_names_free(&single);
    tn_names_free(&c.kinds);
    free(c.records.at);
    free(c.times.at);
    tn_arena_free(&c.scratch);
    return status;
}
