/* From `distribution` and its second parameter to laws of mean 1. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/model_file/reader.h"

typedef enum { NO_SPREAD, SD, CV, BOUNDS, VALUES } spread_kind;

static const char *const kind_names[] = {"", "sd", "cv", "min and max", "values"};

/* A mode counts among the bounds. */
static spread_kind kind_of(const tn_spread *spread)
{
    return spread->sd.count                                               ? SD
           : spread->cv.count                                             ? CV
           : spread->min.count || spread->mode.count || spread->max.count ? BOUNDS
           : spread->values.count                                         ? VALUES
                                                                          : NO_SPREAD;
}

/* Whether a family is described by this kind of parameter. */
static bool takes(tn_family family, spread_kind kind)
{
    if (family == TN_EXPONENTIAL || family == TN_DETERMINISTIC)
        return false;
    if (family == TN_EMPIRICAL)
        return kind == VALUES;
    return kind == SD || kind == CV ||
           (kind == BOUNDS && (family == TN_UNIFORM || tn_takes_three_points(family)));
}

static tn_status get_spread(tn_model_reader *reader, tn_spread *spread)
{
    const char *names[TN_FAMILY_COUNT];
    for (size_t i = 0; i < TN_FAMILY_COUNT; i++)
        names[i] = tn_family_name((tn_family)i);
    uint32_t family = TN_NONE;
    TN_TRY(tn_get_keyword(reader, "distribution", names, TN_FAMILY_COUNT, &family));
    spread->has_family = family != TN_NONE;
    spread->family = spread->has_family ? (tn_family)family : TN_EXPONENTIAL;

    TN_TRY(tn_get_per_processor(reader, "sd", &spread->sd));
    TN_TRY(tn_get_per_processor(reader, "cv", &spread->cv));
    TN_TRY(tn_get_per_processor(reader, "min", &spread->min));
    spread->mode.count = 0;
    if (!tn_xml_is(&reader->xml, "arrivals")) /* whose `mode` is how jobs are served */
        TN_TRY(tn_get_per_processor(reader, "mode", &spread->mode));
    TN_TRY(tn_get_per_processor(reader, "max", &spread->max));
    TN_TRY(tn_get_amounts(reader, "values", &spread->values));
    int given = (spread->sd.count > 0) + (spread->cv.count > 0) + (spread->values.count > 0) +
                (spread->min.count + spread->mode.count + spread->max.count > 0);
    if (given > 1)
        return tn_refuse(reader, "give only one of sd, cv, min and max, or values");
    spread_kind kind = kind_of(spread);
    if (spread->has_family && kind != NO_SPREAD && !takes(spread->family, kind) &&
        (kind == BOUNDS || kind == VALUES || spread->family == TN_EMPIRICAL))
        return tn_refuse(reader, "the %s distribution does not take %s", names[family],
                         kind_names[kind]);
    if (spread->family == TN_UNIFORM && spread->mode.count > 0)
        return tn_refuse(reader, "the uniform distribution has no mode: try pert or triangular");
    return TN_OK;
}

/* Where no family is named, the parameter chooses one; only `sd` does not. */
static tn_spread with_family(tn_spread spread)
{
    spread_kind kind = kind_of(&spread);
    if (spread.has_family || kind == SD || kind == NO_SPREAD)
        return spread;
    spread.has_family = true;
    tn_family bounded = spread.mode.count > 0 ? TN_PERT : TN_UNIFORM;
    spread.family = kind == CV ? TN_TWO_MOMENT : kind == BOUNDS ? bounded : TN_EMPIRICAL;
    return spread;
}

/* A task takes from its workload what fits with what it gives itself. The lists are borrowed. */
static tn_spread inherit(tn_spread own, tn_spread parent)
{
    spread_kind kind = kind_of(&own);
    if (kind == NO_SPREAD && !own.has_family)
        return with_family(parent);
    if (kind == NO_SPREAD && takes(own.family, kind_of(&parent))) {
        parent.has_family = true;
        parent.family = own.family;
        return parent;
    }
    if (kind == BOUNDS) {
        own.min = own.min.count ? own.min : parent.min;
        own.mode = own.mode.count ? own.mode : parent.mode;
        own.max = own.max.count ? own.max : parent.max;
    }
    parent = with_family(parent);
    bool drops_mode = own.mode.count > 0 && parent.family == TN_UNIFORM;
    if (!own.has_family && takes(parent.family, kind) && !drops_mode) {
        own.has_family = true;
        own.family = parent.family;
    }
    return with_family(own);
}

static double item(tn_numbers list, size_t processor)
{
    return list.at[list.count > 1 ? processor : 0];
}

static bool has_three_points(const tn_spread *spread)
{
    return kind_of(spread) == BOUNDS && tn_takes_three_points(spread->family);
}

/* 1, or the number of processors if any parameter has an item for each. */
static size_t longest_list(const tn_spread *spread)
{
    const size_t counts[] = {spread->sd.count, spread->cv.count, spread->min.count,
                             spread->mode.count, spread->max.count};
    for (size_t i = 0; i < TN_LENGTH(counts); i++)
        if (counts[i] > 1)
            return counts[i];
    return 1;
}

