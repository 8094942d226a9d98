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
    sampled.cube = tx_texture_is_cube(texture->type);
    sampled.seamless = sampled.cube && !sampler->separate_faces;
    sampled.gathered = sampler->compare ? 0 : tx_swizzle_source(texture, sampled.read.component);
    sampled.read.component = tx_imax(sampled.gathered, 0);
    const int32_t levels = sampler->mip == TX_MIP_RIP ? tx_imax(texture->rip_count[0], texture->rip_count[1])
                                                      : texture->level_count;
    sampled.last = sampler->unnormalized ? sampled.base : tx_imin(sampler->max_level, levels - 1);
    const tx_format format = texture->format;
    for (int32_t c = 0; c < 4; c++) {
        sampled.scale[c] = tx_format_scale(format, c);
        sampled.border[c] = c == 3;
        if (c < tx_format_describe(format)->channels)
            sampled.border[c] = sampled.scale[c] * tx_clamp(sampler->border[c], tx_format_lowest(format, c),
                                                            tx_format_highest(format, c));
        if (tx_format_is_integer(format))
            sampled.border[c] = rint(sampled.border[c]);
    }
    return sampled;
}

tx_sampled_image tx_sampled_image_compared(const tx_sampled_image *const sampled, const double reference)
{
    tx_sampled_image compared = *sampled;
    compared.reference = tx_reference_in_units(sampled, reference);
    return compared;
}

void tx_swizzle_sources(const tx_sampled_image *const sampled, int32_t sources[4])
{
    for (int32_t c = 0; c < 4; c++) {
        if (sampled->read.operation == TX_OP_GATHER)
            sources[c] = sampled->gathered < 0 ? sampled->gathered : c;
        else
            sources[c] = sampled->read.operation <= TX_OP_FETCH ? tx_swizzle_source(sampled->texture, c) : c;
    }
}

void tx_swizzle_apply(const tx_sampled_image *const sampled, double value[4])
{
    if (!tx_texture_is_swizzled(sampled->texture))
        return;
    const double read[4] = {value[0], value[1], value[2], value[3]};
    int32_t sources[4];
    tx_swizzle_sources(sampled, sources);
    for (int c = 0; c < 4; c++)
        value[c] = sources[c] < 0 ? sources[c] == TX_SHOWS_ONE : read[sources[c]];
}

/* The texel that lies across the face's edge on `axis` from the in-range texel `inside`. The cube is
 * measured in half texels from its centre, where the fold is exact in integers. */
static const uint8_t *across_edge(const tx_sampled_image *const sampled, const tx_level *const level,
                                  const int32_t inside[3], const int32_t axis, const bool high_side)
{
    const int32_t n = level->size[0];
    const tx_cube_frame *const from = &tx_cube_frames[inside[2] % 6];
    int32_t local[3] = {2 * inside[0] + 1 - n, 2 * inside[1] + 1 - n, n - 1};
    local[axis] = high_side ? n : -n;
    int32_t point[3];
    for (int i = 0; i < 3; i++)
        point[from->axis[i]] = from->sign[i] * local[i];
    int32_t at[3] = {0, 0, 2 * from->axis[axis] + (point[from->axis[axis]] < 0)};
    const tx_cube_frame *const to = &tx_cube_frames[at[2]];
    for (int i = 0; i < 2; i++)
        at[i] = (to->sign[i] * point[to->axis[i]] + n - 1) / 2;
    return tx_level_texel(sampled->texture, level, at[0], at[1], inside[2] / 6 * 6 + at[2]);
}

/* Vulkan textures-cubemapedge; GL 8.13.1. */
static tx_tap locate_on_cube(const tx_sampled_image *const sampled, const tx_level *const level,
                             const int64_t index[3])
{
    int32_t inside[3];
    for (int i = 0; i < 3; i++)
        inside[i] = tx_wrap_index(TX_WRAP_CLAMP_TO_EDGE, index[i], level->size[i]);
    tx_tap tap = {TX_TAP_TEXEL, {NULL}};
    int count = 0;
    for (int32_t axis = 0; axis < 2; axis++)
        if (inside[axis] != index[axis])
            tap.texels[count++] = across_edge(sampled, level, inside, axis, index[axis] > 0);
    tap.texels[count] = tx_level_texel(sampled->texture, level, inside[0], inside[1], inside[2]);
    if (count == 2)
        tap.kind = TX_TAP_CORNER;
    return tap;
}

/* Vulkan textures-wrapping-operation; GL table 8.20. */
tx_tap tx_tap_locate(const tx_sampled_image *const sampled, const tx_level *const level,
                     const int64_t index[3])
{
    if (sampled->seamless)
        return locate_on_cube(sampled, level, index);
    int32_t at[3];
    for (int32_t i = 0; i < 3; i++) {
        at[i] = i < sampled->axes ? tx_wrap_index(sampled->sampler.wrap[i], index[i], level->size[i])
                                  : (int32_t)index[i];
        if (at[i] == TX_BORDER_INDEX)
            return (tx_tap){TX_TAP_BORDER, {NULL}};
    }
    return (tx_tap){TX_TAP_TEXEL, {tx_level_texel(sampled->texture, level, at[0], at[1], at[2])}};
}

void tx_tap_units(const tx_sampled_image *const sampled, const uint8_t *const texel, double units[4])
{
    if (texel)
        tx_texel_load_units(sampled->texture->format, texel, units);
    else
        memcpy(units, sampled->border, sizeof sampled->border);
    if (sampled->read.low_bits)
        for (int c = 0; c < 4; c++)
            units[c] = (uint16_t)(int64_t)units[c];
    /* Vulkan textures-depth-compare-operation; GL 8.23.1. */
    if (sampled->sampler.compare)
        units[0] = tx_compare_holds(sampled->sampler.compare - 1, sampled->reference, units[0])
                       ? sampled->scale[0]
                       : 0;
}

tx_tap_kind tx_tap_load(const tx_sampled_image *const sampled, const tx_level *const level,
                        const int64_t index[3], double units[4])
{
    const tx_tap tap = tx_tap_locate(sampled, level, index);
    tx_tap_units(sampled, tap.texels[0], units);
    if (tap.kind != TX_TAP_CORNER)
        return tap.kind;
    double three[3][4];
    tx_tap_load_corner(sampled, level, index, three);
    for (int c = 0; c < 4; c++)
        units[c] = (three[0][c] + three[1][c] + three[2][c]) / 3;
    return TX_TAP_CORNER;
}

void tx_tap_load_corner(const tx_sampled_image *const sampled, const tx_level *const level,
                        const int64_t index[3], double units[3][4])
{
    const tx_tap tap = tx_tap_locate(sampled, level, index);
    for (int i = 0; i < 3; i++)
        tx_tap_units(sampled, tap.texels[i], units[i]);
}
