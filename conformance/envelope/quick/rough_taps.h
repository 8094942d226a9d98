/* Taps as boxes of binary32, for quick_rough.c. */
#ifndef TX_QUICK_ROUGH_TAPS_H
#define TX_QUICK_ROUGH_TAPS_H

#include "conformance/envelope/quick/ends.h"

/* Stands for a layout in the code that allows for a decoder's least error. Like ANY_IMAGE, it reads the
 * border too. */
#define DECODED ((tx_texel_layout)(TX_LAYOUT_OTHER + 1))

/* No value of srgb_curve is farther than this from the true one. */
#define CURVE_ERROR 2e-5f

/* Gathers one read's taps. */
typedef struct rough_loader {
    const tx_quick_image *image;
    const tx_level *level;
    bool compares; /* a constant */
    ends unit, taps;
    ends reference, outcomes[2], closest; /* of a comparison, and how near a depth came to the reference */
} rough_loader;

typedef uint32_t words __attribute__((vector_size(32)));

INLINE words words_load(const uint32_t from[8])
{
    words x;
    memcpy(&x, from, sizeof x);
    return x;
}

/* As tx_load_integers, without a shared exponent. No field straddles the two halves of a word. */
INLINE ends load_fields(const tx_rough_terms *const terms, const uint8_t *const texels, const ptrdiff_t index,
                        const int32_t bytes, const bool general)
{
    const uint64_t word = tx_texel_word(texels + bytes * index, bytes);
    words half = (words){0} + (uint32_t)word;
    if (general)
        half = (words)choose_by_sign((ends)words_load(terms->in_high_half),
                                     (ends)((words){0} + (uint32_t)(word >> 32)), (ends)half);
    const words fields =
        (half >> words_load(terms->shift) & words_load(terms->mask)) ^ words_load(terms->sign);
    const ends numbers = __builtin_convertvector((ends_mask)fields, ends) + ends_load(terms->offset);
    return general ? greater(numbers, multiply_add(numbers, ends_load(terms->slope), ends_load(terms->least)))
                   : numbers;
}

/* tx_load_units. */
INLINE ends load_units(const tx_texel_layout layout, const rough_loader *const from, const ptrdiff_t index)
{
    const tx_texel_loader *const loader = &from->image->rough.loader;
    const uint8_t *const texels = from->level->texels;
#if defined(__F16C__)
    if (layout == TX_LAYOUT_FOUR_BYTES)
        return _mm256_cvtepi32_ps(
            _mm256_cvtepu8_epi32(_mm_broadcastd_epi32(_mm_loadu_si32(texels + 4 * index))));
    if (layout == TX_LAYOUT_SMALL_FLOATS && loader->in_order)
        return _mm256_cvtph_ps(_mm_broadcastq_epi64(tx_load_halves(loader, texels, index)));
#endif
    if (layout == TX_LAYOUT_FLOATS && loader->bytes == 16)
        return load_twice((const float *)(const void *)texels + 4 * index);
    if (layout == TX_LAYOUT_SHORT_WORD || layout == TX_LAYOUT_LONG_WORD)
        return load_fields(&from->image->rough, texels, index, layout == TX_LAYOUT_SHORT_WORD ? 2 : 4, false);
    if (layout == DECODED || (layout == TX_LAYOUT_INTEGERS && !loader->shares_exponent))
        return load_fields(&from->image->rough, texels, index, loader->bytes, true);
    return twice(rgba_narrow(tx_load_units(layout, loader, texels, index)));
}

/* Above the linear foot, the polynomial through the curve at eight Chebyshev nodes. */
INLINE ends srgb_curve(const ends encoded)
{
    static const float TERMS[] = {0.050656645f, -0.23517611f, 0.48196672f,  -0.61670914f,
                                  0.78599294f,  0.49808116f,  0.034307856f, 0.00088071945f};
    ends sum = ends_all(TERMS[0]);
#pragma GCC unroll 7
    for (size_t i = 1; i < TX_COUNT(TERMS); i++)
        sum = multiply_add(sum, encoded, ends_all(TERMS[i]));
    return choose(encoded > 0.04045f, sum, encoded * (1 / 12.92f));
}

/* An infinity stands for NaN too, since no hull drops that. */
INLINE ends load_box(const tx_texel_layout layout, const rough_loader *const from, const ptrdiff_t index)
{
    const tx_rough_terms *const terms = &from->image->rough;
    if (layout >= ANY_IMAGE && index < 0)
        return ends_of_span(span_of_box(&from->image->border));
    const ends units = load_units(layout == ANY_IMAGE ? terms->loader.layout : layout, from, index);
    if (layout != DECODED)
        return (layout >= TX_LAYOUT_SMALL_FLOATS ? lesser(ends_all(INFINITY), units) : units) * from->unit;
    const ends box = greater(multiply_add(units, from->unit, -ends_load(terms->least_error)),
                             ends_load(terms->whole_range));
    return terms->curved ? choose((ends_mask){-1, -1, -1, 0, -1, -1, -1, 0},
                                  srgb_curve(magnitude(box)) * POINT_SIGNS, box)
                         : box;
}

INLINE ends load_rough_tap(const tx_texel_layout layout, rough_loader *const from, const ptrdiff_t index)
{
    if (!from->compares) {
        const ends tap = load_box(layout, from, index);
        from->taps = lesser(from->taps, tap);
        return tap;
    }
    const ends units = load_units(layout, from, index),
               gap = step_from(-from->reference, layout == TX_LAYOUT_SHORT_WORD ? units : ends_all(units[0]),
                               from->unit[0]);
    from->closest = lesser(from->closest, layout >= TX_LAYOUT_SMALL_FLOATS
                                              ? choose(magnitude(gap) < INFINITY, magnitude(gap), (ends){0})
                                              : magnitude(gap));
    return choose_by_sign(gap, from->outcomes[1], from->outcomes[0]);
}

#endif
