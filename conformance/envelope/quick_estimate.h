/* Rejects results that are far outside, with no texel. See tx_outer_bound. */
#ifndef TX_QUICK_ESTIMATE_H
#define TX_QUICK_ESTIMATE_H

#include "conformance/envelope/quick_aim.h"

/* How far each read may be from the exact one, in texels of its finest level and in levels, all summed. At
 * most 1, which also stands for a jump. */
INLINE rgba doubts_of(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                      const tx_quick_reads *const reads)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const tx_rules *const rules = map->rules;
    const rgba none = {0}, deepest = rgba_all(tx_lod_depth(sampled, TX_ANY_VALUE).high);
    const span lod = span_load(reads->lod),
               depth = {rgba_clamp(lod.low, none, deepest), rgba_clamp(lod.high, none, deepest)};
    rgba doubt = rgba_floor(depth.high + 0.5) - rgba_ceil(depth.low - 0.5);
    if (sampler->mip == TX_MIP_LINEAR) {
        const rgba asked = rgba_clamp(inputs->lod + (double)sampler->lod_bias, rgba_all(sampler->min_lod),
                                      rgba_all(sampler->max_lod)),
                   exact = rgba_clamp(asked, none, deepest);
        doubt =
            inputs->has_gradients ? depth.high - depth.low : rgba_max(depth.high - exact, exact - depth.low);
        doubt += (rules->lod.mip_slope - 1) / 2;
    }
    for (int32_t i = 0; i < sampled->axes; i++)
        doubt += rules->position.linear_step + coord_errors(rules, false, span_load(reads->coord[i])) *
                                                   (double)sampled->texture->levels[sampled->base].size[i];
    return rgba_min(doubt, rgba_all(1));
}

/* No more than a result's distance from its envelope. */
INLINE double least_distance(const tx_outer_bound *const outer, const double doubt, const float exact[4],
                             const float result[4])
{
    const rgba error = rgba_abs(rgba_load_singles(result) - rgba_load_singles(exact)),
               excess = error - (doubt * rgba_load(outer->spread) + rgba_load(outer->margin));
    return rgba_lanes((rgba_mask)(error < INFINITY)) == 15 ? greatest_of(excess) : 0;
}

#endif
