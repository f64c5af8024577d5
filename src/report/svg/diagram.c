/* A task graph or a net. A small graph has a box with each name; a large one has dots. */
#include <math.h>

#include "report/svg/layout.h"
#include "report/svg/plots.h"

enum { MOST_NAMED = 100, NAMED_IN_A_ROW = 14, NET_IN_A_ROW = 7, DOTS_IN_A_ROW = 80, MARGIN = 20 };
enum { WIDTH = TN_CANVAS_WIDTH - 2 * MARGIN };

typedef struct {
    tn_canvas canvas;
    const tn_diagram_node *nodes;
    size_t node_count;
    const tn_diagram_edge *edges;
    size_t edge_count;
    tn_node_place *places;
    size_t *in_row; /* [rows]; how many nodes each has */
    bool is_net;
    bool named;
    double top;
    double row_height;
    double radius; /* half the height of a node */
} diagram;

typedef struct {
    double x, y;
} position;

static position position_of(const diagram *d, size_t node)
{
    return (position){MARGIN + d->places[node].x * WIDTH,
                      d->top + (d->places[node].row + 0.5) * d->row_height};
}

/* From pale yellow through orange to dark red: darker is more, with or without colour vision. */
static const char *shade(tn_canvas *canvas, double share)
{
    static const double stops[3][3] = {{255, 247, 214}, {244, 146, 60}, {140, 20, 10}};
    if (isnan(share))
        return "#dbe9f4";
    const double *from = stops[share > 0.5];
    const double *to = stops[1 + (share > 0.5)];
    double part = 2 * share - (share > 0.5);
    return tn_phrase(canvas, "#%02x%02x%02x", (unsigned)(from[0] + part * (to[0] - from[0])),
                     (unsigned)(from[1] + part * (to[1] - from[1])),
                     (unsigned)(from[2] + part * (to[2] - from[2])));
}

static void draw_scale(tn_canvas *canvas)
{
    enum { STEPS = 10, STEP = 18, LEFT = 100 };
    double y = canvas->height + TN_LINE_HEIGHT / 2.0;
    tn_draw_text(canvas, LEFT - 6, y, TN_UP_TO, "", "criticality: 0");
    for (int i = 0; i <= STEPS; i++)
        fprintf(canvas->stream,
                "<rect x=\"%d\" y=\"%.1f\" width=\"%d\" height=\"12\" fill=\"%s\"/>\n",
                LEFT + i * STEP, y - 6, STEP, shade(canvas, (double)i / STEPS));
    tn_draw_text(canvas, LEFT + (STEPS + 1) * STEP + 6, y, TN_FROM, "", "1");
    canvas->height += 1.5 * TN_LINE_HEIGHT;
}

static position towards(position from, position to, double distance)
{
    double length = fmax(1e-9, hypot(to.x - from.x, to.y - from.y));
    return (position){from.x + (to.x - from.x) * distance / length,
                      from.y + (to.y - from.y) * distance / length};
}

static void draw_head(diagram *d, position tip, position from, bool inhibits)
{
    position base = towards(tip, from, inhibits ? 3.5 : 7);
    position side = {0.4 * (base.y - tip.y), 0.4 * (tip.x - base.x)};
    if (inhibits)
        fprintf(d->canvas.stream,
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\" fill=\"#fff\" stroke=\"" TN_GREY
                "\"/>\n",
                base.x, base.y);
    else
        fprintf(d->canvas.stream,
                "<path d=\"M%.1f %.1fL%.1f %.1fL%.1f %.1fz\" fill=\"" TN_GREY "\"/>\n", tip.x,
                tip.y, base.x + side.x, base.y + side.y, base.x - side.x, base.y - side.y);
}

/* An arrow that does not lead to the next row bends, to pass what lies between. */
static void draw_arrow(diagram *d, const tn_diagram_edge *edge)
{
    position a = position_of(d, edge->from);
    position b = position_of(d, edge->to);
    double rows = (double)d->places[edge->to].row - d->places[edge->from].row;
    bool is_steep = fabs(b.x - a.x) < 0.5 * fabs(b.y - a.y) || d->is_net;
    double bend = rows == 1 || !is_steep ? 0 : fmin(130, 22 + 22 * fabs(rows));
    if (!d->is_net) {
        a.y += d->radius;
        b.y -= d->radius;
    }
    position along = towards((position){0, 0}, (position){b.x - a.x, b.y - a.y}, bend);
    position middle = {(a.x + b.x) / 2 - along.y, (a.y + b.y) / 2 + along.x};
    if (d->is_net) {
        a = towards(a, middle, d->radius);
        b = towards(b, middle, d->radius);
    }
    fprintf(d->canvas.stream,
            "<path class=\"edge\" d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\" fill=\"none\" "
            "stroke=\"#999\"/>\n",
            a.x, a.y, middle.x, middle.y, b.x, b.y);
    draw_head(d, b, middle, edge->inhibits);
    if (edge->label)
        tn_draw_text(&d->canvas, (a.x + b.x) / 4 + middle.x / 2 - 4, (a.y + b.y) / 4 + middle.y / 2,
                     TN_UP_TO, " font-size=\"11\"", edge->label);
}

/* Among dots, an edge is as strong as the less critical of its ends. */
static void draw_thin_edge(diagram *d, size_t from, size_t to)
{
    position a = position_of(d, from);
    position b = position_of(d, to);
    double strength = fmin(d->nodes[from].criticality, d->nodes[to].criticality);
    double faint = fmin(0.3, fmax(0.04, 200.0 / (double)d->edge_count));
    fprintf(d->canvas.stream,
            "<path class=\"edge\" d=\"M%.0f %.0fL%.0f %.0f\" stroke=\"#444\" opacity=\"%.2f\"/>\n",
            a.x, a.y, b.x, b.y, faint + (strength > 0 ? 0.6 * strength : 0));
}

