/* Faults that amount to misreading a case's state, and which cases a fault can touch at all. */
#include "conformance/case/state.h"
#include "conformance/model/fault.h"
#include "reference/stages/addressing.h"
#include "reference/stages/blending.h"
#include "reference/stages/units.h"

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

static bool replace(const tx_fault *const fault, unsigned *const value)
{
    const bool changes = chosen(fault->from, (int32_t)*value) && *value != (unsigned)fault->to;
    if (changes)
        *value = (unsigned)fault->to;
    return changes;
}

static void ignore_feature(const uint64_t feature, const tx_case *const test)
{
    for (size_t i = 0; i < tx_case_part_count(test); i++) {
        const tx_state_part part = tx_case_part(test, i);
        if (part.holder)
            for (const tx_field *field = part.fields->rows; field < part.fields->rows + part.fields->count;
                 field++)
                for (int32_t n = 0; n < field->count && field->feature == feature; n++)
                    tx_field_set(field, part.holder, n, field->usual);
    }
}

/* Each of these returns whether it changed anything. */

static bool mutate_sampler(const tx_fault *const fault, const tx_texture *const texture,
                           tx_sampler *const sampler)
{
    const tx_sampler before = *sampler;
    switch (fault->kind) {
    case TX_FAULT_WRAP:
        for (int32_t i = 0; i < tx_texture_axes(texture->type) &&
                            (!tx_texture_is_cube(texture->type) || sampler->separate_faces);
             i++)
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
    case TX_FAULT_TAP_COMPARE:
        return replace(fault, &sampler->compare);
    case TX_FAULT_MIN_MAX_SWAPPED:
        if (sampler->reduction)
            sampler->reduction = sampler->reduction == TX_TAPS_MIN ? TX_TAPS_MAX : TX_TAPS_MIN;
        break;
    default:
        return false;
    }
    return !tx_fields_equal(&tx_sampler_fields, &before, sampler);
}

static bool mutate_blender(const tx_fault *const fault, tx_blender *const blender)
{
    bool changed = false;
    for (int i = 0; i < 2; i++) {
        tx_blend_equation *const equation = i ? &blender->alpha : &blender->color;
        if (fault->kind == TX_FAULT_BLEND_OP)
            changed |= replace(fault, &equation->op);
        if (fault->kind == TX_FAULT_FACTOR)
            for (int side = 0; side < 2; side++)
                changed |= replace(fault, side ? &equation->dst : &equation->src);
    }
    for (int c = 0; c < 4 && fault->kind == TX_FAULT_BLEND_INPUT; c++) {
        float *const input = fault->which ? &blender->source1[c] : &blender->constant[c];
        changed |= *input != (float)fault->amount;
        *input = (float)fault->amount;
    }
    if (fault->kind != TX_FAULT_ALPHA_AS_COLOR)
        return changed;
    changed = memcmp(&blender->alpha, &blender->color, sizeof blender->alpha) != 0;
    blender->alpha = blender->color;
    return changed;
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
    case TX_FAULT_LOCATION:
        return replace(fault, &draw->location);
    case TX_FAULT_FACTOR:
    case TX_FAULT_BLEND_OP:
    case TX_FAULT_BLEND_INPUT:
    case TX_FAULT_ALPHA_AS_COLOR:
        return draw->blend == TX_BLEND_EQUATIONS && mutate_blender(fault, &draw->blender);
    case TX_FAULT_PROVOKING_LAST: {
        const bool changes = draw->interpolation == TX_INTERPOLATE_FLAT && !draw->provoking_last;
        draw->provoking_last = true;
        return changes;
    }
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
        float *const position = draw->vertices[v].position;
        if (fault->kind == TX_FAULT_VERTEX_SHIFT)
            for (int32_t i = 0; i < 2; i++)
                if (chosen(fault->which, i))
                    position[i] += (float)(2 * fault->amount / target->size[i]) * position[3];
        /* Halving the depth range moves one plane out, as GL's -w to w does for the near one. */
        if (fault->kind == TX_FAULT_CLIP_PLANE)
            position[2] = (position[2] + (fault->which ? 0 : position[3])) / 2;
    }
}

static bool mutate_swizzle(const tx_fault *const fault, const size_t map, tx_swizzle swizzle[4])
{
    bool changed = false;
    for (int c = 0; c < 4; c++) {
        if (fault->kind == TX_FAULT_SWIZZLE)
            changed |= replace(fault, &swizzle[c]);
        if (fault->kind == TX_FAULT_MAP_LOST && (size_t)fault->which == map)
            swizzle[c] = fault->amount != 0 ? TX_SWIZZLE_ONE : TX_SWIZZLE_ZERO;
    }
    return changed;
}

