/* Formats that a driver is likely to decode along one path. */
#ifndef TX_FORMAT_FAMILY_H
#define TX_FORMAT_FAMILY_H

#include <texact/format.h>

/* The compressed ones are in the order of tx_compression. */
typedef enum tx_format_family {
    TX_FAMILY_8_BIT,
    TX_FAMILY_16_BIT,
    TX_FAMILY_BGRA,
    TX_FAMILY_PACKED,
    TX_FAMILY_FLOAT,
    TX_FAMILY_PACKED_FLOAT,
    TX_FAMILY_INTEGER,
    TX_FAMILY_DEPTH,
    TX_FAMILY_BC1,
    TX_FAMILY_BC2,
    TX_FAMILY_BC3,
    TX_FAMILY_BC4,
    TX_FAMILY_BC5,
    TX_FAMILY_BC6H,
    TX_FAMILY_BC7,
    TX_FAMILY_ETC2,
    TX_FAMILY_EAC,
    TX_FAMILY_ASTC,
    TX_FAMILY_COUNT,
} tx_format_family;

extern const char *const tx_family_names[];

tx_format_family tx_family_of(tx_format format);

#endif
