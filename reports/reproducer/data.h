/* The arrays that a reproducer holds: texels, lookups and vertices. */
#ifndef TX_REPRODUCER_DATA_H
#define TX_REPRODUCER_DATA_H

#include "reports/reproducer/listing.h"

/* The image under one of the case's maps. The texture may be a view of it. */
typedef struct tx_stored {
    const tx_texture *view;
    tx_texture_type type;
    tx_format format;
    int32_t level_count, given_levels; /* the rest are generated */
    char name[32];                     /* its level k is the array NAME_k */
} tx_stored;

/* One level's array. A painted texture's is of colours, and any other's of the format's words. */
typedef struct tx_layout {
    int32_t size[3];                  /* with the layers before a view's */
    int32_t row_length, image_height; /* in texels or blocks */
    int32_t margin[2];
    size_t start, texel, row, slice; /* in bytes */
} tx_layout;

typedef struct tx_region {
    int32_t origin[3], size[3];
} tx_region;

tx_stored tx_stored_of(const tx_listing *out, size_t map);
tx_layout tx_layout_of(const tx_listing *out, const tx_stored *image, int32_t level);

/* Where a texel is in its level's array, in bytes. */
size_t tx_layout_offset(const tx_layout *layout, const int32_t at[3]);

/* The level that is filled in that place of the order. */
int32_t tx_stored_level(const tx_stored *image, int32_t place);

/* The parts that a level is uploaded in. Returns how many. */
int32_t tx_regions_of(const tx_stored *image, const tx_layout *layout, tx_region out[8]);

static inline bool tx_is_painted(const tx_texture *const texture)
{
    return texture->fill == TX_FILLED_BY_RENDERING || texture->fill == TX_FILLED_BY_CLEAR ||
           texture->fill == TX_FILLED_BY_RESOLVE;
}

static inline bool tx_is_drawn(const tx_texture *const texture)
{
    return tx_is_painted(texture) && texture->fill != TX_FILLED_BY_CLEAR;
}

/* Whether any of the case's textures is so. */
bool tx_any_texture(const tx_case *test, bool (*is_so)(const tx_texture *texture));

const char *tx_word_type(tx_format format);

/* Whether the read names its own level, so that no state of the sampler may hide any. */
static inline bool tx_names_levels(const tx_case *const test)
{
    return test->read.operation == TX_OP_FETCH || test->read.operation > TX_OP_QUERY_LOD;
}

bool tx_map_wraps(const tx_case *test, const tx_map *map);
bool tx_map_uses_wrap(const tx_case *test, const tx_map *map, tx_wrap wrap);

/* Four literals, which for an integer format are integers. */
tx_path tx_border_of(const tx_map *map);

/* What the lookups give the shader. A list ends with a NULL name. */
typedef struct tx_input {
    const char *name;
    int32_t width;
    size_t offsets[4]; /* in tx_lookup */
} tx_input;

#define TX_MAX_INPUTS 8

void tx_inputs_of(const tx_case *test, tx_input out[TX_MAX_INPUTS]);
tx_path tx_input_value(const tx_input *input, const tx_lookup *lookup);

/* A draw's vertices have a position and then some of these, each of four floats. */
typedef enum tx_attribute { TX_ATTRIBUTE_COLOR, TX_ATTRIBUTE_COORD, TX_ATTRIBUTE_COORD2 } tx_attribute;

bool tx_draw_has(const tx_draw *draw, tx_attribute attribute);

/* With the position. */
int32_t tx_attribute_count(const tx_draw *draw);

/* What a draw's names end with: nothing, if it is the only one. */
tx_path tx_draw_suffix(const tx_case *test, size_t draw);

/* What is drawn into and read back. A lookup has a pixel, or with implicit gradients a quad. */
tx_target tx_target_of(const tx_case *test);

/* TX_FORMAT_COUNT if no draw tests depth. */
tx_format tx_depth_format_of(const tx_scene *scene);

/* The levels of every texture, and the vertices of every draw. */
void tx_write_data(tx_listing *out);

#endif
