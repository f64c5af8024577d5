/* Nets as GreatSPN, PIPE and other tools write them. */
#include <stdlib.h>
#include <string.h>

#include "commands.h"

#define NETS "tests/formats/nets/"
#define PAGE(name, nodes, edges) \
    "<gspn name='" name "'><nodes>" nodes "</nodes><edges>" edges "</edges></gspn>\n"

/* M/M/1/3 at load 1/2: the chances of 0 to 3 jobs are 8, 4, 2 and 1 in 15. */
#define QUEUE(name)                                                                       \
    PAGE(name,                                                                            \
         "<constant name='cost' consttype='REAL' value='1.5'/><place name='q'/>"          \
         "<transition name='in' type='EXP' nservers='1'/>"                                \
         "<transition name='out' type='EXP' delay='2' nservers='1'/>",                    \
         "<arc tail='in' head='q' kind='OUTPUT'/><arc tail='q' head='out' kind='INPUT'/>" \
         "<arc tail='q' head='in' kind='INHIBITOR' mult='3'/>")
#define FORMULA(text) "<formula language='PERF' expr='" text "'/>"
#define NET(id, marking, more)                                                                 \
    "<net id='" id "'><place id='p'><initialMarking><text>" marking "</text></initialMarking>" \
    "</place>" more "</net>"

static double mean_of(const tn_result *result, const char *measure)
{
    return number(tn_result_get(member(result, "measures"), measure), "mean");
}

/* Balance equations give each value. */
TEST(net_dialects, the_long_run_of_each_example)
{
    static const struct {
        const char *file, *measure;
        double value;
        const char *warning;
    } cases[] = {
        {"two-pages.PNPRO --page new", "tokens.up", 6. / 7, NULL},
        {"two-pages.PNPRO --page old", "tokens.up", 3. / 4, NULL},
        {"two-pages.PNPRO --page NEW", "tokens.up", 6. / 7, NULL},
        {"two-pages.PNPRO --page 1", "tokens.up", 3. / 4, NULL},
        {"division-in-condition.PNPRO", "tokens.empty", 0.8, NULL},
        {"fract.PNPRO", "tokens.empty", 0.5, NULL},
        {"whole-rate.PNPRO", "tokens.busy", 1, ":8: 'start' gets one server, as in GreatSPN"},
        {"source.PNPRO", "tokens.line", 4. / 7, ":6: 'come' gets one server, as in GreatSPN"},
        {"own-measure.PNPRO", "P{#up==1}", 2. / 3, NULL},
        {"arctype.pnml", "tokens.a", 0.5, NULL},
        {"module.pnml", "tokens.a", 0.5, NULL},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_warnings[0] = '\0';
        check_near(mean_of(answer_to("solve " NETS "%s", cases[i].file), cases[i].measure),
                   cases[i].value, 1e-12, cases[i].file, __FILE__, __LINE__);
        check_text(test_warnings, cases[i].warning ? cases[i].warning : "", !cases[i].warning,
                   __FILE__, __LINE__);
    }
}

TEST(net_dialects, a_choice_of_nets_is_listed)
{
    CHECK_REFUSED(TN_EINPUT, "--page, by number or name: 1 'old', 2 'new'",
                  "solve " NETS "two-pages.PNPRO");
    CHECK_REFUSED(TN_EINPUT, "which holds 1 'old', 2 'new'",
                  "solve " NETS "two-pages.PNPRO --page 3");
    CHECK_REFUSED(TN_EINPUT, "no pages", "info fuzz/seeds/pair.net --page 1");
    CHECK_REFUSED(TN_EINPUT, "--page means nothing", "info nets/diamond.dot --page 1");

    const char *path =
        scratch_file("nets", "<pnml>" NET("a", "1", "<delay/>") "<net id='blank'/><module>" NET(
                                 "b", "2", "<name><text>second</text></name>") "</module></pnml>");
    CHECK_REFUSED(TN_EINPUT, "1 'a', 2 'second'", "solve %s", path);
    CHECK_EQUAL(mean_of(answer_to("solve %s --page b", path), "tokens.p"), 2);
    CHECK_EQUAL(mean_of(answer_to("solve %s --page second", path), "tokens.p"), 2);
}

TEST(net_dialects, only_the_chosen_page_and_its_measures_are_read)
{
    /* clang-format off */
    const char *path = scratch_file("project", "<project>"
        "<measures gspn-name='queue'><formulas><formula language='ALL'/>"
        "<formula language='PERF'>E{#q / #q > 1}<result-table><scalar-result mean='9'/></result-table></formula>"
        FORMULA("E{#q / 2}") FORMULA("cost E{#q} - 2X{out} + P{#q == 0}")
        FORMULA("X{out / #q > 1}") "<formula language='CTL' expr='AG #q &lt; 4'/></formulas></measures>"
        PAGE("coloured", "<color-class name='C'/><place name='p' domain='C'/>", "") QUEUE("queue")
        "<measures gspn-name='coloured'><formulas>" FORMULA("E{7}") "</formulas></measures>"
        "<measures gspn-name='queue'><formulas>" FORMULA("E{#q / 2}") "</formulas></measures>"
        "<dta name='automaton'/></project>");
    /* clang-format on */
    const tn_result *result = answer_to("solve %s --page queue", path);
    CHECK_NEAR(mean_of(result, "E{#q / #q > 1}"), (2 * 2 + 3 * 1) / 15., 1e-12);
    CHECK_NEAR(mean_of(result, "E{#q / 2}"), (2 + 1) / 15., 1e-12);
    CHECK_NEAR(mean_of(result, "cost E{#q} - 2X{out} + P{#q == 0}"), (1.5 * 11 - 2 * 14 + 8) / 15,
               1e-12);
    CHECK_EQUAL(tn_result_count(member(result, "measures")), 3 + 3);
    CHECK_CONTAINS(test_warnings, "'X{out / #q > 1}' is passed over");
    CHECK_CONTAINS(test_warnings, "1 formula of temporal logic");
    CHECK_CONTAINS(test_warnings, "1 page of automata");
    CHECK_NEAR(
        mean_of(answer_to("solve " NETS "own-measure.PNPRO --measure P{#up==1}"), "P{#up==1}"),
        2. / 3, 1e-12);
}

