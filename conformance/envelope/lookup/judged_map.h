/* A map under a set of rules, with what all its lookups would derive from the two. */
#ifndef TX_JUDGED_MAP_H
#define TX_JUDGED_MAP_H

#include "conformance/envelope/lookup/level_bounds.h"

/* Quicker ways to the very same bounds. Each may be NULL, or return false to decline. */
typedef struct tx_image_shortcuts {
    const void *context;
    bool (*add_read)(const void *context, const tx_filtered_read *read, tx_bounds *out);
    bool (*region_bounds)(const void *context, tx_tap_collector *collector, const tx_level *level,
                          const tx_texel_region *texels, const tx_paraboloid *fit, tx_texel_hulls *out);
} tx_image_shortcuts;

typedef struct tx_level_hulls {
    uint32_t known; /* a bit for each level */
    tx_box boxes[TX_MAX_LEVELS];
} tx_level_hulls;

/* One way to see a map's texels. */
typedef struct tx_judged_image {
    tx_sampled_image sampled; /* without its comparison, which the envelope does itself */
    tx_tap_cache cache;
    tx_tap_collector start;           /* with no taps yet */
    tx_level_hulls own_hulls, *hulls; /* filled in on demand, through the pointer */
    tx_image_shortcuts shortcuts;
} tx_judged_image;

/* A second way in which a device may read a map. */
typedef enum tx_alternative {
    TX_NO_ALTERNATIVE,
    TX_DECODED_LATE, /* sRGB is filtered as codes */
    TX_BORDER_SWAPPED,
} tx_alternative;

/* It points into itself, so it must not be copied. */
typedef struct tx_judged_map {
    const tx_rules *rules;
    tx_tap_compare compare;
    tx_judged_image images[2]; /* the map as it is, and as its alternative has it */
    tx_alternative alternative;
    tx_texture encoded_texture;
    tx_range sampler_bias;        /* tx_bias_bounds where the shader adds none */
    tx_range least_lod, most_lod; /* the sampler's clamps, which the device may have rounded */
    double last_magnified_lod;
    tx_range result_range; /* of every channel, whatever the margins are */
} tx_judged_map;

/* It cannot fail: without memory for its caches, a map is only slower. */
void tx_judged_map_init(tx_judged_map *map, const tx_rules *rules, const tx_texture *texture,
                        const tx_sampler *sampler, const tx_read *read);

/* Also takes a map of zeros. */
void tx_judged_map_destroy(tx_judged_map *map);

/* tx_region_bounds, by a shortcut if there is one. */
tx_texel_hulls tx_judged_region_bounds(const tx_judged_image *image, tx_tap_collector *collector,
                                       const tx_level *level, const tx_texel_region *texels,
                                       const tx_paraboloid *fit);

/* The hull of every tap that a read of level k can have, a border included. */
const tx_box *tx_judged_level_hull(const tx_judged_image *image, int32_t k);

#endif
