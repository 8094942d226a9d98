/* A block of lookups on its way through a vector kernel. */
#ifndef TX_BATCH_BLOCK_H
#define TX_BATCH_BLOCK_H

#include "reference/src/batch.h"
#include "reference/stages/texel_vectors.h"
#include "util/simd.h"

#define BLOCK 64

/* Stands for the index of a tap that is beyond its level: on the border, or on another face. */
#define OUTSIDE (-1)

typedef struct block {
    /* What is asked. */
    double coord[3][BLOCK];
    double scale_squared[BLOCK]; /* 0 for an explicit LOD */
    double layer[BLOCK], reference[BLOCK];
    double coord_error[BLOCK], lod_error[BLOCK]; /* if `rounded` */
    float lod[BLOCK], bias[BLOCK];
    /* Where the taps are, in the one or two levels that are read. */
    int32_t level[2][BLOCK];
    int32_t texel[2][8][BLOCK];
    int32_t first_tap[2][2][BLOCK]; /* on a cube, unwrapped */
    double weight[2][8][BLOCK];
    double level_weight[2][BLOCK];
    double slack[BLOCK];   /* if `rounded`: the error of the weights */
    int64_t kinked[BLOCK]; /* the same: that error could bring in a tap that was not read */
    /* What was found: the plain code's value is within `error` of `value`, unless `doubtful`. */
    rgba value[BLOCK], error[BLOCK];
    int64_t doubtful[BLOCK];
    bool gradients; /* some lookup has them */
    bool rounded;   /* the coordinates are not the exact ones */
} block;

static inline bool uses_lod(const tx_sampled_image *const sampled)
{
    const tx_sampler *const sampler = &sampled->sampler;
    return (sampler->mip != TX_MIP_NONE && sampled->last > sampled->base) || sampler->mag != sampler->min;
}

static inline int levels_read(const tx_sampled_image *const sampled)
{
    return sampled->sampler.mip == TX_MIP_LINEAR && sampled->last > sampled->base ? 2 : 1;
}

static inline int taps_in_level(const tx_sampled_image *const sampled)
{
    if (sampled->sampler.mag == TX_FILTER_NEAREST && sampled->sampler.min == TX_FILTER_NEAREST)
        return 1;
    return sampled->axes > 2 ? 8 : 4;
}

/* Any extreme, NaN included, comes out as one that is known to be doubtful. */
static inline double longer_squared(const double x_squared, const double y_squared)
{
    const double sum = x_squared + y_squared;
    return sum > 0x1p-90 && sum < 0x1p90 ? tx_max(x_squared, y_squared) : 0x1p200;
}

/* The texels in a coordinate of 1, at the base level. */
static inline double gradient_scale(const tx_sampled_image *const sampled, const int32_t axis)
{
    if (axis >= sampled->axes)
        return 0;
    return sampled->sampler.unnormalized ? 1 : sampled->texture->levels[sampled->base].size[axis];
}

#endif
