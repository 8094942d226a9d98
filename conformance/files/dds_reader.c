/* DDS, with the header of Direct3D 9 or of 10. */
#include "conformance/case/format_ids.h"
#include "conformance/files/texture_file.h"
#include "util/common.h"

#include <ctype.h>
#include <string.h>

/* Byte offsets. The last five are in the second header. */
enum {
    HEIGHT = 12,
    WIDTH = 16,
    DEPTH = 24,
    LEVELS = 28,
    PIXEL_FLAGS = 80,
    FOUR_CC = 84,
    PIXEL_BITS = 88,
    MASKS = 92,
    CAPS2 = 112,
    DXGI_FORMAT = 128,
    DIMENSION = 132,
    MISC = 136,
    ARRAY_SIZE = 140,
    DX10_END = 148
};
enum {
    HAS_ALPHA = 0x1,
    ONLY_ALPHA = 0x2,
    HAS_FOUR_CC = 0x4,
    IS_YUV = 0x200,
    IS_LUMINANCE = 0x20000,
    IS_SIGNED = 0x80000
};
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
    } OTHERS[] = {{27, {TX_FORMAT_RGBA8, "rgba"}},
                  {65, {TX_FORMAT_R8, "000r"}},
                  {88, {TX_FORMAT_B8G8R8A8_UNORM, "rgb1"}},
                  {90, {TX_FORMAT_B8G8R8A8_UNORM, "rgba"}},
                  {93, {TX_FORMAT_B8G8R8A8_SRGB, "rgb1"}}};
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
               : TX_CONTAINER_FAIL(file, "texact does not have DXGI format %u", number);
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
    char shown[5] = "";
    for (int i = 0; i < 4; i++)
        shown[i] = (char)(isprint(file->bytes->data[FOUR_CC + i]) ? file->bytes->data[FOUR_CC + i] : '?');
    return out->format < TX_FORMAT_COUNT
               ? TX_OK
               : TX_CONTAINER_FAIL(file, "texact does not have the format \"%s\" (%u)", shown,
                                   tx_container_word(file, FOUR_CC));
}

static uint32_t mask_of(const tx_format_info *const info, const int32_t c)
{
    const int32_t shift =
        info->packed ? info->shift[c] : (info->blue_first && c < 3 ? 2 - c : c) * info->bits[c];
    return c < info->channels ? (uint32_t)((((uint64_t)1 << info->bits[c]) - 1) << shift) : 0;
}

static tx_status by_masks(const tx_container *const file, reading *const out)
{
    const uint32_t flags = tx_container_word(file, PIXEL_FLAGS), bits = tx_container_word(file, PIXEL_BITS);
    uint32_t masks[4];
    for (uint32_t c = 0; c < 4; c++)
        masks[c] = c < 3 || (flags & (HAS_ALPHA | ONLY_ALPHA | IS_SIGNED))
                       ? tx_container_word(file, MASKS + 4 * c)
                       : 0;
    if (flags & (IS_LUMINANCE | ONLY_ALPHA)) {
        const bool grey = flags & IS_LUMINANCE;
        out->swizzle = !grey ? "000r" : masks[3] ? "rrrg" : "rrr1";
        memcpy(masks, (const uint32_t[4]){masks[grey ? 0 : 3], grey ? masks[3] : 0}, sizeof masks);
    }
    for (tx_format format = 0; format < TX_FORMAT_COUNT && !(flags & IS_YUV); format++) {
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
    return TX_CONTAINER_FAIL(file, "texact has no format of %u bits with the masks %x, %x, %x and %x", bits,
                             masks[0], masks[1], masks[2], masks[3]);
}

/* Each layer or face comes with all its levels, and a volume's level with all its slices. */
static tx_status read_levels(const tx_container *const file, uint64_t at)
{
    const tx_texture *const texture = file->texture;
    const size_t layers = texture->type == TX_TEXTURE_3D ? 1 : (size_t)texture->levels[0].size[2];
    for (size_t layer = 0; layer < layers; layer++)
        for (int32_t k = 0; k < texture->level_count; k++) {
            const size_t size = tx_level_stored_size(texture->format, &texture->levels[k]) / layers;
            TX_TRY(tx_container_require(file, at, size, "a level"));
            tx_copy_little_endian(texture->format, tx_level_stored(texture, k) + layer * size,
                                  file->bytes->data + at, size);
            at += size;
        }
    return TX_OK;
}

tx_status tx_dds_decode(tx_container *const file)
{
    TX_TRY(tx_container_require(file, 0, DXGI_FORMAT, "the header"));
    const bool dx10 = has_four_cc(file, "DX10");
    const uint32_t start = dx10 ? DX10_END : DXGI_FORMAT, caps = tx_container_word(file, CAPS2);
    TX_TRY(tx_container_require(file, 0, start, "the header"));
    reading as = {TX_FORMAT_COUNT, "rgba"};
    TX_TRY((dx10                                                 ? by_dxgi
            : tx_container_word(file, PIXEL_FLAGS) & HAS_FOUR_CC ? by_four_cc
                                                                 : by_masks)(file, &as));
    if (!dx10 && (caps & IS_CUBE) && (caps & ALL_FACES) != ALL_FACES)
        return TX_CONTAINER_FAIL(file, "the cube has only %d of its six faces",
                                 __builtin_popcount(caps & ALL_FACES));

    const uint32_t axes = dx10 ? tx_container_word(file, DIMENSION) - 1 : caps & IS_VOLUME ? 3 : 2;
    const uint32_t layers = dx10 ? tx_container_word(file, ARRAY_SIZE) : 1;
    const bool cube = dx10 ? tx_container_word(file, MISC) & DX10_IS_CUBE : caps & IS_CUBE;
    const tx_container_shape shape = {as.format,
                                      {tx_container_word(file, WIDTH),
                                       axes > 1 ? tx_container_word(file, HEIGHT) : 0,
                                       axes == 3 ? tx_container_word(file, DEPTH) : 0},
                                      layers > 1 ? layers : 0,
                                      cube ? 6 : 1,
                                      tx_container_word(file, LEVELS),
                                      1};
    TX_TRY(tx_container_create(file, &shape));
    tx_swizzle_parse(as.swizzle, file->texture->swizzle);
    return read_levels(file, start);
}
