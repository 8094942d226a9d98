/* Blend factors and operations, and the resolve. Vulkan framebuffer-blending; GL 17.3.6. */
#include "reference/stages/addressing.h"
#include "reference/stages/blending.h"
#include "reference/stages/units.h"

#include <string.h>

tx_blender tx_draw_blender(const tx_draw *const draw)
{
    if (draw->blend == TX_BLEND_EQUATIONS)
        return draw->blender;
    tx_blend_equation equation = {TX_FACTOR_ONE, TX_FACTOR_ZERO, TX_BLEND_OP_ADD};
    if (draw->blend == TX_BLEND_OVER || draw->blend == TX_BLEND_STRAIGHT_OVER)
        equation.dst = TX_FACTOR_ONE_MINUS_SRC_ALPHA;
    if (draw->blend >= TX_BLEND_ADD && draw->blend <= TX_BLEND_MAX)
        equation =
            (tx_blend_equation){TX_FACTOR_ONE, TX_FACTOR_ONE, (tx_blend_op)(draw->blend - TX_BLEND_ADD)};
    tx_blender blender = {.color = equation, .alpha = equation};
    if (draw->blend == TX_BLEND_STRAIGHT_OVER)
        blender.color.src = TX_FACTOR_SRC_ALPHA;
    return blender;
}

tx_factor_terms tx_factor_terms_of(const tx_blend_factor factor, const int32_t channel)
{
    if (factor <= TX_FACTOR_ONE || (factor == TX_FACTOR_SRC_ALPHA_SATURATE && channel == 3))
        return (tx_factor_terms){TX_OPERAND_ZERO, channel, factor != TX_FACTOR_ZERO};
    if (factor == TX_FACTOR_SRC_ALPHA_SATURATE)
        return (tx_factor_terms){TX_OPERAND_SATURATE, 3, false};
    /* The rest come in pairs, of a value and its complement. */
    static const struct {
        tx_operand operand;
        bool alpha;
    } PAIRS[] = {{TX_OPERAND_SOURCE, false},     {TX_OPERAND_DESTINATION, false}, {TX_OPERAND_SOURCE, true},
                 {TX_OPERAND_DESTINATION, true}, {TX_OPERAND_CONSTANT, false},    {TX_OPERAND_CONSTANT, true},
                 {TX_OPERAND_SOURCE1, false},    {TX_OPERAND_SOURCE1, true}};
    const int32_t place = (int32_t)factor - TX_FACTOR_SRC_COLOR - (factor > TX_FACTOR_SRC_ALPHA_SATURATE);
    return (tx_factor_terms){PAIRS[place / 2].operand, PAIRS[place / 2].alpha ? 3 : channel, place % 2};
}

/* The destination is in units and the rest are linear. All are clamped as the format asks. */
typedef struct operands {
    double values[TX_OPERAND_SATURATE][4];
    double scale[4];
    bool normalised;
} operands;

/* A factor that reads the destination is a quotient, which stays exact if it is not worked out. */
typedef struct fraction {
    tx_wide above;
    double below;
} fraction;

static fraction factor_of(const operands *const from, const tx_factor_terms terms)
{
    if (terms.operand == TX_OPERAND_SATURATE) {
        const fraction room = factor_of(from, (tx_factor_terms){TX_OPERAND_DESTINATION, 3, true});
        const fraction alpha = factor_of(from, (tx_factor_terms){TX_OPERAND_SOURCE, 3, false});
        return tx_wide_less(room.above, tx_two_product(alpha.above.hi, room.below)) ? room : alpha;
    }
    const double value = from->values[terms.operand][terms.channel];
    const double one = terms.operand == TX_OPERAND_DESTINATION ? from->scale[terms.channel] : 1;
    if (!terms.complement)
        return (fraction){tx_widen(value), one};
    /* In a signed format, the complement is clamped too. */
    return (fraction){from->normalised && value < 0 ? tx_widen(one) : tx_two_sum(one, -value), one};
}

