#include "conformance/case/names.h"
#include "util/common.h"
#include "util/os/libc.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

const char *const tx_type_names[] = {"1d", "2d", "3d", "2d_array", "cube", "1d_array", "cube_array", NULL};
const char *const tx_swizzle_names[] = {"identity", "0", "1", "r", "g", "b", "a", NULL};
const char *const tx_filling_names[] = {"upload", "copy",    "render", "clear",
                                        "blit",   "resolve", "store",  NULL};
const char *const tx_level_order_names[] = {"largest_first", "smallest_first", "odd_first", NULL};
const char *const tx_image_format_names[] = {"same", "other_encoding", "integers", NULL};
const char *const tx_channel_use_names[] = {"together", "one_by_one", "rg_ba", "rb_ga", "rgb_a", NULL};
const char *const tx_control_flow_names[] = {"straight", "branch", "loop", "function", "discard", NULL};
const char *const tx_coordinate_source_names[] = {"fetched", "computed", "varying", "constant", NULL};
const char *const tx_sampler_binding_names[] = {"usual", "separate", "in_texture", "one_of_two", NULL};
const char *const tx_read_precision_names[] = {"highp", "mediump_sampler", "mediump", NULL};
const char *const tx_earlier_draw_names[] = {"none", "other_texels", "other_state", NULL};
const char *const tx_varyings_names[] = {"usual", "beside_flat", "mediump", NULL};
const char *const tx_tap_compare_names[] = {"none",          "never",   "less",      "equal",
                                            "less_or_equal", "greater", "not_equal", "greater_or_equal",
                                            "always",        NULL};
const char *const tx_tap_reduction_names[] = {"mean", "min", "max", NULL};
const char *const tx_filter_names[] = {"nearest", "linear", NULL};
const char *const tx_mip_names[] = {"none", "nearest", "linear", "rip", NULL};
const char *const tx_wrap_names[] = {"repeat",          "mirrored_repeat",      "clamp_to_edge",
                                     "clamp_to_border", "mirror_clamp_to_edge", NULL};
const char *const tx_lod_formula_names[] = {"longer_gradient", "ellipse_major", "largest_component",
                                            "component_sum", NULL};
const char *const tx_rip_rule_names[] = {"extent", "gradient_length", NULL};
const char *const tx_footprint_names[] = {"assembly", "summed_area", "ewa", "integral", NULL};
const char *const tx_operation_names[] = {"sample",     "fetch",        "gather",           "query_lod",
                                          "query_size", "query_levels", "generate_mipmaps", NULL};
const char *const tx_shader_stage_names[] = {"fragment", "compute", "vertex", NULL};
const char *const tx_reduction_names[] = {"box", "bilinear", NULL};
const char *const tx_interpolation_names[] = {"perspective", "linear", "flat", NULL};
const char *const tx_blend_names[] = {
    "none",       "over",          "add",        "subtract",       "reverse_subtract", "min",
    "max",        "straight_over", "equations",  "multiply",       "screen",           "overlay",
    "darken",     "lighten",       "colordodge", "colorburn",      "hardlight",        "softlight",
    "difference", "exclusion",     "hsl_hue",    "hsl_saturation", "hsl_color",        "hsl_luminosity",
    NULL};
const char *const tx_blend_factor_names[] = {"zero",
                                             "one",
                                             "src_color",
                                             "one_minus_src_color",
                                             "dst_color",
                                             "one_minus_dst_color",
                                             "src_alpha",
                                             "one_minus_src_alpha",
                                             "dst_alpha",
                                             "one_minus_dst_alpha",
                                             "constant_color",
                                             "one_minus_constant_color",
                                             "constant_alpha",
                                             "one_minus_constant_alpha",
                                             "src_alpha_saturate",
                                             "src1_color",
                                             "one_minus_src1_color",
                                             "src1_alpha",
                                             "one_minus_src1_alpha",
                                             NULL};
