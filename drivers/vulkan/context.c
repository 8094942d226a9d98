/* The instance and the device. */
#include "drivers/vulkan/vulkan_device.h"
#include "util/os/conventions.h"
#include "util/os/libc.h"

#include <stdio.h>
#include <stdlib.h>

#define MAX_DEVICES 64
#define MAX_QUEUE_FAMILIES 32

static VKAPI_ATTR VkBool32 VKAPI_CALL on_message(const VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                 const VkDebugUtilsMessageTypeFlagsEXT type,
                                                 const VkDebugUtilsMessengerCallbackDataEXT *const data,
                                                 void *const user)
{
    (void)severity;
    (void)type;
    tx_error *const complaint = user;
    if (!complaint->message[0])
        tx_error_set(complaint, "%s", data->pMessage);
    return VK_FALSE;
}

static bool lists_extension(const VkExtensionProperties *const list, const uint32_t count,
                            const char *const name)
{
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(list[i].extensionName, name) == 0)
            return true;
    return false;
}

static tx_status create_instance(tx_device *const device, const bool validate, tx_error *const error)
{
    VkExtensionProperties offered[256];
    uint32_t offered_count = TX_COUNT(offered);
    if (vkEnumerateInstanceExtensionProperties(NULL, &offered_count, offered) < 0)
        offered_count = 0;
    const bool portability =
        lists_extension(offered, offered_count, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    const char *const layer = "VK_LAYER_KHRONOS_validation";
    const char *const extensions[] = {VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME,
                                      VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                      VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};
    const VkValidationFeatureEnableEXT synchronisation =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT checks = {.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                            .enabledValidationFeatureCount = 1,
                                            .pEnabledValidationFeatures = &synchronisation};
    const VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .pApplicationName = "texact",
                                           .apiVersion = VK_API_VERSION_1_1};
    const VkInstanceCreateInfo instance = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? &checks : NULL,
        .flags = portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &application,
        .enabledLayerCount = validate,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = portability + 2U * validate,
        .ppEnabledExtensionNames = extensions + !portability};
    /* AMD's layer would hide all of a laptop's GPUs but one. */
    if (TX_ON_WINDOWS)
        putenv("DISABLE_LAYER_AMD_SWITCHABLE_GRAPHICS_1=1");
    const VkResult created = vkCreateInstance(&instance, NULL, &device->instance);
    if (created == VK_ERROR_LAYER_NOT_PRESENT)
        return TX_FAIL(error, TX_DEVICE_ERROR, "%s is not installed", layer);
    if (created == VK_ERROR_INCOMPATIBLE_DRIVER)
        return TX_LACKS(error, "the loader found no Vulkan 1.1 driver");
    if (created != VK_SUCCESS)
        return TX_FAIL(error, TX_DEVICE_ERROR, "vkCreateInstance returned VkResult %d", (int)created);
    if (!validate)
        return TX_OK;
    const VkDebugUtilsMessengerCreateInfoEXT messenger = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = on_message,
        .pUserData = &device->complaint};
    const PFN_vkCreateDebugUtilsMessengerEXT create_messenger =
        (PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(device->instance,
                                                                  "vkCreateDebugUtilsMessengerEXT");
    VK_TRY(create_messenger(device->instance, &messenger, NULL, &device->messenger));
    return TX_OK;
}

/* VkPhysicalDeviceMaintenance10PropertiesKHR, which is newer than Debian's headers. */
#define MAINTENANCE_10_PROPERTIES ((VkStructureType)1000630001)
typedef struct maintenance_10_properties {
    VkStructureType type;
    void *next;
    VkBool32 swizzles_4444_black, resolves_srgb_linearly, controls_srgb_resolve;
} maintenance_10_properties;

