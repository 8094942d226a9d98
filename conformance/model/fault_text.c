#include "conformance/case/names.h"
#include "conformance/case/state.h"
#include "conformance/model/fault.h"
#include "reference/math/elementary.h"
#include "reference/stages/pipeline.h"
#include "util/common.h"

#include <stdio.h>

const char *const tx_scale_rule_names[] = {"longer_gradient",  "ellipse_major",       "largest_component",
                                           "component_sum",    "root2_component_sum", "axis_sum",
                                           "shorter_gradient", "x_gradient_only",     NULL};

/* Lookups are not triangles, so there it is the reads that are lost. */
static bool loses_reads(const tx_fault *const fault, const tx_case *const test)
{
    return fault->kind == TX_FAULT_DRAWS_NOTHING && test && test->kind != TX_CASE_SCENE;
}

tx_stage tx_fault_stage(const tx_fault *const fault, const tx_case *const test)
{
    /* The kinds are declared stage by stage; these begin each. */
    static const tx_fault_kind FIRST[TX_STAGE_COUNT] = {
        TX_FAULT_SHIFT,          TX_FAULT_WEIGHT_BITS,    TX_FAULT_LOD_OFFSET,    TX_FAULT_MIP_MODE,
        TX_FAULT_MIPGEN_NEAREST, TX_FAULT_FILL_RULE,      TX_FAULT_INTERPOLATION, TX_FAULT_COMPARE,
        TX_FAULT_BLEND,          TX_FAULT_SAMPLES_FLIPPED};
    static const uint32_t FEATURES[TX_STAGE_COUNT] = {
        [TX_STAGE_FILTER] = TX_FEATURE_COMPARE | TX_FEATURE_MIN_MAX,
        [TX_STAGE_MIP_GENERATION] = TX_FEATURE_MIPMAPS_FROM,
        [TX_STAGE_COVERAGE] = TX_FEATURE_ALPHA_TO_COVERAGE,
        [TX_STAGE_INTERPOLATION] =
            TX_FEATURE_LOCATION | TX_FEATURE_SAMPLE_SHADING | TX_FEATURE_PROVOKING_LAST,
        [TX_STAGE_DEPTH] = TX_FEATURE_DEPTH_FORMAT | TX_FEATURE_DEPTH_CLAMP,
        [TX_STAGE_BLEND] = TX_FEATURE_WRITE_MASK};
    if (fault->kind == TX_FAULT_FEATURE_IGNORED)
        for (tx_stage stage = 0; stage < TX_STAGE_COUNT; stage++)
            if (FEATURES[stage] & (uint32_t)fault->which)
                return stage;
    tx_stage stage = TX_STAGE_ADDRESS;
    while (!loses_reads(fault, test) && stage + 1 < TX_STAGE_COUNT && fault->kind >= FIRST[stage + 1])
        stage++;
    return stage;
}

