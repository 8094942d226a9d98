#include "reference/stages/blocks.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>
#include <texact/texture.h>

int32_t tx_texture_axes(const tx_texture_type type)
{
    if (type == TX_TEXTURE_1D || type == TX_TEXTURE_1D_ARRAY)
        return 1;
    return type == TX_TEXTURE_3D ? 3 : 2;
}

int32_t tx_texture_coords(const tx_texture_type type)
{
    return type <= TX_TEXTURE_2D ? tx_texture_axes(type) : 3;
}

uint8_t *tx_level_stored(const tx_texture *const texture, const int32_t level)
{
    return tx_format_describe(texture->format)->compression ? texture->blocks[level]
                                                            : texture->levels[level].texels;
}

static tx_status check_size(const tx_texture_desc *const desc, int32_t size[3], tx_error *const error)
{
    for (int32_t i = 0; i < 3; i++)
        size[i] = i < tx_texture_coords(desc->type) ? desc->size[i] : 1;
    if (desc->type == TX_TEXTURE_1D_ARRAY)
        size[1] = 1;
    if (desc->type == TX_TEXTURE_CUBE)
        size[2] = 6;
    if (tx_texture_is_cube(desc->type)) {
        if (size[2] % 6)
            return TX_FAIL(error, TX_INVALID, "a cube array has six faces a cube, so not %d", size[2]);
        if (size[0] != size[1])
            return TX_FAIL(error, TX_INVALID, "a cube's faces must be square, not %d x %d", size[0], size[1]);
    }
    for (int i = 0; i < 3; i++)
        if (size[i] < 1 || size[i] > TX_MAX_SIZE)
            return TX_FAIL(error, TX_INVALID, "a texture's size must be from 1 to %d on each axis, not %d",
                           TX_MAX_SIZE, size[i]);
    if ((int64_t)size[0] * size[1] * size[2] > TX_MAX_TEXELS)
        return TX_FAIL(error, TX_INVALID, "a texture of %d x %d x %d is over the limit of %d texels", size[0],
                       size[1], size[2], TX_MAX_TEXELS);
    return TX_OK;
}

tx_status tx_texture_create(const tx_texture_desc *const desc, tx_texture **const out, tx_error *const error)
{
    if (out)
        *out = NULL;
    if (!desc || !out)
        return TX_FAIL(error, TX_INVALID, "a texture needs a description and a handle");
    const tx_format_info *const info = tx_format_describe(desc->format);
    if (!info || (unsigned)desc->type >= TX_TEXTURE_TYPE_COUNT)
        return TX_FAIL(error, TX_INVALID, "unknown texture type or format");
    int32_t size[3];
    TX_TRY(check_size(desc, size, error));
    const int32_t axes = tx_texture_axes(desc->type);
    int32_t whole_chain = 1;
    for (int32_t i = 0; i < axes; i++)
        while (size[i] >> whole_chain)
            whole_chain++;
    if (desc->level_count < 0 || desc->level_count > whole_chain)
        return TX_FAIL(error, TX_INVALID, "a texture of this size has 1 to %d levels, not %d", whole_chain,
                       desc->level_count);

    tx_texture *texture = calloc(1, sizeof *texture);
    if (!texture)
        return TX_OUT_OF_MEMORY(error);
    texture->type = desc->type;
    texture->format = desc->format;
    texture->level_count = desc->level_count ? desc->level_count : whole_chain;
    for (int32_t k = 0; k < texture->level_count; k++) {
        tx_level *const level = &texture->levels[k];
        for (int32_t i = 0; i < 3; i++)
            level->size[i] = i < axes ? tx_imax(1, size[i] >> k) : size[i];
        level->texels = calloc(tx_level_texel_count(level), (size_t)info->bytes);
        if (info->compression)
            texture->blocks[k] = calloc(tx_blocks_allocation(desc->format, level), 1);
        if (!level->texels || !tx_level_stored(texture, k)) {
            tx_texture_destroy(&texture);
            return TX_OUT_OF_MEMORY(error);
        }
    }
    *out = texture;
    return TX_OK;
}

void tx_texture_destroy(tx_texture **const texture)
{
    if (!texture || !*texture)
        return;
    tx_texture *const doomed = *texture;
    for (int32_t k = 0; k < TX_MAX_LEVELS; k++) {
        free(doomed->levels[k].texels);
        free(doomed->blocks[k]);
    }
    for (int32_t k = 0; k < doomed->rip_count[0] * doomed->rip_count[1]; k++)
        free(doomed->rip[k].texels);
    free(doomed->rip);
    free(doomed->summed_area);
    free(doomed);
    *texture = NULL;
}
