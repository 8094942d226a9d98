#include "conformance/envelope/lookup/lookup_bounds.h"

tx_texel_hulls tx_judged_span_bounds(const tx_judged_image *const image, tx_tap_collector *const collector,
                                     const tx_level *const level, const tx_texel_span *const texels,
                                     const tx_paraboloid *const fit)
{
    tx_texel_hulls hulls;
    return image->is_quick && !image->sampled.seamless &&
                   tx_quick_span_bounds(&image->quick, collector, level, texels, fit, &hulls)
               ? hulls
               : tx_span_bounds(collector, level, texels, fit);
}

static void measure_levels(tx_judged_image *const image)
{
    const tx_sampled_image *const sampled = &image->sampled;
    for (int32_t k = sampled->base; k <= sampled->last; k++) {
        const tx_level *const level = &sampled->texture->levels[k];
        tx_tap_collector collector = image->start;
        for (int32_t x = 0; x < level->size[0]; x += TX_QUICK_COLUMNS)
            tx_judged_span_bounds(image, &collector, level,
                                  &(const tx_texel_span){{x, 0, 0},
                                                         {tx_imin(level->size[0] - x, TX_QUICK_COLUMNS),
                                                          level->size[1], level->size[2]}},
                                  NULL);
        for (int32_t i = 0; i < sampled->axes; i++)
            tx_tap_bounds(&collector, level, (const int64_t[3]){-(i == 0), -(i == 1), -(i == 2)});
        image->level_range[k] = collector.undefined ? tx_box_of(TX_ANY_VALUE) : collector.taps;
    }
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
    image->is_quick = image->start.cache && !texture->deferred && tx_tier_current() >= TX_QUICK_TIER &&
                      tx_quick_image_init(&image->quick, &image->start);
    if (tx_sampler_is_anisotropic(sampler))
        measure_levels(image);
}

/* Up to GL 4.1, a linear magnifier beside a nearest mipmapped minifier serves until LOD 0.5. */
static double last_magnified_lod(const tx_rules *const rules, const tx_sampler *const sampler)
{
    const bool mipmapped = sampler->mip == TX_MIP_NEAREST || sampler->mip == TX_MIP_LINEAR;
    return tx_rules_are_gl(rules) && !tx_rules_are_strict(rules) && mipmapped &&
                   sampler->mag == TX_FILTER_LINEAR && sampler->min == TX_FILTER_NEAREST
               ? 0.5
               : 0;
}

/* Margins only grow with the taps and the stages, so the least is that of black texels in one level. */
static void find_leeway(tx_judged_map *const map)
{
    const tx_judged_image *const image = &map->images[0];
    const tx_sampled_image *const sampled = &image->sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const bool linear = sampled->read.operation == TX_OP_SAMPLE && sampler->mag == TX_FILTER_LINEAR &&
                        sampler->min == TX_FILTER_LINEAR;
    map->holds_exact = image->is_quick && !(tx_may_read_border(sampled) && image->quick.border_undefined) &&
                       sampler->lod_formula == TX_LOD_LONGER_GRADIENT &&
                       fabsf(sampler->lod_bias) <= map->rules->bias_limit.low;
    /* A tap that is not finite leaves no margin, and under the formulas that at a cube's corner is not. */
    if (!map->holds_exact || sampled->read.operation > TX_OP_GATHER ||
        image->quick.texel_errors.greatest == INFINITY || sampled->read.low_bits ||
        tx_format_is_float(sampled->texture->format) ||
        (sampled->seamless && map->rules->profile == TX_PROFILE_FORMULAS))
        return;
    int32_t sources[4];
    tx_swizzle_sources(sampled, sources);
    const tx_format format = tx_filtered_format(sampled, map->compare);
    for (int c = 0; c < 4; c++) {
        if (sources[c] < 0)
            continue;
        const int32_t source = sampled->read.operation == TX_OP_GATHER ? sampled->read.component : sources[c];
        /* The exact value and the box's end are each rounded to binary32. */
        map->leeway[c] =
            tx_max(0, tx_read_margin(map->rules, format, source, tx_point(0), linear ? sampled->axes : 0) -
                          2 * FLT_EPSILON);
        if (!tx_sampler_is_anisotropic(sampler) &&
            tx_margin_terms_of(map->rules, format, source).conversion_per_reach >= 1.5 * FLT_EPSILON)
            map->relative_leeway[c] = FLT_EPSILON;
    }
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
    find_leeway(map);
    map->may_decode_late = tx_channel_is_srgb(texture->format, 0) && tx_rules_are_gl(rules) &&
                           !tx_rules_are_strict(rules) &&
                           map->images[0].sampled.read.operation == TX_OP_SAMPLE;
    if (!map->may_decode_late)
        return;
    map->encoded_texture = *texture;
    map->encoded_texture.format = tx_format_without_srgb(texture->format);
    tx_sampler encoded = *sampler;
    for (int c = 0; c < 3; c++)
        encoded.border[c] = (float)tx_linear_to_srgb(sampler->border[c]);
    image_init(&map->images[1], rules, &map->encoded_texture, &encoded, read);
}

