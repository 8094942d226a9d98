/* Faults that amount to misreading a case's state, and which cases a fault can touch at all. */
#include "conformance/model/fault.h"
#include "reference/stages/addressing.h"

#include <string.h>

static bool chosen(const int32_t choice, const int32_t value)
{
    return choice == TX_EVERY || choice == value;
}

static void ignore_state(const tx_lod_state state, tx_sampler *const sampler)
{
    const tx_sampler usual = tx_sampler_defaults();
    if (state == TX_STATE_SAMPLER_BIAS)
        sampler->lod_bias = usual.lod_bias;
    if (state == TX_STATE_MIN_LOD)
        sampler->min_lod = fminf(usual.min_lod, sampler->max_lod);
    if (state == TX_STATE_MAX_LOD)
        sampler->max_lod = fmaxf(usual.max_lod, sampler->min_lod);
    if (state == TX_STATE_BASE_LEVEL)
        sampler->base_level = usual.base_level;
    if (state == TX_STATE_MAX_LEVEL)
        sampler->max_level = usual.max_level;
    if (state == TX_STATE_ANISOTROPY)
        sampler->max_anisotropy = usual.max_anisotropy;
}

/* Each of these returns whether it changed anything. */

static bool mutate_sampler(const tx_fault *const fault, const tx_texture *const texture,
                           tx_sampler *const sampler)
{
    const tx_sampler before = *sampler;
    switch (fault->kind) {
    case TX_FAULT_WRAP:
        for (int32_t i = 0; i < tx_texture_axes(texture->type) && texture->type != TX_TEXTURE_CUBE; i++)
            if (chosen(fault->which, i) && chosen(fault->from, (int32_t)sampler->wrap[i]))
                sampler->wrap[i] = (tx_wrap)fault->to;
        break;
    case TX_FAULT_FILTER:
        if (chosen(fault->which, 0))
            sampler->mag = (tx_filter)fault->to;
        if (chosen(fault->which, 1))
            sampler->min = (tx_filter)fault->to;
        break;
    case TX_FAULT_FILTERS_SWAPPED:
        sampler->mag = before.min;
        sampler->min = before.mag;
        break;
    case TX_FAULT_STATE_IGNORED:
        ignore_state((tx_lod_state)fault->which, sampler);
        break;
    case TX_FAULT_LAST_LEVEL_LOST:
        if (sampler->mip != TX_MIP_NONE && sampler->mip != TX_MIP_RIP)
            sampler->max_level =
                tx_imax(sampler->base_level, tx_imin(sampler->max_level, texture->level_count - 2));
        break;
    case TX_FAULT_MIP_MODE:
        if (chosen(fault->from, (int32_t)sampler->mip))
            sampler->mip = (tx_mip)fault->to;
        break;
    default:
        break;
    }
    return memcmp((const uint8_t *)&before, (const uint8_t *)sampler, sizeof before) != 0;
}

static bool replace(const tx_fault *const fault, unsigned *const value)
{
    const bool changes = chosen(fault->from, (int32_t)*value) && *value != (unsigned)fault->to;
    if (changes)
        *value = (unsigned)fault->to;
    return changes;
}

static bool clear(bool *const flag)
{
    const bool was = *flag;
    *flag = false;
    return was;
}

static bool mutate_draw(const tx_fault *const fault, tx_draw *const draw)
{
    switch (fault->kind) {
    case TX_FAULT_INTERPOLATION:
        return replace(fault, &draw->interpolation);
    case TX_FAULT_COMPARE:
        return draw->depth.test && replace(fault, &draw->depth.compare);
    case TX_FAULT_BLEND:
        return replace(fault, &draw->blend);
    case TX_FAULT_DRAWS_NOTHING:
        draw->vertex_count = 0;
        return true;
    case TX_FAULT_Q_IGNORED:
        return clear(&draw->projective);
    case TX_FAULT_DEPTH_TEST_OFF:
        return clear(&draw->depth.test);
    case TX_FAULT_FINE_IS_COARSE:
        return replace(&(const tx_fault){.from = TX_DERIVATIVES_FINE, .to = TX_DERIVATIVES_COARSE},
                       &draw->derivatives);
    case TX_FAULT_CULL_SWAPPED:
        if (draw->cull != TX_CULL_NONE)
            draw->cull = draw->cull == TX_CULL_CLOCKWISE ? TX_CULL_COUNTER_CLOCKWISE : TX_CULL_CLOCKWISE;
        return draw->cull != TX_CULL_NONE;
    case TX_FAULT_DEPTH_WRITE: {
        const bool changes = draw->depth.test && draw->depth.write != (fault->to != 0);
        draw->depth.write = fault->to != 0;
        return changes;
    }
    default:
        return false;
    }
}

