#include <stdlib.h>

#include "analytic/builder.h"
#include "reading.h"

#define PNPRO(nodes, edges) \
    "<project><gspn name='n'><nodes>\n" nodes "</nodes><edges>" edges "</edges></gspn></project>"
#define PNML(body) "<pnml><net id='n'>\n" body "</net></pnml>"
#define OURS(body) "<toolspecific tool='tasknet' version='1'>" body "</toolspecific>"
#define TIMED(id, attributes) \
    "<transition id='" id "'>" OURS("<timed " attributes "/>") "</transition>"
#define LABEL(name, value) "<" name "><value>" value "</value></" name ">"
#define P "<place id='p'/>"
#define NAMED_P "<place name='p'/>"

static tn_status read_with(tn_model *model, const char *path, const char *name, double value)
{
    tn_parameters set = {0};
    REQUIRE(tn_parameters_set(&set, name, value));
    tn_status status = read_path(model, path, &set);
    tn_parameters_free(&set);
    return status;
}

static double long_run(tn_net *net, const char *measure)
{
    tn_markov_solution solution = solved(net, ask(net, TN_LONG_RUN, 0, NULL, measure));
    double value = solution.measures[0];
    tn_markov_solution_free(&solution);
    return value;
}

static double value_at(const tn_net *net, tn_expr_id expr, tn_tokens first, tn_tokens second)
{
    REQUIRE(expr != TN_NONE);
    return tn_expr_value(&net->exprs.at[expr], (tn_tokens[]){first, second});
}

/* The figures are those of the Quantitative Verification Benchmark Set. */
TEST(net_readers, examples_give_their_published_figures)
{
    tn_model model;
    REQUIRE_OK(read_with(&model, "nets/kanban.PNPRO", "N", 1));
    CHECK_NEAR(long_run(model.net, "X{tin}"), 0.0925846346333826, 1e-10);
    tn_model_free(&model);

    REQUIRE_OK(read_path(&model, "nets/philosophers.pnml", NULL));
    tn_markov_solution solution = solved(model.net, (tn_question){.horizon = TN_UNTIL_GOAL});
    CHECK_NEAR(solution.mean, 550. / 101, 1e-9);
    CHECK_NEAR(cdf_at(&solution, 1), 0.09123940783, 1e-9);
    tn_markov_solution_free(&solution);
    tn_model_free(&model);
}

TEST(net_readers, queue_and_repair_examples)
{
    tn_model model;
    REQUIRE_OK(read_with(&model, "nets/mm1k.pnml", "K", 3));
    CHECK_NEAR(long_run(model.net, "P{#jobs == 0}"), (1 - 0.8) / (1 - pow(0.8, 4)), 1e-10);
    tn_model_free(&model);

    REQUIRE_OK(read_path(&model, "nets/repair.pnml", NULL));
    const tn_transition *mend = &model.net->transitions.at[1];
    CHECK(mend->keeps_age && mend->guard != TN_NONE && mend->mean == 2 && mend->rate == 1);
    CHECK_EQUAL(model.net->laws.at[mend->law].family, TN_DETERMINISTIC);
    tn_model_free(&model);
}

TEST(net_readers, parameters_come_in_any_order_and_yield_to_the_user)
{
    const char *path = scratch_file(
        "net", PNPRO("<place name='p' marking='half'/><place name='q' marking='Ceil[N/2]'/>"
                     "<constant name='half' consttype='INTEGER' value='N/2'/>"
                     "<constant name='share' consttype='REAL' value='N/2'/>\n"
                     "<template name='N' type='INTEGER' last-binding='3'/>",
                     ""));
    tn_model model;
    REQUIRE_OK(read_with(&model, path, "N", 5));
    CHECK_EQUAL(model.net->places.at[0].initial, 2);
    CHECK_EQUAL(model.net->places.at[1].initial, 3);
    CHECK_EQUAL(model.parameters.values.at[1], 2.5);
    tn_model_free(&model);
    CHECK_FAILS(read_path(&model, path, NULL), TN_EINPUT,
                ":3: parameter 'N' has no value: give --set N=VALUE; it was last 3");
    tn_model_free(&model);
    CHECK_FAILS(read_with(&model, path, "N", 1.5), TN_EINPUT, "'N' must be a whole number");
    tn_model_free(&model);
    CHECK_FAILS(read_with(&model, "nets/mm1k.pnml", "N", 1), TN_EINPUT, "no parameter 'N'");
    tn_model_free(&model);
}

