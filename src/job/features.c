#include "job/features.h"

static const char *const names[] = {"in-order dispatch",
                                    "time-shared dispatch",
                                    "a shared bus",
                                    "visits to processors and resources",
                                    "a SimGrid platform",
                                    "a run-time policy",
                                    "tasks of several cores",
                                    "a limit on memory",
                                    "pools",
                                    "max-running",
                                    "first-come dispatch",
                                    "a start-up",
                                    "a launcher (per-task, per-byte)",
                                    "failures and retries",
                                    "a limit on retries",
                                    "slowdowns",
                                    "lags",
                                    "a job under way"};

static tn_features when(bool present, tn_feature feature)
{
    return present ? (tn_features)feature : 0;
}

static tn_features of_machine(const tn_machine *machine)
{
    const tn_runtime *runtime = &machine->runtime;
    return when(machine->network.kind == TN_NETWORK_SHARED_BUS, TN_WITH_SHARED_BUS) |
           when(machine->platform, TN_WITH_PLATFORM) |
           when(runtime->max_running > 0, TN_WITH_MAX_RUNNING) |
           when(runtime->start_up > 0, TN_WITH_START_UP) |
           when(runtime->per_task > 0 || runtime->per_byte > 0, TN_WITH_LAUNCHER);
}

static tn_features of_profiles(const tn_model *model)
{
    const tn_machine *machine = &model->machine;
    bool limits_memory = false;
    for (size_t on = 0; on < machine->processors.count; on++)
        limits_memory |= machine->processors.at[on].memory > 0;
    tn_features features = 0;
    for (size_t task = 0; task < model->graph.profiles.count; task++) {
        const tn_task_profile *p = &model->graph.profiles.at[task];
        features |= when(p->cores > 1 && !machine->unlimited, TN_WITH_CORES) |
                    when(p->memory > 0 && limits_memory, TN_WITH_MEMORY) |
                    when(p->uses.count > 0, TN_WITH_POOLS) |
                    when(p->fail > 0 && p->retries > 0, TN_WITH_RETRIES) |
                    when(p->fail > 0 && p->retries != TN_UNLIMITED_RETRIES, TN_WITH_RETRY_LIMITS);
    }
    return features;
}

static bool any_positive(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (values[i] > 0)
            return true;
    return false;
}

static bool has_visits(const tn_model *model, tn_dispatch dispatch)
{
    bool visits = model->machine.resources.count > 0;
    for (size_t on = 0; on < model->machine.processors.count; on++)
        visits |=
            dispatch == TN_DISPATCH_TIME_SHARED && model->machine.processors.at[on].visit_time > 0;
    return visits;
}

tn_features tn_features_of(const tn_model *model, tn_dispatch dispatch)
{
    const tn_graph *graph = &model->graph;
    return of_machine(&model->machine) | of_profiles(model) |
           when(dispatch == TN_DISPATCH_IN_ORDER, TN_WITH_LISTS) |
           when(dispatch == TN_DISPATCH_TIME_SHARED, TN_WITH_TIME_SHARING) |
           when(dispatch == TN_DISPATCH_FIRST_COME, TN_WITH_FIRST_COME) |
           when(has_visits(model, dispatch), TN_WITH_VISITS) |
           when(graph->slowdown > 0 ||
                    any_positive(graph->kind_slowdowns.at, graph->kind_slowdowns.count),
                TN_WITH_SLOWDOWNS) |
           when(any_positive(graph->lags.at, graph->lags.count), TN_WITH_LAGS) |
           when(model->progress.tasks, TN_WITH_PROGRESS);
}

const char *tn_feature_name(tn_features features)
{
    return names[__builtin_ctz(features)];
}

tn_status tn_require_features(tn_features features, tn_features honoured, const char *consumer,
                              tn_error *err)
{
    tn_features refused = features & ~honoured;
    return refused
               ? tn_fail(err, TN_EINPUT, "%s cannot take %s", consumer, tn_feature_name(refused))
               : TN_OK;
}
