/* tx_lod_bounds for lookups with gradients, with a lookup in each lane. */
#ifndef TX_QUICK_LOD_H
#define TX_QUICK_LOD_H

#include "conformance/envelope/lookup_bounds.h"
#include "conformance/envelope/quick_spans.h"

/* A range is TX_NO_VALUE where it takes the plain code. The inputs must be finite, and the sampler
 * isotropic. `bias` is from tx_lookup_bias. */
void tx_quick_lod_bounds(const tx_judged_map *map, const tx_quick_inputs *inputs, tx_range bias,
                         tx_range out[TX_QUICK_LANES]);

#endif
