#include "study/methods/table.h"

#include "model/runtime.h"
#include "study/methods/origin.h"
#include "study/prepare.h"

static const tn_method *const methods[TN_METHOD_COUNT] = {
    [TN_METHOD_MVA] = &tn_mva_method,
    [TN_METHOD_MARKOV] = &tn_markov_method,
    [TN_METHOD_CONVOLUTION] = &tn_convolution_method,
    [TN_METHOD_DECOMPOSITION] = &tn_decomposition_method,
    [TN_METHOD_REDUCTION] = &tn_reduction_method,
    [TN_METHOD_OPERATIONAL] = &tn_operational_method,
    [TN_METHOD_FIXED_POINT] = &tn_fixed_point_method,
    [TN_METHOD_LDSC] = &tn_ldsc_method,
    [TN_METHOD_LISC] = &tn_lisc_method,
};

bool tn_method_is_for(tn_method_id method, const tn_model *model)
{
    return tn_model_has(model, methods[method]->needs);
}

/* A stream has a start-up for each job, which no shift of the time removes. */
static tn_features shifted_features(const tn_method *method, const tn_model *model)
{
    return tn_model_has(model, TN_HAS_GRAPH) && tn_has_one_job(model) ? method->shifts : 0;
}

static tn_status check_or_solve(const tn_method *method, const tn_prepared_model *prepared,
                                tn_answer *answer, tn_error *err)
{
    return answer ? method->solve(prepared, answer, err) : method->check(prepared, err);
}

/* Without an answer to fill, it only checks. */
static tn_status apply(const tn_method *method, const tn_prepared_model *prepared,
                       tn_answer *answer, tn_error *err)
{
    if (!shifted_features(method, prepared->model) || tn_origin(prepared->model) == 0)
        return check_or_solve(method, prepared, answer, err);
    tn_prepared_model rest;
    tn_status status = tn_prepare_from_origin(&rest, prepared, err);
    if (status == TN_OK)
        status = check_or_solve(method, &rest, answer, err);
    tn_prepared_model_free(&rest);
    return status == TN_OK && answer ? tn_shift_answer(prepared, answer, err) : status;
}

tn_status tn_method_check(tn_method_id id, const tn_prepared_model *prepared, tn_error *err)
{
    const tn_method *method = methods[id];
    const tn_model *model = prepared->model;
    if (!tn_method_is_for(id, model))
        return tn_fail(err, TN_EINPUT, "it is not for %s", tn_model_description(model));
    if (model->machine.platform)
        return tn_fail(err, TN_EINPUT, "only SimGrid can run a platform");
    tn_features honoured = TN_WITH_ANY_MACHINE | method->honours | shifted_features(method, model);
    TN_TRY(tn_require_features(tn_features_of(model, prepared->compiling.dispatch), honoured, "it",
                               err));
    return apply(method, prepared, NULL, err);
}

tn_status tn_method_solve(tn_method_id id, const tn_prepared_model *prepared, tn_answer *answer,
                          tn_error *err)
{
    TN_TRY(apply(methods[id], prepared, answer, err));
    return answer->arena.failed ? tn_no_memory(err) : TN_OK;
}
