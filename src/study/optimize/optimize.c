/* The best heuristic, a wide search on lists, an exact descent, and a selection after each.
 * The search, the selections and the final estimate have three seeds, so that none is biased by
 * draws that an earlier one chose on. */
#include <math.h>
#include <stdlib.h>

#include "job/draw_table.h"
#include "search/paths.h"
#include "search/search.h"
#include "study/optimize/gain.h"

enum { SELECTION_SEED = 1, SEARCH_SEED };

/* The default budget: this many for each pair of tasks, up to a cap, and fewer where that would
 * visit more than so many tasks and edges. */
#define EVALUATIONS_FOR_A_PAIR 300
#define USUAL_EVALUATIONS 6e5
#define MOST_VISITS 2e8

/* The part of the budget that the exact descent may have, and the firings of a candidate in a
 * selection. Both are for a kernel; slower means get less. */
#define EXACT_SHARE 0.008
#define SELECTION_FIRINGS 2e6
enum {
    LOOP_SLOWNESS = 8,
    SIMGRID_SLOWNESS = 64,
    FEWEST_REPLICATIONS = 32,
    MOST_REPLICATIONS = 1 << 15
};

/* Lists get one part in so many of the budget where they mislead. More gained nothing. */
enum { MISLEADING_LISTS = 10 };

/* Priority dispatch is refined if it is no further behind the lists than this: in time, or in the
 * chance of missing a deadline. */
#define TIME_IN_REACH 1.015
#define CHANCE_IN_REACH 1.2

typedef struct {
    const tn_model *model;
    tn_options options; /* of the selections */
    tn_dispatch dispatches[2];
    size_t dispatch_count;
    uint64_t replications; /* of a selection */
    tn_search search;
    uint64_t budget;
    uint64_t evaluations;
    TN_VECTOR(tn_candidate_plan) candidates;
    tn_arena arena;
} optimizer;

/* ---- What the model allows ---- */

static bool on_platform(const tn_model *model)
{
    return model->machine.platform != NULL;
}

/* Whether anything is contended that lists and the fast kernels leave out. Lists have a launcher
 * rightly on one processor only. */
static bool has_contention(const tn_model *model)
{
    tn_features features = tn_features_of(model, model->graph.dispatch);
    return features &
               (TN_WITH_PLATFORM | TN_WITH_SHARED_BUS | TN_WITH_VISITS | TN_WITH_TIME_SHARING) ||
           (features & TN_WITH_LAUNCHER && model->machine.processors.count > 1);
}

/* On a pool with random times, lists say little of a rule that lets tasks pass. */
static bool lists_mislead(const tn_model *model, tn_dispatch dispatch)
{
    return dispatch != TN_DISPATCH_IN_ORDER && tn_plans_order_only(model) &&
           tn_has_random_times(model);
}

static double slowness(const tn_model *model)
{
    return on_platform(model) ? SIMGRID_SLOWNESS : has_contention(model) ? LOOP_SLOWNESS : 1;
}

static double size_of(const tn_model *model)
{
    return (double)(model->graph.tasks.count + model->graph.edges.count);
}

static uint64_t default_budget(const tn_model *model)
{
    double tasks = (double)model->graph.tasks.count;
    return (uint64_t)fmin(fmin(EVALUATIONS_FOR_A_PAIR * tasks * tasks, USUAL_EVALUATIONS),
                          MOST_VISITS / size_of(model));
}

static uint64_t selection_length(const tn_model *model)
{
    double affordable = SELECTION_FIRINGS / size_of(model) / slowness(model);
    return tn_has_random_times(model)
               ? (uint64_t)fmin(fmax(affordable, FEWEST_REPLICATIONS), MOST_REPLICATIONS)
               : 1;
}

static tn_status check_request(const tn_model *model, const tn_options *options, tn_error *err)
{
    tn_where file = {model->file, 0};
    if (!tn_has_one_job(model))
        return tn_fail_at(err, file, "optimize is for one job, and this model has <arrivals>");
    TN_TRY(tn_require_machine(model, "optimize for", err));
    if (options->objective.kind == TN_MEET_DEADLINE && isnan(options->deadline))
        return tn_fail(err, TN_EINPUT, "--objective deadline needs --deadline T");
    return TN_OK;
}

