/* Pegasus DAX 2.1 and 3.x. Most of a DAX says how to run programs, and is passed over. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/readers.h"
#include "formats/workflows/workflow.h"
#include "formats/xml.h"

/* What a job or its executable asks for. Any may be NaN. */
typedef struct {
    double runtime, cores, memory;
} profiles;

typedef struct {
    tn_xml xml;
    tn_workflow workflow;
    tn_names executables;         /* each under its full name, and under its name alone */
    TN_VECTOR(profiles) defaults; /* [executables] */
    tn_arena strings;             /* attributes that must outlast the children of their element */
} dax_reader;

/* Leaves the value as it is where there is no text. */
static tn_status parse_number(const tn_xml *xml, const char *what, const char *text, double *value)
{
    if (text && !tn_parse_number(text, value))
        return tn_fail_at(xml->err, xml->where, "%s '%s' is not a number", what, text);
    return TN_OK;
}

static tn_status get_number(const tn_xml *xml, const char *attribute, double *value)
{
    return parse_number(xml, attribute, tn_xml_get(xml, attribute), value);
}

static tn_status keep(dax_reader *reader, const char *attribute, const char **value)
{
    TN_TRY(tn_xml_require(&reader->xml, attribute, value));
    *value = tn_arena_copy(&reader->strings, *value);
    return *value ? TN_OK : tn_no_memory(reader->xml.err);
}

static bool has(const tn_xml *xml, const char *attribute, const char *keyword)
{
    const char *value = tn_xml_get(xml, attribute);
    return value && tn_same_keyword(value, keyword);
}

static bool is_metadata(const tn_xml *xml, const char *key)
{
    return tn_xml_is(xml, "metadata") && has(xml, "key", key);
}

static bool is_profile(const tn_xml *xml, const char *key)
{
    return tn_xml_is(xml, "profile") && has(xml, "namespace", "pegasus") && has(xml, "key", key);
}

/* Reads an element's text, unless the value is known already. */
static tn_status fill_in(tn_xml *xml, const char *what, double *value)
{
    if (!isnan(*value))
        return TN_OK;
    const char *text;
    TN_TRY(tn_xml_text(xml, &text));
    return parse_number(xml, what, text, value);
}

/* Reads a <uses> or a <file> to its end. */
static tn_status read_name_and_size(dax_reader *reader, const char **name, double *size)
{
    tn_xml *xml = &reader->xml;
    TN_TRY(keep(reader, tn_xml_get(xml, "file") ? "file" : "name", name));
    *size = NAN;
    TN_TRY(get_number(xml, "size", size));
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);)
        if (is_metadata(xml, "size"))
            TN_TRY(fill_in(xml, "size", size));
    return xml->status;
}

static tn_status read_use(dax_reader *reader)
{
    size_t line = reader->xml.where.line;
    const char *link = "none";
    if (tn_xml_get(&reader->xml, "link"))
        TN_TRY(keep(reader, "link", &link));
    const char *name;
    double size;
    TN_TRY(read_name_and_size(reader, &name, &size));
    return tn_workflow_use_file(&reader->workflow, name, link, size, line);
}

static tn_status read_file(dax_reader *reader)
{
    size_t line = reader->xml.where.line;
    const char *name;
    double size;
    TN_TRY(read_name_and_size(reader, &name, &size));
    return tn_workflow_list_file(&reader->workflow, name, size, line);
}

/* Pegasus counts megabytes, unless a unit follows. Negative if the text is no size. */
static tn_status read_memory(tn_xml *xml, double *bytes)
{
    const char *text;
    TN_TRY(tn_xml_text(xml, &text));
    const char *end = tn_scan_number(tn_skip_space(text), bytes);
    char unit[8] = "MB";
    if (end && *tn_skip_space(end))
        snprintf(unit, sizeof unit, "%s", tn_skip_space(end));
    double scale = end ? tn_memory_unit(tn_trim(unit)) : 0;
    *bytes = scale > 0 ? *bytes * scale : -1;
    return TN_OK;
}

static tn_status read_profile(tn_xml *xml, profiles *own)
{
    if (is_profile(xml, "runtime"))
        return fill_in(xml, "runtime", &own->runtime);
    if (is_profile(xml, "cores"))
        return fill_in(xml, "cores", &own->cores);
    return is_profile(xml, "memory") ? read_memory(xml, &own->memory) : TN_OK;
}

/* NULL when memory runs out. */
static const char *full_name(dax_reader *reader, const char *name)
{
    const char *space = tn_xml_get(&reader->xml, "namespace");
    const char *version = tn_xml_get(&reader->xml, "version");
    return tn_arena_format(&reader->strings, "%s::%s:%s", space ? space : "", name ? name : "",
                           version ? version : "1.0");
}

static profiles or_else(profiles own, profiles other)
{
    return (profiles){isnan(own.runtime) ? other.runtime : own.runtime,
                      isnan(own.cores) ? other.cores : own.cores,
                      isnan(own.memory) ? other.memory : own.memory};
}

