#include "sim/experiment.h"

#include <inttypes.h>
#include <math.h>

#include "sim/simgrid/engine.h"
#include "stats/estimate.h"

/* A native block is long enough to pay for its set-up, and short enough to share out. */
enum { KERNEL_TRANSITIONS = 1 << 21, LOOP_TRANSITIONS = 1 << 14, LARGEST_BLOCK = 8192 };

enum { FIRINGS_TO_A_LOOK = 1024 }; /* at whether the user has interrupted */

/* Part of a block that runs on one net or job. */
typedef struct {
    const tn_replicator *replicator;
    tn_block block;
    double *output;
    double *times;
    tn_observer *observer; /* or NULL */
    tn_arena arena;
} stretch;

static tn_rng_key key_of(const tn_replicator *replicator, uint64_t replication)
{
    return tn_rng_key_of(replicator->settings.seed, replication,
                         replicator->settings.reduces_variance);
}

/* ---- On the event loop ---- */

static tn_status record_measures(const stretch *s, const tn_player *player, double time,
                                 tn_error *err)
{
    const tn_question *question = s->replicator->experiment->question;
    for (size_t i = 0; i < question->measure_count; i++) {
        double value = tn_player_total(player, i);
        if (question->horizon == TN_AT_TIME)
            TN_TRY(tn_player_value_at_time(player, i, &value, err));
        tn_sums_add(s->output + TN_OUTPUT_SUMS + i * TN_SUMS, value, time);
    }
    return TN_OK;
}

static void record_meters(const stretch *s, tn_clock *clock, size_t count, double *meters)
{
    double *sums = s->output + TN_OUTPUT_SUMS + s->replicator->sum_count - count * TN_SUMS;
    clock->read_meters(clock, meters);
    for (size_t i = 0; i < count; i++)
        tn_sums_add(sums + i * TN_SUMS, meters[i], 0);
}

static tn_status show_record(const stretch *s, tn_recorder *recorder, tn_error *err)
{
    tn_recorder_finish(recorder);
    if (recorder->failed)
        return tn_no_memory(err);
    s->observer->observe(s->observer, &recorder->record);
    return TN_OK;
}

static tn_status play_unless_stopped(const tn_replicator *replicator, tn_player *player,
                                     tn_error *err)
{
    uint64_t most = replicator->experiment->most_firings + player->net->transitions.count;
    while (player->outcome == TN_PLAYING && player->timed_firings < most) {
        if (tn_is_raised(replicator->settings.stop))
            return tn_fail(err, TN_ELIMIT, "interrupted");
        uint64_t next = player->timed_firings + FIRINGS_TO_A_LOOK;
        TN_TRY(tn_player_play(player, next < most ? next : most, err));
    }
    return TN_OK;
}

static tn_status play(stretch *s, tn_player *player, size_t index, tn_error *err)
{
    const tn_experiment *experiment = s->replicator->experiment;
    bool at_time = experiment->question->horizon == TN_AT_TIME;
    TN_TRY(tn_player_begin(player, key_of(s->replicator, s->block.first + index), err));
    TN_TRY(play_unless_stopped(s->replicator, player, err));
    if (player->outcome == TN_PLAYING)
        return tn_fail(err, TN_ELIMIT,
                       "replication %" PRIu64 " has not %s after %" PRIu64
                       " firings, at time %g; --events raises this limit",
                       s->block.first + index + 1, at_time ? "ended" : "met its condition",
                       player->timed_firings, player->now);
    s->output[TN_OUTPUT_FIRINGS] += (double)player->timed_firings;
    s->output[TN_OUTPUT_DEADLOCKS] += player->outcome == TN_DEADLOCK;
    s->times[index] = at_time ? 1 : player->outcome == TN_DEADLOCK ? INFINITY : player->now;
    if (isfinite(s->times[index]))
        TN_TRY(record_measures(s, player, s->times[index], err));
    return s->observer ? show_record(s, &player->recorder->recorder, err) : TN_OK;
}

static tn_status run_on_loop(stretch *s, const tn_net *net, tn_clock *clock, tn_error *err)
{
    const tn_experiment *experiment = s->replicator->experiment;
    tn_player player;
    tn_net_recorder recorder = {0};
    tn_player_init(&player, net, experiment->question, clock, &s->arena);
    if (s->observer)
        tn_net_recorder_init(player.recorder = &recorder, experiment->compiled, &s->arena);
    double *meters = TN_ARRAY(&s->arena, double, tn_meter_count(net->platform));
    tn_status status = s->arena.failed ? tn_no_memory(err) : TN_OK;
    for (size_t i = 0; status == TN_OK && i < s->block.count; i++) {
        status = play(s, &player, i, err);
        if (status == TN_OK && net->platform)
            record_meters(s, clock, tn_meter_count(net->platform), meters);
    }
    tn_recorder_free(&recorder.recorder);
    return status;
}

