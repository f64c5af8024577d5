#include "analytic/types/fixed_point.h"
#include "analytic/types/bands.h"

#include <math.h>
#include <stdio.h>

/* The relative change in a throughput below which it has settled. */
#define TOLERANCE 1e-7
#define SLOW_PACE 0.3

enum { MOST_ITERATIONS = 200, FIRST_GUESS_PASSES = 1000 };

typedef struct {
    const tn_lumping *lumping;
    const tn_model *model;
    const tn_submodel_solver *solver;
    double *throughput; /* [types] */
    bool *is_parent;    /* [types] */
    tn_answer *parts;   /* [bands]; the last answer of each submodel */
    size_t iterations;
    double residual;
    double error; /* an estimate of the distance to the fixed point */
    tn_arena arena;
} iteration;

/* The figure "kind.id", or "kind" if `id` is NULL. */
static double figure(const tn_figures *figures, const char *kind, const char *id)
{
    size_t length = strlen(kind);
    for (const tn_figure *f = figures->at; f < figures->at + figures->count; f++)
        if (strncmp(f->name, kind, length) == 0 && f->name[length] == (id ? '.' : '\0') &&
            (!id || strcmp(f->name + length + 1, id) == 0))
            return f->value;
    return NAN;
}

static double measure_of(const iteration *it, const char *kind, tn_task_id type)
{
    size_t band = 0;
    while (!tn_keeps(it->lumping, it->lumping->bands[band], type))
        band++;
    return figure(&it->parts[band].measures, kind, tn_name(&it->model->graph.names, type));
}

/* ---- Iterating ---- */

/* The throughput of a type that has the machine to itself and never runs short. */
static double capacity_for(const tn_model *model, tn_task_id type)
{
    double rate = 0;
    for (tn_processor_id on = 0; on < model->machine.processors.count; on++)
        rate += model->machine.processors.at[on].cores / tn_task_demand(model, type, on);
    return rate;
}

/* As if nothing were lost; but a cycle of spawns may then grow without end. */
static void guess_throughputs(iteration *it, double *offered)
{
    const tn_types *types = it->model->types;
    bool changed = true;
    for (size_t pass = 0; changed && pass < FIRST_GUESS_PASSES; pass++) {
        tn_offered_rates(types, it->throughput, offered);
        changed = false;
        for (tn_task_id type = 0; type < types->count; type++) {
            double next = fmin(offered[type], capacity_for(it->model, type));
            changed |= next != it->throughput[type];
            it->throughput[type] = next;
        }
    }
}

static tn_status solve_band(iteration *it, size_t index, tn_error *err)
{
    tn_model submodel;
    tn_answer_free(&it->parts[index]);
    tn_status status =
        tn_submodel_init(&submodel, it->lumping, it->lumping->bands[index], it->throughput, err);
    if (status == TN_OK)
        status = it->solver->solve(it->solver, &submodel, &it->parts[index], err);
    tn_submodel_free(&submodel);
    if (status != TN_OK)
        tn_error_explain(err, TN_NOWHERE, "submodel %zu", index + 1);
    return status;
}

/* Solves the submodels that others depend on, using each new throughput at once. Sets the change
 * in each parent's. */
static tn_status sweep(iteration *it, double *change, tn_error *err)
{
    it->residual = 0;
    for (size_t i = 0; i < it->lumping->band_count; i++) {
        tn_band band = it->lumping->bands[i];
        if (!tn_band_feeds_back(it->lumping, band))
            continue;
        TN_TRY(solve_band(it, i, err));
        for (uint32_t rank = band.first; rank < band.end; rank++) {
            tn_task_id type = it->model->types->by_rank[rank];
            double old = it->throughput[type];
            double next = it->throughput[type] = measure_of(it, "throughput", type);
            change[type] = it->is_parent[type] ? next - old : 0;
            if (change[type] != 0)
                it->residual = fmax(it->residual, fabs(change[type]) / fmax(next, old));
        }
    }
    return TN_OK;
}

/* The factor that best takes one sweep's relative changes to the next one's. */
static double pace_of(const iteration *it, const double *before, const double *change)
{
    double product = 0;
    double square = 0;
    for (tn_task_id type = 0; type < it->model->types->count; type++) {
        double scale = it->throughput[type];
        if (scale > 0) {
            product += before[type] / scale * change[type] / scale;
            square += before[type] / scale * before[type] / scale;
        }
    }
    return square > 0 ? product / square : 0;
}

/* Aitken's step to where changes at this pace would end, but within a factor of 2. */
static void extrapolate(iteration *it, const double *change, double pace)
{
    for (tn_task_id type = 0; type < it->model->types->count; type++) {
        double now = it->throughput[type];
        it->throughput[type] = fmin(fmax(now + change[type] * pace / (1 - pace), now / 2), 2 * now);
    }
}

/* The plain iteration crawls round a cycle of spawns that nearly sustains itself, and swings where
 * children starve their parent. Extrapolation cures both. */
