/* The two methods for task graphs whose tasks slow each other down. */
#include "analytic/contention/decomposition.h"
#include "analytic/contention/operational.h"
#include "study/methods/method.h"

static tn_status find_system(const tn_prepared_model *prepared, tn_arena *arena,
                             tn_task_system *system, tn_error *err)
{
    if (!tn_runs_whole_job(prepared) || prepared->options->measures.count > 0)
        return tn_fail(err, TN_EINPUT,
                       "it is for one whole job, without arrivals, --time, --until or --measure");
    if (!tn_is_allocated(prepared))
        return tn_fail(err, TN_EINPUT, "it needs each task's processor beforehand");
    return tn_task_system_init(system, prepared->model, prepared->allocation.processor, arena, err);
}

static tn_status check_decomposition(const tn_prepared_model *prepared, tn_error *why)
{
    tn_arena scratch = {0};
    tn_status status = find_system(prepared, &scratch, &(tn_task_system){0}, why);
    tn_arena_free(&scratch);
    return status;
}

static tn_status solve_decomposition(const tn_prepared_model *prepared, tn_answer *answer,
                                     tn_error *err)
{
    tn_task_system system;
    TN_TRY(find_system(prepared, &answer->arena, &system, err));
    tn_markov_limits limits = tn_limits_of(prepared);
    return tn_decomposition_solve(&system, &limits, answer, err);
}

static tn_status check_operational(const tn_prepared_model *prepared, tn_error *why)
{
    tn_arena scratch = {0};
    tn_task_system system;
    tn_status status = find_system(prepared, &scratch, &system, why);
    if (status == TN_OK)
        status = tn_operational_check(&system, why);
    tn_arena_free(&scratch);
    return status;
}

static tn_status solve_operational(const tn_prepared_model *prepared, tn_answer *answer,
                                   tn_error *err)
{
    tn_task_system system;
    TN_TRY(find_system(prepared, &answer->arena, &system, err));
    return tn_operational_solve(&system, answer, err);
}

const tn_method tn_decomposition_method = {TN_HAS_GRAPH, check_decomposition, solve_decomposition,
                                           .honours = TN_WITH_FIRST_COME,
                                           .shifts = TN_WITH_START_UP};
const tn_method tn_operational_method = {TN_HAS_GRAPH, check_operational, solve_operational,
                                         .honours = TN_WITH_FIRST_COME, .shifts = TN_WITH_START_UP};
