/* Exact texture lookups. */
#ifndef TEXACT_SAMPLER_H
#define TEXACT_SAMPLER_H

#include <texact/texture.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tx_filter { TX_FILTER_NEAREST, TX_FILTER_LINEAR } tx_filter;

typedef enum tx_mip {
    TX_MIP_NONE,
    TX_MIP_NEAREST,
    TX_MIP_LINEAR,
    TX_MIP_RIP, /* needs tx_texture_generate_rip; base_level and max_level bound both axes */
} tx_mip;

typedef enum tx_wrap {
    TX_WRAP_REPEAT,
    TX_WRAP_MIRRORED_REPEAT,
    TX_WRAP_CLAMP_TO_EDGE,
    TX_WRAP_CLAMP_TO_BORDER,
    TX_WRAP_MIRROR_CLAMP_TO_EDGE,
    TX_WRAP_COUNT,
} tx_wrap;

/* How the two gradients, in texels, become the scale whose log2 is the LOD. */
typedef enum tx_lod_formula {
    TX_LOD_LONGER_GRADIENT,
    TX_LOD_ELLIPSE_MAJOR,
    TX_LOD_LARGEST_COMPONENT,
    TX_LOD_COMPONENT_SUM, /* the larger of the two gradients' sums of magnitudes */
} tx_lod_formula;

typedef enum tx_rip_rule {
    TX_RIP_EXTENT,          /* u scale = max(|du/dx|, |du/dy|), and likewise v */
    TX_RIP_GRADIENT_LENGTH, /* u scale = |d(u,v)/dx|, v scale = |d(u,v)/dy| */
} tx_rip_rule;

/* The filter for lookups with gradients. All but the first need a 2D texture. */
typedef enum tx_footprint {
    TX_FOOTPRINT_ASSEMBLY,    /* up to max_anisotropy ordinary lookups along the longer gradient */
    TX_FOOTPRINT_SUMMED_AREA, /* the mean of the footprint's axis-aligned extent; needs the table */
    TX_FOOTPRINT_EWA,         /* an elliptical Gaussian, at most max_anisotropy times as long as wide */
    TX_FOOTPRINT_INTEGRAL, /* ground truth: a dense mean of bilinear reads over the pixel's parallelogram */
} tx_footprint;

/* How a lookup's `reference` must relate to a depth for the tap to count as 1, and not 0. After the first,
 * the order is that of tx_compare. */
typedef enum tx_tap_compare {
    TX_TAP_COMPARE_NONE,
    TX_TAP_COMPARE_NEVER,
    TX_TAP_COMPARE_LESS,
    TX_TAP_COMPARE_EQUAL,
    TX_TAP_COMPARE_LESS_OR_EQUAL,
    TX_TAP_COMPARE_GREATER,
    TX_TAP_COMPARE_NOT_EQUAL,
    TX_TAP_COMPARE_GREATER_OR_EQUAL,
    TX_TAP_COMPARE_ALWAYS,
} tx_tap_compare;

/* What a filter makes of the taps that have any weight, channel by channel. */
typedef enum tx_tap_reduction { TX_TAPS_MEAN, TX_TAPS_MIN, TX_TAPS_MAX } tx_tap_reduction;

/* Start from tx_sampler_defaults(): zero is a real value for the clamps. */
typedef struct tx_sampler {
    tx_filter mag, min;            /* nearest */
    tx_mip mip;                    /* none */
    tx_wrap wrap[3];               /* repeat; seamless cubes ignore it */
    float border[4];               /* 0; linear, clamped to a normalised format's range, never quantised */
    float lod_bias;                /* 0 */
    float min_lod, max_lod;        /* -1000, 1000 */
    float max_anisotropy;          /* 1; at most 16 */
    int32_t base_level, max_level; /* 0, 1000 */
    tx_lod_formula lod_formula;
    tx_rip_rule rip_rule;
    tx_footprint footprint;
    tx_tap_compare compare; /* needs a depth format */
    tx_tap_reduction reduction;
    bool separate_faces; /* a cube is not seamless: each face wraps on its own */
    bool unnormalized; /* coordinates are in texels, and only the base level of a 1D or 2D texture is read */
    bool reserved[2];  /* zeros */
} tx_sampler;

/* One lookup. NaN counts as 0 in every field. A coordinate beyond +-2^24, infinity included, counts as
 * +-2^24, which changes no finite result; other infinities count as the largest finite number. The zero
 * direction reads the centre of a cube's +Z face. */
typedef struct tx_lookup {
    float coord[3]; /* normalised, ending with an array's layer; or a direction; or texels to fetch */
    float lod;      /* used unless has_gradients; a fetch reads level base_level + floor(lod) */
    float ddx[3];   /* in the units of coord */
    float bias;     /* the shader's, added to the sampler's */
    float ddy[3];
    int32_t has_gradients; /* 0 or 1 */
    float cube;            /* of a cube array, rounded as a layer is */
    float reference;       /* for a comparison; clamped to [0, 1] unless the depths are floats */
} tx_lookup;

typedef enum tx_operation {
    TX_OP_SAMPLE,
    TX_OP_FETCH,  /* one unfiltered texel, or zeros outside the texture; not for cubes */
    TX_OP_GATHER, /* one channel of the base level's texels (i0,j1) (i1,j1) (i1,j0) (i0,j0); not 1D or 3D */
    TX_OP_QUERY_LOD,  /* (level read - base_level, biased LOD before clamping, 0, 0) */
    TX_OP_QUERY_SIZE, /* of the level that a fetch would read: its axes, then its layers or cubes, then zeros
                       */
    TX_OP_QUERY_LEVELS, /* (levels from base_level to max_level, 0, 0, 0) */
    TX_OP_COUNT,
} tx_operation;

/* What a batch of lookups does. All zeros is a plain sample. */
typedef struct tx_read {
    tx_operation operation;
    int32_t offset[3]; /* in texels, within +-64; not for cubes */
    int32_t component; /* the channel to gather */
    bool low_bits;     /* of an integer format, give only the low 16 bits, which binary32 cannot round away */
    bool reserved[3];  /* zeros */
} tx_read;

static inline bool tx_read_has_offset(const tx_read *const read)
{
    return read->offset[0] || read->offset[1] || read->offset[2];
}

tx_sampler tx_sampler_defaults(void);

/* Returns TX_INVALID if the three cannot be used together. `read` may be NULL for a plain sample. */
tx_status tx_sampler_validate(const tx_texture *texture, const tx_sampler *sampler, const tx_read *read,
                              tx_error *error);

/* Writes `count` RGBA results to `out`: the real-number value of the formulas, rounded once to binary32.
 * The bits do not depend on the machine or on the caller's floating-point environment. A texel of zero
 * weight takes no part, zero is always +0, and NaN is always 0x7fc00000. Thread-safe; keeps no pointer. */
tx_status tx_sample(const tx_texture *texture, const tx_sampler *sampler, const tx_read *read,
                    const tx_lookup *lookups, size_t count, float (*out)[4], tx_error *error);

/* All 32 bits of an integer, from the results of reading it without and with `low_bits`. */
int64_t tx_integer_from_parts(float rounded, float low_bits);

#ifdef __cplusplus
}
#endif

#endif
