/* Short ways to write a net in a test, and to ask the Markov solver about it. */
#ifndef TN_TESTS_ANALYTIC_BUILDER_H
#define TN_TESTS_ANALYTIC_BUILDER_H

#include <math.h>

#include "analytic/markov/markov.h"
#include "check.h"

#define CHECK_RELATIVE(actual, expected, tolerance) \
    CHECK_NEAR(actual, expected, (tolerance)*fabs((double)(expected)))

typedef struct {
    char at[96];
} label;

label text(const char *format, ...) TN_PRINTF(1, 2);

tn_place_id place(tn_net *net, const char *name, tn_tokens initial);
tn_expr_id expression(tn_net *net, const char *source);
uint32_t erlang(tn_net *net, unsigned phases);

/* `inputs` and `outputs` list places between spaces. One that the net lacks is added, empty. */
tn_transition_id transition(tn_net *net, const char *name, tn_transition t, const char *inputs,
                            const char *outputs);
tn_transition_id timed(tn_net *net, const char *name, double rate, const char *inputs,
                       const char *outputs);
tn_transition_id immediate(tn_net *net, const char *name, double weight, const char *inputs,
                           const char *outputs);
tn_net *finished(tn_net *net);

/* Ciardo and Tilgner's Kanban line, with n cards in each of its four cells. */
void add_kanban(tn_net *net, tn_tokens n);

extern const tn_markov_limits roomy;

/* `goal` may be NULL. `measures` lists them between semicolons. The question lives in the net. */
tn_question ask(tn_net *net, tn_horizon horizon, double time, const char *goal,
                const char *measures);

/* These end the test if they fail. */
tn_markov_solution solved(const tn_net *net, tn_question question);
double cdf_at(const tn_markov_solution *solution, double time);
double quantile_at(const tn_markov_solution *solution, double p);

/* The status of a solve, with the message in test_error. */
tn_status attempt(const tn_net *net, tn_question question, tn_markov_limits limits);

#endif
