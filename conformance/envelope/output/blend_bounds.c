#include "conformance/envelope/output/blend_bounds.h"

#include "conformance/envelope/lookup/read_margin.h"
#include "reference/stages/units.h"

typedef struct blending {
    const tx_rules *rules;
    tx_format format;
    tx_box operands[TX_OPERAND_SATURATE]; /* clamped, but not yet rounded */
} blending;

static tx_range rounded(const blending *const at, const int32_t c, const tx_range value)
{
    return tx_operand_bounds(at->rules, at->format, c, value);
}

/* Normalised targets clamp their inputs. Direct3D lets an unsigned float do so too. */
static tx_range admitted(const blending *const at, const tx_range value, const bool constant)
{
    const tx_range clamped =
        tx_range_clamp(value, tx_format_lowest(at->format, 0), tx_format_highest(at->format, 0));
    if (!tx_format_is_float(at->format))
        return clamped;
    return tx_range_hull(value, constant && at->rules->may.clamp_float_constant ? tx_range_clamp(value, 0, 1)
                                                                                : clamped);
}

/* Channel `from` of an operand, as it enters the sum for channel `c`. Where the two differ in width, good
 * hardware keeps the precision of the result, and any keeps that of one of them. */
static tx_range operand_for(const blending *const at, const tx_operand operand, const int32_t from,
                            const int32_t c)
{
    const tx_range value = at->operands[operand].channel[from];
    const tx_format_info *const info = &tx_format_table[at->format];
    const tx_range own = operand == TX_OPERAND_DESTINATION ? value : rounded(at, from, value);
    if (info->bits[from] == info->bits[c])
        return own;
    return at->rules->may.keep_operand_width ? tx_range_hull(own, rounded(at, c, value))
                                             : rounded(at, c, value);
}

static tx_range factor_range(const blending *const at, const tx_factor_terms terms, const int32_t c)
{
    if (terms.operand == TX_OPERAND_SATURATE)
        return tx_range_min(factor_range(at, (tx_factor_terms){TX_OPERAND_SOURCE, 3, false}, c),
                            factor_range(at, (tx_factor_terms){TX_OPERAND_DESTINATION, 3, true}, c));
    const tx_range value = operand_for(at, terms.operand, terms.channel, c);
    if (!terms.complement)
        return value;
    const bool alike = tx_format_table[at->format].bits[terms.channel] == tx_format_table[at->format].bits[c];
    const tx_range complement = rounded(at, alike ? terms.channel : c, tx_range_complement(value));
    /* Vulkan and GL clamp a signed format's complement to 1, but hardware follows Direct3D, which does not.
     */
    return tx_format_is_float(at->format) ? complement
                                          : (tx_range){tx_min(complement.low, 1), complement.high};
}

static tx_range weighted(const blending *const at, const tx_range value, const tx_blend_factor factor,
                         const int32_t c)
{
    const tx_factor_terms terms = tx_factor_terms_of(factor, c);
    if (terms.operand == TX_OPERAND_ZERO)
        return terms.complement ? value : tx_range_multiply(value, tx_point(0));
    return rounded(at, c, tx_range_multiply(value, factor_range(at, terms, c)));
}

/* What the roundings of another form may add to those of the two products. With a factor a in both terms,
 * that is D + (S - D) a or (S + D) a. With 1 - a in only one, it is D - D a. Only a small float's roundings
 * are relative and large enough to matter. */
static double rearrangement_error(const blending *const at, const tx_blend_equation *const equation,
                                  const int32_t c)
{
    if (!at->rules->may.rearrange_blend || !tx_format_is_small_float(at->format) ||
        c >= tx_format_table[at->format].channels)
        return 0;
    const tx_factor_terms terms[2] = {tx_factor_terms_of(equation->src, c),
                                      tx_factor_terms_of(equation->dst, c)};
    const tx_range values[2] = {at->operands[TX_OPERAND_SOURCE].channel[c],
                                at->operands[TX_OPERAND_DESTINATION].channel[c]};
    const bool shared = terms[0].operand == terms[1].operand && terms[0].channel == terms[1].channel;
    const bool subtracts = (terms[0].complement != terms[1].complement) == (equation->op == TX_BLEND_OP_ADD);
    const tx_range both = (subtracts ? tx_range_subtract : tx_range_add)(values[0], values[1]);
    double error = 0;
    for (int i = 0; i < 2; i++) {
        if (terms[i].operand == TX_OPERAND_ZERO || !(shared || terms[i].complement))
            continue;
        const tx_range factor = factor_range(at, terms[i], c);
        const double weight = tx_range_magnitude(tx_range_hull(factor, tx_range_complement(factor)));
        error += tx_code_size(at->format, c, weight * tx_range_magnitude(shared ? both : values[i]));
    }
    return error;
}

