#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "drawing.h"

#define REPORT(format, ...)                                                    \
    (answer_to(format " --report %s", __VA_ARGS__, scratch_path("page.html")), \
     open_drawing("page.html"))

TEST(pages, pictures_change_no_byte_of_the_answer)
{
    static const char *const lines[] = {
        "simulate nets/six-tasks.xml --engine native --at 5",
        "simulate nets/priority-tasks.xml --engine native --events 5000",
        "simulate nets/fork-join-stream.xml --engine native --set lambda=9",
        "simulate nets/mm1k.pnml --time 3 --replications 100",
        "schedule nets/heft-example.xml",
        "compare nets/heft-example.xml --engine native --replications 64",
        "solve nets/six-tasks.xml --at 5",
        "validate nets/six-tasks.xml --engine native --replications 500",
        "info nets/four-chains.xml",
        "sweep nets/heft-example.xml --engine native --replications 64 --vary heuristic=heft,olb"};
    for (size_t i = 0; i < TN_LENGTH(lines); i++) {
        const tn_result *plain = answer_to("%s", lines[i]);
        const tn_result *drawn =
            answer_to("%s --plot %s --report %s --trace %s", lines[i], scratch_path("plot.svg"),
                      scratch_path("page.html"), scratch_path("trace.json"));
        for (tn_format format = TN_FORMAT_TEXT; format <= TN_FORMAT_CSV; format++) {
            char *texts[] = {printed(plain, format), printed(drawn, format)};
            CHECK_TEXT(texts[1], texts[0]);
            free(texts[0]);
            free(texts[1]);
        }
        open_drawing("page.html");
        CHECK(strlen(text_at("//p[@id='answer']")) > 20);
        CHECK(number_at("count(//section[@id='tables']//td)") > 0);
        CHECK_EQUAL(number_at("count(//script | //link | //@src | //@href)"), 0);
        CHECK_CONTAINS(text_at("//pre"), lines[i]);
        CHECK(!strstr(text_at("//section[@id='plot']"), "nan"));
    }
}

TEST(pages, names_stay_text)
{
    REPORT("simulate %s --engine native --details --replications 100", awkward_model());
    static const char *const names[] = {"<script>", "=1+1", "\"it's\" \\ &", "]]>", "任务"};
    for (int i = 0; i < 5; i++) {
        CHECK_TEXT(text_at("(//section[@id='tables']//table)[last()]/tr[%d]/td", i + 2), names[i]);
        CHECK_TEXT(text_at("(//section[@id='graph']//s:g[@class='node'])[%d]/s:text", i + 1),
                   names[i]);
    }
    CHECK_TEXT(text_at("(//section[@id='tables']//table)[last()]/tr[1]/th"), "task");
    CHECK_EQUAL(number_at("count(//script | //s:script | //b | //s:b)"), 0);
}

TEST(pages, the_command_is_quoted_for_a_shell)
{
    const char *path =
        scratch_file("it's\xFF\x01.xml",
                     "<tasknet version='1'><graph><task id='A' mean='1'/></graph></tasknet>");
    REPORT("solve %s --measure m=P{#run_A>0} --seed 18446744073709551615", path);
    CHECK_CONTAINS(text_at("//pre"),
                   "/it'\\''s\uFFFD\uFFFD.xml' --measure 'm=P{#run_A>0}' --seed ");
    CHECK_CONTAINS(text_at("//section[@id='repeat']/p"), "seed 18446744073709551615");
    CHECK_CONTAINS(text_at("//section[@id='repeat']/p"), tn_version());
}

