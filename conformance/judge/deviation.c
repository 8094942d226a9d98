#include "conformance/judge/deviation.h"
#include "conformance/envelope/lookup_bounds.h"
#include "reference/stages/units.h"
#include "util/common.h"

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
    if (tx_format_is_float(format))
        return ldexp(error, tx_format_fraction_bits(format, channel) - ilogb(tx_max(fabsf(exact), 0x1p-14)));
    if (encoding == TX_ENCODING_SRGB && channel < 3)
        return 255 * fabs(tx_linear_to_srgb(exact) - tx_linear_to_srgb(result));
    return error / tx_code_size(format, tx_imin(channel, tx_format_describe(format)->channels - 1), 1);
}

typedef float singles __attribute__((vector_size(16)));
typedef int32_t ordinals __attribute__((vector_size(16)));
typedef uint32_t steps __attribute__((vector_size(16)));
typedef double doubles __attribute__((vector_size(32)));

/* tx_ulp_distance of four pairs, none of them NaN. */
static steps ulps_between(const singles a, const singles b)
{
    const ordinals sign_a = (ordinals)a >> 31, sign_b = (ordinals)b >> 31;
    const ordinals x = (((ordinals)a & INT32_MAX) ^ sign_a) - sign_a,
                   y = (((ordinals)b & INT32_MAX) ^ sign_b) - sign_b;
    const steps backwards = (steps)(x < y);
    return (((steps)x - (steps)y) ^ backwards) - backwards;
}

typedef struct tally {
    tx_format format;
    tx_deviation found;
    /* A pixel whose errors are all within these holds no record. Where a format's codes are evenly spaced,
     * a channel's greatest error is also its greatest in codes; elsewhere any error may be. */
    singles unremarkable;
    bool uneven;
} tally;

/* The slow path, for a pixel with a NaN, an infinity, or perhaps a record. */
static void examine(tally *const sum, const size_t pixel, const float wanted[4], const float got[4],
                    steps *const ulps, doubles *const errors)
{
    tx_deviation *const found = &sum->found;
    for (int32_t c = 0; c < 4; c++) {
        (*ulps)[c] = tx_ulp_distance(wanted[c], got[c]);
        const double gap = fabs((double)got[c] - wanted[c]), error = !(*ulps)[c]  ? 0
                                                                     : isnan(gap) ? INFINITY
                                                                                  : gap;
        (*errors)[c] = error;
        if (error == 0)
            continue;
        found->max_codes = tx_max(found->max_codes, in_codes(sum->format, c, wanted[c], got[c], error));
        if (!sum->uneven)
            sum->unremarkable[c] = (float)tx_clamp(error, sum->unremarkable[c], FLT_MAX);
        if (error > found->max_error) {
            found->max_error = error;
            found->worst_pixel = pixel;
            found->worst_channel = c;
        }
    }
}

tx_deviation tx_deviation_measure(const tx_image *const exact, const tx_image *const result,
                                  const tx_format format, const uint8_t *const skipped,
                                  const uint8_t skip_value)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    const size_t count = tx_image_pixel_count(exact);
    tally sum = {.format = format,
                 .uneven = encoding == TX_ENCODING_SRGB ||
                           (tx_format_is_float(format) && encoding != TX_ENCODING_FLOAT)};
    doubles squares = {0};
    uint32_t histograms[4][TX_ULP_BUCKETS] = {{0}}, most_ulps = 0;
    uint64_t total_ulps = 0;
    size_t measured = 0, differing = 0;
    for (size_t i = 0; i < count; i++) {
        if (skipped && skipped[i] == skip_value)
            continue;
        singles wanted, got;
        memcpy(&wanted, exact->pixels[i], sizeof wanted);
        memcpy(&got, result->pixels[i], sizeof got);
        steps ulps = ulps_between(wanted, got);
        doubles errors = __builtin_convertvector(got - wanted, doubles);
        const ordinals ordinary = (singles)((ordinals)(got - wanted) & INT32_MAX) <= sum.unremarkable;
        if (!(ordinary[0] & ordinary[1] & ordinary[2] & ordinary[3]))
            examine(&sum, i, exact->pixels[i], result->pixels[i], &ulps, &errors);
        squares += errors * errors;
        const uint64_t before = total_ulps;
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++) {
            histograms[c][63 - __builtin_clzll(2 * (uint64_t)ulps[c] + 1)]++;
            total_ulps += ulps[c];
            most_ulps = ulps[c] > most_ulps ? ulps[c] : most_ulps;
        }
        measured++;
        differing += total_ulps != before;
    }
    tx_deviation found = sum.found;
    const double values = tx_max(4 * (double)measured, 1),
                 total_squares = (squares[0] + squares[1]) + (squares[2] + squares[3]);
    for (size_t i = 0; i < (size_t)4 * TX_ULP_BUCKETS; i++)
        found.histogram[i / 4] += histograms[i % 4][i / 4];
    found.pixels_differing = differing;
    found.max_ulp = most_ulps;
    found.mean_ulp = (double)total_ulps / values;
    if (encoding == TX_ENCODING_FLOAT)
        found.max_codes = most_ulps;
    found.psnr = total_squares > 0 ? -10 * log10(total_squares / values) : INFINITY;
    return found;
}
