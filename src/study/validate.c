#include <stdlib.h>

#include "study/agreement.h"
#include "study/command.h"
#include "study/methods/table.h"
#include "study/replicate.h"

typedef struct {
    tn_method_id method;
    tn_answer answer;
} method_answer;

typedef struct {
    const tn_command *command;
    tn_prepared_model *prepared;
    TN_VECTOR(method_answer) answers;
    tn_result *skipped;
    tn_simulation simulation;
} validation;

/* A method that the user named must work. Another may be skipped, with its reason. */
static tn_status try_method(validation *v, tn_method_id method, tn_error *err)
{
    tn_error why;
    method_answer a = {method, tn_empty_answer()};
    tn_status status = tn_method_check(method, v->prepared, &why);
    bool applies = status == TN_OK;
    if (applies)
        status = tn_method_solve(method, v->prepared, &a.answer, &why);
    if (status == TN_OK && TN_PUSH(v->answers, a))
        return TN_OK;
    tn_answer_free(&a.answer);
    if (status == TN_OK)
        return tn_no_memory(err);
    if (v->command->options->method == method || (applies && !tn_is_beyond_method(status))) {
        tn_error_set(err, tn_at(v->prepared->model->file, 0), "%s: %s", tn_method_names[method],
                     why.message);
        return status;
    }
    tn_put_text(v->skipped, tn_method_names[method], why.message);
    return TN_OK;
}

static tn_status try_methods(validation *v, tn_error *err)
{
    tn_method_id chosen = v->command->options->method;
    for (tn_method_id method = 0; method < TN_METHOD_COUNT; method++)
        if (method == chosen ||
            (chosen == TN_METHOD_COUNT && tn_method_is_for(method, v->prepared->model)))
            TN_TRY(try_method(v, method, err));
    return TN_OK;
}

static tn_status test_all(validation *v, tn_error *err)
{
    tn_result *result = v->command->result;
    size_t tests = 1;
    for (size_t i = 0; i < v->answers.count; i++)
        tests += tn_tests_of(&v->answers.at[i].answer);
    tn_agreement agreement = tn_agreement_for(v->prepared, &v->simulation, tests);

    tn_result *methods = tn_put_list(result, "methods");
    for (size_t i = 0; i < v->answers.count; i++) {
        const method_answer *a = &v->answers.at[i];
        tn_result *record = tn_put_record(methods, NULL);
        TN_TRY(tn_put_answer(record, a->method, v->prepared, &a->answer, err));
        TN_TRY(tn_test_answer(&agreement, &a->answer, record, err));
    }
    if (tn_has_bounds(v->prepared)) {
        tn_result *bounds = tn_put_record(result, "bounds");
        TN_TRY(tn_put_bounds(bounds, v->prepared, err));
        tn_test_bounds(&agreement, bounds);
    }
    tn_put_count(result, "tests", agreement.made);
    tn_put_number(result, "false_alarm_rate", TN_FALSE_ALARM_RATE);
    tn_put_flag(result, "agree", agreement.failed == 0);
    return TN_OK;
}

static tn_status solve_and_simulate(validation *v, tn_error *err)
{
    tn_result *result = v->command->result;
    tn_put_model(result, v->prepared);
    tn_put_allocation(result, v->prepared);
    v->skipped = tn_put_record(result, "skipped");
    TN_TRY(try_methods(v, err));

    bool any_exact = false;
    for (size_t i = 0; i < v->answers.count; i++)
        any_exact |= v->answers.at[i].answer.exact;
    double precision = any_exact && v->prepared->question.horizon == TN_UNTIL_GOAL
                           ? TN_TESTING_PRECISION
                           : TN_DEFAULT_PRECISION;
    TN_TRY(tn_run_simulation(&v->simulation, v->prepared, precision, v->command->samples,
                             tn_put_record(result, "simulation"), err));
    return test_all(v, err);
}

static tn_status validate(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    validation v = {.command = command, .prepared = prepared};
    tn_status status = solve_and_simulate(&v, err);
    for (size_t i = 0; i < v.answers.count; i++)
        tn_answer_free(&v.answers.at[i].answer);
    free(v.answers.at);
    tn_simulation_free(&v.simulation);
    return status;
}

tn_status tn_validate(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    static const tn_command_type type = {"validate", TN_ANY_WORKLOAD, tn_named_compiling, validate};
    return tn_run_command(&type, model, options, out, err);
}
