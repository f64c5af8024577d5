#include "study/token_distribution.h"

#include "analytic/markov/reachability.h"
#include "compile/builder.h"

/* The search for the last value is kept short, since the net may be unbounded. */
enum { MOST_MARKINGS = 100000, MOST_BYTES = 64 << 20, USUAL_LAST_VALUE = 100 };

/* `is_bound` tells whether the place can never hold more than `last`. */
static tn_status find_last_value(const tn_net *net, tn_distribution_request request,
                                 tn_tokens *last, bool *is_bound, tn_error *err)
{
    tn_tokens capacity = net->places.at[request.place].capacity;
    tn_reachability found = {.is_complete = capacity > 0, .most_tokens = capacity};
    if (request.last < 0 && capacity == 0)
        TN_TRY(tn_explore_markings(
            net, (tn_marking_search){.place = request.place},
            &(tn_markov_limits){.max_states = MOST_MARKINGS, .max_bytes = MOST_BYTES}, &found,
            err));
    *last = request.last >= 0                      ? request.last
            : found.most_tokens < USUAL_LAST_VALUE ? found.most_tokens
                                                   : USUAL_LAST_VALUE;
    *is_bound = found.is_complete && found.most_tokens <= *last;
    return TN_OK;
}

/* A rare number of tokens would keep a simulation going for ever, so it is not watched. */
static void add_probability(tn_prepared_model *prepared, const char *name, tn_place_id place,
                            tn_opcode relation, tn_tokens tokens)
{
    const tn_op code[] = {tn_tokens_op(place), tn_number_op(tokens), tn_operator(relation)};
    tn_op *ops = TN_ARRAY(&prepared->arena, tn_op, TN_LENGTH(code));
    tn_expr *reward = TN_ARRAY(&prepared->arena, tn_expr, 1);
    if (prepared->arena.failed)
        return;
    *reward = (tn_expr){memcpy(ops, code, sizeof code), TN_LENGTH(code)};
    tn_measure measure = {name, TN_MEASURE_REWARD, .reward = reward, .greatest = 1,
                          .is_probability = true};
    prepared->arena.failed |= !TN_PUSH(prepared->measures, measure);
}

tn_status tn_add_token_distribution(tn_prepared_model *prepared, const char *name,
                                    tn_distribution_request request, tn_error *err)
{
    tn_arena *arena = &prepared->arena;
    tn_measure mean = tn_tokens_of(request.place);
    mean.name = name;
    mean.watched = true;
    if (!name || !TN_PUSH(prepared->measures, mean))
        return tn_no_memory(err);
    tn_tokens last;
    bool is_bound;
    TN_TRY(find_last_value(prepared->experiment.net, request, &last, &is_bound, err));
    for (tn_tokens tokens = 0; tokens <= last; tokens++)
        add_probability(prepared, tn_arena_format(arena, "%s.%d", name, tokens), request.place,
                        TN_OP_EQUAL, tokens);
    if (!is_bound)
        add_probability(prepared, tn_measure_name(arena, name, "more"), request.place,
                        TN_OP_GREATER, last);
    return arena->failed ? tn_no_memory(err) : TN_OK;
}
