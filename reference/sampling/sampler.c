/* The public face of sampling: defaults, validation and batches. */
#include "reference/batch/batch.h"
#include "reference/math/fp_env.h"

tx_sampler tx_sampler_defaults(void)
{
    return (tx_sampler){.min_lod = -1000, .max_lod = 1000, .max_anisotropy = 1, .max_level = 1000};
}

static tx_status validate_state(const tx_sampler *const sampler, tx_error *const error)
{
    bool known =
        (unsigned)sampler->mag <= TX_FILTER_LINEAR && (unsigned)sampler->min <= TX_FILTER_LINEAR &&
        (unsigned)sampler->mip <= TX_MIP_RIP && (unsigned)sampler->lod_formula <= TX_LOD_COMPONENT_SUM &&
        (unsigned)sampler->rip_rule <= TX_RIP_GRADIENT_LENGTH &&
        (unsigned)sampler->footprint <= TX_FOOTPRINT_INTEGRAL &&
        (unsigned)sampler->compare <= TX_TAP_COMPARE_ALWAYS && (unsigned)sampler->reduction <= TX_TAPS_MAX;
    for (int i = 0; i < 3; i++)
        known = known && (unsigned)sampler->wrap[i] < TX_WRAP_COUNT;
    if (!known)
        return TX_FAIL(error, TX_INVALID, "the sampler has an unknown filter, wrap mode or LOD rule");
    for (int c = 0; c < 4; c++)
        if (!isfinite(sampler->border[c]))
            return TX_FAIL(error, TX_INVALID, "the border colour must be finite");
    if (!isfinite(sampler->lod_bias) || !isfinite(sampler->min_lod) || !isfinite(sampler->max_lod))
        return TX_FAIL(error, TX_INVALID, "lod_bias, min_lod and max_lod must be finite");
    if (sampler->min_lod > sampler->max_lod)
        return TX_FAIL(error, TX_INVALID, "min_lod (%g) must not exceed max_lod (%g)", sampler->min_lod,
                       sampler->max_lod);
    if (!(sampler->max_anisotropy >= 1 && sampler->max_anisotropy <= 16))
        return TX_FAIL(error, TX_INVALID, "max_anisotropy must be from 1 to 16, not %g",
                       sampler->max_anisotropy);
    if (sampler->base_level < 0 || sampler->base_level > sampler->max_level)
        return TX_FAIL(error, TX_INVALID, "base_level (%d) must be from 0 to max_level (%d)",
                       sampler->base_level, sampler->max_level);
    return TX_OK;
}

/* What the texture's format and view leave a sampler free to do. */
static tx_status validate_pairing(const tx_texture *const texture, const tx_sampler *const sampler,
                                  tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    const bool ordinary = sampler->mip != TX_MIP_RIP && !tx_sampler_is_anisotropic(sampler);
    for (int c = 0; c < 4; c++)
        if ((unsigned)texture->swizzle[c] > TX_SWIZZLE_A)
            return TX_FAIL(error, TX_INVALID, "the texture has an unknown swizzle");
    if (tx_format_is_integer(texture->format) &&
        (sampler->mag || sampler->min || sampler->mip == TX_MIP_LINEAR || sampler->reduction || !ordinary))
        return TX_FAIL(error, TX_INVALID,
                       "%s holds integers, which cannot be filtered; use nearest throughout", info->name);
    if (sampler->compare && !info->depth)
        return TX_FAIL(error, TX_INVALID, "compare needs a depth format such as d16_unorm, not %s",
                       info->name);
    if (sampler->compare && (texture->type == TX_TEXTURE_3D || tx_texture_is_swizzled(texture)))
        return TX_FAIL(error, TX_INVALID, "compare takes neither a 3d texture nor a swizzle");
    if (!ordinary + (sampler->compare != 0) + (sampler->reduction != 0) + sampler->unnormalized > 1)
        return TX_FAIL(
            error, TX_INVALID,
            "use only one of: compare, min or max reduction, unnormalized, and a rip-map or anisotropy");
    if (sampler->unnormalized && texture->type > TX_TEXTURE_2D)
        return TX_FAIL(error, TX_INVALID, "unnormalized coordinates need a 1d or 2d texture");
    return TX_OK;
}

