/* Times with units, in files, options and results. */
#include "commands.h"
#include "reading.h"

#define EXACTLY "--distribution deterministic --replications 2 --engine native"

static double seconds_in(const char *text)
{
    tn_typed_time time;
    double seconds;
    if (!tn_parse_time(text, TN_NO_UNIT, &time))
        return NAN;
    REQUIRE_OK(tn_time_in_unit(&time, TN_SECONDS, (tn_working_time){.days_per_week = 7}, &seconds,
                               &test_error));
    return seconds;
}

TEST(units, times_are_read_as_people_and_programs_write_them)
{
    static const struct {
        const char *text;
        double seconds;
    } times[] = {{"2.4s", 2.4},
                 {"1h30m", 5400},
                 {"1 Hr. 30 mins", 5400},
                 {"1500ms", 1.5},
                 {"250\u00B5s", 0.00025},
                 {"5\u00A0days", 432000},
                 {"2 day(s)", 172800},
                 {"1 working day", 86400},
                 {"1 wk?", 604800},
                 {"00:05:30", 330},
                 {"100:00:01.5", 360001.5},
                 {"1-02:00:00", 93600},
                 {"1 day, 2:00:00", 93600},
                 {"PT16H0M0S", 57600},
                 {"P1DT1M", 86460},
                 {"1e3 s", 1000}};
    for (size_t i = 0; i < TN_LENGTH(times); i++)
        check_near(seconds_in(times[i].text), times[i].seconds, 0, times[i].text, __FILE__,
                   __LINE__);
    static const char *const others[] = {"",      "h",    "-1h",      "1h30",       "30m 1h",
                                         "1h 1h", "1:30", "0:61:00",  "1:2:3",      "1:00:00:00",
                                         "P",     "P1",   "2 apples", "1h 1:00:00x"};
    for (size_t i = 0; i < TN_LENGTH(others); i++)
        check_that(isnan(seconds_in(others[i])), __FILE__, __LINE__, "%s", others[i]);
}

#define HOURS "task,hours,after\na,1,\nb,2,a\n"

TEST(units, options_take_the_models_unit)
{
    const char *hours = scratch_file("hours.csv", HOURS);
    const tn_result *result =
        answer_to("simulate %s --deadline 190min --at 2.5,1d " EXACTLY, hours);
    CHECK_TEXT(text_of(result, "unit"), "h");
    CHECK_NEAR(number(result, "completion/deadline/time"), 190 / 60.0, 1e-15);
    CHECK(number(result, "completion/cdf/0/0") == 2.5 &&
          number(result, "completion/cdf/1/0") == 24);
    result = answer_to("sweep %s --vary cores=1,2 --deadline 2h59m " EXACTLY, hours);
    CHECK_EQUAL(number(result, "points/1/completion/deadline/probability"), 0);
    CHECK_EQUAL(number(answer_to("info %s --now 30m", hours), "now"), 0.5);
    CHECK_REFUSED(TN_EINPUT, "--deadline 1w: weeks beside hours", "solve %s --deadline 1w", hours);
    CHECK_REFUSED(TN_EINPUT, "or a time such as 1h30m", "solve %s --deadline soon", hours);

    result =
        answer_to("solve %s --deadline 16h", scratch_file("days.csv", "task,days,after\na,1\n"));
    CHECK_NEAR(number(result, "completion/deadline/probability"), 1 - exp(-16 / 24.0), 1e-9);
    CHECK_CONTAINS(test_warnings, "a day is taken as 24 h");
    result = answer_to("simulate nets/sky-survey.json --deadline 2h " EXACTLY);
    CHECK_EQUAL(number(result, "completion/deadline/time"), 7200);
    const char *plain = scratch_file("plain.csv", "task,time,after\na,1\n");
    CHECK_EQUAL(number(answer_to("solve %s --deadline 2m", plain), "completion/deadline/time"),
                120);
    CHECK_CONTAINS(test_warnings, "have no unit, and are taken as seconds");
    CHECK_EQUAL(number(answer_to("solve %s --deadline 2h --time-unit min", plain),
                       "completion/deadline/time"),
                120);
}

TEST(units, written_files_keep_the_unit_or_count_seconds)
{
    const char *hours = scratch_file("hours.csv", HOURS);
    static const char *const names[] = {"copy.xml", "copy.json", "copy.dot"};
    for (size_t i = 0; i < TN_LENGTH(names); i++) {
        const char *copy = scratch_path(names[i]);
        answer_to("convert %s --output %s", hours, copy);
        const tn_result *info = answer_to("info %s", copy);
        CHECK_TEXT(text_of(info, "unit"), i == 0 ? "h" : "s");
        CHECK_EQUAL(number(info, "work"), i == 0 ? 3 : 10800);
    }
}

TEST(units, runs_and_progress_are_converted)
{
    const char *hours = scratch_file("hours.csv", HOURS);
    const char *run = scratch_file("run.csv", "task,minutes\na,30\nb,90\n");
    CHECK_EQUAL(number(answer_to("info %s --calibrate %s", hours, run), "work"), 2);
    static const char *const tables[] = {"End (min),Task ID,Started (min)\n30,a,0\nNA,b,45\n",
                                         "a,0,30m\nb,00:45:00,\n"};
    for (size_t i = 0; i < TN_LENGTH(tables); i++) {
        const char *progress = scratch_file("progress.csv", tables[i]);
        CHECK_EQUAL(number(answer_to("simulate %s --progress %s " EXACTLY, hours, progress),
                           "completion/mean"),
                    2.75);
    }
    CHECK_REFUSED(TN_EINPUT, "its times are seconds, but the others are hours",
                  "predict %s --history nets/records/snakemake.log", hours);
}
