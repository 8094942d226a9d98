/* The Vulkan adapter's shared state. */
#ifndef TX_VULKAN_DEVICE_H
#define TX_VULKAN_DEVICE_H

#include "drivers/common/batches.h"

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
    VkFormat color_format, depth_format; /* undefined where there is no such attachment */
    VkSampleCountFlagBits samples;
    VkPipelineColorBlendAttachmentState blend;
    VkCullModeFlags cull; /* with clockwise as the front, tx_cull has its values */
    VkCompareOp compare;
    VkBool32 depth_test, depth_write, depth_clamp, sample_shading, alpha_to_coverage, provoking_last;
} vk_pipeline_key;

typedef struct vk_pipeline {
    vk_pipeline_key key;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline, libraries[2]; /* those are its stages, if they are linked apart */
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

#define VK_DRAWING_STAGES                                                                         \
    (VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT | VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | \
     VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT)
#define VK_DRAWING_WRITES \
    (VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT)

/* The features of extensions. Those of one that the device lacks are false, or for the subset true. */
typedef struct vk_optional {
    VkPhysicalDeviceCustomBorderColorFeaturesEXT border;
    VkPhysicalDeviceBorderColorSwizzleFeaturesEXT border_swizzle;
    VkPhysicalDeviceNonSeamlessCubeMapFeaturesEXT separate_faces;
    VkPhysicalDeviceProvokingVertexFeaturesEXT provoking;
    VkPhysicalDeviceBlendOperationAdvancedFeaturesEXT advanced_blend;
    VkPhysicalDevice4444FormatsFeaturesEXT formats_4444;
    VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR subset;
} vk_optional;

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
    vk_optional optional;
    bool mirror_clamp, min_max, min_max_swizzles, can_draw;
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
/* tx_swizzle has the values of VkComponentSwizzle. */
static inline VkComponentMapping vk_components(const tx_texture *const texture)
{
    const tx_swizzle *const from = texture->swizzle;
    return (VkComponentMapping){(VkComponentSwizzle)from[0], (VkComponentSwizzle)from[1],
                                (VkComponentSwizzle)from[2], (VkComponentSwizzle)from[3]};
}

VkImageAspectFlags vk_aspect(tx_format format);
VkPipelineStageFlags vk_shader_stages(const tx_device *device);
tx_status vk_require_format(const tx_device *device, VkFormat format, VkFormatFeatureFlags needed,
                            const char *use, const char *name, tx_error *error);

/* Resources live until vk_release. Buffers are mapped and coherent; images are optimal and device-local. */
tx_status vk_new_resource(tx_device *device, vk_resource **out, tx_error *error);
tx_status vk_new_buffer(tx_device *device, size_t size, VkBufferUsageFlags usage, vk_resource **out,
                        tx_error *error);
tx_status vk_new_image(tx_device *device, const VkImageCreateInfo *image, vk_resource **out, tx_error *error);
/* `view` needs no sType. */
tx_status vk_new_view(tx_device *device, VkImageViewCreateInfo view, VkImageView *out, tx_error *error);

/* Frees the resources that are newer than `kept`, which may be NULL. */
void vk_release(tx_device *device, const vk_resource *kept);

/* What a program's units take of the objects that a device has only so many of. */
typedef struct vk_usage {
    uint32_t allocations, samplers, custom_border_samplers;
    VkDeviceSize bytes;
} vk_usage;

vk_usage vk_usage_of(const tx_program *program);

/* An image with all the levels and layers of a texture. */
typedef struct vk_image {
    VkImage image;
    VkImageLayout layout; /* of all of it, after the commands so far */
} vk_image;

/* Waits for all earlier commands. */
void vk_transition(const tx_device *device, tx_format format, vk_image *image, VkImageLayout to);

/* Each records one way of putting the unit's given levels into the image. */
typedef tx_status vk_filler(tx_device *device, const tx_unit *unit, vk_image *image, tx_error *error);
vk_filler vk_upload, vk_fill_by_shader;

void vk_copy_levels(const tx_device *device, const tx_unit *unit, vk_image *from, vk_image *to);
void vk_generate_levels(const tx_device *device, const tx_unit *unit, vk_image *image);

/* Makes the image if there is none yet, fills it as the case asks, and leaves it ready for shaders. The
 * program of `by_shader` reads an uploaded texture, and so gives NULL for that. */
tx_status vk_fill_image(tx_device *device, const tx_unit *unit, vk_filler *by_shader, vk_image *image,
                        tx_error *error);
tx_status vk_describe_unit(tx_device *device, const tx_unit *unit, VkImage image, VkDescriptorImageInfo *out,
                           tx_error *error);

/* What a program's shaders read and write. */
typedef struct vk_bindings {
    VkDescriptorImageInfo units[TX_MAX_UNITS];
    vk_image own;       /* of the case's own unit */
    VkBuffer results;   /* of lookups in a compute shader */
    VkImageView stored; /* the slice that a program stores to */
} vk_bindings;

/* Records the filling of the program's units. */
tx_status vk_make_units(tx_device *device, const tx_program *program, vk_filler *by_shader, vk_bindings *out,
                        tx_error *error);

/* After an earlier draw, makes the case's own unit what it is judged as. */
tx_status vk_change_unit(tx_device *device, const tx_program *program, vk_filler *by_shader,
                         vk_bindings *bindings, tx_error *error);

#define VK_MOST_BINDINGS 8

/* Returns how many there are. */
uint32_t vk_list_bindings(const tx_variant *variant, VkDescriptorSetLayoutBinding out[VK_MOST_BINDINGS]);
tx_status vk_make_set(tx_device *device, const vk_pipeline *pipeline, const vk_bindings *bindings,
                      VkDescriptorSet *out, tx_error *error);

tx_status vk_check_program(const tx_device *device, const tx_program *program, tx_error *error);
tx_status vk_make_sampler(const tx_device *device, const tx_binding *binding, VkSampler *out,
                          tx_error *error);

tx_status vk_check_draw(const tx_device *device, tx_format target, const tx_draw *draw, tx_error *error);
vk_pipeline_key vk_key_of(const tx_program *program, const tx_draw *draw, VkFormat color, VkFormat depth,
                          int32_t samples);

/* A program with all that it needs, ready to bind inside a render pass. */
typedef struct vk_bound {
    const vk_pipeline *pipeline;
    VkDescriptorSet set;
    tx_params params;
    float blend_constant[4];
    vk_resource *vertices;
} vk_bound;

void vk_bind(const tx_device *device, const vk_bound *program, VkPipelineBindPoint point);

/* Finds or builds a pipeline. A compute pipeline takes no render pass. */
tx_status vk_get_pipeline(tx_device *device, const vk_pipeline_key *key, VkRenderPass render_pass,
                          const vk_pipeline **out, tx_error *error);
/* Keeps only so many, those used last. None may be in use. */
void vk_drop_pipelines(tx_device *device, size_t kept);

typedef struct vk_target {
    tx_target description;
    bool has_depth;
    bool in_parts; /* it is drawn in several render passes, of which `next_pass` is for all but the first */
    VkFormat depth_format; /* this and the rest are set by vk_make_target */
    const vk_resource *pass, *next_pass, *resolved, *readback;
} vk_target;

/* Creates the attachments; begins a pass; ends it, and after the last records the copy into target->readback.
 */
tx_status vk_make_target(tx_device *device, vk_target *target, tx_error *error);
void vk_begin_target(const tx_device *device, const vk_target *target, bool first);
void vk_end_target(const tx_device *device, const vk_target *target, bool last);

/* Also sets the viewport and the scissor to the whole framebuffer. */
void vk_begin_pass(const tx_device *device, VkRenderPass pass, VkFramebuffer framebuffer, VkExtent2D extent,
                   const VkClearValue *clears, uint32_t clear_count);

#endif
