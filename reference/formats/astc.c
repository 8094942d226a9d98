/* ASTC's LDR profile in two dimensions, decoded as it is by default: to halves, or for sRGB to 8 bits. */
#include "reference/formats/decoders.h"

#include <string.h>

#define MAX_WEIGHTS 64
#define MAX_COLOR_VALUES 18
#define LEAST_COLOR_RANGE 4 /* of six values */
#define HDR_ENDPOINT_MODES (1 << 2 | 1 << 3 | 1 << 7 | 1 << 11 | 1 << 14 | 1 << 15)

typedef struct layout {
    int32_t grid[2], planes, weight_range;
    int32_t partitions, seed, endpoint_modes[4];
    int32_t second_plane_channel; /* -1 if there is one plane */
    int32_t color_start, color_count, color_range;
} layout;

static int32_t bits(const uint8_t *const block, const int32_t first, const int32_t count)
{
    return (int32_t)tx_bits_at(block, first, count);
}

static bool is_void_extent(const uint8_t *const block)
{
    return bits(block, 0, 9) == 0x1fc;
}

/* Its dynamic-range flag must be clear and its reserved bits set, and any extent must not be empty. */
static bool is_ldr_void_extent(const uint8_t *const block)
{
    const bool no_extent = bits(block, 12, 26) == (1 << 26) - 1 && bits(block, 38, 26) == (1 << 26) - 1;
    return bits(block, 9, 3) == 6 && (no_extent || (bits(block, 12, 13) < bits(block, 25, 13) &&
                                                    bits(block, 38, 13) < bits(block, 51, 13)));
}

/* False for a reserved block mode. */
static bool read_block_mode(const uint8_t *const block, layout *const out)
{
    const int32_t a = bits(block, 5, 2), b = bits(block, 7, 2), low = bits(block, 0, 2),
                  middle = bits(block, 2, 2);
    const int32_t usual[4][2] = {
        {b + 4, a + 2}, {b + 8, a + 2}, {a + 2, b + 8}, {b & 2 ? b : a + 2, b & 2 ? a + 2 : b + 6}};
    const int32_t large[4][2] = {
        {12, a + 2}, {a + 2, 12}, {a + 6, bits(block, 9, 2) + 6}, {a ? 10 : 6, a ? 6 : 10}};
    const bool has_flags = low || b != 2;
    memcpy(out->grid, low ? usual[middle] : large[b], sizeof out->grid);
    out->planes = 1 + (has_flags && bits(block, 10, 1));
    out->weight_range =
        2 * (low ? low : middle) + bits(block, 4, 1) - 2 + 6 * (has_flags && bits(block, 9, 1));
    return low || (middle && (b != 3 || a < 2));
}

/* Returns where the bits that lie below the weights begin. */
static int32_t read_endpoint_modes(const uint8_t *const block, int32_t end, layout *const out)
{
    const int32_t count = out->partitions, selector = count > 1 ? bits(block, 23, 2) : 0;
    for (int32_t i = 0; i < count; i++)
        out->endpoint_modes[i] = bits(block, count > 1 ? 25 : 13, 4);
    if (selector) {
        end -= 3 * count - 4;
        const int32_t packed = bits(block, 25, 4) | bits(block, end, 3 * count - 4) << 4;
        for (int32_t i = 0; i < count; i++)
            out->endpoint_modes[i] =
                4 * (selector - 1 + ((packed >> i) & 1)) + ((packed >> (count + 2 * i)) & 3);
    }
    return end;
}

/* False for an illegal block. */
static bool read_layout(const tx_format_info *const info, const uint8_t *const block, layout *const out)
{
    *out = (layout){
        .partitions = 1 + bits(block, 11, 2), .seed = bits(block, 13, 10), .second_plane_channel = -1};
    if (!read_block_mode(block, out))
        return false;
    const int32_t weights = out->grid[0] * out->grid[1] * out->planes,
                  weight_bits = tx_astc_sequence_bits(out->weight_range, weights);
    if (weights > MAX_WEIGHTS || weight_bits < 24 || weight_bits > 96 || out->grid[0] > info->block[0] ||
        out->grid[1] > info->block[1] || (out->planes == 2 && out->partitions == 4))
        return false;

    int32_t end = read_endpoint_modes(block, 128 - weight_bits, out);
    if (out->planes == 2) {
        end -= 2;
        out->second_plane_channel = bits(block, end, 2);
    }
    out->color_start = out->partitions > 1 ? 29 : 17;
    for (int32_t i = 0; i < out->partitions; i++)
        out->color_count += 2 * (out->endpoint_modes[i] / 4 + 1);
    out->color_range = TX_ASTC_RANGES - 1;
    while (out->color_range >= LEAST_COLOR_RANGE &&
           tx_astc_sequence_bits(out->color_range, out->color_count) > end - out->color_start)
        out->color_range--;
    return out->color_count <= MAX_COLOR_VALUES && out->color_range >= LEAST_COLOR_RANGE;
}

