/* Each whole run of a history, predicted from the others just as a job would be. */
#ifndef TN_STUDY_PREDICT_BACKTEST_H
#define TN_STUDY_PREDICT_BACKTEST_H

#include "fit/history.h"
#include "report/forecast.h"

enum { TN_FEWEST_BACKTESTED = 3 };

/* Leaves it empty if there are too few. */
tn_status tn_run_backtest(tn_history *history, bool takes_own_times, uint64_t seed, tn_arena *arena,
                          tn_backtest *backtest, tn_error *err);

#endif
