#include "report/sweep.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

#define DEADLINE_MET "deadline_met"
#define CDF "cdf."
#define QUANTILE "quantile."

enum { FEW = 5 };

/* What follows `start` in `name`, or NULL. */
static const char *after(const char *start, const char *name)
{
    return strncmp(name, start, strlen(start)) == 0 ? name + strlen(start) : NULL;
}

/* `whose` is "" for a job, or such as ".T1". */
static const tn_result *deadline_at(const tn_result *point, const char *whose)
{
    TN_EACH_MEMBER (measure, tn_result_get(point, "measures")) {
        const char *rest = after("response", measure->key);
        if (rest && strcmp(rest, whose) == 0 && tn_result_get(measure, "deadline"))
            return tn_result_get(measure, "deadline");
    }
    return *whose ? NULL : tn_result_get(tn_result_get(point, "completion"), "deadline");
}

/* That of the job, or else of the response time. `whose` is "", or such as ".response.T1". */
static const tn_result *distribution_at(const tn_result *point, const char *whose)
{
    const tn_result *measures = tn_result_get(point, "measures");
    if (*whose)
        return tn_result_get(measures, whose + 1);
    const tn_result *response = tn_result_get(measures, "response");
    return tn_result_get(response, "quantiles") ? response : tn_result_get(point, "completion");
}

/* `name` is a number among the distribution's "at" or "levels", and then whose it is. */
static tn_quantity asked_for(const tn_result *point, const char *key, const char *name)
{
    const char *whose = strstr(name, ".response.");
    whose = whose ? whose : "";
    const tn_result *distribution = distribution_at(point, whose);
    const tn_result *numbers = tn_result_get(distribution, key);
    for (size_t i = 0; i < tn_result_count(numbers); i++) {
        const char *rest = after(tn_exact_digits(tn_number_at(numbers, i)).text, name);
        if (rest && strcmp(rest, whose) == 0)
            return strcmp(key, "at") == 0 ? tn_chosen_chance(distribution, i)
                                          : tn_quantile_at(distribution, tn_number_at(numbers, i));
    }
    return (tn_quantity){NAN, NULL};
}

tn_quantity tn_quantity_at(const tn_result *point, const char *name)
{
    const tn_result *found = tn_result_get(tn_result_get(point, "measures"), name);
    if (!found)
        found = tn_result_get(tn_result_get(point, "stream"), name);
    if (found)
        return tn_quantity_of(found);
    if (after(CDF, name))
        return asked_for(point, "at", after(CDF, name));
    if (after(QUANTILE, name))
        return asked_for(point, "levels", after(QUANTILE, name));
    if (after(DEADLINE_MET, name))
        return tn_quantity_of(deadline_at(point, after(DEADLINE_MET, name)));
    if (strcmp(name, "reached") == 0)
        return tn_quantity_of(tn_result_get(tn_result_get(point, "completion"), name));
    if (strcmp(name, "now") == 0)
        return (tn_quantity){tn_number_of(point, name), NULL};
    bool is_time = strcmp(name, "completion") == 0 || strcmp(name, "remaining") == 0;
    return tn_quantity_of(is_time ? tn_result_get(point, name) : NULL);
}

const char *tn_note_on(const tn_result *point)
{
    if (tn_flag_of(point, "overloaded"))
        return "overloaded";
    if (tn_flag_of(point, "partial"))
        return "partial";
    const tn_result *run = tn_result_get(point, "long_run");
    if (run && !tn_flag_of(run, "settled"))
        return tn_flag_of(run, "deadlock") ? "deadlock" : "not settled";
    return tn_number_of(point, "exact") == 0 ? "approximate" : "";
}

