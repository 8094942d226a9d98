/* DDS, with the header of Direct3D 9 or of 10. */
#include "conformance/case/format_ids.h"
#include "conformance/files/textures/foreign_formats.h"
#include "conformance/files/textures/texture_file.h"
#include "reference/stages/units.h"
#include "util/common.h"

#include <ctype.h>
#include <string.h>

/* Byte offsets. The last six are in the second header. */
enum {
    FLAGS = 8,
    HEIGHT = 12,
    WIDTH = 16,
    PITCH = 20,
    DEPTH = 24,
    LEVELS = 28,
    WRITER = 68,
    PIXEL_FLAGS = 80,
    FOUR_CC = 84,
    PIXEL_BITS = 88,
    MASKS = 92,
    CAPS2 = 112,
    DXGI_FORMAT = 128,
    DIMENSION = 132,
    MISC = 136,
    ARRAY_SIZE = 140,
    ALPHA_MODE = 144,
    DX10_END = 148
};
enum {
    HAS_ALPHA = 0x1,
    ONLY_ALPHA = 0x2,
    HAS_FOUR_CC = 0x4,
    HAS_PALETTE = 0x1828,
    IS_YUV = 0x200,
    IS_PREMULTIPLIED = 0x8000,
    IS_LUMINANCE = 0x20000,
    IS_SIGNED = 0x80000,
    IS_SRGB = 0x40000000 /* NVIDIA's texture tools add this */
};
enum { STATES_PITCH = 0x8, STATES_SIZE = 0x80000, STATES_DEPTH = 0x800000 };
enum { DX10_1D = 2, DX10_3D = 4, DX10_PREMULTIPLIED = 2 };
enum { IS_CUBE = 0x200, ALL_FACES = 0xfc00, IS_VOLUME = 0x200000, DX10_IS_CUBE = 0x4 };

typedef struct reading {
    tx_format format;
    const char *swizzle;
} reading;

static bool has_four_cc(const tx_container *const file, const char *const code)
{
    return (tx_container_word(file, PIXEL_FLAGS) & HAS_FOUR_CC) &&
           memcmp(file->bytes->data + FOUR_CC, code, 4) == 0;
}

static tx_status by_dxgi(const tx_container *const file, reading *const out)
{
    static const struct {
        uint32_t number;
        reading as;
    } OTHERS[] = {{27, {TX_FORMAT_RGBA8, "rgba"}},          {65, {TX_FORMAT_R8, "000r"}},
                  {88, {TX_FORMAT_B8G8R8A8_UNORM, "rgb1"}}, {90, {TX_FORMAT_B8G8R8A8_UNORM, "rgba"}},
                  {92, {TX_FORMAT_B8G8R8A8_UNORM, "rgb1"}}, {93, {TX_FORMAT_B8G8R8A8_SRGB, "rgb1"}}};
    const uint32_t number = tx_container_word(file, DXGI_FORMAT);
    for (size_t i = 0; i < TX_COUNT(OTHERS); i++)
        if (OTHERS[i].number == number)
            *out = OTHERS[i].as;
    /* A typeless block format is read as the one that follows it. */
    for (uint32_t typeless = 0; typeless < 2; typeless++)
        for (tx_format format = 0; format < TX_FORMAT_COUNT && out->format == TX_FORMAT_COUNT; format++)
            if (number && tx_ids_of_format[format].dxgi == number + typeless &&
                (!typeless || tx_format_describe(format)->compression))
                out->format = format;
    return out->format < TX_FORMAT_COUNT
               ? TX_OK
               : TX_CONTAINER_FAIL(file, "texact does not have %s (DXGI format %u)",
                                   tx_foreign_format_name(TX_NUMBERING_DXGI, number), number);
}

