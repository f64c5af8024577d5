#include <math.h>
#include <stdlib.h>

#include "formats/formats.h"
#include "formats/nets/lowering.h"
#include "formats/nets/writer.h"
#include "formats/xml_output.h"
#include "net/rules.h"

typedef struct {
    tn_net_writer base;
    tn_lowering lowering;
    int64_t priority_shift; /* GreatSPN's start at 1 */
    uint32_t columns;
} writer;

/* What GreatSPN lacks for a transition, or NULL. */
static const char *obstacle(const tn_net *net, const tn_transition *t)
{
    tn_family family = net->laws.at[t->law].family;
    if (tn_stands_in_line(net, t))
        return net->dispatchers.at[t->dispatcher].passing
                   ? "first-come dispatch"
                   : "a first-come, first-served line, as at a launcher or a resource";
    if (t->slowdown != TN_NONE)
        return "slowdowns";
    if (t->immediate || family == TN_EXPONENTIAL)
        return NULL;
    if (t->elapsed > 0)
        return "a time that is under way and not exponential";
    if (family != TN_DETERMINISTIC && family != TN_UNIFORM && family != TN_ERLANG)
        return "a time that is not exponential, deterministic, uniform or Erlang";
    if (t->keeps_age)
        return "age memory";
    if (t->on_bus)
        return "a shared bus for times that are not exponential";
    if (tn_share_of(net, t) != TN_NONE)
        return "a shared host for times that are not exponential";
    return t->rate_expr != TN_NONE ? "a marking-dependent rate for a time that is not exponential"
                                   : NULL;
}

static tn_status refuse(writer *w, tn_transition_id id, const char *what)
{
    return tn_fail(w->base.err, TN_EINPUT, "transition '%s': PNPRO cannot express %s; PNML can",
                   tn_transition_name(w->base.net, id), what);
}

static tn_status survey(writer *w)
{
    const tn_net *net = w->base.net;
    size_t constants = 0;
    bool has_immediates = false;
    tn_transition_id last_constant = 0;
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        if (obstacle(net, t))
            return refuse(w, id, obstacle(net, t));
        has_immediates |= t->immediate;
        if (t->immediate && t->priority + w->priority_shift < 1)
            w->priority_shift = 1 - (int64_t)t->priority;
        if (!t->immediate && tn_law_has_atoms(&net->laws.at[t->law]))
            constants++, last_constant = id;
    }
    if (net->ends_first && has_immediates && constants > 1)
        return refuse(w, last_constant,
                      "that deterministic times which tie all end before anything starts");
    w->columns = 2 + (uint32_t)sqrt((double)net->places.count);
    return TN_OK;
}

/* Rows of places, with rows of transitions between them. */
static void put_position(writer *w, uint32_t number, uint32_t offset)
{
    fprintf(w->base.stream, " x=\"%u.0\" y=\"%u.0\"/>\n", 4 + 10 * (number % w->columns) + offset,
            4 + 10 * (number / w->columns) + offset);
}

static void put_expression(writer *w, const char *attribute, tn_expr expr, tn_syntax syntax)
{
    if (expr.count > 0)
        tn_xml_put_attribute(w->base.stream, attribute, tn_print(&w->base.printer, &expr, syntax));
}

/* A transition that never fires has a false guard, and any rate. */
static double usable(double rate)
{
    return rate > 0 ? rate : 1;
}

static void put_exponential(writer *w, tn_transition_id id)
{
    const tn_transition *t = &w->base.net->transitions.at[id];
    FILE *stream = w->base.stream;
    fputs(" type=\"EXP\"", stream);
    if (t->rate_expr != TN_NONE || tn_share_of(w->base.net, t) != TN_NONE) {
        put_expression(w, "delay", tn_lowered_rate(&w->lowering, id), TN_GREATSPN_REAL);
        fputs(" nservers=\"1\"", stream);
        return;
    }
    tn_xml_put_attribute(stream, "delay", tn_real_digits(usable(t->rate) / t->mean).text);
    tn_xml_put_attribute(stream, "nservers",
                         t->servers == TN_INFINITE_SERVERS ? "Infinite"
                                                           : tn_exact_digits(t->servers).text);
}

static void put_general(FILE *stream, const tn_law *law, double mean)
{
    double reach = sqrt(3) * law->cv * mean;
    fputs(" type=\"GEN\" delay=\"", stream);
    if (law->family == TN_DETERMINISTIC)
        fprintf(stream, "I[%s]\"", tn_real_digits(mean).text);
    else if (law->family == TN_UNIFORM)
        fprintf(stream, "Uniform[%s, %s]\"", tn_real_digits(fmax(0, mean - reach)).text,
                tn_real_digits(mean + reach).text);
    else
        fprintf(stream, "Erlang[%s, %s]\"", tn_real_digits(law->shape / mean).text,
                tn_exact_digits(law->shape).text);
}

