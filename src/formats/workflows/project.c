#include "formats/workflows/project.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/uses.h"

/* Files from DOS end with Ctrl-Z. */
#define SEPARATORS " \t\n\v\f\r\x1A"

tn_project tn_project_open(tn_model *model, const tn_source *source, const tn_reading *reading,
                           tn_error *err)
{
    return (tn_project){.workflow = {.model = model, .reading = reading, .err = err},
                        .err = err,
                        .unread = source->text,
                        .where = {source->file, 1}};
}

void tn_project_move(tn_project *project, const char *to)
{
    project->where.line += tn_count_lines(project->unread, to);
    project->unread = to;
}

/* Moves to the next word, if there is one, and returns its length. */
static int next_word(tn_project *p)
{
    const char *word = p->unread + strspn(p->unread, SEPARATORS);
    if (*word)
        tn_project_move(p, word);
    return (int)strcspn(word, SEPARATORS);
}

static tn_status read_number(tn_project *p, const char *what, double *value)
{
    int length = next_word(p);
    if (length == 0)
        return tn_fail_at(p->err, p->where, "the file ends before %s", what);
    if (tn_scan_number(p->unread, value) != p->unread + length || *value < 0)
        return tn_fail_at(p->err, p->where, "expected %s, but found '%.*s'", what,
                          length < 20 ? length : 20, p->unread);
    p->unread += length;
    return TN_OK;
}

tn_status tn_project_count(tn_project *project, const char *what, uint32_t least, uint32_t most,
                           uint32_t *count)
{
    double value;
    TN_TRY(read_number(project, what, &value));
    if (value < least || value > most || value != floor(value))
        return tn_fail_at(project->err, project->where,
                          "%s must be a whole number from %u to %u, not %.15g", what, least, most,
                          value);
    *count = (uint32_t)value;
    return TN_OK;
}

tn_status tn_project_read_activity_count(tn_project *project)
{
    return tn_project_count(project, "the number of activities", 1, TN_MAX_CORES,
                            &project->activity_count);
}

tn_status tn_project_read_resource_count(tn_project *project)
{
    return tn_project_count(project, "the number of resources", 0, TN_MAX_USES,
                            &project->resource_count);
}

tn_status tn_project_read_activity(tn_project *project)
{
    double duration;
    TN_TRY(read_number(project, "a duration", &duration));
    if (!TN_PUSH(project->activities, (tn_project_activity){duration, project->where.line}))
        return tn_no_memory(project->err);
    for (uint32_t i = 0; i < project->resource_count; i++) {
        uint32_t demand;
        TN_TRY(tn_project_count(project, "a demand", 0, TN_MAX_POOL_SIZE, &demand));
        if (!TN_PUSH(project->demands, demand))
            return tn_no_memory(project->err);
    }
    return TN_OK;
}

tn_status tn_project_read_successors(tn_project *project, uint32_t activity)
{
    uint32_t count;
    TN_TRY(tn_project_count(project, "a count of successors", 0, project->activity_count, &count));
    for (uint32_t i = 0; i < count; i++) {
        uint32_t successor;
        TN_TRY(tn_project_count(project, "a successor", 1, project->activity_count, &successor));
        if (!TN_PUSH(project->precedences,
                     (tn_precedence){activity, successor, project->where.line}))
            return tn_no_memory(project->err);
    }
    return TN_OK;
}

tn_status tn_project_read_capacities(tn_project *project)
{
    for (uint32_t i = 0; i < project->resource_count; i++) {
        uint32_t capacity;
        TN_TRY(tn_project_count(project, "a resource's capacity", 0, TN_MAX_POOL_SIZE, &capacity));
        if (!TN_PUSH(project->capacities, capacity))
            return tn_no_memory(project->err);
    }
    return TN_OK;
}

tn_status tn_project_expect_end(tn_project *project, const char *part)
{
    if (next_word(project) > 0 && tn_is_digit(*project->unread))
        return tn_fail_at(project->err, project->where,
                          "%s should end here, for %u activities and %u resources", part,
                          project->activity_count, project->resource_count);
    return TN_OK;
}

/* ---- The model ---- */

typedef struct {
    char text[16];
} label;

static label label_of(const char *prefix, uint32_t number)
{
    label name;
    snprintf(name.text, sizeof name.text, "%s%u", prefix, number);
    return name;
}

/* A resource of capacity 0 makes no pool. */
static tn_status add_pools(tn_project *p)
{
    tn_machine *machine = &p->workflow.model->machine;
    for (uint32_t i = 0; i < p->resource_count; i++) {
        uint32_t pool;
        if (p->capacities.at[i] == 0)
            continue;
        TN_TRY(tn_machine_name_pool(machine, label_of("R", i + 1).text, &pool, p->where, p->err));
        machine->pool_sizes.at[pool] = p->capacities.at[i];
    }
    return TN_OK;
}

/* An activity that takes no time occupies no period, and so no resource. */
static tn_status add_task(tn_project *p, uint32_t number)
{
    tn_model *model = p->workflow.model;
    tn_project_activity activity = p->activities.at[number - 1];
    tn_task_id task = (tn_task_id)model->graph.tasks.count;
    TN_TRY(tn_workflow_add_task(&p->workflow, label_of("", number).text, NULL, activity.duration, 1,
                                activity.line));
    for (uint32_t i = 0; activity.duration > 0 && i < p->resource_count; i++) {
        uint32_t demand = p->demands.at[(size_t)(number - 1) * p->resource_count + i];
        if (demand > 0 && p->capacities.at[i] == 0)
            return tn_fail_at(p->err, tn_at(model->file, activity.line),
                              "task '%u' needs %u of pool 'R%u', which has 0", number, demand,
                              i + 1);
        TN_TRY(tn_add_use(model, task, label_of("R", i + 1).text, demand, p->err));
    }
    return TN_OK;
}

/* The first and the last activity are dummies if they take no time and are at an end. */
static tn_status add_graph(tn_project *p)
{
    uint32_t count = p->activity_count;
    bool has_source = p->activities.at[0].duration == 0;
    bool has_sink = p->activities.at[count - 1].duration == 0;
    for (size_t i = 0; i < p->precedences.count; i++) {
        has_source = has_source && p->precedences.at[i].to != 1;
        has_sink = has_sink && p->precedences.at[i].from != count;
    }
    uint32_t first = 1U + has_source;
    uint32_t last = count - has_sink;
    for (uint32_t number = first; number <= last; number++)
        TN_TRY(add_task(p, number));
    for (size_t i = 0; i < p->precedences.count; i++) {
        tn_precedence edge = p->precedences.at[i];
        if (edge.from >= first && edge.to <= last)
            TN_TRY(tn_workflow_add_edge(&p->workflow, label_of("", edge.from).text,
                                        label_of("", edge.to).text, false, edge.line));
    }
    return TN_OK;
}

static tn_status make_model(tn_project *p)
{
    tn_model *model = p->workflow.model;
    TN_TRY(add_pools(p));
    TN_TRY(add_graph(p));
    tn_processor processor = {.speed = 1, .cores = (uint32_t)model->graph.tasks.count};
    return tn_machine_add_processor(&model->machine, "P1", processor, p->where, p->err);
}

tn_status tn_project_close(tn_project *project, tn_status status)
{
    if (status == TN_OK)
        status = make_model(project);
    free(project->activities.at);
    free(project->demands.at);
    free(project->capacities.at);
    free(project->precedences.at);
    return tn_workflow_close(&project->workflow, status);
}
