/* The kernel for a list of lookups. */
#ifndef TX_BATCH_LOOKUPS_H
#define TX_BATCH_LOOKUPS_H

#include "reference/batch/read.h"
#include "reference/batch/ties.h"

/* The block's tail repeats its last lookup. */
static void gather_inputs(const tx_sampled_image *const sampled, const tx_lookup *const lookups,
                          const size_t count, const size_t padded, block *const work)
{
#define LOOKUP(i) (&lookups[(i) < count ? (i) : count - 1])
    int32_t any = 0;
    for (size_t i = 0; i < padded; i++) {
        const tx_lookup *const lookup = LOOKUP(i);
        work->coord[0][i] = lookup->coord[0];
        work->coord[1][i] = lookup->coord[1];
        work->lod[i] = lookup->lod;
        work->bias[i] = lookup->bias;
        any |= lookup->has_gradients;
    }
    work->gradients = any && needs_gradients(sampled);
    work->rounded = sampled->cube;
    for (size_t i = 0; i < padded && work->gradients; i++) {
        const tx_lookup *const lookup = LOOKUP(i);
        work->has_gradients[i] = -(int64_t)(lookup->has_gradients != 0);
        for (int k = 0; k < 2; k++) {
            work->gradient[0][k][i] = lookup->ddx[k];
            work->gradient[1][k][i] = lookup->ddy[k];
        }
    }
    for (size_t i = 0; i < padded && coords_with_gradients(sampled) > 2; i++) {
        work->coord[2][i] = LOOKUP(i)->coord[2];
        work->gradient[0][2][i] = LOOKUP(i)->ddx[2];
        work->gradient[1][2][i] = LOOKUP(i)->ddy[2];
    }
    if (sampled->cube)
        for (size_t i = 0; i < padded; i++)
            work->layer[i] = work->coord_error[i] = work->gradient_error[i] = 0;
    if (sampled->texture->type == TX_TEXTURE_CUBE_ARRAY)
        for (size_t i = 0; i < padded; i++)
            work->layer[i] =
                6 * tx_array_layer(tx_finite_coord(LOOKUP(i)->cube), sampled->texture->levels[0].size[2] / 6);
    if (tx_texture_is_flat_array(sampled->texture->type))
        for (size_t i = 0; i < padded; i++)
            work->layer[i] =
                tx_array_layer(tx_finite_coord(LOOKUP(i)->coord[2]), sampled->texture->levels[0].size[2]);
    if (sampled->sampler.compare)
        for (size_t i = 0; i < count; i++)
            work->reference[i] = tx_reference_in_units(sampled, lookups[i].reference);
#undef LOOKUP
}

static void fetch_block(const tx_sampled_image *const sampled, const tx_texel_loader *const loader,
                        const tx_lookup *const lookups, const size_t count, block *const work)
{
    for (size_t i = 0; i < count; i++) {
        const double at[3] = {lookups[i].coord[0], lookups[i].coord[1], lookups[i].coord[2]},
                     lod = lookups[i].lod;
        int64_t index[3];
        const tx_level *const level = fabs(at[0]) + fabs(at[1]) + fabs(at[2]) + fabs(lod) < 0x1p24
                                          ? tx_fetch_address(sampled, at, lod, index)
                                          : NULL;
        work->uncertain[i] = !level;
        work->value[i] =
            level ? tx_load_units(loader->layout, loader, level->texels,
                                  (index[2] * level->size[1] + index[1]) * level->size[0] + index[0]) /
                        rgba_load(sampled->scale)
                  : (rgba){0};
        work->error[i] = 0 * work->value[i];
    }
    swizzle_block(sampled, work, count);
}

static void sample_lookups(const tx_sampled_image *const sampled, const tx_lookup *lookups, size_t count,
                           float (*out)[4])
{
    const tx_texel_loader loader = tx_texel_loader_for(sampled->texture->format);
    const bool breaks_ties = may_break_ties(sampled);
    block work __attribute__((aligned(64)));
    /* A gather has the taps of a linear filter in the base level. */
    tx_sampled_image placed = *sampled;
    if (sampled->read.operation == TX_OP_GATHER) {
        placed.sampler.mag = placed.sampler.min = TX_FILTER_LINEAR;
        placed.sampler.mip = TX_MIP_NONE;
    }
    while (count) {
        const size_t taken = count < BLOCK ? count : BLOCK;
        if (sampled->read.operation == TX_OP_FETCH) {
            fetch_block(sampled, &loader, lookups, taken, &work);
        } else {
            gather_inputs(&placed, lookups, taken, whole_vectors(taken), &work);
            read_block(&placed, &loader, &work, taken, count >= (size_t)2 * BLOCK ? lookups + BLOCK : NULL);
        }
        for (size_t i = 0; i < taken; i++) {
            const rgba_single low = rgba_narrow(work.value[i] - work.error[i]),
                              high = rgba_narrow(work.value[i] + work.error[i]), result = high + 0.0f;
            memcpy(out[i], &result, sizeof result);
            if (work.uncertain[i] || !(rgba_singles_equal(low, high) ||
                                       (breaks_ties && break_tie(sampled, &loader, &work, i, out[i]))))
                tx_lookup_evaluate(sampled, &lookups[i], out[i]);
        }
        lookups += taken;
        out += taken;
        count -= taken;
    }
}

#endif
