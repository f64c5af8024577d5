#include "stats/sample.h"

#include <math.h>
#include <stdlib.h>

#include "stats/instant.h"
#include "stats/rng.h"
#include "stats/special.h"

/* The first and the last bin take what falls outside the range of the kept times. */
enum { BINS = 1 << 17, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

static size_t bin_of(const tn_sample *sample, double time)
{
    uint64_t bits = tn_bits_of_double(time);
    uint64_t bin =
        bits < sample->first_bits ? 0 : 1 + ((bits - sample->first_bits) >> sample->shift);
    return bin < BINS ? (size_t)bin : BINS - 1;
}

/* Where a bin begins, cut to the times seen. Bin BINS begins where the last one ends. */
static double bin_edge(const tn_sample *sample, size_t bin)
{
    if (bin == 0 || bin == BINS)
        return bin == 0 ? sample->least : sample->greatest;
    double edge = tn_double_of_bits(sample->first_bits + ((uint64_t)(bin - 1) << sample->shift));
    return fmax(sample->least, fmin(edge, sample->greatest));
}

static void count_into_bins(tn_sample *sample, const double *times, size_t count)
{
    double least = sample->least;
    double greatest = sample->greatest;
    for (size_t i = 0; i < count; i++) {
        if (isinf(times[i]))
            continue;
        sample->bins[bin_of(sample, times[i])]++;
        least = times[i] < least ? times[i] : least;
        greatest = times[i] > greatest ? times[i] : greatest;
    }
    sample->least = least;
    sample->greatest = greatest;
    for (size_t mark = 0; mark < sample->mark_count; mark++) {
        double limit = tn_end_of_instant(sample->marks[mark]);
        uint64_t below = 0;
        for (size_t i = 0; i < count; i++)
            below += times[i] <= limit;
        sample->below_mark[mark] += below;
    }
}

static tn_status switch_to_bins(tn_sample *sample, tn_error *err)
{
    sample->bins = calloc(BINS + sample->mark_count, sizeof *sample->bins);
    if (!sample->bins)
        return tn_no_memory(err);
    sample->below_mark = sample->bins + BINS;

    uint64_t low = tn_bits_of_double(INFINITY);
    uint64_t high = 0;
    for (size_t i = 0; i < sample->kept.count; i++) {
        uint64_t bits = tn_bits_of_double(sample->kept.at[i]);
        if (bits > 0 && !isinf(sample->kept.at[i])) {
            low = bits < low ? bits : low;
            high = bits > high ? bits : high;
        }
    }
    sample->first_bits = low;
    while (high > low && (high - low) >> sample->shift >= BINS - 2)
        sample->shift++;
    sample->least = INFINITY;
    count_into_bins(sample, sample->kept.at, sample->kept.count);
    free(sample->kept.at);
    memset(&sample->kept, 0, sizeof sample->kept);
    return TN_OK;
}

tn_status tn_sample_add(tn_sample *sample, const double *times, size_t count, tn_error *err)
{
    tn_moments finite = sample->finite;
    for (size_t i = 0; i < count; i++)
        if (!isinf(times[i]))
            tn_moments_add(&finite, times[i]);
    sample->finite = finite;
    sample->count += count;

    if (sample->bins) {
        count_into_bins(sample, times, count);
        return TN_OK;
    }
    if (!TN_RESERVE(sample->kept, count))
        return tn_no_memory(err);
    for (size_t i = 0; i < count; i++)
        sample->kept.at[sample->kept.count++] = times[i];
    return sample->kept.count > TN_EXACT_SAMPLE ? switch_to_bins(sample, err) : TN_OK;
}

/* A radix sort, since times are not negative: qsort would take longer than the simulation. */
static void sort_times(double *times, double *spare, size_t count)
{
    for (unsigned shift = 0; shift < 64; shift += DIGIT_BITS) {
        size_t first[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            first[(tn_bits_of_double(times[i]) >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            first[digit] += first[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[first[(tn_bits_of_double(times[i]) >> shift) % DIGITS]++] = times[i];
        double *sorted = spare; /* an even number of passes ends in the caller's array */
        spare = times;
        times = sorted;
    }
}

tn_status tn_sample_close(tn_sample *sample, tn_error *err)
{
    if (sample->bins) {
        for (size_t bin = 1; bin < BINS; bin++)
            sample->bins[bin] += sample->bins[bin - 1];
        return TN_OK;
    }
    double *spare = calloc(sample->kept.count + 1, sizeof *spare);
    if (!spare)
        return tn_no_memory(err);
    sort_times(sample->kept.at, spare, sample->kept.count);
    free(spare);
    return TN_OK;
}

/* The time of a rank, with the least and the greatest value that it can have. */
static tn_estimate locate(const tn_sample *sample, uint64_t rank)
{
    if (rank == 0)
        return (tn_estimate){0, 0, 0};
    if ((double)rank > sample->finite.count)
        return (tn_estimate){INFINITY, INFINITY, INFINITY};
    if (!sample->bins) {
        double time = sample->kept.at[rank - 1];
        return (tn_estimate){time, time, time};
    }
    size_t bin = 0;
    for (size_t step = BINS / 2; step > 0; step /= 2)
        bin += sample->bins[bin + step - 1] < rank ? step : 0;
    uint64_t before = bin ? sample->bins[bin - 1] : 0;
    double low = bin_edge(sample, bin);
    double high = bin_edge(sample, bin + 1);
    double share = (double)(rank - before) / (double)(sample->bins[bin] - before);
    return (tn_estimate){bin ? low + share * (high - low) : low, low, high};
}

double tn_sample_ranked(const tn_sample *sample, uint64_t rank)
{
    return locate(sample, rank).value;
}

/* The least k at which the CDF of the binomial distribution (count, p) reaches `level`. */
static uint64_t binomial_quantile(uint64_t count, double p, double level)
{
    uint64_t low = 0;
    uint64_t high = count;
    while (low < high) {
        uint64_t k = low + (high - low) / 2;
        if (tn_beta_cdf(1 - p, (double)(count - k), (double)k + 1) < level)
            low = k + 1;
        else
            high = k;
    }
    return low;
}

tn_estimate tn_sample_quantile(const tn_sample *sample, double p, double confidence)
{
    double tail = (1 - confidence) / 2;
    double rank = fmax(1, ceil(p * (double)sample->count * (1 - 1e-15)));
    return (tn_estimate){locate(sample, (uint64_t)rank).value,
                         locate(sample, binomial_quantile(sample->count, p, tail)).low,
                         locate(sample, binomial_quantile(sample->count, p, 1 - tail) + 1).high};
}

static double below_in_bins(const tn_sample *sample, double time)
{
    if (time < sample->least || time >= sample->greatest)
        return time < sample->least ? 0 : sample->finite.count;
    size_t bin = bin_of(sample, time);
    double before = bin ? (double)sample->bins[bin - 1] : 0;
    double low = bin_edge(sample, bin);
    double share = bin ? (time - low) / (bin_edge(sample, bin + 1) - low) : 1;
    return before + share * ((double)sample->bins[bin] - before);
}

double tn_sample_below(const tn_sample *sample, double time)
{
    double limit = tn_end_of_instant(time);
    if (sample->bins) {
        for (size_t mark = 0; mark < sample->mark_count; mark++)
            if (sample->marks[mark] == time)
                return (double)sample->below_mark[mark];
        return below_in_bins(sample, limit);
    }
    size_t low = 0;
    for (size_t high = sample->kept.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (sample->kept.at[middle] <= limit)
            low = middle + 1;
        else
            high = middle;
    }
    return (double)low;
}

static int rising(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

double tn_interpolated_quantile(double *values, size_t count, double p)
{
    qsort(values, count, sizeof *values, rising);
    double place = p * (double)(count - 1);
    const double *below = values + (size_t)place;
    return place == floor(place) ? *below : *below + (place - floor(place)) * (below[1] - *below);
}

void tn_sample_free(tn_sample *sample)
{
    free(sample->kept.at);
    free(sample->bins);
    *sample = (tn_sample){0};
}
