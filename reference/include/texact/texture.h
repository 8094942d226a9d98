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
    TX_TEXTURE_CUBE,       /* faces are +X -X +Y -Y +Z -Z */
    TX_TEXTURE_1D_ARRAY,   /* like a 2D array one texel high: the layer is the third size and coordinate */
    TX_TEXTURE_CUBE_ARRAY, /* its third size counts faces, six to a cube */
    TX_TEXTURE_TYPE_COUNT,
} tx_texture_type;

typedef struct tx_level {
    int32_t size[3]; /* width, height, then depth, layers or the 6 faces */
    uint8_t *texels; /* tightly packed, x fastest; row 0 is at v = 0 */
} tx_level;

/* Where one channel of a result comes from. */
typedef enum tx_swizzle {
    TX_SWIZZLE_IDENTITY,
    TX_SWIZZLE_ZERO,
    TX_SWIZZLE_ONE,
    TX_SWIZZLE_R,
    TX_SWIZZLE_G,
    TX_SWIZZLE_B,
    TX_SWIZZLE_A,
} tx_swizzle;

/* How a device must put the texels into its own texture. The exact result does not depend on it. */
typedef enum tx_filling {
    TX_FILLED_BY_UPLOAD,
    TX_FILLED_BY_COPY,      /* from another texture */
    TX_FILLED_BY_RENDERING, /* as a render target; not for compressed or integer formats */
    TX_FILLED_BY_CLEAR,     /* likewise, and all the texels of a level must be equal */
    TX_FILLED_BY_BLIT,      /* from another texture, texel for texel; not for compressed formats */
    TX_FILLED_BY_RESOLVE,   /* of a target whose four samples are equal; for formats that can be targets */
    TX_FILLED_BY_STORES,    /* of a compute shader; not for compressed or depth formats */
} tx_filling;

typedef enum tx_level_order { TX_LARGEST_FIRST, TX_SMALLEST_FIRST, TX_ODD_LEVELS_FIRST } tx_level_order;

/* The format of the image that a texture is a view of. */
typedef enum tx_image_format {
    TX_IMAGE_OF_SAME_FORMAT,
    TX_IMAGE_OF_OTHER_ENCODING, /* sRGB for linear, or signed for unsigned, or the reverse */
    TX_IMAGE_OF_INTEGERS,       /* unsigned ones, with as many bytes to a texel */
} tx_image_format;

/* More of how the texels reach a device. Zeros are the plainest way, and the exact result depends on none. */
typedef struct tx_texel_path {
    bool rectangles;     /* each level is uploaded in parts */
    bool through_buffer; /* and not straight from the program's memory */
    int32_t margin;      /* so many unused texels or blocks lie before each row, and rows before each slice */
    int32_t row_alignment; /* 2, 4 or 8 bytes, or 0 for none */
    tx_level_order level_order;
    tx_image_format image_format;
    int32_t first_layer; /* the texture is a view that starts at this layer of an image */
} tx_texel_path;

/* The texture owns all that it points to. Callers may write texels, blocks, `swizzle`, `fill` and `path`, and
 * only read the other fields. */
typedef struct tx_texture {
    tx_texture_type type;
    tx_format format;
    int32_t level_count;
    tx_level levels[TX_MAX_LEVELS]; /* level k has size max(1, floor(n / 2^k)) on each filtered axis */
    int32_t rip_count[2];           /* zero until tx_texture_generate_rip */
    tx_level *rip;                  /* halved i times in u and j times in v: rip[j * rip_count[0] + i] */
    double *summed_area;            /* NULL until tx_texture_generate_summed_area */
    /* A compressed format's levels as a device takes them, in rows of blocks, slice by slice. Write these and
     * not the texels, and then call tx_texture_decode_blocks. */
    uint8_t *blocks[TX_MAX_LEVELS];
    tx_swizzle swizzle[4];
    tx_filling fill;
    tx_format deferred; /* private; 0 in any texture that the library gives out */
    tx_texel_path path;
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

/* Makes a compressed texture's texels match its blocks. Does nothing to any other. */
void tx_texture_decode_blocks(tx_texture *texture);

/* A level as a device takes it: its blocks if the format is compressed, and otherwise its texels. */
uint8_t *tx_level_stored(const tx_texture *texture, int32_t level);
size_t tx_level_stored_size(tx_format format, const tx_level *level);

static inline bool tx_texture_is_cube(const tx_texture_type type)
{
    return type == TX_TEXTURE_CUBE || type == TX_TEXTURE_CUBE_ARRAY;
}

/* Whether the third coordinate is a layer. */
static inline bool tx_texture_is_flat_array(const tx_texture_type type)
{
    return type == TX_TEXTURE_1D_ARRAY || type == TX_TEXTURE_2D_ARRAY;
}

static inline bool tx_texture_is_swizzled(const tx_texture *const texture)
{
    return texture->swizzle[0] || texture->swizzle[1] || texture->swizzle[2] || texture->swizzle[3];
}

/* How many axes shrink from level to level: 1, 2 or 3. */
int32_t tx_texture_axes(tx_texture_type type);

/* How far into tx_lookup.coord a coordinate reaches, counting an array's layer and a cube's direction. */
int32_t tx_texture_coords(tx_texture_type type);

size_t tx_level_texel_count(const tx_level *level);

/* The address of a texel of `level`, which must belong to `texture`. Indices must be in range. */
uint8_t *tx_level_texel(const tx_texture *texture, const tx_level *level, int32_t x, int32_t y, int32_t z);

#ifdef __cplusplus
}
#endif

#endif
