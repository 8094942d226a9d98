/* Exact triangles: clipping, coverage, interpolation, texturing, depth, blending and resolve. */
#ifndef TEXACT_SCENE_H
#define TEXACT_SCENE_H

#include <texact/image.h>
#include <texact/sampler.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TX_MAX_TARGET_SIZE 16384
#define TX_MAX_SUBSAMPLES 256

/* Positions are in clip space with Vulkan's conventions: row 0 is at y = -w, and 0 <= z <= w. */
typedef struct tx_vertex {
    float position[4];
    float color[4];
    float coord[4];  /* for maps[0]; the last is q, used by projective draws */
    float coord2[4]; /* for maps[1]; only the first two are used */
} tx_vertex;

typedef enum tx_interpolation {
    TX_INTERPOLATE_PERSPECTIVE,
    TX_INTERPOLATE_LINEAR,
    TX_INTERPOLATE_FLAT, /* from the provoking vertex */
} tx_interpolation;

/* S is the fragment, D the stored colour and a the fragment's alpha. */
typedef enum tx_blend {
    TX_BLEND_NONE,
    TX_BLEND_OVER, /* S + D (1 - a) */
    TX_BLEND_ADD,
    TX_BLEND_SUBTRACT,         /* S - D */
    TX_BLEND_REVERSE_SUBTRACT, /* D - S */
    TX_BLEND_MIN,
    TX_BLEND_MAX,
    TX_BLEND_STRAIGHT_OVER, /* colour S a + D (1 - a); alpha as for over */
    TX_BLEND_EQUATIONS,     /* those of the draw's `blender` */
    /* The advanced modes of KHR_blend_equation_advanced, on premultiplied colour. */
    TX_BLEND_MULTIPLY,
    TX_BLEND_SCREEN,
    TX_BLEND_OVERLAY,
    TX_BLEND_DARKEN,
    TX_BLEND_LIGHTEN,
    TX_BLEND_COLORDODGE,
    TX_BLEND_COLORBURN,
    TX_BLEND_HARDLIGHT,
    TX_BLEND_SOFTLIGHT,
    TX_BLEND_DIFFERENCE,
    TX_BLEND_EXCLUSION,
    TX_BLEND_HSL_HUE,
    TX_BLEND_HSL_SATURATION,
    TX_BLEND_HSL_COLOR,
    TX_BLEND_HSL_LUMINOSITY,
    TX_BLEND_COUNT,
} tx_blend;

/* Factors and operations have Vulkan's meanings and values. */
typedef enum tx_blend_factor {
    TX_FACTOR_ZERO,
    TX_FACTOR_ONE,
    TX_FACTOR_SRC_COLOR,
    TX_FACTOR_ONE_MINUS_SRC_COLOR,
    TX_FACTOR_DST_COLOR,
    TX_FACTOR_ONE_MINUS_DST_COLOR,
    TX_FACTOR_SRC_ALPHA,
    TX_FACTOR_ONE_MINUS_SRC_ALPHA,
    TX_FACTOR_DST_ALPHA,
    TX_FACTOR_ONE_MINUS_DST_ALPHA,
    TX_FACTOR_CONSTANT_COLOR,
    TX_FACTOR_ONE_MINUS_CONSTANT_COLOR,
    TX_FACTOR_CONSTANT_ALPHA,
    TX_FACTOR_ONE_MINUS_CONSTANT_ALPHA,
    TX_FACTOR_SRC_ALPHA_SATURATE,
    TX_FACTOR_SRC1_COLOR,
    TX_FACTOR_ONE_MINUS_SRC1_COLOR,
    TX_FACTOR_SRC1_ALPHA,
    TX_FACTOR_ONE_MINUS_SRC1_ALPHA,
    TX_FACTOR_COUNT,
} tx_blend_factor;

