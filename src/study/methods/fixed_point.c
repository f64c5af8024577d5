#include "analytic/types/fixed_point.h"
#include "analytic/types/bands.h"
#include "study/methods/method.h"
#include "study/prepare.h"

/* Treats a submodel as `solve --method markov` treats a whole. */
typedef struct {
    tn_submodel_solver solver;
    const tn_prepared_model *whole;
} chain_solver;

static tn_status solve_submodel(const tn_submodel_solver *solver, const tn_model *submodel,
                                tn_answer *answer, tn_error *err)
{
    const tn_options *options = ((const chain_solver *)solver)->whole->options;
    tn_prepared_model prepared;
    tn_status status = tn_prepare_model(&prepared, submodel, options, NULL,
                                        tn_usual_compiling(submodel, options), err);
    if (status == TN_OK)
        status = tn_markov_method.solve(&prepared, answer, err);
    if (status == TN_OK && answer->arena.failed)
        status = tn_no_memory(err);
    tn_prepared_model_free(&prepared);
    return status;
}

static tn_status check(const tn_prepared_model *prepared, tn_error *why)
{
    if (prepared->question.horizon != TN_LONG_RUN || prepared->options->measures.count > 0)
        return tn_fail(why, TN_EINPUT, "it gives only the model's own measures, in the long run");
    return tn_markov_applies(prepared->experiment.net, why) ? TN_OK : TN_EINPUT;
}

static tn_status solve(const tn_prepared_model *prepared, tn_answer *answer, tn_error *err)
{
    chain_solver chains = {{solve_submodel}, prepared};
    tn_lumping lumping;
    TN_TRY(tn_lumping_init(&lumping, prepared->model, prepared->options->groups,
                           tn_limits_of(prepared).max_states, &answer->arena, err));
    return tn_fixed_point(&lumping, &chains.solver, answer, err);
}

const tn_method tn_fixed_point_method = {TN_HAS_TYPES, check, .solve = solve};
