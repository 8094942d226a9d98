#include "conformance/envelope/quick_lod.h"
#include "conformance/envelope/quick_spans.h"

#define LANES 4
#include "util/simd.h"

/* In steps. Our logarithm and the C library's agree far more closely than this. */
#define ROUNDING_DOUBT 0x1p-20

#define GATHER(four, member) \
    ((rgba){(four)[0]->member, (four)[1]->member, (four)[2]->member, (four)[3]->member})

/* What the scale is made of, summed over the axes. A pair is for the two gradients. */
typedef struct footprint {
    rgba largest;          /* the least that the largest component can be */
    rgba sums[2], by_axis; /* of the components at their greatest */
    span squares[2];       /* of the lengths */
    span overlap;          /* their dot product */
} footprint;

/* As tx_lookup_ranges_of and tx_gradient_bounds. */
INLINE void add_axis(const tx_lookup *const four[LANES], const int axis, const double size,
                     const bool implicit, footprint *const sum)
{
    const rgba given[2] = {GATHER(four, ddx[axis]), GATHER(four, ddy[axis])};
    rgba rounding = {0}, greatest[2];
    if (implicit)
        rounding = TX_DIFFERENCE_ROUNDING *
                   rgba_widen(rgba_narrow(rgba_abs(GATHER(four, coord[axis]))) +
                              rgba_narrow(rgba_abs(given[0])) + rgba_narrow(rgba_abs(given[1])));
    span texels[2];
    for (int d = 0; d < 2; d++) {
        texels[d] = (span){(given[d] - rounding) * size, (given[d] + rounding) * size};
        const rgba least = rgba_max(rgba_max(texels[d].low, -texels[d].high), rgba_all(0));
        greatest[d] = span_magnitude(texels[d]);
        sum->largest = rgba_max(sum->largest, least);
        sum->sums[d] += greatest[d];
        sum->squares[d].low += least * least;
        sum->squares[d].high += greatest[d] * greatest[d];
    }
    sum->by_axis += rgba_max(greatest[0], greatest[1]);
    span product = NO_SPAN;
    for (int i = 0; i < 4; i++) {
        const rgba corner =
            (i & 1 ? texels[0].high : texels[0].low) * (i & 2 ? texels[1].high : texels[1].low);
        product = span_hull(product, (span){corner, corner});
    }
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

static bool takes(const tx_judged_map *const map)
{
    const tx_rules *const rules = map->rules;
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    return (rules->api != TX_API_OPENCL || tx_rules_own(rules, TX_STAGE_LOD)) && !sampled->cube &&
           !sampled->sampler.unnormalized && tx_range_magnitude(map->sampler_bias) < TX_LARGE_BIAS;
}

void tx_quick_lod_bounds(const tx_judged_map *const map, const tx_lookup *const *const chosen,
                         const size_t count, const bool implicit, tx_range *const out)
{
    for (size_t i = 0; i < count; i++)
        out[i] = TX_NO_VALUE;
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const double step = map->rules->lod.step, error = step + map->rules->lod.log_error;
    for (size_t first = 0; first < count && takes(map); first += LANES) {
        const tx_lookup *four[LANES];
        for (size_t i = 0; i < LANES; i++)
            four[i] = chosen[first + i < count ? first + i : first];
        footprint sum = {0};
        for (int axis = 0; axis < sampled->axes; axis++)
            add_axis(four, axis, sampled->texture->levels[sampled->base].size[axis], implicit, &sum);
        const span square = squared_scale(map->rules, &sum);
        /* Within these, no LOD saturates. */
        const mask ordinary = (mask)(square.low > 0x1p-28) & (mask)(square.high < 0x1p28);
        const lanes low =
                        (0.5 * log2_of(greater(square.low, all(0x1p-28))) + (map->sampler_bias.low - error)) /
                        step,
                    high = (0.5 * log2_of(greater(square.high, all(0x1p-28))) +
                            (map->sampler_bias.high + error)) /
                           step;
        const mask sure = ordinary & is_clear_of_wholes(low) & is_clear_of_wholes(high);
        const lanes least = floor_of(low) * step, most = (floor_of(high) + 1) * step;
        for (size_t i = 0; i < LANES && first + i < count; i++)
            if (sure[i] && four[i]->has_gradients && four[i]->bias == 0)
                out[first + i] = (tx_range){least[i], most[i]};
    }
}