TEST(net_dialects, colours_are_refused_with_a_way_out)
{
    CHECK_REFUSED(TN_EINPUT, "once GreatSPN has unfolded it", "solve " NETS "colours.PNPRO");
}

TEST(net_dialects, capacities_are_written_as_inhibitor_arcs)
{
    const char *path = scratch_path("capacities.PNPRO");
    answer_to("convert " NETS "two-capacities.xml --output %s", path);
    char *written = file_text(path);
    REQUIRE(written);
    CHECK(!strstr(written, "guard"));
    CHECK_CONTAINS(written, "<arc tail=\"left\" head=\"fill\" kind=\"INHIBITOR\"/>");
    CHECK_CONTAINS(written, "<arc tail=\"right\" head=\"fill\" kind=\"INHIBITOR\"/>");
    free(written);
    CHECK_NEAR(mean_of(answer_to("solve %s", path), "tokens.left"), 0.4, 1e-12);
}

TEST(net_dialects, an_untimed_net_has_its_markings_counted)
{
    const tn_result *result = answer_to("info " NETS "untimed-pipe.xml --states");
    CHECK_EQUAL(number(result, "states"), 2);
    CHECK_EQUAL(number(result, "arcs"), 2);
    CHECK_TEXT(text_of(result, "counted"), "all markings");
    CHECK_CONTAINS(test_warnings, "timeless trap");
    CHECK_REFUSED(TN_EINPUT, "timeless trap", "solve " NETS "untimed-pipe.xml");
    CHECK_REFUSED(TN_ELIMIT, "--max-states",
                  "info " NETS "untimed-pipe.xml --states --max-states 1");
}

/* `fill` makes p 1, 2 or 3 and `clear` empties it, both at rate 1: 1/2, 1/4, 1/8 and 1/8. */
TEST(net_dialects, reset_read_and_inhibitor_arcs)
{
#define ARC(source, target, type, weight)                                               \
    "<arc source='" source "' target='" target "'><inscription><text>" weight "</text>" \
    "</inscription><arctype><text>" type "</text></arctype></arc>"
    /* clang-format off */
    const char *path = scratch_file("arcs", "<pnml>" NET("n", "0",
        "<transition id='fill'/><transition id='clear'/><transition id='look'/>"
        ARC("fill", "p", "normal", "1") ARC("p", "fill", "inhibitor", "3")
        ARC("p", "clear", "reset", "1") ARC("p", "look", "read", "2")) "</pnml>");
    /* clang-format on */
    const tn_result *result = answer_to("solve %s", path);
    CHECK_NEAR(mean_of(result, "tokens.p"), 7. / 8, 1e-12);
    CHECK_NEAR(mean_of(result, "throughput.clear"), 1, 1e-12);
    CHECK_NEAR(mean_of(result, "throughput.look"), 1. / 4, 1e-12);
}

static const char *net_with_tool(const char *content)
{
    char text[512];
    snprintf(text, sizeof text,
             "<pnml>" NET("n", "1",
                          "<transition id='t'>\n<toolspecific tool='other'%s"
                          "</toolspecific></transition>") "</pnml>",
             content);
    return scratch_file("tool", text);
}

TEST(net_dialects, timing_that_cannot_be_read_is_refused)
{
    static const char *const timed[] = {
        "><time>5</time><timeUnit>1</timeUnit>",
        "><processingTime><mean><text>0.5</text></mean></processingTime>",
        " firing_rate='2'>",
        "><a><property key='Delay'>3</property></a>",
        "><attribute name='rate' value='mu'/>",
        "><delay><between low='1' high='2'/></delay>"};
    static const char *const untimed[] = {
        "><time>0</time><timeUnit>1</timeUnit><orientation>1</orientation>",
        "><processingTime><mean><text>0</text></mean> <deviation>0.0</deviation></processingTime>",
        " activity='rate the time' generated='yes'><timestamp>7</timestamp><timed> false </timed>"};
    for (size_t i = 0; i < sizeof timed / sizeof *timed; i++) {
        CHECK_REFUSED(TN_EINPUT, ":2: the tool 'other' gives timing", "solve %s",
                      net_with_tool(timed[i]));
        CHECK_EQUAL(
            mean_of(answer_to("solve %s --timing ignore", net_with_tool(timed[i])), "throughput.t"),
            1);
    }
    for (size_t i = 0; i < sizeof untimed / sizeof *untimed; i++)
        CHECK_EQUAL(mean_of(answer_to("solve %s", net_with_tool(untimed[i])), "throughput.t"), 1);
}
