#include "reference/math/elementary.h"
#include "reference/src/fp_env.h"
#include "reference/stages/units.h"

#include <pthread.h>
#include <string.h>

static const tx_format_info FORMATS[TX_FORMAT_COUNT] = {
    [TX_FORMAT_R8] = {"r8", TX_ENCODING_UNORM, 1, 1, {8}, false, {0}},
    [TX_FORMAT_RG8] = {"rg8", TX_ENCODING_UNORM, 2, 2, {8, 8}, false, {0}},
    [TX_FORMAT_RGBA8] = {"rgba8", TX_ENCODING_UNORM, 4, 4, {8, 8, 8, 8}, false, {0}},
    [TX_FORMAT_RGBA8_SNORM] = {"rgba8_snorm", TX_ENCODING_SNORM, 4, 4, {8, 8, 8, 8}, false, {0}},
    [TX_FORMAT_SRGB8_A8] = {"srgb8_a8", TX_ENCODING_SRGB, 4, 4, {8, 8, 8, 8}, false, {0}},
    [TX_FORMAT_RGB565] = {"rgb565", TX_ENCODING_UNORM, 3, 2, {5, 6, 5}, true, {11, 5, 0}},
    [TX_FORMAT_RGB10_A2] = {"rgb10_a2", TX_ENCODING_UNORM, 4, 4, {10, 10, 10, 2}, true, {0, 10, 20, 30}},
    [TX_FORMAT_RGBA16] = {"rgba16", TX_ENCODING_UNORM, 4, 8, {16, 16, 16, 16}, false, {0}},
    [TX_FORMAT_RGBA16F] = {"rgba16f", TX_ENCODING_HALF, 4, 8, {16, 16, 16, 16}, false, {0}},
    [TX_FORMAT_R32F] = {"r32f", TX_ENCODING_FLOAT, 1, 4, {32}, false, {0}},
    [TX_FORMAT_RGBA32F] = {"rgba32f", TX_ENCODING_FLOAT, 4, 16, {32, 32, 32, 32}, false, {0}},
};

const tx_format_info *tx_format_describe(const tx_format format)
{
    return (unsigned)format < TX_FORMAT_COUNT ? &FORMATS[format] : NULL;
}

bool tx_format_is_float(const tx_format format)
{
    return FORMATS[format].encoding >= TX_ENCODING_HALF;
}

double tx_format_lowest(const tx_format format)
{
    if (tx_format_is_float(format))
        return -INFINITY;
    return FORMATS[format].encoding == TX_ENCODING_SNORM ? -1 : 0;
}

double tx_format_highest(const tx_format format)
{
    return tx_format_is_float(format) ? INFINITY : 1;
}

static double top_code(const tx_format_info *const info, const int32_t channel)
{
    return (1 << (info->bits[channel] - (info->encoding == TX_ENCODING_SNORM))) - 1;
}

double tx_format_scale(const tx_format format, const int32_t channel)
{
    const tx_format_info *const info = &FORMATS[format];
    if (channel >= info->channels || tx_format_is_float(format))
        return 1;
    return info->encoding == TX_ENCODING_SRGB && channel < 3 ? TX_SRGB_SCALE : top_code(info, channel);
}

static tx_wide ratio(const double a, const double b)
{
    return tx_wide_divide(tx_widen(a), tx_widen(b));
}

static tx_wide srgb_curve(const tx_wide encoded)
{
    const tx_wide base =
        tx_wide_divide(tx_wide_add(tx_wide_scale(encoded, 1000), tx_widen(55)), tx_widen(1055));
    return tx_wide_exp2(tx_wide_multiply(tx_wide_log2(base), ratio(12, 5)));
}

double tx_srgb_to_linear(const double encoded)
{
    TX_DEFAULT_FP_ENV;
    const double x = tx_clamp(tx_fp_pin(encoded), 0, 1);
    if (!(x > 0.04045))
        return tx_fp_pin(x / 12.92);
    return tx_fp_pin(x == 1 ? 1 : tx_exp2(2.4 * tx_log2((x + 0.055) / 1.055)));
}

double tx_linear_to_srgb(const double linear)
{
    TX_DEFAULT_FP_ENV;
    const double x = tx_clamp(tx_fp_pin(linear), 0, 1);
    if (!(x >= 0.0031308))
        return tx_fp_pin(x * 12.92);
    return tx_fp_pin(x == 1 ? 1 : 1.055 * tx_exp2(tx_log2(x) / 2.4) - 0.055);
}

/* The units of every half code: even entries decode, odd ones are the thresholds for encoding. */
static double srgb_units[511];
static pthread_once_t srgb_once = PTHREAD_ONCE_INIT;

static void fill_srgb_units(void)
{
    for (int i = 0; i < (int)TX_COUNT(srgb_units); i++)
        srgb_units[i] =
            i / 510.0 <= 0.04045 ? 5 * i : tx_wide_scale(srgb_curve(ratio(i, 510)), TX_SRGB_SCALE).hi;
}

static double srgb_code(const double units)
{
    size_t code = 0;
    for (size_t step = 128; step; step /= 2) {
        const double threshold = srgb_units[2 * (code + step) - 1];
        if (units > threshold || (units == threshold && step > 1))
            code += step;
    }
    return (double)code;
}

