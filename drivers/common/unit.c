#include "drivers/common/unit.h"

#include <stdlib.h>
#include <string.h>

/* In every format these make finite numbers from 0 to 1, which any API takes. */
#define DECOY_BYTE 0x11
#define MARGIN_BYTE 0x33

tx_unit tx_unit_of_picture(const tx_format format, const void *const texels, const int32_t width,
                           const int32_t height)
{
    return (tx_unit){.texture = {.type = TX_TEXTURE_2D,
                                 .format = format,
                                 .level_count = 1,
                                 .levels = {{{width, height, 1}, (uint8_t *)texels}}},
                     .sampler = tx_sampler_defaults()};
}

tx_sampler tx_contrary_sampler(const tx_sampler *const sampler)
{
    tx_sampler other = tx_sampler_defaults();
    for (int i = 0; i < 3; i++)
        other.wrap[i] = sampler->wrap[i] == TX_WRAP_REPEAT ? TX_WRAP_CLAMP_TO_EDGE : TX_WRAP_REPEAT;
    other.mip = sampler->mip == TX_MIP_NONE ? TX_MIP_NONE : TX_MIP_NEAREST;
    other.min_lod = other.max_lod = 1;
    other.base_level = sampler->base_level;
    other.max_level = sampler->max_level;
    other.compare = sampler->compare;
    other.separate_faces = sampler->separate_faces;
    return other;
}

int32_t tx_unit_given_levels(const tx_unit *const unit)
{
    return unit->texture.level_count - unit->generated;
}

int32_t tx_nth_level(const tx_texture *const texture, const int32_t count, const int32_t n)
{
    if (texture->path.level_order == TX_ODD_LEVELS_FIRST)
        return n < count / 2 ? 2 * n + 1 : 2 * (n - count / 2);
    return texture->path.level_order == TX_SMALLEST_FIRST ? count - 1 - n : n;
}

tx_status tx_unit_under_view(const tx_unit *const unit, tx_unit *const out, tx_texture **const owned,
                             tx_error *const error)
{
    const tx_texture *const view = &unit->texture;
    const int32_t *const size = view->levels[0].size, before = view->path.first_layer;
    *out = *unit;
    *owned = NULL;
    out->texture.format = tx_image_format_of(view);
    if (!before)
        return TX_OK;
    const tx_texture_desc desc = {tx_texture_axes(view->type) == 1 ? TX_TEXTURE_1D_ARRAY
                                                                   : TX_TEXTURE_2D_ARRAY,
                                  out->texture.format,
                                  {size[0], size[1], size[2] + before},
                                  view->level_count};
    TX_TRY(tx_texture_create(&desc, owned, error));
    for (int32_t k = 0; k < view->level_count; k++) {
        const size_t own = tx_level_stored_size(view->format, &view->levels[k]),
                     others = own / (size_t)size[2] * (size_t)before;
        memset(tx_level_stored(*owned, k), DECOY_BYTE, others);
        memcpy(tx_level_stored(*owned, k) + others, tx_level_stored(view, k), own);
    }
    out->texture = **owned;
    out->texture.fill = view->fill;
    out->texture.path = view->path;
    return TX_OK;
}

/* A level as a grid of blocks, where an uncompressed texel is a block. */
typedef struct grid {
    const tx_unit *unit;
    int32_t level;
    tx_row_rule rule;
    int32_t block[3], count[3];
    size_t bytes;
} grid;

