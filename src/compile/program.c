/* From a program to a net. Each part leads from one place to another, and a task has a copy for
 * each processor that it can get:
 *
 *     in_T --> |start_T_P| --> run_T_P --> [task_T_P] --> the next part's place
 *                   ^                          |
 *                   +-------- cores_P <--------+
 *
 * Within an instant, the constructs route their tokens first. Then the processors, in order, each
 * take the ready task that is first in the file. */
#include "compile/program.h"

#include <stdlib.h>

#include "compile/stations.h"
#include "compile/workloads.h"
#include "model/program.h"

enum { MOST_TASK_COPIES = 4000000 };

typedef struct {
    tn_builder *b;
    tn_processor_id only;           /* of a job that holds one core throughout; else TN_NONE */
    uint32_t processors;            /* those that a task can get */
    TN_VECTOR(tn_place_id) holders; /* run_T_P, by task and then by processor */
} compiler;

static void add_part(compiler *c, const tn_part *part, tn_ends span);

static const char *processor_name(const compiler *c, tn_processor_id on)
{
    return on == TN_NONE ? NULL : tn_name(&c->b->model->machine.names, on);
}

/* A construct is named after its first task. */
static tn_label label(const compiler *c, const char *role, const tn_part *part)
{
    while (part->members)
        part = part->members;
    return TN_LABEL(role, tn_name(&c->b->model->graph.names, part->task),
                    processor_name(c, c->only));
}

static tn_place_id add_place(const compiler *c, const char *role, const tn_part *part)
{
    return tn_new_place(c->b, label(c, role, part), 0);
}

/* Above those of all starts, and not used before, so that only the ways of one choice compete. */
static int32_t fresh_priority(const compiler *c)
{
    return INT32_MAX - (int32_t)c->b->net->transitions.count;
}

static tn_transition_id add_move(const compiler *c, tn_label name, tn_transition move, tn_ends span)
{
    tn_transition_id id = tn_new_transition(c->b, name, move);
    tn_takes(c->b, id, span.from, 1);
    tn_gives(c->b, id, span.to, 1);
    return id;
}

/* ---- Tasks ---- */

/* Each copy has random numbers of its own. With the task's, a round of a loop on one processor
 * would repeat the draw of an earlier round on another. */
static tn_transition run_of(const compiler *c, tn_task_id task, tn_processor_id on)
{
    double mean = tn_task_mean(c->b->model, task, on);
    if (mean == 0)
        return tn_immediate_transition(fresh_priority(c), 1);
    tn_transition run = tn_activity_of(c->b, TN_NONE, mean, tn_task_law(c->b->model, task, on));
    run.host = on;
    return run;
}

static void add_copy(compiler *c, tn_task_id task, tn_processor_id on, tn_ends span)
{
    tn_builder *b = c->b;
    const char *name = tn_name(&b->model->graph.names, task);
    tn_place_id running = tn_new_place(b, TN_LABEL("run", name, processor_name(c, on)), 0);
    b->net->failed |= !TN_PUSH(c->holders, running);

    tn_transition start = tn_immediate_transition((int32_t)(c->processors - on), 1);
    start.dispatcher = on;
    start.rank = task;
    tn_transition_id first = add_move(c, TN_LABEL("start", name, processor_name(c, on)), start,
                                      (tn_ends){span.from, running});
    tn_transition_id last = add_move(c, TN_LABEL("task", name, processor_name(c, on)),
                                     run_of(c, task, on), (tn_ends){running, span.to});
    tn_takes(b, first, on, 1);
    tn_gives(b, last, on, 1);
}

static void add_task(compiler *c, const tn_part *part, tn_ends span)
{
    tn_processor_id own = c->b->model->machine.unlimited ? part->task : c->only;
    if (own != TN_NONE)
        add_move(c, label(c, "task", part), run_of(c, part->task, own), span);
    for (tn_processor_id on = 0; own == TN_NONE && on < c->processors; on++)
        add_copy(c, part->task, on, span);
}

