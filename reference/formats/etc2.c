/* ETC2 and EAC. A block is a big-endian 64-bit word, whose texels run down the columns. */
#include "reference/formats/decoders.h"

static uint64_t word_of(const uint8_t *const block)
{
    uint64_t word = 0;
    for (int i = 0; i < 8; i++)
        word = word << 8 | block[i];
    return word;
}

static int32_t field(const uint64_t word, const int32_t high, const int32_t low)
{
    return (int32_t)((word >> low) & (((uint64_t)2 << (high - low)) - 1));
}

/* Where the block keeps the texel that is nth in row order. */
static int32_t column_order(const int32_t texel)
{
    return texel % 4 * 4 + texel / 4;
}

static int32_t index_of(const uint64_t word, const int32_t texel)
{
    const int32_t place = column_order(texel);
    return 2 * field(word, 16 + place, 16 + place) + field(word, place, place);
}

static int32_t second_base(const uint64_t word, const int32_t channel)
{
    return field(word, 63 - 8 * channel, 59 - 8 * channel) +
           tx_sign_extend(field(word, 58 - 8 * channel, 56 - 8 * channel), 3);
}

tx_etc2_mode tx_etc2_mode_of(const uint8_t *const block, const bool punch_through)
{
    const uint64_t word = word_of(block);
    if (!punch_through && !field(word, 33, 33))
        return TX_ETC2_INDIVIDUAL;
    /* The later modes hide in the differences that would overflow. */
    for (int32_t c = 0; c < 3; c++)
        if (second_base(word, c) < 0 || second_base(word, c) > 31)
            return (tx_etc2_mode)(TX_ETC2_T + c);
    return TX_ETC2_DIFFERENTIAL;
}

