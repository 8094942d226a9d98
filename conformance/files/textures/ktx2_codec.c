/* KTX 2.0: plain, or with zlib or Zstandard supercompression. */
#include "conformance/case/format_ids.h"
#include "conformance/files/textures/foreign_formats.h"
#include "conformance/files/textures/texture_file.h"
#include "reference/stages/units.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

/* Byte offsets in the header. */
enum {
    FORMAT = 12,
    TYPE_SIZE = 16,
    SIZE = 20,
    LAYERS = 32,
    FACES = 36,
    LEVELS = 40,
    SCHEME = 44,
    DESCRIPTOR = 48,
    METADATA = 56,
    LEVEL_INDEX = 80,
    INDEX_ENTRY = 24
};
enum { PLAIN, BASIS_LZ, ZSTANDARD, ZLIB };
enum { MODEL_RGBSDA = 1, MODEL_ETC1S = 163, MODEL_UASTC = 166 };
enum { TRANSFER_LINEAR = 1, TRANSFER_SRGB = 2, FLAG_PREMULTIPLIED = 1 };
#define VK_FORMAT_A8_UNORM 1000470001

/* Zstandard's densest block is 128 KiB in 4 bytes. */
#define MOST_INFLATION 32768

static uint64_t long_word(const tx_container *const file, const uint64_t offset)
{
    return tx_container_word(file, offset) | (uint64_t)tx_container_word(file, offset + 4) << 32;
}

/* One of the descriptor's bytes for the colour model, the primaries, the transfer function and the flags. */
typedef enum descriptor_byte { MODEL, PRIMARIES, TRANSFER, FLAGS } descriptor_byte;

static uint32_t described(const tx_container *const file, const descriptor_byte which)
{
    if (tx_container_word(file, DESCRIPTOR + 4) < 16)
        return 0;
    return tx_container_word(file, (uint64_t)tx_container_word(file, DESCRIPTOR) + 12) >> 8 * which & 255;
}

/* A format with an sRGB twin must be the one that the transfer function names . */
static bool disputes_srgb(const tx_container *const file, const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (info->encoding == TX_ENCODING_SRGB)
        return described(file, TRANSFER) == TRANSFER_LINEAR;
    bool has_twin = info->compression == TX_COMPRESSION_ASTC;
    for (tx_format twin = 0; twin < TX_FORMAT_COUNT; twin++)
        has_twin |= twin != format && tx_format_without_srgb(twin) == format;
    return has_twin && described(file, TRANSFER) == TRANSFER_SRGB;
}

static tx_status find_format(const tx_container *const file, tx_format *const out)
{
    const uint32_t number = tx_container_word(file, FORMAT), scheme = tx_container_word(file, SCHEME);
    const uint32_t model = described(file, MODEL);
    if (scheme == BASIS_LZ || (number == 0 && (model == MODEL_ETC1S || model == MODEL_UASTC)))
        return TX_CONTAINER_FAIL(
            file,
            "this is Basis Universal (%s), which no GPU samples; transcode it to BC7, ETC2 or ASTC first",
            model == MODEL_UASTC ? "UASTC" : "ETC1S");
    if (scheme > ZLIB)
        return TX_CONTAINER_FAIL(
            file, "supercompression scheme %u is unknown; texact reads zlib and Zstandard", scheme);
    for (*out = 0; *out < TX_FORMAT_COUNT; ++*out)
        if (tx_ids_of_format[*out].vulkan == number || (number == VK_FORMAT_A8_UNORM && *out == TX_FORMAT_R8))
            return TX_OK;
    return TX_CONTAINER_FAIL(file, "texact does not have %s (VkFormat %u)",
                             tx_foreign_format_name(TX_NUMBERING_VULKAN, number), number);
}

