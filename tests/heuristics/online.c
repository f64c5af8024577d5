/* The net of the online policy against a plain simulation with the same random numbers. */
#include <math.h>

#include "check.h"
#include "compile/compile.h"
#include "random_model.h"
#include "replay.h"
#include "sim/native_clock.h"
#include "sim/player.h"

#define SLACK 1e-9

enum { MOST_EDGES = 1024 };

typedef struct {
    const tn_model *model;
    uint64_t key;
    double now;
    double rank[MOST_TASKS];
    tn_processor_id on[MOST_TASKS]; /* TN_NONE until it takes a core */
    double finish[MOST_TASKS];      /* INFINITY until its inputs are there */
    double left[MOST_EDGES];        /* of each transfer */
} plain_run;

static double draw(const plain_run *r, size_t activity, const tn_law *law)
{
    tn_rng stream = tn_rng_stream(r->key, (uint32_t)activity);
    return tn_law_draw(law, &stream);
}

static bool has_ended(const plain_run *r, tn_task_id task)
{
    return r->finish[task] <= r->now + SLACK;
}

static void run_if_fetched(plain_run *r, tn_task_id task)
{
    TN_EACH (edge, r->model->graph.inputs, task)
        if (r->left[*edge] > SLACK)
            return;
    if (r->on[task] != TN_NONE && isinf(r->finish[task]))
        r->finish[task] = r->now + tn_task_mean(r->model, task, r->on[task]) *
                                       draw(r, task, tn_task_law(r->model, task, r->on[task]));
}

static tn_task_id first_ready(const plain_run *r)
{
    const tn_graph *graph = &r->model->graph;
    tn_task_id best = TN_NONE;
    for (tn_task_id task = 0; task < graph->tasks.count; task++) {
        bool ready = r->on[task] == TN_NONE;
        TN_EACH (edge, graph->inputs, task)
            ready = ready && has_ended(r, graph->edges.at[*edge].from);
        if (ready && (best == TN_NONE || r->rank[task] > r->rank[best] + SLACK))
            best = task;
    }
    return best;
}

static tn_processor_id fastest_free(const plain_run *r, tn_task_id task)
{
    tn_processor_id best = TN_NONE;
    for (tn_processor_id on = 0; on < r->model->machine.processors.count; on++) {
        uint32_t busy = 0;
        for (tn_task_id other = 0; other < r->model->graph.tasks.count; other++)
            busy += r->on[other] == on && !has_ended(r, other);
        if (busy < r->model->machine.processors.at[on].cores &&
            (best == TN_NONE ||
             tn_task_mean(r->model, task, on) + SLACK < tn_task_mean(r->model, task, best)))
            best = on;
    }
    return best;
}

static void place_ready_tasks(plain_run *r)
{
    const tn_graph *graph = &r->model->graph;
    tn_law law = tn_model_transfer_law(r->model);
    tn_task_id task;
    while ((task = first_ready(r)) != TN_NONE && (r->on[task] = fastest_free(r, task)) != TN_NONE) {
        TN_EACH (id, graph->inputs, task) {
            const tn_edge *edge = &graph->edges.at[*id];
            r->left[*id] = tn_transfer_mean(r->model, edge, r->on[edge->from], r->on[task]) *
                           draw(r, graph->tasks.count + *id, &law);
        }
        run_if_fetched(r, task);
    }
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
        step = has_ended(r, task) ? step : fmin(step, r->finish[task] - r->now);
    }
    double slowdown = network == TN_NETWORK_SHARED_BUS ? (double)count : 1;
    for (size_t i = 0; i < count; i++)
        step = fmin(step, r->left[moving[i]] * slowdown);
    if (isinf(step))
        return false;
    r->now += step;
    for (size_t i = 0; i < count; i++)
        r->left[moving[i]] -= step / slowdown;
    for (tn_task_id task = 0; task < graph->tasks.count; task++)
        run_if_fetched(r, task);
    return true;
}

static double plain_completion(const tn_model *model, uint64_t key)
{
    REQUIRE(model->graph.edges.count <= MOST_EDGES);
    plain_run r = {.model = model, .key = key};
    plain_upward_ranks(model, r.rank);
    for (tn_task_id task = 0; task < model->graph.tasks.count; task++) {
        r.on[task] = TN_NONE;
        r.finish[task] = INFINITY;
    }
    do
        place_ready_tasks(&r);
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

TEST(heuristics, online_agrees_with_a_plain_simulation)
{
    tn_law laws[] = {TN_EXPONENTIAL_LAW, TN_CONSTANT_LAW, {0}};
    REQUIRE_OK(tn_law_make(TN_LOGNORMAL, 0.5, &laws[2], &test_error));
    for (uint64_t seed = 0; seed < 1200; seed++) {
        random_model_options options = random_options(seed);
        options.network = (tn_network_kind)(seed % TN_NETWORK_COUNT);
        options.law = laws[seed % TN_LENGTH(laws)];
        tn_model model;
        random_model(&model, options, seed);
        uint64_t key = tn_replication_key(seed, 0);
        CHECK_NEAR(net_completion(&model, key), plain_completion(&model, key), 1e-8);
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
