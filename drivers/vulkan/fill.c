/* Filling a texture slice by slice: as a render target, by a resolve, or by a compute shader's stores. */
#include "drivers/vulkan/vulkan_device.h"

#define RESOLVED_SAMPLES VK_SAMPLE_COUNT_4_BIT

typedef struct slice {
    const tx_texture *texture;
    VkImage image;
    VkRenderPass pass; /* unless it stores */
    int32_t level, layer;
} slice;

/* A resolve's samples are the second attachment. */
static tx_status make_pass(tx_device *const device, const tx_texture *const texture,
                           const VkImageLayout layout, VkRenderPass *const out, tx_error *const error)
{
    const bool depth = tx_format_describe(texture->format)->depth,
               resolves = texture->fill == TX_FILLED_BY_RESOLVE;
    const VkAttachmentDescription own = {.format = vk_format(texture->format),
                                         .samples = VK_SAMPLE_COUNT_1_BIT,
                                         .loadOp = texture->fill == TX_FILLED_BY_CLEAR
                                                       ? VK_ATTACHMENT_LOAD_OP_CLEAR
                                                       : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                         .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                         .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                         .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                         .initialLayout = layout,
                                         .finalLayout = layout};
    VkAttachmentDescription attachments[2] = {own, own};
    attachments[1].samples = RESOLVED_SAMPLES;

    attachments[1].storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    attachments[1].initialLayout = VK_IMAGE_LAYOUT_UNDEFINED;
    const VkAttachmentReference used[2] = {{0, layout}, {1, layout}};
    const VkSubpassDescription subpass = {.colorAttachmentCount = !depth,
                                          .pColorAttachments = &used[resolves],
                                          .pResolveAttachments = resolves ? used : NULL,
                                          .pDepthStencilAttachment = depth ? used : NULL};
    /* The slices of a 3D level are one subresource. */
    const VkSubpassDependency in_turn = {
        VK_SUBPASS_EXTERNAL, 0, VK_DRAWING_STAGES, VK_DRAWING_STAGES, VK_DRAWING_WRITES,
        VK_DRAWING_WRITES,   0};
    const VkRenderPassCreateInfo pass = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = 1U + resolves,
                                         .pAttachments = attachments,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass,
                                         .dependencyCount = 1,
                                         .pDependencies = &in_turn};
    vk_resource *owner;
    TX_TRY(vk_new_resource(device, &owner, error));
    VK_TRY(vkCreateRenderPass(device->device, &pass, NULL, &owner->render_pass));
    *out = owner->render_pass;
    return TX_OK;
}

/* Only a store sees a 3D level whole. */
static tx_status view_slice(tx_device *const device, const slice *const part, VkImageView *const out,
                            tx_error *const error)
{
    const tx_texture *const texture = part->texture;
    const int32_t axes =
        tx_imin(tx_texture_axes(texture->type), texture->fill == TX_FILLED_BY_STORES ? 3 : 2);
    const VkImageViewCreateInfo view = {.image = part->image,
                                        .viewType = (VkImageViewType)(axes - 1),
                                        .format = vk_format(texture->format),
                                        .subresourceRange = {vk_aspect(texture->format),
                                                             (uint32_t)part->level, 1,
                                                             axes == 3 ? 0 : (uint32_t)part->layer, 1}};
    return vk_new_view(device, view, out, error);
}

static tx_status make_samples(tx_device *const device, const tx_format format, const VkExtent2D extent,
                              VkImageView *const out, tx_error *const error)
{
    const VkImageCreateInfo create = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                      .imageType = VK_IMAGE_TYPE_2D,
                                      .format = vk_format(format),
                                      .extent = {extent.width, extent.height, 1},
                                      .mipLevels = 1,
                                      .arrayLayers = 1,
                                      .samples = RESOLVED_SAMPLES,
                                      .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    vk_resource *samples;
    TX_TRY(vk_new_image(device, &create, &samples, error));
    const tx_texture flat = {.type = TX_TEXTURE_2D, .format = format};
    return view_slice(device, &(const slice){.texture = &flat, .image = samples->image}, out, error);
}

static tx_status make_framebuffer(tx_device *const device, const slice *const part, const VkExtent2D extent,
                                  VkFramebuffer *const out, tx_error *const error)
{
    const bool resolves = part->texture->fill == TX_FILLED_BY_RESOLVE;
    const VkPhysicalDeviceLimits *const limits = &device->properties.limits;
    VkImageView views[2];
    vk_resource *owner;
    if (extent.width > limits->maxFramebufferWidth || extent.height > limits->maxFramebufferHeight)
        return TX_LACKS(error, "framebuffers of %u x %u", extent.width, extent.height);
    TX_TRY(view_slice(device, part, &views[0], error));
    if (resolves)
        TX_TRY(make_samples(device, part->texture->format, extent, &views[1], error));
    const VkFramebufferCreateInfo framebuffer = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                 .renderPass = part->pass,
                                                 .attachmentCount = 1U + resolves,
                                                 .pAttachments = views,
                                                 .width = extent.width,
                                                 .height = extent.height,
                                                 .layers = 1};
    TX_TRY(vk_new_resource(device, &owner, error));
    VK_TRY(vkCreateFramebuffer(device->device, &framebuffer, NULL, &owner->framebuffer));
    *out = owner->framebuffer;
    return TX_OK;
}

