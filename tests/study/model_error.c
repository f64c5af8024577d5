/* An approximation is no further off than it says. The truths are closed forms, or long simulations
 * on other random numbers. MODELS in the environment sets the number of random ones. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "commands.h"
#include "stats/rng.h"

#define TWO_CORES "<machine><processor id='P' cores='2'/></machine>"
#define WAVES                                                                        \
    "<program distribution='deterministic'><parallel><task id='a' mean='10'/><task " \
    "id='b' mean='1'/><task id='c' mean='10'/></parallel></program>"

TEST(model_error, a_method_that_is_far_off_gives_way_to_a_simulation)
{
    const tn_result *r = answer_to("solve %s --deadline 15", model_with(TWO_CORES WAVES));
    CHECK_TEXT(text_of(r, "method"), "simulation");
    CHECK_CONTAINS(text_of(r, "how"), "far off");
    CHECK_EQUAL(number(r, "completion/mean"), 11);
    CHECK_EQUAL(number(r, "completion/deadline/probability"), 1);
    CHECK_NEAR(number(r, "measures/speedup/mean"), 21. / 11, 1e-12);
    CHECK_NEAR(number(r, "rejected/completion/mean"), 20, 1e-9);
}

TEST(model_error, a_named_method_keeps_its_value_and_warns)
{
    const char *path = model_with(TWO_CORES WAVES);
    const tn_result *r = answer_to("solve %s --method reduction", path);
    CHECK_NEAR(number(r, "completion/mean"), 20, 1e-9);
    CHECK_NEAR(number(r, "model_error"), 9. / 11, 1e-9);
    CHECK_CONTAINS(test_warnings, "far off");
    CHECK(!member(answer_to("solve %s --method reduction --no-check", path), "model_error"));

    char *text = printed(answer_to("validate %s --engine native", path), TN_FORMAT_TEXT);
    CHECK_CONTAINS(text, "reduction is FAR OFF here: mean by +82%");
    free(text);
}

/* It is M/D/1 with a service of 11, where the method reckons with 20. */
TEST(model_error, no_approximation_calls_a_stream_overloaded)
{
    const char *path = model_with(TWO_CORES "<arrivals rate='0.06'/>" WAVES);
    const tn_result *r = answer_to("solve %s", path);
    CHECK_EQUAL(number(r, "overloaded"), 0);
    CHECK_AGREES(r, "measures/response", 11 + 0.06 * 11 * 11 / (2 * (1 - 0.66)));
    CHECK_EQUAL(number(answer_to("solve %s --method reduction --no-check", path), "overloaded"), 0);
    path = model_with(TWO_CORES "<arrivals rate='0.1'/>" WAVES);
    CHECK_EQUAL(number(answer_to("solve %s", path), "overloaded"), 1);
}

/* One core that never idles does 30 units of work, and waits for at most 0.27 more. */
TEST(model_error, it_names_the_bounds_that_a_method_breaks)
{
    char model[4096] = "<machine><processor id='P' visit-time='0.1'/><resource id='D' "
                       "kind='delay' visit-time='0.001'/></machine>"
                       "<graph dispatch='time-shared'>";
    for (int i = 0; i <= 30; i++)
        snprintf(model + strlen(model), 64,
                 i < 30 ? "<task id='t%d' mean='1' on='P' demand='0.009'/>" : "</graph>", i);
    answer_to("solve %s --method operational", model_with(model));
    CHECK_CONTAINS(test_warnings, "must lie between 30 and 30.27");
}

/* ---- Random models ---- */

typedef struct {
    tn_rng rng;
    FILE *text;
    int tasks;
} writer;

static uint32_t below(writer *w, uint32_t count)
{
    return tn_rng_below(&w->rng, count);
}

static double between(writer *w, double low, double high)
{
    return low + (high - low) * tn_rng_uniform(&w->rng);
}

static const char *any_law(writer *w)
{
    static const char *const laws[] = {"",
                                       "distribution='deterministic'",
                                       "distribution='uniform' cv='0.4'",
                                       "distribution='gamma' cv='0.3'",
                                       "distribution='gamma' cv='1.5'",
                                       "distribution='lognormal' cv='0.7'"};
    return laws[below(w, TN_LENGTH(laws))];
}

static void write_machine(writer *w, bool has_resource)
{
    fputs("<machine>", w->text);
    for (uint32_t i = 0, count = 2 + below(w, 2); i < count; i++) {
        uint32_t cores = has_resource ? 1 : 1 + below(w, 2);
        fprintf(w->text, "<processor id='P%u' cores='%u' speed='%u' visit-time='0.2'/>", i, cores,
                1 + below(w, 3) / 2);
    }
    fputs(has_resource ? "<resource id='D' visit-time='0.1'/></machine>" : "</machine>", w->text);
}

static void write_part(writer *w, int depth, const char *attributes)
{
    static const char *const kinds[] = {"series", "parallel", "parallel", "race", "choice"};
    if (depth == 0 || below(w, 4) == 0) {
        fprintf(w->text, "<task id='t%d' mean='%.2f' %s/>", w->tasks++, between(w, 0.2, 2),
                attributes);
        return;
    }
    const char *kind = kinds[below(w, TN_LENGTH(kinds))];
    bool chooses = strcmp(kind, "choice") == 0;
    fprintf(w->text, "<%s %s>", kind, attributes);
    for (uint32_t i = 0, count = chooses ? 2 : 2 + below(w, 3); i < count; i++)
        write_part(w, depth - 1, !chooses ? "" : i ? "probability='0.1'" : "probability='0.9'");
    fprintf(w->text, "</%s>", kind);
}

