#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "report/sweep.h"

/* A cell that holds prefix + text. An apostrophe keeps a spreadsheet from running it. */
static void write_text(FILE *stream, const char *prefix, const char *text)
{
    bool guarded = !*prefix && *text && strchr("=+-@\t\r'", *text);
    size_t length = strlen(text);
    bool quoted =
        strpbrk(text, "\",;\t\r\n") || (length && (*text == ' ' || text[length - 1] == ' '));
    fprintf(stream, "%s%s%s", quoted ? "\"" : "", guarded ? "'" : "", prefix);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fputs(quoted ? "\"" : "", stream);
}

/* A further cell. It is empty where there is no finite number. */
static void add_number(FILE *stream, double number)
{
    fprintf(stream, ",%s", isfinite(number) ? tn_exact_digits(number).text : "");
}

static void add_estimate(FILE *stream, double value, const tn_result *interval)
{
    add_number(stream, value);
    add_number(stream, tn_number_at(interval, 0));
    add_number(stream, tn_number_at(interval, 1));
}

static void write_fields(FILE *stream, const char *prefix, const tn_result *record)
{
    TN_EACH_MEMBER (member, record) {
        if (member->kind == TN_RECORD) {
            char inner[64];
            snprintf(inner, sizeof inner, "%s%s.", prefix, member->key);
            write_fields(stream, inner, member);
            continue;
        }
        write_text(stream, prefix, member->key);
        if (member->kind == TN_TEXT) {
            fputc(',', stream);
            write_text(stream, "", member->text);
        } else {
            add_number(stream, tn_result_number(member));
        }
        fputc('\n', stream);
    }
}

void tn_write_fields_csv(tn_page *page, const tn_result *result)
{
    fputs("quantity,value\n", page->stream);
    write_fields(page->stream, "", result);
}

static void write_quantity(FILE *stream, const char *prefix, const char *name, double value,
                           const tn_result *interval)
{
    write_text(stream, prefix, name);
    add_estimate(stream, value, interval);
    fputc('\n', stream);
}

/* A row named KIND, KIND.DETAIL, or either with ".MEASURE" after it. */
static void write_statistic(FILE *stream, const char *kind, const char *detail, const char *measure,
                            double value, const tn_result *interval)
{
    char prefix[64];
    snprintf(prefix, sizeof prefix, "%s%s%s%s", kind, *detail ? "." : "", detail,
             *measure ? "." : "");
    write_quantity(stream, prefix, measure, value, interval);
}

/* All but the mean. `measure` is "" for the time to completion. */
static void write_distribution(FILE *stream, const char *measure, const tn_result *record)
{
    write_statistic(stream, "sd", "", measure, tn_number_of(record, "sd"), NULL);
    TN_EACH_MEMBER (quantile, tn_result_get(record, "quantiles"))
        write_statistic(stream, "quantile", quantile->key, measure, quantile->number,
                        tn_result_get(tn_result_get(record, "quantile_ci"), quantile->key));
    static const char *const chances[] = {"deadline", "reached"};
    for (size_t i = 0; i < TN_LENGTH(chances); i++) {
        const tn_result *chance = tn_result_get(record, chances[i]);
        if (chance)
            write_statistic(stream, chances[i], "", measure, tn_number_of(chance, "probability"),
                            tn_result_get(chance, "ci"));
    }
    const tn_result *cdf = tn_result_get(record, "at") ? tn_result_get(record, "cdf") : NULL;
    for (size_t i = 0; i < tn_result_count(cdf); i++) {
        tn_quantity chance = tn_cdf_point(record, i);
        write_statistic(stream, "cdf", tn_exact_digits(tn_number_at(tn_result_at(cdf, i), 0)).text,
                        measure, chance.value, chance.interval);
    }
}

static void write_completion(FILE *stream, const tn_result *completion)
{
    write_quantity(stream, "", "mean", tn_number_of(completion, "mean"),
                   tn_result_get(completion, "ci"));
    write_distribution(stream, "", completion);
}

static void write_task(FILE *stream, const tn_result *task)
{
    static const char *const keys[][3] = {{"start", "start_ci", "start."},
                                          {"finish", "finish_ci", "finish."},
                                          {"execution", "execution_ci", "execution."},
                                          {"criticality", "criticality_ci", "criticality."}};
    for (size_t i = 0; i < TN_LENGTH(keys); i++)
        if (tn_result_get(task, keys[i][0]))
            write_quantity(stream, keys[i][2], tn_text_of(task, "id"),
                           tn_number_of(task, keys[i][0]), tn_result_get(task, keys[i][1]));
}

