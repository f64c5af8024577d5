#include "net/measure_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

/* As in "- 2 X{serve}". */
typedef struct {
    double factor;
    char letter; /* a capital */
    char *inside;
} term;

typedef struct {
    const tn_net *net;
    const tn_scope *scope;
    tn_arena *arena;
    TN_VECTOR(tn_op) code; /* of the sum of the rewards */
    TN_VECTOR(tn_impulse) impulses;
    tn_error *err;
} sum;

const char *tn_name_in_measure(const char *text, tn_arena *arena)
{
    char *name = tn_arena_copy(arena, text);
    size_t length = strcspn(text, "={");
    if (name && text[length] == '=')
        name[length] = '\0';
    return name ? tn_trim(name) : NULL;
}

static const char *after_name(const char *text)
{
    size_t length = strcspn(text, "={");
    return text[length] == '=' ? text + length + 1 : text;
}

static tn_status misspelt(tn_error *err)
{
    return tn_fail(err, TN_EINPUT,
                   "write NAME=P{condition}, NAME=E{expression} or NAME=X{transition}; for a "
                   "total, C{expression} or N{transition}; a sum, as in 2 X{t} - E{#p}; or for a "
                   "distribution, D{#place}");
}

/* ---- Terms ---- */

/* A sign, which only the first term may lack, and perhaps a number or a parameter. */
static tn_status read_factor(char *text, bool is_first, const tn_scope *scope, double *factor,
                             tn_error *err)
{
    text = tn_trim(text);
    bool has_sign = *text == '+' || *text == '-';
    double sign = *text == '-' ? -1 : 1;
    text = tn_trim(text + has_sign);
    size_t length = strlen(text);
    if (length > 1 && text[length - 1] == '*')
        text[length - 1] = '\0';
    const char *end = text = tn_trim(text);
    while (tn_is_name_character(*end))
        end++;
    *factor = 1;
    if (!(has_sign || is_first) || (*end && !tn_parse_number(text, factor)))
        return misspelt(err);
    if (*text)
        TN_TRY(tn_expr_number(text, scope, factor, err));
    *factor *= sign;
    return TN_OK;
}

/* A name may hold braces, so a term ends only at one that the end or another term follows. */
static char *find_closing_brace(char *text)
{
    for (char *brace = text; (brace = strchr(brace, '}')); brace++) {
        const char *next = tn_skip_space(brace + 1);
        if (!*next || ((*next == '+' || *next == '-') && strchr(next, '{')))
            return brace;
    }
    return NULL;
}

/* Cuts the next term from *text. */
static tn_status read_term(char **text, bool is_first, const tn_scope *scope, term *t,
                           tn_error *err)
{
    char *open = strchr(*text, '{');
    char *close = open ? find_closing_brace(open) : NULL;
    if (!close)
        return misspelt(err);
    *open = *close = '\0';
    char *head = tn_trim(*text);
    if (!*head)
        return misspelt(err);
    char *letter = head + strlen(head) - 1;
    bool ends_a_name =
        letter > head && tn_is_name_character(letter[-1]) && !tn_is_digit(letter[-1]);
    if (ends_a_name)
        return misspelt(err);
    t->letter = (char)(*letter >= 'a' && *letter <= 'z' ? *letter - 'a' + 'A' : *letter);
    t->inside = tn_trim(open + 1);
    *letter = '\0';
    *text = close + 1;
    return read_factor(head, is_first, scope, &t->factor, err);
}

/* ---- Sums ---- */

static void push(sum *s, tn_op op)
{
    s->arena->failed |= !TN_PUSH(s->code, op);
}

