/* tx_fragment_bounds for a run of pixels in one row, with a bit for each. Nothing here may be called below
 * TX_QUICK_TIER. */
#ifndef TX_QUICK_FRAGMENTS_H
#define TX_QUICK_FRAGMENTS_H

#include "conformance/envelope/scene/fragment_bounds.h"

/* One triangle over a run. */
typedef struct tx_fragment_run {
    const tx_shape *shape;
    const tx_rules *rules;
    const tx_judged_map *maps; /* the draw's two, whose first images must be attached */
    tx_shading shading;        /* of the run's first pixel */
} tx_fragment_run;

/* Of some pixels, at least all in which the triangle may cover a sample. */
uint32_t tx_quick_touched(const tx_fragment_run *run, uint32_t pixels);

/* Of some pixels, those in which every lookup is sure to be defined. */
uint32_t tx_quick_defined(const tx_fragment_run *run, uint32_t pixels);

/* Sets the bounds of those pixels that it returns, all but their clauses. */
uint32_t tx_quick_fragment_bounds(const tx_fragment_run *run, uint32_t pixels, tx_bounds out[TX_PIXEL_BLOCK]);

#endif
