/* A case with the state of another, and other data. */
#ifndef TX_FRESH_CASE_H
#define TX_FRESH_CASE_H

#include <texact/case.h>

/* Moves the lookups or triangles a little, and changes the colours. Half of the lookups come from that of
 * `pixel`. With `new_texels` the textures are noise, and some of the data stay where they were, since a fault
 * may need just that. TX_UNSUPPORTED if there is no such case. Destroy it whatever this returns. */
tx_status tx_fresh_case(const tx_case *test, size_t pixel, bool new_texels, uint64_t seed, tx_case *out,
                        tx_error *error);

/* Gives a map's texture noise, or one colour a level if it is filled by a clear. The case must be finished
 * again. */
tx_status tx_case_refill_texture(tx_case *test, size_t map, uint64_t seed, tx_error *error);

#endif
