#include "run/folder/header.h"

#include "conformance/files/json/json_out.h"
#include "reports/results/record.h"
#include "reports/results/results.h"
#include "util/os/libc.h"
#include "util/os/system.h"

#include <string.h>
#include <time.h>

/* Only variables that steer drivers are recorded: a CI job's others may be secrets. */
static json_t *driver_environment(void)
{
    static const char *const STEERING[] = {
        "VK_*",           "MESA_*",     "GALLIUM_*",       "GALLIVM_*",  "LP_*",    "LIBGL_*",   "SOFTPIPE_*",
        "ZINK_*",         "EGL_*",      "__EGL_*",         "__GL_*",     "__NV_*",  "DRI_PRIME", "OCL_*",
        "OPENCL_*",       "POCL_*",     "RUSTICL_*",       "OCLGRIND_*", "RADV_*",  "ACO_*",     "AMD_DEBUG",
        "AMD_VULKAN_ICD", "ANV_*",      "INTEL_DEBUG",     "NIR_*",      "TU_*",    "PAN_*",     "NVK_*",
        "DRAW_*",         "LD_PRELOAD", "LD_LIBRARY_PATH", "TEXACT_*",   "ANGLE_*", "AMDGPU_*",  "NOUVEAU_*"};
    json_t *const object = json_object();
    for (char **entry = environ; *entry; entry++) {
        char name[128];
        const char *const value = strchr(*entry, '=');
        snprintf(name, sizeof name, "%.*s", (int)strcspn(*entry, "="), *entry);
        const bool secret = strstr(name, "TOKEN") || strstr(name, "SECRET") || strstr(name, "PASSWORD") ||
                            strstr(name, "_KEY");
        if (value && !secret)
            for (size_t i = 0; i < TX_COUNT(STEERING); i++)
                if (fnmatch(STEERING[i], name, 0) == 0)
                    json_object_set_new(object, name, tx_json_text(value + 1));
    }
    return object;
}

json_t *tx_header_create(const tx_run_description *const run)
{
    char started[32];
    const struct tm now = tx_utc_now();
    strftime(started, sizeof started, "%Y-%m-%dT%H:%M:%SZ", &now);
    return json_pack("{s:i, s:s, s:s, s:s, s:s, s:b, s:{s:s, s:I}, s:i, s:i, s:b, s:o, s:[]}", "format",
                     TX_RESULTS_FORMAT_VERSION, "texact", TX_VERSION, "manifest", run->manifest.hex,
                     "started", started, "profile", run->strict ? "strict" : "legal", "validated",
                     run->validated, "selection", "digest", run->selection.hex, "cases",
                     (json_int_t)run->cases, "fraction", run->fraction, "fraction_start", run->fraction_start,
                     "complete", false, "environment", driver_environment(), "devices");
}

static json_t *reason_record(const char *const id, const char *const reason)
{
    return json_pack("{s:s, s:o}", "id", id, "reason", tx_json_text(reason));
}

void tx_header_add_devices(json_t *const header, const tx_device_set *const devices)
{
    for (const tx_tested_device *device = devices->items; device < devices->items + devices->count;
         device++) {
        json_t *const record = tx_device_record(device->found.id, &device->found.info), *const added =
                                                                                            json_array();
        for (size_t i = 0; i < TX_COUNT(device->found.location.environment); i++)
            if (device->found.location.environment[i][0])
                json_array_append_new(added, tx_json_text(device->found.location.environment[i]));
        json_object_set_new(record, "environment_added", added);
        json_array_append_new(json_object_get(header, "devices"), record);
    }
    json_t *const unusable = json_array(), *const left_out = json_array();
    for (const tx_found_device *found = devices->seen.devices;
         found < devices->seen.devices + devices->seen.count; found++)
        if (found->unusable.message[0])
            json_array_append_new(unusable, reason_record(found->id, found->unusable.message));
    for (size_t i = 0; i < devices->left_out_count; i++)
        json_array_append_new(left_out,
                              reason_record(devices->left_out[i].id, devices->left_out[i].reason.message));
    json_object_set_new(header, "unusable", unusable);
    json_object_set_new(header, "left_out", left_out);
}

void tx_header_set_error(json_t *const header, const char *const message)
{
    json_object_set_new(header, "complete", json_false());
    json_object_set_new(header, "error", tx_json_text(message));
}
