#include <math.h>

#include "report/svg/plots.h"
#include "report/text/table.h"

enum {
    LANE_HEIGHT = 26, /* unless the chart would then be higher than HEIGHT */
    HEIGHT = 1000,
    MOST_LANES = 2000,
    MOST_BARS = 5000, /* beyond this, tasks that touch are drawn as one */
    WIDEST_NAME = 160
};

typedef struct {
    tn_canvas *canvas;
    tn_name_list processors;
    tn_span *spans;
    size_t count;
    size_t *first_lane; /* [processors + 1] */
    tn_axis time;
    double top;
    double lane_height;
} gantt;

static bool gather(gantt *g, const tn_task_plan *plan)
{
    tn_arena *arena = &g->canvas->arena;
    g->spans = TN_ARRAY(arena, tn_span, plan->tasks.count);
    for (; g->spans && g->count < plan->tasks.count; g->count++) {
        const tn_planned_task *task = &plan->tasks.at[g->count];
        g->spans[g->count] = (tn_span){.name = task->id,
                                       .start = task->start,
                                       .finish = task->finish,
                                       .group = task->processor};
    }
    g->first_lane = TN_ARRAY(arena, size_t, g->processors.count + 1);
    tn_stack_spans(g->spans, g->count, arena);
    if (arena->failed)
        return false;
    for (const tn_span *span = g->spans; span < g->spans + g->count; span++)
        if (span->lane > g->first_lane[span->group + 1])
            g->first_lane[span->group + 1] = span->lane;
    for (size_t i = 0; i < g->processors.count; i++)
        g->first_lane[i + 1] += g->first_lane[i] + 1;
    return true;
}

static double y_of(const gantt *g, size_t lane)
{
    return g->top + fmin((double)lane, MOST_LANES) * g->lane_height;
}

/* Where processors lie close, only some have their names. */
static void draw_processors(const gantt *g)
{
    double named_at = -INFINITY;
    for (uint32_t i = 0; i < g->processors.count && g->first_lane[i] < MOST_LANES; i++) {
        double top = y_of(g, g->first_lane[i]);
        double bottom = y_of(g, g->first_lane[i + 1]);
        if (bottom - top >= 6)
            tn_draw_line(g->canvas, g->time.from, top, g->time.to, top, "#bbb");
        if ((top + bottom) / 2 - named_at < TN_FONT_SIZE + 1)
            continue;
        named_at = (top + bottom) / 2;
        tn_draw_text(g->canvas, g->time.from - 8, named_at, TN_UP_TO, "",
                     tn_shortened(g->canvas, g->processors.at[i], WIDEST_NAME));
    }
}

static void draw_bar(const gantt *g, size_t lane, double left, double right, bool dark)
{
    fprintf(g->canvas->stream,
            "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" fill=\"%s\"/>", left,
            y_of(g, lane) + 0.12 * g->lane_height, fmax(0.5, right - left), 0.76 * g->lane_height,
            tn_colour(dark ? 0 : 5));
}

static void draw_task(const gantt *g, const tn_span *span, size_t lane, bool dark)
{
    tn_canvas *canvas = g->canvas;
    double left = tn_pixel(&g->time, span->start);
    double right = tn_pixel(&g->time, span->finish);
    tn_begin_group(canvas, "task",
                   tn_phrase(canvas, "%s: %.7g to %.7g", span->name, span->start, span->finish));
    draw_bar(g, lane, left, right, dark);
    if (g->lane_height >= TN_LINE_HEIGHT && right - left - 2 >= fmin(60, tn_text_width(span->name)))
        tn_draw_text(canvas, (left + right) / 2, y_of(g, lane) + g->lane_height / 2, TN_AROUND,
                     dark ? " fill=\"#fff\"" : "",
                     tn_shortened(canvas, span->name, right - left - 2));
    tn_end_group(canvas);
}

/* Neighbours in a lane take turns at two shades. */
static void draw_tasks(const gantt *g)
{
    bool light[MOST_LANES] = {0};
    for (const tn_span *span = g->spans; span < g->spans + g->count; span++) {
        size_t lane = g->first_lane[span->group] + span->lane;
        if (lane < MOST_LANES)
            draw_task(g, span, lane, light[lane] = !light[lane]);
    }
}

static void draw_busy_stretches(const gantt *g)
{
    struct {
        double left, right;
    } open[MOST_LANES] = {0};
    for (const tn_span *span = g->spans; span < g->spans + g->count; span++) {
        size_t lane = g->first_lane[span->group] + span->lane;
        double left = tn_pixel(&g->time, span->start);
        if (lane >= MOST_LANES)
            continue;
        if (left > open[lane].right + 0.5) {
            if (open[lane].right > 0)
                draw_bar(g, lane, open[lane].left, open[lane].right, true);
            open[lane].left = left;
        }
        open[lane].right = tn_pixel(&g->time, span->finish);
    }
    for (size_t lane = 0; lane < MOST_LANES; lane++)
        if (open[lane].right > 0)
            draw_bar(g, lane, open[lane].left, open[lane].right, true);
    tn_draw_remark(g->canvas, "Tasks that touch are drawn as one bar.");
}

static void draw(gantt *g, double makespan)
{
    tn_canvas *canvas = g->canvas;
    size_t lanes = g->first_lane[g->processors.count];
    double widest = 0;
    for (uint32_t i = 0; i < g->processors.count; i++)
        widest = fmax(widest, tn_text_width(g->processors.at[i]));
    g->time = tn_linear_axis(0, makespan, 0, tn_time_label(canvas, "time"));
    g->time.from = round(fmin(widest, WIDEST_NAME)) + 20;
    g->time.to = TN_CANVAS_WIDTH - 30;
    g->top = canvas->height + TN_LINE_HEIGHT;
    g->lane_height = fmin(LANE_HEIGHT, HEIGHT / fmin((double)lanes, MOST_LANES));
    canvas->height = y_of(g, lanes);

    double end = tn_pixel(&g->time, makespan);
    tn_draw_x_axis(canvas, &g->time, g->top);
    draw_processors(g);
    if (g->count > MOST_BARS)
        draw_busy_stretches(g);
    else
        draw_tasks(g);
    tn_draw_line(canvas, end, g->top - TN_LINE_HEIGHT, end, y_of(g, lanes), tn_colour(1));
    tn_draw_text(canvas, end + (makespan > 0 ? -5 : 5), g->top - TN_LINE_HEIGHT / 2.0,
                 makespan > 0 ? TN_UP_TO : TN_FROM, "",
                 tn_phrase(canvas, "makespan %.6g", makespan));
    if (lanes > MOST_LANES)
        tn_draw_remark(canvas,
                       tn_phrase(canvas, "These are the first %s lanes of %s.",
                                 tn_grouped(MOST_LANES).text, tn_grouped((double)lanes).text));
}

void tn_plot_gantt(tn_canvas *canvas, const tn_schedule_outcome *schedule)
{
    gantt g = {.canvas = canvas, .processors = schedule->plan.processors};
    if (gather(&g, &schedule->plan))
        draw(&g, schedule->makespan);
}
