#include "run/recordings/entries.h"

#include "conformance/case/names.h"
#include "conformance/files/json/json_out.h"
#include "run/recordings/device_json.h"
#include "util/common.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define ALL_STAGES ((int32_t)TX_STAGE_BIT(TX_STAGE_COUNT) - 1)

static const char *const STATUS_NAMES[] = {"image", "skip", "crash", "timeout", NULL};
static const tx_status STATUSES[] = {TX_OK, TX_UNSUPPORTED, TX_DEVICE_ERROR, TX_TIMEOUT};

tx_path tx_entry_stem(const json_t *const entry)
{
    const char *const name = json_string_value(json_object_get(entry, "case"));
    if (name)
        return tx_path_component(name);
    return tx_path_format("inquiries/%.32s", json_string_value(json_object_get(entry, "inputs")));
}

static void add_outcome(json_t *const entry, const tx_outcome *const outcome)
{
    if (outcome->own_stages)
        json_object_set_new(entry, "own_stages", json_integer(outcome->own_stages & ALL_STAGES));
    if (outcome->has_sample_positions)
        json_object_set_new(entry, "sample_positions",
                            tx_json_floats((const float *)outcome->sample_positions,
                                           2 * TX_COUNT(outcome->sample_positions)));
    if (!outcome->has_map_stages)
        return;
    size_t count = TX_NOTED_MAPS;
    while (count > 1 && !outcome->own_map_stages[count - 1])
        count--;
    json_t *const maps = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(maps, json_integer(outcome->own_map_stages[i] & ALL_STAGES));
    json_object_set_new(entry, "own_map_stages", maps);
}

json_t *tx_entry_of(const char *const name, const tx_digest *const inputs, const tx_attempt *const attempt)
{
    size_t status = 0;
    while (status + 1 < TX_COUNT(STATUSES) && STATUSES[status] != attempt->status)
        status++;
    json_t *const entry =
        json_pack("{s:o*, s:s*, s:s, s:f}", "case", name ? tx_json_text(name) : NULL, "inputs",
                  inputs ? inputs->hex : NULL, "status", STATUS_NAMES[status], "seconds", attempt->seconds);
    if (attempt->status == TX_OK)
        add_outcome(entry, &attempt->outcome);
    else
        json_object_set_new(entry, "reason", tx_json_text(attempt->cause.message));
    if (attempt->driver_output[0])
        json_object_set_new(entry, "driver_output", tx_json_text(attempt->driver_output));
    return entry;
}

static void read_outcome(const tx_node *const entry, tx_outcome *const out)
{
    const size_t numbers = 2 * TX_COUNT(out->sample_positions);
    float *const positions = (float *)out->sample_positions;
    out->own_stages = (uint32_t)tx_get_int(entry, "own_stages", 0, ALL_STAGES, 0);
    out->has_sample_positions = tx_get_floats(entry, "sample_positions", 2, numbers, positions) > 0;
    for (size_t i = 0; i < numbers; i++)
        if (isnan(positions[i]))
            tx_node_fail(entry, "a sample's position is not a number");
    out->has_map_stages =
        tx_get_ints(entry, "own_map_stages", 1, TX_NOTED_MAPS, (int32_t *)out->own_map_stages) > 0;
}

static void read_entry(const tx_node *const entry, tx_attempt *const out)
{
    *out = (tx_attempt){.status = STATUSES[tx_get_name(entry, "status", STATUS_NAMES, 0)]};
    const double seconds = json_number_value(json_object_get(entry->value, "seconds"));
    out->seconds = seconds > 0 && seconds < 1e10 ? seconds : 0;
    tx_error_set(&out->cause, "%s", tx_get_string(entry, "reason", "the recording gives no reason"));
    snprintf(out->driver_output, sizeof out->driver_output, "%s", tx_get_string(entry, "driver_output", ""));
    read_outcome(entry, &out->outcome);
}

void tx_entry_to_attempt(json_t *const entry, tx_attempt *const out)
{
    read_entry(&(const tx_node){.reader = &(tx_reader){.path = ""}, .value = entry}, out);
}

static tx_status parse_entry(const char *const place, const char *const line, json_t *const entries,
                             tx_error *const error)
{
    tx_reader reader = {.path = place, .error = error};
    tx_node entry = {.reader = &reader};
    TX_TRY(tx_json_parse(place, line, &entry.value, error));
    const char *const name = tx_get_string(&entry, "case", NULL), *const inputs =
                                                                      tx_get_string(&entry, "inputs", NULL);
    const size_t digits = sizeof(tx_digest) - 1;
    if (!name && !inputs)
        tx_node_fail(&entry, "an entry needs a \"case\"");
    if (inputs && (strlen(inputs) != digits || strspn(inputs, "0123456789abcdef") != digits))
        tx_node_fail(&entry, "\"inputs\" is not a SHA-256 digest");
    read_entry(&entry, &(tx_attempt){0});
    if (reader.status == TX_OK)
        json_object_set(entries, tx_entry_stem(entry.value).text, entry.value);
    json_decref(entry.value);
    return reader.status;
}

tx_status tx_entries_parse(const char *const path, tx_bytes *const text, json_t *const entries,
                           tx_error *const error)
{
    TX_TRY(tx_text_decode(path, text, error));
    const bool ends_whole = tx_path_ends_with((const char *)text->data, "\n");
    tx_lines lines = {.rest = (char *)text->data};
    tx_status status = TX_OK;
    for (const char *line = tx_lines_next(&lines); line && status == TX_OK;) {
        status = parse_entry(tx_path_format("%s, entry %d", path, lines.number).text, line, entries, error);
        /* A kill may have cut the last line short. */
        const bool is_cut = !ends_whole && !tx_path_ends_with(line, "}");
        line = tx_lines_next(&lines);
        status = !line && is_cut ? TX_OK : status;
    }
    free(text->data);
    return status;
}

tx_status tx_description_parse(const char *const path, tx_bytes *const text, const tx_warner *const warner,
                               tx_found_device *const device, json_t *const environment,
                               tx_error *const error)
{
    static const char *const KEYS[] = {"format", "device", "environment", NULL};
    tx_reader reader = {.path = path, .error = error, .warner = *warner};
    tx_node root = {.reader = &reader};
    TX_TRY(tx_text_decode(path, text, error));
    const tx_status parsed = tx_json_parse(path, (const char *)text->data, &root.value, error);
    free(text->data);
    TX_TRY(parsed);
    tx_check_format_version(&root, TX_RECORDING_FORMAT_VERSION);
    tx_node_warn_of_other_keys(&root, KEYS);
    const tx_node described = tx_node_key(&root, "device");
    tx_read_found_device(&described, device);
    const char *name;
    json_t *value;
    json_object_foreach(json_object_get(root.value, "environment"), name, value) if (json_is_string(value))
        json_object_set(environment, name, value);
    json_decref(root.value);
    return reader.status;
}

json_t *tx_description_of(const tx_found_device *const device, json_t *const environment)
{
    return json_pack("{s:i, s:o, s:O}", "format", TX_RECORDING_FORMAT_VERSION, "device",
                     tx_found_device_to_json(device), "environment", environment);
}
