/* Devices that the specifications allow. docs/evidence.md says where the hardware-like ones come from. */
#include "conformance/model/model_stages.h"

#define LIMITS(name, subtexel, mip, subpixel, bias) \
    .limits = {.api = TX_API_##name,                \
               .subtexel_bits = (subtexel),         \
               .mip_bits = (mip),                   \
               .subpixel_bits = (subpixel),         \
               .max_lod_bias = (bias)}
#define VULKAN(subtexel, mip, subpixel) \
    LIMITS(VULKAN, subtexel, mip, subpixel, 0), .subpixel_bits = (subpixel)
#define GL(subpixel) LIMITS(GL, 0, 0, subpixel, 0), .subpixel_bits = (subpixel)
#define GLES(subpixel) LIMITS(GLES, 0, 0, subpixel, 0), .subpixel_bits = (subpixel)
#define ROUNDED(bits)          \
    {                          \
        bits, TX_ROUND_NEAREST \
    }
#define TRUNCATED(bits)     \
    {                       \
        bits, TX_ROUND_DOWN \
    }
#define RAISED(bits)      \
    {                     \
        bits, TX_ROUND_UP \
    }
#define BINARY32 .float_position = true, .reciprocal = true

#define EVERY_FREEDOM                                                                                       \
    .path = {.weights = TRUNCATED(4),                                                                       \
             .nearest = ROUNDED(4),                                                                         \
             .arithmetic = TX_ARITHMETIC_CODES_DOWN,                                                        \
             BINARY32,                                                                                      \
             .mip = TRUNCATED(4)},                                                                          \
    .scale_rule = TX_SCALE_LARGEST, .log_power = 2, .cube_bits = 4, .cube_differences = true,               \
    .corner_is_own = true, .half_bits = 7, .widens_narrow = true, .quantises_border = true,                 \
    .subpixel_bits = 4, .snap_truncates = true, .guard_band = true, .coarse = true, .float_varyings = true, \
    .exports_halves = true, .blend_operands = TX_ROUND_DOWN, .store_truncates = true,                       \
    .decodes_to_8_bits = true, .reference_bits = 16, .compares_evenly = true, .centroid_is_last = true,     \
    .dither = TX_DITHER_QUAD, .complement_unclamped = true, .depth_is_float = true

