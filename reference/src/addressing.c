#include "reference/stages/addressing.h"
#include "reference/stages/units.h"

#include <string.h>

const tx_cube_frame tx_cube_frames[6] = {
    {{2, 1, 0}, {-1, -1, 1}}, {{2, 1, 0}, {1, -1, -1}}, {{0, 2, 1}, {1, 1, 1}},
    {{0, 2, 1}, {1, -1, -1}}, {{0, 1, 2}, {1, -1, 1}},  {{0, 1, 2}, {-1, -1, -1}},
};

int32_t tx_cube_face(const double direction[3])
{
    int32_t major = 2;
    for (int32_t axis = 1; axis >= 0; axis--)
        if (fabs(direction[axis]) > fabs(direction[major]))
            major = axis;
    return 2 * major + (direction[major] < 0);
}

tx_sampled_image tx_sampled_image_make(const tx_texture *const texture, const tx_sampler *const sampler,
                                       const tx_read *const read)
{
    tx_sampled_image sampled = {.texture = texture,
                                .sampler = *sampler,
                                .axes = tx_texture_axes(texture->type),
                                .base = sampler->base_level};
    if (read)
        sampled.read = *read;
    const int32_t levels = sampler->mip == TX_MIP_RIP ? tx_imax(texture->rip_count[0], texture->rip_count[1])
                                                      : texture->level_count;
    sampled.last = tx_imin(sampler->max_level, levels - 1);
    const tx_format format = texture->format;
    for (int32_t c = 0; c < 4; c++) {
        sampled.scale[c] = tx_format_scale(format, c);
        sampled.border[c] = c == 3;
        if (c < tx_format_describe(format)->channels)
            sampled.border[c] = sampled.scale[c] * tx_clamp(sampler->border[c], tx_format_lowest(format),
                                                            tx_format_highest(format));
    }
    return sampled;
}

static void load_texel(const tx_sampled_image *const sampled, const tx_level *const level,
                       const int32_t at[3], double units[4])
{
    tx_texel_load_units(sampled->texture->format,
                        tx_level_texel(sampled->texture, level, at[0], at[1], at[2]), units);
}

/* Loads the texel that lies across the face's edge on `axis` from the in-range texel `inside`. The cube is
 * measured in half texels from its centre, where the fold is exact in integers. */
static void load_across_edge(const tx_sampled_image *const sampled, const tx_level *const level,
                             const int32_t inside[3], const int32_t axis, const bool high_side,
                             double units[4])
{
    const int32_t n = level->size[0];
    const tx_cube_frame *const from = &tx_cube_frames[inside[2]];
    int32_t local[3] = {2 * inside[0] + 1 - n, 2 * inside[1] + 1 - n, n - 1};
    local[axis] = high_side ? n : -n;
    int32_t point[3];
    for (int i = 0; i < 3; i++)
        point[from->axis[i]] = from->sign[i] * local[i];
    int32_t at[3] = {0, 0, 2 * from->axis[axis] + (point[from->axis[axis]] < 0)};
    const tx_cube_frame *const to = &tx_cube_frames[at[2]];
    for (int i = 0; i < 2; i++)
        at[i] = (to->sign[i] * point[to->axis[i]] + n - 1) / 2;
    load_texel(sampled, level, at, units);
}

static void clamp_to_face(const tx_level *const level, const int64_t index[3], int32_t inside[3])
{
    for (int i = 0; i < 3; i++)
        inside[i] = tx_wrap_index(TX_WRAP_CLAMP_TO_EDGE, index[i], level->size[i]);
}

void tx_tap_load_corner(const tx_sampled_image *const sampled, const tx_level *const level,
                        const int64_t index[3], double units[3][4])
{
    int32_t inside[3];
    clamp_to_face(level, index, inside);
    load_texel(sampled, level, inside, units[2]);
    for (int32_t axis = 0; axis < 2; axis++)
        load_across_edge(sampled, level, inside, axis, index[axis] > 0, units[axis]);
}

static tx_tap_kind load_cube_tap(const tx_sampled_image *const sampled, const tx_level *const level,
                                 const int64_t index[3], double units[4])
{
    int32_t inside[3];
    clamp_to_face(level, index, inside);
    const bool off_s = inside[0] != index[0], off_t = inside[1] != index[1];
    if (off_s && off_t) {
        double three[3][4];
        tx_tap_load_corner(sampled, level, index, three);
        for (int c = 0; c < 4; c++)
            units[c] = (three[0][c] + three[1][c] + three[2][c]) / 3;
        return TX_TAP_CORNER;
    }
    if (off_s || off_t)
        load_across_edge(sampled, level, inside, off_t, index[off_t] > 0, units);
    else
        load_texel(sampled, level, inside, units);
    return TX_TAP_TEXEL;
}

tx_tap_kind tx_tap_load(const tx_sampled_image *const sampled, const tx_level *const level,
                        const int64_t index[3], double units[4])
{
    if (sampled->texture->type == TX_TEXTURE_CUBE)
        return load_cube_tap(sampled, level, index, units);
    int32_t at[3];
    for (int32_t i = 0; i < 3; i++) {
        at[i] = i < sampled->axes ? tx_wrap_index(sampled->sampler.wrap[i], index[i], level->size[i])
                                  : (int32_t)index[i];
        if (at[i] == TX_BORDER_INDEX) {
            memcpy(units, sampled->border, sizeof sampled->border);
            return TX_TAP_BORDER;
        }
    }
    load_texel(sampled, level, at, units);
    return TX_TAP_TEXEL;
}
