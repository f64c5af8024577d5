/* The unit of a table's times, and each task's estimate. */
#include <string.h>

#include "formats/records/timestamp.h"
#include "formats/workflows/table/table.h"

static const char *cell(const tn_task_table *t, tn_column column)
{
    return tn_csv_cell(&t->sheet.csv, t->position[column]);
}

/* That of a bare number, as the selected row or the heading gives it. */
static tn_unit stated_unit(const tn_task_table *t, tn_column column)
{
    tn_unit own = tn_table_has(t, column) ? t->headings[t->position[column]].unit : TN_NO_UNIT;
    return own ? own : tn_unit_named(cell(t, TN_COLUMN_UNIT));
}

static bool gives_task_times(const tn_task_table *t, tn_column column)
{
    if (tn_table_has(t, TN_COLUMN_TIME) || tn_table_has(t, TN_COLUMN_MIN))
        return column >= TN_COLUMN_TIME && column <= TN_COLUMN_MAX && tn_table_has(t, column);
    return column == TN_COLUMN_START || column == TN_COLUMN_FINISH;
}

typedef struct {
    unsigned units;    /* bit u is set if a time other than 0 is in unit u */
    unsigned of_zeros; /* those that only come with a 0 */
    size_t bare_row;   /* the first with a time in no unit */
    bool has_dates;
} survey;

/* A fault is left for when the cell is read. */
static tn_status survey_cell(tn_task_table *t, size_t row, tn_column column, survey *seen)
{
    const char *text = cell(t, column);
    seen->has_dates |= column >= TN_COLUMN_START && !isnan(tn_parse_timestamp(text));
    tn_typed_time time = {0};
    tn_status status = tn_csv_is_missing(text) ? TN_OK
                                               : tn_csv_typed_time(&t->sheet.csv, text, "time",
                                                                   stated_unit(t, column), &time);
    if (status != TN_OK)
        return status == TN_ENOMEM ? status : TN_OK;
    if (time.amount[TN_NO_UNIT] != 0 && seen->units % 2 == 0)
        seen->bare_row = row;
    seen->of_zeros |= time.units;
    for (tn_unit unit = 0; unit < TN_UNITS; unit++)
        seen->units |= (time.amount[unit] != 0 ? 1U : 0) << unit;
    return TN_OK;
}

static tn_status survey_times(tn_task_table *t, survey *seen)
{
    for (size_t row = 0; row < t->sheet.rows.count; row++) {
        tn_sheet_select(&t->sheet, row);
        for (tn_column column = 0; t->roles[row].task != TN_NONE && column < TN_COLUMNS; column++)
            if (gives_task_times(t, column))
                TN_TRY(survey_cell(t, row, column, seen));
    }
    t->sheet.csv.decimal_mark = 0;
    return TN_OK;
}

/* Weeks become days, and working days hours. What is still mixed becomes seconds. */
static tn_unit common_unit(unsigned units, tn_working_time working)
{
    if (units == 0 || tn_only_unit(units))
        return tn_only_unit(units);
    if (units % (1U << TN_DAYS) == 0)
        return TN_DAYS;
    return units % (1U << TN_HOURS) == 0 && working.hours_per_day > 0 ? TN_HOURS : TN_SECONDS;
}

static tn_unit unit_of_headings(const tn_task_table *t)
{
    unsigned units = 0;
    for (tn_column column = 0; column < TN_COLUMNS; column++)
        if (gives_task_times(t, column))
            units |= 1U << t->headings[t->position[column]].unit;
    return tn_only_unit(units & ~1U);
}

tn_status tn_choose_unit(tn_task_table *t)
{
    survey seen = {0};
    TN_TRY(survey_times(t, &seen));
    bool has_bare = seen.units % 2 == 1;
    unsigned units = (seen.units > 1 || has_bare ? seen.units : seen.of_zeros) & ~1U;
    tn_unit asked = t->reading->unit;
    tn_unit written = unit_of_headings(t) ? unit_of_headings(t) : tn_only_unit(units);
    t->plain_unit = asked && (has_bare || !written) ? asked : written;
    t->model->unit = seen.has_dates ? TN_SECONDS
                     : asked        ? asked
                     : units        ? common_unit(units, t->model->working_time)
                                    : written;
    if (has_bare && written && !asked)
        tn_warn(t->reading->listener, tn_table_where(t, seen.bare_row),
                "times without a unit are taken as %s, like the others", tn_unit_name(written));
    return TN_OK;
}

