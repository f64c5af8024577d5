#include <glob.h>
#include <libxml/xmlschemas.h>
#include <string.h>

#include "random_model.h"
#include "random_runtime.h"
#include "reading.h"

static void ignore(void *context, const char *format, ...)
{
    (void)context, (void)format;
}

static bool fits_schema(const char *path)
{
    xmlSchemaParserCtxt *parser = xmlSchemaNewParserCtxt("schema/tasknet-1.xsd");
    xmlSchema *schema = xmlSchemaParse(parser);
    REQUIRE(schema);
    xmlSchemaValidCtxt *validator = xmlSchemaNewValidCtxt(schema);
    xmlSchemaSetValidErrors(validator, ignore, ignore, NULL);
    xmlDoc *document = xmlReadFile(path, NULL, XML_PARSE_NONET);
    bool fits = document && xmlSchemaValidateDoc(validator, document) == 0;
    xmlFreeDoc(document);
    xmlSchemaFreeValidCtxt(validator);
    xmlSchemaFree(schema);
    xmlSchemaFreeParserCtxt(parser);
    return fits;
}

static void check_same_law(const tn_law *a, const tn_law *b)
{
    double rounding = tn_takes_three_points(a->family) ? 1e-12 : 0;
    CHECK_EQUAL(a->family, b->family);
    CHECK_NEAR(a->cv, b->cv, rounding);
    CHECK_NEAR(a->shape, b->shape, rounding);
    CHECK_NEAR(a->scale, b->scale, rounding);
    REQUIRE(a->value_count == b->value_count);
    for (size_t i = 0; i < a->value_count; i++)
        CHECK_EQUAL(a->values[i], b->values[i]);
}

static void check_same_machine(const tn_machine *a, const tn_machine *b)
{
    REQUIRE(a->processors.count == b->processors.count);
    CHECK(a->unlimited == b->unlimited && a->network.kind == b->network.kind);
    CHECK_EQUAL(a->network.packet_size, b->network.packet_size);
    for (tn_processor_id p = 0; p < a->processors.count; p++) {
        if (!a->unlimited)
            CHECK_TEXT(tn_name(&b->names, p), tn_name(&a->names, p));
        CHECK_EQUAL(a->processors.at[p].cores, b->processors.at[p].cores);
        CHECK_EQUAL(a->processors.at[p].memory, b->processors.at[p].memory);
        for (tn_processor_id q = 0; q < a->processors.count; q++)
            CHECK_EQUAL(tn_cost_of_route(a, p, q).packet_time,
                        tn_cost_of_route(b, p, q).packet_time);
    }
}

static void check_same_runtime(const tn_machine *a, const tn_machine *b)
{
    CHECK(a->runtime.start_up == b->runtime.start_up &&
          a->runtime.per_task == b->runtime.per_task &&
          a->runtime.per_byte == b->runtime.per_byte &&
          a->runtime.max_running == b->runtime.max_running);
    CHECK_EQUAL(a->network.latency, b->network.latency);
    REQUIRE(a->pool_sizes.count == b->pool_sizes.count);
    for (uint32_t pool = 0; pool < a->pool_sizes.count; pool++) {
        CHECK_TEXT(tn_name(&b->pool_names, pool), tn_name(&a->pool_names, pool));
        CHECK_EQUAL(a->pool_sizes.at[pool], b->pool_sizes.at[pool]);
    }
}

static double slowdown_of(const tn_graph *graph, uint32_t kind)
{
    return kind < graph->kind_slowdowns.count ? graph->kind_slowdowns.at[kind] : 0;
}

static void check_same_profile(const tn_graph *a, const tn_graph *b, tn_task_id task)
{
    tn_task_profile x = tn_profile_of(a, task);
    tn_task_profile y = tn_profile_of(b, task);
    CHECK(x.cores == y.cores && x.memory == y.memory && x.bytes == y.bytes &&
          x.external_bytes == y.external_bytes && x.fail == y.fail && x.retries == y.retries);
    REQUIRE((x.kind == TN_NONE) == (y.kind == TN_NONE) && x.uses.count == y.uses.count);
    if (x.kind != TN_NONE)
        CHECK_TEXT(tn_name(&b->kinds, y.kind), tn_name(&a->kinds, x.kind));
    CHECK_EQUAL(slowdown_of(a, x.kind), slowdown_of(b, y.kind));
    for (uint32_t i = 0; i < x.uses.count; i++) {
        CHECK_EQUAL(a->uses.at[x.uses.first + i].pool, b->uses.at[y.uses.first + i].pool);
        CHECK_EQUAL(a->uses.at[x.uses.first + i].amount, b->uses.at[y.uses.first + i].amount);
    }
}

