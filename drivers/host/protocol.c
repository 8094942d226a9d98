#include "drivers/host/protocol.h"

#include "conformance/case/case_codec.h"
#include "util/common.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BITS 64

#define WORD(io, field) tx_codec_values(io, &(field), 1, 4)
#define TEXT(io, field) tx_codec_text(io, field, sizeof(field))

/* A tx_status may be renumbered; these may not. Whatever else an adapter returns is its driver's error. */
static void walk_status(tx_codec *const io, tx_status *const status)
{
    static const tx_status CODES[] = {TX_OK, TX_UNSUPPORTED, TX_DEVICE_ERROR, TX_TIMEOUT, TX_NO_MEMORY};
    uint32_t code = 2;
    for (uint32_t i = 0; i < TX_COUNT(CODES); i++)
        code = CODES[i] == *status ? i : code;
    code = tx_codec_word(io, code);
    io->failed = io->failed || code >= TX_COUNT(CODES);
    if (io->mode == TX_READ && !io->failed)
        *status = CODES[code];
}

static void walk_seconds(tx_codec *const io, double *const seconds)
{
    tx_codec_values(io, seconds, 1, sizeof *seconds);
    io->failed = io->failed || !(*seconds >= 0 && *seconds < 1e10);
}

static void keep_to_letters(char *text, const char *const others)
{
    for (; *text; text++)
        if (!isalnum((unsigned char)*text) && !strchr(others, *text))
            *text = '-';
}

void tx_device_id_tidy(char id[TX_ID_SIZE])
{
    keep_to_letters(id, "_:.");
    if (!strchr(id, ':'))
        snprintf(id, TX_ID_SIZE, "device:%.150s", tx_path_format("%s", id).text);
}

void tx_device_info_tidy(tx_device_info *const info)
{
#define END(field) info->field[sizeof info->field - 1] = '\0'
    END(name);
    END(renderer);
    END(driver);
    END(api_version);
    END(vendor);
    END(pci_address);
    END(driver_version);
    END(conformance_version);
    /* It becomes a part of paths. */
    keep_to_letters(info->name, "_");
    tx_limits *const limits = &info->limits;
    if (!limits->vendor_id)
        limits->vendor_id = info->vendor_id;
    int32_t *const bits[] = {&limits->subtexel_bits, &limits->mip_bits, &limits->subpixel_bits};
    for (size_t i = 0; i < TX_COUNT(bits); i++)
        *bits[i] = tx_imin(tx_imax(*bits[i], 0), MOST_BITS);
    if (!(limits->max_lod_bias > 0))
        limits->max_lod_bias = 0;
}

static void walk_limits(tx_codec *const io, tx_limits *const limits)
{
    WORD(io, limits->api);
    WORD(io, limits->subtexel_bits);
    WORD(io, limits->mip_bits);
    WORD(io, limits->subpixel_bits);
    WORD(io, limits->max_lod_bias);
    tx_codec_flag(io, &limits->embedded_profile);
    tx_codec_flag(io, &limits->min_max_of_red_only);
    tx_codec_flag(io, &limits->swizzles_4444_black);
    tx_codec_flag(io, &limits->resolves_srgb_linearly);
}

static void walk_info(tx_codec *const io, tx_device_info *const info)
{
    TEXT(io, info->name);
    TEXT(io, info->renderer);
    TEXT(io, info->driver);
    TEXT(io, info->api_version);
    TEXT(io, info->vendor);
    TEXT(io, info->pci_address);
    TEXT(io, info->driver_version);
    TEXT(io, info->conformance_version);
    WORD(io, info->vendor_id);
    WORD(io, info->device_id);
    tx_codec_values(io, info->uuid, sizeof info->uuid, 1);
    tx_codec_flag(io, &info->software);
    tx_codec_flag(io, &info->simulated);
    tx_codec_flag(io, &info->virtual_gpu);
    walk_limits(io, &info->limits);
    if (io->mode == TX_READ)
        tx_device_info_tidy(info);
}

void tx_walk_opening(tx_codec *const io, void *const value)
{
    tx_opening *const opening = value;
    walk_status(io, &opening->status);
    WORD(io, opening->count);
    walk_info(io, &opening->info);
    TEXT(io, opening->error.message);
}

void tx_walk_order(tx_codec *const io, void *const value)
{
    tx_order *const order = value;
    WORD(io, order->device);
    walk_seconds(io, &order->timeout);
    TEXT(io, order->name);
}

void tx_walk_search(tx_codec *const io, void *const value)
{
    tx_device_search *const search = value;
    walk_seconds(io, &search->timeout);
    tx_codec_flag(io, &search->validate);
    WORD(io, search->selector_count);
    io->failed = io->failed || search->selector_count > TX_MAX_SELECTORS;
    for (uint32_t i = 0; i < search->selector_count && !io->failed; i++)
        TEXT(io, search->selectors[i]);
}

static void walk_found_device(tx_codec *const io, tx_found_device *const device)
{
    TEXT(io, device->id);
    walk_info(io, &device->info);
    TEXT(io, device->system.text);
    TEXT(io, device->unusable.message);
    tx_codec_flag(io, &device->location.validate);
    for (size_t i = 0; i < TX_COUNT(device->location.environment); i++)
        TEXT(io, device->location.environment[i]);
    if (io->mode != TX_READ)
        return;
    tx_device_id_tidy(device->id);
    const bool has_rules = (unsigned)device->info.limits.api < TX_API_COUNT;
    io->failed = io->failed || !(has_rules || device->unusable.message[0]);
}

