#include "report/text/forecast.h"

#include "report/forecast.h"
#include "report/text/duration.h"
#include "report/text/text.h"

enum { MOST_SAVINGS = 3, MOST_CORE_COUNTS = 8, LONGEST_NAME = 52 };

typedef struct {
    tn_page *page;
    const tn_result *result;
    tn_unit unit;
    double now;  /* 0 unless the job is under way */
    double rest; /* its median time from then on */
} writer;

static writer writer_for(tn_page *page, const tn_result *result)
{
    double now = fmax(0, tn_number_of(result, "now"));
    const tn_result *quantiles = tn_result_get(tn_result_get(result, "completion"), "quantiles");
    return (writer){page, result, tn_unit_named(tn_text_of(result, "unit")), now,
                    tn_number_of(quantiles, "0.5") - now};
}

static tn_digits duration(const writer *w, double time)
{
    return tn_readable_time(time, w->unit, 0);
}

/* To about 1%. */
static tn_digits fine_duration(const writer *w, double time)
{
    return tn_readable_time(time, w->unit, time / 50);
}

static tn_digits percent(double share)
{
    tn_digits digits;
    snprintf(digits.text, sizeof digits.text, "%.*f%%", fabs(share) < 0.095 ? 1 : 0, 100 * share);
    return digits;
}

/* ---- The answer ---- */

void tn_say_forecast(tn_page *page, const tn_result *result, const char *unit)
{
    (void)unit;
    writer w = writer_for(page, result);
    const tn_result *quantiles = tn_result_get(tn_result_get(result, "completion"), "quantiles");
    double median = w.rest;
    double low = tn_number_of(quantiles, "0.05") - w.now;
    double high = tn_number_of(quantiles, "0.95") - w.now;
    double accuracy = (high - low) / 4;
    tn_time_unit in = tn_unit_for(median, w.unit);
    bool is_under_way = tn_result_get(result, "now");
    if (is_under_way && high <= 0) {
        fprintf(page->stream, "It has ended, after %s", fine_duration(&w, median + w.now).text);
        return;
    }
    fprintf(page->stream,
            is_under_way ? "It ends in about %s%s; 9 times in 10, in %s to %s%s"
                         : "It takes about %s%s; 9 runs in 10 take %s to %s%s",
            tn_in_unit(median, in, accuracy).text, in.name, tn_in_unit(low, in, accuracy).text,
            tn_in_unit(high, in, accuracy).text, in.name);
    if (is_under_way)
        fprintf(page->stream, ". It has run for %s", fine_duration(&w, w.now).text);
    const char *state = tn_text_of(tn_result_get(result, "recorded"), "state");
    if (strcmp(state, "failed") == 0 || strcmp(state, "fragment") == 0)
        fputs(". That is only for a part of the job", page->stream);
}

/* The answer counts from now, but the questions do not. */
static const char *origin(const writer *w)
{
    return w->now > 0 ? " after its start" : "";
}

static void print_chance(const writer *w, double time, double probability)
{
    fprintf(w->page->stream, "The chance that it is done by %s%s is %s%.0f%%.\n",
            fine_duration(w, time).text, origin(w),
            probability < 0.01   ? "under "
            : probability > 0.99 ? "over "
                                 : "about ",
            100 * fmin(0.99, fmax(0.01, probability)));
}

static void print_questions(const writer *w)
{
    const tn_result *completion = tn_result_get(w->result, "completion");
    const tn_result *deadline = tn_result_get(completion, "deadline");
    const tn_result *times = tn_result_get(completion, "at");
    if (deadline)
        print_chance(w, tn_number_of(deadline, "time"), tn_number_of(deadline, "probability"));
    for (size_t i = 0; i < tn_result_count(times); i++)
        print_chance(w, tn_number_at(times, i), tn_chosen_chance(completion, i).value);
    TN_EACH_MEMBER (level, tn_result_get(completion, "levels"))
        fprintf(w->page->stream, "%g%% of runs are done by about %s%s.\n", 100 * level->number,
                fine_duration(w, tn_number_of(tn_result_get(completion, "quantiles"),
                                              tn_exact_digits(level->number).text))
                    .text,
                origin(w));
}

