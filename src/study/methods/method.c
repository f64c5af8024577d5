#include "study/methods/method.h"

#include <unistd.h>

#include "base/spelling.h"

/* A state costs more in a larger net, so there the default is lower, and a refusal stays quick. */
enum { DEFAULT_MAX_STATES = 16000000, DEFAULT_STATES_TIMES_PLACES = 1500000000 };

static const tn_method *const methods[] = {
    &tn_mva_method,           &tn_markov_method,    &tn_convolution_method,
    &tn_decomposition_method, &tn_reduction_method, &tn_operational_method,
    &tn_fixed_point_method,   &tn_ldsc_method,      &tn_lisc_method};

const tn_method *tn_method_at(size_t index)
{
    return index < TN_LENGTH(methods) ? methods[index] : NULL;
}

tn_status tn_method_find(const char *name, const tn_method **method, tn_error *err)
{
    const char *names[TN_LENGTH(methods)];
    for (size_t i = 0; i < TN_LENGTH(methods); i++)
        names[i] = methods[i]->name;
    *method = tn_method_at(tn_keyword_index(name, names, TN_LENGTH(names)));
    if (!*method)
        return tn_fail(err, TN_EINPUT, "%s", tn_keyword_advice(name, names, TN_LENGTH(names)).text);
    return TN_OK;
}

tn_status tn_method_check(const tn_method *method, const tn_subject *subject, tn_error *err)
{
    tn_workload workload = subject->model->workload;
    if (!(method->workloads & TN_ONLY(workload)))
        return tn_fail(err, TN_EINPUT, "it is not for %s", tn_workload_names[workload]);
    if (subject->model->machine.platform)
        return tn_fail(err, TN_EINPUT, "only SimGrid can run a platform");
    return method->check(subject, err);
}

tn_status tn_method_solve(const tn_method *method, const tn_subject *subject, tn_answer *answer,
                          tn_error *err)
{
    TN_TRY(method->solve(subject, answer, err));
    return answer->arena.failed ? tn_no_memory(err) : TN_OK;
}

tn_markov_limits tn_limits_of(const tn_subject *subject)
{
    const tn_options *options = subject->options;
    double half_of_memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 2;
    double usual = half_of_memory > 0 && half_of_memory < 0x1p32 ? half_of_memory : 0x1p32;
    double bytes = options->max_memory > 0 ? options->max_memory : usual;
    size_t states = DEFAULT_STATES_TIMES_PLACES / (subject->experiment.net->places.count + 1);
    states = states < DEFAULT_MAX_STATES ? states : DEFAULT_MAX_STATES;
    return (tn_markov_limits){
        .max_states = options->max_states ? (size_t)options->max_states : states,
        .max_bytes = bytes < (double)PTRDIFF_MAX ? (size_t)bytes : PTRDIFF_MAX,
        .threads = tn_options_run_settings(options, subject->model).workers,
        .listener = &options->listener};
}
