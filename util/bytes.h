#ifndef TX_BYTES_H
#define TX_BYTES_H

#include <stddef.h>
#include <stdint.h>

typedef struct tx_bytes {
    uint8_t *data; /* the caller frees it */
    size_t size;
} tx_bytes;

#endif
