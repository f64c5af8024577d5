/* A sweep. One of the things that vary is x; each setting of the others makes a curve of each
 * quantity, and each kind of quantity has a panel. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report/svg/plots.h"
#include "report/sweep.h"

enum { MOST_SETTINGS = 2 * TN_STYLES, MOST_MARKS = 30, LOGARITHMIC_RATIO = 1000 };

typedef struct {
    tn_canvas *canvas;
    const tn_result *points;
    size_t x_index;   /* among a point's values */
    tn_names x_names; /* the distinct values of x, as text */
    bool x_is_text;
    tn_axis x;
    tn_names settings;    /* such as "mode = serial" */
    uint32_t *setting_of; /* [points] */
    double *x_of;         /* [points] */
} grid;

static const tn_result *value_at(const grid *g, size_t point, size_t index)
{
    return tn_result_at(tn_result_get(tn_result_at(g->points, point), "values"), index);
}

static const char *text_of(const grid *g, const tn_result *value)
{
    return value->kind == TN_TEXT ? value->text : tn_phrase(g->canvas, "%.10g", value->number);
}

static bool is_text(const grid *g, size_t index)
{
    for (size_t point = 0; point < tn_result_count(g->points); point++)
        if (value_at(g, point, index)->kind == TN_TEXT)
            return true;
    return false;
}

/* The last that is a number, or else the last. */
static void choose_x(grid *g)
{
    size_t count = tn_result_count(tn_result_get(tn_result_at(g->points, 0), "values"));
    size_t after = count;
    while (after > 0 && is_text(g, after - 1))
        after--;
    g->x_is_text = after == 0;
    g->x_index = (g->x_is_text ? count : after) - 1;
}

/* A word such as "serial" speaks for itself. */
static const char *setting_at(const grid *g, size_t point)
{
    const char *setting = "";
    const tn_result *value;
    for (size_t i = 0; (value = value_at(g, point, i)); i++)
        if (i != g->x_index)
            setting = tn_phrase(g->canvas, "%s%s%s%s%s", setting, *setting ? ", " : "",
                                value->kind == TN_TEXT ? "" : value->key,
                                value->kind == TN_TEXT ? "" : " = ", text_of(g, value));
    return setting;
}

static void sort_points(grid *g)
{
    tn_arena *arena = &g->canvas->arena;
    g->setting_of = TN_ARRAY(arena, uint32_t, tn_result_count(g->points));
    g->x_of = TN_ARRAY(arena, double, tn_result_count(g->points));
    for (size_t point = 0; !arena->failed && point < tn_result_count(g->points); point++) {
        const tn_result *x = value_at(g, point, g->x_index);
        uint32_t place = tn_names_add(&g->x_names, text_of(g, x));
        g->x_of[point] = g->x_is_text ? place : x->number;
        g->setting_of[point] = tn_names_add(&g->settings, setting_at(g, point));
        arena->failed |= place == TN_NONE || g->setting_of[point] == TN_NONE;
    }
}

static tn_axis axis_of_names(const grid *g, const char *label)
{
    size_t count = g->x_names.list.count < TN_MOST_TICKS ? g->x_names.list.count : TN_MOST_TICKS;
    tn_axis axis = {
        .low = -0.5, .high = (double)count - 0.5, .names = g->x_names.list.at, .label = label};
    for (; axis.tick_count < count; axis.tick_count++)
        axis.ticks[axis.tick_count] = (double)axis.tick_count;
    return axis;
}

/* Where the values are few and far enough apart, they are the ticks. */
static tn_axis logarithmic_x(const grid *g, double low, double high, const char *label)
{
    tn_axis axis = {.low = low, .high = high, .logarithmic = true, .label = label};
    double tick = low;
    while (isfinite(tick)) {
        double next = INFINITY;
        for (size_t i = 0; i < tn_result_count(g->points); i++)
            if (g->x_of[i] > tick)
                next = fmin(next, g->x_of[i]);
        if (log(next / tick) < log(high / low) / 12)
            return tn_logarithmic_axis(low, high, label);
        axis.ticks[axis.tick_count++] = tick;
        tick = next;
    }
    return axis;
}

