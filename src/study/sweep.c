/* A sweep is `simulate` or `solve` at each point of a grid, with the model read anew. Every point
 * has the same seed, so neighbours have common random numbers and curves are smooth. */
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/number.h"
#include "net/measure_text.h"
#include "options/times.h"
#include "options/values.h"
#include "study/command.h"

enum { MOST_POINTS = 100000, MOST_AXES = 4 };

typedef struct {
    const char *name;
    bool is_option; /* otherwise a parameter of the model */
    const char **values;
    size_t count;
} axis;

typedef struct {
    tn_command_type type; /* first, so that its `run` can find the rest */
    const char *path;
    const tn_options *options;
    axis *axes;
    size_t axis_count;
    size_t points;
    tn_arena arena;
} sweep;

/* Reads "FIRST:LAST" or "FIRST:LAST:STEP". False for anything else. */
static bool read_range(const char *text, double range[3])
{
    range[2] = 1;
    for (size_t i = 0; i < 3; i++) {
        text = tn_scan_number(tn_skip_space(text), &range[i]);
        if (!text || *text++ != ':')
            return text && !text[-1] && i > 0;
    }
    return false;
}

static tn_status expand_range(sweep *s, axis *a, const double range[3], tn_error *err)
{
    double steps = floor((range[1] - range[0]) / range[2] + 1e-9);
    if (!(steps >= 0 && steps < MOST_POINTS))
        return tn_fail(err, TN_EINPUT,
                       "the step must lead from the first value to the last, in under %d steps",
                       MOST_POINTS);
    a->values = TN_ARRAY(&s->arena, const char *, (size_t)steps + 1);
    tn_locale saved = tn_locale_enter_c();
    for (; a->values && a->count <= (size_t)steps; a->count++) {
        double value = range[0] + (double)a->count * range[2];
        char text[32];
        snprintf(text, sizeof text, "%.14g",
                 fabs(value) < 1e-12 * fabs(range[2]) ? 0 : value); /* 0.1 x 3 is 0.3 */
        a->values[a->count] = tn_arena_copy(&s->arena, text);
    }
    tn_locale_leave(saved);
    return TN_OK;
}

static tn_status read_axis(sweep *s, const char *text, axis *a, tn_error *err)
{
    char *rest = tn_arena_copy(&s->arena, text);
    if (!rest)
        return tn_no_memory(err);
    a->name = strsep(&rest, "=");
    if (!rest || !*a->name || !rest[strspn(rest, ", ")])
        return tn_fail(err, TN_EINPUT, "expected NAME=1,2,4 or NAME=FIRST:LAST:STEP");
    for (const axis *earlier = s->axes; earlier < a; earlier++)
        if (strcmp(earlier->name, a->name) == 0)
            return tn_fail(err, TN_EINPUT, "'%s' is varied twice", a->name);
    double range[3];
    if (read_range(rest, range))
        return expand_range(s, a, range, err);
    a->values = TN_ARRAY(&s->arena, const char *, strlen(rest));
    for (const char *value; a->values && (value = strtok_r(rest, ",", &rest));)
        a->values[a->count++] = tn_skip_space(value);
    return TN_OK;
}

/* The NAME of "pool.NAME", or NULL. */
static const char *pool_in(const char *name)
{
    static const char prefix[] = "pool.";
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : NULL;
}

static bool names_an_option(const char *name)
{
    static const char *const names[] = {"cores",   "processors", "memory",       "bandwidth",
                                        "latency", "hosts",      "network",      "dispatch",
                                        "mode",    "heuristic",  "distribution", "method"};
    return pool_in(name) || tn_keyword_index(name, names, TN_LENGTH(names)) != TN_NONE;
}

static const char *value_at(const sweep *s, size_t index, size_t point)
{
    for (size_t later = s->axis_count - 1; later > index; later--)
        point /= s->axes[later].count;
    return s->axes[index].values[point % s->axes[index].count];
}

static tn_status set_option(tn_options *options, const char *name, const char *value, tn_error *err)
{
    if (!pool_in(name))
        return tn_options_set(options, name, value, err);
    const char *both = tn_arena_format(&options->arena, "%s=%s", pool_in(name), value);
    return both ? tn_options_set(options, "pool", both, err) : tn_no_memory(err);
}

