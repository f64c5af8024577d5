/* The processes of the SimGrid engine: what comes back, and what is left behind. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"
#include "sim/simgrid/engine.h"

/* A block's `first` says what the runner does. */
typedef enum { WAIT, REFUSE, EXIT, SIGNAL_ITSELF, KILL_WORKER, KILL_CALLER } deed;

enum { TIME, SCRIBBLE, OUTPUTS };

static pid_t caller;
static double output[OUTPUTS];

static tn_status act(const tn_block_runner *runner, tn_clock *clock, tn_block block, double *out,
                     tn_error *err)
{
    TN_TRY(clock->reset(clock, runner->net, err));
    clock->start(clock, 0, (double)block.count);
    out[runner->output_count - 1] += 1;
    switch ((deed)block.first) {
    case WAIT:
        break;
    case REFUSE:
        return tn_fail(err, TN_ELIMIT, "too many firings");
    case EXIT:
        puts("last\nwords");
        fflush(NULL);
        exit(EXIT_SUCCESS);
    case SIGNAL_ITSELF:
        raise((int)block.count);
        break;
    case KILL_WORKER:
    case KILL_CALLER:
        kill(block.first == KILL_WORKER ? getppid() : caller, SIGKILL);
        sleep(60);
    }
    tn_transition_id ended[1];
    clock->advance(clock, INFINITY, &out[TIME], ended);
    return TN_OK;
}

/* The caller may free its net at once, since the worker has a copy. */
static tn_simgrid_worker *open_with(size_t output_count, uint32_t cores)
{
    tn_net *net = tn_net_create();
    REQUIRE(net);
    tn_transition transition = tn_timed_transition(1, 1);
    transition.host = tn_net_add_host(net, (tn_host){2, 1, false});
    tn_net_add_transition(net, NULL, transition);
    REQUIRE_OK(tn_net_finish(net, &test_error));
    net->hosts.at[0].cores = cores;
    tn_block_runner runner = {net, output_count, act};
    tn_simgrid_worker *worker;
    REQUIRE_OK(tn_simgrid_open(&runner, &worker, &test_error));
    tn_net_destroy(net);
    return worker;
}

static tn_simgrid_worker *open_worker(void)
{
    return open_with(OUTPUTS, 1);
}

static tn_status run(tn_simgrid_worker *worker, deed what, size_t count)
{
    return tn_simgrid_run(worker, (tn_block){what, count}, output, &test_error);
}

static void check_works(tn_simgrid_worker *worker)
{
    CHECK_EQUAL(run(worker, WAIT, 7), TN_OK);
    CHECK_EQUAL(output[TIME], 7);
    CHECK_EQUAL(output[SCRIBBLE], 1);
}

static void close_last(tn_simgrid_worker *worker)
{
    tn_simgrid_close(worker);
    CHECK(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
}

TEST(simgrid_workers, outlive_a_failed_block)
{
    tn_simgrid_worker *worker = open_worker();
    CHECK_FAILS(run(worker, REFUSE, 1), TN_ELIMIT, "too many firings");
    check_works(worker);
    CHECK_FAILS(run(worker, EXIT, 1), TN_EENGINE, "before its work was done: last words");
    CHECK_EQUAL(run(worker, SIGNAL_ITSELF, SIGKILL), TN_EENGINE);
    CHECK_TEXT(test_error.message, "a SimGrid worker was ended by signal 9 (Killed)");
    CHECK_EQUAL(tn_simgrid_run(worker, (tn_block){REFUSE, 1}, output, NULL), TN_ELIMIT);
    check_works(worker);
    close_last(worker);
}

TEST(simgrid_workers, pass_on_what_simgrid_says)
{
    tn_simgrid_worker *worker = open_with(OUTPUTS, 0);
    CHECK_FAILS(run(worker, WAIT, 1), TN_EENGINE, "at least one core");
    close_last(worker);
}

TEST(simgrid_workers, report_their_death)
{
    tn_simgrid_worker *worker = open_worker();
    CHECK_FAILS(run(worker, KILL_WORKER, 1), TN_EENGINE, "signal 9");
    CHECK_EQUAL(run(worker, WAIT, 1), TN_EENGINE); /* and no SIGPIPE */
    close_last(worker);
}

TEST(simgrid_workers, return_millions_of_numbers)
{
    const size_t count = 2000000;
    tn_simgrid_worker *worker = open_with(count, 1);
    double *many = calloc(count, sizeof *many);
    REQUIRE(many);
    CHECK_EQUAL(tn_simgrid_run(worker, (tn_block){WAIT, 3}, many, &test_error), TN_OK);
    CHECK_EQUAL(many[TIME], 3);
    CHECK_EQUAL(many[count - 1], 1);
    free(many);
    close_last(worker);
}

TEST(simgrid_workers, hold_no_file_of_the_caller)
{
    int ends[2];
    REQUIRE(pipe2(ends, O_NONBLOCK) == 0);
    FILE *stream = fdopen(ends[1], "w");
    REQUIRE(stream);
    fputs("once", stream);
    tn_simgrid_worker *first = open_worker();
    tn_simgrid_worker *second = open_worker();
    CHECK_EQUAL(run(first, EXIT, 1), TN_EENGINE);
    check_works(second);
    fclose(stream);
    char text[16];
    CHECK_EQUAL(read(ends[0], text, sizeof text), 4);
    CHECK_EQUAL(read(ends[0], text, sizeof text), 0);
    close(ends[0]);
    tn_simgrid_close(first);
    check_works(second);
    close_last(second);
}

static void do_nothing(int number)
{
    (void)number;
}

TEST(simgrid_workers, have_signals_of_their_own)
{
    signal(SIGUSR1, do_nothing);
    signal(SIGCHLD, SIG_IGN);
    tn_simgrid_worker *worker = open_worker();
    CHECK_FAILS(run(worker, SIGNAL_ITSELF, SIGUSR1), TN_EENGINE, "User defined signal 1");
    CHECK_EQUAL(run(worker, SIGNAL_ITSELF, SIGINT), TN_OK);
    CHECK_EQUAL(run(worker, KILL_WORKER, 1), TN_EENGINE);
    close_last(worker);
    signal(SIGUSR1, SIG_DFL);
    signal(SIGCHLD, SIG_DFL);
}

TEST(simgrid_workers, die_with_their_caller)
{
    REQUIRE(prctl(PR_SET_CHILD_SUBREAPER, 1) == 0);
    if (fork() == 0) {
        caller = getpid();
        for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
            close(stream); /* as a daemon does */
        open_worker();
        run(open_worker(), KILL_CALLER, 1);
        _exit(EXIT_FAILURE);
    }
    int killed = 0;
    int ended = 0;
    alarm(30);
    for (int status; wait(&status) > 0; ended++)
        killed += WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    alarm(0);
    prctl(PR_SET_CHILD_SUBREAPER, 0);
    CHECK_EQUAL(killed, 1);
    CHECK_EQUAL(ended, 3); /* the caller, an idle worker, and a busy one that reaped its child */
}

TEST(simgrid_workers, get_smaller_blocks_of_larger_nets)
{
    tn_net *net = tn_net_create();
    REQUIRE(net);
    size_t before = tn_simgrid_block_size(net);
    for (size_t size = 1; size <= 100000; size *= 10) {
        while (net->transitions.count < size)
            tn_net_add_transition(net, NULL, tn_timed_transition(1, 1));
        size_t block = tn_simgrid_block_size(net);
        CHECK(block >= 1 && block <= before);
        before = block;
    }
    CHECK_EQUAL(before, 1);
    tn_net_destroy(net);
}