/* A lag or an sd may be the first to show the unit. */
static void adopt_unit(tn_task_table *t, tn_column column, const char *text, unsigned units)
{
    t->model->unit = t->plain_unit = tn_only_unit(units);
    if (t->model->unit)
        tn_warn(t->reading->listener, t->sheet.csv.where,
                "times without a unit are taken as %s, like the %s '%s': --time-unit gives another",
                tn_unit_name(t->model->unit), tn_column_name(column), text);
}

static tn_status read_percentage(tn_task_table *t, tn_column column, const char *text,
                                 bool *is_percentage, double *value)
{
    const char *unit;
    TN_TRY(tn_csv_quantity(&t->sheet.csv, text, tn_column_name(column), value, &unit));
    if (*unit && strcmp(unit, "%") != 0)
        return tn_fail_at(t->err, t->sheet.csv.where, "%s '%s' is not a share, such as 0.05 or 5%%",
                          tn_column_name(column), text);
    *is_percentage |= *unit;
    *value /= *is_percentage ? 100 : 1;
    return TN_OK;
}

static bool is_in_percent(const tn_task_table *t, tn_column column)
{
    return tn_table_has(t, column) && t->headings[t->position[column]].is_percentage;
}

tn_status tn_read_share(tn_task_table *t, tn_column column, double *share)
{
    return tn_csv_is_missing(cell(t, column))
               ? TN_OK
               : read_percentage(t, column, cell(t, column), &(bool){is_in_percent(t, column)},
                                 share);
}

tn_status tn_read_table_time(tn_task_table *t, tn_column column, const char *text, double whole,
                             double *time)
{
    tn_csv *csv = &t->sheet.csv;
    const char *what = tn_column_name(column);
    *time = NAN;
    if (tn_csv_is_missing(text))
        return TN_OK;
    if (!isnan(whole) && (strchr(text, '%') || is_in_percent(t, column))) {
        TN_TRY(read_percentage(t, column, text, &(bool){true}, time));
        *time *= whole;
        return TN_OK;
    }
    tn_unit plain = stated_unit(t, column) ? stated_unit(t, column) : t->plain_unit;
    tn_typed_time typed;
    TN_TRY(tn_csv_typed_time(csv, text, what, plain, &typed));
    if (t->model->unit && typed.amount[TN_NO_UNIT] != 0)
        return tn_fail_at(t->err, csv->where,
                          "%s '%s' has no unit, and other times have several: give --time-unit",
                          what, text);
    if (!t->model->unit && typed.units > 1 && typed.amount[tn_only_unit(typed.units)] != 0)
        adopt_unit(t, column, text, typed.units);
    return tn_csv_convert_time(csv, text, what, &typed, t->model->unit, t->model->working_time,
                               time);
}

/* What a row says of a task's time. Any number may be NaN. */
typedef struct {
    double time;
    tn_three_points points;
    double sd, cv;
    tn_family family; /* TN_FAMILY_COUNT if it names none */
} estimate;

/* These give the cause alone. */

static tn_status law_of_moments(tn_task_table *t, estimate e, tn_law *law)
{
    if (!isnan(e.sd) && !isnan(e.cv))
        return tn_fail(t->err, TN_EINPUT, "give only one of sd and cv");
    if (e.sd < 0 || (e.sd > 0 && e.time <= 0))
        return tn_fail(t->err, TN_EINPUT, "a time of mean %g cannot have the sd %g", e.time, e.sd);
    double cv = isnan(e.sd) ? e.cv : e.time > 0 ? e.sd / e.time : 0;
    tn_family usual = isnan(cv) ? TN_EXPONENTIAL : TN_TWO_MOMENT;
    TN_TRY(tn_law_make(e.family == TN_FAMILY_COUNT ? usual : e.family, cv, law, t->err));
    if (!t->warned_of_law)
        t->warned_of_law =
            tn_law_warn_if_inexact(law, cv, t->reading->listener, t->sheet.csv.where);
    return TN_OK;
}

