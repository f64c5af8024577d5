/* Each rule against a version that follows its definition, and tries everything at each step. */
#include <math.h>

#include "check.h"
#include "random_model.h"
#include "replay.h"

#define SLACK 1e-9

enum { MOST_PROCESSORS = 32 };

typedef struct {
    const tn_model *model;
    uint32_t tasks;
    uint32_t processors;
    bool inserts;
    replayed_plan plan;
    double rank[MOST_TASKS];
    double extra[MOST_TASKS][MOST_PROCESSORS]; /* added to a finish when processors are compared */
} plain;

/* The least wins. */
typedef double measure(const plain *p, tn_task_id task, tn_processor_id on);

static double start_on(const plain *p, tn_task_id task, tn_processor_id on)
{
    double start = inputs_arrive(p->model, &p->plan, task, on);
    double mean = p->inserts ? tn_task_mean(p->model, task, on) : INFINITY;
    for (bool clashed = true; clashed;) {
        clashed = false;
        for (tn_task_id other = 0; other < p->tasks; other++) {
            if (p->plan.processor[other] == on && start + SLACK < p->plan.finish[other] &&
                p->plan.start[other] + SLACK < start + mean) {
                start = p->plan.finish[other];
                clashed = true;
            }
        }
    }
    return start;
}

static double finish_on(const plain *p, tn_task_id task, tn_processor_id on)
{
    return start_on(p, task, on) + tn_task_mean(p->model, task, on) + p->extra[task][on];
}

static double free_at(const plain *p, tn_task_id task, tn_processor_id on)
{
    (void)task;
    double time = 0;
    for (tn_task_id other = 0; other < p->tasks; other++)
        time = p->plan.processor[other] == on ? fmax(time, p->plan.finish[other]) : time;
    return time;
}

static double by_rank(const plain *p, tn_task_id task, tn_processor_id on)
{
    (void)on;
    return -p->rank[task];
}

static double late_finish(const plain *p, tn_task_id task, tn_processor_id on)
{
    return -finish_on(p, task, on);
}

static double sufferage(const plain *p, tn_task_id task, tn_processor_id on)
{
    double second = INFINITY;
    for (tn_processor_id other = 0; other < p->processors; other++)
        second = other == on ? second : fmin(second, finish_on(p, task, other));
    return p->processors > 1 ? finish_on(p, task, on) - second : 0;
}

static double median(const plain *p, tn_task_id task)
{
    double means[MOST_PROCESSORS] = {0};
    for (tn_processor_id on = 0; on < p->processors; on++) {
        uint32_t at = on;
        for (; at > 0 && means[at - 1] > tn_task_mean(p->model, task, on); at--)
            means[at] = means[at - 1];
        means[at] = tn_task_mean(p->model, task, on);
    }
    return (means[(p->processors - 1) / 2] + means[p->processors / 2]) / 2;
}

static double low_level(const plain *p, tn_task_id task, tn_processor_id on)
{
    double gain = median(p, task) - tn_task_mean(p->model, task, on);
    return -(p->rank[task] - start_on(p, task, on) + gain);
}

/* ---- Ranks ---- */

static void no_ranks(plain *p)
{
    (void)p;
}

static void upward_ranks(plain *p)
{
    plain_upward_ranks(p->model, p->rank);
}

static void levels(plain *p, bool of_medians)
{
    const tn_graph *graph = &p->model->graph;
    for (uint32_t i = p->tasks; i-- > 0;) {
        tn_task_id task = graph->order[i];
        TN_EACH (edge, graph->outputs, task)
            p->rank[task] = fmax(p->rank[task], p->rank[graph->edges.at[*edge].to]);
        p->rank[task] += of_medians ? median(p, task) : plain_average_mean(p->model, task);
    }
}

static void mean_levels(plain *p)
{
    levels(p, false);
}

static void median_levels(plain *p)
{
    levels(p, true);
}

