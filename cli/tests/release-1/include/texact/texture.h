/* Textures and their levels. A texture may be read from many threads while none changes it. */
#ifndef TEXACT_TEXTURE_H
#define TEXACT_TEXTURE_H

#include <texact/format.h>
#include <texact/status.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TX_MAX_SIZE 65536       /* texels along one axis */
#define TX_MAX_TEXELS (1 << 28) /* texels in one level: 16384 x 16384 */
#define TX_MAX_LEVELS 17

typedef enum tx_texture_type {
    TX_TEXTURE_1D,
    TX_TEXTURE_2D,
    TX_TEXTURE_3D,
    TX_TEXTURE_2D_ARRAY,
    TX_TEXTURE_CUBE, /* seamless; faces are +X -X +Y -Y +Z -Z */
    TX_TEXTURE_TYPE_COUNT,
} tx_texture_type;

typedef struct tx_level {
    int32_t size[3]; /* width, height, then depth, layers or the 6 faces */
    uint8_t *texels; /* tightly packed, x fastest; row 0 is at v = 0 */
} tx_level;

/* The texture owns all that it points to. Callers may write texels, and only read the other fields. */
typedef struct tx_texture {
    tx_texture_type type;
    tx_format format;
    int32_t level_count;
    tx_level levels[TX_MAX_LEVELS]; /* level k has size max(1, floor(n / 2^k)) on each filtered axis */
    int32_t rip_count[2];           /* zero until tx_texture_generate_rip */
    tx_level *rip;                  /* halved i times in u and j times in v: rip[j * rip_count[0] + i] */
    double *summed_area;            /* NULL until tx_texture_generate_summed_area */
} tx_texture;

typedef struct tx_texture_desc {
    tx_texture_type type;
    tx_format format;
    int32_t size[3];     /* axes that the type lacks are ignored; a cube must be square */
    int32_t level_count; /* 0 asks for the whole chain */
} tx_texture_desc;

/* Makes a texture of zero bytes. Fails with TX_INVALID or TX_NO_MEMORY, leaving *out NULL. */
tx_status tx_texture_create(const tx_texture_desc *desc, tx_texture **out, tx_error *error);

/* Makes a deep copy, rip-map and summed-area table included. */
tx_status tx_texture_copy(const tx_texture *texture, tx_texture **out, tx_error *error);

/* Frees *texture and clears it. Accepts an empty handle. */
void tx_texture_destroy(tx_texture **texture);

/* How many axes shrink from level to level: 1, 2 or 3. */
int32_t tx_texture_axes(tx_texture_type type);

/* How many components a coordinate has, counting an array's layer and a cube's direction. */
int32_t tx_texture_coords(tx_texture_type type);

size_t tx_level_texel_count(const tx_level *level);

/* The address of a texel of `level`, which must belong to `texture`. Indices must be in range. */
uint8_t *tx_level_texel(const tx_texture *texture, const tx_level *level, int32_t x, int32_t y, int32_t z);

#ifdef __cplusplus
}
#endif

#endif
