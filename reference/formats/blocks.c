/* A compressed texture's blocks, and the texels that they decode to. */
#include "reference/formats/decoders.h"
#include "reference/stages/units.h"

#include <stdatomic.h>
#include <string.h>

void tx_block_decode(const tx_format format, const uint8_t *const block,
                     int32_t words[TX_MAX_BLOCK_TEXELS][4])
{
    static tx_decoder *const DECODERS[] = {
        [TX_COMPRESSION_BC1] = tx_decode_bc1_to_bc5, [TX_COMPRESSION_BC2] = tx_decode_bc1_to_bc5,
        [TX_COMPRESSION_BC3] = tx_decode_bc1_to_bc5, [TX_COMPRESSION_BC4] = tx_decode_bc1_to_bc5,
        [TX_COMPRESSION_BC5] = tx_decode_bc1_to_bc5, [TX_COMPRESSION_BC6H] = tx_decode_bc6h,
        [TX_COMPRESSION_BC7] = tx_decode_bc7,        [TX_COMPRESSION_ETC2] = tx_decode_etc2,
        [TX_COMPRESSION_EAC] = tx_decode_eac,        [TX_COMPRESSION_ASTC] = tx_decode_astc};
    const tx_format_info *const info = &tx_format_table[format];
    memset(words, 0, (size_t)info->block[0] * (size_t)info->block[1] * sizeof *words);
    // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): the format is a compressed one
    DECODERS[info->compression](info, block, words);
}

bool tx_block_is_ill_defined(const tx_format format, const uint8_t *const block)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (info->compression == TX_COMPRESSION_ASTC)
        return !tx_astc_is_ldr(info, block);
    /* The reserved mode is black, with either alpha. */
    if (info->compression == TX_COMPRESSION_BC7)
        return block[0] == 0;
    /* Endpoints of -127 and -128 are both -1, so their order is a matter of when they are converted. */
    bool tied = false;
    for (int32_t at = 0; at < info->block_bytes && info->compression <= TX_COMPRESSION_BC5; at += 8)
        tied = tied || (info->encoding == TX_ENCODING_SNORM && block[at] == 0x81 && block[at + 1] == 0x80);
    return tied;
}

size_t tx_level_texel_count(const tx_level *const level)
{
    return (size_t)level->size[0] * (size_t)level->size[1] * (size_t)level->size[2];
}

static int32_t blocks_along(const tx_format_info *const info, const tx_level *const level, const int axis)
{
    return (level->size[axis] + info->block[axis] - 1) / info->block[axis];
}

size_t tx_level_stored_size(const tx_format format, const tx_level *const level)
{
    const tx_format_info *const info = &tx_format_table[format];
    if (!info->compression)
        return tx_level_texel_count(level) * (size_t)info->bytes;
    return (size_t)blocks_along(info, level, 0) * (size_t)blocks_along(info, level, 1) *
           (size_t)level->size[2] * (size_t)info->block_bytes;
}

const uint8_t *tx_block_of_texel(const tx_texture *const texture, const tx_level *const level,
                                 const uint8_t *const texel)
{
    const tx_format_info *const info = &tx_format_table[texture->format];
    const ptrdiff_t index = (texel - level->texels) / info->bytes, row = index / level->size[0];
    const ptrdiff_t block_row =
        row / level->size[1] * blocks_along(info, level, 1) + row % level->size[1] / info->block[1];
    return texture->blocks[level - texture->levels] +
           (block_row * blocks_along(info, level, 0) + index % level->size[0] / info->block[0]) *
               info->block_bytes;
}

/* Texels of the block that lie beyond the level are dropped. */
static void place_block(const tx_format format, const tx_level *const level, const int32_t corner[3],
                        const uint8_t *const block)
{
    const tx_format_info *const info = &tx_format_table[format];
    int32_t words[TX_MAX_BLOCK_TEXELS][4];
    tx_block_decode(format, block, words);
    for (int32_t y = 0; y < tx_imin(info->block[1], level->size[1] - corner[1]); y++) {
        const ptrdiff_t row = (ptrdiff_t)corner[2] * level->size[1] + corner[1] + y;
        uint8_t *const texels = level->texels + (row * level->size[0] + corner[0]) * info->bytes;
        for (ptrdiff_t x = 0; x < tx_imin(info->block[0], level->size[0] - corner[0]); x++)
            tx_texel_store_words(format, words[(ptrdiff_t)y * info->block[0] + x], texels + x * info->bytes);
    }
}

void tx_texture_decode_blocks(tx_texture *const texture)
{
    const tx_format_info *const info = &tx_format_table[texture->format];
    texture->deferred = 0;
    for (int32_t k = 0; k < texture->level_count && info->compression; k++) {
        const tx_level *const level = &texture->levels[k];
        const uint8_t *block = texture->blocks[k];
        for (int32_t z = 0; z < level->size[2]; z++)
            for (int32_t y = 0; y < level->size[1]; y += info->block[1])
                for (int32_t x = 0; x < level->size[0]; x += info->block[0], block += info->block_bytes)
                    place_block(texture->format, level, (const int32_t[3]){x, y, z}, block);
    }
}

enum { UNDECODED, BEING_DECODED, DECODED };

size_t tx_blocks_allocation(const tx_format format, const tx_level *const level)
{
    const size_t stored = tx_level_stored_size(format, level);
    return stored + stored / (size_t)tx_format_table[format].block_bytes * sizeof(atomic_uchar);
}

/* The format is kept because a copy of the struct may show the same texels under another. */
void tx_texture_defer_decoding(tx_texture *const texture)
{
    if (tx_format_table[texture->format].compression)
        texture->deferred = texture->format;
}

void tx_decode_on_demand(const tx_texture *const texture, const tx_level *const level, const int32_t texel[3])
{
    const tx_format_info *const info = &tx_format_table[texture->deferred];
    const int32_t column = texel[0] / info->block[0], row = texel[1] / info->block[1];
    const ptrdiff_t index =
        ((ptrdiff_t)texel[2] * blocks_along(info, level, 1) + row) * blocks_along(info, level, 0) + column;
    uint8_t *const blocks = texture->blocks[level - texture->levels];
    atomic_uchar *const state =
        (atomic_uchar *)(blocks + tx_level_stored_size(texture->deferred, level)) + index;
    unsigned char seen = atomic_load(state);
    if (seen == UNDECODED && atomic_compare_exchange_strong(state, &seen, BEING_DECODED)) {
        const int32_t corner[3] = {column * info->block[0], row * info->block[1], texel[2]};
        place_block(texture->deferred, level, corner, blocks + index * info->block_bytes);
        atomic_store(state, DECODED);
    }
    /* Another thread has a microsecond's work left. */
    while (atomic_load(state) != DECODED)
        continue;
}
