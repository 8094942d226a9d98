/* A program's units, and descriptor sets of them. */
#include "drivers/vulkan/vulkan_device.h"

/* As the shaders number them. */
enum {
    MAPS,
    SECOND_MAP,
    WRITTEN,
    FIRST_OTHER_TEXTURE,
    SEPARATE_SAMPLER = FIRST_OTHER_TEXTURE + TX_OTHER_TEXTURES
};

tx_status vk_make_units(tx_device *const device, const tx_program *const program, vk_filler *const by_shader,
                        vk_bindings *const out, tx_error *const error)
{
    /* A map that specialisation leaves unread still needs a valid descriptor. */
    static const uint8_t BLACK[4] = {0};
    const tx_unit blank = tx_unit_of_picture(TX_FORMAT_RGBA8, BLACK, 1, 1);
    const int32_t blanks = !program->map_count,
                  count = blanks + tx_imax(program->unit_count, program->map_count + 1);
    /* The case's own comes first, since others may share its image. */
    for (int32_t n = 0; n < count; n++) {
        const int32_t place = (program->path.slot + n) % count, index = place - blanks;
        const tx_unit unit =
            index >= 0 && index < program->unit_count ? tx_program_first_unit(program, index) : blank;
        vk_image image = unit.shares_image ? out->own : (vk_image){0};
        if (!unit.shares_image)
            TX_TRY(vk_fill_image(device, &unit, by_shader, &image, error));
        if (n == 0)
            out->own = image;
        TX_TRY(vk_describe_unit(device, &unit, image.image, &out->units[place], error));
    }
    return TX_OK;
}

tx_status vk_change_unit(tx_device *const device, const tx_program *const program, vk_filler *const by_shader,
                         vk_bindings *const bindings, tx_error *const error)
{
    const tx_unit *const unit = &program->units[program->path.slot];
    return program->path.earlier_draw == TX_DRAWN_WITH_OTHER_TEXELS
               ? vk_fill_image(device, unit, by_shader, &bindings->own, error)
               : vk_describe_unit(device, unit, bindings->own.image, &bindings->units[program->path.slot],
                                  error);
}

static VkDescriptorSetLayoutBinding binding_of(const uint32_t number, const VkDescriptorType type,
                                               const int32_t count)
{
    const VkShaderStageFlags graphics =
        number == WRITTEN ? 0 : VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT;
    return (VkDescriptorSetLayoutBinding){number, type, (uint32_t)count,
                                          VK_SHADER_STAGE_COMPUTE_BIT | graphics, NULL};
}

uint32_t vk_list_bindings(const tx_variant *const variant, VkDescriptorSetLayoutBinding out[VK_MOST_BINDINGS])
{
    const VkDescriptorType combined = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    const bool separate = variant->constants[TX_CONSTANT_SHAPE] == TX_SHAPE_SEPARATE_SAMPLER;
    uint32_t count = 0;
    out[count++] = binding_of(MAPS, separate ? VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE : combined,
                              variant->constants[TX_CONSTANT_MAPS]);
    out[count++] = binding_of(SECOND_MAP, combined, 1);
    if (tx_variant_computes(variant))
        out[count++] = binding_of(WRITTEN,
                                  variant->kind == TX_PROGRAM_STORE ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE
                                                                    : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                  1);
    for (uint32_t i = 0; i < TX_OTHER_TEXTURES && tx_variant_has_other_textures(variant); i++)
        out[count++] = binding_of(FIRST_OTHER_TEXTURE + i, combined, 1);
    if (separate)
        out[count++] = binding_of(SEPARATE_SAMPLER, VK_DESCRIPTOR_TYPE_SAMPLER, 1);
    return count;
}

static tx_status allocate_set(tx_device *const device, const vk_pipeline *const pipeline,
                              const VkDescriptorSetLayoutBinding *const list, const uint32_t count,
                              VkDescriptorSet *const out, tx_error *const error)
{
    vk_resource *owner;
    TX_TRY(vk_new_resource(device, &owner, error));
    VkDescriptorPoolSize sizes[VK_MOST_BINDINGS];
    for (uint32_t i = 0; i < count; i++)
        sizes[i] = (VkDescriptorPoolSize){list[i].descriptorType, list[i].descriptorCount};
    const VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = 1,
                                             .poolSizeCount = count,
                                             .pPoolSizes = sizes};
    VK_TRY(vkCreateDescriptorPool(device->device, &pool, NULL, &owner->pool));
    const VkDescriptorSetAllocateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                             .descriptorPool = owner->pool,
                                             .descriptorSetCount = 1,
                                             .pSetLayouts = &pipeline->set_layout};
    VK_TRY(vkAllocateDescriptorSets(device->device, &set, out));
    return TX_OK;
}

static int32_t first_unit_of(const tx_variant *const variant, const uint32_t binding)
{
    const int32_t maps = variant->constants[TX_CONSTANT_MAPS];
    if (binding == MAPS || binding == SEPARATE_SAMPLER)
        return binding == MAPS ? 0 : variant->constants[TX_CONSTANT_SLOT];
    return binding == SECOND_MAP ? maps : maps + 1 + (int32_t)binding - FIRST_OTHER_TEXTURE;
}

tx_status vk_make_set(tx_device *const device, const vk_pipeline *const pipeline,
                      const vk_bindings *const bindings, VkDescriptorSet *const out, tx_error *const error)
{
    VkDescriptorSetLayoutBinding list[VK_MOST_BINDINGS];
    const uint32_t count = vk_list_bindings(&pipeline->key.variant, list);
    TX_TRY(allocate_set(device, pipeline, list, count, out, error));
    const VkDescriptorBufferInfo results = {bindings->results, 0, VK_WHOLE_SIZE};
    const VkDescriptorImageInfo stored = {VK_NULL_HANDLE, bindings->stored, VK_IMAGE_LAYOUT_GENERAL};
    for (const VkDescriptorSetLayoutBinding *entry = list; entry < list + count; entry++) {
        const VkWriteDescriptorSet write = {
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = *out,
            .dstBinding = entry->binding,
            .descriptorCount = entry->descriptorCount,
            .descriptorType = entry->descriptorType,
            .pImageInfo = entry->binding == WRITTEN
                              ? &stored
                              : &bindings->units[first_unit_of(&pipeline->key.variant, entry->binding)],
            .pBufferInfo = &results};
        vkUpdateDescriptorSets(device->device, 1, &write, 0, NULL);
    }
    return TX_OK;
}
