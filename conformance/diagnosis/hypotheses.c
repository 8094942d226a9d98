#include "conformance/diagnosis/hypotheses.h"
#include "reference/stages/pipeline.h"

// clang-format off
#define NONE {0, 0}
#define ALL {TX_EVERY, TX_EVERY}
// clang-format on
#define LIST(...) {__VA_ARGS__}, TX_COUNT(((const double[]){__VA_ARGS__}))
#define NO_AMOUNT LIST(0)

/* Each row stands for every combination of its ranges and amounts. Earlier rows win ties. */
static const struct family {
    tx_fault_kind kind;
    int32_t which[2], from[2], to[2];
    double amounts[14];
    size_t amount_count;
} FAMILIES[] = {
    {TX_FAULT_STATE_IGNORED, {0, TX_STATE_COUNT - 1}, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_TAP_COMPARE, NONE, {1, TX_TAP_COMPARE_ALWAYS}, {1, TX_TAP_COMPARE_ALWAYS}, NO_AMOUNT},
    {TX_FAULT_FILL_LOST, NONE, {TX_FILLED_BY_COPY, TX_FILLED_BY_STORES}, NONE, NO_AMOUNT},
    {TX_FAULT_LEVELS_LOST, NONE, {1, TX_MAX_LEVELS - 1}, {1, 1}, NO_AMOUNT},
    {TX_FAULT_LEVELS_LOST, NONE, {0, TX_MAX_LEVELS - 1}, NONE, NO_AMOUNT},
    {TX_FAULT_SLICES_LOST, NONE, {1, 6}, {1, 1}, NO_AMOUNT},
    {TX_FAULT_SLICES_LOST, NONE, {0, 11}, NONE, NO_AMOUNT},
    {TX_FAULT_SWIZZLE, NONE, {TX_SWIZZLE_ZERO, TX_SWIZZLE_ONE}, {TX_SWIZZLE_ZERO, TX_SWIZZLE_ONE}, NO_AMOUNT},
    {TX_FAULT_MAP_LOST, {0, 5}, NONE, NONE, LIST(0, 1)},
    {TX_FAULT_OFFSET_SCALED, ALL, NONE, NONE, LIST(2, -1)},
    {TX_FAULT_OFFSET_SCALED, {1, 1}, NONE, NONE, LIST(2)},
    {TX_FAULT_AXIS_FLIPPED, {0, 2}, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_ROW_PITCH, ALL, NONE, NONE, LIST(4, 8, 2, 16, 32, 64, 128, 256)},
    {TX_FAULT_GRADIENT_AXIS, {0, 2}, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_BLEND_INPUT, {0, 1}, NONE, NONE, LIST(0, 1)},
    {TX_FAULT_LOCATION, NONE, {TX_LOCATION_CENTROID, TX_LOCATION_AT_SAMPLE}, NONE, NO_AMOUNT},
    {TX_FAULT_SINGLE_SAMPLE, NONE, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_GRADIENTS_IGNORED, {0, 1}, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_FILTER, {TX_EVERY, 1}, NONE, {0, 1}, NO_AMOUNT},
    /* Of faults that fit equally, the one that loses least comes first. */
    {TX_FAULT_MIP_MODE, NONE, {TX_MIP_NONE, TX_MIP_LINEAR}, {TX_MIP_NEAREST, TX_MIP_LINEAR}, NO_AMOUNT},
    {TX_FAULT_MIP_MODE, NONE, {TX_MIP_NEAREST, TX_MIP_LINEAR}, NONE, NO_AMOUNT},
    {TX_FAULT_BORDER, {0, 3}, NONE, NONE, LIST(0, 1)},
    {TX_FAULT_BORDER, ALL, NONE, NONE, LIST(0, 1)},
    {TX_FAULT_WRAP, {TX_EVERY, 2}, {0, TX_WRAP_COUNT - 1}, {0, TX_WRAP_COUNT - 1}, NO_AMOUNT},
    {TX_FAULT_UNSIGNED_REPEAT, NONE, NONE, NONE, LIST(0, 1024)},
    {TX_FAULT_CUBE_FLIP, {0, 5}, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_SRGB_GAMMA, NONE, NONE, NONE, LIST(1, 2, 2.2)},
    {TX_FAULT_FORMAT, {0, TX_FAMILY_COUNT - 1}, NONE, {0, TX_SLIP_COUNT - 1}, NO_AMOUNT},
    {TX_FAULT_LOD_FORMULA, NONE, NONE, {TX_SCALE_ELLIPSE, TX_SCALE_RULE_COUNT - 1}, NO_AMOUNT},
    {TX_FAULT_CUBE_UNPROJECTED, NONE, NONE, {TX_SCALE_LONGER, TX_SCALE_LARGEST}, NO_AMOUNT},
    {TX_FAULT_FILL_RULE, NONE, NONE, {TX_FILL_ALL_EDGES, TX_FILL_NO_EDGES}, NO_AMOUNT},
    {TX_FAULT_CLIP_PLANE, {0, 1}, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_INTERPOLATION, NONE, {0, TX_INTERPOLATE_FLAT}, {0, TX_INTERPOLATE_FLAT}, NO_AMOUNT},
    {TX_FAULT_DEPTH_TEST_OFF, NONE, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_DEPTH_WRITE, NONE, NONE, {0, 1}, NO_AMOUNT},
    {TX_FAULT_COMPARE, NONE, {0, TX_COMPARE_ALWAYS}, {0, TX_COMPARE_ALWAYS}, NO_AMOUNT},
    {TX_FAULT_BLEND, NONE, ALL, NONE, NO_AMOUNT},
    {TX_FAULT_BLEND, NONE, {1, TX_BLEND_STRAIGHT_OVER}, {1, TX_BLEND_STRAIGHT_OVER}, NO_AMOUNT},
    {TX_FAULT_BLEND,
     NONE,
     {TX_BLEND_MULTIPLY, TX_BLEND_COUNT - 1},
     {TX_BLEND_MULTIPLY, TX_BLEND_COUNT - 1},
     NO_AMOUNT},
    {TX_FAULT_BLEND_OP, NONE, {0, TX_BLEND_OP_COUNT - 1}, {0, TX_BLEND_OP_COUNT - 1}, NO_AMOUNT},
    {TX_FAULT_FACTOR, NONE, {0, TX_FACTOR_COUNT - 1}, {0, TX_FACTOR_COUNT - 1}, NO_AMOUNT},
    {TX_FAULT_DEPTH_BITS, NONE, NONE, NONE, LIST(8, 12, 16)},
    {TX_FAULT_WEIGHT_BITS, NONE, NONE, NONE, LIST(1, 2, 3, 4, 5, 6, 7)},
    {TX_FAULT_LAST_LEVEL_LOST, NONE, NONE, NONE, NO_AMOUNT},
    {TX_FAULT_MIP_BITS, NONE, NONE, NONE, LIST(1, 2, 3, 4, 5, 6, 7)},
    {TX_FAULT_SUBPIXEL_BITS, NONE, NONE, NONE, LIST(1, 2, 3, 4, 5, 6, 7)},
    {TX_FAULT_NEAREST_BITS, NONE, NONE, NONE, LIST(7, 6, 5, 4, 3, 2, 1)},
    {TX_FAULT_LOG_LINEAR, NONE, NONE, NONE, LIST(2, 1, 4)},
    {TX_FAULT_ANISOTROPY_ONE_TAP, NONE, NONE, {0, 1}, NO_AMOUNT},
    {TX_FAULT_FOOTPRINT_SHIFT, {TX_EVERY, 1}, NONE, NONE, LIST(-4, -1, 1, 4)},
    {TX_FAULT_COORD_BITS, NONE, NONE, NONE, LIST(8, 10, 12, 14, 16)},
    {TX_FAULT_VARYING_BITS, NONE, NONE, NONE, LIST(7, 10, 13, 16)},
    {TX_FAULT_SHIFT, {TX_EVERY, 2}, NONE, NONE, LIST(-1, -0.5, -0.125, -0.03125, 0.03125, 0.125, 0.5, 1)},
    {TX_FAULT_SHIFT, {TX_EVERY, 2}, {TX_REGION_NEGATIVE, TX_REGION_COUNT - 1}, NONE, LIST(-1, 1)},
    {TX_FAULT_LOD_OFFSET, ALL, NONE, NONE,
     LIST(-2, -1, -0.5, -0.25, -0.125, -0.03125, 0.03125, 0.125, 0.25, 0.5, 1, 2)},
    {TX_FAULT_MIP_SLOPE, NONE, NONE, NONE, LIST(-1, 1.25, 2, 4)},
    {TX_FAULT_VERTEX_SHIFT,
     {TX_EVERY, 1},
     NONE,
     NONE,
     LIST(-1, -0.5, -0.125, -0.03125, 0.03125, 0.125, 0.5, 1)},
    {TX_FAULT_ALPHA_TEST, NONE, NONE, NONE, LIST(0.5, 0, 0.75)},
    {TX_FAULT_COLOR_OFFSET, NONE, NONE, NONE, LIST(-8, -2, -0.5, 0.5, 2, 8)},
    {TX_FAULT_STORE_OFFSET, NONE, NONE, NONE, LIST(-8, -2, -1, 1, 2, 8)},
    {TX_FAULT_COLOR_GAIN, NONE, NONE, NONE, LIST(0.5, 0.9, 0.98, 255.0 / 256, 256.0 / 255, 1.02, 1.1, 2)},
    {TX_FAULT_FILTER_GAIN, {0, TX_FAMILY_COUNT - 1}, NONE, NONE, LIST(0.9, 0.96, 1.015, 1.1)},
};

