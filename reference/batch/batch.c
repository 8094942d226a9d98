/* Which jobs the vector kernels take. They decline any state that they were not written for: a later value of
 * a choice, or a later member of a struct that is not zero. */
#include "reference/batch/batch.h"

#include <stddef.h>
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

static bool is_zero_from(const void *const holder, size_t offset, const size_t size)
{
    const uint8_t *const bytes = holder;
    while (offset < size && bytes[offset] == 0)
        offset++;
    return offset == size;
}

#define IS_ZERO_AFTER(type, holder, member) \
    is_zero_from(holder, offsetof(type, member) + sizeof(holder)->member, sizeof(type))

static bool knows_texture(const tx_texture *const texture)
{
    return texture->type <= TX_TEXTURE_CUBE_ARRAY && texture->format <= TX_FORMAT_ASTC_12X12_SRGB &&
           !texture->deferred && IS_ZERO_AFTER(tx_texture, texture, deferred);
}

static bool knows_sampler(const tx_sampler *const sampler)
{
    for (int axis = 0; axis < 3; axis++)
        if (sampler->wrap[axis] > TX_WRAP_MIRROR_CLAMP_TO_EDGE)
            return false;
    const bool filters = sampler->mag <= TX_FILTER_LINEAR && sampler->min <= TX_FILTER_LINEAR &&
                         sampler->footprint == TX_FOOTPRINT_ASSEMBLY;
    const bool levels = sampler->mip <= TX_MIP_RIP && sampler->lod_formula == TX_LOD_LONGER_GRADIENT &&
                        sampler->rip_rule <= TX_RIP_GRADIENT_LENGTH;
    const bool taps = sampler->compare <= TX_TAP_COMPARE_ALWAYS && sampler->reduction <= TX_TAPS_MAX;
    return filters && levels && taps && IS_ZERO_AFTER(tx_sampler, sampler, unnormalized);
}

static bool knows_read(const tx_read *const read)
{
    return read->operation <= TX_OP_GATHER && IS_ZERO_AFTER(tx_read, read, component);
}

static bool knows_draw(const tx_draw *const draw)
{
    const bool varyings = draw->interpolation <= TX_INTERPOLATE_FLAT &&
                          draw->derivatives <= TX_DERIVATIVES_COARSE &&
                          draw->location == TX_LOCATION_CENTER && !draw->sample_shading;
    const bool output = draw->output == TX_OUTPUT_COLOR && draw->alpha <= TX_ALPHA_UNPREMULTIPLY &&
                        draw->blend <= TX_BLEND_EQUATIONS && !draw->alpha_to_coverage;
    return varyings && output && IS_ZERO_AFTER(tx_draw, draw, depth_clamp);
}

const tx_batch_kernels *tx_kernels_for_lookups(const tx_sampled_image *const sampled)
{
    if (sampled->cube && tx_sampler_is_anisotropic(&sampled->sampler))
        return NULL;
    const bool known =
        knows_texture(sampled->texture) && knows_sampler(&sampled->sampler) && knows_read(&sampled->read);
    return known ? current_kernels() : NULL;
}

const tx_batch_kernels *tx_kernels_for_draw(const tx_shader *const shader)
{
    const tx_pipeline *const pipeline = shader->pipeline;
    const tx_draw *const draw = shader->draw;
    if (pipeline->read || pipeline->round_varying || pipeline->blend || pipeline->coarse ||
        pipeline->coarse_pixel)
        return NULL;
    if (!knows_draw(draw))
        return NULL;
    for (int m = 0; m < 2; m++)
        if (draw->maps[m].texture && !tx_kernels_for_lookups(&shader->views[m]))
            return NULL;
    return current_kernels();
}
