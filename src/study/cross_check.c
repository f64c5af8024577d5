#include "study/cross_check.h"

#include "base/number.h"
#include "study/describe.h"
#include "study/methods/what_if.h"
#include "study/prepare.h"
#include "study/replicate.h"
#include "study/simulation.h"

#define PRECISION_OF_A_TIME 0.005

/* Twice the half-width at 95% is about four standard errors. */
#define CONFIDENCE 0.95
#define WIDENING 2

enum {
    BRIEF_FIRINGS = 1 << 21,
    FULL_FIRINGS = 1 << 24,
    PILOT_REPLICATIONS = 16,
    FEWEST_REPLICATIONS = 100
};

/* ---- The simulation ---- */

static tn_status run(tn_prepared_model *prepared, tn_arena *arena, tn_simulate_outcome *out,
                     tn_error *err)
{
    tn_simulation simulation = {.prepared = prepared, .arena = arena};
    tn_status status = tn_run_simulation(&simulation, out, err);
    tn_simulation_free(&simulation);
    return status;
}

/* `options` are those of the prepared model. */
static tn_status run_within(tn_prepared_model *prepared, tn_options *options, bool is_brief,
                            tn_arena *arena, tn_simulate_outcome *out, tn_error *err)
{
    if (prepared->question.horizon == TN_LONG_RUN) {
        options->events = is_brief ? BRIEF_FIRINGS : FULL_FIRINGS;
        options->precision = TN_DEFAULT_PRECISION;
        return run(prepared, arena, out, err);
    }
    options->replications = PILOT_REPLICATIONS;
    TN_TRY(run(prepared, arena, out, err));
    uint64_t firings_in_one = out->effort.firings / PILOT_REPLICATIONS + 1;
    options->replications = (is_brief ? BRIEF_FIRINGS : FULL_FIRINGS) / firings_in_one / 100 * 100 +
                            FEWEST_REPLICATIONS;
    options->precision = PRECISION_OF_A_TIME;
    return run(prepared, arena, out, err);
}

static tn_status simulate(const tn_model *model, tn_options options, bool is_brief, bool one_job,
                          tn_arena *arena, tn_simulate_outcome *out, tn_error *err)
{
    tn_listener listener = options.listener;
    options.listener = (tn_listener){0};
    options.engine = TN_ENGINE_NATIVE;
    options.confidence = CONFIDENCE;
    options.team = (tn_team){0};
    if (one_job)
        options.deadline = NAN;
    tn_compiling how = tn_usual_compiling(model, &options);
    how.one_job = one_job;
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, model, &options, options.heuristic, how, err);
    if (!is_brief)
        options.listener = listener;
    if (status == TN_OK)
        status = run_within(&prepared, &options, is_brief, arena, out, err);
    tn_prepared_model_free(&prepared);
    return status == TN_OK && arena->failed ? tn_no_memory(err) : status;
}

tn_status tn_simulate_reference(const tn_prepared_model *prepared, bool is_brief, tn_arena *arena,
                                tn_simulated_answer *reference, tn_error *err)
{
    if (arena->failed)
        return tn_no_memory(err);
    tn_model model = *prepared->model;
    tn_what_if what_if;
    if (tn_asks_what_if(prepared)) {
        TN_TRY(tn_read_what_if(prepared, arena, &what_if, err));
        model.chains = &what_if.network;
    }
    tn_simulate_outcome *out = &reference->run;
    TN_TRY(simulate(&model, *prepared->options, is_brief, false, arena, out, err));
    reference->completion = out->completion;
    reference->is_reliable = !out->is_long || out->long_run.settled || out->stream.overloaded;
    if (!out->is_stream || model.arrivals.mode != TN_MODE_PARALLEL)
        return TN_OK;
    tn_simulate_outcome job;
    TN_TRY(simulate(&model, *prepared->options, is_brief, true, arena, &job, err));
    reference->completion = job.completion;
    return TN_OK;
}

/* ---- Figure by figure ---- */

typedef struct {
    tn_cross_check *check; /* its figures have room */
    tn_arena *arena;
} comparer;

typedef enum { MAIN, OTHER, CHANCE } figure_kind;

static void add(const comparer *c, const char *quantity, figure_kind kind, double value,
                tn_estimate simulated)
{
    if (!isfinite(value) || !isfinite(simulated.value))
        return;
    double low = simulated.value - WIDENING * (simulated.value - simulated.low);
    double high = simulated.value + WIDENING * (simulated.high - simulated.value);
    low = fmax(low, fmin(0, simulated.low));
    double nearest = fmax(low, fmin(high, value));
    bool is_relative = kind != CHANCE;
    double errors[4];
    const double truths[] = {simulated.value, nearest, low, high};
    for (size_t i = 0; i < TN_LENGTH(errors); i++) {
        double gap = fabs(value - truths[i]) > 1e-9 * (kind == MAIN ? fabs(value) : 1 + fabs(value))
                         ? value - truths[i]
                         : 0;
        errors[i] = is_relative && gap != 0 ? gap / fabs(truths[i]) : gap;
    }
    c->check->figures.at[c->check->figures.count++] = (tn_checked_figure){
        quantity,        value,
        simulated,       errors[0],
        fabs(errors[1]), isinf(high) ? INFINITY : fmax(fabs(errors[2]), fabs(errors[3])),
        kind == MAIN};
}

