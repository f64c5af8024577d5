/* A precedence-climbing parser that emits postfix code. Constants are folded afterwards, once it is
 * known which divisions are between integers. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/expr.h"
#include "base/number.h"

enum { LONGEST_NAME = 512 };

typedef struct {
    const char *at;
    const tn_scope *scope;
    TN_VECTOR(tn_op) ops;
    size_t nesting;              /* of the parser's recursion */
    size_t height;               /* of the evaluator's stack, after the code so far */
    TN_VECTOR(size_t) divisions; /* those among the ops that may yet turn out to be whole */
    bool is_real;                /* a real number takes part in the operand being read */
    char name[LONGEST_NAME];
    tn_error *err;
} parser;

enum {
    ANY,
    IMPLICATION,
    DISJUNCTION,
    CONJUNCTION,
    NEGATION,
    COMPARISON,
    SUM,
    PRODUCT,
    SIGN,
    POWER
};

typedef struct {
    const char *symbol;
    int binding;
    tn_opcode code;
    bool negates_left;
    bool negates_right;
} infix;

/* A symbol stands before any shorter one that it starts with. */
static const infix infixes[] = {
    {"<->", IMPLICATION, TN_OP_EQUAL, true, true},
    {"->", IMPLICATION, TN_OP_OR, true, false},
    {"||", DISJUNCTION, TN_OP_OR, false, false},
    {"|", DISJUNCTION, TN_OP_OR, false, false},
    {"&&", CONJUNCTION, TN_OP_AND, false, false},
    {"&", CONJUNCTION, TN_OP_AND, false, false},
    {"<=", COMPARISON, TN_OP_LESS_EQUAL, false, false},
    {">=", COMPARISON, TN_OP_GREATER_EQUAL, false, false},
    {"==", COMPARISON, TN_OP_EQUAL, false, false},
    {"!=", COMPARISON, TN_OP_NOT_EQUAL, false, false},
    {"/=", COMPARISON, TN_OP_NOT_EQUAL, false, false},
    {"<", COMPARISON, TN_OP_LESS, false, false},
    {">", COMPARISON, TN_OP_GREATER, false, false},
    {"=", COMPARISON, TN_OP_EQUAL, false, false},
    {"+", SUM, TN_OP_ADD, false, false},
    {"-", SUM, TN_OP_SUBTRACT, false, false},
    {"*", PRODUCT, TN_OP_MULTIPLY, false, false},
    {"/", PRODUCT, TN_OP_DIVIDE, false, false},
    {"^", POWER, TN_OP_POWER, false, false},
};

static const struct {
    const char *name;
    tn_opcode code;
} functions[] = {
    {"abs", TN_OP_ABS},           {"floor", TN_OP_FLOOR},  {"ceil", TN_OP_CEIL},
    {"round", TN_OP_ROUND},       {"sqrt", TN_OP_SQRT},    {"exp", TN_OP_EXP},
    {"log", TN_OP_LOG},           {"sin", TN_OP_SIN},      {"cos", TN_OP_COS},
    {"tan", TN_OP_TAN},           {"asin", TN_OP_ASIN},    {"acos", TN_OP_ACOS},
    {"atan", TN_OP_ATAN},         {"pow", TN_OP_POWER},    {"mod", TN_OP_MOD},
    {"min", TN_OP_MIN},           {"max", TN_OP_MAX},      {"if", TN_OP_IF},
    {"binomial", TN_OP_BINOMIAL}, {"fract", TN_OP_DIVIDE}, {"factorial", TN_OP_FACTORIAL},
    {"quotient", TN_OP_QUOTIENT},
};

static tn_status parse(parser *p, int binding);

static bool accept(parser *p, const char *symbol)
{
    p->at = tn_skip_space(p->at);
    bool found = strncmp(p->at, symbol, strlen(symbol)) == 0;
    if (found)
        p->at += strlen(symbol);
    return found;
}

