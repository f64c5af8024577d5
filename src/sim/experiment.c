#include "sim/experiment.h"

#include <inttypes.h>
#include <math.h>

#include "sim/simgrid/engine.h"
#include "stats/estimate.h"

/* A native block is long enough to pay for its set-up, and short enough to share out. */
enum { KERNEL_TRANSITIONS = 1 << 21, LOOP_TRANSITIONS = 1 << 14, LARGEST_BLOCK = 8192 };

/* Part of a block that runs on one net. */
typedef struct {
    const tn_replicator *replicator;
    tn_block block;
    double *output;
    double *times;
    tn_arena arena;
} stretch;

static tn_rng_key key_of(const tn_replicator *replicator, uint64_t replication)
{
    return tn_rng_key_of(replicator->settings.seed, replication,
                         replicator->settings.reduces_variance);
}

static double control_of(const tn_net *net, tn_rng_key key)
{
    double excess = 0;
    for (const tn_transition *t = net->transitions.at;
         t < net->transitions.at + net->transitions.count; t++) {
        if (t->immediate || t->rate == 0 || (net->platform && t->destination != TN_NONE))
            continue;
        tn_rng rng = tn_keyed_stream(key, t->activity);
        const tn_law *law = &net->laws.at[t->law];
        excess += t->mean / t->rate * (tn_law_draw(law, &rng) - tn_law_mean(law));
    }
    return excess;
}

static tn_status record_measures(const stretch *s, const tn_player *player, double time,
                                 tn_error *err)
{
    const tn_question *question = s->replicator->experiment->question;
    for (size_t i = 0; i < question->measure_count; i++) {
        double value = tn_player_total(player, i);
        if (question->horizon == TN_AT_TIME && question->measures[i].kind == TN_MEASURE_THROUGHPUT)
            value /= question->time;
        else if (question->horizon == TN_AT_TIME)
            TN_TRY(tn_reward_rate(&question->measures[i], player->enabling.marking, &value, err));
        tn_sums_add(s->output + TN_OUTPUT_SUMS + i * TN_SUMS, value, time);
    }
    return TN_OK;
}

static void record_details(const stretch *s, const tn_player *player, double *details)
{
    const tn_experiment *experiment = s->replicator->experiment;
    double *sums = s->output + TN_OUTPUT_SUMS + experiment->question->measure_count * TN_SUMS;
    memset(details, 0, (experiment->detail_count + experiment->detail_scratch) * sizeof *details);
    experiment->detail(experiment, &player->history, details);
    for (size_t i = 0; i < experiment->detail_count; i++)
        tn_sums_add(sums + i * TN_SUMS, details[i], player->now);
}

static void record_meters(const stretch *s, tn_clock *clock, size_t count, double *meters)
{
    double *sums = s->output + TN_OUTPUT_SUMS + s->replicator->sum_count - count * TN_SUMS;
    clock->read_meters(clock, meters);
    for (size_t i = 0; i < count; i++)
        tn_sums_add(sums + i * TN_SUMS, meters[i], 0);
}

static tn_status run_on_loop(stretch *s, const tn_net *net, tn_clock *clock, tn_error *err)
{
    const tn_experiment *experiment = s->replicator->experiment;
    bool at_time = experiment->question->horizon == TN_AT_TIME;
    tn_player player;
    tn_player_init(&player, net, experiment->question, clock, &s->arena);
    double *details =
        TN_ARRAY(&s->arena, double, experiment->detail_count + experiment->detail_scratch);
    double *meters = TN_ARRAY(&s->arena, double, tn_meter_count(net->platform));
    if (s->arena.failed)
        return tn_no_memory(err);

    for (size_t i = 0; i < s->block.count; i++) {
        TN_TRY(tn_player_begin(&player, key_of(s->replicator, s->block.first + i), err));
        TN_TRY(tn_player_play(&player, experiment->most_firings + net->transitions.count, err));
        if (player.outcome == TN_PLAYING)
            return tn_fail(err, TN_ELIMIT,
                           "replication %" PRIu64 " has not %s after %" PRIu64
                           " firings, at time %g; --events raises this limit",
                           s->block.first + i + 1, at_time ? "ended" : "met its condition",
                           player.timed_firings, player.now);
        s->output[TN_OUTPUT_FIRINGS] += (double)player.timed_firings;
        s->output[TN_OUTPUT_DEADLOCKS] += player.outcome == TN_DEADLOCK;
        s->times[i] = at_time ? 1 : player.outcome == TN_DEADLOCK ? INFINITY : player.now;
        if (isfinite(s->times[i]))
            TN_TRY(record_measures(s, &player, s->times[i], err));
        if (experiment->detail)
            record_details(s, &player, details);
        if (net->platform)
            record_meters(s, clock, tn_meter_count(net->platform), meters);
    }
    return TN_OK;
}

