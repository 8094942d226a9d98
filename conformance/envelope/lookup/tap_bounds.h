/* What single taps may be, and reads of them within one level. */
#ifndef TX_TAP_BOUNDS_H
#define TX_TAP_BOUNDS_H

#include "conformance/envelope/lookup/read_margin.h"

/* The texels met lately, by their addresses. Decoding one can cost far more than filtering it. */
typedef struct tx_tap_cache {
    int32_t bits, texel_shift; /* of the number of slots, and of about a texel's size */
    const uint8_t **texels;
    tx_box *boxes;
} tx_tap_cache;

/* Without the memory, it is a cache that holds nothing and must not be used: `texels` is NULL. */
tx_tap_cache tx_tap_cache_create(const tx_sampled_image *sampled);
void tx_tap_cache_destroy(tx_tap_cache *cache);

/* Reads within single levels of one layer or face, noting what the taps were. */
typedef struct tx_tap_collector {
    const tx_rules *rules;
    const tx_sampled_image *sampled;
    const tx_tap_cache *cache; /* may be NULL */
    tx_range coord[3];         /* normalised, on the filtered axes */
    int64_t layer;
    tx_tap_compare compare;
    double reference;
    tx_box taps; /* the hull of all taps so far */
    uint32_t clauses;
    bool undefined;
} tx_tap_collector;

tx_box tx_tap_bounds(tx_tap_collector *collector, const tx_level *level, const int64_t index[3]);

/* Whether every tap in the level may be anything. */
bool tx_may_misread_level(const tx_rules *rules, const tx_sampled_image *sampled, const tx_level *level);

/* What a texel, or for NULL the border, may decode to before any comparison. */
tx_box tx_decoded_bounds(const tx_rules *rules, const tx_sampled_image *sampled, const tx_level *level,
                         const uint8_t *texel);

bool tx_border_is_undefined(const tx_rules *rules, const tx_sampled_image *sampled);

/* Whether some block in the levels that are read may decode to anything. */
bool tx_has_ill_defined_block(const tx_sampled_image *sampled);

/* Whether every finite texel of any other block decodes to just its exact value. */
bool tx_texels_are_exact(const tx_rules *rules, const tx_sampled_image *sampled);

static inline const tx_box *tx_cached_bounds(const tx_tap_collector *const collector,
                                             const tx_level *const level, const uint8_t *const texel)
{
    const tx_tap_cache *const cache = collector->cache;
    /* Neighbours in a row stay neighbours, and rows that are a power of two apart do not collide. */
    const size_t place = (uintptr_t)texel >> cache->texel_shift,
                 slot = (place + (place >> cache->bits) * 0x9e3779b1U) & (((size_t)1 << cache->bits) - 1);
    if (cache->texels[slot] != texel) {
        cache->texels[slot] = texel;
        cache->boxes[slot] = tx_decoded_bounds(collector->rules, collector->sampled, level, texel);
    }
    return &cache->boxes[slot];
}

/* One lookup's depth comparison. */
typedef struct tx_comparison {
    double reference;
    double uncertainty; /* how far apart rounding may take the two operands */
    unsigned passing;   /* tx_compare bits */
    bool floats;
} tx_comparison;

tx_comparison tx_comparison_of(const tx_rules *rules, tx_format format, tx_tap_compare compare);

static inline void tx_comparison_set_reference(tx_comparison *const comparison, const double reference)
{
    comparison->reference = comparison->floats ? reference : tx_clamp(reference, 0, 1);
}

/* The tx_compare bits of the ways in which the reference may relate to a depth. Either may be rounded first,
 * which cannot part two that every precision holds. */
static inline unsigned tx_possible_relations(const tx_comparison *const comparison, const tx_range depth)
{
    const double reference = comparison->reference;
    if (depth.low == reference && depth.high == reference &&
        (reference == 0 || reference == 1 || (comparison->floats && fmod(reference, 0x1p-16) == 0)))
        return TX_COMPARE_EQUAL;
    const tx_range rounded = tx_range_widen(depth, comparison->uncertainty);
    return (unsigned)(reference < rounded.high) * TX_COMPARE_LESS |
           (unsigned)((reference >= rounded.low) & (reference <= rounded.high)) * TX_COMPARE_EQUAL |
           (unsigned)(reference > rounded.low) * TX_COMPARE_GREATER;
}

#endif