static void write_transition(writer *w, tn_transition_id id)
{
    const tn_transition *t = &w->base.net->transitions.at[id];
    const tn_law *law = &w->base.net->laws.at[t->law];
    FILE *stream = w->base.stream;
    fprintf(stream, "      <transition name=\"%s\"", tn_transition_id_text(&w->base, id));
    if (t->immediate) {
        fprintf(stream, " type=\"IMM\" priority=\"%lld\"",
                (long long)t->priority + w->priority_shift);
        tn_xml_put_attribute(
            stream, "weight",
            tn_value_text(&w->base, t->rate_expr, usable(t->rate), TN_GREATSPN_REAL));
    } else if (law->family == TN_EXPONENTIAL) {
        put_exponential(w, id);
    } else {
        put_general(stream, law, t->mean / usable(t->rate));
    }
    put_expression(w, "guard", tn_lowered_guard(&w->lowering, id), TN_GREATSPN_TRUTH);
    put_position(w, id, 5);
}

static void write_arc(writer *w, tn_transition_id id, tn_arc_kind kind, tn_arc arc)
{
    static const char *const kinds[TN_ARC_KINDS] = {"INPUT", "OUTPUT", "INHIBITOR"};
    const char *self = tn_transition_id_text(&w->base, id);
    const char *place = tn_place_id_text(&w->base, arc.place);
    fprintf(w->base.stream, "      <arc tail=\"%s\" head=\"%s\" kind=\"%s\"",
            kind == TN_OUTPUT ? self : place, kind == TN_OUTPUT ? place : self, kinds[kind]);
    if (arc.expr != TN_NONE || arc.weight != 1)
        tn_xml_put_attribute(w->base.stream, "mult",
                             tn_value_text(&w->base, arc.expr, arc.weight, TN_GREATSPN_INTEGER));
    fputs("/>\n", w->base.stream);
}

/* A place has one inhibitor arc: the stricter of its own and that for its capacity. */
static void write_inhibitors(writer *w, tn_transition_id id)
{
    const tn_net *net = w->base.net;
    tn_arcs inhibitors = tn_net_arcs(net, id, TN_INHIBITOR);
    for (const tn_arc *arc = inhibitors.begin; arc < inhibitors.end; arc++) {
        const tn_arc *out = tn_find_arc(net, id, TN_OUTPUT, arc->place);
        tn_tokens full = out ? tn_lowered_capacity(net, id, out) : 0;
        write_arc(w, id, TN_INHIBITOR,
                  full > 0 && full < arc->weight ? tn_plain_arc(arc->place, full) : *arc);
    }
    tn_arcs outputs = tn_net_arcs(net, id, TN_OUTPUT);
    for (const tn_arc *out = outputs.begin; net->has_capacities && out < outputs.end; out++) {
        tn_tokens full = tn_lowered_capacity(net, id, out);
        if (full > 0 && !tn_find_arc(net, id, TN_INHIBITOR, out->place))
            write_arc(w, id, TN_INHIBITOR, tn_plain_arc(out->place, full));
    }
}

static void write_arcs(writer *w, tn_transition_id id)
{
    for (tn_arc_kind kind = TN_INPUT; kind <= TN_OUTPUT; kind++) {
        tn_arcs arcs = tn_net_arcs(w->base.net, id, kind);
        for (const tn_arc *arc = arcs.begin; arc < arcs.end; arc++)
            if (arc->expr != TN_NONE || arc->weight > 0)
                write_arc(w, id, kind, *arc);
    }
    write_inhibitors(w, id);
}

static tn_status for_each_transition(writer *w, void (*write)(writer *, tn_transition_id))
{
    for (tn_transition_id id = 0; id < w->base.net->transitions.count; id++) {
        write(w, id);
        if (w->base.printer.refused)
            return refuse(w, id, w->base.printer.refused);
    }
    return w->lowering.arena.failed ? tn_no_memory(w->base.err) : TN_OK;
}

static tn_status write_project(writer *w, const char *name)
{
    const tn_net *net = w->base.net;
    FILE *stream = w->base.stream;
    if (!name || w->lowering.arena.failed)
        return tn_no_memory(w->base.err);
    TN_TRY(tn_net_writer_open(&w->base));
    TN_TRY(survey(w));
    w->base.printer.places = &w->base.ids;
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<project name=\"%s\" version=\"121\">\n"
            "  <gspn name=\"%s\">\n    <nodes>\n",
            name, name);
    for (tn_place_id id = 0; id < net->places.count; id++) {
        fprintf(stream, "      <place name=\"%s\"", tn_place_id_text(&w->base, id));
        tn_xml_put_real(stream, "marking", net->places.at[id].initial, 0);
        put_position(w, id, 0);
    }
    TN_TRY(for_each_transition(w, write_transition));
    fputs("    </nodes>\n    <edges>\n", stream);
    TN_TRY(for_each_transition(w, write_arcs));
    fputs("    </edges>\n  </gspn>\n</project>\n", stream);
    return TN_OK;
}

tn_status tn_write_pnpro(const tn_net *net, const char *name, FILE *stream, tn_error *err)
{
    writer w = {.base = {.net = net, .stream = stream, .err = err},
                .lowering = tn_lowering_open(net)};
    char *plain_name = tn_plain_name(name ? name : "net", "");
    tn_status status = write_project(&w, plain_name);
    free(plain_name);
    tn_lowering_close(&w.lowering);
    return tn_net_writer_close(&w.base, status);
}