/* ---- Constructs ---- */

static void add_series(compiler *c, const tn_part *part, tn_ends span)
{
    for (const tn_part *member = part->members; member; member = member->next) {
        tn_place_id next = member->next ? add_place(c, "in", member->next) : span.to;
        add_part(c, member, (tn_ends){span.from, next});
        span.from = next;
    }
}

static void add_choice(compiler *c, const tn_part *part, tn_ends span)
{
    int32_t priority = fresh_priority(c);
    for (const tn_part *member = part->members; member; member = member->next) {
        tn_place_id chosen = add_place(c, "in", member);
        add_move(c, label(c, "choose", member),
                 tn_immediate_transition(priority, member->probability),
                 (tn_ends){span.from, chosen});
        add_part(c, member, (tn_ends){chosen, span.to});
    }
}

static void add_loop(compiler *c, const tn_part *part, tn_ends span)
{
    tn_place_id looped = add_place(c, "looped", part);
    add_series(c, part, (tn_ends){span.from, looped});
    int32_t priority = fresh_priority(c);
    tn_transition_id again =
        add_move(c, label(c, "again", part),
                 tn_immediate_transition(priority, part->times ? 1 : part->again),
                 (tn_ends){looped, span.from});
    tn_transition_id leave =
        add_move(c, label(c, "leave", part), tn_immediate_transition(priority, 1 - part->again),
                 (tn_ends){looped, span.to});
    if (part->times == 0)
        return;
    tn_place_id rounds = add_place(c, "rounds", part);
    tn_tokens repeats = (tn_tokens)part->times - 1;
    tn_net_add_arc(c->b->net, again, TN_INHIBITOR, tn_plain_arc(rounds, repeats));
    tn_gives(c->b, again, rounds, 1);
    tn_takes(c->b, leave, rounds, repeats);
}

/* Returns the place that gets a token from each branch. The branches' places all follow it. */
static tn_place_id add_branches(compiler *c, const tn_part *part, tn_place_id from)
{
    tn_place_id ended = add_place(c, "ended", part);
    tn_transition_id fork = tn_new_transition(c->b, label(c, "fork", part),
                                              tn_immediate_transition(fresh_priority(c), 1));
    tn_takes(c->b, fork, from, 1);
    for (const tn_part *member = part->members; member; member = member->next) {
        tn_place_id begun = add_place(c, "in", member);
        tn_gives(c->b, fork, begun, 1);
        add_part(c, member, (tn_ends){begun, ended});
    }
    return ended;
}

static tn_transition_id add_ending(const compiler *c, tn_label name, tn_place_id to)
{
    tn_transition_id id =
        tn_new_transition(c->b, name, tn_immediate_transition(fresh_priority(c), 1));
    tn_gives(c->b, id, to, 1);
    return id;
}

static void add_parallel(compiler *c, const tn_part *part, tn_ends span)
{
    tn_place_id ended = add_branches(c, part, span.from);
    tn_takes(c->b, add_ending(c, label(c, "join", part), span.to), ended,
             (tn_tokens)part->member_count);
}

/* Makes `win` give back the cores that the holders from `first` on have. */
static void free_cores(const compiler *c, tn_transition_id win, size_t first)
{
    size_t tasks = c->processors ? (c->holders.count - first) / c->processors : 0;
    tn_op *ops = TN_ARRAY(&c->b->scratch, tn_op, 2 * tasks + 1);
    for (tn_processor_id on = 0; ops && on < c->processors; on++) {
        size_t count = 0;
        ops[count++] = tn_number_op(0);
        for (size_t task = 0; task < tasks; task++) {
            ops[count++] = tn_tokens_op(c->holders.at[first + task * c->processors + on]);
            ops[count++] = tn_operator(TN_OP_ADD);
        }
        tn_net_add_arc(c->b->net, win, TN_OUTPUT, (tn_arc){on, 1, tn_new_expr(c->b, ops, count)});
    }
}