void tx_walk_device_list(tx_codec *const io, void *const value)
{
    tx_device_list *const list = value;
    TEXT(io, list->environment);
    const size_t count = tx_codec_word(io, (uint32_t)list->count);
    if (io->mode == TX_READ) {
        list->devices = count <= TX_MAX_LISTED_DEVICES ? calloc(count + 1, sizeof *list->devices) : NULL;
        list->count = list->devices ? count : 0;
        io->failed = io->failed || !list->devices;
    }
    for (size_t i = 0; i < list->count; i++)
        walk_found_device(io, &list->devices[i]);
}

static void walk_outcome(tx_codec *const io, tx_outcome *const outcome)
{
    WORD(io, outcome->own_stages);
    if (tx_codec_flag(io, &outcome->has_sample_positions))
        tx_codec_values(io, outcome->sample_positions, 2 * TX_COUNT(outcome->sample_positions),
                        sizeof(float));
    if (tx_codec_flag(io, &outcome->has_map_stages))
        tx_codec_values(io, outcome->own_map_stages, TX_NOTED_MAPS, sizeof(uint32_t));
    if (io->mode == TX_READ)
        for (size_t i = 0; i < 2 * TX_COUNT(outcome->sample_positions); i++) {
            float *const position = &outcome->sample_positions[i / 2][i % 2];
            *position = isnan(*position) ? 0.5f : *position;
        }
}

void tx_walk_attempt(tx_codec *const io, void *const value)
{
    tx_attempt *const attempt = value;
    walk_status(io, &attempt->status);
    walk_seconds(io, &attempt->seconds);
    attempt->earlier_cases = tx_codec_word(io, (uint32_t)attempt->earlier_cases);
    TEXT(io, attempt->cause.message);
    TEXT(io, attempt->driver_output);
    walk_outcome(io, &attempt->outcome);
}

tx_status tx_send_value(const tx_wire *const wire, const char *const tag, tx_codec_walk *const walk,
                        void *const value, const tx_message *const next)
{
    tx_bytes bytes;
    if (!tx_codec_encode(walk, value, &bytes))
        return TX_NO_MEMORY;
    const tx_message messages[] = {{tag, bytes.data, bytes.size}, next ? *next : (tx_message){0}};
    const tx_status status = tx_wire_send(wire, messages, next ? 2 : 1);
    free(bytes.data);
    return status;
}

tx_status tx_receive_value(const tx_wire *const wire, const tx_heading *const heading,
                           tx_codec_walk *const walk, void *const value)
{
    tx_bytes bytes;
    tx_status status = tx_wire_receive_body(wire, heading, TX_MOST_MESSAGE_BYTES, &bytes);
    if (status == TX_OK && !tx_codec_decode(walk, &bytes, value))
        status = TX_INVALID;
    free(bytes.data);
    return status;
}

tx_status tx_take_case(const tx_order *const order, tx_bytes *const data, tx_case *const out,
                       tx_error *const error)
{
    *out = (tx_case){0};
    const tx_status status = data->data ? tx_case_decode(data, out, error) : TX_OUT_OF_MEMORY(error);
    free(data->data);
    *data = (tx_bytes){0};
    memcpy(out->name, order->name, sizeof out->name);
    return status;
}

tx_status tx_send_attempt(const tx_wire *const wire, tx_attempt *const attempt)
{
    tx_image *const image = &attempt->outcome.image;
    const size_t words = image->pixels ? 4 * tx_image_pixel_count(image) : 0;
    const tx_message pixels = {"PIXL", image->pixels, 4 * words};
    tx_swap_words(image->pixels, words);
    const tx_status status = tx_send_value(wire, "DONE", tx_walk_attempt, attempt,
                                           attempt->status == TX_OK && words ? &pixels : NULL);
    tx_image_destroy(image);
    return status;
}

tx_status tx_receive_attempt(const tx_wire *const wire, const tx_heading *const heading,
                             const int32_t size[2], tx_attempt *const out)
{
    *out = (tx_attempt){0};
    if (!tx_heading_is(heading, "DONE"))
        return TX_INVALID;
    TX_TRY(tx_receive_value(wire, heading, tx_walk_attempt, out));
    if (out->status != TX_OK || !size)
        return TX_OK;
    tx_heading pixels;
    const uint64_t words = 4 * (uint64_t)size[0] * (uint64_t)size[1];
    TX_TRY(tx_wire_receive_heading(wire, &pixels));
    if (!tx_heading_is(&pixels, "PIXL") || pixels.size != 4 * words)
        return TX_INVALID;
    tx_image *const image = &out->outcome.image;
    TX_TRY(tx_image_create(image, size[0], size[1], NULL));
    const tx_status status = tx_wire_receive(wire, image->pixels, (size_t)pixels.size);
    if (status == TX_OK)
        tx_swap_words(image->pixels, (size_t)words);
    else
        tx_image_destroy(image);
    return status;
}
