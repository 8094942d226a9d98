/* Every rule's value and source. A row gives a field of tx_rules under the strict profile, the legal one, and
 * the formulas. The first table holds for every API, and each API's own says where it differs. A field with
 * no row is 0 or false.
 *
 * Names with hyphens are anchors in the Vulkan specification, numbers are sections of OpenGL 4.6, and "the
 * CTS" is VK-GL-CTS. Strict figures are those reported of desktop GPUs. The formulas open wide each figure
 * that no specification gives. The precision that a device advertises plays no part: one that falls short of
 * it gets a warning. */
#include "conformance/envelope/rules/api_rules.h"

#include "reference/math/elementary.h"

#include <stddef.h>

typedef enum field_type { END, REAL, FLAG, SAMPLE_RULE } field_type;

typedef struct rule {
    field_type type;
    size_t offset;
    double values[TX_PROFILE_FORMULAS + 1];
} rule;

// clang-format off
#define TYPE_OF(field) _Generic(((tx_rules *)0)->field, double: REAL, bool: FLAG, tx_sample_rule: SAMPLE_RULE)
#define RULE(field, strict, legal, formulas) {TYPE_OF(field), offsetof(tx_rules, field), {strict, legal, formulas}}
#define ALWAYS(field, value) RULE(field, value, value, value)
#define LEGAL(freedom) RULE(may.freedom, false, true, true)
#define NOT_RULED_OUT(freedom) RULE(may.freedom, false, false, true)

#define ULP 0x1p-23

