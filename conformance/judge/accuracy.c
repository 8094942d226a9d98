#include "conformance/judge/accuracy.h"

#define MOST_PIXELS 256
/* In periods. Farther out, the coordinate's own rounding swamps the filter's. */
#define NEAR_ORIGIN 2

const tx_measure_info tx_measures[TX_MEASURE_COUNT] = {
    {"filter_unorm8", "codes", "Filtering 8-bit textures", "filter8", "codes"},
    {"filter_float32", "ULP of the largest tap", "Filtering binary32 textures", "filt32", "ULP"},
    {"lod", "levels", "LOD from gradients", "LOD", "levels"},
    {"mip_weight", "levels", "Mip weight at an explicit LOD", "mip", "levels"},
    {"srgb_decode", "codes", "Decoding sRGB", "sRGB", "codes"},
    {"interpolation", "ULP of the largest vertex value", "Interpolating colour", "interp", "ULP"},
    {"blend_unorm8", "codes", "Blending in 8 bits", "blend8", "codes"},
};

typedef struct gauge {
    const tx_case *test;
    const tx_lookup *lookup; /* NULL in a scene */
    const float *exact, *result;
    tx_distribution *errors;
} gauge;

static double ulp_of(const double magnitude)
{
    return ldexp(1, ilogb(tx_max(magnitude, FLT_MIN)) - 23);
}

static bool is_unorm8(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    return info->encoding == TX_ENCODING_UNORM && !info->compression && info->bits[0] == 8;
}

static tx_measure measure_of_lookups(const tx_case *const test)
{
    const tx_texture *const texture = test->map.texture;
    const tx_sampler *const sampler = &test->map.sampler;
    const tx_format_info *const info = tx_format_describe(texture->format);
    if (test->read.operation != TX_OP_SAMPLE || sampler->compare || sampler->reduction ||
        sampler->unnormalized || sampler->max_anisotropy > 1 || info->compression ||
        tx_texture_is_swizzled(texture) || tx_texture_is_cube(texture->type))
        return TX_MEASURE_COUNT;
    if (sampler->mip == TX_MIP_LINEAR && texture->level_count > 1) {
        if (info->encoding != TX_ENCODING_FLOAT || info->channels < 3)
            return TX_MEASURE_COUNT;
        return test->lookups->has_gradients ? TX_MEASURE_LOD : TX_MEASURE_MIP_WEIGHT;
    }
    if ((sampler->mip != TX_MIP_NONE && texture->level_count > 1) || sampler->mag != sampler->min)
        return TX_MEASURE_COUNT;
    /* A border may be rounded to the format, which is no error of the filter's. */
    for (int32_t i = 0; i < tx_texture_axes(texture->type); i++)
        if (sampler->wrap[i] == TX_WRAP_CLAMP_TO_BORDER)
            return TX_MEASURE_COUNT;
    if (sampler->mag == TX_FILTER_NEAREST)
        return info->encoding == TX_ENCODING_SRGB ? TX_MEASURE_SRGB_DECODE : TX_MEASURE_COUNT;
    if (info->encoding == TX_ENCODING_FLOAT && !info->depth)
        return TX_MEASURE_FILTER_FLOAT32;
    return is_unorm8(texture->format) ? TX_MEASURE_FILTER_UNORM8 : TX_MEASURE_COUNT;
}

static tx_measure measure_of_scene(const tx_scene *const scene)
{
    bool blends = false, flat = true;
    for (const tx_draw *draw = scene->draws; draw < scene->draws + scene->draw_count; draw++) {
        if (draw->maps[0].texture || draw->maps[1].texture || draw->output || draw->alpha || draw->location ||
            tx_blend_is_advanced(draw->blend))
            return TX_MEASURE_COUNT;
        blends |= draw->blend != TX_BLEND_NONE;
        flat &= draw->interpolation == TX_INTERPOLATE_FLAT;
    }
    if (scene->target.samples > 1 || scene->target.subsample_count)
        return TX_MEASURE_COUNT;
    if (blends)
        return is_unorm8(scene->target.format) ? TX_MEASURE_BLEND_UNORM8 : TX_MEASURE_COUNT;
    return scene->target.format == TX_FORMAT_RGBA32F && !flat ? TX_MEASURE_INTERPOLATION : TX_MEASURE_COUNT;
}

