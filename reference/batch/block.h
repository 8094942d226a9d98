/* A block of lookups on its way through a vector kernel. */
#ifndef TX_BATCH_BLOCK_H
#define TX_BATCH_BLOCK_H

#include "reference/batch/batch.h"
#include "reference/stages/texel_vectors.h"
#include "util/simd.h"

#define BLOCK 64

/* Stands for the index of a tap that is beyond its level: on the border, or on another face. */
#define OUTSIDE (-1)

/* A scale below the first gives a negative LOD under any bias that a kernel takes, so it is replaced by the
 * second. */
#define MAGNIFYING_SCALE_SQUARED 0x1p-30
#define LEAST_SCALE_SQUARED 0x1p-100

/* Of a rip-map. A mip chain has two. */
#define MOST_LEVELS 4

typedef struct block {
    /* What is asked. A cube's face is added to its layer. */
    double coord[3][BLOCK];
    double layer[BLOCK], reference[BLOCK];
    float lod[BLOCK], bias[BLOCK];
    int64_t has_gradients[BLOCK]; /* this and the next only if `gradients` */
    double gradient[2][3][BLOCK];
    double coord_error[BLOCK], gradient_error[BLOCK]; /* if `rounded`; each is summed over the axes */
    /* What the gradients come to. The second scale is for a rip-map's other axis. */
    double scale_squared[2][BLOCK];
    double lod_error[BLOCK]; /* if `rounded` */
    /* Where the taps are, in the levels that are read. */
    int32_t level[MOST_LEVELS][BLOCK];
    int32_t texel[MOST_LEVELS][8][BLOCK];
    int32_t first_tap[2][2][BLOCK]; /* on a cube, unwrapped */
    double weight[MOST_LEVELS][8][BLOCK];
    double level_weight[MOST_LEVELS][BLOCK];
    double slack[BLOCK];          /* if `rounded`: the error of the weights */
    int64_t tap_uncertain[BLOCK]; /* the same: that error could bring in a tap that was not read */
    /* What was found: the plain code's value is within `error` of `value`, unless `uncertain`. */
    rgba value[BLOCK], error[BLOCK];
    int64_t uncertain[BLOCK];
    bool gradients; /* some lookup has them, and they matter */
    bool rounded;   /* the coordinates are not the exact ones */
} block;

static inline bool needs_gradients(const tx_sampled_image *const sampled)
{
    return tx_uses_lod(sampled) || tx_sampler_is_anisotropic(&sampled->sampler);
}

/* At least two, so that one loop serves a line as well. */
static inline int32_t coords_with_gradients(const tx_sampled_image *const sampled)
{
    return sampled->cube || sampled->axes == 3 ? 3 : 2;
}

static inline size_t whole_vectors(const size_t count)
{
    return (count + LANES - 1) / LANES * LANES;
}

INLINE mask has_gradients(const block *const work, const size_t at)
{
    mask has;
    memcpy(&has, work->has_gradients + at, sizeof has);
    return has;
}

static inline int levels_read(const tx_sampled_image *const sampled)
{
    if (sampled->sampler.mip == TX_MIP_RIP)
        return MOST_LEVELS;
    return sampled->sampler.mip == TX_MIP_LINEAR && sampled->last > sampled->base ? 2 : 1;
}

static inline int taps_in_level(const tx_sampled_image *const sampled)
{
    if (sampled->sampler.mag == TX_FILTER_NEAREST && sampled->sampler.min == TX_FILTER_NEAREST)
        return 1;
    return sampled->axes > 2 ? 8 : 4;
}

/* The texels in a coordinate of 1, at the base level. */
static inline double gradient_scale(const tx_sampled_image *const sampled, const int32_t axis)
{
    if (axis >= sampled->axes)
        return 0;
    return sampled->sampler.unnormalized ? 1 : sampled->texture->levels[sampled->base].size[axis];
}

static inline double longest_side(const tx_sampled_image *const sampled)
{
    return tx_max(gradient_scale(sampled, 0), tx_max(gradient_scale(sampled, 1), gradient_scale(sampled, 2)));
}

/* `outcomes` are for a reference that is less, equal and greater. */
INLINE rgba compare_tap(const rgba units, const double reference, const rgba outcomes[3])
{
    return rgba_choose((rgba_mask)(reference < units), outcomes[0],
                       rgba_choose((rgba_mask)(reference == units), outcomes[1], outcomes[2]));
}

#endif
