/* Four doubles as one vector, in whatever instructions the including file is compiled for. */
#ifndef TX_RGBA_H
#define TX_RGBA_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#if defined(__AVX2__)
#include <immintrin.h>
#endif

/* Forcing it specialises the loops. Without optimisation, or under a sanitiser, it only takes minutes to
 * compile. */
#if defined(__OPTIMIZE__) && !defined(TX_SANITIZED)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif

/* With these bits set, a whole number below 2^52 reads as 2^52 more than itself. */
#define TX_BITS_OF_2_TO_52 0x4330000000000000U

typedef double rgba __attribute__((vector_size(32)));
typedef int64_t rgba_mask __attribute__((vector_size(32)));
typedef uint64_t rgba_bits __attribute__((vector_size(32)));
typedef float rgba_single __attribute__((vector_size(16)));
typedef int32_t rgba_index __attribute__((vector_size(16)));

INLINE rgba rgba_all(const double x)
{
    return (rgba){x, x, x, x};
}

INLINE rgba rgba_load(const double from[4])
{
    rgba x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void rgba_store(double to[4], const rgba x)
{
    memcpy(to, &x, sizeof x);
}

INLINE rgba rgba_choose(const rgba_mask where, const rgba yes, const rgba no)
{
#if defined(__AVX2__)
    return _mm256_blendv_pd(no, yes, (rgba)where);
#else
    return (rgba)(((rgba_mask)yes & where) | ((rgba_mask)no & ~where));
#endif
}

/* 0 in the other lanes. */
INLINE rgba rgba_where(const rgba_mask where, const rgba x)
{
    return (rgba)((rgba_mask)x & where);
}

INLINE rgba rgba_abs(const rgba x)
{
    return (rgba)((rgba_mask)x & INT64_MAX);
}

/* rgba_min and rgba_max keep `a` if either is NaN, as tx_min and tx_max do. rgba_lanes has a bit for each
 * lane that is set. */
#if defined(__AVX2__)
INLINE rgba rgba_min(const rgba a, const rgba b)
{
    return _mm256_min_pd(b, a);
}
INLINE rgba rgba_max(const rgba a, const rgba b)
{
    return _mm256_max_pd(b, a);
}
INLINE rgba rgba_floor(const rgba x)
{
    return _mm256_floor_pd(x);
}
INLINE rgba rgba_ceil(const rgba x)
{
    return _mm256_ceil_pd(x);
}
INLINE unsigned rgba_lanes(const rgba_mask where)
{
    return (unsigned)_mm256_movemask_pd((rgba)where);
}
INLINE rgba rgba_widen(const rgba_single x)
{
    return _mm256_cvtps_pd(x);
}
INLINE rgba rgba_of_bytes(const uint8_t bytes[4])
{
    return _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_loadu_si32(bytes)));
}
#else
INLINE rgba rgba_min(const rgba a, const rgba b)
{
    return rgba_choose((rgba_mask)(b < a), b, a);
}
INLINE rgba rgba_max(const rgba a, const rgba b)
{
    return rgba_choose((rgba_mask)(b > a), b, a);
}
/* Adding 1.5 * 2^52 leaves no fraction bits. Needs |x| < 2^51. */
INLINE rgba rgba_floor(const rgba x)
{
    const rgba nearest = (x + 0x1.8p52) - 0x1.8p52;
    return nearest - rgba_where((rgba_mask)(nearest > x), rgba_all(1));
}
INLINE rgba rgba_ceil(const rgba x)
{
    return -rgba_floor(-x);
}
INLINE unsigned rgba_lanes(const rgba_mask where)
{
    return (unsigned)((where[0] & 1) | (where[1] & 2) | (where[2] & 4) | (where[3] & 8));
}
INLINE rgba rgba_widen(const rgba_single x)
{
    return __builtin_convertvector(x, rgba);
}
INLINE rgba rgba_of_bytes(const uint8_t bytes[4])
{
    return (rgba){bytes[0], bytes[1], bytes[2], bytes[3]};
}
#endif

INLINE rgba rgba_clamp(const rgba x, const rgba low, const rgba high)
{
    return rgba_min(rgba_max(x, low), high);
}

INLINE rgba_single rgba_narrow(const rgba x)
{
    return __builtin_convertvector(x, rgba_single);
}

INLINE bool rgba_singles_equal(const rgba_single a, const rgba_single b)
{
#if defined(__AVX2__)
    return _mm_movemask_ps(_mm_cmpeq_ps(a, b)) == 15;
#else
    const rgba_index same = a == b;
    return (same[0] & same[1] & same[2] & same[3]) != 0;
#endif
}

INLINE rgba rgba_load_singles(const float from[4])
{
    rgba_single x;
    memcpy(&x, from, sizeof x);
    return rgba_widen(x);
}

#endif
