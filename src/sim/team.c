#include "sim/team.h"

#include "net/fingerprint.h"

/* An exchange carries at most about so many numbers, and so many blocks from each member. */
enum { NUMBERS_IN_AN_EXCHANGE = 1 << 22, MOST_BLOCKS_EACH = 256 };

/* What one member has done in a round. Its blocks' outputs follow it. */
typedef struct {
    uint64_t blocks;
    uint64_t status;
    tn_error error;
} message;

typedef struct {
    tn_collector collector;
    const tn_team *team;
    const tn_block_runner *runner;
    tn_work_order order; /* what is left of it */
    tn_collector *destination;
    size_t blocks_each;
    message *mine;
    char *all;
} round_state;

static tn_status exchange(const tn_team *team, const void *mine, size_t size, void *all,
                          tn_error *err)
{
    return team->exchange(team->context, mine, size, all)
               ? TN_OK
               : tn_fail(err, TN_EENGINE, "another process of the team has failed");
}

tn_status tn_team_compare(const tn_team *team, const tn_team_fact *facts, size_t count,
                          tn_error *err)
{
    tn_arena arena = {0};
    uint64_t *mine = TN_ARRAY(&arena, uint64_t, count);
    uint64_t *all = TN_ARRAY(&arena, uint64_t, count * team->size);
    for (size_t i = 0; mine && i < count; i++)
        mine[i] = facts[i].fingerprint;
    tn_status status =
        arena.failed ? tn_no_memory(err) : exchange(team, mine, count * sizeof *mine, all, err);
    for (size_t i = count; status == TN_OK && i < count * team->size; i++)
        if (all[i] != all[i % count])
            status = tn_fail(err, TN_EINPUT,
                             "ranks 0 and %zu differ in their %s, so they cannot share one study: "
                             "give all the same, or give --alone to run each by itself",
                             i / count, facts[i % count].name);
    tn_arena_free(&arena);
    return status;
}

static tn_status compare_work(const tn_team *team, const tn_block_runner *runner,
                              tn_work_order order, tn_error *err)
{
    const uint64_t figures[] = {order.engine, order.first, order.count, order.block_size,
                                runner->output_count};
    tn_team_fact facts[] = {
        {"model, or a file that goes with it", tn_fingerprint_net(0, runner->net)},
        {"replications", 0}};
    for (size_t i = 0; i < TN_LENGTH(figures); i++)
        facts[1].fingerprint = tn_fingerprint_word(facts[1].fingerprint, figures[i]);
    return tn_team_compare(team, facts, TN_LENGTH(facts), err);
}

static size_t message_size(const round_state *r)
{
    return sizeof(message) + r->blocks_each * r->runner->output_count * sizeof(double);
}

static double *output_in(const round_state *r, message *p, uint64_t block)
{
    return (double *)(p + 1) + block * r->runner->output_count;
}

/* Takes up to so many blocks off the front of an order. */
static tn_work_order take(tn_work_order *order, uint64_t blocks)
{
    tn_work_order part = *order;
    part.count =
        blocks * order->block_size < order->count ? blocks * order->block_size : order->count;
    order->first += part.count;
    order->count -= part.count;
    return part;
}

static tn_status pack(tn_collector *collector, tn_block block, const double *output, tn_error *err)
{
    (void)block, (void)err;
    round_state *r = (round_state *)collector;
    memcpy(output_in(r, r->mine, r->mine->blocks++), output,
           r->runner->output_count * sizeof *output);
    return TN_OK;
}

/* Sets *whole to false if a member was interrupted. */
static tn_status unpack(round_state *r, bool *whole, tn_error *err)
{
    for (size_t rank = 0; *whole && rank < r->team->size; rank++) {
        message *p = (message *)(r->all + rank * message_size(r));
        for (uint64_t i = 0; i < p->blocks; i++) {
            tn_work_order block = take(&r->order, 1);
            TN_TRY(r->destination->collect(r->destination,
                                           (tn_block){block.first, (size_t)block.count},
                                           output_in(r, p, i), err));
        }
        if (rank > 0 && (p->status == TN_ENOMEM || p->status == TN_EENGINE)) /* of its machine */
            return tn_fail(err, p->status, "rank %zu: %s", rank, p->error.message);
        if (p->status != TN_OK)
            return tn_fail(err, p->status, "%s", p->error.message);
        *whole = p->blocks == r->blocks_each;
    }
    return TN_OK;
}

static tn_status run_rounds(round_state *r, tn_error *err)
{
    for (bool whole = true; whole && r->order.count > 0;) {
        uint64_t blocks = (r->order.count + r->order.block_size - 1) / r->order.block_size;
        if (blocks < r->blocks_each * r->team->size)
            r->blocks_each = (size_t)(blocks + r->team->size - 1) / r->team->size;
        tn_work_order rest = r->order;
        take(&rest, r->team->rank * r->blocks_each);
        *r->mine = (message){0};
        r->mine->status =
            tn_run_blocks(r->runner, take(&rest, r->blocks_each), &r->collector, &r->mine->error);
        TN_TRY(exchange(r->team, r->mine, message_size(r), r->all, err));
        TN_TRY(unpack(r, &whole, err));
        if (r->destination->progress)
            r->destination->progress(r->destination, r->order.first);
    }
    return r->order.count == 0 || tn_is_raised(r->order.stop)
               ? TN_OK
               : tn_fail(err, TN_ELIMIT, "another process of the team was interrupted");
}

tn_status tn_team_run(const tn_team *team, const tn_block_runner *runner, tn_work_order order,
                      tn_collector *collector, tn_error *err)
{
    if (team->size <= 1)
        return tn_run_blocks(runner, order, collector, err);
    TN_TRY(compare_work(team, runner, order, err));
    size_t fitting = NUMBERS_IN_AN_EXCHANGE / runner->output_count / team->size + 1;
    round_state r = {{pack, NULL}, team,
                     runner,       order,
                     collector,    fitting < MOST_BLOCKS_EACH ? fitting : MOST_BLOCKS_EACH,
                     NULL,         NULL};
    tn_arena arena = {0};
    r.mine = (message *)TN_ARRAY(&arena, char, message_size(&r));
    r.all = TN_ARRAY(&arena, char, message_size(&r) * team->size);
    tn_status status = arena.failed ? tn_no_memory(err) : run_rounds(&r, err);
    tn_arena_free(&arena);
    return status;
}
