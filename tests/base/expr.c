#include "base/expr.h"

#include <math.h>
#include <string.h>

#include "check.h"

/* With a whole n = 3, a real r = 3, an open parameter K, and 2, 0 and 5 tokens in A, B and "far
 * away". */
static tn_status evaluate(const char *text, tn_division division, double *value)
{
    tn_parameters parameters = {0};
    tn_parameters_set(&parameters, "n", 3);
    tn_parameters_set(&parameters, "K", NAN);
    tn_parameters_set(&parameters, "r", 3);
    tn_names places = {0};
    tn_names_add(&places, "A");
    tn_names_add(&places, "B");
    tn_names_add(&places, "far away");
    tn_arena arena = {0};
    const tn_expr *expr;
    tn_scope scope = {&parameters, &places, division, (const bool[]){true, false, false}};
    tn_status status = tn_expr_compile(text, &scope, &arena, &expr, &test_error);
    if (status == TN_OK)
        *value = tn_expr_value(expr, (const tn_tokens[]){2, 0, 5});
    tn_arena_free(&arena);
    tn_names_free(&places);
    tn_parameters_free(&parameters);
    return status;
}

TEST(expr, values)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"1 + 2 * n", 7},
        {"8 - 2 - 1", 5},
        {"2^3^2", 512},
        {"-2^2", -4},
        {"2^-1", 0.5},
        {"1/2", 0.5},
        {".5e1 * -#A", -10},
        {"#(far away) + #\"far away\"", 10},
        {"#A > 1 && #B == 0", 1},
        {"#A = 2 & ~(#B /= 0)", 1},
        {"!#A > 2", 1},
        {"#B -> False", 1},
        {"#A <-> n", 1},
        {"1 || 0 && 0", 1},
        {"min(7, #A, 4)", 2},
        {"If[#B > 0, 1 / #B, 9]", 9},
        {"Binomial[5, #A]", 10},
        {"Factorial[n] + Mod[7, 4]", 9},
        {"#B > 0 && #B / #B > 0", 0},
        {"when #A > 2 : 1; when #A > 1 : 2; ever 3;", 2},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        double value;
        REQUIRE_OK(evaluate(cases[i].text, TN_REAL_DIVISION, &value));
        check_near(value, cases[i].value, 0, cases[i].text, __FILE__, __LINE__);
    }
}

/* By the rules int_mdexpr, real_mdexpr and logic_mdcond of GreatSPN's grammar. */
TEST(expr, greatspn_divides_integers_without_a_remainder)
{
    static const struct {
        const char *text;
        double as_integer, as_real;
    } cases[] = {
        {"7 / #A", 3, 3.5},
        {"-7 / #A", -3, -3.5},
        {"Fract[n, 2]", 1, 1.5},
        {"n / 2 * 2", 2, 3},
        {"n / 2 * 2.0", 3, 3},
        {"r / 2", 1.5, 1.5},
        {"Ceil[n / 2]", 2, 2},
        {"Ceil[r] / 2", 1, 1.5},
        {"Sqrt[9] / 2", 1.5, 1.5},
        {"Max[n / 2, 0]", 1, 1.5},
        {"If[n / 2 == 1, 4.0, 1.0]", 4, 4},
        {"If[n / 2 == 1.5, n / 2, 0]", 1, 1.5},
        {"0.5 * If[1 == Fract[n, #A], 1, 0]", 0.5, 0.5},
        {"n / 2 == 1 && r / 2 > 1", 1, 1},
        {"when n / #A == 1 : 1 / 4; ever 2;", 0, 0.25},
        {"ever n / 2;", 1, 1.5},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++) {
        double value;
        REQUIRE_OK(evaluate(cases[i].text, TN_WHOLE_DIVISION, &value));
        check_near(value, cases[i].as_integer, 0, cases[i].text, __FILE__, __LINE__);
        REQUIRE_OK(evaluate(cases[i].text, TN_WHOLE_IN_COMPARISONS, &value));
        check_near(value, cases[i].as_real, 0, cases[i].text, __FILE__, __LINE__);
    }
}

TEST(expr, a_comparison_does_not_hide_a_missing_value)
{
    double value;
    REQUIRE_OK(evaluate("!(#B / #B > 0)", TN_REAL_DIVISION, &value));
    CHECK(isnan(value));
}

TEST(expr, errors_name_their_cause)
{
    static const char *const cases[][2] = {
        {"", "at the end"},
        {"1 +", "at the end"},
        {"(1", "expected ')'"},
        {"1 2", "an operator at '2'"},
        {"m", "unknown parameter 'm'"},
        {"K + 1", "--set K=VALUE"},
        {"#C", "unknown place 'C'"},
        {"A", "write #A"},
        {"1/0", "not a finite"},
        {"f(1)", "unknown function"},
        {"1e999", "a finite number"},
        {"0 < #A < 2", "do not chain"},
    };
    double value;
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_FAILS(evaluate(cases[i][0], TN_REAL_DIVISION, &value), TN_EINPUT, cases[i][1]);
    char deep[100000] = "";
    memset(deep, '(', sizeof deep - 1);
    CHECK_FAILS(evaluate(deep, TN_REAL_DIVISION, &value), TN_EINPUT, "nested more than");
}
