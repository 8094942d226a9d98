/* Judges a list of lookups in blocks, so that the work on one overlaps that on the next. */
#ifndef TX_QUICK_LOOKUPS_H
#define TX_QUICK_LOOKUPS_H

#include "conformance/envelope/quick/reads.h"

/* Up to TX_PIXEL_BLOCK lookups, with the reference's and a device's RGBA results for them. */
typedef struct tx_quick_block {
    const tx_lookup *lookups;
    const float *exact; /* may be NULL */
    const float *results;
    uint32_t wanted; /* a bit for each */
    bool implicit;
    bool is_followed; /* by another whole block */
} tx_quick_block;

/* How far each wanted result is outside its envelope, as tx_bounds_miss has it. Returns those that it has
 * set: the rest take tx_lookup_bounds. The map's first image must be attached. */
uint32_t tx_quick_lookup_distances(const tx_judged_map *map, const tx_quick_block *block, double *distances);

#endif
