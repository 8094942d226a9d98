/* The outline of a reproducer, which is the same for every API. */
#ifndef TX_REPRODUCER_PROGRAM_H
#define TX_REPRODUCER_PROGRAM_H

#include "reports/reproducer/listing.h"

/* Each writes all that follows the data. */
void tx_write_gl(tx_listing *out);
void tx_write_vulkan(tx_listing *out);
void tx_write_opencl(tx_listing *out);

/* For those three. The pixel is checked in an array `pixels`, of that format's words. */
void tx_write_checker(tx_listing *out, tx_format format);
void tx_begin_main(tx_listing *out);
void tx_end_main(tx_listing *out, tx_format format);

#endif