static const rule EVERY_API[] = {
    /* The CTS's filtering tests fall back to 4 bits. Direct3D 11 asks for 8. */
    RULE(position.linear_step, 0x1p-8, 0x1p-4, 0x1p-2),
    RULE(position.nearest_step, 0x1p-8, 0x1p-4, 0x1p-2),
    RULE(position.on_grid, true, false, false),
    /* The CTS's cube filtering tests. */
    RULE(position.direction, 0, 0x1p-10, 0x1p-10),
    /* Two ULP of 1, which wrapping in binary32 can cost. */
    ALWAYS(position.noise, 2 * ULP),
    /* textures-unnormalized-to-integer and 8.14.2 leave a tie open. */
    ALWAYS(may.round_layer_ties_up, true),

    /* The CTS's fallback precision. */
    RULE(lod.step, 0x1p-8, 0x1p-4, 0x1p-2),
    RULE(lod.wholes_exact, true, false, false),
    /* Published curves of Apple M1 and Intel Gen9; a straight line between powers of two, less the step. */
    RULE(lod.log_error, 0.008, TX_STRAIGHT_LINE_LOG_ERROR - 0x1p-4, 0x1p-3),
    /* The CTS's cube tests. */
    RULE(lod.cube_error, 0, 0x1p-4, 0x1p-4),
    /* Reported of the compute stage of Intel Gen9. */
    RULE(lod.mip_slope, 1, 4, 4),
    /* textures-scale-factor; 8.14.1. */
    LEGAL(approximate_scale),
    /* GL gives no rule for a cube's gradients, and nouveau has to treat explicit ones so. */
    LEGAL(difference_cube_gradients),
    /* Policy: a difference between pixels on two faces has no one face to be measured on. */
    RULE(levels.least_across_faces, 1, 0.5, 0.5),
    /* The WebGPU suite records errors of 0.41 level on shipping GPUs from a bias of about 12. */
    ALWAYS(levels.large_bias, 12),
    RULE(levels.large_bias_error, 0, 0.5, 0.5),
    /* Direct3D's range of LODs. */
    RULE(levels.saturation, INFINITY, 16, 16),
    /* A fixed-point LOD saturates, and 4.8 is the narrowest format that holds a full chain. */
    ALWAYS(levels.least_queried, -8),
    ALWAYS(levels.most_queried, 15),
    /* limits-maxSamplerLodBias and GL_MAX_TEXTURE_LOD_BIAS are at least 2. */
    ALWAYS(bias_limit.low, 2),
    ALWAYS(bias_limit.high, INFINITY),

    /* Policy. These hold Vulkan's example scheme and an elliptical filter, and if legal, plain trilinear too. */
    ALWAYS(anisotropy.radius.fixed, 2.5),
    ALWAYS(anisotropy.radius.per_length, 2),
    RULE(anisotropy.drift.fixed, 1.0 / 8, 1.0 / 4, 1.0 / 4),
    RULE(anisotropy.drift.per_length, 1.0 / 16, 1.0 / 8, 1.0 / 8),
    RULE(anisotropy.spread.fixed, 1, 1.5, 1.5),
    RULE(anisotropy.spread.per_length, 0.5, 1, 1),
    RULE(anisotropy.least_averaged, 1.0 / 2, 1.0 / 4, 1.0 / 4),
    RULE(anisotropy.most_degree, 2, 4, 4),
    RULE(anisotropy.follows_footprint, true, false, false),
    RULE(anisotropy.taps_anywhere, false, false, true),
    /* 8.14 neither asks for any degree, nor says that the limit binds the choice of level. */
    ALWAYS(anisotropy.least_degree, 1),
    RULE(anisotropy.keeps_limit, true, false, false),

    /* fundamentals-floating-point; 2.3.4.1. */
    RULE(arithmetic.relative, 2 * ULP, 1e-5, 1e-5),
    RULE(arithmetic.conversion, 1.5 * ULP, 1e-5, 1e-5),
    /* The CTS's thresholds for nearest lookups. */
    RULE(arithmetic.read_codes, 0, 0.5, 0.5),
    RULE(arithmetic.srgb_codes, 0.5, 1, 8),
    RULE(arithmetic.srgb_linear, 0, 1.0 / 127, 1.0 / 127),
    ALWAYS(may.widen_narrow_channels, true),
    /* fundamentals-fp16 and 2.3.4.2 do not ask for subnormals. */
    LEGAL(flush_halves),
    /* The CTS's threshold for filtered lookups, and its explicit-LOD tests. */
    RULE(arithmetic.filter_share, 0, 1.0 / 63, 0x1p-4),
    RULE(arithmetic.filter_codes, 0.5, 1, 1),
    RULE(arithmetic.snorm_codes, 1, 4, 4),
    /* The explicit-LOD tests let halves lose 6 bits. But the filtering tests also hold them to that share of a
     * range, which is even about 0. */
    RULE(arithmetic.half_codes, 1, 1, 64),
    ALWAYS(arithmetic.half_range, 2),
    /* 2.3.5.1 clamps snorm, and 8.23.1 wants a comparison in range. This is a quarter of a 16-bit code. */
    RULE(arithmetic.beyond_range, 0x1p-17, 0x1p-17, INFINITY),
    /* The CTS gives only a sampler that is nearest throughout its threshold for nearest lookups. */
    LEGAL(blend_single_levels),
    /* A device may swizzle the taps and then filter them, with weights whose sum is 1 only to binary32. */
    ALWAYS(arithmetic.swizzled_one, 8 * ULP),
    /* textures-border-replacement; 8.14.2. */
    ALWAYS(may.ignore_wild_border, true),
    /* textures-cubemapedge and 8.13.1 ask only that three equal texels give their own value. */
    LEGAL(extrapolate_corners),
    NOT_RULED_OUT(invent_corners),

    /* Direct3D 11, 19.5.2. */
    ALWAYS(decoding.bc_gap_share, 0.03),
    ALWAYS(decoding.bc_color_error, 1.0 / 255),
    ALWAYS(decoding.bc_channel_error, 0x1p-15),
    /* Policy, after the CTS's thresholds for compressed textures. */
    RULE(decoding.bc_error, 0, 9.0 / 255, 0x1p-4),
    /* EAC's 11 bits may be widened to 16 by repeating them. Policy: drivers decode both to 8 bits. */
    RULE(decoding.eac_error, 0x1p-14, 1.0 / 255, 1.0 / 255),
    RULE(decoding.astc_error, 0, 2.0 / 255, 2.0 / 255),
    /* The CTS's shadow tests. */
    RULE(decoding.reference_step, 0, 0x1p-16, 0x1p-10),
    /* textures-depth-compare-operation and 8.23.1 leave filtering open. */
    LEGAL(weigh_comparisons_freely),
    NOT_RULED_OUT(invent_comparisons),

    /* 8.14.4 leaves the filter open, and the CTS's generation tests want the texels nearby. */
    ALWAYS(may.generate_by_box, true),
    LEGAL(generate_from_nearby),
    NOT_RULED_OUT(generate_anyhow),

    /* limits-subPixelPrecisionBits and GL_SUBPIXEL_BITS are at least 4. Direct3D 11 has 8, within 0.6. */
    RULE(raster.subpixel_step, 0x1p-8, 0x1p-4, 0x1p-4),
    RULE(raster.snaps_to_nearest, true, false, false),
    ALWAYS(raster.snap_error, 0.6),
    /* Clippers work in binary32, whatever else does not. */
    ALWAYS(raster.clipping_error, 8 * ULP),
    /* The CTS's interpolation tests allow for a short mantissa. */
    RULE(arithmetic.color_error, 0, 0x1p-10, 0x1p-8),
    RULE(arithmetic.coord_error, 0, 0, 0x1p-10),
    ALWAYS(arithmetic.barycentric_steps, 10),
    /* SPIR-V, "Relaxed Precision"; ESSL 3.20, 4.7.1. Good hardware uses halves there too, since it was asked to. */
    ALWAYS(mediump.relative, 0x1p-10),
    ALWAYS(mediump.least, 0x1p-14),
    ALWAYS(mediump.most, 0x1p14),
    /* shaders-interpolation-decorations; GLSL 4.5. */
    RULE(raster.shading_spread, 0, 0.5, 0.5),
    LEGAL(move_centroid),
    LEGAL(move_fragment_position),
    /* limits-subPixelInterpolationOffsetBits and GL_FRAGMENT_INTERPOLATION_OFFSET_BITS are at least 4. */
    ALWAYS(raster.offset_step, 0x1p-4),
    RULE(raster.sample_step, 0, 0x1p-4, 0x1p-4),
    /* What Radeons run: Mesa's ac_nir_lower_ps_early.c. */
    ALWAYS(may.step_across_quad, true),
    /* 14.3.1 keeps a sample within its pixel. The CTS wants mixed pixels, and samples that differ. */
    ALWAYS(raster.sample_spread, 0.5),
    NOT_RULED_OUT(skip_multisampling),
    NOT_RULED_OUT(shade_samples_at_centre),
    /* fragops-covg and 17.3.1 only intend a proportion. The CTS fails a coverage of over 0.52 at an alpha of 0.25. */
    RULE(raster.coverage_error, 0, 0.25, 1),
    ALWAYS(raster.coverage_noise, 0.02),

    /* What RADV compiles for a Radeon RX 6800. */
    ALWAYS(may.export_halves, true),
    /* framebuffer-blending and 17.3.6 ask only for the target's precision. */
    RULE(arithmetic.operand_codes, 0.5, 1, 1),
    LEGAL(keep_operand_width),
    /* Mali's blender: Mesa's pan_blend.c. The CTS accepts 0.005 on halves. */
    LEGAL(rearrange_blend),
    /* framebuffer-blending and KHR_blend_equation_advanced ask for no more. The CTS accepts 0.01 on halves. */
    LEGAL(blend_advanced_in_halves),
    /* The extension's own ClipColor does, once binary32 has rounded a grey past 0 or 1. */
    NOT_RULED_OUT(divide_zero_by_zero),
    RULE(arithmetic.advanced_error, 2 * ULP, 0x1p-11, 0x1p-11),
    LEGAL(blend_srgb_in_8_bits),
    /* fundamentals-fpfixedconv and 2.3.5.2 allow either neighbour. Direct3D 11 asks for 0.6. */
    RULE(arithmetic.store_codes, 0.6, 1, 1),
    /* The CTS's sRGB tests. */
    RULE(arithmetic.encode_codes, 0, 2, 8),
    /* The CTS's resolve tests. */
    RULE(arithmetic.resolve_codes, 1, 1.5, 8),
    RULE(arithmetic.resolve_half, 0, 0.005, 0x1p-5),
    /* 17.3.10 only recommends averaging in linear light, and so does Vulkan. */
    LEGAL(resolve_srgb_as_codes),
    {END, 0, {0}},
};