/* GreatSPN's DSPN-Tool gives the same two means. */
TEST(net_readers, a_formula_has_one_server_as_in_greatspn)
{
#define SHUTTLE(rate)                                                                     \
    PNPRO("<place name='a' marking='3'/><place name='b'/>"                                \
          "<transition name='go' type='EXP' delay='" rate "'/>"                           \
          "<transition name='back' type='EXP' nservers='1'/>",                            \
          "<arc tail='a' head='go' kind='INPUT'/><arc tail='go' head='b' type='OUTPUT'/>" \
          "<arc tail='b' head='back' kind='INPUT'/><arc tail='back' head='a' kind='OUTPUT'/>")
    tn_model model;
    REQUIRE_OK(read_text(&model, SHUTTLE("1.0")));
    CHECK_NEAR(long_run(model.net, "E{#b}"), 2.0625, 1e-10);
    CHECK_TEXT(test_warnings, "");
    tn_model_free(&model);
    REQUIRE_OK(read_text(&model, SHUTTLE("2*0.5")));
    CHECK_NEAR(long_run(model.net, "E{#b}"), 1.5, 1e-10);
    CHECK_CONTAINS(test_warnings, ":2: a rate that is a formula gets one server");
    tn_model_free(&model);
}

TEST(net_readers, a_guard_that_is_always_false_disables_its_transition)
{
    tn_model model;
    REQUIRE_OK(
        read_text(&model, PNML(P TIMED("never", "guard='1 > 2'") TIMED("ever", "rate='3'"))));
    CHECK_EQUAL(long_run(model.net, "X{never}"), 0);
    CHECK_NEAR(long_run(model.net, "X{ever}"), 3, 1e-12);
    tn_model_free(&model);
}

TEST(net_readers, greatspn_densities)
{
    tn_model model;
    REQUIRE_OK(read_text(&model,
                         PNPRO(NAMED_P "<transition name='a' type='GEN' delay='I[Max[1, 2]]'/>"
                                       "<transition name='b' type='GEN' delay='R[1, 5]'/>"
                                       "<transition name='c' type='GEN' delay='Erlang[0.5,4]'/>"
                                       "<transition name='d' type='GEN' delay='Triangular[1, 5]'/>",
                               "")));
    const struct {
        tn_family family;
        double mean, cv;
    } expected[] = {{TN_DETERMINISTIC, 2, 0},
                    {TN_UNIFORM, 3, 4 / sqrt(12) / 3},
                    {TN_ERLANG, 8, 0.5},
                    {TN_TRIANGULAR, 3, 4 / sqrt(24) / 3}};
    for (size_t i = 0; i < TN_LENGTH(expected); i++) {
        const tn_transition *t = &model.net->transitions.at[i];
        CHECK_EQUAL(model.net->laws.at[t->law].family, expected[i].family);
        CHECK_NEAR(model.net->laws.at[t->law].cv, expected[i].cv, 1e-15);
        CHECK(t->mean == expected[i].mean && t->rate == 1);
    }
    tn_model_free(&model);
}

