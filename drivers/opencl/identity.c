/* What an OpenCL device says of itself. */
#include "drivers/common/naming.h"
#include "drivers/opencl/opencl_device.h"
#include "util/os/system.h"

#include <CL/cl_ext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool has_extension(cl_device_id id, const char *const name)
{
    size_t size = 0;
    char *const list =
        clGetDeviceInfo(id, CL_DEVICE_EXTENSIONS, 0, NULL, &size) == CL_SUCCESS ? calloc(size + 1, 1) : NULL;
    const bool has = list && clGetDeviceInfo(id, CL_DEVICE_EXTENSIONS, size, list, NULL) == CL_SUCCESS &&
                     tx_list_has(list, name);
    free(list);
    return has;
}

static void describe_hardware(cl_device_id id, const int major, tx_device_info *const info)
{
    cl_device_pci_bus_info_khr bus;
    clGetDeviceInfo(id, CL_DEVICE_VENDOR, sizeof info->vendor, info->vendor, NULL);
    clGetDeviceInfo(id, CL_DEVICE_VENDOR_ID, sizeof info->vendor_id, &info->vendor_id, NULL);
    if (has_extension(id, "cl_khr_device_uuid"))
        clGetDeviceInfo(id, CL_DEVICE_UUID_KHR, sizeof info->uuid, info->uuid, NULL);
    if (has_extension(id, "cl_khr_pci_bus_info") &&
        clGetDeviceInfo(id, CL_DEVICE_PCI_BUS_INFO_KHR, sizeof bus, &bus, NULL) == CL_SUCCESS)
        tx_set_pci_address(info, bus.pci_domain, bus.pci_bus, bus.pci_device, bus.pci_function);
    if (major >= 3)
        clGetDeviceInfo(id, CL_DEVICE_LATEST_CONFORMANCE_VERSION_PASSED, sizeof info->conformance_version,
                        info->conformance_version, NULL);
}

/* These platforms run on the host's CPU, whose name would mislead, or on a GPU that has other drivers too. */
static void name_platform(const char *const platform, tx_device_info *const info)
{
    static const char *const PLATFORMS[][2] = {{"Portable Computing Language", "pocl"},
                                               {"rusticl", "rusticl"},
                                               {"Clover", "clover"},
                                               {"clvk", "clvk"},
                                               {"OpenCLOn12", "clon12"}};
    if (info->software && strcmp(platform, "Intel(R) OpenCL") == 0)
        snprintf(info->name, sizeof info->name, "intel-cpu");
    for (size_t i = 0; i < TX_COUNT(PLATFORMS); i++) {
        if (strcmp(platform, PLATFORMS[i][0]) != 0)
            continue;
        if (info->software && !tx_layer_of(info->renderer))
            info->name[0] = '\0';
        tx_prefix_name(info, PLATFORMS[i][1]);
    }
}

void cl_describe(tx_device *const device, tx_device_info *const info)
{
    cl_device_id id = device->id;
    cl_platform_id platform = NULL;
    cl_device_type type = 0;
    char platform_name[100] = "", profile[32] = "";
    clGetDeviceInfo(id, CL_DEVICE_PLATFORM, sizeof(cl_platform_id), &platform, NULL);
    clGetDeviceInfo(id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    clGetDeviceInfo(id, CL_DEVICE_NAME, sizeof info->renderer, info->renderer, NULL);
    clGetDeviceInfo(id, CL_DEVICE_VERSION, sizeof info->api_version, info->api_version, NULL);
    clGetDeviceInfo(id, CL_DRIVER_VERSION, sizeof info->driver_version, info->driver_version, NULL);
    clGetDeviceInfo(id, CL_DEVICE_PROFILE, sizeof profile, profile, NULL);
    clGetPlatformInfo(platform, CL_PLATFORM_NAME, sizeof platform_name, platform_name, NULL);
    snprintf(info->driver, sizeof info->driver, "%s %s", platform_name, info->driver_version);
    const size_t prefix = strlen("OpenCL ");
    char *const vendor_words =
        strlen(info->api_version) > prefix ? strchr(info->api_version + prefix, ' ') : NULL;
    if (vendor_words)
        *vendor_words = '\0';

    device->major_version = (int)strtol(info->api_version + prefix, NULL, 10);
    device->embedded = strcmp(profile, "EMBEDDED_PROFILE") == 0;
    device->int64 = !device->embedded || has_extension(id, "cles_khr_int64");
    if (device->major_version >= 2 && has_extension(id, "cl_khr_mipmap_image"))
        device->create_mip_sampler = tx_module_optional_symbol("OpenCL.dll", "clCreateSamplerWithProperties");
    info->software = type & CL_DEVICE_TYPE_CPU;
    info->limits = (tx_limits){.api = TX_API_OPENCL, .embedded_profile = device->embedded};
    describe_hardware(id, device->major_version, info);
    tx_name_device(info);
    name_platform(platform_name, info);
}