static void compare_times(const comparer *c, const tn_distribution *solved,
                          const tn_distribution *simulated)
{
    add(c, "mean", MAIN, solved->mean.value, simulated->mean);
    for (size_t i = 0; i < solved->quantiles.count; i++) {
        const tn_quantile *q = &solved->quantiles.at[i];
        add(c, tn_measure_name(c->arena, "quantile", tn_exact_digits(q->level).text), OTHER,
            q->time.value, simulated->quantiles.at[i].time);
    }
    for (size_t i = 0; i < solved->chosen.count; i++) {
        const tn_chance *chance = &solved->chosen.at[i];
        add(c, tn_measure_name(c->arena, "cdf", tn_exact_digits(chance->time).text), CHANCE,
            chance->probability.value, simulated->chosen.at[i].probability);
    }
    if (solved->quantiles.count > 0 && !isnan(solved->deadline.time))
        add(c, "deadline", CHANCE, solved->deadline.probability.value,
            simulated->deadline.probability);
}

static bool is_of_kind(const char *name, const char *kind)
{
    return strcspn(name, ".") == strlen(kind) && strncmp(name, kind, strlen(kind)) == 0;
}

static void compare_measures(const comparer *c, tn_measure_list solved,
                             const tn_simulate_outcome *run)
{
    tn_names names = {0};
    for (size_t i = 0; i < run->measures.count; i++)
        c->arena->failed |= tn_names_add(&names, run->measures.at[i].name) == TN_NONE;
    for (const tn_measured *m = solved.at; m < solved.at + solved.count; m++) {
        uint32_t same = tn_names_find(&names, m->name);
        bool is_main = is_of_kind(m->name, "response") || is_of_kind(m->name, "throughput");
        if (run->is_stream && strcmp(m->name, "capacity") == 0)
            add(c, m->name, MAIN, m->mean.value, run->stream.capacity);
        else if (same != TN_NONE && (!run->is_long || run->long_run.settled))
            add(c, m->name, is_main ? MAIN : OTHER, m->mean.value, run->measures.at[same].mean);
    }
    tn_names_free(&names);
}

/* ---- The verdict ---- */

bool tn_is_far_off(const tn_checked_figure *figure)
{
    return figure->is_main ? figure->least_error > 0 && fabs(figure->error) > TN_LARGE_ERROR
                           : figure->least_error > TN_LARGE_ERROR;
}

/* What is far off comes first, and then what is main. */
static bool is_worse(const tn_checked_figure *a, const tn_checked_figure *b)
{
    if (tn_is_far_off(a) != tn_is_far_off(b))
        return tn_is_far_off(a);
    return a->is_main != b->is_main ? a->is_main : fabs(a->error) > fabs(b->error);
}

static double error_within_bounds(const tn_solve_outcome *solution)
{
    const tn_mean_bounds *bounds = &solution->check.bounds;
    if (!bounds->known || !solution->completion)
        return NAN;
    double mean = solution->completion->mean.value;
    return fmax(fabs(mean / bounds->lower - 1), fabs(mean / bounds->upper - 1));
}

static void compare_all(const comparer *c, const tn_solve_outcome *solution,
                        const tn_simulated_answer *reference)
{
    tn_cross_check *check = c->check;
    check->effort = reference->run.effort;
    if (solution->completion && reference->completion)
        compare_times(c, solution->completion, reference->completion);
    compare_measures(c, solution->measures, &reference->run);
    const tn_checked_figure *end = check->figures.at + check->figures.count;
    for (const tn_checked_figure *figure = check->figures.at; figure < end; figure++) {
        if (!check->worst || is_worse(figure, check->worst))
            check->worst = figure;
        if (figure->is_main && reference->is_reliable)
            check->model_error = fmax(check->model_error, figure->most_error);
    }
}

tn_status tn_cross_check_solution(const tn_prepared_model *prepared,
                                  const tn_simulated_answer *reference, tn_arena *arena,
                                  tn_solve_outcome *solution, tn_error *err)
{
    tn_cross_check *check = &solution->check;
    const tn_distribution *time = solution->completion;
    size_t most =
        solution->measures.count + (time ? 2 + time->quantiles.count + time->chosen.count : 0);
    *check = (tn_cross_check){.made = reference, .model_error = NAN};
    check->figures.at = TN_ARRAY(arena, tn_checked_figure, most + 1);
    if (!check->figures.at)
        return tn_no_memory(err);
    if (reference)
        compare_all(&(comparer){check, arena}, solution, reference);
    TN_TRY(tn_find_bounds(prepared, &check->bounds, err));
    check->model_error = fmin(check->model_error, error_within_bounds(solution));
    return arena->failed ? tn_no_memory(err) : TN_OK;
}
