/* Ids that we make up have a '-', which those of places and transitions never do. */
#include <math.h>

#include "formats/formats.h"
#include "formats/nets/writer.h"
#include "formats/xml_output.h"

#define OPEN_TOOL "<toolspecific tool=\"tasknet\" version=\"1\">"
#define CLOSE_TOOL "</toolspecific>"

static void put_name(FILE *stream, const char *indent, const char *name)
{
    fprintf(stream, "%s<name><text>", indent);
    tn_print_markup(stream, name);
    fputs("</text></name>\n", stream);
}

static void put_value(tn_net_writer *w, const char *attribute, tn_expr_id expr, double constant)
{
    if (expr != TN_NONE || constant != 1)
        tn_xml_put_attribute(w->stream, attribute, tn_value_text(w, expr, constant, TN_OWN_SYNTAX));
}

static void put_reference(FILE *stream, const char *attribute, const char *kind, uint32_t number)
{
    if (number != TN_NONE)
        fprintf(stream, " %s=\"%s-%u\"", attribute, kind, number + 1);
}

static void put_place(tn_net_writer *w, const char *attribute, tn_place_id place)
{
    if (place != TN_NONE)
        tn_xml_put_attribute(w->stream, attribute, tn_place_id_text(w, place));
}

static void write_declarations(tn_net_writer *w)
{
    const tn_net *net = w->net;
    FILE *stream = w->stream;
    fputs("    " OPEN_TOOL "\n", stream);
    fprintf(stream, "      <ties ends-first=\"%s\"/>\n", net->ends_first ? "true" : "false");
    for (uint32_t id = 0; id < net->laws.count; id++) {
        if (net->laws.at[id].family != TN_EMPIRICAL)
            continue;
        fputs("      <sample", stream);
        put_reference(stream, "id", "sample", id);
        tn_xml_put_reals(stream, "values", net->laws.at[id].values, net->laws.at[id].value_count);
        fputs("/>\n", stream);
    }
    for (uint32_t id = 0; id < net->slowdowns.count; id++) {
        fputs("      <slowdown", stream);
        put_reference(stream, "id", "slowdown", id);
        tn_xml_put_real(stream, "cv", net->slowdowns.at[id].cv, NAN);
        fputs("/>\n", stream);
    }
    for (tn_host_id id = 0; id < net->hosts.count; id++) {
        fputs("      <host", stream);
        put_reference(stream, "id", "host", id);
        tn_xml_put_real(stream, "speed", net->hosts.at[id].speed, 1);
        tn_xml_put_real(stream, "cores", net->hosts.at[id].cores, 1);
        fputs(net->hosts.at[id].shared ? " shared=\"true\"" : "", stream);
        fputs("/>\n", stream);
    }
    for (tn_dispatcher_id id = 0; id < net->dispatchers.count; id++) {
        fputs("      <dispatcher", stream);
        put_reference(stream, "id", "dispatcher", id);
        put_place(w, "cores", net->dispatchers.at[id].cores);
        put_place(w, "head", net->dispatchers.at[id].head);
        put_place(w, "tail", net->dispatchers.at[id].tail);
        fputs(net->dispatchers.at[id].passing ? " passing=\"true\"" : "", stream);
        fputs("/>\n", stream);
    }
    fputs("    " CLOSE_TOOL "\n", stream);
}

static void write_place(tn_net_writer *w, tn_place_id id)
{
    tn_place place = w->net->places.at[id];
    fprintf(w->stream, "      <place id=\"%s\">\n", tn_place_id_text(w, id));
    put_name(w->stream, "        ", tn_place_name(w->net, id));
    if (place.initial)
        fprintf(w->stream, "        <initialMarking><text>%d</text></initialMarking>\n",
                place.initial);
    if (place.capacity)
        fprintf(w->stream, "        " OPEN_TOOL "<tokens capacity=\"%d\"/>" CLOSE_TOOL "\n",
                place.capacity);
    fputs("      </place>\n", w->stream);
}

static void put_three_points(FILE *stream, const tn_law *law, double mean)
{
    tn_three_points points = tn_three_points_of(law);
    tn_xml_put_real(stream, "min", mean * points.min, NAN);
    tn_xml_put_real(stream, "mode", mean * points.mode, NAN);
    tn_xml_put_real(stream, "max", mean * points.max, NAN);
}

static void write_timed(tn_net_writer *w, const tn_transition *t)
{
    FILE *stream = w->stream;
    const tn_law *law = &w->net->laws.at[t->law];
    fputs("          <timed", stream);
    put_value(w, "rate", t->rate_expr, t->rate);
    tn_xml_put_real(stream, "mean", t->mean, law->family == TN_EXPONENTIAL ? 1 : NAN);
    if (law->family != TN_EXPONENTIAL)
        tn_xml_put_attribute(stream, "distribution", tn_family_name(law->family));
    if (law->family == TN_EMPIRICAL)
        put_reference(stream, "sample", "sample", t->law);
    else if (tn_takes_three_points(law->family))
        put_three_points(stream, law, t->mean);
    else if (law->family != TN_EXPONENTIAL)
        tn_xml_put_real(stream, "cv", law->cv, 0);
    tn_xml_put_real(stream, "elapsed", t->elapsed, 0);
    put_reference(stream, "slowdown", "slowdown", t->slowdown);
    if (t->servers == TN_INFINITE_SERVERS)
        tn_xml_put_attribute(stream, "servers", "infinite");
    else
        tn_xml_put_real(stream, "servers", t->servers, 1);
    fputs(t->keeps_age ? " memory=\"age\"" : "", stream);
    fputs(t->on_bus ? " bus=\"true\"" : "", stream);
    put_reference(stream, "host", "host", t->host);
    put_reference(stream, "destination", "host", t->destination);
}

