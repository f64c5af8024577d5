#include "study/command.h"
#include "study/methods/solution.h"
#include "study/methods/table.h"
#include "study/verify.h"

static tn_status try_method(const tn_command *command, tn_method_id method,
                            const tn_prepared_model *prepared, tn_error *err)
{
    const tn_listener *listener = &prepared->options->listener;
    tn_answer answer = tn_empty_answer();
    tn_status status = tn_method_solve(method, prepared, &answer, err);
    if (status == TN_OK && !answer.cdf && tn_wants_cdf(prepared->options))
        tn_warn(listener, TN_NOWHERE, "%s gives no CDF", tn_method_names[method]);
    if (status == TN_OK && !answer.ergodic)
        tn_warn(listener, TN_NOWHERE,
                "the net can come to rest, or end in one of several classes of states: these are "
                "means over its possible ends");
    if (status == TN_OK)
        status = tn_summarise_answer(method, prepared, &answer, command->arena,
                                     &command->outcome->solve, err);
    tn_answer_free(&answer);
    tn_solve_outcome *solution = &command->outcome->solve;
    if (status == TN_OK && !solution->exact && !prepared->options->skips_check)
        status = tn_verify_solution(prepared, command->arena, solution, err);
    return status;
}

/* Takes the first method that applies and fits. Failing all, it gives the first one's reason. */
static tn_status try_in_turn(const tn_command *command, const tn_prepared_model *prepared,
                             tn_error *err)
{
    tn_status first = TN_OK;
    tn_error reason = {""};
    for (tn_method_id method = 0; method < TN_METHOD_COUNT; method++) {
        if (!tn_method_is_for(method, prepared->model))
            continue;
        tn_error why;
        tn_status status = tn_method_check(method, prepared, &why);
        if (status == TN_ENOMEM)
            return tn_no_memory(err);
        if (status == TN_OK) {
            if (tn_is_beyond_method(first))
                tn_warn(&prepared->options->listener, TN_NOWHERE, "trying %s, because %s",
                        tn_method_names[method], reason.message);
            status = try_method(command, method, prepared, &why);
            bool solved = command->outcome->solve.method; /* though its CDF may be out of reach */
            if (solved || !tn_is_beyond_method(status))
                return status == TN_OK ? TN_OK : tn_fail(err, status, "%s", why.message);
        }
        if (first == TN_OK || (first == TN_EINPUT && tn_is_beyond_method(status))) {
            first = status;
            tn_error_set(&reason, TN_NOWHERE, "%s: %s", tn_method_names[method], why.message);
        }
    }
    tn_error_set(err, tn_at(prepared->model->file, 0), "%s%s",
                 first == TN_EINPUT ? "no analytic method applies; " : "", reason.message);
    return first;
}

static tn_status solve(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    tn_method_id method = command->options->method;
    if (method == TN_METHOD_COUNT)
        return try_in_turn(command, prepared, err);

    tn_status status = tn_method_check(method, prepared, err);
    if (status == TN_OK)
        status = try_method(command, method, prepared, err);
    if (status != TN_OK)
        tn_error_explain(err, tn_at(prepared->model->file, 0), "%s", tn_method_names[method]);
    return status;
}

const tn_command_type tn_solve_command = {"solve", TN_ANY_WORKLOAD, tn_named_compiling, solve};

tn_status tn_solve(const tn_model *model, const tn_options *options, tn_result **out, tn_error *err)
{
    return tn_run_command(&tn_solve_command, model, options, out, err);
}
