#include "fit/calibrate.h"

#include <stdlib.h>
#include <string.h>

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
    bool *has_own_row;  /* [tasks]: a table gives times under its id, and it has none */
    unsigned units;     /* a bit for each that a run has */
    pool *pools;        /* [kinds] */
    tn_arena scratch;
} calibration;

static double own_mean(const tn_model *model, tn_task_id task)
{
    return tn_task_work(model, task) - model->graph.tasks.at[task].away;
}

static bool is_untimed(const tn_model *model, tn_task_id task)
{
    return task != TN_NONE && tn_profile_of(&model->graph, task).is_untimed;
}

/* A table of times may name the model's kinds, or its tasks that lack a time. Such a name is not
 * cut to its stem, which would pool "step1" with "step2". */
static bool names_its_kind(const calibration *c, const tn_model *run, tn_task_id task,
                           tn_task_id same)
{
    const char *id = tn_name(&run->graph.names, task);
    uint32_t kind = tn_profile_of(&run->graph, task).kind;
    return run->columns && (kind == TN_NONE || strcmp(tn_name(&run->graph.kinds, kind), id) == 0) &&
           (tn_names_find(&c->model->graph.kinds, id) != TN_NONE || is_untimed(c->model, same));
}

/* Two tools that number their tasks, and name their kinds, need not mean one task by a number. */
static bool is_numbered_by_chance(const calibration *c, const tn_model *run, tn_task_id task,
                                  tn_task_id same)
{
    const char *id = tn_name(&run->graph.names, task);
    return !id[strspn(id, "0123456789")] && is_untimed(c->model, same) &&
           tn_profile_of(&run->graph, task).kind != TN_NONE &&
           tn_profile_of(&c->model->graph, same).kind != TN_NONE;
}

static tn_status keep_record(calibration *c, const tn_model *run, tn_task_id task, double scale)
{
    const char *id = tn_name(&run->graph.names, task);
    tn_task_id same = tn_names_find(&c->model->graph.names, id);
    bool is_named = names_its_kind(c, run, task, same);
    const char *name = is_named ? id : tn_kind_name(&run->graph, task, &c->scratch);
    uint32_t kind = name ? tn_names_add(&c->kinds, name) : TN_NONE;
    if (kind == TN_NONE || !TN_PUSH(c->records, (tn_pair){kind, (uint32_t)c->times.count}) ||
        !TN_PUSH(c->times, scale * own_mean(run, task)))
        return tn_no_memory(c->err);
    if (same != TN_NONE && !c->namesake[same] && !is_numbered_by_chance(c, run, task, same)) {
        c->namesake[same] = kind + 1;
        c->has_own_row[same] = is_named && is_untimed(c->model, same);
    }
    return TN_OK;
}

/* A model without a unit takes that of the first run that has one. */
static tn_status find_scale(calibration *c, const tn_model *run, double *scale)
{
    tn_model *model = c->model;
    model->unit = model->unit ? model->unit : run->unit;
    c->units |= 1U << run->unit | 1U << model->unit;
    if (model->unit && !run->unit && run->columns)
        tn_warn(c->reading->listener, tn_at(run->file, 0),
                "its times have no unit, and are taken as %s", tn_unit_name(model->unit));
    *scale = 1;
    tn_status status = tn_convert_time(scale, run->unit, model->unit, model->working_time, c->err);
    if (status != TN_OK)
        tn_error_explain(c->err, tn_at(run->file, 0), "its times");
    return status;
}

static tn_status keep_records(calibration *c, const tn_model *run)
{
    if (!tn_model_has(run, TN_HAS_GRAPH))
        return tn_fail_at(c->err, tn_at(run->file, 0), "a recorded run must be a task graph");
    double scale;
    TN_TRY(find_scale(c, run, &scale));
    for (tn_task_id task = 0; task < run->graph.tasks.count; task++)
        if (!is_untimed(run, task))
            TN_TRY(keep_record(c, run, task, scale));
    return TN_OK;
}

static tn_status read_run(calibration *c, const char *path)
{
    tn_model run;
    tn_reading reading = *c->reading;
    reading.overrides = NULL;
    reading.wants_times_only = true;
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

/* The kinds that get a warning. */
typedef struct {
    tn_names unrecorded;
    tn_names untimed; /* the unrecorded that have no time of their own either */
    tn_names single;
} odd_kinds;

/* NULL for a task that is as it should be, such as a junction that takes no time. */
static tn_names *list_for(const calibration *c, tn_task_id task, uint32_t kind, odd_kinds *odd)
{
    if (kind != TN_NONE)
        return c->pools[kind].count == 1 ? &odd->single : NULL;
    if (is_untimed(c->model, task) && own_mean(c->model, task) == 0)
        return &odd->untimed;
    return own_mean(c->model, task) > 0 ? &odd->unrecorded : NULL;
}

static tn_status apply_pools(calibration *c, odd_kinds *odd)
{
    bool any = false;
    const char *example = NULL;
    for (tn_task_id task = 0; task < c->model->graph.tasks.count; task++) {
        const char *name = tn_kind_name(&c->model->graph, task, &c->scratch);
        if (!name)
            return tn_no_memory(c->err);
        uint32_t kind = tn_names_find(&c->kinds, name);
        if ((kind == TN_NONE || c->has_own_row[task]) && c->namesake[task])
            kind = c->namesake[task] - 1;
        tn_names *list = list_for(c, task, kind, odd);
        if (list && tn_names_add(list, name) == TN_NONE)
            return tn_no_memory(c->err);
        if (!example || (list && list->list.count == 1))
            example = name;
        if (kind != TN_NONE)
            adopt_pool(c->model, task, &c->pools[kind]);
        any = any || kind != TN_NONE;
    }
    if (!any)
        return tn_fail_at(c->err, tn_at(c->model->file, 0),
                          "the runs have no time for any kind of task in it, such as '%s'",
                          example);
    warn_of_kinds(c, &odd->unrecorded, "tasks with no record keep their times");
    warn_of_kinds(c, &odd->untimed, "tasks with no record and no runtime take no time");
    warn_of_kinds(c, &odd->single, "tasks with one record take a constant time");
    if (tn_assumes_whole_days(c->units, c->model->working_time))
        tn_warn(c->reading->listener, tn_at(c->model->file, 0), TN_WHOLE_DAYS_WARNING);
    return TN_OK;
}

tn_status tn_calibrate(tn_model *model, const tn_reading *reading, const char *const *runs,
                       size_t run_count, tn_error *err)
{
    calibration c = {.model = model, .reading = reading, .err = err};
    odd_kinds odd = {0};
    c.has_own_row = TN_ARRAY(&c.scratch, bool, model->graph.tasks.count);
    c.namesake = TN_ARRAY(&c.scratch, uint32_t, model->graph.tasks.count);
    tn_status status = c.scratch.failed ? tn_no_memory(err) : TN_OK;
    for (size_t i = 0; status == TN_OK && i < run_count; i++)
        status = read_run(&c, runs[i]);
    if (status == TN_OK)
        status = make_pools(&c);
    if (status == TN_OK)
        status = apply_pools(&c, &odd);
    tn_names_free(&odd.unrecorded);
    tn_names_free(&odd.untimed);
    tn_names_free(&odd.single);
    tn_names_free(&c.kinds);
    free(c.records.at);
    free(c.times.at);
    tn_arena_free(&c.scratch);
    return status;
}
