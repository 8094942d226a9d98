#include "reference/math/elementary.h"

#include <string.h>

static const tx_wide LN2 = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};
static const double RADIANS_PER_DEGREE = 0x1.1df46a2529d39p-6;

/* Splits x into 2^exponent times a mantissa between sqrt(1/2) and sqrt(2). */
static double split(const double x, int *const exponent)
{
    const uint64_t root_half = 0x3fe6a09e667f3bcdU, one = 0x3ff0000000000000U;
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    *exponent = (int)((bits + (one - root_half)) >> 52) - 1023;
    bits -= (uint64_t)(int64_t)*exponent << 52;
    double mantissa;
    memcpy(&mantissa, &bits, sizeof mantissa);
    return mantissa;
}

/* ln m = 2 (z + z^3/3 + z^5/5 + ...) with z = (m - 1) / (m + 1). */
double tx_log2(const double x)
{
    int exponent;
    const double mantissa = split(x, &exponent);
    const double z = (mantissa - 1) / (mantissa + 1), z2 = z * z, z4 = z2 * z2;
    const double even = 1 + z4 * (1.0 / 5 + z4 * (1.0 / 9 + z4 * (1.0 / 13 + z4 * (1.0 / 17))));
    const double odd = 1.0 / 3 + z4 * (1.0 / 7 + z4 * (1.0 / 11 + z4 * (1.0 / 15 + z4 * (1.0 / 19))));
    return exponent + z * (even + z2 * odd) * (2 / LN2.hi);
}

static tx_wide reciprocal_of(const double n)
{
    const double high = 1 / n;
    const tx_wide product = tx_two_product(high, n);
    return (tx_wide){high, ((1 - product.hi) - product.lo) * high};
}

tx_wide tx_wide_log2(const tx_wide x)
{
    int exponent;
    const double high = split(x.hi, &exponent);
    const tx_wide mantissa = {high, ldexp(x.lo, -exponent)};
    const tx_wide z = tx_wide_divide(tx_wide_add(mantissa, tx_widen(-1)), tx_wide_add(mantissa, tx_widen(1)));
    const tx_wide z2 = tx_wide_multiply(z, z);
    tx_wide series = z, power = z;
    for (int n = 3; fabs(power.hi) > fabs(z.hi) * 0x1p-104; n += 2) {
        power = tx_wide_multiply(power, z2);
        series = tx_wide_add(series, tx_wide_multiply(power, reciprocal_of(n)));
    }
    return tx_wide_add(tx_widen(exponent), tx_wide_divide(tx_wide_scale(series, 2), LN2));
}

double tx_exp2(const double x)
{
    const double whole = rint(x), y = (x - whole) * LN2.hi;
    double series = 1;
    for (int n = 14; n >= 1; n--)
        series = 1 + series * y / n;
    return ldexp(series, (int)whole);
}

tx_wide tx_wide_exp2(const tx_wide x)
{
    const double whole = rint(x.hi);
    const tx_wide y = tx_wide_multiply(tx_wide_add(x, tx_widen(-whole)), LN2);
    tx_wide series = {1, 0};
    for (int n = 24; n >= 1; n--)
        series = tx_wide_add(tx_widen(1), tx_wide_divide(tx_wide_multiply(series, y), tx_widen(n)));
    return tx_wide_scale(series, ldexp(1, (int)whole));
}

static double sine_from_quadrant(const double degrees, const int quadrants_ahead)
{
    if (!isfinite(degrees))
        return NAN;
    const double turn = fmod(degrees, 360), nearest = rint(turn / 90);
    const double x = (turn - 90 * nearest) * RADIANS_PER_DEGREE;
    const int quadrant = ((int)nearest + 4 + quadrants_ahead) % 4, is_cosine = quadrant & 1;
    double series = 1;
    for (int n = 19 - is_cosine; n >= 2; n -= 2)
        series = 1 - series * x * x / (n * (n - 1));
    const double magnitude = is_cosine ? series : series * x;
    return (quadrant >= 2 ? -magnitude : magnitude) + 0.0;
}

double tx_sin(const double degrees)
{
    return sine_from_quadrant(degrees, 0);
}
double tx_cos(const double degrees)
{
    return sine_from_quadrant(degrees, 1);
}

double tx_atan2(const double y, const double x)
{
    const double large = tx_max(fabs(x), fabs(y));
    if (large == 0)
        return 0;
    double t = tx_min(fabs(x), fabs(y)) / large;
    /* Halving the angle twice makes the series short. */
    for (int i = 0; i < 2; i++)
        t /= 1 + sqrt(1 + t * t);
    double series = 0;
    for (int n = 25; n >= 1; n -= 2)
        series = 1.0 / n - t * t * series;
    double angle = 4 * t * series / RADIANS_PER_DEGREE;
    if (fabs(y) > fabs(x))
        angle = 90 - angle;
    if (x < 0)
        angle = 180 - angle;
    return y < 0 ? -angle : angle;
}