static void mutate_vertices(const tx_fault *const fault, const tx_target *const target,
                            const tx_draw *const draw)
{
    for (size_t v = 0; v < draw->vertex_count; v++) {
        tx_vertex *const vertex = &draw->vertices[v];
        float *const position = vertex->position;
        for (int32_t i = 0; i < 2 && fault->kind == TX_FAULT_VERTEX_SHIFT; i++)
            if (chosen(fault->which, i))
                position[i] += (float)(2 * fault->amount / target->size[i]) * position[3];
        /* Halving the depth range moves one plane out, as GL's -w to w does for the near one. */
        if (fault->kind == TX_FAULT_CLIP_PLANE)
            position[2] = (position[2] + (fault->which ? 0 : position[3])) / 2;
        if (fault->kind == TX_FAULT_PROVOKING_LAST && v % 3 == 0 &&
            draw->interpolation == TX_INTERPOLATE_FLAT) {
            tx_vertex last = vertex[2];
            memcpy(last.position, position, sizeof last.position);
            *vertex = last;
        }
    }
}

void tx_fault_mutate(const tx_fault *const fault, tx_case *const test)
{
    for (size_t i = 0; i < tx_case_map_count(test) && test->kind != TX_CASE_PYRAMID; i++) {
        tx_map *const map = tx_case_map(test, i);
        if (map->texture)
            mutate_sampler(fault, map->texture, &map->sampler);
    }
    if (fault->kind == TX_FAULT_SINGLE_SAMPLE)
        test->scene.target.samples = 1;
    if (fault->kind == TX_FAULT_OFFSET_IGNORED)
        memset(test->read.offset, 0, sizeof test->read.offset);
    if (fault->kind == TX_FAULT_GATHER_COMPONENT)
        test->read.component = 0;
    for (size_t i = 0; i < test->scene.draw_count; i++) {
        mutate_draw(fault, &test->scene.draws[i]);
        mutate_vertices(fault, &test->scene.target, &test->scene.draws[i]);
    }
}

static bool wraps(const tx_map *const map, const tx_wrap wrap)
{
    for (int32_t i = 0; i < tx_texture_axes(map->texture->type); i++)
        if (map->sampler.wrap[i] == wrap)
            return map->texture->type != TX_TEXTURE_CUBE;
    return false;
}

