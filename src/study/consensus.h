/* That the members of a team are about to do the same. */
#ifndef TN_STUDY_CONSENSUS_H
#define TN_STUDY_CONSENSUS_H

#include "options/options.h"

/* Fails on every member unless all have this version, command, model file and options. The options
 * are those of tn_options_for. What further files hold is compared by tn_team_run, in the net. */
tn_status tn_check_consensus(const tn_model *model, const tn_options *options, tn_error *err);

#endif
