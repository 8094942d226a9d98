/* A kernel's last pass: the weighted sum of the taps and its error, with a channel in each lane. */
#ifndef TX_BATCH_FILTER_H
#define TX_BATCH_FILTER_H

#include "reference/batch/block.h"

/* The constants of a specialised loop. */
typedef struct variant {
    tx_texel_layout layout;
    int taps; /* 1 or 4 */
    bool rounded, bordered, compared;
} variant;

/* Some taps of one level, for every lookup of a block. */
typedef struct pass {
    const tx_sampled_image *sampled;
    const tx_texel_loader *loader;
    size_t count;
    int slot, first_tap;
} pass;

/* Adds the taps to `value`, in units. What goes to `error` is what the sum's error is proportional to: the
 * magnitudes of the terms, or where the weights are rounded, of the texels themselves. */
INLINE void add_taps(const variant kind, const pass *const job, block *const restrict work)
{
    /* No store can change a copy, so it stays in registers. */
    const tx_texel_loader loader = *job->loader;
    const tx_sampled_image *const sampled = job->sampled;
    const tx_level *const levels =
        sampled->sampler.mip == TX_MIP_RIP ? sampled->texture->rip : sampled->texture->levels;
    const int slot = job->slot, first = job->first_tap;
    const int32_t *const level = work->level[slot],
                         (*const indices_of)[BLOCK] = (const int32_t(*)[BLOCK])work->texel[slot] + first;
    const double(*const weights)[BLOCK] = (const double(*)[BLOCK])work->weight[slot] + first,
                        *const level_weights = work->level_weight[slot];
    const bool positive =
                   kind.layout == TX_LAYOUT_FOUR_BYTES || kind.layout == TX_LAYOUT_SRGB || kind.compared,
               adds = slot || first;
    rgba outcomes[3];
    for (unsigned i = 0; i < 3; i++)
        outcomes[i] = (rgba){(((sampled->sampler.compare - 1U) >> i) & 1) * sampled->scale[0], 0, 0, 1};
    for (size_t i = 0; i < job->count; i++) {
        const uint8_t *const texels = levels[level[i]].texels;
        rgba sum = {0}, peak = {0};
#pragma GCC unroll 4
        for (int tap = 0; tap < kind.taps; tap++) {
            const int32_t index = indices_of[tap][i];
            rgba texel = kind.bordered && index == OUTSIDE
                             ? rgba_load(sampled->border)
                             : tx_load_units(kind.layout, &loader, texels, index);
            if (kind.compared)
                texel = compare_tap(texel, work->reference[i], outcomes);
            const rgba term = texel * weights[tap][i], sized = kind.rounded ? texel : term,
                       size = positive ? sized : rgba_abs(sized);
            sum = tap ? sum + term : term;
            peak = tap ? peak + size : size;
        }
        sum *= level_weights[i];
        work->value[i] = adds ? work->value[i] + sum : sum;
        work->error[i] = adds ? work->error[i] + peak : peak;
    }
}

/* The loop for what is too rare to have its own. */
static void add_any_taps(const pass *const job, block *const work)
{
    add_taps((variant){job->loader->layout, tx_imin(taps_in_level(job->sampled), 4), work->rounded, true,
                       job->sampled->sampler.compare != 0},
             job, work);
}

INLINE void add_taps_in_layout(const tx_texel_layout layout, const pass *const job, block *const work)
{
    const bool compared = job->sampled->sampler.compare, bordered = tx_may_read_border(job->sampled);
    const bool holds_depth =
        layout == TX_LAYOUT_SHORT_WORD || layout == TX_LAYOUT_LONG_WORD || layout == TX_LAYOUT_FLOATS;
    if (taps_in_level(job->sampled) == 1 && !compared)
        add_taps((variant){layout, 1, true, true, false}, job, work);
    else if (taps_in_level(job->sampled) == 1 || (compared && !holds_depth))
        add_any_taps(job, work);
    else if (compared)
        add_taps((variant){layout, 4, true, true, true}, job, work);
    else if (bordered)
        add_taps((variant){layout, 4, true, true, false}, job, work);
    else if (work->rounded)
        add_taps((variant){layout, 4, true, false, false}, job, work);
    else
        add_taps((variant){layout, 4, false, false, false}, job, work);
}

static void add_pass(const pass *const job, block *const work)
{
    switch (job->loader->layout) {
        TX_LAYOUT_CASES(add_taps_in_layout, job, work);
    default:
        add_any_taps(job, work);
    }
}

/* From units to linear values, and from magnitudes to errors. */
static void scale_block(const tx_sampled_image *const sampled, block *const work, const size_t count)
{
    const tx_format_info *const info = &tx_format_table[sampled->texture->format];
    const rgba scale = rgba_load(sampled->scale), unit = 1 / scale, exact_weights = unit * (2 * TX_LOD_ERROR);
    /* The most that a tap which was not read can hold. An absent channel is the same in all. */
    const rgba unread = rgba_where((rgba_mask)((rgba){0, 1, 2, 3} < (double)info->channels),
                                   info->encoding > TX_ENCODING_SRGB ? rgba_all(INFINITY) : scale);
    for (size_t i = 0; i < count && !work->rounded; i++) {
        work->value[i] *= unit;
        work->error[i] *= exact_weights;
    }
    for (size_t i = 0; i < count && work->rounded; i++) {
        work->value[i] *= unit;
        work->error[i] = (work->tap_uncertain[i] ? work->error[i] + unread : work->error[i]) *
                         (exact_weights + unit * work->slack[i]);
    }
}

static void filter_block(const tx_sampled_image *const sampled, const tx_texel_loader *const loader,
                         block *const work, const size_t count)
{
    for (int slot = 0; slot < levels_read(sampled); slot++)
        for (int first = 0; first < taps_in_level(sampled); first += 4)
            add_pass(&(const pass){sampled, loader, count, slot, first}, work);
    scale_block(sampled, work, count);
}

#endif
