/* How GL and Vulkan drive the shaders in drivers/shaders. */
#ifndef TX_PROGRAM_H
#define TX_PROGRAM_H

#include "drivers/common/unit.h"

/* The shaders' constants, in the order of their Vulkan ids. */
// clang-format off
#define TX_CONSTANTS(X) \
    X(OPERATION) X(HAS_LOD) X(HAS_GRADIENTS) X(IMPLICIT) X(BIASED) X(OFFSET_X) X(OFFSET_Y) X(OFFSET_Z) \
    X(COMPONENT) X(RIP) X(MAPS) X(TEXTURED) X(TEXTURED2) X(INTERPOLATION) X(OUTPUT) X(DERIVATIVES) \
    X(ALPHA) X(PROJECTIVE) X(SAMPLED) X(LOCATION) X(DUAL_SOURCE) X(ADVANCED) X(GATHER_X) X(GATHER_Y) \
    X(UNUSED) X(CONTROL_FLOW) X(COORDINATES) X(CONSTANT_X) X(CONSTANT_Y) X(CONSTANT_Z) X(SLOT) \
    X(OTHER_TEXTURES) X(SHAPE) X(SEPARATE_STAGES) X(STORED_FORMAT)
// clang-format on

#define TX_CONSTANT_ID(name) TX_CONSTANT_##name,
enum { TX_CONSTANTS(TX_CONSTANT_ID) TX_CONSTANT_COUNT };

/* The first three are in the order of tx_shader_stage. */
typedef enum tx_program_kind {
    TX_PROGRAM_LOOKUP_FRAGMENT,
    TX_PROGRAM_LOOKUP_COMPUTE,
    TX_PROGRAM_LOOKUP_VERTEX,
    TX_PROGRAM_SCENE,
    TX_PROGRAM_FILL,
    TX_PROGRAM_STORE
} tx_program_kind;

/* The values of the constant SAMPLED: which of GLSL's samplers the first map is. */
enum {
    TX_SAMPLED_PLAIN,
    TX_SAMPLED_UNSIGNED,
    TX_SAMPLED_SIGNED,
    TX_SAMPLED_COMPARED,
    TX_SAMPLED_UNNORMALIZED
};

/* The values of the constant SHAPE, for what a specialisation constant cannot choose. A scene has two of
 * them: the first for a flat varying beside the others, and the last for mediump ones. */
enum {
    TX_SHAPE_PLAIN,
    TX_SHAPE_SHAPED,
    TX_SHAPE_SEPARATE_SAMPLER,
    TX_SHAPE_UNIFORM_INDEX,
    TX_SHAPE_MEDIUMP_SAMPLER,
    TX_SHAPE_MEDIUMP_COORDINATES
};

/* Every tx_feature so far. */
#define TX_GRAPHICS_FEATURES (2 * (uint64_t)TX_FEATURE_MEDIUMP - 1)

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
    float turn, slot, one, zero; /* to a store, the first is the slice */
} tx_params;

#define TX_MAX_MAPS (2 * TX_MAX_LEVELS - 1)
#define TX_OTHER_TEXTURES 4
#define TX_MAX_UNITS (TX_MAX_MAPS + 1)

/* A map is one unit, except a rip-map: each diagonal of its grid is a mip chain, and gets a unit. */
typedef struct tx_program {
    tx_variant variant;
    tx_params params;
    tx_read read;
    int32_t map_count;           /* 0 if untextured */
    tx_unit units[TX_MAX_UNITS]; /* the first map's, the second map, and any other textures */
    int32_t unit_count;
    uint32_t own_stages;
    tx_shader_path path; /* units[path.slot] is the case's own */
} tx_program;

static inline bool tx_variant_has_other_textures(const tx_variant *const variant)
{
    return variant->kind < TX_PROGRAM_SCENE && variant->constants[TX_CONSTANT_SHAPE];
}

static inline bool tx_variant_computes(const tx_variant *const variant)
{
    return variant->kind == TX_PROGRAM_LOOKUP_COMPUTE || variant->kind == TX_PROGRAM_STORE;
}

/* One for each lookup, instead of a triangle over all. */
static inline bool tx_variant_draws_points(const tx_variant *const variant)
{
    return variant->kind == TX_PROGRAM_LOOKUP_VERTEX ||
           variant->constants[TX_CONSTANT_COORDINATES] == TX_COORDINATES_VARYING;
}

/* Unit `index` as it is made, which for an earlier draw is not as it will be judged. */
tx_unit tx_program_first_unit(const tx_program *program, int32_t index);

/* TX_UNSUPPORTED if GLSL has no function for the read. */
tx_status tx_program_for_lookups(const tx_case *test, tx_program *out, tx_error *error);
void tx_program_for_draw(const tx_draw *draw, tx_program *out);
/* Renders or stores a slice of a level, from a picture of its values that `picture` borrows. The caller
 * destroys the picture. */
tx_status tx_program_for_fill(const tx_texture *texture, int32_t level, int32_t slice, tx_program *out,
                              tx_image *picture, tx_error *error);

/* Notes in the outcome which stages the program of the scene's nth draw does itself. */
void tx_program_note_stages(const tx_program *program, size_t draw, tx_outcome *outcome);

/* An adapter keeps the programs that it used last, since a driver may hold a megabyte for each. */
#define TX_MOST_KEPT_PROGRAMS 96

#endif
