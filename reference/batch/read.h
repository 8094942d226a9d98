/* Takes a block of lookups through a kernel's passes. */
#ifndef TX_BATCH_READ_H
#define TX_BATCH_READ_H

#include "reference/batch/footprint.h"
#include "reference/batch/pick.h"
#include "reference/batch/project.h"

static void swizzle_block(const tx_sampled_image *const sampled, block *const work, const size_t count)
{
    int32_t sources[4];
    tx_swizzle_sources(sampled, sources);
    if (tx_texture_is_swizzled(sampled->texture))
        for (size_t i = 0; i < count; i++) {
            const rgba value = work->value[i], error = work->error[i];
            for (int c = 0; c < 4; c++) {
                work->value[i][c] = sources[c] < 0 ? sources[c] == TX_SHOWS_ONE : value[sources[c]];
                work->error[i][c] = sources[c] < 0 ? 0 : error[sources[c]];
            }
        }
}

/* Finds the values of `count` lookups. What is asked must be filled in to the end of the last vector. `ahead`
 * is as for place_block. */
static void read_block(const tx_sampled_image *const sampled, const tx_texel_loader *const loader,
                       block *const work, const size_t count, const tx_lookup *const ahead)
{
    if (tx_sampler_is_anisotropic(&sampled->sampler)) {
        filter_footprints(sampled, loader, work, count);
    } else {
        project_block(sampled, work, whole_vectors(count));
        place_block(sampled, work, whole_vectors(count), ahead);
        if (sampled->sampler.reduction || sampled->read.operation == TX_OP_GATHER)
            pick_block(sampled, loader, work, count);
        else
            filter_block(sampled, loader, work, count);
    }
    swizzle_block(sampled, work, count);
}

#endif
