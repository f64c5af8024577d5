/* One page that needs no script and no network. Its tables and their words are the text report's:
 * that writer runs on a page whose prose is gathered and escaped here, and whose tables are taken.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/escape.h"
#include "report/svg/plots.h"
#include "report/text/text.h"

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
    FILE *out;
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
        fputs(html->line_start, html->out);
        tn_print_markup(html->out, line);
        fputs(html->line_end, html->out);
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
    fputs("<div class=\"table\"><table>\n", html->out);
    for (size_t row = 0; row < rows && row <= MOST_ROWS; row++) {
        const char *tag = row == 0 && has_heading(table) ? "th" : "td";
        fputs("<tr>", html->out);
        for (size_t column = 0; column < columns; column++) {
            fprintf(html->out, "<%s%s>", tag, table->columns[column] == 'r' ? " class=\"r\"" : "");
            tn_print_markup(html->out, table->cells.at[row * columns + column]);
            fprintf(html->out, "</%s>", tag);
        }
        fputs("</tr>\n", html->out);
    }
    fputs("</table></div>\n", html->out);
    if (rows > MOST_ROWS + 1)
        fprintf(html->out, "<p>%s more rows are left out; --json gives them all.</p>\n",
                tn_grouped((double)(rows - MOST_ROWS - 1)).text);
}

/* Runs a writer of plain text, and puts each line of its prose between two tags. */
static void write_lines(tn_page *page, tn_writer *writer, const tn_result *result,
                        const char *line_start, const char *line_end)
{
    html_page html = {.out = page->stream, .line_start = line_start, .line_end = line_end};
    html.page =
        (tn_page){.stream = open_memstream(&html.prose, &html.size), .take_table = take_table};
    if (html.page.stream) {
        writer(&html.page, result);
        pass_prose(&html);
        fclose(html.page.stream);
    }
    free(html.prose);
    page->failed |= !html.page.stream || html.page.failed;
}

static void write_title(FILE *stream, const tn_result *result, const char *before,
                        const char *between, const char *after)
{
    fputs(before, stream);
    tn_print_markup(stream, tn_text_of(tn_aside(result), "name"));
    fprintf(stream, "%s%s%s\n", between, tn_text_of(result, "command"), after);
}

static void print_critical_tasks(tn_page *page, const tn_result *graph)
{
    tn_table table = {.page = page, .columns = "llrl"};
    tn_cells(&table, "most critical task|on|criticality|");
    TN_EACH_MEMBER (task, tn_result_get(graph, "critical")) {
        tn_cell(&table, "%s", tn_text_of(task, "id"));
        tn_cell(&table, "%s", tn_text_of(task, "processor"));
        tn_estimate_cells(&table, tn_number_of(task, "criticality"),
                          tn_result_get(task, "criticality_ci"));
    }
    tn_table_print(&table);
}

static void write_diagram(tn_page *page, const tn_result *diagram, const char *heading)
{
    if (!diagram)
        return;
    fprintf(page->stream, "<section id=\"%s\">\n<h2>%s</h2>\n<p>", diagram->key, heading);
    tn_print_markup(page->stream, tn_text_of(diagram, "caption"));
    fputs("</p>\n", page->stream);
    tn_write_diagram(page, diagram);
    if (tn_result_count(tn_result_get(diagram, "critical")) > 0)
        write_lines(page, print_critical_tasks, diagram, "", "");
    fputs("</section>\n", page->stream);
}

static void print_command(tn_page *page, const tn_result *words)
{
    fputs("tasknet", page->stream);
    TN_EACH_MEMBER (word, words) {
        fputc(' ', page->stream);
        tn_print_shell_word(page->stream, word->text);
    }
}

static void write_recipe(tn_page *page, const tn_result *aside)
{
    const tn_result *seed = tn_result_get(aside, "seed");
    fputs("<section id=\"repeat\">\n<h2>To repeat this</h2>\n<pre>", page->stream);
    write_lines(page, print_command, tn_result_get(aside, "words"), "", "\n");
    fprintf(page->stream, "</pre>\n<p>tasknet %s, seed %" PRIu64 "</p>\n</section>\n",
            tn_text_of(aside, "version"), seed ? seed->count : 0);
}

void tn_write_html(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    const tn_result *aside = tn_aside(result);
    fputs(head, stream);
    write_title(stream, result, "<title>", ": tasknet ", "</title>\n</head>\n<body>");
    write_title(stream, result, "<h1>", " <small>tasknet ", "</small></h1>");
    fputs("<p id=\"answer\">", stream);
    write_lines(page, tn_print_sentence, result, "", " ");
    fputs("</p>\n", stream);
    if (strcmp(tn_text_of(result, "command"), "info") != 0) {
        fputs("<section id=\"plot\">\n", stream);
        tn_write_plot(page, result);
        fputs("</section>\n", stream);
    }
    fputs("<section id=\"tables\">\n<h2>Results</h2>\n", stream);
    write_lines(page, tn_text_writer_of(result), result, "<p>", "</p>\n");
    fputs("</section>\n", stream);
    write_diagram(page, tn_result_get(aside, "graph"), "Task graph");
    write_diagram(page, tn_result_get(aside, "net"), "Petri net");
    write_recipe(page, aside);
    fputs("</body>\n</html>\n", stream);
}