static tx_status by_four_cc(const tx_container *const file, reading *const out)
{
    /* The codes of one letter are Direct3D 9's numbers for wide formats. */
    static const struct {
        char code[5];
        tx_format format;
    } CODES[] = {{"DXT1", TX_FORMAT_BC1_RGBA_UNORM},
                 {"DXT2", TX_FORMAT_BC2_UNORM},
                 {"DXT3", TX_FORMAT_BC2_UNORM},
                 {"DXT4", TX_FORMAT_BC3_UNORM},
                 {"DXT5", TX_FORMAT_BC3_UNORM},
                 {"ATI1", TX_FORMAT_BC4_UNORM},
                 {"BC4U", TX_FORMAT_BC4_UNORM},
                 {"BC4S", TX_FORMAT_BC4_SNORM},
                 {"ATI2", TX_FORMAT_BC5_UNORM},
                 {"BC5U", TX_FORMAT_BC5_UNORM},
                 {"BC5S", TX_FORMAT_BC5_SNORM},
                 {{36}, TX_FORMAT_RGBA16},
                 {{110}, TX_FORMAT_R16G16B16A16_SNORM},
                 {{111}, TX_FORMAT_R16_SFLOAT},
                 {{112}, TX_FORMAT_R16G16_SFLOAT},
                 {{113}, TX_FORMAT_RGBA16F},
                 {{114}, TX_FORMAT_R32F},
                 {{115}, TX_FORMAT_R32G32_SFLOAT},
                 {{116}, TX_FORMAT_RGBA32F}};
    for (size_t i = 0; i < TX_COUNT(CODES); i++)
        if (has_four_cc(file, CODES[i].code))
            out->format = CODES[i].format;
    /* ASTC's codes are "AS" and the block's size, with the characters after '9' for 10 and 12. */
    const uint32_t code = tx_container_word(file, FOUR_CC);
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const tx_format_info *const info = tx_format_describe(format);
        if (info->compression == TX_COMPRESSION_ASTC && info->encoding != TX_ENCODING_SRGB &&
            code == TX_FOUR_CC('A', 'S', '0' + info->block[0], '0' + info->block[1]))
            out->format = format;
    }
    char shown[5] = "";
    for (int i = 0; i < 4; i++)
        shown[i] = (char)(isprint(file->bytes->data[FOUR_CC + i]) ? file->bytes->data[FOUR_CC + i] : '?');
    return out->format < TX_FORMAT_COUNT
               ? TX_OK
               : TX_CONTAINER_FAIL(file, "texact does not have %s (the code \"%s\", or %u)",
                                   tx_foreign_format_name(TX_NUMBERING_FOUR_CC, code), shown, code);
}

static uint32_t mask_of(const tx_format_info *const info, const int32_t c)
{
    const int32_t shift =
        info->packed ? info->shift[c] : (info->blue_first && c < 3 ? 2 - c : c) * info->bits[c];
    return c < info->channels ? (uint32_t)((((uint64_t)1 << info->bits[c]) - 1) << shift) : 0;
}

/* Pillow writes grey with masks that lie outside the pixel, and its older releases with the bits of a colour
 * one. The file's size shows that each channel has a byte. */
static bool is_grey_in_bytes(const tx_container *const file, const uint32_t channels)
{
    const uint32_t bits = tx_container_word(file, PIXEL_BITS);
    const uint64_t last_mask = tx_container_word(file, channels == 2 ? MASKS + 12 : MASKS);
    const uint64_t pixels = (uint64_t)tx_container_word(file, WIDTH) * tx_container_word(file, HEIGHT);
    return last_mask >> 8 * channels &&
           (bits == 8 * channels || file->bytes->size - DXGI_FORMAT == pixels * channels);
}

/* Gives the masks of R, G, B and A in the format that holds the same bits, and returns its bits. */
static uint32_t read_masks(const tx_container *const file, uint32_t masks[4], reading *const out)
{
    const uint32_t flags = tx_container_word(file, PIXEL_FLAGS);
    uint32_t bits = tx_container_word(file, PIXEL_BITS);
    const uint32_t stated = flags & (HAS_ALPHA | ONLY_ALPHA | IS_SIGNED) ? 4 : 3;
    for (uint32_t c = 0; c < 4; c++)
        masks[c] = c < stated ? tx_container_word(file, MASKS + 4 * c) : 0;
    if (flags & IS_LUMINANCE) {
        const uint32_t channels = masks[3] ? 2 : 1;
        if (is_grey_in_bytes(file, channels)) {
            bits = 8 * channels;
            masks[0] = 0xff;
            masks[3] = channels == 2 ? 0xff00 : 0;
        }
        out->swizzle = masks[3] ? "rrrg" : "rrr1";
        memcpy(masks, (const uint32_t[4]){masks[0], masks[3]}, sizeof(uint32_t[4]));
    } else if (flags & ONLY_ALPHA) {
        out->swizzle = "000r";
        memcpy(masks, (const uint32_t[4]){masks[3]}, sizeof(uint32_t[4]));
    } else if (masks[0] == 0x3ff00000 && masks[2] == 0x3ff &&
               tx_container_word(file, WRITER) != TX_FOUR_CC('N', 'V', 'T', 'T')) {
        /* D3DX wrote this format's masks reversed, and other programs follow it. */
        masks[0] = 0x3ff;
        masks[2] = 0x3ff00000;
    }
    return bits;
}

