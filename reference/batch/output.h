/* From a shaded colour to its texel, with a channel in each lane. */
#ifndef TX_BATCH_OUTPUT_H
#define TX_BATCH_OUTPUT_H

#include "reference/batch/store.h"

/* Of a few operations here and in the plain code, relative to the magnitudes that they meet. */
#define ROUNDING_ERROR 0x1p-49

/* Its error is relative. One that is not small gives NaN, which is uncertain. */
INLINE estimate reciprocal_of(const estimate x)
{
    const rgba value = 1 / x.value, error = x.error * rgba_abs(value);
    return (estimate){rgba_choose((rgba_mask)(error < 0x1p-20), value, rgba_all(NAN)), error};
}

INLINE estimate quotient_of(const estimate above, const estimate reciprocal)
{
    const rgba value = above.value * reciprocal.value;
    return (estimate){value, above.error * rgba_abs(reciprocal.value) + rgba_abs(value) * reciprocal.error};
}

INLINE estimate product_of(const estimate a, const estimate b)
{
    return (estimate){a.value * b.value,
                      (rgba_abs(a.value) + a.error) * b.error + a.error * rgba_abs(b.value)};
}

INLINE estimate alpha_of(const estimate color)
{
    return (estimate){rgba_all(color.value[3]), rgba_all(color.error[3])};
}

INLINE estimate with_alpha(const estimate color, const estimate alpha)
{
    const rgba_mask last = {0, 0, 0, -1};
    return (estimate){rgba_choose(last, alpha.value, color.value),
                      rgba_choose(last, alpha.error, color.error)};
}

INLINE estimate convert_alpha(const tx_alpha conversion, const estimate color)
{
    estimate result = conversion == TX_ALPHA_PREMULTIPLY ? product_of(color, alpha_of(color))
                                                         : quotient_of(color, reciprocal_of(alpha_of(color)));
    result.error += ROUNDING_ERROR * rgba_abs(result.value);
    return with_alpha(result, color);
}

/* A blender's operands, as blend.c admits them, and how it takes each factor from them. */
typedef struct blending {
    estimate operands[TX_OPERAND_SATURATE];
    tx_factor_terms terms[2][2]; /* of the colour and then of alpha: the source's, and the destination's */
    tx_blend_op ops[2];
    bool alike; /* the colour's equation serves alpha too */
    rgba lowest, highest, scale;
} blending;

INLINE estimate admitted(const blending *const state, const estimate x)
{
    return (estimate){rgba_clamp(x.value, state->lowest, state->highest), x.error};
}

static void prepare_blending(const tx_batch_shader *const batched, blending *const state)
{
    const tx_blender blender = tx_draw_blender(batched->shader->draw);
    const bool floats = tx_format_is_float(batched->target);
    state->lowest = rgba_all(floats ? -INFINITY : tx_format_lowest(batched->target, 0));
    state->highest = rgba_all(floats ? INFINITY : 1);
    for (int32_t c = 0; c < 4; c++)
        state->scale[c] = tx_format_scale(batched->target, c);
    state->operands[TX_OPERAND_ZERO] = (estimate){{0}, {0}};
    state->operands[TX_OPERAND_CONSTANT] =
        admitted(state, (estimate){rgba_load_singles(blender.constant), {0}});
    state->operands[TX_OPERAND_SOURCE1] =
        admitted(state, (estimate){rgba_load_singles(blender.source1), {0}});
    for (int i = 0; i < 2; i++) {
        const tx_blend_equation *const equation = i ? &blender.alpha : &blender.color;
        state->terms[i][0] = tx_factor_terms_of(equation->src, 3 * i);
        state->terms[i][1] = tx_factor_terms_of(equation->dst, 3 * i);
        state->ops[i] = equation->op;
    }
    state->alike = blender.color.op == blender.alpha.op && blender.color.src == blender.alpha.src &&
                   blender.color.dst == blender.alpha.dst &&
                   state->terms[0][0].operand != TX_OPERAND_SATURATE &&
                   state->terms[0][1].operand != TX_OPERAND_SATURATE;
}

