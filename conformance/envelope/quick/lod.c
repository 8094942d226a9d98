/* tx_lod_bounds for lookups with gradients, with a lookup in each lane. */
#include "conformance/envelope/quick/select.h"

#define LANES 4
#include "util/simd.h"

/* In steps. Our logarithm and the C library's agree far more closely than this. */
#define ROUNDING_DOUBT 0x1p-20

/* What the scale is made of, summed over the axes. A pair is for the two gradients. */
typedef struct footprint {
    rgba largest;          /* the least that the largest component can be */
    rgba sums[2], by_axis; /* of the components at their greatest */
    span squares[2];       /* of the lengths */
    span overlap;          /* their dot product */
} footprint;

/* `texels` are the two gradients' components on one axis. */
INLINE void add_axis(const span texels[2], footprint *const sum)
{
    rgba greatest[2];
    for (int d = 0; d < 2; d++) {
        const rgba least = span_least(texels[d]);
        greatest[d] = span_magnitude(texels[d]);
        sum->largest = rgba_max(sum->largest, least);
        sum->sums[d] += greatest[d];
        sum->squares[d].low += least * least;
        sum->squares[d].high += greatest[d] * greatest[d];
    }
    sum->by_axis += rgba_max(greatest[0], greatest[1]);
    const span product = span_multiply(texels[0], texels[1]);
    sum->overlap = (span){sum->overlap.low + product.low, sum->overlap.high + product.high};
}

INLINE span difference_of(const span a, const span b)
{
    return (span){a.low - b.high, a.high - b.low};
}

/* As cube_gradients. Returns the lookups that keep to one face, as it needs. */
INLINE mask add_face_axes(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                          const tx_quick_faces *const faces, footprint *const sum)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const bool differenced = inputs->implicit || !tx_rules_are_strict(map->rules);
    span at[3], gradient[2][3], reached[3];
    turn_to_faces(faces, inputs->coord, at);
    for (int d = 0; d < 2; d++)
        turn_to_faces(faces, inputs->gradient[d], gradient[d]);
    for (int i = 0; i < 3; i++)
        reached[i] = differenced
                         ? span_widen(at[i], span_magnitude(gradient[0][i]) + span_magnitude(gradient[1][i]))
                         : at[i];
    const double half_size = sampled->texture->levels[sampled->base].size[0] / 2.0;
    const rgba least = span_least(reached[2]), most = span_magnitude(reached[2]);
    const span factor = {half_size / (most * most), half_size / (least * least)};
    for (int i = 0; i < 2; i++) {
        const rgba step = span_magnitude(difference_of(span_multiply(gradient[0][i], gradient[1][2]),
                                                       span_multiply(gradient[1][i], gradient[0][2])));
        span texels[2];
        for (int d = 0; d < 2; d++) {
            const span first = span_multiply(gradient[d][i], at[2]),
                       second = span_multiply(at[i], gradient[d][2]);
            const rgba rounding =
                4 * map->rules->arithmetic.relative * (span_magnitude(first) + span_magnitude(second));
            const span numerator =
                span_widen(difference_of(first, second), differenced ? rounding + step : rounding);
            texels[d] = (span){span_least(numerator) * factor.low, span_magnitude(numerator) * factor.high};
        }
        add_axis(texels, sum);
    }
    return keeps_to_face(reached, map->rules->arithmetic.relative);
}

INLINE span longer_square(const footprint *const sum)
{
    const span *const squares = sum->squares;
    return (span){rgba_max(squares[0].low, squares[1].low), rgba_max(squares[0].high, squares[1].high)};
}

/* The square of scale_of in lod_bounds.c, for a mip chain. */
INLINE span squared_scale(const tx_rules *const rules, const footprint *const sum)
{
    const span *const squares = sum->squares;
    span scale = longer_square(sum);
    if (tx_rules_own(rules, TX_STAGE_LOD))
        return scale;
    if (!tx_rules_are_strict(rules)) {
        const rgba most = rgba_max(M_SQRT2 * rgba_max(sum->sums[0], sum->sums[1]),
                                   rules->api == TX_API_GL ? sum->by_axis : rgba_all(0));
        return (span){sum->largest * sum->largest, most * most};
    }
    const rgba difference = squares[0].high - squares[1].high, overlap = span_magnitude(sum->overlap),
               gap = difference * difference + 4 * overlap * overlap;
    scale.high =
        (squares[0].high + squares[1].high + (rgba){sqrt(gap[0]), sqrt(gap[1]), sqrt(gap[2]), sqrt(gap[3])}) /
        2;
    return scale;
}

INLINE mask is_clear_of_wholes(const lanes x)
{
    return (mask)(magnitude(x - floor_of(x + 0.5)) > ROUNDING_DOUBT);
}

unsigned tx_quick_lod_bounds(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                             const tx_quick_faces *const faces, const int rip_axis, const span *const bias,
                             span *const out)
{
    const tx_rules *const rules = map->rules;
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const double step = rules->lod.step,
                 error = step + rules->lod.log_error + (faces ? rules->lod.cube_error : 0);
    const bool rips = sampled->sampler.mip == TX_MIP_RIP,
               by_extent = rips && sampled->sampler.rip_rule == TX_RIP_EXTENT;
    footprint sum = {0};
    mask ordinary = span_is_below(*bias, TX_LARGE_BIAS);
    if (faces)
        ordinary &= add_face_axes(map, inputs, faces, &sum);
    for (int axis = 0; axis < sampled->axes && !faces; axis++) {
        if (by_extent && axis != rip_axis)
            continue;
        const double size = sampled->texture->levels[sampled->base].size[axis];
        const span *const x = &inputs->gradient[0][axis], *const y = &inputs->gradient[1][axis];
        add_axis((const span[2]){{x->low * size, x->high * size}, {y->low * size, y->high * size}}, &sum);
    }
    const span square = by_extent ? longer_square(&sum)
                        : rips    ? sum.squares[rip_axis]
                                  : squared_scale(rules, &sum);
    /* Within these, no LOD saturates. */
    ordinary &= (mask)(square.low > 0x1p-28) & (mask)(square.high < 0x1p28);
    const lanes low = (0.5 * log2_of(square.low) + (bias->low - error)) / step,
                high = (0.5 * log2_of(square.high) + (bias->high + error)) / step;
    *out = (span){floor_of(low) * step, (floor_of(high) + 1) * step};
    return sampled->sampler.unnormalized || tx_lod_is_unruled(map)
               ? 0
               : rgba_lanes(ordinary & is_clear_of_wholes(low) & is_clear_of_wholes(high));
}
