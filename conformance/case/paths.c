#include "conformance/case/paths.h"

#include "conformance/case/names.h"
#include "util/common.h"

#include <string.h>

/* ESSL promises mediump no wider range. */
#define LARGEST_MEDIUMP 0x1p14f

static bool share_layout(const tx_format_info *const a, const tx_format_info *const b)
{
    return a->channels == b->channels && a->bytes == b->bytes && a->packed == b->packed &&
           a->blue_first == b->blue_first && a->compression == b->compression && !a->depth && !b->depth &&
           memcmp(a->block, b->block, sizeof a->block) == 0 &&
           (a->compression || (memcmp(a->bits, b->bits, sizeof a->bits) == 0 &&
                               memcmp(a->shift, b->shift, sizeof a->shift) == 0));
}

static tx_format with_other_encoding(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    tx_format found = TX_FORMAT_COUNT;
    for (tx_format other = 0; other < TX_FORMAT_COUNT; other++) {
        const tx_format_info *const others = tx_format_describe(other);
        if (other != format && share_layout(info, others) &&
            (found == TX_FORMAT_COUNT || others->encoding == TX_ENCODING_SRGB))
            found = other;
    }
    return found;
}

static tx_format as_integers(const tx_format format)
{
    static const tx_format INTEGERS[] = {TX_FORMAT_R8_UINT,        TX_FORMAT_R16_UINT,
                                         TX_FORMAT_R8G8B8_UINT,    TX_FORMAT_R32_UINT,
                                         TX_FORMAT_R16G16B16_UINT, TX_FORMAT_R32G32_UINT,
                                         TX_FORMAT_R32G32B32_UINT, TX_FORMAT_R32G32B32A32_UINT};
    const tx_format_info *const info = tx_format_describe(format);
    for (size_t i = 0; i < TX_COUNT(INTEGERS) && !info->compression && !info->depth; i++)
        if (INTEGERS[i] != format && tx_format_describe(INTEGERS[i])->bytes == info->bytes)
            return INTEGERS[i];
    return TX_FORMAT_COUNT;
}

tx_format tx_image_format_of(const tx_texture *const texture)
{
    if (texture->path.image_format == TX_IMAGE_OF_OTHER_ENCODING)
        return with_other_encoding(texture->format);
    return texture->path.image_format == TX_IMAGE_OF_INTEGERS ? as_integers(texture->format)
                                                              : texture->format;
}

bool tx_shader_path_is_shaped(const tx_shader_path *const path)
{
    return path->channels || path->control_flow || path->coordinates || path->slot || path->uniform_index ||
           path->other_textures || path->precision || path->sampler_binding == TX_SAMPLER_SEPARATE ||
           path->sampler_binding == TX_SAMPLER_ONE_OF_TWO;
}

static bool can_be_filled(const tx_texture *const texture)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    switch (texture->fill) {
    case TX_FILLED_BY_RENDERING:
    case TX_FILLED_BY_CLEAR:
        return tx_format_can_be_target(texture->format) || info->depth;
    case TX_FILLED_BY_BLIT:
        return tx_format_can_be_target(texture->format) || info->depth ||
               tx_format_is_integer(texture->format);
    case TX_FILLED_BY_RESOLVE:
        return tx_format_can_be_target(texture->format);
    case TX_FILLED_BY_STORES:
        return tx_format_can_be_target(texture->format) || tx_format_is_integer(texture->format);
    default:
        return true;
    }
}

static tx_status validate_clear(const tx_map *const map, tx_error *const error)
{
    const tx_texture *const texture = map->texture;
    const tx_format_info *const info = tx_format_describe(texture->format);
    if (texture->fill != TX_FILLED_BY_CLEAR)
        return TX_OK;
    for (int32_t k = 0; k < texture->level_count; k++) {
        const uint8_t *const texels = texture->levels[k].texels;
        if (memcmp(texels, texels + info->bytes,
                   tx_level_stored_size(texture->format, &texture->levels[k]) - (size_t)info->bytes) != 0)
            return TX_FAIL(error, TX_INVALID,
                           "a clear gives a level one colour, but the texels of level %d differ", k);
    }
    return map->sampler.mip == TX_MIP_RIP
               ? TX_FAIL(error, TX_INVALID, "a rip-map cannot be filled by a clear")
               : TX_OK;
}

tx_status tx_validate_texel_path(const tx_texture *const texture, tx_error *const error)
{
    const tx_texel_path *const path = &texture->path;
    const bool uploads = texture->fill <= TX_FILLED_BY_COPY || texture->fill == TX_FILLED_BY_BLIT;
    if (!can_be_filled(texture))
        return TX_FAIL(error, TX_INVALID, "%s cannot be filled by \"%s\"; fill it by upload or copy",
                       tx_format_describe(texture->format)->name, tx_filling_names[texture->fill]);
    if (path->row_alignment < 0 || path->row_alignment > 8 || path->row_alignment & (path->row_alignment - 1))
        return TX_FAIL(error, TX_INVALID, "row_alignment (%d) must be 1, 2, 4 or 8", path->row_alignment);
    if (path->margin < 0 || path->margin > TX_MAX_MARGIN || path->first_layer < 0 ||
        path->first_layer > TX_MAX_FIRST_LAYER)
        return TX_FAIL(error, TX_INVALID, "margin may be up to %d, and first_layer up to %d", TX_MAX_MARGIN,
                       TX_MAX_FIRST_LAYER);
    if (!uploads && tx_path_shapes_upload(path))
        return TX_FAIL(
            error, TX_INVALID,
            "rectangles, through_buffer, margin and row_alignment are for uploads, and \"%s\" has none",
            tx_filling_names[texture->fill]);
    if (path->first_layer && texture->type == TX_TEXTURE_3D)
        return TX_FAIL(error, TX_INVALID, "a 3d texture has no layers, so it takes no first_layer");
    if (path->image_format && texture->fill > TX_FILLED_BY_COPY)
        return TX_FAIL(error, TX_INVALID, "an image of another format must be filled by upload or copy");
    if (tx_image_format_of(texture) == TX_FORMAT_COUNT)
        return TX_FAIL(error, TX_INVALID, "%s cannot be a view of an image of \"%s\"",
                       tx_format_describe(texture->format)->name, tx_image_format_names[path->image_format]);
    return TX_OK;
}