static void read_with(const gauge *const at, const tx_sampler *const sampler, const tx_operation operation,
                      const tx_lookup *const lookup, float out[1][4])
{
    tx_read read = at->test->read;
    read.operation = operation;
    if (operation == TX_OP_QUERY_LOD)
        read = (tx_read){.operation = operation};
    if (tx_sample(at->test->map.texture, sampler, &read, lookup, 1, out, NULL) != TX_OK)
        out[0][0] = out[0][1] = out[0][2] = out[0][3] = NAN;
}

/* The least and the greatest tap of each channel. */
static void tap_extremes(const gauge *const at, tx_sampler sampler, const tx_lookup *const lookup,
                         float out[2][4])
{
    for (int i = 0; i < 2; i++) {
        sampler.reduction = i ? TX_TAPS_MAX : TX_TAPS_MIN;
        read_with(at, &sampler, TX_OP_SAMPLE, lookup, &out[i]);
    }
}

static void measure_float_filter(const gauge *const at)
{
    float taps[2][4];
    tap_extremes(at, at->test->map.sampler, at->lookup, taps);
    for (int32_t c = 0; c < tx_format_describe(at->test->map.texture->format)->channels; c++) {
        /* On a texel's centre there is one tap, and the device's neighbour may be of any size. */
        const double largest = fmaxf(fabsf(taps[0][c]), fabsf(taps[1][c]));
        if (taps[0][c] != taps[1][c] && isfinite(largest))
            tx_distribution_add(at->errors, ((double)at->result[c] - at->exact[c]) / ulp_of(largest));
    }
}

/* Where two levels are each of one colour, a result's place between them is the LOD that was used. */
static void measure_lod(const gauge *const at)
{
    tx_sampler sampler = at->test->map.sampler;
    float ideal[2][4], levels[2][2][4];
    for (int i = 0; i < 2; i++) {
        sampler.lod_formula = i ? TX_LOD_ELLIPSE_MAJOR : TX_LOD_LONGER_GRADIENT;
        read_with(at, &sampler, TX_OP_QUERY_LOD, at->lookup, &ideal[i]);
    }
    const float first = floorf(ideal[0][0]);
    if (!(ideal[0][0] > first) || fabsf(sampler.lod_bias + at->lookup->bias) > 2)
        return;
    tx_lookup lookup = *at->lookup;
    lookup.has_gradients = false;
    sampler.mag = sampler.min;
    for (int i = 0; i < 2; i++) {
        sampler.min_lod = sampler.max_lod = first + (float)i;
        tap_extremes(at, sampler, &lookup, levels[i]);
    }
    double along = 0, length = 0, offset = 0;
    int flat_channels = 0;
    for (int c = 0; c < 3; c++) {
        const double step = levels[1][0][c] - levels[0][0][c], moved = at->result[c] - levels[0][0][c];
        flat_channels += levels[0][0][c] == levels[0][1][c] && levels[1][0][c] == levels[1][1][c];
        along += step * moved;
        length += step * step;
        offset += moved * moved;
    }
    if (flat_channels < 3 || !(length > 0.01))
        return;
    /* Off the line, another level or texel took part. */
    if (offset - along * along / length > 1e-8 * length || along < 0 || along > length) {
        at->errors->set_apart++;
        return;
    }
    const double errors[2] = {first + along / length - ideal[0][0], first + along / length - ideal[1][0]};
    tx_distribution_add(at->errors, errors[fabs(errors[1]) < fabs(errors[0])]);
}

static double largest_color(const tx_scene *const scene)
{
    double largest = 0;
    for (const tx_draw *draw = scene->draws; draw < scene->draws + scene->draw_count; draw++)
        for (size_t i = 0; i < 4 * draw->vertex_count; i++)
            largest = tx_max(largest, fabsf(draw->vertices[i / 4].color[i % 4]));
    return largest;
}

