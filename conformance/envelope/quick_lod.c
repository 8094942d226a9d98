#include "conformance/envelope/quick_lod.h"

#define LANES 4
#include "util/simd.h"

/* In steps. Our logarithm and the C library's agree far more closely than this. */
#define ROUNDING_DOUBT 0x1p-20

typedef struct lane_range {
    lanes low, high;
} lane_range;

/* As tx_lookup_ranges_of and tx_gradient_bounds. */
INLINE void measure_axis(const tx_lookup *const four[LANES], const int axis, const double size,
                         const bool implicit, lane_range texels[2])
{
    const lanes gradients[2] = {RGBA_GATHER(four, ->ddx[axis]), RGBA_GATHER(four, ->ddy[axis])};
    const singles reach = __builtin_convertvector(magnitude(RGBA_GATHER(four, ->coord[axis])), singles) +
                          __builtin_convertvector(magnitude(gradients[0]), singles) +
                          __builtin_convertvector(magnitude(gradients[1]), singles);
    const lanes rounding = implicit ? TX_DIFFERENCE_ROUNDING * __builtin_convertvector(reach, lanes) : all(0);
    for (int d = 0; d < 2; d++)
        texels[d] = (lane_range){greater((magnitude(gradients[d]) - rounding) * size, all(0)),
                                 (magnitude(gradients[d]) + rounding) * size};
}

/* As legal_scale in lod_bounds.c. */
INLINE lane_range legal_scale(const tx_judged_map *const map, const tx_lookup *const four[LANES],
                              const bool implicit)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    lanes largest = {0}, by_axis = {0}, sums[2] = {{0}, {0}};
    for (int axis = 0; axis < sampled->axes; axis++) {
        lane_range texels[2];
        measure_axis(four, axis,
                     sampled->sampler.unnormalized ? 1 : sampled->texture->levels[sampled->base].size[axis],
                     implicit, texels);
        largest = greater(largest, greater(texels[0].low, texels[1].low));
        by_axis += greater(texels[0].high, texels[1].high);
        for (int d = 0; d < 2; d++)
            sums[d] += texels[d].high;
    }
    return (lane_range){largest, greater(M_SQRT2 * greater(sums[0], sums[1]),
                                         map->rules->api == TX_API_GL ? by_axis : all(0))};
}

INLINE mask is_clear_of_wholes(const lanes x)
{
    return (mask)(magnitude(x - floor_of(x + 0.5)) > ROUNDING_DOUBT);
}

static bool takes(const tx_judged_map *const map)
{
    const tx_rules *const rules = map->rules;
    return !tx_rules_are_strict(rules) && !tx_rules_own(rules, TX_STAGE_LOD) && rules->api != TX_API_OPENCL &&
           !map->images[0].sampled.cube && tx_range_magnitude(map->sampler_bias) < TX_LARGE_BIAS;
}

void tx_quick_lod_bounds(const tx_judged_map *const map, const tx_lookup *const *const chosen,
                         const size_t count, const bool implicit, tx_range *const out)
{
    for (size_t i = 0; i < count; i++)
        out[i] = TX_NO_VALUE;
    const double step = map->rules->lod.step, error = step + map->rules->lod.log_error;
    for (size_t first = 0; first < count && takes(map); first += LANES) {
        const tx_lookup *four[LANES];
        for (size_t i = 0; i < LANES; i++)
            four[i] = chosen[first + i < count ? first + i : first];
        const lane_range scale = legal_scale(map, four, implicit);
        /* Within these, no LOD saturates. */
        const mask ordinary = (mask)(scale.low > 0x1p-14) & (mask)(scale.high < 0x1p14);
        const lanes low = (log2_of(greater(scale.low, all(0x1p-14))) + (map->sampler_bias.low - error)) *
                          (1 / step),
                    high = (log2_of(greater(scale.high, all(0x1p-14))) + (map->sampler_bias.high + error)) *
                           (1 / step);
        const mask sure = ordinary & is_clear_of_wholes(low) & is_clear_of_wholes(high);
        const lanes least = floor_of(low) * step, most = (floor_of(high) + 1) * step;
        for (size_t i = 0; i < LANES && first + i < count; i++)
            if (sure[i] && four[i]->has_gradients && four[i]->bias == 0)
                out[first + i] = (tx_range){least[i], most[i]};
    }
}
