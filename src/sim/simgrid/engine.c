#include "sim/simgrid/engine.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/simgrid/death.h"
#include "sim/simgrid/worker.h"

/* A child process costs as much as a few thousand firings. */
enum { FIRINGS_IN_A_BLOCK = 40000, LARGEST_BLOCK = 1000 };

/* On a platform the time runs on through a block, and loses a digit for each ten replications. */
enum { LARGEST_BLOCK_ON_A_PLATFORM = 100 };

struct tn_simgrid_worker {
    const tn_platform *platform;
    pid_t process; /* 0 once it has been waited for */
    int channel;
    int log;
    tn_block_result *result;
    size_t output_size; /* in bytes */
};

static tn_status cannot_start(tn_error *err)
{
    if (errno == ENOMEM)
        return tn_no_memory(err);
    return tn_fail(err, TN_EENGINE, "cannot start a SimGrid worker: %s", strerror(errno));
}

static size_t result_size(const tn_simgrid_worker *worker)
{
    return sizeof *worker->result + worker->output_size;
}

static tn_status share_result_and_log(tn_simgrid_worker *worker, size_t outputs, tn_error *err)
{
    if (outputs > PTRDIFF_MAX / sizeof(double))
        return tn_no_memory(err);
    worker->output_size = outputs * sizeof(double);
    void *shared =
        mmap(NULL, result_size(worker), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return cannot_start(err);
    worker->result = shared;
    worker->log = memfd_create("simgrid-log", MFD_CLOEXEC);
    if (worker->log < 0 || fcntl(worker->log, F_SETFL, O_APPEND) < 0)
        return cannot_start(err);
    return TN_OK;
}

static tn_status fork_worker(tn_simgrid_worker *worker, const tn_block_runner *runner,
                             tn_error *err)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
        return cannot_start(err);
    worker->channel = ends[0];
    tn_worker_setup setup = {runner, worker->result, getpid(), ends[1], worker->log};

    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    worker->process = fork();
    if (worker->process == 0)
        tn_worker_serve(setup);
    tn_status status = worker->process < 0 ? cannot_start(err) : TN_OK;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[1]);
    return status;
}

tn_status tn_simgrid_open(const tn_block_runner *runner, tn_simgrid_worker **out, tn_error *err)
{
    *out = NULL;
    tn_simgrid_worker *worker = malloc(sizeof *worker);
    if (!worker)
        return tn_no_memory(err);
    *worker = (tn_simgrid_worker){.platform = runner->net->platform, .channel = -1, .log = -1};
    tn_status status = share_result_and_log(worker, runner->output_count, err);
    if (status == TN_OK)
        status = fork_worker(worker, runner, err);
    if (status == TN_OK)
        *out = worker;
    else
        tn_simgrid_close(worker);
    return status;
}

/* Ends the process if it still runs, and returns its wait status. */
static int end_process(tn_simgrid_worker *worker)
{
    if (worker->process <= 0)
        return 0;
    shutdown(worker->channel, SHUT_RDWR); /* unlike close, it also acts on inherited copies */
    int status = tn_wait_for(worker->process);
    worker->process = 0;
    return status;
}

/* Sends a block, and waits for the wait status of its child. False if the worker is gone. */
static bool exchange(const tn_simgrid_worker *worker, tn_block block, int *status)
{
    ssize_t size;
    do
        size = send(worker->channel, &block, sizeof block, MSG_NOSIGNAL);
    while (size < 0 && errno == EINTR);
    if (size < 0)
        return false;
    do
        size = recv(worker->channel, status, sizeof *status, 0);
    while (size < 0 && errno == EINTR);
    return size == sizeof *status;
}

static tn_status explain_death(const tn_simgrid_worker *worker, int status, tn_error *err)
{
    char *doing = worker->result->error.message;
    doing[sizeof worker->result->error.message - 1] = '\0';
    return tn_explain_death((tn_death){worker->platform, status, worker->log, doing}, err);
}

tn_status tn_simgrid_run(tn_simgrid_worker *worker, tn_block block, double *output, tn_error *err)
{
    tn_block_result *result = worker->result;
    result->complete = false;
    result->error.message[0] = '\0';
    int wait_status;
    if (!exchange(worker, block, &wait_status))
        return explain_death(worker, end_process(worker), err);

    tn_status status = result->complete ? result->status : explain_death(worker, wait_status, err);
    if (status == TN_OK && worker->output_size > 0)
        memcpy(output, result->output, worker->output_size);
    else if (status != TN_OK && result->complete && err)
        *err = result->error;
    /* If this fails, a later message only says more than it should. */
    (void)!ftruncate(worker->log, 0);
    return status;
}

void tn_simgrid_close(tn_simgrid_worker *worker)
{
    if (!worker)
        return;
    end_process(worker);
    if (worker->channel >= 0)
        close(worker->channel);
    if (worker->log >= 0)
        close(worker->log);
    if (worker->result)
        munmap(worker->result, result_size(worker));
    free(worker);
}

size_t tn_simgrid_block_size(const tn_net *net)
{
    size_t timed = 0;
    for (size_t id = 0; id < net->transitions.count; id++)
        timed += !net->transitions.at[id].immediate;
    size_t largest = !net->platform           ? LARGEST_BLOCK
                     : net->platform->changes ? 1
                                              : LARGEST_BLOCK_ON_A_PLATFORM;
    if (timed <= FIRINGS_IN_A_BLOCK / largest)
        return largest;
    return (FIRINGS_IN_A_BLOCK + timed - 1) / timed;
}
