/* The firing time of a transition in a draft. */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "formats/nets/assembly.h"
#include "formats/nets/words.h"

static tn_status about(tn_assembly *assembly, tn_status status, const char *what, tn_field name)
{
    if (status != TN_OK)
        tn_error_explain(assembly->err, name.where, "%s '%s'", what, name.text);
    return status;
}

static tn_status build_sample(tn_assembly *assembly, const tn_draft_sample *from,
                              tn_sampled_law *to)
{
    TN_TRY(tn_declare(assembly, &assembly->sample_ids, from->id, "sample"));
    const char *text = from->values.text;
    size_t count = 1;
    for (const char *c = text; *c; c++)
        count += tn_is_space(c[0]) && !tn_is_space(c[1]);
    double *values = TN_ARRAY(&assembly->net->arena, double, count);
    if (!values)
        return tn_no_memory(assembly->err);
    for (size_t i = 0; i < count; i++) {
        const char *end = tn_scan_number(text, &values[i]);
        if (!end || (*end && !tn_is_space(*end)))
            return tn_fail_at(assembly->err, from->values.where,
                              "sample '%s': expected a number at '%.40s'", from->id.text, text);
        text = tn_skip_space(end);
    }
    return about(assembly, tn_law_empirical(values, count, &to->law, &to->mean, assembly->err),
                 "sample", from->id);
}

tn_status tn_build_samples(tn_assembly *assembly)
{
    tn_draft *draft = assembly->draft;
    assembly->samples = TN_ARRAY(&draft->arena, tn_sampled_law, draft->samples.count);
    if (draft->arena.failed)
        return tn_no_memory(assembly->err);
    for (size_t i = 0; i < draft->samples.count; i++)
        TN_TRY(build_sample(assembly, &draft->samples.at[i], &assembly->samples[i]));
    return TN_OK;
}

tn_status tn_build_slowdowns(tn_assembly *assembly)
{
    for (size_t i = 0; i < assembly->draft->slowdowns.count; i++) {
        const tn_draft_slowdown *from = &assembly->draft->slowdowns.at[i];
        double cv = 0;
        tn_law law;
        TN_TRY(tn_declare(assembly, &assembly->slowdown_ids, from->id, "slowdown"));
        TN_TRY(tn_build_real(assembly, from->cv, "cv", &cv));
        TN_TRY(about(assembly, tn_law_make(TN_LOGNORMAL, cv, &law, assembly->err), "slowdown",
                     from->id));
        if (!TN_PUSH(assembly->net->slowdowns, law))
            return tn_no_memory(assembly->err);
    }
    return TN_OK;
}

/* Splits "Name[a, b]" into its name and at most two arguments. Returns the number of those, or 0
 * for any other text. */
static size_t split_call(tn_draft *draft, tn_field call, tn_field parts[3])
{
    const char *end = tn_skip_word(call.text);
    parts[0] = tn_draft_trimmed(draft, call.text, (size_t)(end - call.text), call.where);
    end = tn_skip_space(end);
    size_t count = 0;
    for (char opener = '['; count < 2 && *end == opener; opener = ',') {
        const char *start = ++end;
        for (ptrdiff_t open = 0; *end && (open > 0 || !strchr(",]", *end)); end++)
            open += (*end == '(' || *end == '[') - (*end == ')' || *end == ']');
        parts[++count] = tn_draft_trimmed(draft, start, (size_t)(end - start), call.where);
    }
    return strcmp(end, "]") == 0 ? count : 0;
}

static tn_status build_density(tn_assembly *assembly, tn_field density, tn_law *law, double *mean)
{
    enum { I, DIRAC_DELTA, R, UNIFORM, TRIANGULAR, ERLANG };
    static const char *const names[] = {"I", "DiracDelta", "R", "Uniform", "Triangular", "Erlang"};
    tn_field parts[3] = {{0}};
    size_t count = split_call(assembly->draft, density, parts);
    uint32_t kind = tn_keyword_index(parts[0].text, names, TN_LENGTH(names));
    if (kind == TN_NONE || count != (kind < R ? 1 : 2))
        return tn_fail_at(assembly->err, density.where,
                          "the density '%s' is not supported: use I[time], Uniform[least, "
                          "greatest], Triangular[least, greatest] or Erlang[rate, phases]",
                          density.text);
    double a = 0;
    double b = 0;
    TN_TRY(tn_build_real(assembly, parts[1], "density", &a));
    if (kind == ERLANG) {
        TN_TRY(tn_build_whole(assembly, parts[2], "the number of phases", 1, INT32_MAX, &b));
        *mean = b / a;
        return tn_law_make(TN_ERLANG, 1 / sqrt(b), law, assembly->err);
    }
    b = a;
    TN_TRY(tn_build_real(assembly, parts[2], "density", &b));
    if (a < 0 || b < a || b == 0)
        return tn_fail_at(assembly->err, density.where, "the density '%s' holds no positive times",
                          density.text);
    *mean = a + (b - a) / 2;
    if (kind == TRIANGULAR)
        return tn_law_of_three_points(TN_TRIANGULAR, (tn_three_points){a, *mean, b}, law, mean,
                                      assembly->err);
    return about(assembly, tn_law_make(TN_UNIFORM, (b - a) / sqrt(12) / *mean, law, assembly->err),
                 "density", density);
}

