/* Pipelines, kept for the life of the device so that cases reuse them. */
#include "drivers/vulkan/vulkan_device.h"
#include "util/embedded.h"

#include <stdio.h>
#include <stdlib.h>

static tx_status make_layout(const tx_device *const device, vk_pipeline *const entry, tx_error *const error)
{
    const VkShaderStageFlags stages = VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT;
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
         (uint32_t)entry->key.variant.constants[TX_CONSTANT_MAPS], stages, NULL},
        {1, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, stages, NULL},
        {2, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_COMPUTE_BIT, NULL}};
    const bool compute = entry->key.variant.kind == TX_PROGRAM_LOOKUP_COMPUTE;
    const VkDescriptorSetLayoutCreateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                 .bindingCount = compute ? 3 : 2,
                                                 .pBindings = bindings};
    VK_TRY(vkCreateDescriptorSetLayout(device->device, &set, NULL, &entry->set_layout));
    const VkPushConstantRange params = {VK_SHADER_STAGE_ALL, 0, sizeof(tx_params)};
    const VkPipelineLayoutCreateInfo layout = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                               .setLayoutCount = 1,
                                               .pSetLayouts = &entry->set_layout,
                                               .pushConstantRangeCount = 1,
                                               .pPushConstantRanges = &params};
    VK_TRY(vkCreatePipelineLayout(device->device, &layout, NULL, &entry->layout));
    return TX_OK;
}

/* The build numbers a program's binaries by texture type, with the rip-map's last. */
static int binary_of(const tx_variant *const variant)
{
    return variant->constants[TX_CONSTANT_RIP] ? TX_TEXTURE_TYPE_COUNT : (int)variant->type;
}

static tx_status load_stage(const tx_device *const device, const char *const program, const int type,
                            VkPipelineShaderStageCreateInfo *const stage, tx_error *const error)
{
    char name[64];
    snprintf(name, sizeof name, "%s_%d.spv", program, type);
    const tx_embedded *const file = tx_embedded_find(tx_vulkan_files, name);
    const VkShaderModuleCreateInfo module = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = file->size, .pCode = file->data};
    VK_TRY(vkCreateShaderModule(device->device, &module, NULL, &stage->module));
    return TX_OK;
}

static VkPipelineColorBlendAttachmentState blend_state(const tx_blend blend)
{
    static const VkBlendOp OPERATIONS[TX_BLEND_COUNT] = {[TX_BLEND_SUBTRACT] = VK_BLEND_OP_SUBTRACT,
                                                         [TX_BLEND_REVERSE_SUBTRACT] =
                                                             VK_BLEND_OP_REVERSE_SUBTRACT,
                                                         [TX_BLEND_MIN] = VK_BLEND_OP_MIN,
                                                         [TX_BLEND_MAX] = VK_BLEND_OP_MAX};
    const VkBlendFactor destination = blend == TX_BLEND_OVER || blend == TX_BLEND_STRAIGHT_OVER
                                          ? VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA
                                          : VK_BLEND_FACTOR_ONE;
    return (VkPipelineColorBlendAttachmentState){
        .blendEnable = blend != TX_BLEND_NONE,
        .srcColorBlendFactor =
            blend == TX_BLEND_STRAIGHT_OVER ? VK_BLEND_FACTOR_SRC_ALPHA : VK_BLEND_FACTOR_ONE,
        .dstColorBlendFactor = destination,
        .colorBlendOp = OPERATIONS[blend],
        .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
        .dstAlphaBlendFactor = destination,
        .alphaBlendOp = OPERATIONS[blend],
        .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT |
                          VK_COLOR_COMPONENT_A_BIT};
}

