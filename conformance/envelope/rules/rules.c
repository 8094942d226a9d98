#include "conformance/envelope/rules/rules.h"

#include "reference/math/elementary.h"

/* VK-GL-CTS's colour thresholds on an 8-bit target, for nearest and for filtered lookups. */
#define CTS_NEAREST_THRESHOLD (1.0 / 127)
#define CTS_FILTER_THRESHOLD (1.0 / 63)

/* Every API lets a device clamp the LOD bias at 2, and none at less. */
#define LEAST_BIAS_LIMIT 2

/* Reported mip weights: on AMD RDNA1, and in the compute stage of Intel Gen9. */
#define FRAGMENT_MIP_SLOPE 1.25
#define COMPUTE_MIP_SLOPE 4

#define BINARY32_ULP 0x1p-23

static const tx_rules STRICT = {
    .position = {.linear_step = 0x1p-8, .nearest_step = 0x1p-8, .on_grid = true},
    .lod = {.step = 0x1p-8, .log_error = 0.008, .wholes_exact = true, .mip_slope = 1},
    .arithmetic = {.relative = 2 * BINARY32_ULP,
                   .conversion = 1.5 * BINARY32_ULP,
                   .srgb_codes = 0.5,
                   .filter_codes = 0.5,
                   .half_codes = 1,
                   .snorm_codes = 1,
                   .store_codes = 0.6,
                   .operand_codes = 0.5,
                   .resolve_codes = 1},
    .subpixel_step = 0x1p-8,
    .snaps_to_nearest = true};

/* What a device advertises plays no part: one that falls short of it gets a warning. */
static tx_rules graphics_rules(const tx_api api, const tx_shader_stage stage)
{
    const double slope = stage == TX_SHADER_FRAGMENT ? FRAGMENT_MIP_SLOPE : COMPUTE_MIP_SLOPE;
    return (tx_rules){.position = {.linear_step = 0x1p-4, .nearest_step = 0x1p-4, .direction = 0x1p-10},
                      .lod = {.step = 0x1p-4,
                              .log_error = TX_STRAIGHT_LINE_LOG_ERROR - 0x1p-4,
                              .cube_error = 0x1p-4,
                              .mip_slope = api == TX_API_VULKAN ? 1 : slope},
                      .arithmetic = {.relative = 1e-5,
                                     .conversion = 1e-5,
                                     .read_codes = 0.5,
                                     .srgb_codes = 1,
                                     .srgb_linear = CTS_NEAREST_THRESHOLD,
                                     .filter_codes = 1,
                                     .filter_share = CTS_FILTER_THRESHOLD,
                                     .half_codes = 64,
                                     .snorm_codes = 4,
                                     .color_error = 0x1p-10,
                                     .store_codes = 1,
                                     .encode_codes = 2,
                                     .operand_codes = 1,
                                     .resolve_codes = 1.5,
                                     .resolve_half = 0.005},
                      .decoding = {.bc_error = 9.0 / 255,
                                   .eac_error = 1.0 / 255,
                                   .astc_error = 2.0 / 255,
                                   .reference_step = 0x1p-16},
                      .subpixel_step = 0x1p-4};
}

static tx_rules legal_rules(const tx_limits *const limits, const tx_shader_stage stage)
{
    if (limits->api != TX_API_OPENCL)
        return graphics_rules(limits->api, stage);
    tx_rules rules = graphics_rules(limits->api, TX_SHADER_COMPUTE);
    rules.position = (tx_position_rules){.linear_step = 0x1p-7, .nearest_step = 0.1};
    rules.arithmetic = STRICT.arithmetic;
    rules.arithmetic.relative = 1e-5;
    rules.arithmetic.conversion = (limits->embedded_profile ? 2 : 1.5) * BINARY32_ULP;
    rules.arithmetic.filter_share = 0x1p-7;
    /* An embedded device may round towards zero. */
    if (limits->embedded_profile)
        rules.arithmetic.store_codes = 1;
    rules.arithmetic.filter_codes = rules.arithmetic.operand_codes = 1;
    return rules;
}