static tn_status set_point(const sweep *s, size_t point, tn_options *options, tn_error *err)
{
    for (size_t i = 0; i < s->axis_count; i++) {
        const axis *a = &s->axes[i];
        double number;
        if (a->is_option)
            TN_TRY(set_option(options, a->name, value_at(s, i, point), err));
        else if (!tn_parse_number(value_at(s, i, point), &number))
            return tn_fail(err, TN_EINPUT, "'%s' is not a number", value_at(s, i, point));
        else if (!tn_parameters_set(&options->overrides, a->name, number))
            return tn_no_memory(err);
    }
    return TN_OK;
}

/* The caller destroys the options and the model, even after a failure. */
static tn_status read_point(const sweep *s, size_t point, tn_listener listener,
                            tn_options **options, tn_model **model, tn_error *err)
{
    *model = NULL;
    *options = tn_options_derive(s->options);
    if (!*options)
        return tn_no_memory(err);
    TN_TRY(set_point(s, point, *options, err));
    (*options)->listener = listener;
    return tn_model_read(s->path, *options, model, err);
}

/* Its outcome goes into the arena. */
static tn_status run_point(const sweep *s, size_t point, tn_arena *arena, tn_sweep_point *out,
                           tn_error *err)
{
    tn_outcome *outcome = TN_ARRAY(arena, tn_outcome, 1);
    if (!outcome)
        return tn_no_memory(err);
    tn_options *options;
    tn_model *model;
    tn_listener listener = point == 0 ? s->options->listener : (tn_listener){0};
    tn_status status = read_point(s, point, listener, &options, &model, err);
    if (status == TN_OK) {
        out->outcome = outcome;
        out->solved = options->method != TN_METHOD_COUNT;
        const tn_command_type *type = out->solved ? &tn_solve_command : &tn_simulate_command;
        tn_options relevant = tn_options_for(options, type->name);
        relevant.listener = (tn_listener){0}; /* the sweep itself has warned */
        status = tn_convert_given_times(&relevant, model, false, arena, err);
        relevant.listener = s->options->listener;
        relevant.listener.progress = NULL;
        tn_command command = {
            .type = type, .model = model, .options = &relevant, .outcome = outcome, .arena = arena};
        if (status == TN_OK)
            status = tn_find_outcome(&command, err);
    }
    tn_model_destroy(model);
    tn_options_destroy(options);
    return status;
}

static tn_status lay_out(sweep *s, tn_error *err)
{
    if (s->options->vary.count > MOST_AXES)
        return tn_fail(err, TN_EINPUT, "at most %d things can vary at once", MOST_AXES);
    s->axes = TN_ARRAY(&s->arena, axis, s->options->vary.count);
    for (; s->axes && s->axis_count < s->options->vary.count; s->axis_count++) {
        const char *text = s->options->vary.at[s->axis_count];
        axis *a = &s->axes[s->axis_count];
        tn_status status = read_axis(s, text, a, err);
        if (status == TN_OK && (s->points *= a->count) > MOST_POINTS)
            status = tn_fail(err, TN_ELIMIT, "that makes more than %d points", MOST_POINTS);
        if (status != TN_OK) {
            tn_error_explain(err, TN_NOWHERE, "--vary %s", text);
            return status;
        }
        a->is_option = names_an_option(a->name);
    }
    return s->arena.failed ? tn_no_memory(err) : TN_OK;
}

static tn_status read_quietly(const sweep *s, tn_model **model, tn_error *err)
{
    tn_options *options;
    tn_status status = read_point(s, 0, (tn_listener){0}, &options, model, err);
    tn_options_destroy(options);
    return status;
}

/* A parameter of the model hides an option of the same name, so each is tried as one first. */
static tn_status read_first_point(sweep *s, tn_model **model, tn_error *err)
{
    for (axis *a = s->axes; a < s->axes + s->axis_count; a++) {
        if (!a->is_option)
            continue;
        a->is_option = false;
        tn_model *attempt;
        tn_status status = read_quietly(s, &attempt, err);
        tn_model_destroy(attempt);
        if (status == TN_ENOMEM)
            return status;
        a->is_option = status != TN_OK;
    }
    return read_quietly(s, model, err);
}

