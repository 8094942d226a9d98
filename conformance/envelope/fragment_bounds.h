/* The colours that the fragment shader may write for one triangle at one pixel. */
#ifndef TX_FRAGMENT_BOUNDS_H
#define TX_FRAGMENT_BOUNDS_H

#include "conformance/envelope/lookup_bounds.h"
#include "conformance/envelope/shape.h"

/* A point of a pixel, from its top-left corner, that a device may have up to `spread` away on each axis. */
typedef struct tx_place {
    double at[2], spread;
} tx_place;

/* Where a pixel is shaded. */
typedef struct tx_shading {
    const int32_t *pixel;
    int32_t samples;
    double spread;             /* from the centre, of an unqualified varying */
    const tx_place *positions; /* where each sample is shaded, if it is */
    int32_t sample;            /* the one that this fragment is for, under sample shading */
} tx_shading;

/* `maps` are the draw's two. */
void tx_fragment_bounds(const tx_shape *shape, const tx_rules *rules, const tx_judged_map maps[2],
                        const tx_shading *shading, tx_bounds *out);

#endif
