/* Textures, and the ways of putting texels into them but for rendering. */
#include "drivers/vulkan/vulkan_device.h"

/* Moves levels to `to` once earlier transfers are done with them. */
static void transition(const tx_device *const device, const tx_texture *const texture,
                       const vk_resource *const image, const int32_t first, const int32_t count,
                       const VkImageLayout from, const VkImageLayout to)
{
    const bool for_shaders = to == VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;

    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = for_shaders ? VK_ACCESS_SHADER_READ_BIT
                                     : VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->image,
        .subresourceRange = {vk_aspect(texture->format), (uint32_t)first, (uint32_t)count, 0,
                             VK_REMAINING_ARRAY_LAYERS}};
    vkCmdPipelineBarrier(device->commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         for_shaders ? vk_shader_stages(device) : VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL,
                         0, NULL, 1, &barrier);
}

static VkImageSubresourceLayers whole_level(const tx_texture *const texture, const int32_t k)
{
    return (VkImageSubresourceLayers){vk_aspect(texture->format), (uint32_t)k, 0,
                                      texture->type == TX_TEXTURE_3D ? 1
                                                                     : (uint32_t)texture->levels[k].size[2]};
}

static VkExtent3D extent_of(const tx_texture *const texture, const int32_t k)
{
    const int32_t *const size = texture->levels[k].size;
    return (VkExtent3D){(uint32_t)size[0], (uint32_t)size[1],
                        texture->type == TX_TEXTURE_3D ? (uint32_t)size[2] : 1};
}

