#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "drawing.h"

#define TRACE(format, ...) \
    (answer_to(format " --trace %s", __VA_ARGS__, scratch_path("trace.json")), read_trace())

static json_t *trace;

static double field(const json_t *event, const char *key)
{
    return json_number_value(json_object_get(event, key));
}

static bool has(const json_t *event, const char *key, const char *text)
{
    const char *value = json_string_value(json_object_get(event, key));
    return value && strcmp(value, text) == 0;
}

/* Returns when the last span ends, in seconds. No two may overlap on a track. */
static double read_trace(void)
{
    json_decref(trace);
    trace = json_load_file(scratch_path("trace.json"), 0, NULL);
    REQUIRE(trace);
    double free_at[256] = {0};
    double end = 0;
    bool apart = true;
    size_t i;
    json_t *event;
    json_array_foreach (json_object_get(trace, "traceEvents"), i, event) {
        size_t track = (size_t)field(event, "tid");
        if (!has(event, "ph", "X"))
            continue;
        apart &=
            track < 256 && field(event, "ts") >= free_at[track] - 1e-4 && field(event, "dur") >= 0;
        end = fmax(end, free_at[track % 256] = field(event, "ts") + field(event, "dur"));
    }
    CHECK(apart);
    return end / 1e6;
}

/* The first event with this text, and the number of them. */
static size_t find(const char *key, const char *text, const json_t **first)
{
    size_t count = 0;
    size_t i;
    json_t *event;
    json_array_foreach (json_object_get(trace, "traceEvents"), i, event)
        if (has(event, key, text) && count++ == 0 && first)
            *first = event;
    return count;
}

static const json_t *check_span(const char *name, double start, double finish)
{
    const json_t *event = NULL;
    REQUIRE(find("name", name, &event) == 1);
    CHECK_NEAR(field(event, "ts"), start * 1e6, 1e-3);
    CHECK_NEAR(field(event, "dur"), (finish - start) * 1e6, 1e-3);
    return event;
}

TEST(traces, a_plan_has_a_track_for_each_core)
{
    CHECK_EQUAL(TRACE("schedule %s", awkward_model()), 6);
    CHECK_EQUAL(field(check_span("<script>", 0, 2), "pid"), field(check_span("=1+1", 0, 3), "pid"));
    check_span("\"it's\" \\ &", 2, 6);
    check_span("任务", 3, 5);
    CHECK_EQUAL(find("name", "process_name", NULL), 2);
    CHECK_EQUAL(find("name", "thread_name", NULL), 3);
}

/* In the HEFT paper's schedule, task 1 ends at 9 on P3, and its 18 units reach task 2 on P1. */
TEST(traces, transfers_have_tracks_of_their_own)
{
    CHECK_EQUAL(TRACE("schedule %s", "nets/heft-example.xml"), 80);
    CHECK(field(check_span("T1 → T2", 9, 27), "pid") != field(check_span("T1", 0, 9), "pid"));
}

TEST(traces, it_is_the_first_replication_of_the_run)
{
    static const char *const runs[] = {
        "nets/heft-example.xml --engine native",
        "nets/heft-example.xml --engine native --variance-reduction",
        "nets/heft-example.xml --engine simgrid --network shared-bus",
        "nets/sky-survey.json --platform nets/platforms/two-sites.xml",
        "nets/all-constructs.xml --engine native",
        "nets/mm1k.pnml --until #jobs>3"};
    for (size_t i = 0; i < TN_LENGTH(runs); i++) {
        double end = TRACE("simulate %s --seed 5 --replications 4 --samples %s", runs[i],
                           scratch_path("samples"));
        char *samples = file_text(scratch_path("samples"));
        CHECK_NEAR(end, strtod(samples, NULL), 1e-6);
        free(samples);
        CHECK(json_is_true(json_object_get(json_object_get(trace, "otherData"), "complete")));
    }
}

TEST(traces, an_endless_run_is_cut_and_a_horizon_ends_one)
{
    TRACE("simulate %s --events 2000", "nets/mm1k.pnml");
    CHECK_EQUAL(find("ph", "X", NULL), 20000);
    CHECK(json_is_false(json_object_get(json_object_get(trace, "otherData"), "complete")));
    CHECK_NEAR(TRACE("simulate %s --time 7 --replications 2", "nets/mm1k.pnml"), 7, 1e-9);
}

static const char *note_of(const json_t *event)
{
    return json_string_value(json_object_get(json_object_get(event, "args"), "note"));
}

/* The wait for the launcher and the launch, and then attempts of 2 of which all but one fail. */
TEST(traces, a_runtime_shows_its_launches_failures_and_needs)
{
    const char *path = model_with(
        "<machine><processor id='n' cores='4' memory='8e9'/><pool id='licence' size='2'/>"
        "<runtime start-up='1' per-task='0.5'/></machine><graph cv='0'>"
        "<task id='a' mean='2' cores='3' memory='2e9' uses='licence:1' fail='0.99'/></graph>");
    double end = TRACE("simulate %s --replications 1", path);
    check_span("start-up", 0, 1);
    size_t spans = 0;
    size_t failures = 0;
    size_t i;
    json_t *event;
    json_array_foreach (json_object_get(trace, "traceEvents"), i, event) {
        if (!has(event, "name", "a"))
            continue;
        spans++;
        const char *note = note_of(event);
        if (note && strcmp(note, "failed") == 0)
            CHECK_NEAR(field(event, "ts"), 1.5e6 + 2e6 * (double)failures++, 1e-3);
        else if (field(event, "dur") < 1e6)
            CHECK(field(event, "ts") == 1e6 && field(event, "dur") == 0.5e6);
        else
            CHECK_TEXT(note, "holds 3 cores, 2000000000 bytes of memory, 1 licence");
    }
    CHECK(failures > 0);
    CHECK_EQUAL(spans, failures + 3);
    CHECK_NEAR(end, 1.5 + 2 * ((double)failures + 1), 1e-9);
}