static void decode_halves(const uint64_t word, const bool differential, const bool has_holes,
                          int32_t (*const words)[4])
{
    static const int32_t MODIFIERS[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                            {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    for (int32_t i = 0; i < 16; i++) {
        const int32_t half = (field(word, 32, 32) ? i / 4 : i % 4) / 2, index = index_of(word, i);
        const int32_t step =
            has_holes && index == 0 ? 0 : MODIFIERS[field(word, 39 - 3 * half, 37 - 3 * half)][index & 1];
        for (int32_t c = 0; c < 3; c++) {
            const int32_t top = 63 - 8 * c;
            const int32_t base =
                differential
                    ? tx_replicate_bits(half ? second_base(word, c) : field(word, top, top - 4), 5, 8)
                    : 17 * field(word, top - 4 * half, top - 4 * half - 3);
            words[i][c] = base + (index & 2 ? -step : step);
        }
    }
}

/* The T and H modes: two colours of 12 bits, and a distance that makes four of them. */
static void decode_paints(const uint64_t word, const bool is_t, int32_t (*const words)[4])
{
    static const int32_t DISTANCES[8] = {3, 6, 11, 16, 23, 32, 41, 64};
    static const int32_t PAINTS[2][4][2] = {{{0, 1}, {0, -1}, {1, 1}, {1, -1}},
                                            {{0, 0}, {1, 1}, {1, 0}, {1, -1}}};
    const int32_t colors[2] = {is_t ? field(word, 60, 59) << 10 | field(word, 57, 48)
                                    : field(word, 62, 56) << 5 | field(word, 52, 51) << 3 |
                                          field(word, 49, 47),
                               is_t ? field(word, 47, 36) : field(word, 46, 35)};
    const int32_t distance =
        DISTANCES[is_t ? field(word, 35, 34) << 1 | field(word, 32, 32)
                       : field(word, 34, 34) << 2 | field(word, 32, 32) << 1 | (colors[0] >= colors[1])];
    for (int32_t i = 0; i < 16; i++) {
        const int32_t *const paint = PAINTS[is_t][index_of(word, i)];
        for (int32_t c = 0; c < 3; c++)
            words[i][c] = 17 * ((colors[paint[0]] >> (8 - 4 * c)) & 15) + paint[1] * distance;
    }
}

static void decode_plane(const uint64_t word, int32_t (*const words)[4])
{
    /* For each channel: at the origin, four texels to the right, and four down. */
    const int32_t corners[3][3] = {
        {field(word, 62, 57), field(word, 38, 34) << 1 | field(word, 32, 32), field(word, 18, 13)},
        {field(word, 56, 56) << 6 | field(word, 54, 49), field(word, 31, 25), field(word, 12, 6)},
        {field(word, 48, 48) << 5 | field(word, 44, 43) << 3 | field(word, 41, 39), field(word, 24, 19),
         field(word, 5, 0)}};
    for (int32_t c = 0; c < 3; c++) {
        int32_t at[3];
        for (int k = 0; k < 3; k++)
            at[k] = tx_replicate_bits(corners[c][k], c == 1 ? 7 : 6, 8);
        for (int32_t i = 0; i < 16; i++)
            words[i][c] = (i % 4 * (at[1] - at[0]) + i / 4 * (at[2] - at[0]) + 4 * at[0] + 2) / 4;
    }
}

static int32_t eac_modifier(const uint64_t word, const int32_t texel)
{
    /* The sizes of the four negative modifiers. Each positive one is one less than its twin. */
    static const int32_t SIZES[16][4] = {{3, 6, 9, 15}, {3, 7, 10, 13}, {2, 5, 8, 13}, {2, 4, 6, 13},
                                         {3, 6, 8, 12}, {3, 7, 9, 11},  {4, 7, 8, 11}, {3, 5, 8, 11},
                                         {2, 6, 8, 10}, {2, 5, 8, 10},  {2, 4, 8, 10}, {2, 5, 7, 10},
                                         {3, 4, 7, 10}, {1, 2, 3, 10},  {4, 6, 8, 9},  {3, 5, 7, 9}};
    const int32_t top = 47 - 3 * column_order(texel), index = field(word, top, top - 2),
                  size = SIZES[field(word, 51, 48)][index % 4];
    return index < 4 ? -size : size - 1;
}

void tx_decode_etc2(const tx_format_info *const info, const uint8_t *const block, int32_t (*const words)[4])
{
    const bool has_eac = info->block_bytes == 16, punch_through = info->channels == 4 && !has_eac;
    const uint8_t *const color = block + info->block_bytes - 8;
    const uint64_t word = word_of(color), alpha = word_of(block);
    const tx_etc2_mode mode = tx_etc2_mode_of(color, punch_through);
    const bool has_holes = punch_through && !field(word, 33, 33) && mode != TX_ETC2_PLANAR;
    if (mode == TX_ETC2_PLANAR)
        decode_plane(word, words);
    else if (mode >= TX_ETC2_T)
        decode_paints(word, mode == TX_ETC2_T, words);
    else
        decode_halves(word, mode == TX_ETC2_DIFFERENTIAL, has_holes, words);

    for (int32_t i = 0; i < 16; i++) {
        words[i][3] = has_eac ? field(alpha, 63, 56) + field(alpha, 55, 52) * eac_modifier(alpha, i) : 255;
        for (int32_t c = 0; c < 4; c++)
            words[i][c] = has_holes && index_of(word, i) == 2 ? 0 : tx_iclamp(words[i][c], 0, 255);
    }
}

void tx_decode_eac(const tx_format_info *const info, const uint8_t *const block, int32_t (*const words)[4])
{
    const bool is_signed = info->encoding == TX_ENCODING_SNORM;
    for (int32_t c = 0; c < info->channels; c++) {
        const uint64_t word = word_of(block + (ptrdiff_t)8 * c);
        const int32_t base = is_signed ? 8 * tx_imax(-127, tx_sign_extend(field(word, 63, 56), 8))
                                       : 8 * field(word, 63, 56) + 4;
        const int32_t multiplier = tx_imax(1, 8 * field(word, 55, 52));
        for (int32_t i = 0; i < 16; i++)
            words[i][c] = tx_iclamp(base + multiplier * eac_modifier(word, i), is_signed ? -info->one[c] : 0,
                                    info->one[c]);
    }
}
