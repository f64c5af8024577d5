#include "study/optimize/selection.h"

#include <stdlib.h>

#include "stats/instant.h"
#include "study/summary.h"

/* A round keeps one candidate in so many, and the last has room for so many. */
enum { THINNING = 4, FINALISTS = 5 };

tn_status tn_candidate_run_init(tn_candidate_run *own, const tn_model *model,
                                const tn_options *options, const tn_candidate_plan *candidate,
                                tn_error *err)
{
    *own = (tn_candidate_run){.model = *model};
    tn_graph *graph = &own->model.graph;
    graph->dispatch = candidate->dispatch;
    graph->tasks.at = calloc(graph->tasks.count, sizeof *graph->tasks.at);
    if (!graph->tasks.at)
        return tn_no_memory(err);
    for (tn_task_id id = 0; id < graph->tasks.count; id++) {
        graph->tasks.at[id] = model->graph.tasks.at[id];
        graph->tasks.at[id].on = candidate->allocation.processor[id];
        graph->tasks.at[id].priority = candidate->allocation.priority[id];
    }
    TN_TRY(tn_prepare_model(&own->prepared, &own->model, options, TN_GIVEN_ALLOCATION,
                            tn_usual_compiling(&own->model, options), err));
    return tn_start_run(&own->prepared, &own->run, err);
}

void tn_candidate_run_free(tn_candidate_run *own)
{
    tn_run_free(&own->run);
    tn_prepared_model_free(&own->prepared);
    free(own->model.graph.tasks.at);
}

static tn_status score(const tn_model *model, const tn_options *options,
                       tn_candidate_plan *candidate, uint64_t replications, tn_error *err)
{
    tn_candidate_run own;
    tn_status status = tn_candidate_run_init(&own, model, options, candidate, err);
    if (status == TN_OK)
        status = tn_run_extend(&own.run, replications, NULL, err);
    if (status == TN_OK)
        status = tn_sample_close(&own.run.sample, err);
    if (status == TN_OK)
        candidate->score = tn_objective_score(&options->objective, &own.run.sample);
    tn_candidate_run_free(&own);
    return status;
}

/* Scores that differ by rounding alone are equal. */
static void rank(tn_candidate_plan *candidates, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        tn_candidate_plan rising = candidates[i];
        size_t at = i;
        for (; at > 0 && tn_is_earlier(rising.score, candidates[at - 1].score); at--)
            candidates[at] = candidates[at - 1];
        candidates[at] = rising;
    }
}

tn_status tn_select_best(const tn_model *model, const tn_options *options,
                         tn_candidate_plan *candidates, size_t count, uint64_t replications,
                         tn_error *err)
{
    while (count > 1) {
        bool is_final = count <= FINALISTS;
        uint64_t in_round = is_final ? replications : 1 + replications * THINNING / count;
        for (size_t i = 0; i < count; i++)
            TN_TRY(score(model, options, &candidates[i], in_round, err));
        rank(candidates, count);
        count = is_final ? 1 : 1 + count / THINNING;
    }
    return TN_OK;
}
