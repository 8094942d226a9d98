/* Uploads, mip blits, samplers and descriptors. */
#include "drivers/vulkan/vulkan_device.h"

/* A standard colour serves if it matches in the channels that the format has. */
static VkBorderColor border_color(const tx_binding *const binding)
{
    static const struct {
        VkBorderColor name;
        float rgba[4];
    } STANDARD[] = {{VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK, {0, 0, 0, 0}},
                    {VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK, {0, 0, 0, 1}},
                    {VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE, {1, 1, 1, 1}}};
    if (!tx_binding_uses_wrap(binding, TX_WRAP_CLAMP_TO_BORDER))
        return STANDARD[0].name;
    const int32_t channels[2] = {4, tx_format_describe(binding->texture->format)->channels};
    for (size_t i = 0; i < 2 * TX_COUNT(STANDARD); i++) {
        bool same = true;
        for (int32_t c = 0; c < channels[i / 3]; c++)
            same = same && binding->sampler.border[c] == STANDARD[i % 3].rgba[c];
        if (same)
            return STANDARD[i % 3].name;
    }
    return VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
}

static tx_status check_unit(const tx_device *const device, const tx_binding *const binding,
                            tx_error *const error)
{
    const VkPhysicalDeviceLimits *const limits = &device->properties.limits;
    const tx_sampler *const sampler = &binding->sampler;
    const VkFormat format = vk_format(binding->texture->format);
    const char *const name = tx_format_describe(binding->texture->format)->name;
    TX_TRY(vk_require_format(device, format,
                             VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT,
                             "sampling", name, error));
    if (tx_binding_filters_linearly(binding))
        TX_TRY(vk_require_format(device, format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT,
                                 "linear filtering of", name, error));
    if (tx_binding_uses_wrap(binding, TX_WRAP_MIRROR_CLAMP_TO_EDGE) && !device->mirror_clamp)
        return TX_LACKS(error, VK_KHR_SAMPLER_MIRROR_CLAMP_TO_EDGE_EXTENSION_NAME);
    if (border_color(binding) == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT && !device->custom_border)
        return TX_LACKS(error, VK_EXT_CUSTOM_BORDER_COLOR_EXTENSION_NAME);
    if (sampler->max_anisotropy > 1 &&
        (!device->features.samplerAnisotropy || sampler->max_anisotropy > limits->maxSamplerAnisotropy))
        return TX_LACKS(error, "anisotropy of %g", sampler->max_anisotropy);
    if (sampler->lod_bias != 0 && (!device->mip_bias || fabsf(sampler->lod_bias) > limits->maxSamplerLodBias))
        return TX_LACKS(error, "a LOD bias of %g", sampler->lod_bias);
    return TX_OK;
}

vk_usage vk_usage_of(const tx_program *const program)
{
    /* Up to two blank maps, each with its staging buffer, and a buffer of vertices or results. */
    vk_usage usage = {.allocations = 5, .samplers = 2};
    for (const tx_unit *unit = program->units; unit < program->units + program->unit_count; unit++) {
        const tx_binding binding = tx_binding_make(&unit->texture, &unit->sampler, &unit->read);
        usage.allocations += 1 + (uint32_t)unit->texture.level_count;
        usage.samplers++;
        usage.custom_border_samplers += border_color(&binding) == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
        usage.bytes += tx_level_texel_count(&unit->texture.levels[0]) *
                       (size_t)tx_format_describe(unit->texture.format)->bytes;
    }
    return usage;
}

tx_status vk_check_program(const tx_device *const device, const tx_program *const program,
                           tx_error *const error)
{
    const VkPhysicalDeviceLimits *const limits = &device->properties.limits;
    if (!device->can_draw && program->variant.kind != TX_PROGRAM_LOOKUP_COMPUTE)
        return TX_LACKS(error, "a graphics queue");
    if ((uint32_t)program->map_count >= limits->maxPerStageDescriptorSamplers ||
        (uint32_t)program->map_count >= limits->maxPerStageDescriptorSampledImages)
        return TX_LACKS(error, "%d samplers in one stage (maxPerStageDescriptorSamplers)",
                        program->map_count + 1);

    const bool gather = program->read.operation == TX_OP_GATHER;
    for (int i = 0; i < 3; i++) {
        const int32_t offset = program->read.offset[i];
        if (offset < (gather ? limits->minTexelGatherOffset : limits->minTexelOffset) ||
            offset > (int32_t)(gather ? limits->maxTexelGatherOffset : limits->maxTexelOffset))
            return TX_LACKS(error, "a texel offset of %d", offset);
    }
    for (int32_t i = 0; i < program->unit_count; i++) {
        const tx_binding binding =
            tx_binding_make(&program->units[i].texture, &program->units[i].sampler, &program->read);
        TX_TRY(check_unit(device, &binding, error));
    }
    const uint32_t borders = vk_usage_of(program).custom_border_samplers;
    return borders > device->custom_border_samplers
               ? TX_LACKS(error, "%u custom borders at once (maxCustomBorderColorSamplers)", borders)
               : TX_OK;
}

