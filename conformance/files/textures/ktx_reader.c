/* KTX 1, in either byte order. */
#include "conformance/case/format_ids.h"
#include "conformance/files/textures/ktx_formats.h"
#include "reference/stages/units.h"
#include "util/common.h"

#include <string.h>

/* Byte offsets in the header. */
enum {
    BYTE_ORDER_MARK = 12,
    TYPE = 16,
    LAYOUT = 24,
    INTERNAL = 28,
    SIZE = 36,
    LAYERS = 48,
    FACES = 52,
    LEVELS = 56,
    METADATA_SIZE = 60,
    HEADER_SIZE = 64
};
static void copy_row(const tx_container *const file, uint8_t *const to, const uint64_t from,
                     const size_t size)
{
    const tx_format format = file->read.texture->format;
    const size_t swap =
        file->big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) ? tx_format_word_bytes(format) - 1 : 0;
    for (size_t i = 0; i < size; i++)
        to[i] = file->bytes->data[from + (i ^ swap)];
    /* GL keeps 24 bits of depth at the top of the word. */
    if (format == TX_FORMAT_X8_D24_UNORM)
        for (size_t i = 0; i < size; i += 4) {
            const uint32_t depth = tx_container_word(file, from + i) >> 8;
            memcpy(to + i, &depth, sizeof depth);
        }
}

static uint64_t padded(const uint64_t size)
{
    return (size + 3) / 4 * 4;
}

/* A level starts with its size, which for a lone cube is that of one face. Rows and faces are padded to four
 * bytes. Some writers forget that, or count all six faces, and the size that they state shows it. */
static tx_status read_level(const tx_container *const file, const int32_t k, uint64_t *const at)
{
    const tx_texture *const texture = file->read.texture;
    const tx_format_info *const info = tx_format_describe(texture->format);
    const size_t faces = texture->type == TX_TEXTURE_CUBE ? 6 : 1;
    const size_t face = tx_level_stored_size(texture->format, &texture->levels[k]) / faces;
    const size_t row = info->compression ? face : (size_t)texture->levels[k].size[0] * (size_t)info->bytes;
    const size_t rows = face / row;
    TX_TRY(tx_container_require(file, *at, 4, "a level"));
    const uint64_t stated = tx_container_word(file, *at);
    const bool counts_faces = faces == 6 && (stated == 6 * face || stated == 6 * rows * padded(row));
    const uint64_t face_stated = counts_faces ? stated / 6 : stated;
    if (face_stated != face && face_stated != rows * padded(row))
        return TX_CONTAINER_FAIL(file, "level %d states %llu bytes, but its size and format need %llu", k,
                                 (unsigned long long)stated, (unsigned long long)(rows * padded(row)));
    const uint64_t pitch = face_stated / rows, start = *at + 4;
    const uint64_t face_pitch = counts_faces ? face_stated : padded(face_stated);
    TX_TRY(tx_container_require(file, start, (faces - 1) * face_pitch + face_stated, "a level"));
    for (size_t i = 0; i < faces * rows; i++)
        copy_row(file, tx_level_stored(texture, k) + i * row,
                 start + i / rows * face_pitch + i % rows * pitch, row);
    *at = start + padded(faces * face_pitch);
    return TX_OK;
}

/* GL takes the values that it is given for an sRGB texture as encoded already. */
static tx_status convert(tx_container *const file, const tx_format format)
{
    tx_texture *stored = file->read.texture;
    const int32_t *const size = stored->levels[0].size;
    const tx_texture_desc desc = {stored->type, format, {size[0], size[1], size[2]}, stored->level_count};
    const tx_status status = tx_texture_create(&desc, &file->read.texture, file->error);
    if (status == TX_OK)
        for (int32_t k = 0; k < stored->level_count; k++)
            tx_convert_texels(stored, &stored->levels[k], tx_format_without_srgb(format),
                              file->read.texture->levels[k].texels);
    tx_texture_destroy(&stored);
    return status;
}

tx_status tx_ktx_decode(tx_container *const file)
{
    TX_TRY(tx_container_require(file, 0, HEADER_SIZE, "the header"));
    file->big_endian = tx_container_word(file, BYTE_ORDER_MARK) == 0x01020304;
    tx_ktx_reading as;
    TX_TRY(tx_ktx_find_format(file, tx_container_word(file, INTERNAL), tx_container_word(file, LAYOUT),
                              tx_container_word(file, TYPE), &as));
    const tx_container_shape shape = {.format = as.stored,
                                      .size = {tx_container_word(file, SIZE),
                                               tx_container_word(file, SIZE + 4),
                                               tx_container_word(file, SIZE + 8)},
                                      .layers = tx_container_word(file, LAYERS),
                                      .faces = tx_container_word(file, FACES),
                                      .levels = tx_container_word(file, LEVELS),
                                      .most_inflation = 1};
    TX_TRY(tx_container_create(file, &shape));
    file->read.wants_levels = shape.levels == 0;
    tx_swizzle_parse(as.swizzle, file->read.texture->swizzle);
    uint64_t at = (uint64_t)HEADER_SIZE + tx_container_word(file, METADATA_SIZE);
    for (int32_t k = 0; k < file->read.texture->level_count; k++)
        TX_TRY(read_level(file, k, &at));
    return as.kept == as.stored ? TX_OK : convert(file, as.kept);
}
