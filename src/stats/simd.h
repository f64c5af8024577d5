/* One source for every vector width. A loop over lanes is plain C; the compiler vectorises a copy
 * of it for each instruction set, and the processor's best is picked at run time. */
#ifndef TN_STATS_SIMD_H
#define TN_STATS_SIMD_H

#include "stats/rng.h"

typedef enum { TN_PORTABLE, TN_AVX2, TN_AVX512, TN_INSTRUCTION_SETS } tn_instruction_set;

/* Replications side by side: several vectors, so that one's latency hides behind the others. */
enum { TN_LANES = 32 };
typedef double tn_lanes[TN_LANES];

#define TN_EACH_LANE(lane) _Pragma("omp simd") for (size_t lane = 0; lane < TN_LANES; lane++)

#ifdef __x86_64__
#define TN_FOR_AVX2 __attribute__((target("avx2,bmi,bmi2")))
#define TN_FOR_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,bmi,bmi2")))
#else
#define TN_FOR_AVX2
#define TN_FOR_AVX512
#endif

/* Defines `table`, indexed by instruction set, of copies of the TN_INLINE function `body`. */
#define TN_FOR_EACH_INSTRUCTION_SET(table, body, type)                                       \
    static void body##_portable(type *argument)                                              \
    {                                                                                        \
        body(argument);                                                                      \
    }                                                                                        \
    TN_FOR_AVX2 static void body##_avx2(type *argument)                                      \
    {                                                                                        \
        body(argument);                                                                      \
    }                                                                                        \
    TN_FOR_AVX512 static void body##_avx512(type *argument)                                  \
    {                                                                                        \
        body(argument);                                                                      \
    }                                                                                        \
    static void (*const table[TN_INSTRUCTION_SETS])(type *) = {body##_portable, body##_avx2, \
                                                               body##_avx512}

static inline tn_instruction_set tn_best_instruction_set(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return TN_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        return TN_AVX2;
#endif
    return TN_PORTABLE;
}

/* `a` where the mask is all ones, and `b` where it is 0. */
TN_INLINE double tn_either(uint64_t mask, double a, double b)
{
    return tn_double_of_bits((tn_bits_of_double(a) & mask) | (tn_bits_of_double(b) & ~mask));
}

#endif
