/* Tables of tasks as people type them. Work and critical paths were added up from the rows. */
#include <stdlib.h>

#include "commands.h"
#include "reading.h"

#define EXACTLY "--distribution deterministic --replications 2 --engine native"

static const tn_result *ask(const char *command, const char *table, const char *options)
{
    test_warnings[0] = '\0';
    return answer_to("%s %s%s%s", command, scratch_file("plan.csv", table), *options ? " " : "",
                     options);
}

typedef struct {
    const char *text;
    double work, critical_path, edges;
    const char *unit;    /* or "" */
    const char *warning; /* a part of one; "" for none at all */
} plan;

static void check_plan(plan expected, const char *options)
{
    const tn_result *info = ask("info", expected.text, options);
    const char *unit = text_of(info, "unit");
    check_near(number(info, "work"), expected.work, 1e-9, expected.text, __FILE__, __LINE__);
    check_near(number(info, "critical_path"), expected.critical_path, 1e-9, expected.text, __FILE__,
               __LINE__);
    check_near(number(info, "edges"), expected.edges, 0, expected.text, __FILE__, __LINE__);
    CHECK_TEXT(unit ? unit : "", expected.unit);
    check_text(test_warnings, expected.warning, !*expected.warning, __FILE__, __LINE__);
}

static void check_plans(const plan *plans, size_t count)
{
    for (size_t i = 0; i < count; i++)
        check_plan(plans[i], "");
}

#define CHAIN "A,2,\nB,3,A\nC,4,B\n"
#define SURVEY "survey,2,,500\ndig,4,survey,9000\npour,3,dig,4000\n"

TEST(task_table, headings_have_many_spellings)
{
    static const plan plans[] = {
        {"Task,Duration,Immediate Predecessor\n" CHAIN, 9, 9, 2, "", ""},
        {"Activity Code,Normal Time,Predecessor(s)\n" CHAIN, 9, 9, 2, "", ""},
        {"TaskName,runtimeInSeconds,dependsOn\n" CHAIN, 9, 9, 2, "s", ""},
        {"Task/Activity,Est. Duration (in weeks),Preceding Activities\n" CHAIN, 9, 9, 2, "weeks",
         ""},
        {"CODE,DAYS,PREDECESSOR_IDS\n" CHAIN, 9, 9, 2, "days", ""},
        {"job,durationms,blocked by\n" CHAIN, 9, 9, 2, "ms", ""},
        {"Aktivitas,times,prereq\n" CHAIN, 9, 9, 2, "", ""},
        {"task,Days to complete,after\n" CHAIN, 9, 9, 2, "days", ""},
        {"task,time\uFF08h\uFF09,after\n" CHAIN, 9, 9, 2, "h", ""},
        {"task,day,slack days,work\na,1,2,3\n", 3, 3, 0, "", "not used: 'day', 'slack days'"},
        {"task,time,needs\na,1,gpu\n", 1, 1, 0, "", "not used: 'needs'"},
        {"digraph {\njob [label=x, duration=\"5s\"]\n}", 5, 5, 0, "s", ""},
        {"task,time_min,after\n" CHAIN, 9, 9, 2, "min", ""},
        {"task,Most likely (m),after\n" CHAIN, 9, 9, 2, "", ""},
        {"task,time (years),after\n" CHAIN, 9, 9, 2, "", "the unit of 'time (years)' is unknown"},
        {"Task,Duration,Successors\nA,2,B\nB,3,C\nC,4,\n", 9, 9, 2, "", ""},
        {"Task,Duration,Pred 1,Pred 2\nA,2\nB,3\nC,4,A,B\n", 9, 7, 2, "", ""},
        {"Task  Duration  Predecessors\nA     2\nB     3\nC     4    A B\n", 9, 7, 2, "", ""},
        {"| Task | Days | After |\n|---|:-:|---|\n| A | 2 | - |\n| B | 3 | A |\n", 5, 5, 1, "days",
         ""},
        {"Job,Days\n\nTask,Duration,After\n" CHAIN, 9, 9, 2, "", ""},
        {"Task,Duration,Wacht op\n" CHAIN, 9, 4, 0, "", "no task waits: --columns"},
    };
    check_plans(plans, TN_LENGTH(plans));
}