static void check_same_graph(const tn_model *a, tn_allocation allocation, const tn_model *b)
{
    REQUIRE(a->graph.tasks.count == b->graph.tasks.count);
    REQUIRE(a->graph.edges.count == b->graph.edges.count);
    CHECK_EQUAL(a->graph.dispatch, b->graph.dispatch);
    CHECK_EQUAL(a->graph.slowdown, b->graph.slowdown);
    for (tn_task_id task = 0; task < a->graph.tasks.count; task++) {
        CHECK_TEXT(tn_name(&b->graph.names, task), tn_name(&a->graph.names, task));
        CHECK_EQUAL(b->graph.tasks.at[task].on, allocation.processor[task]);
        CHECK_EQUAL(b->graph.tasks.at[task].priority, allocation.priority[task]);
        check_same_profile(&a->graph, &b->graph, task);
        for (tn_processor_id on = 0; on < a->machine.processors.count; on++) {
            CHECK_EQUAL(tn_task_mean(a, task, on), tn_task_mean(b, task, on));
            check_same_law(tn_task_law(a, task, on), tn_task_law(b, task, on));
        }
    }
    for (tn_edge_id i = 0; i < a->graph.edges.count; i++) {
        const tn_edge *x = &a->graph.edges.at[i];
        const tn_edge *y = &b->graph.edges.at[i];
        CHECK(x->from == y->from && x->to == y->to && x->packets == y->packets);
        CHECK_EQUAL(tn_lag_of(&a->graph, i), tn_lag_of(&b->graph, i));
    }
}

/* Frees the model. */
static void check_round_trip(tn_model *model, bool reallocate)
{
    tn_allocation allocation = allocation_in_model(model);
    for (size_t task = 0; reallocate && task < model->graph.tasks.count; task++) {
        allocation.processor[task] = (tn_processor_id)(task % model->machine.processors.count);
        allocation.priority[task] = (double)task / -3;
    }
    const char *path = scratch_path("written.xml");
    FILE *stream = fopen(path, "w");
    REQUIRE(stream);
    REQUIRE_OK(tn_write_model(model, reallocate ? &allocation : NULL, stream, &test_error));
    REQUIRE(fclose(stream) == 0);
    CHECK(fits_schema(path));

    tn_model copy;
    REQUIRE_OK(read_path(&copy, path, NULL));
    check_same_machine(&model->machine, &copy.machine);
    check_same_runtime(&model->machine, &copy.machine);
    check_same_graph(model, allocation, &copy);
    tn_law transfers[] = {tn_model_transfer_law(model), tn_model_transfer_law(&copy)};
    check_same_law(&transfers[0], &transfers[1]);
    tn_model_free(&copy);
    tn_model_free(model);
}

static void rename_oddly(tn_names *names, tn_rng *rng)
{
    static const char *const parts[] = {"<",  ">",  "&",    "&amp;", "\"", "'",   " ", "\t",
                                        "\n", "\r", "=1+1", "任务",  "😀",  "]]>", "("};
    tn_names odd = {0};
    for (size_t i = 0; i < names->list.count; i++) {
        char name[64];
        const char *prefix = parts[tn_rng_below(rng, TN_LENGTH(parts))];
        snprintf(name, sizeof name, "%s.%zu.%s", prefix, i,
                 parts[tn_rng_below(rng, TN_LENGTH(parts))]);
        REQUIRE(tn_names_add(&odd, name) == i);
    }
    tn_names_free(names);
    *names = odd;
}