static tx_status make_sampler(const tx_device *const device, const tx_binding *const binding,
                              VkSampler *const out, tx_error *const error)
{
    const tx_sampler *const state = &binding->sampler;
    VkSamplerAddressMode modes[3];
    /* tx_wrap is in the order of VkSamplerAddressMode. */
    for (int32_t i = 0; i < 3; i++)
        modes[i] =
            i < binding->axes && (state->wrap[i] != TX_WRAP_MIRROR_CLAMP_TO_EDGE || device->mirror_clamp)
                ? (VkSamplerAddressMode)state->wrap[i]
                : VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    VkSamplerCustomBorderColorCreateInfoEXT custom = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT,
        .format = vk_format(binding->texture->format)};
    memcpy(custom.customBorderColor.float32, state->border, sizeof state->border);
    const VkBorderColor border = border_color(binding);
    const VkSamplerCreateInfo sampler = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                         .pNext = border == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT ? &custom : NULL,
                                         .magFilter = (VkFilter)state->mag,
                                         .minFilter = (VkFilter)state->min,
                                         .mipmapMode = state->mip == TX_MIP_LINEAR
                                                           ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                           : VK_SAMPLER_MIPMAP_MODE_NEAREST,
                                         .addressModeU = modes[0],
                                         .addressModeV = modes[1],
                                         .addressModeW = modes[2],
                                         .mipLodBias = state->lod_bias,
                                         .anisotropyEnable = state->max_anisotropy > 1,
                                         .maxAnisotropy = state->max_anisotropy,
                                         .minLod = state->min_lod,
                                         .maxLod = state->max_lod,
                                         .borderColor = border};
    VK_TRY(vkCreateSampler(device->device, &sampler, NULL, out));
    return TX_OK;
}

/* Moves levels to `to` once earlier transfers are done with them. */
static void transition(const tx_device *const device, const vk_resource *const image, const int32_t first,
                       const int32_t count, const VkImageLayout from, const VkImageLayout to)
{
    const bool for_shaders = to == VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    const VkPipelineStageFlags shaders =
        VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | (device->can_draw ? VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT : 0);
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
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, (uint32_t)first, (uint32_t)count, 0,
                             VK_REMAINING_ARRAY_LAYERS}};
    vkCmdPipelineBarrier(device->commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         for_shaders ? shaders : VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1,
                         &barrier);
}

