#include "report/text/text.h"

#include <string.h>

#include "base/names.h"
#include "base/time_units.h"
#include "model/workload.h"

void tn_print_count(FILE *stream, const char *before, const tn_result *record, const char *key,
                    const char *noun)
{
    double count = tn_number_of(record, key);
    fprintf(stream, "%s%s %s%s", before, tn_grouped(count).text, noun, tn_plural(count));
}

static void print_machine(FILE *stream, const tn_result *model)
{
    if (tn_flag_of(model, "unlimited"))
        fputs(", each on its own processor", stream);
    else
        tn_print_count(stream, " on ", model, "processors", "processor");
    double processors = tn_number_of(model, "processors");
    if (tn_number_of(model, "cores") > processors)
        fprintf(stream, processors == 1 ? " of %s cores" : " with %s cores in all",
                tn_grouped(tn_number_of(model, "cores")).text);
    if (tn_result_get(model, "mode"))
        fprintf(stream, ", arriving at rate %g, %s mode", tn_number_of(model, "arrival_rate"),
                tn_text_of(model, "mode"));
}

static void print_graph(FILE *stream, const tn_result *result)
{
    const tn_result *model = tn_result_get(result, "model");
    tn_print_count(stream, ": ", model, "tasks", "task");
    print_machine(stream, model);
    fprintf(stream, ", network %s, %s times\n%s dispatch", tn_text_of(model, "network"),
            tn_text_of(model, "distribution"), tn_text_of(model, "dispatch"));
    const char *heuristic = tn_text_of(result, "heuristic");
    if (strcmp(heuristic, "file") == 0 && !tn_flag_of(model, "unlimited"))
        fputs(", allocation as given", stream);
    else if (*heuristic && strcmp(heuristic, "file") != 0)
        fprintf(stream, ", allocation by %s%s", heuristic,
                tn_flag_of(result, "random") ? " (one draw of its random choices)" : "");
}

static void print_runtime(FILE *stream, const tn_result *result)
{
    const tn_result *model = tn_result_get(result, "model");
    const tn_result *features = tn_result_get(model, "features");
    TN_EACH_MEMBER (feature, features)
        fprintf(stream, "%s%s", feature == tn_result_at(features, 0) ? "\nfeatures: " : ", ",
                feature->text);
    if (tn_result_get(result, "now")) {
        fprintf(stream, "\nunder way: it is now %.10g", tn_number_of(result, "now"));
        tn_print_count(stream, ", with ", model, "finished", "task");
        fprintf(stream, " finished and %s running",
                tn_grouped(tn_number_of(model, "running")).text);
    }
    if (tn_result_get(model, "success"))
        fprintf(stream,
                "\nit succeeds with probability %.10g, and the other figures are given success",
                tn_number_of(model, "success"));
}

static void print_columns(FILE *stream, const tn_result *columns)
{
    TN_EACH_MEMBER (column, columns) {
        fputs(column == tn_result_at(columns, 0) ? "\ncolumns: " : ", ", stream);
        if (!tn_same_keyword(column->key, column->text))
            fprintf(stream, "%s = ", column->key);
        tn_print_plain(stream, column->text);
    }
}

void tn_print_model(tn_page *page, const tn_result *result)
{
    const tn_result *model = tn_result_get(result, "model");
    tn_workload workload = tn_workload_named(tn_text_of(model, "kind"));
    tn_print_plain(page->stream, tn_text_of(model, "name"));
    if (tn_workload_has(workload, TN_HAS_GRAPH)) {
        print_graph(page->stream, result);
        print_runtime(page->stream, result);
    } else if (tn_workload_has(workload, TN_HAS_NET)) {
        tn_print_count(page->stream, ": a net of ", model, "places", "place");
        tn_print_count(page->stream, " and ", model, "transitions", "transition");
    } else {
        fprintf(page->stream, ": %s", tn_text_of(model, "description"));
        if (tn_workload_has(workload, TN_HAS_TASKS))
            print_machine(page->stream, model);
    }
    print_columns(page->stream, tn_result_get(model, "columns"));
    if (tn_result_get(result, "unit"))
        fprintf(page->stream, "\ntimes are in %s",
                tn_unit_name(tn_unit_named(tn_text_of(result, "unit"))));
    fputc('\n', page->stream);
}

void tn_print_run(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    if (tn_flag_of(result, "overloaded") && tn_number_of(result, "firings") == 0)
        return;
    if (tn_result_get(result, "long_run"))
        tn_print_count(stream, "one run of ", result, "firings", "timed firing");
    else
        tn_print_count(stream, "", result, "replications", "replication");
    const tn_result *seed = tn_result_get(result, "seed");
    fprintf(stream, " on the %s engine, seed %llu, %g%% intervals\n",
            strcmp(tn_text_of(result, "engine"), "simgrid") == 0 ? "SimGrid" : "native",
            seed ? (unsigned long long)seed->count : 0, 100 * tn_number_of(result, "confidence"));
    if (tn_flag_of(result, "partial"))
        fputs("PARTIAL: the run was interrupted\n", stream);
    const tn_result *run = tn_result_get(result, "long_run");
    if (tn_flag_of(run, "deadlock"))
        fprintf(stream, "it ended in a deadlock at time %.6g\n", tn_number_of(run, "time"));
    else if (run)
        fprintf(stream,
                "time %.4g, of which the first %.2g is left out as warm-up; %.0f batches%s\n",
                tn_number_of(run, "time"), tn_number_of(run, "warm_up"),
                tn_number_of(run, "batches"), tn_flag_of(run, "settled") ? "" : ", NOT SETTLED");
    if (tn_flag_of(run, "other_ends"))
        fputs("ONE OF SEVERAL ENDS: another seed may give other averages\n", stream);
}