typedef enum tx_blend_op {
    TX_BLEND_OP_ADD,
    TX_BLEND_OP_SUBTRACT,
    TX_BLEND_OP_REVERSE_SUBTRACT,
    TX_BLEND_OP_MIN, /* this and the next ignore the factors */
    TX_BLEND_OP_MAX,
    TX_BLEND_OP_COUNT,
} tx_blend_op;

typedef struct tx_blend_equation {
    tx_blend_factor src, dst;
    tx_blend_op op;
} tx_blend_equation;

typedef struct tx_blender {
    tx_blend_equation color, alpha;
    float constant[4];
    float source1[4]; /* the fragment shader's second output, the same for the whole draw */
} tx_blender;

/* Where in its pixel a fragment's colour is interpolated. With one sample, only an offset moves it. */
typedef enum tx_color_location {
    TX_LOCATION_CENTER,
    TX_LOCATION_CENTROID,  /* the centre if every sample is covered, else the first that is */
    TX_LOCATION_SAMPLE,    /* each sample's own, which implies sample_shading */
    TX_LOCATION_AT_OFFSET, /* the draw's location_offset from the centre */
    TX_LOCATION_AT_SAMPLE, /* the draw's location_sample */
} tx_color_location;

typedef enum tx_depth_format { TX_DEPTH_32F, TX_DEPTH_24, TX_DEPTH_16 } tx_depth_format;

/* Bit 0 passes a nearer fragment, bit 1 an equal one and bit 2 a farther one. */
typedef enum tx_compare {
    TX_COMPARE_NEVER,
    TX_COMPARE_LESS,
    TX_COMPARE_EQUAL,
    TX_COMPARE_LESS_OR_EQUAL,
    TX_COMPARE_GREATER,
    TX_COMPARE_NOT_EQUAL,
    TX_COMPARE_GREATER_OR_EQUAL,
    TX_COMPARE_ALWAYS,
} tx_compare;

/* The winding to discard, as seen with row 0 at the top. */
typedef enum tx_cull { TX_CULL_NONE, TX_CULL_CLOCKWISE, TX_CULL_COUNTER_CLOCKWISE } tx_cull;

/* What a fragment writes. All but the first show one stage alone. */
typedef enum tx_output {
    TX_OUTPUT_COLOR,       /* colour times both texels */
    TX_OUTPUT_COORD,       /* (s, t, r, 1), after any projection */
    TX_OUTPUT_DERIVATIVES, /* (ds/dx, dt/dx, ds/dy, dt/dy) */
    TX_OUTPUT_LOD,         /* the LOD query on maps[0] */
    TX_OUTPUT_DEPTH,       /* (z, z, z, 1) */
    TX_OUTPUT_POSITION, /* where in its pixel the fragment is shaded: (x, y, (x - 1/2)^2 + (y - 1/2)^2, 1) */
} tx_output;

/* Differences within 2x2 quads. The reference is fine unless asked to be coarse; a driver may choose
 * unless asked for one. */
typedef enum tx_derivatives { TX_DERIVATIVES_ANY, TX_DERIVATIVES_FINE, TX_DERIVATIVES_COARSE } tx_derivatives;

/* Applied to the fragment before blending. Unpremultiplying by zero gives zero. */
typedef enum tx_alpha { TX_ALPHA_KEEP, TX_ALPHA_PREMULTIPLY, TX_ALPHA_UNPREMULTIPLY } tx_alpha;

typedef struct tx_map {
    tx_texture *texture; /* borrowed; NULL reads as 1 */
    tx_sampler sampler;
} tx_map;

typedef struct tx_depth_state {
    bool test; /* without it nothing is written either */
    bool write;
    tx_compare compare;
} tx_depth_state;

/* Zero is the default of every field but the samplers. */
/* How a device's shaders must declare the varyings. The exact result does not depend on it. */
typedef enum tx_varyings {
    TX_VARYINGS_USUAL,
    TX_VARYINGS_BESIDE_FLAT, /* with a flat one among them, which is checked */
    TX_VARYINGS_MEDIUMP,
} tx_varyings;

