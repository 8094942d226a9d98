#include "conformance/judge/deviation.h"
#include "conformance/envelope/lookup/read_margin.h"
#include "reference/stages/units.h"
#include "util/common.h"
#include "util/rgba.h"

#include <string.h>
#include <texact/tier.h>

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

double tx_codes_in_one(const tx_format format, const int32_t channel)
{
    return 1 / tx_code_size(format, tx_imin(channel, tx_format_describe(format)->channels - 1), 1);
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
    return error * tx_codes_in_one(format, channel);
}

typedef float singles __attribute__((vector_size(16)));
typedef int32_t ordinals __attribute__((vector_size(16)));
typedef uint32_t steps __attribute__((vector_size(16)));
typedef double doubles __attribute__((vector_size(32)));

/* tx_ulp_distance of four pairs, none of them NaN. */
INLINE steps ulps_between(const singles a, const singles b)
{
    const ordinals sign_a = (ordinals)a >> 31, sign_b = (ordinals)b >> 31;
    const ordinals x = (((ordinals)a & INT32_MAX) ^ sign_a) - sign_a,
                   y = (((ordinals)b & INT32_MAX) ^ sign_b) - sign_b;
    const steps backwards = (steps)(x < y);
    return (((steps)x - (steps)y) ^ backwards) - backwards;
}

/* 0 for 0, and otherwise one more than the number of the highest bit. */
INLINE ordinals bucket_of(const steps ulps)
{
    /* Without the next bit down, converting cannot round up to a higher exponent. */
    const singles size = __builtin_convertvector((ordinals)(ulps & ~(ulps >> 1) & INT32_MAX), singles) + 0.5f;
    const ordinals top_bit = (ordinals)ulps >> 31;
    return ((((ordinals)size >> 23) - 126) & ~top_bit) | (32 & top_bit);
}

INLINE singles lesser(const singles a, const singles b)
{
    return (singles)(((ordinals)a & (a < b)) | ((ordinals)b & ~(a < b)));
}

typedef struct tally {
    tx_format format;
    tx_deviation found;
    /* A pixel whose errors are all within these holds no record, except in uneven codes. Where a channel's
     * codes are evenly spaced, its greatest error is also its greatest in codes. */
    singles unremarkable;
    ordinals curved;     /* set for a channel of sRGB */
    singles precision;   /* 2 to the fraction bits of a small float; or else zeros */
    singles per_record;  /* the reciprocal of the most codes so far */
    singles examined[2]; /* the last pixel that was, whose channels cannot beat themselves: wanted, and got */
} tally;

INLINE singles at_least(const singles x, const float least)
{
    return -lesser(-x, (singles){0} - least);
}

/* Whether no sRGB channel can hold a record. Between two values, the curve's mean slope is below
 * 0.45 * x^(-7/12) at their geometric mean x, or at 0.003 if that is greater. Both sides are raised to the
 * 24th power. */
INLINE ordinals is_few_srgb_codes(const tally *const sum, const singles wanted, const singles got,
                                  const singles gap)
{
    const singles x2 = at_least(at_least(wanted, 0) * at_least(got, 0), 0.003f * 0.003f), x6 = x2 * x2 * x2;
    /* A share below 1/32 passes anyway, and its powers would be subnormal, which is slow. */
    const singles share = at_least(gap * (255 * 0.45f) * sum->per_record, 0x1p-5f),
                  share3 = share * share * share, share12 = share3 * share3 * (share3 * share3);
    return (share12 * share12 <= x6 * x6 * x2) | ~sum->curved;
}

INLINE ordinals is_few_float_codes(const tally *const sum, const singles wanted, const singles gap)
{
    const singles binade = at_least((singles)((ordinals)wanted & 0x7f800000), 0x1p-14f);
    return gap * sum->precision <= (float)sum->found.max_codes * binade;
}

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
        found->max_ulp = (*ulps)[c] > found->max_ulp ? (*ulps)[c] : found->max_ulp;
        sum->per_record = (singles){0} + (float)tx_min(1 / found->max_codes, FLT_MAX);
        sum->unremarkable[c] = (float)tx_clamp(error, sum->unremarkable[c], FLT_MAX);
        if (error > found->max_error) {
            found->max_error = error;
            found->worst_pixel = pixel;
            found->worst_channel = c;
        }
    }
}

