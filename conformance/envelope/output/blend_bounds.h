/* The values that blending may leave in a target. */
#ifndef TX_BLEND_BOUNDS_H
#define TX_BLEND_BOUNDS_H

#include "conformance/envelope/output/output_bounds.h"

/* Includes the store and the write mask. */
tx_box tx_blend_bounds(const tx_rules *rules, tx_format format, const tx_draw *draw, const tx_box *fragment,
                       const tx_box *destination);

/* The part of that for an advanced mode, from rounded operands to the value before it is stored. */
tx_box tx_advanced_blend_bounds(const tx_rules *rules, tx_format format, tx_blend mode, const tx_box *source,
                                const tx_box *destination);

#endif