static const char *const FIXED[TX_FAULT_KIND_COUNT] = {
    [TX_FAULT_NONE] = "unexplained",
    [TX_FAULT_STUCK_TEXEL] = "every read is texel 0, whatever the coordinate",
    [TX_FAULT_FAR_MIRROR] = "mirrored_repeat reads the wrong texel where an offset is as large as the level",
    [TX_FAULT_FLOAT_CORNER] = "the missing tap at a binary32 cube's corner has a wrong value",
    [TX_FAULT_NEGATIVE_SNORM] = "negative snorm values are nearly a code too low",
    [TX_FAULT_COVERAGE_INVERTED] = "alpha to coverage is inverted between 0 and 1",
    [TX_FAULT_BORDER_UNSWIZZLED] = "the border colour is not swizzled",
    [TX_FAULT_GATHER_UNSWIZZLED] = "gather ignores the swizzle",
    [TX_FAULT_FIRST_CUBE] = "a cube array reads only its first cube",
    [TX_FAULT_INTEGER_ROUNDED] = "32-bit integers pass through binary32, and lose their low bits",
    [TX_FAULT_BLOCK_MIRRORED] = "the texels of each compressed block are mirrored",
    [TX_FAULT_COMPARE_LATE] = "depths are filtered and then compared, not compared and then filtered",
    [TX_FAULT_REFERENCE_UNCLAMPED] = "the reference is not clamped to [0, 1] for a fixed-point depth",
    [TX_FAULT_MIN_MAX_SWAPPED] = "min and max reduction are swapped",
    [TX_FAULT_SIZE_OF_BASE] = "the size query ignores its level",
    [TX_FAULT_VERTEX_LOD_IGNORED] = "the vertex stage reads only the base level",
    [TX_FAULT_ALPHA_AS_COLOR] = "alpha is blended by the colour's equation",
    [TX_FAULT_TARGET_ALPHA_ZERO] = "a target without alpha blends as if it were 0, should be 1",
    [TX_FAULT_TARGET_SWAPPED] = "red and blue are swapped in the target",
    [TX_FAULT_BIAS_UNCLAMPED] = "the LOD bias is not clamped to the device's limit",
    [TX_FAULT_ZERO_GRADIENT] = "a zero gradient reads the last level, not the first",
    [TX_FAULT_ANISOTROPY_ONE_TAP] = "an anisotropic read takes a single tap",
    [TX_FAULT_ANISOTROPY_BASE_LEVEL] = "with anisotropy on, only the base level is read",
    [TX_FAULT_PREMULTIPLIED_LATE] = "colour is premultiplied after filtering, not before",
    [TX_FAULT_PREMULTIPLIED_TWICE] = "the texture's colour is multiplied by its alpha once too often",
    [TX_FAULT_MIPGEN_LOST] = "the generated levels are empty",
    [TX_FAULT_SINGLE_SAMPLE] = "there is no multisampling: each pixel has one sample, at its centre",
    [TX_FAULT_LAYER_FLOOR] = "the array layer is rounded down, not to nearest",
    [TX_FAULT_LAYER_SCALED] = "the array layer is taken as a normalised coordinate",
    [TX_FAULT_OFFSET_IGNORED] = "the texel offset is ignored",
    [TX_FAULT_CUBE_SEAMS] = "cube faces clamp at their edges instead of joining",
    [TX_FAULT_GATHER_ORDER] = "gather returns its texels in row order",
    [TX_FAULT_GATHER_COMPONENT] = "gather always returns red",
    [TX_FAULT_GATHER_MIRRORS] = "gather mirrors the coordinate, not each index, so texels change places",
    [TX_FAULT_SNORM_UNCLAMPED] = "the lowest snorm code reads below -1, as -128/127 does; should be -1",
    [TX_FAULT_CUBE_UNPROJECTED] = "a cube's gradients are not projected onto the face",
    [TX_FAULT_QUERY_UNCLAMPED] = "the LOD query's level is not clamped to the levels that can be read",
    [TX_FAULT_FILTERS_SWAPPED] = "the minification and magnification filters are swapped",
    [TX_FAULT_RED_BLUE] = "red and blue are swapped",
    [TX_FAULT_ABSENT_ALPHA] = "alpha is 0 in formats that have none, should be 1",
    [TX_FAULT_SRGB_LATE] = "sRGB is decoded after filtering",
    [TX_FAULT_SRGB_ALPHA] = "alpha is decoded as sRGB",
    [TX_FAULT_CLAMP_BEFORE_BIAS] = "the LOD is clamped before the bias is added",
    [TX_FAULT_LAST_LEVEL_LOST] = "the last level is never read",
    [TX_FAULT_LOD_OF_LEVEL_ZERO] = "gradients are scaled by level 0's size, not the base level's",
    [TX_FAULT_MAGNIFIES_TO_HALF] = "the magnification filter is used up to LOD 0.5",
    [TX_FAULT_ANISOTROPY_UNLIMITED] =
        "the level follows the footprint's minor axis, whatever max_anisotropy is",
    [TX_FAULT_MIP_FLOOR] = "the nearest level is rounded down",
    [TX_FAULT_MIPGEN_NEAREST] = "generated levels pick one texel instead of averaging",
    [TX_FAULT_MIPGEN_ENCODED] = "generated levels average sRGB codes without decoding them",
    [TX_FAULT_CULL_SWAPPED] = "the wrong winding is culled",
    [TX_FAULT_PROVOKING_LAST] = "flat varyings come from the last vertex, not the first",
    [TX_FAULT_Q_IGNORED] = "coordinates are not divided by q",
    [TX_FAULT_FINE_IS_COARSE] = "fine derivatives are coarse",
    [TX_FAULT_DEPTH_TEST_OFF] = "the depth test is ignored",
    [TX_FAULT_BLEND_FACTOR] = "the destination is weighted by its own alpha, not the source's",
    [TX_FAULT_BLEND_ENCODED] = "sRGB targets are blended as codes, not in linear light",
    [TX_FAULT_BLEND_8_BITS] = "the shader's output is rounded to 8 bits before blending",
    [TX_FAULT_SAMPLES_FLIPPED] = "the sample pattern is upside down",
    [TX_FAULT_RESOLVE_FIRST] = "the resolve takes the first sample only",
    [TX_FAULT_RESOLVE_ENCODED] = "the resolve averages sRGB codes without decoding them",
};