static bool applies_to_map(const tx_fault *const fault, const tx_case *const test, const tx_map *const map)
{
    const tx_texture *const texture = map->texture;
    tx_sampler sampler = map->sampler;
    const bool gradients = test->kind == TX_CASE_SCENE || test->lookups[0].has_gradients ||
                           test->lookups[test->lookup_count - 1].has_gradients;
    const bool uses_lod =
        sampler.mip != TX_MIP_NONE || sampler.mag != sampler.min || test->read.operation == TX_OP_QUERY_LOD;
    const bool linear = sampler.mag == TX_FILTER_LINEAR || sampler.min == TX_FILTER_LINEAR,
               srgb = texture->format == TX_FORMAT_SRGB8_A8;
    switch (fault->kind) {
    case TX_FAULT_SHIFT:
        return fault->which < tx_texture_axes(texture->type) &&
               (fault->from < TX_REGION_MIRRORED || wraps(map, TX_WRAP_MIRRORED_REPEAT) ||
                wraps(map, TX_WRAP_MIRROR_CLAMP_TO_EDGE));
    case TX_FAULT_UNSIGNED_REPEAT:
        return wraps(map, TX_WRAP_REPEAT);
    case TX_FAULT_BORDER:
        return wraps(map, TX_WRAP_CLAMP_TO_BORDER);
    case TX_FAULT_LAYER_FLOOR:
    case TX_FAULT_LAYER_SCALED:
        return texture->type == TX_TEXTURE_2D_ARRAY;
    case TX_FAULT_OFFSET_IGNORED:
        return tx_read_has_offset(&test->read);
    case TX_FAULT_CUBE_SEAMS:
    case TX_FAULT_CUBE_FLIP:
        return texture->type == TX_TEXTURE_CUBE;
    case TX_FAULT_GATHER_ORDER:
    case TX_FAULT_GATHER_COMPONENT:
        return test->read.operation == TX_OP_GATHER;
    case TX_FAULT_GATHER_MIRRORS:
        return test->read.operation == TX_OP_GATHER && wraps(map, TX_WRAP_MIRROR_CLAMP_TO_EDGE);
    case TX_FAULT_SNORM_UNCLAMPED:
        return texture->format == TX_FORMAT_RGBA8_SNORM;
    case TX_FAULT_CUBE_UNPROJECTED:
        return texture->type == TX_TEXTURE_CUBE && uses_lod && gradients;
    case TX_FAULT_QUERY_UNCLAMPED:
        return test->read.operation == TX_OP_QUERY_LOD;
    case TX_FAULT_WEIGHT_BITS:
        return linear;
    case TX_FAULT_NEAREST_BITS:
        return sampler.mag == TX_FILTER_NEAREST || sampler.min == TX_FILTER_NEAREST;
    case TX_FAULT_BIAS_UNCLAMPED:
        return uses_lod && (sampler.lod_bias != 0 || test->implicit || test->kind == TX_CASE_SCENE);
    case TX_FAULT_STUCK_TEXEL:
    case TX_FAULT_DRAWS_NOTHING:
    case TX_FAULT_COORD_BITS:
    case TX_FAULT_COLOR_OFFSET:
    case TX_FAULT_COLOR_GAIN:
    case TX_FAULT_RED_BLUE:
        return true;
    case TX_FAULT_ABSENT_ALPHA:
        return tx_format_describe(texture->format)->channels < 4;
    case TX_FAULT_SRGB_LATE:
    case TX_FAULT_SRGB_GAMMA:
    case TX_FAULT_SRGB_ALPHA:
        return srgb;
    case TX_FAULT_LOD_OFFSET:
        return uses_lod && (fault->which != 1 || gradients);
    case TX_FAULT_LOG_LINEAR:
    case TX_FAULT_ZERO_GRADIENT:
    case TX_FAULT_LOD_FORMULA:
        return uses_lod && gradients;
    case TX_FAULT_CLAMP_BEFORE_BIAS:
        return uses_lod && (sampler.min_lod > 0 || sampler.max_lod < TX_MAX_LEVELS);
    case TX_FAULT_LOD_OF_LEVEL_ZERO:
        return gradients && sampler.base_level > 0;
    case TX_FAULT_MAGNIFIES_TO_HALF:
        return sampler.mag != sampler.min;
    case TX_FAULT_GRADIENTS_IGNORED:
        return gradients && !test->implicit && test->kind == TX_CASE_LOOKUP &&
               (fault->which == 1) == (sampler.max_anisotropy > 1);
    case TX_FAULT_FOOTPRINT_SHIFT:
    case TX_FAULT_ANISOTROPY_ONE_TAP:
    case TX_FAULT_ANISOTROPY_BASE_LEVEL:
    case TX_FAULT_ANISOTROPY_UNLIMITED:
        return sampler.max_anisotropy > 1;
    case TX_FAULT_MIP_FLOOR:
        return sampler.mip == TX_MIP_NEAREST;
    case TX_FAULT_MIP_SLOPE:
    case TX_FAULT_MIP_BITS:
        return sampler.mip == TX_MIP_LINEAR;
    default:
        return mutate_sampler(fault, texture, &sampler) ||
               (fault->kind == TX_FAULT_STATE_IGNORED && fault->which == TX_STATE_SHADER_BIAS &&
                (test->implicit || test->kind == TX_CASE_SCENE));
    }
}

static bool applies_to_draw(const tx_fault *const fault, const tx_target *const target, tx_draw draw)
{
    const bool srgb = target->format == TX_FORMAT_SRGB8_A8;
    switch (fault->kind) {
    case TX_FAULT_FILL_RULE:
    case TX_FAULT_VERTEX_SHIFT:
    case TX_FAULT_SUBPIXEL_BITS:
    case TX_FAULT_CLIP_PLANE:
    case TX_FAULT_STORE_OFFSET:
        return true;
    case TX_FAULT_PROVOKING_LAST:
        return draw.interpolation == TX_INTERPOLATE_FLAT;
    case TX_FAULT_VARYING_BITS:
        return draw.interpolation != TX_INTERPOLATE_FLAT;
    case TX_FAULT_BLEND_FACTOR:
        return draw.blend == TX_BLEND_OVER || draw.blend == TX_BLEND_STRAIGHT_OVER;
    case TX_FAULT_BLEND_ENCODED:
        return srgb && draw.blend != TX_BLEND_NONE;
    case TX_FAULT_BLEND_8_BITS:
        return draw.blend != TX_BLEND_NONE;
    case TX_FAULT_SAMPLES_FLIPPED:
    case TX_FAULT_SINGLE_SAMPLE:
    case TX_FAULT_RESOLVE_FIRST:
        return target->samples > 1;
    case TX_FAULT_RESOLVE_ENCODED:
        return srgb && target->samples > 1;
    default:
        return mutate_draw(fault, &draw);
    }
}

bool tx_fault_applies(const tx_fault *const fault, const tx_case *const test)
{
    if (test->kind == TX_CASE_PYRAMID)
        return fault->kind == TX_FAULT_MIPGEN_NEAREST ||
               (fault->kind == TX_FAULT_MIPGEN_ENCODED && test->map.texture->format == TX_FORMAT_SRGB8_A8);
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture && applies_to_map(fault, test, tx_case_map(test, i)))
            return true;
    for (size_t i = 0; i < test->scene.draw_count; i++)
        if (applies_to_draw(fault, &test->scene.target, test->scene.draws[i]))
            return true;
    return false;
}
