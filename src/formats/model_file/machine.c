/* <machine>: processors, and the network between them. */
#include <math.h>

#include "base/number.h"
#include "formats/model_file/reader.h"

static tn_status read_processor(tn_model_reader *reader)
{
    tn_machine *machine = &reader->model->machine;
    const char *id;
    double speed = 1;
    double cores = 1;
    TN_TRY(tn_xml_require(&reader->xml, "id", &id));
    TN_TRY(tn_get_number(reader, "speed", &speed));
    TN_TRY(tn_get_number(reader, "cores", &cores));
    if (!*id)
        return tn_refuse(reader, "a processor has an empty id");
    if (cores < 1 || cores > TN_MAX_CORES || cores != floor(cores))
        return tn_refuse(reader, "processor '%s': cores %g must be a whole number from 1 to %d", id,
                         cores, TN_MAX_CORES);
    if (machine->processors.count == TN_MAX_PROCESSORS)
        return tn_limit_at(reader->err, reader->xml.where, "more than %d processors",
                           TN_MAX_PROCESSORS);
    tn_processor processor = {.speed = speed, .cores = (uint32_t)cores};
    TN_TRY(tn_get_amount(reader, "visit-time", &processor.visit_time));
    TN_TRY(tn_get_amount(reader, "busy-power", &processor.busy_power));
    TN_TRY(tn_get_amount(reader, "idle-power", &processor.idle_power));
    TN_TRY(tn_get_amount(reader, "memory", &processor.memory));
    if (processor.memory == 0 && tn_xml_get(&reader->xml, "memory"))
        return tn_refuse(reader,
                         "processor '%s': memory must be positive; leave it out for no limit", id);
    TN_TRY(tn_machine_add_processor(machine, id, processor, reader->xml.where, reader->err));
    return tn_read_children(reader, NULL, 0);
}

static tn_status read_resource(tn_model_reader *reader)
{
    const char *id;
    uint32_t kind = TN_FCFS;
    double stage = 1;
    tn_resource resource = {.line = (uint32_t)reader->xml.where.line};
    TN_TRY(tn_xml_require(&reader->xml, "id", &id));
    TN_TRY(tn_get_keyword(reader, "kind", tn_discipline_names, TN_DISCIPLINES, &kind));
    TN_TRY(tn_get_amount(reader, "visit-time", &resource.visit_time));
    TN_TRY(tn_get_number(reader, "stage", &stage));
    if (!*id)
        return tn_refuse(reader, "a resource has an empty id");
    if (stage < 1 || stage > TN_MAX_STAGES || stage != floor(stage))
        return tn_refuse(reader, "resource '%s': stage %g must be a whole number from 1 to %d", id,
                         stage, TN_MAX_STAGES);
    resource.kind = (tn_discipline)kind;
    resource.stage = (uint32_t)stage;
    TN_TRY(tn_machine_add_resource(&reader->model->machine, id, resource, reader->xml.where,
                                   reader->err));
    return tn_read_children(reader, NULL, 0);
}

static tn_status read_pair(tn_model_reader *reader, const char *between, tn_link *link)
{
    tn_processor_id *ends[] = {&link->from, &link->to};
    const char *rest = between;
    for (size_t i = 0; i < TN_LENGTH(ends); i++) {
        TN_TRY(tn_next_word(reader, &rest));
        TN_TRY(
            tn_forward_ref(&reader->processors, reader->word.at, link->line, ends[i], reader->err));
    }
    if (!*reader->word.at || *tn_skip_space(rest))
        return tn_refuse(reader,
                         "between '%s' must name two processors; for ids with spaces, use "
                         "'from' and 'to'",
                         between);
    return TN_OK;
}

static tn_status read_link(tn_model_reader *reader)
{
    tn_xml *xml = &reader->xml;
    tn_link link = {.line = (uint32_t)xml->where.line};
    const char *between = tn_xml_get(xml, "between");
    if (!between == !(tn_xml_get(xml, "from") || tn_xml_get(xml, "to")))
        return tn_refuse(reader, "<link> needs either 'between', or 'from' and 'to'");
    if (between) {
        TN_TRY(read_pair(reader, between, &link));
    } else {
        TN_TRY(tn_get_forward_ref(reader, "from", &reader->processors, &link.from));
        TN_TRY(tn_get_forward_ref(reader, "to", &reader->processors, &link.to));
    }
    if (link.from == link.to)
        return tn_refuse(reader, "a link joins '%s' to itself, where nothing is sent",
                         tn_name(&reader->processors.names, link.from));
    const char *time;
    TN_TRY(tn_xml_require(xml, "packet-time", &time));
    TN_TRY(tn_get_amount(reader, "packet-time", &link.packet_time));

    tn_network *network = &reader->model->machine.network;
    tn_link back = {link.to, link.from, link.packet_time, link.line, 0};
    if (!TN_PUSH(network->links, link) || (between && !TN_PUSH(network->links, back)))
        return tn_no_memory(reader->err);
    return tn_read_children(reader, NULL, 0);
}

