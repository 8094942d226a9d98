/* Samplers, and whether the device can read a program's units. */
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

static tx_status check_view(const tx_device *const device, const tx_binding *const binding,
                            tx_error *const error)
{
    const tx_texture *const texture = binding->texture;
    const vk_optional *const has = &device->optional;
    const VkBorderColor border = border_color(binding);
    if (texture->type == TX_TEXTURE_CUBE_ARRAY && !device->features.imageCubeArray)
        return TX_LACKS(error, "imageCubeArray");
    if (tx_texture_is_cube(texture->type) && binding->sampler.separate_faces &&
        !has->separate_faces.nonSeamlessCubeMap)
        return TX_LACKS(error, VK_EXT_NON_SEAMLESS_CUBE_MAP_EXTENSION_NAME);
    if (!tx_texture_is_swizzled(texture))
        return TX_OK;
    if (!has->subset.imageViewFormatSwizzle)
        return TX_LACKS(error, "imageViewFormatSwizzle");
    if (binding->sampler.reduction && !device->min_max_swizzles)
        return TX_LACKS(error, "filterMinmaxImageComponentMapping");
    for (int c = 0; c < 4; c++)
        if (tx_format_describe(texture->format)->depth && texture->swizzle[c] == TX_SWIZZLE_ONE)
            return TX_LACKS(error, "a swizzle to 1 on a depth format");
    if ((border == VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK || border == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT) &&
        !has->border_swizzle.borderColorSwizzle)
        return TX_LACKS(error, VK_EXT_BORDER_COLOR_SWIZZLE_EXTENSION_NAME);
    return TX_OK;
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
    TX_TRY(check_view(device, binding, error));
    TX_TRY(tx_check_depths(binding->texture, error));
    if (sampler->reduction && !device->min_max)
        return TX_LACKS(error, VK_EXT_SAMPLER_FILTER_MINMAX_EXTENSION_NAME);
    if (sampler->reduction)
        TX_TRY(vk_require_format(device, format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_MINMAX_BIT,
                                 "min and max reduction of", name, error));
    if (sampler->compare && !device->optional.subset.mutableComparisonSamplers)
        return TX_LACKS(error, "mutableComparisonSamplers");
    if (tx_binding_filters_linearly(binding) && !sampler->compare)
        TX_TRY(vk_require_format(device, format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT,
                                 "linear filtering of", name, error));
    if (tx_binding_uses_wrap(binding, TX_WRAP_MIRROR_CLAMP_TO_EDGE) && !device->mirror_clamp)
        return TX_LACKS(error, VK_KHR_SAMPLER_MIRROR_CLAMP_TO_EDGE_EXTENSION_NAME);
    if (border_color(binding) == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT &&
        !device->optional.border.customBorderColors)
        return TX_LACKS(error, VK_EXT_CUSTOM_BORDER_COLOR_EXTENSION_NAME);
    if (sampler->max_anisotropy > 1 &&
        (!device->features.samplerAnisotropy || sampler->max_anisotropy > limits->maxSamplerAnisotropy))
        return TX_LACKS(error, "anisotropy of %g", sampler->max_anisotropy);
    if (sampler->lod_bias != 0 &&
        (!device->optional.subset.samplerMipLodBias || fabsf(sampler->lod_bias) > limits->maxSamplerLodBias))
        return TX_LACKS(error, "a LOD bias of %g", sampler->lod_bias);
    return TX_OK;
}