INLINE tx_deviation measure(const tx_image *const exact, const tx_image *const result, const tx_format format,
                            const uint8_t *const skipped, const uint8_t skip_value)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    const size_t count = tx_image_pixel_count(exact);
    const bool small_floats = tx_format_is_float(format) && encoding != TX_ENCODING_FLOAT;
    tally sum = {.format = format};
    for (int32_t c = 0; c < 4; c++) {
        sum.curved[c] = -(encoding == TX_ENCODING_SRGB && c < 3);
        sum.precision[c] = small_floats ? (float)(1 << tx_format_fraction_bits(format, c)) : 0;
    }
    doubles squares = {0};
    uint32_t histograms[4][TX_ULP_BUCKETS] = {{0}};
    rgba_bits ulp_sums = {0};
    size_t measured = 0, differing = 0;
    for (size_t i = 0; i < count; i++) {
        if (skipped && skipped[i] == skip_value)
            continue;
        singles wanted, got;
        memcpy(&wanted, exact->pixels[i], sizeof wanted);
        memcpy(&got, result->pixels[i], sizeof got);
        steps ulps = ulps_between(wanted, got);
        doubles errors = __builtin_convertvector(got - wanted, doubles);
        const singles gap = (singles)((ordinals)(got - wanted) & INT32_MAX);
        ordinals ordinary = (gap <= sum.unremarkable) & (ulps <= (uint32_t)sum.found.max_ulp);
        if (encoding == TX_ENCODING_SRGB)
            ordinary &= is_few_srgb_codes(&sum, wanted, got, gap) |
                        ((wanted == sum.examined[0]) & (got == sum.examined[1]));
        if (small_floats)
            ordinary &= is_few_float_codes(&sum, wanted, gap);
        uint64_t halves[2];
        memcpy(halves, &ordinary, sizeof halves);
        if ((halves[0] & halves[1]) != UINT64_MAX) {
            steps true_ulps;
            doubles true_errors;
            examine(&sum, i, exact->pixels[i], result->pixels[i], &true_ulps, &true_errors);
            sum.examined[0] = wanted;
            sum.examined[1] = got;
            ulps = true_ulps;
            errors = true_errors;
        }
        squares += errors * errors;
        const ordinals buckets = bucket_of(ulps);
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            histograms[c][(uint32_t)buckets[c]]++;
        ulp_sums += __builtin_convertvector(ulps, rgba_bits);
        memcpy(halves, &ulps, sizeof halves);
        measured++;
        differing += (halves[0] | halves[1]) != 0;
    }
    tx_deviation found = sum.found;
    const double values = tx_max(4 * (double)measured, 1),
                 total_squares = (squares[0] + squares[1]) + (squares[2] + squares[3]);
    for (size_t i = 0; i < (size_t)4 * TX_ULP_BUCKETS; i++)
        found.histogram[i / 4] += histograms[i % 4][i / 4];
    found.pixels_differing = differing;

    found.mean_ulp = (double)(ulp_sums[0] + ulp_sums[1] + ulp_sums[2] + ulp_sums[3]) / values;
    if (encoding == TX_ENCODING_FLOAT)
        found.max_codes = found.max_ulp;
    found.psnr = total_squares > 0 ? -10 * log10(total_squares / values) : INFINITY;
    return found;
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static tx_deviation
measure_with_avx2(const tx_image *const exact, const tx_image *const result, const tx_format format,
                  const uint8_t *const skipped, const uint8_t skip_value)
{
    return measure(exact, result, format, skipped, skip_value);
}
#endif

tx_deviation tx_deviation_measure(const tx_image *const exact, const tx_image *const result,
                                  const tx_format format, const uint8_t *const skipped,
                                  const uint8_t skip_value)
{
#if defined(__x86_64__)
    if (tx_tier_current() >= TX_TIER_AVX2)
        return measure_with_avx2(exact, result, format, skipped, skip_value);
#endif
    return measure(exact, result, format, skipped, skip_value);
}
