/* The oracle's texel formats. */
#include "reference/tests/oracle.h"

#include <math.h>

#define CODES(count, most, ...)                                           \
    {                                                                     \
        .channels = (count), .top = {most, most, most, most}, __VA_ARGS__ \
    }
#define FAMILY(name, count, most)                                    \
    [TX_FORMAT_##name##_UINT] = CODES(count, most, .integer = true), \
    [TX_FORMAT_##name##_SINT] = CODES(count, (most) / 2, .integer = true, .is_signed = true)
#define SNORM(count, most) CODES(count, most, .is_signed = true)
#define SRGB(count) CODES(count, 255, .srgb = true)

const oracle_format ORACLE_FORMATS[TX_FORMAT_COUNT] = {
    [TX_FORMAT_R8] = {.channels = 1, .top = {255}},
    [TX_FORMAT_RG8] = {.channels = 2, .top = {255, 255}},
    [TX_FORMAT_RGBA8] = {.channels = 4, .top = {255, 255, 255, 255}},
    [TX_FORMAT_RGBA8_SNORM] = {.channels = 4, .top = {127, 127, 127, 127}, .is_signed = true},
    [TX_FORMAT_SRGB8_A8] = {.channels = 4, .top = {255, 255, 255, 255}, .srgb = true},
    [TX_FORMAT_RGB565] = {.channels = 3, .top = {31, 63, 31}},
    [TX_FORMAT_RGB10_A2] = {.channels = 4, .top = {1023, 1023, 1023, 3}},
    [TX_FORMAT_RGBA16] = {.channels = 4, .top = {65535, 65535, 65535, 65535}},
    [TX_FORMAT_RGBA16F] = {.channels = 4, .half = true},
    [TX_FORMAT_R32F] = {.channels = 1},
    [TX_FORMAT_RGBA32F] = {.channels = 4},
    FAMILY(R8, 1, 255),
    FAMILY(R8G8, 2, 255),
    FAMILY(R8G8B8, 3, 255),
    FAMILY(R8G8B8A8, 4, 255),
    FAMILY(A8B8G8R8, 4, 255),
    FAMILY(R16, 1, 65535),
    FAMILY(R16G16, 2, 65535),
    FAMILY(R16G16B16, 3, 65535),
    FAMILY(R16G16B16A16, 4, 65535),
    [TX_FORMAT_R8_SNORM] = SNORM(1, 127),
    [TX_FORMAT_R8G8_SNORM] = SNORM(2, 127),
    [TX_FORMAT_R8G8B8_SNORM] = SNORM(3, 127),
    [TX_FORMAT_A8B8G8R8_SNORM] = SNORM(4, 127),
    [TX_FORMAT_R16_SNORM] = SNORM(1, 32767),
    [TX_FORMAT_R16G16_SNORM] = SNORM(2, 32767),
    [TX_FORMAT_R16G16B16_SNORM] = SNORM(3, 32767),
    [TX_FORMAT_R16G16B16A16_SNORM] = SNORM(4, 32767),
    [TX_FORMAT_R8_SRGB] = SRGB(1),
    [TX_FORMAT_R8G8_SRGB] = SRGB(2),
    [TX_FORMAT_R8G8B8_SRGB] = SRGB(3),
    [TX_FORMAT_B8G8R8A8_SRGB] = SRGB(4),
    [TX_FORMAT_A8B8G8R8_SRGB] = SRGB(4),
    [TX_FORMAT_R8G8B8_UNORM] = CODES(3, 255, ),
    [TX_FORMAT_B8G8R8_UNORM] = CODES(3, 255, ),
    [TX_FORMAT_B8G8R8A8_UNORM] = CODES(4, 255, ),
    [TX_FORMAT_A8B8G8R8_UNORM] = CODES(4, 255, ),
    [TX_FORMAT_R16_UNORM] = CODES(1, 65535, ),
    [TX_FORMAT_R16G16_UNORM] = CODES(2, 65535, ),
    [TX_FORMAT_R16G16B16_UNORM] = CODES(3, 65535, ),
    [TX_FORMAT_R4G4B4A4_UNORM] = CODES(4, 15, ),
    [TX_FORMAT_B4G4R4A4_UNORM] = CODES(4, 15, ),
    [TX_FORMAT_A4R4G4B4_UNORM] = CODES(4, 15, ),
    [TX_FORMAT_A4B4G4R4_UNORM] = CODES(4, 15, ),
    [TX_FORMAT_B5G6R5_UNORM] = {.channels = 3, .top = {31, 63, 31}},
    [TX_FORMAT_R5G5B5A1_UNORM] = {.channels = 4, .top = {31, 31, 31, 1}},
    [TX_FORMAT_B5G5R5A1_UNORM] = {.channels = 4, .top = {31, 31, 31, 1}},
    [TX_FORMAT_A1R5G5B5_UNORM] = {.channels = 4, .top = {31, 31, 31, 1}},
    [TX_FORMAT_A2R10G10B10_UNORM] = {.channels = 4, .top = {1023, 1023, 1023, 3}},
    [TX_FORMAT_A2R10G10B10_UINT] = {.channels = 4, .top = {1023, 1023, 1023, 3}, .integer = true},
    [TX_FORMAT_A2B10G10R10_UINT] = {.channels = 4, .top = {1023, 1023, 1023, 3}, .integer = true},
    [TX_FORMAT_R16_SFLOAT] = {.channels = 1, .half = true},
    [TX_FORMAT_R16G16_SFLOAT] = {.channels = 2, .half = true},
    [TX_FORMAT_R16G16B16_SFLOAT] = {.channels = 3, .half = true},
    [TX_FORMAT_R32G32_SFLOAT] = {.channels = 2},
    [TX_FORMAT_R32G32B32_SFLOAT] = {.channels = 3},
    [TX_FORMAT_B10G11R11_UFLOAT] = {.channels = 3, .fraction_bits = {6, 6, 5}},
    [TX_FORMAT_D16_UNORM] = CODES(1, 65535, ),
    [TX_FORMAT_X8_D24_UNORM] = CODES(1, 16777215, ),
    [TX_FORMAT_D32_SFLOAT] = {.channels = 1, .depth = true},
};

tx_format oracle_format_at(int index)
{
    for (int format = 0;; format = (format + 1) % TX_FORMAT_COUNT)
        if (ORACLE_FORMATS[format].channels && !ORACLE_FORMATS[format].integer && index-- == 0)
            return (tx_format)format;
}

static num srgb_code_value(int code)
{
    static mpfr_t table[256];
    static bool known[256];
    if (!known[code]) {
        num c = quo(of(code), of(255));
        num linear =
            mpfr_cmp(c, quo(of(4045), of(100000))) <= 0
                ? quo(mul(c, of(100)), of(1292))
                : binary(mpfr_pow, quo(add(mul(c, of(1000)), of(55)), of(1055)), quo(of(24), of(10)));
        mpfr_init2(table[code], PRECISION);
        mpfr_set(table[code], linear, MPFR_RNDN);
        known[code] = true;
    }
    return table[code];
}

num oracle_decode(tx_format format, int channel, float stored)
{
    const oracle_format *f = &ORACLE_FORMATS[format];
    if (channel >= f->channels)
        return of(channel == 3);
    if (f->integer)
        return of(stored);
    if (f->srgb && channel < 3)
        return srgb_code_value((int)stored);
    return f->top[channel] ? quo(of(stored < (float)-f->top[channel] ? -f->top[channel] : (double)stored),
                                 of(f->top[channel]))
                           : of(stored);
}

float oracle_encode(tx_format format, int channel, num linear)
{
    const oracle_format *f = &ORACLE_FORMATS[format];
    if (channel >= f->channels)
        return 0;
    if (f->fraction_bits[0]) {
        const int bits = f->fraction_bits[channel] + 1;
        num x = clamp(linear, 0, ldexp((1 << bits) - 1, 16 - bits));
        const long exponent =
            mpfr_zero_p(x) || mpfr_get_exp(settled(x)) < -13 ? -13 : mpfr_get_exp(settled(x));
        return (float)ldexp((double)nearest_even(mul(x, of(ldexp(1, (int)(bits - exponent))))),
                            (int)exponent - bits);
    }
    if (f->half) {
        const long exponent =
            mpfr_zero_p(linear) || mpfr_get_exp(settled(linear)) < -13 ? -13 : mpfr_get_exp(settled(linear));
        const double value =
            ldexp((double)nearest_even(mul(linear, of(ldexp(1, (int)(11 - exponent))))), (int)exponent - 11);
        return (float)(fabs(value) > 65504 ? value * INFINITY : value);
    }
    if (!f->top[channel])
        return mpfr_get_flt(settled(linear), MPFR_RNDN);
    num x = clamp(linear, f->is_signed ? -1 : 0, 1);
    if (f->srgb && channel < 3)
        x = mpfr_cmp(x, quo(of(31308), of(1e7))) < 0
                ? quo(mul(x, of(1292)), of(100))
                : quo(sub(mul(binary(mpfr_pow, x, quo(of(10), of(24))), of(1055)), of(55)), of(1000));
    return (float)nearest_even(mul(x, of(f->top[channel])));
}