/* Logarithmic where the values crowd at the low end, as 1, 2, 4, 8 and 16 do. */
static tn_axis axis_of_numbers(const grid *g, const char *label)
{
    size_t count = tn_result_count(g->points);
    double low = INFINITY;
    double high = -INFINITY;
    bool whole = true;
    for (size_t i = 0; i < count; i++) {
        low = fmin(low, g->x_of[i]);
        high = fmax(high, g->x_of[i]);
        whole &= g->x_of[i] == floor(g->x_of[i]);
    }
    size_t crowded = 0;
    for (size_t i = 0; i < count; i++)
        crowded += g->x_of[i] <= low + (high - low) / 4;
    if (low > 0 && high >= 16 * low && 2 * crowded > count)
        return logarithmic_x(g, low, high, label);
    return tn_linear_axis(low, high, whole ? 1 : 0, label);
}

static int by_x(const void *left, const void *right)
{
    const tn_chart_point *a = left;
    const tn_chart_point *b = right;
    return (a->x > b->x) - (a->x < b->x);
}

static tn_series curve(const grid *g, const char *quantity, uint32_t setting)
{
    size_t count = 0;
    for (size_t point = 0; point < tn_result_count(g->points); point++)
        count += g->setting_of[point] == setting;
    tn_series series = {.joined = !g->x_is_text,
                        .marked = count <= MOST_MARKS,
                        .points = TN_ARRAY(&g->canvas->arena, tn_chart_point, count)};
    if (!series.points)
        return series;
    for (size_t point = 0; point < tn_result_count(g->points); point++) {
        if (g->setting_of[point] != setting)
            continue;
        tn_quantity q = tn_quantity_at(tn_result_at(g->points, point), quantity);

        series.points[series.count++] = (tn_chart_point){
            g->x_of[point], q.value, tn_number_at(q.interval, 0), tn_number_at(q.interval, 1)};
    }
    qsort(series.points, series.count, sizeof *series.points, by_x);
    return series;
}

/* It starts at 0 unless that would flatten the curves. */
static tn_axis y_axis(const tn_series *series, size_t count, const char *label)
{
    double low = NAN;
    double high = NAN;
    for (const tn_series *s = series; s < series + count; s++) {
        for (const tn_chart_point *p = s->points; p && p < s->points + s->count; p++) {
            if (isfinite(p->y)) {
                low = fmin(low, isfinite(p->low) ? p->low : p->y);
                high = fmax(high, isfinite(p->high) ? p->high : p->y);
            }
        }
    }
    if (low > 1e-100 && high > LOGARITHMIC_RATIO * low && high < 1e100)
        return tn_logarithmic_axis(low, high, label);
    return tn_linear_axis(low > 0 && low < high / 2 ? 0 : low, high, 0, label);
}

/* With several of both, colours tell quantities apart and dashes settings, and the legend has an
 * entry for each of either, not for each curve. */
static void draw_panel(const grid *g, const char *const *quantities, size_t count)
{
    tn_canvas *canvas = g->canvas;
    size_t settings =
        g->settings.list.count < MOST_SETTINGS ? g->settings.list.count : MOST_SETTINGS;
    bool both = count > 1 && settings > 1;
    tn_series all[(TN_STYLES + 1) * MOST_SETTINGS];
    size_t used = 0;
    for (; used < count * settings; used++) {
        size_t q = used / settings;
        uint32_t s = (uint32_t)(used % settings);
        const char *setting = tn_name(&g->settings, s);
        all[used] = curve(g, quantities[q], s);
        all[used].colour = count > 1 ? q : s;
        all[used].dashes = settings > 1 ? s + s / TN_STYLES : q;
        all[used].listed = both ? s == 0 : count * settings > 1;
        all[used].name = settings == 1 || (both && s == 0) ? quantities[q]
                         : both ? tn_phrase(canvas, "%s, %s", quantities[q], setting)
                                : setting;
        all[used].joined |= both;
    }
    for (uint32_t s = 0; both && s < settings; s++)
        all[used++] = (tn_series){.name = tn_name(&g->settings, s),
                                  .listed = true,
                                  .colour = TN_STYLES - 1,
                                  .dashes = s + s / TN_STYLES,
                                  .joined = true};
    const char *label = count == 1 && strchr(quantities[0], '.')
                            ? quantities[0]
                            : tn_kind_label(canvas, quantities[0]);
    tn_draw_chart(canvas, &(tn_chart){g->x, y_axis(all, used, label), all, used, NAN});
}

