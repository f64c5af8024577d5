#include "report/svg/canvas.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/escape.h"
#include "base/text.h"

enum { MARGIN = 8 };

bool tn_canvas_open(tn_canvas *canvas, tn_page *page)
{
    *canvas = (tn_canvas){.page = page, .height = MARGIN};
    canvas->stream = open_memstream(&canvas->body, &canvas->size);
    page->failed |= !canvas->stream;
    return canvas->stream != NULL;
}

void tn_canvas_close(tn_canvas *canvas, const char *title)
{
    tn_page *page = canvas->page;
    page->failed |= canvas->arena.failed || ferror(canvas->stream);
    page->failed |= fclose(canvas->stream) != 0 || !canvas->body;
    double height = canvas->height + MARGIN;
    fprintf(page->stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" "
            "viewBox=\"0 0 %d %.0f\" font-family=\"Helvetica, Arial, sans-serif\" "
            "font-size=\"%d\" fill=\"" TN_INK "\" role=\"img\" aria-label=\"",
            TN_CANVAS_WIDTH, height, TN_CANVAS_WIDTH, height, TN_FONT_SIZE);
    tn_print_markup(page->stream, title);
    fprintf(page->stream, "\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%s</svg>\n",
            page->failed ? "" : canvas->body);
    free(canvas->body);
    tn_arena_free(&canvas->arena);
}

const char *tn_phrase(tn_canvas *canvas, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = tn_arena_vformat(&canvas->arena, format, arguments);
    va_end(arguments);
    return text ? text : "";
}

const char *tn_time_label(tn_canvas *canvas, const char *name)
{
    return canvas->unit ? tn_phrase(canvas, "%s (%s)", name, tn_unit_symbol(canvas->unit)) : name;
}

/* Moves past a character, and returns its width. */
static double take_character(const char **text)
{
    char first = **text;
    size_t length = tn_character_length(*text);
    *text += length ? length : 1;
    bool is_square = length > 2 && (unsigned char)first != 0xE2; /* as in Chinese; not a sign */
    double ems = is_square                      ? 1
                 : strchr("iljtfr.,:; ", first) ? 0.36
                 : strchr("mwMW%", first)       ? 0.9
                 : first >= 'A' && first <= 'Z' ? 0.72
                                                : 0.6;
    return ems * TN_FONT_SIZE;
}

double tn_text_width(const char *text)
{
    double width = 0;
    while (*text)
        width += take_character(&text);
    return width;
}

const char *tn_shortened(tn_canvas *canvas, const char *text, double width)
{
    double rest = tn_text_width(text);
    if (rest <= width + 0.01)
        return text;
    double half = (width - TN_FONT_SIZE) / 2;
    const char *head_end = text;
    const char *tail = text;
    for (double used = 0; *tail && rest > half;) {
        double step = take_character(&tail);
        rest -= step;
        if ((used += step) <= half)
            head_end = tail;
    }
    return tn_phrase(canvas, "%.*s…%s", (int)(head_end - text), text, tail);
}

void tn_draw_text(tn_canvas *canvas, double x, double y, tn_anchor anchor, const char *attributes,
                  const char *text)
{
    static const char *const anchors[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    fprintf(canvas->stream, "<text x=\"%.1f\" y=\"%.1f\"%s%s>", x, y + 0.35 * TN_FONT_SIZE,
            anchors[anchor], attributes);
    tn_print_markup(canvas->stream, text);
    fputs("</text>\n", canvas->stream);
}

static void draw_line_of_text(tn_canvas *canvas, const char *attributes, const char *text)
{
    tn_draw_text(canvas, MARGIN, canvas->height + TN_LINE_HEIGHT / 2.0, TN_FROM, attributes,
                 tn_shortened(canvas, text, TN_CANVAS_WIDTH - 4 * MARGIN));
    canvas->height += TN_LINE_HEIGHT;
}

void tn_draw_heading(tn_canvas *canvas, const char *text)
{
    canvas->height += MARGIN;
    draw_line_of_text(canvas, " font-weight=\"bold\"", text);
    canvas->height += MARGIN;
}

void tn_draw_remark(tn_canvas *canvas, const char *text)
{
    draw_line_of_text(canvas, " fill=\"" TN_GREY "\"", text);
}

void tn_draw_line(tn_canvas *canvas, double x1, double y1, double x2, double y2, const char *colour)
{
    fprintf(canvas->stream,
            "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\"/>\n", x1, y1, x2,
            y2, colour);
}

void tn_begin_group(tn_canvas *canvas, const char *kind, const char *title)
{
    fprintf(canvas->stream, "<g class=\"%s\">", kind);
    if (title) {
        fputs("<title>", canvas->stream);
        tn_print_markup(canvas->stream, title);
        fputs("</title>", canvas->stream);
    }
}

void tn_end_group(tn_canvas *canvas)
{
    fputs("</g>\n", canvas->stream);
}

const char *tn_colour(size_t style)
{
    static const char *const colours[TN_STYLES] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                   "#e69f00", "#56b4e9", "#000000"};
    return colours[style % TN_STYLES];
}

const char *tn_dashes(size_t style)
{
    static const char *const dashes[TN_STYLES] = {"none", "8 4",  "2 3",        "10 3 2 3",
                                                  "4 4",  "14 4", "8 3 2 3 2 3"};
    return dashes[style % TN_STYLES];
}

void tn_draw_mark(tn_canvas *canvas, double x, double y, size_t style)
{
    static const char *const shapes[TN_STYLES] = {
        "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0", /* a disc */
        "m-3-3h6v6h-6z",                                   /* a square */
        "m0-4l4 7h-8z",                                    /* a triangle */
        "m0-4l4 4-4 4-4-4z",                               /* a diamond */
        "m0 4l4-7h-8z",                                    /* triangles that point down, */
        "m4 0l-7 4v-8z",                                   /* right */
        "m-4 0l7 4v-8z"};                                  /* and left */
    fprintf(canvas->stream, "<path class=\"mark\" d=\"M%.1f %.1f%s\" fill=\"%s\"/>\n", x, y,
            shapes[style % TN_STYLES], tn_colour(style));
}
