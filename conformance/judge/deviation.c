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
    tx_deviation found = {0};
    double squares = 0, values = 0;
    for (size_t i = 0; i < tx_image_pixel_count(exact); i++) {
        if (skipped && skipped[i] == skip_value)
            continue;
        bool differs = false;
        values += 4;
        for (int32_t c = 0; c < 4; c++) {
            const float wanted = exact->pixels[i][c], got = result->pixels[i][c];
            const uint32_t ulps = tx_ulp_distance(wanted, got);
            found.histogram[ulps ? 32 - __builtin_clz(ulps) : 0]++;
            if (!ulps)
                continue;
            const double error = ulps == UINT32_MAX ? INFINITY : fabs((double)got - wanted);
            differs = true;
            squares += error * error;
            found.mean_ulp += ulps;
            found.max_ulp = tx_max(found.max_ulp, ulps);
            found.max_codes = tx_max(found.max_codes, in_codes(format, c, wanted, got, error));
            if (error > found.max_error) {
                found.max_error = error;
                found.worst_pixel = i;
                found.worst_channel = c;
            }
        }
        found.pixels_differing += differs;
    }
    found.mean_ulp /= tx_max(values, 1);
    found.psnr = squares > 0 ? -10 * log10(squares / values) : INFINITY;
    return found;
}
