#include "study/stopping.h"

#include <math.h>

#include "stats/special.h"

#define LEAST_REPLICATIONS 1000 /* fewer give too poor a variance to stop on */
#define OUT_OF_REACH 1e11

/* Unless the user gives a count, it stops after so many firings, within these counts. A precision
 * that the user asks for gets more. */
#define MOST_FIRINGS 1e8
#define LOWEST_CAP 1e5
#define HIGHEST_CAP 5e6
#define CAP_AT_A_TIME 1e6
#define MORE_IF_ASKED 100
#define HOPELESS 100 /* times the cap; a tenth of it is then enough to show that */

/* While rare events make up over this share of an interval, a small model may spend so many firings
 * on looking for them. What they find can change all, so the count grows in steps. */
#define DOUBTFUL_SHARE 0.2
#define SPARE_FIRINGS 5e5
#define GREATEST_STEP 16

tn_stopping_rule tn_stopping_rule_of(const tn_options *options, double precision)
{
    uint64_t count = options->replications;
    if (count && options->precision == 0)
        return (tn_stopping_rule){0, count, options, 0};
    return (tn_stopping_rule){options->precision > 0 ? options->precision : precision,
                              count && count < LEAST_REPLICATIONS ? count : LEAST_REPLICATIONS,
                              options, 0};
}

/* Parts of a half-width, as shares of the value. */
typedef struct {
    double normal; /* falls with the root of the count */
    double rare;   /* falls with the count */
    double shown;  /* the whole, as the interval has it */
    bool is_doubtful;
} uncertainty;

/* One activity that the job must wait for gives it a least variance, whatever the sample says. */
static uncertainty of_mean(const tn_run *run, double confidence)
{
    tn_estimate plain = tn_run_plain_mean(run, confidence);
    double whole = tn_half_width(tn_run_mean(run, confidence));
    double mean = fmax(plain.value, run->rare.mean);
    if (isinf(mean))
        return (uncertainty){0};
    double normal = tn_half_width(plain);
    double rare = isfinite(whole) ? whole - normal : 0;
    if (!run->replicator.settings.reduces_variance)
        normal = fmax(
            normal, tn_normal_quantile((1 + confidence) / 2) *
                        sqrt(fmax(0, run->rare.square - mean * mean) / (double)run->sample.count));
    double scale = mean > 0 ? mean : INFINITY;
    return (uncertainty){normal / scale, rare / scale, whole / scale,
                         rare > DOUBTFUL_SHARE * whole};
}

static uncertainty of_run(const tn_run *run, double confidence)
{
    const tn_question *question = run->replicator.experiment->question;
    if (question->horizon == TN_UNTIL_GOAL)
        return of_mean(run, confidence);
    uncertainty worst = {0};
    for (size_t i = 0; i < question->measure_count; i++)
        if (question->measures[i].watched)
            worst.normal =
                fmax(worst.normal, tn_relative_error(tn_run_measure(run, i, confidence)));
    worst.shown = worst.normal;
    return worst;
}

static uncertainty of_all(tn_run *const *runs, size_t count, double confidence)
{
    uncertainty worst = {0};
    for (size_t i = 0; i < count; i++) {
        uncertainty one = of_run(runs[i], confidence);
        worst = (uncertainty){fmax(worst.normal, one.normal), fmax(worst.rare, one.rare),
                              fmax(worst.shown, one.shown), worst.is_doubtful || one.is_doubtful};
    }
    return worst;
}

/* The factor k on the count for which normal / sqrt(k) + rare / k is the precision. */
static double growth_to(double precision, uncertainty u)
{
    double root = (u.normal + sqrt(u.normal * u.normal + 4 * u.rare * precision)) / (2 * precision);
    return root * root;
}

static double cap_of(const tn_stopping_rule *rule, const tn_run *run, double firings_in_one)
{
    if (rule->cap > 0)
        return rule->cap;
    if (rule->options->replications)
        return (double)rule->options->replications;
    if (run->replicator.experiment->question->horizon == TN_AT_TIME)
        return CAP_AT_A_TIME;
    double cap = fmax(LOWEST_CAP, fmin(HIGHEST_CAP, MOST_FIRINGS / firings_in_one));
    return LOWEST_CAP * floor(cap / LOWEST_CAP) *
           (rule->options->precision > 0 ? MORE_IF_ASKED : 1);
}

static tn_status heed_reach(tn_stopping_rule *rule, double needed, double cap, tn_error *err)
{
    const tn_options *options = rule->options;
    if (needed <= cap || options->replications || rule->cap > 0)
        return TN_OK;
    if (needed > OUT_OF_REACH && options->precision > 0 && cap > CAP_AT_A_TIME)
        return tn_fail(err, TN_ELIMIT,
                       "a precision of %g%% would take about %.1g replications: ask for less, or "
                       "give --replications",
                       100 * rule->precision, needed);
    rule->cap = needed > HOPELESS * cap ? fmax(LOWEST_CAP, cap / 10) : cap;
    tn_warn(&options->listener, TN_NOWHERE,
            "a precision of %g%% would take about %.1g replications, so this run will stop at "
            "%.0f: --replications with --precision sets another cap",
            100 * rule->precision, needed, rule->cap);
    return TN_OK;
}

tn_status tn_next_count(tn_stopping_rule *rule, tn_run *const *runs, size_t count, uint64_t *next,
                        tn_error *err)
{
    *next = runs[0]->sample.count;
    if (rule->precision == 0)
        return TN_OK;
    double done = (double)*next;
    double firings_in_one = (double)runs[0]->firings / done + 1;
    double cap = cap_of(rule, runs[0], firings_in_one);
    uncertainty u = of_all(runs, count, rule->options->confidence);
    bool is_precise = u.normal + u.rare <= rule->precision;
    if (done >= cap && u.shown > rule->precision)
        tn_warn(&rule->options->listener, TN_NOWHERE,
                "stopped at %.0f replications, short of the precision of %g%%: it is %.2g%%", done,
                100 * rule->precision, 100 * u.shown);
    if (done >= cap)
        return TN_OK;

    /* A little more than the estimate, so that one more round is usually the last. */
    double wanted = is_precise ? done : 1.05 * done * growth_to(rule->precision, u);
    TN_TRY(heed_reach(rule, wanted, cap, err));
    double spare = floor(SPARE_FIRINGS / firings_in_one / (double)count / 100) * 100;
    if (u.is_doubtful)
        wanted = fmin(GREATEST_STEP * done, fmax(wanted, fmin(spare, GREATEST_STEP * done / 4)));
    if (wanted > done)
        *next = (uint64_t)fmax(
            done, fmin(cap_of(rule, runs[0], firings_in_one), ceil(wanted / 100) * 100));
    return TN_OK;
}