TEST(task_table, money_is_a_time_only_as_a_last_resort)
{
    static const plan plans[] = {
        {"Task,Duration_Days,Predecessors,Cost\n" SURVEY, 9, 9, 2, "days", "not used: 'Cost'"},
        {"Task,Duration,Predecessors,Cost\n" SURVEY, 9, 9, 2, "", "not used: 'Cost'"},
        {"Task,Baseline Duration,Predecessors,Cost\n" SURVEY, 9, 9, 2, "", "not used: 'Cost'"},
        {"Task,Dauer,Predecessors,Cost\n" SURVEY, 13500, 13500, 2, "",
         "'Cost' is taken for the time"},
        {"task,cost,after\n" CHAIN, 9, 9, 2, "", ""},
        {"task,cost,start,end\na,900,1,3\n", 2, 2, 0, "", "not used: 'cost'"},
    };
    check_plans(plans, TN_LENGTH(plans));
    CHECK_REFUSED(TN_EINPUT, "needs a column 'time'", "info %s",
                  scratch_file("plan.csv", "task,Cost ($),after\n" CHAIN));
}

TEST(task_table, the_user_may_name_the_columns_and_the_answer_does)
{
    static const char foreign[] = "Obra\nCODE,DIAS,\"ANTES, SI HAY\"\n" CHAIN;
    check_plan((plan){foreign, 9, 4, 0, "", "no task waits"}, "--columns task=CODE,time=dias");
    check_plan((plan){foreign, 9, 9, 2, "days", ""},
               "--columns duration=DIAS --columns predecessors=3 --time-unit d");
    check_plan((plan){"A;10;-\nB;4;A\nC;7;A\nD;1;B,C\n", 22, 18, 4, "", ""},
               "--columns task=1,time=2,predecessors=3");
    check_plan((plan){"task,time,duration,after\na,1,2\n", 2, 2, 0, "", "not used: 'time'"},
               "--columns time=duration");
    check_plan((plan){"A,10\nB,4,A\n", 14, 14, 1, "", ""}, "--columns task=1,time=2,after=3");
    const char *path = scratch_file("plan.csv", foreign);
    CHECK_REFUSED(TN_EINPUT, ":2: this is a table whose headings are unknown: with --columns",
                  "info %s", path);
    CHECK_REFUSED(TN_EINPUT, "names 'DIA', which is no column: use CODE, DIAS or",
                  "info %s --columns task=CODE,time=DIA", path);
    CHECK_REFUSED(TN_EINPUT, "did you mean time?", "info %s --columns tine=DIAS", path);
    CHECK_REFUSED(TN_EINPUT, "expected NAME=HEADING", "info %s --columns DIAS", path);
    CHECK_REFUSED(TN_EINPUT, "--columns is for a table", "info nets/diamond.dot --columns time=x");

    const tn_result *info = ask("info", "Task,Duration_Days,Predecessors,Cost\n" SURVEY, "");
    CHECK_TEXT(text_of(info, "model/columns/time"), "Duration_Days");
    char *text = printed(info, TN_FORMAT_TEXT);
    CHECK_CONTAINS(text,
                   "\ncolumns: Task, time = Duration_Days, Predecessors\ntimes are in days\n");
    free(text);
}

#define HEADER "task,time,after\n"
#define WEEKS                                                                        \
    "ID,Task Name,Duration,Predecessors\n1,Start,0 days,\n2,Dig,5 days,1\n3,Pour,2 " \
    "wks,2\n4,Check,"                                                                \
    "1 day?,3\n"

