#include "sim/simgrid/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/simgrid/clock.h"

enum { CHANNEL = STDIN_FILENO, FIRST_OTHER_FILE = STDERR_FILENO + 1, PATIENCE_MS = 200 };

int tn_wait_for(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

static void require(bool succeeded, const char *call)
{
    if (!succeeded) {
        dprintf(STDERR_FILENO, "%s: %s\n", call, strerror(errno));
        _exit(EXIT_FAILURE);
    }
}

static void keep_only_own_files(const tn_worker_setup *setup)
{
    /* Either may have a standard stream's number, if the caller had closed that. */
    int channel = fcntl(setup->channel, F_DUPFD, FIRST_OTHER_FILE);
    int log = fcntl(setup->log, F_DUPFD, FIRST_OTHER_FILE);
    if (dup2(channel < 0 ? setup->channel : channel, CHANNEL) < 0 ||
        dup2(log < 0 ? setup->log : log, STDERR_FILENO) < 0)
        _exit(EXIT_FAILURE);
    require(dup2(STDERR_FILENO, STDOUT_FILENO) >= 0, "dup2");
    closefrom(FIRST_OTHER_FILE);
    __fpurge(stdout);
    __fpurge(stderr);
}

static void drop_signal_handlers(void)
{
    for (int number = 1; number < NSIG; number++) {
        struct sigaction old;
        if (sigaction(number, NULL, &old) == 0 && (old.sa_handler != SIG_IGN || number == SIGCHLD))
            signal(number, SIG_DFL);
    }
}

/* Ctrl-C reaches the whole process group, and what it means is for the caller to decide. SimGrid
 * sets a handler for it when it starts, so this comes later. */
static void accept_signals_but_ctrl_c(void)
{
    signal(SIGINT, SIG_IGN);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

/* Registered last, so that an exit() in SimGrid runs none of the caller's handlers. */
static void exit_at_once(int status, void *unused)
{
    (void)unused;
    _exit(status);
}

/* Waits until `file` can be read or is closed. False if the caller has hung up or is gone. Its
 * death does not close the channel while another child of it holds a copy, hence the timeout;
 * PR_SET_PDEATHSIG would also fire when only the thread that opened the worker ends. */
static bool await(int file, pid_t caller)
{
    struct pollfd watched[] = {{CHANNEL, POLLRDHUP, 0}, {file, POLLIN, 0}};
    while (getppid() == caller)
        if (poll(watched, TN_LENGTH(watched), PATIENCE_MS) > 0)
            return watched[0].revents == 0;
    return false;
}

/* SimGrid draws from a random profile as it loads it, so there each replication loads its own. */
static bool starts_for_each_block(const tn_net *net)
{
    return net->platform && net->platform->is_random;
}

static _Noreturn void run_block(const tn_worker_setup *setup, tn_clock *clock, tn_block block,
                                pid_t worker)
{
    close(CHANNEL);
    require(prctl(PR_SET_PDEATHSIG, SIGKILL) == 0, "prctl");
    if (getppid() != worker)
        _exit(EXIT_FAILURE);
    tn_simgrid_clock own;
    if (starts_for_each_block(setup->runner->net)) {
        sigset_t all;
        sigfillset(&all);
        sigprocmask(SIG_SETMASK, &all, NULL);
        own = tn_simgrid_clock_start(setup->runner->net, block.first);
        clock = &own.clock;
        accept_signals_but_ctrl_c();
    }
    tn_block_result *result = setup->result;
    memset(result->output, 0, setup->runner->output_count * sizeof *result->output);
    result->status =
        setup->runner->run(setup->runner, clock, block, result->output, &result->error);
    result->complete = true;
    _exit(EXIT_SUCCESS);
}

/* Returns the child's wait status. */
static int supervise_block(const tn_worker_setup *setup, tn_clock *clock, tn_block block)
{
    int lifeline[2]; /* closed when the child ends */
    require(pipe(lifeline) == 0, "pipe");
    pid_t worker = getpid();
    pid_t child = fork();
    require(child >= 0, "fork");
    if (child == 0)
        run_block(setup, clock, block, worker);
    close(lifeline[1]);
    if (!await(lifeline[0], setup->caller))
        kill(child, SIGKILL);
    close(lifeline[0]);
    return tn_wait_for(child);
}

void tn_worker_serve(tn_worker_setup setup)
{
    keep_only_own_files(&setup);
    drop_signal_handlers();
    uselocale(LC_GLOBAL_LOCALE);
    setlocale(LC_ALL, "C"); /* SimGrid reads numbers, even its own defaults, by the locale */
    require(on_exit(exit_at_once, NULL) == 0, "on_exit");
    require(setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0, "setrlimit");
    tn_simgrid_clock simgrid = {0};
    if (!starts_for_each_block(setup.runner->net))
        simgrid = tn_simgrid_clock_start(setup.runner->net, 0);
    accept_signals_but_ctrl_c();
    tn_block block;
    while (await(CHANNEL, setup.caller) && recv(CHANNEL, &block, sizeof block, 0) == sizeof block) {
        int status = supervise_block(&setup, &simgrid.clock, block);
        send(CHANNEL, &status, sizeof status, MSG_NOSIGNAL);
    }
    _exit(EXIT_SUCCESS);
}
