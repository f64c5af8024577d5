/* Usage: plan-growth SMALL LARGE HEURISTIC...
 * Prints how many times longer each heuristic plans for the large model than for the small one. In
 * a whole command, reading the model would hide that. */
#include <math.h>
#include <stdio.h>
#include <tasknet/tasknet.h>
#include <time.h>

#include "heuristics/heuristic.h"

enum { SMALL, LARGE, SIZES };

typedef struct {
    tn_model *model[SIZES];
    tn_plan plan;
} pair;

/* Both sizes plan for equally many tasks in all, so that a busy host disturbs them alike. */
static tn_status time_plan(pair *p, int size, double *seconds, tn_error *err)
{
    size_t repeats = p->model[LARGE]->graph.tasks.count / p->model[size]->graph.tasks.count;
    tn_rng rng = tn_rng_stream(1, 0);
    clock_t began = clock();
    for (size_t i = 0; i < repeats; i++)
        TN_TRY(p->plan.by->plan(p->model[size], &rng, &p->plan, err));
    *seconds = (double)(clock() - began) / CLOCKS_PER_SEC / (double)repeats;
    return TN_OK;
}

static tn_status print_growth(pair *p, const char *name, tn_error *err)
{
    TN_TRY(tn_heuristic_find(name, &p->plan.by, err));
    double least[SIZES] = {INFINITY, INFINITY};
    for (int turn = 0; turn < 3 * SIZES; turn++) {
        double seconds;
        TN_TRY(time_plan(p, turn % SIZES, &seconds, err));
        least[turn % SIZES] = fmin(least[turn % SIZES], seconds);
    }
    printf("%s %g\n", name, least[LARGE] / least[SMALL]);
    return TN_OK;
}

static tn_status run(pair *p, char *const *words, tn_arena *arena, tn_error *err)
{
    for (int size = 0; size < SIZES; size++)
        TN_TRY(tn_model_read(words[size], NULL, &p->model[size], err));
    if (p->model[SMALL]->graph.tasks.count > p->model[LARGE]->graph.tasks.count)
        return tn_fail(err, TN_EINPUT, "give the small model first");
    p->plan.allocation = tn_allocation_create(p->model[LARGE]->graph.tasks.count, arena);
    if (arena->failed)
        return tn_no_memory(err);
    for (words += SIZES; *words; words++)
        TN_TRY(print_growth(p, *words, err));
    return TN_OK;
}

int main(int argc, char **argv)
{
    tn_error err;
    tn_arena arena = {0};
    pair p = {0};
    tn_status status = argc > SIZES ? run(&p, argv + 1, &arena, &err)
                                    : tn_fail(&err, TN_EINPUT, "give two models");
    if (status != TN_OK)
        fprintf(stderr, "%s\n", err.message);
    tn_arena_free(&arena);
    tn_model_destroy(p.model[SMALL]);
    tn_model_destroy(p.model[LARGE]);
    return status != TN_OK;
}
