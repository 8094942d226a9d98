#include "conformance/files/images/exr_channels.h"
#include "conformance/files/images/image_file.h"
#include "reference/stages/units.h"
#include "util/common.h"
#include "util/os/libc.h"

#include <openexr.h>
#include <stdlib.h>
#include <string.h>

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

static exr_result_t refuse_compression(const unsigned code)
{
    static const char *const NAMES[] = {"DWAA", "DWAB", "HTJ2K", "HTJ2K", "a newer one", "Zstandard"};
    const unsigned index = code - EXR_COMPRESSION_DWAA;
    return EXR_REFUSE("its compression, %s (number %u), is not supported; save it with ZIP or PIZ",
                      index < TX_COUNT(NAMES) ? NAMES[index] : "a newer one", code);
}

/* The library stumbles over a compression that is newer than itself, without saying which that is. */
static exr_result_t check_compression_is_known(const tx_bytes *const bytes)
{
    static const char ATTRIBUTE[] = "compression\0compression\0\1\0\0";
    const uint8_t *const found = memmem(bytes->data, bytes->size - 1, ATTRIBUTE, sizeof ATTRIBUTE);
    return found && found[sizeof ATTRIBUTE] >= EXR_COMPRESSION_LAST_TYPE
               ? refuse_compression(found[sizeof ATTRIBUTE])
               : EXR_ERR_SUCCESS;
}