/* In units. Wide arithmetic keeps cancellation and ties exact. */
static double blend_channel(const operands *const from, const tx_blend_equation *const equation,
                            const int32_t c)
{
    double s = from->values[TX_OPERAND_SOURCE][c], d = from->values[TX_OPERAND_DESTINATION][c];
    if (equation->op >= TX_BLEND_OP_MIN)
        return (equation->op == TX_BLEND_OP_MIN ? tx_min : tx_max)(d, s * from->scale[c]);
    s = equation->op == TX_BLEND_OP_REVERSE_SUBTRACT ? -s : s;
    d = equation->op == TX_BLEND_OP_SUBTRACT ? -d : d;
    const fraction of_s = factor_of(from, tx_factor_terms_of(equation->src, c)),
                   of_d = factor_of(from, tx_factor_terms_of(equation->dst, c));
    if (!(fabs(s) + fabs(d) + fabs(of_s.above.hi) + fabs(of_d.above.hi) < 0x1p400))
        return s * of_s.above.hi + d * of_d.above.hi;
    const tx_wide sum = tx_wide_add(
        tx_wide_scale(tx_wide_scale(of_s.above, from->scale[c] * of_d.below), s),
        tx_wide_scale(of_d.below == 1 && of_s.below == 1 ? of_d.above : tx_wide_scale(of_d.above, of_s.below),
                      d));
    const double below = of_s.below * of_d.below;
    return tx_wide_narrow(below == 1 ? sum : tx_wide_divide(sum, tx_widen(below)));
}

static double admitted(const tx_format format, const double value)
{
    return tx_format_is_float(format) ? value
                                      : tx_clamp(tx_finite_value(value), tx_format_lowest(format, 0), 1);
}

static void blend_units(const tx_format format, const tx_draw *const draw, const double source[4],
                        const void *const texel, double units[4])
{
    const tx_blender blender = tx_draw_blender(draw);
    operands from = {.normalised = !tx_format_is_float(format)};
    tx_texel_load_units(format, texel, from.values[TX_OPERAND_DESTINATION]);
    for (int32_t c = 0; c < 4; c++) {
        from.scale[c] = tx_format_scale(format, c);
        from.values[TX_OPERAND_SOURCE][c] = admitted(format, source[c]);
        from.values[TX_OPERAND_CONSTANT][c] = admitted(format, blender.constant[c]);
        from.values[TX_OPERAND_SOURCE1][c] = admitted(format, blender.source1[c]);
    }
    if (tx_blend_is_advanced(draw->blend)) {
        tx_blend_advanced(draw->blend, from.values[TX_OPERAND_SOURCE], from.values[TX_OPERAND_DESTINATION],
                          from.scale, units);
        return;
    }
    for (int32_t c = 0; c < 4; c++)
        units[c] = blend_channel(&from, c < 3 ? &blender.color : &blender.alpha, c);
}

void tx_blend_texel(const tx_format format, const tx_draw *const draw, const double source[4],
                    void *const texel)
{
    double units[4];
    if (draw->blend != TX_BLEND_NONE)
        blend_units(format, draw, source, texel, units);
    if (draw->blend == TX_BLEND_NONE)
        for (int32_t c = 0; c < 4; c++)
            units[c] = admitted(format, source[c]) * tx_format_scale(format, c);
    tx_texel_store_units(format, units, texel);
}

void tx_resolve_texel(const tx_format format, const uint8_t *const samples, const tx_subsample *const weights,
                      const int32_t count, void *const texel)
{
    tx_sum sums[4] = {{0}};
    tx_wide total = {0, 0};
    double units[4];
    for (int32_t i = 0; i < count; i++) {
        const tx_wide weight = tx_widen(weights ? weights[i].weight : 1);
        tx_texel_load_units(format, samples + (ptrdiff_t)i * tx_format_describe(format)->bytes, units);
        for (int c = 0; c < 4; c++)
            tx_sum_add_product(&sums[c], units[c], &weight, 1);
        total = tx_wide_add(total, weight);
    }
    for (int c = 0; c < 4; c++)
        units[c] = tx_sum_divide(&sums[c], total);
    tx_texel_store_units(format, units, texel);
}
