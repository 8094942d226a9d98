#include "conformance/envelope/output_bounds.h"
#include "conformance/judge/judge.h"

const char *const tx_verdict_names[] = {"skip", "pass", "warn", "fail", "crash", "timeout", NULL};

tx_verdict tx_verdict_of_failure(const tx_status status)
{
    if (status == TX_UNSUPPORTED)
        return TX_SKIP;
    return status == TX_TIMEOUT ? TX_TIMED_OUT : TX_CRASH;
}

void tx_evidence_bounds(const tx_evidence *const evidence, tx_envelope *const envelope, const size_t pixel,
                        tx_bounds *const out)
{
    tx_envelope_pixel(envelope, pixel, out);
    for (int32_t i = 0; i < out->count && evidence->quantised; i++)
        out->boxes[i] = tx_store_bounds(tx_envelope_rules(envelope), evidence->file_format, &out->boxes[i]);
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
