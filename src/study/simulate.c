#include "study/command.h"
#include "study/replicate.h"
#include "study/simulation.h"

static tn_status simulate(const tn_command *command, tn_prepared_model *prepared, tn_error *err)
{
    tn_outcome *outcome = command->outcome;
    tn_simulation simulation = {.prepared = prepared,
                                .precision = TN_DEFAULT_PRECISION,
                                .samples = command->samples,
                                .arena = command->arena};
    tn_status status = tn_run_simulation(&simulation, &outcome->simulate, err);
    tn_simulation_free(&simulation);
    outcome->partial = outcome->simulate.effort.partial;
    /* With --details, a page needs no side run. */
    outcome->pictures.graph.tasks = outcome->simulate.tasks;
    outcome->pictures.graph.replications = outcome->simulate.effort.replications;
    return status;
}

const tn_command_type tn_simulate_command = {"simulate", TN_ANY_WORKLOAD, tn_usual_compiling,
                                             simulate};

static void warn_of_assumed_law(const tn_model *model, const tn_options *options)
{
    bool is_assumed =
        model->recorded.tool && !model->machine.network.has_law && model->graph.laws.count == 1;
    if (is_assumed)
        tn_warn(&options->listener, tn_at(model->file, 0),
                "simulate assumes exponential times, with the recorded ones as their means: "
                "`predict` uses the record, and --distribution deterministic replays it");
}

tn_status tn_simulate(const tn_model *model, const tn_options *options, tn_result **out,
                      tn_error *err)
{
    TN_TRY(tn_run_command(&tn_simulate_command, model, options, out, err));
    warn_of_assumed_law(model, tn_options_or_defaults(options));
    return TN_OK;
}