static bool is_hdr(const int32_t endpoint_mode)
{
    return (HDR_ENDPOINT_MODES >> endpoint_mode) & 1;
}

bool tx_astc_is_ldr(const tx_format_info *const info, const uint8_t *const block)
{
    if (is_void_extent(block))
        return is_ldr_void_extent(block);
    layout shape;
    bool ldr = read_layout(info, block, &shape);
    for (int32_t i = 0; i < shape.partitions; i++)
        ldr = ldr && !is_hdr(shape.endpoint_modes[i]);
    return ldr;
}

/* Turns a base and an offset into two ends. The offset lends the base its top bit. */
static void apply_offset(int32_t pair[2])
{
    pair[0] = pair[0] >> 1 | (pair[1] & 0x80);
    pair[1] = pair[0] + tx_sign_extend(pair[1] >> 1, 6);
}

/* In the RGB modes, ends that come darker last are swapped, and their red and green drawn towards blue. */
static void contract_blue(int32_t ends[4][2])
{
    if (ends[0][1] + ends[1][1] + ends[2][1] >= ends[0][0] + ends[1][0] + ends[2][0])
        return;
    for (int c = 0; c < 4; c++) {
        const int32_t first = ends[c][0], second = ends[c][1];
        ends[c][0] = c < 2 ? (second + ends[2][1]) / 2 : second;
        ends[c][1] = c < 2 ? (first + ends[2][0]) / 2 : first;
    }
}

/* The two ends of each channel, for an LDR mode. */
static void decode_endpoints(const int32_t mode, int32_t *const values, int32_t ends[4][2])
{
    const int32_t pairs = mode / 4 + 1;
    const bool has_alpha = mode == 4 || mode == 5 || mode >= 10, scaled = mode == 6 || mode == 10;
    if (mode == 1) {
        values[0] = values[0] >> 2 | (values[1] & 0xc0);
        values[1] = values[0] + (values[1] & 0x3f);
    }
    if (mode > 1 && mode % 4 == 1)
        for (int32_t i = 0; i < 2 * pairs; i += 2)
            apply_offset(values + i);
    for (int32_t e = 0; e < 2; e++) {
        for (int32_t c = 0; c < 3; c++)
            ends[c][e] =
                scaled ? values[c] * (e ? 256 : values[3]) >> 8 : values[(mode >= 8 ? 2 * c : 0) + e];
        ends[3][e] = has_alpha ? values[2 * pairs - 2 + e] : 255;
    }
    if (mode >= 8 && !scaled)
        contract_blue(ends);
    for (int i = 0; i < 8; i++)
        ends[i / 2][i % 2] = tx_iclamp(ends[i / 2][i % 2], 0, 255);
}

static uint32_t scramble(uint32_t seed)
{
    seed ^= seed >> 15;
    seed *= 0xeede0891U;
    seed ^= seed >> 5;
    seed += seed << 16;
    seed ^= seed >> 7;
    seed ^= seed >> 3;
    seed ^= seed << 6;
    return seed ^ seed >> 17;
}

/* Each partition has a sawtooth over the block, and the highest wins. */
static int32_t partition_at(const layout *const shape, const int32_t at[2], const bool small_block)
{
    const uint32_t random = scramble((uint32_t)(shape->seed + 1024 * (shape->partitions - 1)));
    const int32_t shifts[2] = {shape->partitions == 3 ? 6 : 5, shape->seed & 2 ? 4 : 5};
    int32_t best = 0, highest = -1;
    for (int32_t i = 0; i < shape->partitions; i++) {
        int32_t height = (int32_t)(random >> (14 - 4 * i));
        for (int32_t axis = 0; axis < 2; axis++) {
            const int32_t nibble = (int32_t)(random >> (8 * i + 4 * axis)) & 15;
            height += (nibble * nibble >> shifts[(shape->seed ^ axis) & 1]) * (at[axis] << small_block);
        }
        if ((height & 63) <= highest)
            continue;
        highest = height & 63;
        best = i;
    }
    return best;
}

