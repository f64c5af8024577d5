/*     |start_T| --> |submit_T| --> queued_T --> |admit_T| --> launching_T --> [launch_T] --> run_T
 *
 *     run_T --> [task_T] --> tried_T --> |succeed_T|
 *       ^                       +------> |retry_T| --> failures_T
 *       +-----------------------------------+
 *
 * The first row is there if the runtime has a launcher, and `tried_T` if an attempt can fail. */
#include "compile/runtime.h"

static tn_transition constant_wait(tn_builder *b, double time)
{
    return tn_activity_of(b, TN_NONE, time, &TN_CONSTANT_LAW);
}

static tn_dispatcher add_line_places(tn_builder *b, tn_place_id cores, const char *name)
{
    tn_place_id head = tn_new_place(b, TN_LABEL("first", name, NULL), 0);
    return (tn_dispatcher){cores, head, tn_new_place(b, TN_LABEL("last", name, NULL), 0), false};
}

/* ---- The machine ---- */

static tn_place_id add_pool(tn_builder *b, const tn_pool *pool)
{
    const tn_machine *machine = &b->model->machine;
    bool is_memory = pool->kind == TN_POOL_MEMORY;
    const char *name =
        pool->kind == TN_POOL_RUNNING
            ? TN_RUNNING_POOL
            : tn_name(is_memory ? &machine->names : &machine->pool_names, pool->owner);
    tn_label label = pool->kind == TN_POOL_RUNNING
                         ? TN_LABEL("slots", NULL, NULL)
                         : TN_LABEL(is_memory ? "memory" : "pool", name, NULL);
    tn_place_id place = tn_new_place(b, label, (tn_tokens)pool->size);
    tn_new_measure(b, is_memory ? "memory" : "utilization", name,
                   tn_utilization_of(place, pool->size));
    return place;
}

tn_runtime_net tn_add_runtime(tn_builder *b)
{
    const tn_job *job = b->job;
    tn_runtime_net r = {.b = b,
                        .job = job,
                        .stations = tn_add_stations(b),
                        .pools = TN_ARRAY(&b->scratch, tn_place_id, job->pool_count),
                        .launcher = TN_NONE};
    for (uint32_t id = 0; r.pools && id < job->pool_count; id++) {
        r.pools[id] = job->pools[id].kind == TN_POOL_CORES ? id : add_pool(b, &job->pools[id]);
        if (job->features & (TN_WITH_NEEDS | TN_WITH_LAUNCHER))
            b->net->failed |= !TN_PUSH(b->net->pools, r.pools[id]);
    }
    if (job->features & TN_WITH_LAUNCHER) {
        tn_place_id idle = tn_new_place(b, TN_LABEL("launcher", NULL, NULL), 1);
        r.launcher = tn_net_add_line(b->net, add_line_places(b, idle, "launcher"));
    }
    for (uint32_t i = 0; i < job->slowdown_count; i++)
        b->net->failed |= !TN_PUSH(b->net->slowdowns, job->slowdowns[i]);
    b->net->ends_first = true;
    return r;
}

/* Where tasks have no pool in common, they borrow the token of a place that is never empty. */
tn_dispatcher_id tn_add_common_dispatcher(const tn_runtime_net *r)
{
    uint32_t pool = tn_common_pool(r->job, 0);
    if (!r->job->has_one_queue && r->job->processor_count > 1)
        pool = TN_NONE;
    if (pool != TN_NONE)
        return tn_net_add_dispatcher(r->b->net, r->pools[pool]);
    tn_place_id turn = tn_new_place(r->b, TN_LABEL("turn", NULL, NULL), 1);
    r->b->net->failed |= !TN_PUSH(r->b->net->counters, turn);
    return tn_net_add_dispatcher(r->b->net, turn);
}

void tn_serve_first_come(tn_builder *b, tn_dispatcher_id id, const char *name)
{
    if (b->net->failed)
        return;
    tn_dispatcher *dispatcher = &b->net->dispatchers.at[id];
    *dispatcher = add_line_places(b, dispatcher->cores, name);
    dispatcher->passing = true;
}

/* ---- A task ---- */

