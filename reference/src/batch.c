/* Which jobs the vector kernels take. */
#include "reference/src/batch.h"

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
    const bool weighted_mean = sampled->read.operation == TX_OP_SAMPLE && !sampled->read.low_bits &&
                               sampler->reduction == TX_TAPS_MEAN;
    const bool isotropic = sampler->mip != TX_MIP_RIP && !tx_sampler_is_anisotropic(sampler) &&
                           sampler->lod_formula == TX_LOD_LONGER_GRADIENT;
    return weighted_mean && isotropic ? current_kernels() : NULL;
}

const tx_batch_kernels *tx_kernels_for_draw(const tx_shader *const shader)
{
    const tx_pipeline *const pipeline = shader->pipeline;
    const tx_draw *const draw = shader->draw;
    if (pipeline->read || pipeline->round_varying || pipeline->blend || pipeline->coarse ||
        pipeline->coarse_pixel)
        return NULL;
    /* The kernel's error bound reaches as far as the store, and no further. */
    if (draw->output != TX_OUTPUT_COLOR || draw->alpha != TX_ALPHA_KEEP || draw->blend != TX_BLEND_NONE ||
        draw->kept_channels || draw->alpha_to_coverage || draw->location != TX_LOCATION_CENTER ||
        tx_draw_shades_samples(draw))
        return NULL;
    for (int m = 0; m < 2; m++)
        if (draw->maps[m].texture && (shader->views[m].cube || !tx_kernels_for_lookups(&shader->views[m])))
            return NULL;
    return current_kernels();
}
