/* Rejects results that are far outside, with no texel. See tx_outer_bound. */
#ifndef TX_QUICK_ESTIMATE_H
#define TX_QUICK_ESTIMATE_H

#include "conformance/envelope/quick/select.h"

#define LANES TX_QUICK_LANES
#include "util/simd.h"

/* How far each read may be from the exact one, in texels of its finest level and in levels, all summed. At
 * most 1, which also stands for a jump; or infinite near a cube's corner, where a tap may be beyond any
 * texel. */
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
    } else if (sampler->mip == TX_MIP_RIP) {
        const span row_lod = span_load(reads->row_lod);
        doubt = depth.high - depth.low + (rgba_max(row_lod.high, none) - rgba_max(row_lod.low, none));
    }
    for (int32_t i = 0; i < sampled->axes; i++)
        doubt +=
            rules->position.linear_step + coord_errors(rules, sampled->cube, span_load(reads->coord[i])) *
                                              (double)sampled->texture->levels[sampled->base].size[i];
    doubt = rgba_min(doubt, rgba_all(1));
    if (!sampled->seamless)
        return doubt;
    const span s = span_load(reads->coord[0]), t = span_load(reads->coord[1]);
    const rgba inset = rgba_max(rgba_min(s.low, 1 - s.high), rgba_min(t.low, 1 - t.high)) -
                       coord_errors(rules, true, s),
               coarsest =
                   size_at_level(sampled->texture->levels[sampled->base].size[0], rgba_ceil(depth.high));
    return rgba_choose((rgba_mask)(inset * coarsest > 1), doubt, rgba_all(INFINITY));
}

/* No more than each result's distance from its envelope, given its greatest error in any channel. */
INLINE rgba least_distances(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                            const tx_quick_reads *const reads, const rgba errors)
{
    return rgba_where((rgba_mask)(inputs->bias == 0),
                      errors - (doubts_of(map, inputs, reads) * map->outer.spread + map->outer.margin));
}

#endif