static void set_up(optimizer *o, const tn_model *model, const tn_options *options)
{
    bool fixed = tn_keeps_dispatch(model, options);
    *o = (optimizer){
        .model = model,
        .options = *options,
        .dispatches = {fixed ? model->graph.dispatch : TN_DISPATCH_PRIORITY, TN_DISPATCH_IN_ORDER},
        .dispatch_count = fixed ? 1 : 2,
        .replications = selection_length(model),
        .search = {.model = model,
                   .objective = options->objective,
                   .settings = tn_options_run_settings(options, model),
                   .listener = &options->listener},
        .budget = options->budget ? options->budget : default_budget(model)};
    o->options.stop = NULL; /* a selection is short, and all must run */
    o->options.engine = tn_fastest_engine(model);
    o->options.seed = tn_replication_key(~options->seed, SELECTION_SEED);
    o->search.settings.seed = tn_replication_key(~options->seed, SEARCH_SEED);
}

/* ---- The candidates ---- */

/* Gives the candidate an allocation of its own. */
static tn_status detach(optimizer *o, tn_candidate_plan *candidate, tn_error *err)
{
    size_t tasks = o->model->graph.tasks.count;
    tn_allocation copy = tn_allocation_create(tasks, &o->arena);
    if (o->arena.failed)
        return tn_no_memory(err);
    memcpy(copy.processor, candidate->allocation.processor, tasks * sizeof *copy.processor);
    memcpy(copy.priority, candidate->allocation.priority, tasks * sizeof *copy.priority);
    candidate->allocation = copy;
    return TN_OK;
}

static tn_status add_candidate(optimizer *o, tn_candidate_plan candidate, tn_error *err)
{
    return TN_PUSH(o->candidates, candidate) ? TN_OK : tn_no_memory(err);
}

static tn_status add_under_each_dispatch(optimizer *o, tn_candidate_plan candidate, tn_error *err)
{
    for (size_t i = 0; i < o->dispatch_count; i++) {
        candidate.dispatch = o->dispatches[i];
        TN_TRY(add_candidate(o, candidate, err));
    }
    return TN_OK;
}

static tn_status add_by_path(optimizer *o, tn_candidate_plan candidate, tn_error *err)
{
    TN_TRY(detach(o, &candidate, err));
    tn_prioritize_by_path(o->model, &candidate.allocation);
    candidate.dispatch = o->dispatches[0];
    candidate.searched = true;
    return add_candidate(o, candidate, err);
}

/* One that chooses at random does so once, as in `simulate`. */
static tn_status add_heuristic(optimizer *o, const tn_options *options, const char *name,
                               tn_error *err)
{
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, o->model, options, name,
                                        tn_usual_compiling(o->model, options), err);
    tn_candidate_plan candidate = {.allocation = prepared.allocation,
                                   .heuristic = prepared.heuristic ? prepared.heuristic->name
                                                                   : TN_GIVEN_ALLOCATION};
    if (status == TN_OK)
        status = tn_require_allocation(&prepared, err);
    if (status == TN_OK)
        status = detach(o, &candidate, err);
    tn_prepared_model_free(&prepared);
    if (status == TN_ELIMIT && tn_is_raised(options->stop) && o->candidates.count > 0)
        return TN_OK;
    return status == TN_OK ? add_under_each_dispatch(o, candidate, err) : status;
}

static tn_status select_best(optimizer *o, tn_error *err)
{
    return tn_select_best(o->model, &o->options, o->candidates.at, o->candidates.count,
                          o->replications, err);
}

/* ---- The stages; each leaves the best so far first among the candidates ---- */

/* The default comes first, so it wins a tie. */
static tn_status choose_start(optimizer *o, const tn_options *options, tn_error *err)
{
    tn_options first = *options;
    if (!options->heuristic) /* the default is quick, and leaves an interrupt something to give */
        first.stop = NULL;
    TN_TRY(add_heuristic(o, &first, options->heuristic, err));
    if (!options->heuristic && tn_has_own_order(o->model) &&
        strcmp(o->candidates.at[0].heuristic, TN_GIVEN_ALLOCATION) != 0)
        TN_TRY(add_heuristic(o, options, TN_GIVEN_ALLOCATION, err));
    const tn_heuristic *heuristic;
    for (size_t i = 0; !options->heuristic && (heuristic = tn_heuristic_at(i)); i++)
        if (heuristic->plan && strcmp(heuristic->name, o->candidates.at[0].heuristic) != 0 &&
            !tn_is_raised(options->stop))
            TN_TRY(add_heuristic(o, options, heuristic->name, err));
    TN_TRY(select_best(o, err));
    o->candidates.count = 1;
    return TN_OK;
}