uint16_t tx_half_from_double(const double x)
{
    if (isnan(x))
        return 0x7e00;
    const int sign = signbit(x) ? 0x8000 : 0;
    if (fabs(x) >= 65520)
        return (uint16_t)(sign | 0x7c00);
    int exponent;
    frexp(tx_max(fabs(x), 0x1p-14), &exponent);
    /* The hidden bit adds the missing 1 to the exponent field, and a carry out of the mantissa one more. */
    return (uint16_t)(sign | (((exponent + 13) << 10) + (int)rint(ldexp(fabs(x), 11 - exponent))));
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

static uint32_t load_word(const uint8_t *const bytes, const int32_t size)
{
    uint16_t half;
    uint32_t word;
    if (size == 1)
        return *bytes;
    if (size == 2) {
        memcpy(&half, bytes, sizeof half);
        return half;
    }
    memcpy(&word, bytes, sizeof word);
    return word;
}

static void store_word(uint8_t *const bytes, const int32_t size, const uint32_t word)
{
    const uint16_t half = (uint16_t)word;
    if (size == 1)
        *bytes = (uint8_t)word;
    else if (size == 2)
        memcpy(bytes, &half, sizeof half);
    else
        memcpy(bytes, &word, sizeof word);
}

void tx_texel_unpack(const tx_format format, const void *const texel, float stored[4])
{
    const tx_format_info *const info = &FORMATS[format];
    const uint8_t *const bytes = texel;
    memset(stored, 0, 4 * sizeof *stored);
    for (int32_t c = 0; c < info->channels; c++) {
        const int32_t size = info->bits[c] / 8;
        const uint32_t word =
            info->packed ? (load_word(bytes, info->bytes) >> info->shift[c]) & ((1U << info->bits[c]) - 1)
                         : load_word(bytes + (ptrdiff_t)c * size, size);
        if (info->encoding == TX_ENCODING_FLOAT)
            memcpy(&stored[c], &word, sizeof word);
        else if (info->encoding == TX_ENCODING_HALF)
            stored[c] = tx_half_to_float((uint16_t)word);
        else
            stored[c] = (float)word - (info->encoding == TX_ENCODING_SNORM && word > 127 ? 256.0f : 0.0f);
    }
}

static void pack_doubles(const tx_format_info *const info, const double stored[4], uint8_t *const bytes)
{
    uint32_t packed = 0;
    for (int32_t c = 0; c < info->channels; c++) {
        uint32_t word;
        if (info->encoding == TX_ENCODING_FLOAT) {
            const float value = tx_round_float(stored[c]);
            memcpy(&word, &value, sizeof word);
        } else if (info->encoding == TX_ENCODING_HALF) {
            word = tx_half_from_double(stored[c]);
            word = word == 0x8000 ? 0 : word;
        } else {
            const double top = top_code(info, c), bottom = info->encoding == TX_ENCODING_SNORM ? -top - 1 : 0;
            word = isnan(stored[c]) ? 0 : (uint32_t)(int32_t)rint(tx_clamp(stored[c], bottom, top));
        }
        if (info->packed)
            packed |= word << info->shift[c];
        else
            store_word(bytes + (ptrdiff_t)c * info->bits[c] / 8, info->bits[c] / 8, word);
    }
    if (info->packed)
        store_word(bytes, info->bytes, packed);
}

void tx_texel_pack(const tx_format format, const float stored[4], void *const texel)
{
    TX_DEFAULT_FP_ENV;
    pack_doubles(&FORMATS[format], (const double[4]){stored[0], stored[1], stored[2], stored[3]}, texel);
}

void tx_texel_load_units(const tx_format format, const void *const texel, double units[4])
{
    const tx_format_info *const info = &FORMATS[format];
    const uint8_t *const bytes = texel;
    if (format == TX_FORMAT_RGBA8) {
        for (int c = 0; c < 4; c++)
            units[c] = bytes[c];
        return;
    }
    if (format == TX_FORMAT_SRGB8_A8) {
        pthread_once(&srgb_once, fill_srgb_units);
        for (int c = 0; c < 3; c++)
            units[c] = srgb_units[2 * (size_t)bytes[c]];
        units[3] = bytes[3];
        return;
    }
    float stored[4];
    tx_texel_unpack(format, texel, stored);
    for (int c = 0; c < 4; c++)
        units[c] = info->encoding == TX_ENCODING_SNORM ? tx_max(stored[c], -127) : stored[c];
    if (info->channels < 4)
        units[3] = 1;
}

void tx_texel_store_units(const tx_format format, const double units[4], void *const texel)
{
    const tx_format_info *const info = &FORMATS[format];
    if (format == TX_FORMAT_RGBA8) {
        /* Adding 2^52 leaves no fraction bits, so it rounds as rint does. NaN fails the first comparison. */
        for (int c = 0; c < 4; c++)
            ((uint8_t *)texel)[c] = (uint8_t)((tx_min(units[c] > 0 ? units[c] : 0, 255) + 0x1p52) - 0x1p52);
        return;
    }
    double stored[4] = {units[0], units[1], units[2], units[3]};
    if (info->encoding == TX_ENCODING_SRGB) {
        pthread_once(&srgb_once, fill_srgb_units);
        for (int c = 0; c < 3; c++)
            stored[c] = srgb_code(units[c]);
    }
    if (info->encoding == TX_ENCODING_SNORM)
        for (int c = 0; c < 4; c++)
            stored[c] = tx_max(units[c], -127);
    pack_doubles(info, stored, texel);
}

void tx_texel_decode(const tx_format format, const void *const texel, float linear[4])
{
    TX_DEFAULT_FP_ENV;
    double units[4];
    tx_texel_load_units(format, texel, units);
    for (int c = 0; c < 4; c++)
        linear[c] = tx_round_float(units[c] / tx_format_scale(format, c));
}

void tx_texel_encode(const tx_format format, const double linear[4], void *const texel)
{
    TX_DEFAULT_FP_ENV;
    double units[4];
    for (int c = 0; c < 4; c++)
        units[c] =
            tx_format_is_float(format)
                ? linear[c]
                : tx_wide_narrow(tx_two_product(tx_clamp(linear[c], -1, 1), tx_format_scale(format, c)));
    tx_texel_store_units(format, units, texel);
}
