/* Double-double numbers, and sums of products with no rounding at all. */
#ifndef TX_WIDE_H
#define TX_WIDE_H

#include "util/common.h"

/* The value hi + lo, where hi is that sum rounded to binary64. */
typedef struct tx_wide {
    double hi, lo;
} tx_wide;

static inline tx_wide tx_widen(const double x)
{
    return (tx_wide){x, 0};
}
static inline tx_wide tx_wide_negate(const tx_wide x)
{
    return (tx_wide){-x.hi, -x.lo};
}
static inline tx_wide tx_wide_abs(const tx_wide x)
{
    return x.hi < 0 ? tx_wide_negate(x) : x;
}
static inline bool tx_wide_less(const tx_wide a, const tx_wide b)
{
    return a.hi < b.hi || (a.hi == b.hi && a.lo < b.lo);
}
static inline tx_wide tx_wide_max(const tx_wide a, const tx_wide b)
{
    return tx_wide_less(a, b) ? b : a;
}

static inline tx_wide tx_wide_clamp(const tx_wide x, const double low, const double high)
{
    if (tx_wide_less(x, tx_widen(low)))
        return tx_widen(low);
    return tx_wide_less(tx_widen(high), x) ? tx_widen(high) : x;
}

/* a + b, exactly. */
static inline tx_wide tx_two_sum(const double a, const double b)
{
    const double sum = a + b, from_b = sum - a;
    return (tx_wide){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* a * b, exactly, by splitting each factor into halves whose products fit. */
static inline tx_wide tx_two_product(const double a, const double b)
{
    const double spread_a = a * 134217729.0, spread_b = b * 134217729.0;
    const double a1 = spread_a - (spread_a - a), a2 = a - a1;
    const double b1 = spread_b - (spread_b - b), b2 = b - b1;
    const double product = a * b;
    return (tx_wide){product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2};
}

static inline tx_wide tx_wide_add(const tx_wide a, const tx_wide b)
{
    const tx_wide high = tx_two_sum(a.hi, b.hi), low = tx_two_sum(a.lo, b.lo);
    const tx_wide middle = tx_two_sum(high.hi, high.lo + low.hi);
    return tx_two_sum(middle.hi, middle.lo + low.lo);
}

static inline tx_wide tx_wide_subtract(const tx_wide a, const tx_wide b)
{
    return tx_wide_add(a, tx_wide_negate(b));
}

static inline tx_wide tx_wide_multiply(const tx_wide a, const tx_wide b)
{
    const tx_wide product = tx_two_product(a.hi, b.hi);
    return tx_two_sum(product.hi, product.lo + (a.hi * b.lo + a.lo * b.hi));
}

static inline tx_wide tx_wide_scale(const tx_wide a, const double b)
{
    return tx_wide_multiply(a, tx_widen(b));
}

/* Needs |x| < 2^53. */
static inline int64_t tx_wide_floor(const tx_wide x)
{
    const int64_t whole = tx_floor(x.hi);
    return whole - ((double)whole == x.hi && x.lo < 0);
}

tx_wide tx_wide_divide(tx_wide a, tx_wide b);
tx_wide tx_wide_sqrt(tx_wide x);

/* A binary64 value that rounds to any narrower format just as x does (rounding to odd). */
double tx_wide_narrow(tx_wide x);

/* Start from {0}. The parts do not overlap, so the binary64 range bounds their number in practice; past
 * that the two smallest are rounded together. */
typedef struct tx_sum {
    int32_t count;
    double parts[48];
    double non_finite; /* infinities and NaN gather here */
} tx_sum;

/* Adds value * factors[0] * ... * factors[count - 1]. Factors must be finite. */
void tx_sum_add_product(tx_sum *sum, double value, const tx_wide *factors, int32_t count);
tx_wide tx_sum_value(const tx_sum *sum);

/* The quotient, narrowed as by tx_wide_narrow, however small the term that breaks a tie. Spends the sum. */
double tx_sum_divide(tx_sum *sum, tx_wide divisor);

#endif
