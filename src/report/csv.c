#include "report/csv.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

/* An apostrophe keeps a spreadsheet from running the text. */
void tn_print_csv_text(FILE *stream, const char *prefix, const char *text)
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

void tn_add_csv_number(FILE *stream, double number)
{
    fprintf(stream, ",%s", isfinite(number) ? tn_exact_digits(number).text : "");
}

void tn_add_csv_estimate(FILE *stream, double value, const tn_result *interval)
{
    tn_add_csv_number(stream, value);
    tn_add_csv_number(stream, tn_number_at(interval, 0));
    tn_add_csv_number(stream, tn_number_at(interval, 1));
}

/* They are our own, so they need no quotes. */
static void add_keywords(FILE *stream, const tn_result *list)
{
    fputc(',', stream);
    TN_EACH_MEMBER (word, list)
        fprintf(stream, "%s%s", word == tn_result_at(list, 0) ? "" : " ", word->text);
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
        tn_print_csv_text(stream, prefix, member->key);
        if (member->kind == TN_LIST) {
            add_keywords(stream, member);
        } else if (member->kind == TN_TEXT) {
            fputc(',', stream);
            tn_print_csv_text(stream, "", member->text);
        } else {
            tn_add_csv_number(stream, tn_result_number(member));
        }
        fputc('\n', stream);
    }
}

void tn_write_fields_csv(tn_page *page, const tn_result *result)
{
    fputs("quantity,value\n", page->stream);
    write_fields(page->stream, "", result);
}

void tn_print_csv_quantity(FILE *stream, const char *prefix, const char *name, double value,
                           const tn_result *interval)
{
    tn_print_csv_text(stream, prefix, name);
    tn_add_csv_estimate(stream, value, interval);
    fputc('\n', stream);
}

/* A row named KIND, KIND.DETAIL, or either with ".MEASURE" after it. */
static void write_statistic(FILE *stream, const char *kind, const char *detail, const char *measure,
                            double value, const tn_result *interval)
{
    char prefix[64];
    snprintf(prefix, sizeof prefix, "%s%s%s%s", kind, *detail ? "." : "", detail,
             *measure ? "." : "");
    tn_print_csv_quantity(stream, prefix, measure, value, interval);
}

void tn_print_csv_quantile(FILE *stream, const char *whose, const tn_result *distribution,
                           double level)
{
    tn_quantity quantile = tn_quantile_at(distribution, level);
    write_statistic(stream, "quantile", tn_exact_digits(level).text, whose, quantile.value,
                    quantile.interval);
}

void tn_print_csv_now(FILE *stream, const tn_result *result)
{
    if (tn_result_get(result, "now"))
        tn_print_csv_quantity(stream, "", "now", tn_number_of(result, "now"), NULL);
}

/* All but the mean. `measure` is "" for the time to completion. */
static void write_distribution(FILE *stream, const char *measure, const tn_result *record)
{
    write_statistic(stream, "sd", "", measure, tn_number_of(record, "sd"), NULL);
    TN_EACH_MEMBER (quantile, tn_result_get(record, "quantiles"))
        write_statistic(stream, "quantile", quantile->key, measure, quantile->number,
                        tn_result_get(tn_result_get(record, "quantile_ci"), quantile->key));
    static const char *const chances[] = {"deadline", "missed", "reached"};
    for (size_t i = 0; i < TN_LENGTH(chances); i++) {
        const tn_result *chance = tn_result_get(record, chances[i]);
        if (!chance)
            chance = tn_result_get(tn_result_get(record, "deadline"), chances[i]);
        if (chance)
            write_statistic(stream, chances[i], "", measure, tn_number_of(chance, "probability"),
                            tn_result_get(chance, "ci"));
    }
    const tn_result *cdf = tn_result_get(record, "at") ? tn_result_get(record, "cdf") : NULL;
    for (size_t i = 0; i < tn_result_count(cdf); i++) {
        tn_quantity chance = tn_chosen_chance(record, i);
        write_statistic(stream, "cdf", tn_exact_digits(tn_number_at(tn_result_at(cdf, i), 0)).text,
                        measure, chance.value, chance.interval);
    }
}

static void write_time(FILE *stream, const char *measure, const tn_result *time)
{
    if (!time)
        return;
    tn_print_csv_quantity(stream, "", *measure ? measure : "mean", tn_number_of(time, "mean"),
                          tn_result_get(time, "ci"));
    write_distribution(stream, measure, time);
}

static void write_task(FILE *stream, const tn_result *task)
{
    static const char *const keys[][3] = {{"start", "start_ci", "start."},
                                          {"finish", "finish_ci", "finish."},
                                          {"execution", "execution_ci", "execution."},
                                          {"criticality", "criticality_ci", "criticality."}};
    for (size_t i = 0; i < TN_LENGTH(keys); i++)
        if (tn_result_get(task, keys[i][0]))
            tn_print_csv_quantity(stream, keys[i][2], tn_text_of(task, "id"),
                                  tn_number_of(task, keys[i][0]), tn_result_get(task, keys[i][1]));
}

void tn_write_quantities_csv(tn_page *page, const tn_result *result)
{
    fputs("quantity,value,low,high\n", page->stream);
    write_time(page->stream, "", tn_result_get(result, "completion"));
    tn_print_csv_now(page->stream, result);
    write_time(page->stream, "remaining", tn_result_get(result, "remaining"));
    TN_EACH_MEMBER (measure, tn_result_get(result, "measures"))
        tn_print_csv_quantity(page->stream, "", measure->key, tn_number_of(measure, "mean"),
                              tn_result_get(measure, "ci"));
    TN_EACH_MEMBER (figure, tn_result_get(result, "stream"))
        tn_print_csv_quantity(page->stream, "", figure->key, tn_number_of(figure, "mean"),
                              tn_result_get(figure, "ci"));
    TN_EACH_MEMBER (measure, tn_result_get(result, "measures"))
        if (tn_result_get(measure, "quantiles"))
            write_distribution(page->stream, measure->key, measure);
    TN_EACH_MEMBER (task, tn_result_get(result, "tasks"))
        write_task(page->stream, task);
}

/* The band is that of the sample, or the error bound of a solver. */
static void write_cdf(FILE *stream, const char *label, const tn_result *completion)
{
    double band = tn_number_of(completion, "cdf_band");
    TN_EACH_MEMBER (point, tn_result_get(completion, "cdf")) {
        double probability = tn_number_at(point, 1);
        fputs(tn_exact_digits(tn_number_at(point, 0)).text, stream);
        tn_add_csv_number(stream, probability);
        tn_add_csv_number(stream, fmax(0, probability - band));
        tn_add_csv_number(stream, fmin(1, probability + band));
        if (label) {
            fputc(',', stream);
            tn_print_csv_text(stream, "", label);
        }
        fputc('\n', stream);
    }
}

void tn_print_csv_cdfs(FILE *stream, const char *label, const tn_result *answer)
{
    write_cdf(stream, label, tn_result_get(answer, "completion"));
    TN_EACH_MEMBER (measure, tn_result_get(answer, "measures"))
        write_cdf(stream, measure->key, measure);
}
