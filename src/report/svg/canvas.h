/* An SVG picture, drawn in panels from the top down. It uses attributes alone, with no style sheet
 * and no ids, so that it can stand in a page or go through any converter. Lengths are pixels. */
#ifndef TN_REPORT_SVG_CANVAS_H
#define TN_REPORT_SVG_CANVAS_H

#include "base/time_units.h"
#include "report/page.h"

#define TN_INK "#222"
#define TN_GREY "#666"
#define TN_FAINT "#e4e4e4"

enum { TN_CANVAS_WIDTH = 860, TN_FONT_SIZE = 13, TN_LINE_HEIGHT = 18, TN_STYLES = 7 };

/* Do not move one after tn_canvas_open. */
typedef struct {
    tn_page *page;
    FILE *stream;  /* takes the elements */
    double height; /* so far: the next panel starts here */
    tn_unit unit;
    tn_arena arena; /* until it is closed; its failure fails the page */
    char *body;
    size_t size;
} tn_canvas;

/* False, with page->failed set, when memory runs out. */
bool tn_canvas_open(tn_canvas *canvas, tn_page *page);

/* Writes the picture to the page. */
void tn_canvas_close(tn_canvas *canvas, const char *title);

/* A text that lasts as long as the canvas; "" when memory runs out. */
const char *tn_phrase(tn_canvas *canvas, const char *format, ...) TN_PRINTF(2, 3);

/* "name (s)" where times are seconds, else the name. */
const char *tn_time_label(tn_canvas *canvas, const char *name);

/* A generous estimate, since the reader's font is unknown. */
double tn_text_width(const char *text);

/* The text, or its two ends around an ellipsis if it is wider. */
const char *tn_shortened(tn_canvas *canvas, const char *text, double width);

typedef enum { TN_FROM, TN_AROUND, TN_UP_TO } tn_anchor;

/* `y` is the middle of the line. `attributes` are our own, such as " fill=\"red\"". */
void tn_draw_text(tn_canvas *canvas, double x, double y, tn_anchor anchor, const char *attributes,
                  const char *text);

/* Adds a line of text below all that is drawn, as a panel's heading or as a remark. */
void tn_draw_heading(tn_canvas *canvas, const char *text);
void tn_draw_remark(tn_canvas *canvas, const char *text);

void tn_draw_line(tn_canvas *canvas, double x1, double y1, double x2, double y2,
                  const char *colour);

/* Starts a group, which shows `title` under the pointer. */
void tn_begin_group(tn_canvas *canvas, const char *kind, const char *title);
void tn_end_group(tn_canvas *canvas);

/* Styles differ in colour (Okabe and Ito's, which the colour-blind can tell apart), in dashes and
 * in marks. They repeat after TN_STYLES. */
const char *tn_colour(size_t style);
const char *tn_dashes(size_t style);
void tn_draw_mark(tn_canvas *canvas, double x, double y, size_t style);

#endif
