#include "run/recordings/device_json.h"

#include "conformance/case/names.h"
#include "conformance/files/json/json_out.h"
#include "drivers/host/protocol.h"
#include "reports/results/record.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>

json_t *tx_found_device_to_json(const tx_found_device *const device)
{
    json_t *const record = tx_device_record(device->id, &device->info), *const added = json_array();
    for (size_t i = 0; i < TX_COUNT(device->location.environment); i++)
        if (device->location.environment[i][0])
            json_array_append_new(added, tx_json_text(device->location.environment[i]));
    json_object_set_new(record, "environment_added", added);
    if (device->system.text[0])
        json_object_set_new(record, "system", tx_json_text(device->system.text));
    return record;
}

static void read_text(const tx_node *const node, const char *const key, char *const text, const size_t size)
{
    const char *const given = tx_get_string(node, key, NULL);
    if (given)
        snprintf(text, size, "%s", given);
}

#define READ_TEXT(field) read_text(node, #field, info->field, sizeof info->field)

static void read_limits(const tx_node *const node, tx_limits *const limits)
{
    static const char *const KEYS[] = {"subtexel_bits",
                                       "mip_bits",
                                       "subpixel_bits",
                                       "max_lod_bias",
                                       "embedded_profile",
                                       "min_max_of_red_only",
                                       "swizzles_4444_black",
                                       "resolves_srgb_linearly",
                                       NULL};
    tx_node_warn_of_other_keys(node, KEYS);
    limits->subtexel_bits = tx_get_int(node, "subtexel_bits", 0, 64, limits->subtexel_bits);
    limits->mip_bits = tx_get_int(node, "mip_bits", 0, 64, limits->mip_bits);
    limits->subpixel_bits = tx_get_int(node, "subpixel_bits", 0, 64, limits->subpixel_bits);
    limits->max_lod_bias = tx_get_float(node, "max_lod_bias", 0);
    limits->embedded_profile = tx_get_bool(node, "embedded_profile", false);
    limits->min_max_of_red_only = tx_get_bool(node, "min_max_of_red_only", false);
    limits->swizzles_4444_black = tx_get_bool(node, "swizzles_4444_black", false);
    limits->resolves_srgb_linearly = tx_get_bool(node, "resolves_srgb_linearly", false);
}

static void read_identity(const tx_node *const node, tx_device_info *const info)
{
    READ_TEXT(renderer);
    READ_TEXT(driver);
    READ_TEXT(api_version);
    READ_TEXT(vendor);
    READ_TEXT(pci_address);
    READ_TEXT(driver_version);
    READ_TEXT(conformance_version);
    info->vendor_id = (uint32_t)strtoul(tx_get_string(node, "vendor_id", ""), NULL, 16);
    info->device_id = (uint32_t)strtoul(tx_get_string(node, "device_id", ""), NULL, 16);
    const char *const uuid = tx_get_string(node, "uuid", "");
    if (strlen(uuid) == 2 * sizeof info->uuid)
        for (size_t i = 0; i < sizeof info->uuid; i++)
            info->uuid[i] = (uint8_t)strtoul((const char[]){uuid[2 * i], uuid[2 * i + 1], '\0'}, NULL, 16);
    info->software = tx_get_bool(node, "software", info->software);
    info->simulated = tx_get_bool(node, "simulated", false);
    info->virtual_gpu = tx_get_bool(node, "virtual", false);
}

void tx_read_found_device(const tx_node *const node, tx_found_device *const device)
{
    static const char *const KEYS[] = {"id",
                                       "api",
                                       "renderer",
                                       "driver",
                                       "api_version",
                                       "software",
                                       "simulated",
                                       "virtual",
                                       "limits",
                                       "vendor",
                                       "vendor_id",
                                       "device_id",
                                       "uuid",
                                       "pci_address",
                                       "driver_version",
                                       "conformance_version",
                                       "environment_added",
                                       "system",
                                       NULL};
    tx_node_warn_of_other_keys(node, KEYS);
    read_text(node, "id", device->id, sizeof device->id);
    tx_device_id_tidy(device->id);
    read_identity(node, &device->info);
    read_text(node, "system", device->system.text, sizeof device->system.text);
    const tx_node limits = tx_node_key(node, "limits"), added = tx_node_key(node, "environment_added");
    device->info.limits.api = tx_get_name(node, "api", tx_api_names, TX_API_VULKAN);
    read_limits(&limits, &device->info.limits);
    for (size_t i = 0; i < tx_node_length(&added, 0, TX_COUNT(device->location.environment)); i++) {
        const char *const text = json_string_value(json_array_get(added.value, i));
        snprintf(device->location.environment[i], TX_PATH_SIZE, "%s", text ? text : "");
    }
    tx_device_info_tidy(&device->info);
}
