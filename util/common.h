/* Small helpers that every part of the project uses. */
#ifndef TX_COMMON_H
#define TX_COMMON_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <texact/status.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "texact needs IEEE arithmetic: remove -ffast-math and -ffinite-math-only"
#endif
#if defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#error "texact needs IEEE arithmetic: remove -funsafe-math-optimizations"
#endif
#if FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16
#error "texact needs operations rounded to their own type: on 32-bit x86 use -msse2 -mfpmath=sse"
#endif

#define TX_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Returns from the caller unless the call succeeds. */
#define TX_TRY(call)                    \
    do {                                \
        const tx_status tried = (call); \
        if (tried != TX_OK)             \
            return tried;               \
    } while (0)

#define TX_OUT_OF_MEMORY(error) TX_FAIL(error, TX_NO_MEMORY, "out of memory")

static inline double tx_min(const double a, const double b)
{
    return b < a ? b : a;
}
static inline double tx_max(const double a, const double b)
{
    return b > a ? b : a;
}
static inline double tx_clamp(const double x, const double low, const double high)
{
    return tx_min(tx_max(x, low), high);
}
static inline int32_t tx_imin(const int32_t a, const int32_t b)
{
    return b < a ? b : a;
}
static inline int32_t tx_imax(const int32_t a, const int32_t b)
{
    return b > a ? b : a;
}

/* floor without the library call that baseline x86-64 needs. Needs |x| < 2^63. */
static inline int64_t tx_floor(const double x)
{
    const int64_t truncated = (int64_t)x;
    return truncated - ((double)truncated > x);
}

/* Rounds to binary32, with one spelling of zero and of NaN. */
static inline float tx_round_float(const double x)
{
    return isnan(x) ? NAN : (float)x + 0.0f;
}

#endif
