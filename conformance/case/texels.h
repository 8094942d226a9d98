/* Seeded texture contents, each chosen to expose a kind of fault. */
#ifndef TX_TEXELS_H
#define TX_TEXELS_H

#include <texact/texture.h>

typedef enum tx_texels {
    TX_TEXELS_NOISE,       /* every code, or numbers in [-1, 2): any wrong texel shows */
    TX_TEXELS_LEVEL_CODED, /* one colour a level, so that a result spells out its LOD; alpha is noise */
    TX_TEXELS_ONE_HOT,     /* one texel of 1 a channel and level, so that a result is a filter weight */
    TX_TEXELS_CHECKER,     /* 2 x 2 squares of two greys */
    TX_TEXELS_CONTRAST,    /* neighbours are 0 and 1, along x in red, y in green, z in blue, all in alpha */
    TX_TEXELS_RAMP,        /* the codes in order, each channel from a different start */
    TX_TEXELS_CUTOUT,      /* straight alpha: opaque colour beside transparent black */
    TX_TEXELS_MOMENTS, /* the distance from the centre in red and green, and its square in blue and alpha, so
                          that a result spells out a filter's centroid and spread */
    TX_TEXELS_UNIFORM, /* one random colour a level, as a clear leaves it */
} tx_texels;

extern const char *const tx_texels_names[];

/* Fills every level. A compressed texture gets random blocks: as a ramp, every mode and partition in turn. */
void tx_texture_fill(tx_texture *texture, tx_texels pattern, uint64_t seed);

/* The colour of a TX_TEXELS_LEVEL_CODED level: red and green alternate, and blue climbs by sixteenths. */
void tx_level_code(int32_t level, double rgb[3]);

#endif