/* One firing empties every place of the race, wherever the losers are and however many tie. */
static void add_race(compiler *c, const tn_part *part, tn_ends span)
{
    tn_builder *b = c->b;
    size_t first_holder = c->holders.count;
    tn_place_id ended = add_branches(c, part, span.from);
    tn_transition_id win = add_ending(c, label(c, "win", part), span.to);
    for (tn_place_id place = ended; !b->net->failed && place < b->net->places.count; place++) {
        const tn_op all[] = {tn_tokens_op(place), tn_number_op(1), tn_operator(TN_OP_MAX)};
        tn_expr_id weight = tn_new_expr(b, all, place == ended ? TN_LENGTH(all) : 1);
        tn_net_add_arc(b->net, win, TN_INPUT, (tn_arc){place, 1, weight});
    }
    free_cores(c, win, first_holder);
}

/* On one core, the order of the file runs branches one by one, and a race's first branch wins. */
static void add_part(compiler *c, const tn_part *part, tn_ends span)
{
    bool forks = c->only == TN_NONE;
    if (part->kind == TN_PART_TASK)
        add_task(c, part, span);
    else if (part->kind == TN_PART_CHOICE)
        add_choice(c, part, span);
    else if (part->kind == TN_PART_LOOP)
        add_loop(c, part, span);
    else if (part->kind == TN_PART_RACE && forks)
        add_race(c, part, span);
    else if (part->kind == TN_PART_RACE)
        add_part(c, part->members, span);
    else if (part->kind == TN_PART_PARALLEL && forks)
        add_parallel(c, part, span);
    else
        add_series(c, part, span);
}

/* ---- Jobs ---- */

tn_status tn_add_cores(tn_builder *b, uint64_t copies, tn_error *err)
{
    size_t tasks = b->model->graph.tasks.count;
    if (copies > 1 && copies > MOST_TASK_COPIES / tasks)
        return tn_fail(err, TN_ELIMIT,
                       "%zu tasks, each of which can run in %.0f places, are more than the %d "
                       "pairs that a net can have",
                       tasks, (double)copies, MOST_TASK_COPIES);
    b->how.dispatch = TN_DISPATCH_PRIORITY;
    b->net->ends_first = true;
    tn_add_stations(b);
    return TN_OK;
}

uint32_t tn_program_copies(const tn_model *model)
{
    const tn_machine *machine = &model->machine;
    return machine->unlimited ? 0 : tn_processors_for(machine, model->program->whole.width);
}

void tn_add_program(tn_builder *b, tn_ends span)
{
    compiler c = {.b = b, .only = TN_NONE, .processors = tn_program_copies(b->model)};
    add_part(&c, &b->model->program->whole, span);
    free(c.holders.at);
}

void tn_add_serial_job(tn_builder *b, tn_processor_id on, tn_ends span)
{
    compiler c = {.b = b, .only = on};
    if (b->model->program) {
        add_part(&c, &b->model->program->whole, span);
        return;
    }
    const tn_graph *graph = &b->model->graph;
    for (size_t i = 0; i < graph->tasks.count; i++) {
        tn_part task = {.task = graph->order[i]};
        tn_place_id next = i + 1 < graph->tasks.count
                               ? add_place(&c, "in", &(tn_part){.task = graph->order[i + 1]})
                               : span.to;
        add_task(&c, &task, (tn_ends){span.from, next});
        span.from = next;
    }
}

tn_status tn_build_program(tn_builder *b, tn_error *err)
{
    TN_TRY(tn_add_cores(b, tn_program_copies(b->model), err));
    tn_place_id begun = tn_new_place(b, TN_LABEL("begun", NULL, NULL), 1);
    tn_add_program(b, (tn_ends){begun, tn_new_place(b, TN_LABEL("done", NULL, NULL), 0)});
    return TN_OK;
}
