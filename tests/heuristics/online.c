/* The net of the online policy against a plain simulation with the same random numbers. */
#include <math.h>

#include "check.h"
#include "compile/compile.h"
#include "model/ranks.h"
#include "random_model.h"
#include "random_runtime.h"
#include "replay.h"
#include "sim/native_clock.h"
#include "sim/player.h"

#define SLACK 1e-9

enum { MOST_EDGES = 1024 };

/* A task is PLACED while it waits for the launcher or for its inputs. */
typedef enum { WAITING, PLACED, RUNNING, ENDED } phase;

typedef struct {
    const tn_model *model;
    uint64_t key;
    double now;
    double launcher_free;
    double rank[MOST_TASKS];
    phase phase[MOST_TASKS];
    tn_processor_id on[MOST_TASKS]; /* TN_NONE also for one whose outputs are everywhere */
    double launched[MOST_TASKS];
    double finish[MOST_TASKS];
    double left[MOST_EDGES]; /* of each transfer */
} plain_run;

static double draw(const plain_run *r, uint64_t activity, const tn_law *law)
{
    tn_rng stream = tn_rng_stream(r->key, activity);
    return tn_law_draw(law, &stream);
}

static double slowdown(const plain_run *r, double cv, uint64_t index)
{
    tn_law law;
    REQUIRE_OK(tn_law_make(TN_LOGNORMAL, cv, &law, &test_error));
    return draw(r, TN_STREAM_SLOWDOWNS + index, &law);
}

/* All its attempts, given that one succeeds. */
static double time_of(const plain_run *r, tn_task_id task, double elapsed)
{
    const tn_graph *graph = &r->model->graph;
    tn_task_profile p = tn_profile_of(graph, task);
    double mean = tn_task_mean(r->model, task, r->on[task]) * slowdown(r, graph->slowdown, 0);
    if (p.kind < graph->kind_slowdowns.count)
        mean *= slowdown(r, graph->kind_slowdowns.at[p.kind], 1 + p.kind);
    tn_rng times = tn_rng_stream(r->key, task);
    tn_rng outcomes =
        tn_rng_stream(r->key, graph->tasks.count + graph->edges.count + 2 * (size_t)task + 1);
    double time = 0;
    for (uint32_t failures = 0;; failures++) {
        time += tn_draw_time(tn_task_law(r->model, task, r->on[task]), mean, failures ? 0 : elapsed,
                             &times);
        double hopeless = p.retries == TN_UNLIMITED_RETRIES ? 0 : pow(p.fail, p.retries - failures);
        if (tn_rng_uniform(&outcomes) <= (1 - p.fail) / (1 - p.fail * hopeless))
            return time;
    }
}

static void run(plain_run *r, tn_task_id task, double elapsed)
{
    bool takes_time = tn_task_mean(r->model, task, r->on[task]) > 0;
    r->phase[task] = takes_time ? RUNNING : ENDED;
    r->finish[task] = r->now + (takes_time ? time_of(r, task, elapsed) : 0);
}

static void run_if_fetched(plain_run *r, tn_task_id task)
{
    TN_EACH (edge, r->model->graph.inputs, task)
        if (r->left[*edge] > SLACK)
            return;
    if (r->phase[task] == PLACED && r->launched[task] <= r->now + SLACK)
        run(r, task, 0);
}

static double ready_at(const plain_run *r, tn_task_id task)
{
    const tn_graph *graph = &r->model->graph;
    double time = 0;
    TN_EACH (edge, graph->inputs, task) {
        tn_task_id parent = graph->edges.at[*edge].from;
        time = fmax(time, r->phase[parent] == ENDED ? r->finish[parent] + tn_lag_of(graph, *edge)
                                                    : INFINITY);
    }
    return time;
}

static bool fits(const plain_run *r, tn_task_id task, tn_processor_id on)
{
    const tn_machine *machine = &r->model->machine;
    const tn_graph *graph = &r->model->graph;
    double cores = 0;
    double memory = 0;
    double tasks = 0;
    uint32_t used[2] = {0};
    bool has_pools = true;
    for (tn_task_id other = 0; other < graph->tasks.count; other++) {
        if (other != task && r->phase[other] != PLACED && r->phase[other] != RUNNING)
            continue;
        tn_task_profile p = tn_profile_of(graph, other);
        bool is_here = other == task || r->on[other] == on;
        cores += is_here ? (machine->unlimited ? 1 : p.cores) : 0;
        memory += is_here ? p.memory : 0;
        tasks++;
        for (uint32_t i = 0; i < p.uses.count; i++) {
            tn_need use = graph->uses.at[p.uses.first + i];
            has_pools &= (used[use.pool] += use.amount) <= machine->pool_sizes.at[use.pool];
        }
    }
    const tn_processor *processor = &machine->processors.at[on];
    return has_pools && cores <= processor->cores &&
           (processor->memory == 0 || memory <= processor->memory) &&
           (machine->runtime.max_running == 0 || tasks <= machine->runtime.max_running);
}

