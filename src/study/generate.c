#include <stdlib.h>

#include "options/options.h"
#include "tasknet/model.h"

static tn_status generate(tn_model *model, const char *kind, const tn_options *options,
                          tn_error *err)
{
    tn_recipe recipe = options->recipe;
    recipe.processors = options->processors;
    recipe.speeds = options->speeds.at;
    recipe.speed_count = options->speeds.count;
    recipe.seed = options->seed;
    const tn_changes *changes = &options->changes;
    if (changes->has_network && changes->network != TN_NETWORK_NONE && recipe.ccr == 0)
        return tn_fail(err, TN_EINPUT, "the network would carry nothing: give --ccr");
    if (changes->has_law)
        tn_law_warn_if_inexact(&changes->law, options->asked_cv, &options->listener, TN_NOWHERE);
    TN_TRY(tn_model_init(model, "(generated)", err));
    TN_TRY(tn_generate_model(model, kind, recipe, err));
    return tn_model_complete(model, changes, &options->listener, err);
}

tn_status tn_generate(const char *kind, const tn_options *options, tn_model **out, tn_error *err)
{
    tn_options relevant = tn_options_for(options, "generate");
    *out = calloc(1, sizeof **out);
    tn_status status = *out ? generate(*out, kind, &relevant, err) : tn_no_memory(err);
    if (status != TN_OK) {
        tn_model_destroy(*out);
        *out = NULL;
    }
    return status;
}
