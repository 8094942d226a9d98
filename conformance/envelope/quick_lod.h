/* tx_lod_bounds for lookups with gradients, with a lookup in each lane. */
#ifndef TX_QUICK_LOD_H
#define TX_QUICK_LOD_H

#include "conformance/envelope/lookup_bounds.h"

/* Replaces each range with that of the lookup at the same place in `chosen`, or with TX_NO_VALUE where that
 * takes the plain code. The lookups must be finite, and the sampler isotropic. */
void tx_quick_lod_bounds(const tx_judged_map *map, const tx_lookup *const *chosen, size_t count,
                         bool implicit, tx_range *out);

#endif
