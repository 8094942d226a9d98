/* The decoder of each scheme, behind tx_block_decode. */
#ifndef TX_DECODERS_H
#define TX_DECODERS_H

#include "reference/stages/blocks.h"

typedef void tx_decoder(const tx_format_info *info, const uint8_t *block, int32_t (*words)[4]);

tx_decoder tx_decode_bc1_to_bc5, tx_decode_bc6h, tx_decode_bc7, tx_decode_etc2, tx_decode_eac, tx_decode_astc;

/* False for an illegal block, and for one that only the HDR profile decodes. */
bool tx_astc_is_ldr(const tx_format_info *info, const uint8_t *block);

typedef struct tx_bit_reader {
    const uint8_t *bytes;
    int32_t at;
} tx_bit_reader;

static inline int32_t tx_take_bits(tx_bit_reader *const reader, const int32_t count)
{
    reader->at += count;
    return (int32_t)tx_bits_at(reader->bytes, reader->at - count, count);
}

static inline int32_t tx_sign_extend(const int32_t value, const int32_t bits)
{
    const int32_t sign = 1 << (bits - 1);
    return ((value & (2 * sign - 1)) ^ sign) - sign;
}

/* Widens a value by repeating its bits. */
static inline int32_t tx_replicate_bits(const int32_t value, const int32_t from, const int32_t to)
{
    int32_t wide = 0;
    for (int32_t shift = to - from; shift > -from; shift -= from)
        wide |= shift >= 0 ? value << shift : value >> -shift;
    return wide;
}

static inline int32_t tx_iclamp(const int32_t x, const int32_t low, const int32_t high)
{
    return tx_imin(tx_imax(x, low), high);
}

/* ASTC's bounded integer sequences. A range is an index into the 21 sizes from 2 to 256 values. */
#define TX_ASTC_RANGES 21
int32_t tx_astc_sequence_bits(int32_t range, int32_t count);

/* Read `count` values from bit `first` on: as colours from 0 to 255, or as weights from 0 to 64. */
void tx_astc_read_colors(const uint8_t *bytes, int32_t first, int32_t range, int32_t count, int32_t *out);
void tx_astc_read_weights(const uint8_t *bytes, int32_t first, int32_t range, int32_t count, int32_t *out);

#endif