typedef struct tx_draw {
    tx_vertex *vertices; /* borrowed; three to a triangle; all values finite */
    size_t vertex_count;
    tx_map maps[2];  /* the second, a light map, must be 2D */
    float bias;      /* the shader's LOD bias on maps[0] */
    bool projective; /* divide coord by its q */
    tx_interpolation interpolation;
    tx_derivatives derivatives;
    tx_output output;
    tx_alpha alpha;
    tx_blend blend;
    tx_depth_state depth;
    tx_cull cull;
    tx_blender blender;     /* for TX_BLEND_EQUATIONS */
    uint32_t kept_channels; /* those not written; bit 0 is red */
    tx_color_location location;
    float location_offset[2]; /* in pixels, from -1/2 to 7/16; snapped to 1/256 */
    int32_t location_sample;
    bool sample_shading;    /* each sample is shaded on its own, at its position */
    bool provoking_last;    /* the last vertex provokes, not the first */
    bool alpha_to_coverage; /* alpha times the sample count, rounded, keeps that many of the first samples */
    bool depth_clamp;       /* depth is clamped to [0, 1], and the near and far planes do not clip */
    bool separate_stages;   /* the device links the two shaders apart */
    tx_varyings varyings;
} tx_draw;

/* The equations that the draw blends by. Without blending, or in an advanced mode, they replace. */
tx_blender tx_draw_blender(const tx_draw *draw);

static inline bool tx_blend_is_advanced(const tx_blend blend)
{
    return blend >= TX_BLEND_MULTIPLY;
}

static inline bool tx_draw_shades_samples(const tx_draw *const draw)
{
    return draw->sample_shading || draw->location == TX_LOCATION_SAMPLE;
}

/* A point of a supersampling pattern, shaded on its own. */
typedef struct tx_subsample {
    float x, y;   /* in [0, 1) from the pixel's top-left corner; snapped to 1/256 */
    float weight; /* positive; weights are divided by their sum */
} tx_subsample;

typedef struct tx_target {
    int32_t size[2];
    tx_format format;        /* one that tx_format_can_be_target */
    float clear[4];          /* linear; depth is cleared to 1 */
    int32_t samples;         /* 1, 2, 4, 8 or 16, at Vulkan's standard positions */
    int32_t subsample_count; /* 0 for no supersampling; otherwise samples must be 1 */
    tx_subsample subsamples[TX_MAX_SUBSAMPLES];
    tx_depth_format depth_format;
} tx_target;

/* Any uncompressed colour format but an integer one or a shared exponent. Absent alpha reads as 1. */
bool tx_format_can_be_target(tx_format format);

typedef struct tx_scene {
    tx_target target;
    tx_draw *draws; /* borrowed */
    size_t draw_count;
} tx_scene;

typedef enum tx_pattern {
    TX_PATTERN_GRID,    /* count must be a square */
    TX_PATTERN_JITTER,  /* one random point in each cell of the grid */
    TX_PATTERN_N_ROOKS, /* one point in each row and each column */
} tx_pattern;

/* Gives the target `count` equally weighted subsamples. */
tx_status tx_target_set_pattern(tx_target *target, tx_pattern pattern, int32_t count, uint64_t seed,
                                tx_error *error);

/* The standard position of a sample within its pixel. Needs a valid count and 0 <= index < count. */
void tx_sample_position(int32_t count, int32_t index, float position[2]);

tx_status tx_scene_validate(const tx_scene *scene, tx_error *error);

/* Draws the scene into a new image, which the caller destroys. Pixels are the target's stored values,
 * decoded. The bits do not depend on the machine. Thread-safe. */
tx_status tx_scene_render(const tx_scene *scene, tx_image *out, tx_error *error);

/* Draws rows [first, first + count) into an image of the target's size. Threads may share the image. */
tx_status tx_scene_render_rows(const tx_scene *scene, int32_t first, int32_t count, tx_image *image,
                               tx_error *error);

#ifdef __cplusplus
}
#endif

#endif
