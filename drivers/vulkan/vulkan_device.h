/* The Vulkan adapter's shared state. */
#ifndef TX_VULKAN_DEVICE_H
#define TX_VULKAN_DEVICE_H

#include "drivers/common/program.h"

#include <string.h>
#include <vulkan/vulkan.h>

static inline tx_status vk_status_of(const VkResult result)
{
    return result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY ? TX_NO_MEMORY
                                                                                            : TX_DEVICE_ERROR;
}

#define VK_TRY(call)                                                                    \
    do {                                                                                \
        const VkResult vk_result = (call);                                              \
        if (vk_result != VK_SUCCESS)                                                    \
            return TX_FAIL(error, vk_status_of(vk_result), "%.*s returned VkResult %d", \
                           (int)strcspn(#call, "("), #call, (int)vk_result);            \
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
    VkExtensionProperties extensions[1024];
    uint32_t extension_count;
    VkDeviceSize largest_allocation;
    uint32_t custom_border_samplers; /* that may exist at once */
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

bool vk_offers(const tx_device *device, const char *extension);

/* Fills one structure of the chain of VkPhysicalDeviceProperties2. It stays as it is before Vulkan 1.1. */
void vk_get_properties(const tx_device *device, void *structure);

void vk_describe(const tx_device *device, tx_device_info *info);

VkFormat vk_format(tx_format format);
tx_status vk_require_format(const tx_device *device, VkFormat format, VkFormatFeatureFlags needed,
                            const char *use, const char *name, tx_error *error);

/* Resources live until vk_release. Buffers are mapped and coherent; images are optimal and device-local. */
tx_status vk_new_resource(tx_device *device, vk_resource **out, tx_error *error);
tx_status vk_new_buffer(tx_device *device, size_t size, VkBufferUsageFlags usage, vk_resource **out,
                        tx_error *error);
tx_status vk_new_image(tx_device *device, const VkImageCreateInfo *image, VkImageViewType type,
                       VkImageSubresourceRange range, vk_resource **out, tx_error *error);

/* Frees the resources that are newer than `kept`, which may be NULL. */
void vk_release(tx_device *device, const vk_resource *kept);

/* What a program's units take of the objects that a device has only so many of. */
typedef struct vk_usage {
    uint32_t allocations, samplers, custom_border_samplers;
    VkDeviceSize bytes;
} vk_usage;

vk_usage vk_usage_of(const tx_program *program);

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
    bool in_parts; /* it is drawn in several render passes, of which `next_pass` is for all but the first */
    const vk_resource *pass, *next_pass, *resolved, *readback;
} vk_target;

/* Creates the attachments; begins a pass; ends it, and after the last records the copy into target->readback.
 */
tx_status vk_make_target(tx_device *device, vk_target *target, tx_error *error);
void vk_begin_target(const tx_device *device, const vk_target *target, bool first);
void vk_end_target(const tx_device *device, const vk_target *target, bool last);

#endif
