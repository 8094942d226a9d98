/* Preloaded, it plants the fault that VULKAN_FAULT names between the adapter and a sound driver. */
#include "drivers/tests/mocks/planted.h"

static bool has_drawn, has_bound;
static VkImage with_first_level;
static VkFormat mutable_format;
static VkImage mutable_image;
static VkSampler last_sampler;

VkResult vkBeginCommandBuffer(VkCommandBuffer commandBuffer, const VkCommandBufferBeginInfo *const pBeginInfo)
{
    has_drawn = has_bound = false;
    with_first_level = mutable_image = VK_NULL_HANDLE;
    return REAL(vkBeginCommandBuffer)(commandBuffer, pBeginInfo);
}

void vkCmdCopyBufferToImage(VkCommandBuffer commandBuffer, VkBuffer srcBuffer, VkImage dstImage,
                            const VkImageLayout dstImageLayout, const uint32_t regionCount,
                            const VkBufferImageCopy *const pRegions)
{
    VkBufferImageCopy region = *pRegions;
    with_first_level = region.imageSubresource.mipLevel == 0 ? dstImage : with_first_level;
    if (planted("row-length"))
        region.bufferRowLength = 0;
    if (planted("image-offset"))
        region.imageOffset.x = 0;
    if (planted("buffer-offset"))
        region.bufferOffset = 0;
    if (!(planted("early-level") && with_first_level != dstImage) && !(planted("stale-texels") && has_drawn))
        REAL(vkCmdCopyBufferToImage)
    (commandBuffer, srcBuffer, dstImage, dstImageLayout, regionCount, &region);
}

void vkCmdEndRenderPass(VkCommandBuffer commandBuffer)
{
    has_drawn = true;
    REAL(vkCmdEndRenderPass)(commandBuffer);
}

void vkCmdBlitImage(VkCommandBuffer commandBuffer, VkImage srcImage, const VkImageLayout srcImageLayout,
                    VkImage dstImage, const VkImageLayout dstImageLayout, const uint32_t regionCount,
                    const VkImageBlit *const pRegions, const VkFilter filter)
{
    VkImageBlit region = *pRegions;
    if (planted("blit-flipped")) {
        region.dstOffsets[0].y = region.dstOffsets[1].y;
        region.dstOffsets[1].y = 0;
    }
    REAL(vkCmdBlitImage)
    (commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, &region, filter);
}

VkResult vkCreateRenderPass(VkDevice device, const VkRenderPassCreateInfo *const pCreateInfo,
                            const VkAllocationCallbacks *const pAllocator, VkRenderPass *const pRenderPass)
{
    VkRenderPassCreateInfo pass = *pCreateInfo;
    VkSubpassDescription subpass = *pass.pSubpasses;
    if (planted("no-resolve"))
        subpass.pResolveAttachments = NULL;
    pass.pSubpasses = &subpass;
    return REAL(vkCreateRenderPass)(device, &pass, pAllocator, pRenderPass);
}

void vkCmdDispatch(VkCommandBuffer commandBuffer, const uint32_t groupCountX, const uint32_t groupCountY,
                   const uint32_t groupCountZ)
{
    REAL(vkCmdDispatch)(commandBuffer, planted("one-group") ? 1 : groupCountX, groupCountY, groupCountZ);
}

VkResult vkCreateImage(VkDevice device, const VkImageCreateInfo *const pCreateInfo,
                       const VkAllocationCallbacks *const pAllocator, VkImage *const pImage)
{
    const VkResult result = REAL(vkCreateImage)(device, pCreateInfo, pAllocator, pImage);
    if (pCreateInfo->flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) {
        mutable_image = *pImage;
        mutable_format = pCreateInfo->format;
    }
    return result;
}

VkResult vkCreateImageView(VkDevice device, const VkImageViewCreateInfo *const pCreateInfo,
                           const VkAllocationCallbacks *const pAllocator, VkImageView *const pView)
{
    VkImageViewCreateInfo view = *pCreateInfo;
    if (planted("view-layer"))
        view.subresourceRange.baseArrayLayer = 0;
    if (planted("view-format") && view.image == mutable_image)
        view.format = mutable_format;
    if (planted("other-texture") && view.viewType == VK_IMAGE_VIEW_TYPE_CUBE)
        view.components.g = VK_COMPONENT_SWIZZLE_ZERO;
    return REAL(vkCreateImageView)(device, &view, pAllocator, pView);
}

static void write_images(VkDevice device, VkWriteDescriptorSet write)
{
    VkDescriptorImageInfo images[64] = {0};
    for (uint32_t i = 0; i < write.descriptorCount; i++) {
        images[i] = write.pImageInfo[planted("first-element") ? 0 : i];
        if (planted("sampler-of-image"))
            images[i].sampler = write.pImageInfo[write.descriptorCount - 1].sampler;
        if (planted("stale-sampler") && write.descriptorType == VK_DESCRIPTOR_TYPE_SAMPLER)
            images[i].sampler = last_sampler;
    }
    last_sampler = images[0].sampler;
    write.pImageInfo = images;
    REAL(vkUpdateDescriptorSets)
    (device, 1, &write, 0, NULL);
}

void vkUpdateDescriptorSets(VkDevice device, const uint32_t descriptorWriteCount,
                            const VkWriteDescriptorSet *const pDescriptorWrites,
                            const uint32_t descriptorCopyCount,
                            const VkCopyDescriptorSet *const pDescriptorCopies)
{
    REAL(vkUpdateDescriptorSets)
    (device, descriptorWriteCount, pDescriptorWrites, descriptorCopyCount, pDescriptorCopies);
    for (uint32_t i = 0; i < descriptorWriteCount; i++)
        if (pDescriptorWrites[i].pImageInfo)
            write_images(device, pDescriptorWrites[i]);
}

void vkCmdBindDescriptorSets(VkCommandBuffer commandBuffer, const VkPipelineBindPoint pipelineBindPoint,
                             VkPipelineLayout layout, const uint32_t firstSet,
                             const uint32_t descriptorSetCount, const VkDescriptorSet *const pDescriptorSets,
                             const uint32_t dynamicOffsetCount, const uint32_t *const pDynamicOffsets)
{
    if (!(planted("stale-set") && has_bound))
        REAL(vkCmdBindDescriptorSets)
    (commandBuffer, pipelineBindPoint, layout, firstSet, descriptorSetCount, pDescriptorSets,
     dynamicOffsetCount, pDynamicOffsets);
    has_bound = true;
}