TEST(task_table, times_of_one_unit_keep_their_numbers_and_others_become_seconds)
{
    static const plan plans[] = {
        {HEADER "a,5 min,\nb,1h30m,a\nc,00:05:30,b\nd,2 days,c\n", 178830, 178830, 3, "s",
         "a day is taken as 24 h"},
        {HEADER "a,2.4s\nb,600 ms,a\n", 3, 3, 1, "s", ""},
        {HEADER "a,0 days\nb,3 hrs,a\nc,0,b\n", 3, 3, 2, "h", ""},
        {"task;time;after\na;1,5 Days\nb;2;a\n", 3.5, 3.5, 1, "days", ":3: times without a unit"},
        {"task,time (h),after\na,1:30\nb,2,a\n", 3.5, 3.5, 1, "h", ""},
        {"task,time (mm:ss),after\na,1:30\n", 1.5, 1.5, 0, "min", ""},
        {"task,time (h),after\na,2\nb,30 min,a\n", 9000, 9000, 1, "s", ""},
        {"task,time,unit,after\na,2,min\nb,30,s,a\n", 150, 150, 1, "s", ""},
        {"task,start_ms,end_ms,after\na,100,350\n", 250, 250, 0, "ms", ""},
        {"task,start,end,after\na,09:00:00,09:01:30\n", 90, 90, 0, "s", ""},
    };
    check_plans(plans, TN_LENGTH(plans));
    check_plan((plan){WEEKS, 16, 16, 3, "days", "not used"}, "--days-per-week 5");
    check_plan((plan){HEADER "a,2d\nb,4h,a\n", 20, 20, 1, "h", ""}, "--hours-per-day 8");
    check_plan((plan){HEADER "a,2h\nb,30m,a\nc,5\n", 155, 150, 1, "min", ""}, "--time-unit min");
    static const refusal cases[] = {
        {WEEKS, ":4: time '2 wks': weeks beside days are ambiguous: give --days-per-week"},
        {HEADER "a,1 mo\nb,1h\n", "give --days-per-month"},
        {HEADER "a,1h\nb,5m\nc,7\n", ":4: time '7' has no unit, and other times have several"},
        {HEADER "a,1:30\n", ":2: time '1:30' is ambiguous"},
        {HEADER "a,\"1,250 s\"\n", "may mark decimals or thousands"},
        {HEADER "a,3-5 days\n", "is not a number, nor a time"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

TEST(task_table, headings_give_units_to_spreads_sizes_and_chances)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, "task,duration (h),sd (min),predecessors\na,2,10,\nb,1,5,a\n"));
    CHECK_NEAR(hypot(2 * tn_task_law(&model, 0, 0)->cv, tn_task_law(&model, 1, 0)->cv), 0.186,
               5e-4);
    CHECK_EQUAL(model.unit, TN_HOURS);
    tn_model_free(&model);
    REQUIRE_OK(read_text(&model, "task,time,cv,sd,fail (%)\na,2,25%,,5\nb,4,,50 %\n"));
    CHECK(tn_task_law(&model, 0, 0)->cv == 0.25 && tn_task_law(&model, 1, 0)->cv == 0.5);
    CHECK_EQUAL(tn_profile_of(&model.graph, 0).fail, 0.05);
    tn_model_free(&model);

#define SENDING(time) "task," time ",predecessors,bytes (MB),processor\na,2,,500,x\nb,1,a,,y\n"
    CHECK_NEAR(
        number(ask("simulate", SENDING("time"), "--bandwidth 10MB/s " EXACTLY), "completion/mean"),
        53, 1e-9);
    CHECK_NEAR(
        number(ask("simulate", SENDING("minutes"), "--bandwidth 10MB/s --latency 10s " EXACTLY),
               "completion/mean"),
        4, 1e-9);
}