INLINE estimate factor_of(const blending *const state, const tx_factor_terms terms)
{
    if (terms.operand == TX_OPERAND_SATURATE) {
        const estimate alpha = alpha_of(state->operands[TX_OPERAND_SOURCE]);
        const rgba room =
            rgba_min(1 - alpha_of(state->operands[TX_OPERAND_DESTINATION]).value, state->highest);
        return (estimate){rgba_min(alpha.value, room), alpha.error};
    }
    const estimate x =
        terms.channel ? alpha_of(state->operands[terms.operand]) : state->operands[terms.operand];
    return terms.complement ? (estimate){rgba_min(1 - x.value, state->highest), x.error} : x;
}

/* By the colour's equation, or by alpha's. */
INLINE estimate equation_of(const blending *const state, const int which)
{
    const estimate source = state->operands[TX_OPERAND_SOURCE],
                   under = state->operands[TX_OPERAND_DESTINATION];
    const tx_blend_op op = state->ops[which];
    const rgba peak = rgba_abs(source.value) + rgba_abs(under.value);
    if (op >= TX_BLEND_OP_MIN)
        return (estimate){op == TX_BLEND_OP_MIN ? rgba_min(source.value, under.value)
                                                : rgba_max(source.value, under.value),
                          source.error + ROUNDING_ERROR * peak};
    const estimate from = product_of(source, factor_of(state, state->terms[which][0])),
                   onto = product_of(under, factor_of(state, state->terms[which][1]));
    return (estimate){op == TX_BLEND_OP_ADD        ? from.value + onto.value
                      : op == TX_BLEND_OP_SUBTRACT ? from.value - onto.value
                                                   : onto.value - from.value,
                      from.error + onto.error +
                          ROUNDING_ERROR * (peak + rgba_abs(from.value) + rgba_abs(onto.value))};
}

/* Both colours must be finite. */
INLINE estimate blend(blending *const state, const estimate source, const rgba under)
{
    state->operands[TX_OPERAND_SOURCE] = admitted(state, source);
    state->operands[TX_OPERAND_DESTINATION] = (estimate){under / state->scale, {0}};
    const estimate color = equation_of(state, 0);
    return state->alike ? color : with_alpha(color, equation_of(state, 1));
}

INLINE bool is_finite(const estimate x)
{
    return rgba_lanes((rgba_mask)(rgba_abs(x.value) + x.error < FLT_MAX)) == 15;
}

/* Of the `wanted` pixels, returns those whose texels it is sure of. */
static uint64_t store_colors(const tx_batch_shader *const batched, const tx_quad_batch *const batch,
                             const estimate colors[BLOCK], uint64_t wanted, uint8_t texels[BLOCK][16])
{
    const tx_draw *const draw = batched->shader->draw;
    const tx_texel_loader *const loader = &batched->target_loader;
    const storing target = storing_for(loader);
    blending state;
    if (draw->blend != TX_BLEND_NONE)
        prepare_blending(batched, &state);
    for (uint64_t left = wanted; left; left &= left - 1) {
        const int i = __builtin_ctzll(left);
        estimate color = draw->alpha == TX_ALPHA_KEEP ? colors[i] : convert_alpha(draw->alpha, colors[i]);
        bool sure = is_finite(color);
        if (draw->blend != TX_BLEND_NONE) {
            const rgba under = tx_load_units(loader->layout, loader, batch->under[i], 0);
            color = blend(&state, color, under);
            sure = sure && is_finite((estimate){under, {0}}) && is_finite(color);
        }
        sure = sure && store_if_sure(&target, color, texels[i]);
        wanted &= ~((uint64_t)!sure << i);
    }
    return wanted;
}

#endif
