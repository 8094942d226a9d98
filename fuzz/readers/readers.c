#include "fuzz/readers/readers.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/images/image_file.h"
#include "conformance/files/textures/texture_file.h"
#include "drivers/host/protocol.h"
#include "golden/manifest.h"
#include "reports/results/results.h"
#include "run/recordings/device_json.h"
#include "run/recordings/recording.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

/* No file can be opened beside this one. */
#define PATH "/dev/null/input"
#define MOST_PIXELS 1024

/* Whatever is accepted must also be safe to evaluate and to judge. */
static tx_status evaluate(const tx_case *const test, tx_error *const error)
{
    int32_t size[2];
    tx_case_image_size(test, size);
    if ((int64_t)size[0] * size[1] > MOST_PIXELS || tx_case_check_portable(test, NULL) != TX_OK)
        return TX_OK;
    tx_outcome outcome = {0};
    tx_judgement judgement = {0};
    TX_TRY(tx_case_exact(test, 1, &outcome.image, error));
    const tx_evidence evidence = {
        .test = test,
        .exact = &outcome.image,
        .outcome = &outcome,
        .limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8}};
    const tx_status status = tx_judge_evidence(&evidence, &judgement, error);
    tx_judgement_destroy(&judgement);
    tx_image_destroy(&outcome.image);
    return status;
}

static tx_status read_case(const char *const text, tx_error *const error)
{
    json_t *json;
    tx_case test;
    TX_TRY(tx_json_parse(PATH, text, &json, error));
    tx_status status = tx_case_from_json(PATH, json, NULL, &test, error);
    json_decref(json);
    if (status == TX_OK)
        status = evaluate(&test, error);
    tx_case_destroy(&test);
    return status;
}

static tx_status read_results(const char *const text, tx_error *const error)
{
    json_t *json;
    tx_results results = {0};
    TX_TRY(tx_json_parse(PATH, text, &json, error));
    const tx_status status = tx_results_from_json(PATH, json, &results, error);
    json_decref(json);
    tx_results_destroy(&results);
    return status;
}

static tx_status read_text(const char *const reader, tx_bytes *const bytes, tx_error *const error)
{
    TX_TRY(tx_text_decode(PATH, bytes, error));
    char *const text = (char *)bytes->data;
    tx_status status = TX_UNSUPPORTED;
    if (strcmp(reader, "baseline") == 0) {
        tx_baseline baseline = {0};
        status = tx_baseline_parse(PATH, text, &baseline, error);
        tx_baseline_destroy(&baseline);
        return status;
    }
    if (strcmp(reader, "manifest") == 0) {
        tx_manifest manifest = {0};
        status = tx_manifest_parse(PATH, text, &manifest, error);
        tx_manifest_destroy(&manifest);
    }
    if (strcmp(reader, "case") == 0)
        status = read_case(text, error);
    if (strcmp(reader, "results") == 0)
        status = read_results(text, error);
    free(text);
    return status;
}

/* The first byte chooses a compressed format, and the rest start its blocks. The level ends in a part of one.
 */
static tx_status read_blocks(const uint8_t *const data, const size_t size, tx_error *const error)
{
    if (size == 0)
        return TX_FAIL(error, TX_INVALID, "there is no format");
    const tx_format format =
        (tx_format)(TX_FORMAT_BC1_RGB_UNORM + data[0] % (TX_FORMAT_COUNT - TX_FORMAT_BC1_RGB_UNORM));
    tx_lookup lookup = {.coord = {0.1f, 0.1f}};
    tx_case test = {
        .map.sampler = tx_sampler_defaults(), .lookups = &lookup, .lookup_count = 1, .columns = 1};
    test.map.sampler.mag = test.map.sampler.min = TX_FILTER_LINEAR;
    TX_TRY(tx_texture_create(&(const tx_texture_desc){TX_TEXTURE_2D, format, {13, 3, 1}, 1},
                             &test.map.texture, error));
    const size_t room = tx_level_stored_size(format, test.map.texture->levels);
    memcpy(tx_level_stored(test.map.texture, 0), data + 1, size - 1 < room ? size - 1 : room);
    tx_texture_decode_blocks(test.map.texture);
    const tx_status status = evaluate(&test, error);
    tx_texture_destroy(&test.map.texture);
    return status;
}

