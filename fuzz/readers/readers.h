/* Each of texact's file readers, fed from memory, with whatever normally follows a successful read. */
#ifndef TX_FUZZ_READERS_H
#define TX_FUZZ_READERS_H

#include "util/file.h"

/* `reader` is the name of a folder in inputs/. TX_UNSUPPORTED if there is no such reader. */
tx_status tx_fuzz_read(const char *reader, const uint8_t *data, size_t size, tx_error *error);

#endif
