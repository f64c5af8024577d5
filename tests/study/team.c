/* Teams of two, whose other member is a child process. scripts/check-mpi.sh tries real MPI. */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands.h"

typedef struct {
    const char *model;
    const char *option; /* or NULL */
    const char *value;
    model_command *command; /* NULL for simulate */
} task;

typedef struct {
    size_t rank;
    int channel;
} team_member;

static bool exchange(void *context, const void *mine, size_t size, void *all)
{
    const team_member *self = context;
    memcpy((char *)all + self->rank * size, mine, size);
    char *theirs = (char *)all + (1 - self->rank) * size;
    for (size_t turn = 0; turn < 2; turn++)
        if ((turn == self->rank ? send(self->channel, mine, size, MSG_NOSIGNAL)
                                : recv(self->channel, theirs, size, MSG_WAITALL)) != (ssize_t)size)
            return false;
    return true;
}

static tn_status take_part(task work, team_member *self, double *mean)
{
    tn_options *options = tn_options_create();
    tn_options_join_team(options, self->rank, 2, exchange, self);
    tn_model *model = NULL;
    tn_result *result = NULL;
    tn_status status = tn_options_set(options, "replications", "2500", &test_error);
    if (status == TN_OK && work.option)
        status = tn_options_set(options, work.option, work.value, &test_error);
    if (status == TN_OK)
        status = tn_model_read(work.model, options, &model, &test_error);
    if (status == TN_OK)
        status = (work.command ? work.command : tn_simulate)(model, options, &result, &test_error);
    *mean = tn_result_number(member(result, "completion/mean"));
    tn_result_destroy(result);
    tn_model_destroy(model);
    tn_options_destroy(options);
    close(self->channel);
    return status;
}

/* The status and the mean of rank 0. Rank 1 must end with the same status. */
static tn_status run_pair(task first, task second, double *mean)
{
    int ends[2];
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    pid_t child = fork();
    REQUIRE(child >= 0);
    close(ends[child == 0 ? 0 : 1]);
    if (child == 0)
        _exit((int)take_part(second, &(team_member){1, ends[1]}, mean));
    tn_status status = take_part(first, &(team_member){0, ends[0]}, mean);
    int ending = 0;
    waitpid(child, &ending, 0);
    CHECK_EQUAL(WEXITSTATUS(ending), status);
    return status;
}

static void check_differ(task first, task second, const char *what)
{
    CHECK_FAILS(run_pair(first, second, &(double){0}), TN_EINPUT, what);
}

TEST(team, members_may_differ_in_cores_and_in_the_place_of_a_file)
{
    char *text = file_text("nets/random-13.xml");
    task copy = {scratch_file("copy.xml", text), "jobs", "1", NULL};
    free(text);
    double mean;
    REQUIRE_OK(run_pair((task){.model = "nets/random-13.xml"}, copy, &mean));
    CHECK_EQUAL(mean, number(answer_to("simulate nets/random-13.xml --replications 2500"),
                             "completion/mean"));
}

TEST(team, members_that_differ_pool_nothing)
{
    const char *one = scratch_file("one.csv", "task,time,after\na,1,\n");
    const char *hundred = scratch_file("hundred.csv", "task,time,after\na,100,\n");
    task plain = {.model = one};
    check_differ(plain, (task){.model = hundred}, "ranks 0 and 1 differ in their model,");
    check_differ(plain, (task){one, "seed", "2", NULL}, "their --seed");
    check_differ(plain, (task){.model = one, .command = tn_solve}, "their command");
    check_differ((task){one, "calibrate", one, NULL}, (task){one, "calibrate", hundred, NULL},
                 "a file that goes with it");
}

TEST(team, one_that_is_alone_ignores_it)
{
    const char *one = scratch_file("one.csv", "task,time,after\na,1,\n");
    double mean;
    REQUIRE_OK(run_pair((task){one, "alone", NULL, NULL},
                        (task){"nets/random-13.xml", "alone", NULL, NULL}, &mean));
    CHECK_NEAR(mean, 1, 4.0 / 50);
}