static void optimistic_costs(plain *p)
{
    const tn_graph *graph = &p->model->graph;
    for (uint32_t i = p->tasks * p->processors; i-- > 0;) {
        tn_task_id task = graph->order[i / p->processors];
        tn_processor_id on = i % p->processors;
        TN_EACH (id, graph->outputs, task) {
            const tn_edge *edge = &graph->edges.at[*id];
            double least = INFINITY;
            for (tn_processor_id to = 0; to < p->processors; to++)
                least = fmin(least, p->extra[edge->to][to] + tn_task_mean(p->model, edge->to, to) +
                                        tn_transfer_mean(p->model, edge, on, to));
            p->extra[task][on] = fmax(p->extra[task][on], least);
        }
        p->rank[task] += p->extra[task][on] / p->processors;
    }
}

/* The first task that begins, right after `last`, a path of this length to the end. */
static tn_task_id next_critical(const plain *p, const double *upward, tn_task_id last,
                                double length)
{
    const tn_graph *graph = &p->model->graph;
    for (tn_task_id task = 0; task < p->tasks; task++) {
        double way = last == TN_NONE && tn_group_size(graph->inputs, task) == 0 ? 0 : NAN;
        TN_EACH (id, graph->inputs, task)
            if (graph->edges.at[*id].from == last)
                way = plain_average_transfer(p->model, &graph->edges.at[*id]);
        if (fabs(way + upward[task] - length) < SLACK)
            return task;
    }
    return TN_NONE;
}

static void pin_critical_path(plain *p, const double *upward, double length)
{
    bool critical[MOST_TASKS] = {0};
    double sums[MOST_PROCESSORS] = {0};
    for (tn_task_id task = TN_NONE; (task = next_critical(p, upward, task, length)) != TN_NONE;) {
        critical[task] = true;
        length = upward[task] - plain_average_mean(p->model, task);
        for (tn_processor_id on = 0; on < p->processors; on++)
            sums[on] += tn_task_mean(p->model, task, on);
    }
    tn_processor_id best = 0;
    for (tn_processor_id on = 0; on < p->processors; on++)
        best = sums[on] + SLACK < sums[best] ? on : best;
    for (tn_task_id task = 0; task < p->tasks; task++)
        for (tn_processor_id on = 0; on < p->processors; on++)
            p->extra[task][on] = critical[task] && on != best ? INFINITY : 0;
}

static void path_ranks(plain *p)
{
    const tn_graph *graph = &p->model->graph;
    double upward[MOST_TASKS] = {0};
    double downward[MOST_TASKS] = {0};
    double longest = 0;
    plain_upward_ranks(p->model, upward);
    for (uint32_t i = 0; i < p->tasks; i++) {
        tn_task_id task = graph->order[i];
        double end = downward[task] + plain_average_mean(p->model, task);
        TN_EACH (id, graph->outputs, task) {
            const tn_edge *edge = &graph->edges.at[*id];
            downward[edge->to] =
                fmax(downward[edge->to], end + plain_average_transfer(p->model, edge));
        }
        p->rank[task] = upward[task] + downward[task];
        longest = fmax(longest, p->rank[task]);
    }
    pin_critical_path(p, upward, longest);
}

/* ---- Scheduling ---- */

typedef struct {
    const char *name;
    void (*prepare)(plain *p);
    bool inserts;
    measure *processor[2]; /* the second decides ties */
    measure *task[2];      /* on its chosen processor */
} rule;

static const rule rules[] = {
    {"heft", upward_ranks, true, {finish_on}, {by_rank}},
    {"cpop", path_ranks, true, {finish_on}, {by_rank}},
    {"peft", optimistic_costs, true, {finish_on}, {by_rank}},
    {"etf", mean_levels, false, {start_on, finish_on}, {start_on, by_rank}},
    {"dls", median_levels, false, {low_level}, {low_level}},
    {"min-min", no_ranks, false, {finish_on}, {finish_on}},
    {"max-min", no_ranks, false, {finish_on}, {late_finish}},
    {"sufferage", no_ranks, false, {finish_on}, {sufferage}},
    {"mct", no_ranks, false, {finish_on}, {by_rank}},
    {"olb", no_ranks, false, {free_at}, {by_rank}},
};

typedef struct {
    tn_task_id task;
    tn_processor_id on;
} choice;

static bool beats(const plain *p, measure *const by[2], choice a, choice b)
{
    for (int i = 0; i < 2 && by[i]; i++) {
        double difference = by[i](p, a.task, a.on) - by[i](p, b.task, b.on);
        if (fabs(difference) > SLACK)
            return difference < 0;
    }
    return false;
}

