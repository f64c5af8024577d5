#include "study/pictures/trace.h"

#include "study/pictures/trace_run.h"

typedef struct {
    const tn_prepared_model *prepared;
    const tn_recording *recording;
    tn_names groups;
    tn_trace *trace;
    tn_arena *arena; /* of the trace */
    tn_arena scratch;
} tracer;

static uint32_t group_named(tracer *t, const char *kind, const char *name)
{
    const char *title = tn_arena_format(&t->scratch, "%s %s", kind, name);
    uint32_t group = title ? tn_names_add(&t->groups, title) : TN_NONE;
    t->scratch.failed |= group == TN_NONE;
    return group;
}

static const char *processor_name(const tracer *t, tn_processor_id on)
{
    return tn_name(&t->prepared->model->machine.names, on);
}

static void add_span(tracer *t, tn_span span)
{
    t->trace->spans.at[t->trace->spans.count++] = span;
}

static void add_tasks(tracer *t)
{
    const tn_graph *graph = &t->prepared->model->graph;
    const tn_compiled *compiled = &t->prepared->compiled;
    const tn_processor_id *on = t->prepared->allocation.processor;
    const tn_episode *fired = t->recording->episodes;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        add_span(t, (tn_span){.name = tn_name(&graph->names, task),
                              .start = fired[compiled->start[task]].finish,
                              .finish = fired[compiled->finish[task]].finish,
                              .group = on[task]});
    for (tn_edge_id id = 0; id < graph->edges.count; id++) {
        const tn_edge *edge = &graph->edges.at[id];
        if (compiled->transfer[id] == TN_NONE)
            continue;
        add_span(
            t, (tn_span){
                   .name = tn_arena_format(t->arena, "%s → %s", tn_name(&graph->names, edge->from),
                                           tn_name(&graph->names, edge->to)),
                   .note = tn_arena_format(t->arena, "to %s", processor_name(t, on[edge->to])),
                   .start = fired[compiled->finish[edge->from]].finish,
                   .finish = fired[compiled->transfer[id]].finish,
                   .group = group_named(t, "transfers from", processor_name(t, on[edge->from]))});
    }
}

/* A net's first hosts are the machine's processors. */
static uint32_t group_of(tracer *t, tn_transition_id id)
{
    const tn_net *net = t->prepared->experiment.net;
    const tn_transition *transition = &net->transitions.at[id];
    if (transition->host >= t->prepared->model->machine.processors.count)
        return group_named(t, "transition", tn_transition_name(net, id));
    return transition->destination == TN_NONE
               ? transition->host
               : group_named(t, "transfers from", processor_name(t, transition->host));
}

static void add_activities(tracer *t)
{
    static const char *const notes[] = {[TN_STILL_RUNNING] = "still running",
                                        [TN_FIRED] = NULL,
                                        [TN_STOPPED] = "disabled, or changed speed"};
    for (size_t i = 0; i < t->recording->count; i++) {
        const tn_episode *episode = &t->recording->episodes[i];
        add_span(t, (tn_span){.name = tn_arena_copy(t->arena,
                                                    tn_transition_name(t->prepared->experiment.net,
                                                                       episode->transition)),
                              .note = notes[episode->fate],
                              .start = episode->start,
                              .finish = episode->finish,
                              .group = group_of(t, episode->transition)});
    }
}

static tn_status fill_trace(tracer *t, tn_error *err)
{
    const tn_prepared_model *prepared = t->prepared;
    tn_trace *trace = t->trace;
    TN_TRY(tn_record_first_run(prepared, &t->scratch, &t->recording, err));
    trace->complete = t->recording->complete;
    if (!trace->complete && prepared->question.horizon != TN_LONG_RUN)
        tn_warn(&prepared->options->listener, TN_NOWHERE, "the trace ends after %d activities",
                TN_MOST_TRACED);
    const tn_graph *graph = &prepared->model->graph;
    bool by_task = tn_runs_each_task(prepared);
    trace->spans.at = TN_ARRAY(
        t->arena, tn_span, by_task ? graph->tasks.count + graph->edges.count : t->recording->count);
    if (!trace->spans.at)
        return tn_no_memory(err);
    for (tn_processor_id on = 0; on < prepared->model->machine.processors.count; on++)
        group_named(t, "processor", processor_name(t, on));
    (by_task ? add_tasks : add_activities)(t);
    TN_SLICE_TAKE(trace->groups, t->arena, t->groups.list.count);
    for (uint32_t i = 0; i < trace->groups.count; i++)
        trace->groups.at[i] = tn_arena_copy(t->arena, tn_name(&t->groups, i));
    if (!t->arena->failed)
        tn_stack_spans(trace->spans.at, trace->spans.count, &t->scratch);
    return t->scratch.failed || t->arena->failed ? tn_no_memory(err) : TN_OK;
}

tn_status tn_trace_first_run(const tn_prepared_model *prepared, tn_arena *arena, tn_trace *trace,
                             tn_error *err)
{
    tracer t = {.prepared = prepared, .trace = trace, .arena = arena};
    tn_status status = fill_trace(&t, err);
    tn_names_free(&t.groups);
    tn_arena_free(&t.scratch);
    return status;
}
