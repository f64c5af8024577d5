/* A schedule is one run of the net with constant times. So it shows what the machine would do on
 * any of our networks, and for a heuristic that plans no times too. On a platform, each transfer
 * has its route to itself. */
#include "formats/formats.h"
#include "sim/native_clock.h"
#include "study/command.h"
#include "study/describe.h"

static tn_schedule_outcome read_schedule(const tn_prepared_model *prepared, const tn_player *player,
                                         tn_arena *arena)
{
    tn_task_plan plan = tn_describe_plan(prepared, arena);
    for (tn_task_id id = 0; id < plan.tasks.count; id++) {
        plan.tasks.at[id].start = player->history.fired_at[prepared->compiled.start[id]];
        plan.tasks.at[id].finish = player->history.fired_at[prepared->compiled.finish[id]];
    }
    return (tn_schedule_outcome){player->now, plan};
}

static tn_status replay(const tn_command *command, tn_prepared_model *prepared, tn_clock *clock,
                        tn_error *err)
{
    tn_player player;
    tn_player_init(&player, prepared->experiment.net, &prepared->question, clock, &prepared->arena);
    if (!clock || prepared->arena.failed)
        return tn_no_memory(err);
    TN_TRY(tn_player_begin(&player, (tn_rng_key){0}, err));
    TN_TRY(tn_player_play(&player, UINT64_MAX, err));
    command->outcome->schedule = read_schedule(prepared, &player, command->arena);
    return command->output
               ? tn_write_model(command->model, &prepared->allocation, command->output, err)
               : TN_OK;
}

static tn_status schedule(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    TN_TRY(tn_require_allocation(prepared, err));
    tn_clock *clock = tn_native_clock_create();
    tn_status status = replay(command, prepared, clock, err);
    tn_native_clock_destroy(clock);
    return status;
}

static tn_compiling as_planned(const tn_model *model, const tn_options *options)
{
    bool in_order =
        !options->changes.has_dispatch && model->graph.dispatch != TN_DISPATCH_TIME_SHARED;
    return (tn_compiling){.dispatch = in_order ? TN_DISPATCH_IN_ORDER : model->graph.dispatch,
                          .one_job = true,
                          .at_mean_times = true};
}

tn_status tn_schedule(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    static const tn_command_type type = {"schedule", TN_HAS_GRAPH, as_planned, schedule};
    return tn_run_command(&type, model, options, out, err);
}