/* ---- On a kernel ---- */

/* A job's net lists the utilization of its pools, so with as many measures there is no other. */
static const tn_kernel *find_kernel(const tn_replicator *replicator, const tn_job *job,
                                    bool must_record)
{
    size_t measures = replicator->experiment->question->measure_count;
    bool fits = replicator->settings.engine == TN_ENGINE_NATIVE &&
                (measures == 0 || measures == job->measured_count);
    return fits ? tn_choose_kernel(job, must_record) : NULL;
}

static tn_status run_on_kernel(stretch *s, const tn_kernel *kernel, const tn_job *job,
                               tn_error *err)
{
    const tn_run_settings *settings = &s->replicator->settings;
    bool measures = s->replicator->experiment->question->measure_count > 0;
    kernel->run(&(tn_kernel_call){.job = job,
                                  .instructions = settings->instructions,
                                  .seed = settings->seed,
                                  .stratified = settings->reduces_variance,
                                  .first = s->block.first,
                                  .count = s->block.count,
                                  .times = s->times,
                                  .firings = &s->output[TN_OUTPUT_FIRINGS],
                                  .sums = measures ? s->output + TN_OUTPUT_SUMS : NULL,
                                  .observer = s->observer,
                                  .arena = &s->arena});
    return s->arena.failed ? tn_no_memory(err) : TN_OK;
}

/* ---- With an allocation for each replication ---- */

static tn_status run_on_own_net(stretch *s, const tn_job *job, const tn_allocation *allocation,
                                tn_clock *clock, tn_error *err)
{
    tn_compiled compiled;
    tn_compiling how = {.dispatch = job->settings.dispatch, .one_job = true};
    tn_status status = tn_compile(job->model, allocation, how, &compiled, err);
    if (status == TN_OK)
        status = run_on_loop(s, compiled.net, clock, err);
    tn_compiled_free(&compiled);
    return status;
}

static tn_status run_reallocated(stretch *s, tn_clock *clock, tn_error *err)
{
    const tn_experiment *experiment = s->replicator->experiment;
    const tn_job *usual = experiment->compiled->job;
    tn_allocation allocation = tn_allocation_create(usual->task_count, &s->arena);
    if (s->arena.failed)
        return tn_no_memory(err);
    TN_TRY(experiment->allocate(experiment, key_of(s->replicator, s->block.first).replication,
                                &allocation, err));
    if (!s->replicator->kernel)
        return run_on_own_net(s, usual, &allocation, clock, err);
    tn_job job;
    tn_status status = tn_job_build(&job, usual->model, &allocation, usual->settings, err);
    if (status == TN_OK)
        status = run_on_kernel(s, find_kernel(s->replicator, &job, false), &job, err);
    tn_job_free(&job);
    return status;
}

/* ---- Blocks ---- */

static tn_status run_stretch(stretch *s, tn_clock *clock, tn_error *err)
{
    const tn_replicator *replicator = s->replicator;
    const tn_experiment *experiment = replicator->experiment;
    tn_status status = experiment->allocate ? run_reallocated(s, clock, err)
                       : replicator->kernel
                           ? run_on_kernel(s, replicator->kernel, experiment->compiled->job, err)
                           : run_on_loop(s, experiment->net, clock, err);
    tn_arena_free(&s->arena);
    return status;
}

typedef struct {
    tn_observer observer;
    size_t tasks;
    double *sums;
} detail_adder;

