/* Written as it goes, a task on each line: a tree of Jansson's would take ten times the memory. */
#include <string.h>

#include "base/escape.h"
#include "base/number.h"
#include "formats/formats.h"

typedef struct {
    const tn_model *model;
    const tn_graph *graph;
    double seconds;
    FILE *stream;
} wf_writer;

static void put_string(const wf_writer *w, const char *before, const char *text)
{
    fputs(before, w->stream);
    tn_print_json_text(w->stream, text);
}

static void put_tasks(const wf_writer *w, const char *key, tn_groups edges, tn_task_id task)
{
    fprintf(w->stream, ", \"%s\": [", key);
    const char *comma = "";
    TN_EACH (id, edges, task) {
        const tn_edge *edge = &w->graph->edges.at[*id];
        put_string(w, comma, tn_name(&w->graph->names, edge->to == task ? edge->from : edge->to));
        comma = ", ";
    }
    fputc(']', w->stream);
}

static void put_files(const wf_writer *w, const char *key, tn_groups edges, tn_task_id task,
                      bool has_external)
{
    fprintf(w->stream, ", \"%s\": [", key);
    if (has_external)
        fprintf(w->stream, "\"external-%u\"", task + 1);
    const char *comma = has_external ? ", " : "";
    TN_EACH (id, edges, task) {
        if (w->graph->edges.at[*id].packets > 0) {
            fprintf(w->stream, "%s\"data-%u\"", comma, *id + 1);
            comma = ", ";
        }
    }
    fputc(']', w->stream);
}

static void list_file(const wf_writer *w, const char *stem, size_t index, double bytes,
                      const char **comma)
{
    if (bytes == 0)
        return;
    fprintf(w->stream, "%s\n        {\"id\": \"%s-%zu\", \"sizeInBytes\": %s}", *comma, stem,
            index + 1, tn_exact_digits(bytes).text);
    *comma = ",";
}

static void write_specification(const wf_writer *w)
{
    const tn_graph *graph = w->graph;
    fputs("    \"specification\": {\n      \"tasks\": [", w->stream);
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        fputs(task ? ",\n" : "\n", w->stream);
        put_string(w, "        {\"name\": ", tn_name(&graph->names, task));
        put_string(w, ", \"id\": ", tn_name(&graph->names, task));
        tn_task_profile profile = tn_profile_of(graph, task);
        if (profile.kind != TN_NONE)
            put_string(w, ", \"category\": ", tn_name(&graph->kinds, profile.kind));
        put_tasks(w, "parents", graph->inputs, task);
        put_tasks(w, "children", graph->outputs, task);
        put_files(w, "inputFiles", graph->inputs, task, profile.external_bytes > 0);
        put_files(w, "outputFiles", graph->outputs, task, false);
        fputc('}', w->stream);
    }
    fputs("\n      ],\n      \"files\": [", w->stream);
    const char *comma = "";
    for (size_t i = 0; i < graph->edges.count; i++)
        list_file(w, "data", i, graph->edges.at[i].packets * w->model->machine.network.packet_size,
                  &comma);
    for (size_t i = 0; i < graph->profiles.count; i++)
        list_file(w, "external", i, graph->profiles.at[i].external_bytes, &comma);
    fputs("\n      ]\n    },\n", w->stream);
}

/* The schema asks for a makespan and a date wherever there are runtimes. */
static void write_execution(const wf_writer *w)
{
    fputs("    \"execution\": {\n"
          "      \"makespanInSeconds\": 0,\n"
          "      \"executedAt\": \"1970-01-01T00:00:00Z\",\n"
          "      \"tasks\": [",
          w->stream);
    for (tn_task_id task = 0; task < w->graph->tasks.count; task++) {
        fputs(task ? ",\n" : "\n", w->stream);
        put_string(w, "        {\"id\": ", tn_name(&w->graph->names, task));
        fprintf(w->stream, ", \"runtimeInSeconds\": %s",
                tn_exact_digits(w->seconds * tn_task_work(w->model, task)).text);
        tn_task_profile profile = tn_profile_of(w->graph, task);
        if (profile.cores > 1)
            fprintf(w->stream, ", \"coreCount\": %u", profile.cores);
        if (profile.memory > 0)
            fprintf(w->stream, ", \"memoryInBytes\": %s", tn_exact_digits(profile.memory).text);
        fputc('}', w->stream);
    }
    fputs("\n      ]\n    }\n", w->stream);
}

static bool suits_schema(const char *id)
{
    while (tn_is_name_character(*id) ? (unsigned char)*id < 0x80 : *id && strchr("-.#", *id))
        id++;
    return !*id;
}

/* Both are kept as they are, so that the file reads back to the same graph. */
static void warn_of_schema(const tn_model *model, const tn_listener *listener)
{
    const tn_graph *graph = &model->graph;
    const char *first = NULL;
    size_t ids = 0;
    size_t fractions = 0;
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        if (!suits_schema(tn_name(&graph->names, task)) && ids++ == 0)
            first = tn_name(&graph->names, task);
        fractions += fmod(tn_profile_of(graph, task).external_bytes, 1) != 0;
    }
    for (size_t i = 0; i < graph->edges.count; i++)
        fractions += fmod(graph->edges.at[i].packets * model->machine.network.packet_size, 1) != 0;
    if (first)
        tn_warn(listener, TN_NOWHERE,
                "WfFormat's schema allows only letters, digits and -_.# in an id, so other tools "
                "may refuse '%s' (%zu in all)",
                first, ids);
    if (fractions > 0)
        tn_warn(listener, TN_NOWHERE,
                "WfFormat's schema allows only whole bytes, so other tools may refuse the sizes "
                "with a fraction (%zu in all)",
                fractions);
}

void tn_write_wfformat(const tn_model *model, double seconds, const tn_listener *listener,
                       FILE *stream)
{
    warn_of_schema(model, listener);
    wf_writer writer = {model, &model->graph, seconds, stream};
    put_string(&writer, "{\n  \"name\": ", tn_model_name(model));
    fputs(",\n  \"description\": \"A model, not a recorded run: its runtimes are means.\",\n"
          "  \"schemaVersion\": \"1.5\",\n  \"workflow\": {\n",
          stream);
    write_specification(&writer);
    write_execution(&writer);
    fputs("  }\n}\n", stream);
}