static tn_processor_id fastest_free(const plain_run *r, tn_task_id task)
{
    tn_processor_id best = TN_NONE;
    for (tn_processor_id on = 0; on < r->model->machine.processors.count; on++)
        if (fits(r, task, on) && (best == TN_NONE || tn_task_mean(r->model, task, on) + SLACK <
                                                         tn_task_mean(r->model, task, best)))
            best = on;
    return best;
}

static tn_task_id first_that_fits(const plain_run *r)
{
    tn_task_id best = TN_NONE;
    for (tn_task_id task = 0; task < r->model->graph.tasks.count; task++)
        if (r->phase[task] == WAITING && ready_at(r, task) <= r->now + SLACK &&
            (best == TN_NONE || r->rank[task] > r->rank[best] + SLACK) &&
            fastest_free(r, task) != TN_NONE)
            best = task;
    return best;
}

static void place(plain_run *r, tn_task_id task)
{
    const tn_graph *graph = &r->model->graph;
    const tn_runtime *runtime = &r->model->machine.runtime;
    tn_law law = tn_model_transfer_law(r->model);
    r->on[task] = fastest_free(r, task);
    r->phase[task] = PLACED;
    double launch = runtime->per_task + runtime->per_byte * tn_profile_of(graph, task).bytes;
    if (launch > 0)
        r->launched[task] = r->launcher_free = fmax(r->launcher_free, r->now) + launch;
    TN_EACH (id, graph->inputs, task) {
        const tn_edge *edge = &graph->edges.at[*id];
        if (r->on[edge->from] != TN_NONE)
            r->left[*id] = tn_transfer_mean(r->model, edge, r->on[edge->from], r->on[task]) *
                           draw(r, graph->tasks.count + *id, &law);
    }
    run_if_fetched(r, task);
}

/* The time to the task's next event, other than the end of a transfer. */
static double time_to_event(const plain_run *r, tn_task_id task)
{
    if (r->phase[task] == RUNNING)
        return r->finish[task] - r->now;
    double wait = (r->phase[task] == WAITING ? ready_at(r, task) : r->launched[task]) - r->now;
    return wait > SLACK ? wait : INFINITY;
}

/* False if nothing is under way. */
static bool advance(plain_run *r)
{
    const tn_graph *graph = &r->model->graph;
    tn_network_kind network = r->model->machine.network.kind;
    tn_edge_id moving[MOST_EDGES];
    size_t count = 0;
    double step = INFINITY;
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        size_t before = count;
        TN_EACH (id, graph->inputs, task)
            if (r->left[*id] > SLACK && (network != TN_NETWORK_BUS || count == before))
                moving[count++] = *id;
        step = fmin(step, time_to_event(r, task));
    }
    double sharers = network == TN_NETWORK_SHARED_BUS ? (double)count : 1;
    for (size_t i = 0; i < count; i++)
        step = fmin(step, r->left[moving[i]] * sharers);
    if (isinf(step))
        return false;
    r->now += step;
    for (size_t i = 0; i < count; i++)
        r->left[moving[i]] -= step / sharers;
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        if (r->phase[task] == RUNNING && r->finish[task] <= r->now + SLACK)
            r->phase[task] = ENDED;
        run_if_fetched(r, task);
    }
    return true;
}

static void resume(plain_run *r)
{
    const tn_progress *progress = &r->model->progress;
    r->now = fmax(progress->now, r->model->machine.runtime.start_up);
    for (tn_task_id task = 0; task < r->model->graph.tasks.count; task++) {
        r->on[task] = TN_NONE;
        if (tn_has_started(r->model, task))
            r->now = progress->now;
        if (tn_has_finished(r->model, task)) {
            r->phase[task] = ENDED;
            r->finish[task] = progress->tasks[task].finish;
        } else if (tn_has_started(r->model, task)) {
            r->on[task] = progress->tasks[task].on;
            run(r, task, r->now - progress->tasks[task].start);
        }
    }
}

