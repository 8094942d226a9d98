#include "conformance/case/block_noise.h"

#include "reference/stages/blocks.h"

#include <string.h>

/* A void extent, then one to four partitions. */
#define ASTC_KINDS 5

int32_t tx_block_kind_count(const tx_format format)
{
    switch (tx_format_describe(format)->compression) {
    case TX_COMPRESSION_BC6H:
        return TX_BC6H_MODES * 32;
    case TX_COMPRESSION_BC7:
        return 8 * 64;
    case TX_COMPRESSION_ASTC:
        return ASTC_KINDS * 1024;
    default:
        return 80;
    }
}

static void set_bits(uint8_t *const block, const int32_t first, const int32_t count, const uint32_t value)
{
    for (int32_t i = 0; i < count; i++) {
        const int32_t at = first + i;
        block[at / 8] = (uint8_t)((block[at / 8] & ~(1U << at % 8)) | ((value >> i) & 1) << at % 8);
    }
}

/* The order of the endpoints selects the mode, and random ones are in either order. Some are made equal. */
static void shape_bc1_to_bc5(const tx_format_info *const info, const uint32_t kind, uint8_t *const block)
{
    if (kind % 8 == 7)
        for (int32_t at = 0; at < info->block_bytes; at += 8) {
            const size_t width =
                info->compression <= TX_COMPRESSION_BC3 && at + 8 == info->block_bytes ? 2 : 1;
            memcpy(block + at + width, block + at, width);
        }
    if (info->encoding == TX_ENCODING_SNORM && kind % 8 == 3)
        block[kind / 8 % 2] = 0x80;
}

static void shape_bc6h(const uint32_t kind, uint8_t *const block)
{
    const uint32_t code = tx_bc6h_mode_bits((int32_t)(kind % TX_BC6H_MODES));
    set_bits(block, 0, code < 2 ? 2 : 5, code);
    set_bits(block, 77, 5, kind / TX_BC6H_MODES);
}

static void shape_astc(const uint32_t kind, tx_random *const random, uint8_t *const block)
{
    static const uint32_t LDR_MODES[] = {0, 1, 4, 5, 6, 8, 9, 10, 12, 13};
    const uint32_t partitions = kind % ASTC_KINDS;
    if (partitions == 0) {
        /* With no extent, which would be a promise about the neighbouring blocks. */
        memcpy(block, (const uint8_t[8]){0xfc, 0xfd, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff}, 8);
        return;
    }
    set_bits(block, 11, 2, partitions - 1);
    const uint32_t mode = LDR_MODES[tx_random_below(random, TX_COUNT(LDR_MODES))];
    if (partitions == 1) {
        set_bits(block, 13, 4, mode);
        return;
    }
    set_bits(block, 13, 10, kind / ASTC_KINDS);
    /* Otherwise each partition has a mode of its own. */
    if (tx_random_below(random, 4) == 0)
        set_bits(block, 23, 6, mode << 2);
}

static bool has_etc2_mode(const tx_format_info *const info, const uint32_t kind, const uint8_t *const block)
{
    const bool punch_through = info->channels == 4 && info->block_bytes == 8;
    const tx_etc2_mode wanted = (tx_etc2_mode)tx_imax((int32_t)(kind % TX_ETC2_MODE_COUNT), punch_through);
    return tx_etc2_mode_of(block + info->block_bytes - 8, punch_through) == wanted;
}

static bool is_finite_bc6h(const tx_format format, const uint8_t *const block)
{
    int32_t words[TX_MAX_BLOCK_TEXELS][4];
    tx_block_decode(format, block, words);
    for (int i = 0; i < 16 * 3; i++)
        if ((words[i / 3][i % 3] & 0x7c00) == 0x7c00)
            return false;
    return true;
}

void tx_random_block(const tx_format format, const uint32_t kind, tx_random *const random,
                     uint8_t *const block)
{
    const tx_format_info *const info = tx_format_describe(format);
    for (bool usable = false; !usable;) {
        for (int32_t i = 0; i < info->block_bytes; i++)
            block[i] = (uint8_t)tx_random_bits(random);
        usable = true;
        if (info->compression <= TX_COMPRESSION_BC5) {
            shape_bc1_to_bc5(info, kind, block);
        } else if (info->compression == TX_COMPRESSION_BC6H) {
            shape_bc6h(kind, block);
            usable = is_finite_bc6h(format, block);
        } else if (info->compression == TX_COMPRESSION_BC7) {
            set_bits(block, 0, (int32_t)(kind % 8) + 7, (2 * (kind / 8) + 1) << kind % 8);
        } else if (info->compression == TX_COMPRESSION_ETC2) {
            usable = has_etc2_mode(info, kind, block);
        } else if (info->compression == TX_COMPRESSION_ASTC) {
            shape_astc(kind, random, block);
        }
        usable = usable && !tx_block_is_ill_defined(format, block);
    }
}
