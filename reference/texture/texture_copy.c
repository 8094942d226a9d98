#include "util/common.h"

#include <string.h>
#include <texact/pyramid.h>

tx_status tx_texture_copy(const tx_texture *const texture, tx_texture **const out, tx_error *const error)
{
    if (!texture)
        return TX_FAIL(error, TX_INVALID, "there is no texture to copy");
    const int32_t *const size = texture->levels[0].size;
    const tx_texture_desc desc = {
        texture->type, texture->format, {size[0], size[1], size[2]}, texture->level_count};
    TX_TRY(tx_texture_create(&desc, out, error));
    for (int32_t k = 0; k < texture->level_count; k++)
        memcpy(tx_level_stored(*out, k), tx_level_stored(texture, k),
               tx_level_stored_size(texture->format, &texture->levels[k]));
    tx_texture_decode_blocks(*out);
    memcpy((*out)->swizzle, texture->swizzle, sizeof texture->swizzle);
    (*out)->fill = texture->fill;
    (*out)->path = texture->path;
    tx_status status = texture->rip ? tx_texture_generate_rip(*out, error) : TX_OK;
    if (status == TX_OK && texture->summed_area)
        status = tx_texture_generate_summed_area(*out, error);
    if (status != TX_OK)
        tx_texture_destroy(out);
    return status;
}
