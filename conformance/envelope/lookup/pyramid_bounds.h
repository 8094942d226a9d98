/* What a generated level may hold. Each is judged against the device's own level above it, so that legal
 * rounding does not pile up down the chain. */
#ifndef TX_PYRAMID_BOUNDS_H
#define TX_PYRAMID_BOUNDS_H

#include "conformance/envelope/lookup/lookup_bounds.h"

/* The texture as the device left it, rebuilt from the image of a pyramid case. Cubes become arrays. */
tx_status tx_pyramid_rebuild(const tx_case *test, const tx_image *image, tx_texture **out, tx_error *error);

/* Whether the rebuilt texture's first generated level is all zeros, and picking one texel of each 2 x 2 would
 * not make it so. Each such texel may lie between those above it, but no filter gives them all: nothing was
 * generated.
 */
bool tx_pyramid_is_missing(const tx_texture *rebuilt, int32_t base);

/* `map` samples the rebuilt texture bilinearly, with nearest mips, clamped to the edge. A `missing` pyramid
 * has no filter of its own, so it is held to the usual ones. */
void tx_pyramid_bounds(const tx_judged_map *map, const tx_case *test, bool missing, size_t pixel,
                       tx_bounds *out);

#endif