static const tn_element network_children[] = {
    {"link", TN_ATTRIBUTES("between", "from", "to", "packet-time"), read_link, false},
};

static tn_status read_packet_size(tn_model_reader *reader)
{
    tn_network *network = &reader->model->machine.network;
    TN_TRY(tn_get_number(reader, "packet-size", &network->packet_size));
    if (network->packet_size <= 0)
        return tn_refuse(reader, "packet-size %g must be positive", network->packet_size);
    return TN_OK;
}

static tn_status read_network(tn_model_reader *reader)
{
    tn_network *network = &reader->model->machine.network;
    tn_where where = reader->xml.where;
    uint32_t kind = TN_NONE;
    TN_TRY(tn_get_keyword(reader, "kind", tn_network_names, TN_NETWORK_COUNT, &kind));
    network->kind = kind == TN_NONE ? TN_NETWORK_NONE : (tn_network_kind)kind;
    TN_TRY(tn_get_amount(reader, "packet-time", &network->packet_time));
    TN_TRY(tn_get_amount(reader, "latency", &network->latency));
    TN_TRY(read_packet_size(reader));
    TN_TRY(tn_read_bare_law(reader, &network->has_law, &network->law));
    TN_TRY(tn_read_children(reader, network_children, TN_LENGTH(network_children)));
    if (kind == TN_NONE &&
        (network->packet_time > 0 || network->links.count > 0 || network->latency > 0))
        tn_warn(reader->reading->listener, where,
                "<network> has a %s but no kind, and the default, none, takes no time",
                network->latency > 0 ? "latency" : "packet-time");
    return TN_OK;
}

static const char *const pool_attributes[] = {"id", "size", NULL};
static const char *const runtime_attributes[] = {"start-up", "per-task", "per-byte", "max-running",
                                                 NULL};

static const tn_element machine_children[] = {
    {"processor",
     TN_ATTRIBUTES("id", "speed", "cores", "memory", "visit-time", "busy-power", "idle-power"),
     read_processor, false},
    {"network",
     TN_ATTRIBUTES("kind", "packet-time", "packet-size", "latency", TN_TRANSFER_LAW_ATTRIBUTES),
     read_network, true},
    {"resource", TN_ATTRIBUTES("id", "kind", "visit-time", "stage"), read_resource, false},
    {"pool", pool_attributes, tn_read_pool, false},
    {"runtime", runtime_attributes, tn_read_runtime, true},
};

static tn_status read_transfer_law(tn_model_reader *reader)
{
    tn_network *network = &reader->model->machine.network;
    TN_TRY(tn_read_bare_law(reader, &network->has_law, &network->law));
    return tn_read_children(reader, NULL, 0);
}

static const tn_element platform_children[] = {
    {"network", TN_ATTRIBUTES(TN_TRANSFER_LAW_ATTRIBUTES), read_transfer_law, true},
    {"pool", pool_attributes, tn_read_pool, false},
    {"runtime", runtime_attributes, tn_read_runtime, true},
};

static tn_status read_platform(tn_model_reader *reader, const char *file)
{
    tn_model *model = reader->model;
    tn_platform_request request = {.path = tn_path_beside(model->file, file, &model->arena),
                                   .hosts = tn_xml_get(&reader->xml, "hosts"),
                                   .settings = tn_xml_get(&reader->xml, "cfg")};
    if (!request.path)
        return tn_no_memory(reader->err);
    TN_TRY(tn_get_amount(reader, "reference-speed", &request.reference_speed));
    TN_TRY(read_packet_size(reader));
    if (!reader->reading->load_platform)
        return tn_refuse(reader, "a platform cannot be used here");
    TN_TRY(reader->reading->load_platform(reader->reading, model, request, reader->err));
    return tn_read_children(reader, platform_children, TN_LENGTH(platform_children));
}

tn_status tn_read_machine(tn_model_reader *reader)
{
    const char *platform = tn_xml_get(&reader->xml, "platform");
    if (platform)
        return read_platform(reader, platform);
    TN_TRY(tn_check_attributes(reader, TN_ATTRIBUTES("platform")));

    tn_machine *machine = &reader->model->machine;
    const char *file = reader->model->file;
    TN_TRY(tn_read_children(reader, machine_children, TN_LENGTH(machine_children)));
    TN_TRY(tn_forward_refs_resolve(&reader->processors, &machine->names, "processor", file,
                                   reader->err));
    for (size_t i = 0; i < machine->network.links.count; i++) {
        tn_link *link = &machine->network.links.at[i];
        link->from = reader->processors.resolved[link->from];
        link->to = reader->processors.resolved[link->to];
    }
    return tn_machine_finish(machine, file, reader->err);
}
