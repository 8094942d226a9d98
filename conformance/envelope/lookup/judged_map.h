/* A map under a set of rules, with what all its lookups would derive from the two. */
#ifndef TX_JUDGED_MAP_H
#define TX_JUDGED_MAP_H

#include "conformance/envelope/quick/reads.h"

/* One way to see a map's texels. */
typedef struct tx_judged_image {
    tx_sampled_image sampled; /* without its comparison, which the envelope does itself */
    tx_tap_cache cache;
    tx_tap_collector start;            /* with no taps yet */
    tx_box level_range[TX_MAX_LEVELS]; /* filled for anisotropic samplers */
    bool is_quick;
    tx_quick_image quick;
} tx_judged_image;

/* A linear filter changes by at most the spread of the texels, for each texel or level that a read
 * moves. So every box of a read lies within spread * (the sum of its doubts) + margin of the exact value. */
typedef struct tx_outer_bound {
    bool holds;
    double spread, margin; /* the greatest of any channel */
} tx_outer_bound;

/* It points into itself, so it must not be copied. */
typedef struct tx_judged_map {
    const tx_rules *rules;
    tx_tap_compare compare;
    /* The texture as it is; and if sRGB may also be filtered as codes, the texture of those. */
    tx_judged_image images[2];
    bool may_decode_late;
    tx_texture encoded_texture;
    tx_range sampler_bias;        /* tx_bias_bounds where the shader adds none */
    tx_range least_lod, most_lod; /* the sampler's clamps, which the device may have rounded */
    double last_magnified_lod;
    /* If set, a defined lookup with no bias of its own has a box that holds the exact value, and then reaches
     * beyond it on each side by at least `leeway`, or `relative_leeway` times its size if that is more. */
    bool holds_exact;
    double leeway[4], relative_leeway[4];
    /* Zeros until tx_judged_map_allow_estimates. */
    bool estimates;
    tx_outer_bound outer;
} tx_judged_map;

/* It cannot fail: without memory for its caches, a map is only slower. */
void tx_judged_map_init(tx_judged_map *map, const tx_rules *rules, const tx_texture *texture,
                        const tx_sampler *sampler, const tx_read *read);

/* Whether most of its lookups are one tx_filtered_read, of a kind that the vector code takes. */
static inline bool tx_has_single_reads(const tx_judged_map *const map)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const bool plain_rip = sampled->base == 0 && sampled->sampler.mag == sampled->sampler.min;
    return map->images[0].is_quick &&
           (sampled->read.operation == TX_OP_SAMPLE || sampled->read.operation == TX_OP_GATHER) &&
           (sampled->sampler.mip != TX_MIP_RIP || plain_rip) && sampled->sampler.max_anisotropy == 1;
}

/* See tx_envelope_allow_estimates. It finds the outer bound, if the map has one. For floats that
 * takes a look at every texel, so it is left out if they are more than `most_texels`. */
void tx_judged_map_allow_estimates(tx_judged_map *map, size_t most_texels);

/* Also takes a map of zeros. */
void tx_judged_map_destroy(tx_judged_map *map);

/* tx_span_bounds, by the quickest means. */
tx_texel_hulls tx_judged_span_bounds(const tx_judged_image *image, tx_tap_collector *collector,
                                     const tx_level *level, const tx_texel_span *texels,
                                     const tx_paraboloid *fit);

#endif