static VkImageSubresourceLayers whole_level(const tx_texture *const texture, const int32_t k)
{
    return (VkImageSubresourceLayers){VK_IMAGE_ASPECT_COLOR_BIT, (uint32_t)k, 0,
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
    const size_t size =
        tx_level_texel_count(&texture->levels[k]) * (size_t)tx_format_describe(texture->format)->bytes;
    vk_resource *staging;
    TX_TRY(vk_new_buffer(device, size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, &staging, error));
    memcpy(staging->mapped, texture->levels[k].texels, size);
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

static tx_status make_unit(tx_device *const device, const tx_unit *const unit,
                           VkDescriptorImageInfo *const out, tx_error *const error)
{
    static const VkImageViewType VIEWS[] = {VK_IMAGE_VIEW_TYPE_1D, VK_IMAGE_VIEW_TYPE_2D,
                                            VK_IMAGE_VIEW_TYPE_3D, VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                                            VK_IMAGE_VIEW_TYPE_CUBE};
    const tx_texture *const texture = &unit->texture;
    const tx_binding binding = tx_binding_make(texture, &unit->sampler, &unit->read);
    const bool generate = unit->generate;
    if (generate && !device->can_draw)
        return TX_LACKS(error, "a graphics queue");
    if (generate)
        TX_TRY(vk_require_format(device, vk_format(texture->format),
                                 VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT |
                                     VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT,
                                 "linear blits of", tx_format_describe(texture->format)->name, error));
    const VkImageCreateInfo create = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = texture->type == TX_TEXTURE_CUBE ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
        .imageType = (VkImageType)(binding.axes - 1),
        .format = vk_format(texture->format),
        .extent = extent_of(texture, 0),
        .mipLevels = (uint32_t)texture->level_count,
        .arrayLayers = whole_level(texture, 0).layerCount,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                 (generate ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0)};
    /* Vulkan has no filter without mips: a view of one level is the same thing, and keeps the LOD clamps. */
    const bool one_level = unit->sampler.mip == TX_MIP_NONE && unit->read.operation != TX_OP_FETCH;
    const VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, (uint32_t)binding.base,
                                           one_level ? 1 : (uint32_t)(binding.last - binding.base + 1), 0,
                                           create.arrayLayers};
    vk_resource *image;
    TX_TRY(vk_new_image(device, &create, VIEWS[texture->type], range, &image, error));
    transition(device, image, 0, texture->level_count, VK_IMAGE_LAYOUT_UNDEFINED,
               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (int32_t k = 0; k < texture->level_count; k++) {
        if (generate && k > 0)
            blit_level(device, texture, k, image);
        else
            TX_TRY(upload_level(device, texture, k, image, error));
        if (generate)
            transition(device, image, k, 1, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                       VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    }
    transition(device, image, 0, texture->level_count,
               generate ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    TX_TRY(make_sampler(device, &binding, &image->sampler, error));
    *out = (VkDescriptorImageInfo){image->sampler, image->view, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    return TX_OK;
}

static tx_status allocate_set(tx_device *const device, const vk_pipeline *const pipeline,
                              const uint32_t images, VkDescriptorSet *const out, tx_error *const error)
{
    vk_resource *owner;
    TX_TRY(vk_new_resource(device, &owner, error));
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                                          {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, images}};
    const VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = 1,
                                             .poolSizeCount = 2,
                                             .pPoolSizes = sizes};
    VK_TRY(vkCreateDescriptorPool(device->device, &pool, NULL, &owner->pool));
    const VkDescriptorSetAllocateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                             .descriptorPool = owner->pool,
                                             .descriptorSetCount = 1,
                                             .pSetLayouts = &pipeline->set_layout};
    VK_TRY(vkAllocateDescriptorSets(device->device, &set, out));
    return TX_OK;
}

tx_status vk_make_descriptors(tx_device *const device, const tx_program *const program,
                              const vk_pipeline *const pipeline, VkBuffer results, VkDescriptorSet *const out,
                              tx_error *const error)
{
    /* A map that specialisation leaves unread still needs a valid descriptor. */
    uint8_t blank_texel[4] = {0};
    const tx_unit blank = {.texture = {.type = TX_TEXTURE_2D,
                                       .format = TX_FORMAT_RGBA8,
                                       .level_count = 1,
                                       .levels = {{{1, 1, 1}, blank_texel}}},
                           .sampler = tx_sampler_defaults()};
    const int32_t maps = tx_imax(1, program->map_count);
    VkDescriptorImageInfo images[TX_MAX_MAPS + 1];
    for (int32_t i = 0; i < maps; i++)
        TX_TRY(make_unit(device, program->map_count ? &program->units[i] : &blank, &images[i], error));
    TX_TRY(make_unit(device,
                     program->unit_count > program->map_count ? &program->units[program->map_count] : &blank,
                     &images[maps], error));
    TX_TRY(allocate_set(device, pipeline, (uint32_t)maps + 1, out, error));
    const VkDescriptorBufferInfo buffer = {results, 0, VK_WHOLE_SIZE};
    for (uint32_t binding = 0; binding < (results ? 3 : 2); binding++) {
        const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = *out,
                                            .dstBinding = binding,
                                            .descriptorCount = binding == 0 ? (uint32_t)maps : 1,
                                            .descriptorType = binding == 2
                                                                  ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER
                                                                  : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                            .pImageInfo = binding ? &images[maps] : images,
                                            .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(device->device, 1, &write, 0, NULL);
    }
    return TX_OK;
}
