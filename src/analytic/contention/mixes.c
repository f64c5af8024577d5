#include "analytic/contention/mixes.h"

#include <stdlib.h>
#include <string.h>

#include "analytic/markov/balance.h"

tn_status tn_mixes_init(tn_mixes *mixes, const tn_task_system *system, tn_error *err)
{
    *mixes = (tn_mixes){.system = system};
    uint32_t *servers = TN_ARRAY(&mixes->arena, uint32_t, system->stations);
    mixes->station = TN_ARRAY(&mixes->arena, uint32_t, system->stations);
    mixes->queue_at = TN_ARRAY(&mixes->arena, uint32_t, system->stations);
    if (mixes->arena.failed)
        return tn_no_memory(err);
    uint32_t count = 0;
    for (uint32_t station = 0; station < system->stations; station++) {
        mixes->queue_at[station] = system->servers[station] > 0 ? count : TN_NONE;
        servers[count] = system->servers[station];
        mixes->station[count] = station;
        count += system->servers[station] > 0;
    }
    mixes->queues = (tn_queues){count, servers};
    mixes->row_length = tn_mva_row_length(mixes->queues);
    mixes->demands = TN_ARRAY(&mixes->arena, double, (size_t)count *TN_LARGEST_MIX);
    return mixes->arena.failed ? tn_no_memory(err) : TN_OK;
}

void tn_mixes_free(tn_mixes *mixes)
{
    tn_keys_free(&mixes->known);
    free(mixes->rows.at);
    tn_arena_free(&mixes->arena);
}

size_t tn_mixes_bytes(const tn_mixes *mixes)
{
    return tn_keys_bytes(&mixes->known) + mixes->rows.count * sizeof(double);
}

/* Finds where a mix's row starts, and makes room if it is new. */
static tn_status find_row(tn_mixes *mixes, const tn_mix_of_tasks *mix, size_t *row, bool *is_new,
                          tn_error *err)
{
    uint64_t words[TN_LARGEST_MIX / 2 + 1] = {0};
    for (uint32_t i = 0; i < mix->count; i++)
        words[i / 2] |= (uint64_t)(mix->task[i] + 1) << (i % 2 * 32);
    uint32_t fresh = mixes->known.count;
    uint32_t number = tn_keys_add(&mixes->known, (tn_key){words, mix->count / 2 + 1});
    if (number == TN_NONE || !TN_RESERVE(mixes->rows, mixes->row_length + 1))
        return tn_no_memory(err);
    *row = number * mixes->row_length;
    *is_new = number == fresh;
    mixes->rows.count += *is_new ? mixes->row_length : 0;
    return tn_mixes_bytes(mixes) > mixes->spare_bytes ? tn_no_room(fresh, err) : TN_OK;
}

static tn_customers customer_of(const tn_mixes *mixes, tn_task_id task, double *demands)
{
    tn_customers customer = {.population = 1, .demands = demands};
    memset(demands, 0, mixes->queues.count * sizeof *demands);
    for (uint32_t stop = 0; stop < tn_stop_count(mixes->system); stop++) {
        uint32_t queue = mixes->queue_at[tn_stop_station(mixes->system, task, stop)];
        *(queue == TN_NONE ? &customer.delay : &demands[queue]) +=
            tn_stop_demand(mixes->system, task, stop);
    }
    return customer;
}

/* It recurs no deeper than the mix is large. */
static tn_status fill_row(tn_mixes *mixes, const tn_mix_of_tasks *mix, size_t row, double *rates,
                          tn_error *err)
{
    size_t without[TN_LARGEST_MIX];
    for (uint32_t absent = 0; absent < mix->count; absent++) {
        tn_mix_of_tasks rest = {0};
        for (uint32_t i = 0; i < mix->count; i++)
            if (i != absent)
                rest.task[rest.count++] = mix->task[i];
        bool is_new;
        TN_TRY(find_row(mixes, &rest, &without[absent], &is_new, err));
        if (is_new)
            TN_TRY(fill_row(mixes, &rest, without[absent], rates, err));
    }
    tn_customers customers[TN_LARGEST_MIX];
    for (size_t i = 0; i < mix->count; i++) {
        customers[i] = customer_of(mixes, mix->task[i], &mixes->demands[i * mixes->queues.count]);
        customers[i].without = &mixes->rows.at[without[i]];
    }
    tn_mva_step(mixes->queues, customers, mix->count, &mixes->rows.at[row]);
    for (size_t i = 0; i < mix->count; i++)
        rates[i] = customers[i].throughput;
    return TN_OK;
}

tn_status tn_solve_mix(tn_mixes *mixes, const tn_mix_of_tasks *mix, size_t max_bytes,
                       tn_mix_solution *solution, tn_error *err)
{
    size_t row;
    mixes->spare_bytes = max_bytes;
    TN_TRY(find_row(mixes, mix, &row, &(bool){false}, err));
    TN_TRY(fill_row(mixes, mix, row, solution->rate, err));
    solution->queue = &mixes->rows.at[row];
    return TN_OK;
}
