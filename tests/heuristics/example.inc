#include <stdio.h>
#include <tasknet/tasknet.h>

/* Parents first, each task on the processor that runs it fastest. */
static tn_status plan_fastest(tn_planning *planning, void *context, tn_error *err)
{
    (void)context;
    (void)err;
    size_t tasks = tn_planning_tasks(planning);
    for (size_t i = 0; i < tasks; i++) {
        size_t task = tn_planning_in_order(planning, i);
        size_t best = 0;
        for (size_t on = 1; on < tn_planning_processors(planning); on++)
            if (!tn_planning_fits(planning, task, best) ||
                (tn_planning_fits(planning, task, on) &&
                 tn_planning_mean(planning, task, on) < tn_planning_mean(planning, task, best)))
                best = on;
        tn_planning_assign(planning, task, best, (double)(tasks - i));
    }
    return TN_OK;
}

static int compare_with_heft(const char *path, FILE *stream)
{
    tn_error err = {"out of memory"};
    tn_model *model = NULL;
    tn_result *result = NULL;
    tn_options *options = tn_options_create();

    int failed = !options ||
                 tn_options_add_heuristic(options, "fastest", plan_fastest, NULL, &err) ||
                 tn_options_set(options, "heuristics", "fastest,heft", &err) ||
                 tn_model_read(path, options, &model, &err) ||
                 tn_compare(model, options, &result, &err) ||
                 tn_result_write(result, TN_FORMAT_TEXT, stream, &err);
    if (failed)
        fprintf(stderr, "%s\n", err.message);
    tn_result_destroy(result);
    tn_model_destroy(model);
    tn_options_destroy(options);
    return failed;
}

int main(int argc, char **argv)
{
    return argc == 2 ? compare_with_heft(argv[1], stdout) : 2;
}
