#include <math.h>
#include <string.h>

#include "base/number.h"
#include "formats/formats.h"

/* In a label, Graphviz reads HTML's entities too. */
static void put_quoted(FILE *stream, const char *text, bool is_label)
{
    fputc('"', stream);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fputc('\\', stream);
        fputc(*text, stream);
        if (*text == '&' && is_label)
            fputs("amp;", stream);
    }
    fputc('"', stream);
}

static void write_node(FILE *stream, const char *id, double flops)
{
    fputs("  ", stream);
    put_quoted(stream, id, false);
    fprintf(stream, " [size=\"%s\"", tn_exact_digits(flops).text);
    if (strchr(id, '&') || *id == '%') {
        fputs(", label=", stream);
        put_quoted(stream, id, true);
    }
    fputs("];\n", stream);
}

static void write_edge(FILE *stream, const tn_names *names, const tn_edge *edge, double bytes)
{
    fputs("  ", stream);
    put_quoted(stream, tn_name(names, edge->from), false);
    fputs(" -> ", stream);
    put_quoted(stream, tn_name(names, edge->to), false);
    if (bytes > 0)
        fprintf(stream, " [size=\"%s\"]", tn_exact_digits(bytes).text);
    fputs(";\n", stream);
}

/* A whole number, where that reads back as the same time. */
static double flops_of(double time, double speed)
{
    double whole = round(time * speed);
    return whole / speed == time ? whole : time * speed;
}

void tn_write_graph_dot(const tn_model *model, double seconds, double reference_speed, FILE *stream)
{
    const tn_graph *graph = &model->graph;
    fputs("digraph ", stream);
    put_quoted(stream, tn_model_name(model), false);
    fputs(" {\n", stream);
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        write_node(
            stream, tn_name(&graph->names, task),
            flops_of(seconds * tn_task_work(model, task), tn_reference_speed(reference_speed)));
    for (size_t i = 0; i < graph->edges.count; i++)
        write_edge(stream, &graph->names, &graph->edges.at[i],
                   graph->edges.at[i].packets * model->machine.network.packet_size);
    fputs("}\n", stream);
}
