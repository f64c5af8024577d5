#include "formats/model_file/write_laws.h"

#include "base/number.h"
#include "formats/xml_output.h"

static bool has_fixed_cv(tn_family family)
{
    return family == TN_EXPONENTIAL || family == TN_DETERMINISTIC;
}

/* A cv of 0 or 1 turns a law deterministic or exponential, so a list may hold those beside its
 * own family. Gamma covers a list of nothing else. */
static tn_family family_of(const tn_law *laws, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!has_fixed_cv(laws[i].family))
            return laws[i].family;
    return count > 1 ? TN_GAMMA : laws->family;
}

static void write_laws(FILE *stream, const tn_law *laws, size_t count)
{
    tn_family family = family_of(laws, count);
    tn_xml_put_attribute(stream, "distribution", tn_family_name(family));
    if (family == TN_EMPIRICAL) {
        tn_xml_put_reals(stream, "values", laws->values, laws->value_count);
    } else if (!has_fixed_cv(family)) {
        for (size_t i = 0; i < count; i++)
            fprintf(stream, "%s%s", i ? " " : " cv=\"", tn_exact_digits(laws[i].cv).text);
        fputc('"', stream);
    }
}

/* A cv describes only the symmetric one. */
static bool needs_three_points(const tn_law *laws, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (tn_takes_three_points(laws[i].family) && laws[i].shape != 0.5)
            return true;
    return false;
}

enum { POINTS = 3 };

static const char *const point_names[POINTS] = {"min", "mode", "max"};

static double point_of(const tn_law *law, size_t point)
{
    if (!tn_takes_three_points(law->family))
        return 1;
    tn_three_points points = tn_three_points_of(law);
    return (double[POINTS]){points.min, points.mode, points.max}[point];
}

void tn_write_bare_law(FILE *stream, const tn_law *law)
{
    if (!needs_three_points(law, 1)) {
        write_laws(stream, law, 1);
        return;
    }
    tn_xml_put_attribute(stream, "distribution", tn_family_name(law->family));
    for (size_t point = 0; point < POINTS; point++)
        tn_xml_put_real(stream, point_names[point], point_of(law, point), NAN);
}

/* Listed points are times on each processor; a single one is a time at speed 1. */
static void write_points(FILE *stream, const tn_model *model, tn_task_id id, size_t point)
{
    const tn_task *task = &model->graph.tasks.at[id];
    uint32_t count = task->laws.count > 1 ? task->laws.count : task->means.count;
    fprintf(stream, " %s=\"", point_names[point]);
    for (tn_processor_id on = 0; on < count; on++) {
        double mean =
            count > 1 ? tn_task_demand(model, id, on) : model->graph.means.at[task->means.first];
        fprintf(stream, "%s%s", on ? " " : "",
                tn_exact_digits(mean * point_of(tn_task_law(model, id, on), point)).text);
    }
    fputc('"', stream);
}

void tn_write_task_laws(FILE *stream, const tn_model *model, tn_task_id task)
{
    const tn_law *laws = tn_task_law(model, task, 0);
    size_t count = model->graph.tasks.at[task].laws.count;
    if (count == 1 && tn_law_equal(laws, &model->graph.laws.at[0]))
        return;
    if (!needs_three_points(laws, count)) {
        write_laws(stream, laws, count);
        return;
    }
    tn_xml_put_attribute(stream, "distribution", tn_family_name(family_of(laws, count)));
    for (size_t point = 0; point < POINTS; point++)
        write_points(stream, model, task, point);
}