static tn_status build_three_points(tn_assembly *assembly, const tn_draft_transition *from,
                                    tn_family family, tn_law *law, double *mean)
{
    tn_field subject = {from->node.id.text, from->min.where};
    if (!tn_takes_three_points(family) || from->cv.text ||
        !(from->min.text && from->mode.text && from->max.text))
        return tn_fail_at(assembly->err, subject.where,
                          "transition '%s': 'min', 'mode' and 'max' go together, in place of the "
                          "cv of a pert or triangular distribution",
                          subject.text);
    tn_three_points points = {0};
    TN_TRY(tn_build_real(assembly, from->min, "min", &points.min));
    TN_TRY(tn_build_real(assembly, from->mode, "mode", &points.mode));
    TN_TRY(tn_build_real(assembly, from->max, "max", &points.max));
    return about(assembly, tn_law_of_three_points(family, points, law, mean, assembly->err),
                 "transition", subject);
}

static tn_status build_distribution(tn_assembly *assembly, const tn_draft_transition *from,
                                    tn_law *law, double *mean)
{
    tn_field id = from->node.id;
    tn_field subject = {id.text, from->family.where};
    tn_family family = from->sample.text ? TN_EMPIRICAL : TN_EXPONENTIAL;
    if (from->family.text)
        TN_TRY(about(assembly, tn_family_parse(from->family.text, &family, assembly->err),
                     "transition", subject));
    if (family == TN_EMPIRICAL ? !from->sample.text || from->cv.text : from->sample.text != NULL)
        return tn_fail_at(assembly->err, subject.where,
                          "transition '%s': an empirical distribution needs a sample and no cv, "
                          "and no other takes a sample",
                          id.text);
    if (from->min.text || from->mode.text || from->max.text) {
        TN_TRY(build_three_points(assembly, from, family, law, mean));
    } else if (family == TN_EMPIRICAL) {
        uint32_t sample = 0;
        TN_TRY(tn_look_up(assembly, &assembly->sample_ids, from->sample, "sample", &sample));
        *law = assembly->samples[sample].law;
        *mean = assembly->samples[sample].mean;
    } else {
        double cv = NAN;
        TN_TRY(tn_build_real(assembly, from->cv, "cv", &cv));
        TN_TRY(about(assembly, tn_law_make(family, cv, law, assembly->err), "transition", subject));
        assembly->warned_of_law =
            assembly->warned_of_law ||
            tn_law_warn_if_inexact(law, cv, assembly->draft->reading->listener, subject.where);
    }
    return tn_build_real(assembly, from->mean, "mean", mean);
}

tn_status tn_build_timing(tn_assembly *assembly, const tn_draft_transition *from, tn_transition *to)
{
    tn_law law;
    TN_TRY(from->density.text ? build_density(assembly, from->density, &law, &to->mean)
                              : build_distribution(assembly, from, &law, &to->mean));
    to->law = tn_net_add_law(assembly->net, &law);
    TN_TRY(
        tn_look_up(assembly, &assembly->slowdown_ids, from->slowdown, "slowdown", &to->slowdown));
    TN_TRY(tn_build_real(assembly, from->elapsed, "elapsed", &to->elapsed));
    if (to->elapsed < 0)
        return tn_fail_at(assembly->err, from->elapsed.where, "elapsed %g is negative",
                          to->elapsed);

    double servers = 1;
    if (from->servers.text && tn_same_keyword(from->servers.text, "infinite"))
        servers = TN_INFINITE_SERVERS;
    else
        TN_TRY(tn_build_whole(assembly, from->servers, "the number of servers", 1, TN_MAX_TOKENS,
                              &servers));
    to->servers = (uint32_t)servers;
    return TN_OK;
}