void tn_take_needs(const tn_runtime_net *r, tn_transition_id id, tn_dispatcher_id dispatcher,
                   tn_task_id task)
{
    bool is_member = dispatcher != TN_NONE && !r->b->net->failed;
    tn_place_id turn = is_member ? r->b->net->dispatchers.at[dispatcher].cores : TN_NONE;
    TN_EACH_NEED (need, r->job, task) {
        tn_takes(r->b, id, r->pools[need->pool], (tn_tokens)need->amount);
        turn = turn == r->pools[need->pool] ? TN_NONE : turn;
    }
    if (turn != TN_NONE) {
        tn_takes(r->b, id, turn, 1);
        tn_gives(r->b, id, turn, 1);
    }
    tn_add_role(r->b, id, TN_DISPATCHES, task);
}

static tn_transition_id pass_launcher(const tn_runtime_net *r, const tn_placed_task *t,
                                      tn_transition_id dispatch)
{
    tn_builder *b = r->b;
    tn_transition_id submit =
        tn_add_step(b, dispatch, tn_task_label(r, "held", t), tn_task_label(r, "submit", t),
                    tn_immediate_transition(t->priority, 1));
    tn_transition first = tn_immediate_transition(TN_SERVING_PRIORITY, 1);
    first.dispatcher = r->launcher;
    first.behind = tn_new_place(b, tn_task_label(r, "next_launch", t), 0);
    tn_transition_id admit =
        tn_add_step(b, submit, tn_task_label(r, "queued", t), tn_task_label(r, "admit", t), first);
    tn_transition_id launch =
        tn_add_step(b, admit, tn_task_label(r, "launching", t), tn_task_label(r, "launch", t),
                    constant_wait(b, r->job->tasks[t->task].launch));
    if (b->net->failed)
        return launch;
    b->net->transitions.at[submit].joins = admit;
    tn_takes(b, admit, b->net->dispatchers.at[r->launcher].cores, 1);
    tn_gives(b, launch, b->net->dispatchers.at[r->launcher].cores, 1);
    return launch;
}

tn_transition_id tn_add_launch(const tn_runtime_net *r, const tn_placed_task *t,
                               tn_transition_id dispatch)
{
    tn_transition_id start =
        r->job->tasks[t->task].launch > 0 ? pass_launcher(r, t, dispatch) : dispatch;
    tn_add_role(r->b, start, TN_STARTS, t->task);
    return start;
}

/* As tn_retry_weight, with the failures counted in a place that a success empties. */
static void limit_retries(const tn_runtime_net *r, const tn_placed_task *t,
                          tn_transition_id succeed, tn_transition_id retry)
{
    tn_builder *b = r->b;
    const tn_job_task *task = &r->job->tasks[t->task];
    tn_place_id failures = tn_new_place(b, tn_task_label(r, "failures", t), 0);
    const tn_op weight[] = {tn_number_op(task->fail),   tn_number_op(1),
                            tn_number_op(task->fail),   tn_number_op(task->retries),
                            tn_tokens_op(failures),     tn_operator(TN_OP_SUBTRACT),
                            tn_operator(TN_OP_POWER),   tn_operator(TN_OP_SUBTRACT),
                            tn_operator(TN_OP_MULTIPLY)};
    tn_expr_id rate = tn_new_expr(b, weight, TN_LENGTH(weight));
    tn_expr_id all = tn_new_expr(b, (tn_op[]){tn_tokens_op(failures)}, 1);
    tn_net_add_arc(b->net, succeed, TN_INPUT, (tn_arc){failures, 1, all});
    tn_gives(b, retry, failures, 1);
    if (!b->net->failed)
        b->net->transitions.at[retry].rate_expr = rate;
}

