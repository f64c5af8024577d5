#include "formats/uses.h"

#include <stdlib.h>
#include <string.h>

#define SEPARATORS " \t\n\v\f\r,;"

static tn_where place_of(const tn_model *model, tn_task_id task)
{
    return tn_at(model->file, model->graph.tasks.at[task].line);
}

tn_status tn_add_use(tn_model *model, tn_task_id task, const char *pool, double amount,
                     tn_error *err)
{
    tn_graph *graph = &model->graph;
    tn_where where = place_of(model, task);
    const char *name = tn_name(&graph->names, task);
    if (!(amount >= 0 && amount <= TN_MAX_POOL_SIZE && amount == floor(amount)))
        return tn_fail_at(err, where,
                          "task '%s': its use of '%s' must be a whole number from 0 to %d, not %g",
                          name, pool, TN_MAX_POOL_SIZE, amount);
    if (amount == 0)
        return TN_OK;
    tn_need use = {.amount = (uint32_t)amount};
    TN_TRY(tn_machine_name_pool(&model->machine, pool, &use.pool, where, err));
    tn_task_profile *profile = tn_edit_profile(graph, task);
    if (!profile)
        return tn_no_memory(err);
    if (profile->uses.count == TN_MAX_USES)
        return tn_limit_at(err, where, "task '%s' uses more than %d pools", name, TN_MAX_USES);
    profile->uses.first = (uint32_t)graph->uses.count - profile->uses.count;
    for (size_t i = profile->uses.first; i < graph->uses.count; i++)
        if (graph->uses.at[i].pool == use.pool)
            return tn_fail_at(err, where, "task '%s' names the pool '%s' twice", name, pool);
    if (!TN_PUSH(graph->uses, use))
        return tn_no_memory(err);
    profile->uses.count++;
    return TN_OK;
}

static char *end_of_amount(char *text)
{
    for (ptrdiff_t open = 0; *text && (open > 0 || !strchr(SEPARATORS, *text)); text++)
        open += (*text == '(' || *text == '[') - (*text == ')' || *text == ']');
    return text;
}

/* Cuts the next item from `rest`. Its amount is "1" if it has none. */
static void split_item(char **rest, const char **pool, const char **amount)
{
    char *name_end = *rest + strcspn(*rest, SEPARATORS ":");
    char *mark = name_end + strspn(name_end, " \t");
    char *start = *mark == ':' ? mark + 1 + strspn(mark + 1, " \t") : NULL;
    char *end = start ? end_of_amount(start) : name_end;
    *pool = *rest;
    *amount = start ? start : "1";
    *rest = end + strspn(end, SEPARATORS);
    *name_end = *end = '\0';
}

static tn_status read_items(tn_model *model, tn_task_id task, char *rest, tn_error *err)
{
    while (*rest) {
        const char *pool;
        const char *text;
        double amount;
        split_item(&rest, &pool, &text);
        tn_status status =
            tn_expr_number(text, &(tn_scope){.parameters = &model->parameters}, &amount, err);
        if (status != TN_OK) {
            tn_error_explain(err, place_of(model, task), "uses '%s:%s'", pool, text);
            return status;
        }
        TN_TRY(tn_add_use(model, task, pool, amount, err));
    }
    return TN_OK;
}

tn_status tn_read_uses(tn_model *model, tn_task_id task, const char *text, tn_error *err)
{
    char *copy = strdup(text + strspn(text, SEPARATORS));
    tn_status status = copy ? read_items(model, task, copy, err) : tn_no_memory(err);
    free(copy);
    return status;
}