static tn_status add_impulse(sum *s, term t)
{
    tn_impulse impulse = {tn_names_find(&s->net->transition_names, t.inside), t.factor};
    if (impulse.transition == TN_NONE && strchr(t.inside, '/'))
        return tn_fail(s->err, TN_EINPUT, "a throughput under a condition is not supported");
    if (impulse.transition == TN_NONE)
        return tn_fail(s->err, TN_EINPUT, "unknown transition '%s'", t.inside);
    return TN_PUSH(s->impulses, impulse) ? TN_OK : tn_no_memory(s->err);
}

/* In GreatSPN's "value / condition", the stroke between them; otherwise NULL. */
static char *find_condition(char *text)
{
    char *stroke = NULL;
    ptrdiff_t parentheses = 0;
    ptrdiff_t brackets = 0;
    if (strchr(text, ':')) /* of "when", whose conditions stand in no brackets */
        return NULL;
    for (char *c = text; *c; c++) {
        parentheses += (*c == '(') - (*c == ')');
        brackets += (*c == '[') - (*c == ']');
        if (!stroke && *c == '/' && parentheses == 0 && brackets == 0)
            stroke = c;
        else if (brackets == 0 && strchr("<=>", *c))
            return stroke;
    }
    return NULL;
}

static tn_status add_reward(sum *s, term t)
{
    const char *text = t.inside;
    char *stroke =
        t.letter == 'E' && s->scope->division != TN_REAL_DIVISION ? find_condition(t.inside) : NULL;
    if (stroke) {
        *stroke = '\0';
        if (!(text = tn_arena_format(s->arena, "If[%s, %s, 0]", stroke + 1, t.inside)))
            return tn_no_memory(s->err);
    }
    const tn_expr *expr;
    TN_TRY(tn_expr_compile(text, s->scope, s->arena, &expr, s->err));
    bool is_first = s->code.count == 0;
    if (!is_first && tn_expr_depth(expr) == TN_EXPR_MAX_DEPTH)
        return tn_fail(s->err, TN_EINPUT, "nested more than %d deep", TN_EXPR_MAX_DEPTH);
    for (size_t i = 0; i < expr->count; i++)
        push(s, expr->ops[i]);
    for (int i = 0; t.letter == 'P' && i < 2; i++)
        push(s, tn_operator(TN_OP_NOT));
    if (t.factor != 1) {
        push(s, tn_number_op(t.factor));
        push(s, tn_operator(TN_OP_MULTIPLY));
    }
    if (!is_first)
        push(s, tn_operator(TN_OP_ADD));
    return TN_OK;
}

/* Copies the sum to the arena. */
static tn_status keep(sum *s, tn_measure *measure)
{
    if (s->code.count == 0)
        push(s, tn_number_op(0));
    tn_expr *reward = TN_ARRAY(s->arena, tn_expr, 1);
    tn_op *ops = TN_ARRAY(s->arena, tn_op, s->code.count);
    tn_impulse *impulses = TN_ARRAY(s->arena, tn_impulse, s->impulses.count);
    if (s->arena->failed)
        return tn_no_memory(s->err);
    for (size_t i = 0; i < s->code.count; i++)
        ops[i] = s->code.at[i];
    for (size_t i = 0; i < s->impulses.count; i++)
        impulses[i] = s->impulses.at[i];
    *reward = (tn_expr){ops, s->code.count};
    measure->reward = reward;
    measure->impulses = impulses;
    measure->impulse_count = s->impulses.count;
    return TN_OK;
}

/* A term on its own has a known range, and a throughput a kind of its own. */
static void specialise(const sum *s, char letter, tn_measure *measure)
{
    if (strchr("PXN", letter))
        measure->least = 0;
    if (letter == 'P') {
        measure->greatest = 1;
        measure->is_probability = true;
    } else if (letter == 'X') {
        measure->kind = TN_MEASURE_THROUGHPUT;
        measure->subject = s->impulses.at[0].transition;
        measure->impulse_count = 0;
    }
}