static void find_limits(tx_device *const device, tx_limits *const limits)
{
    maintenance_10_properties latest = {.type = MAINTENANCE_10_PROPERTIES};
    VkPhysicalDeviceMaintenance3Properties memory = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
    VkPhysicalDeviceCustomBorderColorPropertiesEXT border = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_BORDER_COLOR_PROPERTIES_EXT};
    VkPhysicalDeviceSamplerFilterMinmaxProperties min_max = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SAMPLER_FILTER_MINMAX_PROPERTIES};
    vk_get_properties(device, &memory);
    device->mirror_clamp = vk_offers(device, VK_KHR_SAMPLER_MIRROR_CLAMP_TO_EDGE_EXTENSION_NAME);
    device->min_max = vk_offers(device, VK_EXT_SAMPLER_FILTER_MINMAX_EXTENSION_NAME);
    if (device->min_max)
        vk_get_properties(device, &min_max);
    device->min_max_swizzles = min_max.filterMinmaxImageComponentMapping;
    if (vk_offers(device, VK_EXT_CUSTOM_BORDER_COLOR_EXTENSION_NAME))
        vk_get_properties(device, &border);
    /* A validation layer that is older than the driver takes this structure for a mistake. */
    const tx_error complaint = device->complaint;
    if (vk_offers(device, "VK_KHR_maintenance10"))
        vk_get_properties(device, &latest);
    device->complaint = complaint;
    limits->min_max_of_red_only = device->min_max && !device->min_max_swizzles;
    limits->swizzles_4444_black = latest.swizzles_4444_black;
    limits->resolves_srgb_linearly = latest.resolves_srgb_linearly;
    device->largest_allocation = memory.maxMemoryAllocationSize;
    device->custom_border_samplers = border.maxCustomBorderColorSamplers;
}

/* Prefers a family that also draws; a compute-only device still runs the compute cases. */
static tx_status choose_queue_family(tx_device *const device, uint32_t *const family, tx_error *const error)
{
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];
    uint32_t count = MAX_QUEUE_FAMILIES;
    vkGetPhysicalDeviceQueueFamilyProperties(device->physical, &count, families);
    *family = count;
    for (uint32_t i = 0; i < count && !device->can_draw; i++) {
        if (!(families[i].queueFlags & VK_QUEUE_COMPUTE_BIT))
            continue;
        *family = i;
        device->can_draw = families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT;
    }
    return *family < count ? TX_OK : TX_LACKS(error, "it has no compute queue");
}

#define MAX_ENABLED_EXTENSIONS 11

/* Lists the extensions to enable, chains their features to `features`, and returns how many. */
static uint32_t choose_extensions(tx_device *const device, VkPhysicalDeviceFeatures2 *const features,
                                  const char *names[MAX_ENABLED_EXTENSIONS])
{
#define WITH(member, type) &device->optional.member, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##type
    const struct {
        const char *name;
        void *features;
        VkStructureType type;
    } WANTED[MAX_ENABLED_EXTENSIONS] = {
        {VK_KHR_SAMPLER_MIRROR_CLAMP_TO_EDGE_EXTENSION_NAME, NULL, 0},
        {VK_EXT_SAMPLER_FILTER_MINMAX_EXTENSION_NAME, NULL, 0},
        {VK_EXT_CUSTOM_BORDER_COLOR_EXTENSION_NAME, WITH(border, CUSTOM_BORDER_COLOR_FEATURES_EXT)},
        {VK_EXT_BORDER_COLOR_SWIZZLE_EXTENSION_NAME, WITH(border_swizzle, BORDER_COLOR_SWIZZLE_FEATURES_EXT)},
        {VK_EXT_NON_SEAMLESS_CUBE_MAP_EXTENSION_NAME,
         WITH(separate_faces, NON_SEAMLESS_CUBE_MAP_FEATURES_EXT)},
        {VK_EXT_PROVOKING_VERTEX_EXTENSION_NAME, WITH(provoking, PROVOKING_VERTEX_FEATURES_EXT)},
        {VK_EXT_BLEND_OPERATION_ADVANCED_EXTENSION_NAME,
         WITH(advanced_blend, BLEND_OPERATION_ADVANCED_FEATURES_EXT)},
        {VK_EXT_4444_FORMATS_EXTENSION_NAME, WITH(formats_4444, 4444_FORMATS_FEATURES_EXT)},
        {VK_KHR_PIPELINE_LIBRARY_EXTENSION_NAME, NULL, 0},
        {VK_EXT_GRAPHICS_PIPELINE_LIBRARY_EXTENSION_NAME,
         WITH(libraries, GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT)},
        {VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME, WITH(subset, PORTABILITY_SUBSET_FEATURES_KHR)},
    };
    device->optional.subset =
        (VkPhysicalDevicePortabilitySubsetFeaturesKHR){.constantAlphaColorBlendFactors = VK_TRUE,
                                                       .imageViewFormatReinterpretation = VK_TRUE,
                                                       .imageViewFormatSwizzle = VK_TRUE,
                                                       .imageView2DOn3DImage = VK_TRUE,
                                                       .mutableComparisonSamplers = VK_TRUE,
                                                       .samplerMipLodBias = VK_TRUE,
                                                       .shaderSampleRateInterpolationFunctions = VK_TRUE};
    uint32_t count = 0;
    for (size_t i = 0; i < TX_COUNT(WANTED); i++) {
        if (!vk_offers(device, WANTED[i].name))
            continue;
        names[count++] = WANTED[i].name;
        if (!WANTED[i].features)
            continue;
        memcpy(WANTED[i].features, &(const VkBaseOutStructure){WANTED[i].type, features->pNext},
               sizeof(VkBaseOutStructure));
        features->pNext = WANTED[i].features;
    }
    return count;
}

