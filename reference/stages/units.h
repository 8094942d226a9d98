/* Texels in "units": linear values times a per-channel scale that makes a normalised format's codes whole
 * numbers. Sums in units are exact where sums of k/255 are not, so ties round as they should. */
#ifndef TX_UNITS_H
#define TX_UNITS_H

#include <texact/format.h>

/* 10 * 255 * 12.92: the codes of the curve's linear foot become whole too. */
#define TX_SRGB_SCALE 32946.0

/* The units in a linear value of 1. */
double tx_format_scale(tx_format format, int32_t channel);

bool tx_format_is_float(tx_format format);

/* The least linear value that the format holds: 0, -1 or minus infinity. The greatest is 1 or infinity. */
double tx_format_lowest(tx_format format);
double tx_format_highest(tx_format format);

void tx_texel_load_units(tx_format format, const void *texel, double units[4]);
void tx_texel_store_units(tx_format format, const double units[4], void *texel);

uint16_t tx_half_from_double(double x);
float tx_half_to_float(uint16_t half);

#endif
