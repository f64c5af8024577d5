/* Expressions over parameters and token counts, compiled once to postfix code.
 *
 * The syntax (docs/model-format.md) takes in GreatSPN's and PIPE's: `min(a, b)` or `Min[a, b]`,
 * `#P` or `#(P)`, `&&` or `&`, `==` or `=`. Truth is 1 or 0. Parameters and all else that is
 * constant are folded into numbers. */
#ifndef TN_BASE_EXPR_H
#define TN_BASE_EXPR_H

#include "base/error.h"
#include "base/parameters.h"

typedef int32_t tn_tokens;
#define TN_MAX_TOKENS INT32_MAX

enum { TN_EXPR_MAX_DEPTH = 128 };

/* clang-format off */
typedef enum {
    TN_OP_NUMBER, TN_OP_TOKENS,
    /* one operand */
    TN_OP_NEGATE, TN_OP_NOT, TN_OP_ABS, TN_OP_FLOOR, TN_OP_CEIL, TN_OP_ROUND, TN_OP_SQRT,
    TN_OP_EXP, TN_OP_LOG, TN_OP_SIN, TN_OP_COS, TN_OP_TAN, TN_OP_ASIN, TN_OP_ACOS, TN_OP_ATAN,
    TN_OP_FACTORIAL,
    /* two */
    TN_OP_ADD, TN_OP_SUBTRACT, TN_OP_MULTIPLY, TN_OP_DIVIDE, TN_OP_POWER, TN_OP_MOD, TN_OP_MIN,
    TN_OP_MAX, TN_OP_QUOTIENT, TN_OP_BINOMIAL, TN_OP_LESS, TN_OP_LESS_EQUAL, TN_OP_GREATER,
    TN_OP_GREATER_EQUAL, TN_OP_EQUAL, TN_OP_NOT_EQUAL, TN_OP_AND, TN_OP_OR,
    /* three */
    TN_OP_IF
} tn_opcode;
/* clang-format on */

typedef struct {
    tn_opcode code;
    uint32_t place; /* of TN_OP_TOKENS */
    double number;  /* of TN_OP_NUMBER */
} tn_op;

static inline tn_op tn_number_op(double number)
{
    return (tn_op){.code = TN_OP_NUMBER, .number = number};
}

static inline tn_op tn_tokens_op(uint32_t place)
{
    return (tn_op){.code = TN_OP_TOKENS, .place = place};
}

static inline tn_op tn_operator(tn_opcode code)
{
    return (tn_op){.code = code};
}

typedef struct {
    const tn_op *ops;
    size_t count;
} tn_expr;

/* Where `/` and Fract round towards zero. GreatSPN's two kinds of expression do so only among
 * integers: not where a number with a point, a real parameter or a real function takes part. */
typedef enum {
    TN_REAL_DIVISION,       /* nowhere */
    TN_WHOLE_DIVISION,      /* everywhere but in the argument of floor, sqrt and the like */
    TN_WHOLE_IN_COMPARISONS /* on the two sides of a comparison */
} tn_division;

/* What an expression may name. Any table may be NULL. */
typedef struct {
    const tn_parameters *parameters;
    const tn_names *places;
    tn_division division;
    const bool *is_whole; /* [parameters]; the others are real */
} tn_scope;

/* Compiles into an arena. An error gives the cause alone: add the place with tn_error_explain. */
tn_status tn_expr_compile(const char *text, const tn_scope *scope, tn_arena *arena,
                          const tn_expr **out, tn_error *err);

/* The finite value of an expression that names no place. Quick for a plain number. */
tn_status tn_expr_number(const char *text, const tn_scope *scope, double *value, tn_error *err);

/* The value in a marking. It can be NaN or infinite: the caller knows what is valid. */
double tn_expr_value(const tn_expr *expr, const tn_tokens *marking);

/* The most values that it holds at once. */
size_t tn_expr_depth(const tn_expr *expr);

static inline bool tn_expr_is_constant(const tn_expr *expr)
{
    return expr->count == 1 && expr->ops[0].code == TN_OP_NUMBER;
}

static inline size_t tn_op_operands(tn_opcode code)
{
    return code == TN_OP_IF ? 3 : code >= TN_OP_ADD ? 2 : code >= TN_OP_NEGATE ? 1 : 0;
}

#endif
