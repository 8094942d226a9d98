#include "run/folder/header.h"

#include "conformance/files/json/json_out.h"
#include "reports/results/record.h"
#include "reports/results/results.h"

#include "run/recordings/device_json.h"
#include "util/os/system.h"

#include <string.h>
#include <time.h>

json_t *tx_header_create(const tx_run_description *const run)
{
    char started[32];
    const struct tm now = tx_utc_now();
    strftime(started, sizeof started, "%Y-%m-%dT%H:%M:%SZ", &now);
    return json_pack("{s:i, s:s, s:i, s:o, s:s, s:s, s:s, s:b, s:{s:s, s:I}, s:i, s:i, s:b, s:o, s:[]}",
                     "format", TX_RESULTS_FORMAT_VERSION, "texact", TX_VERSION, "experiment", TX_EXPERIMENT,
                     "system", tx_json_text(tx_system_describe().text), "manifest", run->manifest.hex,
                     "started", started, "profile", run->strict ? "strict" : "legal", "validated",
                     run->validated, "selection", "digest", run->selection.hex, "cases",
                     (json_int_t)run->cases, "fraction", run->fraction, "fraction_start", run->fraction_start,
                     "complete", false, "environment", json_object(), "devices");
}

static json_t *reason_record(const char *const id, const char *const reason)
{
    return json_pack("{s:s, s:o}", "id", id, "reason", tx_json_text(reason));
}

void tx_header_add_devices(json_t *const header, const tx_device_set *const devices)
{
    for (const tx_tested_device *device = devices->items; device < devices->items + devices->count;
         device++) {
        json_t *const record = tx_found_device_to_json(&device->found);
        if (device->kind == TX_DEVICE_REPLAYED)
            json_object_set_new(record, "replayed", json_true());
        json_array_append_new(json_object_get(header, "devices"), record);
    }
    json_object_update(json_object_get(header, "environment"), devices->environment);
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
