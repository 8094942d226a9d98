/* A model's rasteriser settings, blender and resolve. */
#include "conformance/model/model_stages.h"
#include "reference/stages/units.h"

#include <string.h>

const char *const tx_fill_rule_names[] = {"top_left",  "bottom_left", "top_right", "bottom_right",
                                          "all_edges", "no_edges",    NULL};

static double round_varying(const void *const context, const double value)
{
    const tx_model *const model = context;
    if (!tx_model_has(model, TX_FAULT_VARYING_BITS) || value == 0 || !isfinite(value))
        return (float)value;
    const int exponent = ilogb(value) - (int)tx_model_fault(model, TX_FAULT_VARYING_BITS)->amount;
    return ldexp(rint(ldexp(value, -exponent)), exponent);
}

void tx_model_store(const tx_model *const model, const tx_format format, const double value[4],
                    void *const texel)
{
    double rounded[4];
    for (int32_t c = 0; c < 4; c++)
        rounded[c] =
            tx_model_round(format, c, value[c], model->store_truncates ? TX_ROUND_DOWN : TX_ROUND_NONE);
    tx_texel_encode(format, rounded, texel);
}

typedef struct blender {
    const tx_model *model;
    tx_format format;
    double operands[TX_OPERAND_SATURATE][4];
} blender;

static double factor_of(const blender *const unit, tx_factor_terms terms)
{
    if (terms.operand == TX_OPERAND_SATURATE)
        return tx_min(unit->operands[TX_OPERAND_SOURCE][3],
                      factor_of(unit, (tx_factor_terms){TX_OPERAND_DESTINATION, 3, true}));
    if (tx_model_has(unit->model, TX_FAULT_BLEND_FACTOR) && terms.operand == TX_OPERAND_SOURCE &&
        terms.complement)
        terms.operand = TX_OPERAND_DESTINATION;
    const double value = unit->operands[terms.operand][terms.channel];
    const bool clamps = !tx_format_is_float(unit->format) && !unit->model->complement_unclamped;
    return !terms.complement ? value : clamps ? tx_min(1 - value, 1) : 1 - value;
}

static double weighted(const blender *const unit, const tx_operand operand, const tx_blend_factor factor,
                       const int32_t c)
{
    const double product = unit->operands[operand][c] * factor_of(unit, tx_factor_terms_of(factor, c));
    return factor <= TX_FACTOR_ONE ? product
                                   : tx_model_round(unit->format, c, product, unit->model->blend_operands);
}

static double blend_channel(const blender *const unit, const tx_blend_equation *const equation,
                            const int32_t c)
{
    if (equation->op >= TX_BLEND_OP_MIN)
        return (equation->op == TX_BLEND_OP_MIN ? tx_min : tx_max)(unit->operands[TX_OPERAND_SOURCE][c],
                                                                   unit->operands[TX_OPERAND_DESTINATION][c]);
    const tx_factor_terms on_source = tx_factor_terms_of(equation->src, c),
                          on_destination = tx_factor_terms_of(equation->dst, c);
    const bool is_lerp = equation->op == TX_BLEND_OP_ADD && equation->src > TX_FACTOR_ONE &&
                         on_source.operand == on_destination.operand &&
                         on_source.channel == on_destination.channel &&
                         on_source.complement != on_destination.complement;
    if (unit->model->lerps_blend && is_lerp && tx_format_is_float(unit->format)) {
        const tx_rounding rounding = unit->model->blend_operands;
        const double destination = unit->operands[TX_OPERAND_DESTINATION][c];
        const double step =
            tx_model_round(unit->format, c, unit->operands[TX_OPERAND_SOURCE][c] - destination, rounding);
        return destination + tx_model_round(unit->format, c, step * factor_of(unit, on_source), rounding);
    }
    const double from = weighted(unit, TX_OPERAND_SOURCE, equation->src, c),
                 onto = weighted(unit, TX_OPERAND_DESTINATION, equation->dst, c);
    return equation->op == TX_BLEND_OP_ADD        ? from + onto
           : equation->op == TX_BLEND_OP_SUBTRACT ? from - onto
                                                  : onto - from;
}

/* An input as the blender holds it. */
static double admit(const blender *const unit, const int32_t c, const double value, const bool blending)
{
    const double clamped =
        tx_format_is_float(unit->format) ? value : tx_clamp(value, tx_format_lowest(unit->format, 0), 1);
    if (blending && tx_model_has(unit->model, TX_FAULT_BLEND_8_BITS))
        return rint(clamped * 255) / 255;
    return blending ? tx_model_round(unit->format, c, clamped, unit->model->blend_operands) : clamped;
}

