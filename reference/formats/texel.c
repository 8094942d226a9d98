/* Between a texel's bytes and its numbers. */
#include "reference/math/fp_env.h"
#include "reference/math/wide.h"
#include "reference/stages/units.h"

#include <string.h>

bool tx_format_is_float(const tx_format format)
{
    return tx_format_table[format].encoding > TX_ENCODING_SRGB && !tx_format_is_integer(format);
}

bool tx_format_is_integer(const tx_format format)
{
    return tx_format_table[format].encoding == TX_ENCODING_UINT ||
           tx_format_table[format].encoding == TX_ENCODING_SINT;
}

double tx_format_lowest(const tx_format format, const int32_t channel)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (info->encoding == TX_ENCODING_HALF || info->encoding == TX_ENCODING_FLOAT)
        return info->depth ? 0 : -INFINITY;
    if (info->encoding == TX_ENCODING_SINT)
        return -ldexp(1, info->bits[channel] - 1);
    return info->encoding == TX_ENCODING_SNORM ? -1 : 0;
}

double tx_format_highest(const tx_format format, const int32_t channel)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (tx_format_is_integer(format))
        return ldexp(1, info->bits[channel]) - 1 + tx_format_lowest(format, channel);
    return tx_format_is_float(format) && !info->depth ? INFINITY : 1;
}

int32_t tx_format_fraction_bits(const tx_format format, const int32_t channel)
{
    const tx_format_info *const info = &tx_format_table[format];
    const int32_t bits = info->bits[tx_imin(channel, info->channels - 1)];
    if (info->encoding == TX_ENCODING_SHARED_EXPONENT)
        return bits - 1;
    return info->encoding == TX_ENCODING_FLOAT ? 23 : tx_imin(bits - 5, 10);
}

tx_format tx_format_without_srgb(const tx_format format)
{
    const tx_format_info *const info = &tx_format_table[format];
    /* ASTC's twin decodes to wider texels, so a plain format stands in for it. */
    if (info->encoding == TX_ENCODING_SRGB && info->compression == TX_COMPRESSION_ASTC)
        return TX_FORMAT_RGBA8;
    if (info->encoding == TX_ENCODING_SRGB)
        for (tx_format twin = 0; twin < TX_FORMAT_COUNT; twin++) {
            const tx_format_info *const other = &tx_format_table[twin];
            if (other->encoding == TX_ENCODING_UNORM && other->bytes == info->bytes &&
                other->channels == info->channels && other->packed == info->packed &&
                other->blue_first == info->blue_first && other->compression == info->compression &&
                other->block_bytes == info->block_bytes && other->bits[0] == info->bits[0])
                return twin;
        }
    return format;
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

static ptrdiff_t offset_of(const tx_format_info *const info, const int32_t channel)
{
    return (ptrdiff_t)(info->blue_first && channel < 3 ? 2 - channel : channel) * (info->bits[channel] / 8);
}

static uint32_t load_channel(const tx_format_info *const info, const uint8_t *const texel,
                             const int32_t channel)
{
    if (info->packed)
        return (load_word(texel, info->bytes) >> info->shift[channel]) & ((1U << info->bits[channel]) - 1);
    return load_word(texel + offset_of(info, channel), info->bits[channel] / 8);
}

void tx_texel_store_words(const tx_format format, const int32_t words[4], void *const texel)
{
    const tx_format_info *const info = &tx_format_table[format];
    uint32_t packed = 0;
    for (int32_t c = 0; c < info->channels; c++) {
        if (info->packed)
            packed |= ((uint32_t)words[c] & ((1U << info->bits[c]) - 1)) << info->shift[c];
        else
            store_word((uint8_t *)texel + offset_of(info, c), info->bits[c] / 8, (uint32_t)words[c]);
    }
    if (info->packed)
        store_word(texel, info->bytes, packed);
}

void tx_texel_copy_channels(const tx_format format, const uint32_t mask, const void *const from,
                            void *const to)
{
    int32_t words[4] = {0};
    for (int32_t c = 0; c < tx_format_table[format].channels; c++)
        words[c] = (int32_t)load_channel(&tx_format_table[format], (mask >> c) & 1 ? from : to, c);
    tx_texel_store_words(format, words, to);
}

static double number_of(const tx_format format, const uint8_t *const texel, const int32_t channel)
{
    const tx_format_info *const info = &tx_format_table[format];
    const uint32_t word = load_channel(info, texel, channel), sign = 1U << (info->bits[channel] - 1);
    float single;
    switch (info->encoding) {
    case TX_ENCODING_FLOAT:
        memcpy(&single, &word, sizeof word);
        return single;
    case TX_ENCODING_HALF:
    case TX_ENCODING_UFLOAT:
        return tx_half_to_float((uint16_t)(word << (10 - tx_format_fraction_bits(format, channel))));
    case TX_ENCODING_SHARED_EXPONENT:
        return word * 0x1p-24 * (1U << (load_word(texel, 4) >> 27));
    case TX_ENCODING_SNORM:
    case TX_ENCODING_SINT:
        return (double)(word ^ sign) - sign;
    default:
        /* ASTC counts in 65536ths, and has all ones for 1. */
        return word == 0xffff && info->one[channel] == 0x10000 ? 0x10000 : word;
    }
}

void tx_texel_load_stored(const tx_format format, const void *const texel, double stored[4])
{
    const tx_format_info *const info = &tx_format_table[format];
    const bool plain_codes = (info->encoding == TX_ENCODING_UNORM || info->encoding == TX_ENCODING_SRGB) &&
                             info->one[0] != 0x10000;
    for (int32_t c = 0; c < 4; c++)
        stored[c] = c >= info->channels ? 0
                    : plain_codes       ? load_channel(info, texel, c)
                                        : number_of(format, texel, c);
}

void tx_texel_unpack(const tx_format format, const void *const texel, float stored[4])
{
    TX_DEFAULT_FP_ENV;
    double wide[4];
    tx_texel_load_stored(format, texel, wide);
    for (int c = 0; c < 4; c++)
        stored[c] = (float)wide[c];
}

static uint32_t word_of(const tx_format format, const int32_t channel, const double number)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (info->encoding == TX_ENCODING_FLOAT) {
        const float single = tx_round_float(number);
        uint32_t word;
        memcpy(&word, &single, sizeof word);
        return word;
    }
    if (info->encoding == TX_ENCODING_HALF) {
        const uint16_t half = tx_half_from_double(number);
        return half == 0x8000 ? 0 : half;
    }
    if (info->encoding == TX_ENCODING_UFLOAT)
        return tx_ufloat_from_double(number, tx_format_fraction_bits(format, channel));
    const double codes = (double)((uint64_t)1 << info->bits[channel]);
    const double least =
        info->encoding == TX_ENCODING_SNORM || info->encoding == TX_ENCODING_SINT ? -codes / 2 : 0;
    return isnan(number) ? 0 : (uint32_t)(int64_t)rint(tx_clamp(number, least, least + codes - 1));
}