static bool inflate_level(const uint32_t scheme, const uint8_t *const packed, const size_t packed_size,
                          uint8_t *const out, const size_t size)
{
    if (scheme == ZSTANDARD)
        return ZSTD_decompress(out, size, packed, packed_size) == size;
    /* zlib's sizes may have 32 bits. What is cut off then fails the comparison. */
    uLongf made = (uLongf)size;
    return uncompress(out, &made, packed, (uLong)packed_size) == Z_OK && made == size;
}

static tx_status read_level(const tx_container *const file, const int32_t k)
{
    const tx_texture *const texture = file->read.texture;
    const uint64_t entry = LEVEL_INDEX + (uint64_t)k * INDEX_ENTRY, offset = long_word(file, entry),
                   length = long_word(file, entry + 8);
    const uint32_t scheme = tx_container_word(file, SCHEME);
    const size_t size = tx_level_stored_size(texture->format, &texture->levels[k]);
    TX_TRY(tx_container_require(file, entry, INDEX_ENTRY, "the index of levels"));
    TX_TRY(tx_container_require(file, offset, length, "a level"));
    const uint64_t stated = scheme == PLAIN ? length : long_word(file, entry + 16);
    /* Some writers leave the inflated size out. */
    if (stated != size && (scheme == PLAIN || stated))
        return TX_CONTAINER_FAIL(file, "level %d states %llu bytes, but its size and format need %zu", k,
                                 (unsigned long long)stated, size);
    uint8_t *const level = tx_level_stored(texture, k);
    if (scheme == PLAIN)
        memcpy(level, file->bytes->data + offset, size);
    else if (!inflate_level(scheme, file->bytes->data + offset, length, level, size))
        return TX_CONTAINER_FAIL(file, "level %d is damaged: it does not inflate to %zu bytes", k, size);
    tx_swap_if_big_endian(texture->format, level, size);
    return TX_OK;
}

static void read_swizzle(const tx_container *const file)
{
    static const char KEY[] = "KTXswizzle";
    const uint64_t start = tx_container_word(file, METADATA),
                   end = start + tx_container_word(file, METADATA + 4);
    for (uint64_t at = start; at + 4 + sizeof KEY + 4 <= end && end <= file->bytes->size;
         at += 4 + (tx_container_word(file, at) + 3ULL) / 4 * 4) {
        char letters[5] = "";
        memcpy(letters, file->bytes->data + at + 4 + sizeof KEY, 4);
        if (memcmp(file->bytes->data + at + 4, KEY, sizeof KEY) == 0)
            tx_swizzle_parse(letters, file->read.texture->swizzle);
    }
}

tx_status tx_ktx2_decode(tx_container *const file)
{
    tx_container_shape shape = {.size = {tx_container_word(file, SIZE), tx_container_word(file, SIZE + 4),
                                         tx_container_word(file, SIZE + 8)},
                                .layers = tx_container_word(file, LAYERS),
                                .faces = tx_container_word(file, FACES),
                                .levels = tx_container_word(file, LEVELS),
                                .most_inflation =
                                    tx_container_word(file, SCHEME) == PLAIN ? 1 : MOST_INFLATION};
    TX_TRY(tx_container_require(file, 0, LEVEL_INDEX, "the header"));
    TX_TRY(find_format(file, &shape.format));
    TX_TRY(tx_container_create(file, &shape));
    for (int32_t k = 0; k < file->read.texture->level_count; k++)
        TX_TRY(read_level(file, k));
    if (tx_container_word(file, FORMAT) == VK_FORMAT_A8_UNORM)
        tx_swizzle_parse("000r", file->read.texture->swizzle);
    read_swizzle(file);
    file->read.wants_levels = shape.levels == 0;
    file->read.premultiplied = described(file, FLAGS) & FLAG_PREMULTIPLIED;
    file->read.srgb_disputed = disputes_srgb(file, shape.format);
    return TX_OK;
}

static void put_words(uint8_t *const to, const uint32_t *const words, const size_t count)
{
    tx_copy_little_endian(TX_FORMAT_R32_UINT, to, (const uint8_t *)words, 4 * count);
}

