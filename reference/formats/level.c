/* Where a level's texels are. */
#include "reference/stages/units.h"

size_t tx_level_texel_count(const tx_level *const level)
{
    return (size_t)level->size[0] * (size_t)level->size[1] * (size_t)level->size[2];
}

uint8_t *tx_level_texel(const tx_texture *const texture, const tx_level *const level, const int32_t x,
                        const int32_t y, const int32_t z)
{
    const ptrdiff_t index = ((ptrdiff_t)z * level->size[1] + y) * level->size[0] + x;
    return level->texels + index * tx_format_table[texture->format].bytes;
}
