#include "conformance/envelope/lookup/read_margin.h"
#include "conformance/envelope/output/output_bounds.h"
#include "conformance/judge/judge.h"

#define GREATEST_HALF 65504

const char *const tx_verdict_names[] = {"skip", "pass", "warn", "fail", "crash", "timeout", NULL};

tx_verdict tx_verdict_of_failure(const tx_status status)
{
    if (status == TX_UNSUPPORTED)
        return TX_SKIP;
    return status == TX_TIMEOUT ? TX_TIMED_OUT : TX_CRASH;
}

/* Whether storing a value of the range in the file would only have told that it is beyond what fits. */
static bool is_beyond_file(const tx_format format, const int32_t channel, const tx_range range)
{
    const double greatest = tx_format_is_float(format) ? GREATEST_HALF : 1;
    const double least = tx_format_is_float(format) ? -greatest : 0;
    const double rounding = tx_code_size(format, channel, greatest) / 2;
    return range.low > greatest + rounding || range.high < least - rounding;
}

void tx_evidence_bounds(const tx_evidence *const evidence, tx_envelope *const envelope, const size_t pixel,
                        tx_bounds *const out)
{
    tx_envelope_pixel(envelope, pixel, out);
    if (!evidence->quantised || out->count == 0)
        return;
    bool beyond[TX_COUNT(out->boxes)] = {false};
    for (int32_t i = 0; i < out->count; i++) {
        for (int32_t c = 0; c < 4; c++)
            beyond[i] |= is_beyond_file(evidence->file_format, c, out->boxes[i].channel[c]);
        out->boxes[i] = tx_store_bounds(tx_envelope_rules(envelope), evidence->file_format, &out->boxes[i]);
    }
    /* Such a pixel can still be wrong, but cannot be shown to be right. */
    out->undefined |= beyond[tx_bounds_miss(out, evidence->outcome->image.pixels[pixel]).box];
}

size_t tx_judgement_sample(const tx_judgement *const judgement, const tx_pixel_class wanted,
                           const size_t most, size_t *const pixels)
{
    const size_t total = judgement->counts[wanted], stride = (total + most - 1) / most;
    size_t count = 0;
    for (size_t i = 0, seen = 0; count * stride < total; i++) {
        if (judgement->classes[i] == wanted && seen++ == count * stride)
            pixels[count++] = i;
    }
    return count;
}
