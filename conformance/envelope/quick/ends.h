/* A box as one vector of binary32. */
#ifndef TX_QUICK_ENDS_H
#define TX_QUICK_ENDS_H

#include "conformance/envelope/quick/intervals.h"

/* The four low ends, and then the four high ones negated, so that a hull is a minimum. */
typedef float ends __attribute__((vector_size(32)));
typedef int32_t ends_mask __attribute__((vector_size(32)));

INLINE ends ends_all(const float x)
{
    return x - (ends){0};
}

INLINE ends twice(const rgba_single x)
{
    return (ends){x[0], x[1], x[2], x[3], x[0], x[1], x[2], x[3]};
}

INLINE ends swapped(const ends x)
{
    return (ends){x[4], x[5], x[6], x[7], x[0], x[1], x[2], x[3]};
}

INLINE ends magnitude(const ends x)
{
    return (ends)((ends_mask)x & INT32_MAX);
}

/* `yes` where the sign bit is set. */
INLINE ends choose_by_sign(const ends where, const ends yes, const ends no)
{
#if defined(__AVX2__)
    return _mm256_blendv_ps(no, yes, where);
#else
    const ends_mask set = (ends_mask)where >> 31;
    return (ends)(((ends_mask)yes & set) | ((ends_mask)no & ~set));
#endif
}

INLINE ends choose(const ends_mask where, const ends yes, const ends no)
{
    return choose_by_sign((ends)where, yes, no);
}

/* `lesser` and `greater` keep `a` if either is NaN. */
#if defined(__FMA__)
INLINE ends lesser(const ends a, const ends b)
{
    return _mm256_min_ps(b, a);
}
INLINE ends greater(const ends a, const ends b)
{
    return _mm256_max_ps(b, a);
}
INLINE ends multiply_add(const ends a, const ends b, const ends c)
{
    return _mm256_fmadd_ps(a, b, c);
}
#else
INLINE ends lesser(const ends a, const ends b)
{
    return choose(b < a, b, a);
}
INLINE ends greater(const ends a, const ends b)
{
    return choose(b > a, b, a);
}
INLINE ends multiply_add(const ends a, const ends b, const ends c)
{
    return a * b + c;
}
#endif

INLINE ends step_from(const ends start, const ends way, const float share)
{
    return multiply_add(way, ends_all(share), start);
}

/* The greatest lane of `a` in the first four, and that of `b` in the others. */
INLINE ends greatest_of_each(const ends a, const ends b)
{
    ends x = greater((ends){a[0], a[1], a[2], a[3], b[4], b[5], b[6], b[7]},
                     (ends){a[4], a[5], a[6], a[7], b[0], b[1], b[2], b[3]});
    x = greater(x, (ends){x[2], x[3], x[0], x[1], x[6], x[7], x[4], x[5]});
    return greater(x, (ends){x[1], x[0], x[3], x[2], x[5], x[4], x[7], x[6]});
}

INLINE ends ends_load(const float from[8])
{
    ends x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void ends_store(float to[8], const ends x)
{
    memcpy(to, &x, sizeof x);
}

INLINE ends load_twice(const float from[4])
{
#if defined(__AVX2__)
    return _mm256_loadu2_m128(from, from);
#else
    return (ends){from[0], from[1], from[2], from[3], from[0], from[1], from[2], from[3]};
#endif
}

INLINE ends ends_of_span(const span a)
{
    const rgba_single low = rgba_narrow(a.low), high = -rgba_narrow(a.high);
    return (ends){low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]};
}

INLINE span span_of_ends(const ends x)
{
    return (span){rgba_widen((rgba_single){x[0], x[1], x[2], x[3]}),
                  -rgba_widen((rgba_single){x[4], x[5], x[6], x[7]})};
}

/* Makes a box of a point that is held twice. */
#define POINT_SIGNS ((ends){1, 1, 1, 1, -1, -1, -1, -1})

#endif