static tn_status expected(const parser *p, const char *what)
{
    if (!*p->at)
        return tn_fail(p->err, TN_EINPUT, "expected %s at the end", what);
    return tn_fail(p->err, TN_EINPUT, "expected %s at '%s'", what, p->at);
}

static tn_status expect(parser *p, const char *symbol)
{
    const char quoted[] = {'\'', symbol[0], '\'', '\0'};
    return accept(p, symbol) ? TN_OK : expected(p, quoted);
}

static tn_status too_deep(const parser *p)
{
    return tn_fail(p->err, TN_EINPUT, "nested more than %d deep", TN_EXPR_MAX_DEPTH);
}

static tn_status emit(parser *p, tn_op op)
{
    size_t operands = tn_op_operands(op.code);
    p->height = p->height + 1 - operands;
    if (p->height > TN_EXPR_MAX_DEPTH)
        return too_deep(p);
    bool may_be_whole = op.code == TN_OP_DIVIDE && p->scope->division != TN_REAL_DIVISION;
    if ((may_be_whole && !TN_PUSH(p->divisions, p->ops.count)) || !TN_PUSH(p->ops, op))
        return tn_no_memory(p->err);
    return TN_OK;
}

/* Makes the open divisions from `first` on whole, unless a real number takes part. */
static void settle_divisions(parser *p, size_t first)
{
    for (size_t i = first; !p->is_real && i < p->divisions.count; i++)
        p->ops.at[p->divisions.at[i]].code = TN_OP_QUOTIENT;
    p->divisions.count = first;
}

static void fold_constants(parser *p)
{
    size_t kept = 0;
    for (size_t next = 0; next < p->ops.count; next++) {
        size_t operands = tn_op_operands(p->ops.at[next].code);
        p->ops.at[kept++] = p->ops.at[next];
        tn_op *first = &p->ops.at[kept - 1 - operands];
        bool constant = operands > 0;
        for (size_t i = 0; i < operands; i++)
            constant = constant && first[i].code == TN_OP_NUMBER;
        if (constant) {
            first->number = tn_expr_value(&(tn_expr){first, operands + 1}, NULL);
            kept -= operands;
        }
    }
    p->ops.count = kept;
}

static tn_status emit_code(parser *p, tn_opcode code)
{
    return emit(p, (tn_op){.code = code});
}

static tn_status emit_number(parser *p, double number)
{
    return emit(p, (tn_op){.code = TN_OP_NUMBER, .number = number});
}

/* Reads into p->name: up to `closer`, or where that is 0, as far as a plain name goes. A
 * backslash before a character within quotes stands for that character. */
static tn_status read_name(parser *p, char closer)
{
    size_t length = 0;
    for (; closer ? *p->at && *p->at != closer : tn_is_name_character(*p->at); p->at++) {
        if (length + 1 == LONGEST_NAME)
            return tn_fail(p->err, TN_EINPUT, "a name is longer than %d bytes", LONGEST_NAME - 1);
        p->at += closer == '"' && p->at[0] == '\\' && p->at[1];
        p->name[length++] = *p->at;
    }
    while (closer == ')' && length > 0 && tn_is_space(p->name[length - 1]))
        length--;
    p->name[length] = '\0';
    if (length == 0)
        return expected(p, "a name");
    return closer ? expect(p, (const char[]){closer, '\0'}) : TN_OK;
}

/* After the '#': P, (P) or "P". */
static tn_status parse_tokens(parser *p)
{
    if (accept(p, "(")) {
        p->at = tn_skip_space(p->at);
        TN_TRY(read_name(p, ')'));
    } else {
        TN_TRY(read_name(p, accept(p, "\"") ? '"' : '\0'));
    }
    if (!p->scope->places)
        return tn_fail(p->err, TN_EINPUT, "#%s: this value cannot depend on the marking", p->name);
    uint32_t place = tn_names_find(p->scope->places, p->name);
    if (place == TN_NONE)
        return tn_fail(p->err, TN_EINPUT, "unknown place '%s'", p->name);
    return emit(p, (tn_op){.code = TN_OP_TOKENS, .place = place});
}