static tx_status upload_level(tx_device *const device, const tx_texture *const texture, const int32_t k,
                              const vk_resource *const image, tx_error *const error)
{
    const size_t size = tx_level_stored_size(texture->format, &texture->levels[k]);
    vk_resource *staging;
    TX_TRY(vk_new_buffer(device, size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, &staging, error));
    memcpy(staging->mapped, tx_level_stored(texture, k), size);
    const VkBufferImageCopy region = {.imageSubresource = whole_level(texture, k),
                                      .imageExtent = extent_of(texture, k)};
    vkCmdCopyBufferToImage(device->commands, staging->buffer, image->image,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    return TX_OK;
}

static void blit_level(const tx_device *const device, const tx_texture *const texture, const int32_t k,
                       const vk_resource *const image)
{
    const VkExtent3D from = extent_of(texture, k - 1), to = extent_of(texture, k);
    const VkImageBlit region = {whole_level(texture, k - 1),
                                {{0}, {(int32_t)from.width, (int32_t)from.height, (int32_t)from.depth}},
                                whole_level(texture, k),
                                {{0}, {(int32_t)to.width, (int32_t)to.height, (int32_t)to.depth}}};
    vkCmdBlitImage(device->commands, image->image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image->image,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region, VK_FILTER_LINEAR);
}

/* Uploads the given levels and blits the rest. With `as_source`, each is left ready to be copied from. */
static tx_status upload(tx_device *const device, const tx_unit *const unit, const vk_resource *const image,
                        const bool as_source, tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    transition(device, texture, image, 0, texture->level_count, VK_IMAGE_LAYOUT_UNDEFINED,
               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (int32_t k = 0; k < texture->level_count; k++) {
        if (k >= texture->level_count - unit->generated)
            blit_level(device, texture, k, image);
        else
            TX_TRY(upload_level(device, texture, k, image, error));
        if (as_source)
            transition(device, texture, image, k, 1, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                       VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    }
    return TX_OK;
}

static void copy(const tx_device *const device, const tx_texture *const texture,
                 const vk_resource *const from, const vk_resource *const to)
{
    transition(device, texture, to, 0, texture->level_count, VK_IMAGE_LAYOUT_UNDEFINED,
               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (int32_t k = 0; k < texture->level_count; k++) {
        const VkImageCopy region = {.srcSubresource = whole_level(texture, k),
                                    .dstSubresource = whole_level(texture, k),
                                    .extent = extent_of(texture, k)};
        vkCmdCopyImage(device->commands, from->image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, to->image,
                       VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    }
}

/* Also checks that the device can use the image so. */
static tx_status choose_usage(const tx_device *const device, const tx_unit *const unit,
                              VkImageUsageFlags *const usage, tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const tx_format_info *const info = tx_format_describe(texture->format);
    const VkFormat format = vk_format(texture->format);
    const bool as_target = texture->fill >= TX_FILLED_BY_RENDERING;
    if ((unit->generated || as_target || info->depth) && !device->can_draw)
        return TX_LACKS(error, "a graphics queue");
    if (as_target && texture->type == TX_TEXTURE_3D)
        return TX_LACKS(error, "rendering to a 3d texture, in this adapter");
    if (unit->generated && info->depth)
        return TX_LACKS(error, "linear blits of depths");
    if (as_target) {
        *usage = VK_IMAGE_USAGE_SAMPLED_BIT | (info->depth ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                                           : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
        return vk_require_format(device, format,
                                 info->depth ? VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT
                                             : VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT,
                                 "rendering to", info->name, error);
    }
    *usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
             (unit->generated || texture->fill ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0);
    if (unit->generated)
        return vk_require_format(device, format,
                                 VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT |
                                     VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT,
                                 "linear blits of", info->name, error);
    return vk_require_format(device, format, texture->fill ? VK_FORMAT_FEATURE_TRANSFER_SRC_BIT : 0,
                             "copying", info->name, error);
}

static tx_status new_image(tx_device *const device, const tx_unit *const unit,
                           const tx_binding *const binding, vk_resource **const out, tx_error *const error)
{
    static const VkImageViewType VIEWS[TX_TEXTURE_TYPE_COUNT] = {
        VK_IMAGE_VIEW_TYPE_1D,        VK_IMAGE_VIEW_TYPE_2D,   VK_IMAGE_VIEW_TYPE_3D,
        VK_IMAGE_VIEW_TYPE_2D_ARRAY,  VK_IMAGE_VIEW_TYPE_CUBE, VK_IMAGE_VIEW_TYPE_1D_ARRAY,
        VK_IMAGE_VIEW_TYPE_CUBE_ARRAY};
    const tx_texture *const texture = &unit->texture;
    VkImageCreateInfo create = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = tx_texture_is_cube(texture->type) ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
        .imageType = (VkImageType)(binding->axes - 1),
        .format = vk_format(texture->format),
        .extent = extent_of(texture, 0),
        .mipLevels = (uint32_t)texture->level_count,
        .arrayLayers = whole_level(texture, 0).layerCount,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL};
    TX_TRY(choose_usage(device, unit, &create.usage, error));
    /* Vulkan has no filter without mips: a view of one level is the same thing, and keeps the LOD clamps. */
    const bool one_level = unit->sampler.mip == TX_MIP_NONE && !tx_binding_names_levels(binding);
    const VkImageViewCreateInfo view = {
        .viewType = VIEWS[texture->type],
        .components = vk_components(texture),
        .subresourceRange = {vk_aspect(texture->format), (uint32_t)binding->base,
                             one_level ? 1 : (uint32_t)(binding->last - binding->base + 1), 0,
                             create.arrayLayers}};
    return vk_new_image(device, &create, view, out, error);
}

tx_status vk_make_unit(tx_device *const device, const tx_unit *const unit, vk_filler *const fill,
                       VkDescriptorImageInfo *const out, tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const tx_binding binding = tx_binding_make(texture, &unit->sampler, &unit->read);
    vk_resource *image, *source;
    TX_TRY(new_image(device, unit, &binding, &image, error));
    if (texture->fill == TX_FILLED_BY_COPY) {
        TX_TRY(new_image(device, unit, &binding, &source, error));
        TX_TRY(upload(device, unit, source, true, error));
        copy(device, texture, source, image);
    }
    if (texture->fill == TX_FILLED_BY_UPLOAD)
        TX_TRY(upload(device, unit, image, unit->generated, error));
    if (texture->fill >= TX_FILLED_BY_RENDERING)
        TX_TRY(fill(device, texture, image->image, error));
    else
        transition(device, texture, image, 0, texture->level_count,
                   unit->generated ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
                                   : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                   VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    TX_TRY(vk_make_sampler(device, &binding, &image->sampler, error));
    *out = (VkDescriptorImageInfo){image->sampler, image->view, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    return TX_OK;
}
