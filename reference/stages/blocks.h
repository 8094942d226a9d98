/* Compressed blocks, as the Khronos Data Format Specification 1.3 defines them. */
#ifndef TX_BLOCKS_H
#define TX_BLOCKS_H

#include "util/common.h"

#include <texact/texture.h>

#define TX_MAX_BLOCK_TEXELS (12 * 12)

/* A block's texels, row by row, as the words of the format's decoded form. Any bytes are a valid input. */
void tx_block_decode(tx_format format, const uint8_t *block, int32_t words[TX_MAX_BLOCK_TEXELS][4]);

/* In place of tx_texture_decode_blocks, for a texture of which little will be read: tx_level_texel then
 * decodes each block when it is first asked for, on any thread. Code that reads a level's texels in any other
 * way must decline a texture that is `deferred`. */
void tx_texture_defer_decoding(tx_texture *texture);

/* What tx_level_texel does for such a texture. */
void tx_decode_on_demand(const tx_texture *texture, const tx_level *level, const int32_t texel[3]);

/* The bytes to allocate for a level's blocks, which are followed by the state of each. */
size_t tx_blocks_allocation(tx_format format, const tx_level *level);

/* The block that a decoded texel of a mip level came from. */
const uint8_t *tx_block_of_texel(const tx_texture *texture, const tx_level *level, const uint8_t *texel);

/* How far apart the endpoints of a BC1 to BC5 block are in each channel, where 1 is full intensity. */
void tx_bc_endpoint_gaps(tx_format format, const uint8_t *block, double gaps[4]);

/* Whether the specification leaves the block's texels open, or lets them depend on the decoder's profile. */
bool tx_block_is_ill_defined(tx_format format, const uint8_t *block);

typedef enum tx_etc2_mode {
    TX_ETC2_INDIVIDUAL,
    TX_ETC2_DIFFERENTIAL,
    TX_ETC2_T,
    TX_ETC2_H,
    TX_ETC2_PLANAR,
    TX_ETC2_MODE_COUNT,
} tx_etc2_mode;

/* Of the eight bytes that hold a block's colour. */
tx_etc2_mode tx_etc2_mode_of(const uint8_t *block, bool punch_through);

/* BC6H's modes, as the values of a block's first five bits; the first two use only two. */
#define TX_BC6H_MODES 14
uint32_t tx_bc6h_mode_bits(int32_t mode);

/* Up to 32 bits of a little-endian stream. */
static inline uint32_t tx_bits_at(const uint8_t *const bytes, const int32_t first, const int32_t count)
{
    uint64_t window = 0;
    if (count > 0)
        for (int32_t i = (first + count - 1) / 8; i >= first / 8; i--)
            window = window << 8 | bytes[i];
    return (uint32_t)((window >> first % 8) & (((uint64_t)1 << count) - 1));
}

#endif
