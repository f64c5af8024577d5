#include <math.h>

#include "report/svg/plots.h"
#include "report/text/table.h"

enum {
    LANE_HEIGHT = 26, /* unless the chart would then be higher than HEIGHT */
    HEIGHT = 1000,
    MOST_LANES = 2000,
    MOST_BARS = 5000, /* beyond this, tasks that touch are drawn as one */
    WIDEST_NAME = 160,
    WIDEST_TASK = 64,   /* in lanes; beyond these two, a lane stands for several cores */
    MOST_SPANS = 400000 /* beside one for each task */
};

#define WAITING_COLOUR "#c8c8c8"

/* A task has a span in each of its lanes, from its dispatch on. The launcher is one more group. */
typedef struct {
    tn_canvas *canvas;
    const tn_task_plan *plan;
    uint32_t groups;
    uint32_t cores_per_lane;
    bool has_wide_tasks;
    tn_span *spans;
    size_t count;
    size_t *first_lane; /* [groups + 1] */
    tn_axis time;
    double top;
    double lane_height;
} gantt;

static bool is_launcher(const gantt *g, uint32_t group)
{
    return group == g->plan->processors.count;
}

static const char *group_name(const gantt *g, uint32_t group)
{
    return is_launcher(g, group) ? "launcher" : g->plan->processors.at[group];
}

/* Returns how many spans there can be. */
static size_t choose_lanes(gantt *g)
{
    double widest = 1;
    double cores = 0;
    size_t launches = 0;
    for (size_t i = 0; i < g->plan->tasks.count; i++) {
        const tn_planned_task *task = &g->plan->tasks.at[i];
        widest = fmax(widest, task->cores);
        cores += task->cores - 1;
        launches += task->launched < task->start;
    }
    g->groups = (uint32_t)g->plan->processors.count + (launches > 0);
    g->has_wide_tasks = widest > 1;
    g->cores_per_lane = (uint32_t)ceil(fmax(widest / WIDEST_TASK, cores / MOST_SPANS));
    return g->plan->tasks.count + launches + (size_t)(cores / g->cores_per_lane);
}

static void add_spans(gantt *g, uint32_t item)
{
    const tn_planned_task *task = &g->plan->tasks.at[item];
    tn_span span = {task->id, NULL, task->dispatched, task->finish, task->processor, 0, item};
    for (uint32_t core = 0; core < task->cores; core += g->cores_per_lane)
        g->spans[g->count++] = span;
    if (task->launched < task->start)
        g->spans[g->count++] =
            (tn_span){task->id, NULL, task->launched, task->start, g->groups - 1, 0, item};
}

static bool gather(gantt *g)
{
    tn_arena *arena = &g->canvas->arena;
    g->spans = TN_ARRAY(arena, tn_span, choose_lanes(g));
    for (uint32_t item = 0; g->spans && item < g->plan->tasks.count; item++)
        add_spans(g, item);
    g->first_lane = TN_ARRAY(arena, size_t, (size_t)g->groups + 1);
    tn_stack_spans(g->spans, g->count, arena);
    if (arena->failed)
        return false;
    for (const tn_span *span = g->spans; span < g->spans + g->count; span++)
        if (span->lane > g->first_lane[span->group + 1])
            g->first_lane[span->group + 1] = span->lane;
    for (size_t i = 0; i < g->groups; i++)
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
    for (uint32_t i = 0; i < g->groups && g->first_lane[i] < MOST_LANES; i++) {
        double top = y_of(g, g->first_lane[i]);
        double bottom = y_of(g, g->first_lane[i + 1]);
        if (bottom - top >= 6)
            tn_draw_line(g->canvas, g->time.from, top, g->time.to, top, "#bbb");
        if ((top + bottom) / 2 - named_at < TN_FONT_SIZE + 1)
            continue;
        named_at = (top + bottom) / 2;
        tn_draw_text(g->canvas, g->time.from - 8, named_at, TN_UP_TO, "",
                     tn_shortened(g->canvas, group_name(g, i), WIDEST_NAME));
    }
}

/* Lanes that lie next to each other. */
typedef struct {
    size_t first;
    size_t count;
} band;

/* Two shades cannot keep all neighbours of wide tasks apart, so those have an outline. */
static void draw_bar(const gantt *g, band lanes, double left, double right, const char *colour)
{
    bool is_outlined = g->has_wide_tasks && right - left > 3;
    fprintf(g->canvas->stream,
            "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" fill=\"%s\"%s/>", left,
            y_of(g, lanes.first) + 0.12 * g->lane_height, fmax(0.5, right - left),
            ((double)lanes.count - 0.24) * g->lane_height, colour,
            is_outlined ? " stroke=\"#fff\"" : "");
}

static const char *title_of(const gantt *g, const tn_span *span)
{
    const tn_planned_task *task = &g->plan->tasks.at[span->item];
    if (is_launcher(g, span->group))
        return tn_phrase(g->canvas, "launch of %s: %.7g to %.7g", task->id, span->start,
                         span->finish);
    return tn_phrase(g->canvas, "%s: %.7g to %.7g%s", task->id, task->start, task->finish,
                     task->cores > 1 ? tn_phrase(g->canvas, ", on %u cores", task->cores) : "");
}

