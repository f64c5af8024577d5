/* <tasknet> and its parameters. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/model_file/reader.h"
#include "formats/readers.h"

static tn_status check_parameter_name(tn_model_reader *reader, const char *name)
{
    bool valid = *name && !tn_is_digit(*name);
    for (const char *c = name; *c; c++)
        valid = valid && tn_is_name_character(*c);
    if (!valid)
        return tn_refuse(reader,
                         "'%s' cannot name a parameter: use letters, digits and _, and do not "
                         "start with a digit",
                         name);
    if (tn_names_find(&reader->model->parameters.names, name) != TN_NONE)
        return tn_refuse(reader, "there are two parameters named '%s'", name);
    return TN_OK;
}

static tn_status read_parameter(tn_model_reader *reader)
{
    const char *name;
    const char *text;
    TN_TRY(tn_xml_require(&reader->xml, "name", &name));
    TN_TRY(tn_xml_require(&reader->xml, "value", &text));
    TN_TRY(check_parameter_name(reader, name));

    const tn_parameters *overrides = reader->reading->overrides;
    uint32_t override = overrides ? tn_names_find(&overrides->names, name) : TN_NONE;
    double value = NAN;
    if (override == TN_NONE)
        TN_TRY(tn_get_number(reader, "value", &value));
    else
        value = overrides->values.at[override];
    if (!tn_parameters_set(&reader->model->parameters, name, value))
        return tn_no_memory(reader->err);
    return tn_read_children(reader, NULL, 0);
}

/* The elements of the kinds that a model file can hold. tn_workloads has their names. */
static const struct {
    const char *const *attributes;
    tn_status (*read)(tn_model_reader *reader);
} workloads[TN_WORKLOADS] = {
    [TN_GRAPH] = {TN_ATTRIBUTES("dispatch", "slowdown", "clamp-needs", TN_SPREAD_ATTRIBUTES),
                  tn_read_graph},
    [TN_PROGRAM] = {TN_ATTRIBUTES(TN_SPREAD_ATTRIBUTES), tn_read_program},
    [TN_TYPES] = {TN_ATTRIBUTES("order", "preemptive", TN_SPREAD_ATTRIBUTES), tn_read_types},
    [TN_CHAINS] = {TN_NO_ATTRIBUTES, tn_read_chains},
};

/* Reads the element in hand, if it is a workload. */
static tn_status read_if_workload(tn_model_reader *reader, bool *found)
{
    for (tn_workload kind = 0; kind < TN_WORKLOADS; kind++) {
        if ((*found = workloads[kind].read && tn_xml_is(&reader->xml, tn_workloads[kind].name))) {
            reader->model->workload = kind;
            return workloads[kind].read(reader);
        }
    }
    return TN_OK;
}

/* A workload needs the machine, which may stand after it. It is then passed over, and read in a
 * second walk. */
static tn_status read_workload_or_wait(tn_model_reader *reader)
{
    if (reader->has_workload)
        return tn_refuse(reader, "a model has one workload, and <%s> is a second",
                         reader->xml.name);
    reader->workload_waits = reader->expects_machine;
    if (!reader->workload_waits)
        return read_if_workload(reader, &reader->has_workload);
    reader->has_workload = true;
    return TN_OK;
}

static tn_status read_machine(tn_model_reader *reader)
{
    reader->expects_machine = false;
    return tn_read_machine(reader);
}

static tn_status read_sections(tn_model_reader *reader)
{
    tn_element sections[TN_WORKLOADS + 3] = {
        {"parameter", TN_ATTRIBUTES("name", "value"), read_parameter, false},
        {"machine", TN_ATTRIBUTES("platform", "hosts", "cfg", "reference-speed", "packet-size"),
         read_machine, true}};
    size_t count = 2;
    for (tn_workload kind = 0; kind < TN_WORKLOADS; kind++)
        if (workloads[kind].read)
            sections[count++] = (tn_element){tn_workloads[kind].name, workloads[kind].attributes,
                                             read_workload_or_wait, true};
    sections[count++] =
        (tn_element){"arrivals", TN_ATTRIBUTES("rate", "distribution", "cv", "values", "mode"),
                     tn_read_arrivals, true};
    return tn_read_children(reader, sections, count);
}

static tn_status check_version(tn_model_reader *reader)
{
    const char *text;
    double version;
    TN_TRY(tn_xml_require(&reader->xml, "version", &text));
    if (!tn_parse_number(text, &version) || version < 1)
        return tn_refuse(reader, "unknown version '%s': use 1", text);
    if (version > 1)
        return tn_refuse(reader, "version %s needs a newer tasknet: this release reads version 1",
                         text);
    return TN_OK;
}

static tn_status read_unit(tn_model_reader *reader)
{
    const char *word = tn_xml_get(&reader->xml, "time-unit");
    tn_status status = word ? tn_unit_parse(word, &reader->model->unit, reader->err) : TN_OK;
    if (status != TN_OK)
        tn_error_explain(reader->err, reader->xml.where, "time-unit '%s'", word);
    return status;
}

static tn_status read_root(tn_model_reader *reader, const tn_source *source)
{
    tn_model *model = reader->model;
    TN_TRY(tn_xml_open(&reader->xml, source, reader->err));
    reader->xml.refuses_text = true;
    TN_TRY(check_version(reader));
    TN_TRY(tn_check_attributes(reader, TN_ATTRIBUTES("version", "name", "time-unit")));
    TN_TRY(read_unit(reader));
    const char *name = tn_xml_get(&reader->xml, "name");
    model->name = name ? tn_arena_copy(&model->arena, name) : NULL;
    if (model->arena.failed)
        return tn_no_memory(reader->err);
    model->format = "tasknet 1";

    tn_where root = reader->xml.where;
    TN_TRY(read_sections(reader));
    return reader->has_workload
               ? TN_OK
               : tn_fail_at(reader->err, root,
                            "the model has no <graph>, <program>, <types> or <chains>");
}

static tn_status read_waiting_workload(tn_model_reader *reader, const tn_source *source)
{
    tn_xml *xml = &reader->xml;
    tn_xml_close(xml);
    TN_TRY(tn_xml_open(xml, source, reader->err));
    xml->refuses_text = true;
    for (bool found = false; !found && tn_xml_next_child(xml, 1);)
        TN_TRY(read_if_workload(reader, &found));
    return xml->status;
}

/* False only where there is no <machine>, in any letter case. It saves such a file a walk. */
static bool may_hold_machine(const char *text)
{
    for (const char *at = text; (at = strpbrk(at, "<:")); at++)
        if ((at[1] | 0x20) == 'm')
            return true;
    return false;
}

tn_status tn_read_model_file(tn_model *model, const tn_source *source, const tn_reading *reading,
                             tn_error *err)
{
    tn_model_reader reader = {.model = model, .reading = reading, .err = err};
    reader.expects_machine = may_hold_machine(source->text);
    tn_status status = read_root(&reader, source);
    if (status == TN_OK && reader.workload_waits)
        status = read_waiting_workload(&reader, source);
    if (status == TN_OK && model->arrivals.rate > 0 && !tn_model_has(model, TN_HAS_JOB))
        status =
            tn_fail_at(err, tn_at(model->file, 0), "<arrivals> is for a <graph> or a <program>");
    tn_xml_close(&reader.xml);
    tn_forward_refs_free(&reader.processors);
    tn_forward_refs_free(&reader.tasks);
    tn_names_free(&reader.declared_kinds);
    tn_spread_free(&reader.inherited);
    tn_spread_free(&reader.spread);
    free(reader.means.at);
    free(reader.list.at);
    free(reader.word.at);
    return status;
}
