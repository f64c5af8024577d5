#include "study/methods/table.h"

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

tn_status tn_method_check(tn_method_id method, const tn_prepared_model *prepared, tn_error *err)
{
    const tn_model *model = prepared->model;
    if (!tn_method_is_for(method, model))
        return tn_fail(err, TN_EINPUT, "it is not for %s", tn_model_description(model));
    if (model->machine.platform)
        return tn_fail(err, TN_EINPUT, "only SimGrid can run a platform");
    return methods[method]->check(prepared, err);
}

tn_status tn_method_solve(tn_method_id method, const tn_prepared_model *prepared, tn_answer *answer,
                          tn_error *err)
{
    TN_TRY(methods[method]->solve(prepared, answer, err));
    return answer->arena.failed ? tn_no_memory(err) : TN_OK;
}
