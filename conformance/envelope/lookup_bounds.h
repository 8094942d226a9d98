/* The results that one lookup may give. */
#ifndef TX_LOOKUP_BOUNDS_H
#define TX_LOOKUP_BOUNDS_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules.h"
#include "reference/stages/addressing.h"

/* A lookup whose inputs are themselves uncertain. */
typedef struct tx_lookup_ranges {
    tx_range coord[3];
    tx_range gradient[2][3];
    double lod, bias, cube, reference;
    bool has_gradients;
    bool implicit;  /* the gradients are differences across a quad */
    bool by_shader; /* our shader took them, passes them on as explicit ones, and scales them by the bias */
} tx_lookup_ranges;

/* The texels met lately, by their addresses. Decoding one costs far more than filtering it. */
#define TX_TAP_CACHE_BITS 10
typedef struct tx_tap_cache {
    const uint8_t *texels[1 << TX_TAP_CACHE_BITS];
    tx_box boxes[1 << TX_TAP_CACHE_BITS];
} tx_tap_cache;

/* A map under a set of rules. It points into itself, so it must not be copied. */
typedef struct tx_judged_map {
    const tx_rules *rules;
    tx_sampled_image sampled; /* without its comparison, which the envelope does itself */
    tx_tap_compare compare;
    tx_box level_range[2][TX_MAX_LEVELS]; /* of `sampled` and `encoded`; filled for anisotropic samplers */
    bool may_decode_late;                 /* sRGB may also be filtered as codes, through `encoded` */
    tx_texture encoded_texture;
    tx_sampled_image encoded;
    tx_tap_cache *cache; /* for `sampled`; borrowed, and may be NULL. Its `texels` start as zeros */
} tx_judged_map;

void tx_judged_map_init(tx_judged_map *map, const tx_rules *rules, const tx_texture *texture,
                        const tx_sampler *sampler, const tx_read *read);

tx_lookup_ranges tx_lookup_ranges_of(const tx_lookup *lookup, bool implicit);

/* Replaces `out`. */
void tx_lookup_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs, tx_bounds *out);

/* The parts of the above. */

/* The magnitudes of the gradients in base-level texels; a cube's are taken over every face that may be hit.
 */
void tx_gradient_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs, tx_range texels[2][3]);

/* A term of the LOD may be rounded on its own before it is added. */
static inline double tx_term_rounding(const double term, const double step)
{
    return term == floor(term / step) * step ? 0 : step;
}

/* Every precision holds whole numbers exactly, so rounding a LOD never crosses one. */
static inline tx_range tx_lod_rounded(const tx_range lod, const double step)
{
    return (tx_range){tx_max(lod.low - step, floor(lod.low)), tx_min(lod.high + step, ceil(lod.high))};
}

/* The sum of the two biases, as the device may round and clamp it. */
tx_range tx_bias_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs);

/* How far below the base level a clamped LOD reads. */
static inline tx_range tx_lod_depth(const tx_sampled_image *const sampled, const tx_range lod)
{
    return tx_range_clamp(lod, 0, sampled->sampler.mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base);
}

/* The biased LOD before clamping, on a mip chain or on one axis of a rip-map. */
tx_range tx_lod_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs, int32_t rip_axis);

/* Applies the sampler's clamps, which the device may have rounded. */
tx_range tx_clamped_lod_bounds(const tx_judged_map *map, tx_range lod);

/* Whether a direction in the box may select the face. */
bool tx_face_possible(const tx_range direction[3], int32_t face, double relative);

/* Reads within single levels of one layer or face, noting what the taps were. */
typedef struct tx_tap_collector {
    const tx_rules *rules;
    const tx_sampled_image *sampled;
    tx_tap_cache *cache; /* may be NULL */
    tx_range coord[3];   /* normalised, on the filtered axes */
    int64_t layer;
    tx_tap_compare compare;
    double reference;
    tx_box taps; /* the hull of all taps so far */
    uint32_t topics;
    bool undefined;
} tx_tap_collector;

/* Each adds the boxes that the read may give, before any error of arithmetic. */
void tx_filter_bounds(tx_tap_collector *collector, const tx_level *level, tx_filter filter, tx_bounds *out);
void tx_gather_bounds(tx_tap_collector *collector, const tx_level *level, tx_bounds *out);
tx_box tx_tap_bounds(tx_tap_collector *collector, const tx_level *level, const int64_t index[3]);

/* What a texel may decode to, before any comparison. */
tx_box tx_decoded_bounds(const tx_rules *rules, const tx_sampled_image *sampled, const tx_level *level,
                         const uint8_t *texel);

static inline const tx_box *tx_cached_bounds(tx_tap_cache *const cache, const tx_rules *const rules,
                                             const tx_sampled_image *const sampled,
                                             const tx_level *const level, const uint8_t *const texel)
{
    const size_t slot = (uint64_t)(uintptr_t)texel * 0x9e3779b97f4a7c15U >> (64 - TX_TAP_CACHE_BITS);
    if (cache->texels[slot] != texel) {
        cache->texels[slot] = texel;
        cache->boxes[slot] = tx_decoded_bounds(rules, sampled, level, texel);
    }
    return &cache->boxes[slot];
}

/* Includes what the sampler makes of two boxes when the weight of the second is anywhere in a range. */
void tx_include_filtered(const tx_tap_collector *collector, const tx_box *first, const tx_box *second,
                         tx_range weight, tx_box *out);

/* The positions in texels, unwrapped, that the coordinate may become when it is rounded to `step`. */
tx_range tx_position_bounds(const tx_tap_collector *collector, const tx_level *level, int32_t axis,
                            double step);

/* An anisotropic read at a clamped LOD, with its error of arithmetic. */
tx_box tx_anisotropic_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs,
                             tx_tap_collector *collector, tx_range lod);

/* The hull of the texels within `radius` of the position. False if they are too many to be worth it. */
bool tx_neighbourhood_bounds(tx_tap_collector *collector, const tx_level *level, const double radius[3],
                             tx_box *out);

/* BC1 to BC5, which have no codes of their own. */
bool tx_decodes_in_real_numbers(const tx_format_info *info);

/* One code of a format near a value, in linear units. */
double tx_code_size(tx_format format, int32_t channel, double magnitude);

/* The error of converting taps that span `taps` and of filtering them in `stages` linear stages. */
double tx_read_margin(const tx_rules *rules, tx_format format, int32_t channel, tx_range taps,
                      int32_t stages);

#endif