static void add_details(tn_observer *observer, const tn_record *record)
{
    const detail_adder *adder = (const detail_adder *)observer;
    double *sums = adder->sums;
    for (const tn_task_record *task = record->tasks; task < record->tasks + adder->tasks; task++) {
        const double details[TN_TASK_DETAILS] = {[TN_DETAIL_START] = task->start,
                                                 [TN_DETAIL_FINISH] = task->finish,
                                                 [TN_DETAIL_CRITICAL] = task->critical,
                                                 [TN_DETAIL_EXECUTION] =
                                                     task->finish - task->start};
        for (size_t i = 0; i < TN_TASK_DETAILS; i++, sums += TN_SUMS)
            tn_sums_add(sums, details[i], record->makespan);
    }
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

static tn_status run_block(const tn_block_runner *runner, tn_clock *clock, tn_block block,
                           double *output, tn_error *err)
{
    const tn_replicator *replicator = (const tn_replicator *)runner;
    const tn_experiment *experiment = replicator->experiment;
    size_t step = experiment->allocate ? 1 : block.count;
    double *times = output + TN_OUTPUT_SUMS + replicator->sum_count;
    detail_adder adder = {{add_details},
                          tn_detail_count(experiment) / TN_TASK_DETAILS,
                          output + TN_OUTPUT_SUMS + experiment->question->measure_count * TN_SUMS};
    tn_observer *observer = experiment->details ? &adder.observer : NULL;
    for (size_t done = 0; done < block.count; done += step) {
        stretch s = {replicator, {block.first + done, step}, output, times + done, observer, {0}};
        TN_TRY(run_stretch(&s, clock, err));
    }
    for (size_t i = 0; replicator->settings.reduces_variance && i < block.count; i++)
        times[replicator->block_size + i] =
            control_of(experiment->net, key_of(replicator, block.first + i));
    return TN_OK;
}

static size_t block_size(const tn_replicator *replicator)
{
    const tn_net *net = replicator->experiment->net;
    if (replicator->settings.engine == TN_ENGINE_SIMGRID)
        return tn_simgrid_block_size(net);
    bool is_fast = replicator->kernel && !replicator->experiment->allocate;
    size_t unit = is_fast ? TN_LANES : 4;
    size_t size = (is_fast ? KERNEL_TRANSITIONS : LOOP_TRANSITIONS) / (net->transitions.count + 64);
    return size < unit ? unit : size > LARGEST_BLOCK ? LARGEST_BLOCK : size - size % unit;
}

tn_replicator tn_replicator_for(const tn_experiment *experiment, tn_run_settings settings)
{
    size_t summed = experiment->question->measure_count + tn_detail_count(experiment) +
                    tn_meter_count(experiment->net->platform);
    tn_replicator replicator = {
        .experiment = experiment, .settings = settings, .sum_count = summed * TN_SUMS};
    if (experiment->compiled)
        replicator.kernel =
            find_kernel(&replicator, experiment->compiled->job, experiment->details);
    replicator.block_size = block_size(&replicator);
    replicator.runner = (tn_block_runner){.net = experiment->net,
                                          .output_count = TN_OUTPUT_SUMS + replicator.sum_count +
                                                          (settings.reduces_variance ? 2 : 1) *
                                                              replicator.block_size,
                                          .run = run_block};
    return replicator;
}

/* ---- One replication, recorded ---- */

typedef struct {
    tn_observer observer;
    const tn_job *job;
    char *bytes;
} record_packer;

static void pack_record(tn_observer *observer, const tn_record *record)
{
    const record_packer *packer = (const record_packer *)observer;
    tn_record_pack(packer->job, record, packer->bytes);
}

/* The output is the record, and then a block's usual one. */
static size_t record_doubles(const tn_job *job)
{
    return tn_record_size(job) / sizeof(double) + 1;
}

static tn_status run_recorded(const tn_block_runner *runner, tn_clock *clock, tn_block block,
                              double *output, tn_error *err)
{
    const tn_replicator *replicator = (const tn_replicator *)runner;
    record_packer packer = {{pack_record}, replicator->experiment->compiled->job, (char *)output};
    output += record_doubles(packer.job);
    double *time = output + TN_OUTPUT_SUMS + replicator->sum_count;
    stretch s = {replicator, block, output, time, &packer.observer, {0}};
    return run_stretch(&s, clock, err);
}

tn_status tn_record_first_run(const tn_experiment *experiment, tn_run_settings settings,
                              tn_arena *arena, tn_record *record, tn_error *err)
{
    const tn_job *job = experiment->compiled->job;
    tn_experiment plain = {.net = experiment->net,
                           .question = &(tn_question){.horizon = TN_UNTIL_GOAL},
                           .most_firings = experiment->most_firings,
                           .compiled = experiment->compiled};
    tn_replicator replicator = tn_replicator_for(&plain, settings);
    replicator.kernel = find_kernel(&replicator, job, true);
    replicator.runner.output_count += record_doubles(job);
    replicator.runner.run = run_recorded;
    tn_arena scratch = {0};
    tn_block_copier copier = tn_block_copier_for(&replicator.runner, &scratch);
    *record = tn_record_create(job, arena);
    tn_work_order order = {.engine = settings.engine, .workers = 1, .count = 1, .block_size = 1};
    tn_status status = scratch.failed || arena->failed
                           ? tn_no_memory(err)
                           : tn_run_blocks(&replicator.runner, order, &copier.collector, err);
    if (status == TN_OK)
        tn_record_unpack(job, (const char *)copier.output, record);
    tn_arena_free(&scratch);
    return status;
}
