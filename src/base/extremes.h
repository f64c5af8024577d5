/* fmax and fmin for numbers that are never NaN: one instruction, where those are calls. */
#ifndef TN_BASE_EXTREMES_H
#define TN_BASE_EXTREMES_H

/* For what must vanish into a loop, so that it vectorises for the loop's instruction set. */
#define TN_INLINE static inline __attribute__((always_inline))

TN_INLINE double tn_larger(double a, double b)
{
    return a > b ? a : b;
}

TN_INLINE double tn_smaller(double a, double b)
{
    return a < b ? a : b;
}

#endif