/* The functions from here to make_task_laws give a cause alone, as those of stats/law.h do. */

static tn_status make_law(tn_model_reader *reader, tn_family family, double cv, tn_law *law)
{
    TN_TRY(tn_law_make(family, cv, law, reader->err));
    if (!reader->warned_of_law)
        reader->warned_of_law =
            tn_law_warn_if_inexact(law, cv, reader->reading->listener, reader->xml.where);
    return TN_OK;
}

static tn_status make_empirical(tn_model_reader *reader, tn_numbers values, tn_law *law)
{
    double *kept = TN_ARRAY(&reader->model->graph.arena, double, values.count);
    if (!kept)
        return tn_no_memory(reader->err);
    memcpy(kept, values.at, values.count * sizeof *kept);
    double mean;
    return tn_law_empirical(kept, values.count, law, &mean, reader->err);
}

static tn_status make_three_point(tn_model_reader *reader, const tn_spread *spread,
                                  size_t processor, tn_law *law, double *mean)
{
    if (!spread->min.count || !spread->mode.count || !spread->max.count)
        return tn_fail(reader->err, TN_EINPUT, "the %s distribution needs min, mode and max",
                       tn_family_name(spread->family));
    tn_three_points points = {item(spread->min, processor), item(spread->mode, processor),
                              item(spread->max, processor)};
    return tn_law_of_three_points(spread->family, points, law, mean, reader->err);
}

/* The law of a spread that depends neither on a mean nor on a processor. */
static tn_status make_common_law(tn_model_reader *reader, const tn_spread *spread, tn_law *law)
{
    if (spread->values.count > 0)
        return make_empirical(reader, spread->values, law);
    if (has_three_points(spread))
        return make_three_point(reader, spread, 0, law, &(double){0});
    return make_law(reader, spread->family, spread->cv.count ? spread->cv.at[0] : NAN, law);
}

/* A mean may be left out where the spread implies one. */
static tn_status imply_means(tn_model_reader *reader, const tn_spread *spread)
{
    tn_numbers *means = &reader->means;
    if (spread->values.count > 0) {
        tn_law unused;
        double mean;
        TN_TRY(
            tn_law_empirical(spread->values.at, spread->values.count, &unused, &mean, reader->err));
        return TN_PUSH(*means, mean) ? TN_OK : tn_no_memory(reader->err);
    }
    if (kind_of(spread) != BOUNDS)
        return tn_fail(reader->err, TN_EINPUT, "it needs a mean");
    for (size_t i = 0; i < longest_list(spread); i++) {
        double mean;
        if (has_three_points(spread))
            TN_TRY(make_three_point(reader, spread, i, &(tn_law){0}, &mean));
        else
            mean = item(spread->min, i) / 2 + item(spread->max, i) / 2;
        if (!TN_PUSH(*means, mean))
            return tn_no_memory(reader->err);
    }
    return TN_OK;
}

static tn_status cv_on(tn_model_reader *reader, const tn_spread *spread, size_t processor,
                       double mean, double *cv)
{
    if (kind_of(spread) == BOUNDS) {
        double min = item(spread->min, processor);
        double max = item(spread->max, processor);
        if (min > max)
            return tn_fail(reader->err, TN_EINPUT, "min %g is above max %g", min, max);
        if (fabs(min / 2 + max / 2 - mean) > 1e-9 * mean)
            return tn_fail(reader->err, TN_EINPUT,
                           "the mean %g is not halfway between min %g and max %g", mean, min, max);
        *cv = mean > 0 ? (max - min) / (max + min) / sqrt(3) : 0;
    } else if (kind_of(spread) == SD) {
        if (mean == 0 && reader->spread.sd.count > 0 && item(spread->sd, processor) > 0)
            return tn_fail(reader->err, TN_EINPUT, "a time of mean 0 cannot have a positive sd");
        *cv = mean > 0 ? item(spread->sd, processor) / mean : 0;
    } else {
        *cv = item(spread->cv, processor);
    }
    return TN_OK;
}

/* Times that are listed are times on that processor; a single mean is one at speed 1. A mean scales
 * three points that the task inherits whole, and must agree with any others. */
static tn_status law_on(tn_model_reader *reader, const tn_spread *spread, size_t processor,
                        tn_law *law)
{
    double mean = item(reader->means, processor);
    if (longest_list(spread) > 1 && reader->means.count == 1)
        mean /= reader->model->machine.processors.at[processor].speed;
    if (!has_three_points(spread)) {
        double cv;
        TN_TRY(cv_on(reader, spread, processor, mean, &cv));
        return make_law(reader, spread->family, cv, law);
    }
    double implied;
    TN_TRY(make_three_point(reader, spread, processor, law, &implied));
    if (kind_of(&reader->spread) == BOUNDS && fabs(implied - mean) > 1e-9 * mean)
        return tn_fail(reader->err, TN_EINPUT,
                       "min, mode and max give the mean %.10g, not %.10g: leave the mean out",
                       implied, mean);
    return TN_OK;
}

