/* Pipelines, kept for the life of the device so that cases reuse them. */
#include "drivers/vulkan/vulkan_device.h"
#include "util/embedded.h"

#include <stdio.h>
#include <stdlib.h>

static tx_status make_layout(const tx_device *const device, vk_pipeline *const entry, tx_error *const error)
{
    VkDescriptorSetLayoutBinding bindings[VK_MOST_BINDINGS];
    const uint32_t count = vk_list_bindings(&entry->key.variant, bindings);
    const VkDescriptorSetLayoutCreateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                 .bindingCount = count,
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

/* shaders.cmake names the binaries. */
static tx_status load_stage(const tx_device *const device, const char *const program,
                            const tx_variant *const variant, VkPipelineShaderStageCreateInfo *const stage,
                            tx_error *const error)
{
    const int32_t *const constants = variant->constants;
    const int type = variant->kind == TX_PROGRAM_FILL ? 0
                     : constants[TX_CONSTANT_RIP]     ? TX_TEXTURE_TYPE_COUNT
                                                      : (int)variant->type;
    char name[64];
    snprintf(name, sizeof name, "%s_%d_%d_%d_%d_%d.spv", program, type, constants[TX_CONSTANT_SAMPLED],
             constants[TX_CONSTANT_LOCATION], constants[TX_CONSTANT_DUAL_SOURCE],
             constants[TX_CONSTANT_SHAPE]);
    const tx_embedded *const file = tx_embedded_find(tx_vulkan_files, name);
    const VkShaderModuleCreateInfo module = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = file->size, .pCode = file->data};
    VK_TRY(vkCreateShaderModule(device->device, &module, NULL, &stage->module));
    return TX_OK;
}

static tx_status load_stages(const tx_device *const device, const tx_variant *const variant,
                             VkPipelineShaderStageCreateInfo stages[2], tx_error *const error)
{
    static const char *const PROGRAMS[][2] = {[TX_PROGRAM_LOOKUP_FRAGMENT] = {"cover", "lookup_fragment"},
                                              [TX_PROGRAM_LOOKUP_VERTEX] = {"lookup_vertex", "relay"},
                                              [TX_PROGRAM_SCENE] = {"scene_vertex", "scene_fragment"},
                                              [TX_PROGRAM_FILL] = {"cover", "fill"}};
    const int32_t shape = variant->constants[TX_CONSTANT_SHAPE];
    const bool vertices_read = variant->kind == TX_PROGRAM_LOOKUP_VERTEX,
               fed = variant->kind == TX_PROGRAM_LOOKUP_FRAGMENT && shape;
    /* Of the stage that reads no map, only a scene's has more than one binary. */
    const tx_variant plain = {.constants[TX_CONSTANT_SHAPE] = variant->kind == TX_PROGRAM_SCENE ? shape : 0};
    stages[0].stage = VK_SHADER_STAGE_VERTEX_BIT;
    stages[1].stage = VK_SHADER_STAGE_FRAGMENT_BIT;
    TX_TRY(load_stage(device, fed ? "feed" : PROGRAMS[variant->kind][0], vertices_read ? variant : &plain,
                      &stages[0], error));
    return load_stage(device, PROGRAMS[variant->kind][1], vertices_read ? &plain : variant, &stages[1],
                      error);
}

/* Each library takes its own part of the whole pipeline's state. */
static tx_status link_apart(const tx_device *const device, const VkGraphicsPipelineCreateInfo *const whole,
                            vk_pipeline *const entry, tx_error *const error)
{
    static const VkGraphicsPipelineLibraryFlagsEXT PARTS[2] = {
        VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
            VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
        VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT |
            VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT};
    for (int i = 0; i < 2; i++) {
        const VkGraphicsPipelineLibraryCreateInfoEXT part = {
            VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, NULL, PARTS[i]};
        VkGraphicsPipelineCreateInfo library = *whole;
        library.pNext = &part;
        library.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
        library.stageCount = 1;
        library.pStages += i;
        VK_TRY(vkCreateGraphicsPipelines(device->device, VK_NULL_HANDLE, 1, &library, NULL,
                                         &entry->libraries[i]));
    }
    const VkPipelineLibraryCreateInfoKHR parts = {VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, NULL, 2,
                                                  entry->libraries};
    const VkGraphicsPipelineCreateInfo linked = {
        .sType = whole->sType, .pNext = &parts, .layout = whole->layout, .renderPass = whole->renderPass};
    VK_TRY(vkCreateGraphicsPipelines(device->device, VK_NULL_HANDLE, 1, &linked, NULL, &entry->pipeline));
    return TX_OK;
}