/* The grid of weights is stretched over the block bilinearly, in sixteenths. */
static int32_t weight_at(const tx_format_info *const info, const layout *const shape,
                         const int32_t *const weights, const int32_t at[2], const int32_t plane)
{
    int32_t place[2];
    for (int i = 0; i < 2; i++)
        place[i] =
            ((1024 + info->block[i] / 2) / (info->block[i] - 1) * at[i] * (shape->grid[i] - 1) + 32) >> 6;
    const int32_t across = place[0] & 15, down = place[1] & 15, both = (across * down + 8) >> 4;
    const int32_t shares[4] = {16 - across - down + both, across - both, down - both, both};
    int32_t sum = 8;
    for (int32_t i = 0; i < 4; i++) {
        const int32_t x = tx_imin(place[0] / 16 + i % 2, shape->grid[0] - 1),
                      y = tx_imin(place[1] / 16 + i / 2, shape->grid[1] - 1);
        sum += shares[i] * weights[(y * shape->grid[0] + x) * shape->planes + plane];
    }
    return sum >> 4;
}

/* From a 16-bit result: sRGB keeps the top 8 bits, and a half 11, except that all ones stand for 1. */
static int32_t narrow(const tx_format_info *const info, const int32_t value)
{
    if (info->encoding == TX_ENCODING_SRGB)
        return value >> 8;
    const int32_t dropped = value < 2048 || value == 0xffff ? 0 : 21 - __builtin_clz((unsigned)value);
    return value >> dropped << dropped;
}

static void fill(const tx_format_info *const info, const int32_t color[4], const int32_t count,
                 int32_t (*const words)[4])
{
    for (int32_t i = 0; i < 4 * count; i++)
        words[i / 4][i % 4] = narrow(info, color[i % 4]);
}

/* The weights fill the block from its last bit downwards. */
static void read_weights(const uint8_t *const block, const layout *const shape, int32_t weights[MAX_WEIGHTS])
{
    uint8_t reversed[16] = {0};
    for (int32_t i = 0; i < 128; i++)
        reversed[i / 8] |= (uint8_t)(bits(block, 127 - i, 1) << i % 8);
    tx_astc_read_weights(reversed, 0, shape->weight_range, shape->grid[0] * shape->grid[1] * shape->planes,
                         weights);
}

void tx_decode_astc(const tx_format_info *const info, const uint8_t *const block, int32_t (*const words)[4])
{
    static const int32_t ERROR_COLOR[4] = {0xffff, 0, 0xffff, 0xffff};
    const int32_t texels = info->block[0] * info->block[1];
    layout shape;
    fill(info, ERROR_COLOR, texels, words);
    if (is_void_extent(block) && is_ldr_void_extent(block))
        fill(info,
             (const int32_t[4]){bits(block, 64, 16), bits(block, 80, 16), bits(block, 96, 16),
                                bits(block, 112, 16)},
             texels, words);
    if (is_void_extent(block) || !read_layout(info, block, &shape))
        return;

    int32_t values[MAX_COLOR_VALUES] = {0}, weights[MAX_WEIGHTS] = {0}, ends[4][4][2] = {{{0}}};
    tx_astc_read_colors(block, shape.color_start, shape.color_range, shape.color_count, values);
    read_weights(block, &shape, weights);
    for (int32_t i = 0, used = 0; i < shape.partitions; used += 2 * (shape.endpoint_modes[i++] / 4 + 1))
        if (!is_hdr(shape.endpoint_modes[i]))
            decode_endpoints(shape.endpoint_modes[i], values + used, ends[i]);

    for (int32_t i = 0; i < texels; i++) {
        const int32_t at[2] = {i % info->block[0], i / info->block[0]},
                      partition = partition_at(&shape, at, texels < 31);
        const int32_t by_plane[2] = {weight_at(info, &shape, weights, at, 0),
                                     weight_at(info, &shape, weights, at, shape.planes - 1)};
        for (int32_t c = 0; c < 4 && !is_hdr(shape.endpoint_modes[partition]); c++) {
            const int32_t weight = by_plane[c == shape.second_plane_channel];
            int32_t wide[2];
            for (int e = 0; e < 2; e++)
                wide[e] = ends[partition][c][e] << 8 |
                          (info->encoding == TX_ENCODING_SRGB ? 0x80 : ends[partition][c][e]);
            words[i][c] = narrow(info, (wide[0] * (64 - weight) + wide[1] * weight + 32) / 64);
        }
    }
}
