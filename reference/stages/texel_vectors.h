/* Loads texels as vectors of units. */
#ifndef TX_TEXEL_VECTORS_H
#define TX_TEXEL_VECTORS_H

#include "reference/stages/texel_loader.h"
#include "util/rgba.h"

/* Of 1, 2, 3, 4, 6 or 8 bytes. Reads none beyond the texel. */
INLINE uint64_t tx_texel_word(const uint8_t *const texel, const int32_t bytes)
{
    const bool big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    uint64_t eight;
    uint32_t four;
    uint16_t two;
    if (bytes == 8) {
        memcpy(&eight, texel, sizeof eight);
        return eight;
    }
    if (bytes == 1)
        return *texel;
    if (bytes < 4) {
        memcpy(&two, texel, sizeof two);
        return bytes == 2 ? two : big_endian ? (uint64_t)two << 8 | texel[2] : (uint64_t)texel[2] << 16 | two;
    }
    memcpy(&four, texel, sizeof four);
    if (bytes == 4)
        return four;
    memcpy(&two, texel + 4, sizeof two);
    return big_endian ? (uint64_t)four << 16 | two : (uint64_t)two << 32 | four;
}

INLINE rgba_bits tx_load_bits(const uint64_t from[4])
{
    rgba_bits x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE rgba tx_load_fields(const tx_texel_loader *const loader, const uint64_t word)
{
    const rgba_bits fields = (word >> tx_load_bits(loader->shift)) & tx_load_bits(loader->mask);
    return (rgba)(fields ^ (tx_load_bits(loader->sign) | TX_BITS_OF_2_TO_52)) + rgba_load(loader->offset);
}

INLINE rgba tx_load_integers(const tx_texel_loader *const loader, const uint64_t word)
{
    const rgba numbers = tx_load_fields(loader, word);
    if (loader->lifts)
        return rgba_max(numbers, numbers * rgba_load(loader->slope) + rgba_load(loader->least));
    if (!loader->shares_exponent)
        return numbers;
    const double unit = 0x1p-24 * (1U << (word >> 27));
    return numbers * (rgba){unit, unit, unit, 1};
}

INLINE double tx_load_curved(const tx_texel_loader *const loader, const uint64_t word, const int c)
{
    const uint64_t code = (word >> loader->shift[c]) & loader->mask[c];
    return loader->curve[c][code < loader->top_code[c] ? code : loader->top_code[c]];
}

INLINE rgba tx_load_small_floats(const tx_texel_loader *const loader, const uint64_t word)
{
    const rgba_bits fields = word >> tx_load_bits(loader->shift);
    const rgba as_normal = (rgba)(((fields & tx_load_bits(loader->mask)) << tx_load_bits(loader->widening)) +
                                  ((uint64_t)(1023 - 15) << 52));
    /* A subnormal has no hidden bit, and twice the weight. For any other, this is the greater. */
    const rgba size = rgba_min(as_normal, 2 * as_normal - 0x1p-14);
    const rgba_bits sign = (fields & tx_load_bits(loader->sign)) << 48;
    return (rgba)((rgba_bits)size | sign | (rgba_bits)(size >= 0x1p16)) + rgba_load(loader->offset);
}

INLINE rgba tx_load_floats(const tx_texel_loader *const loader, const uint8_t *const texel)
{
    const float *const from = (const float *)(const void *)texel;
    if (loader->bytes == 16)
        return rgba_load_singles(from);
    return (rgba){from[0], loader->bytes > 4 ? from[1] : 0, loader->bytes > 8 ? from[2] : 0, 1};
}

#if defined(__F16C__)
/* Of a loader whose halves are in order. An absent alpha is 1. */
INLINE __m128i tx_load_halves(const tx_texel_loader *const loader, const uint8_t *const texels,
                              const ptrdiff_t index)
{
    if (loader->bytes == 8)
        return _mm_loadu_si64(texels + 8 * index);
    return _mm_cvtsi64_si128(
        (int64_t)(tx_texel_word(texels + loader->bytes * index, loader->bytes) | (uint64_t)0x3c00 << 48));
}
#endif

/* `layout` is the loader's, which a caller can make a constant. A value that is not finite may come out as
 * any other that is not, and -0 as 0. */
INLINE rgba tx_load_units(const tx_texel_layout layout, const tx_texel_loader *const loader,
                          const uint8_t *const texels, const ptrdiff_t index)
{
    if (layout == TX_LAYOUT_FOUR_BYTES)
        return rgba_of_bytes(texels + 4 * index);
    if (layout == TX_LAYOUT_SHORT_WORD)
        return tx_load_fields(loader, tx_texel_word(texels + 2 * index, 2));
    if (layout == TX_LAYOUT_LONG_WORD)
        return tx_load_fields(loader, tx_texel_word(texels + 4 * index, 4));
#if defined(__F16C__)
    if (layout == TX_LAYOUT_SMALL_FLOATS && loader->in_order)
        return rgba_widen(_mm_cvtph_ps(tx_load_halves(loader, texels, index)));
#endif
    if (layout == TX_LAYOUT_SRGB && loader->in_order) {
        const uint8_t *const codes = texels + 4 * index;
        return (rgba){loader->curve[0][codes[0]], loader->curve[0][codes[1]], loader->curve[0][codes[2]],
                      codes[3]};
    }
    const uint8_t *const texel = texels + loader->bytes * index;
    if (layout == TX_LAYOUT_FLOATS)
        return tx_load_floats(loader, texel);
    if (layout == TX_LAYOUT_OTHER) {
        double units[4];
        tx_texel_load_units(loader->format, texel, units);
        return rgba_load(units);
    }
    const uint64_t word = tx_texel_word(texel, loader->bytes);
    if (layout == TX_LAYOUT_INTEGERS)
        return tx_load_integers(loader, word);
    if (layout == TX_LAYOUT_SMALL_FLOATS)
        return tx_load_small_floats(loader, word);
    return (rgba){tx_load_curved(loader, word, 0), tx_load_curved(loader, word, 1),
                  tx_load_curved(loader, word, 2),
                  (int32_t)((word >> loader->shift[3]) & loader->mask[3]) + loader->offset[3]};
}

#endif
