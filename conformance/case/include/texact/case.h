/* A case is plain data that knows no graphics API. */
#ifndef TEXACT_CASE_H
#define TEXACT_CASE_H

#include <texact/texact.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TX_NAME_SIZE 200
#define TX_MAX_LOOKUPS (1 << 24)

typedef enum tx_case_kind {
    TX_CASE_LOOKUP,
    TX_CASE_SCENE,
    TX_CASE_PYRAMID, /* the device generates the levels below the first; the lookups read them back */
} tx_case_kind;

typedef enum tx_shader_stage { TX_SHADER_FRAGMENT, TX_SHADER_COMPUTE, TX_SHADER_VERTEX } tx_shader_stage;

/* Owns all that it points to, the scene's draws, vertices and textures included. */
typedef struct tx_case {
    char name[TX_NAME_SIZE];
    tx_case_kind kind;

    /* Lookup and pyramid cases. Their image has one lookup a pixel, `columns` to a row. */
    tx_map map;
    tx_read read;
    tx_shader_stage stage;
    bool implicit; /* a device must take the gradients from differences across a quad */
    tx_reduction reduction;
    tx_lookup *lookups;
    size_t lookup_count;
    int32_t columns;

    tx_scene scene;
    int32_t mipmaps_from; /* in a pyramid case, the last level that is given and not generated */
} tx_case;

/* Frees what the case owns and zeroes it. Accepts a zeroed or half-built case. */
void tx_case_destroy(tx_case *test);

/* Builds the rip-maps and tables that the samplers need, and a pyramid case's lookups, then validates.
 * Every function below needs a finished case. */
tx_status tx_case_finish(tx_case *test, tx_error *error);

tx_status tx_case_copy(const tx_case *test, tx_case *out, tx_error *error);

/* Binary32 cannot hold a 32-bit integer. The image of a case that reads them has twice the rows: all the
 * results rounded to nearest even, and below those the low 16 bits of each. See tx_integer_from_parts. */
bool tx_case_has_low_bits(const tx_case *test);

/* Whether the image holds texels of an integer format. */
bool tx_case_reads_integers(const tx_case *test);

void tx_case_image_size(const tx_case *test, int32_t size[2]);

/* Makes the exact image, which the caller destroys, on up to `threads` threads. Their number changes no bit.
 */
tx_status tx_case_exact(const tx_case *test, int32_t threads, tx_image *out, tx_error *error);

/* A lookup at the centre of a texel, with the level as its LOD. Indices must be in range. */
tx_lookup tx_lookup_at_texel(const tx_texture *texture, int32_t level, const int32_t texel[3]);

/* The vertex moved so that subsample `index` of each pixel falls where the pixel's centre was. */
tx_vertex tx_vertex_for_subsample(const tx_target *target, int32_t index, const tx_vertex *vertex);

/* All of a case's maps in order, those without a texture included. The pointer is into the case. */
size_t tx_case_map_count(const tx_case *test);
tx_map *tx_case_map(const tx_case *test, size_t index);

/* TX_UNSUPPORTED if the case has state that no API can express, so that only the reference can run it. */
tx_status tx_case_check_portable(const tx_case *test, tx_error *error);

/* The format in whose codes deviations are counted: the target's, or the texture's. */
tx_format tx_case_format(const tx_case *test);

#ifdef __cplusplus
}
#endif

#endif
