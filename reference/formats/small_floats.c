/* Floats of 16 bits and fewer. */
#include "reference/stages/units.h"
#include "util/common.h"

/* The exponent and fraction of a magnitude below 65536, rounded to nearest even. */
static int32_t encode_magnitude(const double magnitude, const int32_t fraction_bits)
{
    int exponent;
    frexp(tx_max(magnitude, 0x1p-14), &exponent);
    /* The hidden bit adds the missing 1 to the exponent field, and a carry out of the fraction one more. */
    return ((exponent + 13) << fraction_bits) + (int32_t)rint(ldexp(magnitude, fraction_bits + 1 - exponent));
}

uint16_t tx_half_from_double(const double x)
{
    if (isnan(x))
        return 0x7e00;
    return (uint16_t)((signbit(x) ? 0x8000 : 0) |
                      (fabs(x) >= 65520 ? 0x7c00 : encode_magnitude(fabs(x), 10)));
}

float tx_half_to_float(const uint16_t half)
{
    const int exponent = (half >> 10) & 31, mantissa = half & 1023;
    if (exponent == 31 && mantissa)
        return NAN;
    float magnitude = INFINITY;
    if (exponent < 31)
        magnitude =
            (float)(exponent ? mantissa + 1024 : mantissa) * 0x1p-25f * (float)(1 << tx_imax(exponent, 1));
    return half & 0x8000 ? -magnitude : magnitude;
}

/* GL 2.3.4.3: negative values become 0, and finite ones never become infinite. */
uint32_t tx_ufloat_from_double(const double x, const int32_t fraction_bits)
{
    const int32_t infinity = 31 << fraction_bits;
    if (isnan(x) || x == INFINITY)
        return (uint32_t)(isnan(x) ? infinity | 1 << (fraction_bits - 1) : infinity);
    return (uint32_t)tx_imin(encode_magnitude(tx_clamp(x, 0, 65535), fraction_bits), infinity - 1);
}

/* Vulkan textures-RGB-sexp. */
uint32_t tx_shared_exponent_from_doubles(const double rgb[3])
{
    double clamped[3], largest = 0x1p-16;
    for (int c = 0; c < 3; c++) {
        clamped[c] = rgb[c] > 0 ? tx_min(rgb[c], 511 * 128) : 0;
        largest = tx_max(largest, clamped[c]);
    }
    int32_t exponent = ilogb(largest) + 16;
    exponent += floor(ldexp(largest, 24 - exponent) + 0.5) == 512;
    uint32_t word = (uint32_t)exponent << 27;
    for (int c = 0; c < 3; c++)
        word |= (uint32_t)floor(ldexp(clamped[c], 24 - exponent) + 0.5) << (9 * c);
    return word;
}
