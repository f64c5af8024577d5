#include "relay.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ALL_RANKS = -1 };

/* The relay answers with a relay_outcome. If all ranks agree, the data follow: in, and then out. */
typedef struct {
    int tag;
    int root; /* whose data go to all; or ALL_RANKS */
    int size; /* of one rank's data; -1 if that is too much for MPI */
} request;

static bool put(int channel, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = send(channel, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool get(int channel, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = recv(channel, (char *)data + done, size - done, MSG_WAITALL);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static size_t size_given(const cli_relay *relay, request call)
{
    return call.root == ALL_RANKS || call.root == relay->rank ? (size_t)call.size : 0;
}

static size_t size_taken(const cli_relay *relay, request call)
{
    return (size_t)call.size * (size_t)(call.root == ALL_RANKS ? relay->size : 1);
}

/* ---- The relay's side ---- */

#ifdef TN_WITH_MPI
#include <mpi.h>

/* Starting MPI takes a good part of a second, so a process that runs alone does not. */
bool has_company(void)
{
    static const char *const sizes[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        const char *size = getenv(sizes[i]);
        if (size)
            return strtol(size, NULL, 10) > 1;
    }
    return getenv("PMIX_RANK") != NULL;
}

/* MPI would wait for ever on calls that do not match. They do if the least of each figure, and of
 * its negative, are this rank's own. */
static bool all_agree(request call)
{
    int least[] = {call.tag, call.root, call.size, -call.tag, -call.root, -call.size};
    MPI_Allreduce(MPI_IN_PLACE, least, 6, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return least[0] == -least[3] && least[1] == -least[4] && least[2] == -least[5] &&
           call.size >= 0;
}

static bool pass_on(const cli_relay *relay, request call, char *data)
{
    size_t own = call.root == ALL_RANKS ? (size_t)call.size * (size_t)relay->rank : 0;
    if (!get(relay->channel, data + own, size_given(relay, call)))
        return false;
    if (call.root == ALL_RANKS)
        MPI_Allgather(MPI_IN_PLACE, 0, MPI_BYTE, data, call.size, MPI_BYTE, MPI_COMM_WORLD);
    else
        MPI_Bcast(data, call.size, MPI_BYTE, call.root, MPI_COMM_WORLD);
    return put(relay->channel, data, size_taken(relay, call));
}

static bool answer(const cli_relay *relay, request call)
{
    relay_outcome outcome = all_agree(call) ? RELAY_DONE : RELAY_REFUSED;
    if (!put(relay->channel, &outcome, sizeof outcome))
        return false;
    if (outcome != RELAY_DONE)
        return true;
    char *data = malloc(size_taken(relay, call));
    bool passed = data && pass_on(relay, call, data);
    free(data);
    return passed;
}

/* If it ends without MPI_Finalize, the launcher ends all ranks. */
static int serve(cli_relay *relay)
{
    if (MPI_Init(NULL, NULL) != MPI_SUCCESS)
        return EXIT_FAILURE;
    MPI_Comm_rank(MPI_COMM_WORLD, &relay->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &relay->size);
    if (!put(relay->channel, (int[]){relay->rank, relay->size}, sizeof(int[2])))
        return EXIT_FAILURE;
    for (request call; get(relay->channel, &call, sizeof call);)
        if (!answer(relay, call))
            return EXIT_FAILURE;
    MPI_Barrier(MPI_COMM_WORLD); /* the first rank to exit with an error ends the others */
    MPI_Finalize();
    return EXIT_SUCCESS;
}

#else

bool has_company(void)
{
    return false;
}

static int serve(cli_relay *relay)
{
    (void)relay;
    return EXIT_FAILURE;
}

#endif

/* ---- The rank's side ---- */

static _Noreturn void become_relay(int channel, pid_t rank)
{
    signal(SIGINT, SIG_IGN); /* what Ctrl-C means is for the rank to decide */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != rank)
        _exit(EXIT_FAILURE);
    _exit(serve(&(cli_relay){.channel = channel}));
}

bool open_relay(cli_relay *relay)
{
    int ends[2];
    *relay = (cli_relay){0};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    pid_t rank = getpid();
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        become_relay(ends[1], rank);
    }
    close(ends[1]);
    int place[2];
    if (!get(ends[0], place, sizeof place)) {
        close(ends[0]);
        return false;
    }
    *relay = (cli_relay){place[0], place[1], process, ends[0]};
    return true;
}

void close_relay(cli_relay *relay)
{
    if (relay->size == 0)
        return;
    close(relay->channel);
    while (waitpid(relay->process, NULL, 0) < 0 && errno == EINTR)
        continue;
    relay->size = 0;
}

static relay_outcome ask(const cli_relay *relay, request call, const void *given, void *taken)
{
    relay_outcome outcome;
    if (!put(relay->channel, &call, sizeof call) || !get(relay->channel, &outcome, sizeof outcome))
        return RELAY_LOST;
    if (outcome == RELAY_DONE && !(put(relay->channel, given, size_given(relay, call)) &&
                                   get(relay->channel, taken, size_taken(relay, call))))
        return RELAY_LOST;
    return outcome;
}

static int size_for_mpi(size_t size)
{
    return size <= INT_MAX ? (int)size : -1;
}

relay_outcome relay_gather(const cli_relay *relay, int tag, const void *mine, size_t size,
                           void *all)
{
    return ask(relay, (request){tag, ALL_RANKS, size_for_mpi(size)}, mine, all);
}

relay_outcome relay_broadcast(const cli_relay *relay, int tag, int root, void *data, size_t size)
{
    return ask(relay, (request){tag, root, size_for_mpi(size)}, data, data);
}
