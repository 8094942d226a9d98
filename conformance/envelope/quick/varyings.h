/* The varyings of fragment_bounds.c, with a pixel in each lane. They are the very numbers that it gives. */
#ifndef TX_QUICK_VARYINGS_H
#define TX_QUICK_VARYINGS_H

#include "conformance/envelope/quick/select.h"
#include "conformance/envelope/scene/fragment_bounds.h"

/* Four pixels of one triangle. */
typedef struct tx_quick_fragments {
    rgba pixel[2], centre[2];
    rgba radius, tilt, magnification;
    const tx_shape *shape;
    const tx_rules *rules;
    bool extrapolated;
    unsigned regular; /* a bit for each pixel whose numbers hold; the others take the plain code */
} tx_quick_fragments;

/* `shading` gives the row, and `columns` the pixels in it. */
void tx_quick_fragments_init(tx_quick_fragments *at, const tx_shape *shape, const tx_rules *rules,
                             const tx_shading *shading, const int32_t columns[4]);

/* An unqualified colour, by channel. Like the next function, it may find more pixels irregular. */
void tx_quick_colors(tx_quick_fragments *at, intervals out[4]);

/* The lookups of the draw's map `m`. Those of regular pixels are sure to be defined. */
void tx_quick_map_inputs(tx_quick_fragments *at, const tx_judged_map maps[2], int m, tx_quick_inputs *out);

#endif
