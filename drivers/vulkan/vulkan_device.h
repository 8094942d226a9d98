/* The Vulkan adapter's shared state. */
#ifndef TX_VULKAN_DEVICE_H
#define TX_VULKAN_DEVICE_H

#include "program.h"

#include <string.h>
#include <vulkan/vulkan.h>

#define VK_TRY(call)                                                                                      \
    do {                                                                                                  \
        const VkResult vk_result = (call);                                                                \
        if (vk_result != VK_SUCCESS)                                                                      \
            return TX_FAIL(error, TX_DEVICE_ERROR, "%.*s returned VkResult %d", (int)strcspn(#call, "("), \
                           #call, (int)vk_result);                                                        \
    } while (0)

/* All that a pipeline depends on, without padding. */
typedef struct vk_pipeline_key {
    tx_variant variant;
    tx_format format;
    int32_t samples;
    int32_t has_depth;
    tx_blend blend;
    tx_cull cull;
    int32_t depth_test, depth_write;
    tx_compare compare;
} vk_pipeline_key;

typedef struct vk_pipeline {
    vk_pipeline_key key;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    struct vk_pipeline *next;
} vk_pipeline;

/* The objects that make up one resource. Any may be null. */
typedef struct vk_resource {
    VkDeviceMemory memory;
    void *mapped;
    VkBuffer buffer;
    VkImage image;
    VkImageView view;
    VkSampler sampler;
    VkRenderPass render_pass;
    VkFramebuffer framebuffer;
    VkDescriptorPool pool;
    struct vk_resource *next;
} vk_resource;

struct tx_device {
    VkInstance instance;
    VkDebugUtilsMessengerEXT messenger;
    tx_error complaint; /* the validation layer's first */
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    VkPhysicalDeviceFeatures features;
    bool mirror_clamp, custom_border, mip_bias, can_draw;
    VkDevice device;
    VkQueue queue;
    VkCommandPool command_pool;
    VkCommandBuffer commands;
    VkFence fence;
    vk_pipeline *pipelines;
    vk_resource *resources; /* of the batch being recorded */
};

tx_status vk_open(const tx_open_params *params, int32_t *count, tx_device_info *info, tx_device **out,
                  tx_error *error);
void vk_close(tx_device *device);

VkFormat vk_format(tx_format format);
tx_status vk_require_format(const tx_device *device, VkFormat format, VkFormatFeatureFlags needed,
                            const char *use, const char *name, tx_error *error);

/* Resources live until vk_release. Buffers are mapped and coherent; images are optimal and device-local. */
tx_status vk_new_resource(tx_device *device, vk_resource **out, tx_error *error);
tx_status vk_new_buffer(tx_device *device, size_t size, VkBufferUsageFlags usage, vk_resource **out,
                        tx_error *error);
tx_status vk_new_image(tx_device *device, const VkImageCreateInfo *image, VkImageViewType type,
                       VkImageSubresourceRange range, vk_resource **out, tx_error *error);
void vk_release(tx_device *device);

/* Records the uploads of the program's units, and binds them. Only a compute program has `results`. */
tx_status vk_make_descriptors(tx_device *device, const tx_program *program, const vk_pipeline *pipeline,
                              VkBuffer results, VkDescriptorSet *out, tx_error *error);
tx_status vk_check_program(const tx_device *device, const tx_program *program, tx_error *error);

/* Finds or builds a pipeline. A compute pipeline takes no render pass. */
tx_status vk_get_pipeline(tx_device *device, const vk_pipeline_key *key, VkRenderPass render_pass,
                          const vk_pipeline **out, tx_error *error);
void vk_destroy_pipelines(tx_device *device);

typedef struct vk_target {
    tx_target description;
    bool has_depth;
    const vk_resource *pass, *resolved, *readback;
} vk_target;

/* Creates the attachments; begins the pass; ends it and records the copy into target->readback. */
tx_status vk_make_target(tx_device *device, vk_target *target, tx_error *error);
void vk_begin_target(const tx_device *device, const vk_target *target);
void vk_end_target(const tx_device *device, const vk_target *target);

#endif
