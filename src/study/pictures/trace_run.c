#include "study/pictures/trace_run.h"

#include <string.h>

#include "study/prepare.h"

/* A clock that passes every call on to another, and takes notes. */
typedef struct {
    tn_clock clock;
    tn_clock *inner;
    tn_recording *recording;
    tn_episode **running; /* [transitions]; NULL for one that began after the recording was full */
    double now;
} recorder;

static tn_status reset(tn_clock *clock, const tn_net *net, tn_error *err)
{
    tn_clock *inner = ((recorder *)clock)->inner;
    return inner->reset(inner, net, err);
}

static void start(tn_clock *clock, tn_transition_id id, double delay)
{
    recorder *r = (recorder *)clock;
    tn_recording *recording = r->recording;
    if (recording->count < TN_MOST_TRACED) {
        r->running[id] = &recording->episodes[recording->count++];
        *r->running[id] = (tn_episode){.start = r->now, .transition = id};
    } else {
        recording->complete = false;
    }
    r->inner->start(r->inner, id, delay);
}

static void end_episode(recorder *r, tn_transition_id id, tn_fate fate)
{
    if (r->running[id]) {
        r->running[id]->finish = r->now;
        r->running[id]->fate = fate;
    }
    r->running[id] = NULL;
}

static double stop(tn_clock *clock, tn_transition_id id)
{
    recorder *r = (recorder *)clock;
    end_episode(r, id, TN_STOPPED);
    return r->inner->stop(r->inner, id);
}

static size_t advance(tn_clock *clock, double horizon, double *now, tn_transition_id *ended)
{
    recorder *r = (recorder *)clock;
    size_t count = r->inner->advance(r->inner, horizon, now, ended);
    r->now = count > 0 ? *now : horizon;
    for (size_t i = 0; i < count; i++)
        end_episode(r, ended[i], TN_FIRED);
    return count;
}

/* Its output is a tn_recording, so that it can come back from SimGrid's process. */
typedef struct {
    tn_block_runner runner;
    const tn_prepared_model *prepared;
} replay;

static tn_status play(const tn_prepared_model *prepared, recorder *r, tn_arena *arena,
                      tn_error *err)
{
    const tn_net *net = prepared->experiment.net;
    const tn_options *options = prepared->options;
    bool stratified = options->reduces_variance && prepared->question.horizon != TN_LONG_RUN;
    tn_player player;
    tn_player_init(&player, net, &prepared->question, &r->clock, arena);
    if (arena->failed)
        return tn_no_memory(err);
    r->recording->complete = true;
    TN_TRY(tn_player_begin(&player, tn_rng_key_of(options->seed, 0, stratified), err));
    while (player.outcome == TN_PLAYING && r->recording->complete)
        TN_TRY(tn_player_play(&player, player.timed_firings + 1, err));
    for (tn_transition_id id = 0; id < net->transitions.count; id++)
        end_episode(r, id, TN_STILL_RUNNING);
    return TN_OK;
}

static tn_status run_block(const tn_block_runner *runner, tn_clock *clock, tn_block block,
                           double *output, tn_error *err)
{
    (void)block;
    tn_recording *recording = (tn_recording *)output;
    tn_arena arena = {0};
    recorder r = {.clock = {.reset = reset, .start = start, .stop = stop, .advance = advance},
                  .inner = clock,
                  .recording = recording,
                  .running = TN_ARRAY(&arena, tn_episode *, runner->net->transitions.count)};
    tn_status status = play(((const replay *)runner)->prepared, &r, &arena, err);
    tn_arena_free(&arena);
    return status;
}

tn_status tn_watch_first_run(const tn_prepared_model *prepared, tn_arena *arena,
                             const tn_recording **out, tn_error *err)
{
    const tn_net *net = prepared->experiment.net;
    size_t size = sizeof(tn_recording) + TN_MOST_TRACED * sizeof(tn_episode);
    replay first = {{net, size / sizeof(double) + 1, run_block}, prepared};
    tn_block_copier k = tn_block_copier_for(&first.runner, arena);
    *out = (const tn_recording *)k.output;
    if (!k.output)
        return tn_no_memory(err);
    tn_work_order order = {
        .engine = tn_side_run_settings(prepared).engine, .workers = 1, .count = 1, .block_size = 1};
    return tn_run_blocks(&first.runner, order, &k.collector, err);
}