/* Gives about half the tasks laws of their own, which may differ between processors. */
static void vary_laws(tn_model *model, tn_rng *rng)
{
    tn_graph *graph = &model->graph;
    for (size_t task = 0; task < graph->tasks.count; task += 1 + tn_rng_below(rng, 3)) {
        tn_family family = (tn_family)(TN_NORMAL + tn_rng_below(rng, TN_EMPIRICAL - TN_NORMAL));
        bool listed = !model->machine.unlimited && tn_rng_below(rng, 2);
        tn_list laws = {(uint32_t)graph->laws.count,
                        listed ? (uint32_t)model->machine.processors.count : 1};
        graph->tasks.at[task].laws = laws;
        for (uint32_t i = 0; i < laws.count; i++) {
            double cvs[] = {0, family == TN_UNIFORM ? 0.5 : 1, tn_rng_uniform(rng) / 2};
            tn_law law;
            REQUIRE_OK(tn_law_make(family, cvs[tn_rng_below(rng, 3)], &law, &test_error));
            REQUIRE(TN_PUSH(graph->laws, law));
        }
    }
}

static tn_law random_three_points(tn_family family, tn_rng *rng)
{
    tn_three_points points = {.min = tn_rng_below(rng, 3)};
    points.mode = points.min + tn_rng_below(rng, 3);
    points.max = points.mode + tn_rng_below(rng, 3);
    tn_law law;
    REQUIRE_OK(tn_law_of_three_points(family, points, &law, &(double){0}, &test_error));
    return law;
}

static void give_three_points(tn_model *model, tn_rng *rng)
{
    tn_family family = tn_rng_below(rng, 2) ? TN_PERT : TN_TRIANGULAR;
    tn_graph *graph = &model->graph;
    graph->laws.at[0] = model->machine.network.law = random_three_points(family, rng);
    model->machine.network.has_law = true;
    for (size_t task = 0; task < graph->tasks.count; task += 2) {
        tn_list laws = graph->tasks.at[task].laws;
        for (uint32_t i = 0; laws.first > 0 && i < laws.count; i++)
            graph->laws.at[laws.first + i] = random_three_points(family, rng);
    }
}

TEST(formats_write, random_runtimes_read_back_the_same)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        tn_rng rng = tn_rng_stream(tn_replication_key(seed, 0), 3);
        random_model_options options = random_options(seed);
        options.allocated = true;
        options.zero_tasks = 0; /* their three points would all be 0, whatever the law */
        tn_model model;
        random_model(&model, options, seed);
        add_random_runtime(&model,
                           model.machine.unlimited ? ~(tn_features)TN_WITH_MEMORY : ~(tn_features)0,
                           0, seed);
        model.machine.network.latency = tn_rng_below(&rng, 2) / 3.;
        model.graph.profiles.at[0].external_bytes = tn_rng_uniform(&rng);
        rename_oddly(&model.graph.kinds, &rng);
        vary_laws(&model, &rng);
        give_three_points(&model, &rng);
        check_round_trip(&model, false);
    }
}

TEST(formats_write, random_models_read_back_the_same)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        tn_rng rng = tn_rng_stream(tn_replication_key(seed, 0), 2);
        random_model_options options = random_options(seed);
        options.dispatch = (tn_dispatch)tn_rng_below(&rng, TN_DISPATCH_COUNT);
        options.law = tn_rng_below(&rng, 2) ? TN_EXPONENTIAL_LAW : TN_CONSTANT_LAW;
        tn_model model;
        random_model(&model, options, seed);
        rename_oddly(&model.graph.names, &rng);
        rename_oddly(&model.machine.names, &rng);
        vary_laws(&model, &rng);
        check_round_trip(&model, seed % 2);
    }
}

TEST(formats_write, the_examples_fit_the_schema_and_read_back_the_same)
{
    glob_t found;
    REQUIRE(glob("nets/*.{xml,json}", GLOB_BRACE, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        if (strstr(path, ".xml"))
            CHECK(fits_schema(path));
        tn_model model;
        REQUIRE_OK(read_path(&model, path, NULL));
        CHECK_TEXT(test_warnings, "");
        if (model.workload == TN_GRAPH)
            check_round_trip(&model, false);
        else
            tn_model_free(&model);
    }
    globfree(&found);
    CHECK(!fits_schema(scratch_file(
        "misspelt.xml", "<tasknet version='1'><graph><task id='a' maen='1'/></graph></tasknet>")));
}

TEST(formats_write, a_name_that_xml_cannot_hold_is_refused)
{
    tn_model model;
    REQUIRE_OK(
        read_json(&model, "{'schemaVersion': '1.4', 'workflow': {'tasks': [{'name': '\\b'}]}}"));
    CHECK_FAILS(tn_write_model(&model, NULL, stdout, &test_error), TN_EINPUT, "XML cannot hold");
    tn_model_free(&model);
}