static tn_status settle(iteration *it, tn_error *err)
{
    size_t count = it->model->types->count;
    double *before = TN_ARRAY(&it->arena, double, count);
    double *change = TN_ARRAY(&it->arena, double, count);
    if (it->arena.failed)
        return tn_no_memory(err);
    double slowest = SLOW_PACE;
    size_t plain_sweeps = 0;
    for (it->iterations = 1; it->iterations <= MOST_ITERATIONS; it->iterations++) {
        TN_TRY(sweep(it, change, err));
        if (it->residual <= TOLERANCE) {
            it->error = it->residual / (1 - slowest);
            return TN_OK;
        }
        /* The first sweep from a guess says little about the pace. */
        double pace = ++plain_sweeps > 2 ? pace_of(it, before, change) : 0;
        if (fabs(pace) > SLOW_PACE && pace < 1) {
            extrapolate(it, change, pace);
            slowest = fmax(slowest, pace);
            plain_sweeps = 0;
        }
        memcpy(before, change, count * sizeof *before);
    }
    return tn_fail(err, TN_ECONVERGE,
                   "after %d iterations a throughput still changes by %.2g%%; try other --groups, "
                   "or `tasknet simulate`",
                   MOST_ITERATIONS, 100 * it->residual);
}

static tn_status solve_all(iteration *it, tn_error *err)
{
    const tn_types *types = it->model->types;
    double *offered = TN_ARRAY(&it->arena, double, types->count);
    if (it->arena.failed)
        return tn_no_memory(err);
    for (size_t i = 0; i < types->spawn_count; i++)
        it->is_parent[types->spawns[i].parent] = true;
    guess_throughputs(it, offered);
    TN_TRY(settle(it, err));
    for (size_t i = 0; i < it->lumping->band_count; i++)
        if (!tn_band_feeds_back(it->lumping, it->lumping->bands[i]))
            TN_TRY(solve_band(it, i, err));
    return TN_OK;
}

/* ---- The answer ---- */

static double total_of(const iteration *it, const char *kind)
{
    double total = 0;
    for (tn_task_id type = 0; type < it->model->types->count; type++)
        total += measure_of(it, kind, type);
    return total;
}

static void add_for_each_type(const iteration *it, const char *kind, tn_answer *answer)
{
    for (tn_task_id type = 0; type < it->model->types->count; type++)
        tn_answer_add(answer, &answer->measures, kind, tn_name(&it->model->graph.names, type),
                      measure_of(it, kind, type));
}

static void add_with_total(const iteration *it, const char *kind, double total, tn_answer *answer)
{
    tn_answer_add(answer, &answer->measures, kind, NULL, total);
    add_for_each_type(it, kind, answer);
}

static void add_measures(const iteration *it, tn_answer *answer)
{
    const tn_machine *machine = &it->model->machine;
    double throughput = total_of(it, "throughput");
    double queue = total_of(it, "queue");
    add_with_total(it, "throughput", throughput, answer);
    add_for_each_type(it, "loss", answer);
    add_with_total(it, "queue", queue, answer);
    for (tn_processor_id on = 0; on < machine->processors.count; on++) {
        const char *kind =
            tn_measure_name(&answer->arena, "utilization", tn_name(&machine->names, on));
        if (kind) /* shares from different submodels can add up to more than the whole */
            add_with_total(it, kind, fmin(1, total_of(it, kind)), answer);
    }
    add_with_total(it, "response", queue / throughput, answer);
}

static bool has_cut_lumps(const tn_lumping *lumping)
{
    tn_lumping uncut = *lumping;
    uncut.lump_buffer = TN_MAX_BUFFER;
    uint32_t count = (uint32_t)lumping->model->types->count;
    return tn_lump_buffer(&uncut, (tn_band){1, count}) > lumping->lump_buffer ||
           tn_lump_buffer(&uncut, (tn_band){0, count - 1}) > lumping->lump_buffer;
}

static void add_effort(const iteration *it, tn_answer *answer)
{
    const tn_lumping *lumping = it->lumping;
    tn_answer_add(answer, &answer->effort, "iterations", NULL, (double)it->iterations);
    tn_answer_add(answer, &answer->effort, "residual", NULL, it->residual);
    tn_answer_add(answer, &answer->effort, "submodels", NULL, (double)lumping->band_count);
    answer->accuracy = it->error;
    for (size_t i = 0; i < lumping->band_count; i++) {
        char number[24];
        snprintf(number, sizeof number, "%zu", i + 1);
        tn_answer_add(answer, &answer->effort, "states", number,
                      figure(&it->parts[i].effort, "states", NULL));
        answer->accuracy = fmax(answer->accuracy, it->error + it->parts[i].accuracy);
    }
    if (has_cut_lumps(lumping))
        tn_answer_add(answer, &answer->effort, "lump_buffer", NULL, lumping->lump_buffer);
}

static void describe(const tn_lumping *lumping, tn_answer *answer)
{
    const char *groups = tn_lumping_text(lumping, &answer->arena);
    if (groups)
        answer->how = tn_arena_format(&answer->arena, "lumping, in the groups %s", groups);
}

tn_status tn_fixed_point(const tn_lumping *lumping, const tn_submodel_solver *solver,
                         tn_answer *answer, tn_error *err)
{
    iteration it = {.lumping = lumping, .model = lumping->model, .solver = solver};
    it.throughput = TN_ARRAY(&it.arena, double, it.model->types->count);
    it.is_parent = TN_ARRAY(&it.arena, bool, it.model->types->count);
    it.parts = TN_ARRAY(&it.arena, tn_answer, lumping->band_count);
    tn_status status = solve_all(&it, err);
    if (status == TN_OK) {
        describe(lumping, answer);
        add_effort(&it, answer);
        add_measures(&it, answer);
    }
    for (size_t i = 0; it.parts && i < lumping->band_count; i++)
        tn_answer_free(&it.parts[i]);
    tn_arena_free(&it.arena);
    return status;
}