TEST(task_table, three_points_give_a_pert_law)
{
#define POINTS "A,,2,4,12\nB,A,1,2,9\nC,A,3,5,7\nD,\"B,C\",1,1,1\n"
    static const plan plans[] = {
        {"Activity,Predecessors,Optimistic,Most Likely,Pessimistic\n" POINTS, 14, 11, 4, "", ""},
        {"id,pred,a,m,b\n" POINTS, 14, 11, 4, "", ""},
        {"id,pred,Optimistic time (a),Most likely time (m),Pessimistic time (b)\n" POINTS, 14, 11,
         4, "", ""},
        {"id,pred,duration_min,duration,duration_max\n" POINTS, 14, 11, 4, "", ""},
        {"id,pred,best_case_days,likely_days,worst_case_days\n" POINTS, 14, 11, 4, "days", ""},
        {"id,pred,min,mean,max\nA,,2,4,12\n", 4, 4, 0, "", ""},
        {"id,pred,min,max\nA,,2,12\n", 7, 7, 0, "", ""},
        {"id,pred,min,mode,max,dist\nA,,2,4,12,triangular\n", 6, 6, 0, "", ""},
        {"id,pred,o,m,p,expected,sd\nA,,2,4,12,5.1,1.7\n", 5, 5, 0, "", "'expected', 'sd'"},
        {"id,pred,Duration,Min Duration\nA,,5,2\n", 5, 5, 0, "", "not used: 'Min Duration'"},
    };
    check_plans(plans, TN_LENGTH(plans));
    tn_model model;
    REQUIRE_OK(
        read_text(&model, "Activity,Predecessors,Duration,Min,Max\nA,,10,9,11\nB,A,10,9,11\n"));
    for (tn_task_id task = 0; task < 2; task++)
        CHECK_NEAR(tn_task_work(&model, task) * tn_law_longest(tn_task_law(&model, task, 0)), 11,
                   1e-12);
    tn_model_free(&model);
    static const refusal cases[] = {
        {"id,min,mode,max\nA,3,2,4\n", ":2: task 'A': min 3, mode 2 and max 4 must rise"},
        {"id,min,mode,max\nA,,2,4\n", "give both 'min' and 'max'"},
        {"id,min,mean,max\nA,1,2,40\n", "no pert law from 1 to 40 has the mean 2"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

#define ROOTS "Task,Duration,Dependencies\nA,2,NA\nB,3,A\nC,4,A\n"

TEST(task_table, lists_come_in_many_forms)
{
    static const plan plans[] = {
        {"Task,Duration,Dependencies\nA,2,NA\nB,3,A\n", 5, 5, 1, "", ""},
        {"task_id,duration,dependencies\na,2,[]\nb,3,\"['a']\"\n", 5, 5, 1, "", ""},
        {ROOTS "D,1,B,C\n", 10, 7, 4, "", ""},
        {ROOTS "D,1,\"[\"\"B\"\", \"\"C\"\"]\"\n", 10, 7, 4, "", ""},
        {ROOTS "D,1,b and c\n", 10, 7, 4, "", ""},
        {ROOTS "D,1,B/C\nEnd,-,D\n", 10, 7, 5, "", ""},
        {HEADER "\"a, b\",1\nc,2\nd,4,\"c; a, b\"\n", 7, 6, 2, "", ""},
        {ROOTS "D,1,BC\n", 10, 7, 4, "", ""},
        {"Task,After,Time,Note\nA,,2,\nB,,3,\nC,A,B,4,\n", 9, 7, 2, "", "not used"},
        {"id,time,after\n1,2\n2,3\n3,4,1,2\n", 9, 7, 2, "", ":4: a row's extra cells"},
        {"id,time,after\n1,2,0\n2,3,1.0\n3,4,1:2\n", 9, 9, 3, "", ""},
        {"Task#,Task Name,Duration,Predecessors\n1,Dig,5,\n2,Pour,3,1\n3,Dig,1,2\n", 9, 9, 2, "",
         "not used: 'Task Name'"},
        {"ID,Name,Duration,Predecessors\n1,Dig,5,\n2,Pour,3,Dig\n", 8, 8, 1, "", "not used: 'ID'"},
        {"Name,Duration,Predecessors\nDig,5,\nPour,3,1\n", 8, 8, 1, "", "taken as row numbers"},
        {"Task,Duration,Dependencies,Priority\nA,2,,High\nB,3,A,Low\n", 5, 5, 1, "", ""},
        {"Task,Duration,Dependencies,Priority\nA,2,,P1\nB,3,A,P2\n", 5, 5, 1, "",
         "not used: 'Priority'"},
    };
    check_plans(plans, TN_LENGTH(plans));
    static const refusal cases[] = {
        {ROOTS "D,1,B,X\n", ":5: the row has 4 cells"},
        {ROOTS "D,1,BX\n", ":5: task 'D' has the unknown predecessor 'BX'"},
        {"id,time,after\n1,1\n2,1\n3,1\n4,1,1-3\n", "unknown predecessor '1-3'"},
        {"name,time,after\na,1\nb,1,0\nc,1,1\nd,1,2\n", "unknown predecessor '1'"},
        {"task,time,successors\na,1,z\n", ":2: task 'a' has the unknown successor 'z'"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));

    tn_model model;
    REQUIRE_OK(read_text(&model, "task,time,priority\na,1,low\nb,1,HIGH\nc,1,Medium\n"));
    const tn_task *task = model.graph.tasks.at;
    CHECK(task[1].priority > task[2].priority && task[2].priority > task[0].priority);
    tn_model_free(&model);
}

static double lagged(const char *link)
{
    char table[200];
    snprintf(table, sizeof table, "ID,Days,Predecessors\n1,5,\n2,3,\"%s\"\n3,4,1\n4,1,\"2FS,3\"\n",
             link);
    return number(ask("info", table, "--hours-per-day 8"), "critical_path");
}

TEST(task_table, a_link_may_have_a_lag_but_no_other_type)
{
    check_plan((plan){"ID,Task Name,Duration,Predecessors\n1,Dig,5,\n2,Pour,3,1FS+2\n3,Wire,4,1\n"
                      "4,Check,1,\"2FS,3\"\n",
                      13, 11, 4, "", "not used"},
               "");
    check_plan(
        (plan){"task,time,after,lag,link type\na,1\nb,1,a,3,Finish-to-Start\n", 2, 5, 1, "", ""},
        "");
    CHECK_EQUAL(lagged("1 FS + 2 days"), 11);
    CHECK_EQUAL(lagged("1+16h"), 11);
    CHECK_EQUAL(lagged("1-FS=P2D"), 11);
    CHECK_EQUAL(lagged("1FS+2,3"), 13);
    CHECK_EQUAL(lagged("1 (fs+40%)"), 11);
    CHECK_EQUAL(lagged("1;1FS+3"), 12);
    static const refusal cases[] = {
        {HEADER "1,1\n2,1,1SS+2\n", ":3: task '2' has a link of type SS with '1'"},
        {HEADER "1,1\n2,1,1FF\n", "type FF"},
        {HEADER "a,1\nb,1,a (SF)\n", "type SF"},
        {"task,time,after,relationship\na,1\nb,1,a,Start to Start\n", "type SS"},
        {HEADER "1,1\n2,1,1FS-2 days\n", "leads are not supported"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

TEST(task_table, summaries_titles_and_totals_are_no_work)
{
    static const plan plans[] = {
        {"ID,Name,Duration,Predecessors,Outline "
         "Level\n1,Groundwork,9,,1\n2,Dig,4,,2\n3,Pour,5,2,2\n"
         "4,Frame,6,1,1\n",
         15, 15, 3, "", ":2: summary rows are no work"},
        {"WBS,Days,After\n1,1\n2,99,1\n2.1,\n2.1.1,2\n2.2,3\n3,4,2FS+1\n", 10, 9, 4, "days",
         "summary rows"},
        {"id,time,after,parent\na,1\nb,2,,s\nc,3,a,s\ns,9,a\n", 6, 4, 2, "", "summary rows"},
        {"id,time,parent\n" CHAIN, 9, 9, 2, "", ""},
        {"Task,Duration,Predecessors\nA,2,\nB,3,A\nC,4,A\nTotal,6,\n", 9, 6, 2, "",
         ":5: this row is the total"},
        {HEADER "a,1\nb,1\ntotal,5,a b\n", 7, 6, 2, "", ""},
        {HEADER "a,1\nb,1\ntotal,5\n", 7, 5, 0, "", "'total' is taken for a task"},
        {HEADER "Phase 1,,\n" CHAIN, 9, 9, 2, "", ":2: rows with one cell and no time"},
    };
    check_plans(plans, TN_LENGTH(plans));
    static const refusal cases[] = {
        {"id,time,after,parent\na,1,,b\nb,1,,a\n", ":2: the row is part of itself"},
        {HEADER "a\nb,1,a\n", ":2: task 'a' has no time"},
        {"name,time,after,outline level\nx,2,,1\nx,2,,2\ny,1,x,1\n",
         ":3: task 'x' was already given"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}

TEST(task_table, processors_that_differ_only_in_case_get_a_warning)
{
    ask("info", "task,time,predecessors,processor\na,10,,Alice\nb,10,,alice\n", "");
    CHECK_CONTAINS(test_warnings, "'Alice' and 'alice' differ only in letter case");
    ask("info", "task,time,kind\na,1,io\nb,1,IO\n", "");
    CHECK_CONTAINS(test_warnings, "but are two kinds");
    const char *job = scratch_file("job.csv", HEADER "a,1\nb,1\nc,1\n");
    answer_to("info %s --schedule %s", job,
              scratch_file("chart", "a,Bob,0\nb,Alice,0\nc,ALICE,1\n"));
    CHECK_CONTAINS(test_warnings, "'Alice' and 'ALICE' differ only in letter case");
}
