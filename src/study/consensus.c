#include "study/consensus.h"

#include "base/names.h"
#include "net/fingerprint.h"
#include "tasknet/tasknet.h"

/* These change no result. */
static bool is_local(const tn_option *option)
{
    static const char *const names[] = {"jobs", "vectors", "json", "csv"};
    return tn_keyword_index(option->name, names, TN_LENGTH(names)) != TN_NONE;
}

/* Each node may keep its copy in another place. */
static bool names_an_input(const tn_option *option)
{
    return option->argument && strcmp(option->group, "Output") != 0 &&
           (strstr(option->argument, "FILE") || strstr(option->argument, ".csv") ||
            strstr(option->argument, "RUN"));
}

static uint64_t fingerprint_of(const tn_options *options, const tn_option *option)
{
    uint64_t fingerprint = 0;
    for (size_t i = 0; i < options->given.count; i++)
        if (options->given.at[i].option == option)
            fingerprint = tn_fingerprint_text(
                fingerprint, names_an_input(option) ? "" : options->given.at[i].value);
    return fingerprint;
}

static tn_status compare_options(const tn_options *options, tn_error *err)
{
    tn_arena arena = {0};
    size_t count = 0;
    while (tn_option_at(count))
        count++;
    tn_team_fact *facts = TN_ARRAY(&arena, tn_team_fact, count);
    size_t used = 0;
    for (size_t i = 0; facts && i < count; i++) {
        const tn_option *option = tn_option_at(i);
        if (tn_option_applies(option, options->command) && !is_local(option))
            facts[used++] = (tn_team_fact){tn_arena_format(&arena, "--%s", option->name),
                                           fingerprint_of(options, option)};
    }
    tn_status status =
        arena.failed ? tn_no_memory(err) : tn_team_compare(&options->team, facts, used, err);
    tn_arena_free(&arena);
    return status;
}

tn_status tn_check_consensus(const tn_model *model, const tn_options *options, tn_error *err)
{
    if (options->team.size <= 1)
        return TN_OK;
    const tn_team_fact facts[] = {{"version of tasknet", tn_fingerprint_text(0, TN_VERSION)},
                                  {"command", tn_fingerprint_text(0, options->command)},
                                  {"model", model->fingerprint}};
    TN_TRY(tn_team_compare(&options->team, facts, TN_LENGTH(facts), err));
    return compare_options(options, err);
}
