#include "conformance/case/format_family.h"

#include <stddef.h>

const char *const tx_family_names[] = {
    "8_bit", "16_bit", "bgra", "packed", "float", "packed_float", "integer", "depth", "bc1", "bc2",
    "bc3",   "bc4",    "bc5",  "bc6h",   "bc7",   "etc2",         "eac",     "astc",  NULL};

tx_format_family tx_family_of(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (info->compression)
        return (tx_format_family)(TX_FAMILY_BC1 + info->compression - TX_COMPRESSION_BC1);
    if (info->depth || tx_format_is_integer(format))
        return info->depth ? TX_FAMILY_DEPTH : TX_FAMILY_INTEGER;
    if (tx_format_is_float(format))
        return info->packed ? TX_FAMILY_PACKED_FLOAT : TX_FAMILY_FLOAT;
    if (info->packed || info->blue_first)
        return info->packed ? TX_FAMILY_PACKED : TX_FAMILY_BGRA;
    return info->bits[0] == 8 ? TX_FAMILY_8_BIT : TX_FAMILY_16_BIT;
}
