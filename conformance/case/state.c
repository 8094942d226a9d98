#include "conformance/case/state.h"

#include "conformance/case/names.h"
#include "conformance/case/paths.h"
#include "util/common.h"

#include <string.h>

#define MEMBER(holder, key, member, kind)                                       \
    .name = (key), .offset = offsetof(holder, member), .type = TX_FIELD_##kind, \
    .count = TX_FIELD_##kind == TX_FIELD_FLAG ? 1 : (int32_t)(sizeof((holder *)0)->member / 4)
#define TEXTURE(key, member, kind) MEMBER(tx_texture, key, member, kind)
#define SAMPLER(member, kind) MEMBER(tx_sampler, #member, member, kind)
#define CASE(key, member, kind) MEMBER(tx_case, key, member, kind)
#define TARGET(member, kind) MEMBER(tx_target, #member, member, kind)
#define DRAW(key, member, kind) MEMBER(tx_draw, key, member, kind)

#define UPLOAD(member, kind) TEXTURE(#member, path.member, kind), .feature = TX_FEATURE_UPLOAD_PATHS
#define VIEW(member, kind) TEXTURE(#member, path.member, kind), .feature = TX_FEATURE_VIEWS
#define SHADER(member, kind) CASE(#member, path.member, kind), .feature = TX_FEATURE_SHADER_PATHS
#define BLENDER(key, member, kind) \
    DRAW("blend." key, blender.member, kind), .own_syntax = true, .feature = TX_FEATURE_BLEND_EQUATIONS

static const tx_field TEXTURE_ROWS[] = {
    {TEXTURE("swizzle", swizzle, CHOICE), .choices = tx_swizzle_names, .own_syntax = true,
     .feature = TX_FEATURE_SWIZZLE},
    {TEXTURE("fill", fill, CHOICE), .choices = tx_filling_names, .feature = TX_FEATURE_FILL},
    {UPLOAD(rectangles, FLAG)},
    {UPLOAD(through_buffer, FLAG)},
    {UPLOAD(margin, INTEGER), .most = TX_MAX_MARGIN, .trial_values = {1, 2, 5}},
    {UPLOAD(row_alignment, INTEGER), .most = 8, .trial_values = {2, 4, 8}},
    {UPLOAD(level_order, CHOICE), .choices = tx_level_order_names},
    {VIEW(image_format, CHOICE), .choices = tx_image_format_names},
    {VIEW(first_layer, INTEGER), .most = TX_MAX_FIRST_LAYER, .trial_values = {1, 2, 6}},
};

static const tx_field SAMPLER_ROWS[] = {
    {SAMPLER(mag, CHOICE), .choices = tx_filter_names, .always_written = true},
    {SAMPLER(min, CHOICE), .choices = tx_filter_names, .always_written = true},
    {SAMPLER(mip, CHOICE), .choices = tx_mip_names, .always_written = true},
    {SAMPLER(wrap, CHOICE), .choices = tx_wrap_names, .own_syntax = true},
    {SAMPLER(border, REAL), .trial_values = {1, 0.25, 0.8}},
    {SAMPLER(lod_bias, REAL), .trial_values = {-1.5, -0.25, 0.75, 2}},
    {SAMPLER(min_lod, REAL), .usual = -1000, .trial_values = {0.25, 1, 1.625}},
    {SAMPLER(max_lod, REAL), .usual = 1000, .trial_values = {0.75, 2, 2.375}},
    {SAMPLER(max_anisotropy, REAL), .usual = 1, .trial_values = {2, 16}},
    {SAMPLER(base_level, INTEGER), .most = TX_MAX_LEVELS - 1, .trial_values = {1, 2}},
    {SAMPLER(max_level, INTEGER), .usual = 1000, .most = INT32_MAX, .trial_values = {1, 2, 3}},
    {SAMPLER(lod_formula, CHOICE), .choices = tx_lod_formula_names},
    {SAMPLER(rip_rule, CHOICE), .choices = tx_rip_rule_names},
    {SAMPLER(footprint, CHOICE), .choices = tx_footprint_names},
    {SAMPLER(compare, CHOICE), .choices = tx_tap_compare_names, .feature = TX_FEATURE_COMPARE},
    {SAMPLER(reduction, CHOICE), .choices = tx_tap_reduction_names, .feature = TX_FEATURE_MIN_MAX},
    {SAMPLER(separate_faces, FLAG), .own_syntax = true, .feature = TX_FEATURE_SEPARATE_FACES},
    {SAMPLER(unnormalized, FLAG), .feature = TX_FEATURE_UNNORMALIZED},
};