static tx_range blend_channel(const blending *const at, const tx_blend_equation *const equation,
                              const int32_t c)
{
    const tx_range source = operand_for(at, TX_OPERAND_SOURCE, c, c),
                   destination = at->operands[TX_OPERAND_DESTINATION].channel[c];
    if (equation->op >= TX_BLEND_OP_MIN)
        return (equation->op == TX_BLEND_OP_MIN ? tx_range_min : tx_range_max)(source, destination);
    const tx_range from = weighted(at, source, equation->src, c),
                   onto = weighted(at, destination, equation->dst, c);
    const tx_range sum =
        tx_range_add(equation->op == TX_BLEND_OP_REVERSE_SUBTRACT ? tx_range_negate(from) : from,
                     equation->op == TX_BLEND_OP_SUBTRACT ? tx_range_negate(onto) : onto);
    /* D (1 - a) may be worked out as D - D a, whose error is relative to D, and likewise for the source. */
    const bool source_complemented =
        equation->src > TX_FACTOR_ONE && tx_factor_terms_of(equation->src, c).complement;
    return tx_range_widen(sum, rearrangement_error(at, equation, c) +
                                   at->rules->arithmetic.relative *
                                       (tx_range_magnitude(from) + tx_range_magnitude(onto) +
                                        tx_range_magnitude(destination) +
                                        (source_complemented ? tx_range_magnitude(source) : 0)));
}

static tx_box blend(const tx_rules *const rules, const tx_format format, const tx_draw *const draw,
                    const tx_box *const source, const tx_box *const destination)
{
    const tx_blender blender = tx_draw_blender(draw);
    blending at = {.rules = rules, .format = format};
    tx_box second = {0}, result;
    for (int32_t c = 0; c < 4; c++)
        second.channel[c] = tx_point(blender.source1[c]);
    if (draw->blend == TX_BLEND_EQUATIONS)
        second = tx_exported_bounds(rules, format, &second);
    for (int32_t c = 0; c < 4; c++) {
        const tx_range stored = destination->channel[c];
        at.operands[TX_OPERAND_SOURCE].channel[c] = admitted(&at, source->channel[c], false);
        at.operands[TX_OPERAND_SOURCE1].channel[c] = admitted(&at, second.channel[c], false);
        at.operands[TX_OPERAND_CONSTANT].channel[c] = admitted(&at, tx_point(blender.constant[c]), true);
        at.operands[TX_OPERAND_DESTINATION].channel[c] =
            tx_channel_is_srgb(format, c)
                ? tx_range_widen(stored, tx_read_margin(rules, format, c, stored, 0))
                : stored;
    }
    if (tx_blend_is_advanced(draw->blend))
        return tx_advanced_blend_bounds(rules, format, draw->blend, &at.operands[TX_OPERAND_SOURCE],
                                        &at.operands[TX_OPERAND_DESTINATION]);
    for (int32_t c = 0; c < 4; c++)
        result.channel[c] = blend_channel(&at, c < 3 ? &blender.color : &blender.alpha, c);
    return result;
}

tx_box tx_blend_bounds(const tx_rules *const rules, const tx_format format, const tx_draw *const draw,
                       const tx_box *const fragment, const tx_box *const destination)
{
    tx_box result = tx_exported_bounds(rules, format, fragment);
    if (draw->blend != TX_BLEND_NONE)
        result = blend(rules, format, draw, &result, destination);
    if (draw->blend != TX_BLEND_NONE)
        for (int32_t c = 0; c < 4; c++)
            if (!(tx_range_is_finite(fragment->channel[c]) && tx_range_is_finite(fragment->channel[3]) &&
                  tx_range_is_finite(result.channel[c]) && tx_range_magnitude(result.channel[c]) < FLT_MAX))
                result.channel[c] = TX_ANY_VALUE;
    result = tx_store_bounds(rules, format, &result);
    for (int32_t c = 0; c < 4; c++)
        if ((draw->kept_channels >> c) & 1)
            result.channel[c] = destination->channel[c];
    return result;
}