void tn_write_quantities_csv(tn_page *page, const tn_result *result)
{
    fputs("quantity,value,low,high\n", page->stream);
    if (tn_result_get(result, "completion"))
        write_completion(page->stream, tn_result_get(result, "completion"));
    TN_EACH_MEMBER (measure, tn_result_get(result, "measures"))
        write_quantity(page->stream, "", measure->key, tn_number_of(measure, "mean"),
                       tn_result_get(measure, "ci"));
    TN_EACH_MEMBER (figure, tn_result_get(result, "stream"))
        write_quantity(page->stream, "", figure->key, tn_number_of(figure, "mean"),
                       tn_result_get(figure, "ci"));
    TN_EACH_MEMBER (measure, tn_result_get(result, "measures"))
        if (tn_result_get(measure, "quantiles"))
            write_distribution(page->stream, measure->key, measure);
    TN_EACH_MEMBER (task, tn_result_get(result, "tasks"))
        write_task(page->stream, task);
}

void tn_write_schedule_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    const tn_result **tasks = tn_tasks_by_start(page, tn_result_get(result, "tasks"));
    fputs("task,processor,start,finish,priority\n", stream);
    for (const tn_result **task = tasks; task && *task; task++) {
        write_text(stream, "", tn_text_of(*task, "id"));
        fputc(',', stream);
        write_text(stream, "", tn_text_of(*task, "processor"));
        add_number(stream, tn_number_of(*task, "start"));
        add_number(stream, tn_number_of(*task, "finish"));
        add_number(stream, tn_number_of(*task, "priority"));
        fputc('\n', stream);
    }
    free(tasks);
}

void tn_write_optimize_csv(tn_page *page, const tn_result *result)
{
    const tn_result *objective = tn_result_get(result, "objective");
    const tn_result *rows[] = {tn_result_get(objective, "before"),
                               tn_result_get(objective, "after"), tn_result_get(result, "gain")};
    fputs("quantity,value,low,high\n", page->stream);
    for (size_t i = 0; i < TN_LENGTH(rows); i++)
        write_quantity(page->stream, "", rows[i]->key, tn_number_of(rows[i], "mean"),
                       tn_result_get(rows[i], "ci"));
}

void tn_write_compare_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    fputs("heuristic,mean,low,high,sd,median,p95,gap,gap_low,gap_high,deadline,deadline_low,"
          "deadline_high\n",
          stream);
    TN_EACH_MEMBER (entry, tn_result_get(result, "results")) {
        const tn_result *completion = tn_result_get(entry, "completion");
        const tn_result *gap = tn_result_get(entry, "gap");
        const tn_result *deadline = tn_result_get(completion, "deadline");
        write_text(stream, "", tn_text_of(entry, "heuristic"));
        add_estimate(stream, tn_number_of(completion, "mean"), tn_result_get(completion, "ci"));
        add_number(stream, tn_number_of(completion, "sd"));
        add_number(stream, tn_number_of(tn_result_get(completion, "quantiles"), "0.5"));
        add_number(stream, tn_number_of(tn_result_get(completion, "quantiles"), "0.95"));
        add_estimate(stream, tn_number_of(gap, "mean"), tn_result_get(gap, "ci"));
        add_estimate(stream, tn_number_of(deadline, "probability"), tn_result_get(deadline, "ci"));
        fputc('\n', stream);
    }
}

void tn_write_validate_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    fputs("method,quantity,value,simulated,accepted_low,accepted_high,error,verdict\n", stream);
    TN_EACH_MEMBER (method, tn_result_get(result, "methods")) {
        TN_EACH_MEMBER (test, tn_result_get(method, "tests")) {
            fprintf(stream, "%s,", tn_text_of(method, "method"));
            write_text(stream, "", tn_text_of(test, "quantity"));
            add_number(stream, tn_number_of(test, "value"));
            add_estimate(stream, tn_number_of(test, "simulated"), tn_result_get(test, "accepted"));
            add_number(stream,
                       tn_number_of(test, tn_result_get(test, "distance") ? "distance" : "error"));
            fprintf(stream, ",%s\n", tn_text_of(test, "verdict"));
        }
    }
    const tn_result *bounds = tn_result_get(result, "bounds");
    if (bounds) {
        fputs("bounds,mean,", stream);
        add_number(
            stream,
            tn_number_of(tn_result_get(tn_result_get(result, "simulation"), "completion"), "mean"));
        add_number(stream, tn_number_of(bounds, "lower"));
        add_number(stream, tn_number_of(bounds, "upper"));
        fprintf(stream, ",,%s\n", tn_text_of(bounds, "verdict"));
    }
}

