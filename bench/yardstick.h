/* The sampler that speeds are measured against: scalar trilinear on RGBA8 with repeat, as anyone would first
 * write it, and not exact. It is built at -O2 in a unit of its own. */
#ifndef TX_YARDSTICK_H
#define TX_YARDSTICK_H

#include <texact/texture.h>

void yardstick_trilinear(const tx_level *levels, int count, double s, double t, double lod, double out[4]);

#endif
