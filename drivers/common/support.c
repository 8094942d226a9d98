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
                        tx_imin(sampler->max_level, levels - 1)};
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
    if (binding->texture->type == TX_TEXTURE_CUBE || binding->read.operation == TX_OP_FETCH)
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
    memcpy(packed, lookup, sizeof *lookup);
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
