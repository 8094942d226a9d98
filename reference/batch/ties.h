/* Breaks ties. Float texels under weights of few bits, as on a grid or beyond a clamped edge, often give a
 * result just halfway between two floats. No bound on an error can round that, but no error arose. */
#ifndef TX_BATCH_TIES_H
#define TX_BATCH_TIES_H

#include "reference/batch/block.h"

/* The low bits of a binary64 that are zeros if its product with any binary32 is exact. */
#define SPARE_BITS (((uint64_t)1 << FLT_MANT_DIG) - 1)

INLINE rgba_mask is_exact_sum(const rgba sum, const rgba a, const rgba b)
{
    return (rgba_mask)(sum - a == b) & (rgba_mask)(sum - b == a);
}

/* Clears the lanes of `exact` in which anything may have been rounded. */
INLINE rgba mix_exactly(const rgba a, const rgba b, const double weight, rgba_mask *const exact)
{
    const rgba way = b - a, step = way * weight, mix = a + step;
    const rgba_mask fits =
        (float)weight == weight ? (rgba_mask)(((rgba_bits)way & SPARE_BITS) == 0) : (rgba_mask)(way == 0);
    *exact &= fits & is_exact_sum(way, b, -a) & is_exact_sum(mix, a, step);
    return mix;
}

INLINE rgba filter_level_exactly(const tx_sampled_image *const sampled, const tx_texel_loader *const loader,
                                 const block *const work, const int slot, const size_t i,
                                 rgba_mask *const exact)
{
    const tx_level *const level = &sampled->texture->levels[work->level[slot][i]];
    const int32_t axes = sampled->sampler.min == TX_FILTER_LINEAR ? sampled->axes : 0;
    rgba taps[8] = {{0}};
    for (int tap = 0; tap < 1 << axes; tap++) {
        const int32_t index = work->texel[slot][tap][i];
        taps[tap] = index == OUTSIDE ? rgba_load(sampled->border)
                                     : tx_load_units(loader->layout, loader, level->texels, index);
    }
    for (int32_t axis = 0; axis < axes; axis++) {
        const double u = work->coord[axis][i] * (sampled->sampler.unnormalized ? 1 : level->size[axis]),
                     centre = floor(u - 0.5) + 0.5, weight = u - centre;
        *exact &= is_exact_sum(rgba_all(weight), rgba_all(u), rgba_all(-centre)) &
                  is_exact_sum(rgba_all(u - 0.5), rgba_all(u), rgba_all(-0.5));
        for (int tap = 0; tap < 1 << axes; tap += 2 << axis)
            taps[tap] = mix_exactly(taps[tap], taps[tap + (1 << axis)], weight, exact);
    }
    return taps[0];
}

static bool may_break_ties(const tx_sampled_image *const sampled)
{
    const tx_sampler *const sampler = &sampled->sampler;
    return tx_format_is_float(sampled->texture->format) && sampled->read.operation == TX_OP_SAMPLE &&
           !sampled->cube && !tx_texture_is_swizzled(sampled->texture) && sampler->mag == sampler->min &&
           sampler->mip != TX_MIP_RIP && sampler->reduction == TX_TAPS_MEAN && !sampler->compare &&
           !tx_sampler_is_anisotropic(sampler);
}

/* Redoes lookup `i`, which is not uncertain, in the channels where its error straddles two floats. False if
 * binary64 does not give those exactly. */
static bool break_tie(const tx_sampled_image *const sampled, const tx_texel_loader *const loader,
                      const block *const work, const size_t i, float out[4])
{
    const bool blends = levels_read(sampled) > 1 && work->level_weight[1][i] != 0;
    if (blends &&
        ((work->gradients && work->has_gradients[i]) || work->bias[i] != 0 || sampled->sampler.lod_bias != 0))
        return false;
    rgba_mask exact = ~(rgba_mask){0};
    rgba value = filter_level_exactly(sampled, loader, work, 0, i, &exact);
    if (blends)
        value = mix_exactly(value, filter_level_exactly(sampled, loader, work, 1, i, &exact),
                            work->level_weight[1][i], &exact);
    const rgba low = work->value[i] - work->error[i], high = work->value[i] + work->error[i];
    const rgba_mask decided = (rgba_mask)(rgba_widen(rgba_narrow(low)) == rgba_widen(rgba_narrow(high)));
    const rgba_single result = rgba_narrow(rgba_choose(decided, high, value)) + 0.0f;
    memcpy(out, &result, sizeof result);
    return rgba_lanes(decided | (exact & (rgba_mask)(rgba_abs(value) < INFINITY))) == 15;
}

#endif