static tx_status by_masks(const tx_container *const file, reading *const out)
{
    const uint32_t flags = tx_container_word(file, PIXEL_FLAGS);
    if (flags & (IS_YUV | HAS_PALETTE))
        return TX_CONTAINER_FAIL(file, "texact does not have %s",
                                 flags & IS_YUV ? "YCbCr (YUV) formats" : "formats with a palette");
    uint32_t masks[4];
    const uint32_t bits = read_masks(file, masks, out);
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const tx_format_info *const info = tx_format_describe(format);
        bool same = info->encoding == (flags & IS_SIGNED ? TX_ENCODING_SNORM : TX_ENCODING_UNORM) &&
                    !info->compression && !info->depth && (uint32_t)info->bytes * 8 == bits;
        for (int32_t c = 0; c < (masks[3] ? 4 : 3); c++)
            same = same && mask_of(info, c) == masks[c];
        if (!same)
            continue;
        *out = (reading){format, info->channels == 4 && !masks[3] ? "rgb1" : out->swizzle};
        return TX_OK;
    }
    return TX_CONTAINER_FAIL(file,
                             "texact has no format of %u bits with %d for %s, %d for %s, %d for blue and %d "
                             "for alpha (masks %x, %x, %x and %x)",
                             bits, __builtin_popcount(masks[0]), flags & IS_LUMINANCE ? "luminance" : "red",
                             __builtin_popcount(masks[1]), flags & IS_LUMINANCE ? "its alpha" : "green",
                             __builtin_popcount(masks[2]), __builtin_popcount(masks[3]), masks[0], masks[1],
                             masks[2], masks[3]);
}

static tx_status by_old_header(const tx_container *const file, reading *const out)
{
    const uint32_t flags = tx_container_word(file, PIXEL_FLAGS);
    TX_TRY((flags & HAS_FOUR_CC ? by_four_cc : by_masks)(file, out));
    const tx_format linear = out->format;
    for (tx_format twin = 0; twin < TX_FORMAT_COUNT && (flags & IS_SRGB) && out->format == linear; twin++)
        if (twin != linear && tx_format_without_srgb(twin) == linear)
            out->format = twin;
    return TX_OK;
}

/* Of texels, or of blocks. */
static size_t row_bytes(const tx_texture *const texture, const int32_t k)
{
    return tx_level_stored_size(texture->format,
                                &(const tx_level){.size = {texture->levels[k].size[0], 1, 1}});
}

static uint64_t pitch_of(const tx_texture *const texture, const int32_t k, const uint64_t alignment)
{
    return (row_bytes(texture, k) + alignment - 1) / alignment * alignment;
}

static size_t row_count(const tx_texture *const texture, const int32_t k)
{
    return tx_level_stored_size(texture->format, &texture->levels[k]) / row_bytes(texture, k);
}

static uint64_t data_bytes(const tx_texture *const texture, const uint64_t alignment)
{
    uint64_t total = 0;
    for (int32_t k = 0; k < texture->level_count; k++)
        total += row_count(texture, k) * pitch_of(texture, k, alignment);
    return total;
}

/* 0 if the header has none. */
static uint64_t stated_pitch(const tx_container *const file)
{
    const tx_texture *const texture = file->read.texture;
    const uint32_t flags = tx_container_word(file, FLAGS), stated = tx_container_word(file, PITCH);
    const size_t rows = row_count(texture, 0) / (size_t)texture->levels[0].size[2];
    if (flags & STATES_PITCH)
        return stated;
    return (flags & STATES_SIZE) && !tx_format_describe(texture->format)->compression && stated % rows == 0
               ? stated / rows
               : 0;
}

/* What each row's size is rounded up to. Many writers state a wrong pitch, so the file's size must bear it
 * out. */