static void draw_task(const gantt *g, const tn_span *span, band lanes, bool dark)
{
    tn_canvas *canvas = g->canvas;
    double start = is_launcher(g, span->group) ? span->start : g->plan->tasks.at[span->item].start;
    double left = tn_pixel(&g->time, start);
    double right = tn_pixel(&g->time, span->finish);
    double height = (double)lanes.count * g->lane_height;
    tn_begin_group(canvas, is_launcher(g, span->group) ? "launch" : "task", title_of(g, span));
    if (span->start < start)
        draw_bar(g, lanes, tn_pixel(&g->time, span->start), left, WAITING_COLOUR);
    draw_bar(g, lanes, left, right, tn_colour(dark ? 0 : 5));
    if (height >= TN_LINE_HEIGHT && right - left - 2 >= fmin(60, tn_text_width(span->name)))
        tn_draw_text(canvas, (left + right) / 2, y_of(g, lanes.first) + height / 2, TN_AROUND,
                     dark ? " fill=\"#fff\"" : "",
                     tn_shortened(canvas, span->name, right - left - 2));
    tn_end_group(canvas);
}

static bool continues(const tn_span *first, size_t count)
{
    const tn_span *next = first + count;
    return next->item == first->item && next->group == first->group &&
           next->lane == first->lane + count;
}

/* Neighbours in a lane take turns at two shades. A task whose lanes lie apart has a bar for each
 * band of them. */
static void draw_tasks(const gantt *g)
{
    bool was_dark[MOST_LANES] = {0};
    bool dark = false;
    band lanes = {0};
    for (const tn_span *span = g->spans; span < g->spans + g->count; span += lanes.count) {
        lanes = (band){g->first_lane[span->group] + span->lane, 1};
        if (lanes.first >= MOST_LANES)
            continue;
        while (span + lanes.count < g->spans + g->count && lanes.first + lanes.count < MOST_LANES &&
               continues(span, lanes.count))
            lanes.count++;
        if (span == g->spans || span->item != span[-1].item)
            dark = !was_dark[lanes.first];
        for (size_t i = 0; i < lanes.count; i++)
            was_dark[lanes.first + i] = dark;
        draw_task(g, span, lanes, dark);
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
                draw_bar(g, (band){lane, 1}, open[lane].left, open[lane].right, tn_colour(0));
            open[lane].left = left;
        }
        open[lane].right = tn_pixel(&g->time, span->finish);
    }
    for (size_t lane = 0; lane < MOST_LANES; lane++)
        if (open[lane].right > 0)
            draw_bar(g, (band){lane, 1}, open[lane].left, open[lane].right, tn_colour(0));
    tn_draw_remark(g->canvas, "Tasks that touch are drawn as one bar.");
}

static void lay_out(gantt *g, double end, size_t marks)
{
    tn_canvas *canvas = g->canvas;
    size_t lanes = g->first_lane[g->groups];
    double widest = 0;
    for (uint32_t i = 0; i < g->groups; i++)
        widest = fmax(widest, tn_text_width(group_name(g, i)));
    g->time = tn_linear_axis(0, end, 0, tn_time_label(canvas, "time"));
    g->time.from = round(fmin(widest, WIDEST_NAME)) + 20;
    g->time.to = TN_CANVAS_WIDTH - 30;
    g->top = canvas->height + (double)marks * TN_LINE_HEIGHT;
    g->lane_height = fmin(LANE_HEIGHT, HEIGHT / fmin((double)lanes, MOST_LANES));
    canvas->height = y_of(g, lanes);
}

/* A line across all lanes, with its name so many rows above them. */
static void draw_moment(const gantt *g, const char *name, double time, size_t row, size_t style)
{
    double x = tn_pixel(&g->time, time);
    double top = g->top - (double)row * TN_LINE_HEIGHT;
    bool is_early = x < (g->time.from + g->time.to) / 2;
    tn_draw_line(g->canvas, x, top, x, y_of(g, g->first_lane[g->groups]), tn_colour(style));
    tn_draw_text(g->canvas, x + (is_early ? 5 : -5), top + TN_LINE_HEIGHT / 2.0,
                 is_early ? TN_FROM : TN_UP_TO, "", tn_phrase(g->canvas, "%s %.6g", name, time));
}

static void draw_remarks(const gantt *g)
{
    tn_canvas *canvas = g->canvas;
    size_t lanes = g->first_lane[g->groups];
    if (is_launcher(g, g->groups - 1) && g->plan->tasks.count <= MOST_BARS)
        tn_draw_remark(canvas, "Grey: a task holds its cores until the launcher has started it.");
    if (g->cores_per_lane > 1)
        tn_draw_remark(canvas, tn_phrase(canvas, "A lane stands for up to %s cores.",
                                         tn_grouped(g->cores_per_lane).text));
    if (lanes > MOST_LANES)
        tn_draw_remark(canvas,
                       tn_phrase(canvas, "These are the first %s lanes of %s.",
                                 tn_grouped(MOST_LANES).text, tn_grouped((double)lanes).text));
}

void tn_plot_gantt(tn_canvas *canvas, const tn_model_summary *model,
                   const tn_schedule_outcome *schedule)
{
    gantt g = {.canvas = canvas, .plan = &schedule->plan};
    if (!gather(&g))
        return;
    size_t marks = 1U + model->is_under_way + (schedule->start_up > 0);
    lay_out(&g, fmax(schedule->makespan, fmax(model->now, schedule->start_up)), marks);
    tn_draw_x_axis(canvas, &g.time, g.top);
    draw_processors(&g);
    if (g.plan->tasks.count > MOST_BARS)
        draw_busy_stretches(&g);
    else
        draw_tasks(&g);
    draw_moment(&g, "makespan", schedule->makespan, marks, 1);
    if (model->is_under_way)
        draw_moment(&g, "now", model->now, marks - 1, 2);
    if (schedule->start_up > 0)
        draw_moment(&g, "start-up", schedule->start_up, 1, 3);
    draw_remarks(&g);
}