static tn_status search_lists(optimizer *o, uint64_t budget, tn_search_end *end, tn_error *err)
{
    tn_candidate_plan start = o->candidates.at[0];
    tn_candidate_plan found = start;
    found.searched = true;
    o->search.budget = budget;
    TN_TRY(detach(o, &found, err));
    TN_TRY(tn_search_lists(&o->search, &found.allocation, end, err));
    o->evaluations += end->evaluations;
    TN_TRY(add_under_each_dispatch(o, found, err));
    TN_TRY(add_by_path(o, found, err));
    TN_TRY(add_by_path(o, start, err));
    return select_best(o, err);
}

/* The best of those that the search on lists did not see as they really run. */
static const tn_candidate_plan *worth_refining(const optimizer *o)
{
    double reach = o->options.objective.kind == TN_MEET_DEADLINE ? CHANCE_IN_REACH : TIME_IN_REACH;
    for (const tn_candidate_plan *c = o->candidates.at; c < o->candidates.at + o->candidates.count;
         c++)
        if (c->dispatch != TN_DISPATCH_IN_ORDER || has_contention(o->model))
            return c->score <= o->candidates.at[0].score * reach ||
                           lists_mislead(o->model, c->dispatch)
                       ? c
                       : NULL;
    return NULL;
}

static tn_status refine(optimizer *o, tn_candidate_plan found, uint64_t budget, tn_error *err)
{
    tn_search_end end;
    found.searched = true;
    o->search.budget = budget;
    TN_TRY(detach(o, &found, err));
    TN_TRY(tn_search_exactly(&o->search, found.dispatch, &found.allocation, &end, err));
    o->evaluations += end.evaluations;
    o->candidates.count = 1;
    TN_TRY(add_candidate(o, found, err));
    return select_best(o, err);
}

static tn_status run_stages(optimizer *o, const tn_command *command, tn_error *err)
{
    double share = tn_can_search_exactly(o->model) ? EXACT_SHARE / slowness(o->model) : 0;
    uint64_t exactly = (uint64_t)((double)o->budget * share);
    TN_TRY(choose_start(o, command->options, err));
    tn_candidate_plan start = o->candidates.at[0];
    tn_search_end end;
    uint64_t on_lists = o->budget - exactly;
    if (lists_mislead(o->model, start.dispatch))
        on_lists = 1 + (on_lists - 1) / MISLEADING_LISTS;
    TN_TRY(search_lists(o, on_lists, &end, err));
    const tn_candidate_plan *promising = worth_refining(o);
    bool optimal = end.at_bound && o->dispatches[o->dispatch_count - 1] == TN_DISPATCH_IN_ORDER &&
                   !has_contention(o->model);
    if (promising && exactly > 0 && !optimal && !tn_is_raised(command->options->stop))
        TN_TRY(refine(o, *promising, exactly, err));
    TN_TRY(tn_estimate_gain(command, &start, &o->candidates.at[0], err));
    command->outcome->optimize.budget = o->budget;
    command->outcome->optimize.evaluations = o->evaluations;
    return TN_OK;
}

static tn_status optimize(const tn_command *command, tn_prepared_model *none, tn_error *err)
{
    (void)none;
    TN_TRY(check_request(command->model, command->options, err));
    tn_options options = *command->options;
    options.objective.deadline = options.deadline;
    tn_command with_deadline = *command;
    with_deadline.options = &options;

    optimizer o;
    set_up(&o, command->model, &options);
    tn_status status = run_stages(&o, &with_deadline, err);
    free(o.candidates.at);
    tn_arena_free(&o.arena);
    return status;
}

tn_status tn_optimize(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    static const tn_command_type type = {"optimize", TN_HAS_GRAPH, NULL, optimize};
    return tn_run_command(&type, model, options, out, err);
}
