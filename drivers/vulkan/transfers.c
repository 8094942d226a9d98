/* Putting texels into an image by transfers: from a buffer, from another image, or from its own levels. */
#include "drivers/vulkan/vulkan_device.h"

static void transition_levels(const tx_device *const device, const vk_image *const image,
                              const VkImageSubresourceRange levels, const VkImageLayout to)
{
    const VkImageMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                          .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                          .dstAccessMask =
                                              VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                          .oldLayout = image->layout,
                                          .newLayout = to,
                                          .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                          .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                          .image = image->image,
                                          .subresourceRange = levels};
    vkCmdPipelineBarrier(device->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
}

void vk_transition(const tx_device *const device, const tx_format format, vk_image *const image,
                   const VkImageLayout to)
{
    transition_levels(device, image,
                      (VkImageSubresourceRange){vk_aspect(format), 0, VK_REMAINING_MIP_LEVELS, 0,
                                                VK_REMAINING_ARRAY_LAYERS},
                      to);
    image->layout = to;
}

/* A box of a level, as Vulkan tells layers from depth. */
typedef struct box {
    VkImageSubresourceLayers layers;
    VkOffset3D offset;
    VkExtent3D extent;
} box;

static box box_of(const tx_texture *const texture, const int32_t k, const int32_t origin[3],
                  const int32_t size[3])
{
    const bool solid = texture->type == TX_TEXTURE_3D;
    return (box){{vk_aspect(texture->format), (uint32_t)k, solid ? 0 : (uint32_t)origin[2],
                  solid ? 1 : (uint32_t)size[2]},
                 {origin[0], origin[1], solid ? origin[2] : 0},
                 {(uint32_t)size[0], (uint32_t)size[1], solid ? (uint32_t)size[2] : 1}};
}

static box whole_level(const tx_texture *const texture, const int32_t k)
{
    return box_of(texture, k, (const int32_t[3]){0}, texture->levels[k].size);
}

typedef struct upload {
    tx_device *device;
    const tx_texture *texture;
    vk_image *image;
} upload;

static tx_status upload_patch(void *const context, const tx_patch *const patch, tx_error *const error)
{
    const upload *const self = context;
    const bool strided = self->texture->path.margin || self->texture->path.row_alignment;
    const box to = box_of(self->texture, patch->level, patch->origin, patch->size);
    vk_resource *staging;
    TX_TRY(vk_new_buffer(self->device, patch->byte_count, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, &staging, error));
    memcpy(staging->mapped, patch->bytes, patch->byte_count);
    const VkBufferImageCopy region = {patch->first_texel,
                                      strided ? (uint32_t)patch->row_length : 0,
                                      strided ? (uint32_t)patch->image_height : 0,
                                      to.layers,
                                      to.offset,
                                      to.extent};
    /* In the order given, so that one which spills over is not written over in turn. */
    if (self->texture->path.rectangles)
        vk_transition(self->device, self->texture->format, self->image, self->image->layout);
    vkCmdCopyBufferToImage(self->device->commands, staging->buffer, self->image->image,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    return TX_OK;
}

tx_status vk_upload(tx_device *const device, const tx_unit *const unit, vk_image *const image,
                    tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const int32_t count = tx_unit_given_levels(unit);
    vk_transition(device, texture->format, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (int32_t n = 0; n < count; n++)
        TX_TRY(tx_each_patch(unit, tx_nth_level(texture, count, n), TX_ROWS_OF_TEXELS, upload_patch,
                             &(upload){device, texture, image}, error));
    return TX_OK;
}

static VkOffset3D far_corner(const box *const level)
{
    return (VkOffset3D){(int32_t)level->extent.width, (int32_t)level->extent.height,
                        (int32_t)level->extent.depth};
}

static void blit(const tx_device *const device, VkImage source, const box from, VkImage destination,
                 const box to, const VkFilter filter)
{
    const VkImageBlit region = {from.layers, {{0}, far_corner(&from)}, to.layers, {{0}, far_corner(&to)}};
    vkCmdBlitImage(device->commands, source, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, destination,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region, filter);
}

void vk_copy_levels(const tx_device *const device, const tx_unit *const unit, vk_image *const from,
                    vk_image *const to)
{
    const tx_texture *const texture = &unit->texture;
    const int32_t count = tx_unit_given_levels(unit);
    vk_transition(device, texture->format, from, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vk_transition(device, texture->format, to, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (int32_t n = 0; n < count; n++) {
        const box level = whole_level(texture, tx_nth_level(texture, count, n));
        const VkImageCopy region = {
            .srcSubresource = level.layers, .dstSubresource = level.layers, .extent = level.extent};
        if (texture->fill == TX_FILLED_BY_BLIT)
            blit(device, from->image, level, to->image, level, VK_FILTER_NEAREST);
        else
            vkCmdCopyImage(device->commands, from->image, from->layout, to->image, to->layout, 1, &region);
    }
}

void vk_generate_levels(const tx_device *const device, const tx_unit *const unit, vk_image *const image)
{
    const tx_texture *const texture = &unit->texture;
    vk_transition(device, texture->format, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (int32_t k = 0; k < texture->level_count; k++) {
        if (k >= tx_unit_given_levels(unit))
            blit(device, image->image, whole_level(texture, k - 1), image->image, whole_level(texture, k),
                 VK_FILTER_LINEAR);
        transition_levels(device, image,
                          (VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, (uint32_t)k, 1, 0,
                                                    VK_REMAINING_ARRAY_LAYERS},
                          VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    }
    image->layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
}
