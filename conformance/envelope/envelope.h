/* The results that a correct device may give for a case, pixel by pixel. */
#ifndef TX_ENVELOPE_H
#define TX_ENVELOPE_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules/rules.h"

typedef struct tx_envelope tx_envelope;

/* The case and the outcome must outlive the envelope. The outcome's pixels shape it only in a
 * pyramid, where each level is the source of the next, and where only many together show a fault of
 * multisampling. */
tx_status tx_envelope_create(const tx_case *test, const tx_limits *limits, const tx_outcome *outcome,
                             const tx_tolerance *tolerance, tx_envelope **out, tx_error *error);
void tx_envelope_destroy(tx_envelope **envelope);

const tx_rules *tx_envelope_rules(const tx_envelope *envelope);

/* Fastest in increasing order. Not thread-safe. */
void tx_envelope_pixel(tx_envelope *envelope, size_t index, tx_bounds *out);

/* How far a block's results are outside their envelopes. Returns those of which a fast path knows that, and
 * leaves the other distances alone. */
uint32_t tx_envelope_quick_distances(const tx_envelope *envelope, const tx_pixel_block *block,
                                     double distances[TX_PIXEL_BLOCK]);

#endif
