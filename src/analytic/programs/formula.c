#include "analytic/programs/formula.h"

#include <stdlib.h>

static tn_step_id add_step(tn_formula *formula, tn_step step)
{
    formula->failed |= !TN_PUSH(formula->steps, step);
    return (tn_step_id)formula->steps.count - 1;
}

void tn_push_step(tn_formula *formula, tn_step_id id)
{
    formula->failed |= !TN_PUSH(formula->stack, id);
}

tn_step_id tn_pop_step(tn_formula *formula)
{
    return formula->failed ? TN_NONE : formula->stack.at[--formula->stack.count];
}

void tn_push_time(tn_formula *formula, double mean, const tn_law *law, tn_processor_id on)
{
    tn_step time = {.number = mean, .law = mean > 0 ? *law : TN_CONSTANT_LAW, .on = on};
    tn_push_step(formula, add_step(formula, time));
}

void tn_apply_step(tn_formula *formula, tn_step_kind kind, double number)
{
    tn_step step = {.kind = kind, .number = number};
    step.b = tn_pop_step(formula);
    step.a = kind == TN_STEP_REPEAT || kind == TN_STEP_RETRY ? step.b : tn_pop_step(formula);
    tn_push_step(formula, add_step(formula, step));
}

void tn_apply_retries(tn_formula *formula, const tn_graph *graph, tn_task_id task)
{
    double fail = tn_profile_of(graph, task).fail;
    if (fail > 0)
        tn_apply_step(formula, TN_STEP_RETRY, fail);
}

static tn_step_id pair_up(tn_formula *formula, tn_step_kind kind, const tn_step_id *ids,
                          size_t count)
{
    if (count == 1)
        return ids[0];
    tn_step step = {.kind = kind};
    step.a = pair_up(formula, kind, ids, count / 2);
    step.b = pair_up(formula, kind, ids + count / 2, count - count / 2);
    return add_step(formula, step);
}

void tn_combine(tn_formula *formula, tn_step_kind kind, size_t count)
{
    if (formula->failed)
        return;
    formula->stack.count -= count;
    tn_push_step(formula, pair_up(formula, kind, formula->stack.at + formula->stack.count, count));
}

void tn_formula_free(tn_formula *formula)
{
    free(formula->steps.at);
    free(formula->stack.at);
    *formula = (tn_formula){0};
}
