#include <math.h>

#include "base/expr.h"

static double factorial(double n)
{
    return n >= 0 && n == floor(n) ? round(tgamma(n + 1)) : NAN;
}

static double binomial(double n, double k)
{
    if (k < 0 || k > n)
        return 0;
    double product = 1;
    for (int i = 1; i <= fmin(k, n - k) && isfinite(product); i++)
        product = product * (n - i + 1) / i;
    return product;
}

/* clang-format off */
static double apply_one(tn_opcode code, double x)
{
    switch (code) {
    case TN_OP_NEGATE:    return -x;
    case TN_OP_NOT:       return x == 0;
    case TN_OP_ABS:       return fabs(x);
    case TN_OP_FLOOR:     return floor(x);
    case TN_OP_CEIL:      return ceil(x);
    case TN_OP_ROUND:     return round(x);
    case TN_OP_SQRT:      return sqrt(x);
    case TN_OP_EXP:       return exp(x);
    case TN_OP_LOG:       return log(x);
    case TN_OP_SIN:       return sin(x);
    case TN_OP_COS:       return cos(x);
    case TN_OP_TAN:       return tan(x);
    case TN_OP_ASIN:      return asin(x);
    case TN_OP_ACOS:      return acos(x);
    case TN_OP_ATAN:      return atan(x);
    case TN_OP_FACTORIAL: return factorial(x);
    default:              return NAN;
    }
}

static double apply_two(tn_opcode code, double x, double y)
{
    if (isunordered(x, y) && code != TN_OP_AND && code != TN_OP_OR)
        return NAN; /* a comparison must not turn 0/0 into a plain "false" */
    switch (code) {
    case TN_OP_ADD:           return x + y;
    case TN_OP_SUBTRACT:      return x - y;
    case TN_OP_MULTIPLY:      return x * y;
    case TN_OP_DIVIDE:        return x / y;
    case TN_OP_POWER:         return pow(x, y);
    case TN_OP_MOD:           return fmod(x, y);
    case TN_OP_MIN:           return x < y ? x : y;
    case TN_OP_MAX:           return x > y ? x : y;
    case TN_OP_QUOTIENT:      return trunc(x / y);
    case TN_OP_BINOMIAL:      return binomial(x, y);
    case TN_OP_LESS:          return x < y;
    case TN_OP_LESS_EQUAL:    return x <= y;
    case TN_OP_GREATER:       return x > y;
    case TN_OP_GREATER_EQUAL: return x >= y;
    case TN_OP_EQUAL:         return x == y;
    case TN_OP_NOT_EQUAL:     return x != y;
    case TN_OP_AND:           return x == 0 || y == 0 ? 0 : isunordered(x, y) ? NAN : 1;
    case TN_OP_OR:            return fabs(x) > 0 || fabs(y) > 0 ? 1 : isunordered(x, y) ? NAN : 0;
    default:                  return NAN;
    }
}
/* clang-format on */

/* NOLINTBEGIN(clang-analyzer-core.*): the compiler emits operands before their operator */
double tn_expr_value(const tn_expr *expr, const tn_tokens *marking)
{
    double stack[TN_EXPR_MAX_DEPTH];
    double *top = stack;
    for (const tn_op *op = expr->ops; op < expr->ops + expr->count; op++) {
        size_t operands = tn_op_operands(op->code);
        top -= operands;
        if (operands == 0)
            *top = op->code == TN_OP_NUMBER ? op->number : marking[op->place];
        else if (operands == 1)
            *top = op->code == TN_OP_NOT && isnan(*top) ? NAN : apply_one(op->code, *top);
        else if (operands == 2)
            *top = apply_two(op->code, top[0], top[1]);
        else
            *top = isnan(top[0]) ? NAN : top[0] != 0 ? top[1] : top[2];
        top++;
    }
    return stack[0];
}
/* NOLINTEND(clang-analyzer-core.*) */

size_t tn_expr_depth(const tn_expr *expr)
{
    size_t height = 0;
    size_t depth = 0;
    for (size_t i = 0; i < expr->count; i++) {
        height = height + 1 - tn_op_operands(expr->ops[i].code);
        depth = height > depth ? height : depth;
    }
    return depth;
}
