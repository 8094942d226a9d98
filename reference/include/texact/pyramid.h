/* Mip chains, rip-maps and summed-area tables. Each stored texel is the exact mean, rounded once. A
 * compressed or integer texture has no mean to store, so each function here gives TX_INVALID for one. */
#ifndef TEXACT_PYRAMID_H
#define TEXACT_PYRAMID_H

#include <texact/texture.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tx_reduction {
    TX_REDUCE_BOX,      /* the area-weighted mean of the level above, right for odd sizes too */
    TX_REDUCE_BILINEAR, /* one linear read at the new texel's centre, as a blit makes */
} tx_reduction;

/* Fills every level below the first from the one above it. sRGB is averaged in linear light. Layers and
 * cube faces are reduced separately. */
tx_status tx_texture_generate_mips(tx_texture *texture, tx_reduction reduction, tx_error *error);

/* The same for the levels below `base`. */
tx_status tx_texture_generate_mips_from(tx_texture *texture, int32_t base, tx_reduction reduction,
                                        tx_error *error);

/* Multiplies colour by alpha in every mip level, in linear light. Call it on straight-alpha texels before
 * generating levels: filtering them as they are gives dark fringes. */
tx_status tx_texture_premultiply(tx_texture *texture, tx_error *error);

/* Builds the box-filtered rip-map of a 2D texture from its first level. Its diagonal is the box mip chain. */
tx_status tx_texture_generate_rip(tx_texture *texture, tx_error *error);

/* Builds the table that TX_FOOTPRINT_SUMMED_AREA reads, from the first level of a 2D texture. */
tx_status tx_texture_generate_summed_area(tx_texture *texture, tx_error *error);

#ifdef __cplusplus
}
#endif

#endif
