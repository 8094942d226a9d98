/* The results that a correct device may give for a case, pixel by pixel. */
#ifndef TX_ENVELOPE_H
#define TX_ENVELOPE_H

#include "bounds.h"
#include "rules.h"

typedef struct tx_envelope tx_envelope;

/* The case and the outcome must outlive the envelope. Of the outcome's pixels it uses only a pyramid's
 * levels, each as the source of the next. */
tx_status tx_envelope_create(const tx_case *test, const tx_limits *limits, const tx_outcome *outcome,
                             tx_profile profile, tx_envelope **out, tx_error *error);
void tx_envelope_destroy(tx_envelope **envelope);

/* Fastest in increasing order. Not thread-safe. */
void tx_envelope_pixel(tx_envelope *envelope, size_t index, tx_bounds *out);

/* How far a result is outside a pixel's envelope, where a fast path knows; else -1. */
double tx_envelope_quick_distance(const tx_envelope *envelope, size_t index, const float result[4]);

#endif