static tx_rules strict_rules(const tx_rules *const legal, const int32_t bits_lost[TX_QUANTITY_COUNT])
{
    tx_rules rules = STRICT;
    const int32_t all = TX_STRICT_BITS - TX_LEGAL_BITS;
    rules.position.linear_step = tx_min(ldexp(STRICT.position.linear_step, bits_lost[TX_QUANTITY_SUBTEXEL]),
                                        legal->position.linear_step);
    rules.position.nearest_step = ldexp(STRICT.position.nearest_step, bits_lost[TX_QUANTITY_SUBTEXEL]);
    rules.lod.step = ldexp(STRICT.lod.step, bits_lost[TX_QUANTITY_LOD]);
    rules.subpixel_step = ldexp(STRICT.subpixel_step, bits_lost[TX_QUANTITY_SUBPIXEL]);
    rules.snaps_to_nearest = bits_lost[TX_QUANTITY_SUBPIXEL] == 0;
    if (bits_lost[TX_QUANTITY_SUBTEXEL] == all)
        rules.position = legal->position;
    if (bits_lost[TX_QUANTITY_LOD] == all)
        rules.lod = legal->lod;
    if (bits_lost[TX_QUANTITY_ARITHMETIC]) {
        rules.arithmetic = legal->arithmetic;
        rules.decoding = legal->decoding;
    }
    return rules;
}

/* Conversions between codes and numbers keep their figures, because the specifications give those. */
static void open_policies(tx_rules *const rules, const tx_api api)
{
    /* Vulkan does ask for 4 bits, and rounding twice is within a reading of that. */
    const double step = api == TX_API_VULKAN ? 0x1p-3 : 0x1p-2;
    rules->position.linear_step = rules->position.nearest_step = rules->lod.step = step;
    rules->lod.log_error = 0x1p-3;
    rules->lod.mip_slope = api == TX_API_VULKAN ? 1 : COMPUTE_MIP_SLOPE;
    tx_arithmetic_rules *const arithmetic = &rules->arithmetic;
    if (api != TX_API_OPENCL)
        arithmetic->srgb_codes = arithmetic->encode_codes = 8;
    arithmetic->filter_share = 0x1p-4;
    arithmetic->resolve_codes = 8;
    arithmetic->resolve_half = 0x1p-5;
    arithmetic->color_error = 0x1p-8;
    arithmetic->coord_error = 0x1p-10;
    rules->decoding.bc_error = 0x1p-4;
    rules->decoding.reference_step = 0x1p-10;
}

tx_rules tx_rules_for(const tx_limits *const limits, const uint32_t own_stages, const tx_shader_stage stage,
                      const tx_tolerance *const tolerance)
{
    const tx_rules legal = legal_rules(limits, stage);
    const bool strict = tolerance->profile == TX_PROFILE_STRICT;
    tx_rules rules = strict ? strict_rules(&legal, tolerance->bits_lost) : legal;
    if (tolerance->profile == TX_PROFILE_FORMULAS)
        open_policies(&rules, limits->api);
    rules.arithmetic.coord_error = ldexp(rules.arithmetic.coord_error, -tolerance->coord_bits_kept);
    rules.api = limits->api;
    rules.profile = tolerance->profile;
    rules.own_stages = own_stages;
    rules.bias_limit =
        limits->max_lod_bias > 0 ? tx_point(limits->max_lod_bias) : (tx_range){LEAST_BIAS_LIMIT, INFINITY};
    if (tx_rules_are_gl(&rules))
        rules.samples = strict ? TX_SAMPLES_REPORTED : TX_SAMPLES_ANYWHERE;
    if (tx_rules_own(&rules, TX_STAGE_LOD)) {
        /* A binary32 log2 of a binary32 length, on a chain of up to 16 levels, is well within this. */
        rules.lod =
            (tx_lod_rules){.step = 0x1p-16, .log_error = 0x1p-16, .wholes_exact = true, .mip_slope = 1};
        rules.bias_limit = tx_point(INFINITY);
    }
    if (tx_rules_own(&rules, TX_STAGE_COVERAGE))
        rules.subpixel_step = STRICT.subpixel_step;
    if (tx_rules_own(&rules, TX_STAGE_INTERPOLATION))
        rules.arithmetic.color_error = rules.arithmetic.coord_error = 0;
    return rules;
}