static tn_status parse_call(parser *p, const char *closer)
{
    size_t i = 0;
    while (i < TN_LENGTH(functions) && !tn_same_keyword(p->name, functions[i].name))
        i++;
    if (i == TN_LENGTH(functions))
        return tn_fail(p->err, TN_EINPUT, "unknown function '%s'", p->name);

    tn_opcode code = functions[i].code;
    size_t outer_divisions = p->divisions.count;
    bool was_real = p->is_real;
    for (size_t operand = 0; operand < tn_op_operands(code); operand++) {
        if (operand > 0)
            TN_TRY(expect(p, ","));
        TN_TRY(parse(p, ANY));
    }
    TN_TRY(emit_code(p, code));
    if (code >= TN_OP_FLOOR && code <= TN_OP_ATAN) { /* these take a real number */
        p->divisions.count = outer_divisions;
        p->is_real = was_real || code > TN_OP_ROUND;
    }
    while ((code == TN_OP_MIN || code == TN_OP_MAX) && accept(p, ",")) {
        TN_TRY(parse(p, ANY));
        TN_TRY(emit_code(p, code));
    }
    return expect(p, closer);
}

/* GreatSPN's "when c : a; when d : b; ever e;", after the first "when". */
static tn_status parse_cases(parser *p)
{
    size_t cases = 0;
    do {
        TN_TRY(parse(p, ANY));
        TN_TRY(expect(p, ":"));
        TN_TRY(parse(p, ANY));
        TN_TRY(expect(p, ";"));
        cases++;
    } while (accept(p, "when"));
    if (!accept(p, "ever"))
        return expected(p, "'when' or 'ever'");
    TN_TRY(parse(p, ANY));
    accept(p, ";");
    for (; cases > 0; cases--)
        TN_TRY(emit_code(p, TN_OP_IF));
    return TN_OK;
}

static tn_status parse_word(parser *p)
{
    TN_TRY(read_name(p, '\0'));
    const tn_parameters *parameters = p->scope->parameters;
    uint32_t number = parameters ? tn_names_find(&parameters->names, p->name) : TN_NONE;
    if (number == TN_NONE && strcmp(p->name, "when") == 0)
        return parse_cases(p);
    if (number == TN_NONE && strcmp(p->name, "ever") == 0 && *tn_skip_space(p->at)) {
        TN_TRY(parse(p, ANY));
        accept(p, ";");
        return TN_OK;
    }
    if (accept(p, "("))
        return parse_call(p, ")");
    if (accept(p, "["))
        return parse_call(p, "]");

    if (number != TN_NONE && isnan(parameters->values.at[number]))
        return tn_fail(p->err, TN_EINPUT, "parameter '%s' has no value: give --set %s=VALUE",
                       p->name, p->name);
    if (number != TN_NONE) {
        p->is_real |= !p->scope->is_whole || !p->scope->is_whole[number];
        return emit_number(p, parameters->values.at[number]);
    }
    if (tn_same_keyword(p->name, "true") || tn_same_keyword(p->name, "false"))
        return emit_number(p, tn_same_keyword(p->name, "true"));
    if (p->scope->places && tn_names_find(p->scope->places, p->name) != TN_NONE)
        return tn_fail(p->err, TN_EINPUT, "'%s' is a place: write #%s for its tokens", p->name,
                       p->name);
    return tn_fail(p->err, TN_EINPUT, "unknown parameter '%s'", p->name);
}

