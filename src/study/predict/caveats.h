/* What a forecast cannot know. */
#ifndef TN_STUDY_PREDICT_CAVEATS_H
#define TN_STUDY_PREDICT_CAVEATS_H

#include "fit/forecast.h"
#include "report/outcome.h"

/* Fills outcome->caveats, the gravest first, from the rest of it. May set arena->failed. */
void tn_list_caveats(const tn_history *history, const tn_forecast *forecast, size_t dropped_runs,
                     tn_arena *arena, tn_predict_outcome *outcome);

#endif