static const tx_field LOOKUP_CASE_ROWS[] = {
    {CASE("operation", read.operation, CHOICE), .choices = tx_operation_names, .own_syntax = true},
    {CASE("offset", read.offset, INTEGER), .trial_values = {-8, -1, 3, 7}, .own_syntax = true},
    {CASE("component", read.component, INTEGER), .most = 3, .trial_values = {1, 2, 3}},
    {CASE("stage", stage, CHOICE), .choices = tx_shader_stage_names},
    {CASE("gradients", implicit, FLAG), .own_syntax = true},
    {CASE("mipmaps", reduction, CHOICE), .choices = tx_reduction_names, .own_syntax = true},
    {CASE("mipmaps_from", mipmaps_from, INTEGER), .own_syntax = true, .feature = TX_FEATURE_MIPMAPS_FROM},
    {SHADER(channels, CHOICE), .choices = tx_channel_use_names},
    {SHADER(control_flow, CHOICE), .choices = tx_control_flow_names},
    {SHADER(coordinates, CHOICE), .choices = tx_coordinate_source_names},
    {SHADER(slot, INTEGER), .most = TX_MAX_SLOT, .trial_values = {1, 4, TX_MAX_SLOT}},
    {SHADER(uniform_index, FLAG)},
    {SHADER(other_textures, FLAG)},
    {SHADER(sampler_binding, CHOICE), .choices = tx_sampler_binding_names},
    {SHADER(earlier_draw, CHOICE), .choices = tx_earlier_draw_names},
    {CASE("precision", path.precision, CHOICE), .choices = tx_read_precision_names,
     .feature = TX_FEATURE_MEDIUMP},
};

static const tx_field TARGET_ROWS[] = {
    {TARGET(clear, REAL), .trial_values = {0.25, 0.6, 1}, .always_written = true},
    {TARGET(samples, INTEGER), .usual = 1, .least = 1, .most = 16, .trial_values = {4},
     .always_written = true},
    {TARGET(depth_format, CHOICE), .choices = tx_depth_format_names, .feature = TX_FEATURE_DEPTH_FORMAT},
};

static const tx_field DRAW_ROWS[] = {
    {DRAW("bias", bias, REAL), .trial_values = {-1, 0.5}},
    {DRAW("projective", projective, FLAG)},
    {DRAW("interpolation", interpolation, CHOICE), .choices = tx_interpolation_names},
    {DRAW("derivatives", derivatives, CHOICE), .choices = tx_derivatives_names},
    {DRAW("output", output, CHOICE), .choices = tx_output_names},
    {DRAW("alpha", alpha, CHOICE), .choices = tx_alpha_names},
    {DRAW("blend", blend, CHOICE), .choices = tx_blend_names, .own_syntax = true},
    {DRAW("depth", depth.test, FLAG), .own_syntax = true},
    {DRAW("depth.write", depth.write, FLAG), .own_syntax = true},
    {DRAW("depth.compare", depth.compare, CHOICE), .choices = tx_compare_names, .own_syntax = true},
    {DRAW("cull", cull, CHOICE), .choices = tx_cull_names},
    {BLENDER("color.src", color.src, CHOICE), .choices = tx_blend_factor_names},
    {BLENDER("color.dst", color.dst, CHOICE), .choices = tx_blend_factor_names},
    {BLENDER("color.op", color.op, CHOICE), .choices = tx_blend_op_names},
    {BLENDER("alpha.src", alpha.src, CHOICE), .choices = tx_blend_factor_names},
    {BLENDER("alpha.dst", alpha.dst, CHOICE), .choices = tx_blend_factor_names},
    {BLENDER("alpha.op", alpha.op, CHOICE), .choices = tx_blend_op_names},
    {BLENDER("constant", constant, REAL), .trial_values = {0.2, 0.55, 0.875}},
    {BLENDER("source1", source1, REAL), .trial_values = {0.125, 0.4, 0.7}},
    {DRAW("write_mask", kept_channels, INTEGER), .most = 15, .trial_values = {1, 2, 4, 7, 8, 13},
     .own_syntax = true, .feature = TX_FEATURE_WRITE_MASK},
    {DRAW("location", location, CHOICE), .choices = tx_location_names, .feature = TX_FEATURE_LOCATION},
    {DRAW("location_offset", location_offset, REAL), .trial_values = {-0.5, -0.1875, 0.25, 0.4375},
     .feature = TX_FEATURE_LOCATION},
    {DRAW("location_sample", location_sample, INTEGER), .most = 15, .trial_values = {1, 2, 3},
     .feature = TX_FEATURE_LOCATION},
    {DRAW("sample_shading", sample_shading, FLAG), .feature = TX_FEATURE_SAMPLE_SHADING},
    {DRAW("provoking_last", provoking_last, FLAG), .feature = TX_FEATURE_PROVOKING_LAST},
    {DRAW("alpha_to_coverage", alpha_to_coverage, FLAG), .feature = TX_FEATURE_ALPHA_TO_COVERAGE},
    {DRAW("depth_clamp", depth_clamp, FLAG), .feature = TX_FEATURE_DEPTH_CLAMP},
    {DRAW("separate_stages", separate_stages, FLAG), .feature = TX_FEATURE_SHADER_PATHS},
    {DRAW("varyings", varyings, CHOICE), .choices = tx_varyings_names, .feature = TX_FEATURE_SHADER_PATHS},
};