static void print_job(const writer *w)
{
    FILE *stream = w->page->stream;
    const tn_result *model = tn_result_get(w->result, "model");
    tn_print_plain(stream, tn_text_of(model, "name"));
    tn_print_count(stream, ": ", model, "tasks", "task");
    if (tn_result_get(model, "cores"))
        tn_print_count(stream, " on ", model, "cores", "core");
    else
        fputs(" with no limit on cores", stream);
    const tn_result *fit = tn_result_get(w->result, "runtime");
    if (tn_number_of(fit, "runs") == 0) {
        fputs(", with no history\n", stream);
        return;
    }
    tn_print_count(stream, ", fitted to ", fit, "runs", "run");
    fputs(strcmp(tn_text_of(fit, "times"), "own") == 0 ? ", with its own times\n"
                                                       : ", with times from the history\n",
          stream);
}

/* ---- How far to trust it ---- */

static void add_overheads(const writer *w, const tn_result *fit, tn_table *table)
{
    double start_up = tn_number_of(fit, "start_up");
    double per_gigabyte = 1e9 * tn_number_of(fit, "per_byte");
    tn_cell(table, "overheads");
    tn_cell(table, "%s of the time: %s%s%s a task%s%s%s",
            percent(tn_number_of(fit, "overhead_share")).text,
            start_up > 0 ? duration(w, start_up).text : "", start_up > 0 ? " to start, " : "",
            duration(w, tn_number_of(fit, "per_task")).text, per_gigabyte > 0 ? ", " : "",
            per_gigabyte > 0 ? duration(w, per_gigabyte).text : "",
            per_gigabyte > 0 ? " a GB" : "");
}

static void add_fit(const writer *w, tn_table *table)
{
    const tn_result *fit = tn_result_get(w->result, "runtime");
    if (tn_number_of(fit, "overhead_share") >= 0.001)
        add_overheads(w, fit, table);
    tn_cell(table, "spread");
    tn_cell(table, "%s for a task, %s for a kind, %s for a run%s; model error %s",
            percent(tn_number_of(fit, "task_cv")).text,
            percent(tn_number_of(fit, "kind_slowdown")).text,
            percent(tn_number_of(fit, "slowdown")).text,
            tn_flag_of(fit, "spread_assumed") ? " (assumed)" : "",
            percent(tn_number_of(fit, "model_error")).text);
    if (tn_number_of(fit, "fail") > 0) {
        tn_cell(table, "failures");
        tn_cell(table, "about %s of attempts", percent(tn_number_of(fit, "fail")).text);
    }
    if (fabs(tn_number_of(fit, "pace") - 1) >= 0.005) {
        tn_cell(table, "pace");
        tn_cell(table, "tasks take about %.2f times as long as usual", tn_number_of(fit, "pace"));
    }
}

static void add_backtest(const tn_result *backtest, tn_table *table)
{
    size_t runs = tn_result_count(tn_result_get(backtest, "runs"));
    bool own = strcmp(tn_text_of(backtest, "times"), "own") == 0;
    tn_cell(table, "backtest");
    tn_cell(table, "%s off in the median%s; the interval held in %.0f of %zu runs",
            percent(tn_number_of(backtest, "median_error")).text,
            own ? ", given each run's task times" : "",
            tn_number_of(backtest, "coverage") * (double)runs, runs);
    tn_cell(table, "baseline");
    tn_cell(table, "%s off, by repeating the most similar run",
            percent(tn_number_of(tn_result_get(backtest, "baseline"), "median_error")).text);
}

static void print_evidence(const writer *w)
{
    tn_table table = {.page = w->page, .columns = "ll"};
    double recorded = tn_number_of(tn_result_get(w->result, "recorded"), "makespan");
    double replay = tn_number_of(tn_result_get(w->result, "replay"), "makespan");
    if (!isnan(recorded - replay)) {
        tn_cell(&table, "recorded");
        tn_cell(&table, "%s; a replay with no overhead takes %s", fine_duration(w, recorded).text,
                fine_duration(w, replay).text);
    }
    add_fit(w, &table);
    if (tn_result_get(w->result, "backtest"))
        add_backtest(tn_result_get(w->result, "backtest"), &table);
    tn_table_print(&table);
}

/* ---- Advice ---- */