void tn_chance_cells(tn_table *table, const tn_result *distribution, size_t point)
{
    const tn_result *deadline = tn_result_get(distribution, "deadline");
    tn_quantity chance =
        point == TN_AT_DEADLINE ? tn_quantity_of(deadline) : tn_chosen_chance(distribution, point);
    double rest = 1 - chance.value;
    if (!chance.interval && rest < 1e-8 && rest > tn_number_of(distribution, "cdf_band")) {
        tn_cell(table, "1 - %.2g", rest);
        tn_cell(table, "%s", "");
    } else {
        tn_estimate_cells(table, chance.value, chance.interval);
    }
}

/* A solver's chance is known only to within its absolute error. */
static void add_missed(tn_table *table, const tn_result *distribution)
{
    tn_quantity missed =
        tn_quantity_of(tn_result_get(tn_result_get(distribution, "deadline"), "missed"));
    double error = tn_number_of(distribution, "cdf_band");
    tn_cell(table, "P(it is missed)");
    if (missed.interval || !(error > 1e-9 * missed.value)) {
        tn_estimate_cells(table, missed.value, missed.interval);
    } else if (missed.value > error) {
        tn_cell(table, "%s", tn_rounded(missed.value, error).text);
        tn_cell(table, "+- %.1g", error);
    } else {
        tn_cell(table, "below %.1g", 2 * error);
        tn_cell(table, "%s", "");
    }
}

void tn_quantile_cells(tn_table *table, const tn_result *distribution, double level)
{
    tn_quantity quantile = tn_quantile_at(distribution, level);
    tn_estimate_cells(table, quantile.value, quantile.interval);
}

/* The points that --at chose, and the deadline. `name` is for the time. */
static void add_chances(tn_table *table, const char *name, const tn_result *distribution)
{
    const tn_result *cdf = tn_result_get(distribution, "cdf");
    for (size_t i = 0; tn_result_get(distribution, "at") && i < tn_result_count(cdf); i++) {
        tn_cell(table, "P(%s <= %.10g)", name ? name : "T", tn_number_at(tn_result_at(cdf, i), 0));
        tn_chance_cells(table, distribution, i);
    }
    const tn_result *deadline = tn_result_get(distribution, "deadline");
    if (deadline) {
        tn_cell(table, "P(deadline %.10g is met%s%s)", tn_number_of(deadline, "time"),
                name ? " by " : "", name ? name : "");
        tn_chance_cells(table, distribution, TN_AT_DEADLINE);
        add_missed(table, distribution);
    }
}

static void add_mean_time(tn_table *table, const char *title, const tn_result *time)
{
    tn_cell(table, "mean %s", title);
    tn_estimate_cells(table, tn_number_of(time, "mean"), tn_result_get(time, "ci"));
}

static void add_quantiles(tn_table *table, const tn_result *time)
{
    TN_EACH_MEMBER (quantile, tn_result_get(time, "quantiles")) {
        tn_cell(table, "quantile %s", quantile->key);
        tn_estimate_cells(table, quantile->number,
                          tn_result_get(tn_result_get(time, "quantile_ci"), quantile->key));
    }
}

static void print_distribution(tn_page *page, const char *title, const tn_result *completion)
{
    tn_table table = {.page = page, .columns = "lrl"};
    const tn_result *interval = tn_result_get(completion, "ci");
    add_mean_time(&table, title, completion);
    tn_cell(&table, "standard deviation");
    tn_cell(&table, "%s",
            tn_rounded(tn_number_of(completion, "sd"), tn_interval_half_width(interval)).text);
    tn_cell(&table, "%s", interval ? "approximate" : "");
    add_quantiles(&table, completion);
    add_chances(&table, NULL, completion);
    const tn_result *reached = tn_result_get(completion, "reached");
    if (reached) {
        tn_cell(&table, "P(it ever completes)");
        tn_estimate_cells(&table, tn_number_of(reached, "probability"),
                          tn_result_get(reached, "ci"));
    }
    tn_table_print(&table);
}

static void print_remaining(tn_page *page, const tn_result *remaining)
{
    tn_table table = {.page = page, .columns = "lrl"};
    add_mean_time(&table, "time remaining", remaining);
    add_quantiles(&table, remaining);
    tn_table_print(&table);
}

