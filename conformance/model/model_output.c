/* A model's rasteriser settings, blender and resolve. */
#include "conformance/model/model_stages.h"
#include "reference/stages/units.h"

#include <string.h>

const char *const tx_fill_rule_names[] = {"top_left",  "bottom_left", "top_right", "bottom_right",
                                          "all_edges", "no_edges",    NULL};

static double round_varying(const void *const context, const double value)
{
    const tx_fault *const fault = &((const tx_model *)context)->fault;
    if (fault->kind != TX_FAULT_VARYING_BITS || value == 0 || !isfinite(value))
        return (float)value;
    const int exponent = ilogb(value) - (int)fault->amount;
    return ldexp(rint(ldexp(value, -exponent)), exponent);
}

/* To the format's own values. Half rounds down towards zero, as Direct3D's does. */
static double round_to_format(const tx_format format, const int32_t c, const double value,
                              const tx_rounding rounding)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    if (rounding == TX_ROUND_NONE || !isfinite(value))
        return value;
    if (encoding == TX_ENCODING_FLOAT)
        return (float)value;
    if (encoding == TX_ENCODING_HALF) {
        const uint16_t nearest = tx_half_from_double(value);
        return tx_half_to_float((uint16_t)(nearest - (rounding == TX_ROUND_DOWN &&
                                                      fabsf(tx_half_to_float(nearest)) > fabs(value))));
    }
    const bool curved = encoding == TX_ENCODING_SRGB && c < 3;
    const double top = curved ? 255 : tx_format_scale(format, c),
                 code = top * (curved ? tx_linear_to_srgb(value) : value);
    const double rounded = tx_quantise(code + 1e-10, (tx_precision){0, rounding}) / top;
    return curved ? tx_srgb_to_linear(rounded) : rounded;
}

void tx_model_store(const tx_model *const model, const tx_format format, const double value[4],
                    void *const texel)
{
    double rounded[4];
    for (int32_t c = 0; c < 4; c++)
        rounded[c] =
            round_to_format(format, c, value[c], model->store_truncates ? TX_ROUND_DOWN : TX_ROUND_NONE);
    tx_texel_encode(format, rounded, texel);
}

static double blend_channel(const tx_model *const model, const tx_format format, const tx_blend blend,
                            const int32_t c, const double s[4], const double d[4])
{
    const double remainder = 1 - (model->fault.kind == TX_FAULT_BLEND_FACTOR ? d[3] : s[3]);
    const double under = round_to_format(format, c, d[c] * remainder, model->blend_operands);
    switch (blend) {
    case TX_BLEND_OVER:
        return s[c] + under;
    case TX_BLEND_STRAIGHT_OVER:
        return (c < 3 ? round_to_format(format, c, s[c] * s[3], model->blend_operands) : s[c]) + under;
    case TX_BLEND_ADD:
        return s[c] + d[c];
    case TX_BLEND_SUBTRACT:
        return s[c] - d[c];
    case TX_BLEND_REVERSE_SUBTRACT:
        return d[c] - s[c];
    case TX_BLEND_MIN:
        return tx_min(s[c], d[c]);
    case TX_BLEND_MAX:
        return tx_max(s[c], d[c]);
    default:
        return s[c];
    }
}

static void blend_texel(const void *const context, tx_format format, const tx_blend blend,
                        const double source[4], void *const texel)
{
    const tx_model *const model = context;
    const tx_fault *const fault = &model->fault;
    const bool as_codes = fault->kind == TX_FAULT_BLEND_ENCODED && format == TX_FORMAT_SRGB8_A8,
               blending = blend != TX_BLEND_NONE;
    format = as_codes ? TX_FORMAT_RGBA8 : format;
    double s[4], d[4], result[4];
    tx_texel_load_units(format, texel, d);
    for (int32_t c = 0; c < 4; c++) {
        s[c] = (float)(source[c] + (fault->kind == TX_FAULT_STORE_OFFSET ? fault->amount / 255 : 0));
        if (model->exports_halves && format != TX_FORMAT_RGBA32F)
            s[c] = round_to_format(TX_FORMAT_RGBA16F, c, s[c], TX_ROUND_DOWN);
        s[c] = tx_clamp(as_codes && c < 3 ? tx_linear_to_srgb(s[c]) : s[c], tx_format_lowest(format),
                        tx_format_highest(format));
        if (blending)
            s[c] = fault->kind == TX_FAULT_BLEND_8_BITS
                       ? rint(s[c] * 255) / 255
                       : round_to_format(format, c, s[c], model->blend_operands);
        d[c] /= tx_format_scale(format, c);
    }
    for (int32_t c = 0; c < 4; c++)
        result[c] = blend_channel(model, format, blend, c, s, d);
    tx_model_store(model, format, result, texel);
}

static void resolve(const void *const context, const tx_format format, const uint8_t *const samples,
                    const int32_t count, void *const texel)
{
    const tx_model *const model = context;
    const bool as_codes =
        format == TX_FORMAT_SRGB8_A8 && (model->srgb_late || model->fault.kind == TX_FAULT_RESOLVE_ENCODED);
    tx_resolve_texel(as_codes ? TX_FORMAT_RGBA8 : format, samples, NULL,
                     model->fault.kind == TX_FAULT_RESOLVE_FIRST ? 1 : count, texel);
}

tx_pipeline tx_model_pipeline(const tx_model *const model, const tx_target *const target,
                              float positions[16][2])
{
    const tx_fault *const fault = &model->fault;
    const int32_t bits =
        fault->kind == TX_FAULT_SUBPIXEL_BITS ? (int32_t)fault->amount : model->subpixel_bits;
    for (int32_t s = 0; s < target->samples; s++) {
        tx_sample_position(target->samples, s, positions[s]);
        if (fault->kind == TX_FAULT_SAMPLES_FLIPPED)
            positions[s][1] = 1 - positions[s][1];
    }
    return (tx_pipeline){
        .subpixel_bits_dropped = bits ? 8 - bits : 0,
        .snap_truncates = model->snap_truncates,
        .guard_band = model->guard_band,
        .coarse = model->coarse,
        .coarse_pixel = model->coarse_pixel,
        .fill_rule = (tx_fill_rule)(fault->kind == TX_FAULT_FILL_RULE ? fault->to : model->fill_rule),
        .sample_positions = (const float(*)[2])positions,
        .context = model,
        .round_varying = model->float_varyings || fault->kind == TX_FAULT_VARYING_BITS ? round_varying : NULL,
        .read = tx_model_read,
        .blend = blend_texel,
        .resolve = resolve};
}
