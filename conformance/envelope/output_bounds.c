#include "conformance/envelope/output_bounds.h"
#include "conformance/envelope/lookup_bounds.h"
#include "reference/stages/units.h"

static bool is_srgb(const tx_format format, const int32_t channel)
{
    return format == TX_FORMAT_SRGB8_A8 && channel < 3;
}

static double srgb_encode(const double x)
{
    return x < 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055;
}
static double srgb_decode(const double x)
{
    return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
}

/* The codes within `reach` of a range of codes. A whole code away is too far: a value that is a code stays.
 */
static tx_range codes_near(const tx_range codes, const double reach)
{
    const double limit = tx_min(reach, 1 - 1e-9) + 1e-12;
    return (tx_range){ceil(codes.low - limit), floor(codes.high + limit)};
}

/* Rounding to half may go either way, overflow to either end, and flush denormals. */
static double half_below(const double x)
{
    if (x > 65504)
        return 65504;
    if (x < -65504)
        return -INFINITY;
    int exponent;
    frexp(tx_max(fabs(x), 0x1p-14), &exponent);
    return x > 0 && x < 0x1p-14 ? 0 : ldexp(floor(ldexp(x, 11 - exponent)), exponent - 11);
}

static tx_range store_range(const tx_rules *const rules, const tx_format format, const int32_t c,
                            const tx_range value)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (c >= info->channels)
        return tx_point(c == 3);
    if (info->encoding == TX_ENCODING_FLOAT)
        return tx_range_widen(value, 0x1p-126);
    if (info->encoding == TX_ENCODING_HALF)
        return (tx_range){half_below(value.low), -half_below(-value.high)};
    const tx_range clamped = tx_range_clamp(value, tx_format_lowest(format), 1);
    if (!is_srgb(format, c)) {
        const double top = tx_format_scale(format, c);
        const tx_range codes =
            codes_near((tx_range){clamped.low * top, clamped.high * top}, rules->arithmetic.store_codes);
        return (tx_range){codes.low / top, codes.high / top};
    }

    const tx_range encoded =
        tx_range_widen((tx_range){255 * srgb_encode(clamped.low), 255 * srgb_encode(clamped.high)},
                       rules->arithmetic.encode_codes);
    const tx_range codes = tx_range_clamp(codes_near(encoded, rules->arithmetic.store_codes), 0, 255);
    return tx_range_widen((tx_range){srgb_decode(codes.low / 255), srgb_decode(codes.high / 255)}, 1e-12);
}

tx_box tx_store_bounds(const tx_rules *const rules, const tx_format format, const tx_box *const value)
{
    tx_box stored;
    for (int32_t c = 0; c < 4; c++)
        stored.channel[c] = store_range(rules, format, c, value->channel[c]);
    return stored;
}

/* A blender need only be as precise as its target, so any operand or product may be rounded to it. */
static tx_range operand(const tx_rules *const rules, const tx_format format, const int32_t c,
                        const tx_range value)
{
    const tx_range computed = tx_range_widen(value, rules->arithmetic.relative * tx_range_magnitude(value));
    if (format == TX_FORMAT_RGBA32F)
        return computed;
    if (format == TX_FORMAT_RGBA16F)
        return tx_range_hull(computed, store_range(rules, format, c, value));
    if (is_srgb(format, c))
        return tx_range_widen(value, rules->arithmetic.operand_codes *
                                         tx_max(tx_code_size(format, c, tx_range_magnitude(value)),
                                                tx_rules_are_strict(rules) ? 0 : 1.0 / 255));
    const tx_range codes =
        codes_near((tx_range){255 * value.low, 255 * value.high}, rules->arithmetic.operand_codes + 0.002);
    return tx_range_hull(computed, (tx_range){codes.low / 255, codes.high / 255});
}

/* AMD hardware passes a shader's output to a narrow target as halves, rounded towards zero. */
static tx_box exported(const tx_rules *const rules, const tx_format format, tx_box color)
{
    if (tx_format_describe(format)->encoding == TX_ENCODING_FLOAT || tx_rules_own(rules, TX_STAGE_BLEND))
        return color;
    for (int c = 0; c < 4; c++) {
        tx_range *const range = &color.channel[c];
        *range = (tx_range){range->low > 0 ? half_below(range->low) : range->low,
                            range->high < 0 ? -half_below(-range->high) : range->high};
    }
    return color;
}

