/* What a read within one level may give, over every position that the coordinate may round to. */
#ifndef TX_LEVEL_BOUNDS_H
#define TX_LEVEL_BOUNDS_H

#include "conformance/envelope/lookup/tap_bounds.h"

/* A read with one filter, of one layer or face. */
typedef struct tx_filtered_read {
    tx_range coord[3]; /* normalised, on the filtered axes */
    tx_range lod;      /* clamped */
    int64_t layer;
    double reference;
    tx_filter filter;
} tx_filtered_read;

static inline tx_tap_collector tx_collector_for(const tx_tap_collector *const start,
                                                const tx_filtered_read *const read)
{
    tx_tap_collector collector = *start;
    for (int i = 0; i < 3; i++)
        collector.coord[i] = read->coord[i];
    collector.layer = read->layer;
    collector.reference = read->reference;
    return collector;
}

/* Each adds the boxes that the read may give, before any error of arithmetic. */
void tx_filter_bounds(tx_tap_collector *collector, const tx_level *level, tx_filter filter, tx_bounds *out);
void tx_gather_bounds(tx_tap_collector *collector, const tx_level *level, tx_bounds *out);

/* Includes what the sampler makes of two boxes when the weight of the second is anywhere in a range. */
void tx_include_filtered(const tx_tap_collector *collector, const tx_box *first, const tx_box *second,
                         tx_range weight, tx_box *out);

/* How far arithmetic may move a normalised coordinate. Reducing a negative one to [0, 1) first costs
 * precision relative to 1, and so does a cube's projection.  */
static inline double tx_coord_error(const tx_rules *const rules, const bool cube, const tx_range s)
{
    return (cube ? 2 * rules->arithmetic.relative + rules->position.direction
                 : rules->arithmetic.relative * (tx_range_magnitude(s) + (s.low < 0))) +
           rules->position.noise;
}

/* The positions in texels, unwrapped, that the coordinate may become when it is rounded to `step`. */
tx_range tx_position_bounds(const tx_tap_collector *collector, const tx_level *level, int32_t axis,
                            double step);

/* In a reflected period, a snap that comes after the reflection errs the other way. */
static inline bool tx_may_be_reflected(const tx_wrap wrap, const tx_range s)
{
    return (wrap == TX_WRAP_MIRRORED_REPEAT || wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE) &&
           (s.low < 0 || s.high > 1);
}

/* With either filter linear, comparisons may be weighted in any way. */
static inline bool tx_weights_are_free(const tx_rules *const rules, const tx_sampler *const sampler,
                                       const tx_tap_compare compare)
{
    return compare && rules->may.weigh_comparisons_freely &&
           (sampler->mag == TX_FILTER_LINEAR || sampler->min == TX_FILTER_LINEAR);
}

/* The weights that level k + 1 may have in a blend with level k. They take in those of a device that rushes
 * through the middle of the blend ("brilinear"). */
static inline tx_range tx_mip_weights(const tx_rules *const rules, const tx_tap_compare compare,
                                      const tx_range depth, const double k)
{
    if (compare && rules->may.weigh_comparisons_freely)
        return (tx_range){0, 1};
    const double slope = rules->lod.mip_slope;
    tx_range weight = tx_range_add(depth, tx_point(-k));
    if (slope > 1)
        weight = tx_range_hull(
            weight, (tx_range){0.5 + slope * (weight.low - 0.5), 0.5 + slope * (weight.high - 0.5)});
    return tx_range_clamp(weight, 0, 1);
}

/* Both rules for a tie are legal. */
static inline tx_range tx_nearest_wholes(const tx_range x)
{
    return (tx_range){ceil(x.low - 0.5), floor(x.high + 0.5)};
}

/* How far below the base level a clamped LOD reads. */
static inline tx_range tx_lod_depth(const tx_sampled_image *const sampled, const tx_range lod)
{
    return tx_range_clamp(lod, 0, sampled->sampler.mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base);
}

/* Of our shader's four weights for a rip-map and their sum in binary32, as a share of the largest tap. */
#define TX_RIP_BLEND_ERROR 0x1p-19

/* A box of texels, by unwrapped indices. */
typedef struct tx_texel_region {
    int64_t first[3], count[3];
} tx_texel_region;

static inline int64_t tx_texel_region_size(const tx_texel_region *const texels)
{
    return texels->count[0] * texels->count[1] * texels->count[2];
}

/* The texels within `radius` of the position. False if they are too many to be worth it. */
bool tx_neighbourhood(const tx_tap_collector *collector, const tx_level *level, const double radius[3],
                      tx_texel_region *out);

/* For each axis and channel: slope * d + curvature * d^2, at a distance d from the centre. */
typedef struct tx_paraboloid {
    double centre[3], slope[3][4], curvature[3][4];
} tx_paraboloid;

/* The hull of some texels, and unless `fit` is NULL, of what is left of them when it is taken away. */
typedef struct tx_texel_hulls {
    tx_box whole, remainder;
} tx_texel_hulls;

tx_texel_hulls tx_region_bounds(tx_tap_collector *collector, const tx_level *level,
                                const tx_texel_region *texels, const tx_paraboloid *fit);

#endif
