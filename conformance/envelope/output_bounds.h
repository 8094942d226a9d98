/* The values that storing, blending and resolving may leave in a target. */
#ifndef TX_OUTPUT_BOUNDS_H
#define TX_OUTPUT_BOUNDS_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules.h"

tx_box tx_store_bounds(const tx_rules *rules, tx_format format, const tx_box *value);

/* Includes the store. */
tx_box tx_blend_bounds(const tx_rules *rules, tx_format format, tx_blend blend, const tx_box *fragment,
                       const tx_box *destination);

/* `samples` has one box for each of the target's samples or subsamples. */
tx_box tx_resolve_bounds(const tx_rules *rules, const tx_target *target, const tx_box *samples);

#endif