static void blend_texel(const void *const context, const tx_format format, const tx_draw *const draw,
                        const double source[4], void *const texel)
{
    const tx_model *const model = context;
    const tx_format_info *const info = tx_format_describe(format);
    const tx_blender equations = tx_draw_blender(draw);
    const bool blending = draw->blend != TX_BLEND_NONE,
               swapped = tx_model_has(model, TX_FAULT_TARGET_SWAPPED) && (info->packed || info->blue_first);
    blender unit = {
        model, tx_model_has(model, TX_FAULT_BLEND_ENCODED) ? tx_format_without_srgb(format) : format, {{0}}};
    double *const d = unit.operands[TX_OPERAND_DESTINATION], result[4];
    if (blending)
        tx_texel_load_units(unit.format, texel, d);
    for (int32_t c = 0; c < 4; c++) {
        double s = (float)(source[swapped && c < 3 ? 2 - c : c] +
                           tx_model_fault(model, TX_FAULT_STORE_OFFSET)->amount / 255);
        if (model->exports_halves && (info->bits[0] <= 11 || info->encoding == TX_ENCODING_HALF))
            s = tx_model_round(TX_FORMAT_RGBA16F, c, s, TX_ROUND_DOWN);
        unit.operands[TX_OPERAND_SOURCE][c] =
            admit(&unit, c, unit.format != format && c < 3 ? tx_linear_to_srgb(s) : s, blending);
        if (!blending)
            continue;
        unit.operands[TX_OPERAND_CONSTANT][c] =
            admit(&unit, c, equations.constant[c], draw->blend == TX_BLEND_EQUATIONS);
        unit.operands[TX_OPERAND_SOURCE1][c] =
            admit(&unit, c, equations.source1[c], draw->blend == TX_BLEND_EQUATIONS);
        d[c] /= tx_format_scale(unit.format, c);
    }
    if (tx_model_has(model, TX_FAULT_TARGET_ALPHA_ZERO) && info->channels < 4)
        d[3] = 0;
    for (int32_t c = 0; c < 4; c++)
        result[c] = blending ? blend_channel(&unit, c < 3 ? &equations.color : &equations.alpha, c)
                             : unit.operands[TX_OPERAND_SOURCE][c];
    if (tx_blend_is_advanced(draw->blend) && model->advanced_halves)
        tx_model_blend_in_halves(draw->blend, model->advanced_halves, unit.operands[TX_OPERAND_SOURCE], d,
                                 result);
    else if (tx_blend_is_advanced(draw->blend))
        tx_blend_advanced(draw->blend, unit.operands[TX_OPERAND_SOURCE], d, (const double[4]){1, 1, 1, 1},
                          result);
    tx_model_store(model, unit.format, result, texel);
}

static void resolve(const void *const context, const tx_format format, const uint8_t *const samples,
                    const int32_t count, void *const texel)
{
    const tx_model *const model = context;
    const bool as_codes = model->srgb_late || tx_model_has(model, TX_FAULT_RESOLVE_ENCODED);
    tx_resolve_texel(as_codes ? tx_format_without_srgb(format) : format, samples, NULL,
                     tx_model_has(model, TX_FAULT_RESOLVE_FIRST) ? 1 : count, texel);
}

static int32_t cover(const void *const context, double alpha, const int32_t samples, const int32_t x,
                     const int32_t y)
{
    static const int BAYER[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    const tx_model *const model = context;
    if (tx_model_has(model, TX_FAULT_ALPHA_TEST))
        return alpha > tx_model_fault(model, TX_FAULT_ALPHA_TEST)->amount ? samples : 0;
    if (tx_model_has(model, TX_FAULT_COVERAGE_INVERTED) && alpha > 0 && alpha < 1)
        alpha = 1 - alpha;
    if (model->dither == TX_DITHER_TILE)
        return 16 * alpha > BAYER[y % 4][x % 4] + 0.5 ? samples : 0;
    const double dither = model->dither == TX_DITHER_QUAD ? (x % 2 + 2 * (y % 2) - 1.5) / 4 : 0;
    return (int32_t)rint(alpha * samples + dither);
}

tx_pipeline tx_model_pipeline(const tx_model *const model, const tx_target *const target,
                              float positions[16][2])
{
    const int32_t bits = tx_model_has(model, TX_FAULT_SUBPIXEL_BITS)
                             ? (int32_t)tx_model_fault(model, TX_FAULT_SUBPIXEL_BITS)->amount
                             : model->subpixel_bits;
    for (int32_t s = 0; s < target->samples; s++) {
        tx_sample_position(target->samples, s, positions[s]);
        if (tx_model_has(model, TX_FAULT_SAMPLES_FLIPPED))
            positions[s][1] = 1 - positions[s][1];
    }
    return (tx_pipeline){.subpixel_bits_dropped = bits ? 8 - bits : 0,
                         .snap_truncates = model->snap_truncates,
                         .guard_band = model->guard_band,
                         .coarse = model->coarse,
                         .coarse_pixel = model->coarse_pixel,
                         .fill_rule = (tx_fill_rule)(tx_model_has(model, TX_FAULT_FILL_RULE)
                                                         ? tx_model_fault(model, TX_FAULT_FILL_RULE)->to
                                                         : model->fill_rule),
                         .sample_positions = (const float(*)[2])positions,
                         .centroid_is_last = model->centroid_is_last,
                         .steps_across_quad = model->steps_across_quad,
                         .depth_bits = (int32_t)tx_model_fault(model, TX_FAULT_DEPTH_BITS)->amount,
                         .context = model,
                         .round_varying = model->float_varyings || tx_model_has(model, TX_FAULT_VARYING_BITS)
                                              ? round_varying
                                              : NULL,
                         .cover = cover,
                         .read = tx_model_read,
                         .blend = blend_texel,
                         .resolve = resolve};
}
