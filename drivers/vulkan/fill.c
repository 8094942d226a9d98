/* Filling a texture as a render target, slice by slice. */
#include "drivers/vulkan/vulkan_device.h"

static tx_status make_pass(tx_device *const device, const tx_texture *const texture, vk_resource **const out,
                           tx_error *const error)
{
    const bool depth = tx_format_describe(texture->format)->depth;
    const VkAttachmentDescription attachment = {.format = vk_format(texture->format),
                                                .samples = VK_SAMPLE_COUNT_1_BIT,
                                                .loadOp = texture->fill == TX_FILLED_BY_CLEAR
                                                              ? VK_ATTACHMENT_LOAD_OP_CLEAR
                                                              : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                                .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                                .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                                .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                                .finalLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    const VkAttachmentReference used = {0, depth ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                                                 : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass = {.colorAttachmentCount = !depth,
                                          .pColorAttachments = &used,
                                          .pDepthStencilAttachment = depth ? &used : NULL};
    const VkSubpassDependency before_reading = {0,
                                                VK_SUBPASS_EXTERNAL,
                                                VK_DRAWING_STAGES,
                                                vk_shader_stages(device),
                                                VK_DRAWING_WRITES,
                                                VK_ACCESS_SHADER_READ_BIT,
                                                0};
    const VkRenderPassCreateInfo pass = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = 1,
                                         .pAttachments = &attachment,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass,
                                         .dependencyCount = 1,
                                         .pDependencies = &before_reading};
    TX_TRY(vk_new_resource(device, out, error));
    VK_TRY(vkCreateRenderPass(device->device, &pass, NULL, &(*out)->render_pass));
    return TX_OK;
}

typedef struct slice {
    const tx_texture *texture;
    VkImage image;
    VkRenderPass pass;
    int32_t level, layer;
} slice;

static tx_status make_framebuffer(tx_device *const device, const slice *const part, vk_resource **const out,
                                  tx_error *const error)
{
    const tx_texture *const texture = part->texture;
    const int32_t *const size = texture->levels[part->level].size;
    const VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = part->image,
        .viewType = tx_texture_axes(texture->type) == 1 ? VK_IMAGE_VIEW_TYPE_1D : VK_IMAGE_VIEW_TYPE_2D,
        .format = vk_format(texture->format),
        .subresourceRange = {vk_aspect(texture->format), (uint32_t)part->level, 1, (uint32_t)part->layer, 1}};
    TX_TRY(vk_new_resource(device, out, error));
    VK_TRY(vkCreateImageView(device->device, &view, NULL, &(*out)->view));
    const VkFramebufferCreateInfo framebuffer = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                 .renderPass = part->pass,
                                                 .attachmentCount = 1,
                                                 .pAttachments = &(*out)->view,
                                                 .width = (uint32_t)size[0],
                                                 .height = (uint32_t)size[1],
                                                 .layers = 1};
    VK_TRY(vkCreateFramebuffer(device->device, &framebuffer, NULL, &(*out)->framebuffer));
    return TX_OK;
}

static tx_status paint(tx_device *const device, const slice *const part, const tx_program *const program,
                       const tx_image *const picture, tx_error *const error)
{
    const tx_format format = part->texture->format;
    const bool depth = tx_format_describe(format)->depth,
               draws = part->texture->fill == TX_FILLED_BY_RENDERING;
    const vk_pipeline_key key = vk_key_of(
        program, &(const tx_draw){.depth = {depth, depth, TX_COMPARE_ALWAYS}},
        depth ? VK_FORMAT_UNDEFINED : vk_format(format), depth ? vk_format(format) : VK_FORMAT_UNDEFINED, 1);
    vk_bound ready = {0};
    vk_resource *target;
    TX_TRY(make_framebuffer(device, part, &target, error));
    if (draws) {
        TX_TRY(vk_get_pipeline(device, &key, part->pass, &ready.pipeline, error));
        TX_TRY(vk_make_descriptors(device, program, ready.pipeline, VK_NULL_HANDLE, NULL, &ready.set, error));
    }
    /* A depth is where red is. */
    VkClearValue clear;
    memcpy(clear.color.float32, picture->pixels[0], sizeof clear.color.float32);
    vk_begin_pass(device, part->pass, target->framebuffer,
                  (VkExtent2D){(uint32_t)picture->width, (uint32_t)picture->height}, &clear, 1);
    if (draws) {
        vk_bind(device, &ready, VK_PIPELINE_BIND_POINT_GRAPHICS);
        vkCmdDraw(device->commands, 3, 1, 0, 0);
    }
    vkCmdEndRenderPass(device->commands);
    return TX_OK;
}

tx_status vk_fill_as_target(tx_device *const device, const tx_texture *const texture, VkImage image,
                            tx_error *const error)
{
    vk_resource *pass;
    TX_TRY(make_pass(device, texture, &pass, error));
    for (int32_t k = 0; k < texture->level_count; k++)
        for (int32_t layer = 0; layer < texture->levels[k].size[2]; layer++) {
            tx_program program;
            tx_image picture;
            TX_TRY(tx_program_for_fill(texture, k, layer, &program, &picture, error));
            const tx_status status =
                paint(device, &(const slice){texture, image, pass->render_pass, k, layer}, &program, &picture,
                      error);
            tx_image_destroy(&picture);
            TX_TRY(status);
        }
    return TX_OK;
}
