/* The colours that the fragment shader may write for one triangle at one pixel. */
#ifndef TX_FRAGMENT_BOUNDS_H
#define TX_FRAGMENT_BOUNDS_H

#include "conformance/envelope/lookup_bounds.h"
#include "conformance/envelope/shape.h"

/* `maps` are the draw's two; `spread` is how far from the pixel's centre the varyings may be taken. */
void tx_fragment_bounds(const tx_shape *shape, const tx_rules *rules, const tx_judged_map maps[2],
                        const int32_t pixel[2], double spread, bool multisampled, tx_bounds *out);

#endif
