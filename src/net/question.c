#include "net/question.h"

#include <math.h>

#include "base/text.h"

const char *tn_measure_name(tn_arena *arena, const char *kind, const char *id)
{
    return tn_arena_format(arena, "%s%s%s", kind, id ? "." : "", id ? id : "");
}

tn_status tn_reward_rate(const tn_measure *measure, const tn_tokens *marking, double *rate,
                         tn_error *err)
{
    if (measure->kind == TN_MEASURE_TOKENS)
        *rate = measure->offset + measure->factor * marking[measure->subject];
    else
        *rate = measure->kind == TN_MEASURE_REWARD ? tn_expr_value(measure->reward, marking) : 0;
    if (isfinite(*rate))
        return TN_OK;
    return tn_fail(err, TN_EINPUT, "measure '%s' has no finite value in a reachable marking",
                   measure->name);
}

tn_status tn_goal_holds(const tn_expr *goal, const tn_tokens *marking, bool *holds, tn_error *err)
{
    double value = tn_expr_value(goal, marking);
    *holds = value != 0;
    if (isnan(value))
        return tn_fail(err, TN_EINPUT,
                       "the condition of --until has no value in a reachable marking");
    return TN_OK;
}

static tn_status make_probability(tn_measure *measure, tn_arena *arena, tn_error *err)
{
    size_t count = measure->reward->count;
    tn_expr *expr = TN_ARRAY(arena, tn_expr, 1);
    tn_op *ops = TN_ARRAY(arena, tn_op, count + 2);
    if (!expr || !ops)
        return tn_no_memory(err);
    memcpy(ops, measure->reward->ops, count * sizeof *ops);
    ops[count] = ops[count + 1] = tn_operator(TN_OP_NOT);
    *expr = (tn_expr){ops, count + 2};
    measure->reward = expr;
    measure->least = 0;
    measure->greatest = 1;
    measure->is_probability = true;
    return TN_OK;
}

static tn_status make_throughput(tn_measure *measure, const tn_net *net, const char *transition,
                                 tn_error *err)
{
    measure->kind = TN_MEASURE_THROUGHPUT;
    measure->least = 0;
    measure->subject = tn_names_find(&net->transition_names, transition);
    if (measure->subject == TN_NONE)
        return tn_fail(err, TN_EINPUT, "unknown transition '%s'", transition);
    return TN_OK;
}

const char *tn_name_in_measure(const char *text, tn_arena *arena)
{
    char *name = tn_arena_copy(arena, text);
    size_t length = strcspn(text, "={");
    if (name && text[length] == '=')
        name[length] = '\0';
    return name ? tn_trim(name) : NULL;
}

tn_status tn_measure_parse(const char *text, const tn_net *net, const tn_parameters *parameters,
                           tn_arena *arena, tn_measure *measure, tn_error *err)
{
    const char *name = tn_name_in_measure(text, arena);
    char *body = tn_arena_copy(arena, text);
    if (!name || !body)
        return tn_no_memory(err);
    size_t name_length = strcspn(text, "={");
    if (text[name_length] == '=')
        body += name_length + 1;
    *measure = (tn_measure){name, TN_MEASURE_REWARD, .least = -INFINITY, .greatest = INFINITY};

    body = tn_trim(body);
    char letter = body[0];
    char *inside = letter ? tn_trim(body + 1) : body;
    if (!*measure->name || !letter || !strchr("PEX", letter) || *inside != '{' ||
        inside[strlen(inside) - 1] != '}')
        return tn_fail(err, TN_EINPUT,
                       "write NAME=P{condition}, NAME=E{expression} or NAME=X{transition}");
    inside[strlen(inside) - 1] = '\0';
    inside = tn_trim(inside + 1);
    if (letter == 'X')
        return make_throughput(measure, net, inside, err);

    tn_scope scope = {parameters, &net->place_names, false};
    TN_TRY(tn_expr_compile(inside, &scope, arena, &measure->reward, err));
    return letter == 'P' ? make_probability(measure, arena, err) : TN_OK;
}
