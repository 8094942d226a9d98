#include "common.h"
#include "image_file.h"
#include "units.h"

#include <openexr.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct memory_file {
    tx_bytes bytes;
    size_t capacity;
    tx_error cause;
} memory_file;

/* The library reports errors while it holds the lock that guards its user data, so this goes round it. */
static _Thread_local tx_error *current_cause;

static void on_error(exr_const_context_t context, const exr_result_t code, const char *const message)
{
    (void)context;
    if (!current_cause->message[0])
        tx_error_set(current_cause, "%s", message ? message : exr_get_default_error_message(code));
}

static int64_t read_at(exr_const_context_t context, void *const user, void *const buffer, const uint64_t size,
                       const uint64_t offset, const exr_stream_error_func_ptr_t report)
{
    (void)context;
    (void)report;
    const tx_bytes *const bytes = &((const memory_file *)user)->bytes;
    if (offset >= bytes->size)
        return 0;
    const size_t count = size < bytes->size - offset ? size : bytes->size - offset;
    memcpy(buffer, bytes->data + offset, count);
    return (int64_t)count;
}

static int64_t size_of(exr_const_context_t context, void *const user)
{
    (void)context;
    return (int64_t)((const memory_file *)user)->bytes.size;
}

static int64_t write_at(exr_const_context_t context, void *const user, const void *const buffer,
                        const uint64_t size, const uint64_t offset, const exr_stream_error_func_ptr_t report)
{
    (void)context;
    (void)report;
    memory_file *const file = user;
    if (offset + size > file->capacity) {
        uint8_t *const grown = realloc(file->bytes.data, 2 * (offset + size));
        if (!grown)
            return -1;
        file->bytes.data = grown;
        file->capacity = 2 * (offset + size);
    }
    memcpy(file->bytes.data + offset, buffer, size);
    if (offset + size > file->bytes.size)
        file->bytes.size = offset + size;
    return (int64_t)size;
}

static exr_context_initializer_t settings_for(memory_file *const file)
{
    exr_context_initializer_t settings = EXR_DEFAULT_CONTEXT_INITIALIZER;
    settings.user_data = file;
    settings.error_handler_fn = on_error;
    current_cause = &file->cause;
    return settings;
}

#define EXR_TRY(call)                     \
    do {                                  \
        const exr_result_t code = (call); \
        if (code != EXR_ERR_SUCCESS)      \
            return code;                  \
    } while (0)
#define EXR_REFUSE(...) (tx_error_set(current_cause, __VA_ARGS__), (exr_result_t)EXR_ERR_INVALID_ARGUMENT)

/* The RGBA channels, as a mask, that the named channel fills. */
static unsigned channel_targets(const char *const name)
{
    static const char *const NAMES[] = {"R", "G", "B", "A"};
    for (unsigned c = 0; c < 4; c++)
        if (strcasecmp(name, NAMES[c]) == 0)
            return 1U << c;
    return strcasecmp(name, "Y") == 0 ? 7 : 0;
}

static exr_result_t create_texture(exr_const_context_t context, const exr_attr_box2i_t *const window,
                                   tx_texture **const out)
{
    const exr_attr_chlist_t *channels;
    exr_compression_t compression;
    EXR_TRY(exr_get_channels(context, 0, &channels));
    EXR_TRY(exr_get_compression(context, 0, &compression));
    if (compression >= EXR_COMPRESSION_DWAA)
        return EXR_REFUSE("DWA compression is not supported; save it with ZIP or PIZ");
    tx_texture_desc desc = {TX_TEXTURE_2D, TX_FORMAT_RGBA16F, {0}, 1};
    unsigned found = 0;
    for (int i = 0; i < channels->num_channels; i++) {
        const exr_attr_chlist_entry_t *const channel = &channels->entries[i];
        if (channel->x_sampling != 1 || channel->y_sampling != 1)
            return EXR_REFUSE("channel %s is subsampled; save it as full RGB", channel->name.str);
        if (!channel_targets(channel->name.str))
            continue;
        if (channel->pixel_type == EXR_PIXEL_UINT)
            return EXR_REFUSE("channel %s holds integers; save it as half or float", channel->name.str);
        if (channel->pixel_type == EXR_PIXEL_FLOAT)
            desc.format = TX_FORMAT_RGBA32F;
        found |= channel_targets(channel->name.str);
    }
    if (!found)
        return EXR_REFUSE("it has no channel named R, G, B, A or Y");
    desc.size[0] = (int32_t)tx_min((double)window->max.x - window->min.x + 1, INT32_MAX);
    desc.size[1] = (int32_t)tx_min((double)window->max.y - window->min.y + 1, INT32_MAX);
    return tx_texture_create(&desc, out, current_cause) == TX_OK ? EXR_ERR_SUCCESS : EXR_ERR_INVALID_ARGUMENT;
}