static const rule VULKAN[] = {
    /* limits-subTexelPrecisionBits and limits-mipmapPrecisionBits ask for 4, which may be rounded twice. */
    RULE(position.linear_step, 0x1p-8, 0x1p-4, 0x1p-3),
    RULE(position.nearest_step, 0x1p-8, 0x1p-4, 0x1p-3),
    RULE(lod.step, 0x1p-8, 0x1p-4, 0x1p-3),
    /* The CTS's explicit-LOD tests reject any other slope. */
    ALWAYS(lod.mip_slope, 1),
    /* textures-scale-factor. The CTS fails a driver on which anisotropy changes nothing. */
    ALWAYS(anisotropy.keeps_limit, true),
    RULE(anisotropy.least_degree, 1, 2, 1),
    /* fundamentals-fixedfpconv, by which the result must still be clamped; textures-depth-compare-operation. */
    ALWAYS(may.clamp_snorm_late, true),
    ALWAYS(arithmetic.beyond_range, 0x1p-17),
    /* textures-border-replacement. */
    LEGAL(swap_4444_black),
    /* A note in textures-operation-validation. */
    NOT_RULED_OUT(misread_far_mirrors),
    /* copies-imagescaling makes a blit bilinear, but does not say how its coordinates round. */
    ALWAYS(may.generate_by_box, false),
    NOT_RULED_OUT(generate_from_nearby),
    ALWAYS(may.generate_anyhow, false),
    /* interfaces-builtin-variables puts FragCoord at the sample that is shaded. */
    ALWAYS(may.move_fragment_position, false),
    {END, 0, {0}},
};