static tn_status read_sum(sum *s, char *text, tn_measure *measure)
{
    size_t terms = 0;
    term t = {0};
    do {
        TN_TRY(read_term(&text, terms == 0, s->scope, &t, s->err));
        if (!strchr("PEXCN", t.letter))
            return misspelt(s->err);
        bool accumulates = t.letter == 'C' || t.letter == 'N';
        if (terms++ > 0 && accumulates != measure->accumulates)
            return tn_fail(s->err, TN_EINPUT, "totals (C, N) cannot be added to P, E or X");
        measure->accumulates = accumulates;
        TN_TRY(t.letter == 'X' || t.letter == 'N' ? add_impulse(s, t) : add_reward(s, t));
    } while (*tn_skip_space(text));
    TN_TRY(keep(s, measure));
    if (terms == 1 && t.factor == 1)
        specialise(s, t.letter, measure);
    return TN_OK;
}

tn_status tn_measure_parse_sum(const char *text, const tn_net *net, const tn_scope *scope,
                               tn_arena *arena, tn_measure *measure, tn_error *err)
{
    *measure = (tn_measure){.kind = TN_MEASURE_REWARD, .least = -INFINITY, .greatest = INFINITY};
    sum s = {net, scope, arena, .err = err};
    char *copy = tn_arena_copy(arena, text);
    tn_status status = copy ? read_sum(&s, copy, measure) : tn_no_memory(err);
    free(s.code.at);
    free(s.impulses.at);
    return status;
}

tn_status tn_measure_parse(const char *text, const tn_net *net, const tn_parameters *parameters,
                           tn_arena *arena, tn_measure *measure, tn_error *err)
{
    const char *name = tn_name_in_measure(text, arena);
    if (!name)
        return tn_no_memory(err);
    if (!*name)
        return misspelt(err);
    tn_scope scope = {.parameters = parameters, .places = &net->place_names};
    TN_TRY(tn_measure_parse_sum(after_name(text), net, &scope, arena, measure, err));
    measure->name = name;
    return TN_OK;
}

/* ---- Distributions ---- */

static tn_status read_last_value(const char *text, const tn_scope *scope, tn_tokens *last,
                                 tn_error *err)
{
    double value;
    TN_TRY(tn_expr_number(text, scope, &value, err));
    if (value != floor(value) || value < 0 || value > TN_LONGEST_DISTRIBUTION)
        return tn_fail(err, TN_EINPUT, "the last value must be a whole number from 0 to %d",
                       TN_LONGEST_DISTRIBUTION);
    *last = (tn_tokens)value;
    return TN_OK;
}

tn_status tn_distribution_parse(const char *text, const tn_net *net,
                                const tn_parameters *parameters, tn_arena *arena,
                                tn_distribution_request *request, tn_error *err)
{
    *request = (tn_distribution_request){TN_NONE, -1};
    const char *body = tn_skip_space(after_name(text));
    if ((*body != 'D' && *body != 'd') || *tn_skip_space(body + 1) != '{')
        return TN_OK;
    char *rest = tn_arena_copy(arena, body);
    if (!rest)
        return tn_no_memory(err);
    tn_scope scope = {.parameters = parameters, .places = &net->place_names};
    term t = {0};
    TN_TRY(read_term(&rest, true, &scope, &t, err));
    if (*tn_skip_space(rest) || *tn_skip_space(text) == '=')
        return misspelt(err);

    char *comma = strrchr(t.inside, ',');
    if (comma && !strpbrk(comma, "\")")) { /* it is no part of the name */
        *comma = '\0';
        TN_TRY(read_last_value(comma + 1, &scope, &request->last, err));
    }
    const tn_expr *tokens;
    TN_TRY(tn_expr_compile(t.inside, &scope, arena, &tokens, err));
    if (tokens->count != 1 || tokens->ops[0].code != TN_OP_TOKENS)
        return tn_fail(err, TN_EINPUT, "write D{#place}, or D{#place, last value}");
    request->place = tokens->ops[0].place;
    return TN_OK;
}
