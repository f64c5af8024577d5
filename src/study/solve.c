#include <math.h>

#include "study/command.h"
#include "study/methods/method.h"

static tn_status try_method(tn_result *result, const tn_method *method, const tn_subject *subject,
                            tn_error *err)
{
    const tn_listener *listener = &subject->options->listener;
    tn_answer answer = tn_empty_answer();
    tn_status status = tn_method_solve(method, subject, &answer, err);
    if (status == TN_OK && !answer.cdf && tn_wants_cdf(subject->options))
        tn_warn(listener, TN_NOWHERE, "%s gives no CDF", method->name);
    if (status == TN_OK && !answer.ergodic)
        tn_warn(listener, TN_NOWHERE,
                "the net can come to rest, or end in one of several classes of states: these are "
                "means over its possible ends");
    if (status == TN_OK)
        status = tn_put_answer(result, method, subject, &answer, err);
    tn_answer_free(&answer);
    return status;
}

/* Takes the first method that applies and fits. Failing all, it gives the first one's reason. */
static tn_status try_in_turn(tn_result *result, const tn_subject *subject, tn_error *err)
{
    tn_status first = TN_OK;
    tn_error reason = {""};
    const tn_method *method;
    for (size_t i = 0; (method = tn_method_at(i)); i++) {
        if (!(method->workloads & TN_ONLY(subject->model->workload)))
            continue;
        tn_error why;
        tn_status status = tn_method_check(method, subject, &why);
        if (status == TN_OK) {
            if (tn_is_beyond_method(first))
                tn_warn(&subject->options->listener, TN_NOWHERE, "trying %s, because %s",
                        method->name, reason.message);
            status = try_method(result, method, subject, &why);
            if (!tn_is_beyond_method(status) || tn_result_get(result, "method"))
                return status == TN_OK ? TN_OK : tn_fail(err, status, "%s", why.message);
        }
        if (first == TN_OK || (first == TN_EINPUT && tn_is_beyond_method(status))) {
            first = status;
            tn_error_set(&reason, TN_NOWHERE, "%s: %s", method->name, why.message);
        }
    }
    tn_error_set(err, tn_at(subject->model->file, 0), "%s%s",
                 first == TN_EINPUT ? "no analytic method applies; " : "", reason.message);
    return first;
}

static tn_status solve(const tn_command *command, tn_subject *subject, tn_error *err)
{
    tn_put_model(command->result, subject);
    tn_put_allocation(command->result, subject);
    if (!command->options->method)
        return try_in_turn(command->result, subject, err);

    const tn_method *method;
    TN_TRY(tn_method_find(command->options->method, &method, err));
    tn_status status = tn_method_check(method, subject, err);
    if (status == TN_OK)
        status = try_method(command->result, method, subject, err);
    if (status != TN_OK)
        tn_error_explain(err, tn_at(subject->model->file, 0), "%s", method->name);
    return status;
}

tn_status tn_solve(const tn_model *model, const tn_options *options, tn_result **out, tn_error *err)
{
    static const tn_command_type type = {"solve", TN_ANY_WORKLOAD, tn_named_compiling, solve};
    return tn_run_command(&type, model, options, out, err);
}
