/* Input that is valid, but is probably not what its author meant. */
#ifndef TX_WARNING_H
#define TX_WARNING_H

#include <texact/status.h>

/* With a NULL function, warnings are dropped. */
typedef struct tx_warner {
    void (*warn)(void *context, const char *message);
    void *context;
} tx_warner;

void tx_warn(const tx_warner *warner, const char *format, ...) TX_PRINTF(2, 3);

#endif