/* The largest counts are the interesting ones, unless the job's own is far below them. */
static void print_cores(const writer *w, const tn_result *advice)
{
    const tn_result *points = tn_result_get(advice, "cores");
    size_t count = tn_result_count(points);
    size_t shown = count < MOST_CORE_COUNTS ? count : MOST_CORE_COUNTS;
    size_t first = count - shown;
    while (first > 0 && tn_number_of(tn_result_at(points, first), "cores") >=
                            tn_number_of(tn_result_get(w->result, "model"), "cores"))
        first--;
    if (count == 0)
        return;
    char columns[MOST_CORE_COUNTS + 2] = "l";
    memset(columns + 1, 'r', shown);
    tn_table table = {.page = w->page, .columns = columns};
    tn_cell(&table, "cores");
    for (size_t i = first; i < first + shown; i++)
        tn_cell(&table, "%.0f", tn_number_of(tn_result_at(points, i), "cores"));
    tn_cell(&table, w->now > 0 ? "ends in about" : "takes about");
    for (size_t i = first; i < first + shown; i++)
        tn_cell(&table, "%s",
                duration(w, tn_number_of(tn_result_at(points, i), "median") - w->now).text);
    tn_table_print(&table);
    tn_print_count(w->page->stream, "Beyond ", advice, "enough_cores", "core");
    fprintf(w->page->stream, ", more save under %.0f%%.\n", 100 * TN_NEGLIGIBLE_GAIN);
}

/* Whether it is sure, and at least a thousandth of the time. */
static bool is_worth_telling(const writer *w, const tn_result *saving)
{
    return tn_number_at(tn_result_get(saving, "ci"), 0) > 0 &&
           tn_number_of(saving, "saved") >= w->rest / 1000;
}

static const char *whole_character(const char *text)
{
    while ((*text & 0xc0) == 0x80)
        text++;
    return text;
}

/* A long name loses its middle. */
static void add_name(tn_table *table, const char *noun, const char *name, double tasks)
{
    size_t length = strlen(name);
    const char *cut = whole_character(name + (length > LONGEST_NAME ? LONGEST_NAME / 2 : length));
    const char *rest =
        length > LONGEST_NAME ? whole_character(name + length - LONGEST_NAME / 2 + 3) : cut;
    tn_cell(table, "%s %.*s%s%s%s%s%s", noun, (int)(cut - name), name, rest > cut ? "..." : "",
            rest, tasks > 1 ? " (" : "", tasks > 1 ? tn_grouped(tasks).text : "",
            tasks > 1 ? " tasks)" : "");
}

static void add_savings(const writer *w, const tn_result *savings, const char *key, tn_table *table)
{
    size_t shown = 0;
    TN_EACH_MEMBER (saving, savings) {
        /* A kind of one task stands among the tasks. */
        if (tn_number_of(saving, "tasks") == 1 || !is_worth_telling(w, saving) ||
            shown++ >= MOST_SAVINGS)
            continue;
        add_name(table, key, tn_text_of(saving, key), tn_number_of(saving, "tasks"));
        tn_cell(table, "%s", duration(w, tn_number_of(saving, "saved")).text);
        tn_cell(table, "%s", percent(tn_number_of(saving, "saved") / w->rest).text);
    }
}

static void print_savings(const writer *w, const tn_result *advice)
{
    const tn_result *order = tn_result_get(advice, "order");
    if (is_worth_telling(w, order))
        fprintf(w->page->stream, "Starting the %s would save about %s (%s).\n",
                tn_text_of(order, "name"), duration(w, tn_number_of(order, "saved")).text,
                percent(tn_number_of(order, "saved") / w->rest).text);
    else
        fputs("No better order of the tasks was found.\n", w->page->stream);
    tn_table table = {.page = w->page, .columns = "lrr"};
    tn_cell(&table, "if it were %.0f%% faster", 100 * TN_ADVISED_SPEED_UP);
    tn_cells(&table, "saves about|share");
    add_savings(w, tn_result_get(advice, "kinds"), "kind", &table);
    add_savings(w, tn_result_get(advice, "tasks"), "task", &table);
    if (table.cells.count == strlen(table.columns))
        tn_cells(&table, "any kind or task|little|-");
    tn_table_print(&table);
}

void tn_print_forecast(tn_page *page, const tn_result *result)
{
    writer w = writer_for(page, result);
    print_job(&w);
    tn_say_forecast(page, result, "");
    fputs(".\n", page->stream);
    print_questions(&w);
    print_evidence(&w);
    if (w.rest > 0) {
        print_cores(&w, tn_result_get(result, "advice"));
        print_savings(&w, tn_result_get(result, "advice"));
    }
    fputc('\n', page->stream);
    TN_EACH_MEMBER (caveat, tn_result_get(result, "caveats")) {
        tn_print_plain(page->stream, caveat->text);
        fputc('\n', page->stream);
    }
}
