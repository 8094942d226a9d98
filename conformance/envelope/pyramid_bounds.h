/* What a generated level may hold. Each is judged against the device's own level above it, so that legal
 * rounding does not pile up down the chain. */
#ifndef TX_PYRAMID_BOUNDS_H
#define TX_PYRAMID_BOUNDS_H

#include "lookup_bounds.h"

/* The texture as the device left it, rebuilt from the image of a pyramid case. Cubes become arrays. */
tx_status tx_pyramid_rebuild(const tx_case *test, const tx_image *image, tx_texture **out, tx_error *error);

/* `map` samples the rebuilt texture bilinearly, with nearest mips, clamped to the edge. */
void tx_pyramid_bounds(const tx_judged_map *map, tx_reduction reduction, size_t pixel, tx_bounds *out);

#endif