static tx_status validate_read(const tx_texture *const texture, const tx_sampler *const sampler,
                               const tx_read *const read, tx_error *const error)
{
    const bool cube = tx_texture_is_cube(texture->type);
    if (read->low_bits && !tx_format_is_integer(texture->format))
        return TX_FAIL(error, TX_INVALID, "low_bits needs an integer format");
    if (sampler->unnormalized && read->operation != TX_OP_SAMPLE)
        return TX_FAIL(error, TX_INVALID, "unnormalized coordinates can only be sampled with");
    if (sampler->compare && read->operation != TX_OP_SAMPLE && read->operation != TX_OP_GATHER)
        return TX_FAIL(error, TX_INVALID, "compare applies only to sampling and gathering");
    if (sampler->reduction && read->operation != TX_OP_SAMPLE)
        return TX_FAIL(error, TX_INVALID, "min and max reduction apply only to sampling");
    if ((unsigned)read->operation >= TX_OP_COUNT)
        return TX_FAIL(error, TX_INVALID, "unknown operation");
    if (read->component < 0 || read->component > 3)
        return TX_FAIL(error, TX_INVALID, "component must be from 0 to 3, not %d", read->component);
    for (int i = 0; i < 3; i++) {
        if (read->offset[i] < -64 || read->offset[i] > 64)
            return TX_FAIL(error, TX_INVALID, "an offset must be from -64 to 64, not %d", read->offset[i]);
        if (read->offset[i] && cube)
            return TX_FAIL(error, TX_INVALID, "a cube takes no texel offset");
    }
    if (read->operation == TX_OP_FETCH && cube)
        return TX_FAIL(error, TX_INVALID, "a cube cannot be fetched from; use a 2d_array");
    if (read->operation == TX_OP_GATHER && tx_texture_axes(texture->type) != 2)
        return TX_FAIL(error, TX_INVALID, "gather needs a 2d, 2d_array, cube or cube_array texture");
    if (read->operation != TX_OP_SAMPLE && (sampler->mip == TX_MIP_RIP || tx_sampler_is_anisotropic(sampler)))
        return TX_FAIL(error, TX_INVALID, "rip-maps and anisotropic filters can only be sampled");
    return TX_OK;
}

tx_status tx_sampler_validate(const tx_texture *const texture, const tx_sampler *const sampler,
                              const tx_read *const read, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    if (!texture || !sampler)
        return TX_FAIL(error, TX_INVALID, "a lookup needs a texture and a sampler");
    TX_TRY(validate_state(sampler, error));
    TX_TRY(validate_pairing(texture, sampler, error));
    if (sampler->base_level >= texture->level_count)
        return TX_FAIL(error, TX_INVALID, "base_level is %d, but the texture's last level is %d",
                       sampler->base_level, texture->level_count - 1);
    if ((sampler->mip == TX_MIP_RIP || sampler->footprint != TX_FOOTPRINT_ASSEMBLY) &&
        texture->type != TX_TEXTURE_2D)
        return TX_FAIL(error, TX_INVALID,
                       "rip-maps, summed-area tables, EWA and the integral need a 2d texture");
    if (sampler->mip == TX_MIP_RIP &&
        (sampler->max_anisotropy > 1 || sampler->footprint != TX_FOOTPRINT_ASSEMBLY))
        return TX_FAIL(error, TX_INVALID, "a rip-map takes neither max_anisotropy nor a footprint filter");
    if (sampler->mip == TX_MIP_RIP && !texture->rip)
        return TX_FAIL(error, TX_INVALID, "the texture has no rip-map: call tx_texture_generate_rip");
    if (sampler->footprint == TX_FOOTPRINT_SUMMED_AREA && (!texture->summed_area || sampler->base_level != 0))
        return TX_FAIL(
            error, TX_INVALID,
            "the summed-area filter needs base_level 0 and the table from tx_texture_generate_summed_area");
    return read ? validate_read(texture, sampler, read, error) : TX_OK;
}

int64_t tx_integer_from_parts(const float rounded, const float low_bits)
{
    const int64_t near = (int64_t)tx_clamp(tx_finite_value(rounded), -0x1p40, 0x1p40);
    return near + (int16_t)((int64_t)tx_finite_coord(low_bits) - near);
}

tx_status tx_sample(const tx_texture *const texture, const tx_sampler *const sampler,
                    const tx_read *const read, const tx_lookup *const lookups, const size_t count,
                    float (*const out)[4], tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    TX_TRY(tx_sampler_validate(texture, sampler, read, error));
    if (count && (!lookups || !out))
        return TX_FAIL(error, TX_INVALID, "the lookups or the room for their results is missing");
    const tx_sampled_image sampled = tx_sampled_image_make(texture, sampler, read);
    const tx_batch_kernels *const kernels = tx_kernels_for_lookups(&sampled);
    if (kernels)
        kernels->sample(&sampled, lookups, count, out);
    if (!kernels)
        for (size_t i = 0; i < count; i++)
            tx_lookup_evaluate(&sampled, &lookups[i], out[i]);
    return TX_OK;
}
