/* Stores a colour that is known only to within an error. A store never falls as its value rises, so if both
 * ends give one texel, all between them do. */
#ifndef TX_BATCH_STORE_H
#define TX_BATCH_STORE_H

#include "reference/batch/block.h"

/* The plain code's value is within `error`. */
typedef struct estimate {
    rgba value, error;
} estimate;

/* What all stores to one target share. */
typedef struct storing {
    const tx_texel_loader *loader;
    bool normalised, halves;
    int32_t curved;     /* so many channels are sRGB */
    rgba lowest, scale; /* the scale of an absent channel is 0 */
} storing;

static storing storing_for(const tx_texel_loader *const loader)
{
    const tx_format_info *const info = &tx_format_table[loader->format];
    storing target = {.loader = loader,
                      .normalised = info->encoding <= TX_ENCODING_SRGB,
                      .halves = info->encoding == TX_ENCODING_HALF};
    for (int32_t c = 0; c < info->channels && target.normalised; c++) {
        target.curved += tx_channel_is_srgb(loader->format, c);
        target.lowest[c] = tx_format_lowest(loader->format, c);
        target.scale[c] = tx_format_scale(loader->format, c);
    }
    return target;
}

/* Those that follow may give up near a tie. The first takes four bytes in the order of RGBA. */

INLINE bool store_bytes_if_sure(const estimate color, uint8_t texel[16])
{
    const double past_tie = 0.5 + 0x1p-40;
    const rgba low = rgba_ceil(rgba_clamp(color.value - color.error, rgba_all(0), rgba_all(1)) * 255 -
                               past_tie),
               high = rgba_floor(rgba_clamp(color.value + color.error, rgba_all(0), rgba_all(1)) * 255 +
                                 past_tie);
    const rgba_index codes = __builtin_convertvector(low, rgba_index);
    for (int c = 0; c < 4; c++)
        texel[c] = (uint8_t)codes[c];
    return rgba_lanes((rgba_mask)(low == high)) == 15;
}

INLINE bool store_codes_if_sure(const storing *const target, const estimate color, uint8_t texel[16])
{
    const tx_texel_loader *const loader = target->loader;
    const rgba past_tie = 0.5 + 0x1p-48 * target->scale,
               least = rgba_clamp(color.value - color.error, target->lowest, rgba_all(1)) * target->scale,
               most = rgba_clamp(color.value + color.error, target->lowest, rgba_all(1)) * target->scale;
    rgba_index low = __builtin_convertvector(rgba_ceil(least - past_tie), rgba_index),
               high = __builtin_convertvector(rgba_floor(most + past_tie), rgba_index);
    for (int32_t c = 0; c < target->curved; c++) {
        low[c] = (int32_t)tx_srgb_code(least[c]);
        high[c] = (int32_t)tx_srgb_code(most[c]);
    }
    uint64_t word = 0, differences = 0;
    for (int c = 0; c < 4; c++) {
        word |= ((uint64_t)low[c] & loader->mask[c]) << loader->shift[c];
        differences |= (uint64_t)(low[c] ^ high[c]) & loader->mask[c];
    }
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
        word <<= 64 - 8 * loader->bytes;
    memcpy(texel, &word, sizeof word);
    return differences == 0;
}

INLINE bool store_floats_if_sure(const estimate color, uint8_t texel[16])
{
    const rgba_single low = rgba_narrow(color.value - color.error),
                      high = rgba_narrow(color.value + color.error), result = high + 0.0f;
    memcpy(texel, &result, sizeof result);
    return rgba_singles_equal(low, high);
}

#if defined(__F16C__)
INLINE bool store_halves_if_sure(const estimate color, uint8_t texel[16])
{
    /* The ends pass through binary32, which must not round them inwards. */
    const rgba error = color.error + FLT_EPSILON * (rgba_abs(color.value) + color.error);
    const __m128i low = _mm_cvtps_ph(rgba_narrow(color.value - error), _MM_FROUND_TO_NEAREST_INT),
                  high = _mm_cvtps_ph(rgba_narrow(color.value + error), _MM_FROUND_TO_NEAREST_INT),
                  result = _mm_andnot_si128(_mm_cmpeq_epi16(high, _mm_set1_epi16(INT16_MIN)), high);
    memcpy(texel, &result, sizeof result);
    return _mm_cvtsi128_si64(low) == _mm_cvtsi128_si64(high);
}
#endif

static bool store_plainly_if_sure(const tx_format format, const estimate color, uint8_t texel[16])
{
    static const tx_draw UNBLENDED = {0};
    uint8_t other[16] = {0};
    double ends[2][4];
    rgba_store(ends[0], color.value - color.error);
    rgba_store(ends[1], color.value + color.error);
    memset(texel, 0, sizeof other);
    tx_blend_texel(format, &UNBLENDED, ends[0], texel);
    if (rgba_lanes((rgba_mask)(color.error == 0)) == 15)
        return true;
    tx_blend_texel(format, &UNBLENDED, ends[1], other);
    return memcmp(texel, other, sizeof other) == 0;
}

/* False for a target that none of the vector stores takes, too. */
INLINE bool store_quickly_if_sure(const storing *const target, const estimate color, uint8_t texel[16])
{
    if (target->loader->layout == TX_LAYOUT_FOUR_BYTES)
        return store_bytes_if_sure(color, texel);
    if (target->loader->layout == TX_LAYOUT_FLOATS)
        return store_floats_if_sure(color, texel);
#if defined(__F16C__)
    if (target->halves)
        return store_halves_if_sure(color, texel);
#endif
    return target->normalised && store_codes_if_sure(target, color, texel);
}

/* The colour must be finite. */
INLINE bool store_if_sure(const storing *const target, const estimate color, uint8_t texel[16])
{
    return store_quickly_if_sure(target, color, texel) ||
           store_plainly_if_sure(target->loader->format, color, texel);
}

#endif