static tx_status find_alignment(const tx_container *const file, const uint64_t available, uint64_t *const out)
{
    const tx_texture *const texture = file->read.texture;
    const uint64_t pitch = stated_pitch(file);
    *out = 1;
    if (available <= data_bytes(texture, 1) || (pitch && pitch <= row_bytes(texture, 0)))
        return TX_OK;
    if (!pitch) {
        *out = available == data_bytes(texture, 4) ? 4 : 1;
        return TX_OK;
    }
    for (*out = 2; *out < pitch; *out *= 2)
        if (pitch_of(texture, 0, *out) == pitch && data_bytes(texture, *out) == available)
            return TX_OK;
    *out = pitch;
    if (data_bytes(texture, pitch) == available)
        return TX_OK;
    return TX_CONTAINER_FAIL(
        file, "its pitch of %llu bytes is more than a row's %zu, but its %llu bytes of texels fit neither",
        (unsigned long long)pitch, row_bytes(texture, 0), (unsigned long long)available);
}

/* Each layer or face comes with all its levels, and a volume's level with all its slices. */
static tx_status read_levels(const tx_container *const file, uint64_t at)
{
    const tx_texture *const texture = file->read.texture;
    const size_t layers = texture->type == TX_TEXTURE_3D ? 1 : (size_t)texture->levels[0].size[2];
    uint64_t alignment;
    TX_TRY(find_alignment(file, file->bytes->size - at, &alignment));
    TX_TRY(tx_container_require(file, at, data_bytes(texture, alignment), "a level"));
    for (size_t layer = 0; layer < layers; layer++)
        for (int32_t k = 0; k < texture->level_count; k++) {
            const size_t size = row_bytes(texture, k), rows = row_count(texture, k) / layers;
            for (size_t row = layer * rows; row < (layer + 1) * rows;
                 row++, at += pitch_of(texture, k, alignment))
                tx_copy_little_endian(texture->format, tx_level_stored(texture, k) + row * size,
                                      file->bytes->data + at, size);
        }
    return TX_OK;
}

static tx_status read_old_shape(tx_container *const file, tx_container_shape *const shape)
{
    const uint32_t caps = tx_container_word(file, CAPS2), depth = tx_container_word(file, DEPTH);
    if ((caps & IS_CUBE) && (caps & ALL_FACES) != ALL_FACES)
        return TX_CONTAINER_FAIL(file, "the cube has only %d of its six faces",
                                 __builtin_popcount(caps & ALL_FACES));
    shape->faces = caps & IS_CUBE ? 6 : 1;
    /* Writers set either flag for a volume, or both. */
    if ((caps & IS_VOLUME) ||
        ((tx_container_word(file, FLAGS) & STATES_DEPTH) && depth > 1 && shape->faces == 1))
        shape->size[2] = depth;
    file->read.premultiplied = has_four_cc(file, "DXT2") || has_four_cc(file, "DXT4") ||
                               (tx_container_word(file, PIXEL_FLAGS) & IS_PREMULTIPLIED);
    return TX_OK;
}

static tx_status read_dx10_shape(tx_container *const file, tx_container_shape *const shape)
{
    const uint32_t dimension = tx_container_word(file, DIMENSION),
                   layers = tx_container_word(file, ARRAY_SIZE);
    if (dimension == DX10_1D && shape->size[1] > 1)
        return TX_CONTAINER_FAIL(file, "it says that it is 1D, but has %u rows", shape->size[1]);
    if (dimension == DX10_1D)
        shape->size[1] = 0;
    if (dimension == DX10_3D)
        shape->size[2] = tx_container_word(file, DEPTH);
    shape->layers = layers > 1 ? layers : 0;
    shape->faces = tx_container_word(file, MISC) & DX10_IS_CUBE ? 6 : 1;
    file->read.premultiplied = (tx_container_word(file, ALPHA_MODE) & 7) == DX10_PREMULTIPLIED;
    return TX_OK;
}

tx_status tx_dds_decode(tx_container *const file)
{
    TX_TRY(tx_container_require(file, 0, DXGI_FORMAT, "the header"));
    const bool dx10 = has_four_cc(file, "DX10");
    const uint32_t start = dx10 ? DX10_END : DXGI_FORMAT;
    TX_TRY(tx_container_require(file, 0, start, "the header"));
    reading as = {TX_FORMAT_COUNT, "rgba"};
    TX_TRY((dx10 ? by_dxgi : by_old_header)(file, &as));
    tx_container_shape shape = {.format = as.format,
                                .size = {tx_container_word(file, WIDTH), tx_container_word(file, HEIGHT)},
                                .levels = tx_container_word(file, LEVELS),
                                .most_inflation = 1};
    TX_TRY((dx10 ? read_dx10_shape : read_old_shape)(file, &shape));
    TX_TRY(tx_container_create(file, &shape));
    tx_swizzle_parse(as.swizzle, file->read.texture->swizzle);
    return read_levels(file, start);
}