/* The basic data format descriptor, which has one sample a channel. */
static void put_descriptor(uint8_t *const to, const tx_format format, const bool premultiplied,
                           const uint32_t size)
{
    enum { LINEAR = 0x10, SIGNED = 0x40, FLOAT = 0x80, ALPHA = 15, BT709 = 1 };
    const tx_format_info *const info = tx_format_describe(format);
    const uint32_t srgb = info->encoding == TX_ENCODING_SRGB;
    const bool floats = tx_format_is_float(format);
    const uint32_t transfer = srgb ? TRANSFER_SRGB : TRANSFER_LINEAR,
                   flags = premultiplied ? FLAG_PREMULTIPLIED : 0;
    const uint32_t color =
        MODEL_RGBSDA | BT709 << 8 * PRIMARIES | transfer << 8 * TRANSFER | flags << 8 * FLAGS;
    put_words(to, (const uint32_t[7]){size, 0, 2 | (size - 4) << 16, color, 0, (uint32_t)info->bytes, 0}, 7);
    for (uint32_t c = 0; c < (uint32_t)info->channels; c++) {
        const uint32_t bits = (uint32_t)info->bits[c],
                       kind = (c == 3 ? ALPHA | srgb * LINEAR : c) | (floats ? SIGNED | FLOAT : 0);
        /* The values that stand for the two ends: for floats, -1 and 1. */
        put_words(to + 28 + (size_t)16 * c,
                  (const uint32_t[4]){c * bits | (bits - 1) << 16 | kind << 24, 0, floats ? 0xbf800000 : 0,
                                      floats ? 0x3f800000 : (1U << bits) - 1},
                  4);
    }
}

tx_status tx_ktx2_encode(const tx_texture *const texture, const bool premultiplied, tx_bytes *const out,
                         tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    const uint32_t levels = (uint32_t)texture->level_count, descriptor = LEVEL_INDEX + levels * INDEX_ENTRY,
                   descriptor_size = 28 + 16 * (uint32_t)info->channels;
    /* The smallest level comes first, and each starts on a multiple of both 4 and the texel's size. */
    const size_t alignment = (size_t)info->bytes * (info->bytes % 4 == 0 ? 1 : info->bytes % 2 == 0 ? 2 : 4);
    size_t offsets[TX_MAX_LEVELS], end = descriptor + descriptor_size;
    for (size_t k = levels; k-- > 0;) {
        offsets[k] = (end + alignment - 1) / alignment * alignment;
        end = offsets[k] + tx_level_stored_size(texture->format, &texture->levels[k]);
    }
    uint8_t *const bytes = calloc(end, 1);
    if (!bytes)
        return TX_OUT_OF_MEMORY(error);

    const int32_t *const size = texture->levels[0].size;
    put_words(bytes,
              (const uint32_t[14]){0x58544bab, 0xbb303220, 0x0a1a0a0d,
                                   tx_ids_of_format[texture->format].vulkan,
                                   (uint32_t)tx_format_word_bytes(texture->format), (uint32_t)size[0],
                                   (uint32_t)size[1], 0, 0, 1, levels, PLAIN, descriptor, descriptor_size},
              14);
    put_descriptor(bytes + descriptor, texture->format, premultiplied, descriptor_size);
    for (size_t k = 0; k < levels; k++) {
        const uint64_t offset = offsets[k],
                       length = tx_level_stored_size(texture->format, &texture->levels[k]);
        put_words(bytes + LEVEL_INDEX + k * INDEX_ENTRY,
                  (const uint32_t[6]){(uint32_t)offset, (uint32_t)(offset >> 32), (uint32_t)length,
                                      (uint32_t)(length >> 32), (uint32_t)length, (uint32_t)(length >> 32)},
                  6);
        tx_copy_little_endian(texture->format, bytes + offset, texture->levels[k].texels, length);
    }
    *out = (tx_bytes){bytes, end};
    return TX_OK;
}