static void write_program(writer *w)
{
    write_machine(w, false);
    fprintf(w->text, "<program %s>", any_law(w));
    write_part(w, 2, "");
    fputs("</program>", w->text);
}

static void write_stream(writer *w)
{
    const char *law = any_law(w);
    fprintf(w->text, "<arrivals rate='%.3f' %s/>", between(w, 0.05, 0.3), law);
    write_program(w);
}

/* Two forks, one after the other. */
static void write_graph(writer *w, bool shares)
{
    write_machine(w, shares);
    fprintf(w->text, "<graph %s>", shares ? "dispatch='time-shared'" : any_law(w));
    uint32_t width = 2 + below(w, 6);
    for (uint32_t i = 0; i <= 2 * width; i++) {
        uint32_t visits = 1 + below(w, 10);
        fprintf(w->text, "<task id='t%u' mean='%.1f' on='P%u'", i, 0.2 * visits, below(w, 2));
        fprintf(w->text, shares ? " demand='%.1f'/>" : "/>", 0.1 * (visits - 1));
        if (i != width)
            fprintf(w->text, "<edge from='t%u' to='t%u'/>", i < width ? i : width,
                    i < width ? width : i);
    }
    fputs("</graph>", w->text);
}

static void write_plain_graph(writer *w)
{
    write_graph(w, false);
}

static void write_shared_graph(writer *w)
{
    write_graph(w, true);
}

static void write_types(writer *w)
{
    write_machine(w, false);
    fputs("<types>", w->text);
    for (uint32_t i = 0, count = 2 + below(w, 4); i < count; i++) {
        double mean = between(w, 0.5, 1.5);
        double rate = between(w, 0.1, 0.8);
        fprintf(w->text,
                "<type id='t%u' priority='%u' mean='%.2f' arrival-rate='%.2f' buffer='%u'/>", i, i,
                mean, rate, 2 + below(w, 5));
    }
    fputs("</types>", w->text);
}

static void write_chains(writer *w)
{
    fputs("<machine><resource id='A' kind='delay'/><resource id='B' kind='sharing'/>"
          "<resource id='C' kind='sharing'/></machine><chains>",
          w->text);
    for (uint32_t i = 0, count = 1 + below(w, 4); i < count; i++) {
        fprintf(w->text, "<chain id='c%u' population='%u' demand='", i, 1 + below(w, 12));
        for (int device = 0; device < 3; device++)
            fprintf(w->text, "%.2f ", between(w, 0.1, device ? 1 : 10));
        fputs("'/>", w->text);
    }
    fputs("</chains>", w->text);
}

static const char *random_model_file(uint64_t seed)
{
    static void (*const kinds[])(writer *) = {write_program,      write_stream, write_plain_graph,
                                              write_shared_graph, write_types,  write_chains};
    char *model;
    size_t size;
    writer w = {tn_rng_stream(tn_replication_key(seed, 0), 0), open_memstream(&model, &size), 0};
    REQUIRE(w.text);
    kinds[seed % TN_LENGTH(kinds)](&w);
    fclose(w.text);
    const char *path = model_with(model);
    free(model);
    return path;
}

/* A simulated answer gets four of its standard errors, as the reference does. */
static void check_figure(const tn_result *solved, const tn_result *simulated, const char *path,
                         uint64_t seed)
{
    if (!member(solved, path) || !member(simulated, path))
        return;
    double value = number(member(solved, path), "mean");
    double truth = number(member(simulated, path), "mean");
    double stated = member(member(solved, path), "ci") ? 4 * standard_error(solved, path)
                    : member(solved, "model_error")    ? number(solved, "model_error") * truth
                                                       : number(solved, "accuracy") * truth;
    double allowed = stated + 4 * standard_error(simulated, path) + 1e-9 * truth;
    check_that(fabs(value - truth) <= allowed || (isnan(stated) && *test_warnings), __FILE__,
               __LINE__, "model %d, %s: %g is not within %g of %g", (int)seed, path, value, allowed,
               truth);
}

TEST(model_error, the_default_answer_is_within_what_it_states)
{
    const char *asked = getenv("MODELS");
    int counts[3] = {0};
    for (uint64_t seed = 0; seed < (asked ? strtoul(asked, NULL, 10) : 4); seed++) {
        const char *path = random_model_file(seed);
        test_warnings[0] = '\0';
        tn_result *solved;
        tn_status status = try_command(&solved, "solve %s --max-states 3000", path);
        if (status == TN_ELIMIT)
            continue; /* no method fits */
        REQUIRE_OK(status);
        bool is_long = member(solved, "measures/throughput") || member(solved, "overloaded");
        const tn_result *simulated = answer_to("simulate %s --engine native --seed 2 %s", path,
                                               is_long ? "--events 4e6" : "--precision 0.3%");
        if (member(solved, "overloaded"))
            CHECK_EQUAL(number(solved, "overloaded"), number(simulated, "overloaded"));
        check_figure(solved, simulated, "completion", seed);
        check_figure(solved, simulated, "measures/response", seed);
        check_figure(solved, simulated, "measures/throughput", seed);
        counts[member(solved, "rejected") ? 2 : member(solved, "model_error") ? 1 : 0]++;
        tn_result_destroy(solved);
    }
    if (asked)
        printf("%d exact, %d approximate, %d simulated\n", counts[0], counts[1], counts[2]);
}