void tx_fault_mutate(const tx_fault *const fault, tx_case *const test)
{
    for (size_t i = 0; i < tx_case_map_count(test) && test->kind != TX_CASE_PYRAMID; i++) {
        tx_map *const map = tx_case_map(test, i);
        if (!map->texture)
            continue;
        mutate_sampler(fault, map->texture, &map->sampler);
        mutate_swizzle(fault, i, map->texture->swizzle);
    }
    if (fault->kind == TX_FAULT_FEATURE_IGNORED)
        ignore_feature((uint64_t)fault->which, test);
    if (fault->kind == TX_FAULT_SINGLE_SAMPLE) {
        test->scene.target.samples = 1;
        ignore_feature(TX_FEATURE_LOCATION, test);
        ignore_feature(TX_FEATURE_ALPHA_TO_COVERAGE, test);
    }
    if (fault->kind == TX_FAULT_GATHER_UNSWIZZLED && test->read.operation == TX_OP_GATHER)
        ignore_feature(TX_FEATURE_SWIZZLE, test);
    if (fault->kind == TX_FAULT_VERTEX_LOD_IGNORED && test->stage == TX_SHADER_VERTEX)
        test->map.sampler.max_level = test->map.sampler.base_level;
    if (fault->kind == TX_FAULT_OFFSET_IGNORED)
        memset(test->read.offset, 0, sizeof test->read.offset);
    for (int i = 0; i < 3 && fault->kind == TX_FAULT_OFFSET_SCALED && fault->which != 1; i++)
        test->read.offset[i] *= (int32_t)fault->amount;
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
            return !tx_texture_is_cube(map->texture->type) || map->sampler.separate_faces;
    return false;
}

