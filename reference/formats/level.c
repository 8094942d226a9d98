/* Where a level's texels are. */
#include "reference/stages/blocks.h"
#include "reference/stages/units.h"

uint8_t *tx_level_texel(const tx_texture *const texture, const tx_level *const level, const int32_t x,
                        const int32_t y, const int32_t z)
{
    if (texture->deferred)
        tx_decode_on_demand(texture, level, (const int32_t[3]){x, y, z});
    const ptrdiff_t index = ((ptrdiff_t)z * level->size[1] + y) * level->size[0] + x;
    return level->texels + index * tx_format_table[texture->format].bytes;
}
