#include "conformance/model/model_stages.h"
#include "reference/stages/units.h"

/* To the format's own values. Half rounds down towards zero, as Direct3D's does. */
double tx_model_round(const tx_format format, const int32_t c, const double value, const tx_rounding rounding)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    if (rounding == TX_ROUND_NONE || !isfinite(value))
        return value;
    if (encoding == TX_ENCODING_FLOAT)
        return (float)value;
    if (c >= tx_format_describe(format)->channels)
        return value;
    if (encoding == TX_ENCODING_UFLOAT || encoding == TX_ENCODING_SHARED_EXPONENT)
        return rounding == TX_ROUND_DOWN ? tx_truncate_significand(value, tx_format_fraction_bits(format, c))
                                         : value;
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