static tx_status build_graphics(const tx_device *const device, vk_pipeline *const entry,
                                VkRenderPass render_pass, VkPipelineShaderStageCreateInfo stages[2],
                                tx_error *const error)
{
    const vk_pipeline_key *const key = &entry->key;
    const bool scene = key->variant.kind == TX_PROGRAM_SCENE;
    stages[0].stage = VK_SHADER_STAGE_VERTEX_BIT;
    stages[1].stage = VK_SHADER_STAGE_FRAGMENT_BIT;
    TX_TRY(load_stage(device, scene ? "scene_vertex" : "cover", 0, &stages[0], error));
    TX_TRY(load_stage(device, scene ? "scene_fragment" : "lookup_fragment", binary_of(&key->variant),
                      &stages[1], error));
    const VkVertexInputBindingDescription binding = {0, sizeof(tx_vertex), VK_VERTEX_INPUT_RATE_VERTEX};
    VkVertexInputAttributeDescription attributes[4];
    for (uint32_t i = 0; i < 4; i++)
        attributes[i] = (VkVertexInputAttributeDescription){i, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 16 * i};
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = scene,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = scene ? 4 : 0,
        .pVertexAttributeDescriptions = attributes};
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1};
    /* With clockwise as the front, tx_cull has the values of VkCullModeFlags. */
    const VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = key->cull,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = (VkSampleCountFlagBits)key->samples};
    const VkPipelineDepthStencilStateCreateInfo depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = (VkBool32)key->depth_test,
        .depthWriteEnable = (VkBool32)key->depth_write,
        .depthCompareOp = (VkCompareOp)key->compare};
    const VkPipelineColorBlendAttachmentState attachment = blend_state(key->blend);
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment};
    const VkDynamicState varying[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = 2,
        .pDynamicStates = varying};
    const VkGraphicsPipelineCreateInfo pipeline = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                                   .stageCount = 2,
                                                   .pStages = stages,
                                                   .pVertexInputState = &input,
                                                   .pInputAssemblyState = &assembly,
                                                   .pViewportState = &viewport,
                                                   .pRasterizationState = &raster,
                                                   .pMultisampleState = &multisample,
                                                   .pDepthStencilState = &depth,
                                                   .pColorBlendState = &blend,
                                                   .pDynamicState = &dynamic,
                                                   .layout = entry->layout,
                                                   .renderPass = render_pass};
    VK_TRY(vkCreateGraphicsPipelines(device->device, VK_NULL_HANDLE, 1, &pipeline, NULL, &entry->pipeline));
    return TX_OK;
}

static tx_status build_compute(const tx_device *const device, vk_pipeline *const entry,
                               VkPipelineShaderStageCreateInfo *const stage, tx_error *const error)
{
    stage->stage = VK_SHADER_STAGE_COMPUTE_BIT;
    TX_TRY(load_stage(device, "lookup_compute", binary_of(&entry->key.variant), stage, error));
    const VkComputePipelineCreateInfo pipeline = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .stage = *stage, .layout = entry->layout};
    VK_TRY(vkCreateComputePipelines(device->device, VK_NULL_HANDLE, 1, &pipeline, NULL, &entry->pipeline));
    return TX_OK;
}

tx_status vk_get_pipeline(tx_device *const device, const vk_pipeline_key *const key, VkRenderPass render_pass,
                          const vk_pipeline **const out, tx_error *const error)
{
    for (*out = device->pipelines; *out; *out = (*out)->next)
        if ((*out)->pipeline && memcmp(&(*out)->key, key, sizeof *key) == 0)
            return TX_OK;
    vk_pipeline *const entry = calloc(1, sizeof *entry);
    if (!entry)
        return TX_OUT_OF_MEMORY(error);
    *entry = (vk_pipeline){.key = *key, .next = device->pipelines};
    *out = device->pipelines = entry;
    TX_TRY(make_layout(device, entry, error));
    VkSpecializationMapEntry places[TX_CONSTANT_COUNT];
    for (uint32_t i = 0; i < TX_CONSTANT_COUNT; i++)
        places[i] = (VkSpecializationMapEntry){i, 4 * i, 4};
    const VkSpecializationInfo constants = {TX_CONSTANT_COUNT, places, sizeof key->variant.constants,
                                            key->variant.constants};
    const VkPipelineShaderStageCreateInfo stage = {.sType =
                                                       VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                   .pName = "main",
                                                   .pSpecializationInfo = &constants};
    VkPipelineShaderStageCreateInfo stages[2] = {stage, stage};
    const tx_status status = render_pass ? build_graphics(device, entry, render_pass, stages, error)
                                         : build_compute(device, entry, stages, error);
    for (int i = 0; i < 2; i++)
        vkDestroyShaderModule(device->device, stages[i].module, NULL);
    return status;
}

void vk_destroy_pipelines(tx_device *const device)
{
    while (device->pipelines) {
        vk_pipeline *const doomed = device->pipelines;
        device->pipelines = doomed->next;
        vkDestroyPipeline(device->device, doomed->pipeline, NULL);
        vkDestroyPipelineLayout(device->device, doomed->layout, NULL);
        vkDestroyDescriptorSetLayout(device->device, doomed->set_layout, NULL);
        free(doomed);
    }
}