tx_box tx_blend_bounds(const tx_rules *const rules, const tx_format format, const tx_blend blend,
                       const tx_box *const fragment, const tx_box *const destination)
{
    const tx_box source = exported(rules, format, *fragment);
    if (blend == TX_BLEND_NONE)
        return tx_store_bounds(rules, format, &source);
    tx_box s, result;
    for (int32_t c = 0; c < 4; c++)
        s.channel[c] =
            operand(rules, format, c,
                    tx_range_clamp(source.channel[c], tx_format_lowest(format), tx_format_highest(format)));
    const tx_range remainder =
        operand(rules, format, 3, tx_range_add(tx_point(1), tx_range_negate(s.channel[3])));
    for (int32_t c = 0; c < 4; c++) {
        tx_range from = s.channel[c], onto = destination->channel[c];
        if (is_srgb(format, c))
            onto = tx_range_widen(onto, tx_read_margin(rules, format, c, onto, 0));
        if (blend == TX_BLEND_STRAIGHT_OVER && c < 3)
            from = operand(rules, format, c, tx_range_multiply(from, s.channel[3]));
        if (blend == TX_BLEND_OVER || blend == TX_BLEND_STRAIGHT_OVER)
            onto = operand(rules, format, c, tx_range_multiply(onto, remainder));
        if (blend == TX_BLEND_SUBTRACT)
            onto = tx_range_negate(onto);
        if (blend == TX_BLEND_REVERSE_SUBTRACT)
            from = tx_range_negate(from);
        /* D (1 - a) may be worked out as D - D a, whose error is relative to D. */
        tx_range value =
            tx_range_widen(tx_range_add(from, onto),
                           rules->arithmetic.relative * (tx_range_magnitude(from) + tx_range_magnitude(onto) +
                                                         tx_range_magnitude(destination->channel[c])));
        if (blend == TX_BLEND_MIN)
            value = (tx_range){tx_min(from.low, onto.low), tx_min(from.high, onto.high)};
        if (blend == TX_BLEND_MAX)
            value = (tx_range){tx_max(from.low, onto.low), tx_max(from.high, onto.high)};
        result.channel[c] =
            tx_range_is_finite(value) && tx_range_magnitude(value) < FLT_MAX ? value : TX_ANY_VALUE;
    }
    return tx_store_bounds(rules, format, &result);
}

tx_box tx_resolve_bounds(const tx_rules *const rules, const tx_target *const target,
                         const tx_box *const samples)
{
    const int32_t count = tx_imax(target->samples, target->subsample_count);
    const bool drivers = !tx_rules_own(rules, TX_STAGE_RESOLVE) && !target->subsample_count,
               free_hand = drivers && !tx_rules_are_strict(rules);
    tx_box result;
    for (int32_t c = 0; c < 4; c++) {
        tx_range sum = tx_point(0), encoded = tx_point(0), hull = TX_NO_VALUE;
        double total = 0;
        for (int32_t i = 0; i < count; i++) {
            const tx_range sample = samples[i].channel[c];
            const double weight = target->subsample_count ? target->subsamples[i].weight : 1;
            total += weight;
            sum = tx_range_add(sum, tx_range_multiply(sample, tx_point(weight)));
            hull = tx_range_hull(hull, sample);
            if (free_hand && is_srgb(target->format, c))
                encoded =
                    tx_range_add(encoded, (tx_range){srgb_encode(sample.low), srgb_encode(sample.high)});
        }
        tx_range mean = tx_range_divide(sum, tx_point(total));
        if (free_hand && is_srgb(target->format, c))
            mean = tx_range_hull(
                mean, (tx_range){srgb_decode(encoded.low / total), srgb_decode(encoded.high / total)});
        if (drivers && rules->samples == TX_SAMPLES_ANYWHERE)
            mean = hull;
        const double reach = tx_range_magnitude(hull),
                     codes = drivers
                                 ? tx_max(0, rules->arithmetic.resolve_codes - rules->arithmetic.store_codes)
                                 : 0;
        const bool halves = drivers && tx_format_describe(target->format)->encoding == TX_ENCODING_HALF;
        const double error = tx_max(codes * tx_code_size(target->format, c, reach),
                                    halves ? rules->arithmetic.resolve_half * tx_max(reach, 1) : 0);
        result.channel[c] = isfinite(reach)
                                ? tx_range_widen(mean, error + count * rules->arithmetic.relative * reach)
                                : TX_ANY_VALUE;
    }
    return tx_store_bounds(rules, target->format, &result);
}
