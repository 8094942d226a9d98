/* Words for the formats that texture files can hold and texact does not have. */
#ifndef TX_FOREIGN_FORMATS_H
#define TX_FOREIGN_FORMATS_H

#include <stdint.h>

typedef enum tx_numbering {
    TX_NUMBERING_VULKAN,
    TX_NUMBERING_DXGI,
    TX_NUMBERING_FOUR_CC,
    TX_NUMBERING_GL,
} tx_numbering;

#define TX_FOUR_CC(a, b, c, d) \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

/* A static phrase such as "PVRTC" or "a YCbCr video format". Only for a number that is no tx_format. */
const char *tx_foreign_format_name(tx_numbering numbering, uint32_t number);

#endif