/* Adds those whose name starts so, while there is room. Returns whether there were any. */
static bool add_quantities(tn_page *page, tn_names *names, const tn_result *sweep,
                           const char *start, size_t most)
{
    size_t before = names->list.count;
    TN_EACH_MEMBER (point, tn_result_get(sweep, "points")) {
        if (tn_result_get(point, "completion") && after(start, "completion"))
            page->failed |= tn_names_add(names, "completion") == TN_NONE;
        if (tn_result_get(point, "remaining") && after(start, "completion"))
            page->failed |= tn_names_add(names, "remaining") == TN_NONE;
        for (int i = 0; i < 2; i++)
            TN_EACH_MEMBER (measure, tn_result_get(point, i ? "stream" : "measures"))
                if (names->list.count < most && after(start, measure->key))
                    page->failed |= tn_names_add(names, measure->key) == TN_NONE;
    }
    return names->list.count > before;
}

TN_PRINTF(3, 4) static void add_name(tn_page *page, tn_names *names, const char *format, ...)
{
    tn_arena scratch = {0};
    va_list arguments;
    va_start(arguments, format);
    const char *name = tn_arena_vformat(&scratch, format, arguments);
    va_end(arguments);
    page->failed |= !name || tn_names_add(names, name) == TN_NONE;
    tn_arena_free(&scratch);
}

static void add_deadlines(tn_page *page, tn_names *names, const tn_result *point)
{
    if (deadline_at(point, ""))
        add_name(page, names, DEADLINE_MET);
    TN_EACH_MEMBER (measure, tn_result_get(point, "measures"))
        if (after("response", measure->key) && tn_result_get(measure, "deadline"))
            add_name(page, names, DEADLINE_MET "%s", after("response", measure->key));
}

static tn_names choose_measures(tn_page *page, const tn_result *sweep, bool few)
{
    tn_names names = {0};
    if (!few) {
        add_quantities(page, &names, sweep, "", SIZE_MAX);
        return names;
    }
    const tn_result *first = tn_result_at(tn_result_get(sweep, "points"), 0);
    bool is_one_job = !tn_result_get(first, "overloaded") &&
                      add_quantities(page, &names, sweep, "completion", FEW);
    TN_EACH_MEMBER (name, tn_result_get(sweep, "asked"))
        page->failed |= tn_names_add(&names, name->text) == TN_NONE;
    if (tn_result_count(tn_result_get(sweep, "asked")) > 0)
        return names;
    if (is_one_job)
        add_quantities(page, &names, sweep, "speedup", FEW);
    else if (!add_quantities(page, &names, sweep, "response", FEW + 1) || names.list.count < FEW)
        add_quantities(page, &names, sweep, "throughput",
                       names.list.count ? names.list.count + 1 : FEW);
    return names;
}

tn_names tn_sweep_quantities(tn_page *page, const tn_result *sweep, bool few)
{
    tn_names names = choose_measures(page, sweep, few);
    TN_EACH_MEMBER (point, tn_result_get(sweep, "points"))
        add_deadlines(page, &names, point);
    return names;
}

/* `measure` is "" for the job. */
static void add_times(tn_page *page, tn_names *names, const tn_result *distribution,
                      const char *measure)
{
    TN_EACH_MEMBER (time, tn_result_get(distribution, "at"))
        add_name(page, names, CDF "%s%s%s", tn_exact_digits(time->number).text, *measure ? "." : "",
                 measure);
    TN_EACH_MEMBER (level, tn_result_get(distribution, "levels"))
        add_name(page, names, QUANTILE "%s%s%s", tn_exact_digits(level->number).text,
                 *measure ? "." : "", measure);
}

void tn_add_further_columns(tn_page *page, tn_names *names, const tn_result *sweep)
{
    TN_EACH_MEMBER (point, tn_result_get(sweep, "points")) {
        add_times(page, names, distribution_at(point, ""), "");
        TN_EACH_MEMBER (measure, tn_result_get(point, "measures"))
            if (after("response.", measure->key))
                add_times(page, names, measure, measure->key);
        if (tn_result_get(tn_result_get(point, "completion"), "reached"))
            add_name(page, names, "reached");
        if (tn_result_get(point, "now"))
            add_name(page, names, "now");
    }
}
