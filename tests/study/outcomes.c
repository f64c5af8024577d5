#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "report/report.h"
#include "study/command.h"

/* The larger of two exponential times of mean 1 has the mean 3/2, and the CDF (1 - e^-t)^2. */
TEST(outcomes, one_is_read_and_reported_after_its_model_is_gone)
{
    const char *path = model_with("<graph><task id='a' mean='1'/><task id='b' mean='1'/></graph>");
    tn_options *given = tn_options_create();
    tn_model *model;
    REQUIRE_OK(tn_options_set(given, "at", "1", &test_error));
    REQUIRE_OK(tn_model_read(path, given, &model, &test_error));
    tn_options options = tn_options_for(given, "solve");
    tn_outcome outcome = {0};
    tn_arena arena = {0};
    tn_command command = {.type = &tn_solve_command,
                          .model = model,
                          .options = &options,
                          .outcome = &outcome,
                          .arena = &arena};
    REQUIRE_OK(tn_find_outcome(&command, &test_error));
    tn_model_destroy(model);
    tn_options_destroy(given);

    const tn_distribution *completion = outcome.solve.completion;
    REQUIRE(completion && completion->chosen.count == 1 && completion->quantiles.count > 0);
    CHECK_NEAR(completion->mean.value, 1.5, 1e-9);
    CHECK_NEAR(completion->chosen.at[0].probability.value, pow(1 - exp(-1), 2), 1e-9);
    for (size_t i = 0; i < completion->quantiles.count; i++) {
        tn_quantile quantile = completion->quantiles.at[i];
        CHECK_NEAR(quantile.time.value, -log(1 - sqrt(quantile.level)), 1e-6);
    }
    REQUIRE(outcome.solve.tasks.count == 2);
    CHECK_TEXT(outcome.solve.tasks.at[1].id, "b");
    CHECK_NEAR(outcome.solve.tasks.at[1].finish.value, 1, 1e-9);

    tn_result *result;
    REQUIRE_OK(tn_result_of(&outcome, &result, &test_error));
    tn_arena_free(&arena);
    CHECK_NEAR(number(result, "completion/mean"), 1.5, 1e-9);
    CHECK_TEXT(text_of(result, "tasks/1/id"), "b");
    tn_result_destroy(result);
}

/* The table of options and that of reports must agree on which command has which file. */
TEST(outcomes, each_command_writes_the_files_that_it_has_options_for)
{
    static const char *const files[][2] = {
        {"cdf", "time,probability"}, {"plot", "<svg"}, {"report", "<html"}, {"trace", "\"ph\""}};
    for (size_t i = 0; i < TN_LENGTH(files); i++) {
        for (const char *name = tn_option_find(files[i][0])->commands; *name;
             name = strchr(name, ' ') + 1) {
            const char *path = scratch_path("written");
            answer_to("%.*s nets/diamond.dot --processors 2 --engine native --replications 10 "
                      "--history nets/diamond.dot --budget 10 --vary dispatch=priority --%s %s",
                      (int)strcspn(name, " "), name, files[i][0], path);
            char *text = file_text(path);
            CHECK_CONTAINS(text, files[i][1]);
            free(text);
            remove(path);
        }
    }
}

TEST(outcomes, a_point_of_a_sweep_prints_as_its_own_command_does)
{
    const tn_result *sweep = answer_to("sweep nets/mm1k.pnml --method markov --vary K=2,3");
    char *point = printed(member(sweep, "points/1"), TN_FORMAT_TEXT);
    char *alone = printed(answer_to("solve nets/mm1k.pnml --set K=3"), TN_FORMAT_TEXT);
    CHECK_TEXT(point, alone);
    free(point);
    free(alone);
}
