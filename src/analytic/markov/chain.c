#include "analytic/markov/chain.h"

#include <float.h>
#include <stdlib.h>

/* Where rates hardly repeat, an index of them all would cost more than it saves. */
enum { MAX_KNOWN_RATES = 1 << 14 };

bool tn_row_add(tn_row *row, uint32_t state, double rate)
{
    for (size_t i = 0; i < row->count; i++) {
        if (row->at[i].state == state) {
            row->at[i].rate += rate;
            return true;
        }
    }
    return TN_PUSH(*row, (tn_jump){state, rate});
}

static uint32_t number_rate(tn_chain *chain, double rate)
{
    uint32_t next = (uint32_t)chain->rates.count;
    uint32_t number = next < MAX_KNOWN_RATES ? tn_keys_add_real(&chain->known_rates, rate) : next;
    return number != next || TN_PUSH(chain->rates, rate) ? number : TN_NONE;
}

bool tn_chain_add_state(tn_chain *chain, const tn_row *row)
{
    if (chain->states == 0 && !TN_PUSH(chain->first, 0))
        return false;
    if (chain->arcs.count + row->count >= TN_NONE || !TN_RESERVE(chain->arcs, row->count + 1))
        return false;
    double total = 0;
    for (size_t i = 0; i < row->count; i++) {
        /* An arc whose rate has underflowed still decides what can be reached. */
        double rate = row->at[i].rate < DBL_MIN ? DBL_MIN : row->at[i].rate;
        uint32_t number = number_rate(chain, rate);
        if (number == TN_NONE)
            return false;
        chain->arcs.at[chain->arcs.count++] = (tn_chain_arc){row->at[i].state, number};
        total += rate;
    }
    chain->states++;
    return TN_PUSH(chain->first, (uint32_t)chain->arcs.count) && TN_PUSH(chain->exit_rate, total);
}

size_t tn_chain_bytes(const tn_chain *chain)
{
    return chain->states * (sizeof(uint32_t) + sizeof(double)) +
           chain->arcs.count * sizeof(tn_chain_arc) + chain->rates.count * sizeof(double);
}

void tn_chain_clear(tn_chain *chain)
{
    chain->states = 0;
    chain->first.count = chain->arcs.count = chain->rates.count = chain->exit_rate.count = 0;
    tn_keys_clear(&chain->known_rates);
}

void tn_chain_free(tn_chain *chain)
{
    free(chain->first.at);
    free(chain->arcs.at);
    free(chain->rates.at);
    free(chain->exit_rate.at);
    tn_keys_free(&chain->known_rates);
    *chain = (tn_chain){0};
}