static tn_varied_value varied_value(const axis *a, const char *text, tn_arena *arena)
{
    tn_varied_value value = {.name = tn_arena_copy(arena, a->name)};
    bool is_rate = a->is_option && strcmp(a->name, "bandwidth") == 0;
    bool is_size = is_rate || (a->is_option && strcmp(a->name, "memory") == 0);
    bool is_number = is_size ? tn_read_bytes(text, is_rate, &value.number, NULL) == TN_OK
                             : tn_parse_number(text, &value.number);
    value.text = is_number ? NULL : tn_arena_copy(arena, text);
    return value;
}

/* Of the point that an interrupt cuts short, nothing is kept, unless it is the first. */
static tn_status add_point(const sweep *s, size_t point, tn_arena *arena, tn_sweep_outcome *out,
                           tn_error *err)
{
    tn_sweep_point found = {0};
    tn_status status = run_point(s, point, arena, &found, err);
    bool cut_short = status != TN_OK ? tn_is_raised(s->options->stop) : found.outcome->partial;
    if (point > 0 && cut_short)
        return TN_OK;
    TN_SLICE_TAKE(found.values, arena, s->axis_count);
    for (size_t i = 0; i < found.values.count; i++)
        found.values.at[i] = varied_value(&s->axes[i], value_at(s, i, point), arena);
    out->points.at[out->points.count++] = found;
    for (size_t i = s->axis_count; status != TN_OK && point > 0 && i-- > 0;)
        tn_error_explain(err, TN_NOWHERE, "%s=%s", s->axes[i].name, value_at(s, i, point));
    return status;
}

static tn_status run_sweep(const tn_command *command, tn_prepared_model *none, tn_error *err)
{
    (void)none;
    sweep s = *(const sweep *)command->type;
    s.options = command->options;
    if (s.options->details && s.options->format != TN_FORMAT_JSON)
        tn_warn(&s.options->listener, TN_NOWHERE, "a sweep shows --details only with --json");
    tn_sweep_outcome *out = &command->outcome->sweep;
    out->points.at = TN_ARRAY(command->arena, tn_sweep_point, s.points);
    tn_status status = out->points.at ? TN_OK : tn_no_memory(err);
    for (size_t point = 0; status == TN_OK && point < s.points; point++) {
        status = add_point(&s, point, command->arena, out, err);
        tn_report_progress(&s.options->listener, (double)point + 1, (double)s.points);
        if (tn_is_raised(s.options->stop))
            break;
    }
    command->outcome->partial = tn_is_raised(s.options->stop);
    TN_SLICE_TAKE(out->asked, command->arena, s.options->measures.count);
    for (size_t i = 0; i < out->asked.count; i++)
        out->asked.at[i] = tn_name_in_measure(s.options->measures.at[i], command->arena);
    return status;
}

static bool is_pipe(const char *path)
{
    struct stat file;
    return path && (strcmp(path, "-") == 0 || (stat(path, &file) == 0 && S_ISFIFO(file.st_mode)));
}

static tn_status check_request(const char *path, const tn_options *options, tn_error *err)
{
    if (options->vary.count == 0)
        return tn_fail(err, TN_EINPUT,
                       "sweep needs --vary NAME=1,2,4 or --vary NAME=FIRST:LAST:STEP");
    bool piped = is_pipe(path) || is_pipe(options->schedule) || is_pipe(options->progress) ||
                 is_pipe(options->platform.path);
    for (size_t run = 0; run < options->runs.count; run++)
        piped = piped || is_pipe(options->runs.at[run]);
    return piped ? tn_fail(err, TN_EINPUT,
                           "sweep reads its input for each point, so it needs a file, not a pipe")
                 : TN_OK;
}

tn_status tn_sweep(const char *path, const tn_options *options, tn_result **out, tn_error *err)
{
    *out = NULL;
    TN_TRY(check_request(path, tn_options_or_defaults(options), err));
    sweep s = {{"sweep", TN_ANY_WORKLOAD, NULL, run_sweep}, path, options, .points = 1};
    tn_model *model = NULL; /* it names the input files, and gives a plot its title and unit */
    tn_status status = lay_out(&s, err);
    if (status == TN_OK)
        status = read_first_point(&s, &model, err);
    if (status == TN_OK)
        status = tn_run_command(&s.type, model, options, out, err);
    tn_model_destroy(model);
    tn_arena_free(&s.arena);
    return status;
}
