#include "study/platform.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>

#include "formats/formats.h"
#include "formats/simgrid/platform.h"
#include "formats/simgrid/settings.h"
#include "net/fingerprint.h"
#include "options/values.h"
#include "sim/simgrid/survey.h"

/* Every pair of hosts has a route to keep. */
enum { MOST_HOSTS = 2048 };

typedef struct {
    tn_model *model;
    tn_platform *platform;
    tn_where where;
    tn_host_survey all;
    tn_surveyed_host *chosen; /* [all.count] */
    tn_arena scratch;
} loader;

/* Splits a list into the model's arena. */
static const char *const *split(tn_model *model, const char *list, const char *separators,
                                size_t *count)
{
    char *rest = tn_arena_copy(&model->arena, list ? list : "");
    const char **words = TN_ARRAY(&model->arena, const char *, rest ? strlen(rest) : 0);
    *count = 0;
    for (const char *word; rest && words && (word = strtok_r(rest, separators, &rest));)
        words[(*count)++] = word + strspn(word, " ");
    return words;
}

static int by_name(const void *left, const void *right)
{
    return strverscmp(((const tn_surveyed_host *)left)->name,
                      ((const tn_surveyed_host *)right)->name);
}

static tn_status choose_matching(loader *l, const char *pattern, bool *taken, tn_error *err)
{
    bool exact = false;
    for (size_t i = 0; i < l->all.count; i++)
        exact = exact || strcmp(pattern, l->all.hosts[i].name) == 0;
    bool found = false;
    for (size_t i = 0; i < l->all.count; i++) {
        if ((exact ? strcmp(pattern, l->all.hosts[i].name)
                   : fnmatch(pattern, l->all.hosts[i].name, 0)) != 0)
            continue;
        if (!taken[i])
            l->chosen[l->platform->host_count++] = l->all.hosts[i];
        found = taken[i] = true;
    }
    return found ? TN_OK
                 : tn_fail_at(err, l->where,
                              "no host is named '%s' and has a speed above 0: one is '%s'", pattern,
                              l->all.hosts[0].name);
}

static bool is_a_name(const loader *l, const char *text)
{
    for (size_t i = 0; i < l->all.count; i++)
        if (strcmp(text, l->all.hosts[i].name) == 0)
            return true;
    return false;
}

/* A host of speed 0 stands for storage, or for a switch. */
static void drop_idle_hosts(tn_host_survey *all)
{
    size_t kept = 0;
    for (size_t i = 0; i < all->count; i++)
        if (all->hosts[i].flops != 0)
            all->hosts[kept++] = all->hosts[i];
    all->count = kept;
}

static tn_status choose_hosts(loader *l, const char *choice, tn_error *err)
{
    drop_idle_hosts(&l->all);
    if (l->all.count == 0)
        return tn_fail_at(err, l->where, "the platform has no hosts with a speed above 0");
    qsort(l->all.hosts, l->all.count, sizeof *l->all.hosts, by_name);
    uint64_t count = l->all.count;
    if (!choice ||
        (!is_a_name(l, choice) && tn_read_count(choice, 1, UINT32_MAX, &count, NULL) == TN_OK)) {
        if (count > l->all.count)
            return tn_fail_at(err, l->where, "the platform has only %zu hosts", l->all.count);
        l->chosen = l->all.hosts;
        l->platform->host_count = (size_t)count;
        return TN_OK;
    }
    size_t pattern_count;
    const char *const *patterns = split(l->model, choice, ",", &pattern_count);
    bool *taken = TN_ARRAY(&l->scratch, bool, l->all.count);
    l->chosen = TN_ARRAY(&l->scratch, tn_surveyed_host, l->all.count);
    if (l->scratch.failed || l->model->arena.failed)
        return tn_no_memory(err);
    for (size_t i = 0; i < pattern_count; i++)
        TN_TRY(choose_matching(l, patterns[i], taken, err));
    return pattern_count ? TN_OK : tn_fail_at(err, l->where, "no host is chosen");
}

