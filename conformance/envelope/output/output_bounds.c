#include "conformance/envelope/output/output_bounds.h"

#include "conformance/envelope/lookup/read_margin.h"
#include "reference/stages/units.h"

#include <string.h>

/* The codes within `tolerance` of a range of codes.  */
static tx_range codes_near(const tx_range codes, const double tolerance)
{
    const double limit = tx_code_tolerance(tolerance);
    return (tx_range){tx_round_up(codes.low - limit), tx_round_down(codes.high + limit)};
}

/* Rounding to a float of five exponent bits may go either way, overflow to either end, and flush denormals.
 */
static double small_float_below(const double x, const int32_t fraction_bits)
{
    const double largest = 0x10000 - (0x8000 >> fraction_bits);
    if (fabs(x) > largest)
        return x > 0 ? largest : -INFINITY;
    if (!(fabs(x) >= TX_LEAST_NORMAL_HALF)) {
        const double steps = (1 << fraction_bits) / TX_LEAST_NORMAL_HALF;
        return x >= 0 ? 0 : floor(x * steps) / steps;
    }
    /* Drops the lower bits of the fraction, after carrying them up if it is negative. */
    const uint64_t dropped = ((uint64_t)1 << (DBL_MANT_DIG - 1 - fraction_bits)) - 1;
    uint64_t bits;
    double below;
    memcpy(&bits, &x, sizeof bits);
    bits = (bits + (x < 0 ? dropped : 0)) & ~dropped;
    memcpy(&below, &bits, sizeof below);
    return below;
}

static tx_range small_floats_near(const tx_range value, const int32_t fraction_bits)
{
    return (tx_range){small_float_below(value.low, fraction_bits),
                      -small_float_below(-value.high, fraction_bits)};
}

/* For a channel with evenly spaced codes, and a value that is in its range. */
static inline tx_range store_in_codes(const tx_rules *const rules, const tx_format format, const int32_t c,
                                      const tx_range value)
{
    const double top = tx_format_scale(format, c), noise = tx_code_noise(format, c);
    const tx_range codes = codes_near(tx_range_widen((tx_range){value.low * top, value.high * top}, noise),
                                      rules->arithmetic.store_codes);
    return (tx_range){codes.low / top, codes.high / top};
}

static tx_range store_range(const tx_rules *const rules, const tx_format format, const int32_t c,
                            const tx_range value)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (c >= info->channels)
        return tx_point(c == 3);
    if (info->encoding == TX_ENCODING_UNORM)
        return store_in_codes(rules, format, c, tx_range_clamp(value, 0, 1));
    if (tx_format_is_float(format) && value.low == -INFINITY && value.high == INFINITY)
        return value;
    const tx_range clamped = tx_range_clamp(value, tx_format_lowest(format, c), tx_format_highest(format, c));
    if (info->encoding == TX_ENCODING_FLOAT)
        return tx_range_widen(clamped, FLT_MIN);
    if (info->encoding == TX_ENCODING_SHARED_EXPONENT)
        return clamped;
    if (tx_format_is_float(format))
        return small_floats_near(clamped, tx_format_fraction_bits(format, c));

    if (!tx_channel_is_srgb(format, c))
        return store_in_codes(rules, format, c, clamped);
    const tx_range encoded =
        tx_range_widen((tx_range){255 * tx_srgb_encode(clamped.low), 255 * tx_srgb_encode(clamped.high)},
                       rules->arithmetic.encode_codes);
    const tx_range codes = tx_range_clamp(codes_near(encoded, rules->arithmetic.store_codes), 0, 255);
    return tx_range_widen((tx_range){tx_srgb_decode(codes.low / 255), tx_srgb_decode(codes.high / 255)},
                          TX_CODE_NOISE / 1000);
}

tx_box tx_store_bounds(const tx_rules *const rules, const tx_format format, const tx_box *const value)
{
    tx_box stored;
    for (int32_t c = 0; c < 4; c++)
        stored.channel[c] = store_range(rules, format, c, value->channel[c]);
    /* Every channel has the steps of the largest. */
    const double largest =
        tx_max(stored.channel[0].high, tx_max(stored.channel[1].high, stored.channel[2].high));
    if (tx_format_table[format].encoding == TX_ENCODING_SHARED_EXPONENT)
        for (int32_t c = 0; c < 3; c++)
            stored.channel[c] = isfinite(largest)
                                    ? tx_range_widen(stored.channel[c], tx_code_size(format, c, largest))
                                    : TX_ANY_VALUE;
    return stored;
}

