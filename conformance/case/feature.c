#include "conformance/case/state.h"
#include "util/common.h"

static uint64_t if_used(const bool used, const tx_feature feature)
{
    return used ? feature : 0;
}

static uint64_t texture_features(const tx_texture *const texture)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    const uint64_t kind = if_used(info->compression, TX_FEATURE_COMPRESSION) |
                          if_used(info->depth, TX_FEATURE_DEPTH_TEXTURES) |
                          if_used(tx_format_is_integer(texture->format), TX_FEATURE_INTEGERS);
    return kind | if_used(!kind && texture->format > TX_FORMAT_RGBA32F, TX_FEATURE_FORMATS) |
           if_used(texture->fill > TX_FILLED_BY_CLEAR, TX_FEATURE_MORE_FILLS) |
           if_used(texture->type == TX_TEXTURE_1D_ARRAY, TX_FEATURE_1D_ARRAYS) |
           if_used(texture->type == TX_TEXTURE_CUBE_ARRAY, TX_FEATURE_CUBE_ARRAYS);
}

static uint64_t scene_features(const tx_scene *const scene)
{
    const tx_format format = scene->target.format;
    uint64_t features = if_used(format != TX_FORMAT_RGBA8 && format != TX_FORMAT_SRGB8_A8 &&
                                    format != TX_FORMAT_RGBA16F && format != TX_FORMAT_RGBA32F,
                                TX_FEATURE_TARGETS);
    for (const tx_draw *draw = scene->draws; draw != scene->draws + scene->draw_count; draw++)
        features |= if_used(draw->blend == TX_BLEND_EQUATIONS, TX_FEATURE_BLEND_EQUATIONS) |
                    if_used(tx_blend_is_advanced(draw->blend), TX_FEATURE_ADVANCED_BLEND) |
                    if_used(draw->varyings == TX_VARYINGS_MEDIUMP, TX_FEATURE_MEDIUMP) |
                    if_used(draw->output == TX_OUTPUT_POSITION, TX_FEATURE_POSITION_OUTPUT);
    return features;
}

uint64_t tx_case_features(const tx_case *const test)
{
    uint64_t features =
        if_used(test->stage == TX_SHADER_VERTEX, TX_FEATURE_VERTEX_STAGE) |
        if_used(test->kind == TX_CASE_PYRAMID && test->map.texture->fill, TX_FEATURE_MORE_FILLS) |
        if_used(test->read.operation > TX_OP_QUERY_LOD, TX_FEATURE_EXTENT_QUERIES);
    for (size_t i = 0; i < tx_case_part_count(test); i++) {
        const tx_state_part part = tx_case_part(test, i);
        if (part.holder)
            for (size_t row = 0; row < part.fields->count; row++)
                if (!tx_field_is_usual(&part.fields->rows[row], part.holder))
                    features |= part.fields->rows[row].feature;
        if (part.holder && part.fields == &tx_texture_fields)
            features |= texture_features(part.holder);
    }
    return test->kind == TX_CASE_SCENE ? features | scene_features(&test->scene) : features;
}

const char *tx_feature_name(const uint64_t features)
{
    static const char *const NAMES[] = {
        "this texture format",
        "integer textures",
        "depth textures",
        "compressed textures",
        "1d arrays",
        "cube arrays",
        "swizzles",
        "filling a texture other than by upload",
        "depth comparison",
        "min and max reduction",
        "cubes that are not seamless",
        "unnormalized coordinates",
        "lookups in the vertex stage",
        "size and level queries",
        "generating mipmaps from a base level",
        "this target format",
        "fixed-point depth buffers",
        "a choice of blend factors",
        "advanced blend modes",
        "colour write masks",
        "centroid, sample and offset interpolation",
        "sample shading",
        "writing the fragment's position",
        "the last vertex provoking",
        "alpha to coverage",
        "depth clamp",
        "uploads in parts, with strides, through a buffer or out of order",
        "filling a texture by a blit, a resolve or stores, or before generating mipmaps",
        "views with another format or first layer",
        "a choice of the shader's shape or bindings",
        "mediump"};
    const size_t lowest = features ? (size_t)__builtin_ctzll(features) : TX_COUNT(NAMES);
    return lowest < TX_COUNT(NAMES) ? NAMES[lowest] : "nothing";
}
