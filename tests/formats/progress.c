#include "commands.h"
#include "reading.h"

/* a is b's predecessor, with a lag of 1. The rest wait for nothing. */
#define JOB                                                                                   \
    "<tasknet version='1'><machine><processor id='slow' cores='2' memory='3'/>"               \
    "<processor id='fast' speed='2' cores='2' memory='3'/><pool id='r' size='1'/>"            \
    "<runtime max-running='3'/></machine><graph><task id='a' mean='1'/><task id='b' min='0' " \
    "max='8'/>"                                                                               \
    "<task id='wide' mean='1' cores='2'/><task id='wider' mean='1' cores='2'/>"               \
    "<task id='m' mean='1' memory='2' uses='r'/><task id='n' mean='1' memory='2' on='slow'/>" \
    "<task id='u' mean='1' uses='r'/><edge from='a' to='b' lag='1'/></graph></tasknet>"

enum { A, B, WIDE, WIDER, M, N };
enum { SLOW, FAST };

static tn_status read_at(tn_model *model, const char *text, double now)
{
    REQUIRE_OK(read_text(model, JOB));
    return tn_read_progress(model, scratch_file("progress", text), now, &test_listener,
                            &test_error);
}

static tn_status read_progress(tn_model *model, const char *text)
{
    return read_at(model, text, NAN);
}

TEST(formats_progress, every_spelling_gives_one_state)
{
    static const char *const texts[] = {
        "task,start,finish\na,0,1.5\nb,2.5,\n",
        "a,0,1.5\nb,2.5\nm,,\n",
        "b,2.5,\na,0,1.5,slow\n",
        "Monday's run\r\n\r\nFinish;Note;TASK;Start\r\n1,5;x;a;0\r\n-;;b;2,5\r\nn/a;;m;\r\n",
        "task\tprocessor\tstart\tfinish\n\"a\"\t\t0\t1.5\nb\tfast\t2.5\nm\tnowhere\n",
    };
    for (size_t i = 0; i < TN_LENGTH(texts); i++) {
        tn_model model;
        REQUIRE_OK(read_progress(&model, texts[i]));
        const tn_task_progress *tasks = model.progress.tasks;
        CHECK(model.progress.now == 2.5 && tasks[A].start == 0 && tasks[A].finish == 1.5);
        CHECK(tasks[B].start == 2.5 && isnan(tasks[B].finish) && tasks[B].on == FAST);
        CHECK(!tn_has_started(&model, M) && !tn_has_started(&model, N));
        CHECK_TEXT(test_warnings, "");
        tn_model_free(&model);
    }
}

TEST(formats_progress, running_tasks_go_where_they_fit)
{
    tn_model model;
    REQUIRE_OK(read_progress(&model, "a,0,\nwide,0,\nn,0,\n"));
    const tn_task_progress *tasks = model.progress.tasks;
    CHECK(tasks[A].on == SLOW && tasks[WIDE].on == FAST && tasks[N].on == SLOW);
    tn_model_free(&model);
    REQUIRE_OK(read_progress(&model, "m,0,\nn,0,,fast\n"));
    CHECK(model.progress.tasks[M].on == SLOW && model.progress.tasks[N].on == FAST);
    tn_model_free(&model);
}

TEST(formats_progress, contradictions_are_named_with_their_line)
{
    static const refusal cases[] = {
        {"a,0,1\nz,0,1", ":2: unknown task 'z'"},
        {"a,0,1\na,0,1", ":2: task 'a' was already given on line 1"},
        {"task,start\na,0", ":1: the header needs one column 'finish'"},
        {"nothing\nof use", ":1: expected the columns task, start and finish"},
        {"a,0,noon", ":1: finish 'noon' is not a number"},
        {"a,0,,middling", ":1: unknown processor 'middling': use slow or fast"},
        {"a,,1", ":1: task 'a' has a finish, but no start"},
        {"a,-1,1", ":1: task 'a' starts at -1"},
        {"a,2,1", ":1: task 'a' finishes at 1, before it starts at 2"},
        {"a,0,1e200", ":1: task 'a' has a time above 1e+100"},
        {"m,0,1\nb,5,", ":2: task 'b' has started, but its predecessor 'a' has not finished"},
        {"a,0,\nb,5,6", ":2: task 'b' has started, but"},
        {"a,0,1\nb,1.5,",
         ":2: task 'b' starts at 1.5, before the lag after its predecessor 'a' ends at 2"},
        {"wide,0,,fast\na,0,,fast", ":2: with task 'a', those that are running need more cores"},
        {"m,0,,slow\nn,0,", ":2: with task 'n', those that are running need more memory"},
        {"wide,0,\nwider,0,\na,0,", ":3: task 'a' is running, but the others that are leave no"},
        {"m,0,\nu,0,", ":2: with task 'u', those that are running need 2 of pool 'r', which has 1"},
        {"m,0,\nn,0,\na,0,\nu,0,", ":4: 4 tasks are running, but max-running is 3"},
    };
    check_refusals(read_progress, cases, TN_LENGTH(cases));
    tn_model model;
    CHECK_FAILS(read_at(&model, "m,0,1\na,0,3", 2), TN_EINPUT,
                ":2: task 'a' finishes at 3, but it is only 2 now");
    tn_model_free(&model);
}

TEST(formats_progress, rounding_is_no_contradiction)
{
    tn_model model;
    CHECK_EQUAL(read_progress(&model, "a,0,0.14\nb,1.14,"), TN_OK);
    CHECK(model.progress.tasks[A].finish + 1 > model.progress.tasks[B].start);
    tn_model_free(&model);
}

/* On the fast processor, b takes at most 4. */
TEST(formats_progress, a_task_that_should_have_ended_gets_a_warning)
{
    tn_model model;
    REQUIRE_OK(read_at(&model, "a,0,1\nb,2,\nm,0,", 6));
    CHECK_TEXT(test_warnings, "");
    tn_model_free(&model);
    REQUIRE_OK(read_at(&model, "a,0,1\nb,2,\nm,0,", 7));
    CHECK_CONTAINS(test_warnings,
                   ":2: task 'b' has run for 5, but its distribution allows at most 4");
    tn_model_free(&model);
}

TEST(formats_progress, it_meets_the_machine_of_the_options_and_is_never_overwritten)
{
    const char *job = scratch_file("job.csv", "task,time,after\na,1\nb,1\n");
    const char *progress = scratch_file("progress.csv", "a,0,\nb,0,\n");
    CHECK_REFUSED(TN_EINPUT, ":2: with task 'b'", "info %s --cores 1 --progress %s", job, progress);
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "simulate %s --progress %s --cdf %s", job, progress,
                  progress);
    CHECK_REFUSED(TN_EINPUT, "not a pipe", "sweep %s --vary cores=2,3 --progress -", job);
}
