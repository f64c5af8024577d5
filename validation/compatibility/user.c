/* A user's program, written against the release. It must go on working as it stands.
 *
 * Its figures are those of the example in Topcuoglu, Hariri and Wu's paper on HEFT. */
#include <stdlib.h>
#include <string.h>
#include <tasknet/tasknet.h>

#define EXAMPLE "nets/heft-example.xml"
#define REQUIRE(condition) require(condition, #condition)

enum { HEFT_MAKESPAN = 80, WORK_ON_FIRST_PROCESSOR = 127 };

typedef tn_status command(const tn_model *, const tn_options *, tn_result **, tn_error *);

static tn_error err;

_Static_assert(sizeof err == 1024 && sizeof err.message == 1024, "callers allocate a tn_error");

static void require(bool holds, const char *condition)
{
    if (holds)
        return;
    fprintf(stderr, "%s: not true: %s\n%s\n", __FILE__, condition, err.message);
    exit(EXIT_FAILURE);
}

static tn_status use_first_processor(tn_planning *planning, void *context, tn_error *error)
{
    (void)error;
    double *work = context;
    *work = 0;
    for (size_t task = 0; task < tn_planning_tasks(planning); task++) {
        tn_planning_assign(planning, task, 0, 0);
        *work += tn_planning_mean(planning, task, 0);
    }
    return TN_OK;
}

/* The number at `key`, or else the mean of the record there. */
static double answer(command *run, const tn_model *model, const tn_options *options,
                     const char *key)
{
    tn_result *result;
    REQUIRE(run(model, options, &result, &err) == TN_OK);
    const tn_result *value = tn_result_get(result, key);
    double number = tn_result_number(tn_result_count(value) ? tn_result_get(value, "mean") : value);
    tn_result_destroy(result);
    return number;
}

static bool is_near(double found, double expected)
{
    return found > expected - 1e-6 && found < expected + 1e-6;
}

int main(void)
{
    tn_model *model;
    tn_options *options = tn_options_create();
    REQUIRE(options && strcmp(tn_version(), TN_VERSION) == 0);
    REQUIRE(tn_options_set(options, "no-such-option", "1", NULL) == TN_EINPUT);
    REQUIRE(tn_model_read("no-such-file.xml", NULL, &model, NULL) == TN_EIO && !model);

    REQUIRE(tn_generate("fork-join", NULL, &model, &err) == TN_OK);
    REQUIRE(answer(tn_info, model, NULL, "tasks") == 10);
    tn_model_destroy(model);

    REQUIRE(tn_options_set(options, "distribution", "deterministic", &err) == TN_OK);
    REQUIRE(tn_options_set_number(options, "replications", 2, &err) == TN_OK);
    REQUIRE(tn_model_read(EXAMPLE, options, &model, &err) == TN_OK);
    REQUIRE(is_near(answer(tn_schedule, model, NULL, "makespan"), HEFT_MAKESPAN));

    double work = 0;
    REQUIRE(tn_options_add_heuristic(options, "mine", use_first_processor, &work, &err) == TN_OK);
    REQUIRE(tn_options_set(options, "heuristic", "mine", &err) == TN_OK);
    REQUIRE(is_near(answer(tn_simulate, model, options, "completion"), WORK_ON_FIRST_PROCESSOR));
    REQUIRE(is_near(work, WORK_ON_FIRST_PROCESSOR));

    tn_model_destroy(model);
    tn_options_destroy(options);
    return EXIT_SUCCESS;
}