static tx_status validate_mediump(const tx_case *const test, tx_error *const error)
{
    if (tx_format_is_integer(test->map.texture->format) || test->map.sampler.compare ||
        test->read.operation >= TX_OP_QUERY_LOD)
        return TX_FAIL(error, TX_INVALID, "mediump is not for integers, comparisons or queries");
    if (test->path.precision == TX_MEDIUMP_SAMPLER_AND_COORDINATES &&
        (test->implicit || test->read.operation == TX_OP_FETCH))
        return TX_FAIL(
            error, TX_INVALID,
            "mediump coordinates are not for fetch or implicit gradients; a scene's varyings may be mediump");
    return TX_OK;
}

static tx_status validate_shader_path(const tx_case *const test, tx_error *const error)
{
    const tx_shader_path *const path = &test->path;
    if (!tx_shader_path_is_shaped(path) && !path->sampler_binding && !path->earlier_draw)
        return TX_OK;
    if (test->kind != TX_CASE_LOOKUP || test->map.sampler.mip == TX_MIP_RIP || test->map.sampler.unnormalized)
        return TX_FAIL(error, TX_INVALID,
                       "the shader's shape, bindings and precision can be chosen only for lookups, and not "
                       "in a rip-map or with unnormalized coordinates");
    if (path->slot < 0 || path->slot > TX_MAX_SLOT)
        return TX_FAIL(error, TX_INVALID, "slot (%d) may be up to %d", path->slot, TX_MAX_SLOT);
    if (test->stage != TX_SHADER_FRAGMENT &&
        (path->control_flow == TX_FLOW_DISCARD || path->coordinates == TX_COORDINATES_VARYING ||
         path->sampler_binding == TX_SAMPLER_SEPARATE || path->precision))
        return TX_FAIL(error, TX_INVALID,
                       "a discard, a varying, a separate sampler and mediump need the fragment stage");
    if (path->uniform_index + (path->sampler_binding == TX_SAMPLER_SEPARATE) + (path->precision != TX_HIGHP) >
        1)
        return TX_FAIL(error, TX_INVALID,
                       "a case may have only one of a uniform index, a separate sampler and mediump");
    if (path->coordinates >= TX_COORDINATES_VARYING && test->implicit)
        return TX_FAIL(error, TX_INVALID, "%s coordinates have no implicit gradients",
                       tx_coordinate_source_names[path->coordinates]);
    if (path->coordinates == TX_COORDINATES_CONSTANT && test->lookup_count > TX_MAX_CONSTANT_LOOKUPS)
        return TX_FAIL(error, TX_INVALID,
                       "constant coordinates cost a shader for each lookup, so there may be only %d",
                       TX_MAX_CONSTANT_LOOKUPS);
    return path->precision ? validate_mediump(test, error) : TX_OK;
}

static bool fits_mediump(const tx_vertex *const vertex)
{
    bool fits = true;
    for (int i = 0; i < 4; i++)
        fits = fits && fabsf(vertex->color[i]) < LARGEST_MEDIUMP &&
               fabsf(vertex->coord[i]) < LARGEST_MEDIUMP && fabsf(vertex->coord2[i]) < LARGEST_MEDIUMP;
    return fits;
}

static tx_status validate_varyings(const tx_draw *const draw, tx_error *const error)
{
    if (draw->varyings &&
        (draw->location || draw->blend == TX_BLEND_EQUATIONS || draw->maps[0].sampler.mip == TX_MIP_RIP))
        return TX_FAIL(error, TX_INVALID,
                       "\"varyings\" does not go with a location, blend factors or a rip-map");
    for (size_t i = 0; i < draw->vertex_count && draw->varyings == TX_VARYINGS_MEDIUMP; i++)
        if (!fits_mediump(&draw->vertices[i]))
            return TX_FAIL(error, TX_INVALID, "vertices[%zu] has a value beyond mediump's range of 16384", i);
    return TX_OK;
}

static tx_status validate_map(const tx_map *const map, tx_error *const error)
{
    if (!map->texture)
        return TX_OK;
    TX_TRY(tx_validate_texel_path(map->texture, error));
    return validate_clear(map, error);
}

tx_status tx_case_validate_paths(const tx_case *const test, tx_error *const error)
{
    TX_TRY(validate_map(&test->map, error));
    if (test->kind == TX_CASE_PYRAMID &&
        (tx_texture_is_swizzled(test->map.texture) || tx_texture_is_view(test->map.texture)))
        return TX_FAIL(error, TX_INVALID, "generating mipmaps takes neither a swizzle nor a view");
    for (size_t i = 0; i < test->scene.draw_count; i++) {
        for (int m = 0; m < 2; m++)
            TX_TRY(validate_map(&test->scene.draws[i].maps[m], error));
        TX_TRY(validate_varyings(&test->scene.draws[i], error));
    }
    return validate_shader_path(test, error);
}
