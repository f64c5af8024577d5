/* From the texts of a draft to numbers and expressions. */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "formats/nets/assembly.h"
#include "formats/nets/words.h"

enum { MAX_PARAMETER_CHAIN = 1000 };

tn_status tn_declare(tn_assembly *assembly, tn_names *names, tn_field name, const char *what)
{
    if (tn_names_find(names, name.text) != TN_NONE)
        return tn_fail_at(assembly->err, name.where, "there are two %ss named '%s'", what,
                          name.text);
    return tn_names_add(names, name.text) == TN_NONE ? tn_no_memory(assembly->err) : TN_OK;
}

tn_status tn_look_up(tn_assembly *assembly, const tn_names *names, tn_field name, const char *what,
                     uint32_t *number)
{
    if (name.text && (*number = tn_names_find(names, name.text)) == TN_NONE)
        return tn_fail_at(assembly->err, name.where, "unknown %s '%s'", what, name.text);
    return TN_OK;
}

/* The next word of an expression that counts no tokens, or NULL. Moves *text past it. */
static const char *next_word(tn_draft *draft, const char **text)
{
    while (**text) {
        const char *start = *text;
        *text = tn_skip_word(start + (*start == '#'));
        if (*text == start)
            ++*text;
        else if (*start != '#')
            return tn_draft_trimmed(draft, start, (size_t)(*text - start), TN_NOWHERE).text;
    }
    return NULL;
}

tn_scope tn_scope_of(const tn_assembly *assembly, bool whole)
{
    tn_division greatspn = whole ? TN_WHOLE_DIVISION : TN_WHOLE_IN_COMPARISONS;
    return (tn_scope){&assembly->draft->model->parameters, &assembly->net->place_names,
                      assembly->draft->is_greatspn ? greatspn : TN_REAL_DIVISION,
                      assembly->is_whole};
}

static tn_status explained(tn_assembly *assembly, tn_status status, tn_field field,
                           const char *what)
{
    if (status != TN_OK)
        tn_error_explain(assembly->err, field.where, "%s '%.200s'", what, field.text);
    return status;
}

static tn_status evaluate(tn_assembly *assembly, tn_field field, const char *what, bool whole,
                          double *value)
{
    if (!field.text)
        return TN_OK;
    tn_scope scope = tn_scope_of(assembly, whole);
    return explained(assembly, tn_expr_number(field.text, &scope, value, assembly->err), field,
                     what);
}

tn_status tn_build_real(tn_assembly *assembly, tn_field field, const char *what, double *value)
{
    return evaluate(assembly, field, what, false, value);
}

tn_status tn_build_whole(tn_assembly *assembly, tn_field field, const char *what, double least,
                         double greatest, double *value)
{
    TN_TRY(evaluate(assembly, field, what, true, value));
    if (field.text && !(*value == floor(*value) && *value >= least && *value <= greatest))
        return tn_fail_at(assembly->err, field.where,
                          "%s must be a whole number from %.0f to %.0f, not %.15g", what, least,
                          greatest, *value);
    return TN_OK;
}

tn_status tn_build_function(tn_assembly *assembly, tn_field field, const char *what, bool whole,
                            double *value, tn_expr_id *expr)
{
    if (!field.text || tn_parse_number(field.text, value))
        return TN_OK;
    tn_scope scope = tn_scope_of(assembly, whole);
    const tn_expr *code;
    tn_status status =
        tn_expr_compile(field.text, &scope, &assembly->net->arena, &code, assembly->err);
    TN_TRY(explained(assembly, status, field, what));
    if (tn_expr_is_constant(code))
        *value = code->ops[0].number;
    else
        *expr = tn_net_add_expr(assembly->net, code);
    return TN_OK;
}

/* A parameter is NaN until it is computed. `begun` marks those on the way to this one. */
static tn_status compute(tn_assembly *assembly, uint32_t number, bool *begun, size_t depth)
{
    tn_parameters *parameters = &assembly->draft->model->parameters;
    const tn_draft_parameter *parameter = &assembly->draft->parameters.at[number];
    tn_field name = parameter->name;
    if (!isnan(parameters->values.at[number]))
        return TN_OK;
    const char *last = parameter->last_value.text;
    if (!parameter->value.text)
        return tn_fail_at(assembly->err, name.where,
                          "parameter '%s' has no value: give --set %s=VALUE%s%s", name.text,
                          name.text, last ? "; it was last " : "", last ? last : "");
    if (begun[number])
        return tn_fail_at(assembly->err, name.where, "parameter '%s' depends on itself", name.text);
    if (depth == MAX_PARAMETER_CHAIN)
        return tn_fail_at(assembly->err, name.where,
                          "more than %d parameters each depend on a later one",
                          MAX_PARAMETER_CHAIN);
    begun[number] = true;
    const char *rest = parameter->value.text;
    for (const char *word; (word = next_word(assembly->draft, &rest));) {
        uint32_t used = tn_names_find(&parameters->names, word);
        if (used != TN_NONE)
            TN_TRY(compute(assembly, used, begun, depth + 1));
    }
    return evaluate(assembly, parameter->value, name.text, parameter->whole,
                    &parameters->values.at[number]);
}

tn_status tn_build_parameters(tn_assembly *assembly)
{
    tn_draft *draft = assembly->draft;
    tn_parameters *parameters = &draft->model->parameters;
    const tn_parameters *overrides = draft->reading->overrides;
    bool *begun = TN_ARRAY(&draft->arena, bool, draft->parameters.count);
    assembly->is_whole = TN_ARRAY(&draft->arena, bool, draft->parameters.count);
    for (size_t i = 0; i < draft->parameters.count; i++) {
        tn_field name = draft->parameters.at[i].name;
        TN_TRY(tn_declare(assembly, &parameters->names, name, "parameter"));
        uint32_t override = overrides ? tn_names_find(&overrides->names, name.text) : TN_NONE;
        double value = override == TN_NONE ? NAN : overrides->values.at[override];
        if (!begun || !assembly->is_whole || !tn_parameters_set(parameters, name.text, value))
            return tn_no_memory(assembly->err);
        assembly->is_whole[i] = draft->parameters.at[i].whole;
    }
    for (uint32_t i = 0; i < draft->parameters.count; i++) {
        TN_TRY(compute(assembly, i, begun, 0));
        const tn_draft_parameter *parameter = &draft->parameters.at[i];
        double value = parameters->values.at[i];
        if (parameter->whole && value != floor(value))
            return tn_fail_at(assembly->err, parameter->name.where,
                              "parameter '%s' must be a whole number, not %.15g",
                              parameter->name.text, value);
    }
    return TN_OK;
}
