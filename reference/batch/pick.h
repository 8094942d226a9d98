/* A kernel's last pass for reads that pick among their taps and do not weigh them: gathers, and min and max
 * filters. A channel is in each lane, and the values are the plain code's own. */
#ifndef TX_BATCH_PICK_H
#define TX_BATCH_PICK_H

#include "reference/batch/block.h"

INLINE rgba load_placed_tap(const tx_texel_layout layout, const tx_sampled_image *const sampled,
                            const tx_texel_loader *const loader, const block *const work, const size_t i,
                            const int slot, const int tap)
{
    const int32_t index = work->texel[slot][tap][i];
    return index == OUTSIDE
               ? rgba_load(sampled->border)
               : tx_load_units(layout, loader, sampled->texture->levels[work->level[slot][i]].texels, index);
}

INLINE rgba gather_taps(const tx_texel_layout layout, const tx_sampled_image *const sampled,
                        const tx_texel_loader *const loader, const block *const work, const size_t i,
                        rgba *const sum)
{
    const int32_t c = sampled->read.component;
    double taps[4][4];
#pragma GCC unroll 4
    for (int tap = 0; tap < 4; tap++)
        rgba_store(taps[tap], load_placed_tap(layout, sampled, loader, work, i, 0, tap));
    const rgba units = *sum = (rgba){taps[2][c], taps[3][c], taps[1][c], taps[0][c]};
    if (!sampled->sampler.compare)
        return units / sampled->scale[c];
    const unsigned passing = sampled->sampler.compare - 1;
    return compare_tap(
        units, work->reference[i],
        (const rgba[3]){rgba_all(passing & 1), rgba_all(passing >> 1 & 1), rgba_all(passing >> 2)});
}

INLINE rgba reduce_taps(const tx_texel_layout layout, const tx_sampled_image *const sampled,
                        const tx_texel_loader *const loader, const block *const work, const size_t i,
                        rgba *const sum)
{
    const double sign = sampled->sampler.reduction == TX_TAPS_MIN ? 1 : -1;
    const int taps = taps_in_level(sampled);
    rgba least = rgba_all(INFINITY);
    *sum = (rgba){0};
    for (int slot = 0; slot < levels_read(sampled) && work->level_weight[slot][i] > 0; slot++)
        for (int tap = 0; tap < taps; tap++) {
            const rgba units = load_placed_tap(layout, sampled, loader, work, i, slot, tap);
            *sum += units;
            if (work->weight[slot][tap][i] > 0)
                least = rgba_min(least, sign * units);
        }
    return sign * least / rgba_load(sampled->scale);
}

INLINE void pick_in_layout(const tx_texel_layout layout, const tx_sampled_image *const restrict sampled,
                           const tx_texel_loader *const restrict loader, block *const restrict work,
                           const size_t count)
{
    for (size_t i = 0; i < count; i++) {
        rgba sum; /* of the taps, which is not finite if one of them is not */
        work->value[i] = sampled->sampler.reduction ? reduce_taps(layout, sampled, loader, work, i, &sum)
                                                    : gather_taps(layout, sampled, loader, work, i, &sum);
        work->error[i] = 0 * sum;
        if (work->rounded)
            work->uncertain[i] |= work->tap_uncertain[i];
    }
}

static void pick_block(const tx_sampled_image *const sampled, const tx_texel_loader *const loader,
                       block *const work, const size_t count)
{
    if (loader->layout == TX_LAYOUT_FOUR_BYTES)
        pick_in_layout(TX_LAYOUT_FOUR_BYTES, sampled, loader, work, count);
    else
        pick_in_layout(loader->layout, sampled, loader, work, count);
}

#endif
