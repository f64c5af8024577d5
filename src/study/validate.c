#include "study/agreement.h"
#include "study/command.h"
#include "study/describe.h"
#include "study/methods/solution.h"
#include "study/methods/table.h"
#include "study/replicate.h"

typedef struct {
    tn_method_id method;
    tn_answer answer;
} method_answer;

typedef struct {
    const tn_command *command;
    tn_prepared_model *prepared;
    tn_validate_outcome *out;
    method_answer answers[TN_METHOD_COUNT];
    size_t answer_count;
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
    if (status == TN_OK) {
        v->answers[v->answer_count++] = a;
        return TN_OK;
    }
    tn_answer_free(&a.answer);
    if (v->command->options->method == method || status == TN_ENOMEM ||
        (applies && !tn_is_beyond_method(status))) {
        tn_error_set(err, tn_at(v->prepared->model->file, 0), "%s: %s", tn_method_names[method],
                     why.message);
        return status;
    }
    v->out->skipped.at[v->out->skipped.count++] =
        (tn_skipped_method){tn_method_names[method], tn_arena_copy(v->command->arena, why.message)};
    return TN_OK;
}

static tn_status try_methods(validation *v, tn_error *err)
{
    v->out->skipped.at = TN_ARRAY(v->command->arena, tn_skipped_method, TN_METHOD_COUNT);
    if (!v->out->skipped.at)
        return tn_no_memory(err);
    tn_method_id chosen = v->command->options->method;
    for (tn_method_id method = 0; method < TN_METHOD_COUNT; method++)
        if (method == chosen ||
            (chosen == TN_METHOD_COUNT && tn_method_is_for(method, v->prepared->model)))
            TN_TRY(try_method(v, method, err));
    return TN_OK;
}

static tn_status test_all(validation *v, tn_error *err)
{
    tn_validate_outcome *out = v->out;
    tn_arena *arena = v->command->arena;
    size_t tests = 1;
    for (size_t i = 0; i < v->answer_count; i++)
        tests += tn_tests_of(&v->answers[i].answer);
    tn_agreement agreement = tn_agreement_for(&v->simulation, tests);

    TN_SLICE_TAKE(out->methods, arena, v->answer_count);
    for (size_t i = 0; i < out->methods.count; i++) {
        const method_answer *a = &v->answers[i];
        tn_tested_method *tested = &out->methods.at[i];
        TN_TRY(
            tn_summarise_answer(a->method, v->prepared, &a->answer, arena, &tested->solution, err));
        TN_TRY(tn_test_answer(&agreement, &a->answer, arena, tested, err));
    }
    TN_TRY(tn_find_bounds(v->prepared, &out->bounds, err));
    if (out->bounds.known)
        out->within_bounds = tn_test_bounds(&agreement, &out->bounds);
    out->tests = agreement.made;
    out->false_alarm_rate = TN_FALSE_ALARM_RATE;
    out->agree = agreement.failed == 0;
    return TN_OK;
}

static tn_status solve_and_simulate(validation *v, tn_error *err)
{
    TN_TRY(try_methods(v, err));

    bool any_exact = false;
    for (size_t i = 0; i < v->answer_count; i++)
        any_exact |= v->answers[i].answer.exact;
    bool is_strict = any_exact && v->prepared->question.horizon == TN_UNTIL_GOAL;
    v->simulation =
        (tn_simulation){.prepared = v->prepared,
                        .precision = is_strict ? TN_TESTING_PRECISION : TN_DEFAULT_PRECISION,
                        .samples = v->command->samples,
                        .arena = v->command->arena};
    TN_TRY(tn_run_simulation(&v->simulation, &v->out->simulation, err));
    return test_all(v, err);
}

static tn_status validate(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    validation v = {.command = command, .prepared = prepared, .out = &command->outcome->validate};
    tn_status status = solve_and_simulate(&v, err);
    for (size_t i = 0; i < v.answer_count; i++)
        tn_answer_free(&v.answers[i].answer);
    tn_simulation_free(&v.simulation);
    return status;
}

tn_status tn_validate(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    static const tn_command_type type = {"validate", TN_ANY_WORKLOAD, tn_named_compiling, validate};
    return tn_run_command(&type, model, options, out, err);
}
