#include "formats/simgrid/settings.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

typedef enum { KEEP, DROP, WARN, REFUSE } verdict;

typedef struct {
    const char *pattern;
    verdict verdict;
    const char *reason;
} rule;

#define NO_ACTORS "tasknet runs no actors"

/* The first that matches holds. SimGrid judges all others. */
static const rule rules[] = {
    {"*:help", REFUSE, "see SimGrid's manual for the values"},
    {"host/model:ptask_L07", REFUSE,
     "the model of parallel tasks is not supported; --cfg host/model:default replaces it"},
    {"network/model:[nN][sS]*3", REFUSE,
     "ns-3 is not supported; --cfg network/model:LV08 replaces it"},
    {"plugin:host_dvfs", REFUSE, "the plugin needs actors, and " NO_ACTORS},
    {"plugin:cmonkey", REFUSE, "failures are not modelled"},

    {"plugin:host_energy", DROP, NULL}, /* wattages turn these on */
    {"plugin:link_energy", DROP, NULL},
    {"host/model:compound", DROP, NULL}, /* implied by a choice of models; gone in SimGrid 4 */
    {"cpu/optim:TI", DROP, NULL},        /* gives the same times, but has no multi-core hosts */

    {"smpi/bw-factor:*", KEEP, NULL},
    {"smpi/lat-factor:*", KEEP, NULL},
    {"smpi/IB-penalty-factors:*", KEEP, NULL},
    {"smpi/*", WARN, "tasknet runs no MPI program"},
    {"tracing[:/]*", WARN, "SimGrid writes no trace here, but --trace does"},
    {"plugin[:/]*", WARN, "tasknet reads no plugin but those of energy"},
    {"contexts/*", WARN, NO_ACTORS},
    {"model-check[:/]*", WARN, NO_ACTORS},
    {"debug/*", WARN, NO_ACTORS},
    {"cmonkey/*", WARN, "failures are not modelled"},
    {"disk/*", WARN, "disks are not modelled"},
    {"storage/*", WARN, "disks are not modelled"},
};

static rule rule_for(const char *setting)
{
    for (size_t i = 0; i < TN_LENGTH(rules); i++)
        if (fnmatch(rules[i].pattern, setting, 0) == 0)
            return rules[i];
    return (rule){setting, KEEP, NULL};
}

/* Old keys have underscores. SimGrid 3.32 lacks the newest names, and 4.1 still has its. */
static const char *common_key(char *key)
{
    for (char *at = key; (at = strchr(at, '_'));)
        *at = '-';
    return strcmp(key, "precision/timing") == 0        ? "surf/precision"
           : strcmp(key, "precision/work-amount") == 0 ? "maxmin/precision"
                                                       : key;
}

/* SimGrid takes any number, and then never ends, or runs backwards. */
static const char *fault_in_number(const char *key, const char *value)
{
    double number;
    if (!tn_parse_number(value, &number)) {
        value += strspn(value, "+-");
        bool is_infinite = strncasecmp(value, "inf", 3) == 0 || strncasecmp(value, "nan", 3) == 0;
        return is_infinite ? "expected a finite number" : NULL;
    }
    if (strcmp(key, "maxmin/concurrency-limit") == 0) /* -1 is no limit */
        return number == 0 ? "nothing could run" : NULL;
    if (strstr(key, "precision") || strstr(key, "bandwidth-factor") || strstr(key, "-bw"))
        return number > 0 ? NULL : "expected a positive number";
    return number >= 0 ? NULL : "the number cannot be negative";
}

static tn_status judge(tn_simgrid_settings *settings, const char *key, const char *value,
                       tn_where where, tn_error *err)
{
    const char *setting = tn_arena_format(settings->arena, "%s:%s", key, value);
    if (!setting)
        return tn_no_memory(err);
    rule found = rule_for(setting);
    if (found.verdict == KEEP && (found.reason = fault_in_number(key, value)))
        found.verdict = REFUSE;
    if (found.verdict == REFUSE)
        return tn_fail_at(err, where, "the setting %s is refused: %s", setting, found.reason);
    if (found.verdict == WARN)
        tn_warn(settings->listener, where, "the setting %s is ignored: %s", setting, found.reason);
    return found.verdict != KEEP || TN_PUSH(settings->kept, setting) ? TN_OK : tn_no_memory(err);
}

static bool is_among(const char *key, const char *const *keys, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(key, keys[i]) == 0)
            return true;
    return false;
}

static tn_status add(tn_simgrid_settings *settings, char *setting, bool yields, tn_where where,
                     tn_error *err)
{
    char *value = strchr(setting, ':');
    if (!value || value == setting || !value[1])
        return tn_fail_at(err, where, "the setting '%s' is not KEY:VALUE", setting);
    *value++ = '\0';
    const char *key = common_key(setting);
    if (strcmp(key, "path") == 0)
        return TN_PUSH(settings->folders, value) ? TN_OK : tn_no_memory(err);
    if (yields && is_among(key, settings->keys.at, settings->keys.count))
        return TN_OK;
    return TN_PUSH(settings->keys, key) ? judge(settings, key, value, where, err)
                                        : tn_no_memory(err);
}

tn_status tn_add_simgrid_settings(tn_simgrid_settings *settings, const char *list, bool yields,
                                  tn_where where, tn_error *err)
{
    char *rest = tn_arena_copy(settings->arena, list);
    if (!rest)
        return tn_no_memory(err);
    for (char *setting; (setting = strtok_r(rest, TN_BETWEEN_SETTINGS, &rest));)
        TN_TRY(add(settings, setting, yields, where, err));
    return TN_OK;
}

void tn_simgrid_settings_free(tn_simgrid_settings *settings)
{
    free(settings->kept.at);
    free(settings->folders.at);
    free(settings->keys.at);
}