static choice next_choice(const plain *p, const rule *r)
{
    const tn_graph *graph = &p->model->graph;
    choice best = {TN_NONE, 0};
    for (tn_task_id task = 0; task < p->tasks; task++) {
        bool ready = p->plan.processor[task] == TN_NONE;
        TN_EACH (edge, graph->inputs, task)
            ready = ready && p->plan.processor[graph->edges.at[*edge].from] != TN_NONE;
        choice own = {task, 0};
        for (tn_processor_id on = 1; ready && on < p->processors; on++)
            own.on = beats(p, r->processor, (choice){task, on}, own) ? on : own.on;
        if (ready && (best.task == TN_NONE || beats(p, r->task, own, best)))
            best = own;
    }
    return best;
}

static replayed_plan plan_plainly(const tn_model *model, const rule *r)
{
    plain p = {.model = model,
               .tasks = (uint32_t)model->graph.tasks.count,
               .processors = (uint32_t)model->machine.processors.count,
               .inserts = r->inserts};
    REQUIRE(p.processors <= MOST_PROCESSORS);
    r->prepare(&p);
    memset(p.plan.processor, 0xff, sizeof p.plan.processor);
    for (choice c; (c = next_choice(&p, r)).task != TN_NONE;) {
        p.plan.start[c.task] = start_on(&p, c.task, c.on);
        p.plan.finish[c.task] = p.plan.start[c.task] + tn_task_mean(model, c.task, c.on);
        p.plan.processor[c.task] = c.on;
    }
    return p.plan;
}

static void one_core_model(tn_model *model, uint64_t seed)
{
    random_model_options options = random_options(seed);
    options.tasks *= 2;
    options.processors *= 1 + (uint32_t)(seed % 3);
    options.most_cores = 1;
    random_model(model, options, seed);
    for (tn_task_id task = 0; seed % 4 == 0 && task < options.tasks; task++)
        model->graph.tasks.at[task].away = task % 3;
}

TEST(heuristics, each_agrees_with_a_plain_version)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        tn_model model;
        one_core_model(&model, seed);
        /* Tasks of no time that are planned for one instant need not wait for each other. */
        bool may_gain = random_options(seed).zero_tasks > 0;
        for (size_t i = 0; i < TN_LENGTH(rules); i++) {
            replayed_plan expected = plan_plainly(&model, &rules[i]);
            replayed_plan run = plan_and_replay(rules[i].name, &model, seed);
            bool same = true;
            for (tn_task_id task = 0; task < model.graph.tasks.count; task++)
                same = same && run.processor[task] == expected.processor[task] &&
                       run.start[task] < expected.start[task] + SLACK &&
                       (may_gain || run.start[task] > expected.start[task] - SLACK);
            check_that(same, __FILE__, __LINE__, "%s, seed %d", rules[i].name, (int)seed);
        }
        tn_model_free(&model);
    }
}

TEST(heuristics, sheft_is_heft_on_longer_times)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        random_model_options options = random_options(seed);
        options.most_cores = 1;
        tn_model model;
        tn_model longer;
        random_model(&model, options, seed);
        random_model(&longer, options, seed);
        /* Every other task is constant; the rest, and the transfers, are exponential. */
        REQUIRE(TN_PUSH(model.graph.laws, TN_CONSTANT_LAW));
        for (tn_task_id id = 0; id < options.tasks; id++) {
            tn_task *task = &model.graph.tasks.at[id];
            task->laws = id % 2 ? (tn_list){(uint32_t)model.graph.laws.count - 1, 1} : TN_GRAPH_LAW;
            for (uint32_t i = 0; id % 2 == 0 && i < task->means.count; i++)
                longer.graph.means.at[task->means.first + i] *= 2;
        }
        for (size_t i = 0; i < longer.graph.edges.count; i++)
            longer.graph.edges.at[i].packets *= 2;
        replayed_plan run = plan_and_replay("sheft", &model, seed);
        replayed_plan expected = plan_and_replay("heft", &longer, seed);
        CHECK_NEAR(run.planned, run.makespan, SLACK);
        for (tn_task_id task = 0; task < options.tasks; task++)
            CHECK_EQUAL(run.processor[task], expected.processor[task]);
        tn_model_free(&model);
        tn_model_free(&longer);
    }
}
