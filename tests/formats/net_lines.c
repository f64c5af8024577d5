/* First-come lines and hosts in a PNML file that tasknet did not write. */
#include <stdio.h>

#include "base/memory.h"
#include "commands.h"

#define OURS(text) "<toolspecific tool='tasknet' version='1'>" text "</toolspecific>"
#define LINE "head='first' tail='last'"
#define ONE_TOKEN "<initialMarking><text>1</text></initialMarking>"

typedef struct {
    const char *line;
    const char *member;
    const char *joins;
    const char *more;
} parts;

/* |serve| may fire once [arrive] has put it in the line. */
static const char *net_with(parts p)
{
    static const char format[] =
        /* clang-format off */
        "<pnml><net id='n'>" OURS("<dispatcher id='d' cores='free' %s/>")
        "<place id='free'>" ONE_TOKEN "</place><place id='away'>" ONE_TOKEN "</place>"
        "<place id='first'/><place id='last'/><place id='next'/>"
        "<transition id='serve'>" OURS("<immediate dispatcher='d' %s/>") "</transition>"
        "<transition id='arrive'>" OURS("<timed mean='2' joins='%s'/>") "</transition>"
        "<arc id='a' source='free' target='serve'/><arc id='b' source='away' target='arrive'/>"
        "%s</net></pnml>";
    /* clang-format on */
    char text[2048];
    snprintf(text, sizeof text, format, p.line ? p.line : LINE,
             p.member ? p.member : "behind='next'", p.joins ? p.joins : "serve",
             p.more ? p.more : "");
    return scratch_file("line.pnml", text);
}

TEST(net_lines, a_member_waits_until_it_has_joined)
{
    CHECK_NEAR(
        number(answer_to("solve %s --until #free==0", net_with((parts){0})), "completion/mean"), 2,
        1e-14);
}

TEST(net_lines, only_the_rules_may_write_to_a_line)
{
    static const struct {
        parts net;
        const char *message;
    } cases[] = {
        {{.line = "head='first'"}, "'head' and 'tail' go together"},
        {{.line = "head='first' tail='first'"},
         "'first' holds part of a line, so it can hold no other"},
        {{.line = "head='first' tail='serve'"}, "'serve' is no place"},
        {{.line = ""}, "it can only join a member of a line"},
        {{.member = "behind='last'"}, "'last' holds part of a line, so it can hold no other"},
        {{.member = "behind='away'"}, "can have no arcs"},
        {{.member = "rank='0'"}, "needs a place for who is behind it"},
        {{.member = "behind='next' joins='serve'"}, "cannot join a line"},
        {{.member = "behind='x'", .more = "<place id='x'>" ONE_TOKEN "</place>"},
         "must start empty"},
        {{.member = "behind='x'",
          .more = "<place id='x'>" OURS("<tokens capacity='1'/>") "</place>"},
         "no capacity"},
        {{.joins = "arrive"}, "it can only join a member of a line"},
        {{.joins = "free"}, "'free' is no transition"},
        {{.joins = "nobody"}, "nobody"},
        {{.more = "<arc id='c' source='arrive' target='first'/>"}, "can have no arcs"},
    };
    for (size_t i = 0; i < TN_LENGTH(cases); i++)
        CHECK_REFUSED(TN_EINPUT, cases[i].message, "info %s", net_with(cases[i].net));
}

TEST(net_lines, a_member_cannot_join_twice)
{
    const char *path = net_with((parts){.more = "<arc id='c' source='arrive' target='away'/>"});
    CHECK_REFUSED(TN_EINPUT, "'arrive' puts 'serve' in a line", "solve %s", path);
    CHECK_REFUSED(TN_EINPUT, "already stands in one", "simulate %s --events 2000", path);
}

TEST(net_lines, a_host_runs_no_more_than_it_has_cores)
{
    static const char format[] =
        /* clang-format off */
        "<pnml><net id='n'>" OURS("<host id='h' cores='%d'/>") "<place id='p'/>"
        "<transition id='t'>" OURS("<timed host='h'/>") "</transition>"
        "<transition id='u'>" OURS("<timed host='h'/>") "</transition></net></pnml>";
    /* clang-format on */
    static const char *const runs[][2] = {
        {"solve", ""},
        {"simulate", "--events 2000"},
        {"simulate", "--time 1 --replications 9 --engine simgrid"}};
    for (size_t i = 0; i < TN_LENGTH(runs); i++) {
        char text[1024];
        snprintf(text, sizeof text, format, 1);
        CHECK_REFUSED(TN_EINPUT, "'u' is enabled while all cores of its host are busy", "%s %s %s",
                      runs[i][0], scratch_file("host.pnml", text), runs[i][1]);
        snprintf(text, sizeof text, format, 2);
        answer_to("%s %s %s", runs[i][0], scratch_file("host.pnml", text), runs[i][1]);
    }
}