static tx_status prepare(tx_device *const device, const slice *const part, const tx_program *const program,
                         vk_bound *const out, tx_error *const error)
{
    const tx_texture *const texture = part->texture;
    const bool depth = tx_format_describe(texture->format)->depth;
    const VkFormat format = vk_format(texture->format);
    const vk_pipeline_key key =
        vk_key_of(program, &(const tx_draw){.depth = {depth, depth, TX_COMPARE_ALWAYS}},
                  depth ? VK_FORMAT_UNDEFINED : format, depth ? format : VK_FORMAT_UNDEFINED,
                  texture->fill == TX_FILLED_BY_RESOLVE ? RESOLVED_SAMPLES : 1);
    vk_bindings bindings = {0};
    *out = (vk_bound){.params = program->params};
    if (!part->pass)
        TX_TRY(view_slice(device, part, &bindings.stored, error));
    TX_TRY(vk_get_pipeline(device, &key, part->pass, &out->pipeline, error));
    TX_TRY(vk_make_units(device, program, NULL, &bindings, error));
    return vk_make_set(device, out->pipeline, &bindings, &out->set, error);
}

static tx_status paint(tx_device *const device, const slice *const part, const tx_program *const program,
                       const tx_image *const picture, tx_error *const error)
{
    const VkExtent2D extent = {(uint32_t)picture->width, (uint32_t)picture->height};
    const bool draws = part->texture->fill != TX_FILLED_BY_CLEAR;
    VkFramebuffer framebuffer;
    vk_bound ready;
    TX_TRY(make_framebuffer(device, part, extent, &framebuffer, error));
    if (draws)
        TX_TRY(prepare(device, part, program, &ready, error));
    /* A depth is where red is. */
    VkClearValue clear;
    memcpy(clear.color.float32, picture->pixels[0], sizeof clear.color.float32);
    vk_begin_pass(device, part->pass, framebuffer, extent, &clear, 1);
    if (draws) {
        vk_bind(device, &ready, VK_PIPELINE_BIND_POINT_GRAPHICS);
        vkCmdDraw(device->commands, 3, 1, 0, 0);
    }
    vkCmdEndRenderPass(device->commands);
    return TX_OK;
}

static tx_status store(tx_device *const device, const slice *const part, const tx_program *const program,
                       const tx_image *const picture, tx_error *const error)
{
    vk_bound ready;
    TX_TRY(prepare(device, part, program, &ready, error));
    vk_bind(device, &ready, VK_PIPELINE_BIND_POINT_COMPUTE);
    vkCmdDispatch(device->commands, (uint32_t)(picture->width + 7) / 8, (uint32_t)(picture->height + 7) / 8,
                  1);
    return TX_OK;
}

static tx_status fill_slice(tx_device *const device, const slice *const part, tx_error *const error)
{
    tx_program program;
    tx_image picture;
    TX_TRY(tx_program_for_fill(part->texture, part->level, part->layer, &program, &picture, error));
    tx_status status = vk_check_program(device, &program, error);
    if (status == TX_OK)
        status = (part->pass ? paint : store)(device, part, &program, &picture, error);
    tx_image_destroy(&picture);
    return status;
}

/* So that a resolve which is lost reads alike in every run. */
static void blacken(const tx_device *const device, const tx_format format, vk_image *const image)
{
    const VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0,
                                         VK_REMAINING_ARRAY_LAYERS};
    vk_transition(device, format, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdClearColorImage(device->commands, image->image, image->layout,
                         &(const VkClearColorValue){.float32 = {0}}, 1, &all);
}

tx_status vk_fill_by_shader(tx_device *const device, const tx_unit *const unit, vk_image *const image,
                            tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const bool stores = texture->fill == TX_FILLED_BY_STORES;
    const VkImageLayout drawn = tx_format_describe(texture->format)->depth
                                    ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                                    : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const int32_t count = tx_unit_given_levels(unit);
    slice part = {.texture = texture, .image = image->image};
    if (!stores)
        TX_TRY(make_pass(device, texture, drawn, &part.pass, error));
    if (texture->fill == TX_FILLED_BY_RESOLVE)
        blacken(device, texture->format, image);
    vk_transition(device, texture->format, image, stores ? VK_IMAGE_LAYOUT_GENERAL : drawn);
    for (int32_t n = 0; n < count; n++) {
        part.level = tx_nth_level(texture, count, n);
        for (part.layer = 0; part.layer < texture->levels[part.level].size[2]; part.layer++)
            TX_TRY(fill_slice(device, &part, error));
    }
    return TX_OK;
}
