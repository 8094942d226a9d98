#include "support.h"

#include <stdio.h>
#include <string.h>

void tx_set_pci_address(tx_device_info *const info, const uint32_t domain, const uint32_t bus,
                        const uint32_t device, const uint32_t function)
{
    snprintf(info->pci_address, sizeof info->pci_address, "%04x:%02x:%02x.%x", domain & 0xfffff, bus & 0xff,
             device & 0x1f, function & 7);
}

bool tx_list_has(const char *const list, const char *const word)
{
    const size_t length = strlen(word);
    for (const char *at = list ? strstr(list, word) : NULL; at; at = strstr(at + 1, word))
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

bool tx_view_uses_wrap(const tx_view *const view, const tx_wrap wrap)
{
    if (view->texture->type == TX_TEXTURE_CUBE || view->read.operation == TX_OP_FETCH)
        return false;
    for (int32_t i = 0; i < view->axes; i++)
        if (view->sampler.wrap[i] == wrap)
            return true;
    return false;
}

bool tx_view_filters_linearly(const tx_view *const view)
{
    return view->sampler.mag == TX_FILTER_LINEAR || view->sampler.min == TX_FILTER_LINEAR ||
           view->sampler.mip == TX_MIP_LINEAR;
}

bool tx_scene_tests_depth(const tx_scene *const scene)
{
    for (size_t i = 0; i < scene->draw_count; i++)
        if (scene->draws[i].depth.test)
            return true;
    return false;
}

tx_rip_range tx_view_rip_range(const tx_view *const view)
{
    tx_rip_range range;
    for (int i = 0; i < 2; i++) {
        const int32_t last = tx_imin(view->last, view->texture->rip_count[i] - 1);
        range.first[i] = tx_imin(view->base, last);
        range.count[i] = last - range.first[i] + 1;
    }
    return range;
}

const tx_level *tx_rip_level(const tx_view *const view, const tx_rip_range *const range, const int32_t i,
                             const int32_t j)
{
    return &view->texture->rip[(range->first[1] + j) * view->texture->rip_count[0] + range->first[0] + i];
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
