/* Options that meet a kind of model for which they mean something else, or nothing. */
#include <math.h>
#include <stdlib.h>

#include "commands.h"

/* An M/M/1 queue, whose response time is exponential with rate 1 - lambda. */
static const char *queue(void)
{
    return model_with("<parameter name='lambda' value='0.5'/><machine><processor id='P'/></machine>"
                      "<graph><task id='a' mean='1' on='P'/></graph><arrivals rate='lambda'/>");
}

TEST(combinations, solve_does_not_take_a_jobs_time_for_its_response)
{
    const tn_result *r = answer_to("solve %s --deadline 2", queue());
    CHECK(!member(r, "completion/deadline"));
    CHECK_CONTAINS(test_warnings, "without its wait");
}

TEST(combinations, a_sweep_shows_the_deadline_of_a_response)
{
    const tn_result *r = answer_to(
        "sweep %s --vary lambda=0.5 --deadline 2 --engine native --events 400000", queue());
    char *text = printed(r, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "deadline_met");
    free(text);
    CHECK_NEAR(number(r, "points/0/measures/response/deadline/probability"), 1 - exp(-1), 0.02);
}

TEST(combinations, solve_says_when_it_has_no_cdf)
{
    answer_to("solve nets/priority-tasks.xml --deadline 1");
    CHECK_CONTAINS(test_warnings, "gives no CDF");
}

TEST(combinations, a_finished_job_is_no_deadlock)
{
    const char *path = model_with("<graph><task id='a' mean='1'/></graph>");
    CHECK(!member(answer_to("simulate %s --time 50 --engine native --replications 9", path),
                  "deadlocks"));
}

TEST(combinations, two_names_of_one_new_file_clash)
{
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "simulate nets/random-13.xml --cdf %s --samples %s",
                  scratch_path("new.csv"), scratch_path("./new.csv"));
}

TEST(combinations, a_sweep_takes_no_input_from_a_pipe)
{
    CHECK_REFUSED(TN_EINPUT, "not a pipe",
                  "sweep nets/random-13.xml --vary processors=1,2 --schedule -");
}

TEST(combinations, no_output_replaces_a_file_that_the_model_leads_to)
{
    const char *table = scratch_file("table.csv", "queue,busy,completions\n1,2,1\n");
    const char *path =
        model_with("<machine><resource id='R' kind='sharing'/></machine><chains>"
                   "<chain id='c' population='1'/><load resource='R' file='table.csv'/></chains>");
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "solve %s --plot %s", path, table);

    /* Without N, which the sweep gives, the net cannot be read. */
    const char *def = scratch_file("open.def", "|256\n%\n|\n");
    path = scratch_file("open.net", "|0|\n|\nf 1 1 0 0 0 0 0\nN -7134 0 0 0\na -1 0 0 0 0 0\n");
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "sweep %s --vary N=1,2 --plot %s", path, def);
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "info %s --set N=1 --report %s", def, path);
}
