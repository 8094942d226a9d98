/* What a Vulkan device says of itself. */
#include "drivers/common/naming.h"
#include "drivers/vulkan/vulkan_device.h"
#include "util/os/conventions.h"

#include <stdio.h>

bool vk_offers(const tx_device *const device, const char *const extension)
{
    for (uint32_t i = 0; i < device->extension_count; i++)
        if (strcmp(device->extensions[i].extensionName, extension) == 0)
            return true;
    return false;
}

void vk_get_properties(const tx_device *const device, void *const structure)
{
    VkPhysicalDeviceProperties2 properties = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                              .pNext = structure};
    if (device->properties.apiVersion >= VK_API_VERSION_1_1)
        vkGetPhysicalDeviceProperties2(device->physical, &properties);
}

/* By VkDriverId, where one GPU can have several drivers. The vendor's own goes unnamed, unless it has two. */
static const char *driver_word(const VkDriverId id)
{
    static const char *const WORDS[] = {
        [1] = "amdgpu-pro", [2] = "amdvlk", [3] = "radv", [6] = "anv",  [14] = "moltenvk",  [18] = "turnip",
        [19] = "v3dv",      [20] = "panvk", [24] = "nvk", [25] = "pvr", [26] = "honeykrisp"};
    /* On Windows, AMD has just the one. */
    if (TX_ON_WINDOWS && id == VK_DRIVER_ID_AMD_PROPRIETARY)
        return NULL;
    return (size_t)id < TX_COUNT(WORDS) ? WORDS[id] : NULL;
}

static void describe_version(const VkPhysicalDeviceDriverProperties *const driver, const uint32_t version,
                             tx_device_info *const info)
{
    if (driver->driverID == VK_DRIVER_ID_NVIDIA_PROPRIETARY)
        snprintf(info->driver_version, sizeof info->driver_version, "%u.%u.%02u", version >> 22,
                 (version >> 14) & 255, (version >> 6) & 255);
    else if (driver->driverID == VK_DRIVER_ID_INTEL_PROPRIETARY_WINDOWS)
        snprintf(info->driver_version, sizeof info->driver_version, "%u.%u", version >> 14, version & 16383);
    else
        snprintf(info->driver_version, sizeof info->driver_version, "%u.%u.%u", version >> 22,
                 (version >> 12) & 1023, version & 4095);
    if (!driver->driverID) {
        snprintf(info->driver, sizeof info->driver, "version 0x%08x", version);
        return;
    }
    const VkConformanceVersion *const passed = &driver->conformanceVersion;
    snprintf(info->driver, sizeof info->driver, "%.100s %.150s", driver->driverName,
             driver->driverInfo[0] ? driver->driverInfo : info->driver_version);
    snprintf(info->conformance_version, sizeof info->conformance_version, "%u.%u.%u.%u", passed->major,
             passed->minor, passed->subminor, passed->patch);
}

void vk_describe(const tx_device *const device, tx_device_info *const info)
{
    const VkPhysicalDeviceProperties *const properties = &device->properties;
    const VkPhysicalDeviceLimits *const limits = &properties->limits;
    VkPhysicalDeviceDriverProperties driver = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDevicePCIBusInfoPropertiesEXT bus = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PCI_BUS_INFO_PROPERTIES_EXT};
    VkPhysicalDeviceIDProperties ids = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    vk_get_properties(device, &ids);
    if (vk_offers(device, VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME))
        vk_get_properties(device, &driver);
    if (vk_offers(device, VK_EXT_PCI_BUS_INFO_EXTENSION_NAME)) {
        vk_get_properties(device, &bus);
        tx_set_pci_address(info, bus.pciDomain, bus.pciBus, bus.pciDevice, bus.pciFunction);
    }

    snprintf(info->renderer, sizeof info->renderer, "%s", properties->deviceName);
    snprintf(info->api_version, sizeof info->api_version, "Vulkan %u.%u.%u",
             VK_API_VERSION_MAJOR(properties->apiVersion), VK_API_VERSION_MINOR(properties->apiVersion),
             VK_API_VERSION_PATCH(properties->apiVersion));
    describe_version(&driver, properties->driverVersion, info);
    memcpy(info->uuid, ids.deviceUUID, sizeof info->uuid);
    info->vendor_id = properties->vendorID;
    info->device_id = properties->deviceID;
    info->software = properties->deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    info->virtual_gpu = properties->deviceType == VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU;
    info->limits = (tx_limits){.api = TX_API_VULKAN,
                               .subtexel_bits = (int32_t)limits->subTexelPrecisionBits,
                               .mip_bits = (int32_t)limits->mipmapPrecisionBits,
                               .subpixel_bits = (int32_t)limits->subPixelPrecisionBits,
                               .max_lod_bias = limits->maxSamplerLodBias};
    tx_name_device(info);
    if (driver_word(driver.driverID))
        tx_suffix_name(info, driver_word(driver.driverID));
}