bool tx_format_slips(const tx_fault *const fault, const tx_format format)
{
    if (fault->kind != TX_FAULT_FORMAT)
        return false;
    const tx_format_info *const info = tx_format_describe(format);
    const bool has[TX_SLIP_COUNT] = {info->channels > 1, tx_format_lowest(format, 0) < 0,
                                     info->encoding == TX_ENCODING_SRGB, info->channels == 4};
    return chosen(fault->which, (int32_t)tx_family_of(format)) && has[fault->to];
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
               srgb = tx_channel_is_srgb(texture->format, 0);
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
        return tx_texture_is_flat_array(texture->type);
    case TX_FAULT_FIRST_CUBE:
        return texture->type == TX_TEXTURE_CUBE_ARRAY;
    case TX_FAULT_BORDER_UNSWIZZLED:
        return tx_texture_is_swizzled(texture) && wraps(map, TX_WRAP_CLAMP_TO_BORDER);
    case TX_FAULT_GATHER_UNSWIZZLED:
        return tx_texture_is_swizzled(texture) && test->read.operation == TX_OP_GATHER;
    case TX_FAULT_FILL_LOST:
        return (int32_t)texture->fill == fault->from;
    case TX_FAULT_FORMAT:
        return tx_format_slips(fault, texture->format);
    case TX_FAULT_INTEGER_ROUNDED:
        return tx_case_has_low_bits(test);
    case TX_FAULT_BLOCK_MIRRORED:
        return tx_format_describe(texture->format)->compression;
    case TX_FAULT_COMPARE_LATE:
    case TX_FAULT_REFERENCE_UNCLAMPED:
        return sampler.compare;
    case TX_FAULT_SIZE_OF_BASE:
        return test->read.operation == TX_OP_QUERY_SIZE;
    case TX_FAULT_VERTEX_LOD_IGNORED:
        return test->stage == TX_SHADER_VERTEX;
    case TX_FAULT_OFFSET_IGNORED:
        return tx_read_has_offset(&test->read);
    case TX_FAULT_OFFSET_SCALED:
        return tx_read_has_offset(&test->read) && (fault->which != 1 || sampler.mip == TX_MIP_LINEAR);
    case TX_FAULT_AXIS_FLIPPED:
        return fault->which < tx_texture_axes(texture->type);
    case TX_FAULT_ROW_PITCH:
        return texture->fill == TX_FILLED_BY_UPLOAD && !tx_format_describe(texture->format)->compression &&
               tx_level_texel_count(texture->levels) > (size_t)texture->levels[0].size[0];
    case TX_FAULT_LEVELS_LOST:
        return texture->level_count > 1 && fault->from + fault->to < texture->level_count;
    case TX_FAULT_SLICES_LOST:
        return texture->levels[0].size[2] > 1 && fault->from + fault->to < texture->levels[0].size[2];
    case TX_FAULT_MAP_LOST:
        return test->kind == TX_CASE_SCENE && (size_t)fault->which < tx_case_map_count(test) &&
               tx_case_map(test, (size_t)fault->which) == map;
    case TX_FAULT_SWIZZLE: {
        tx_swizzle swizzle[4];
        memcpy(swizzle, texture->swizzle, sizeof swizzle);
        return mutate_swizzle(fault, 0, swizzle);
    }
    case TX_FAULT_PREMULTIPLIED_LATE:
    case TX_FAULT_PREMULTIPLIED_TWICE:
        return tx_format_describe(texture->format)->channels == 4 && !tx_format_is_integer(texture->format);
    case TX_FAULT_GRADIENT_AXIS:
        return uses_lod && gradients &&
               fault->which < (tx_texture_is_cube(texture->type) ? 3 : tx_texture_axes(texture->type));
    case TX_FAULT_CUBE_SEAMS:
    case TX_FAULT_CUBE_FLIP:
        return tx_texture_is_cube(texture->type);
    case TX_FAULT_GATHER_ORDER:
    case TX_FAULT_GATHER_COMPONENT:
        return test->read.operation == TX_OP_GATHER;
    case TX_FAULT_GATHER_MIRRORS:
        return test->read.operation == TX_OP_GATHER && wraps(map, TX_WRAP_MIRROR_CLAMP_TO_EDGE);
    case TX_FAULT_FAR_MIRROR:
        return tx_read_has_offset(&test->read) && wraps(map, TX_WRAP_MIRRORED_REPEAT);
    case TX_FAULT_FLOAT_CORNER:
        return tx_texture_is_cube(texture->type) &&
               tx_format_describe(texture->format)->encoding == TX_ENCODING_FLOAT;
    case TX_FAULT_FILTER_GAIN:
        return linear && (int32_t)tx_family_of(texture->format) == fault->which;
    case TX_FAULT_NEGATIVE_SNORM:
    case TX_FAULT_SNORM_UNCLAMPED:
        return tx_format_describe(texture->format)->encoding == TX_ENCODING_SNORM;
    case TX_FAULT_CUBE_UNPROJECTED:
        return tx_texture_is_cube(texture->type) && uses_lod && gradients;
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
        return gradients && (fault->which == 1) == (sampler.max_anisotropy > 1);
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
    const bool srgb = tx_channel_is_srgb(target->format, 0);
    switch (fault->kind) {
    case TX_FAULT_FILL_RULE:
    case TX_FAULT_VERTEX_SHIFT:
    case TX_FAULT_SUBPIXEL_BITS:
    case TX_FAULT_CLIP_PLANE:
    case TX_FAULT_STORE_OFFSET:
        return true;
    case TX_FAULT_ALPHA_TEST:
    case TX_FAULT_COVERAGE_INVERTED:
        return draw.alpha_to_coverage;
    case TX_FAULT_DEPTH_BITS:
        return draw.depth.test;
    case TX_FAULT_TARGET_ALPHA_ZERO:
        return tx_format_describe(target->format)->channels < 4 && draw.blend >= TX_BLEND_EQUATIONS;
    case TX_FAULT_TARGET_SWAPPED:
        return tx_format_describe(target->format)->packed || tx_format_describe(target->format)->blue_first;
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
    if (fault->kind == TX_FAULT_FEATURE_IGNORED)
        return tx_case_features(test) & (uint64_t)fault->which;
    if (test->kind == TX_CASE_PYRAMID)
        return fault->kind == TX_FAULT_MIPGEN_NEAREST || fault->kind == TX_FAULT_MIPGEN_LOST ||
               (fault->kind == TX_FAULT_MIPGEN_ENCODED && tx_channel_is_srgb(test->map.texture->format, 0));
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture && applies_to_map(fault, test, tx_case_map(test, i)))
            return true;
    for (size_t i = 0; i < test->scene.draw_count; i++)
        if (applies_to_draw(fault, &test->scene.target, test->scene.draws[i]))
            return true;
    return false;
}

double tx_fault_severity(const tx_fault *const fault)
{
    const tx_fault_kind kind = fault->kind;
    const bool is_factor =
        kind == TX_FAULT_COLOR_GAIN || kind == TX_FAULT_FILTER_GAIN || kind == TX_FAULT_MIP_SLOPE;
    return fabs(fault->amount - (is_factor ? 1 : 0));
}
