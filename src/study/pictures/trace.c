#include "study/pictures/trace.h"

#include "study/pictures/trace_run.h"
#include "study/prepare.h"

typedef struct {
    const tn_prepared_model *prepared;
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

/* ---- A job's record ---- */

static const char *task_name(const tracer *t, tn_task_id task)
{
    return tn_name(&t->prepared->model->graph.names, task);
}

static const char *needs_note(const tracer *t, tn_task_id task)
{
    const tn_job *job = t->prepared->compiled.job;
    const char *note = NULL;
    TN_EACH_NEED (need, job, task) {
        const tn_pool *pool = &job->pools[need->pool];
        if (pool->kind == TN_POOL_RUNNING || (pool->kind == TN_POOL_CORES && need->amount == 1))
            continue;
        note = tn_arena_format(t->arena, "%s%s%.0f %s", note ? note : "holds ", note ? ", " : "",
                               need->amount * pool->unit,
                               pool->kind == TN_POOL_CORES ? "cores"
                               : pool->kind == TN_POOL_MEMORY
                                   ? "bytes of memory"
                                   : tn_name(&job->model->machine.pool_names, pool->owner));
    }
    return note;
}

static void add_launches(tracer *t, const tn_record *record)
{
    const tn_job *job = t->prepared->compiled.job;
    double start_up = job->model->machine.runtime.start_up;
    if (start_up > 0)
        add_span(t, (tn_span){.name = "start-up",
                              .finish = start_up,
                              .group = group_named(t, "runtime", "start-up")});
    for (tn_task_id id = 0; id < job->task_count; id++) {
        const tn_task_record *task = &record->tasks[id];
        if (job->tasks[id].launch == 0)
            continue;
        add_span(t, (tn_span){task_name(t, id), "not yet launched", task->dispatched, task->start,
                              .group = task->processor});
        add_span(t, (tn_span){task_name(t, id), NULL, task->launched, task->start,
                              .group = group_named(t, "runtime", "launcher")});
    }
}

/* A task's start moves on to that of its last attempt. */
static void add_attempts(tracer *t, tn_record *record)
{
    for (const tn_failure *f = record->failures; f < record->failures + record->failure_count;
         f++) {
        tn_task_record *task = &record->tasks[f->task];
        add_span(t, (tn_span){task_name(t, f->task), "failed", task->start, f->time,
                              .group = task->processor});
        task->start = f->time;
    }
    for (tn_task_id id = 0; id < t->prepared->compiled.job->task_count; id++) {
        const tn_task_record *task = &record->tasks[id];
        add_span(t, (tn_span){task_name(t, id), needs_note(t, id), task->start, task->finish,
                              .group = task->processor});
    }
}

static void add_transfers(tracer *t, const tn_record *record)
{
    const tn_job *job = t->prepared->compiled.job;
    for (tn_edge_id id = 0; id < job->edge_count; id++) {
        const tn_edge *edge = &job->graph->edges.at[id];
        if (job->timers[job->task_count + id].mean == 0)
            continue;
        const char *from = processor_name(t, record->tasks[edge->from].processor);
        const char *to = processor_name(t, record->tasks[edge->to].processor);
        add_span(t, (tn_span){.name = tn_arena_format(t->arena, "%s → %s", task_name(t, edge->from),
                                                      task_name(t, edge->to)),
                              .note = tn_arena_format(t->arena, "to %s", to),
                              .start = record->transfers[id].start,
                              .finish = record->transfers[id].finish,
                              .group = group_named(t, "transfers from", from)});
    }
}

static tn_status trace_job(tracer *t, tn_error *err)
{
    const tn_job *job = t->prepared->compiled.job;
    tn_record record;
    TN_TRY(tn_record_first_run(&t->prepared->experiment, tn_side_run_settings(t->prepared),
                               &t->scratch, &record, err));
    t->trace->complete = record.failure_count < TN_MOST_FAILURES;
    t->trace->spans.at =
        TN_ARRAY(t->arena, tn_span,
                 1 + 3 * (size_t)job->task_count + job->edge_count + record.failure_count);
    if (!t->trace->spans.at)
        return tn_no_memory(err);
    add_launches(t, &record);
    add_attempts(t, &record);
    add_transfers(t, &record);
    return TN_OK;
}

/* ---- Any net's activities ---- */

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

static tn_status trace_net(tracer *t, tn_error *err)
{
    static const char *const notes[] = {[TN_STILL_RUNNING] = "still running",
                                        [TN_FIRED] = NULL,
                                        [TN_STOPPED] = "disabled, or changed speed"};
    const tn_recording *recording;
    TN_TRY(tn_watch_first_run(t->prepared, &t->scratch, &recording, err));
    t->trace->complete = recording->complete;
    if (!(t->trace->spans.at = TN_ARRAY(t->arena, tn_span, recording->count)))
        return tn_no_memory(err);
    for (size_t i = 0; i < recording->count; i++) {
        const tn_episode *episode = &recording->episodes[i];
        add_span(t, (tn_span){.name = tn_arena_copy(t->arena,
                                                    tn_transition_name(t->prepared->experiment.net,
                                                                       episode->transition)),
                              .note = notes[episode->fate],
                              .start = episode->start,
                              .finish = episode->finish,
                              .group = group_of(t, episode->transition)});
    }
    return TN_OK;
}

static tn_status fill_trace(tracer *t, tn_error *err)
{
    const tn_prepared_model *prepared = t->prepared;
    tn_trace *trace = t->trace;
    for (tn_processor_id on = 0; on < prepared->model->machine.processors.count; on++)
        group_named(t, "processor", processor_name(t, on));
    TN_TRY((tn_runs_each_task(prepared) ? trace_job : trace_net)(t, err));
    if (!trace->complete && prepared->question.horizon != TN_LONG_RUN)
        tn_warn(&prepared->options->listener, TN_NOWHERE, "the trace ends after %d %s",
                TN_MOST_TRACED,
                tn_runs_each_task(prepared) ? "failures, but for last attempts" : "activities");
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
