/* The fixed-function state of a draw. */
#include "drivers/vulkan/vulkan_device.h"

tx_status vk_check_draw(const tx_device *const device, const tx_format target, const tx_draw *const draw,
                        tx_error *const error)
{
    const vk_optional *const has = &device->optional;
    const bool by_function = draw->location >= TX_LOCATION_AT_OFFSET;
    const struct {
        bool needed, present;
        const char *name;
    } FEATURES[] = {
        {tx_draw_uses_factors(draw, TX_FACTOR_SRC1_COLOR, TX_FACTOR_ONE_MINUS_SRC1_ALPHA),
         device->features.dualSrcBlend, "dualSrcBlend"},
        {tx_draw_uses_factors(draw, TX_FACTOR_CONSTANT_ALPHA, TX_FACTOR_ONE_MINUS_CONSTANT_ALPHA),
         has->subset.constantAlphaColorBlendFactors, "constantAlphaColorBlendFactors"},
        {tx_blend_is_advanced(draw->blend), has->advanced_blend.advancedBlendCoherentOperations,
         VK_EXT_BLEND_OPERATION_ADVANCED_EXTENSION_NAME ", with coherent operations"},
        {tx_draw_shades_samples(draw) || by_function, device->features.sampleRateShading,
         "sampleRateShading"},
        {by_function, has->subset.shaderSampleRateInterpolationFunctions,
         "shaderSampleRateInterpolationFunctions"},
        {draw->provoking_last, has->provoking.provokingVertexLast, VK_EXT_PROVOKING_VERTEX_EXTENSION_NAME},
        {draw->depth_clamp, device->features.depthClamp, "depthClamp"},
    };
    for (size_t i = 0; i < TX_COUNT(FEATURES); i++)
        if (FEATURES[i].needed && !FEATURES[i].present)
            return TX_LACKS(error, "%s", FEATURES[i].name);
    return draw->blend == TX_BLEND_NONE
               ? TX_OK
               : vk_require_format(device, vk_format(target), VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT,
                                   "blending into", tx_format_describe(target)->name, error);
}

/* Factors, operations and each run of advanced modes are in Vulkan's order. */
static VkPipelineColorBlendAttachmentState blend_state(const tx_draw *const draw)
{
    const tx_blender blender = tx_draw_blender(draw);
    VkPipelineColorBlendAttachmentState state = {.blendEnable = draw->blend != TX_BLEND_NONE,
                                                 .srcColorBlendFactor = (VkBlendFactor)blender.color.src,
                                                 .dstColorBlendFactor = (VkBlendFactor)blender.color.dst,
                                                 .colorBlendOp = (VkBlendOp)blender.color.op,
                                                 .srcAlphaBlendFactor = (VkBlendFactor)blender.alpha.src,
                                                 .dstAlphaBlendFactor = (VkBlendFactor)blender.alpha.dst,
                                                 .alphaBlendOp = (VkBlendOp)blender.alpha.op,
                                                 .colorWriteMask = 15 & ~draw->kept_channels};
    if (tx_blend_is_advanced(draw->blend))
        state.colorBlendOp = state.alphaBlendOp =
            (VkBlendOp)(draw->blend >= TX_BLEND_HSL_HUE
                            ? VK_BLEND_OP_HSL_HUE_EXT + (draw->blend - TX_BLEND_HSL_HUE)
                            : VK_BLEND_OP_MULTIPLY_EXT + (draw->blend - TX_BLEND_MULTIPLY));
    return state;
}

vk_pipeline_key vk_key_of(const tx_program *const program, const tx_draw *const draw, const VkFormat color,
                          const VkFormat depth, const int32_t samples)
{
    return (vk_pipeline_key){.variant = program->variant,
                             .color_format = color,
                             .depth_format = depth,
                             .samples = (VkSampleCountFlagBits)samples,
                             .blend = blend_state(draw),
                             .cull = draw->cull,
                             .depth_test = draw->depth.test,
                             .depth_write = draw->depth.write,
                             .compare = (VkCompareOp)draw->depth.compare,
                             .depth_clamp = draw->depth_clamp,
                             .sample_shading = draw->sample_shading,
                             .alpha_to_coverage = draw->alpha_to_coverage,
                             .provoking_last = draw->provoking_last};
}
