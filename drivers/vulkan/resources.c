/* Formats, memory, buffers and images. */
#include "conformance/case/format_ids.h"
#include "drivers/vulkan/vulkan_device.h"

#include <stdlib.h>

VkFormat vk_format(const tx_format format)
{
    return (VkFormat)tx_ids_of_format[format].vulkan;
}

VkImageAspectFlags vk_aspect(const tx_format format)
{
    return tx_format_describe(format)->depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
}

VkPipelineStageFlags vk_shader_stages(const tx_device *const device)
{
    return VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT |
           (device->can_draw ? VK_PIPELINE_STAGE_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT
                             : 0);
}

tx_status vk_require_format(const tx_device *const device, const VkFormat format,
                            const VkFormatFeatureFlags needed, const char *const use, const char *const name,
                            tx_error *const error)
{
    if ((format == VK_FORMAT_A4R4G4B4_UNORM_PACK16 && !device->optional.formats_4444.formatA4R4G4B4) ||
        (format == VK_FORMAT_A4B4G4R4_UNORM_PACK16 && !device->optional.formats_4444.formatA4B4G4R4))
        return TX_LACKS(error, "%s %s", use, name);
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(device->physical, format, &properties);
    return (properties.optimalTilingFeatures & needed) == needed ? TX_OK
                                                                 : TX_LACKS(error, "%s %s", use, name);
}

tx_status vk_new_resource(tx_device *const device, vk_resource **const out, tx_error *const error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return TX_OUT_OF_MEMORY(error);
    (*out)->next = device->resources;
    device->resources = *out;
    return TX_OK;
}

/* Vulkan guarantees a coherent host-visible type for buffers, and a device-local one for images. */
static tx_status allocate(const tx_device *const device, const VkMemoryRequirements *const needs,
                          const VkMemoryPropertyFlags flags, VkDeviceMemory *const out, tx_error *const error)
{
    if (needs->size > device->largest_allocation)
        return TX_LACKS(error, "allocations of %llu bytes (maxMemoryAllocationSize)",
                        (unsigned long long)needs->size);
    tx_status status = TX_FAIL(error, TX_DEVICE_ERROR, "no memory type has the properties 0x%x", flags);
    /* A card's first host-visible heap may be a window of 256 MiB, so a type without room yields to the next.
     */
    for (uint32_t type = 0; type < device->memory.memoryTypeCount; type++) {
        const VkMemoryType *const kind = &device->memory.memoryTypes[type];
        /* Types with any further flag need a feature that we do not enable. */
        const VkMemoryPropertyFlags plain =
            VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
            VK_MEMORY_PROPERTY_HOST_COHERENT_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
        if (!((needs->memoryTypeBits >> type) & 1) || (kind->propertyFlags & flags) != flags ||
            (kind->propertyFlags & ~plain))
            continue;
        const VkMemoryAllocateInfo allocation = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                                 .allocationSize = needs->size,
                                                 .memoryTypeIndex = type};
        const VkResult result = needs->size > device->memory.memoryHeaps[kind->heapIndex].size
                                    ? VK_ERROR_OUT_OF_DEVICE_MEMORY
                                    : vkAllocateMemory(device->device, &allocation, NULL, out);
        if (result == VK_SUCCESS)
            return TX_OK;
        *out = VK_NULL_HANDLE;
        status = TX_FAIL(error, vk_status_of(result), "allocating %llu bytes gave VkResult %d",
                         (unsigned long long)needs->size, (int)result);
    }
    return status;
}

tx_status vk_new_buffer(tx_device *const device, const size_t size, const VkBufferUsageFlags usage,
                        vk_resource **const out, tx_error *const error)
{
    TX_TRY(vk_new_resource(device, out, error));
    vk_resource *const made = *out;
    if (size > device->largest_allocation)
        return TX_LACKS(error, "buffers of %zu bytes (maxMemoryAllocationSize)", size);
    const VkBufferCreateInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size ? size : 1, .usage = usage};
    VK_TRY(vkCreateBuffer(device->device, &buffer, NULL, &made->buffer));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device->device, made->buffer, &needs);
    /* A discrete card's first such memory is uncached, which is very slow to read. */
    const VkMemoryPropertyFlags mapped =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    const bool read_back = usage & (VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    if (!read_back ||
        allocate(device, &needs, mapped | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, &made->memory, NULL) != TX_OK)
        TX_TRY(allocate(device, &needs, mapped, &made->memory, error));
    VK_TRY(vkBindBufferMemory(device->device, made->buffer, made->memory, 0));
    VK_TRY(vkMapMemory(device->device, made->memory, 0, VK_WHOLE_SIZE, 0, &made->mapped));
    return TX_OK;
}

static tx_status check_image(const tx_device *const device, const VkImageCreateInfo *const image,
                             tx_error *const error)
{
    VkImageFormatProperties most;
    const VkResult known = vkGetPhysicalDeviceImageFormatProperties(
        device->physical, image->format, image->imageType, image->tiling, image->usage, image->flags, &most);
    if (known == VK_ERROR_FORMAT_NOT_SUPPORTED)
        return TX_LACKS(error, "this format in this type of image");
    VK_TRY(known);
    const VkExtent3D *const extent = &image->extent;
    if (extent->width > most.maxExtent.width || extent->height > most.maxExtent.height ||
        extent->depth > most.maxExtent.depth || image->arrayLayers > most.maxArrayLayers ||
        image->mipLevels > most.maxMipLevels)
        return TX_LACKS(error, "images of %u x %u x %u", extent->width, extent->height,
                        extent->depth * image->arrayLayers);
    return most.sampleCounts & (VkSampleCountFlags)image->samples
               ? TX_OK
               : TX_LACKS(error, "%d samples in this format", (int)image->samples);
}

tx_status vk_new_image(tx_device *const device, const VkImageCreateInfo *const image, vk_resource **const out,
                       tx_error *const error)
{
    TX_TRY(check_image(device, image, error));
    TX_TRY(vk_new_resource(device, out, error));
    vk_resource *const made = *out;
    VK_TRY(vkCreateImage(device->device, image, NULL, &made->image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device->device, made->image, &needs);
    TX_TRY(allocate(device, &needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, &made->memory, error));
    VK_TRY(vkBindImageMemory(device->device, made->image, made->memory, 0));
    return TX_OK;
}

tx_status vk_new_view(tx_device *const device, VkImageViewCreateInfo view, VkImageView *const out,
                      tx_error *const error)
{
    vk_resource *owner;
    TX_TRY(vk_new_resource(device, &owner, error));
    view.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO;
    VK_TRY(vkCreateImageView(device->device, &view, NULL, &owner->view));
    *out = owner->view;
    return TX_OK;
}

void vk_release(tx_device *const device, const vk_resource *const kept)
{
    while (device->resources != kept) {
        vk_resource *const doomed = device->resources;
        device->resources = doomed->next;
        vkDestroyDescriptorPool(device->device, doomed->pool, NULL);
        vkDestroyFramebuffer(device->device, doomed->framebuffer, NULL);
        vkDestroyRenderPass(device->device, doomed->render_pass, NULL);
        vkDestroySampler(device->device, doomed->sampler, NULL);
        vkDestroyImageView(device->device, doomed->view, NULL);
        vkDestroyImage(device->device, doomed->image, NULL);
        vkDestroyBuffer(device->device, doomed->buffer, NULL);
        vkFreeMemory(device->device, doomed->memory, NULL);
        free(doomed);
    }
}
