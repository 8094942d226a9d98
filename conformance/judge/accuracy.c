#include "conformance/judge/accuracy.h"

#include <string.h>

#define PREFIX "texact.accuracy."

/* The error of a result that is no number. It is the worst in every unit. */
#define WORST_ERROR 0x1p31

/* A level's blue is its number over this. */
#define LEVELS_PER_BLUE 16

/* The scenes' edges are within so many pixels of the target's. */
#define MARGIN 2

/* Bounds vary little from pixel to pixel, and cost far more than errors. */
#define PIXELS_PER_BOUND 5

// clang-format off
const tx_measure_info tx_measures[TX_MEASURE_COUNT] = {
    {"position", "texels", "Position within a texel", "place", "texels", 2, TX_STAGE_FILTER, 2, 1},
    {"filter_unorm8", "codes", "Filtering 8-bit textures", "filter8", "codes", 1, TX_STAGE_FILTER, 4, 255},
    {"filter_float16", "half-float ULP", "Filtering half-float textures", "filt16", "ULP", 1, TX_STAGE_FILTER, 4, 0x1p10},
    {"filter_float32", "ULP of the largest tap", "Filtering binary32 textures", "filt32", "ULP", 1, TX_STAGE_FILTER, 4, 0x1p23},
    {"srgb_decode", "codes", "Decoding sRGB", "sRGB", "codes", 1, TX_STAGE_ADDRESS, 3, 255},
    {"bc_decode", "codes", "Decoding BC1 and BC3", "BC", "codes", 2, TX_STAGE_ADDRESS, 4, 255},
    {"lod", "levels", "LOD from gradients", "LOD", "levels", 2, TX_STAGE_LOD, 1, LEVELS_PER_BLUE},
    {"mip_weight", "levels", "Mip weight at an explicit LOD", "mip", "levels", 1, TX_STAGE_MIP_BLEND, 1, LEVELS_PER_BLUE},
    {"anisotropy", "codes", "Anisotropy, against the ground truth", "aniso", "codes", 1, TX_STAGE_LOD, 4, 255},
    {"interpolation", "ULP of the largest vertex value", "Interpolating colour", "interp", "ULP", 2, TX_STAGE_INTERPOLATION, 4, 0x1p24},
    {"blend_unorm8", "codes", "Blending in 8 bits", "blend8", "codes", 2, TX_STAGE_BLEND, 4, 255},
};
// clang-format on

tx_measure tx_measure_of(const char *const name)
{
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0)
        return TX_MEASURE_COUNT;
    const char *const own = name + strlen(PREFIX);
    const size_t length = strcspn(own, ".");
    tx_measure measure = 0;
    while (measure < TX_MEASURE_COUNT && (strlen(tx_measures[measure].name) != length ||
                                          strncmp(tx_measures[measure].name, own, length) != 0))
        measure++;
    return measure;
}

static bool is_of_levels(const tx_measure measure)
{
    return measure == TX_MEASURE_LOD || measure == TX_MEASURE_MIP_WEIGHT;
}

/* Blue climbs with the levels. Red goes from 0 to 1 and back between them, so it is the finer scale. */
static double lod_of(const float color[4])
{
    const double coarse = LEVELS_PER_BLUE * (double)color[2], even = 2 * rint(coarse / 2);
    const double fine = even + copysign(color[0], coarse - even);
    return fabs(fine - coarse) < 1.0 / 64 ? fine : coarse;
}

static double difference(const tx_measure measure, const double value, const double ideal)
{
    const bool curved = measure == TX_MEASURE_SRGB_DECODE;
    const double gap = curved ? tx_linear_to_srgb(value) - tx_linear_to_srgb(ideal) : value - ideal;
    return isfinite(value) ? gap * tx_measures[measure].scale : WORST_ERROR;
}

static void add_errors(const float result[4], const float ideal[4], tx_accuracy *const out)
{
    for (int32_t c = 0; c < tx_measures[out->measure].channels; c++) {
        const double error = is_of_levels(out->measure) ? lod_of(result) - lod_of(ideal)
                                                        : difference(out->measure, result[c], ideal[c]);
        tx_distribution_add(&out->errors, fabs(error) < WORST_ERROR ? error : WORST_ERROR);
    }
}

static bool is_measured(const tx_image *const image, const tx_case *const test, const size_t pixel)
{
    const int32_t x = (int32_t)(pixel % (size_t)image->width), y = (int32_t)(pixel / (size_t)image->width);
    return test->kind != TX_CASE_SCENE ||
           (tx_imin(x, y) >= MARGIN && x < image->width - MARGIN && y < image->height - MARGIN);
}

static tx_status find_bound(const tx_evidence *const evidence, const tx_image *const ideal,
                            const tx_measure measure, const tx_profile profile, double *const out,
                            tx_error *const error)
{
    tx_envelope *envelope;
    TX_TRY(tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome,
                              &(const tx_tolerance){.profile = profile}, &envelope, error));
    for (size_t i = 0; i < tx_image_pixel_count(ideal); i += PIXELS_PER_BOUND) {
        if (!is_measured(ideal, evidence->test, i))
            continue;
        tx_bounds bounds;
        tx_evidence_bounds(evidence, envelope, i, &bounds);
        const tx_box hull = tx_bounds_hull(&bounds);
        for (int32_t k = 0; k < tx_measures[measure].channels; k++) {
            const int32_t c = is_of_levels(measure) ? 2 : k;
            *out = tx_max(*out, fabs(difference(measure, hull.channel[c].low, ideal->pixels[i][c])));
            *out = tx_max(*out, fabs(difference(measure, hull.channel[c].high, ideal->pixels[i][c])));
        }
    }
    tx_envelope_destroy(&envelope);
    return TX_OK;
}

static tx_status measure_against(const tx_evidence *const evidence, const tx_image *const ideal,
                                 tx_accuracy *const out, tx_error *const error)
{
    for (size_t i = 0; i < tx_image_pixel_count(ideal); i++)
        if (is_measured(ideal, evidence->test, i))
            add_errors(evidence->outcome->image.pixels[i], ideal->pixels[i], out);
    TX_TRY(find_bound(evidence, ideal, out->measure, TX_PROFILE_STRICT, &out->strict, error));
    return find_bound(evidence, ideal, out->measure, TX_PROFILE_LEGAL, &out->legal, error);
}

tx_status tx_accuracy_measure(const tx_evidence *const evidence, tx_accuracy *const out,
                              tx_error *const error)
{
    *out = (tx_accuracy){.measure = tx_measure_of(evidence->test->name)};
    if (out->measure == TX_MEASURE_COUNT || evidence->quantised ||
        (evidence->outcome->own_stages & TX_STAGE_BIT(tx_measures[out->measure].stage)))
        return TX_OK;
    if (out->measure != TX_MEASURE_ANISOTROPY)
        return measure_against(evidence, evidence->exact, out, error);
    /* No specification gives the filter, so the reference's is only one way. */
    tx_case ideal = *evidence->test;
    tx_image truth;
    ideal.map.sampler.footprint = TX_FOOTPRINT_INTEGRAL;
    TX_TRY(tx_case_exact(&ideal, 1, &truth, error));
    const tx_status status = measure_against(evidence, &truth, out, error);
    tx_image_destroy(&truth);
    return status;
}
