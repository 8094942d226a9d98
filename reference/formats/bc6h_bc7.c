/* BPTC: BC6H and BC7. Both are defined in integers, to the bit. */
#include "reference/formats/decoders.h"

#include <stdlib.h>

/* The subset of each texel, row by row, in the 64 partitions into two and into three. */
static const char SUBSETS[2][64][17] = {
    {"0011001100110011", "0001000100010001", "0111011101110111", "0001001100110111", "0000000100010011",
     "0011011101111111", "0001001101111111", "0000000100110111", "0000000000010011", "0011011111111111",
     "0000000101111111", "0000000000010111", "0001011111111111", "0000000011111111", "0000111111111111",
     "0000000000001111", "0000100011101111", "0111000100000000", "0000000010001110", "0111001100010000",
     "0011000100000000", "0000100011001110", "0000000010001100", "0111001100110001", "0011000100010000",
     "0000100010001100", "0110011001100110", "0011011001101100", "0001011111101000", "0000111111110000",
     "0111000110001110", "0011100110011100", "0101010101010101", "0000111100001111", "0101101001011010",
     "0011001111001100", "0011110000111100", "0101010110101010", "0110100101101001", "0101101010100101",
     "0111001111001110", "0001001111001000", "0011001001001100", "0011101111011100", "0110100110010110",
     "0011110011000011", "0110011010011001", "0000011001100000", "0100111001000000", "0010011100100000",
     "0000001001110010", "0000010011100100", "0110110010010011", "0011011011001001", "0110001110011100",
     "0011100111000110", "0110110011001001", "0110001100111001", "0111111010000001", "0001100011100111",
     "0000111100110011", "0011001111110000", "0010001011101110", "0100010001110111"},
    {"0011001102212222", "0001001122112221", "0000200122112211", "0222002200110111", "0000000011221122",
     "0011001100220022", "0022002211111111", "0011001122112211", "0000000011112222", "0000111111112222",
     "0000111122222222", "0012001200120012", "0112011201120112", "0122012201220122", "0011011211221222",
     "0011200122002220", "0001001101121122", "0111001120012200", "0000112211221122", "0022002200221111",
     "0111011102220222", "0001000122212221", "0000001101220122", "0000110022102210", "0122012200110000",
     "0012001211222222", "0110122112210110", "0000011012211221", "0022110211020022", "0110011020022222",
     "0011012201220011", "0000200022112221", "0000000211221222", "0222002200120011", "0011001200220222",
     "0120012001200120", "0000111122220000", "0120120120120120", "0120201212010120", "0011220011220011",
     "0011112222000011", "0101010122222222", "0000000021212121", "0022112200221122", "0022001100220011",
     "0220122102201221", "0101222222220101", "0000212121212121", "0101010101012222", "0222011102220111",
     "0002111200021112", "0000211221122112", "0222011101110222", "0002111211120002", "0110011001102222",
     "0000000021122112", "0110011022222222", "0022001100110022", "0022112211220022", "0000000000002112",
     "0002000100020001", "0222122202221222", "0101222222222222", "0111201122012220"}};

/* For each partition, the texel whose index lacks its top bit: of the second subset of two, and of the
 * second and third of three. The first subset's is always texel 0. */
static const char ANCHORS[3][65] = {"fffffffffffffffff282288f28228822ff6828ff28222ff66268ff22fffff22f",
                                    "33ff83ff88666533338f336a588685ff8f356a8ff3f5ffff3f55585a5a8dfc33",
                                    "f883ff38fffffff8f8f3f8f83f6affa8f3faa89a6f8f3668f3ffffffffff3ff8"};

