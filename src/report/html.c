/* One page that needs no script and no network. Its tables and their words are the text report's:
 * that writer runs on a page whose prose is gathered and escaped here, and whose tables are taken.
 */
#include "report/html.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/escape.h"
#include "report/graph_diagram.h"
#include "report/svg/plots.h"
#include "report/text/duration.h"
#include "report/text/table.h"
#include "tasknet/tasknet.h"

enum { MOST_ROWS = 2000 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
    "<style>\n"
    "body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 900px;"
    " margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.5em; margin-bottom: .3em } h1 small { color: #666; font-weight: normal }\n"
    "h2 { font-size: 1.15em; margin-top: 1.8em; border-bottom: 1px solid #ddd }\n"
    "p { margin: .3em 0 } #answer { font-size: 1.2em }\n"
    "svg { max-width: 100%; height: auto }\n"
    ".table { max-height: 40em; overflow: auto; margin: 1em 0 }\n"
    "table { border-collapse: collapse; font-size: .92em; font-variant-numeric: tabular-nums }\n"
    "td, th { padding: .1em .55em; text-align: left; white-space: pre } .r { text-align: right }\n"
    "th { position: sticky; top: 0; background: #e8ecf0 } tr:nth-child(even) { background: #f6f7f9 "
    "}\n"
    "pre { background: #f6f7f9; padding: .7em; white-space: pre-wrap }\n"
    "</style>\n";

typedef struct {
    tn_page page; /* its stream gathers the prose */
    tn_page *outer;
    char *prose;
    size_t size;
    size_t passed; /* how much of it has gone out */
    const char *line_start;
    const char *line_end;
} html_page;

static void pass_prose(html_page *html)
{
    html->page.failed |= fflush(html->page.stream) != 0 || ferror(html->page.stream);
    char *rest =
        html->page.failed ? NULL : strndup(html->prose + html->passed, html->size - html->passed);
    html->page.failed |= !rest;
    html->passed = html->size;
    for (char *next = rest, *line; (line = strsep(&next, "\n"));) {
        if (!*line)
            continue;
        fputs(html->line_start, html->outer->stream);
        tn_print_markup(html->outer->stream, line);
        fputs(html->line_end, html->outer->stream);
    }
    free(rest);
}

/* A first row is a heading if it has a word in a column of numbers. */
static bool has_heading(const tn_table *table)
{
    for (size_t i = 0; table->columns[i] && i < table->cells.count; i++) {
        char *end;
        const char *cell = table->cells.at[i];
        (void)strtod(cell, &end);
        if (table->columns[i] == 'r' && end == cell && *cell && strcmp(cell, "-") != 0)
            return true;
    }
    return false;
}

static void take_table(tn_page *page, const tn_table *table)
{
    html_page *html = (html_page *)page;
    size_t columns = strlen(table->columns);
    size_t rows = table->cells.count / columns;
    pass_prose(html);
    fputs("<div class=\"table\"><table>\n", html->outer->stream);
    for (size_t row = 0; row < rows && row <= MOST_ROWS; row++) {
        const char *tag = row == 0 && has_heading(table) ? "th" : "td";
        fputs("<tr>", html->outer->stream);
        for (size_t column = 0; column < columns; column++) {
            fprintf(html->outer->stream, "<%s%s>", tag,
                    table->columns[column] == 'r' ? " class=\"r\"" : "");
            tn_print_markup(html->outer->stream, table->cells.at[row * columns + column]);
            fprintf(html->outer->stream, "</%s>", tag);
        }
        fputs("</tr>\n", html->outer->stream);
    }
    fputs("</table></div>\n", html->outer->stream);
    if (rows > MOST_ROWS + 1)
        fprintf(html->outer->stream, "<p>%s more rows are left out; --json gives them all.</p>\n",
                tn_grouped((double)(rows - MOST_ROWS - 1)).text);
}

/* Each line of prose that is written to html->page, up to end_text, is put between two tags. */
static bool begin_text(html_page *html, tn_page *page, const char *line_start, const char *line_end)
{
    *html = (html_page){.outer = page, .line_start = line_start, .line_end = line_end};
    html->page =
        (tn_page){.stream = open_memstream(&html->prose, &html->size), .take_table = take_table};
    page->failed |= !html->page.stream;
    return html->page.stream != NULL;
}

static void end_text(html_page *html)
{
    pass_prose(html);
    fclose(html->page.stream);
    free(html->prose);
    html->outer->failed |= html->page.failed;
}

static void write_title(FILE *stream, const tn_outcome *outcome, const char *before,
                        const char *between, const char *after)
{
    fputs(before, stream);
    tn_print_markup(stream, outcome->pictures.name);
    fprintf(stream, "%s%s%s\n", between, outcome->command, after);
}

/* Leaves the section open. */
static void begin_diagram(tn_page *page, const char *id, const char *heading, const char *caption,
                          const tn_diagram *diagram)
{
    fprintf(page->stream, "<section id=\"%s\">\n<h2>%s</h2>\n<p>", id, heading);
    tn_print_markup(page->stream, caption);
    fputs("</p>\n", page->stream);
    tn_write_diagram(page, diagram, caption);
}

static void write_graph(tn_page *page, const tn_graph_picture *picture)
{
    tn_arena scratch = {0};
    tn_diagram diagram = tn_graph_diagram(picture, &scratch);
    const char *caption = tn_graph_caption(picture, &scratch);
    page->failed |= scratch.failed;
    if (!scratch.failed)
        begin_diagram(page, "graph", "Task graph", caption, &diagram);
    tn_arena_free(&scratch);
    html_page html;
    if (begin_text(&html, page, "", "")) {
        tn_print_critical_tasks(&html.page, picture);
        end_text(&html);
    }
    fputs("</section>\n", page->stream);
}

static void write_net(tn_page *page, const tn_diagram *net)
{
    begin_diagram(
        page, "net", "Petri net",
        "Circles are places, with their first tokens. Boxes are timed transitions, and bars "
        "immediate ones. An arc that ends in a ring inhibits, and the weight f depends on the "
        "marking. Guards, priorities and dispatchers are not drawn.",
        net);
    fputs("</section>\n", page->stream);
}

static void write_command_line(tn_page *page, const tn_pictures *pictures)
{
    fputs("<section id=\"repeat\">\n<h2>To repeat this</h2>\n<pre>", page->stream);
    html_page html;
    if (begin_text(&html, page, "", "\n")) {
        fputs("tasknet", html.page.stream);
        for (size_t i = 0; i < pictures->words.count; i++) {
            fputc(' ', html.page.stream);
            tn_print_shell_word(html.page.stream, pictures->words.at[i]);
        }
        end_text(&html);
    }
    fprintf(page->stream, "</pre>\n<p>tasknet %s, seed %" PRIu64 "</p>\n</section>\n", tn_version(),
            pictures->seed);
}

void tn_write_html(tn_page *page, const tn_report *report, const tn_outcome *outcome,
                   const tn_result *result)
{
    FILE *stream = page->stream;
    const tn_pictures *pictures = &outcome->pictures;
    fputs(head, stream);
    write_title(stream, outcome, "<title>", ": tasknet ", "</title>\n</head>\n<body>");
    write_title(stream, outcome, "<h1>", " <small>tasknet ", "</small></h1>");
    fputs("<p id=\"answer\">", stream);
    html_page html;
    if (begin_text(&html, page, "", " ")) {
        report->sentence(&html.page, result, tn_own_unit(pictures->unit).name);
        fputc('.', html.page.stream);
        end_text(&html);
    }
    fputs("</p>\n", stream);
    if (report->plot) {
        fputs("<section id=\"plot\">\n", stream);
        tn_write_plot(page, report->plot, outcome, result);
        fputs("</section>\n", stream);
    }
    fputs("<section id=\"tables\">\n<h2>Results</h2>\n", stream);
    if (begin_text(&html, page, "<p>", "</p>\n")) {
        report->text(&html.page, result);
        end_text(&html);
    }
    fputs("</section>\n", stream);
    if (pictures->graph.graph)
        write_graph(page, &pictures->graph);
    if (pictures->net.nodes.count > 0)
        write_net(page, &pictures->net);
    write_command_line(page, pictures);
    fputs("</body>\n</html>\n", stream);
}