const tx_fields tx_texture_fields = {TEXTURE_ROWS, TX_COUNT(TEXTURE_ROWS)};
const tx_fields tx_sampler_fields = {SAMPLER_ROWS, TX_COUNT(SAMPLER_ROWS)};
const tx_fields tx_lookup_case_fields = {LOOKUP_CASE_ROWS, TX_COUNT(LOOKUP_CASE_ROWS)};
const tx_fields tx_target_fields = {TARGET_ROWS, TX_COUNT(TARGET_ROWS)};
const tx_fields tx_draw_fields = {DRAW_ROWS, TX_COUNT(DRAW_ROWS)};

typedef union word {
    bool flag;
    int32_t integer;
    float real;
} word;

static size_t width_of(const tx_field *const field)
{
    return field->type == TX_FIELD_FLAG ? sizeof(bool) : sizeof(int32_t);
}

double tx_field_get(const tx_field *const field, const void *const holder, const int32_t index)
{
    word value;
    memcpy(&value, (const uint8_t *)holder + field->offset + (size_t)index * width_of(field),
           width_of(field));
    if (field->type == TX_FIELD_REAL)
        return value.real;
    return field->type == TX_FIELD_FLAG ? value.flag : value.integer;
}

void tx_field_set(const tx_field *const field, void *const holder, const int32_t index, const double value)
{
    word stored;
    if (field->type == TX_FIELD_REAL)
        stored.real = (float)value;
    else if (field->type == TX_FIELD_FLAG)
        stored.flag = value != 0;
    else
        stored.integer = (int32_t)value;
    memcpy((uint8_t *)holder + field->offset + (size_t)index * width_of(field), &stored, width_of(field));
}

bool tx_field_is_usual(const tx_field *const field, const void *const holder)
{
    for (int32_t i = 0; i < field->count; i++)
        if (tx_field_get(field, holder, i) != field->usual)
            return false;
    return true;
}

bool tx_fields_equal(const tx_fields *const fields, const void *const a, const void *const b)
{
    for (const tx_field *field = fields->rows; field != fields->rows + fields->count; field++)
        for (int32_t i = 0; i < field->count; i++)
            if (tx_field_get(field, a, i) != tx_field_get(field, b, i))
                return false;
    return true;
}

size_t tx_case_part_count(const tx_case *const test)
{
    return 1 + test->scene.draw_count + 2 * tx_case_map_count(test);
}

tx_state_part tx_case_part(const tx_case *const test, const size_t index)
{
    const size_t draws = test->scene.draw_count;
    if (index == 0 && test->kind == TX_CASE_SCENE)
        return (tx_state_part){&tx_target_fields, (void *)&test->scene.target};
    if (index == 0)
        return (tx_state_part){&tx_lookup_case_fields, (void *)test};
    if (index <= draws)
        return (tx_state_part){&tx_draw_fields, &test->scene.draws[index - 1]};
    tx_map *const map = tx_case_map(test, (index - 1 - draws) / 2);
    if ((index - 1 - draws) % 2)
        return (tx_state_part){&tx_texture_fields, map->texture};
    return (tx_state_part){&tx_sampler_fields, map->texture ? &map->sampler : NULL};
}