TEST(net_readers, net_and_def_by_either_name)
{
    const char *net = scratch_file(
        "pair.net", "|0|\r\na comment\r\n|\r\nf 1 2 1 4 1 0 0\r\n"
                    "N -7134 0 0 0\na|tag -1 0 0 0 0 2 0\nb 0 0 0 0 0 0\nmu 2.5 0 0 0\n"
                    "G1 0 0 7\n"
                    "a -1 0 0 1 0 0 0 0 0 0 0 0\n -20000 1 1 0\n1.0 1.0\n 0\n 0\n"
                    "u -5.1e+02 1 0 0 0 0 0 0 0 0 0 0 1 1 [#a <> 1 and not #b = 2]\n"
                    " 1\n 1 2 0 0 0.0 0.0 #a/2\n 0\n"
                    "v 3.5 0 127 0 0 0 0 0 0 0 0 0\n 0\n 1\n 4 2 0 0\n"
                    "w 0.25 1 1 0 0 0 0 0 0 0 0 0\n 0\n 0\n");
    tn_model model;
    CHECK_FAILS(read_with(&model, net, "N", 3), TN_EINPUT, "pair.net:15: this transition's");
    tn_model_free(&model);
    const char *paths[] = {net,
                           scratch_file("pair.def", "|2\n#a/2;\n|256\n%\n|m 1 1 : E{#a}\n + 2 p{#a "
                                                    "= 3 and #b <> 1};\n|n 1 1 :\nE{#c};\n|\n")};
    for (size_t i = 0; i < TN_LENGTH(paths); i++) {
        REQUIRE_OK(read_with(&model, paths[i], "N", 3));
        CHECK_CONTAINS(test_warnings, "pair.def:7: the measure 'n' is passed over: unknown place");
        const tn_net *n = model.net;
        REQUIRE(n->measure_count == 1);
        CHECK_TEXT(n->measures[0].name, "m");
        CHECK_EQUAL(tn_expr_value(n->measures[0].reward, (tn_tokens[]){3, 0}), 5);
        const tn_transition *t = n->transitions.at;
        CHECK_TEXT(tn_place_name(n, 0), "a");
        CHECK(n->places.at[0].initial == 3 && tn_net_arcs(n, 0, TN_INPUT).begin->weight == 3);
        CHECK(t[0].rate == 2.5 && t[0].servers == TN_INFINITE_SERVERS);
        CHECK_EQUAL(value_at(n, t[1].rate_expr, 3, 0), 1.5);
        CHECK_EQUAL(value_at(n, tn_net_arcs(n, 1, TN_OUTPUT).begin->expr, 3, 0), 1);
        CHECK(value_at(n, t[1].guard, 0, 0) && !value_at(n, t[1].guard, 1, 0) &&
              !value_at(n, t[1].guard, 0, 2));
        CHECK(t[2].mean == 3.5 && n->laws.at[t[2].law].family == TN_DETERMINISTIC);
        CHECK_EQUAL(tn_net_arcs(n, 2, TN_INHIBITOR).begin->weight, 4);
        CHECK(t[3].immediate && t[3].priority == 7 && t[3].rate == 0.25);
        tn_model_free(&model);
    }
    scratch_file("pair.dis", "v DET\n");
    CHECK_FAILS(read_with(&model, net, "N", 3), TN_EINPUT, "pair.dis:1: firing times from a .dis");
    tn_model_free(&model);
}

/* clang-format off */
static const char pipe_net[] = PNML(
    "<definition id='mu' expression='4'/><definition id='load' expression='#(a b,Red)*cap(q)'/>"
    "<place id='a b'>" LABEL("initialMarking", "Default,0,Red,2") LABEL("capacity", "0") "</place>"
    "<place id='q'>" LABEL("capacity", "5") "</place>"
    "<transition id='t'>" LABEL("rate", "9") LABEL("timed", "true") LABEL("infiniteServer", "true")
    "<toolspecific tool='PIPE' rateDefinition='mu'/></transition>"
    "<transition id='i'><toolspecific tool='PIPE' rateDefinition='load'/></transition>"
    "<arc source='a b' target='t'>" LABEL("inscription", "Red,#(a b@Red)") "</arc>"
    "<arc source='q' target='t'>" LABEL("inscription", "Red,3") "<type value='inhibitor'/></arc>");

