/* The outline of a reproducer, which is the same for every API. */
#ifndef TX_REPRODUCER_PROGRAM_H
#define TX_REPRODUCER_PROGRAM_H

#include "reports/reproducer/checker.h"

/* Each writes all that follows the data. */
void tx_write_gl(tx_listing *out);
void tx_write_vulkan(tx_listing *out);
void tx_write_opencl(tx_listing *out);

#endif
