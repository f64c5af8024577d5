/* The expected schedules are worked out by hand, or are those of real builds. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands.h"
#include "formats/reading.h"
#include "predict/world.h"
#include "records.h"

enum { DAY = 1712330027 };

#define RULES "rule cc\n  command = cc\nrule gen\n  command = gen\n  restat = 1\n"

/* Six objects and their link. */
#define PROGRAM                                                                                \
    RULES "build a: cc a.c\nbuild b: cc\nbuild c: cc\nbuild d: cc\nbuild e: cc\nbuild f: cc\n" \
          "build lib: cc a b c\nbuild app: cc lib d e f\n"

/* At -j2. */
#define FULL_BUILD "@0 0 2 a, 0 3 b, 2 4 c, 4 5 e, 5 7 f, 7 8 lib, 3 9 d, 9 10 app"

static const char *folder;

static const char *in_folder(const char *name)
{
    static char path[600];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

/* An entry is "START END OUTPUT", in seconds, and "@T" begins a build T seconds into the day. An
 * mtime is that of the end, or "=T" if that follows the output. */
static void write_project(int version, const char *build_file, const char *entries)
{
    folder = fresh_folder();
    write_in(folder, "build.ninja", build_file);
    FILE *log = fopen(in_folder(".ninja_log"), "w");
    char *copy = strdup(entries);
    REQUIRE(log && copy);
    fprintf(log, "# ninja log v%d\n", version);
    double date = 0;
    for (char *rest = copy, *entry; (entry = strsep(&rest, ","));) {
        entry += strspn(entry, " ");
        if (*entry == '@')
            date = strtod(entry + 1, &entry);
        double start = strtod(entry, &entry);
        double end = strtod(entry, &entry);
        const char *output = strsep(&entry, "=") + 1;
        double mtime = entry ? strtod(entry, NULL) : date + (version > 5 ? start : end) - 0.001;
        fprintf(log, "%.0f\t%.0f\t%.0f\t%s\tabc\n", 1e3 * start, 1e3 * end, 1e9 * (DAY + mtime),
                output);
    }
    free(copy);
    fclose(log);
}

static void touch(const char *name, double time)
{
    struct timespec at = {DAY + (time_t)floor(time), (long)(1e9 * (time - floor(time)))};
    close(open(in_folder(name), O_CREAT | O_WRONLY, 0600));
    REQUIRE(utimensat(AT_FDCWD, in_folder(name), (struct timespec[]){at, at}, 0) == 0);
}

#define CHECK_BUILD(build, state, tasks)                      \
    do {                                                      \
        const tn_result *info = answer_to("info %s", folder); \
        CHECK_EQUAL(number(info, "recorded/build"), build);   \
        CHECK_TEXT(text_of(info, "recorded/state"), state);   \
        CHECK_EQUAL(number(info, "tasks"), tasks);            \
    } while (0)

TEST(ninja, reads_each_part_of_the_syntax)
{
    tn_model model;
    REQUIRE_OK(read_path(&model, "fuzz/seeds/ninja", NULL));
    CHECK_EQUAL(model.recorded.build, 2);
    CHECK_EQUAL(model.graph.tasks.count, 5);
    CHECK_EQUAL(model.graph.edges.count, 6);
    CHECK(has_edge(&model, "out dir/a.h", "b.o") && has_edge(&model, "out dir/a.h", "c.o"));
    CHECK(has_edge(&model, "b.o", "c.o")); /* from the dyndep file */
    CHECK(has_edge(&model, "c.o", "app")); /* through old.o, which did not run */
    CHECK(has_edge(&model, "b.o", "app") && has_edge(&model, "c.o", "check"));
    CHECK_TEXT(kind_of(&model, "b.o"), "CXX_COMPILER");
    CHECK_TEXT(pool_of(&model, "out dir/a.h"), "console");
    CHECK_TEXT(pool_of(&model, "app"), "heavy");
    CHECK_NEAR(model.recorded.date, DAY, 0.01);
    CHECK_EQUAL(model.companions.count, 3);
    tn_model_free(&model);
    CHECK_EQUAL(replay("fuzz/seeds/ninja --cores 8"), 6);
    CHECK_EQUAL(replay("fuzz/seeds/ninja --cores 8 --pool heavy=2"), 5.5);
    CHECK_REFUSED(TN_EINPUT, "would overwrite",
                  "convert fuzz/seeds/ninja --to model --output fuzz/seeds/ninja/c.dd");
}

TEST(ninja, keeps_scopes_apart_and_finds_its_builddir)
{
    write_project(5, "builddir = .\r\nx = a\r\nsubninja sub\r\ninclude empty\r\nbuild $x: cc b\r\n",
                  "0 1 b, 1 2 a");
    write_in(folder, "sub", "x = b\nbuild $x: cc\n");
    write_in(folder, "empty", "");
    CHECK_EQUAL(number(answer_to("info %s/build.ninja", folder), "edges"), 1);
    CHECK_TEXT(test_warnings, "");
    remove(in_folder("empty"));
    answer_to("info %s", folder);
    CHECK_CONTAINS(test_warnings, "files that it names are not there");
}

TEST(ninja, replays_real_builds_and_predicts_another_limit)
{
    static const double makespans[] = {13.943, 13.662, 21.624, 14.201};
    for (size_t i = 0; i < TN_LENGTH(makespans); i++) {
        const tn_result *info = answer_to("info nets/records/ninja --build %zu", i + 1);
        CHECK_NEAR(number(info, "recorded/makespan"), makespans[i], 1e-9);
        CHECK_EQUAL(number(info, "recorded/cores"), i == 2 ? 2 : 4);
        CHECK_NEAR(replay("nets/records/ninja --build %zu", i + 1), makespans[i], 0.03);
    }
    CHECK_NEAR(replay("nets/records/ninja --build 1 --cores 2"), 21.624, 0.05 * 21.624);
}

TEST(ninja, takes_the_order_of_its_version)
{
    static const char file[] = RULES "build a: cc\nbuild b: cc\nbuild c: cc\nbuild d: cc c\n";
    static const char log[] = "0 1 a, 1 2 b, 2 3 c, 3 4 d";
    write_project(5, file, log);
    CHECK_EQUAL(replay("%s --cores 2", folder), 3);
    write_project(7, file, log);
    CHECK_EQUAL(replay("%s --cores 2", folder), 2);
    /* x and y come before the phony statement, and so before b. */
    write_project(
        5,
        RULES
        "build a: cc\nbuild b: cc || p\nbuild w: cc\nbuild x: cc\nbuild y: cc\nbuild p: phony a\n",
        "0 1 a, 0 2 w, 1 3 x, 2 4 y, 3 8 b");
    CHECK_EQUAL(replay("%s", folder), 8);
}

TEST(ninja, cuts_the_log_into_builds)
{
    write_project(5, PROGRAM, "@-50 0 0.5 a, " FULL_BUILD ", @20 0 2 f, 2 3 app");
    CHECK_BUILD(2, "complete", 8);
    CHECK_CONTAINS(test_warnings, "build 2 of 3, which has most tasks");
    CHECK_EQUAL(number(answer_to("info %s --build 3", folder), "tasks"), 2);
    CHECK_REFUSED(TN_EINPUT, "there is no build 4: the log has 3", "info %s --build 4", folder);
    write_project(5, PROGRAM "build clean: cc\ndefault app\n",
                  "0 1 clean=-1712330027, " FULL_BUILD);
    CHECK_BUILD(2, "complete", 8);
}

TEST(ninja, pieces_a_compacted_log_together)
{
    write_project(5, PROGRAM, "7 8 lib, 0 2 a, 5 7 f, 4 5 e, 9 10 app, 0 3 b, 3 9 d, 2 4 c");
    CHECK_BUILD(1, "complete", 8);
    CHECK_EQUAL(replay("%s", folder), 10);
    write_project(5, PROGRAM,
                  "7 8 lib, @20 2 3 app, @0 0 2 a, 4 5 e, @20 0 2 f, @0 0 3 b, 3 9 d, 2 4 c");
    CHECK_BUILD(1, "fragment", 6);
    CHECK_CONTAINS(test_warnings, "the log was compacted");
    write_project(7, PROGRAM, "3 9 d, @20 0 1 app, @0 0 2 a, 0 3 b, 2 4 c");
    CHECK_BUILD(1, "fragment", 4);
}

TEST(ninja, names_a_failed_build_and_a_changed_graph)
{
    write_project(5, PROGRAM, "0 2 a, 0 3 b, 2 4 c, 4 5 e, 5 7 f, 7 8 lib, @20 0 6 d, 6 7 app");
    CHECK_BUILD(1, "failed", 6);
    CHECK_CONTAINS(test_warnings, "only the 6 of 8 commands");
    write_project(5, PROGRAM, FULL_BUILD ", 10 11 gone");
    CHECK_BUILD(1, "mismatched", 9);
    CHECK_CONTAINS(test_warnings, "it lacks 1 of the 9 commands");
    write_project(5, RULES "build a: cc\nbuild b: cc a\n", "0 2 a, 1 3 b");
    CHECK_BUILD(1, "mismatched", 2);
    write_project(5, RULES "build a: cc\n", FULL_BUILD);
    CHECK_REFUSED(TN_EINPUT, "does not match this run: it lacks 7 of the 8", "info %s", folder);
}

TEST(ninja, works_out_what_is_running)
{
    write_project(5, PROGRAM, FULL_BUILD ", @100 0 2 a, 0 3 b, 2 4 c, 4 5 e");
    CHECK_BUILD(2, "under-way", 8);
    tn_model model;
    REQUIRE_OK(read_path(&model, folder, NULL));
    CHECK_EQUAL(model.progress.now, 5);
    CHECK_EQUAL(model.progress.tasks[task_of(&model, "d")].start, 3);
    CHECK_EQUAL(model.progress.tasks[task_of(&model, "f")].start, 5);
    CHECK(!tn_has_started(&model, task_of(&model, "lib")));
    CHECK(!tn_profile_of(&model.graph, task_of(&model, "d")).is_untimed);
    tn_model_free(&model);
    CHECK_EQUAL(replay("%s", folder), 10);

    /* `a` has had a slot all along, since the others came after it. */
    write_project(5, PROGRAM, "0 1 b, 1 4 c, 4 6 d");
    REQUIRE_OK(read_path(&model, folder, NULL));
    CHECK_EQUAL(model.recorded.cores, 2);
    CHECK_EQUAL(model.progress.tasks[task_of(&model, "a")].start, 0);
    CHECK(tn_profile_of(&model.graph, task_of(&model, "app")).is_untimed);
    CHECK_EQUAL(tn_task_work(&model, task_of(&model, "app")), 2);
    tn_model_free(&model);
}

TEST(ninja, starts_no_more_than_a_pool_holds)
{
    write_project(
        5,
        "pool one\n depth = 1\nrule cc\n command = cc\nrule ld\n pool = one\n"
        "build a: ld\nbuild b: ld\nbuild c: ld\nbuild d: cc\nbuild e: cc\nbuild z: cc a b c d e\n",
        "0 1 d, 0 1 e, 0 2 a");
    tn_model model;
    REQUIRE_OK(read_path(&model, folder, NULL));
    CHECK_EQUAL(model.progress.tasks[task_of(&model, "b")].start, 2);
    CHECK(!tn_has_started(&model, task_of(&model, "c")));
    tn_model_free(&model);
}

/* With build 4's own times, an error can only come from a wrong guess at what is running. */
TEST(ninja, forecasts_a_real_build_from_each_point)
{
    char *log = file_text("nets/records/ninja/.ninja_log");
    char *file = file_text("nets/records/ninja/build.ninja");
    REQUIRE(log && file);
    write_project(5, file, "0 1 a");
    size_t tried = 0;
    for (size_t lines = tn_count_lines(log, strchr(log, '\0')); lines-- > 1 + 3 * 29 + 8; tried++) {
        strchr(log, '\0')[-1] = '\0';
        strrchr(log, '\n')[1] = '\0';
        write_in(folder, ".ninja_log", log);
        const tn_result *info = answer_to("info %s --now 14", folder);
        CHECK_EQUAL(number(info, "tasks"), 28);
        CHECK_EQUAL(number(info, "recorded/cores"), 4);
        CHECK_NEAR(replay("nets/records/ninja --build 4 --progress %s", folder), 14.201, 0.02);
    }
    CHECK_EQUAL(tried, 21);
    free(log);
    free(file);
}

TEST(ninja, takes_no_finished_build_for_one_under_way)
{
    static const char *const finished[] = {
        FULL_BUILD ", @100 0 2 a, 0 3 b, 3 4 lib, 4 5 app", /* incremental */
        FULL_BUILD ", @100 0 2 a, 0 3 b, 2 4 c, 4 5 lib",   /* one target, after a clean */
        FULL_BUILD ", @100 0 2 a"};
    for (size_t i = 0; i < TN_LENGTH(finished); i++) {
        write_project(5, PROGRAM, finished[i]);
        CHECK_BUILD(1, "complete", 8);
        CHECK_TEXT(text_of(answer_to("info %s --build 2", folder), "recorded/state"), "complete");
    }
    write_project(5, PROGRAM, "0 2 a, 0 3 b, 2 4 c, 4 5 lib");
    CHECK_BUILD(1, "complete", 4);
    /* The outputs stay as they were, so nothing follows. */
    write_project(5, RULES "build a: gen\nbuild b: gen\nbuild c: gen\nbuild z: cc a b c\n",
                  "0 1 a, 0 1 b, 1 2 c, 2 3 z, @100 0 1 a=90, 0 1 b=90, 1 2 c=90");
    CHECK_BUILD(1, "complete", 4);
}

TEST(ninja, sees_that_a_build_which_looks_finished_goes_on)
{
    static const char log[] = FULL_BUILD ", @100 0 2 a, 0 3 b, 2 4 c, 4 5 lib";
    write_project(5, PROGRAM, log);
    CHECK_TEXT(text_of(answer_to("info %s --now 5", folder), "recorded/state"), "under-way");
    touch(".ninja_log", 106); /* a copy, made at once */
    CHECK_BUILD(2, "under-way", 8);

    write_project(6, PROGRAM, log);
    touch(".ninja_lock", 105);
    CHECK_BUILD(2, "under-way", 8);

    write_project(5, PROGRAM, log);
    FILE *writer = fopen(in_folder(".ninja_log"), "a");
    REQUIRE(writer);
    if (system_tells_of_writers())
        CHECK_BUILD(2, "under-way", 8);
    fputs("5000\t60", writer);
    fclose(writer);
    CHECK_BUILD(2, "under-way", 8);
}

TEST(ninja, asks_the_disk_what_is_out_of_date)
{
    write_project(5, PROGRAM, FULL_BUILD ", @100 0 2 b, 0 3 c");
    static const char *const names[] = {"a", "d", "e", "f", "lib", "app"};
    for (size_t i = 0; i < TN_LENGTH(names); i++)
        touch(names[i], 1);
    touch("b", 101.999);
    touch("c", 102.999);
    touch(".ninja_lock", 103);
    CHECK_BUILD(2, "under-way", 4);
    CHECK_CONTAINS(test_warnings, "2 of at least 4");
    touch("a.c", 50);
    CHECK_BUILD(2, "under-way", 5);
    remove(in_folder("f"));
    CHECK_BUILD(2, "under-way", 6);
}

TEST(ninja, keeps_a_join_where_edges_would_multiply)
{
    enum { WIDTH = 600 };
    char *file, *log;
    size_t sizes[2];
    FILE *files[] = {open_memstream(&file, &sizes[0]), open_memstream(&log, &sizes[1])};
    REQUIRE(files[0] && files[1]);
    for (int i = 0; i < 2 * WIDTH; i++) {
        fprintf(files[0], "build t%d: cc%s\n", i, i < WIDTH ? "" : " || all");
        fprintf(files[1], "%s%d %d t%d", i ? "," : "", i / WIDTH, i / WIDTH + 1, i);
    }
    fputs("build all: phony", files[0]);
    for (int i = 0; i < WIDTH; i++)
        fprintf(files[0], " t%d", i);
    fclose(files[0]);
    fclose(files[1]);
    write_project(5, file, log);
    CHECK_BUILD(1, "complete", 2 * WIDTH + 1);
    CHECK_EQUAL(number(answer_to("info %s", folder), "edges"), 2 * WIDTH);
    CHECK_EQUAL(replay("%s --cores 300", folder), 4);
    free(file);
    free(log);
}

TEST(ninja, refuses_bad_input)
{
    static const refusal files[] = {{"build a cc\n", "build.ninja:1: expected ':' and a rule"},
                                    {"build : cc\n", "expected an output"},
                                    {"\nbuild a:\n", ":2: expected a rule"},
                                    {"build a: cc b:c\n", "expected the end of the line"},
                                    {"build a$!: cc\n", "expected a variable after '$'"},
                                    {"build $none: cc\n", "its variables are empty"},
                                    {"build a: cc\n  pool\n", ":2: expected NAME = VALUE"},
                                    {"pool p\n  depth = many\n", "expected a pool's depth"},
                                    {"hello world\n", "expected a statement of ninja's"},
                                    {"build a: cc b\nbuild b: phony a\n", "the graph has a cycle"}};
    for (size_t i = 0; i < TN_LENGTH(files); i++) {
        write_project(5, files[i].text, "0 1 a");
        CHECK_REFUSED(TN_EINPUT, files[i].message, "info %s", folder);
    }
    write_project(5, "include build.ninja\n", "0 1 a");
    CHECK_REFUSED(TN_ELIMIT, "more than 32 deep", "info %s", folder);
#define TENFOLD "x = $x$x$x$x$x$x$x$x$x$x\n"
    write_project(5, "x = 1234567890\n" TENFOLD TENFOLD TENFOLD TENFOLD TENFOLD TENFOLD TENFOLD,
                  "0 1 a");
    CHECK_REFUSED(TN_ELIMIT, "the variables expand", "info %s", folder);

    static const refusal logs[] = {
        {"# ninja log v4\n", "v4 is not supported"},
        {"# ninja log v5\n", "no command has ended"},
        {"# ninja log v5\n2\t1\t0\ta\tf\n", ":2: expected a start, an end"}};
    write_project(5, PROGRAM, "0 1 a");
    for (size_t i = 0; i < TN_LENGTH(logs); i++) {
        write_in(folder, ".ninja_log", logs[i].text);
        CHECK_REFUSED(TN_EINPUT, logs[i].message, "info %s", folder);
    }
    write_in(folder, ".ninja_log", "# ninja log v5\n1\t2\n0\t1\t0\ta\tf\n");
    answer_to("info %s", folder);
    CHECK_CONTAINS(test_warnings, ":2: damaged lines are left out");
    remove(in_folder("build.ninja"));
    CHECK_REFUSED(TN_EINPUT, "no build.ninja beside it: name that with --graph", "info %s", folder);
    write_in(folder, "build.ninja", PROGRAM);
    remove(in_folder(".ninja_log"));
    CHECK_REFUSED(TN_EINPUT, "a build file has no times", "info %s", folder);
}

TEST(ninja, a_forecast_says_that_an_unfinished_build_may_have_failed)
{
    write_project(5, PROGRAM, FULL_BUILD ", @100 0 2 a, 0 3 b, 2 4 c");
    CHECK(has_caveat(answer_to("predict %s", folder), "may have failed"));
    CHECK(!has_caveat(answer_to("predict %s --now 4.5", folder), "may have failed"));
    CHECK(!has_caveat(answer_to("predict %s --build 1", folder), "may have failed"));
}

TEST(ninja, a_build_in_two_logs_counts_once_whatever_its_numbers)
{
    write_project(5, PROGRAM, FULL_BUILD);
    char first[600];
    snprintf(first, sizeof first, "%s", folder);
    write_project(5, PROGRAM, "@-100 0 9 app, " FULL_BUILD);
    answer_to("predict %s --history %s --history %s", folder, first, folder);
    CHECK_CONTAINS(test_warnings, "repeats the run in");
}
