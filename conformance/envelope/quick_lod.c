#include "conformance/envelope/quick_lod.h"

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

/* As tx_gradient_bounds. */
INLINE void add_axis(const tx_quick_inputs *const inputs, const int axis, const double size,
                     footprint *const sum)
{
    rgba greatest[2];
    span texels[2];
    for (int d = 0; d < 2; d++) {
        texels[d] = (span){inputs->gradient[d][axis].low * size, inputs->gradient[d][axis].high * size};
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

/* The square of scale_of in lod_bounds.c. */
INLINE span squared_scale(const tx_rules *const rules, const footprint *const sum)
{
    const span *const squares = sum->squares;
    span scale = {rgba_max(squares[0].low, squares[1].low), rgba_max(squares[0].high, squares[1].high)};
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

static bool takes(const tx_judged_map *const map, const tx_range bias)
{
    const tx_rules *const rules = map->rules;
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    return (rules->api != TX_API_OPENCL || tx_rules_own(rules, TX_STAGE_LOD)) && !sampled->cube &&
           !sampled->sampler.unnormalized && tx_range_magnitude(bias) < TX_LARGE_BIAS;
}

void tx_quick_lod_bounds(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                         const tx_range bias, tx_range out[TX_QUICK_LANES])
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const double step = map->rules->lod.step, error = step + map->rules->lod.log_error;
    footprint sum = {0};
    for (int axis = 0; axis < sampled->axes; axis++)
        add_axis(inputs, axis, sampled->texture->levels[sampled->base].size[axis], &sum);
    const span square = squared_scale(map->rules, &sum);
    /* Within these, no LOD saturates. */
    const mask ordinary = (mask)(square.low > 0x1p-28) & (mask)(square.high < 0x1p28);
    const lanes low = (0.5 * log2_of(greater(square.low, all(0x1p-28))) + (bias.low - error)) / step,
                high = (0.5 * log2_of(greater(square.high, all(0x1p-28))) + (bias.high + error)) / step;
    const mask sure =
        takes(map, bias) ? ordinary & is_clear_of_wholes(low) & is_clear_of_wholes(high) : (mask){0};
    const span lods = {choose(sure, floor_of(low) * step, all(INFINITY)),
                       choose(sure, (floor_of(high) + 1) * step, all(-INFINITY))};
    for (int i = 0; i < LANES; i++)
        out[i] = range_in_lane(lods, i);
}
