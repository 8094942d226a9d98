#include "conformance/judge/waiver.h"

#include "conformance/envelope/rules/api_rules.h"

static bool excuses(const tx_evidence *const evidence, tx_envelope *const envelope, const size_t pixel)
{
    tx_bounds bounds;
    tx_evidence_bounds(evidence, envelope, pixel, &bounds);
    return tx_bounds_miss(&bounds, evidence->outcome->image.pixels[pixel]).distance == 0;
}

tx_status tx_waiver_find(const tx_evidence *const evidence, tx_judgement *const judgement,
                         tx_error *const error)
{
    const size_t count = tx_image_pixel_count(&evidence->outcome->image);
    for (tx_waiver waiver = TX_WAIVER_NONE + 1; waiver < TX_WAIVER_COUNT && !judgement->waiver; waiver++) {
        const char *const text = tx_waiver_text(waiver, &evidence->limits);
        if (!text)
            continue;
        const tx_tolerance tolerance = {.profile = TX_PROFILE_LEGAL, .waiver = waiver};
        tx_envelope *envelope;
        TX_TRY(tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome, &tolerance, &envelope,
                                  error));
        bool excused = excuses(evidence, envelope, judgement->worst.index);
        for (size_t i = 0; i < count && excused; i++)
            excused = judgement->classes[i] != TX_PIXEL_ILLEGAL || excuses(evidence, envelope, i);
        judgement->waiver = excused ? text : NULL;
        tx_envelope_destroy(&envelope);
    }
    return TX_OK;
}
