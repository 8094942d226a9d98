/* Render passes, their attachments, and reading them back. */
#include "drivers/vulkan/vulkan_device.h"

typedef struct attachments {
    uint32_t count;
    VkAttachmentDescription descriptions[3];
    VkImageView views[3];
} attachments;

static VkExtent2D extent_of(const vk_target *const target)
{
    return (VkExtent2D){(uint32_t)target->description.size[0], (uint32_t)target->description.size[1]};
}

/* The single-sample colour attachment is the one that is read back. */
static tx_status attach(tx_device *const device, vk_target *const target, const bool depth,
                        const int32_t samples, attachments *const list, tx_error *const error)
{
    const bool kept = !depth && samples == 1;
    const VkImageUsageFlags usage =
        depth ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    const VkImageCreateInfo create = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                      .imageType = VK_IMAGE_TYPE_2D,
                                      .format = depth ? target->depth_format
                                                      : vk_format(target->description.format),
                                      .extent = {extent_of(target).width, extent_of(target).height, 1},
                                      .mipLevels = 1,
                                      .arrayLayers = 1,
                                      .samples = (VkSampleCountFlagBits)samples,
                                      .tiling = VK_IMAGE_TILING_OPTIMAL,
                                      .usage = usage | (kept ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0)};
    vk_resource *image;
    TX_TRY(vk_new_image(device, &create, &image, error));
    const VkImageAspectFlags stencil =
        create.format == VK_FORMAT_D24_UNORM_S8_UINT ? VK_IMAGE_ASPECT_STENCIL_BIT : 0;
    const VkImageViewCreateInfo view = {
        .image = image->image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = create.format,
        .subresourceRange = {depth ? VK_IMAGE_ASPECT_DEPTH_BIT | stencil : VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0,
                             1}};
    TX_TRY(vk_new_view(device, view, &list->views[list->count], error));
    const VkImageLayout working =
        depth ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    list->descriptions[list->count] = (VkAttachmentDescription){
        .format = create.format,
        .samples = create.samples,
        .loadOp = samples == target->description.samples ? VK_ATTACHMENT_LOAD_OP_CLEAR
                                                         : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .storeOp = kept || target->in_parts ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .finalLayout = kept ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : working};
    list->count++;
    if (kept)
        target->resolved = image;
    return TX_OK;
}

static tx_status choose_depth_format(const tx_device *const device, vk_target *const target,
                                     tx_error *const error)
{
    /* Some devices have 24 bits only beside a stencil. */
    static const VkFormat FORMATS[][2] = {{VK_FORMAT_D32_SFLOAT, VK_FORMAT_D32_SFLOAT},
                                          {VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D24_UNORM_S8_UINT},
                                          {VK_FORMAT_D16_UNORM, VK_FORMAT_D16_UNORM}};
    static const char *const NAMES[] = {"binary32 depth", "24-bit depth", "16-bit depth"};
    const tx_depth_format wanted = target->description.depth_format;
    tx_status status = target->has_depth ? TX_UNSUPPORTED : TX_OK;
    for (int i = 0; i < 2 && status != TX_OK; i++) {
        target->depth_format = FORMATS[wanted][i];
        status =
            vk_require_format(device, target->depth_format, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT,
                              "rendering to", NAMES[wanted], error);
    }
    return status;
}

static tx_status check_target(const tx_device *const device, const vk_target *const target,
                              tx_error *const error)
{
    const VkPhysicalDeviceLimits *const limits = &device->properties.limits;
    const tx_target *const wanted = &target->description;
    const VkSampleCountFlags counts = limits->framebufferColorSampleCounts &
                                      (target->has_depth ? limits->framebufferDepthSampleCounts : ~0U);
    if (!(counts & (VkSampleCountFlags)wanted->samples))
        return TX_LACKS(error, "%d samples", wanted->samples);
    if (wanted->samples > 1 && !limits->standardSampleLocations)
        return TX_LACKS(error, "standardSampleLocations");
    if (extent_of(target).width > limits->maxFramebufferWidth ||
        extent_of(target).height > limits->maxFramebufferHeight)
        return TX_LACKS(error, "framebuffers of %d x %d (maxFramebufferWidth and maxFramebufferHeight)",
                        wanted->size[0], wanted->size[1]);

    return vk_require_format(device, vk_format(wanted->format), VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT,
                             "rendering to", tx_format_describe(wanted->format)->name, error);
}