/* Appends one law, or one for each processor. */
static tn_status append_laws(tn_model_reader *reader, const tn_spread *spread)
{
    tn_graph *graph = &reader->model->graph;
    spread_kind kind = kind_of(spread);
    tn_law law;
    if (kind == NO_SPREAD || kind == VALUES) {
        TN_TRY(make_common_law(reader, spread, &law));
        return TN_PUSH(graph->laws, law) ? TN_OK : tn_no_memory(reader->err);
    }
    if (!spread->has_family)
        return tn_fail(reader->err, TN_EINPUT, "sd needs a distribution, such as gamma");
    bool varies = longest_list(spread) > 1 || (kind != CV && reader->means.count > 1);
    for (size_t i = 0; i < (varies ? reader->model->machine.processors.count : 1); i++) {
        TN_TRY(law_on(reader, spread, i, &law));
        if (!TN_PUSH(graph->laws, law))
            return tn_no_memory(reader->err);
    }
    return TN_OK;
}

/* The laws from `first` on, as a list that repeats neither itself nor the graph's law. */
static tn_list shorten(tn_graph *graph, uint32_t first)
{
    const tn_law *laws = graph->laws.at;
    for (size_t i = first + 1; i < graph->laws.count; i++)
        if (!tn_law_equal(&laws[i], &laws[first]))
            return (tn_list){first, (uint32_t)graph->laws.count - first};
    bool is_common = tn_law_equal(&laws[first], &laws[0]);
    graph->laws.count = first + !is_common;
    return is_common ? TN_GRAPH_LAW : (tn_list){first, 1};
}

static tn_status make_task_laws(tn_model_reader *reader, tn_list *laws)
{
    tn_graph *graph = &reader->model->graph;
    tn_spread spread = inherit(reader->spread, reader->inherited);
    if (kind_of(&spread) == BOUNDS && !(spread.min.count && spread.max.count))
        return tn_fail(reader->err, TN_EINPUT, "it needs both min and max");
    if (reader->means.count == 0)
        TN_TRY(imply_means(reader, &spread));

    *laws = TN_GRAPH_LAW;
    if (reader->has_common_law && !reader->spread.has_family &&
        kind_of(&reader->spread) == NO_SPREAD)
        return TN_OK;
    uint32_t first = (uint32_t)graph->laws.count;
    TN_TRY(append_laws(reader, &spread));
    *laws = shorten(graph, first);
    return TN_OK;
}

tn_status tn_read_task_times(tn_model_reader *reader, const char *id, tn_list *laws)
{
    TN_TRY(tn_get_per_processor(reader, "mean", &reader->means));
    TN_TRY(get_spread(reader, &reader->spread));
    tn_status status = make_task_laws(reader, laws);
    if (status != TN_OK)
        tn_error_explain(reader->err, reader->xml.where, "task '%s'", id);
    return status;
}

static tn_status read_common_law(tn_model_reader *reader, const tn_spread *spread, tn_law *law)
{
    tn_status status = make_common_law(reader, spread, law);
    if (status != TN_OK)
        tn_error_explain(reader->err, reader->xml.where, "<%s>", reader->xml.name);
    return status;
}

tn_status tn_read_inherited_law(tn_model_reader *reader)
{
    TN_TRY(get_spread(reader, &reader->inherited));
    tn_spread spread = with_family(reader->inherited);
    spread_kind kind = kind_of(&spread);
    bool is_fixed = spread.family == TN_EXPONENTIAL || spread.family == TN_DETERMINISTIC;
    bool is_shape = has_three_points(&spread) && spread.min.count == 1 && spread.mode.count == 1 &&
                    spread.max.count == 1;
    reader->has_common_law =
        kind == VALUES || spread.cv.count == 1 || (kind == NO_SPREAD && is_fixed) || is_shape;
    tn_law *law = &reader->model->graph.laws.at[0];
    if (reader->has_common_law)
        return read_common_law(reader, &spread, law);
    /* Each task gets laws of its own. This one only decides the law of transfers. */
    *law =
        spread.has_family && spread.family == TN_EXPONENTIAL ? TN_EXPONENTIAL_LAW : TN_CONSTANT_LAW;
    return TN_OK;
}

tn_status tn_read_bare_law(tn_model_reader *reader, bool *is_given, tn_law *law)
{
    TN_TRY(get_spread(reader, &reader->spread));
    tn_spread spread = with_family(reader->spread);
    if (longest_list(&spread) > 1)
        return tn_refuse(reader, "<%s> takes one %s", reader->xml.name,
                         spread.cv.count ? "cv" : "min, mode and max");
    if (kind_of(&spread) == BOUNDS && !has_three_points(&spread))
        return tn_refuse(reader, "<%s> has no mean, so a uniform time there takes a cv",
                         reader->xml.name);
    *is_given = spread.has_family;
    return *is_given ? read_common_law(reader, &spread, law) : TN_OK;
}

void tn_spread_free(tn_spread *spread)
{
    free(spread->sd.at);
    free(spread->cv.at);
    free(spread->min.at);
    free(spread->mode.at);
    free(spread->max.at);
    free(spread->values.at);
}