/* Returns the transition of success. */
static tn_transition_id add_retries(const tn_runtime_net *r, const tn_placed_task *t,
                                    tn_place_id running, tn_transition_id run)
{
    tn_builder *b = r->b;
    const tn_job_task *task = &r->job->tasks[t->task];
    tn_place_id tried = tn_new_place(b, tn_task_label(r, "tried", t), 0);
    tn_transition choice = tn_immediate_transition(t->priority, 1 - task->fail);
    choice.activity = (uint32_t)tn_further_activities(b->model, t->task) + TN_ENDING_ACTIVITY;
    tn_transition_id succeed = tn_new_transition(b, tn_task_label(r, "succeed", t), choice);
    choice.rate = task->fail;
    tn_transition_id retry = tn_new_transition(b, tn_task_label(r, "retry", t), choice);
    tn_gives(b, run, tried, 1);
    tn_takes(b, succeed, tried, 1);
    tn_takes(b, retry, tried, 1);
    tn_gives(b, retry, running, 1);
    if (t->fetches > 0)
        tn_gives(b, retry, t->fetched, t->fetches);
    tn_add_role(b, retry, TN_FAILS, t->task);
    if (task->retries != TN_UNLIMITED_RETRIES)
        limit_retries(r, t, succeed, retry);
    return succeed;
}

tn_transition_id tn_add_attempts(const tn_runtime_net *r, const tn_placed_task *t,
                                 tn_transition_id start)
{
    tn_builder *b = r->b;
    const tn_job_task *task = &r->job->tasks[t->task];
    const tn_station *processor = &r->stations.processors[task->processor];
    tn_transition attempt = tn_activity_of(b, t->task, t->mean, r->job->timers[t->task].law);
    attempt.host = processor->host;
    attempt.elapsed = task->elapsed;
    attempt.slowdown = task->slowdown;
    tn_place_id running = (tn_place_id)b->net->places.count;
    tn_transition_id run =
        tn_add_step(b, start, tn_task_label(r, "run", t), tn_task_label(r, "task", t), attempt);
    if (t->fetches > 0)
        tn_takes(b, run, t->fetched, t->fetches);
    tn_add_role(b, run, TN_WORKS, t->task);
    tn_transition_id end = task->fail > 0 ? add_retries(r, t, running, run) : run;
    tn_enter_station(b, start, processor);
    tn_leave_station(b, end, processor);
    return end;
}

void tn_end_task(const tn_runtime_net *r, tn_transition_id id, tn_task_id task)
{
    TN_EACH_NEED (need, r->job, task)
        tn_gives(r->b, id, r->pools[need->pool], (tn_tokens)need->amount);
    if (tn_group_size(r->job->graph->outputs, task) == 0)
        tn_gives(r->b, id, r->done, 1);
    tn_add_role(r->b, id, TN_FINISHES, task);
}

/* ---- Constant waits ---- */

tn_place_id tn_add_lag(const tn_runtime_net *r, tn_edge_id edge, tn_transition_id *end)
{
    const tn_graph *graph = r->job->graph;
    const char *from = tn_name(&graph->names, graph->edges.at[edge].from);
    const char *to = tn_name(&graph->names, graph->edges.at[edge].to);
    double lag = tn_job_lag(r->job, edge);
    if (lag == 0)
        return TN_NONE;
    tn_place_id place = tn_new_place(r->b, TN_LABEL("lagging", from, to), 0);
    *end = tn_new_transition(r->b, TN_LABEL("lag", from, to), constant_wait(r->b, lag));
    tn_takes(r->b, *end, place, 1);
    return place;
}

static tn_transition_id add_wait(tn_builder *b, const char *name, double time, tn_places *gates)
{
    tn_place_id place = tn_new_place(b, TN_LABEL("before", name, NULL), !gates);
    tn_transition_id id =
        tn_new_transition(b, TN_LABEL("wait", name, NULL), constant_wait(b, time));
    tn_takes(b, id, place, 1);
    b->net->failed |= gates && !TN_PUSH(*gates, place);
    return id;
}

void tn_add_releases(const tn_runtime_net *r, tn_places *gates)
{
    const tn_job *job = r->job;
    tn_transition_id origin = job->origin > 0 ? add_wait(r->b, NULL, job->origin, gates) : TN_NONE;
    for (tn_task_id task = 0; task < job->task_count; task++) {
        double release = job->tasks[task].release;
        if (release > 0)
            tn_gives(r->b,
                     release == job->origin
                         ? origin
                         : add_wait(r->b, tn_name(&job->graph->names, task), release, gates),
                     r->first_inbox + task, 1);
    }
}
