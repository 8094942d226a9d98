/* Random compressed blocks that every decoder must agree on. */
#ifndef TX_BLOCK_NOISE_H
#define TX_BLOCK_NOISE_H

#include "util/random.h"

#include <texact/format.h>

/* Consecutive values of `kind` step through the format's modes, and then through their partitions. */
void tx_random_block(tx_format format, uint32_t kind, tx_random *random, uint8_t *block);

/* How many values of `kind` it takes to reach them all. */
int32_t tx_block_kind_count(tx_format format);

#endif