static const char storm_net[] = PNML(
    P "<transition id='t'>" LABEL("timed", "false") "</transition>"
    "<arc source='p' target='t'>" LABEL("inscription", "Default,3")
    "<type value='inhibition'/></arc>");
/* clang-format on */

TEST(net_readers, pipe_has_its_own_rules)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, pipe_net));
    const tn_net *net = model.net;
    const tn_transition *t = net->transitions.at;
    CHECK_TEXT(model.format, "PIPE PNML");
    CHECK(net->places.at[0].initial == 2 && net->places.at[0].capacity == 0);
    CHECK(!t[0].immediate && t[0].rate == 4 && t[0].servers == TN_INFINITE_SERVERS);
    CHECK(t[1].immediate && t[1].priority == 0 && value_at(net, t[1].rate_expr, 2, 0) == 10);
    CHECK_EQUAL(value_at(net, tn_net_arcs(net, 0, TN_INPUT).begin->expr, 2, 0), 2);
    CHECK_EQUAL(value_at(net, tn_net_arcs(net, 0, TN_INPUT).begin->expr, 0, 0), 1);
    CHECK_EQUAL(tn_net_arcs(net, 0, TN_INHIBITOR).begin->weight, 1);
    CHECK_CONTAINS(test_warnings, "whatever its weight");
    tn_model_free(&model);

    REQUIRE_OK(read_text(&model, storm_net));
    CHECK_TEXT(model.format, "Storm PNML");
    CHECK_EQUAL(tn_net_arcs(model.net, 0, TN_INHIBITOR).begin->weight, 3);
    tn_model_free(&model);
}

TEST(net_readers, iso_pages_and_references)
{
    tn_model model;
    REQUIRE_OK(read_text(&model, PNML("<page id='one'><arc source='far' "
                                      "target='t'><inscription><text> 2 </text></inscription></arc>"
                                      "<referencePlace id='far' ref='near'/><referencePlace "
                                      "id='near' ref='p'/><transition id='t'/>"
                                      "<page id='two'><place id='p'><name><graphics/><text>\n "
                                      "仕事\n</text></name></place></page></page>")));
    const tn_transition *t = model.net->transitions.at;
    CHECK(!t->immediate && t->rate == 1 && t->mean == 1 && t->servers == 1);
    CHECK_TEXT(tn_place_name(model.net, 0), "仕事");
    CHECK_EQUAL(tn_net_arcs(model.net, 0, TN_INPUT).begin->weight, 2);
    tn_model_free(&model);
}