static const rule GL_AND_ES[] = {
    /* Up to OpenGL 4.1. */
    RULE(levels.last_magnified_lod, 0, 0.5, 0.5),
    /* 8.14.1 warns that drivers clamp the terms at different points. */
    LEGAL(clamp_bias_terms),
    /* Nothing says how a direction's derivatives become a face's. */
    NOT_RULED_OUT(invent_cube_lod),
    /* 8.14 asks only that the levels stay between the base and the last. */
    RULE(anisotropy.any_level, false, false, true),
    /* 8.24. */
    LEGAL(decode_srgb_late),
    /* 24 bits are uploaded as a fraction of 32, and 2.3.5.2 allows either neighbour. */
    ALWAYS(may.round_uploaded_depth, true),
    /* GLSL 8.14.1 allows forward or backward differences, from any neighbouring row. */
    LEGAL(difference_outside_quad),
    /* 14.3.1 fixes no positions. Those that a driver reports are for shading, and coverage may use others. */
    RULE(raster.samples, TX_SAMPLES_REPORTED, TX_SAMPLES_ANYWHERE, TX_SAMPLES_ANYWHERE),
    ALWAYS(raster.reports_samples, true),
    {END, 0, {0}},
};

static const rule GL_FRAGMENT_STAGE[] = {
    /* Reported of AMD RDNA1. */
    RULE(lod.mip_slope, 1, 1.25, 4),
    {END, 0, {0}},
};

static const rule DESKTOP_GL[] = {
    /* 8.14.1 warns that drivers clamp the terms of the LOD in other ways than its formula does. */
    NOT_RULED_OUT(leave_bias_unclamped),
    /* 8.14.1. */
    LEGAL(sum_axes_for_scale),
    /* GLSL 4.60, 4.7.2, gives precision qualifiers no meaning. */
    ALWAYS(mediump.relative, 0),
    ALWAYS(mediump.least, 0),
    ALWAYS(mediump.most, INFINITY),
    {END, 0, {0}},
};

static const rule ES[] = {
    /* OpenGL ES 3.2, 8.14.2, clamps the border to the format's range. */
    ALWAYS(may.ignore_wild_border, false),
    /* OpenGL ES 3.2, 15.1.5. */
    ALWAYS(may.clamp_float_constant, true),
    {END, 0, {0}},
};

/* WebGL 2.0 is OpenGL ES 3.0 with less: it changes no formula, and has no borders. */
static const rule WEBGL[] = {
    /* OpenGL ES 3.0, 3.8.10, still bounds the scale by the sum over the axes, as desktop GL does. */
    LEGAL(sum_axes_for_scale),
    /* OpenGL ES 3.0, 4.1.7, clamps the constant, and only later revisions of the float extensions lift that. */
    ALWAYS(may.clamp_float_constant, true),
    {END, 0, {0}},
};