bool tx_fault_is_tunable(const tx_fault *const fault)
{
    switch (fault->kind) {
    case TX_FAULT_SHIFT:
        return fault->from == TX_REGION_ALL;
    case TX_FAULT_MIP_SLOPE:
        return fault->amount > 0;
    case TX_FAULT_FOOTPRINT_SHIFT:
    case TX_FAULT_LOD_OFFSET:
    case TX_FAULT_VERTEX_SHIFT:
    case TX_FAULT_COLOR_OFFSET:
    case TX_FAULT_STORE_OFFSET:
    case TX_FAULT_COLOR_GAIN:
    case TX_FAULT_FILTER_GAIN:
        return true;
    default:
        return false;
    }
}

static size_t add(const tx_case *const test, const tx_fault fault, tx_fault *const out, const size_t count)
{
    if (count == TX_MAX_HYPOTHESES || !tx_fault_applies(&fault, test))
        return count;
    out[count] = fault;
    return count + 1;
}

size_t tx_hypotheses_for(const tx_case *const test, tx_fault out[TX_MAX_HYPOTHESES])
{
    size_t count = 0;
    /* A kind with no row has no parameters. */
    for (tx_fault_kind kind = TX_FAULT_FEATURE_IGNORED + 1; kind < TX_FAULT_KIND_COUNT; kind++) {
        bool listed = false;
        for (size_t i = 0; i < TX_COUNT(FAMILIES); i++)
            listed = listed || FAMILIES[i].kind == kind;
        if (!listed)
            count = add(test, (tx_fault){.kind = kind}, out, count);
    }
    for (const struct family *family = FAMILIES; family < FAMILIES + TX_COUNT(FAMILIES); family++)
        for (int32_t which = family->which[0]; which <= family->which[1]; which++)
            for (int32_t from = family->from[0]; from <= family->from[1]; from++)
                for (int32_t to = family->to[0]; to <= family->to[1]; to++)
                    for (size_t i = 0; i < family->amount_count; i++)
                        count = add(test, (tx_fault){family->kind, which, from, to, family->amounts[i]}, out,
                                    count);
    /* These say the least. */
    for (uint64_t features = tx_case_features(test); features; features &= features - 1)
        count =
            add(test, (tx_fault){.kind = TX_FAULT_FEATURE_IGNORED, .which = 1 << __builtin_ctzll(features)},
                out, count);
    return count;
}
