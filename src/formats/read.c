/* Recognises a format by its content. */
#include "base/number.h"
#include "formats/csv.h"
#include "formats/foreign.h"
#include "formats/readers.h"
#include "formats/records/find.h"
#include "formats/xml.h"
#include "net/fingerprint.h"

typedef struct {
    const char *description;
    const char *root;                     /* of an XML format */
    bool (*recognises)(const char *text); /* of any other; the text starts after white space */
    tn_reader *read;
    tn_unit unit; /* of its times, unless the reader sets one */
} format;

static const format formats[] = {
    {"a model file (<tasknet>)", "tasknet", NULL, tn_read_model_file, TN_NO_UNIT},
    {"Pegasus DAX (<adag>)", "adag", NULL, tn_read_dax, TN_SECONDS},
    {"ninja's log", NULL, tn_looks_like_ninja_log, tn_read_ninja_log, TN_SECONDS},
    {"dbt's results", NULL, tn_looks_like_dbt, tn_read_dbt, TN_SECONDS},
    {"WfFormat JSON", NULL, tn_looks_like_wfformat, tn_read_wfformat, TN_SECONDS},
    {"GreatSPN PNPRO (<project>)", "project", NULL, tn_read_pnpro, TN_NO_UNIT},
    {"GreatSPN .net", NULL, tn_looks_like_net_or_def, tn_read_net_and_def, TN_NO_UNIT},
    {"PNML (<pnml>)", "pnml", NULL, tn_read_pnml, TN_NO_UNIT},
    {"PSPLIB", NULL, tn_looks_like_psplib, tn_read_psplib, TN_NO_UNIT},
    {"Nextflow's trace", NULL, tn_looks_like_nextflow_trace, tn_read_nextflow_trace, TN_SECONDS},
    /* A table comes before the rest, because its title may begin as they do. */
    {"CSV with the columns task, time and predecessors", NULL, tn_looks_like_task_table,
     tn_read_task_table, TN_NO_UNIT},
    {"DOT", NULL, tn_looks_like_dot, tn_read_dot, TN_NO_UNIT},
    {"Patterson", NULL, tn_looks_like_patterson, tn_read_patterson, TN_NO_UNIT},
    {"STG", NULL, tn_looks_like_stg, tn_read_stg, TN_NO_UNIT},
    /* These two show by a line that may be anywhere. */
    {"Snakemake's log", NULL, tn_looks_like_snakemake_log, tn_read_snakemake_log, TN_SECONDS},
    {"build.ninja", NULL, tn_looks_like_ninja_file, tn_read_ninja_file, TN_SECONDS},
};

static tn_choices known_formats(void)
{
    const char *descriptions[TN_LENGTH(formats)];
    for (size_t i = 0; i < TN_LENGTH(formats); i++)
        descriptions[i] = formats[i].description;
    return tn_keyword_choices(descriptions, TN_LENGTH(formats));
}

static tn_status recognise_root(const tn_xml *xml, const char *text, const format **found)
{
    const char *foreign = tn_explain_xml(xml->name, text);
    if (foreign)
        return tn_fail_at(xml->err, xml->where, "%s", foreign);
    for (*found = formats; *found < formats + TN_LENGTH(formats); ++*found)
        if ((*found)->root && tn_xml_is(xml, (*found)->root))
            return TN_OK;
    return tn_fail_at(xml->err, xml->where, "unknown format <%s>: expected %s", xml->name,
                      known_formats().text);
}

static bool has_time(const tn_csv *csv)
{
    tn_typed_time time;
    for (size_t i = 0; i < csv->cells.count; i++)
        if (tn_parse_time(csv->cells.at[i], TN_HOURS, &time))
            return true;
    return false;
}