static tn_status run_on_kernel(stretch *s, const tn_kernel *kernel, const tn_shape *shape,
                               tn_error *err)
{
    kernel->run(&(tn_kernel_call){.shape = shape,
                                  .instructions = s->replicator->settings.instructions,
                                  .seed = s->replicator->settings.seed,
                                  .stratified = s->replicator->settings.reduces_variance,
                                  .block = s->block,
                                  .times = s->times,
                                  .sums = s->output + TN_OUTPUT_SUMS,
                                  .arena = &s->arena});
    s->output[TN_OUTPUT_FIRINGS] += (double)s->block.count * shape->timer_count;
    return s->arena.failed ? tn_no_memory(err) : TN_OK;
}

static const tn_kernel *find_kernel(const tn_replicator *replicator, const tn_net *net,
                                    tn_shape *shape, tn_arena *arena)
{
    bool fits = replicator->settings.engine == TN_ENGINE_NATIVE &&
                !replicator->experiment->detail &&
                tn_recognise_shape(net, replicator->experiment->question, shape, arena);
    return fits ? tn_choose_kernel(shape) : NULL;
}

static tn_status run_on_own_net(stretch *s, tn_clock *clock, tn_error *err)
{
    const tn_experiment *experiment = s->replicator->experiment;
    tn_net *net = NULL;
    tn_status status = experiment->vary(
        experiment, tn_replication_key(s->replicator->settings.seed, s->block.first), &net, err);
    if (status == TN_OK) {
        tn_shape shape;
        const tn_kernel *kernel = find_kernel(s->replicator, net, &shape, &s->arena);
        status = kernel ? run_on_kernel(s, kernel, &shape, err) : run_on_loop(s, net, clock, err);
    }
    tn_net_destroy(net);
    return status;
}

static tn_status run_block(const tn_block_runner *base, tn_clock *clock, tn_block block,
                           double *output, tn_error *err)
{
    const tn_replicator *replicator = (const tn_replicator *)base;
    size_t step = replicator->experiment->vary ? 1 : block.count;
    double *times = output + TN_OUTPUT_SUMS + replicator->sum_count;
    tn_status status = TN_OK;
    for (size_t done = 0; status == TN_OK && done < block.count; done += step) {
        stretch s = {replicator, {block.first + done, step}, output, times + done, {0}};
        if (replicator->experiment->vary)
            status = run_on_own_net(&s, clock, err);
        else if (replicator->kernel)
            status = run_on_kernel(&s, replicator->kernel, &replicator->shape, err);
        else
            status = run_on_loop(&s, replicator->experiment->net, clock, err);
        tn_arena_free(&s.arena);
    }
    for (size_t i = 0; replicator->settings.reduces_variance && i < block.count; i++)
        times[replicator->block_size + i] =
            control_of(replicator->experiment->net, key_of(replicator, block.first + i));
    return status;
}

static size_t block_size(const tn_replicator *replicator)
{
    const tn_net *net = replicator->experiment->net;
    if (replicator->settings.engine == TN_ENGINE_SIMGRID)
        return tn_simgrid_block_size(net);
    size_t unit = replicator->kernel ? TN_LANES : 4;
    size_t size = (replicator->kernel ? KERNEL_TRANSITIONS : LOOP_TRANSITIONS) /
                  (net->transitions.count + 64);
    return size < unit ? unit : size > LARGEST_BLOCK ? LARGEST_BLOCK : size - size % unit;
}

void tn_replicator_init(tn_replicator *replicator, const tn_experiment *experiment,
                        tn_run_settings settings, tn_arena *arena)
{
    *replicator = (tn_replicator){.experiment = experiment,
                                  .settings = settings,
                                  .sum_count = (experiment->question->measure_count +
                                                experiment->detail_count +
                                                tn_meter_count(experiment->net->platform)) *
                                               TN_SUMS};
    if (!experiment->vary)
        replicator->kernel = find_kernel(replicator, experiment->net, &replicator->shape, arena);
    replicator->block_size = block_size(replicator);
    replicator->runner = (tn_block_runner){.net = experiment->net,
                                           .output_count = TN_OUTPUT_SUMS + replicator->sum_count +
                                                           (settings.reduces_variance ? 2 : 1) *
                                                               replicator->block_size,
                                           .run = run_block};
}
