/* Vectors of LANES doubles, which the including file defines. They use the instructions that it is
 * compiled for. */
#ifndef TX_SIMD_H
#define TX_SIMD_H

#include "util/rgba.h"

#include <math.h>

typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef int64_t mask __attribute__((vector_size(8 * LANES)));
typedef uint64_t bits __attribute__((vector_size(8 * LANES)));
typedef int32_t indices __attribute__((vector_size(4 * LANES)));
typedef float singles __attribute__((vector_size(4 * LANES)));

INLINE lanes all(const double x)
{
    /* Unlike a sum with 0, this leaves -0 alone, and so costs nothing. */
    return x - (lanes){0};
}
INLINE lanes choose(const mask where, const lanes yes, const lanes no)
{
#if LANES == 4 && defined(__AVX2__)
    return _mm256_blendv_pd(no, yes, (lanes)where);
#else
    return (lanes)(((mask)yes & where) | ((mask)no & ~where));
#endif
}
INLINE lanes one_where(const mask where)
{
    return (lanes)((mask)all(1) & where);
}
INLINE lanes magnitude(const lanes x)
{
    return (lanes)((mask)x & INT64_MAX);
}

#if LANES == 8
INLINE lanes lesser(const lanes a, const lanes b)
{
    return _mm512_min_pd(a, b);
}
INLINE lanes greater(const lanes a, const lanes b)
{
    return _mm512_max_pd(a, b);
}
INLINE lanes floor_of(const lanes x)
{
    return _mm512_floor_pd(x);
}
#elif LANES == 4 && defined(__AVX2__)
INLINE lanes lesser(const lanes a, const lanes b)
{
    return _mm256_min_pd(a, b);
}
INLINE lanes greater(const lanes a, const lanes b)
{
    return _mm256_max_pd(a, b);
}
INLINE lanes floor_of(const lanes x)
{
    return _mm256_floor_pd(x);
}
#else
INLINE lanes lesser(const lanes a, const lanes b)
{
    return choose((mask)(a < b), a, b);
}
INLINE lanes greater(const lanes a, const lanes b)
{
    return choose((mask)(a > b), a, b);
}

/* Adding 1.5 * 2^52 leaves no fraction bits. Needs |x| < 2^51. */
INLINE lanes floor_of(const lanes x)
{
    const lanes nearest = (x + 0x1.8p52) - 0x1.8p52;
    return nearest - one_where((mask)(nearest > x));
}
#endif

/* NaN becomes `low`. */
INLINE lanes confine(const lanes x, const lanes low, const lanes high)
{
    return lesser(greater(x, low), high);
}

INLINE lanes load_singles(const float *const from)
{
    singles narrow;
    memcpy(&narrow, from, sizeof narrow);
#if LANES == 4
    return rgba_widen(narrow);
#else
    return __builtin_convertvector(narrow, lanes);
#endif
}

INLINE lanes load(const double *const from)
{
    lanes x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void store(double *const to, const lanes x)
{
    memcpy(to, &x, sizeof x);
}

INLINE void store_indices(int32_t *const to, const lanes x)
{
    const indices whole = __builtin_convertvector(x, indices);
    memcpy(to, &whole, sizeof whole);
}

/* Of a positive, normal number, to within 2^-49. */
INLINE lanes log2_of(const lanes x)
{
    const uint64_t root_half = 0x3fe6a09e667f3bcdU, one = 0x3ff0000000000000U;
    const bits biased = ((bits)x + (one - root_half)) >> 52;
    const lanes mantissa = (lanes)((bits)x - (biased << 52) + one),
                exponent = (lanes)(biased | TX_BITS_OF_2_TO_52) - (0x1p52 + 1023);
    const lanes z = (mantissa - 1) / (mantissa + 1), z2 = z * z;
    /* The terms up to z^17 leave less than 2^-50. They are summed in pairs, which need not wait for each
     * other. */
    const lanes z4 = z2 * z2, z8 = z4 * z4;
    const lanes early = (1 + z2 * (1.0 / 3)) + z4 * (1.0 / 5 + z2 * (1.0 / 7)),
                late = (1.0 / 9 + z2 * (1.0 / 11)) + z4 * (1.0 / 13 + z2 * (1.0 / 15));
    return exponent + z * (2 / M_LN2) * (early + z8 * (late + z8 * (1.0 / 17)));
}

/* The size of each lane's level, given the first level's. */
INLINE lanes size_at_level(const int32_t top, const lanes level)
{
    const lanes shrink = (lanes)((1023 - ((bits)(level + 0x1p52) & 31)) << 52);
    return greater(floor_of(shrink * (double)top), all(1));
}

/* Mirrors a negative texel index. */
INLINE lanes reflect(const lanes i)
{
    return greater(i, -1 - i);
}

#endif