static void draw_task(diagram *d, size_t index, const char *name, double room)
{
    tn_canvas *canvas = &d->canvas;
    position at = position_of(d, index);
    double share = d->nodes[index].criticality;
    if (!d->named) {
        fprintf(canvas->stream,
                "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"%.1f\" fill=\"%s\" stroke=\"" TN_GREY
                "\" stroke-width=\"0.5\"/>",
                at.x, at.y, d->radius, shade(canvas, share));
        return;
    }
    const char *label = tn_shortened(canvas, name, room - 10);
    double width = fmax(30, tn_text_width(label) + 6);
    fprintf(canvas->stream,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"4\" fill=\"%s\" "
            "stroke=\"" TN_GREY "\"/>",
            at.x - width / 2, at.y - d->radius, width, 2 * d->radius, shade(canvas, share));
    tn_draw_text(canvas, at.x, at.y, TN_AROUND, share > 0.7 ? " fill=\"#fff\"" : "", label);
}

static void draw_net_node(diagram *d, size_t index, const tn_diagram_node *node, double room)
{
    tn_canvas *canvas = &d->canvas;
    position at = position_of(d, index);
    double tokens = node->tokens;
    double half = node->immediate ? 2 : 6;
    if (tokens >= 0)
        fprintf(canvas->stream,
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"#fff\" stroke=\"" TN_INK "\"/>",
                at.x, at.y, d->radius);
    else
        fprintf(canvas->stream,
                "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" "
                "stroke=\"" TN_INK "\"/>",
                at.x - d->radius, at.y - half, 2 * d->radius, 2 * half,
                node->immediate ? TN_INK : "#fff");
    if (tokens > 0)
        tn_draw_text(canvas, at.x, at.y, TN_AROUND, "",
                     tokens == 1 ? "●" : tn_phrase(canvas, "%.0f", tokens));
    double to_edge = TN_CANVAS_WIDTH - at.x - d->radius - 4;
    tn_draw_text(canvas, at.x + d->radius + 4, at.y, TN_FROM,
                 " font-size=\"12\" stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\"",
                 tn_shortened(canvas, node->name, fmin(to_edge, room - 2 * d->radius - 4)));
}

static void draw_node(diagram *d, size_t index)
{
    const tn_diagram_node *node = &d->nodes[index];
    const char *name = node->name;
    double room = WIDTH / (double)d->in_row[d->places[index].row];
    double share = d->nodes[index].criticality;
    tn_begin_group(&d->canvas, "node",
                   isnan(share) ? name
                                : tn_phrase(&d->canvas, "%s: criticality %.2f", name, share));
    if (d->is_net)
        draw_net_node(d, index, node, room);
    else
        draw_task(d, index, name, room);
    tn_end_group(&d->canvas);
}

/* Returns the number of rows. */
static uint32_t place_nodes(diagram *d)
{
    tn_arena *arena = &d->canvas.arena;
    size_t count = d->node_count;
    tn_pair *edges = TN_ARRAY(arena, tn_pair, d->edge_count);
    d->places = TN_ARRAY(arena, tn_node_place, count);
    d->in_row = TN_ARRAY(arena, size_t, count);
    if (arena->failed)
        return 0;
    for (size_t i = 0; i < count; i++)
        d->places[i].level = d->nodes[i].level;
    for (size_t i = 0; i < d->edge_count; i++)
        edges[i] = (tn_pair){d->edges[i].from, d->edges[i].to};
    uint32_t rows = tn_lay_out(d->places, count, edges, d->edge_count,
                               d->is_net  ? NET_IN_A_ROW
                               : d->named ? NAMED_IN_A_ROW
                                          : DOTS_IN_A_ROW,
                               arena);
    for (size_t i = 0; i < count; i++)
        d->in_row[d->places[i].row]++;
    return arena->failed ? 0 : rows;
}

static void draw(diagram *d, uint32_t rows)
{
    if (!isnan(d->nodes[0].criticality))
        draw_scale(&d->canvas);
    d->top = d->canvas.height;
    d->row_height = d->named ? (rows > 20 ? 44 : 58) : fmax(7, fmin(50, 1100.0 / rows));
    d->radius = d->named ? 11 : fmin(4.5, d->row_height / 2.2);
    d->canvas.height += rows * d->row_height;
    for (size_t i = 0; i < d->edge_count; i++) {
        if (d->named)
            draw_arrow(d, &d->edges[i]);
        else
            draw_thin_edge(d, d->edges[i].from, d->edges[i].to);
    }
    for (size_t i = 0; i < d->node_count; i++)
        draw_node(d, i);
}

void tn_write_diagram(tn_page *page, const tn_diagram *picture, const char *caption)
{
    diagram d = {.nodes = picture->nodes.at,
                 .node_count = picture->nodes.count,
                 .edges = picture->edges.at,
                 .edge_count = picture->edges.count,
                 .is_net = picture->is_net,
                 .named = picture->is_net || picture->nodes.count <= MOST_NAMED};
    if (!tn_canvas_open(&d.canvas, page))
        return;
    uint32_t rows = place_nodes(&d);
    if (rows > 0)
        draw(&d, rows);
    tn_canvas_close(&d.canvas, caption);
}
