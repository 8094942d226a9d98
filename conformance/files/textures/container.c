/* What the readers of texture files share. */
#include "conformance/files/textures/texture_file.h"

#include "reference/stages/units.h"
#include "util/common.h"

#include <ctype.h>
#include <string.h>

bool tx_swizzle_parse(const char *const text, tx_swizzle out[4])
{
    static const char LETTERS[] = "01rgba";
    if (strlen(text) != 4 || strspn(text, "01rgbaRGBA") != 4)
        return false;
    for (int32_t c = 0; c < 4; c++) {
        const int32_t named =
            TX_SWIZZLE_ZERO + (int32_t)(strchr(LETTERS, tolower((unsigned char)text[c])) - LETTERS);
        out[c] = named == TX_SWIZZLE_R + c ? TX_SWIZZLE_IDENTITY : (tx_swizzle)named;
    }
    return true;
}

void tx_convert_texels(const tx_texture *const from, const tx_level *const level, const tx_format to,
                       uint8_t *const out)
{
    const size_t from_bytes = (size_t)tx_format_describe(from->format)->bytes;
    const size_t to_bytes = (size_t)tx_format_describe(to)->bytes;
    for (size_t i = 0; i < tx_level_texel_count(level); i++) {
        double sources[TX_SWIZZLE_A + 1] = {[TX_SWIZZLE_ONE] = 1}, shown[4];
        double *const channels = &sources[TX_SWIZZLE_R];
        tx_texel_load_units(from->format, level->texels + i * from_bytes, channels);
        if (!tx_format_is_integer(to))
            for (int32_t c = 0; c < 4; c++)
                channels[c] /= tx_format_scale(from->format, c);
        for (int32_t c = 0; c < 4; c++)
            shown[c] = from->swizzle[c] ? sources[from->swizzle[c]] : channels[c];
        tx_texel_encode(to, shown, out + i * to_bytes);
    }
}

uint32_t tx_container_word(const tx_container *const file, const uint64_t offset)
{
    uint32_t word = 0;
    if (file->bytes->size >= 4 && offset <= file->bytes->size - 4)
        for (uint64_t i = 0; i < 4; i++)
            word |= (uint32_t)file->bytes->data[offset + i] << 8 * (file->big_endian ? 3 - i : i);
    return word;
}

tx_status tx_container_require(const tx_container *const file, const uint64_t offset, const uint64_t size,
                               const char *const what)
{
    if (offset <= file->bytes->size && size <= file->bytes->size - offset)
        return TX_OK;
    return TX_CONTAINER_FAIL(file, "the file is cut short: its %zu bytes end before %s does",
                             file->bytes->size, what);
}

static tx_texture_type type_of(const tx_container_shape *const shape)
{
    if (shape->faces == 6)
        return shape->layers ? TX_TEXTURE_CUBE_ARRAY : TX_TEXTURE_CUBE;
    if (shape->size[2])
        return TX_TEXTURE_3D;
    if (shape->size[1])
        return shape->layers ? TX_TEXTURE_2D_ARRAY : TX_TEXTURE_2D;
    return shape->layers ? TX_TEXTURE_1D_ARRAY : TX_TEXTURE_1D;
}

tx_status tx_container_create(tx_container *const file, const tx_container_shape *const shape)
{
    if (shape->faces != 1 && shape->faces != 6)
        return TX_CONTAINER_FAIL(file, "a texture has 1 face or 6, not %u", shape->faces);
    if (shape->size[2] && (shape->layers || shape->faces == 6))
        return TX_CONTAINER_FAIL(file, "no API has arrays or cubes of 3D textures, and this one is %u deep",
                                 shape->size[2]);
    const double slices = tx_max(1, shape->size[2]) * tx_max(1, shape->layers) * shape->faces;
    if (tx_max(tx_max(shape->size[0], shape->size[1]), slices) > TX_MAX_SIZE || shape->levels > TX_MAX_LEVELS)
        return TX_CONTAINER_FAIL(file, "%u x %u x %.0f texels in %u levels is beyond the limits of %d and %d",
                                 shape->size[0], shape->size[1], slices, shape->levels, TX_MAX_SIZE,
                                 TX_MAX_LEVELS);

    const tx_texture_desc desc = {
        type_of(shape),
        shape->format,
        {(int32_t)shape->size[0], tx_imax(1, (int32_t)shape->size[1]), (int32_t)slices},
        tx_imax(1, (int32_t)shape->levels)};
    const tx_level first = {.size = {desc.size[0], desc.size[1], desc.size[2]}};
    TX_TRY(tx_container_require(file, 0, tx_level_stored_size(desc.format, &first) / shape->most_inflation,
                                "the first level"));
    tx_error cause;
    const tx_status status = tx_texture_admit(file->options, &desc, &file->read.texture, &cause);
    return status == TX_OK ? TX_OK : TX_FAIL(file->error, status, "%s: %s", file->path, cause.message);
}
