#include "reports/results/compare.h"
#include "reports/results/record.h"
#include "reports/results/record_images.h"

#include <stdlib.h>
#include <string.h>

static bool same(const json_t *const a, const json_t *const b, const char *const key)
{
    const json_t *const x = json_object_get(a, key), *const y = json_object_get(b, key);
    return x == y || json_equal(x, y);
}

const char *tx_results_conflict(const json_t *const header, const json_t *const other)
{
    if (!same(header, other, "texact") || !same(header, other, "manifest"))
        return "another version of texact or of the goldens";
    if (!same(header, other, "selection"))
        return "another selection of cases";
    if (!same(header, other, "profile"))
        return "another --profile";
    if (!same(header, other, "fraction"))
        return "another --fraction";
    const json_t *const ours = json_object_get(header, "devices"), *const theirs =
                                                                       json_object_get(other, "devices");
    if (json_array_size(ours) != json_array_size(theirs))
        return "other devices";
    for (size_t i = 0; i < json_array_size(ours); i++) {
        const json_t *const a = json_array_get(ours, i), *const b = json_array_get(theirs, i);
        if (!same(a, b, "id") || !same(a, b, "renderer"))
            return "other devices";
        if (!same(a, b, "driver"))
            return "another driver version";
    }
    return NULL;
}

static json_int_t whole_at(const tx_results *const shard, const char *const key)
{
    const json_t *const value = json_object_get(shard->header, key);
    return value ? json_integer_value(value) : 1;
}

static tx_status check_shards(const char *const *const paths, const tx_results *const shards,
                              const size_t count, tx_error *const error)
{
    for (size_t i = 0; i < count; i++) {
        const char *const conflict = tx_results_conflict(shards[0].header, shards[i].header);
        if (json_is_false(json_object_get(shards[i].header, "complete")))
            return TX_FAIL(error, TX_INVALID, "%s did not finish; complete it with --resume", paths[i]);
        if (conflict)
            return TX_FAIL(error, TX_INVALID, "%s does not match %s: it ran with %s", paths[i], paths[0],
                           conflict);
        for (size_t k = 0; k < i; k++)
            if (whole_at(&shards[k], "fraction_start") == whole_at(&shards[i], "fraction_start"))
                return TX_FAIL(error, TX_INVALID, "shard %lld is repeated: it is both %s and %s",
                               whole_at(&shards[i], "fraction_start"), paths[k], paths[i]);
    }
    for (json_int_t start = 1; start <= whole_at(&shards[0], "fraction"); start++) {
        bool present = false;
        for (size_t i = 0; i < count; i++)
            present = present || whole_at(&shards[i], "fraction_start") == start;
        if (!present)
            return TX_FAIL(error, TX_INVALID, "shard %lld of %lld is missing; name its folder too", start,
                           whole_at(&shards[0], "fraction"));
    }
    return TX_OK;
}

tx_status tx_results_copy_images(const tx_guard *const guard, const char *const path,
                                 const char *const folder, tx_error *const error)
{
    tx_results results;
    TX_TRY(tx_results_read(path, &results, error));
    const tx_path source = tx_results_folder(path);
    tx_status status = TX_OK;
    for (const tx_result *result = results.items; result < results.items + results.count; result++) {
        if (!tx_images_path_is_safe(result->images))
            continue;
        for (const char *const *file = tx_record_image_files; *file && status == TX_OK; file++)
            status =
                tx_output_copy(guard, tx_path_format("%s/%s/%s", source.text, result->images, *file).text,
                               tx_path_format("%s/%s/%s", folder, result->images, *file).text, error);
    }
    tx_results_destroy(&results);
    return status;
}

/* Every shard closes the device, and one failure of that is enough. */
static bool repeats_closing(const tx_results *const joined, const tx_result *const result)
{
    if (strcmp(result->name, TX_CLOSING_CASE) != 0)
        return false;
    for (size_t i = 0; i < joined->count; i++)
        if (joined->items[i].device == result->device &&
            strcmp(joined->items[i].name, TX_CLOSING_CASE) == 0 && joined->items[i].gate == result->gate)
            return true;
    return false;
}

/* One driver may serve two systems, as under Wine. */
static void add_systems(const tx_results *const joined, const tx_results *const shard)
{
    for (size_t i = 0; i < tx_results_device_count(joined); i++) {
        json_t *const device = tx_results_device(joined, i);
        const char *const known = tx_text_at(device, "system"), *const other = tx_text_at(
                                                                    tx_results_device(shard, i), "system");
        if (!strstr(known, other))
            json_object_set_new(device, "system", json_sprintf("%s%s%s", known, *known ? "; " : "", other));
    }
}

static tx_status join(const char *const *const paths, const tx_results *const shards, const size_t count,
                      tx_results *const out, tx_error *const error)
{
    /* Only the first shard probes the devices. */
    for (size_t i = 0; i < count; i++)
        if (!out->header && whole_at(&shards[i], "fraction_start") == 1)
            out->header = json_deep_copy(shards[i].header);
    json_object_set_new(out->header, "fraction", json_integer(1));
    for (size_t i = 0; i < count; i++) {
        add_systems(out, &shards[i]);
        for (const tx_result *result = shards[i].items; result < shards[i].items + shards[i].count;
             result++) {
            if (repeats_closing(out, result))
                continue;
            json_t *const record = tx_result_record(result);
            const tx_status status = tx_results_add(out, paths[i], record, error);
            json_decref(record);
            TX_TRY(status);
        }
    }
    tx_results_sort(out);
    const size_t cases = (size_t)json_integer_value(
                     json_object_get(json_object_get(out->header, "selection"), "cases")),
                 wanted = cases * tx_results_device_count(out);
    size_t held = 0;
    for (const tx_result *result = out->items; result < out->items + out->count; result++) {
        if (strcmp(result->name, TX_CLOSING_CASE) == 0)
            continue;
        if (held++ && result->device == result[-1].device && strcmp(result->name, result[-1].name) == 0)
            return TX_FAIL(error, TX_INVALID, "%s is repeated among the shards", result->name);
    }
    return !cases || held == wanted
               ? TX_OK
               : TX_FAIL(error, TX_INVALID,
                         "the shards hold %zu results where there should be %zu; some are missing", held,
                         wanted);
}

tx_status tx_results_merge(const char *const *const paths, const size_t count, tx_results *const out,
                           tx_error *const error)
{
    *out = (tx_results){0};
    tx_results *const shards = calloc(count, sizeof *shards);
    if (!shards)
        return TX_OUT_OF_MEMORY(error);
    tx_status status = TX_OK;
    for (size_t i = 0; i < count && status == TX_OK; i++)
        status = tx_results_read(paths[i], &shards[i], error);
    if (status == TX_OK)
        status = check_shards(paths, shards, count, error);
    if (status == TX_OK)
        status = join(paths, shards, count, out, error);
    if (status != TX_OK)
        tx_results_destroy(out);
    for (size_t i = 0; i < count; i++)
        tx_results_destroy(&shards[i]);
    free(shards);
    return status;
}