static void read_sample(const uint8_t *const at, const int8_t size, float *const value)
{
    uint32_t bits = 0;
    for (int8_t i = 0; i < size; i++)
        bits |= (uint32_t)at[i] << (8 * i);
    if (size == 2)
        *value = tx_half_to_float((uint16_t)bits);
    else
        memcpy(value, &bits, sizeof bits);
}

/* A decompressed chunk holds each row as one run of little-endian samples a channel. The library's own
 * unpackers assume that every channel is wanted, in one order and type. */
static exr_result_t unpack_chunk(const exr_decode_pipeline_t *const decoder, const tx_texture *const texture,
                                 const int32_t left, const int32_t top)
{
    const exr_chunk_info_t *const chunk = &decoder->chunk;
    const tx_level *const level = &texture->levels[0];
    uint64_t row_bytes = 0;
    for (int16_t i = 0; i < decoder->channel_count; i++)
        row_bytes += (uint64_t)decoder->channels[i].bytes_per_element * (uint64_t)chunk->width;
    const uint8_t *row =
        chunk->packed_size == chunk->unpacked_size ? decoder->packed_buffer : decoder->unpacked_buffer;
    if (!row || chunk->width > level->size[0] - left || chunk->height > level->size[1] - top ||
        row_bytes * (uint64_t)chunk->height != chunk->unpacked_size)
        return EXR_REFUSE("a chunk does not match the header");
    for (int32_t y = 0; y < chunk->height; y++, row += row_bytes)
        for (int32_t x = 0; x < chunk->width; x++) {
            float pixel[4] = {0, 0, 0, 1};
            const uint8_t *run = row;
            for (int16_t i = 0; i < decoder->channel_count; i++) {
                const int8_t size = decoder->channels[i].bytes_per_element;
                const unsigned targets = channel_targets(decoder->channels[i].channel_name);
                for (int c = 0; c < 4; c++)
                    if ((targets >> c) & 1)
                        read_sample(run + (ptrdiff_t)x * size, size, &pixel[c]);
                run += (ptrdiff_t)chunk->width * size;
            }
            uint8_t *const texel = tx_level_texel(texture, level, left + x, top + y, 0);
            if (texture->format == TX_FORMAT_RGBA32F)
                memcpy(texel, pixel, sizeof pixel);
            else
                tx_texel_pack(texture->format, pixel, texel);
        }
    return EXR_ERR_SUCCESS;
}

static exr_result_t read_chunk(exr_const_context_t context, const exr_chunk_info_t *const chunk,
                               const tx_texture *const texture, const int32_t left, const int32_t top)
{
    if (chunk->packed_size == 0 || chunk->packed_size > chunk->unpacked_size ||
        (chunk->compression == EXR_COMPRESSION_NONE && chunk->packed_size != chunk->unpacked_size))
        return EXR_REFUSE("a chunk has the wrong size");
    exr_decode_pipeline_t decoder = EXR_DECODE_PIPELINE_INITIALIZER;
    exr_result_t code = exr_decoding_initialize(context, 0, chunk, &decoder);
    if (code == EXR_ERR_SUCCESS)
        code = exr_decoding_choose_default_routines(context, 0, &decoder);
    decoder.unpack_and_convert_fn = NULL;
    if (code == EXR_ERR_SUCCESS)
        code = exr_decoding_run(context, 0, &decoder);
    if (code == EXR_ERR_SUCCESS)
        code = unpack_chunk(&decoder, texture, left, top);
    exr_decoding_destroy(context, &decoder);
    return code;
}