void tx_texel_store_stored(const tx_format format, const double stored[4], void *const texel)
{
    if (tx_format_table[format].encoding == TX_ENCODING_SHARED_EXPONENT) {
        store_word(texel, 4, tx_shared_exponent_from_doubles(stored));
        return;
    }
    int32_t words[4] = {0};
    for (int32_t c = 0; c < tx_format_table[format].channels; c++)
        words[c] = (int32_t)word_of(format, c, stored[c]);
    tx_texel_store_words(format, words, texel);
}

void tx_texel_pack(const tx_format format, const float stored[4], void *const texel)
{
    TX_DEFAULT_FP_ENV;
    tx_texel_store_stored(format, (const double[4]){stored[0], stored[1], stored[2], stored[3]}, texel);
}

void tx_texel_load_units(const tx_format format, const void *const texel, double units[4])
{
    const tx_format_info *const info = &tx_format_table[format];
    if (tx_texel_load_common(format, texel, units))
        return;
    tx_texel_load_stored(format, texel, units);
    for (int32_t c = 0; c < info->channels; c++) {
        if (tx_channel_is_srgb(format, c))
            units[c] = tx_srgb_units((int32_t)units[c], (int32_t)tx_format_top_code(format, c));
        if (info->encoding == TX_ENCODING_SNORM)
            units[c] = tx_max(units[c], -tx_format_top_code(format, c));
    }
    if (info->channels < 4)
        units[3] = 1;
}

void tx_texel_store_units(const tx_format format, const double units[4], void *const texel)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (format == TX_FORMAT_RGBA8) {
        /* Adding 2^52 leaves no fraction bits, so it rounds as rint does. NaN fails the first comparison. */
        for (int c = 0; c < 4; c++)
            ((uint8_t *)texel)[c] = (uint8_t)((tx_min(units[c] > 0 ? units[c] : 0, 255) + 0x1p52) - 0x1p52);
        return;
    }
    if (format == TX_FORMAT_RGBA32F) {
        const float singles[4] = {tx_round_float(units[0]), tx_round_float(units[1]),
                                  tx_round_float(units[2]), tx_round_float(units[3])};
        memcpy(texel, singles, sizeof singles);
        return;
    }
    double stored[4] = {units[0], units[1], units[2], units[3]};
    for (int32_t c = 0; c < info->channels; c++) {
        if (tx_channel_is_srgb(format, c))
            stored[c] = tx_srgb_code(units[c]) * tx_format_top_code(format, c) / 255;
        if (info->encoding == TX_ENCODING_SNORM)
            stored[c] = tx_max(units[c], -tx_format_top_code(format, c));
    }
    tx_texel_store_stored(format, stored, texel);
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
            tx_format_table[format].encoding > TX_ENCODING_SRGB
                ? linear[c]
                : tx_wide_narrow(tx_two_product(tx_clamp(linear[c], -1, 1), tx_format_scale(format, c)));
    tx_texel_store_units(format, units, texel);
}
