#ifndef TX_WINDOW_H
#define TX_WINDOW_H

#include <stdint.h>

/* A rectangle of pixels: its first column and row, and its width and height. */
typedef struct tx_window {
    int32_t first[2], size[2];
} tx_window;

#endif