static exr_result_t read_part(exr_const_context_t context, tx_texture **const out)
{
    exr_storage_t storage;
    exr_attr_box2i_t window;
    EXR_TRY(exr_get_storage(context, 0, &storage));
    if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
        return EXR_REFUSE("it is a deep image; flatten it");
    EXR_TRY(exr_get_data_window(context, 0, &window));
    EXR_TRY(create_texture(context, &window, out));
    const int32_t *const size = (*out)->levels[0].size;
    int32_t step[2] = {size[0], 1};
    EXR_TRY(storage == EXR_STORAGE_TILED ? exr_get_tile_sizes(context, 0, 0, 0, &step[0], &step[1])
                                         : exr_get_scanlines_per_chunk(context, 0, &step[1]));
    if (step[0] < 1 || step[1] < 1)
        return EXR_REFUSE("its tiles are empty");
    for (int32_t y = 0; y < size[1]; y += step[1])
        for (int32_t x = 0; x < size[0]; x += step[0]) {
            exr_chunk_info_t chunk;
            EXR_TRY(storage == EXR_STORAGE_TILED
                        ? exr_read_tile_chunk_info(context, 0, x / step[0], y / step[1], 0, 0, &chunk)
                        : exr_read_scanline_chunk_info(context, 0, window.min.y + y, &chunk));
            EXR_TRY(read_chunk(context, &chunk, *out, x, y));
        }
    return EXR_ERR_SUCCESS;
}

tx_status tx_exr_decode(const char *const path, const tx_bytes *const bytes, tx_texture **const out,
                        tx_error *const error)
{
    memory_file file = {.bytes = *bytes};
    exr_context_initializer_t settings = settings_for(&file);
    settings.read_fn = read_at;
    settings.size_fn = size_of;
    exr_context_t context = NULL;
    exr_result_t code = exr_start_read(&context, "memory", &settings);
    if (code == EXR_ERR_SUCCESS)
        code = read_part(context, out);
    exr_finish(&context);
    current_cause = NULL;
    if (code == EXR_ERR_SUCCESS)
        return TX_OK;
    tx_texture_destroy(out);
    return TX_FAIL(error, TX_INVALID, "%s: cannot read this EXR: %s", path,
                   file.cause.message[0] ? file.cause.message : exr_get_default_error_message(code));
}

static exr_result_t write_chunk(exr_context_t context, const tx_image *const image, const int32_t y)
{
    exr_chunk_info_t chunk;
    exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
    EXR_TRY(exr_write_scanline_chunk_info(context, 0, y, &chunk));
    EXR_TRY(exr_encoding_initialize(context, 0, &chunk, &encoder));
    for (int16_t i = 0; i < encoder.channel_count; i++) {
        exr_coding_channel_info_t *const channel = &encoder.channels[i];
        /* The file lists channels alphabetically: A, B, G, R. */
        channel->encode_from_ptr = (const uint8_t *)&image->pixels[(ptrdiff_t)y * image->width][3 - i];
        channel->user_pixel_stride = sizeof *image->pixels;
        channel->user_line_stride = image->width * channel->user_pixel_stride;
    }
    exr_result_t code = exr_encoding_choose_default_routines(context, 0, &encoder);
    if (code == EXR_ERR_SUCCESS)
        code = exr_encoding_run(context, 0, &encoder);
    exr_encoding_destroy(context, &encoder);
    return code;
}

static exr_result_t write_part(exr_context_t context, const tx_image *const image)
{
    static const char *const CHANNELS[] = {"A", "B", "G", "R"};
    int part;
    int32_t step;
    EXR_TRY(exr_add_part(context, NULL, EXR_STORAGE_SCANLINE, &part));
    EXR_TRY(
        exr_initialize_required_attr_simple(context, part, image->width, image->height, EXR_COMPRESSION_ZIP));
    for (int c = 0; c < 4; c++)
        EXR_TRY(
            exr_add_channel(context, part, CHANNELS[c], EXR_PIXEL_FLOAT, EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1));
    EXR_TRY(exr_write_header(context));
    EXR_TRY(exr_get_scanlines_per_chunk(context, part, &step));
    for (int32_t y = 0; y < image->height; y += step)
        EXR_TRY(write_chunk(context, image, y));
    return EXR_ERR_SUCCESS;
}

tx_status tx_exr_encode(const tx_image *const image, tx_bytes *const out, tx_error *const error)
{
    memory_file file = {0};
    exr_context_initializer_t settings = settings_for(&file);
    settings.write_fn = write_at;
    exr_context_t context = NULL;
    exr_result_t code = exr_start_write(&context, "memory", EXR_WRITE_FILE_DIRECTLY, &settings);
    if (code == EXR_ERR_SUCCESS)
        code = write_part(context, image);
    const exr_result_t finished = exr_finish(&context);
    current_cause = NULL;
    *out = file.bytes;
    return code == EXR_ERR_SUCCESS && finished == EXR_ERR_SUCCESS
               ? TX_OK
               : TX_FAIL(error, TX_IO, "cannot make an EXR: %s", file.cause.message);
}