/* Of two exponential tasks with means 3 and 1, the first ends last with probability 3/4. */
TEST(pages, the_graph_is_coloured_by_criticality)
{
    REPORT("simulate %s --engine native --replications 10",
           model_with("<graph><task id='A' mean='3'/><task id='B' mean='1'/><task id='C' mean='1'/>"
                      "<edge from='A' to='C'/><edge from='B' to='C'/></graph>"));
    long darkness[3];
    double y[3];
    for (int i = 0; i < 3; i++) {
        CHECK_NEAR(
            number_at("substring-after((//s:g[@class='node'])[%d]/s:title, 'criticality')", i + 1),
            ((double[]){0.75, 0.25, 1})[i], 0.035);
        darkness[i] =
            -strtol(text_at("(//s:g[@class='node'])[%d]/s:rect/@fill", i + 1) + 1, NULL, 16);
        y[i] = number_at("(//s:g[@class='node'])[%d]/s:rect/@y", i + 1);
    }
    CHECK(darkness[1] < darkness[0] && darkness[0] < darkness[2]);
    CHECK(y[0] == y[1] && y[1] < y[2]);
    /* Places: 3 in, 3 run, 3 cores and done. Transitions: 3 starts and 3 tasks. */
    CHECK_EQUAL(number_at("count(//section[@id='net']//s:g[@class='node']/s:circle)"), 10);
    CHECK_EQUAL(number_at("count(//section[@id='net']//s:g[@class='node']/s:rect)"), 6);
}

/* The start puts both tasks on one processor, where both are always critical. Apart, the one of
 * mean 3 ends last with probability 3/4. */
TEST(pages, optimize_shows_the_allocation_that_it_found)
{
    REPORT("optimize %s --engine native --replications 500",
           model_with("<machine><processor id='P'/><processor id='Q'/></machine><graph>"
                      "<task id='A' mean='3' on='P'/><task id='B' mean='1' on='P'/></graph>"));
    CHECK_NEAR(number_at("substring-after(//s:g[@class='node']/s:title, 'criticality')"), 0.75,
               0.035);
    CHECK_EQUAL(number_at("count(//s:g[@class='series'][s:title='before' or s:title='after'])"), 2);
    CHECK_CONTAINS(text_at("//section[@id='tables']"), "priority");
}

TEST(pages, a_large_graph_is_drawn_and_a_larger_one_summarised)
{
    REPORT("schedule %s", "nets/random-1000.xml");
    CHECK_EQUAL(number_at("count(//s:g[@class='node'])"), 1000);
    CHECK_EQUAL(number_at("count(//s:g[@class='task'])"), 1000);
    CHECK_EQUAL(number_at("count(//section[@id='net'])"), 0);

    FILE *file = fopen(scratch_path("wide.xml"), "w");
    REQUIRE(file);
    fputs("<tasknet version='1'><graph>", file);
    for (int i = 0; i < 6000; i++)
        fprintf(file, "<task id='T%d' mean='1'/>", i);
    fputs("</graph></tasknet>", file);
    fclose(file);
    REPORT("schedule %s --processors 3", scratch_path("wide.xml"));
    CHECK_TEXT(text_at("//s:g[@class='node']/s:text"), "at level 1: 6,000 tasks");
    CHECK_EQUAL(number_at("count(//section[@id='plot']//s:rect[@x])"), 3);
    CHECK_CONTAINS(text_at("//section[@id='tables']"), "4,000 more rows");
}

TEST(pages, a_failure_leaves_no_file)
{
    CHECK_REFUSED(TN_EINPUT, "unknown place",
                  "simulate nets/six-tasks.xml --until #none>0 --plot %s --report %s --trace %s",
                  scratch_path("a"), scratch_path("b"), scratch_path("c"));
    CHECK_REFUSED(TN_EINPUT, "would overwrite", "schedule nets/six-tasks.xml --plot %s --report %s",
                  scratch_path("a"), scratch_path("a"));
    CHECK_REFUSED(TN_EIO, "cannot write",
                  "schedule nets/six-tasks.xml --plot /dev/full --report %s", scratch_path("b"));
    for (const char *name = "a\0b\0c\0"; *name; name += 2)
        CHECK(!file_text(scratch_path(name)));
}
