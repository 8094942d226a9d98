/* The error of converting taps and of the arithmetic on them. */
#include "conformance/envelope/lookup_bounds.h"
#include "reference/stages/units.h"

#define LEAST_NORMAL_HALF 0x1p-14

bool tx_decodes_in_real_numbers(const tx_format_info *const info)
{
    return info->compression && info->compression <= TX_COMPRESSION_BC5;
}

double tx_code_size(const tx_format format, const int32_t channel, const double magnitude)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (tx_format_is_float(format))
        return ldexp(tx_max(magnitude, info->encoding == TX_ENCODING_FLOAT ? FLT_MIN : LEAST_NORMAL_HALF),
                     -tx_format_fraction_bits(format, channel));
    /* The slope of the sRGB curve, taken a little above the value so that it holds for a whole code. */
    if (tx_channel_is_srgb(format, channel))
        return tx_max(1 / 12.92, 2.33 * pow(magnitude + 0.0004, 7.0 / 12)) / 255;
    /* These have no codes of their own, and are commonly decoded to 8 bits. */
    if (tx_decodes_in_real_numbers(info) || info->compression == TX_COMPRESSION_ASTC)
        return info->encoding == TX_ENCODING_SNORM ? 1.0 / 127 : 1.0 / 255;
    return 1 / tx_format_scale(format, channel);
}

double tx_read_margin(const tx_rules *const rules, const tx_format format, const int32_t channel,
                      const tx_range taps, const int32_t stages)
{
    const tx_format_info *const info = tx_format_describe(format);
    const double reach = tx_range_magnitude(taps), spread = taps.high - taps.low;
    if (!isfinite(reach) || tx_format_is_integer(format))
        return 0;

    const tx_arithmetic_rules *const allowed = &rules->arithmetic;
    double conversion = tx_format_is_float(format) ? 0 : allowed->conversion * reach, code = 0;
    if (info->encoding == TX_ENCODING_FLOAT) {
        conversion = FLT_MIN;
    } else if (tx_format_is_float(format)) {
        /* The smaller floats are filtered as halves. */
        conversion =
            tx_rules_are_strict(rules) || tx_range_abs(taps).low >= LEAST_NORMAL_HALF ? 0 : LEAST_NORMAL_HALF;
        code = allowed->half_codes * tx_code_size(TX_FORMAT_RGBA16F, channel, reach);
    } else if (tx_channel_is_srgb(format, channel)) {
        conversion = tx_max(allowed->srgb_codes * tx_code_size(format, channel, reach), allowed->srgb_linear);
        code = 1.0 / 255;
    } else if (channel < info->channels) {
        /* Narrow channels are widened to 8 bits and filtered there. */
        const bool narrow = info->bits[channel] < 8;
        code = narrow ? 1.0 / 255 : tx_code_size(format, channel, reach);
        conversion += code * tx_max(allowed->read_codes, narrow && rules->api != TX_API_OPENCL);
        /* GL takes 24 bits of depth as a fraction of 32, and may store either neighbour (GL 2.3.5.2). */
        conversion += info->bits[channel] == 24 && tx_rules_are_gl(rules) ? code : 0;
        code *= info->encoding == TX_ENCODING_SNORM ? allowed->snorm_codes : 1;
    }
    if (stages == 0)
        return conversion;
    /* Each stage rounds its result to the format; or each after the first, its product of weights to 8 bits.
     */
    const double by_stage = allowed->filter_codes * tx_max(stages * code, (stages - 1) * spread / 256) +
                            stages * allowed->relative * reach;
    /* OpenCL-CTS measures against the largest tap, and VK-GL-CTS against the range of the values. */
    const double range = rules->api == TX_API_OPENCL  ? reach
                         : tx_format_is_float(format) ? tx_max(reach, spread)
                                                      : 1 - tx_format_lowest(format, channel);
    return tx_max(conversion + by_stage, allowed->filter_share * range);
}