static tx_status make_pass(tx_device *const device, const vk_target *const target,
                           const attachments *const list, vk_resource **const out, tx_error *const error)
{
    const VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL},
                                depth = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference resolve = {list->count - 1, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass = {.colorAttachmentCount = 1,
                                          .pColorAttachments = &color,
                                          .pResolveAttachments =
                                              target->description.samples > 1 ? &resolve : NULL,
                                          .pDepthStencilAttachment = target->has_depth ? &depth : NULL};
    const VkPipelineStageFlags drawing = VK_DRAWING_STAGES;
    const VkAccessFlags writes = VK_DRAWING_WRITES;
    const VkAccessFlags reads =
        VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
    /* After any earlier pass, and before the copy. */
    const VkSubpassDependency dependencies[] = {
        {VK_SUBPASS_EXTERNAL, 0, drawing | VK_PIPELINE_STAGE_TRANSFER_BIT, drawing, writes, reads | writes,
         0},
        {0, VK_SUBPASS_EXTERNAL, drawing, VK_PIPELINE_STAGE_TRANSFER_BIT, writes, VK_ACCESS_TRANSFER_READ_BIT,
         0}};
    const VkRenderPassCreateInfo render_pass = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                                .attachmentCount = list->count,
                                                .pAttachments = list->descriptions,
                                                .subpassCount = 1,
                                                .pSubpasses = &subpass,
                                                .dependencyCount = TX_COUNT(dependencies),
                                                .pDependencies = dependencies};
    TX_TRY(vk_new_resource(device, out, error));
    VK_TRY(vkCreateRenderPass(device->device, &render_pass, NULL, &(*out)->render_pass));
    return TX_OK;
}

tx_status vk_make_target(tx_device *const device, vk_target *const target, tx_error *const error)
{
    const tx_target *const wanted = &target->description;
    attachments list = {0};
    TX_TRY(check_target(device, target, error));
    TX_TRY(choose_depth_format(device, target, error));
    TX_TRY(attach(device, target, false, wanted->samples, &list, error));
    if (target->has_depth)
        TX_TRY(attach(device, target, true, wanted->samples, &list, error));
    if (wanted->samples > 1)
        TX_TRY(attach(device, target, false, 1, &list, error));

    vk_resource *pass, *next_pass = NULL, *readback;
    TX_TRY(make_pass(device, target, &list, &pass, error));
    for (uint32_t i = 0; i < list.count; i++) {
        list.descriptions[i].loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
        list.descriptions[i].initialLayout = list.descriptions[i].finalLayout;
    }
    if (target->in_parts)
        TX_TRY(make_pass(device, target, &list, &next_pass, error));
    const VkExtent2D extent = extent_of(target);
    const VkFramebufferCreateInfo framebuffer = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                 .renderPass = pass->render_pass,
                                                 .attachmentCount = list.count,
                                                 .pAttachments = list.views,
                                                 .width = extent.width,
                                                 .height = extent.height,
                                                 .layers = 1};
    VK_TRY(vkCreateFramebuffer(device->device, &framebuffer, NULL, &pass->framebuffer));
    TX_TRY(vk_new_buffer(
        device, (size_t)extent.width * extent.height * (size_t)tx_format_describe(wanted->format)->bytes,
        VK_BUFFER_USAGE_TRANSFER_DST_BIT, &readback, error));
    target->pass = pass;
    target->next_pass = next_pass;
    target->readback = readback;
    return TX_OK;
}

void vk_begin_pass(const tx_device *const device, VkRenderPass pass, VkFramebuffer framebuffer,
                   const VkExtent2D extent, const VkClearValue *const clears, const uint32_t clear_count)
{
    const VkRect2D area = {{0, 0}, extent};
    const VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .renderPass = pass,
                                         .framebuffer = framebuffer,
                                         .renderArea = area,
                                         .clearValueCount = clear_count,
                                         .pClearValues = clears};
    const VkViewport viewport = {0, 0, (float)extent.width, (float)extent.height, 0, 1};
    vkCmdBeginRenderPass(device->commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdSetViewport(device->commands, 0, 1, &viewport);
    vkCmdSetScissor(device->commands, 0, 1, &area);
}

void vk_begin_target(const tx_device *const device, const vk_target *const target, const bool first)
{
    VkClearValue clears[2] = {[1].depthStencil.depth = 1};
    memcpy(clears[0].color.float32, target->description.clear, sizeof target->description.clear);
    vk_begin_pass(device, (first ? target->pass : target->next_pass)->render_pass, target->pass->framebuffer,
                  extent_of(target), clears, 1U + target->has_depth);
}

void vk_end_target(const tx_device *const device, const vk_target *const target, const bool last)
{
    vkCmdEndRenderPass(device->commands);
    if (!last)
        return;
    const VkBufferImageCopy region = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                      .imageExtent = {extent_of(target).width, extent_of(target).height, 1}};
    vkCmdCopyImageToBuffer(device->commands, target->resolved->image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           target->readback->buffer, 1, &region);
}
