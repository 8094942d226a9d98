/* tx_lod_bounds for lookups with gradients, with a lookup in each lane. */
#include "conformance/envelope/quick/select.h"

#define LANES 4
#include "util/simd.h"

/* In steps. Our logarithm and the C library's agree far more closely than this. */
#define LOG_DISAGREEMENT 0x1p-20

/* What the scale is made of, summed over the axes. A pair is for the two gradients. */
typedef struct footprint {
    rgba largest;          /* the least that the largest component can be */
    rgba sums[2], by_axis; /* of the components at their greatest */
    intervals squares[2];  /* of the lengths */
    intervals overlap;     /* their dot product */
} footprint;

/* `texels` are the two gradients' components on one axis. */
INLINE void add_axis(const intervals texels[2], footprint *const sum)
{
    rgba greatest[2];
    for (int d = 0; d < 2; d++) {
        const rgba least = intervals_least(texels[d]);
        greatest[d] = intervals_magnitude(texels[d]);
        sum->largest = rgba_max(sum->largest, least);
        sum->sums[d] += greatest[d];
        sum->squares[d].low += least * least;
        sum->squares[d].high += greatest[d] * greatest[d];
    }
    sum->by_axis += rgba_max(greatest[0], greatest[1]);
    const intervals product = intervals_multiply(texels[0], texels[1]);
    sum->overlap = (intervals){sum->overlap.low + product.low, sum->overlap.high + product.high};
}

INLINE intervals difference_of(const intervals a, const intervals b)
{
    return (intervals){a.low - b.high, a.high - b.low};
}

/* As cube_gradients. Returns the lookups that keep to one face, as it needs. */
INLINE mask add_face_axes(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                          const tx_quick_faces *const faces, footprint *const sum)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const bool differenced = inputs->implicit || map->rules->may.difference_cube_gradients;
    intervals at[3], gradient[2][3], nearby[3];
    turn_to_faces(faces, inputs->coord, at);
    for (int d = 0; d < 2; d++)
        turn_to_faces(faces, inputs->gradient[d], gradient[d]);
    for (int i = 0; i < 3; i++)
        nearby[i] = differenced ? intervals_widen(at[i], intervals_magnitude(gradient[0][i]) +
                                                             intervals_magnitude(gradient[1][i]))
                                : at[i];
    const double half_size = sampled->texture->levels[sampled->base].size[0] / 2.0;
    const rgba least = intervals_least(nearby[2]), most = intervals_magnitude(nearby[2]);
    const intervals factor = {half_size / (most * most), half_size / (least * least)};
    for (int i = 0; i < 2; i++) {
        const rgba step =
            intervals_magnitude(difference_of(intervals_multiply(gradient[0][i], gradient[1][2]),
                                              intervals_multiply(gradient[1][i], gradient[0][2])));
        intervals texels[2];
        for (int d = 0; d < 2; d++) {
            const intervals first = intervals_multiply(gradient[d][i], at[2]),
                            second = intervals_multiply(at[i], gradient[d][2]);
            const rgba rounding = 4 * map->rules->arithmetic.relative *
                                  (intervals_magnitude(first) + intervals_magnitude(second));
            const intervals numerator =
                intervals_widen(difference_of(first, second), differenced ? rounding + step : rounding);
            texels[d] = (intervals){intervals_least(numerator) * factor.low,
                                    intervals_magnitude(numerator) * factor.high};
        }
        add_axis(texels, sum);
    }
    return keeps_to_face(nearby, map->rules->arithmetic.relative);
}

INLINE intervals longer_square(const footprint *const sum)
{
    const intervals *const squares = sum->squares;
    return (intervals){rgba_max(squares[0].low, squares[1].low), rgba_max(squares[0].high, squares[1].high)};
}

/* The square of scale_of in lod_bounds.c, for a mip chain. */
INLINE intervals squared_scale(const tx_rules *const rules, const footprint *const sum)
{
    const intervals *const squares = sum->squares;
    intervals scale = longer_square(sum);
    if (tx_rules_own(rules, TX_STAGE_LOD))
        return scale;
    if (rules->may.approximate_scale) {
        const rgba most = rgba_max(M_SQRT2 * rgba_max(sum->sums[0], sum->sums[1]),
                                   rules->may.sum_axes_for_scale ? sum->by_axis : rgba_all(0));
        return (intervals){sum->largest * sum->largest, most * most};
    }
    const rgba difference = squares[0].high - squares[1].high, overlap = intervals_magnitude(sum->overlap),
               gap = difference * difference + 4 * overlap * overlap;
    scale.high =
        (squares[0].high + squares[1].high + (rgba){sqrt(gap[0]), sqrt(gap[1]), sqrt(gap[2]), sqrt(gap[3])}) /
        2;
    return scale;
}

INLINE mask is_clear_of_wholes(const lanes x)
{
    return (mask)(magnitude(x - floor_of(x + 0.5)) > LOG_DISAGREEMENT);
}

unsigned tx_quick_lod_bounds(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                             const tx_quick_faces *const faces, const int rip_axis,
                             const intervals *const bias, intervals *const out)
{
    const tx_rules *const rules = map->rules;
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const double step = rules->lod.step,
                 error = step + rules->lod.log_error + (faces ? rules->lod.cube_error : 0);
    const bool rips = sampled->sampler.mip == TX_MIP_RIP,
               by_extent = rips && sampled->sampler.rip_rule == TX_RIP_EXTENT;
    footprint sum = {0};
    mask ordinary = intervals_is_below(*bias, rules->levels.large_bias);
    if (faces)
        ordinary &= add_face_axes(map, inputs, faces, &sum);
    if (!faces)
        for (int axis = 0; axis < sampled->axes; axis++) {
            if (by_extent && axis != rip_axis)
                continue;
            const double size = sampled->texture->levels[sampled->base].size[axis];
            const intervals *const x = &inputs->gradient[0][axis], *const y = &inputs->gradient[1][axis];
            add_axis((const intervals[2]){{x->low * size, x->high * size}, {y->low * size, y->high * size}},
                     &sum);
        }
    const intervals square = by_extent ? longer_square(&sum)
                             : rips    ? sum.squares[rip_axis]
                                       : squared_scale(rules, &sum);
    /* Within these, no LOD saturates. */
    ordinary &= (mask)(square.low > 0x1p-28) & (mask)(square.high < 0x1p28);
    const lanes low = (0.5 * log2_of(square.low) + (bias->low - error)) / step,
                high = (0.5 * log2_of(square.high) + (bias->high + error)) / step;
    *out = (intervals){floor_of(low) * step, (floor_of(high) + 1) * step};
    return sampled->sampler.unnormalized || tx_lod_is_unruled(map)
               ? 0
               : rgba_lanes(ordinary & is_clear_of_wholes(low) & is_clear_of_wholes(high));
}
