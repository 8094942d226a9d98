/* How a reproducer checks its pixel, which is the same for every API. */
#ifndef TX_REPRODUCER_CHECKER_H
#define TX_REPRODUCER_CHECKER_H

#include "reports/reproducer/listing.h"

bool tx_driver_dies(const tx_listing *out);

/* The program does not decode sRGB, and GL may widen a code before it is read. So a normalised target's
 * values are as they are stored, and a range reaches a quarter of a code beyond the codes in it. */
tx_range tx_range_as_stored(tx_format format, int c, tx_range range, double slack);

/* The pixel is checked in an array `pixels`, of that format's words. */
void tx_write_checker(tx_listing *out, tx_format format);
void tx_begin_main(tx_listing *out);
void tx_end_main(tx_listing *out, tx_format format);

#endif