/* Draws the kind of the quantity at `first`, unless an earlier one has that kind. */
static void draw_kind(const grid *g, const tn_names *names, uint32_t first)
{
    const char *quantities[TN_STYLES] = {tn_name(names, first)};
    size_t count = 0;
    for (uint32_t i = 0; i < names->list.count; i++) {
        if (!tn_same_kind(tn_name(names, i), tn_name(names, first)))
            continue;
        if (i < first)
            return;
        if (count < TN_STYLES)
            quantities[count] = tn_name(names, i);
        count++;
    }
    draw_panel(g, quantities, count < TN_STYLES ? count : TN_STYLES);
    if (count > TN_STYLES)
        tn_draw_remark(g->canvas, tn_phrase(g->canvas, "%zu more of this kind are left out.",
                                            count - TN_STYLES));
}

/* The user's measures; else the table's quantities, where a total gives way to its parts. */
static tn_names choose_quantities(tn_page *page, const tn_result *sweep)
{
    tn_names chosen = {0};
    TN_EACH_MEMBER (name, tn_result_get(sweep, "asked"))
        page->failed |= tn_names_add(&chosen, name->text) == TN_NONE;
    if (chosen.list.count > 0)
        return chosen;
    tn_names all = tn_sweep_quantities(page, sweep, false);
    bool is_stream = tn_result_get(tn_result_at(tn_result_get(sweep, "points"), 0), "overloaded");
    bool is_one_job = !is_stream && tn_names_find(&all, "completion") != TN_NONE;
    const char *of_job = tn_names_find(&all, "remaining") != TN_NONE ? "remaining" : "speedup";
    const char *kinds[] = {is_one_job ? "completion" : "response", is_one_job  ? of_job
                                                                   : is_stream ? ""
                                                                               : "throughput"};
    for (size_t k = 0; k < TN_LENGTH(kinds); k++) {
        size_t before = chosen.list.count;
        for (uint32_t i = 0; i < all.list.count; i++)
            if (tn_same_kind(tn_name(&all, i), kinds[k]) && strchr(tn_name(&all, i), '.'))
                page->failed |= tn_names_add(&chosen, tn_name(&all, i)) == TN_NONE;
        if (chosen.list.count == before && tn_names_find(&all, kinds[k]) != TN_NONE)
            page->failed |= tn_names_add(&chosen, kinds[k]) == TN_NONE;
    }
    tn_names_free(&all);
    return chosen;
}

static void draw_remarks(const grid *g)
{
    tn_canvas *canvas = g->canvas;
    double confidence = tn_number_of(tn_result_at(g->points, 0), "confidence");
    if (confidence > 0)
        tn_draw_remark(canvas, tn_phrase(canvas, "Bands and bars: %g%% confidence intervals.",
                                         100 * confidence));
    static const char *const notes[] = {"overloaded", "deadlock", "not settled", "approximate"};
    for (size_t i = 0; i < TN_LENGTH(notes); i++) {
        size_t count = 0;
        TN_EACH_MEMBER (point, g->points)
            count += strcmp(tn_note_on(point), notes[i]) == 0;
        if (count > 0)
            tn_draw_remark(canvas, tn_phrase(canvas, "%zu of %zu points: %s.", count,
                                             tn_result_count(g->points), notes[i]));
    }
    if (g->settings.list.count > MOST_SETTINGS)
        tn_draw_remark(canvas, tn_phrase(canvas, "These are the first %d of %zu settings.",
                                         MOST_SETTINGS, g->settings.list.count));
    if (g->x_is_text && g->x_names.list.count > TN_MOST_TICKS)
        tn_draw_remark(canvas, tn_phrase(canvas, "These are the first %d of %zu values.",
                                         TN_MOST_TICKS, g->x_names.list.count));
}

void tn_plot_sweep(tn_canvas *canvas, const tn_result *sweep)
{
    grid g = {.canvas = canvas, .points = tn_result_get(sweep, "points")};
    choose_x(&g);
    sort_points(&g);
    tn_names quantities = choose_quantities(canvas->page, sweep);
    if (!canvas->arena.failed) {
        const char *name = value_at(&g, 0, g.x_index)->key;
        const char *label = strcmp(name, "bandwidth") == 0 && canvas->unit == TN_SECONDS
                                ? "bandwidth (bytes/s)"
                                : name;
        g.x = g.x_is_text ? axis_of_names(&g, label) : axis_of_numbers(&g, label);
        for (uint32_t i = 0; i < quantities.list.count; i++)
            draw_kind(&g, &quantities, i);
        draw_remarks(&g);
    }
    tn_names_free(&quantities);
    tn_names_free(&g.x_names);
    tn_names_free(&g.settings);
}
