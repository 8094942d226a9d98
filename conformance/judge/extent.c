/* The pattern is a random projection. Take the errors as one long vector: each letter is its sum under one
 * fixed choice of signs, over its length. Such sums keep angles, so the cosine between two patterns
 * estimates that between the two images' errors, with a standard deviation of (1 - cos^2) / sqrt(letters).
 * Baselines store patterns, so the signs and the letters must never change. */
#include "conformance/judge/extent.h"

#include "util/common.h"
#include "util/random.h"

#include <stdio.h>
#include <string.h>

static const char LETTERS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
#define ZERO_LETTER 32
#define LETTERS_PER_UNIT 8

/* The slack for another processor, whose measurement is in docs/baselines.md. */
#define SIZE_FACTOR 1.02
#define COSINE_SLACK 0.02
#define SIZE_FACTOR_AT_ANOTHER_WIDTH 2.5

/* Unrelated errors reach this cosine about once in 500 times. */
#define LEAST_COSINE 0.5

static void project(const double error, const uint64_t place, double sums[TX_PATTERN_LENGTH])
{
    const uint64_t signs = tx_random_bits(&(tx_random){place});
    for (int k = 0; k < TX_PATTERN_LENGTH; k++)
        sums[k] += (signs >> k & 1) ? error : -error;
}

tx_extent tx_extent_measure(const tx_evidence *const evidence, const tx_judgement *const judgement)
{
    if (judgement->verdict < TX_WARN)
        return (tx_extent){0};
    const tx_pixel_class counted = judgement->verdict == TX_FAIL ? TX_PIXEL_ILLEGAL : TX_PIXEL_LEGAL;
    tx_extent extent = {.verdict = judgement->verdict, .pixels = (double)judgement->counts[counted]};
    double sums[TX_PATTERN_LENGTH] = {0}, squares = 0;
    for (size_t i = 0; i < tx_image_pixel_count(evidence->exact); i++) {
        if (judgement->classes[i] != counted)
            continue;
        for (size_t c = 0; c < 4; c++) {
            const float result = evidence->outcome->image.pixels[i][c], exact = evidence->exact->pixels[i][c];
            if (tx_ulp_distance(result, exact) == 0)
                continue;
            const bool finite = isfinite(result) && isfinite(exact);
            const double error = finite ? (double)result - exact : 1;
            /* An error that is not finite has signs of its own, so that no finite one can pass for it. */
            project(error, 2 * (4 * i + c) + finite, sums);
            squares += error * error;
            extent.worst = finite ? tx_max(extent.worst, fabs(error)) : INFINITY;
        }
    }
    extent.rms = sqrt(squares / extent.pixels);
    for (int k = 0; k < TX_PATTERN_LENGTH; k++) {
        const double steps = squares > 0 ? rint(LETTERS_PER_UNIT * sums[k] / sqrt(squares)) : 0;
        extent.pattern[k] = LETTERS[(int)tx_clamp(ZERO_LETTER + steps, 0, 2 * ZERO_LETTER - 1)];
    }
    return extent;
}

bool tx_extent_is_valid(const tx_extent *const extent)
{
    return extent->pixels >= 1 && isfinite(extent->pixels) && extent->rms >= 0 && isfinite(extent->rms) &&
           extent->worst >= 0 && strspn(extent->pattern, LETTERS) == TX_PATTERN_LENGTH;
}

static double cosine_between(const char *const a, const char *const b)
{
    double product = 0, squares_a = 0, squares_b = 0;
    for (int k = 0; k < TX_PATTERN_LENGTH; k++) {
        const double x = (double)(strchr(LETTERS, a[k]) - LETTERS - ZERO_LETTER);
        const double y = (double)(strchr(LETTERS, b[k]) - LETTERS - ZERO_LETTER);
        product += x * y;
        squares_a += x * x;
        squares_b += y * y;
    }
    /* Pixels can be wrong and yet exact, where a device's own limits rule the exact value out. */
    if (squares_a == 0 || squares_b == 0)
        return squares_a == squares_b;
    return product / sqrt(squares_a * squares_b);
}

static double length_of(const tx_extent *const extent)
{
    return extent->rms * sqrt(extent->pixels);
}

static bool is_larger(const tx_extent *const a, const tx_extent *const b, const double most)
{
    return a->pixels > most * b->pixels || a->worst > most * b->worst || length_of(a) > most * length_of(b);
}

tx_extent_change tx_extent_compare(const tx_extent *const before, const tx_extent *const after,
                                   const bool another_width)
{
    const double most = another_width ? SIZE_FACTOR_AT_ANOTHER_WIDTH : SIZE_FACTOR;
    if (after->verdict < before->verdict)
        return another_width && before->pixels <= most ? TX_EXTENT_SAME : TX_EXTENT_SHRUNK;
    if (after->verdict > before->verdict || is_larger(after, before, most))
        return TX_EXTENT_GROWN;
    if (another_width)
        return TX_EXTENT_SAME;
    /* If errors only vanish or weaken, the cosine is at least the ratio of the two lengths. */
    const double ratio = length_of(after) < length_of(before) ? length_of(after) / length_of(before) : 1;
    const double deviation = (1 - ratio * ratio) / sqrt(TX_PATTERN_LENGTH);
    const double least = tx_max(LEAST_COSINE, ratio - 3 * deviation - COSINE_SLACK);
    if (cosine_between(before->pattern, after->pattern) < least)
        return TX_EXTENT_OTHER;
    return is_larger(before, after, most) ? TX_EXTENT_SHRUNK : TX_EXTENT_SAME;
}

void tx_extent_describe(const tx_extent *const extent, char *const text, const size_t size)
{
    snprintf(text, size, "%.0f %s pixel%s, by up to %.5g (rms %.5g)", extent->pixels,
             extent->verdict == TX_FAIL ? "wrong" : "imprecise", extent->pixels == 1 ? "" : "s",
             extent->worst, extent->rms);
}