static tx_status build_graphics(const tx_device *const device, vk_pipeline *const entry,
                                VkRenderPass render_pass, VkPipelineShaderStageCreateInfo stages[2],
                                tx_error *const error)
{
    const vk_pipeline_key *const key = &entry->key;
    const bool scene = key->variant.kind == TX_PROGRAM_SCENE;
    const bool points = tx_variant_draws_points(&key->variant);
    TX_TRY(load_stages(device, &key->variant, stages, error));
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
        .topology = points ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1};
    const VkPipelineRasterizationProvokingVertexStateCreateInfoEXT last = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
        .provokingVertexMode = VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT};
    const VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .pNext = key->provoking_last ? &last : NULL,
        .depthClampEnable = key->depth_clamp,
        .cullMode = key->cull,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = key->samples,
        .sampleShadingEnable = key->sample_shading,
        .minSampleShading = 1,
        .alphaToCoverageEnable = key->alpha_to_coverage};
    const VkPipelineDepthStencilStateCreateInfo depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = key->depth_test,
        .depthWriteEnable = key->depth_write,
        .depthCompareOp = key->compare};
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = key->color_format != VK_FORMAT_UNDEFINED,
        .pAttachments = &key->blend};
    const VkDynamicState varying[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR,
                                      VK_DYNAMIC_STATE_BLEND_CONSTANTS};
    const VkPipelineDynamicStateCreateInfo dynamic = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = TX_COUNT(varying),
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
    if (key->variant.constants[TX_CONSTANT_SEPARATE_STAGES])
        return link_apart(device, &pipeline, entry, error);
    VK_TRY(vkCreateGraphicsPipelines(device->device, VK_NULL_HANDLE, 1, &pipeline, NULL, &entry->pipeline));
    return TX_OK;
}

static tx_status build_compute(const tx_device *const device, vk_pipeline *const entry,
                               VkPipelineShaderStageCreateInfo *const stage, tx_error *const error)
{
    stage->stage = VK_SHADER_STAGE_COMPUTE_BIT;
    TX_TRY(load_stage(device, entry->key.variant.kind == TX_PROGRAM_STORE ? "store" : "lookup_compute",
                      &entry->key.variant, stage, error));
    const VkComputePipelineCreateInfo pipeline = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .stage = *stage, .layout = entry->layout};
    VK_TRY(vkCreateComputePipelines(device->device, VK_NULL_HANDLE, 1, &pipeline, NULL, &entry->pipeline));
    return TX_OK;
}

tx_status vk_get_pipeline(tx_device *const device, const vk_pipeline_key *const key, VkRenderPass render_pass,
                          const vk_pipeline **const out, tx_error *const error)
{
    for (vk_pipeline **link = &device->pipelines; *link; link = &(*link)->next) {
        vk_pipeline *const found = *link;
        if (!found->pipeline || memcmp(&found->key, key, sizeof *key) != 0)
            continue;
        *link = found->next;
        found->next = device->pipelines;
        *out = device->pipelines = found;
        return TX_OK;
    }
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

void vk_bind(const tx_device *const device, const vk_bound *const program, const VkPipelineBindPoint point)
{
    vkCmdBindPipeline(device->commands, point, program->pipeline->pipeline);
    vkCmdBindDescriptorSets(device->commands, point, program->pipeline->layout, 0, 1, &program->set, 0, NULL);
    vkCmdPushConstants(device->commands, program->pipeline->layout, VK_SHADER_STAGE_ALL, 0,
                       sizeof program->params, &program->params);
    if (point == VK_PIPELINE_BIND_POINT_GRAPHICS)
        vkCmdSetBlendConstants(device->commands, program->blend_constant);
}

void vk_drop_pipelines(tx_device *const device, size_t kept)
{
    vk_pipeline **link = &device->pipelines;
    for (; *link && kept; kept--)
        link = &(*link)->next;
    while (*link) {
        vk_pipeline *const doomed = *link;
        *link = doomed->next;
        vkDestroyPipeline(device->device, doomed->pipeline, NULL);
        for (int i = 0; i < 2; i++)
            vkDestroyPipeline(device->device, doomed->libraries[i], NULL);
        vkDestroyPipelineLayout(device->device, doomed->layout, NULL);
        vkDestroyDescriptorSetLayout(device->device, doomed->set_layout, NULL);
        free(doomed);
    }
}
