/* Recognises a format by its content. */
#include "base/number.h"
#include "formats/readers.h"
#include "formats/records/find.h"
#include "formats/xml.h"
#include "net/fingerprint.h"

typedef struct {
    const char *description;
    const char *root;                     /* of an XML format */
    bool (*recognises)(const char *text); /* of any other; the text starts after white space */
    tn_reader *read;
} format;

static const format formats[] = {
    {"a model file (<tasknet>)", "tasknet", NULL, tn_read_model_file},
    {"Pegasus DAX (<adag>)", "adag", NULL, tn_read_dax},
    {"ninja's log", NULL, tn_looks_like_ninja_log, tn_read_ninja_log},
    {"dbt's results", NULL, tn_looks_like_dbt, tn_read_dbt},
    {"WfFormat JSON", NULL, tn_looks_like_wfformat, tn_read_wfformat},
    {"GreatSPN PNPRO (<project>)", "project", NULL, tn_read_pnpro},
    {"GreatSPN .net", NULL, tn_looks_like_net_or_def, tn_read_net_and_def},
    {"PNML (<pnml>)", "pnml", NULL, tn_read_pnml},
    {"PSPLIB", NULL, tn_looks_like_psplib, tn_read_psplib},
    {"Nextflow's trace", NULL, tn_looks_like_nextflow_trace, tn_read_nextflow_trace},
    /* A table comes before the rest, because its title may begin as they do. */
    {"CSV with the columns task, time and predecessors", NULL, tn_looks_like_task_table,
     tn_read_task_table},
    {"DOT", NULL, tn_looks_like_dot, tn_read_dot},
    {"Patterson", NULL, tn_looks_like_patterson, tn_read_patterson},
    {"STG", NULL, tn_looks_like_stg, tn_read_stg},
    /* These two show by a line that may be anywhere. */
    {"Snakemake's log", NULL, tn_looks_like_snakemake_log, tn_read_snakemake_log},
    {"build.ninja", NULL, tn_looks_like_ninja_file, tn_read_ninja_file},
};

static tn_choices known_formats(void)
{
    const char *descriptions[TN_LENGTH(formats)];
    for (size_t i = 0; i < TN_LENGTH(formats); i++)
        descriptions[i] = formats[i].description;
    return tn_keyword_choices(descriptions, TN_LENGTH(formats));
}

static tn_status recognise_root(const tn_xml *xml, const format **found)
{
    for (*found = formats; *found < formats + TN_LENGTH(formats); ++*found)
        if ((*found)->root && tn_xml_is(xml, (*found)->root))
            return TN_OK;
    return tn_fail_at(xml->err, xml->where, "unknown format <%s>: expected %s", xml->name,
                      known_formats().text);
}

static tn_status recognise(const tn_source *source, const format **found, tn_error *err)
{
    const char *text = tn_skip_space(source->text);
    if (*text == '<') {
        tn_xml xml;
        tn_status status = tn_xml_open(&xml, source, err);
        if (status == TN_OK)
            status = recognise_root(&xml, found);
        tn_xml_close(&xml);
        return status;
    }
    for (*found = formats; *found < formats + TN_LENGTH(formats); ++*found)
        if ((*found)->recognises && (*found)->recognises(text))
            return TN_OK;
    return tn_fail_at(err, tn_source_where(source, text), "unknown format: expected %s",
                      known_formats().text);
}

static tn_status check_overrides(const tn_model *model, const tn_parameters *overrides,
                                 tn_error *err)
{
    const tn_names *known = &model->parameters.names;
    for (uint32_t i = 0; overrides && i < overrides->values.count; i++) {
        const char *name = tn_name(&overrides->names, i);
        if (tn_names_find(known, name) == TN_NONE)
            return tn_fail_at(err, tn_at(model->file, 0), "there is no parameter '%s' to set%s%s",
                              name, known->list.count ? ": use " : "",
                              tn_keyword_choices(known->list.at, known->list.count).text);
    }
    return TN_OK;
}

tn_status tn_read_model(tn_model *model, const tn_reading *reading, tn_error *err)
{
    TN_TRY(tn_find_record(model, err));
    tn_source source;
    const format *found = NULL;
    tn_status status = tn_source_read(&source, model->file, reading->listener, err);
    if (status == TN_OK)
        status = recognise(&source, &found, err);
    if (status == TN_OK)
        status = found->read(model, &source, reading, err);
    if (status == TN_OK)
        model->fingerprint = tn_fingerprint_text(0, source.text);
    tn_source_free(&source);
    TN_TRY(status);
    return check_overrides(model, reading->overrides, err);
}
