#include "conformance/diagnosis/mishandling.h"

#include "util/text/text.h"

#include <stdio.h>

#define LEAST_SHARE 0.75
/* Shares this close are equal. */
#define TIE 0.05

typedef enum mistake {
    UPSIDE_DOWN,
    MIRRORED,
    ROTATED,
    BGRA,
    ARGB,
    ABGR,
    ENCODED,
    DECODED,
    GAMMA_ENCODED,
    GAMMA_DECODED,
    STRAIGHT_ALPHA,
    OPAQUE,
    MISTAKE_COUNT
} mistake;

static const char *const MISTAKES[MISTAKE_COUNT] = {
    "the image is flipped vertically (upside down); row 0 must be at clip y = -1",
    "the image is flipped horizontally",
    "the image is flipped on both axes (rotated by 180 degrees)",
    "the red and blue channels are swapped (BGRA)",
    "the channels are swapped into ARGB order",
    "the channels are swapped into ABGR order",
    "the gamma is wrong: the image is sRGB-encoded once too often",
    "the gamma is wrong: the image is linear where it should be sRGB-encoded, or was decoded once too often",
    "the gamma is wrong: the image was raised to the power 1/2.2",
    "the gamma is wrong: the image was raised to the power 2.2",
    "the image has straight alpha; it should be premultiplied",
    "the image has lost its alpha channel",
};

void tx_evidence_note_file(tx_evidence *const evidence)
{
    const tx_case *const test = evidence->test;
    const tx_format produced = test->kind == TX_CASE_SCENE ? test->scene.target.format : TX_FORMAT_RGBA32F;
    evidence->quantised = evidence->file_format != produced && evidence->file_format != TX_FORMAT_RGBA32F;
}

/* Commits the mistake on a right pixel. Gamma mistakes act on what the file holds. */
static void mishandle(const mistake which, const tx_evidence *const evidence, const size_t index,
                      double pixel[4])
{
    static const int ORDERS[3][4] = {{2, 1, 0, 3}, {3, 0, 1, 2}, {3, 2, 1, 0}};
    const tx_image *const exact = evidence->exact;
    const size_t width = (size_t)exact->width, height = (size_t)exact->height, x = index % width,
                 y = index / width;
    const float *const right =
        exact->pixels[(which == UPSIDE_DOWN || which == ROTATED ? height - 1 - y : y) * width +
                      (which == MIRRORED || which == ROTATED ? width - 1 - x : x)];
    const bool srgb = evidence->file_format == TX_FORMAT_SRGB8_A8;
    double held[4];
    for (int c = 0; c < 4; c++) {
        const double value =
            which == STRAIGHT_ALPHA && c < 3 && right[3] > 0 ? right[c] / right[3] : right[c];
        held[c] = srgb && c < 3 ? tx_linear_to_srgb(value) : value;
    }
    for (int c = 0; c < 4; c++) {
        double value = which >= BGRA && which <= ABGR ? held[ORDERS[which - BGRA][c]] : held[c];
        if (c < 3 && (which == ENCODED || which == DECODED))
            value = (which == ENCODED ? tx_linear_to_srgb : tx_srgb_to_linear)(value);
        if (c < 3 && (which == GAMMA_ENCODED || which == GAMMA_DECODED))
            value = pow(tx_max(value, 0), which == GAMMA_DECODED ? 2.2 : 1 / 2.2);
        pixel[c] = c == 3 && which == OPAQUE ? 1 : value;
    }
}

/* The share of deviating pixels that the mistake brings close, and how close it brings the image. */
static double try_mistake(const mistake which, const tx_evidence *const evidence,
                          const tx_judgement *const judgement, double *const residual)
{
    const bool bounded = tx_format_describe(evidence->file_format)->encoding < TX_ENCODING_HALF;
    double explained = 0, deviating = 0;
    *residual = 0;
    for (size_t i = 0; i < tx_image_pixel_count(evidence->exact); i++) {
        double predicted[4], right[4], before = 0, after = 0;
        mishandle(which, evidence, i, predicted);
        mishandle(MISTAKE_COUNT, evidence, i, right);
        for (int c = 0; c < 4; c++) {
            const double value = evidence->outcome->image.pixels[i][c],
                         held = evidence->file_format == TX_FORMAT_SRGB8_A8 && c < 3
                                    ? tx_linear_to_srgb(value)
                                    : value;
            before = tx_max(before, fabs(held - (bounded ? tx_clamp(right[c], 0, 1) : right[c])));
            after = tx_max(after, fabs(held - (bounded ? tx_clamp(predicted[c], 0, 1) : predicted[c])));
        }
        *residual += tx_min(after, 1);
        if (judgement->classes[i] != (judgement->verdict == TX_FAIL ? TX_PIXEL_ILLEGAL : TX_PIXEL_LEGAL))
            continue;
        deviating++;
        explained += after <= tx_max(before / 4, tx_min(before / 2, 1.0 / 255));
    }
    return explained / deviating;
}

/* A slip in handling touches the whole image, so one that leaves much of it wrong loses. */
static void break_tie(const tx_evidence *const evidence, const tx_diagnosis *const modelled,
                      const double residual, tx_diagnosis *const slip)
{
    const tx_diagnosis other = *slip;
    *slip = *modelled;
    if (residual <= (double)tx_image_pixel_count(evidence->exact) / 255)
        tx_text_append(slip->text, sizeof slip->text, TX_TIE_TEXT "%s", other.text);
}

tx_status tx_diagnose_file(const tx_evidence *const evidence, const tx_judgement *const judgement,
                           tx_diagnosis *const out, tx_error *const error)
{
    double least;
    try_mistake(MISTAKE_COUNT, evidence, judgement, &least);
    *out = (tx_diagnosis){
        .fit.witnesses =
            judgement->counts[judgement->verdict == TX_FAIL ? TX_PIXEL_ILLEGAL : TX_PIXEL_LEGAL]};
    for (mistake which = 0; which < MISTAKE_COUNT; which++) {
        double residual;
        const double share = try_mistake(which, evidence, judgement, &residual);
        if (share < LEAST_SHARE || residual >= least)
            continue;
        least = residual;
        out->fit.share = share;
        snprintf(out->text, sizeof out->text, "%s", MISTAKES[which]);
    }
    tx_diagnosis modelled;
    TX_TRY(tx_diagnose(evidence, judgement, &modelled, error));
    if (out->fit.share < modelled.fit.share - TIE || out->fit.share == 0) {
        *out = modelled;
    } else if (out->fit.share <= modelled.fit.share + TIE) {
        break_tie(evidence, &modelled, least, out);
    }
    return TX_OK;
}