static tn_status uniform_law(tn_three_points points, double *mean, tn_law *law, tn_error *err)
{
    if (points.min < 0 || points.max < points.min)
        return tn_fail(err, TN_EINPUT, "min %g and max %g must rise from 0 or more", points.min,
                       points.max);
    *mean = points.min / 2 + points.max / 2;
    double width = *mean > 0 ? (points.max - points.min) / *mean : 0;
    return tn_law_make(TN_UNIFORM, width / sqrt(12), law, err);
}

/* A time between two bounds is the likeliest one, unless its heading calls it a mean. */
static tn_status law_of_points(tn_task_table *t, estimate e, double *mean, tn_law *law)
{
    tn_three_points points = e.points;
    if (e.family == TN_UNIFORM || (isnan(points.mode) && isnan(e.time)))
        return uniform_law(points, mean, law, t->err);
    tn_family family = e.family == TN_TRIANGULAR ? TN_TRIANGULAR : TN_PERT;
    if (isnan(points.mode) && t->headings[t->position[TN_COLUMN_TIME]].says_mean) {
        double weight = family == TN_PERT ? 4 : 1;
        points.mode = e.time + (2 * e.time - points.min - points.max) / weight;
        if (points.mode < points.min || points.mode > points.max)
            return tn_fail(t->err, TN_EINPUT,
                           "no %s law from %g to %g has the mean %g: give an sd, or --columns min=",
                           tn_family_name(family), points.min, points.max, e.time);
    }
    points.mode = isnan(points.mode) ? e.time : points.mode;
    return tn_law_of_three_points(family, points, law, mean, t->err);
}

static tn_status make_law(tn_task_table *t, estimate e, double *mean, tn_law *law)
{
    if (!tn_csv_is_missing(cell(t, TN_COLUMN_DISTRIBUTION)))
        TN_TRY(tn_family_parse(cell(t, TN_COLUMN_DISTRIBUTION), &e.family, t->err));
    if (isnan(e.points.min) != isnan(e.points.max))
        return tn_fail(t->err, TN_EINPUT, "give both '%s' and '%s', or neither",
                       tn_table_heading(t, TN_COLUMN_MIN), tn_table_heading(t, TN_COLUMN_MAX));
    if (!isnan(e.points.min) &&
        (e.family == TN_FAMILY_COUNT || e.family == TN_UNIFORM || tn_takes_three_points(e.family)))
        return law_of_points(t, e, mean, law);
    *mean = e.time = isnan(e.time) ? e.points.mode : e.time;
    return isnan(e.time) ? TN_OK : law_of_moments(t, e, law);
}

tn_status tn_read_estimate(tn_task_table *t, double *mean, tn_law *law)
{
    estimate e = {.cv = NAN, .family = TN_FAMILY_COUNT};
    double *times[] = {&e.time, &e.points.min, &e.points.mode, &e.points.max};
    for (tn_column column = TN_COLUMN_TIME; column <= TN_COLUMN_MAX; column++)
        TN_TRY(tn_read_table_time(t, column, cell(t, column), NAN, times[column - TN_COLUMN_TIME]));
    e.time = isnan(*mean) ? e.time : *mean;
    TN_TRY(tn_read_table_time(t, TN_COLUMN_SD, cell(t, TN_COLUMN_SD), fmax(0, e.time), &e.sd));
    TN_TRY(tn_read_share(t, TN_COLUMN_CV, &e.cv));
    *law = TN_EXPONENTIAL_LAW;
    tn_status status = make_law(t, e, mean, law);
    if (status != TN_OK)
        tn_error_explain(t->err, t->sheet.csv.where, "task '%s'", cell(t, TN_COLUMN_TASK));
    return status;
}
