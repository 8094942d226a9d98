/* What a case permits by asking for reduced precision. */
#ifndef TX_MEDIUMP_H
#define TX_MEDIUMP_H

#include "conformance/envelope/lookup/lookup_bounds.h"

/* Widens the rules of a scene that has mediump varyings in any draw. */
void tx_allow_mediump_varyings(const tx_scene *scene, tx_rules *rules);

/* tx_lookup_bounds, for a lookup of a case whose precision is not TX_HIGHP. */
void tx_mediump_lookup_bounds(const tx_judged_map *map, tx_read_precision precision, tx_lookup_ranges inputs,
                              tx_bounds *out);

#endif
