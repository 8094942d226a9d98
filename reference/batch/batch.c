/* Which jobs the vector kernels take. */
#include "reference/batch/batch.h"

#include <texact/tier.h>

static const tx_batch_kernels *current_kernels(void)
{
    static const tx_batch_kernels *const KERNELS[TX_TIER_COUNT] = {
        NULL,
        &tx_vector_kernels,
#if defined(TX_X86_TIERS)
        &tx_avx2_kernels,
        &tx_avx512_kernels,
#endif
    };
    return KERNELS[tx_tier_current()];
}

const tx_batch_kernels *tx_kernels_for_lookups(const tx_sampled_image *const sampled)
{
    const tx_sampler *const sampler = &sampled->sampler;
    const bool ordinary = !sampled->texture->deferred && sampler->lod_formula == TX_LOD_LONGER_GRADIENT &&
                          sampler->footprint == TX_FOOTPRINT_ASSEMBLY &&
                          !(sampled->cube && tx_sampler_is_anisotropic(sampler));
    return sampled->read.operation <= TX_OP_GATHER && !sampled->read.low_bits && ordinary ? current_kernels()
                                                                                          : NULL;
}

const tx_batch_kernels *tx_kernels_for_draw(const tx_shader *const shader)
{
    const tx_pipeline *const pipeline = shader->pipeline;
    const tx_draw *const draw = shader->draw;
    if (pipeline->read || pipeline->round_varying || pipeline->blend || pipeline->coarse ||
        pipeline->coarse_pixel)
        return NULL;
    if (draw->output != TX_OUTPUT_COLOR || tx_blend_is_advanced(draw->blend) || draw->alpha_to_coverage ||
        draw->location != TX_LOCATION_CENTER || tx_draw_shades_samples(draw))
        return NULL;
    for (int m = 0; m < 2; m++)
        if (draw->maps[m].texture && !tx_kernels_for_lookups(&shader->views[m]))
            return NULL;
    return current_kernels();
}
