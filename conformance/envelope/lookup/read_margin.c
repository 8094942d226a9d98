#include "conformance/envelope/lookup/read_margin.h"

bool tx_decodes_in_real_numbers(const tx_format_info *const info)
{
    return info->compression && info->compression <= TX_COMPRESSION_BC5;
}

double tx_code_size(const tx_format format, const int32_t channel, const double magnitude)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (tx_format_is_float(format))
        return ldexp(tx_max(magnitude, info->encoding == TX_ENCODING_FLOAT ? FLT_MIN : TX_LEAST_NORMAL_HALF),
                     -tx_format_fraction_bits(format, channel));
    /* The slope of the sRGB curve, taken a little above the value so that it holds for a whole code. */
    if (tx_channel_is_srgb(format, channel))
        return tx_max(1 / 12.92, 2.33 * pow(magnitude + 0.0004, 7.0 / 12)) / 255;
    /* These have no codes of their own, and are commonly decoded to 8 bits. */
    if (tx_decodes_in_real_numbers(info) || info->compression == TX_COMPRESSION_ASTC)
        return info->encoding == TX_ENCODING_SNORM ? 1.0 / 127 : 1.0 / 255;
    return 1 / tx_format_scale(format, channel);
}

tx_margin_terms tx_margin_terms_of(const tx_rules *const rules, const tx_format format, const int32_t channel)
{
    const tx_format_info *const info = &tx_format_table[format];
    const tx_arithmetic_rules *const allowed = &rules->arithmetic;
    const bool floats = tx_format_is_float(format);
    tx_margin_terms terms = {0};
    if (tx_format_is_integer(format))
        return terms;
    if (info->encoding == TX_ENCODING_FLOAT) {
        terms.conversion = FLT_MIN;
    } else if (floats) {
        /* The smaller floats are filtered as halves, which have 10 fraction bits. */
        terms.flushing = rules->may.flush_halves ? TX_LEAST_NORMAL_HALF : 0;
        terms.code_per_peak = allowed->half_codes * 0x1p-10;
        terms.code = terms.code_per_peak * TX_LEAST_NORMAL_HALF;
    } else if (tx_channel_is_srgb(format, channel)) {
        terms.conversion = allowed->srgb_linear;
        terms.curve_codes = allowed->srgb_codes;
        terms.code = 1.0 / 255;
    } else {
        terms.conversion_per_peak = allowed->conversion;
    }
    if (!floats && !tx_channel_is_srgb(format, channel) && channel < info->channels) {
        /* Narrow channels are widened to 8 bits and filtered there. */
        const bool narrow = info->bits[channel] < 8;
        const double code = narrow ? 1.0 / 255 : tx_code_size(format, channel, 1);
        terms.conversion = code * tx_max(allowed->read_codes, narrow && rules->may.widen_narrow_channels);
        if (info->bits[channel] == 24 && rules->may.round_uploaded_depth)
            terms.conversion += code;
        terms.code = code * (info->encoding == TX_ENCODING_SNORM ? allowed->snorm_codes : 1);
    }
    const bool halves = floats && info->encoding != TX_ENCODING_FLOAT;
    terms.range_per_peak = halves ? allowed->half_range : floats || allowed->share_of_peak;
    terms.range_per_spread = floats && !allowed->share_of_peak;
    terms.range = terms.range_per_peak > 0 ? 0 : 1 - tx_format_lowest(format, channel);
    return terms;
}

double tx_read_margin(const tx_rules *const rules, const tx_format format, const int32_t channel,
                      const tx_range taps, const int32_t stages)
{
    const double peak = tx_range_magnitude(taps), spread = taps.high - taps.low;
    if (!isfinite(peak) || tx_format_is_integer(format))
        return 0;
    const tx_arithmetic_rules *const allowed = &rules->arithmetic;
    const tx_margin_terms terms = tx_margin_terms_of(rules, format, channel);
    double conversion = terms.conversion_per_peak * peak + terms.conversion;
    if (tx_range_abs(taps).low < TX_LEAST_NORMAL_HALF)
        conversion += terms.flushing;
    if (terms.curve_codes > 0)
        conversion = tx_max(conversion, terms.curve_codes * tx_code_size(format, channel, peak));
    if (stages == 0)
        return conversion;
    /* Each stage rounds its result to the format; or each after the first, its product of weights to 8 bits.
     */
    const double code = tx_max(terms.code, terms.code_per_peak * peak);
    const double by_stage = allowed->filter_codes * tx_max(stages * code, (stages - 1) * spread / 256) +
                            stages * allowed->relative * peak;
    const double range =
        tx_max(terms.range, tx_max(terms.range_per_peak * peak, terms.range_per_spread * spread));
    return tx_max(conversion + by_stage, allowed->filter_share * range);
}

/* Splitting weights along a third axis takes four roundings, where the second takes two. An 8-bit format's
 * codes already cover that. */
double tx_third_axis_share(const tx_rules *const rules, const tx_sampled_image *const sampled,
                           const tx_format format, const int32_t channel)
{
    return sampled->axes == 3 && tx_format_table[format].bits[channel] > 8
               ? rules->arithmetic.filter_codes / 256
               : 0;
}

double tx_lookup_margin(const tx_rules *const rules, const tx_sampled_image *const sampled,
                        const tx_format format, const int32_t channel, const tx_range taps,
                        const int32_t stages)
{
    const double margin = tx_read_margin(rules, format, channel, taps, stages);
    if (stages < 3 || !tx_range_is_finite(taps))
        return margin;
    return margin + tx_third_axis_share(rules, sampled, format, channel) * (taps.high - taps.low);
}
