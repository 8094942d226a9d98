/* KTX 1, in either byte order. */
#include "conformance/case/format_ids.h"
#include "conformance/files/texture_file.h"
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
enum {
    GL_RED = 0x1903,
    GL_ALPHA = 0x1906,
    GL_LUMINANCE = 0x1909,
    GL_LUMINANCE_ALPHA = 0x190a,
    GL_RG = 0x8227,
    GL_SRGB = 0x8c40,
    GL_SRGB_ALPHA = 0x8c42,
    GL_ETC1_RGB8 = 0x8d64,
    GL_COMPRESSED_RGB8_ETC2 = 0x9274
};

/* The layout and type say what the bytes are. The internal format only chooses among their readings. */
static tx_status find_format(const tx_container *const file, tx_format *const out, const char **const swizzle)
{
    uint32_t layout = tx_container_word(file, LAYOUT), internal = tx_container_word(file, INTERNAL);
    const uint32_t type = tx_container_word(file, TYPE);
    *swizzle = layout == GL_ALPHA             ? "000r"
               : layout == GL_LUMINANCE       ? "rrr1"
               : layout == GL_LUMINANCE_ALPHA ? "rrrg"
                                              : "rgba";
    if (layout == GL_ALPHA || layout == GL_LUMINANCE || layout == GL_LUMINANCE_ALPHA)
        layout = layout == GL_LUMINANCE_ALPHA ? GL_RG : GL_RED;
    internal = internal == GL_ETC1_RGB8 ? GL_COMPRESSED_RGB8_ETC2 : internal;
    /* Each sized sRGB format follows its unsized one. */
    internal += internal == GL_SRGB || internal == GL_SRGB_ALPHA;

    *out = TX_FORMAT_COUNT;
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const tx_format_ids *const ids = &tx_ids_of_format[format];
        const bool same_bytes = type && ids->gl_type == type && ids->gl_layout == layout;
        const bool named = internal && ids->gl_internal == internal &&
                           (same_bytes || tx_format_describe(format)->compression);
        if (named || (same_bytes && *out == TX_FORMAT_COUNT))
            *out = format;
    }
    return *out < TX_FORMAT_COUNT
               ? TX_OK
               : TX_CONTAINER_FAIL(
                     file,
                     "texact does not have GL's internal format 0x%04x, with format 0x%04x and type 0x%04x",
                     internal, layout, type);
}

static void copy_row(const tx_container *const file, uint8_t *const to, const uint64_t from,
                     const size_t size)
{
    const tx_format format = file->texture->format;
    const size_t swap =
        file->big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) ? tx_format_word_bytes(format) - 1 : 0;
    for (size_t i = 0; i < size; i++)
        to[i] = file->bytes->data[from + (i ^ swap)];
    /* GL keeps 24 bits of depth at the top of the word. */
    for (size_t i = 0; i < size && format == TX_FORMAT_X8_D24_UNORM; i += 4) {
        const uint32_t depth = tx_container_word(file, from + i) >> 8;
        memcpy(to + i, &depth, sizeof depth);
    }
}

/* Rows are padded to four bytes, which leaves no other padding to do. */
static tx_status read_level(const tx_container *const file, const int32_t k, uint64_t *const at)
{
    const tx_texture *const texture = file->texture;
    const tx_format_info *const info = tx_format_describe(texture->format);
    const size_t size = tx_level_stored_size(texture->format, &texture->levels[k]);
    const size_t row = info->compression ? size : (size_t)texture->levels[k].size[0] * (size_t)info->bytes;
    const uint64_t declared =
        (uint64_t)tx_container_word(file, *at) * (texture->type == TX_TEXTURE_CUBE ? 6 : 1);
    /* Some writers forget the padding, and the size that they declare shows it. */
    const size_t pitch = declared == size ? row : (row + 3) / 4 * 4;
    TX_TRY(tx_container_require(file, *at, 4 + size / row * pitch, "a level"));
    for (size_t i = 0; i < size / row; i++)
        copy_row(file, tx_level_stored(texture, k) + i * row, *at + 4 + i * pitch, row);
    *at += 4 + (size / row * pitch + 3) / 4 * 4;
    return TX_OK;
}

tx_status tx_ktx_decode(tx_container *const file)
{
    TX_TRY(tx_container_require(file, 0, HEADER_SIZE, "the header"));
    file->big_endian = tx_container_word(file, BYTE_ORDER_MARK) == 0x01020304;
    tx_container_shape shape = {.size = {tx_container_word(file, SIZE), tx_container_word(file, SIZE + 4),
                                         tx_container_word(file, SIZE + 8)},
                                .layers = tx_container_word(file, LAYERS),
                                .faces = tx_container_word(file, FACES),
                                .levels = tx_container_word(file, LEVELS),
                                .most_inflation = 1};
    const char *swizzle;
    TX_TRY(find_format(file, &shape.format, &swizzle));
    TX_TRY(tx_container_create(file, &shape));
    tx_swizzle_parse(swizzle, file->texture->swizzle);
    uint64_t at = (uint64_t)HEADER_SIZE + tx_container_word(file, METADATA_SIZE);
    for (int32_t k = 0; k < file->texture->level_count; k++)
        TX_TRY(read_level(file, k, &at));
    return TX_OK;
}