const tx_model tx_legal_models[] = {
    {.name = "exact", VULKAN(8, 8, 8)},
    {.name = "binary32",
     VULKAN(8, 8, 8),
     .path = {BINARY32, .arithmetic = TX_ARITHMETIC_FLOAT},
     .float_varyings = true},
    {.name = "binary32-wraps-first",
     VULKAN(8, 8, 8),
     .path = {BINARY32, .arithmetic = TX_ARITHMETIC_FLOAT_PRODUCTS, .wraps_first = true},
     .guard_band = true},
    {.name = "weights-4-rounded",
     VULKAN(4, 4, 4),
     .path = {.weights = ROUNDED(4), .nearest = ROUNDED(4), .mip = ROUNDED(4)},
     .fill_rule = TX_FILL_BOTTOM_LEFT},
    {.name = "weights-4-truncated",
     VULKAN(4, 4, 4),
     .path = {.weights = TRUNCATED(4), .nearest = TRUNCATED(4), .mip = TRUNCATED(4)},
     .snap_truncates = true},
    {.name = "weights-4-raised",
     VULKAN(4, 4, 8),
     .path = {.weights = RAISED(4), .nearest = RAISED(4), .mip = RAISED(4), .wraps_first = true},
     .ties_up = true},
    {.name = "weights-5-rounded",
     VULKAN(5, 5, 5),
     .path = {.weights = ROUNDED(5), .mip = ROUNDED(5)},
     .fill_rule = TX_FILL_TOP_RIGHT,
     .corner_is_own = true},
    {.name = "weights-6-truncated",
     VULKAN(6, 6, 6),
     .path = {.weights = TRUNCATED(6), .mip = TRUNCATED(6)},
     .mip_over_less_one = true,
     .faces_x_first = true},
    {.name = "weights-7-rounded",
     VULKAN(7, 4, 7),
     .path = {.weights = ROUNDED(7), .mip = TRUNCATED(4)},
     .fill_rule = TX_FILL_BOTTOM_RIGHT,
     .log_power = 2},
    {.name = "weights-8-truncated",
     VULKAN(8, 8, 8),
     .path = {.weights = TRUNCATED(8), .nearest = TRUNCATED(8), .mip = TRUNCATED(8)},
     .snap_truncates = true,
     .store_truncates = true},
    {.name = "codes-rounded",
     VULKAN(8, 8, 8),
     .path = {.weights = ROUNDED(8), .arithmetic = TX_ARITHMETIC_CODES, BINARY32, .mip = TRUNCATED(8)},
     .quantises_border = true,
     .blend_operands = TX_ROUND_NEAREST},
    {.name = "codes-truncated",
     VULKAN(8, 8, 8),
     .path = {.weights = TRUNCATED(8), .arithmetic = TX_ARITHMETIC_CODES_DOWN, .mip = TRUNCATED(8)},
     .blend_operands = TX_ROUND_DOWN,
     .store_truncates = true},
    {.name = "lod-ellipse", VULKAN(8, 8, 8), .scale_rule = TX_SCALE_ELLIPSE, .ties_up = true, .coarse = true},
    {.name = "lod-largest",
     VULKAN(8, 6, 8),
     .path = {.mip = TRUNCATED(6)},
     .scale_rule = TX_SCALE_LARGEST,
     .log_power = 4,
     .coarse = true,
     .coarse_pixel = 3},
    {.name = "lod-sum", VULKAN(8, 8, 8), .scale_rule = TX_SCALE_SUM, .whole_anisotropy = true},
    {.name = "lod-root2-sum",
     VULKAN(8, 8, 4),
     .path = {.mip = RAISED(8)},
     .scale_rule = TX_SCALE_ROOT2_SUM,
     .guard_band = true},
    {.name = "like-nvidia",
     VULKAN(8, 8, 8),
     .path = {.weights = ROUNDED(8),
              .arithmetic = TX_ARITHMETIC_WEIGHT_PRODUCTS,
              .float_position = true,
              .mip = ROUNDED(8)},
     .widens_narrow = true,
     .guard_band = true,
     .bc_skew = 0.029,
     .complement_unclamped = true,
     .coarse = true,
     .float_varyings = true},
    {.name = "like-amd-intel",
     VULKAN(8, 8, 8),
     .path = {.weights = ROUNDED(8),
              .nearest = ROUNDED(8),
              .float_position = true,
              .wraps_first = true,
              .mip = ROUNDED(8)},
     .ties_up = true,
     .guard_band = true,
     .coarse = true,
     .float_varyings = true},
    {.name = "like-apple",
     VULKAN(4, 4, 4),
     .path = {.weights = ROUNDED(8), .float_position = true, .mip = ROUNDED(5)},
     .log_power = 8,
     .coarse = true},
    {.name = "gl-nearest-6",
     GL(8),
     .path = {.weights = ROUNDED(8), .nearest = ROUNDED(6), .mip = ROUNDED(8)},
     .fill_rule = TX_FILL_BOTTOM_LEFT,
     .coarse = true,
     .coarse_pixel = 2},
    {.name = "gl-like-nv2a",
     GL(4),
     .path = {.weights = TRUNCATED(4), .arithmetic = TX_ARITHMETIC_CODES_DOWN, .mip = TRUNCATED(4)},
     .scale_rule = TX_SCALE_LARGEST,
     .log_power = 2,
     .snap_truncates = true,
     .blend_operands = TX_ROUND_NEAREST},
    {.name = "gl-axis-sum",
     GL(8),
     .path = {.weights = ROUNDED(6), .mip = ROUNDED(4)},
     .scale_rule = TX_SCALE_AXIS_SUM,
     .ties_up = true,
     .whole_anisotropy = true},
    {.name = "gl-srgb-late",
     GL(8),
     .path = {.weights = ROUNDED(8), .arithmetic = TX_ARITHMETIC_CODES},
     .srgb_late = true,
     .quantises_border = true},
    {.name = "gles-mobile",
     GLES(4),
     .path = {.weights = ROUNDED(5),
              .nearest = ROUNDED(5),
              .arithmetic = TX_ARITHMETIC_CODES,
              BINARY32,
              .mip = TRUNCATED(4)},
     .scale_rule = TX_SCALE_SUM,
     .coarse = true,
     .guard_band = true,
     .float_varyings = true,
     .blend_operands = TX_ROUND_NEAREST},
    /* One freedom each, on a device that advertises 8 bits. */
    {.name = "piecewise-log", VULKAN(8, 8, 8), .log_power = 2},
    {.name = "piecewise-log-of-scale", VULKAN(8, 8, 8), .log_power = 1},
    {.name = "nearest-6", VULKAN(8, 8, 8), .path = {.weights = ROUNDED(8), .nearest = ROUNDED(6)}},
    {.name = "cube-6", VULKAN(8, 8, 8), .cube_bits = 6},
    {.name = "cube-differences", VULKAN(8, 8, 8), .cube_differences = true},
    {.name = "cube-corner-extrapolated", VULKAN(8, 8, 8), .corner_extrapolated = true},
    {.name = "halves-7", VULKAN(8, 8, 8), .half_bits = 7},
    {.name = "exports-halves", VULKAN(8, 8, 8), .exports_halves = true},
    {.name = "bias-limit-2", LIMITS(VULKAN, 8, 8, 8, 2)},
    {.name = "anisotropy-2", VULKAN(8, 8, 8), .most_anisotropy = 2},
    {.name = "decodes-to-8-bits", VULKAN(8, 8, 8), .decodes_to_8_bits = true},
    {.name = "rough-comparison", VULKAN(8, 8, 8), .reference_bits = 16, .compares_evenly = true},
    {.name = "other-samples",
     VULKAN(8, 8, 8),
     .centroid_is_last = true,
     .dither = TX_DITHER_QUAD,
     .depth_is_float = true},
    {.name = "advanced-in-halves", VULKAN(8, 8, 8), .advanced_halves = TX_ROUND_NEAREST},
    {.name = "advanced-in-truncated-halves", GLES(8), .advanced_halves = TX_ROUND_DOWN},
    {.name = "blend-as-lerp", VULKAN(8, 8, 8), .lerps_blend = true, .blend_operands = TX_ROUND_NEAREST},
    {.name = "blend-as-truncated-lerp",
     GLES(8),
     .lerps_blend = true,
     .blend_operands = TX_ROUND_DOWN,
     .store_truncates = true},
    {.name = "mediump-in-halves", GLES(8), .mediump_is_half = true},
    {.name = "steps-across-quad", VULKAN(8, 8, 8), .steps_across_quad = true},
    {.name = "coverage-in-tiles", VULKAN(8, 8, 8), .dither = TX_DITHER_TILE},
    {.name = "swaps-4444-black", VULKAN(8, 8, 8), .swaps_4444_black = true},
    {.name = "min-max-of-red", .limits = {.api = TX_API_VULKAN, .min_max_of_red_only = true}},
    {.name = "opencl-own-lod", .limits = {.api = TX_API_OPENCL}, .invents_lod = true},
    {.name = "gl-no-anisotropy", GL(8), .most_anisotropy = 1},
    {.name = "gl-steep-mips", GL(8), .path = {.mip = ROUNDED(8)}, .mip_slope = 1.25},
    {.name = "gl-magnifies-to-half", GL(8), .magnifies_to_half = true},
    {.name = "gl-clamps-each-bias", LIMITS(GL, 0, 0, 8, 2), .clamps_each_bias = true},
    {.name = "opencl-embedded",
     .limits = {.api = TX_API_OPENCL, .embedded_profile = true},
     .coarse_conversion = true},

    /* All of them at once, at the least precision that is legal. */
    {.name = "every-freedom", LIMITS(VULKAN, 8, 8, 8, 4), EVERY_FREEDOM, .most_anisotropy = 2},
    {.name = "gl-every-freedom",
     LIMITS(GL, 0, 0, 8, 4),
     EVERY_FREEDOM,
     .mip_slope = 1.25,
     .magnifies_to_half = true,
     .clamps_each_bias = true,
     .srgb_late = true},

    {.name = "opencl-gpu",
     LIMITS(OPENCL, 0, 0, 8, 0),
     .path = {.weights = ROUNDED(8),
              .nearest = ROUNDED(8),
              .float_position = true,
              .wraps_first = true,
              .reciprocal = true}},
};

const size_t tx_legal_model_count = TX_COUNT(tx_legal_models);
