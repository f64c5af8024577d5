#include "study/methods/what_if.h"

#include "analytic/closed/closed.h"
#include "base/number.h"
#include "study/methods/method.h"

#define DEFAULT_SPEEDUP 2
#define GREATEST_SPEEDUP 1e12

static tn_status find_bottleneck(const tn_prepared_model *prepared, tn_arena *arena,
                                 uint32_t *device, tn_error *err)
{
    tn_markov_limits limits = tn_limits_of(prepared);
    tn_closed_solution baseline;
    TN_TRY(tn_solve_closed(prepared->model->chains, &limits, arena, &baseline, err));
    *device = tn_bottleneck(prepared->model->chains, &baseline);
    if (*device == TN_NONE)
        return tn_fail(err, TN_EINPUT, "--faster: a network of delays has no bottleneck");
    return TN_OK;
}

/* A resource's own name wins over any other reading of the text. */
static tn_status read_faster(const tn_prepared_model *prepared, tn_arena *arena,
                             tn_network_change *change, tn_error *err)
{
    const tn_names *names = &prepared->model->machine.resource_names;
    const char *text = prepared->options->faster;
    char *name = tn_arena_copy(arena, text);
    if (!name)
        return tn_no_memory(err);
    char *equals = tn_names_find(names, name) == TN_NONE ? strrchr(name, '=') : NULL;
    if (equals) {
        *equals = '\0';
        if (!tn_parse_number(equals + 1, &change->speedup) || change->speedup > GREATEST_SPEEDUP ||
            change->speedup < 1 / GREATEST_SPEEDUP)
            return tn_fail(err, TN_EINPUT, "--faster %s: expected a factor from %g to %g", text,
                           1 / GREATEST_SPEEDUP, GREATEST_SPEEDUP);
    }
    change->faster = tn_names_find(names, name);
    if (change->faster != TN_NONE)
        return TN_OK;
    if (tn_same_keyword(name, "bottleneck"))
        return find_bottleneck(prepared, arena, &change->faster, err);
    return tn_fail(err, TN_EINPUT, "--faster %s: expected 'bottleneck', or the resource %s", text,
                   tn_keyword_choices(names->list.at, names->list.count).text);
}

tn_status tn_read_what_if(const tn_prepared_model *prepared, tn_arena *arena, tn_what_if *what_if,
                          tn_error *err)
{
    const tn_options *options = prepared->options;
    const tn_chains *network = prepared->model->chains;
    uint64_t factor = options->population_factor ? options->population_factor : 1;
    if (factor > TN_MAX_CUSTOMERS / tn_population(network))
        return tn_fail(err, TN_EINPUT, "--population-factor gives more than %d customers",
                       TN_MAX_CUSTOMERS);
    what_if->change = (tn_network_change){(uint32_t)factor, TN_NONE, DEFAULT_SPEEDUP};
    if (options->faster)
        TN_TRY(read_faster(prepared, arena, &what_if->change, err));
    what_if->network = tn_changed_network(network, what_if->change, arena);
    return arena->failed ? tn_no_memory(err) : TN_OK;
}

void tn_describe_what_if(const tn_what_if *what_if, tn_answer *answer)
{
    tn_network_change change = what_if->change;
    if (answer->how && change.population_factor > 1)
        answer->how = tn_arena_format(&answer->arena, "%s, for %u times the population",
                                      answer->how, change.population_factor);
    if (answer->how && change.faster != TN_NONE)
        answer->how = tn_arena_format(&answer->arena, "%s, with %s times the speed at %s",
                                      answer->how, tn_exact_digits(change.speedup).text,
                                      what_if->network.devices[change.faster].name);
}