static int32_t hex_digit(const char digit)
{
    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

typedef struct partition {
    int32_t subsets, shape;
} partition;

static int32_t subset_of(const partition split, const int32_t texel)
{
    return split.subsets == 1 ? 0 : SUBSETS[split.subsets - 2][split.shape][texel] - '0';
}

/* Reads an index a texel, and turns each into a weight from 0 to 64. */
static void read_weights(tx_bit_reader *const reader, const partition split, const int32_t bits,
                         int32_t weights[16])
{
    const int32_t most = (1 << bits) - 1;
    for (int32_t i = 0; i < 16; i++) {
        const int32_t subset = subset_of(split, i);
        const int32_t anchor = subset ? hex_digit(ANCHORS[split.subsets + subset - 3][split.shape]) : 0;
        weights[i] = (64 * tx_take_bits(reader, bits - (i == anchor)) + most / 2) / most;
    }
}

static int32_t interpolate(const int32_t from, const int32_t to, const int32_t weight)
{
    return (int32_t)tx_floor((from * (64 - weight) + to * weight + 32) / 64.0);
}

static const struct bc7_mode {
    int32_t subsets, shape_bits, rotation_bits, selector_bits;
    int32_t color_bits, alpha_bits;
    int32_t low_bits; /* for each subset: none, one that its endpoints share, or one each */
    int32_t index_bits[2];
} BC7_MODES[8] = {
    {3, 4, 0, 0, 4, 0, 2, {3, 0}}, {2, 6, 0, 0, 6, 0, 1, {3, 0}}, {3, 6, 0, 0, 5, 0, 0, {2, 0}},
    {2, 6, 0, 0, 7, 0, 2, {2, 0}}, {1, 0, 2, 1, 5, 6, 0, {2, 3}}, {1, 0, 2, 0, 7, 8, 0, {2, 2}},
    {1, 0, 0, 0, 7, 7, 2, {4, 0}}, {2, 6, 0, 0, 5, 5, 2, {2, 0}},
};

static void read_bc7_endpoints(tx_bit_reader *const reader, const struct bc7_mode *const mode,
                               int32_t endpoints[6][4])
{
    for (int32_t c = 0; c < 4; c++)
        for (int32_t e = 0; e < 2 * mode->subsets; e++)
            endpoints[e][c] = tx_take_bits(reader, c < 3 ? mode->color_bits : mode->alpha_bits);
    const int32_t extra = mode->low_bits > 0;
    for (int32_t e = 0, low = 0; e < 2 * mode->subsets; e++) {
        if (e % 2 < mode->low_bits)
            low = tx_take_bits(reader, 1);
        for (int32_t c = 0; c < 4; c++) {
            const int32_t bits = c < 3 ? mode->color_bits : mode->alpha_bits;
            endpoints[e][c] = bits ? tx_replicate_bits(endpoints[e][c] << extra | low, bits + extra, 8) : 255;
        }
    }
}

void tx_decode_bc7(const tx_format_info *const info, const uint8_t *const block, int32_t (*const words)[4])
{
    (void)info;
    if (block[0] == 0)
        return;
    const int32_t number = __builtin_ctz(block[0]);
    const struct bc7_mode *const mode = &BC7_MODES[number];
    tx_bit_reader reader = {block, number + 1};
    const partition split = {mode->subsets, tx_take_bits(&reader, mode->shape_bits)};
    const int32_t rotation = tx_take_bits(&reader, mode->rotation_bits),
                  selector = tx_take_bits(&reader, mode->selector_bits);
    int32_t endpoints[6][4] = {{0}}, weights[2][16] = {{0}};
    read_bc7_endpoints(&reader, mode, endpoints);
    for (int set = 0; set < 2 && mode->index_bits[set]; set++)
        read_weights(&reader, split, mode->index_bits[set], weights[set]);

    for (int32_t i = 0; i < 16; i++)
        for (int32_t c = 0; c < 4; c++) {
            /* A rotation swaps alpha with one colour. */
            const int32_t from = !rotation ? c : c == 3 ? rotation - 1 : c == rotation - 1 ? 3 : c;
            const int32_t set = mode->index_bits[1] ? (from == 3) != selector : 0,
                          first = 2 * subset_of(split, i);
            words[i][c] = interpolate(endpoints[first][from], endpoints[first + 1][from], weights[set][i]);
        }
}

/* A layout lists the fields that follow the mode. "g204 " is green of endpoint 2, bits 0 to 4. */
static const struct bc6h_mode {
    uint32_t code;
    int32_t subsets;
    bool has_deltas; /* the other endpoints are differences from the first */
    int32_t bits, other_bits[3];
    const char *layout;
} BC6H_MODES[TX_BC6H_MODES] = {
    {0,
     2,
     true,
     10,
     {5, 5, 5},
     "g244 b244 b344 r009 g009 b009 r104 g344 g203 g104 b300 g303 b104 b311 b203 r204 b322 r304 b333 "},
    {1,
     2,
     true,
     7,
     {6, 6, 6},
     "g255 g344 g355 r006 b300 b311 b244 g006 b255 b322 g244 b006 b333 b355 b344 r105 g203 g105 g303 b105 "
     "b203 r205 r305 "},
    {2,
     2,
     true,
     11,
     {5, 4, 4},
     "r009 g009 b009 r104 r0aa g203 g103 g0aa b300 g303 b103 b0aa b311 b203 r204 b322 r304 b333 "},
    {3, 1, false, 10, {10, 10, 10}, "r009 g009 b009 r109 g109 b109 "},
    {6,
     2,
     true,
     11,
     {4, 5, 4},
     "r009 g009 b009 r103 r0aa g344 g203 g104 g0aa g303 b103 b0aa b311 b203 r203 b300 b322 r303 g244 b333 "},
    {7, 1, true, 11, {9, 9, 9}, "r009 g009 b009 r108 r0aa g108 g0aa b108 b0aa "},
    {10,
     2,
     true,
     11,
     {4, 4, 5},
     "r009 g009 b009 r103 r0aa b244 g203 g103 g0aa b300 g303 b104 b0aa b203 r203 b311 b322 r303 b344 b333 "},
    {11, 1, true, 12, {8, 8, 8}, "r009 g009 b009 r107 r0ba g107 g0ba b107 b0ba "},
    {14,
     2,
     true,
     9,
     {5, 5, 5},
     "r008 b244 g008 g244 b008 b344 r104 g344 g203 g104 b300 g303 b104 b311 b203 r204 b322 r304 b333 "},
    {15, 1, true, 16, {4, 4, 4}, "r009 g009 b009 r103 r0fa g103 g0fa b103 b0fa "},
    {18,
     2,
     true,
     8,
     {6, 5, 5},
     "r007 g344 b244 g007 b322 g244 b007 b333 b344 r105 g203 g104 b300 g303 b104 b311 b203 r205 r305 "},
    {22,
     2,
     true,
     8,
     {5, 6, 5},
     "r007 b300 b244 g007 g255 g244 b007 g355 b344 r104 g344 g203 g105 g303 b104 b311 b203 r204 b322 r304 "
     "b333 "},
    {26,
     2,
     true,
     8,
     {5, 5, 6},
     "r007 b311 b244 g007 b255 g244 b007 b355 b344 r104 g344 g203 g104 b300 g303 b105 b203 r204 b322 r304 "
     "b333 "},
    {30,
     2,
     false,
     6,
     {6, 6, 6},
     "r005 g344 b300 b311 b244 g005 g255 b255 b322 g244 b005 g355 b333 b355 b344 r105 g203 g105 g303 b105 "
     "b203 r205 r305 "},
};

uint32_t tx_bc6h_mode_bits(const int32_t mode)
{
    return BC6H_MODES[mode].code;
}

static void read_fields(tx_bit_reader *const reader, const char *layout, int32_t endpoints[4][3])
{
    for (; *layout; layout += 5) {
        int32_t *const field = &endpoints[layout[1] - '0'][(layout[0] != 'r') + (layout[0] == 'b')];
        const int32_t first = hex_digit(layout[2]), last = hex_digit(layout[3]);
        for (int32_t i = 0; i <= abs(last - first); i++)
            *field |= tx_take_bits(reader, 1) << (last < first ? first - i : first + i);
    }
}

/* To 16 bits, or 15 and a sign. */
static int32_t unquantise(const int32_t value, const int32_t bits, const bool is_signed)
{
    if (bits == 16 || value == 0)
        return value;
    const int32_t size = abs(value);
    const int32_t wide =
        size >= (1 << (bits - is_signed)) - 1 ? 0xffff >> is_signed : ((size << 15) + 0x4000) >> (bits - 1);
    return value < 0 ? -wide : wide;
}

static void widen_bc6h_endpoints(const struct bc6h_mode *const mode, const bool is_signed,
                                 int32_t endpoints[4][3])
{
    for (int32_t e = 2 * mode->subsets - 1; e >= 0; e--)
        for (int32_t c = 0; c < 3; c++) {
            int32_t value = endpoints[e][c];
            if (e > 0 && mode->has_deltas)
                value =
                    (endpoints[0][c] + tx_sign_extend(value, mode->other_bits[c])) & ((1 << mode->bits) - 1);
            endpoints[e][c] =
                unquantise(is_signed ? tx_sign_extend(value, mode->bits) : value, mode->bits, is_signed);
        }
}

void tx_decode_bc6h(const tx_format_info *const info, const uint8_t *const block, int32_t (*const words)[4])
{
    const bool is_signed = info->encoding == TX_ENCODING_HALF;
    tx_bit_reader reader = {block, 0};
    const uint32_t code = (uint32_t)tx_take_bits(&reader, block[0] & 2 ? 5 : 2);
    const struct bc6h_mode *mode = BC6H_MODES;
    while (mode < BC6H_MODES + TX_BC6H_MODES && mode->code != code)
        mode++;
    /* A reserved mode is black. */
    if (mode == BC6H_MODES + TX_BC6H_MODES)
        return;

    int32_t endpoints[4][3] = {{0}}, weights[16];
    read_fields(&reader, mode->layout, endpoints);
    widen_bc6h_endpoints(mode, is_signed, endpoints);
    const partition split = {mode->subsets, tx_take_bits(&reader, mode->subsets == 2 ? 5 : 0)};
    read_weights(&reader, split, mode->subsets == 2 ? 3 : 4, weights);
    for (int32_t i = 0; i < 16; i++)
        for (int32_t c = 0; c < 3; c++) {
            const int32_t first = 2 * subset_of(split, i),
                          value = interpolate(endpoints[first][c], endpoints[first + 1][c], weights[i]);
            /* Scaling by 31/32 of the range leaves the bits of a half. */
            words[i][c] = (abs(value) * 31 >> (6 - is_signed)) | (value < 0 ? 0x8000 : 0);
        }
}