TEST(net_readers, refusals_name_the_cause_and_the_line)
{
    static const refusal cases[] = {
        {PNPRO("<place name='p' domain='C'/>", ""), ":2: place 'p': colours"},
        {PNPRO("<color-class name='C'/>", ""), ":2: <color-class>: colours"},
        {PNPRO("<place name='p' type='CONTINUOUS'/>", ""), ":2: the place type 'CONTINUOUS'"},
        {PNPRO("<place name='p' marking='1.5'/>", ""), ":2: the marking must be a whole"},
        {PNPRO(NAMED_P NAMED_P, ""), ":2: there are two nodes named 'p'"},
        {PNPRO(NAMED_P "<transition name='t' type='GEN' delay='Pareto[1,2]'/>", ""),
         ":2: the density 'Pareto"},
        {PNPRO(NAMED_P "<transition name='t' type='GEN' delay='I[1] + I[2]'/>", ""),
         ":2: the density"},
        {PNML(P "\n" TIMED("t", "servers='infinite'")), ":3: transition 't': it has infinitely"},
        {PNPRO(NAMED_P "<transition name='t' type='EXP' rate='2'/>", ""),
         ":2: the attribute 'rate'"},
        {PNPRO(NAMED_P "<transition name='t' type='IMM' guard='#q'/>", ""),
         ":2: guard '#q': unknown place"},
        {PNPRO(NAMED_P, "<arc tail='p' head='p' kind='INPUT'/>"), ":2: the arc from 'p' to 'p'"},
        {PNPRO(NAMED_P "<constant name='a' value='b'/><constant name='b' value='a'/>", ""),
         "'a' depends on itself"},
        {"|0|\n|\nf 0 1 0 0 0 0\np 0 0 0 0 0 0 1 1 C\n", ":4: place 'p': colours"},
        {"|0|\n|\nf 0 1 0 1 0 0\np 0\nt 1 -2 0 0\n", ":5: transition 't': load-dependent"},
        {"|0|\n|\nf 0 1 0 1 0 0\np 0\nt 1 1 0 1\n1 2 0 0\n", ":6: expected a place"},
        {"|0|\n|\nf 0 2 0 0 0 0\np 0\n", ":4: the file ends too early"},
        {"|256\n%\n|\n", "no .net lies beside it"},
        {"<pnml><net type='grammar/symmetricnet'/></pnml>", "colours are not supported"},
        {PNML(""), "the net has no places"},
        {PNML("<place id='p' initialMarking='2'/>"), ":2: the attribute 'initialMarking'"},
        {PNML("<place id='p'><initialMarking>2</initialMarking></place>"), ":2: stray text '2'"},
        {PNML("<place id='p'>" LABEL("initialMarking", "Red,1,Blue,1") "</place>"),
         ":2: tokens 'Red' and 'Blue'"},
        {PNML(P "<transition id='t'><delay/></transition>"), ":2: <delay> is not supported"},
        {PNML(P "<transition id='t'>" LABEL("rate", "0") "</transition>"), ":2: a weight of 0"},
        {PNML(P "<transition id='t'/><arc source='p' target='t' type='transport'/>"),
         ":2: the arc type 'transport'"},
        {PNML(P "<referencePlace id='r' ref='r'/>"), ":2: the reference 'r' leads back"},
        {PNML("<place id='p'>" OURS("<tokens initial='2' capacity='1'/>") "</place>"),
         ":2: place 'p' cannot hold"},
        {PNML(P TIMED("t", "delay='1'")), ":2: unknown attribute 'delay'"},
        {PNML(P TIMED("t", "distribution='gamma'")), ":2: transition 't': the gamma"},
        {PNML(P TIMED("t", "distribution='deterministic' servers='2'")),
         ":2: transition 't': only an exp"},
        {PNML(P OURS("<timed/>")), ":2: unknown element <timed>"},
        {PNML(P "<toolspecific tool='tasknet' version='2'/>"), ":2: unknown version '2'"},
        {PNML(P TIMED("t", "host='h'")), ":2: unknown host 'h'"},
        {PNML(P OURS("<host id='h'/>") TIMED("t", "host='h' destination='h'")),
         ":2: transition 't': a transfer"},
        {PNML(P TIMED("t", "slowdown='s'")), ":2: unknown slowdown 's'"},
        {PNML(P OURS("<slowdown id='s' cv='-1'/>")), ":2: slowdown 's': the lognormal"},
        {PNML(P TIMED("t", "elapsed='-1'")), ":2: elapsed -1 is negative"},
        {PNML(P TIMED("t", "distribution='pert' min='1' max='2'")), ":2: transition 't': 'min',"},
        {PNML(P TIMED("t", "min='1' mode='1' max='2'")), ":2: transition 't': 'min',"},
        {PNML(P TIMED("t", "distribution='pert' min='1' mode='3' max='2'")), "must rise"},
        {PNML(P OURS("<dispatcher id='d' cores='p' passing='true'/>")), ":2: 'passing' is for"},
        {PNML(P OURS("<dispatcher id='d' cores='p'/>") "<transition id='t'>" OURS(
             "<immediate dispatcher='d' rank='0'/>") "</transition>"),
         ":2: transition 't': a dispatched"},
    };
    check_refusals(read_text, cases, TN_LENGTH(cases));
}