static tn_status parse_operand(parser *p)
{
    if (accept(p, "(")) {
        TN_TRY(parse(p, ANY));
        return expect(p, ")");
    }
    if (accept(p, "-")) {
        TN_TRY(parse(p, SIGN));
        return emit_code(p, TN_OP_NEGATE);
    }
    if (accept(p, "!") || accept(p, "~")) {
        TN_TRY(parse(p, NEGATION));
        return emit_code(p, TN_OP_NOT);
    }
    if (accept(p, "+"))
        return parse(p, SIGN);
    if (accept(p, "#"))
        return parse_tokens(p);
    if (tn_is_name_character(*p->at) && !tn_is_digit(*p->at))
        return parse_word(p);

    double number;
    const char *end = tn_scan_number(p->at, &number);
    if (!end)
        return expected(p, "a finite number or a name");
    p->is_real |= number != floor(number) || memchr(p->at, '.', (size_t)(end - p->at));
    p->at = end;
    return emit_number(p, number);
}

static const infix *next_infix(parser *p)
{
    p->at = tn_skip_space(p->at);
    for (size_t i = 0; i < TN_LENGTH(infixes); i++)
        if (strncmp(p->at, infixes[i].symbol, strlen(infixes[i].symbol)) == 0)
            return &infixes[i];
    return NULL;
}

/* Parses as far as the operators bind more tightly than `binding`. */
static tn_status parse(parser *p, int binding)
{
    if (++p->nesting > TN_EXPR_MAX_DEPTH)
        return too_deep(p);
    size_t outer_divisions = p->divisions.count;
    bool was_real = p->is_real;
    p->is_real = false;
    TN_TRY(parse_operand(p));
    bool compared = false;
    for (const infix *op; (op = next_infix(p)) && op->binding > binding;) {
        if (compared && op->binding == COMPARISON)
            return tn_fail(p->err, TN_EINPUT, "comparisons do not chain: join them with &&");
        compared = op->binding == COMPARISON;
        p->at += strlen(op->symbol);
        if (op->negates_left)
            TN_TRY(emit_code(p, TN_OP_NOT));
        bool groups_from_right = op->binding == POWER || op->binding == IMPLICATION;
        TN_TRY(parse(p, op->binding - groups_from_right));
        if (op->negates_right)
            TN_TRY(emit_code(p, TN_OP_NOT));
        TN_TRY(emit_code(p, op->code));
        if (compared) {
            settle_divisions(p, outer_divisions);
            p->is_real = false;
        }
    }
    p->is_real |= was_real;
    p->nesting--;
    return TN_OK;
}

static tn_status parse_whole(parser *p, tn_arena *arena, const tn_expr **out)
{
    TN_TRY(parse(p, ANY));
    if (*p->at)
        return expected(p, "an operator");
    if (p->scope->division == TN_WHOLE_DIVISION)
        settle_divisions(p, 0);
    fold_constants(p);
    tn_expr *expr = TN_ARRAY(arena, tn_expr, 1);
    tn_op *ops = TN_ARRAY(arena, tn_op, p->ops.count);
    if (!expr || !ops)
        return tn_no_memory(p->err);
    for (size_t i = 0; i < p->ops.count; i++)
        ops[i] = p->ops.at[i];
    *expr = (tn_expr){ops, p->ops.count};
    if (tn_expr_is_constant(expr) && !isfinite(ops[0].number))
        return tn_fail(p->err, TN_EINPUT, "the value is not a finite number");
    *out = expr;
    return TN_OK;
}

tn_status tn_expr_compile(const char *text, const tn_scope *scope, tn_arena *arena,
                          const tn_expr **out, tn_error *err)
{
    parser p = {.at = text, .scope = scope, .err = err};
    tn_status status = parse_whole(&p, arena, out);
    free(p.ops.at);
    free(p.divisions.at);
    return status;
}

tn_status tn_expr_number(const char *text, const tn_scope *scope, double *value, tn_error *err)
{
    if (tn_parse_number(text, value))
        return TN_OK;
    tn_scope constants = *scope;
    constants.places = NULL;
    tn_arena arena = {0};
    const tn_expr *expr;
    tn_status status = tn_expr_compile(text, &constants, &arena, &expr, err);
    if (status == TN_OK)
        *value = tn_expr_value(expr, NULL);
    tn_arena_free(&arena);
    return status;
}
