#include "analytic/types/fixed_point.h"
#include "study/methods/method.h"

/* Treats a submodel as `solve --method markov` treats a whole. */
typedef struct {
    tn_submodel_solver solver;
    const tn_subject *whole;
} chain_solver;

static tn_status solve_submodel(const tn_submodel_solver *solver, const tn_model *submodel,
                                tn_answer *answer, tn_error *err)
{
    const tn_options *options = ((const chain_solver *)solver)->whole->options;
    tn_subject subject;
    tn_status status = tn_subject_init(&subject, submodel, options, NULL,
                                       tn_usual_compiling(submodel, options), err);
    if (status == TN_OK)
        status = tn_method_solve(&tn_markov_method, &subject, answer, err);
    tn_subject_free(&subject);
    return status;
}

static tn_status check(const tn_subject *subject, tn_error *why)
{
    if (subject->question.horizon != TN_LONG_RUN || subject->options->measures.count > 0)
        return tn_fail(why, TN_EINPUT, "it gives only the model's own measures, in the long run");
    return tn_markov_applies(subject->experiment.net, why) ? TN_OK : TN_EINPUT;
}

static tn_status solve(const tn_subject *subject, tn_answer *answer, tn_error *err)
{
    chain_solver chains = {{solve_submodel}, subject};
    tn_lumping lumping;
    TN_TRY(tn_lumping_init(&lumping, subject->model, subject->options->groups,
                           tn_limits_of(subject).max_states, &answer->arena, err));
    return tn_fixed_point(&lumping, &chains.solver, answer, err);
}

const tn_method tn_fixed_point_method = {"fixed-point", TN_ONLY(TN_TYPES), check, solve};
