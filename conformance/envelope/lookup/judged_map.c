#include "conformance/envelope/lookup/lookup_bounds.h"

#include <texact/tier.h>

/* A level is measured in strips of this many columns. */
#define STRIP 256

tx_texel_hulls tx_judged_region_bounds(const tx_judged_image *const image, tx_tap_collector *const collector,
                                       const tx_level *const level, const tx_texel_region *const texels,
                                       const tx_paraboloid *const fit)
{
    const tx_image_shortcuts *const shortcuts = &image->shortcuts;
    tx_texel_hulls hulls;
    if (shortcuts->region_bounds &&
        shortcuts->region_bounds(shortcuts->context, collector, level, texels, fit, &hulls))
        return hulls;
    return tx_region_bounds(collector, level, texels, fit);
}

static tx_box measure_level(const tx_judged_image *const image, const tx_level *const level)
{
    tx_tap_collector collector = image->start;
    for (int32_t x = 0; x < level->size[0]; x += STRIP) {
        const tx_texel_region strip = {
            .first = {x, 0, 0},
            .count = {tx_imin(level->size[0] - x, STRIP), level->size[1], level->size[2]}};
        tx_judged_region_bounds(image, &collector, level, &strip, NULL);
    }
    for (int32_t axis = 0; axis < image->sampled.axes; axis++) {
        int64_t beyond_edge[3] = {0};
        beyond_edge[axis] = -1;
        tx_tap_bounds(&collector, level, beyond_edge);
    }
    return collector.undefined ? tx_box_of(TX_ANY_VALUE) : collector.taps;
}

const tx_box *tx_judged_level_hull(const tx_judged_image *const image, const int32_t k)
{
    tx_level_hulls *const hulls = image->hulls;
    if (!(hulls->known & 1U << k))
        hulls->boxes[k] = measure_level(image, &image->sampled.texture->levels[k]);
    hulls->known |= 1U << k;
    return &hulls->boxes[k];
}

static void image_init(tx_judged_image *const image, const tx_rules *const rules,
                       const tx_texture *const texture, const tx_sampler *const sampler,
                       const tx_read *const read)
{
    image->sampled = tx_sampled_image_make(texture, sampler, read);
    image->sampled.sampler.compare = TX_TAP_COMPARE_NONE;
    /* The plain tier goes without the cache, so that a test can hold that to the definition too. */
    if (tx_tier_current() != TX_TIER_PLAIN)
        image->cache = tx_tap_cache_create(&image->sampled);
    image->start = (tx_tap_collector){.rules = rules,
                                      .sampled = &image->sampled,
                                      .cache = image->cache.texels ? &image->cache : NULL,
                                      .compare = sampler->compare,
                                      .taps = tx_box_of(TX_NO_VALUE)};
    image->hulls = &image->own_hulls;
}

static double last_magnified_lod(const tx_rules *const rules, const tx_sampler *const sampler)
{
    const bool mipmapped = sampler->mip == TX_MIP_NEAREST || sampler->mip == TX_MIP_LINEAR;
    const bool sharpens = sampler->mag == TX_FILTER_LINEAR && sampler->min == TX_FILTER_NEAREST;
    return mipmapped && sharpens ? rules->levels.last_magnified_lod : 0;
}

static tx_range result_range(const tx_rules *const rules, const tx_sampled_image *const sampled,
                             const tx_tap_compare compare)
{
    const bool reads_texels = sampled->read.operation <= TX_OP_GATHER;
    tx_range range = TX_ANY_VALUE;
    if (reads_texels && compare)
        range = (tx_range){0, 1};
    if (reads_texels && tx_format_table[sampled->texture->format].encoding == TX_ENCODING_SNORM)
        range.low = -1;
    return tx_range_widen(range, rules->arithmetic.beyond_range);
}

static void add_alternative(tx_judged_map *const map, const tx_sampler *const sampler)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_texture *texture = sampled->texture;
    const tx_freedoms *const may = &map->rules->may;
    const int swapped = tx_4444_black_channel(texture->format, sampler);
    tx_sampler other = *sampler;
    if (may->decode_srgb_late && tx_channel_is_srgb(texture->format, 0) &&
        sampled->read.operation == TX_OP_SAMPLE) {
        map->alternative = TX_DECODED_LATE;
        map->encoded_texture = *texture;
        map->encoded_texture.format = tx_format_without_srgb(texture->format);
        texture = &map->encoded_texture;
        for (int c = 0; c < 3; c++)
            other.border[c] = (float)tx_linear_to_srgb(sampler->border[c]);
    } else if (may->swap_4444_black && swapped >= 0 && tx_may_read_border(sampled)) {
        map->alternative = TX_BORDER_SWAPPED;
        other.border[swapped] = 1;
        other.border[3] = 0;
    }
    if (map->alternative)
        image_init(&map->images[1], map->rules, texture, &other, &sampled->read);
}

void tx_judged_map_init(tx_judged_map *const map, const tx_rules *const rules,
                        const tx_texture *const texture, const tx_sampler *const sampler,
                        const tx_read *const read)
{
    *map = (tx_judged_map){.rules = rules,
                           .compare = sampler->compare,
                           .sampler_bias = tx_bias_bounds(rules, sampler->lod_bias, 0, false),
                           .least_lod = tx_lod_rounded(tx_point(sampler->min_lod), rules->lod.step),
                           .most_lod = tx_lod_rounded(tx_point(sampler->max_lod), rules->lod.step),
                           .last_magnified_lod = last_magnified_lod(rules, sampler)};
    image_init(&map->images[0], rules, texture, sampler, read);
    map->result_range = result_range(rules, &map->images[0].sampled, sampler->compare);
    add_alternative(map, sampler);
}

void tx_judged_map_destroy(tx_judged_map *const map)
{
    for (size_t i = 0; i < TX_COUNT(map->images); i++)
        tx_tap_cache_destroy(&map->images[i].cache);
}
