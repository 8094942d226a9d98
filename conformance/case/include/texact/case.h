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

/* Which channels one shader uses. The device runs a shader for each group. */
typedef enum tx_channel_use {
    TX_CHANNELS_TOGETHER,
    TX_CHANNELS_ONE_BY_ONE,
    TX_CHANNELS_RG_BA,
    TX_CHANNELS_RB_GA,
    TX_CHANNELS_RGB_A
} tx_channel_use;

/* What lies around the read. */
typedef enum tx_control_flow {
    TX_FLOW_STRAIGHT,
    TX_FLOW_BRANCH,
    TX_FLOW_LOOP,
    TX_FLOW_FUNCTION,
    TX_FLOW_DISCARD
} tx_control_flow;

typedef enum tx_coordinate_source {
    TX_COORDINATES_FETCHED, /* from another texture */
    TX_COORDINATES_COMPUTED,
    TX_COORDINATES_VARYING,
    TX_COORDINATES_CONSTANT, /* so each lookup has a shader of its own */
} tx_coordinate_source;

#define TX_MAX_CONSTANT_LOOKUPS 8

typedef enum tx_sampler_binding {
    TX_SAMPLER_USUAL,      /* a sampler object in GL, and a combined descriptor in Vulkan */
    TX_SAMPLER_SEPARATE,   /* in a descriptor of its own */
    TX_SAMPLER_IN_TEXTURE, /* as the texture object's own state */
    TX_SAMPLER_ONE_OF_TWO, /* the same image is also bound with another sampler */
} tx_sampler_binding;

typedef enum tx_read_precision {
    TX_HIGHP,
    TX_MEDIUMP_SAMPLER,
    TX_MEDIUMP_SAMPLER_AND_COORDINATES
} tx_read_precision;

/* What a first draw reads the texture with, before that is changed for the draw that is judged. */
typedef enum tx_earlier_draw {
    TX_NO_EARLIER_DRAW,
    TX_DRAWN_WITH_OTHER_TEXELS,
    TX_DRAWN_WITH_OTHER_STATE
} tx_earlier_draw;

/* With five more textures, this fills the 16 samplers that every device has. */
#define TX_MAX_SLOT 9

/* How a device's shader must come to a lookup case's reads. Zeros are the plainest way, and the exact result
 * depends on none. */
typedef struct tx_shader_path {
    tx_channel_use channels;
    tx_control_flow control_flow;
    tx_coordinate_source coordinates;
    int32_t slot;        /* the texture's place in an array of samplers */
    bool uniform_index;  /* into that array, and not a constant */
    bool other_textures; /* four of other types are read too, and checked */
    tx_sampler_binding sampler_binding;
    tx_read_precision precision;
    tx_earlier_draw earlier_draw;
} tx_shader_path;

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
    tx_shader_path path;  /* of a lookup case */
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