/* Among simulated measures, one without an interval is derived from them. */
static void add_measures(tn_table *table, const tn_result *measures, bool sampled)
{
    TN_EACH_MEMBER (measure, measures) {
        tn_cell(table, "%s", measure->key);
        if (sampled && !tn_result_get(measure, "ci")) {
            tn_cell(table, "%.3g", tn_number_of(measure, "mean"));
            tn_cell(table, "approximate");
        } else {
            tn_estimate_cells(table, tn_number_of(measure, "mean"), tn_result_get(measure, "ci"));
        }
    }
}

static void print_measures(tn_page *page, const tn_result *result)
{
    tn_table table = {.page = page, .columns = "lrl"};
    if (tn_result_get(result, "time")) {
        tn_cell(&table, "at time %.10g", tn_number_of(result, "time"));
        tn_cells(&table, "|");
    }
    add_measures(&table, tn_result_get(result, "stream"), true);
    add_measures(&table, tn_result_get(result, "measures"), tn_result_get(result, "engine"));
    tn_table_print(&table);
}

static void add_mean(tn_table *table, const tn_result *task, const char *key,
                     const char *interval_key)
{
    double half_width = tn_interval_half_width(tn_result_get(task, interval_key));
    tn_cell(table, "%s", tn_rounded(tn_number_of(task, key), half_width).text);
    if (half_width > 0)
        tn_cell(table, "+- %s", tn_rounded(half_width, half_width).text);
    else
        tn_cell(table, "%s", "");
}

static void print_tasks(tn_page *page, const tn_result *tasks)
{
    bool simulated = tn_result_get(tn_result_at(tasks, 0), "criticality");
    tn_table table = {.page = page, .columns = simulated ? "llrlrlrlrl" : "llrlrlrl"};
    tn_cells(&table, simulated ? "task|on|start||execution||finish||critical|"
                               : "task|on|start||execution||finish|");
    TN_EACH_MEMBER (task, tasks) {
        tn_cell(&table, "%s", tn_text_of(task, "id"));
        tn_cell(&table, "%s", tn_text_of(task, "processor"));
        add_mean(&table, task, "start", "start_ci");
        add_mean(&table, task, "execution", "execution_ci");
        add_mean(&table, task, "finish", "finish_ci");
        if (simulated)
            add_mean(&table, task, "criticality", "criticality_ci");
    }
    tn_table_print(&table);
}

/* A row for each response time. Their means stand among the measures. */
static void print_responses(tn_page *page, const tn_result *measures)
{
    static const double levels[] = {0.5, 0.9, 0.95, 0.99};
    tn_table table = {.page = page, .columns = "lrlrlrlrl"};
    tn_table chances = {.page = page, .columns = "lrl"};
    tn_cell(&table, "quantile");
    for (size_t i = 0; i < TN_LENGTH(levels); i++) {
        tn_cell(&table, "at %g", levels[i]);
        tn_cell(&table, "%s", "");
    }
    TN_EACH_MEMBER (measure, measures) {
        if (!tn_result_get(measure, "quantiles"))
            continue;
        tn_cell(&table, "%s", measure->key);
        for (size_t i = 0; i < TN_LENGTH(levels); i++)
            tn_quantile_cells(&table, measure, levels[i]);
        TN_EACH_MEMBER (level, tn_result_get(measure, "levels")) {
            tn_cell(&chances, "quantile %.10g of %s", level->number, measure->key);
            tn_quantile_cells(&chances, measure, level->number);
        }
        add_chances(&chances, measure->key, measure);
    }
    tn_table_print(&table);
    tn_table_print(&chances);
}

/* Response times have one in a long run. */
static size_t distribution_count(const tn_result *measures)
{
    size_t count = 0;
    TN_EACH_MEMBER (measure, measures)
        count += tn_result_get(measure, "quantiles") != NULL;
    return count;
}

/* Only a stream in the long run has a capacity; with --until, its time is that of the condition. */
const char *tn_completion_title(const tn_result *result)
{
    bool is_of_one_job = tn_result_get(result, "overloaded") &&
                         tn_result_get(tn_result_get(result, "measures"), "capacity");
    return is_of_one_job ? "time of one job" : "time to completion";
}

void tn_print_answer(tn_page *page, const tn_result *result)
{
    const tn_result *measures = tn_result_get(result, "measures");
    if (tn_result_get(result, "completion"))
        print_distribution(page, tn_completion_title(result), tn_result_get(result, "completion"));
    if (tn_result_get(result, "remaining"))
        print_remaining(page, tn_result_get(result, "remaining"));
    print_measures(page, result);
    if (distribution_count(measures) > 1)
        print_responses(page, measures);
    else
        TN_EACH_MEMBER (measure, measures)
            if (tn_result_get(measure, "quantiles"))
                print_distribution(page, measure->key, measure);
    if (tn_flag_of(result, "overloaded"))
        fputs("\nOVERLOADED: jobs arrive at least as fast as the capacity, so the queue grows "
              "without end.\n",
              page->stream);
    if (tn_flag_of(result, "details"))
        print_tasks(page, tn_result_get(result, "tasks"));
}