static tx_status create_device(tx_device *const device, const uint32_t family, tx_error *const error)
{
    const char *extensions[MAX_ENABLED_EXTENSIONS];
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    const uint32_t count = choose_extensions(device, &features, extensions);
    vkGetPhysicalDeviceFeatures2(device->physical, &features);
#define KEEP(feature) .feature = features.features.feature
    device->features = (VkPhysicalDeviceFeatures){KEEP(samplerAnisotropy),
                                                  KEEP(shaderImageGatherExtended),
                                                  KEEP(imageCubeArray),
                                                  KEEP(dualSrcBlend),
                                                  KEEP(sampleRateShading),
                                                  KEEP(depthClamp),
                                                  KEEP(textureCompressionBC),
                                                  KEEP(textureCompressionETC2),
                                                  KEEP(textureCompressionASTC_LDR),
                                                  KEEP(shaderSampledImageArrayDynamicIndexing),
                                                  KEEP(shaderStorageImageWriteWithoutFormat)};
    features.features = device->features;
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo create = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                       .pNext = &features,
                                       .queueCreateInfoCount = 1,
                                       .pQueueCreateInfos = &queue,
                                       .enabledExtensionCount = count,
                                       .ppEnabledExtensionNames = extensions};
    VK_TRY(vkCreateDevice(device->physical, &create, NULL, &device->device));
    return TX_OK;
}

static tx_status create_commands(tx_device *const device, const uint32_t family, tx_error *const error)
{
    vkGetDeviceQueue(device->device, family, 0, &device->queue);
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .queueFamilyIndex = family};
    VK_TRY(vkCreateCommandPool(device->device, &pool, NULL, &device->command_pool));
    const VkCommandBufferAllocateInfo buffer = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                .commandPool = device->command_pool,
                                                .commandBufferCount = 1};
    VK_TRY(vkAllocateCommandBuffers(device->device, &buffer, &device->commands));
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VK_TRY(vkCreateFence(device->device, &fence, NULL, &device->fence));
    return TX_OK;
}

tx_status vk_open(const tx_open_params *const params, int32_t *const count, tx_device_info *const info,
                  tx_device **const out, tx_error *const error)
{
    tx_device *const device = *out = calloc(1, sizeof *device);
    if (!device)
        return TX_OUT_OF_MEMORY(error);
    TX_TRY(create_instance(device, params->validate, error));
    VkPhysicalDevice physical[MAX_DEVICES];
    uint32_t found = MAX_DEVICES, family;
    if (vkEnumeratePhysicalDevices(device->instance, &found, physical) < 0)
        found = 0;
    *count = (int32_t)found;
    if (params->index >= *count)
        return TX_LACKS(error, "the Vulkan drivers found no device");
    device->physical = physical[params->index];
    vkGetPhysicalDeviceProperties(device->physical, &device->properties);
    vkGetPhysicalDeviceMemoryProperties(device->physical, &device->memory);
    device->extension_count = TX_COUNT(device->extensions);
    VK_TRY(vkEnumerateDeviceExtensionProperties(device->physical, NULL, &device->extension_count,
                                                device->extensions));
    vk_describe(device, info);
    if (device->properties.apiVersion < VK_API_VERSION_1_1)
        return TX_LACKS(error, "Vulkan 1.1 is needed");
    find_limits(device, &info->limits);
    TX_TRY(choose_queue_family(device, &family, error));
    TX_TRY(create_device(device, family, error));
    return create_commands(device, family, error);
}

void vk_close(tx_device *const device)
{
    if (device->device) {
        vkDeviceWaitIdle(device->device);
        vk_drop_pipelines(device, 0);
        vkDestroyFence(device->device, device->fence, NULL);
        vkDestroyCommandPool(device->device, device->command_pool, NULL);
        vkDestroyDevice(device->device, NULL);
    }
    if (device->messenger)
        ((PFN_vkDestroyDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
            device->instance, "vkDestroyDebugUtilsMessengerEXT"))(device->instance, device->messenger, NULL);
    vkDestroyInstance(device->instance, NULL);
    free(device);
}