/* The first byte says whether the rest is a list of devices or an attempt. */
static tx_status read_reply(const uint8_t *const data, const size_t size, tx_error *const error)
{
    if (size == 0)
        return TX_FAIL(error, TX_INVALID, "there is no tag");
    const tx_bytes body = {(uint8_t *)data + 1, size - 1};
    tx_device_list list = {0};
    tx_attempt attempt = {0};
    const bool valid = data[0] == 'L' ? tx_codec_decode(tx_walk_device_list, &body, &list)
                                      : tx_codec_decode(tx_walk_attempt, &body, &attempt);
    for (size_t i = 0; i < list.count && valid; i++)
        json_decref(tx_found_device_to_json(&list.devices[i]));
    free(list.devices);
    return valid ? TX_OK : TX_FAIL(error, TX_INVALID, "it is not a reply");
}

/* It is asked for a case named "one", of a single lookup. */
static tx_status read_recording(const uint8_t *const data, const size_t size, tx_error *const error)
{
    uint8_t texel[4] = {0};
    tx_texture texture = {
        .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8, .level_count = 1, .levels = {{{1, 1, 1}, texel}}};
    const tx_case test = {.name = "one",
                          .map = {&texture, tx_sampler_defaults()},
                          .lookups = &(tx_lookup){.lod = 0},
                          .lookup_count = 1,
                          .columns = 1};
    tx_recordings all = {0};
    tx_status status = tx_recordings_open(PATH, &(const tx_bytes){(uint8_t *)data, size},
                                          &(const tx_warner){0}, &all, error);
    for (size_t i = 0; i < all.count && status == TX_OK; i++) {
        tx_attempt attempt;
        tx_recording_answer(all.items[i], &test, TX_CASE_OF_RUN, &attempt);
        tx_image_destroy(&attempt.outcome.image);
        if (attempt.status != TX_OK)
            status = TX_FAIL(error, TX_INVALID, "%s", attempt.cause.message);
    }
    tx_recordings_destroy(&all);
    return status;
}

/* A zip's checksums keep a fuzzer from the text inside, so that has readers of its own. */
static tx_status read_recorded_text(const char *const reader, tx_bytes *const bytes, tx_error *const error)
{
    tx_found_device device = {0};
    json_t *const object = json_object();
    const tx_status status =
        strcmp(reader, "entries") == 0
            ? tx_entries_parse(PATH, bytes, object, error)
            : tx_description_parse(PATH, bytes, &(const tx_warner){0}, &device, object, error);
    json_decref(object);
    return status;
}

tx_status tx_fuzz_read(const char *const reader, const uint8_t *const data, const size_t size,
                       tx_error *const error)
{
    if (strcmp(reader, "blocks") == 0)
        return read_blocks(data, size, error);
    if (strcmp(reader, "reply") == 0)
        return read_reply(data, size, error);
    if (strcmp(reader, "recording") == 0)
        return read_recording(data, size, error);
    tx_bytes bytes = {calloc(size + 1, 1), size};
    if (!bytes.data)
        return TX_OUT_OF_MEMORY(error);
    memcpy(bytes.data, data, size);
    if (strcmp(reader, "entries") == 0 || strcmp(reader, "description") == 0)
        return read_recorded_text(reader, &bytes, error);
    const bool picture = strcmp(reader, "picture") == 0;
    if (!picture && strcmp(reader, "texture") != 0)
        return read_text(reader, &bytes, error);
    tx_texture_file file = {0};
    const tx_status status = picture ? tx_picture_decode(PATH, &bytes, NULL, &file.texture, error)
                                     : tx_texture_file_decode(PATH, &bytes, NULL, &file, error);
    tx_texture_destroy(&file.texture);
    free(bytes.data);
    return status;
}
