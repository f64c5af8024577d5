#include <stdlib.h>

#include "stats/instant.h"
#include "study/optimize/optimize.h"
#include "study/summary.h"

/* A heat keeps one candidate in so many, and the final has room for so many. */
enum { THINNING = 4, FINALISTS = 5 };

tn_status tn_entry_init(tn_entry *entry, const tn_model *model, const tn_options *options,
                        const tn_candidate *candidate, tn_error *err)
{
    *entry = (tn_entry){.model = *model};
    tn_graph *graph = &entry->model.graph;
    graph->dispatch = candidate->dispatch;
    graph->tasks.at = calloc(graph->tasks.count, sizeof *graph->tasks.at);
    if (!graph->tasks.at)
        return tn_no_memory(err);
    for (tn_task_id id = 0; id < graph->tasks.count; id++) {
        graph->tasks.at[id] = model->graph.tasks.at[id];
        graph->tasks.at[id].on = candidate->allocation.processor[id];
        graph->tasks.at[id].priority = candidate->allocation.priority[id];
    }
    TN_TRY(tn_subject_init(&entry->subject, &entry->model, options, TN_GIVEN_ALLOCATION,
                           tn_usual_compiling(&entry->model, options), err));
    return tn_subject_run(&entry->subject, &entry->run, err);
}

void tn_entry_free(tn_entry *entry)
{
    tn_run_free(&entry->run);
    tn_subject_free(&entry->subject);
    free(entry->model.graph.tasks.at);
}

static tn_status score(const tn_model *model, const tn_options *options, tn_candidate *candidate,
                       uint64_t replications, tn_error *err)
{
    tn_entry entry;
    tn_status status = tn_entry_init(&entry, model, options, candidate, err);
    if (status == TN_OK)
        status = tn_run_extend(&entry.run, replications, NULL, err);
    if (status == TN_OK)
        status = tn_sample_close(&entry.run.sample, err);
    if (status == TN_OK)
        candidate->score = tn_objective_score(&options->objective, &entry.run.sample);
    tn_entry_free(&entry);
    return status;
}

/* Scores that differ by rounding alone are equal. */
static void rank(tn_candidate *candidates, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        tn_candidate rising = candidates[i];
        size_t at = i;
        for (; at > 0 && tn_is_earlier(rising.score, candidates[at - 1].score); at--)
            candidates[at] = candidates[at - 1];
        candidates[at] = rising;
    }
}

tn_status tn_hold_race(const tn_model *model, const tn_options *options, tn_candidate *candidates,
                       size_t count, uint64_t replications, tn_error *err)
{
    while (count > 1) {
        bool is_final = count <= FINALISTS;
        uint64_t in_heat = is_final ? replications : 1 + replications * THINNING / count;
        for (size_t i = 0; i < count; i++)
            TN_TRY(score(model, options, &candidates[i], in_heat, err));
        rank(candidates, count);
        count = is_final ? 1 : 1 + count / THINNING;
    }
    return TN_OK;
}