/* A table shows by two rows of several cells, of which the second has a time. Else TN_OK. */
static tn_status explain_table(tn_csv *csv, tn_error *err)
{
    enum { MOST_ROWS = 25 };
    tn_choices above = {""};
    tn_where where = TN_NOWHERE;
    bool is_header = false;
    for (size_t row = 0; row < MOST_ROWS && tn_csv_next_row(csv); row++) {
        if (csv->cells.count < 2)
            continue;
        if (where.line && has_time(csv) && is_header)
            return tn_fail_at(err, where,
                              "this is a table whose headings are unknown: with --columns "
                              "task=HEADING,time=HEADING,predecessors=HEADING, name some of %s",
                              above.text);
        if (where.line && has_time(csv))
            return tn_fail_at(err, where,
                              "this is a table without a header: add a first row such as "
                              "task%ctime%cpredecessors, or number its columns, as in --columns "
                              "task=1,time=2,predecessors=3",
                              csv->separator, csv->separator);
        above = tn_keyword_choices(csv->cells.at, csv->cells.count);
        where = csv->where;
        is_header = !has_time(csv);
    }
    return csv->status == TN_ENOMEM ? tn_no_memory(err) : TN_OK;
}

static tn_status refuse(const tn_source *source, const char *text, tn_error *err)
{
    const char *foreign = tn_explain_text(text);
    if (foreign)
        return tn_fail_at(err, tn_at(source->file, 0), "%s", foreign);
    tn_csv csv = tn_csv_open(source, 2, NULL);
    tn_status status = explain_table(&csv, err);
    tn_csv_close(&csv);
    TN_TRY(status);
    return tn_fail_at(err, tn_source_where(source, text), "unknown format: expected %s",
                      known_formats().text);
}

/* With --columns, what is of no other format is a table, which says what it lacks. */
static tn_status recognise(const tn_source *source, const tn_reading *reading, const format **found,
                           tn_error *err)
{
    const char *text = tn_skip_space(source->text);
    if (strncmp(text, "<!DOCTYPE html", 14) == 0 || strncmp(text, "<!doctype html", 14) == 0)
        return tn_fail_at(err, tn_at(source->file, 0), "%s", tn_explain_xml("html", text));
    if (*text == '<') {
        tn_xml xml;
        tn_status status = tn_xml_open(&xml, source, err);
        if (status == TN_OK)
            status = recognise_root(&xml, text, found);
        tn_xml_close(&xml);
        return status;
    }
    bool wants_table = reading->column_lists > 0 && !reading->has_other_tables;
    const format *table = NULL;
    for (*found = formats; *found < formats + TN_LENGTH(formats); ++*found) {
        table = (*found)->read == tn_read_task_table ? *found : table;
        if (((*found)->recognises && (*found)->recognises(text)) ||
            (*found == table && tn_has_chosen_columns(text, reading)))
            return TN_OK;
    }
    *found = table;
    return wants_table ? TN_OK : refuse(source, text, err);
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

static tn_status read_as(const format *found, tn_model *model, const tn_source *source,
                         const tn_reading *reading, tn_error *err)
{
    model->unit = found->unit ? found->unit : reading->unit;
    model->working_time = reading->working_time;
    TN_TRY(found->read(model, source, reading, err));
    if (reading->column_lists > 0 && !reading->has_other_tables && !model->columns)
        return tn_fail_at(err, tn_at(model->file, 0), "--columns is for a table, not for %s",
                          found->description);
    return TN_OK;
}

tn_status tn_read_model(tn_model *model, const tn_reading *reading, tn_error *err)
{
    TN_TRY(tn_find_record(model, err));
    tn_source source;
    const format *found = NULL;
    tn_status status = tn_source_read(&source, model->file, reading->listener, err);
    if (status == TN_OK)
        status = recognise(&source, reading, &found, err);
    if (status == TN_OK)
        status = read_as(found, model, &source, reading, err);
    if (status == TN_OK)
        model->fingerprint = tn_fingerprint_text(0, source.text);
    tn_source_free(&source);
    TN_TRY(status);
    return check_overrides(model, reading->overrides, err);
}
