/* Where a read's taps may be, with a level in each lane. */
#include "conformance/envelope/quick_spans.h"

#define MOST_LEVELS 4

/* An offset that leaves the sum over three axes negative, since a level has at most 2^28 texels. */
#define BEYOND_BORDER (-0x1p29)

/* tx_position_bounds, confined as the plain code confines it. A periodic span that it would cut short is too
 * wide for us anyway. */
INLINE span position_of(const tx_quick_image *const image, const tx_range s, const int axis, const rgba size,
                        const bool linear)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_rules *const rules = image->start.rules;
    const tx_wrap wrap = sampled->sampler.wrap[axis];
    const double step = linear ? rules->position.linear_step : rules->position.nearest_step;
    span u = span_widen((span){s.low * size, s.high * size}, tx_coord_error(rules, sampled->cube, s) * size);
    if (rules->position.on_grid) {
        /* The step is a power of two. */
        const double steps = image->steps_in_texel[linear];
        u = (span){rgba_floor(u.low * steps) * step, rgba_ceil(u.high * steps) * step};
    } else {
        u = span_widen(u, rgba_all(step));
    }
    if (sampled->read.offset[axis])
        u = (span){u.low + (double)sampled->read.offset[axis], u.high + (double)sampled->read.offset[axis]};
    if (!sampled->seamless && wrap <= TX_WRAP_MIRRORED_REPEAT)
        return u;
    const rgba least = sampled->seamless                      ? rgba_all(0)
                       : wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? -size - 1
                                                              : rgba_all(-1),
               most = sampled->seamless ? size : size + 1;
    return (span){rgba_clamp(u.low, least, most), rgba_clamp(u.high, least, most)};
}

INLINE void store_offsets(int32_t to[4], const rgba offsets)
{
    const rgba_index whole = __builtin_convertvector(offsets, rgba_index);
    memcpy(to, &whole, sizeof whole);
}

/* Wraps `count` indices from `first` on. */
INLINE void wrap_taps(const tx_wrap wrap, rgba first, const int count, const rgba size, const rgba reciprocal,
                      const rgba stride, int32_t offsets[3][4])
{
    if (wrap <= TX_WRAP_MIRRORED_REPEAT) {
        const rgba period = wrap == TX_WRAP_REPEAT ? size : 2 * size;
        /* Half a texel in, the quotient is too far from a whole number for its rounding to matter. */
        first -=
            rgba_floor((first + 0.5) * (wrap == TX_WRAP_REPEAT ? reciprocal : 0.5 * reciprocal)) * period;
#pragma GCC unroll 3
        for (int i = 0; i < count; i++) {
            store_offsets(offsets[i],
                          stride * (wrap == TX_WRAP_REPEAT ? first : rgba_min(first, period - 1 - first)));
            first = rgba_where((rgba_mask)(first + 1 < period), first + 1);
        }
        return;
    }
#pragma GCC unroll 3
    for (int i = 0; i < count; i++, first += 1) {
        const rgba inside =
            rgba_clamp(wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? rgba_max(first, -1 - first) : first,
                       rgba_all(0), size - 1);
        store_offsets(offsets[i], wrap == TX_WRAP_CLAMP_TO_BORDER
                                      ? rgba_choose((rgba_mask)(inside == first), stride * inside,
                                                    rgba_all(BEYOND_BORDER))
                                      : stride * inside);
    }
}

/* Returns the levels in which the position is spread too widely. */
INLINE unsigned place_axis(const tx_quick_image *const image, tx_quick_taps *const taps, const bool linear,
                           const int axis, const rgba size, const rgba stride)
{
    const tx_sampled_image *const sampled = image->start.sampled;

    const tx_wrap wrap = sampled->seamless ? TX_WRAP_CLAMP_TO_EDGE : sampled->sampler.wrap[axis];
    const tx_range s = taps->read.coord[axis];
    span u = position_of(image, s, axis, size, linear);
    if (linear) {
        u = (span){u.low - 0.5, u.high - 0.5};
        if (image->free_weights)
            u = (span){rgba_floor(u.low), rgba_ceil(u.high)};
    } else if (sampled->seamless) {
        u = (span){rgba_min(u.low, size - 1), rgba_min(u.high, size - 1)};
    } else if (tx_may_be_reflected(wrap, s)) {
        u.low -= rgba_where((rgba_mask)(u.low == rgba_floor(u.low)), rgba_all(0.5));
    }
    const rgba first = rgba_floor(u.low), last = linear ? rgba_ceil(u.high) : rgba_floor(u.high);
    const double fewest = linear ? 1 : 0;
    taps->wide[axis] = rgba_lanes((rgba_mask)(last - first > fewest));
    taps->outside |= rgba_lanes((rgba_mask)(first < 0) | (rgba_mask)(last >= size));
    wrap_taps(wrap, first, linear ? 3 : 2, size, rgba_load(image->reciprocals[axis] + taps->first_level),
              stride, taps->offsets[axis]);
    if (linear) {
        rgba_store(taps->weights[axis][0], u.low - first);
        rgba_store(taps->weights[axis][1], rgba_min(u.high - first, rgba_all(1)));
        rgba_store(taps->weights[axis][2], u.high - (first + 1));
    }
    return rgba_lanes((rgba_mask)(last - first > fewest + 1));
}

INLINE unsigned place_axes(const tx_quick_image *const image, tx_quick_taps *const taps, const bool linear)
{
    const tx_sampled_image *const sampled = image->start.sampled;

    rgba stride = rgba_all(1);
    unsigned too_wide = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= sampled->axes) {
            taps->wide[axis] = 0;
            store_offsets(taps->offsets[axis][0], stride * (axis == 2 ? (double)taps->read.layer : 0));
            continue;
        }
        const rgba size = rgba_load(image->sizes[axis] + taps->first_level);
        too_wide |= place_axis(image, taps, linear, axis, size, stride);
        stride *= size;
    }
    return too_wide;
}

INLINE void choose_levels(const tx_quick_image *const image, tx_quick_taps *const taps)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_range depth = taps->depth = tx_lod_depth(sampled, taps->read.lod);
    taps->blends_levels = sampled->sampler.mip == TX_MIP_LINEAR && depth.high > floor(depth.low);
    const tx_range levels =
        taps->blends_levels ? (tx_range){floor(depth.low), ceil(depth.high)} : tx_nearest_wholes(depth);
    taps->first_level = sampled->base + (int32_t)levels.low;
    taps->level_count = (int32_t)(levels.high - levels.low) + 1;
    taps->blends_texels = taps->read.filter == TX_FILTER_LINEAR || image->free_weights;
    taps->outside = 0;
    taps->declined = taps->level_count > MOST_LEVELS;
}

void tx_quick_place(const tx_quick_image *const restrict image, tx_quick_taps *const restrict taps,
                    const size_t count)
{
    for (tx_quick_taps *one = taps; one < taps + count; one++)
        if (!one->declined)
            choose_levels(image, one);
    for (tx_quick_taps *one = taps; one < taps + count; one++) {
        if (one->declined)
            continue;
        const unsigned too_wide =
                           one->blends_texels ? place_axes(image, one, true) : place_axes(image, one, false),
                       used = (1U << one->level_count) - 1;
        one->outside &= used;
        one->declined = too_wide & used;
    }
}
