#include "drivers/common/support.h"

#include <stdio.h>
#include <string.h>

void tx_set_pci_address(tx_device_info *const info, const uint32_t domain, const uint32_t bus,
                        const uint32_t device, const uint32_t function)
{
    snprintf(info->pci_address, sizeof info->pci_address, "%04x:%02x:%02x.%x", domain & 0xfffff, bus & 0xff,
             device & 0x1f, function & 7);
}

tx_binding tx_binding_make(const tx_texture *const texture, const tx_sampler *const sampler,
                           const tx_read *const read)
{
    const int32_t levels = sampler->mip == TX_MIP_RIP ? tx_imax(texture->rip_count[0], texture->rip_count[1])
                                                      : texture->level_count;
    return (tx_binding){texture,
                        *sampler,
                        read ? *read : (tx_read){0},
                        tx_texture_axes(texture->type),
                        sampler->base_level,
                        sampler->unnormalized ? sampler->base_level
                                              : tx_imin(sampler->max_level, levels - 1)};
}

bool tx_list_has(const char *const list, const char *const word)
{
    const size_t length = strlen(word);
    for (const char *at = list ? strstr(list, word) : NULL; at; at = strstr(at + 1, word))
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

bool tx_binding_uses_wrap(const tx_binding *const binding, const tx_wrap wrap)
{
    if ((tx_texture_is_cube(binding->texture->type) && !binding->sampler.separate_faces) ||
        tx_binding_names_levels(binding))
        return false;
    for (int32_t i = 0; i < binding->axes; i++)
        if (binding->sampler.wrap[i] == wrap)
            return true;
    return false;
}

bool tx_binding_filters_linearly(const tx_binding *const binding)
{
    return binding->sampler.mag == TX_FILTER_LINEAR || binding->sampler.min == TX_FILTER_LINEAR ||
           binding->sampler.mip == TX_MIP_LINEAR;
}

bool tx_binding_names_levels(const tx_binding *const binding)
{
    return binding->read.operation == TX_OP_FETCH || binding->read.operation > TX_OP_QUERY_LOD;
}

tx_status tx_check_depths(const tx_texture *const texture, tx_error *const error)
{
    for (int32_t k = 0; k < texture->level_count && texture->format == TX_FORMAT_D32_SFLOAT; k++)
        for (size_t i = 0; i < tx_level_texel_count(&texture->levels[k]); i++) {
            float depth;
            memcpy(&depth, texture->levels[k].texels + i * sizeof depth, sizeof depth);
            if (!(depth >= 0 && depth <= 1))
                return TX_LACKS(error, "a depth of %g, outside [0, 1]", depth);
        }
    return TX_OK;
}

void tx_integer_border(const tx_sampler *const sampler, uint32_t out[4])
{
    for (int c = 0; c < 4; c++)
        out[c] = (uint32_t)(int64_t)rint(tx_clamp(sampler->border[c], INT32_MIN, UINT32_MAX));
}

bool tx_draw_uses_factors(const tx_draw *const draw, const tx_blend_factor first, const tx_blend_factor last)
{
    const tx_blender blender = tx_draw_blender(draw);
    const tx_blend_factor factors[4] = {blender.color.src, blender.color.dst, blender.alpha.src,
                                        blender.alpha.dst};
    bool used = false;
    for (int i = 0; i < 4; i++)
        used = used || (factors[i] >= first && factors[i] <= last);
    return used;
}

static uint32_t half_word(const float value)
{
    return value >= 0 && value <= 0xffff ? (uint32_t)value : 0xffff;
}

void tx_join_integer_halves(const tx_case *const test, const tx_image *const high, tx_image *const image)
{
    const bool is_signed = tx_format_describe(test->map.texture->format)->encoding == TX_ENCODING_SINT;
    for (size_t i = 0; i < test->lookup_count; i++) {
        if (tx_case_has_low_bits(test))
            memcpy(image->pixels[test->lookup_count + i], image->pixels[i], sizeof *image->pixels);
        for (int c = 0; c < 4; c++) {
            const uint32_t word = half_word(high->pixels[i][c]) << 16 | half_word(image->pixels[i][c]);
            image->pixels[i][c] = is_signed ? (float)(int32_t)word : (float)word;
        }
    }
}

bool tx_scene_tests_depth(const tx_scene *const scene)
{
    for (size_t i = 0; i < scene->draw_count; i++)
        if (scene->draws[i].depth.test)
            return true;
    return false;
}

tx_rip_range tx_binding_rip_range(const tx_binding *const binding)
{
    tx_rip_range range;
    for (int i = 0; i < 2; i++) {
        const int32_t last = tx_imin(binding->last, binding->texture->rip_count[i] - 1);
        range.first[i] = tx_imin(binding->base, last);
        range.count[i] = last - range.first[i] + 1;
    }
    return range;
}

const tx_level *tx_rip_level(const tx_binding *const binding, const tx_rip_range *const range,
                             const int32_t i, const int32_t j)
{
    return &binding->texture
                ->rip[(range->first[1] + j) * binding->texture->rip_count[0] + range->first[0] + i];
}

void tx_lookup_pack(const tx_lookup *const lookup, float packed[12])
{
    memcpy(packed, lookup, offsetof(tx_lookup, has_gradients));
    packed[11] = (float)lookup->has_gradients;
}

void tx_decode_pixels(const tx_format format, const void *const texels, tx_image *const image)
{
    const size_t bytes = (size_t)tx_format_describe(format)->bytes, count = tx_image_pixel_count(image);
    if (format == TX_FORMAT_RGBA32F) {
        memcpy(image->pixels, texels, count * bytes);
        return;
    }
    for (size_t i = 0; i < count; i++)
        tx_texel_decode(format, (const uint8_t *)texels + i * bytes, image->pixels[i]);
}

void tx_snap_pixels(const tx_format format, tx_image *const image)
{
    for (size_t i = 0; i < tx_image_pixel_count(image); i++) {
        float *const pixel = image->pixels[i], texel[4];
        tx_texel_encode(format, (const double[4]){pixel[0], pixel[1], pixel[2], pixel[3]}, texel);
        tx_texel_decode(format, texel, pixel);
    }
}