static void measure_pixel(const gauge *const at, const tx_measure measure, const double unit)
{
    if (measure == TX_MEASURE_FILTER_FLOAT32) {
        measure_float_filter(at);
        return;
    }
    const bool srgb = measure == TX_MEASURE_SRGB_DECODE;
    for (int32_t c = 0; c < tx_imin(4 - srgb, tx_format_describe(tx_case_format(at->test))->channels); c++)
        tx_distribution_add(at->errors,
                            (srgb ? tx_linear_to_srgb(at->result[c]) - tx_linear_to_srgb(at->exact[c])
                                  : (double)at->result[c] - at->exact[c]) /
                                unit);
}

static bool is_near_origin(const gauge *const at)
{
    if (at->lookup)
        for (int32_t i = 0; i < tx_texture_axes(at->test->map.texture->type); i++)
            if (!(fabsf(at->lookup->coord[i]) <= NEAR_ORIGIN))
                return false;
    return true;
}

static bool is_background(const gauge *const at)
{
    bool same = at->test->kind == TX_CASE_SCENE;
    for (int c = 0; c < 4; c++)
        same &= at->exact[c] == at->test->scene.target.clear[c];
    return same;
}

/* Whether the device may have taken another texel, layer or triangle, whose value is no error. */
static bool has_other_choice(const tx_evidence *const evidence, tx_envelope *const envelope,
                             const size_t pixel)
{
    tx_bounds bounds;
    tx_evidence_bounds(evidence, envelope, pixel, &bounds);
    return bounds.count > 1;
}

tx_status tx_accuracy_measure(const tx_evidence *const evidence, const tx_judgement *const judgement,
                              tx_accuracy *const out, tx_error *const error)
{
    static const tx_stage STAGES[TX_MEASURE_COUNT] = {
        TX_STAGE_FILTER,  TX_STAGE_FILTER,        TX_STAGE_LOD,  TX_STAGE_MIP_BLEND,
        TX_STAGE_ADDRESS, TX_STAGE_INTERPOLATION, TX_STAGE_BLEND};
    const tx_case *const test = evidence->test;
    const bool scene = test->kind == TX_CASE_SCENE;
    *out = (tx_accuracy){0};
    if (judgement->verdict >= TX_FAIL || evidence->quantised || test->kind == TX_CASE_PYRAMID)
        return TX_OK;
    const tx_measure measure = scene ? measure_of_scene(&test->scene) : measure_of_lookups(test);
    if (measure == TX_MEASURE_COUNT || (evidence->outcome->own_stages & TX_STAGE_BIT(STAGES[measure])))
        return TX_OK;
    out->measure = measure;
    const bool of_levels = measure == TX_MEASURE_LOD || measure == TX_MEASURE_MIP_WEIGHT;
    tx_envelope *envelope = NULL;
    /* GL's freedom to decode late would count as a choice in every pixel. */
    tx_limits limits = evidence->limits;
    limits.api = measure == TX_MEASURE_SRGB_DECODE ? TX_API_VULKAN : limits.api;
    if (!of_levels &&
        (scene || measure == TX_MEASURE_SRGB_DECODE || tx_texture_is_flat_array(test->map.texture->type)))
        TX_TRY(tx_envelope_create(test, &limits, evidence->outcome,
                                  &(const tx_tolerance){.profile = TX_PROFILE_LEGAL}, &envelope, error));

    const double unit = measure == TX_MEASURE_INTERPOLATION ? ulp_of(largest_color(&test->scene)) : 1.0 / 255;
    const size_t count = scene ? tx_image_pixel_count(evidence->exact) : test->lookup_count;
    /* An odd stride meets every column. */
    for (size_t i = 0; i < count; i += count / MOST_PIXELS | 1) {
        const gauge at = {test, scene ? NULL : &test->lookups[i], evidence->exact->pixels[i],
                          evidence->outcome->image.pixels[i], &out->errors};
        float total = 0;
        for (int c = 0; c < 4; c++)
            total += at.result[c] - at.exact[c];
        if (judgement->classes[i] == TX_PIXEL_UNDEFINED || !is_near_origin(&at) || is_background(&at))
            continue;
        if (!isfinite(total) || (envelope && has_other_choice(evidence, envelope, i)))
            out->errors.set_apart++;
        else if (of_levels)
            measure_lod(&at);
        else
            measure_pixel(&at, measure, unit);
    }
    tx_envelope_destroy(&envelope);
    return TX_OK;
}
