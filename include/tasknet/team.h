/* Several processes, perhaps on several machines, sharing the replications of one study.
 *
 * Each makes the same calls on the same model and options, and gets the result that one process
 * alone would. Only rank 0 writes files. Members compare fingerprints of their model and options
 * first, and fail with TN_EINPUT if those differ.
 *
 * The program does this with MPI. SimGrid's workers are forked, which not every MPI allows after
 * MPI_Init, so the program makes its MPI calls in a helper process that it forks at the start. */
#ifndef TASKNET_TEAM_H
#define TASKNET_TEAM_H

#include "options.h"

/* Gives `size` bytes to every member, and puts those of all members into `all` in the order of
 * their ranks, as MPI_Allgather does. Returns false if a member has left. */
typedef bool tn_exchange(void *context, const void *mine, size_t size, void *all);

TN_API void tn_options_join_team(tn_options *options, size_t rank, size_t size,
                                 tn_exchange *exchange, void *context);

/* Whether "alone" was set. Commands then ignore the team. */
TN_API bool tn_options_alone(const tn_options *options);

#endif
