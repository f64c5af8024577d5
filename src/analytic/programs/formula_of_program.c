/* The formula of a structured program, and of any job on one core. */
#include "analytic/programs/formula.h"

typedef struct {
    const tn_model *model;
    tn_formula *formula;
    uint64_t cores;       /* that the job has */
    tn_processor_id home; /* where its first core is */
} reducer;

/* Where a part runs, if every branch of every fork keeps to cores of its own. */
typedef struct {
    uint64_t core;      /* the first of them */
    uint64_t uncertain; /* if not 0, its tasks may get any of the machine's first so many cores */
} placing;

static void reduce_part(const reducer *r, const tn_part *part, placing at);

static void reduce_task(const reducer *r, tn_task_id task, placing at)
{
    const tn_machine *machine = &r->model->machine;
    tn_processor_id on = machine->unlimited ? task
                         : at.core == 0     ? r->home
                                            : tn_processors_for(machine, at.core + 1) - 1;
    const tn_processor *p = machine->processors.at;
    uint32_t others = machine->unlimited ? 0 : tn_processors_for(machine, at.uncertain);
    for (tn_processor_id other = 0; other < others; other++) {
        r->formula->guessed |= !tn_runs_alike(r->model, task, on, other);
        r->formula->guessed_power |=
            p[on].busy_power - p[on].idle_power != p[other].busy_power - p[other].idle_power;
    }
    tn_push_time(r->formula, tn_task_mean(r->model, task, on), tn_task_law(r->model, task, on), on);
    tn_apply_retries(r->formula, &r->model->graph, task);
}

/* Tasks that start together on an empty machine take its cores in order. One of no time gives its
 * core straight back, so the next task takes the same. */
static bool starts_in_order(const reducer *r, const tn_part *fork)
{
    uint32_t processors = tn_processors_for(&r->model->machine, fork->width);
    for (const tn_part *member = fork->members; member; member = member->next) {
        if (member->kind != TN_PART_TASK)
            return false;
        uint32_t means = r->model->graph.tasks.at[member->task].means.count;
        for (tn_processor_id on = 0; on < means && on < processors; on++)
            if (tn_task_mean(r->model, member->task, on) == 0)
                return false;
    }
    return true;
}

/* Kuehn's remark 2: as many branches as fit run together, and such waves run one after another.
 * A race is over with its first wave. On one core, that is just what happens. */
static void reduce_fork(const reducer *r, const tn_part *fork, placing at)
{
    bool is_race = fork->kind == TN_PART_RACE;
    r->formula->regrouped |= fork->width > r->cores && r->cores > 1;
    if (at.uncertain == 0 && r->cores > 1 && !starts_in_order(r, fork))
        at.uncertain = fork->width;
    size_t waves = 0;
    for (const tn_part *member = fork->members; member && !(is_race && waves > 0); waves++) {
        size_t branches = 0;
        placing next = at;
        do {
            reduce_part(r, member, next);
            next.core += member->width;
            member = member->next;
            branches++;
        } while (member && next.core + member->width <= r->cores);
        tn_combine(r->formula, is_race ? TN_STEP_MIN : TN_STEP_MAX, branches);
    }
    tn_combine(r->formula, TN_STEP_SUM, waves);
}

/* Reduces so many members of a choice, from *next on, and returns their probability. */
static double reduce_ways(const reducer *r, const tn_part **next, uint32_t count, placing at)
{
    if (count == 1) {
        const tn_part *way = *next;
        *next = way->next;
        reduce_part(r, way, at);
        return way->probability;
    }
    double first = reduce_ways(r, next, count / 2, at);
    double both = first + reduce_ways(r, next, count - count / 2, at);
    tn_apply_step(r->formula, TN_STEP_EITHER, both > 0 ? first / both : 1);
    return both;
}

static void reduce_part(const reducer *r, const tn_part *part, placing at)
{
    const tn_part *member = part->members;
    if (part->kind == TN_PART_TASK) {
        reduce_task(r, part->task, at);
    } else if (tn_part_forks(part)) {
        reduce_fork(r, part, at);
    } else if (part->kind == TN_PART_CHOICE) {
        reduce_ways(r, &member, part->member_count, at);
    } else {
        for (; member; member = member->next)
            reduce_part(r, member, at);
        tn_combine(r->formula, TN_STEP_SUM, part->member_count);
        if (part->times > 1)
            tn_apply_step(r->formula, TN_STEP_REPEAT, part->times);
        if (part->again > 0)
            tn_apply_step(r->formula, TN_STEP_RETRY, part->again);
    }
}

tn_status tn_parallel_formula(const tn_model *model, const tn_allocation *allocation,
                              tn_formula *formula, tn_error *err)
{
    if (!model->program)
        return tn_formula_of_graph(model, allocation, formula, err);
    reducer r = {model, formula, tn_core_count(&model->machine), 0};
    reduce_part(&r, &model->program->whole, (placing){0, 0});
    return formula->failed ? tn_no_memory(err) : TN_OK;
}

tn_status tn_serial_formula(const tn_model *model, tn_processor_id on, tn_formula *formula,
                            tn_error *err)
{
    reducer r = {model, formula, 1, on};
    if (model->program) {
        reduce_part(&r, &model->program->whole, (placing){0, 0});
    } else {
        for (tn_task_id task = 0; task < model->graph.tasks.count; task++)
            reduce_task(&r, task, (placing){0, 0});
        tn_combine(formula, TN_STEP_SUM, model->graph.tasks.count);
    }
    return formula->failed ? tn_no_memory(err) : TN_OK;
}
