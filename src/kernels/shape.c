#include "kernels/shape.h"

#include "base/heap.h"
#include "net/rules.h"

typedef struct {
    enum { UNREAD, CORES, INBOX, TIMED } kind;
    uint32_t reader; /* the processor, the task or the timed transition */
    uint32_t writers;
} place_role;

typedef struct {
    const tn_net *net;
    tn_shape *shape;
    place_role *places;
    tn_transition_id *starts; /* [tasks] */
    uint32_t *next;           /* [tasks]; the task that waits for its start, or TN_NONE */
    uint32_t *waiting;        /* [tasks]; the tokens that it lacks at first */
    tn_pair *pairs;           /* [the larger of tasks and edges] */
    tn_heap heap;             /* [tasks] */
} recogniser;

static bool is_plain(const tn_net *net, tn_transition_id id)
{
    const tn_transition *t = &net->transitions.at[id];
    tn_arcs outputs = tn_net_arcs(net, id, TN_OUTPUT);
    for (const tn_arc *arc = outputs.begin; arc < outputs.end; arc++)
        if (arc->weight != 1)
            return false;
    return t->rate == 1 && tn_share_of(net, t) == TN_NONE &&
           tn_arc_count(net, id, TN_INHIBITOR) == 0 &&
           tn_arc_count(net, id, TN_INPUT) == (t->immediate ? 2 : 1) &&
           t->immediate == (t->dispatcher != TN_NONE);
}

static bool claim(recogniser *r, tn_place_id place, place_role role)
{
    bool was_free = r->places[place].kind == UNREAD && !r->net->is_counter[place];
    r->places[place] = role;
    return was_free;
}

/* Each place but those of the cores has at most one reader, so nothing competes for its tokens. */
static bool find_readers(recogniser *r)
{
    const tn_net *net = r->net;
    tn_shape *shape = r->shape;
    for (uint32_t id = 0; id < shape->processor_count; id++) {
        tn_place_id cores = net->dispatchers.at[id].cores;
        shape->processors[id].cores = (uint32_t)net->places.at[cores].initial;
        if (!claim(r, cores, (place_role){CORES, id, 0}) || shape->processors[id].cores == 0)
            return false;
    }
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        const tn_transition *t = &net->transitions.at[id];
        if (!is_plain(net, id))
            return false;
        const tn_arc *arc = tn_net_arcs(net, id, TN_INPUT).begin;
        if (!t->immediate) {
            if (!claim(r, arc->place, (place_role){TIMED, id, 0}) || arc->weight != 1 ||
                net->places.at[arc->place].initial != 0)
                return false;
            continue;
        }
        arc += arc->place == net->dispatchers.at[t->dispatcher].cores;
        uint32_t task = shape->task_count++;
        shape->tasks[task] = (tn_shape_task){t->dispatcher, TN_NONE, t->rank, t->priority};
        r->starts[task] = id;
        r->next[task] = TN_NONE;
        r->waiting[task] = (uint32_t)(arc->weight - net->places.at[arc->place].initial);
        if (!claim(r, arc->place, (place_role){INBOX, task, 0}) || arc->weight == 0)
            return false;
    }
    return true;
}

static uint32_t add_timer(recogniser *r, tn_transition_id id)
{
    const tn_transition *t = &r->net->transitions.at[id];
    tn_shape *shape = r->shape;
    const tn_law *law = &r->net->laws.at[t->law];
    shape->means[shape->timer_count] = t->mean;
    shape->activities[shape->timer_count] = t->activity;
    shape->laws[shape->timer_count] = law;
    shape->all_exponential &= law->family == TN_EXPONENTIAL;
    shape->has_atoms |= tn_law_has_atoms(law);
    return shape->timer_count++;
}

static void add_edge(recogniser *r, uint32_t from, place_role *inbox, uint32_t timer)
{
    inbox->writers++;
    r->shape->edges[r->shape->edge_count++] = (tn_shape_edge){from, inbox->reader, timer};
}

/* A transfer has one writer, and leads to one task. */
static bool follow_transfer(recogniser *r, uint32_t from, place_role *outbox)
{
    tn_arcs outputs = tn_net_arcs(r->net, outbox->reader, TN_OUTPUT);
    if (outbox->writers++ > 0 || outputs.end - outputs.begin != 1 ||
        r->places[outputs.begin->place].kind != INBOX)
        return false;
    add_edge(r, from, &r->places[outputs.begin->place], add_timer(r, outbox->reader));
    return true;
}

