#include "compile/compile.h"

#include <stdlib.h>

#include "compile/workloads.h"

static tn_status build(tn_builder *b, tn_error *err)
{
    if (b->model->arrivals.rate > 0 && !b->how.one_job)
        return tn_build_stream(b, err);
    switch (b->model->workload) {
    case TN_PROGRAM:
        return tn_build_program(b, err);
    case TN_TYPES:
        return tn_build_types(b, err);
    case TN_CHAINS:
        return tn_build_chains(b, err);
    case TN_GRAPH:
        return b->job->features & TN_WITH_POLICY ? tn_build_online(b, err)
                                                 : tn_build_graph(b, NULL, err);
    case TN_NET:
    case TN_WORKLOADS:
        break;
    }
    return tn_fail(err, TN_EINPUT, "%s is not compiled", tn_model_description(b->model));
}

tn_status tn_compile(const tn_model *model, const tn_allocation *allocation, tn_compiling how,
                     tn_compiled *out, tn_error *err)
{
    *out = (tn_compiled){.net = tn_net_create()};
    if (!out->net)
        return tn_no_memory(err);
    out->net->platform = how.at_mean_times ? NULL : model->machine.platform;
    if (tn_model_has(model, TN_HAS_GRAPH)) {
        if (!(out->job = calloc(1, sizeof *out->job)))
            return tn_no_memory(err);
        tn_job_settings settings = {how.dispatch, how.at_mean_times, how.from_origin};
        TN_TRY(tn_job_build(out->job, model, allocation, settings, err));
    }
    tn_builder b = {.model = model, .job = out->job, .how = how, .net = out->net, .out = out};
    tn_status status = build(&b, err);
    out->net->failed |= b.scratch.failed;
    tn_arena_free(&b.scratch);
    free(b.name);
    return status == TN_OK ? tn_net_finish(out->net, err) : status;
}

void tn_compiled_free(tn_compiled *compiled)
{
    tn_net_destroy(compiled->net);
    free(compiled->measures.at);
    free(compiled->roles.at);
    if (compiled->job)
        tn_job_free(compiled->job);
    free(compiled->job);
    *compiled = (tn_compiled){0};
}
