#include "report/commands/command.h"
#include "report/csv.h"
#include "report/text/text.h"
#include "report/tree.h"

static void put_tree(tn_result *result, const tn_outcome *outcome)
{
    const tn_info_outcome *info = &outcome->info;
    tn_put_model(result, &outcome->model);
    tn_put_allocation(result, outcome->allocation);
    tn_put_now(result, &outcome->model);
    tn_put_text(result, "format", info->format);
    if (tn_workload_has(outcome->model.workload, TN_HAS_GRAPH)) {
        tn_put_count(result, "tasks", outcome->model.tasks);
        tn_put_count(result, "edges", info->edges);
        tn_put_number(result, "work", info->work);
        tn_put_number(result, "critical_path", info->critical_path);
        tn_put_number(result, "packets", info->packets);
        tn_put_bounds(result, &info->bounds);
        tn_put_recorded(result, &info->recorded);
    }
    tn_put_count(result, "places", outcome->model.places);
    tn_put_count(result, "transitions", outcome->model.transitions);
    tn_put_count(result, "immediate_transitions", info->immediate_transitions);
    if (info->counts_states) {
        tn_put_count(result, "states", info->states);
        tn_put_count(result, "arcs", info->arcs);
        if (info->is_trapped)
            tn_put_text(result, "counted", "all markings");
    }
    tn_result *parameters = tn_put_record(result, "parameters");
    for (size_t i = 0; i < info->parameters.count; i++)
        tn_put_number(parameters, info->parameters.at[i].name, info->parameters.at[i].value);
}

static void add_fields(tn_table *table, const tn_result *record, const char *const (*fields)[2],
                       size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const tn_result *value = tn_result_get(record, fields[i][0]);
        if (!value)
            continue;
        tn_cell(table, "%s", fields[i][1]);
        if (value->kind == TN_TEXT)
            tn_cell(table, "%s", value->text);
        else if (value->kind == TN_COUNT)
            tn_cell(table, "%s", tn_grouped(tn_result_number(value)).text);
        else
            tn_cell(table, "%s", tn_rounded(value->number, 0).text);
    }
}

static void write_text(tn_page *page, const tn_result *result)
{
    static const char *const fields[][2] = {
        {"format", "format"},
        {"tasks", "tasks"},
        {"edges", "edges"},
        {"work", "work, at speed 1"},
        {"critical_path", "critical path, tasks only"},
        {"packets", "packets on all edges"},
        {"places", "places of the net"},
        {"transitions", "transitions of the net"},
        {"immediate_transitions", "  of which immediate"},
    };
    bool counts_all = tn_result_get(result, "counted");
    const char *const states[][2] = {{"states", counts_all ? "markings" : "tangible states"},
                                     {"arcs", "arcs between them"}};
    static const char *const bounds[][2] = {{"lower", "mean time to completion, at least"},
                                            {"upper", "mean time to completion, at most"}};
    static const char *const recorded[][2] = {
        {"tool", "recorded by"},    {"state", "  state of the run"},
        {"makespan", "  makespan"}, {"cores", "  cores"},
        {"build", "  build"},       {"builds", "  builds in the log"}};
    tn_print_model(page, result);
    tn_table table = {.page = page, .columns = "ll"};
    add_fields(&table, result, fields, TN_LENGTH(fields));
    add_fields(&table, result, states, TN_LENGTH(states));
    add_fields(&table, tn_result_get(result, "bounds"), bounds, TN_LENGTH(bounds));
    add_fields(&table, tn_result_get(result, "recorded"), recorded, TN_LENGTH(recorded));
    TN_EACH_MEMBER (parameter, tn_result_get(result, "parameters")) {
        tn_cell(&table, "parameter %s", parameter->key);
        tn_cell(&table, "%s", tn_rounded(parameter->number, 0).text);
    }
    tn_table_print(&table);
}

static void say(tn_page *page, const tn_result *result, const char *unit)
{
    FILE *stream = page->stream;
    const tn_result *bounds = tn_result_get(result, "bounds");
    tn_print_count(stream, "The net has ", result, "places", "place");
    tn_print_count(stream, " and ", result, "transitions", "transition");
    if (bounds)
        fprintf(stream, ", and the mean time to completion lies between %.6g and %.6g%s",
                tn_number_of(bounds, "lower"), tn_number_of(bounds, "upper"), unit);
}

const tn_report tn_info_report = {.command = "info",
                                  .tree = put_tree,
                                  .text = write_text,
                                  .csv = tn_write_fields_csv,
                                  .sentence = say};
