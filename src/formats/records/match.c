#include "formats/records/match.h"

tn_status tn_refuse_mismatch(const tn_model *model, const tn_graph_match *match, tn_error *err)
{
    if (2 * match->unknown <= match->tasks)
        return TN_OK;
    return tn_fail_at(err, tn_at(model->file, 0),
                      "%s does not match this run: it lacks %zu of the %zu %s. Name the run's own "
                      "with --graph FILE",
                      match->graph, match->unknown, match->tasks, match->noun);
}

void tn_warn_of_mismatch(tn_model *model, const tn_graph_match *match, const tn_listener *listener)
{
    tn_where where = tn_at(model->file, 0);
    if (match->unknown > 0)
        tn_warn(listener, where,
                "%s does not match this run: it lacks %zu of the %zu %s, which get no edges",
                match->graph, match->unknown, match->tasks, match->noun);
    if (match->contradicted > 0)
        tn_warn(listener, where,
                "%s does not match this run: edges whose child started before its parent ended are "
                "left out (%zu in all)",
                match->graph, match->contradicted);
    if (match->unknown + match->contradicted > 0 && model->recorded.state == TN_RUN_COMPLETE)
        model->recorded.state = TN_RUN_MISMATCHED;
}
