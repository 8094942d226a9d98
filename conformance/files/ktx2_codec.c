/* KTX 2.0: plain, or with zlib or Zstandard supercompression. */
#include "conformance/case/format_ids.h"
#include "conformance/files/texture_file.h"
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
#define FIRST_HDR_ASTC 1000066000

/* Zstandard's densest block is 128 KiB in 4 bytes. */
#define MOST_INFLATION 32768

static uint64_t long_word(const tx_container *const file, const uint64_t offset)
{
    return tx_container_word(file, offset) | (uint64_t)tx_container_word(file, offset + 4) << 32;
}

static tx_status find_format(const tx_container *const file, tx_format *const out)
{
    const uint32_t number = tx_container_word(file, FORMAT), scheme = tx_container_word(file, SCHEME);
    const uint32_t model = tx_container_word(file, (uint64_t)tx_container_word(file, DESCRIPTOR) + 12) & 255;
    if (scheme == BASIS_LZ || (number == 0 && (model == MODEL_ETC1S || model == MODEL_UASTC)))
        return TX_CONTAINER_FAIL(
            file,
            "this is Basis Universal (%s), which no GPU samples; transcode it to BC7, ETC2 or ASTC first",
            model == MODEL_UASTC ? "UASTC" : "ETC1S");
    if (scheme > ZLIB)
        return TX_CONTAINER_FAIL(
            file, "supercompression scheme %u is unknown; texact reads zlib and Zstandard", scheme);
    for (*out = 0; *out < TX_FORMAT_COUNT; ++*out)
        if (tx_ids_of_format[*out].vulkan == number)
            return TX_OK;
    return TX_CONTAINER_FAIL(file, "texact does not have VkFormat %u%s", number,
                             number - FIRST_HDR_ASTC < 14 ? ", which is HDR ASTC" : "");
}

static bool inflate_level(const uint32_t scheme, const uint8_t *const packed, const size_t packed_size,
                          uint8_t *const out, const size_t size)
{
    if (scheme == ZSTANDARD)
        return ZSTD_decompress(out, size, packed, packed_size) == size;
    uLongf made = size;
    return uncompress(out, &made, packed, packed_size) == Z_OK && made == size;
}

static tx_status read_level(const tx_container *const file, const int32_t k)
{
    const tx_texture *const texture = file->texture;
    const uint64_t entry = LEVEL_INDEX + (uint64_t)k * INDEX_ENTRY, offset = long_word(file, entry),
                   length = long_word(file, entry + 8);
    const uint32_t scheme = tx_container_word(file, SCHEME);
    const size_t size = tx_level_stored_size(texture->format, &texture->levels[k]);
    TX_TRY(tx_container_require(file, entry, INDEX_ENTRY, "the index of levels"));
    TX_TRY(tx_container_require(file, offset, length, "a level"));
    if (scheme == PLAIN && length != size)
        return TX_CONTAINER_FAIL(file, "level %d has %llu bytes, but its size and format need %zu", k,
                                 (unsigned long long)length, size);
    if (scheme == PLAIN) {
        tx_copy_little_endian(texture->format, tx_level_stored(texture, k), file->bytes->data + offset, size);
        return TX_OK;
    }
    uint8_t *const inflated = malloc(size);
    if (!inflated)
        return TX_OUT_OF_MEMORY(file->error);
    const bool whole = inflate_level(scheme, file->bytes->data + offset, length, inflated, size);
    if (whole)
        tx_copy_little_endian(texture->format, tx_level_stored(texture, k), inflated, size);
    free(inflated);
    return whole ? TX_OK
                 : TX_CONTAINER_FAIL(file, "level %d is damaged: it does not inflate to %zu bytes", k, size);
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
            tx_swizzle_parse(letters, file->texture->swizzle);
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
    for (int32_t k = 0; k < file->texture->level_count; k++)
        TX_TRY(read_level(file, k));
    read_swizzle(file);
    return TX_OK;
}

static void put_words(uint8_t *const to, const uint32_t *const words, const size_t count)
{
    tx_copy_little_endian(TX_FORMAT_R32_UINT, to, (const uint8_t *)words, 4 * count);
}

/* The basic data format descriptor, which has one sample a channel. */
static void put_descriptor(uint8_t *const to, const tx_format format, const uint32_t size)
{
    enum { LINEAR = 0x10, SIGNED = 0x40, FLOAT = 0x80, ALPHA = 15, BT709 = 1 };
    const tx_format_info *const info = tx_format_describe(format);
    const uint32_t srgb = info->encoding == TX_ENCODING_SRGB;
    const bool floats = tx_format_is_float(format);
    put_words(to,
              (const uint32_t[7]){size, 0, 2 | (size - 4) << 16, MODEL_RGBSDA | BT709 << 8 | (1 + srgb) << 16,
                                  0, (uint32_t)info->bytes, 0},
              7);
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

tx_status tx_ktx2_write(const tx_guard *const guard, const char *const path, const tx_texture *const texture,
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
    put_descriptor(bytes + descriptor, texture->format, descriptor_size);
    for (size_t k = 0; k < levels; k++) {
        const uint64_t offset = offsets[k],
                       length = tx_level_stored_size(texture->format, &texture->levels[k]);
        put_words(bytes + LEVEL_INDEX + k * INDEX_ENTRY,
                  (const uint32_t[6]){(uint32_t)offset, (uint32_t)(offset >> 32), (uint32_t)length,
                                      (uint32_t)(length >> 32), (uint32_t)length, (uint32_t)(length >> 32)},
                  6);
        tx_copy_little_endian(texture->format, bytes + offset, texture->levels[k].texels, length);
    }
    const tx_status status = tx_output_write(guard, path, &(const tx_bytes){bytes, end}, error);
    free(bytes);
    return status;
}
