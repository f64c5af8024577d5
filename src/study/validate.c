#include <stdlib.h>

#include "study/agreement.h"
#include "study/command.h"
#include "study/methods/method.h"
#include "study/replicate.h"

typedef struct {
    const tn_method *method;
    tn_answer answer;
} finding;

typedef struct {
    const tn_command *command;
    tn_subject *subject;
    TN_VECTOR(finding) findings;
    tn_result *skipped;
    tn_simulation simulation;
} trial;

/* A method that the user named must work. Another may be skipped, with its reason. */
static tn_status consult(trial *t, const tn_method *method, tn_error *err)
{
    tn_error why;
    finding f = {method, tn_empty_answer()};
    tn_status status = tn_method_check(method, t->subject, &why);
    bool applies = status == TN_OK;
    if (applies)
        status = tn_method_solve(method, t->subject, &f.answer, &why);
    if (status == TN_OK && TN_PUSH(t->findings, f))
        return TN_OK;
    tn_answer_free(&f.answer);
    if (status == TN_OK)
        return tn_no_memory(err);
    if (t->command->options->method || (applies && !tn_is_beyond_method(status))) {
        tn_error_set(err, tn_at(t->subject->model->file, 0), "%s: %s", method->name, why.message);
        return status;
    }
    tn_put_text(t->skipped, method->name, why.message);
    return TN_OK;
}

static tn_status consult_all(trial *t, tn_error *err)
{
    const char *chosen = t->command->options->method;
    const tn_method *method;
    for (size_t i = 0; (method = tn_method_at(i)); i++)
        if (chosen ? strcmp(chosen, method->name) == 0
                   : method->workloads & TN_ONLY(t->subject->model->workload))
            TN_TRY(consult(t, method, err));
    return TN_OK;
}

static tn_status judge(trial *t, tn_error *err)
{
    tn_result *result = t->command->result;
    size_t tests = 1;
    for (size_t i = 0; i < t->findings.count; i++)
        tests += tn_tests_of(&t->findings.at[i].answer);
    tn_jury jury = tn_jury_for(t->subject, &t->simulation, tests);

    tn_result *methods = tn_put_list(result, "methods");
    for (size_t i = 0; i < t->findings.count; i++) {
        const finding *f = &t->findings.at[i];
        tn_result *record = tn_put_record(methods, NULL);
        TN_TRY(tn_put_answer(record, f->method, t->subject, &f->answer, err));
        TN_TRY(tn_judge_answer(&jury, &f->answer, record, err));
    }
    if (tn_has_bounds(t->subject)) {
        tn_result *bounds = tn_put_record(result, "bounds");
        TN_TRY(tn_put_bounds(bounds, t->subject, err));
        tn_judge_bounds(&jury, bounds);
    }
    tn_put_count(result, "tests", jury.made);
    tn_put_number(result, "false_alarm_rate", TN_FALSE_ALARM_RATE);
    tn_put_flag(result, "agree", jury.failed == 0);
    return TN_OK;
}

static tn_status hold_trial(trial *t, tn_error *err)
{
    tn_result *result = t->command->result;
    tn_put_model(result, t->subject);
    tn_put_allocation(result, t->subject);
    t->skipped = tn_put_record(result, "skipped");
    TN_TRY(consult_all(t, err));

    bool any_exact = false;
    for (size_t i = 0; i < t->findings.count; i++)
        any_exact |= t->findings.at[i].answer.exact;
    double precision = any_exact && t->subject->question.horizon == TN_UNTIL_GOAL
                           ? TN_TESTING_PRECISION
                           : TN_DEFAULT_PRECISION;
    TN_TRY(tn_simulate_subject(&t->simulation, t->subject, precision, t->command->samples,
                               tn_put_record(result, "simulation"), err));
    return judge(t, err);
}

static tn_status validate(const tn_command *command, tn_subject *subject, tn_error *err)
{
    trial t = {.command = command, .subject = subject};
    tn_status status = hold_trial(&t, err);
    for (size_t i = 0; i < t.findings.count; i++)
        tn_answer_free(&t.findings.at[i].answer);
    free(t.findings.at);
    tn_simulation_free(&t.simulation);
    return status;
}

tn_status tn_validate(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    static const tn_command_type type = {"validate", TN_ANY_WORKLOAD, tn_named_compiling, validate};
    return tn_run_command(&type, model, options, out, err);
}
