/* Relaxes the strict envelope one quantity at a time, until it holds the pixels that it left out. */
#include "conformance/judge/shortfall.h"

#include <stdio.h>

#define MOST_LOST (TX_STRICT_BITS - TX_LEGAL_BITS)
#define PIXELS_TRIED 256

typedef struct search {
    const tx_evidence *evidence;
    size_t pixels[PIXELS_TRIED + 1], count;
    tx_status status;
    tx_error *error;
} search;

static bool holds_all(search *const self, const tx_tolerance *const tolerance)
{
    const tx_evidence *const evidence = self->evidence;
    tx_envelope *envelope = NULL;
    if (self->status == TX_OK)
        self->status = tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome, tolerance,
                                          &envelope, self->error);
    bool holds = envelope != NULL;
    for (size_t i = 0; i < self->count && holds; i++) {
        tx_bounds bounds;
        tx_evidence_bounds(evidence, envelope, self->pixels[i], &bounds);
        holds = tx_bounds_miss(&bounds, evidence->outcome->image.pixels[self->pixels[i]]).distance == 0;
    }
    tx_envelope_destroy(&envelope);
    return holds;
}

/* Takes back as many of a quantity's lost bits as the pixels allow. */
static void regain_bits(search *const self, tx_tolerance *const tolerance, const tx_quantity quantity)
{
    for (int32_t *const lost = &tolerance->bits_lost[quantity]; *lost > 0;) {
        --*lost;
        if (holds_all(self, tolerance))
            continue;
        ++*lost;
        return;
    }
}

/* The least loss in one quantity that accounts for the pixels; or else in several. All zeros if none does. */
static tx_tolerance least_loss(search *const self)
{
    tx_tolerance best = {0}, all = {0};
    int32_t least = MOST_LOST + 1;
    for (tx_quantity quantity = 0; quantity < TX_QUANTITY_ARITHMETIC; quantity++) {
        tx_tolerance alone = {0};
        all.bits_lost[quantity] = alone.bits_lost[quantity] = MOST_LOST;
        if (!holds_all(self, &alone))
            continue;
        regain_bits(self, &alone, quantity);
        if (alone.bits_lost[quantity] >= least)
            continue;
        least = alone.bits_lost[quantity];
        best = alone;
    }
    /* A position at 4 or 5 bits has room for an error of a few codes, which is then the likelier cause. */
    if (least > 2 && holds_all(self, &(const tx_tolerance){.bits_lost[TX_QUANTITY_ARITHMETIC] = MOST_LOST}))
        return (tx_tolerance){0};
    if (least <= MOST_LOST || !holds_all(self, &all))
        return best;
    for (tx_quantity quantity = 0; quantity < TX_QUANTITY_ARITHMETIC; quantity++)
        regain_bits(self, &all, quantity);
    return all;
}

static void describe_bits(const tx_limits *const limits, const tx_quantity quantity, const int32_t lost,
                          tx_shortfall *const out)
{
    static const char *const NAMES[] = {"sub-texel precision", "LOD precision", "sub-pixel precision"};
    const int32_t advertised =
        (const int32_t[]){limits->subtexel_bits, limits->mip_bits, limits->subpixel_bits}[quantity];
    const int32_t bits = TX_STRICT_BITS - lost;
    *out = (tx_shortfall){
        .measure = NAMES[quantity], .unit = "bits", .of_advertised = bits < advertised, .achieved = bits};
    out->expected = out->of_advertised ? advertised : TX_STRICT_BITS;
    snprintf(out->text, sizeof out->text, "%s is %d bits; %s %g", out->measure, bits,
             out->of_advertised ? "the device advertises" : "good desktop hardware has", out->expected);
}

/* The worst pixel's error, beside the most that the strict envelope allows on that side. */
static void describe_error(const tx_worst_pixel *const worst, tx_shortfall *const out)
{
    const tx_range permitted = worst->permitted.channel[worst->channel];
    const double result = worst->result[worst->channel];
    const double right =
        worst->exact_permitted ? worst->exact[worst->channel] : (permitted.low + permitted.high) / 2;
    *out = (tx_shortfall){.measure = "error",
                          .unit = "value",
                          .achieved = fabs(result - right),
                          .expected = fabs((result > right ? permitted.high : permitted.low) - right)};
    snprintf(out->text, sizeof out->text, "a value is off by %.4g; good desktop hardware stays within %.4g",
             out->achieved, out->expected);
}

tx_status tx_shortfall_measure(const tx_evidence *const evidence, const tx_judgement *const judgement,
                               tx_shortfall *const out, tx_error *const error)
{
    search self = {.evidence = evidence, .pixels = {judgement->worst.index}, .error = error};
    self.count = 1 + tx_judgement_sample(judgement, TX_PIXEL_LEGAL, PIXELS_TRIED, self.pixels + 1);
    const tx_tolerance loss = least_loss(&self);
    tx_quantity gravest = 0;
    for (tx_quantity quantity = 1; quantity < TX_QUANTITY_ARITHMETIC; quantity++)
        gravest = loss.bits_lost[quantity] > loss.bits_lost[gravest] ? quantity : gravest;
    if (loss.bits_lost[gravest])
        describe_bits(&evidence->limits, gravest, loss.bits_lost[gravest], out);
    else
        describe_error(&judgement->worst, out);
    return self.status;
}
