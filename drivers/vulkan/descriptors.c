/* Descriptor sets. */
#include "drivers/vulkan/vulkan_device.h"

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
                              const vk_pipeline *const pipeline, VkBuffer results, vk_filler *const fill,
                              VkDescriptorSet *const out, tx_error *const error)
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
        TX_TRY(
            vk_make_unit(device, program->map_count ? &program->units[i] : &blank, fill, &images[i], error));
    TX_TRY(vk_make_unit(
        device, program->unit_count > program->map_count ? &program->units[program->map_count] : &blank, fill,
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
