/* Places are round, timed transitions are boxes, and immediate ones are black boxes. Dashed
 * edges show lines. */
#include "formats/formats.h"
#include "formats/nets/writer.h"
#include "net/rules.h"

/* Within quotes Graphviz reads backslashes and HTML's entities. */
static void put_text(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fprintf(stream, "\\%c", *text);
        else if (*text == '&')
            fputs("&amp;", stream);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, stream);
    }
}

static void put_line(tn_net_writer *w, const char *what, tn_expr_id expr, double constant)
{
    fprintf(w->stream, "\\n%s ", what);
    if (expr == TN_NONE)
        fprintf(w->stream, "%.10g", constant);
    else
        put_text(w->stream, tn_value_text(w, expr, 0, TN_OWN_SYNTAX));
}

static void write_place(tn_net_writer *w, tn_place_id id)
{
    tn_place place = w->net->places.at[id];
    fprintf(w->stream, "  p%u [label=\"", id);
    put_text(w->stream, tn_place_name(w->net, id));
    if (place.initial)
        put_line(w, "●", TN_NONE, place.initial);
    if (place.capacity)
        put_line(w, "at most", TN_NONE, place.capacity);
    fputs("\"];\n", w->stream);
}

static void describe_time(tn_net_writer *w, const tn_transition *t)
{
    const tn_law *law = &w->net->laws.at[t->law];
    if (law->family != TN_EXPONENTIAL)
        fprintf(w->stream, "\\n%s", tn_family_name(law->family));
    if (tn_takes_three_points(law->family)) {
        tn_three_points points = tn_three_points_of(law);
        fprintf(w->stream, " %.4g, %.4g, %.4g", t->mean * points.min, t->mean * points.mode,
                t->mean * points.max);
    } else if (law->family != TN_EXPONENTIAL && law->family != TN_DETERMINISTIC) {
        fprintf(w->stream, ", cv %.4g", law->cv);
    }
    bool shows_mean = t->mean != 1 || law->family != TN_EXPONENTIAL;
    if (shows_mean)
        put_line(w, "mean", TN_NONE, t->mean);
    if (!shows_mean || t->rate_expr != TN_NONE || t->rate != 1)
        put_line(w, "rate", t->rate_expr, t->rate);
    if (t->elapsed > 0)
        put_line(w, "elapsed", TN_NONE, t->elapsed);
    if (t->slowdown != TN_NONE)
        fprintf(w->stream, "\\nslowdown %u", t->slowdown + 1);
    if (t->servers == TN_INFINITE_SERVERS)
        fputs("\\ninfinite servers", w->stream);
    else if (t->servers > 1)
        fprintf(w->stream, "\\n%u servers", t->servers);
    fputs(t->keeps_age ? "\\nage memory" : "", w->stream);
    fputs(t->on_bus ? "\\non the bus" : "", w->stream);
    uint32_t share = tn_share_of(w->net, t);
    if (share < w->net->hosts.count)
        fprintf(w->stream, "\\nshares host %u, of %u core%s", share + 1,
                w->net->hosts.at[share].cores, w->net->hosts.at[share].cores == 1 ? "" : "s");
}

static void write_transition(tn_net_writer *w, tn_transition_id id)
{
    const tn_transition *t = &w->net->transitions.at[id];
    fprintf(w->stream, "  t%u [shape=box, %slabel=\"", id,
            t->immediate ? "style=filled, fillcolor=black, fontcolor=white, " : "");
    put_text(w->stream, tn_transition_name(w->net, id));
    if (!t->immediate)
        describe_time(w, t);
    if (t->immediate && t->priority != 1)
        put_line(w, "priority", TN_NONE, t->priority);
    if (t->immediate && (t->rate_expr != TN_NONE || t->rate != 1))
        put_line(w, "weight", t->rate_expr, t->rate);
    if (t->guard != TN_NONE)
        put_line(w, "if", t->guard, 0);
    fputs("\"];\n", w->stream);
}

static void write_arc(tn_net_writer *w, tn_transition_id id, tn_arc_kind kind, const tn_arc *arc)
{
    if (kind == TN_OUTPUT)
        fprintf(w->stream, "  t%u -> p%u", id, arc->place);
    else
        fprintf(w->stream, "  p%u -> t%u", arc->place, id);
    fputs(kind == TN_INHIBITOR ? " [arrowhead=odot]" : "", w->stream);
    if (arc->expr != TN_NONE || arc->weight != 1) {
        fputs(" [label=\" ", w->stream);
        put_text(w->stream, tn_value_text(w, arc->expr, arc->weight, TN_OWN_SYNTAX));
        fputs("\"]", w->stream);
    }
    fputs(";\n", w->stream);
}

static void write_line_edges(tn_net_writer *w, tn_transition_id id)
{
    const tn_transition *t = &w->net->transitions.at[id];
    if (t->joins != TN_NONE)
        fprintf(w->stream, "  t%u -> t%u [style=dashed, label=\" joins\"];\n", id, t->joins);
    if (!tn_stands_in_line(w->net, t))
        return;
    const tn_dispatcher *line = &w->net->dispatchers.at[t->dispatcher];
    fprintf(w->stream, "  p%u -> t%u [style=dashed, label=\" if first%s\"];\n", line->head, id,
            line->passing ? " that fits" : "");
    fprintf(w->stream, "  t%u -> p%u [style=dashed, arrowhead=none, label=\" behind\"];\n", id,
            t->behind);
}

static void write_graph(tn_net_writer *w, const char *name)
{
    fputs("digraph net {\n  label=\"", w->stream);
    put_text(w->stream, name ? name : "");
    fputs("\";\n  labelloc=t;\n  fontname=Helvetica;\n"
          "  node [shape=ellipse, fontname=Helvetica, fontsize=11, height=0.3];\n"
          "  edge [fontname=Helvetica, fontsize=10];\n",
          w->stream);
    for (tn_place_id id = 0; id < w->net->places.count; id++)
        write_place(w, id);
    for (tn_transition_id id = 0; id < w->net->transitions.count; id++) {
        write_transition(w, id);
        for (tn_arc_kind kind = 0; kind < TN_ARC_KINDS; kind++) {
            tn_arcs arcs = tn_net_arcs(w->net, id, kind);
            for (const tn_arc *arc = arcs.begin; arc < arcs.end; arc++)
                write_arc(w, id, kind, arc);
        }
        write_line_edges(w, id);
    }
    for (tn_dispatcher_id id = 0; id < w->net->dispatchers.count; id++) {
        const tn_dispatcher *line = &w->net->dispatchers.at[id];
        if (line->head != TN_NONE)
            fprintf(w->stream, "  p%u -> p%u [style=dashed, label=\" line\"];\n", line->tail,
                    line->head);
    }
    fputs("}\n", w->stream);
}

tn_status tn_write_net_dot(const tn_net *net, const char *name, FILE *stream, tn_error *err)
{
    tn_net_writer writer = {.net = net, .stream = stream, .err = err};
    tn_status status = tn_net_writer_open(&writer);
    if (status == TN_OK) {
        tn_locale saved = tn_locale_enter_c();
        write_graph(&writer, name);
        tn_locale_leave(saved);
    }
    return tn_net_writer_close(&writer, status);
}
