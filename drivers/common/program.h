/* How GL and Vulkan drive the shaders in drivers/shaders. */
#ifndef TX_PROGRAM_H
#define TX_PROGRAM_H

#include "drivers/common/support.h"

/* The shaders' constants, in the order of their Vulkan ids. */
// clang-format off
#define TX_CONSTANTS(X) \
    X(OPERATION) X(HAS_LOD) X(HAS_GRADIENTS) X(IMPLICIT) X(BIASED) X(OFFSET_X) X(OFFSET_Y) X(OFFSET_Z) \
    X(COMPONENT) X(RIP) X(MAPS) X(TEXTURED) X(TEXTURED2) X(INTERPOLATION) X(OUTPUT) X(DERIVATIVES) \
    X(ALPHA) X(PROJECTIVE) X(SAMPLED) X(LOCATION) X(DUAL_SOURCE) X(ADVANCED) X(GATHER_X) X(GATHER_Y)
// clang-format on

#define TX_CONSTANT_ID(name) TX_CONSTANT_##name,
enum { TX_CONSTANTS(TX_CONSTANT_ID) TX_CONSTANT_COUNT };

/* The first three are in the order of tx_shader_stage. */
typedef enum tx_program_kind {
    TX_PROGRAM_LOOKUP_FRAGMENT,
    TX_PROGRAM_LOOKUP_COMPUTE,
    TX_PROGRAM_LOOKUP_VERTEX,
    TX_PROGRAM_SCENE,
    TX_PROGRAM_FILL
} tx_program_kind;

/* The values of the constant SAMPLED: which of GLSL's samplers the first map is. */
enum {
    TX_SAMPLED_PLAIN,
    TX_SAMPLED_UNSIGNED,
    TX_SAMPLED_SIGNED,
    TX_SAMPLED_COMPARED,
    TX_SAMPLED_UNNORMALIZED
};

/* Every tx_feature so far. */
#define TX_GRAPHICS_FEATURES (2 * (uint64_t)TX_FEATURE_DEPTH_CLAMP - 1)

/* All that a compiled program depends on. It has no padding, so it can be compared as bytes. */
typedef struct tx_variant {
    tx_program_kind kind;
    tx_texture_type type;
    int32_t constants[TX_CONSTANT_COUNT];
} tx_variant;

/* The shaders' `params`. */
typedef struct tx_params {
    float rip_size[2], rip_last[2];
    float lod_bias, min_lod, max_lod, rip_rule;
    float bias, remap_depth, integer_shift, unused;
    float source1[4];
    float location_offset[2], location_sample, also_unused;
} tx_params;

/* One texture object to make and bind. It borrows the case's texels. */
typedef struct tx_unit {
    tx_texture texture;
    tx_sampler sampler;
    tx_read read;
    int32_t generated; /* how many of the last levels the driver must make, instead of being given */
} tx_unit;

#define TX_MAX_MAPS (2 * TX_MAX_LEVELS - 1)

/* A map is one unit, except a rip-map: each diagonal of its grid is a mip chain, and gets a unit. */
typedef struct tx_program {
    tx_variant variant;
    tx_params params;
    tx_read read;
    int32_t map_count;              /* 0 if untextured */
    tx_unit units[TX_MAX_MAPS + 1]; /* the first map's, then the second map */
    int32_t unit_count;
    uint32_t own_stages;

} tx_program;

/* TX_UNSUPPORTED if GLSL has no function for the read. */
tx_status tx_program_for_lookups(const tx_case *test, tx_program *out, tx_error *error);
void tx_program_for_draw(const tx_draw *draw, tx_program *out);
/* Renders a slice of a level, from a picture of its values that `picture` borrows. The caller destroys the
 * picture. */
tx_status tx_program_for_fill(const tx_texture *texture, int32_t level, int32_t slice, tx_program *out,
                              tx_image *picture, tx_error *error);

/* Notes in the outcome which stages the program of the scene's nth draw does itself. */
void tx_program_note_stages(const tx_program *program, size_t draw, tx_outcome *outcome);

/* Lookups run in batches, laid out in rows. With implicit gradients each takes a 2x2 quad. */
#define TX_BATCH_COLUMNS 256
#define TX_BATCH_SIZE ((size_t)TX_BATCH_COLUMNS * 256)

typedef struct tx_batch {
    size_t first, count;
    int32_t rows;
    int32_t scale;   /* pixels a lookup, on each axis */
    int32_t size[2]; /* of the render target */
    void *scratch;   /* room for the output, once the units are uploaded */
} tx_batch;

/* The program's second map holds the batch's lookups, four texels each. */
typedef tx_status tx_batch_runner(tx_device *device, const tx_program *program, const tx_batch *batch,
                                  tx_image *image, tx_error *error);

tx_status tx_run_batches(tx_device *device, const tx_case *test, tx_program *program, tx_batch_runner *run,
                         tx_image *image, tx_error *error);

size_t tx_batch_output_bytes(const tx_batch *batch);
void tx_batch_unpack(const tx_batch *batch, const void *output, tx_image *image);

#endif