/* False if that is too much work to find out. */
static bool find_texel_range(tx_judged_image *const image, const size_t most_texels, tx_box *const out)
{
    const tx_sampled_image *const sampled = &image->sampled;
    const tx_format format = sampled->texture->format;
    if (!tx_format_is_float(format)) {
        *out = tx_box_of((tx_range){tx_format_lowest(format, 0), 1});
        return true;
    }
    if (sampled->cube || image->quick.rips ||
        tx_level_texel_count(&sampled->texture->levels[sampled->base]) > most_texels)
        return false;
    measure_levels(image);
    *out = tx_box_of(TX_NO_VALUE);
    for (int32_t k = sampled->base; k <= sampled->last; k++)
        tx_box_include(out, &image->level_range[k]);
    return true;
}

void tx_judged_map_allow_estimates(tx_judged_map *const map, const size_t most_texels)
{
    tx_judged_image *const image = &map->images[0];
    const tx_sampled_image *const sampled = &image->sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const bool continuous = sampler->mag == TX_FILTER_LINEAR && sampler->min == TX_FILTER_LINEAR &&
                            !map->compare && sampler->reduction == TX_TAPS_MEAN && !image->quick.gathers;
    tx_box texels;
    map->estimates = true;
    if (!map->holds_exact || !tx_has_single_reads(map) || !continuous ||
        image->quick.texel_errors.greatest > 1 || map->may_decode_late ||
        !find_texel_range(image, most_texels, &texels))
        return;
    tx_outer_bound *const outer = &map->outer;
    *outer = (tx_outer_bound){.holds = true, .margin = 2 * TX_SWIZZLED_ONE_ERROR};
    for (int32_t c = 0; c < 4; c++) {
        const tx_range range = tx_range_widen(texels.channel[c], image->quick.texel_errors.greatest),
                       border = image->quick.border.channel[c];
        /* A margin grows with its taps' range. One that takes in 0 has the cost of flushing a half too. */
        const double margin = tx_lookup_margin(map->rules, sampled, sampled->texture->format, c,
                                               tx_range_hull(range, tx_point(0)), sampled->axes + 1) +
                              (image->quick.rips ? TX_RIP_BLEND_ERROR * tx_range_magnitude(range) : 0);
        outer->holds = outer->holds && tx_range_is_finite(range);
        outer->spread = tx_max(outer->spread, texels.channel[c].high - texels.channel[c].low);
        outer->margin = tx_max(outer->margin, margin + image->quick.texel_errors.greatest +
                                                  (image->quick.bordered ? border.high - border.low : 0) +
                                                  4 * FLT_EPSILON * (tx_range_magnitude(range) + margin));
    }
}

void tx_judged_map_destroy(tx_judged_map *const map)
{
    for (size_t i = 0; i < TX_COUNT(map->images); i++) {
        tx_tap_cache_destroy(&map->images[i].cache);
        tx_quick_image_destroy(&map->images[i].quick);
    }
}