const char *const tx_blend_op_names[] = {"add", "subtract", "reverse_subtract", "min", "max", NULL};
const char *const tx_location_names[] = {"center", "centroid", "sample", "at_offset", "at_sample", NULL};
const char *const tx_depth_format_names[] = {"d32_sfloat", "d24_unorm", "d16_unorm", NULL};
const char *const tx_compare_names[] = {
    "never", "less", "equal", "less_or_equal", "greater", "not_equal", "greater_or_equal", "always", NULL};
const char *const tx_cull_names[] = {"none", "clockwise", "counter_clockwise", NULL};
const char *const tx_output_names[] = {"color", "coord", "derivatives", "lod", "depth", "position", NULL};
const char *const tx_derivatives_names[] = {"any", "fine", "coarse", NULL};
const char *const tx_alpha_names[] = {"keep", "premultiply", "unpremultiply", NULL};
const char *const tx_pattern_names[] = {"grid", "jitter", "n_rooks", NULL};
const char *const tx_texgen_names[] = {"planar", "cylindrical", "spherical", NULL};
const char *const tx_api_names[] = {"vulkan", "gl", "gles", "opencl", "webgl", NULL};
const char *const tx_stage_names[] = {"address",  "filter",        "lod",   "mip_blend", "mip_generation",
                                      "coverage", "interpolation", "depth", "blend",     "resolve",
                                      NULL};

tx_format tx_format_find(const char *word)
{
    word += strncasecmp(word, "VK_FORMAT_", strlen("VK_FORMAT_")) == 0 ? strlen("VK_FORMAT_") : 0;
    tx_format format = 0;
    while (format < TX_FORMAT_COUNT && strcasecmp(word, tx_format_describe(format)->name) != 0 &&
           strcasecmp(word, tx_format_describe(format)->vulkan_name) != 0)
        format++;
    return format;
}

const char *tx_format_suggest(const char *const word)
{
    const char *names[2 * TX_FORMAT_COUNT + 1] = {0};
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        names[format] = tx_format_describe(format)->name;
        names[TX_FORMAT_COUNT + format] = tx_format_describe(format)->vulkan_name;
    }
    return tx_name_suggest(names, word);
}

int32_t tx_name_find(const char *const names[], const char *const word)
{
    for (int32_t i = 0; names[i]; i++)
        if (strcasecmp(names[i], word) == 0)
            return i;
    return -1;
}

#define LONGEST_WORD 255

static int32_t edit_distance(const char *const name, const char *const word)
{
    const int32_t length = (int32_t)strnlen(word, LONGEST_WORD);
    int32_t row[LONGEST_WORD + 1];
    for (int32_t j = 0; j <= LONGEST_WORD; j++)
        row[j] = j;
    for (const char *letter = name; *letter; letter++) {
        int32_t diagonal = row[0]++;
        for (int32_t j = 1; j <= length; j++) {
            const int32_t replaced = diagonal + (tolower((unsigned char)word[j - 1]) != *letter);
            diagonal = row[j];
            row[j] = tx_imin(replaced, 1 + tx_imin(row[j], row[j - 1]));
        }
    }
    return row[length];
}

const char *tx_name_suggest(const char *const names[], const char *const word)
{
    const char *best = NULL;
    int32_t least = tx_imax(2, (int32_t)strnlen(word, 12) / 3) + 1;
    for (; *names && *word; names++) {
        const bool contained =
            strlen(word) > 2 && strlen(*names) > 2 && (strcasestr(*names, word) || strcasestr(word, *names));
        const int32_t distance = tx_imin(edit_distance(*names, word), contained ? 2 : INT32_MAX);
        if (distance < least) {
            least = distance;
            best = *names;
        }
    }
    return best;
}

void tx_name_advise(const char *const names[], const char *const word, char *const advice, const size_t size)
{
    const char *const guess = tx_name_suggest(names, word);
    if (guess)
        snprintf(advice, size, "did you mean \"%s\"? Use one of:", guess);
    else
        snprintf(advice, size, "use one of:");
    for (size_t i = 0; names[i]; i++) {
        const size_t used = strlen(advice);
        snprintf(advice + used, size - used, "%s %s", i ? "," : "", names[i]);
    }
}
