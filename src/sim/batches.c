#include "sim/batches.h"

#include <math.h>

/* Where neighbouring batches correlate by less than this, neighbouring groups of them do by about
 * 0.02, which leaves an interval's coverage within half a percent of its level. */
#define MOST_CORRELATION 0.3
enum { GROUP = 8, LONGEST_WARM_UP = TN_BATCHES / 2 };

void tn_batches_halve(const tn_batches *batches)
{
    size_t width = batches->question->measure_count + 1;
    for (size_t i = 0; i < TN_BATCHES; i++)
        for (size_t column = 0; column < width; column++)
            tn_batch(batches, i)[column] =
                i < TN_BATCHES / 2
                    ? tn_batch(batches, 2 * i)[column] + tn_batch(batches, 2 * i + 1)[column]
                    : 0;
}

/* Of the residuals: each batch's total less its share of the whole. */
typedef struct {
    double rate; /* the whole, over its divisor */
    tn_moments residuals;
    double squares;
    double neighbours; /* the products of consecutive ones */
} scatter;

static size_t divisor_of(const tn_question *question, size_t measure)
{
    const tn_measure *m = &question->measures[measure];
    return m->kind == TN_MEASURE_RATIO ? m->divisor : question->measure_count;
}

static double residual_of(const tn_batches *batches, size_t measure, size_t batch, double rate)
{
    const double *row = tn_batch(batches, batch);
    double residual = row[measure] - rate * row[divisor_of(batches->question, measure)];
    return fabs(residual) > 1e-9 * fabs(row[measure]) ? residual : 0; /* else it is rounding */
}

static scatter scatter_from(const tn_batches *batches, size_t measure, size_t first)
{
    double total = 0;
    double divisor = 0;
    for (size_t i = first; i < TN_BATCHES; i++) {
        total += tn_batch(batches, i)[measure];
        divisor += tn_batch(batches, i)[divisor_of(batches->question, measure)];
    }
    scatter s = {.rate = total / divisor};
    double previous = 0;
    for (size_t i = first; i < TN_BATCHES; i++) {
        double residual = residual_of(batches, measure, i, s.rate);
        tn_moments_add(&s.residuals, residual);
        s.squares += residual * residual;
        s.neighbours += residual * previous;
        previous = residual;
    }
    return s;
}

/* Twice the time until each measure has come within the spread of the run's second half, and at
 * least a group. A rule that cuts where the rest varies least, such as MSER, would also cut out the
 * long excursions of a busy queue, and with them the mean. */
static size_t find_warm_up(const tn_batches *batches)
{
    size_t latest = 0;
    for (size_t measure = 0; measure < batches->question->measure_count; measure++) {
        scatter late = scatter_from(batches, measure, TN_BATCHES / 2);
        double sd = sqrt(late.squares / late.residuals.count);
        double side = copysign(1, residual_of(batches, measure, 0, late.rate));
        size_t batch = 0;
        while (batch < LONGEST_WARM_UP / 2 &&
               side * residual_of(batches, measure, batch, late.rate) > sd)
            batch++;
        latest = batch > latest ? batch : latest;
    }
    return latest > 0 ? (2 * latest + GROUP - 1) / GROUP * GROUP : GROUP;
}

static double group_total(const tn_batches *batches, size_t first, size_t column)
{
    double total = 0;
    for (size_t i = first; i < first + GROUP; i++)
        total += tn_batch(batches, i)[column];
    return total;
}

tn_batch_summary tn_batches_summarise(const tn_batches *batches, tn_batch_sums *sums)
{
    size_t measures = batches->question->measure_count;
    size_t cut = find_warm_up(batches);
    tn_batch_summary summary = {.drifts = cut >= LONGEST_WARM_UP, .settled = cut < LONGEST_WARM_UP};
    memset(sums, 0, measures * sizeof *sums);
    for (size_t first = 0; first < TN_BATCHES; first += GROUP) {
        double duration = group_total(batches, first, measures);
        summary.time += duration;
        if (first < cut) {
            summary.warm_up += duration;
            continue;
        }
        summary.batches++;
        for (size_t measure = 0; measure < measures; measure++) {
            double divisor = group_total(batches, first, divisor_of(batches->question, measure));
            tn_sums_add(sums[measure].sums, group_total(batches, first, measure), divisor);
            tn_moments_add(&sums[measure].divisors, divisor);
        }
    }
    for (size_t measure = 0; measure < measures; measure++) {
        scatter s = scatter_from(batches, measure, cut);
        summary.settled &= !(s.neighbours > MOST_CORRELATION * s.squares);
        sums[measure].skewness = tn_moments_skewness(&s.residuals) / sqrt(s.residuals.count);
    }
    return summary;
}