static void write_immediate(tn_net_writer *w, const tn_transition *t)
{
    fputs("          <immediate", w->stream);
    put_value(w, "weight", t->rate_expr, t->rate);
    tn_xml_put_real(w->stream, "priority", t->priority, 1);
    put_reference(w->stream, "dispatcher", "dispatcher", t->dispatcher);
    if (t->dispatcher != TN_NONE)
        tn_xml_put_real(w->stream, "rank", t->rank, t->behind == TN_NONE ? NAN : 0);
    put_place(w, "behind", t->behind);
}

/* Inhibitors are no <arc>s, which other tools would take for inputs. */
static void write_transition(tn_net_writer *w, tn_transition_id id)
{
    FILE *stream = w->stream;
    const tn_transition *t = &w->net->transitions.at[id];
    fprintf(stream, "      <transition id=\"%s\">\n", tn_transition_id_text(w, id));
    put_name(stream, "        ", tn_transition_name(w->net, id));
    fputs("        " OPEN_TOOL "\n", stream);
    (t->immediate ? write_immediate : write_timed)(w, t);
    put_value(w, "guard", t->guard, 1);
    if (t->joins != TN_NONE)
        tn_xml_put_attribute(stream, "joins", tn_transition_id_text(w, t->joins));
    tn_xml_put_real(stream, "activity", t->activity, id);
    fputs("/>\n", stream);
    tn_arcs inhibitors = tn_net_arcs(w->net, id, TN_INHIBITOR);
    for (const tn_arc *arc = inhibitors.begin; arc < inhibitors.end; arc++) {
        fprintf(stream, "          <inhibitor place=\"%s\"", tn_place_id_text(w, arc->place));
        put_value(w, "multiplicity", arc->expr, arc->weight);
        fputs("/>\n", stream);
    }
    fputs("        " CLOSE_TOOL "\n      </transition>\n", stream);
}

static void write_arc(tn_net_writer *w, const tn_arc *arc, const char *source, const char *target)
{
    FILE *stream = w->stream;
    fputs("      <arc", stream);
    put_reference(stream, "id", "arc", (uint32_t)(arc - w->net->arcs));
    fprintf(stream, " source=\"%s\" target=\"%s\"", source, target);
    if (arc->expr != TN_NONE || arc->weight == 0) {
        fputs(">\n        " OPEN_TOOL "<multiplicity", stream);
        put_value(w, "value", arc->expr, arc->weight);
        fputs("/>" CLOSE_TOOL "\n      </arc>\n", stream);
    } else if (arc->weight > 1) {
        fprintf(stream, "><inscription><text>%d</text></inscription></arc>\n", arc->weight);
    } else {
        fputs("/>\n", stream);
    }
}

static tn_status write_net(tn_net_writer *w, const char *name)
{
    const tn_net *net = w->net;
    TN_TRY(tn_net_writer_open(w));
    TN_TRY(tn_check_xml_names(&name, name != NULL, w->err));
    TN_TRY(tn_check_xml_names(net->place_names.list.at, net->places.count, w->err));
    TN_TRY(tn_check_xml_names(net->transition_names.list.at, net->transitions.count, w->err));
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n"
          "  <net id=\"net-1\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">\n",
          w->stream);
    if (name)
        put_name(w->stream, "    ", name);
    write_declarations(w);
    fputs("    <page id=\"page-1\">\n", w->stream);
    for (tn_place_id id = 0; id < net->places.count; id++)
        write_place(w, id);
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        write_transition(w, id);
        const char *self = tn_transition_id_text(w, id);
        tn_arcs inputs = tn_net_arcs(net, id, TN_INPUT);
        tn_arcs outputs = tn_net_arcs(net, id, TN_OUTPUT);
        for (const tn_arc *arc = inputs.begin; arc < inputs.end; arc++)
            write_arc(w, arc, tn_place_id_text(w, arc->place), self);
        for (const tn_arc *arc = outputs.begin; arc < outputs.end; arc++)
            write_arc(w, arc, self, tn_place_id_text(w, arc->place));
    }
    fputs("    </page>\n  </net>\n</pnml>\n", w->stream);
    return TN_OK;
}

tn_status tn_write_pnml(const tn_net *net, const char *name, FILE *stream, tn_error *err)
{
    tn_net_writer writer = {.net = net, .stream = stream, .err = err};
    return tn_net_writer_close(&writer, write_net(&writer, name));
}