static const rule OPENCL[] = {
    /* OpenCL-CTS's image reads. */
    RULE(position.linear_step, 0x1p-8, 0x1p-7, 0x1p-2),
    RULE(position.nearest_step, 0x1p-8, 0.1, 0x1p-2),
    RULE(arithmetic.filter_share, 0, 0x1p-7, 0x1p-4),
    ALWAYS(arithmetic.share_of_peak, true),
    ALWAYS(arithmetic.half_codes, 1),
    ALWAYS(arithmetic.half_range, 1),
    ALWAYS(arithmetic.snorm_codes, 1),
    /* OpenCL C's conversion-rules. */
    ALWAYS(arithmetic.conversion, 1.5 * ULP),
    ALWAYS(arithmetic.read_codes, 0),
    ALWAYS(arithmetic.srgb_codes, 0.5),
    ALWAYS(arithmetic.srgb_linear, 0),
    ALWAYS(arithmetic.store_codes, 0.6),
    ALWAYS(arithmetic.encode_codes, 0),
    ALWAYS(may.widen_narrow_channels, false),
    /* OpenCL C rounds a layer to the nearest even number. */
    ALWAYS(may.round_layer_ties_up, false),
    /* cl_khr_mipmap_image has no formula, and OpenCL-CTS tries only whole, explicit LODs. */
    LEGAL(invent_plain_lod),
    NOT_RULED_OUT(invent_lod),
    LEGAL(round_lod_to_wholes),
    /* It has no cubes and no rasteriser, so these are our kernels' work. */
    ALWAYS(position.direction, 0),
    RULE(arithmetic.color_error, 0, 0, 0x1p-8),
    RULE(arithmetic.resolve_codes, 1, 1, 8),
    RULE(arithmetic.resolve_half, 0, 0, 0x1p-5),
    {END, 0, {0}},
};

static const rule EMBEDDED_OPENCL[] = {
    /* The embedded profile allows 2 ULP, and rounding towards zero. */
    RULE(arithmetic.conversion, 1.5 * ULP, 2 * ULP, 2 * ULP),
    RULE(arithmetic.store_codes, 0.6, 1, 1),
    {END, 0, {0}},
};

/* Our shaders and kernels work in binary32, by the reference's methods. */

static const rule OWN_LOD[] = {
    /* A binary32 log2 of a binary32 length, on a chain of up to 16 levels, is well within this. */
    ALWAYS(lod.step, 0x1p-16),
    ALWAYS(lod.log_error, 0x1p-16),
    ALWAYS(lod.cube_error, 0),
    ALWAYS(lod.wholes_exact, true),
    ALWAYS(lod.mip_slope, 1),
    ALWAYS(levels.large_bias_error, 0),
    ALWAYS(levels.saturation, INFINITY),
    ALWAYS(bias_limit.low, INFINITY),
    ALWAYS(bias_limit.high, INFINITY),
    ALWAYS(may.approximate_scale, false),
    ALWAYS(may.invent_lod, false),
    ALWAYS(may.invent_plain_lod, false),
    ALWAYS(may.round_lod_to_wholes, false),
    {END, 0, {0}},
};

static const rule OWN_COVERAGE[] = {
    ALWAYS(raster.subpixel_step, 0x1p-8),
    {END, 0, {0}},
};

static const rule OWN_INTERPOLATION[] = {
    ALWAYS(arithmetic.color_error, 0),
    ALWAYS(arithmetic.coord_error, 0),
    ALWAYS(may.step_across_quad, false),
    {END, 0, {0}},
};

static const rule OWN_MIP_GENERATION[] = {
    ALWAYS(may.generate_by_box, false),
    ALWAYS(may.generate_from_nearby, false),
    ALWAYS(may.generate_anyhow, false),
    {END, 0, {0}},
};

static const rule OWN_BLEND[] = {
    ALWAYS(may.export_halves, false),
    ALWAYS(may.rearrange_blend, false),
    ALWAYS(may.blend_advanced_in_halves, false),
    ALWAYS(arithmetic.advanced_error, 1e-5),
    {END, 0, {0}},
};

static const rule OWN_RESOLVE[] = {
    ALWAYS(may.resolve_srgb_as_codes, false),
    {END, 0, {0}},
};

/* The CTS's waivers.xml, which is for Vulkan. */

static const rule FAR_MIRRORS[] = {
    ALWAYS(may.misread_far_mirrors, true),
    {END, 0, {0}},
};

static const rule FLOAT_CORNERS[] = {
    ALWAYS(may.invent_float_corners, true),
    {END, 0, {0}},
};

static const rule NEGATIVE_SNORM[] = {
    /* An error in repeating bits, and so of less than a code. The tests of the clamp are waived too. */
    ALWAYS(decoding.negative_snorm_codes, 1),
    ALWAYS(arithmetic.beyond_range, INFINITY),
    {END, 0, {0}},
};
// clang-format on

#define ARM 0x13b5
#define IMAGINATION 0x1010