static tn_status add_processors(loader *l, const tn_listener *listener, tn_error *err)
{
    tn_platform *platform = l->platform;
    if (platform->host_count > MOST_HOSTS)
        return tn_limit_at(err, l->where, "more than %d hosts: choose some with --hosts",
                           MOST_HOSTS);
    const char **names = TN_ARRAY(&l->model->arena, const char *, platform->host_count);
    bool *is_metered = TN_ARRAY(&l->model->arena, bool, platform->host_count);
    if (!names || !is_metered)
        return tn_no_memory(err);
    tn_machine *machine = &l->model->machine;
    double visit_time = machine->processors.count ? machine->processors.at[0].visit_time : 0;
    TN_TRY(tn_model_drop_processors(l->model, platform->host_count, listener, err));
    platform->has_host_wattages = false;
    for (size_t i = 0; i < platform->host_count; i++) {
        platform->has_host_wattages |= is_metered[i] = l->chosen[i].has_wattages;
        platform->fingerprint = tn_fingerprint_text(platform->fingerprint, l->chosen[i].name);
        tn_processor processor = {.speed = l->chosen[i].flops / platform->reference_speed,
                                  .cores = l->chosen[i].cores,
                                  .visit_time = visit_time};
        TN_TRY(tn_machine_add_processor(machine, names[i] = l->chosen[i].name, processor, l->where,
                                        err));
    }
    platform->hosts = names;
    platform->is_metered = is_metered;
    return TN_OK;
}

static tn_status add_links(loader *l, tn_error *err)
{
    tn_network *network = &l->model->machine.network;
    uint32_t hosts = (uint32_t)l->platform->host_count;
    tn_surveyed_route *costs = TN_ARRAY(&l->scratch, tn_surveyed_route, (size_t)hosts * hosts);
    if (!costs || !TN_RESERVE(network->links, (size_t)hosts * hosts))
        return tn_no_memory(err);
    TN_TRY(tn_survey_routes(l->platform, costs, err));
    network->kind = TN_NETWORK_P2P;
    for (uint32_t pair = 0; pair < hosts * hosts; pair++) {
        bool routed = !isnan(costs[pair].latency);
        if (pair / hosts != pair % hosts)
            network->links.at[network->links.count++] =
                (tn_link){.from = pair / hosts,
                          .to = pair % hosts,
                          .packet_time = routed ? costs[pair].byte_time * network->packet_size : 0,
                          .latency = routed ? costs[pair].latency : TN_NO_ROUTE};
    }
    return TN_OK;
}

static tn_status load(loader *l, tn_platform_request request, const tn_listener *listener,
                      tn_error *err)
{
    tn_platform *platform = l->platform;
    platform->path = tn_arena_copy(&l->model->arena, request.path);
    platform->settings =
        split(l->model, request.settings, TN_BETWEEN_SETTINGS, &platform->setting_count);
    platform->reference_speed = tn_reference_speed(request.reference_speed);
    if (l->model->arena.failed)
        return tn_no_memory(err);
    TN_TRY(tn_read_simgrid_platform(platform, l->model, listener, err));
    TN_TRY(tn_survey_hosts(platform, &l->model->arena, &l->all, err));
    TN_TRY(choose_hosts(l, request.hosts, err));
    TN_TRY(add_processors(l, listener, err));
    TN_TRY(add_links(l, err));
    l->model->machine.platform = platform;
    return TN_OK;
}

tn_status tn_load_platform(tn_model *model, tn_platform_request request, const tn_options *options,
                           tn_error *err)
{
    const tn_platform_request *given = &options->platform;
    if (given->path)
        request = (tn_platform_request){.path = given->path};
    request.hosts = given->hosts ? given->hosts : request.hosts;
    request.settings = given->settings ? given->settings : request.settings;
    request.reference_speed =
        given->reference_speed > 0 ? given->reference_speed : request.reference_speed;

    loader l = {.model = model,
                .platform = TN_ARRAY(&model->arena, tn_platform, 1),
                .where = {request.path, 0}};
    if (l.platform)
        l.platform->seed = options->seed;
    tn_status status = l.platform ? load(&l, request, &options->listener, err) : tn_no_memory(err);
    tn_arena_free(&l.scratch);
    return status;
}