static void describe_shift(const tx_fault *const fault, char *const text, const size_t size)
{
    static const char *const SUBJECTS[] = {"every coordinate", "u", "v", "w"};
    static const char *const REGIONS[] = {"", " below zero", " in mirrored periods",
                                          " in mirrored periods, on texel centres"};
    if (fabs(fault->amount) == 1)
        snprintf(text, size, "%s is one texel off%s", SUBJECTS[fault->which + 1], REGIONS[fault->from]);
    else
        snprintf(text, size, "%s is %.2g texel too %s%s", SUBJECTS[fault->which + 1], fabs(fault->amount),
                 fault->amount > 0 ? "high" : "low", REGIONS[fault->from]);
}

static void describe_border(const tx_fault *const fault, const tx_case *const test, char *const text,
                            const size_t size)
{
    static const char *const CHANNELS[] = {"colour", "red", "green", "blue", "alpha"};
    const tx_map *const map =
        test && fault->which != TX_EVERY && tx_case_map_count(test) ? tx_case_map(test, 0) : NULL;
    const size_t used =
        (size_t)snprintf(text, size, "border %s is %g", CHANNELS[fault->which + 1], fault->amount);
    if (!map || !map->texture || used >= size)
        return;
    const tx_sampled_image sampled = tx_sampled_image_make(map->texture, &map->sampler, NULL);
    snprintf(text + used, size - used, ", should be %.3g",
             sampled.border[fault->which] / sampled.scale[fault->which]);
}

const char *tx_slice_noun(const tx_texture_type type)
{
    return type == TX_TEXTURE_3D ? "slice" : type == TX_TEXTURE_CUBE ? "face" : "layer";
}

static void describe_loss(const tx_fault *const fault, const tx_case *const test, char *const text,
                          const size_t size)
{
    const tx_texture *const texture = test ? tx_case_first_texture(test) : NULL;
    const char *const noun = fault->kind == TX_FAULT_LEVELS_LOST
                                 ? "level"
                                 : tx_slice_noun(texture ? texture->type : TX_TEXTURE_3D);
    if (fault->to)
        snprintf(text, size, "%ss above %d read zero", noun, fault->from - 1);
    else
        snprintf(text, size, "%s %d reads zero", noun, fault->from);
}

static void describe_pitch(const tx_fault *const fault, const tx_case *const test, char *const text,
                           const size_t size)
{
    const tx_texture *const texture = test ? tx_case_first_texture(test) : NULL;
    for (int32_t k = 0; texture && k < texture->level_count; k++) {
        const size_t row =
            (size_t)texture->levels[k].size[0] * (size_t)tx_format_describe(texture->format)->bytes;
        if (tx_misread_pitch(fault, row) == row)
            continue;
        snprintf(text, size, "rows are read %zu bytes apart, not %zu, in level %d",
                 tx_misread_pitch(fault, row), row, k);
        return;
    }
    snprintf(text, size, "rows are read as if each began on a multiple of %g bytes", fault->amount);
}

