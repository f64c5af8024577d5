/* Random numbers: O'Neill's PCG with 64 bits of state and the RXS-M-XS output function.
 *
 * Each activity of each replication has a stream of its own, so a draw never depends on the order
 * of events. All is inline, and free of branches for a plain stream, so that loops over
 * replications vectorise. */
#ifndef TN_STATS_RNG_H
#define TN_STATS_RNG_H

#include <stdint.h>
#include <string.h>

#include "base/extremes.h"

typedef struct {
    uint64_t state;
    uint32_t stratum; /* 1 + the top bits that the next output is to have (strata.h), or 0 */
} tn_rng;

enum { TN_STRATUM_BITS = 5 };

/* The stream of a heuristic that chooses at random, and the first of the slowdowns. They lie beyond
 * the activities of any net. */
#define TN_STREAM_HEURISTIC (UINT64_C(2) << 40)
#define TN_STREAM_SLOWDOWNS (UINT64_C(3) << 40)

#define TN_GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

/* The finaliser of SplitMix64: a bijection in which every input bit moves every output bit. */
TN_INLINE uint64_t tn_mix(uint64_t x)
{
    x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
    return x ^ x >> 31;
}

/* The key of one replication. Hashed, because neighbouring PCG states are correlated. */
TN_INLINE uint64_t tn_replication_key(uint64_t seed, uint64_t replication)
{
    return tn_mix(tn_mix(seed + TN_GOLDEN_RATIO) + replication * TN_GOLDEN_RATIO);
}

TN_INLINE tn_rng tn_rng_stream(uint64_t key, uint64_t activity)
{
    return (tn_rng){.state = tn_mix(key + activity * TN_GOLDEN_RATIO)};
}

TN_INLINE uint64_t tn_rng_next(tn_rng *rng)
{
    uint64_t old = rng->state;
    rng->state = old * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    uint64_t word = (old ^ old >> ((old >> 59) + 5)) * UINT64_C(12605985483714917081);
    word ^= word >> 43;
    if (rng->stratum) {
        word = word >> TN_STRATUM_BITS | (uint64_t)(rng->stratum - 1) << (64 - TN_STRATUM_BITS);
        rng->stratum = 0;
    }
    return word;
}

TN_INLINE double tn_double_of_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

TN_INLINE uint64_t tn_bits_of_double(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* Uniform on the 2^52 midpoints that divide (0, 1): never 0 or 1. */
TN_INLINE double tn_rng_uniform(tn_rng *rng)
{
    return tn_double_of_bits(tn_bits_of_double(1) | tn_rng_next(rng) >> 12) - (1 - 0x1p-53);
}

/* Uniform on 0 to bound - 1, with a bias below 2^-32. */
TN_INLINE uint32_t tn_rng_below(tn_rng *rng, uint32_t bound)
{
    return (uint32_t)(tn_rng_next(rng) % bound);
}

/* The logarithm of a positive normal number, to 3 units in the last place.
 *
 * It uses + - * / alone, so every processor and vector width gives the same bits. libm does not
 * promise that, and SLEEF, which does, took several times as long. With x = 2^e m and
 * m in [sqrt(1/2), sqrt(2)), log m = 2 atanh s for s = (m - 1) / (m + 1). */
TN_INLINE double tn_log(double x)
{
    const uint64_t root_half = UINT64_C(0x3fe6a09e667f3bcd);
    uint64_t shifted = tn_bits_of_double(x) + (tn_bits_of_double(1) - root_half);
    double e = tn_double_of_bits(tn_bits_of_double(0x1p52) | shifted >> 52) - (0x1p52 + 1023);
    double m = tn_double_of_bits((shifted & ((UINT64_C(1) << 52) - 1)) + root_half);

    double s = (m - 1) / (m + 1);
    double z = s * s;
    double z2 = z * z;
    double z4 = z2 * z2;
    double low = (2. / 3 + 2. / 5 * z) + (2. / 7 + 2. / 9 * z) * z2;
    double high = (2. / 11 + 2. / 13 * z) + (2. / 15 + 2. / 17 * z) * z2;
    double series = low + (high + 2. / 19 * z4) * z4;
    return e * 0.6931471805599453 + (2 * s + s * z * series);
}

/* Exponential with mean 1. */
TN_INLINE double tn_rng_exponential(tn_rng *rng)
{
    return -tn_log(tn_rng_uniform(rng));
}

/* The first exponential of an activity's stream. */
TN_INLINE double tn_first_exponential(uint64_t key, uint64_t activity)
{
    tn_rng rng = tn_rng_stream(key, activity);
    return tn_rng_exponential(&rng);
}

#endif
