/* The envelope of the commonest lookups, in vectors: linear ones on a 2D texture. It repeats what
 * tx_lookup_bounds does for that lookup, and a test holds the two together. */
#ifndef TX_QUICK_BOUNDS_H
#define TX_QUICK_BOUNDS_H

#include "conformance/envelope/lookup_bounds.h"

#include <texact/tier.h>

/* Nothing here may be called below this tier. */
#if defined(__x86_64__)
#define TX_QUICK_TIER TX_TIER_AVX2
#else
#define TX_QUICK_TIER TX_TIER_VECTOR
#endif

#define TX_QUICK_BLOCK 64

typedef struct tx_quick_map {
    const tx_judged_map *map; /* NULL if none of the map's lookups is of that kind */
    tx_range least_lod, most_lod, bias;
    double deepest;
    double steps[2]; /* in a texel, and in one texel a step */
    bool on_grid, implicit;
} tx_quick_map;

tx_quick_map tx_quick_map_of(const tx_judged_map *map, bool implicit);

/* The lookup's one box, with the low ends first. False if it needs the general rules after all. */
bool tx_quick_bounds(const tx_quick_map *quick, const tx_lookup *lookup, double ends[2][4]);

/* How far each of up to TX_QUICK_BLOCK RGBA results is outside its box, as tx_bounds_miss has it; or -1
 * where there is no box. */
void tx_quick_distances(const tx_quick_map *quick, const tx_lookup *lookups, const float *results,
                        size_t count, double *distances);

#endif