static exr_result_t create_texture(exr_const_context_t context, const tx_exr_source *const source,
                                   const exr_attr_box2i_t *const window,
                                   const tx_picture_options *const options, tx_texture **const out)
{
    const exr_attr_chlist_t *channels;
    exr_compression_t compression;
    EXR_TRY(exr_get_channels(context, source->part, &channels));
    EXR_TRY(exr_get_compression(context, source->part, &compression));
    if (compression >= EXR_COMPRESSION_DWAA)
        return refuse_compression(compression);
    for (const exr_attr_chlist_entry_t *channel = channels->entries;
         channel < channels->entries + channels->num_channels; channel++)
        if (channel->x_sampling != 1 || channel->y_sampling != 1)
            return EXR_REFUSE("channel %s is subsampled; save it as full RGB", channel->name.str);
    tx_texture_desc desc = {TX_TEXTURE_2D, TX_FORMAT_RGBA16F, {0}, 1};
    for (int c = 0; c < 4; c++) {
        if (source->channels[c] < 0)
            continue;
        const exr_attr_chlist_entry_t *const channel = &channels->entries[source->channels[c]];
        if (channel->pixel_type == EXR_PIXEL_UINT)
            return EXR_REFUSE("channel %s holds integers; save it as half or float", channel->name.str);
        if (channel->pixel_type == EXR_PIXEL_FLOAT)
            desc.format = TX_FORMAT_RGBA32F;
    }
    desc.size[0] = (int32_t)tx_min((double)window->max.x - window->min.x + 1, INT32_MAX);
    desc.size[1] = (int32_t)tx_min((double)window->max.y - window->min.y + 1, INT32_MAX);
    const tx_status status = tx_texture_admit(options, &desc, out, current_cause);
    return status == TX_OK          ? EXR_ERR_SUCCESS
           : status == TX_NO_MEMORY ? EXR_ERR_OUT_OF_MEMORY
                                    : EXR_ERR_INVALID_ARGUMENT;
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
static exr_result_t unpack_chunk(const exr_decode_pipeline_t *const decoder,
                                 const tx_exr_source *const source, const tx_texture *const texture,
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

                for (int c = 0; c < 4; c++)
                    if (source->channels[c] == i)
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

static exr_result_t read_chunk(exr_const_context_t context, const tx_exr_source *const source,
                               const exr_chunk_info_t *const chunk, const tx_texture *const texture,
                               const int32_t left, const int32_t top)
{
    if (chunk->packed_size == 0 || chunk->packed_size > chunk->unpacked_size ||
        (chunk->compression == EXR_COMPRESSION_NONE && chunk->packed_size != chunk->unpacked_size))
        return EXR_REFUSE("a chunk has the wrong size");
    exr_decode_pipeline_t decoder = EXR_DECODE_PIPELINE_INITIALIZER;
    exr_result_t code = exr_decoding_initialize(context, source->part, chunk, &decoder);
    if (code == EXR_ERR_SUCCESS)
        code = exr_decoding_choose_default_routines(context, source->part, &decoder);
    decoder.unpack_and_convert_fn = NULL;
    /* A chunk that compression would not shrink is stored raw. The library would still run B44 over it. */
    if (chunk->packed_size == chunk->unpacked_size)
        decoder.decompress_fn = NULL;
    if (code == EXR_ERR_SUCCESS)
        code = exr_decoding_run(context, source->part, &decoder);
    if (code == EXR_ERR_SUCCESS)
        code = unpack_chunk(&decoder, source, texture, left, top);
    exr_decoding_destroy(context, &decoder);
    return code;
}

static exr_result_t read_part(exr_const_context_t context, const tx_exr_source *const source,
                              const tx_picture_options *const options, tx_texture **const out)
{
    exr_storage_t storage;
    exr_attr_box2i_t window;
    EXR_TRY(exr_get_storage(context, source->part, &storage));
    if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
        return EXR_REFUSE("it is a deep image; flatten it");
    EXR_TRY(exr_get_data_window(context, source->part, &window));
    EXR_TRY(create_texture(context, source, &window, options, out));
    const int32_t *const size = (*out)->levels[0].size;
    int32_t step[2] = {size[0], 1};
    EXR_TRY(storage == EXR_STORAGE_TILED ? exr_get_tile_sizes(context, source->part, 0, 0, &step[0], &step[1])
                                         : exr_get_scanlines_per_chunk(context, source->part, &step[1]));
    if (step[0] < 1 || step[1] < 1)
        return EXR_REFUSE("its tiles are empty");
    for (int32_t y = 0; y < size[1]; y += step[1])
        for (int32_t x = 0; x < size[0]; x += step[0]) {
            exr_chunk_info_t chunk;
            EXR_TRY(
                storage == EXR_STORAGE_TILED
                    ? exr_read_tile_chunk_info(context, source->part, x / step[0], y / step[1], 0, 0, &chunk)
                    : exr_read_scanline_chunk_info(context, source->part, window.min.y + y, &chunk));
            EXR_TRY(read_chunk(context, source, &chunk, *out, x, y));
        }
    return EXR_ERR_SUCCESS;
}

tx_status tx_exr_decode(const char *const path, const tx_bytes *const bytes,
                        const tx_picture_options *const options, tx_texture **const out,
                        tx_error *const error)
{
    memory_file file = {.bytes = *bytes};
    exr_context_initializer_t settings = settings_for(&file);
    settings.read_fn = read_at;
    settings.size_fn = size_of;
    exr_context_t context = NULL;
    exr_result_t code = check_compression_is_known(bytes);
    if (code == EXR_ERR_SUCCESS)
        code = exr_start_read(&context, "memory", &settings);
    tx_exr_source source;
    if (code == EXR_ERR_SUCCESS)
        code = tx_exr_choose(context, path, options, &source, &file.cause) == TX_OK
                   ? read_part(context, &source, options, out)
                   : EXR_ERR_INVALID_ARGUMENT;

    exr_finish(&context);
    current_cause = NULL;
    if (code == EXR_ERR_SUCCESS)
        return TX_OK;
    tx_texture_destroy(out);
    return TX_FAIL(error, code == EXR_ERR_OUT_OF_MEMORY ? TX_NO_MEMORY : TX_INVALID,
                   "%s: cannot read this EXR: %s", path,
                   file.cause.message[0] ? file.cause.message : exr_get_default_error_message(code));
}

typedef exr_result_t compressor(exr_encode_pipeline_t *encoder);

/* A reader takes a chunk of the plain size to be plain, but OpenEXR 3.1 leaves one compressed that comes to
 * just that size. */
static exr_result_t compress_chunk(exr_encode_pipeline_t *const encoder)
{
    compressor *const *const usual = encoder->encoding_user_data;
    EXR_TRY((*usual)(encoder));
    if (encoder->compressed_bytes == encoder->packed_bytes)
        memmove(encoder->compressed_buffer, encoder->packed_buffer, encoder->packed_bytes);
    return EXR_ERR_SUCCESS;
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
    compressor *usual = encoder.compress_fn;
    encoder.encoding_user_data = &usual;
    encoder.compress_fn = usual ? compress_chunk : NULL;
    if (code == EXR_ERR_SUCCESS)
        code = exr_encoding_run(context, 0, &encoder);
    exr_encoding_destroy(context, &encoder);
    return code;
}

static exr_result_t write_part(exr_context_t context, const tx_image *const image, const tx_packing packing)
{
    static const char *const CHANNELS[] = {"A", "B", "G", "R"};
    int part;
    int32_t step;
    EXR_TRY(exr_add_part(context, NULL, EXR_STORAGE_SCANLINE, &part));
    EXR_TRY(exr_initialize_required_attr_simple(context, part, image->width, image->height,
                                                packing == TX_PACK_LEAST ? EXR_COMPRESSION_NONE
                                                                         : EXR_COMPRESSION_ZIP));
    if (packing == TX_PACK_QUICKLY)
        EXR_TRY(exr_set_zip_compression_level(context, part, 1));
    for (int c = 0; c < 4; c++)
        EXR_TRY(
            exr_add_channel(context, part, CHANNELS[c], EXR_PIXEL_FLOAT, EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1));
    EXR_TRY(exr_attr_set_string(context, part, "software", TX_SOFTWARE_MARK));
    EXR_TRY(exr_write_header(context));
    EXR_TRY(exr_get_scanlines_per_chunk(context, part, &step));
    for (int32_t y = 0; y < image->height; y += step)
        EXR_TRY(write_chunk(context, image, y));
    return EXR_ERR_SUCCESS;
}

tx_status tx_exr_encode(const tx_image *const image, const tx_packing packing, tx_bytes *const out,
                        tx_error *const error)
{
    memory_file file = {0};
    exr_context_initializer_t settings = settings_for(&file);
    settings.write_fn = write_at;
    exr_context_t context = NULL;
    exr_result_t code = exr_start_write(&context, "memory", EXR_WRITE_FILE_DIRECTLY, &settings);
    if (code == EXR_ERR_SUCCESS)
        code = write_part(context, image, packing);
    const exr_result_t finished = exr_finish(&context);
    current_cause = NULL;
    *out = file.bytes;
    return code == EXR_ERR_SUCCESS && finished == EXR_ERR_SUCCESS
               ? TX_OK
               : TX_FAIL(error, TX_IO, "cannot make an EXR: %s", file.cause.message);
}
