/* Some of a case's pixels, on which hypotheses can be tried quickly. */
#ifndef TX_EXCERPT_H
#define TX_EXCERPT_H

#include "conformance/judge/judge.h"
#include "conformance/model/fault.h"
#include "util/window.h"

/* Every hypothesis is tried on a few pixels, those that help on more, and the best on more again. */
typedef enum tx_excerpt_size {
    TX_FOR_SCREENING = 32,
    TX_FOR_SEARCHING = 192,
    TX_FOR_SCORING = 4096
} tx_excerpt_size;

/* After an error, which `status` keeps, its calls do nothing. */
typedef struct tx_excerpt {
    const tx_evidence *evidence;
    const tx_judgement *judgement;
    tx_case test;     /* shallow; a lookup case's holds only the chosen lookups, which it owns */
    tx_window window; /* of the prediction, which holds them */
    size_t *pixels;   /* their places in the whole image */
    size_t count, deviating;
    struct tx_yardstick *yardsticks; /* once a prediction has been scored */
    tx_outcome prediction;
    tx_status status;
    tx_error *error;
} tx_excerpt;

tx_excerpt tx_excerpt_of(const tx_evidence *evidence, const tx_judgement *judgement, tx_excerpt_size size,
                         tx_error *error);

/* Returns its status. */
tx_status tx_excerpt_destroy(tx_excerpt *part);

/* Predicts the pixels of a device with both faults, either of which may be none, and returns how far they are
 * from the real device's. */
double tx_excerpt_try(tx_excerpt *part, const tx_fault *first, const tx_fault *second);

/* The same, but it may stop short, with some figure that is no less than `enough`. */
double tx_excerpt_try_below(tx_excerpt *part, const tx_fault *first, const tx_fault *second, double enough);

/* The excerpt's pixels, by their place in it. */
const float *tx_excerpt_predicted(const tx_excerpt *part, size_t index);
bool tx_excerpt_deviates(const tx_excerpt *part, size_t index);

/* Counts the deviating pixels that the last whole prediction explains, and the others that it spoils. */
typedef struct tx_fit_score {
    double deviating, explained, spoilt;
} tx_fit_score;

tx_fit_score tx_excerpt_score(tx_excerpt *part);

#endif