/* A task's last transition gives back its core, and may feed tasks and transfers. */
static bool follow_end(recogniser *r, uint32_t task, tn_transition_id end)
{
    bool frees_core = false;
    tn_arcs outputs = tn_net_arcs(r->net, end, TN_OUTPUT);
    for (const tn_arc *arc = outputs.begin; arc < outputs.end; arc++) {
        place_role *place = &r->places[arc->place];
        if (place->kind == CORES && place->reader != r->shape->tasks[task].processor)
            return false;
        if (place->kind == TIMED && !follow_transfer(r, task, place))
            return false;
        if (place->kind == INBOX)
            add_edge(r, task, place, TN_NONE);
        frees_core |= place->kind == CORES;
    }
    return frees_core;
}

/* A start that keeps the core marks one timed transition, and may let one other task start. */
static bool follow_start(recogniser *r, uint32_t task)
{
    tn_arcs outputs = tn_net_arcs(r->net, r->starts[task], TN_OUTPUT);
    for (const tn_arc *arc = outputs.begin; arc < outputs.end; arc++)
        if (r->places[arc->place].kind == CORES)
            return follow_end(r, task, r->starts[task]);

    tn_transition_id run = TN_NONE;
    for (const tn_arc *arc = outputs.begin; arc < outputs.end; arc++) {
        place_role *place = &r->places[arc->place];
        if (place->kind == TIMED && run == TN_NONE && place->writers == 0)
            run = place->reader;
        else if (place->kind == INBOX && r->next[task] == TN_NONE)
            r->next[task] = place->reader;
        else
            return false;
        place->writers++;
    }
    if (run == TN_NONE)
        return false;
    r->shape->tasks[task].timer = add_timer(r, run);
    return follow_end(r, task, run);
}

/* Every task gets exactly the tokens that it lacks, so it starts at most once. */
static bool follow_tasks(recogniser *r)
{
    for (uint32_t task = 0; task < r->shape->task_count; task++)
        if (!follow_start(r, task))
            return false;
    for (tn_place_id place = 0; place < r->net->places.count; place++)
        if (r->places[place].kind == INBOX &&
            r->places[place].writers != r->waiting[r->places[place].reader])
            return false;
    return true;
}

/* Starts never tie, those that take no time come first, and otherwise they agree with Z. */
static bool priorities_are_regular(recogniser *r)
{
    tn_shape *shape = r->shape;
    for (uint32_t task = 0; task < shape->task_count; task++)
        tn_heap_push(&r->heap, task, -(double)shape->tasks[task].priority);
    for (const tn_shape_task *before = NULL; r->heap.count > 0;) {
        const tn_shape_task *task = &shape->tasks[tn_heap_pop(&r->heap).item];
        bool instant = task->timer == TN_NONE;
        bool same_class = before && (before->timer == TN_NONE) == instant;
        if (before && (before->priority == task->priority ||
                       (same_class ? before->rank >= task->rank : instant)))
            return false;
        before = task;
    }
    return true;
}

static void index_shape(recogniser *r, tn_arena *arena)
{
    tn_shape *shape = r->shape;
    for (uint32_t edge = 0; edge < shape->edge_count; edge++)
        r->pairs[edge] = (tn_pair){shape->edges[edge].to, edge};
    shape->inputs = tn_group(r->pairs, shape->edge_count, shape->task_count, arena);
    for (uint32_t edge = 0; edge < shape->edge_count; edge++)
        r->pairs[edge].key = shape->edges[edge].from;
    shape->outputs = tn_group(r->pairs, shape->edge_count, shape->task_count, arena);

    for (uint32_t task = 0; task < shape->task_count; task++)
        tn_heap_push(&r->heap, task, shape->tasks[task].rank);
    for (uint32_t i = 0; i < shape->task_count; i++) {
        uint32_t task = tn_heap_pop(&r->heap).item;
        r->pairs[i] = (tn_pair){shape->tasks[task].processor, task};
    }
    shape->members = tn_group(r->pairs, shape->task_count, shape->processor_count, arena);
}

/* False if some task waits for itself. */
static bool order_tasks(recogniser *r)
{
    tn_shape *shape = r->shape;
    uint32_t count = 0;
    for (uint32_t task = 0; task < shape->task_count; task++)
        if (r->waiting[task] == 0)
            shape->order[count++] = task;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t task = shape->order[i];
        if (r->next[task] != TN_NONE && --r->waiting[r->next[task]] == 0)
            shape->order[count++] = r->next[task];
        TN_EACH (edge, shape->outputs, task)
            if (--r->waiting[shape->edges[*edge].to] == 0)
                shape->order[count++] = shape->edges[*edge].to;
    }
    return count == shape->task_count;
}