static double plain_completion(const tn_model *model, const double *rank, uint64_t key)
{
    REQUIRE(model->graph.edges.count <= MOST_EDGES);
    plain_run r = {.model = model, .key = key};
    memcpy(r.rank, rank, sizeof r.rank);
    resume(&r);
    do
        for (tn_task_id task; (task = first_that_fits(&r)) != TN_NONE;)
            place(&r, task);
    while (advance(&r));
    return r.now;
}

static double net_completion(tn_model *model, uint64_t key)
{
    tn_compiled compiled;
    REQUIRE_OK(
        tn_compile(model, NULL, (tn_compiling){.named = key % 8 == 0}, &compiled, &test_error));
    tn_clock *clock = tn_native_clock_create();
    const tn_question question = {.horizon = TN_UNTIL_GOAL};
    tn_player player;
    tn_player_init(&player, compiled.net, &question, clock, &model->arena);
    REQUIRE(clock && !model->arena.failed);
    REQUIRE_OK(tn_player_begin(&player, (tn_rng_key){.replication = key}, &test_error));
    REQUIRE_OK(tn_player_play(&player, UINT64_MAX, &test_error));
    tn_native_clock_destroy(clock);
    tn_compiled_free(&compiled);
    return player.now;
}

static random_model_options varied_options(uint64_t seed)
{
    tn_law laws[] = {TN_EXPONENTIAL_LAW, TN_CONSTANT_LAW, {0}};
    REQUIRE_OK(tn_law_make(TN_LOGNORMAL, 0.5, &laws[2], &test_error));
    random_model_options options = random_options(seed);
    options.network = (tn_network_kind)(seed % TN_NETWORK_COUNT);
    options.law = laws[seed % TN_LENGTH(laws)];
    return options;
}

static void check_completion(tn_model *model, const double *rank, uint64_t seed)
{
    uint64_t key = tn_replication_key(seed, 0);
    double net = net_completion(model, key);
    double plain = plain_completion(model, rank, key);
    check_that(fabs(net - plain) <= 1e-8, __FILE__, __LINE__, "seed %d takes %.10g, not %.10g",
               (int)seed, net, plain);
}

TEST(heuristics, online_agrees_with_a_plain_simulation)
{
    for (uint64_t seed = 0; seed < 1200; seed++) {
        tn_model model;
        random_model(&model, varied_options(seed), seed);
        double rank[MOST_TASKS] = {0};
        plain_upward_ranks(&model, rank);
        check_completion(&model, rank, seed);
        tn_model_free(&model);
    }
}

/* The ranks are those that the planners use. Needs make another net, so some have none. */
TEST(heuristics, online_follows_the_plain_rules_of_a_runtime)
{
    for (uint64_t seed = 0; seed < 1500; seed++) {
        random_model_options options = varied_options(seed);
        options.allocated = true;
        tn_model model;
        random_model(&model, options, seed);
        add_random_runtime(&model, seed % 5 < 2 ? ~(tn_features)TN_WITH_NEEDS : ~(tn_features)0,
                           options.grid, seed);
        double rank[MOST_TASKS] = {0};
        tn_average_means(&model, rank);
        tn_rank_upward(&model.graph, tn_average_route(&model), rank);
        check_completion(&model, rank, seed);
        tn_model_free(&model);
    }
}

static void check_refusal(random_model_options options, tn_status status, const char *part)
{
    tn_model model;
    random_model(&model, options, 1);
    /* No two links cost the same. */
    for (size_t i = 0; i < model.machine.network.links.count; i++)
        model.machine.network.links.at[i].packet_time = (double)i;
    tn_compiled compiled;
    CHECK_FAILS(tn_compile(&model, NULL, (tn_compiling){.dispatch = options.dispatch}, &compiled,
                           &test_error),
                status, part);
    tn_compiled_free(&compiled);
    tn_model_free(&model);
}

TEST(heuristics, online_says_what_it_cannot_do)
{
    check_refusal(
        (random_model_options){.tasks = 3, .processors = 2, .dispatch = TN_DISPATCH_TIME_SHARED},
        TN_EINPUT, "cannot be time-shared");
    check_refusal((random_model_options){.tasks = 2000, .processors = 600}, TN_ELIMIT,
                  "cannot place 2000 tasks on 600 processors");
    check_refusal((random_model_options){.tasks = 1000,
                                         .parents = 3,
                                         .processors = 50,
                                         .network = TN_NETWORK_P2P,
                                         .links = true},
                  TN_ELIMIT, "each different route");
}
