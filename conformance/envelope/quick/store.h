/* tx_blend_bounds for a draw that neither blends nor masks, into an unsigned normalised target. It gives the
 * very same numbers, with a channel in each lane. Nothing here may be called below TX_QUICK_TIER. */
#ifndef TX_QUICK_STORE_H
#define TX_QUICK_STORE_H

#include "conformance/envelope/output/output_bounds.h"

typedef struct tx_quick_store {
    bool holds; /* the target is such a one */
    bool exports_halves;
    double tolerance; /* in codes */
    double top[4], noise[4];
    double least[4], most[4]; /* the same, for an absent channel */
} tx_quick_store;

tx_quick_store tx_quick_store_for(const tx_rules *rules, tx_format format);

/* The distance of tx_bounds_miss from a fragment's boxes, once they are stored. */
double tx_quick_stored_distance(const tx_quick_store *store, const tx_bounds *fragment,
                                const float result[4]);

#endif