static bool holds_back(const recogniser *r, uint32_t task, uint32_t follower)
{
    TN_EACH (edge, r->shape->outputs, task)
        if (r->shape->edges[*edge].to == follower)
            return true;
    return r->next[task] == follower;
}

/* Tasks wait for a start only where a processor's tasks form one list. `last` is zeroed scratch:
 * for each processor, 1 + its latest task. */
static bool find_lists(recogniser *r, uint32_t *last)
{
    tn_shape *shape = r->shape;
    for (uint32_t id = 0; id < shape->processor_count; id++)
        shape->processors[id].in_order = true;
    for (uint32_t i = 0; i < shape->task_count; i++) {
        uint32_t task = shape->order[i];
        uint32_t processor = shape->tasks[task].processor;
        if (last[processor] && !holds_back(r, last[processor] - 1, task))
            shape->processors[processor].in_order = false;
        last[processor] = task + 1;
    }
    for (uint32_t task = 0; task < shape->task_count; task++) {
        uint32_t processor = shape->tasks[task].processor;
        if (r->next[task] == TN_NONE)
            continue;
        shape->has_lists = true;
        if (!shape->processors[processor].in_order ||
            shape->tasks[r->next[task]].processor != processor)
            return false;
    }
    return true;
}

static bool find_measured(recogniser *r)
{
    const tn_question *question = r->shape->question;
    for (size_t i = 0; i < question->measure_count; i++) {
        const tn_measure *measure = &question->measures[i];
        if (measure->kind != TN_MEASURE_TOKENS || r->places[measure->subject].kind != CORES)
            return false;
        r->shape->measured[i] = r->places[measure->subject].reader;
    }
    return true;
}

static void allocate(recogniser *r, tn_arena *arena, tn_arena *scratch)
{
    const tn_net *net = r->net;
    size_t tasks = 0;
    size_t edges = 0; /* at most */
    for (tn_transition_id id = 0; id < net->transitions.count; id++) {
        tasks += net->transitions.at[id].immediate;
        edges += tn_arc_count(net, id, TN_OUTPUT);
    }
    size_t timers = net->transitions.count - tasks;
    tn_shape *shape = r->shape;
    shape->tasks = TN_ARRAY(arena, tn_shape_task, tasks);
    shape->edges = TN_ARRAY(arena, tn_shape_edge, edges);
    shape->processors = TN_ARRAY(arena, tn_shape_processor, shape->processor_count);
    shape->order = TN_ARRAY(arena, uint32_t, tasks);
    shape->means = TN_ARRAY(arena, double, timers);
    shape->activities = TN_ARRAY(arena, uint64_t, timers);
    shape->laws = TN_ARRAY(arena, const tn_law *, timers);
    shape->measured = TN_ARRAY(arena, uint32_t, shape->question->measure_count);
    r->places = TN_ARRAY(scratch, place_role, net->places.count);
    r->starts = TN_ARRAY(scratch, tn_transition_id, tasks);
    r->next = TN_ARRAY(scratch, uint32_t, tasks);
    r->waiting = TN_ARRAY(scratch, uint32_t, tasks);
    r->pairs = TN_ARRAY(scratch, tn_pair, edges > tasks ? edges : tasks);
    r->heap = tn_heap_create(tasks, scratch);
}

bool tn_recognise_shape(const tn_net *net, const tn_question *question, tn_shape *shape,
                        tn_arena *arena)
{
    if (!net->ends_first || net->platform || net->exprs.count > 0 || net->has_capacities ||
        net->has_lines || question->horizon != TN_UNTIL_GOAL || question->goal)
        return false;
    *shape = (tn_shape){.processor_count = (uint32_t)net->dispatchers.count,
                        .all_exponential = true,
                        .question = question};
    recogniser r = {.net = net, .shape = shape};
    tn_arena scratch = {0};
    allocate(&r, arena, &scratch);
    uint32_t *last = TN_ARRAY(&scratch, uint32_t, shape->processor_count);
    arena->failed |= scratch.failed;

    bool fits = !arena->failed && find_readers(&r) && shape->task_count > 0 && find_measured(&r) &&
                follow_tasks(&r) && priorities_are_regular(&r);
    if (fits)
        index_shape(&r, arena);
    fits = fits && !arena->failed && order_tasks(&r) && find_lists(&r, last);
    tn_arena_free(&scratch);
    return fits;
}