static const struct waiver {
    const rule *table;
    uint32_t vendor_id;
    const char *text;
} WAIVERS[TX_WAIVER_COUNT] = {
    [TX_WAIVER_FAR_MIRRORS] =
        {FAR_MIRRORS, ARM,
         "VK-GL-CTS excuses some Arm devices from mirrored_repeat with an offset as large as a level"},
    [TX_WAIVER_FLOAT_CORNERS] = {FLOAT_CORNERS, IMAGINATION,
                                 "VK-GL-CTS excuses some PowerVR devices from the corners of binary32 cubes"},
    [TX_WAIVER_NEGATIVE_SNORM] =
        {NEGATIVE_SNORM, IMAGINATION,
         "VK-GL-CTS excuses some PowerVR devices a small error in negative snorm values"},
};

/* Each API's tables, in the order in which they apply. Any may be missing. */
static const struct api_tables {
    const rule *family, *own, *in_fragment_stage, *if_embedded;
} APIS[TX_API_COUNT] = {
    [TX_API_VULKAN] = {.own = VULKAN},
    [TX_API_GL] = {.family = GL_AND_ES, .own = DESKTOP_GL, .in_fragment_stage = GL_FRAGMENT_STAGE},
    [TX_API_GLES] = {.family = GL_AND_ES, .own = ES, .in_fragment_stage = GL_FRAGMENT_STAGE},
    [TX_API_OPENCL] = {.own = OPENCL, .if_embedded = EMBEDDED_OPENCL},
    [TX_API_WEBGL] = {.family = GL_AND_ES, .own = WEBGL, .in_fragment_stage = GL_FRAGMENT_STAGE},
};

static const rule *const OWN_STAGES[TX_STAGE_COUNT] = {
    [TX_STAGE_LOD] = OWN_LOD,           [TX_STAGE_MIP_GENERATION] = OWN_MIP_GENERATION,
    [TX_STAGE_COVERAGE] = OWN_COVERAGE, [TX_STAGE_INTERPOLATION] = OWN_INTERPOLATION,
    [TX_STAGE_BLEND] = OWN_BLEND,       [TX_STAGE_RESOLVE] = OWN_RESOLVE,
};

static void apply(const rule *const table, const tx_profile profile, tx_rules *const rules)
{
    for (const rule *row = table; row && row->type != END; row++) {
        void *const field = (uint8_t *)rules + row->offset;
        const double value = row->values[profile];
        if (row->type == REAL)
            *(double *)field = value;
        else if (row->type == FLAG)
            *(bool *)field = value != 0;
        else
            *(tx_sample_rule *)field = (tx_sample_rule)value;
    }
}

tx_rules tx_api_rules(const tx_limits *const limits, const tx_shader_stage stage, const tx_profile profile)
{
    const struct api_tables *const api = &APIS[limits->api];
    tx_rules rules = {0};
    apply(EVERY_API, profile, &rules);
    apply(api->family, profile, &rules);
    apply(api->own, profile, &rules);
    if (stage == TX_SHADER_FRAGMENT)
        apply(api->in_fragment_stage, profile, &rules);
    if (limits->embedded_profile)
        apply(api->if_embedded, profile, &rules);
    if (limits->max_lod_bias > 0)
        rules.bias_limit = (tx_range){limits->max_lod_bias,
                                      rules.may.leave_bias_unclamped ? INFINITY : limits->max_lod_bias};
    rules.may.reduce_red_only = limits->min_max_of_red_only;
    rules.may.swap_4444_black &= !limits->swizzles_4444_black;
    rules.may.resolve_srgb_as_codes &= !limits->resolves_srgb_linearly;
    return rules;
}

void tx_rules_take_over(tx_rules *const rules, const uint32_t own_stages)
{
    rules->own_stages = own_stages;
    for (tx_stage stage = 0; stage < TX_STAGE_COUNT; stage++)
        if (tx_rules_own(rules, stage))
            apply(OWN_STAGES[stage], TX_PROFILE_STRICT, rules);
}

void tx_rules_waive(tx_rules *const rules, const tx_waiver waiver)
{
    apply(WAIVERS[waiver].table, TX_PROFILE_LEGAL, rules);
}

const char *tx_waiver_text(const tx_waiver waiver, const tx_limits *const limits)
{
    const bool its_vendor = !limits->vendor_id || limits->vendor_id == WAIVERS[waiver].vendor_id;
    return limits->api == TX_API_VULKAN && its_vendor ? WAIVERS[waiver].text : NULL;
}
