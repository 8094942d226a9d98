#include "reports/results/results.h"
#include "conformance/case/names.h"

#include <stdlib.h>
#include <string.h>

const char *tx_text_at(const json_t *const object, const char *const key)
{
    const char *const text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

size_t tx_results_device_count(const tx_results *const results)
{
    return json_array_size(json_object_get(results->header, "devices"));
}
json_t *tx_results_device(const tx_results *const results, const size_t device)
{
    return json_array_get(json_object_get(results->header, "devices"), device);
}

size_t tx_results_device_index(const tx_results *const results, const char *const id)
{
    size_t device = 0;
    while (device < tx_results_device_count(results) &&
           strcmp(tx_text_at(tx_results_device(results, device), "id"), id) != 0)
        device++;
    return device;
}

static double number_at(const json_t *const record, const char *const key)
{
    const json_t *const value = json_object_get(record, key);
    return json_is_string(value) ? INFINITY : json_number_value(value);
}

/* Puts the record's text, and after it the strings that summaries use, in one allocation. */
static bool keep_strings(json_t *const record, tx_result *const result)
{
    const json_t *const diagnosis = json_object_get(record, "diagnosis");
    const char *const cause = diagnosis ? tx_text_at(diagnosis, "cause") : tx_text_at(record, "message");
    const json_t *const shortfall = json_object_get(record, "shortfall");
    const char *const group = diagnosis ? tx_text_at(diagnosis, "group") : cause;
    const char *const strings[] = {
        tx_text_at(record, "case"),
        tx_text_at(record, "digest"),
        tx_text_at(record, "images"),
        cause,
        group,
        tx_text_at(record, "known_cause"),
        tx_text_at(shortfall, "text"),
        tx_text_at(json_object_get(record, "known_bug"), "cause"),
        tx_text_at(record, "regression"),
        tx_text_at(record, "instability"),
        tx_text_at(record, "format"),
        tx_text_at(record, "freedoms"),
        strcmp(tx_text_at(shortfall, "unit"), "bits") == 0 ? tx_text_at(shortfall, "measure") : ""};
    const char **const fields[] = {&result->name,        &result->digest,    &result->images,
                                   &result->cause,       &result->group,     &result->known_cause,
                                   &result->shortfall,   &result->known_bug, &result->regression,
                                   &result->instability, &result->format,    &result->freedoms,
                                   &result->precision};
    char *const text = json_dumps(record, JSON_COMPACT | JSON_REAL_PRECISION(10));
    if (!text)
        return false;
    size_t used = strlen(text) + 1, size = used;
    for (size_t i = 0; i < TX_COUNT(strings); i++)
        size += strlen(strings[i]) + 1;
    result->json = malloc(size);
    if (result->json)
        memcpy(result->json, text, used);
    free(text);
    for (size_t i = 0; i < TX_COUNT(strings) && result->json; i++) {
        *fields[i] = memcpy(result->json + used, strings[i], strlen(strings[i]) + 1);
        used += strlen(strings[i]) + 1;
    }
    return result->json != NULL;
}

static tx_extent extent_of(const json_t *const record, const tx_verdict verdict)
{
    const json_t *const json = json_object_get(record, "extent");
    tx_extent extent = {.verdict = verdict,
                        .pixels = number_at(json, "pixels"),
                        .rms = number_at(json, "rms"),
                        .worst = number_at(json, "worst")};
    snprintf(extent.pattern, sizeof extent.pattern, "%s", tx_text_at(json, "pattern"));
    return tx_extent_is_valid(&extent) ? extent : (tx_extent){0};
}

static void add_node(tx_results *const results, const tx_node *const node)
{
    json_t *const record = node->value;
    tx_node_required(node, "case");
    tx_node_required(node, "status");
    tx_get_string(node, "case", "");
    tx_result result = {.device = tx_results_device_index(results, tx_get_string(node, "device", "")),
                        .verdict = tx_get_name(node, "status", tx_verdict_names, TX_SKIP),
                        .bit_exact = json_is_true(json_object_get(record, "bit_exact")),
                        .kept = json_is_true(json_object_get(record, "kept")),
                        .max_codes = number_at(record, "max_codes"),
                        .bits = number_at(json_object_get(record, "shortfall"), "achieved"),
                        .max_ulp = number_at(record, "max_ulp"),
                        .max_error = number_at(record, "max_error"),
                        .pixels_differing = number_at(record, "pixels_differing"),
                        .pixels_outside = number_at(record, "pixels_outside"),
                        .seconds = number_at(record, "seconds")};
    result.gate = tx_get_name(node, "gate", tx_gate_names, tx_gate_decide(result.verdict, NULL, false));
    result.extent = extent_of(record, result.verdict);
    if (result.device == tx_results_device_count(results))
        tx_node_fail(node, "its device is not in \"devices\"");
    if (node->reader->status != TX_OK)
        return;
    if (results->count == results->capacity) {
        tx_result *const grown = realloc(results->items, (2 * results->capacity + 256) * sizeof *grown);
        results->items = grown ? grown : results->items;
        results->capacity += grown ? results->capacity + 256 : 0;
    }
    if (results->count < results->capacity && keep_strings(record, &result))
        results->items[results->count++] = result;
    else
        node->reader->status = TX_OUT_OF_MEMORY(node->reader->error);
}

tx_status tx_results_add(tx_results *const results, const char *const path, json_t *const record,
                         tx_error *const error)
{
    tx_reader reader = {.path = path, .error = error};
    add_node(results, &(const tx_node){.reader = &reader, .value = record});
    return reader.status;
}

static int compare_results(const void *const left, const void *const right)
{
    const tx_result *const a = left, *const b = right;
    const int order = strcmp(a->name, b->name);
    return order ? order : (a->device > b->device) - (a->device < b->device);
}

void tx_results_sort(tx_results *const results)
{
    if (results->count)
        qsort(results->items, results->count, sizeof *results->items, compare_results);
}

const tx_result *tx_results_find(const tx_results *const results, const char *const name, const size_t device)
{
    const tx_result key = {.name = name, .device = device};
    return results->count ? bsearch(&key, results->items, results->count, sizeof key, compare_results) : NULL;
}

tx_status tx_results_from_json(const char *const path, json_t *const json, tx_results *const out,
                               tx_error *const error)
{
    tx_reader reader = {.path = path, .error = error};
    const tx_node root = {.reader = &reader, .value = json};
    tx_check_format_version(&root, TX_RESULTS_FORMAT_VERSION);
    const tx_node devices = tx_node_required(&root, "devices"), records = tx_node_required(&root, "results");
    for (size_t i = 0; i < tx_node_length(&devices, 0, 4096); i++) {
        const tx_node device = tx_node_item(&devices, i);
        if (!*tx_get_string(&device, "id", ""))
            tx_node_fail(&device, "\"id\" is missing");
    }
    *out = (tx_results){.header = json_copy(json)};
    json_object_del(out->header, "results");
    for (size_t i = 0; i < tx_node_length(&records, 0, SIZE_MAX); i++) {
        const tx_node record = tx_node_item(&records, i);
        add_node(out, &record);
    }
    tx_results_sort(out);
    if (reader.status != TX_OK)
        tx_results_destroy(out);
    return reader.status;
}

static bool is_file(const char *const path)
{
    return tx_file_exists(path) && tx_file_kind_of(path) != TX_FILE_FOLDER;
}

tx_path tx_results_folder(const char *const path)
{
    return is_file(path) ? tx_path_beside(path, ".") : tx_path_format("%s", path);
}

tx_status tx_results_read(const char *const path, tx_results *const out, tx_error *const error)
{
    const tx_path file =
        is_file(path) ? tx_path_format("%s", path) : tx_path_format("%s/" TX_RESULTS_FILE, path);
    json_t *json;
    *out = (tx_results){0};
    if (!tx_file_exists(file.text))
        return TX_FAIL(error, TX_INVALID,
                       "%s: there is no " TX_RESULTS_FILE
                       " here; name a folder that 'texact run --out' wrote, or finish it with --resume",
                       path);
    TX_TRY(tx_json_read(file.text, &json, error));
    const tx_status status = tx_results_from_json(file.text, json, out, error);
    json_decref(json);
    return status;
}

void tx_results_destroy(tx_results *const results)
{
    for (size_t i = 0; i < results->count; i++)
        free(results->items[i].json);
    free(results->items);
    json_decref(results->header);
    *results = (tx_results){0};
}

json_t *tx_result_record(const tx_result *const result)
{
    return json_loads(result->json, 0, NULL);
}

bool tx_results_judge_any(const tx_results *const results)
{
    for (size_t i = 0; i < results->count; i++)
        if (results->items[i].verdict != TX_SKIP)
            return true;
    return false;
}

int tx_results_exit_status(const tx_results *const results)
{
    for (size_t i = 0; i < results->count; i++)
        if (tx_gate_is_red(results->items[i].gate))
            return 1;
    return tx_results_judge_any(results) ? 0 : 3;
}

const char *tx_device_nature(const json_t *const device)
{
    static const char *const KINDS[] = {"simulated", "software", "virtual"};
    for (size_t i = 0; i < TX_COUNT(KINDS); i++)
        if (json_is_true(json_object_get(device, KINDS[i])))
            return KINDS[i];
    return "hardware";
}
