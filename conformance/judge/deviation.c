#include "deviation.h"
#include "common.h"
#include "units.h"

#include <string.h>

static int64_t ordinal(const float x)
{
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits >> 31 ? -(int64_t)(bits & INT32_MAX) : bits;
}

uint32_t tx_ulp_distance(const float a, const float b)
{
    if (isnan(a) || isnan(b))
        return isnan(a) && isnan(b) ? 0 : UINT32_MAX;
    const int64_t distance = ordinal(a) - ordinal(b);
    return (uint32_t)(distance < 0 ? -distance : distance);
}

static double in_codes(const tx_format format, const int32_t channel, const float exact, const float result,
                       const double error)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    if (encoding == TX_ENCODING_FLOAT)
        return tx_ulp_distance(exact, result);
    if (!isfinite(error))
        return INFINITY;
    if (encoding == TX_ENCODING_HALF)
        return ldexp(error, 10 - ilogb(tx_max(fabsf(exact), 0x1p-14)));
    if (encoding == TX_ENCODING_SRGB && channel < 3)
        return 255 * fabs(tx_linear_to_srgb(exact) - tx_linear_to_srgb(result));
    return error * tx_format_scale(format, tx_imin(channel, tx_format_describe(format)->channels - 1));
}

tx_deviation tx_deviation_measure(const tx_image *const exact, const tx_image *const result,
                                  const tx_format format, const uint8_t *const skipped,
                                  const uint8_t skip_value)
{
    /* Where codes are evenly spaced, the greatest error in a channel is also its greatest in codes. */
    const bool uneven = tx_format_describe(format)->encoding == TX_ENCODING_SRGB ||
                        tx_format_describe(format)->encoding == TX_ENCODING_HALF;
    const size_t count = tx_image_pixel_count(exact);
    tx_deviation found = {0};
    double squares[4] = {0}, largest[4] = {0};
    uint32_t histograms[4][TX_ULP_BUCKETS] = {{0}}, most_ulps = 0;
    uint64_t total_ulps = 0;
    size_t measured = 0, differing = 0;
    for (size_t i = 0; i < count; i++) {
        if (skipped && skipped[i] == skip_value)
            continue;
        const uint64_t before = total_ulps;
#pragma GCC unroll 4
        for (int32_t c = 0; c < 4; c++) {
            const float wanted = exact->pixels[i][c], got = result->pixels[i][c];
            const uint32_t ulps = tx_ulp_distance(wanted, got);
            double error = fabs((double)got - wanted);
            if (isnan(error))
                error = ulps ? INFINITY : 0;
            histograms[c][63 - __builtin_clzll(2 * (uint64_t)ulps + 1)]++;
            total_ulps += ulps;
            most_ulps = ulps > most_ulps ? ulps : most_ulps;
            squares[c] += error * error;
            if (error <= (uneven ? 0 : largest[c]))
                continue;
            largest[c] = error;
            found.max_codes = tx_max(found.max_codes, in_codes(format, c, wanted, got, error));
            if (error <= found.max_error)
                continue;
            found.max_error = error;
            found.worst_pixel = i;
            found.worst_channel = c;
        }
        measured++;
        differing += total_ulps != before;
    }
    const double values = tx_max(4 * (double)measured, 1),
                 total_squares = (squares[0] + squares[1]) + (squares[2] + squares[3]);
    for (size_t i = 0; i < (size_t)4 * TX_ULP_BUCKETS; i++)
        found.histogram[i / 4] += histograms[i % 4][i / 4];
    found.pixels_differing = differing;
    found.max_ulp = most_ulps;
    found.mean_ulp = (double)total_ulps / values;
    if (tx_format_describe(format)->encoding == TX_ENCODING_FLOAT)
        found.max_codes = most_ulps;
    found.psnr = total_squares > 0 ? -10 * log10(total_squares / values) : INFINITY;
    return found;
}