void tx_fault_describe(const tx_fault *const fault, const tx_case *const test, char *const text,
                       const size_t size)
{
    static const char *const ON_AXIS[] = {"", " on u", " on v", " on w"}, *const FILTERS[] = {
                                                                              "every", "the magnification",
                                                                              "the minification"};
    static const char *const STATES[] = {
        "the sampler's LOD bias", "the shader's LOD bias", "min_lod", "max_lod", "base_level", "max_level",
        "max_anisotropy"};
    static const char *const FACES[] = {"+X", "-X", "+Y", "-Y", "+Z", "-Z"};
    static const char *const SLIPS[] = {"two channels are swapped", "the sign is ignored",
                                        "sRGB is not decoded", "alpha is lost"};
    const double amount = fault->amount;
    const char *const way = amount > 0 ? "high" : "low";
    switch (fault->kind) {
    case TX_FAULT_FEATURE_IGNORED:
        snprintf(text, size, "the driver ignores the state for %s", tx_feature_name((uint64_t)fault->which));
        break;
    case TX_FAULT_FILL_LOST:
        snprintf(text, size, "a texture that is filled by %s reads as zeros", tx_filling_names[fault->from]);
        break;
    case TX_FAULT_DRAWS_NOTHING:
        snprintf(text, size, "%s", loses_reads(fault, test) ? "every read is zero" : "nothing is drawn");
        break;
    case TX_FAULT_OFFSET_SCALED:
        snprintf(text, size, "the texel offset is %s%s", amount < 0 ? "negated" : "applied twice",
                 fault->which == 1 ? " in the second level" : "");
        break;
    case TX_FAULT_AXIS_FLIPPED:
        snprintf(text, size, "the texture is flipped%s", ON_AXIS[fault->which + 1]);
        break;
    case TX_FAULT_ROW_PITCH:
        describe_pitch(fault, test, text, size);
        break;
    case TX_FAULT_LEVELS_LOST:
    case TX_FAULT_SLICES_LOST:
        describe_loss(fault, test, text, size);
        break;
    case TX_FAULT_MAP_LOST:
        snprintf(text, size, "texture %d, the %s of draw %d, reads %s", fault->which,
                 fault->which % 2 ? "second" : "first", fault->which / 2, amount != 0 ? "white" : "zero");
        break;
    case TX_FAULT_SWIZZLE:
        snprintf(text, size, "a swizzle's %s reads as %s", fault->from == TX_SWIZZLE_ONE ? "one" : "zero",
                 fault->to == TX_SWIZZLE_ONE ? "one" : "zero");
        break;
    case TX_FAULT_GRADIENT_AXIS:
        snprintf(text, size, "the gradients' %s axis is ignored",
                 (const char *[]){"first", "second", "third"}[fault->which]);
        break;
    case TX_FAULT_BLEND_INPUT:
        snprintf(text, size, "the blend%s is %s", fault->which ? "'s second source" : " constant",
                 amount != 0 ? "one" : "zero");
        break;
    case TX_FAULT_FILTER_GAIN:
        snprintf(text, size, "linear filtering of %s formats is multiplied by %.3g",
                 tx_family_names[fault->which], amount);
        break;
    case TX_FAULT_ALPHA_TEST:
        snprintf(text, size, "alpha to coverage acts as an alpha test");
        break;
    case TX_FAULT_FORMAT:
        snprintf(text, size, "%s in %s formats", SLIPS[fault->to], tx_family_names[fault->which]);
        break;
    case TX_FAULT_TAP_COMPARE:
        snprintf(text, size, "the sampler's comparison %s acts as %s", tx_tap_compare_names[fault->from],
                 tx_tap_compare_names[fault->to]);
        break;
    case TX_FAULT_LOCATION:
        snprintf(text, size, "%s interpolation gives the value at the pixel's centre",
                 tx_location_names[fault->from]);
        break;
    case TX_FAULT_DEPTH_BITS:
        snprintf(text, size, "the depth buffer keeps only %g bits", amount);
        break;
    case TX_FAULT_FACTOR:
        snprintf(text, size, "blend factor %s acts as %s", tx_blend_factor_names[fault->from],
                 tx_blend_factor_names[fault->to]);
        break;
    case TX_FAULT_BLEND_OP:
        snprintf(text, size, "blend operation %s acts as %s", tx_blend_op_names[fault->from],
                 tx_blend_op_names[fault->to]);
        break;
    case TX_FAULT_SHIFT:
        describe_shift(fault, text, size);
        break;
    case TX_FAULT_BORDER:
        describe_border(fault, test, text, size);
        break;
    case TX_FAULT_WRAP:
        snprintf(text, size, "%s acts as %s%s", tx_wrap_names[fault->from], tx_wrap_names[fault->to],
                 ON_AXIS[fault->which + 1]);
        break;
    case TX_FAULT_UNSIGNED_REPEAT:
        snprintf(text, size, "repeat takes the texel index as unsigned at coordinates below %g", 0 - amount);
        break;
    case TX_FAULT_COORD_BITS:
        snprintf(text, size, "normalised coordinates keep only %g fraction bits", amount);
        break;
    case TX_FAULT_NEAREST_BITS:
        snprintf(text, size, "the position is rounded to %g bits before the nearest texel is chosen", amount);
        break;
    case TX_FAULT_FOOTPRINT_SHIFT:
        snprintf(text, size, "anisotropic reads are %.2g texels too %s%s", fabs(amount), way,
                 ON_AXIS[fault->which + 1]);
        break;
    case TX_FAULT_LOG_LINEAR:
        snprintf(text, size, "log2 is piecewise linear, so the LOD is up to %.2g too low",
                 TX_STRAIGHT_LINE_LOG_ERROR / amount);
        break;
    case TX_FAULT_CUBE_FLIP:
        snprintf(text, size, "cube face %s is upside down", FACES[fault->which]);
        break;
    case TX_FAULT_WEIGHT_BITS:
        snprintf(text, size, "filter weights have %g bits", amount);
        break;
    case TX_FAULT_FILTER:
        snprintf(text, size, "%s filter acts as %s", FILTERS[fault->which + 1], tx_filter_names[fault->to]);
        break;
    case TX_FAULT_COLOR_OFFSET:
        snprintf(text, size, "texels read %.2g/255 too %s", fabs(amount), way);
        break;
    case TX_FAULT_COLOR_GAIN:
        snprintf(text, size, "texels are scaled by %.3f", amount);
        break;
    case TX_FAULT_SRGB_GAMMA:
        if (amount == 1)
            snprintf(text, size, "sRGB is not decoded");
        else
            snprintf(text, size, "sRGB is decoded as gamma %g", amount);
        break;
    case TX_FAULT_LOD_OFFSET:
        snprintf(text, size, "LOD%s is %.3g too %s", fault->which == 1 ? " from gradients" : "", fabs(amount),
                 way);
        break;
    case TX_FAULT_LOD_FORMULA:
        snprintf(text, size, "LOD follows the %s formula", tx_scale_rule_names[fault->to]);
        break;
    case TX_FAULT_STATE_IGNORED:
        snprintf(text, size, "%s is ignored", STATES[fault->which]);
        break;
    case TX_FAULT_GRADIENTS_IGNORED:
        snprintf(text, size, "%s gradients are ignored%s",
                 test && (test->implicit || test->kind == TX_CASE_SCENE) ? "implicit" : "explicit",
                 fault->which == 1 ? " when anisotropy is on" : "");
        break;
    case TX_FAULT_MIP_MODE:
        snprintf(text, size, "mip filter %s acts as %s", tx_mip_names[fault->from], tx_mip_names[fault->to]);
        break;
    case TX_FAULT_MIP_SLOPE:
        if (amount == -1)
            snprintf(text, size, "the two levels' weights are swapped");
        else
            snprintf(text, size, "the mip weight rises %.3g times too steeply (brilinear)", amount);
        break;
    case TX_FAULT_MIP_BITS:
        snprintf(text, size, "the mip weight has %g bits", amount);
        break;
    case TX_FAULT_FILL_RULE:
        snprintf(text, size, "samples on a shared edge are covered %s",
                 fault->to == TX_FILL_ALL_EDGES ? "twice" : "by neither triangle");
        break;
    case TX_FAULT_VERTEX_SHIFT:
        snprintf(text, size, "triangles are %.2g pixel too %s in %s", fabs(amount), way,
                 fault->which == TX_EVERY ? "x and y"
                 : fault->which           ? "y"
                                          : "x");
        break;
    case TX_FAULT_SUBPIXEL_BITS:
        snprintf(text, size, "vertices snap to %g sub-pixel bits", amount);
        break;
    case TX_FAULT_CLIP_PLANE:
        snprintf(text, size, "the %s plane does not clip where it should", fault->which ? "far" : "near");
        break;
    case TX_FAULT_INTERPOLATION:
        snprintf(text, size, "%s interpolation acts as %s", tx_interpolation_names[fault->from],
                 tx_interpolation_names[fault->to]);
        break;
    case TX_FAULT_VARYING_BITS:
        snprintf(text, size, "varyings keep %g bits of mantissa", amount);
        break;
    case TX_FAULT_COMPARE:
        snprintf(text, size, "depth compare %s acts as %s", tx_compare_names[fault->from],
                 tx_compare_names[fault->to]);
        break;
    case TX_FAULT_DEPTH_WRITE:
        snprintf(text, size, "depth is %s written", fault->to ? "always" : "never");
        break;
    case TX_FAULT_BLEND:
        if (fault->to == TX_BLEND_NONE)
            snprintf(text, size, "blending is ignored");
        else
            snprintf(text, size, "blend %s acts as %s", tx_blend_names[fault->from],
                     tx_blend_names[fault->to]);
        break;
    case TX_FAULT_STORE_OFFSET:
        snprintf(text, size, "fragments are stored %.2g/255 too %s", fabs(amount), way);
        break;
    default:
        snprintf(text, size, "%s", FIXED[fault->kind]);
    }
}
