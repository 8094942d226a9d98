/* The one way in to the vector code. That code defines nothing: it gives the very numbers that the plain code
 * does, or declines, and a test holds the two together.
 *
 * It takes a block of 32 pixels at a time, in steps that each leave fewer for the next:
 * 1. A result so near the exact value that the least margin of any read covers it is inside.
 * 2. So is one within the margin that a few of its own taps give.
 * 3. The rest get their whole envelope, four lookups at a time. */
#ifndef TX_QUICK_H
#define TX_QUICK_H

#include "conformance/envelope/lookup/judged_map.h"
#include "conformance/envelope/scene/scene_bounds.h"

typedef struct tx_quick tx_quick;

/* Takes a scene's bounds, or else the case's map, and lends it shortcuts. Those must not be used once the
 * result is destroyed. Returns NULL if the processor lacks the instructions, if the case has any state that
 * this code was not written for, or without the memory. */
tx_quick *tx_quick_create(const tx_case *test, tx_scene_bounds *scene, tx_judged_map *map);
void tx_quick_destroy(tx_quick **quick);

/* See tx_envelope_quick_distances. `quick` may be NULL. */
uint32_t tx_quick_distances(tx_quick *quick, const tx_pixel_block *block, double distances[TX_PIXEL_BLOCK]);

#endif
