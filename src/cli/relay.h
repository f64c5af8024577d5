/* MPI, in a process of its own. SimGrid's workers are forked, which is not safe in a process that
 * has called MPI_Init: that one has threads, and may have given memory to a network card. So a rank
 * forks a relay before all else, and only the relay starts MPI. */
#ifndef TN_CLI_RELAY_H
#define TN_CLI_RELAY_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

typedef struct {
    int rank;
    int size; /* 0 unless it is open */
    pid_t process;
    int channel;
} cli_relay;

/* Whether a launcher has started several ranks, and the program was built with MPI. */
bool has_company(void);

bool open_relay(cli_relay *relay);

/* Waits for all ranks to close theirs. Accepts one that is not open. */
void close_relay(cli_relay *relay);

typedef enum {
    RELAY_DONE,
    RELAY_REFUSED, /* another rank made another call, or the same with other figures */
    RELAY_LOST
} relay_outcome;

/* As MPI_Allgather and MPI_Bcast. The tag tells one purpose from another. */
relay_outcome relay_gather(const cli_relay *relay, int tag, const void *mine, size_t size,
                           void *all);
relay_outcome relay_broadcast(const cli_relay *relay, int tag, int root, void *data, size_t size);

#endif