static tx_patch lay_out(const grid *const self, const int32_t first[3], const int32_t count[3])
{
    const tx_texture *const texture = &self->unit->texture;
    const tx_texel_path *const path = &texture->path;
    const int32_t margin = path->margin, rows_before = tx_texture_axes(texture->type) > 1 ? margin : 0;
    const size_t alignment = (size_t)tx_imax(path->row_alignment, 1);
    tx_patch patch = {.level = self->level,
                      .row_length = (count[0] + margin + (margin > 0)) * self->block[0],
                      .image_height = (count[1] + rows_before) * self->block[1],
                      .skipped = {margin * self->block[0], rows_before * self->block[1]}};
    for (int i = 0; i < 3; i++) {
        patch.origin[i] = first[i] * self->block[i];
        patch.size[i] =
            tx_imin(count[i] * self->block[i], texture->levels[self->level].size[i] - patch.origin[i]);
    }
    patch.row_pitch = (size_t)(patch.row_length / self->block[0]) * self->bytes;
    while (patch.row_pitch % alignment) {
        patch.row_pitch += self->rule == TX_ROWS_OF_TEXELS ? self->bytes : 1;
        patch.row_length += self->rule == TX_ROWS_OF_TEXELS;
    }
    patch.slice_pitch = patch.row_pitch * (size_t)(count[1] + rows_before);
    const size_t skipped = (size_t)rows_before * patch.row_pitch + (size_t)margin * self->bytes;
    patch.start = path->through_buffer ? 4 * self->bytes : 0;
    while (self->rule == TX_ROWS_OF_TEXELS && (patch.start + skipped) % 4)
        patch.start += self->bytes;
    patch.first_texel = patch.start + skipped;
    patch.byte_count = patch.first_texel + (size_t)count[2] * patch.slice_pitch;
    return patch;
}

static tx_status give_patch(const grid *const self, const int32_t first[3], const int32_t count[3],
                            tx_patch_user *const use, void *const context, tx_error *const error)
{
    const tx_texture *const texture = &self->unit->texture;
    const uint8_t *const texels = tx_level_stored(texture, self->level);
    tx_patch patch = lay_out(self, first, count);
    patch.bytes = texels;
    if (!self->unit->decoy && memcmp(count, self->count, sizeof self->count) == 0 &&
        patch.byte_count == tx_level_stored_size(texture->format, &texture->levels[self->level]))
        return use(context, &patch, error);
    uint8_t *const bytes = malloc(patch.byte_count);
    if (!bytes)
        return TX_OUT_OF_MEMORY(error);
    memset(bytes, self->unit->decoy ? DECOY_BYTE : MARGIN_BYTE, patch.byte_count);
    for (size_t z = 0; z < (size_t)count[2] && !self->unit->decoy; z++)
        for (size_t y = 0; y < (size_t)count[1]; y++) {
            const size_t row = (z + (size_t)first[2]) * (size_t)self->count[1] + y + (size_t)first[1];
            memcpy(bytes + patch.first_texel + z * patch.slice_pitch + y * patch.row_pitch,
                   texels + (row * (size_t)self->count[0] + (size_t)first[0]) * self->bytes,
                   (size_t)count[0] * self->bytes);
        }
    patch.bytes = bytes;
    const tx_status status = use(context, &patch, error);
    free(bytes);
    return status;
}

tx_status tx_each_patch(const tx_unit *const unit, const int32_t k, const tx_row_rule rule,
                        tx_patch_user *const use, void *const context, tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(unit->texture.format);
    grid self = {unit, k,
                 rule, {tx_imax(info->block[0], 1), tx_imax(info->block[1], 1), 1},
                 {0},  (size_t)(info->compression ? info->block_bytes : info->bytes)};
    int32_t cut[3];
    for (int i = 0; i < 3; i++) {
        self.count[i] = (unit->texture.levels[k].size[i] + self.block[i] - 1) / self.block[i];
        cut[i] = unit->texture.path.rectangles ? (self.count[i] + 1) / 3 : 0;
    }
    /* The farthest first, so that one which spills over spoils its neighbour. */
    for (int corner = 7; corner >= 0; corner--) {
        int32_t first[3], count[3];
        for (int i = 0; i < 3; i++) {
            first[i] = corner >> i & 1 ? cut[i] : 0;
            count[i] = corner >> i & 1 ? self.count[i] - cut[i] : cut[i];
        }
        if (count[0] && count[1] && count[2])
            TX_TRY(give_patch(&self, first, count, use, context, error));
    }
    return TX_OK;
}