static void add_headings(FILE *stream, const tn_names *names)
{
    for (uint32_t i = 0; i < 3 * names->list.count; i++) {
        fputc(',', stream);
        write_text(stream, (const char *[]){"", "low.", "high."}[i % 3], tn_name(names, i / 3));
    }
}

static void add_quantities(FILE *stream, const tn_result *point, const tn_names *names)
{
    for (uint32_t i = 0; i < names->list.count; i++) {
        tn_quantity quantity = tn_quantity_at(point, tn_name(names, i));
        add_estimate(stream, quantity.value, quantity.interval);
    }
}

/* The chances follow the note, so that --at moves no column. */
void tn_write_sweep_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    const tn_result *points = tn_result_get(result, "points");
    tn_names names = tn_sweep_quantities(page, result, false);
    tn_names chances = {0};
    tn_add_chances(page, &chances, result);
    const tn_result *axes = tn_result_get(tn_result_at(points, 0), "values");
    TN_EACH_MEMBER (axis, axes) {
        fputs(axis == tn_result_at(axes, 0) ? "" : ",", stream);
        write_text(stream, "", axis->key);
    }
    add_headings(stream, &names);
    fputs(",note", stream);
    add_headings(stream, &chances);
    fputc('\n', stream);
    TN_EACH_MEMBER (point, points) {
        const tn_result *values = tn_result_get(point, "values");
        TN_EACH_MEMBER (value, values) {
            fputs(value == tn_result_at(values, 0) ? "" : ",", stream);
            if (value->kind == TN_TEXT)
                write_text(stream, "", value->text);
            else
                fputs(tn_exact_digits(value->number).text, stream);
        }
        add_quantities(stream, point, &names);
        fprintf(stream, ",%s", tn_note_on(point));
        add_quantities(stream, point, &chances);
        fputc('\n', stream);
    }
    tn_names_free(&chances);
    tn_names_free(&names);
}

/* The band is that of the sample, or the error bound of a solver. */
static void write_cdf(FILE *stream, const char *label, const tn_result *completion)
{
    double band = tn_number_of(completion, "cdf_band");
    TN_EACH_MEMBER (point, tn_result_get(completion, "cdf")) {
        double probability = tn_number_at(point, 1);
        fputs(tn_exact_digits(tn_number_at(point, 0)).text, stream);
        add_number(stream, probability);
        add_number(stream, fmax(0, probability - band));
        add_number(stream, fmin(1, probability + band));
        if (label) {
            fputc(',', stream);
            write_text(stream, "", label);
        }
        fputc('\n', stream);
    }
}

void tn_write_cdf_csv(tn_page *page, const tn_result *result)
{
    FILE *stream = page->stream;
    const tn_result *heuristics = tn_result_get(result, "results");
    const tn_result *methods = tn_result_get(result, "methods");
    const tn_result *simulation = methods ? tn_result_get(result, "simulation") : result;
    const char *column = heuristics                          ? ",heuristic"
                         : methods                           ? ",method"
                         : tn_result_get(result, "long_run") ? ",measure"
                                                             : "";
    fprintf(stream, "time,probability,low,high%s\n", column);
    write_cdf(stream, methods ? "simulation" : NULL, tn_result_get(simulation, "completion"));
    TN_EACH_MEMBER (measure, tn_result_get(simulation, "measures"))
        write_cdf(stream, measure->key, measure);
    TN_EACH_MEMBER (entry, heuristics)
        write_cdf(stream, tn_text_of(entry, "heuristic"), tn_result_get(entry, "completion"));
    TN_EACH_MEMBER (entry, methods)
        write_cdf(stream, tn_text_of(entry, "method"), tn_result_get(entry, "completion"));
}