/* One may be listed again for each site. */
static tn_status add_executable(dax_reader *reader, const char *name, profiles own)
{
    uint32_t number = name ? tn_names_add(&reader->executables, name) : TN_NONE;
    if (number < reader->defaults.count)
        reader->defaults.at[number] = or_else(reader->defaults.at[number], own);
    else if (number == TN_NONE || !TN_PUSH(reader->defaults, own))
        return tn_no_memory(reader->xml.err);
    return TN_OK;
}

static tn_status read_executable(dax_reader *reader)
{
    tn_xml *xml = &reader->xml;
    const char *name;
    TN_TRY(keep(reader, "name", &name));
    const char *full = full_name(reader, name);
    profiles own = {NAN, NAN, NAN};
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);)
        TN_TRY(read_profile(xml, &own));
    TN_TRY(xml->status);
    TN_TRY(add_executable(reader, full, own));
    return add_executable(reader, name, own);
}

static profiles defaults_of(const dax_reader *reader, const char *full, const char *name)
{
    uint32_t number = tn_names_find(&reader->executables, full);
    if (number == TN_NONE && name)
        number = tn_names_find(&reader->executables, name);
    return number < reader->defaults.count ? reader->defaults.at[number]
                                           : (profiles){NAN, NAN, NAN};
}

static tn_status read_job(dax_reader *reader)
{
    tn_xml *xml = &reader->xml;
    size_t line = xml->where.line;
    const char *id;
    profiles own = {NAN, NAN, NAN};
    double time = NAN;
    const char *kind = NULL;
    TN_TRY(keep(reader, "id", &id));
    if (tn_xml_get(xml, "name"))
        TN_TRY(keep(reader, "name", &kind));
    const char *full = full_name(reader, kind);
    if (!full)
        return tn_no_memory(xml->err);
    TN_TRY(get_number(xml, "runtime", &own.runtime));
    TN_TRY(get_number(xml, "cores", &own.cores));
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);) {
        if (tn_xml_is(xml, "uses"))
            TN_TRY(read_use(reader));
        else if (is_metadata(xml, "time") && isnan(own.runtime))
            TN_TRY(fill_in(xml, "time", &time));
        else
            TN_TRY(read_profile(xml, &own));
    }
    TN_TRY(xml->status);
    own = or_else(or_else(own, (profiles){time, NAN, NAN}), defaults_of(reader, full, kind));
    TN_TRY(tn_workflow_add_task(&reader->workflow, id, kind, own.runtime, own.cores, line));
    return tn_workflow_set_memory(&reader->workflow, own.memory);
}

static tn_status read_child(dax_reader *reader)
{
    tn_xml *xml = &reader->xml;
    const char *child;
    uint32_t unused;
    TN_TRY(keep(reader, "ref", &child));
    TN_TRY(tn_forward_ref(&reader->workflow.tasks, child, xml->where.line, &unused, xml->err));
    for (size_t depth = xml->depth; tn_xml_next_child(xml, depth);) {
        if (!tn_xml_is(xml, "parent"))
            return tn_fail_at(xml->err, xml->where, "unknown element <%s> in <child>: use parent",
                              xml->name);
        const char *parent;
        TN_TRY(tn_xml_require(xml, "ref", &parent));
        TN_TRY(tn_workflow_add_edge(&reader->workflow, parent, child, false, xml->where.line));
    }
    return xml->status;
}

static tn_status name_format(tn_model *model, const tn_xml *xml)
{
    const char *version = tn_xml_get(xml, "version");
    char format[24] = "DAX";
    if (version && strspn(version, "0123456789.") == strlen(version) && *version)
        snprintf(format, sizeof format, "DAX %s", version);
    model->format = tn_arena_copy(&model->arena, format);
    return model->format ? TN_OK : tn_no_memory(xml->err);
}

static tn_status read_adag(dax_reader *reader)
{
    tn_xml *xml = &reader->xml;
    TN_TRY(name_format(reader->workflow.model, xml));
    TN_TRY(tn_workflow_set_name(&reader->workflow, tn_xml_get(xml, "name")));
    while (tn_xml_next_child(xml, 1)) {
        if (tn_xml_is(xml, "job") || tn_xml_is(xml, "dag") || tn_xml_is(xml, "dax"))
            TN_TRY(read_job(reader));
        else if (tn_xml_is(xml, "child"))
            TN_TRY(read_child(reader));
        else if (tn_xml_is(xml, "file"))
            TN_TRY(read_file(reader));
        else if (tn_xml_is(xml, "executable") && tn_xml_get(xml, "name"))
            TN_TRY(read_executable(reader));
        tn_arena_free(&reader->strings);
    }
    return xml->status;
}

tn_status tn_read_dax(tn_model *model, const tn_source *source, const tn_reading *reading,
                      tn_error *err)
{
    dax_reader reader = {.workflow = {.model = model, .reading = reading, .err = err}};
    tn_status status = tn_xml_open(&reader.xml, source, err);
    if (status == TN_OK)
        status = read_adag(&reader);
    tn_xml_close(&reader.xml);
    tn_names_free(&reader.executables);
    free(reader.defaults.at);
    tn_arena_free(&reader.strings);
    return tn_workflow_close(&reader.workflow, status);
}