tx_range tx_operand_bounds(const tx_rules *const rules, const tx_format format, int32_t c,
                           const tx_range value)
{
    /* A tie between two codes may be broken by binary32's rounding. */
    const double tie = 0.002;
    const tx_range computed = tx_range_widen(value, rules->arithmetic.relative * tx_range_magnitude(value));
    const bool absent = c >= tx_format_table[format].channels;
    c = absent ? 0 : c;
    if (tx_format_is_small_float(format))
        return tx_range_hull(computed, small_floats_near(value, tx_format_fraction_bits(format, c)));
    if (tx_format_is_float(format))
        return computed;
    if (tx_channel_is_srgb(format, c) && !absent)
        return tx_range_widen(value, rules->arithmetic.operand_codes *
                                         tx_max(tx_code_size(format, c, tx_range_magnitude(value)),
                                                rules->may.blend_srgb_in_8_bits ? 1.0 / 255 : 0));
    const double top = tx_format_top_code(format, c);
    const tx_range codes = codes_near((tx_range){top * value.low, top * value.high},
                                      rules->arithmetic.operand_codes + tie * tx_max(1, top / 4096));
    return tx_range_hull(computed, (tx_range){codes.low / top, codes.high / top});
}

bool tx_may_export_halves(const tx_rules *const rules, const tx_format format)
{
    return rules->may.export_halves &&
           (tx_format_table[format].bits[0] <= 10 || tx_format_is_small_float(format));
}

tx_box tx_exported_bounds(const tx_rules *const rules, const tx_format format, const tx_box *const color)
{
    tx_box exported = *color;
    if (!tx_may_export_halves(rules, format))
        return exported;
    for (int c = 0; c < 4; c++) {
        tx_range *const range = &exported.channel[c];
        const tx_range halves = small_floats_near(*range, 10);
        *range =
            (tx_range){range->low > 0 ? halves.low : range->low, range->high < 0 ? halves.high : range->high};
    }
    return exported;
}

tx_box tx_written_bounds(const tx_rules *const rules, const tx_format format, const tx_box *const color)
{
    tx_box exported = tx_exported_bounds(rules, format, color);
    /* The value reaches the device as binary32, so it need not be a code exactly. */
    if (!tx_format_is_float(format))
        for (int c = 0; c < 4; c++)
            exported.channel[c] = tx_range_widen(
                exported.channel[c],
                fabs(exported.channel[c].low) == 1 ? 0 : 0x1p-24 * tx_range_magnitude(exported.channel[c]));
    return tx_store_bounds(rules, format, &exported);
}

tx_range tx_stored_depth_bounds(const tx_rules *const rules, const tx_depth_format format,
                                const tx_range depth)
{
    const double top = tx_depth_top_code(format);
    if (top == 0)
        return depth;
    const tx_range codes =
        codes_near((tx_range){depth.low * top, depth.high * top}, rules->arithmetic.store_codes);
    /* At a tolerance of a whole code this holds the depth itself, which a wider buffer would keep. */
    return (tx_range){codes.low / top, codes.high / top};
}

tx_box tx_resolve_bounds(const tx_rules *const rules, const tx_target *const target,
                         const tx_box *const samples)
{
    const int32_t count = tx_imax(target->samples, target->subsample_count);
    const bool drivers = !tx_rules_own(rules, TX_STAGE_RESOLVE) && !target->subsample_count;
    const bool as_codes = drivers && rules->may.resolve_srgb_as_codes;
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
            if (as_codes && tx_channel_is_srgb(target->format, c))
                encoded = tx_range_add(encoded,
                                       (tx_range){tx_srgb_encode(sample.low), tx_srgb_encode(sample.high)});
        }
        tx_range mean = tx_range_divide(sum, tx_point(total));
        if (as_codes && tx_channel_is_srgb(target->format, c))
            mean = tx_range_hull(
                mean, (tx_range){tx_srgb_decode(encoded.low / total), tx_srgb_decode(encoded.high / total)});
        if (drivers && rules->raster.samples == TX_SAMPLES_ANYWHERE)
            mean = hull;
        const double peak = tx_range_magnitude(hull),
                     codes = drivers
                                 ? tx_max(0, rules->arithmetic.resolve_codes - rules->arithmetic.store_codes)
                                 : 0;
        const bool halves = drivers && tx_format_is_small_float(target->format);
        const double error = tx_max(codes * tx_code_size(target->format, c, peak),
                                    halves ? rules->arithmetic.resolve_half * tx_max(peak, 1) : 0);
        result.channel[c] = isfinite(peak)
                                ? tx_range_widen(mean, error + count * rules->arithmetic.relative * peak)
                                : TX_ANY_VALUE;
    }
    return tx_store_bounds(rules, target->format, &result);
}
