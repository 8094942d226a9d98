/* The numbers by which APIs and texture files know each format. */
#ifndef TX_FORMAT_IDS_H
#define TX_FORMAT_IDS_H

#include <stddef.h>
#include <string.h>
#include <texact/format.h>

/* Each is 0 where there is none. A compressed format has no GL layout or type. */
typedef struct tx_format_ids {
    uint32_t vulkan;                          /* VkFormat, as in KTX2 */
    uint32_t dxgi;                            /* as in DDS */
    uint32_t gl_internal, gl_layout, gl_type; /* as in KTX */
} tx_format_ids;

extern const tx_format_ids tx_ids_of_format[TX_FORMAT_COUNT];

/* The size of the words that the host's byte order applies to, in a level as a device takes it. */
static inline size_t tx_format_word_bytes(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    return info->compression ? 1 : (size_t)(info->packed ? info->bytes : info->bits[0] / 8);
}

/* Converts between such a level and its little-endian form, in place. */
static inline void tx_swap_if_big_endian(const tx_format format, uint8_t *const bytes, const size_t size)
{
    const size_t last = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? tx_format_word_bytes(format) - 1 : 0;
    if (last)
        for (size_t i = 0; i < size; i++) {
            const uint8_t byte = bytes[i];
            if (i < (i ^ last)) {
                bytes[i] = bytes[i ^ last];
                bytes[i ^ last] = byte;
            }
        }
}

/* The same into other memory. */
static inline void tx_copy_little_endian(const tx_format format, uint8_t *const to, const uint8_t *const from,
                                         const size_t size)
{
    memcpy(to, from, size);
    tx_swap_if_big_endian(format, to, size);
}

#endif