vk_usage vk_usage_of(const tx_program *const program)
{
    /* Up to two blank maps, each with its staging buffer, and a buffer of vertices or results. */
    vk_usage usage = {.allocations = 5, .samplers = 2};
    for (const tx_unit *unit = program->units; unit < program->units + program->unit_count; unit++) {
        const tx_binding binding = tx_binding_make(&unit->texture, &unit->sampler, &unit->read);
        const tx_texture *const texture = &unit->texture;
        usage.allocations += 1 + (uint32_t)texture->level_count * (texture->path.rectangles ? 8 : 1);
        /* Each slice that a shader fills has a blank map and a picture of its own, and perhaps samples. */
        const bool by_shader = texture->fill == TX_FILLED_BY_RENDERING || texture->fill > TX_FILLED_BY_BLIT;
        const uint32_t slices =
            by_shader
                ? (uint32_t)(texture->level_count * (texture->levels[0].size[2] + texture->path.first_layer))
                : 0;
        usage.allocations += (4U + (texture->fill == TX_FILLED_BY_RESOLVE)) * slices +
                             (texture->fill == TX_FILLED_BY_COPY || texture->fill == TX_FILLED_BY_BLIT);
        usage.samplers += 1 + 2 * slices;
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
    const uint32_t samplers = (uint32_t)tx_imax(program->unit_count, program->map_count + 1);
    if (!device->can_draw && !tx_variant_computes(&program->variant))
        return TX_LACKS(error, "a graphics queue");
    if (program->path.uniform_index && !device->features.shaderSampledImageArrayDynamicIndexing)
        return TX_LACKS(error, "shaderSampledImageArrayDynamicIndexing");
    if (program->path.sampler_binding == TX_SAMPLER_IN_TEXTURE)
        return TX_LACKS(error, "sampler state in a texture object, which is GL's");
    if (program->variant.constants[TX_CONSTANT_SEPARATE_STAGES] &&
        !device->optional.libraries.graphicsPipelineLibrary)
        return TX_LACKS(error, VK_EXT_GRAPHICS_PIPELINE_LIBRARY_EXTENSION_NAME);
    if (samplers > limits->maxPerStageDescriptorSamplers ||
        samplers > limits->maxPerStageDescriptorSampledImages)
        return TX_LACKS(error, "%u samplers in one stage (maxPerStageDescriptorSamplers)", samplers);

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
    if (vk_usage_of(program).allocations > limits->maxMemoryAllocationCount ||
        vk_usage_of(program).samplers > limits->maxSamplerAllocationCount)
        return TX_LACKS(error,
                        "so many objects at once (maxMemoryAllocationCount and maxSamplerAllocationCount)");
    const uint32_t borders = vk_usage_of(program).custom_border_samplers;
    return borders > device->custom_border_samplers
               ? TX_LACKS(error, "%u custom borders at once (maxCustomBorderColorSamplers)", borders)
               : TX_OK;
}

tx_status vk_make_sampler(const tx_device *const device, const tx_binding *const binding,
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
    const tx_texture *const texture = binding->texture;
    const VkBorderColor border = border_color(binding);
    const bool integers = tx_format_is_integer(texture->format);
    VkSamplerCreateInfo sampler = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .flags = tx_texture_is_cube(texture->type) && state->separate_faces
                     ? VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT
                     : 0,
        .magFilter = (VkFilter)state->mag,
        .minFilter = (VkFilter)state->min,
        .addressModeU = modes[0],
        .addressModeV = modes[1],
        .addressModeW = modes[2],
        .anisotropyEnable = state->max_anisotropy > 1,
        .maxAnisotropy = state->max_anisotropy,
        .compareEnable = state->compare != TX_TAP_COMPARE_NONE,
        .compareOp = (VkCompareOp)tx_imax(0, (int32_t)state->compare - TX_TAP_COMPARE_NEVER),
        /* Each integer colour follows its twin. */
        .borderColor = (VkBorderColor)(border + integers),
        .unnormalizedCoordinates = state->unnormalized};
    if (!state->unnormalized) {
        sampler.mipmapMode =
            state->mip == TX_MIP_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST;
        sampler.mipLodBias = state->lod_bias;
        sampler.minLod = state->min_lod;
        sampler.maxLod = state->max_lod;
    }

    VkSamplerCustomBorderColorCreateInfoEXT custom = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT,
        .format = vk_format(texture->format)};
    memcpy(custom.customBorderColor.float32, state->border, sizeof state->border);
    if (integers)
        tx_integer_border(state, custom.customBorderColor.uint32);
    sampler.pNext = border == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT ? &custom : NULL;
    const VkSamplerBorderColorComponentMappingCreateInfoEXT mapping = {
        VK_STRUCTURE_TYPE_SAMPLER_BORDER_COLOR_COMPONENT_MAPPING_CREATE_INFO_EXT, sampler.pNext,
        vk_components(texture), tx_format_describe(texture->format)->encoding == TX_ENCODING_SRGB};
    sampler.pNext = tx_texture_is_swizzled(texture) && device->optional.border_swizzle.borderColorSwizzle
                        ? &mapping
                        : sampler.pNext;
    const VkSamplerReductionModeCreateInfo reduction = {VK_STRUCTURE_TYPE_SAMPLER_REDUCTION_MODE_CREATE_INFO,
                                                        sampler.pNext,
                                                        (VkSamplerReductionMode)state->reduction};
    sampler.pNext = state->reduction ? &reduction : sampler.pNext;
    VK_TRY(vkCreateSampler(device->device, &sampler, NULL, out));
    return TX_OK;
}
