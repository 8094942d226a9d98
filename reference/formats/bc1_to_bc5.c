/* S3TC and RGTC. Their formulas are in real numbers, which the formats' units hold exactly. */
#include "reference/formats/decoders.h"
#include "reference/stages/units.h"

#include <stdlib.h>

static int32_t color_endpoint(const uint8_t *const block, const int32_t which, const int32_t channel)
{
    static const int32_t FIRST[3] = {11, 5, 0};
    return (int32_t)tx_bits_at(block, 16 * which + FIRST[channel], channel == 1 ? 6 : 5);
}

/* In sixths of a code. Only BC1 has the mode of three colours and black. */
static void decode_color(const uint8_t *const block, const bool is_bc1, int32_t (*const words)[4])
{
    static const int32_t WEIGHTS[2][4][2] = {{{6, 0}, {0, 6}, {4, 2}, {2, 4}},
                                             {{6, 0}, {0, 6}, {3, 3}, {0, 0}}};
    const bool three_colors = is_bc1 && tx_bits_at(block, 0, 16) <= tx_bits_at(block, 16, 16);
    for (int32_t i = 0; i < 16; i++) {
        const int32_t *const weights = WEIGHTS[three_colors][tx_bits_at(block, 32 + 2 * i, 2)];
        for (int32_t c = 0; c < 3; c++)
            words[i][c] = weights[0] * color_endpoint(block, 0, c) + weights[1] * color_endpoint(block, 1, c);
        words[i][3] = weights[0] + weights[1] > 0;
    }
}

static int32_t ramp_endpoint(const uint8_t byte, const bool is_signed)
{
    return is_signed ? tx_sign_extend(byte, 8) : byte;
}

/* One channel, in thirty-fifths of a code. */
static void decode_ramp(const uint8_t *const block, const bool is_signed, const int32_t channel,
                        int32_t (*const words)[4])
{
    const int32_t least = is_signed ? -127 : 0, most = is_signed ? 127 : 255;
    const int32_t steps = ramp_endpoint(block[0], is_signed) > ramp_endpoint(block[1], is_signed) ? 7 : 5;
    const int32_t from = tx_imax(ramp_endpoint(block[0], is_signed), least),
                  to = tx_imax(ramp_endpoint(block[1], is_signed), least);
    for (int32_t i = 0; i < 16; i++) {
        const int32_t code = (int32_t)tx_bits_at(block, 16 + 3 * i, 3),
                      along = code < 2 ? code * steps : code - 1;
        words[i][channel] = code > steps ? 35 * (code == 6 ? least : most)
                                         : 35 / steps * ((steps - along) * from + along * to);
    }
}

void tx_decode_bc1_to_bc5(const tx_format_info *const info, const uint8_t *const block,
                          int32_t (*const words)[4])
{
    if (info->compression <= TX_COMPRESSION_BC3)
        decode_color(block + info->block_bytes - 8, info->compression == TX_COMPRESSION_BC1, words);
    if (info->compression == TX_COMPRESSION_BC2)
        for (int32_t i = 0; i < 16; i++)
            words[i][3] = (int32_t)tx_bits_at(block, 4 * i, 4);
    if (info->compression == TX_COMPRESSION_BC3)
        decode_ramp(block, false, 3, words);
    for (int32_t c = 0; c < info->channels && info->compression >= TX_COMPRESSION_BC4; c++)
        decode_ramp(block + (ptrdiff_t)8 * c, info->encoding == TX_ENCODING_SNORM, c, words);
}

static double ramp_gap(const uint8_t *const block, const bool is_signed)
{
    return abs(ramp_endpoint(block[0], is_signed) - ramp_endpoint(block[1], is_signed)) /
           (is_signed ? 127.0 : 255.0);
}

void tx_bc_endpoint_gaps(const tx_format format, const uint8_t *const block, double gaps[4])
{
    const tx_format_info *const info = &tx_format_table[format];
    const uint8_t *const color = block + info->block_bytes - 8;
    for (int32_t c = 0; c < 4; c++) {
        if (info->compression >= TX_COMPRESSION_BC4)
            gaps[c] = c < info->channels
                          ? ramp_gap(block + (ptrdiff_t)8 * c, info->encoding == TX_ENCODING_SNORM)
                          : 0;
        else if (c < 3)
            gaps[c] = abs(color_endpoint(color, 0, c) - color_endpoint(color, 1, c)) / (c == 1 ? 63.0 : 31.0);
        else
            gaps[c] = info->compression == TX_COMPRESSION_BC3 ? ramp_gap(block, false) : 0;
    }
}
