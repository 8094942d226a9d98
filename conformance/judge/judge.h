/* Verdicts. */
#ifndef TX_JUDGE_H
#define TX_JUDGE_H

#include "conformance/envelope/envelope.h"
#include "conformance/judge/deviation.h"

#include <texact/judge.h>

extern const char *const tx_verdict_names[];

/* The verdict on a case that a device did not finish. */
tx_verdict tx_verdict_of_failure(tx_status status);

typedef enum tx_pixel_class {
    TX_PIXEL_STRICT,
    TX_PIXEL_LEGAL,
    TX_PIXEL_ILLEGAL,
    TX_PIXEL_UNDEFINED, /* the API gives it no value, or its file has no room for that, so it is in no
                           statistic */
    TX_PIXEL_CLASS_COUNT,
} tx_pixel_class;

/* All that is borrowed for a judgement. */
typedef struct tx_evidence {
    const tx_case *test;
    const tx_image *exact;
    const tx_outcome *outcome;
    tx_limits limits;
    /* Set if the pixels came through a file too coarse for the case, whose rounding is then forgiven. */
    bool quantised;
    tx_format file_format;
} tx_evidence;

typedef struct tx_worst_pixel {
    size_t index;
    int32_t channel;
    float exact[4], result[4];
    /* A box of the envelope that it broke, or else of the legal one: the one that holds the exact value. A
     * device's limits or its own mip levels can rule that value out, and then it is the nearest. */
    tx_box permitted;
    bool exact_permitted;
    int32_t
        other_boxes; /* for other texels, levels, faces or triangles; the result is in none of them either */
} tx_worst_pixel;

typedef struct tx_shortfall {
    const char *measure, *unit; /* static */
    double achieved, expected;
    bool of_advertised; /* `expected` is the device's own figure, and not good hardware's */
    char text[120];
} tx_shortfall;

typedef struct tx_judgement {
    tx_verdict verdict; /* skip if no pixel is defined */
    bool against_spec;  /* a failure with some pixel that no choice of our policy figures would excuse */
    const char *waiver; /* by which the official suite excuses a failure; static, or NULL */
    uint32_t clauses;   /* that the envelopes of most deviating pixels share, for tx_rule_name */
    size_t counts[TX_PIXEL_CLASS_COUNT];
    tx_deviation deviation;
    tx_worst_pixel worst;
    tx_shortfall shortfall; /* for a warning */
    uint8_t *classes;       /* a tx_pixel_class a pixel; owned */
} tx_judgement;

tx_status tx_judge_evidence(const tx_evidence *evidence, tx_judgement *out, tx_error *error);
void tx_judgement_destroy(tx_judgement *judgement);

/* Lists up to `most` pixels of a class, spread evenly and in order, and returns how many. */
size_t tx_judgement_sample(const tx_judgement *judgement, tx_pixel_class wanted, size_t most, size_t *pixels);

/* A pixel's envelope, with the rounding of the file that the pixels came through. */
void tx_evidence_bounds(const tx_evidence *evidence, tx_envelope *envelope, size_t pixel, tx_bounds *out);

/* Whether any pixel is outside a profile's envelope. It stops at the first. */
tx_status tx_judge_any_outside(const tx_evidence *evidence, tx_profile profile, bool *outside,
                               tx_error *error);

/* The ends of the legal box nearest to each pixel of the outcome, in a new image of twice the height: lows
 * above highs. */
tx_status tx_judge_permitted(const tx_evidence *evidence, tx_image *out, tx_error *error);

#endif
