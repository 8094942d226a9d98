/* The error of arithmetic in a read, with a channel in each lane. */
#ifndef TX_QUICK_MARGIN_H
#define TX_QUICK_MARGIN_H

#include "conformance/envelope/quick/intervals.h"

INLINE double curved_code_size(const tx_quick_image *const image, const double value, const uint64_t bits)
{
    /* Seven bits of the fraction, and four of the exponent. */
    const size_t slot = (bits >> 45) % TX_CURVE_SLOTS;
    tx_curve_cache *const cache = image->curve;
    if (cache->values[slot] != value || cache->code_sizes[slot] == 0) {
        cache->values[slot] = value;
        cache->code_sizes[slot] = tx_code_size(image->loader.format, 0, value);
    }
    return cache->code_sizes[slot];
}

/* tx_lookup_margin. */
INLINE rgba margin_of(const tx_quick_image *const image, const intervals taps, const double stages)
{
    const tx_quick_margins *const terms = &image->margins;
    const tx_arithmetic_rules *const allowed = &image->start.rules->arithmetic;
    const rgba peak = intervals_magnitude(taps), spread = taps.high - taps.low;
    rgba conversion = rgba_load(terms->conversion_per_peak) * peak + rgba_load(terms->conversion);
    if (terms->flushing[0] > 0)
        conversion += rgba_where((rgba_mask)(rgba_max(taps.low, -taps.high) < TX_LEAST_NORMAL_HALF),
                                 rgba_load(terms->flushing));
    if (image->curve) {
        const rgba_bits bits = (rgba_bits)peak;
        const rgba curved = {curved_code_size(image, peak[0], bits[0]),
                             curved_code_size(image, peak[1], bits[1]),
                             curved_code_size(image, peak[2], bits[2]), 0};
        conversion = rgba_max(conversion, rgba_load(terms->curve_codes) * curved);
    }
    if (stages == 0)
        return conversion;
    const rgba code = rgba_max(rgba_load(terms->code), rgba_load(terms->code_per_peak) * peak);
    const rgba by_stage = allowed->filter_codes * rgba_max(stages * code, (stages - 1.0) * spread / 256) +
                          stages * allowed->relative * peak;
    const rgba range =
        rgba_max(rgba_load(terms->range), rgba_max(rgba_load(terms->range_per_peak) * peak,
                                                   rgba_load(terms->range_per_spread) * spread));
    const rgba margin = rgba_max(conversion + by_stage, allowed->filter_share * range);
    return stages >= 3 ? margin + rgba_load(terms->third_axis_share) * spread : margin;
}

#endif
