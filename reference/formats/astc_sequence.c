/* ASTC's integer sequences, in which each value is some plain bits under a digit of base 3, 5 or 1. */
#include "reference/formats/decoders.h"

/* The last four members turn a value back into a colour or a weight: the digit's step, and how the plain
 * bits (b is the second lowest) are spread before they are added. */
static const struct range {
    int32_t base, bits;
    int32_t color_step;
    const char *color_spread;
    int32_t weight_step;
    const char *weight_spread;
} RANGES[TX_ASTC_RANGES] = {
    {1, 1, 0, "", 0, ""},
    {3, 0, 0, "", 0, ""},
    {1, 2, 0, "", 0, ""},
    {5, 0, 0, "", 0, ""},
    {3, 1, 204, "", 50, ""},
    {1, 3, 0, "", 0, ""},
    {5, 1, 113, "", 28, ""},
    {3, 2, 93, "b000b0bb0", 23, "b000b0b"},
    {1, 4, 0, "", 0, ""},
    {5, 2, 54, "b0000bb00", 13, "b0000b0"},
    {3, 3, 44, "cb000cbcb", 11, "cb000cb"},
    {1, 5, 0, "", 0, ""},
    {5, 3, 26, "cb0000cbc", 0, ""},
    {3, 4, 22, "dcb000dcb", 0, ""},
    {1, 6, 0, "", 0, ""},
    {5, 4, 13, "dcb0000dc", 0, ""},
    {3, 5, 11, "edcb000ed", 0, ""},
    {1, 7, 0, "", 0, ""},
    {5, 5, 6, "edcb0000e", 0, ""},
    {3, 6, 5, "fedcb000f", 0, ""},
    {1, 8, 0, "", 0, ""},
};

int32_t tx_astc_sequence_bits(const int32_t range, const int32_t count)
{
    const int32_t base = RANGES[range].base;
    return count * RANGES[range].bits + (base == 3   ? (8 * count + 4) / 5
                                         : base == 5 ? (7 * count + 2) / 3
                                                     : 0);
}

static int32_t part(const int32_t value, const int32_t high, const int32_t low)
{
    return (value >> low) & ((2 << (high - low)) - 1);
}

/* Five digits of base 3 from eight bits. */
static void unpack_trits(const int32_t packed, int32_t digits[5])
{
    int32_t rest = part(packed, 4, 0);
    digits[4] = part(packed, 7, 7);
    digits[3] = part(packed, 6, 5);
    if (part(packed, 4, 2) == 7) {
        rest = part(packed, 7, 5) << 2 | part(packed, 1, 0);
        digits[4] = digits[3] = 2;
    } else if (digits[3] == 3) {
        digits[3] = digits[4];
        digits[4] = 2;
    }
    const bool low_full = part(rest, 1, 0) == 3, middle_full = part(rest, 3, 2) == 3;
    digits[2] = low_full || middle_full ? 2 : part(rest, 4, 4);
    digits[1] = low_full ? part(rest, 4, 4) : tx_imin(part(rest, 3, 2), 2);
    digits[0] = tx_imin(low_full ? part(rest, 3, 2) : part(rest, 1, 0), 2);
}

/* Three digits of base 5 from seven bits. */
static void unpack_quints(const int32_t packed, int32_t digits[5])
{
    const bool escaped = part(packed, 2, 1) == 3;
    if (escaped && part(packed, 6, 5) == 0) {
        digits[2] = packed & 1 ? 4 : part(packed, 4, 3);
        digits[1] = digits[0] = 4;
        return;
    }
    const int32_t low = escaped ? (3 - part(packed, 6, 5)) << 1 | (packed & 1) : part(packed, 2, 0);
    digits[2] = escaped ? 4 : part(packed, 6, 5);
    digits[1] = low == 5 ? 4 : part(packed, 4, 3);
    digits[0] = low == 5 ? part(packed, 4, 3) : low;
}

/* Leaves each value as its digit times 256, plus its plain bits. */
static void read_sequence(tx_bit_reader reader, const struct range *const range, const int32_t count,
                          int32_t *const out)
{
    /* The bits of a group's packed digits that follow each of its values. A last group stops short. */
    static const int32_t SHARES[6][5] = {[3] = {2, 2, 1, 2, 1}, [5] = {3, 2, 2}};
    const int32_t group = range->base == 3 ? 5 : 3;
    for (int32_t first = 0; first < count; first += group) {
        const int32_t members = tx_imin(group, count - first);
        int32_t packed = 0, digits[5] = {0};
        for (int32_t i = 0, filled = 0; i < members; filled += SHARES[range->base][i++]) {
            out[first + i] = tx_take_bits(&reader, range->bits);
            packed |= tx_take_bits(&reader, SHARES[range->base][i]) << filled;
        }
        if (range->base > 1)
            (range->base == 3 ? unpack_trits : unpack_quints)(packed, digits);
        for (int32_t i = 0; i < members; i++)
            out[first + i] |= digits[i] << 8;
    }
}

/* To `width` bits. The lowest plain bit mirrors the result about the middle of the range. */
static int32_t unquantise(const int32_t value, const struct range *const range, const int32_t step,
                          const char *spread, const int32_t width)
{
    if (range->base == 1)
        return tx_replicate_bits(value, range->bits, width);
    int32_t added = 0;
    for (; *spread; spread++)
        added = 2 * added + (*spread == '0' ? 0 : (value >> (*spread - 'a')) & 1);
    const int32_t mirror = value & 1 ? (2 << width) - 1 : 0;
    return (mirror & (1 << (width - 1))) | ((((value >> 8) * step + added) ^ mirror) >> 2);
}

void tx_astc_read_colors(const uint8_t *const bytes, const int32_t first, const int32_t range,
                         const int32_t count, int32_t *const out)
{
    const struct range *const kind = &RANGES[range];
    read_sequence((tx_bit_reader){bytes, first}, kind, count, out);
    for (int32_t i = 0; i < count; i++)
        out[i] = unquantise(out[i], kind, kind->color_step, kind->color_spread, 8);
}

void tx_astc_read_weights(const uint8_t *const bytes, const int32_t first, const int32_t range,
                          const int32_t count, int32_t *const out)
{
    const struct range *const kind = &RANGES[range];
    read_sequence((tx_bit_reader){bytes, first}, kind, count, out);
    for (int32_t i = 0; i < count; i++) {
        if (kind->bits == 0) {
            out[i] = (out[i] >> 8) * 64 / (kind->base - 1);
            continue;
        }
        out[i] = unquantise(out[i], kind, kind->weight_step, kind->weight_spread, 6);
        out[i] += out[i] > 32;
    }
}
