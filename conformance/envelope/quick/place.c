/* Where the taps of a read may be, with a read in each lane. */
#include "conformance/envelope/quick/intervals.h"

#define LANES TX_QUICK_LANES
#include "util/simd.h"

/* An offset that leaves the sum over three axes negative, since a level has at most 2^28 texels. */
#define BEYOND_BORDER (-0x1p29)

/* One axis of four reads, whatever the level. */
typedef struct coordinate {
    intervals s;
    rgba error;
} coordinate;

typedef struct filtering {
    rgba_mask linear;
    rgba step, steps_in_texel;
    bool any_nearest;
} filtering;

INLINE coordinate coordinate_of(const tx_quick_image *const image, const tx_quick_reads *const reads,
                                const int axis)
{
    const intervals s = intervals_load(reads->coord[axis]);
    return (coordinate){s, coord_errors(image->start.rules, image->start.sampled->cube, s)};
}

/* tx_position_bounds, confined as the plain code confines it. A periodic range that it would cut short is too
 * wide for us anyway. */
INLINE intervals position_of(const tx_quick_image *const image, const coordinate *const at, const int axis,
                             const rgba size, const filtering *const filter)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_wrap wrap = sampled->sampler.wrap[axis];
    intervals u = intervals_widen((intervals){at->s.low * size, at->s.high * size}, at->error * size);
    /* On a grid, the step is a power of two. */
    u = image->start.rules->position.on_grid
            ? (intervals){rgba_floor(u.low * filter->steps_in_texel) * filter->step,
                          rgba_ceil(u.high * filter->steps_in_texel) * filter->step}
            : intervals_widen(u, filter->step);
    if (sampled->read.offset[axis])
        u = (intervals){u.low + (double)sampled->read.offset[axis],
                        u.high + (double)sampled->read.offset[axis]};
    if (!sampled->seamless && wrap <= TX_WRAP_MIRRORED_REPEAT)
        return u;
    const rgba least = sampled->seamless                      ? rgba_all(0)
                       : wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? -size - 1
                                                              : rgba_all(-1),
               most = sampled->seamless ? size : size + 1;
    return (intervals){rgba_clamp(u.low, least, most), rgba_clamp(u.high, least, most)};
}

/* Wraps three indices from `first` on. */
INLINE void wrap_taps(const tx_wrap wrap, rgba first, const rgba size, const rgba stride,
                      int32_t offsets[3][4])
{
    if (wrap <= TX_WRAP_MIRRORED_REPEAT) {
        const rgba period = wrap == TX_WRAP_REPEAT ? size : 2 * size;
        /* Half a texel in, the quotient is too far from a whole number for its rounding to matter. */
        first -= rgba_floor((first + 0.5) / period) * period;
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            store_indices(offsets[i],
                          stride * (wrap == TX_WRAP_REPEAT ? first : rgba_min(first, period - 1 - first)));
            first = rgba_where((rgba_mask)(first + 1 < period), first + 1);
        }
        return;
    }
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++, first += 1) {
        const rgba inside =
            rgba_clamp(wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? rgba_max(first, -1 - first) : first,
                       rgba_all(0), size - 1);
        store_indices(offsets[i], wrap == TX_WRAP_CLAMP_TO_BORDER
                                      ? rgba_choose((rgba_mask)(inside == first), stride * inside,
                                                    rgba_all(BEYOND_BORDER))
                                      : stride * inside);
    }
}

/* From the position to the range whose ends have the first and the last tap as their floors, or for a linear
 * filter as floor and ceiling. */
INLINE intervals tap_intervals(const tx_quick_image *const image, const coordinate *const at,
                               const tx_wrap wrap, const intervals u, const rgba size,
                               const filtering *const filter)
{
    intervals centred = {u.low - 0.5, u.high - 0.5}, nearest = u;
    if (image->gathers)
        return (intervals){centred.low, rgba_floor(centred.high) + 1};
    if (image->free_weights)
        centred = (intervals){rgba_floor(centred.low), rgba_ceil(centred.high)};
    if (!filter->any_nearest)
        return centred;
    if (image->start.sampled->seamless) {
        nearest = (intervals){rgba_min(u.low, size - 1), rgba_min(u.high, size - 1)};
    } else if (wrap == TX_WRAP_MIRRORED_REPEAT || wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE) {
        /* As tx_may_be_reflected. */
        const rgba_mask reflected = (rgba_mask)(at->s.low < 0) | (rgba_mask)(at->s.high > 1);
        nearest.low -= rgba_where(reflected & (rgba_mask)(u.low == rgba_floor(u.low)), rgba_all(0.5));
    }
    return (intervals){rgba_choose(filter->linear, centred.low, nearest.low),
                       rgba_choose(filter->linear, centred.high, rgba_floor(nearest.high))};
}

INLINE void store_weights(tx_quick_weights *const out, const intervals weight)
{
    rgba_store(out->endpoints[0], weight.low);
    rgba_store(out->endpoints[1], weight.high);
    rgba_store(out->complements[0], 1 - weight.low);
    rgba_store(out->complements[1], 1 - weight.high);
}

/* Returns the reads whose position is spread too widely. */
INLINE unsigned place_axis(const tx_quick_image *const image, const coordinate *const at,
                           const filtering *const filter, const int axis, const rgba size, const rgba stride,
                           tx_quick_level *const out)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_wrap wrap = sampled->seamless ? TX_WRAP_CLAMP_TO_EDGE : sampled->sampler.wrap[axis];
    const intervals u =
        tap_intervals(image, at, wrap, position_of(image, at, axis, size, filter), size, filter);
    const rgba first = rgba_floor(u.low), last = rgba_ceil(u.high),
               extra = last - first - (image->gathers ? rgba_all(1) : one_where(filter->linear));
    out->wide[axis] = rgba_lanes((rgba_mask)(extra > 0));
    out->outside[axis] = rgba_lanes((rgba_mask)(first < 0) | (rgba_mask)(last >= size));
    wrap_taps(wrap, first, size, stride, out->offsets[axis]);
    if (sampled->seamless && axis < 2)
        store_indices(out->first_tap[axis], first);
    store_weights(&out->weights[axis], (intervals){u.low - first, rgba_min(u.high - first, rgba_all(1))});
    rgba_store(out->third_weight[axis], u.high - (first + 1));
    return rgba_lanes((rgba_mask)(extra > 1));
}

/* The two `levels` differ only in a rip-map. */
INLINE unsigned place_level(const tx_quick_image *const image, const coordinate at[3],
                            const filtering *const filter, const rgba levels[2], const rgba layer,
                            tx_quick_level *const out)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    rgba stride = rgba_all(1);
    unsigned too_wide = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= sampled->axes) {
            out->wide[axis] = out->outside[axis] = 0;
            store_indices(out->offsets[axis][0], axis == 2 ? stride * layer : rgba_all(0));
            continue;
        }
        const rgba size = size_at_level(sampled->texture->levels[0].size[axis], levels[axis > 0]);
        too_wide |= place_axis(image, &at[axis], filter, axis, size, stride, out);
        stride *= size;
    }
    return too_wide;
}

/* As tx_mip_weights. `depth` is below the level before. */
INLINE void weigh_level(const tx_quick_image *const image, intervals depth, tx_quick_level *const out)
{
    const tx_rules *const rules = image->start.rules;
    const double slope = rules->lod.mip_slope;
    if (image->start.compare && rules->may.weigh_comparisons_freely)
        depth = (intervals){rgba_all(0), rgba_all(1)};
    else if (slope > 1 && !image->rips)
        depth = intervals_hull(
            depth, (intervals){0.5 + slope * (depth.low - 0.5), 0.5 + slope * (depth.high - 0.5)});
    store_weights(&out->mip_weights, (intervals){rgba_clamp(depth.low, rgba_all(0), rgba_all(1)),
                                                 rgba_clamp(depth.high, rgba_all(0), rgba_all(1))});
}

INLINE filtering filtering_of(const tx_quick_image *const image, const tx_quick_reads *const reads)
{
    const tx_position_rules *const rules = &image->start.rules->position;
    const rgba_mask linear =
        (rgba_mask)(((rgba_mask){1, 2, 4, 8} & (image->free_weights ? 15 : reads->linear)) != 0);
    return (filtering){
        linear, rgba_choose(linear, rgba_all(rules->linear_step), rgba_all(rules->nearest_step)),
        rgba_choose(linear, rgba_all(image->steps_in_texel[1]), rgba_all(image->steps_in_texel[0])),
        rgba_lanes(linear) != 15};
}

typedef struct level_choice {
    intervals depth;
    rgba_mask blends;
    rgba first, last; /* below the base */
} level_choice;

/* As tx_lod_depth and tx_nearest_wholes. */
INLINE level_choice choose_levels(const tx_quick_image *const image, const tx_quick_reads *const reads)
{
    const rgba deepest = rgba_all(image->deepest[0]);
    const intervals depth = {rgba_clamp(rgba_load(reads->lod[0]), rgba_all(0), deepest),
                             rgba_clamp(rgba_load(reads->lod[1]), rgba_all(0), deepest)};
    const rgba_mask blends = image->start.sampled->sampler.mip >= TX_MIP_LINEAR
                                 ? (rgba_mask)(depth.high > rgba_floor(depth.low))
                                 : (rgba_mask){0};
    return (level_choice){.depth = depth,
                          .blends = blends,
                          .first = rgba_choose(blends, rgba_floor(depth.low), rgba_ceil(depth.low - 0.5)),
                          .last = rgba_choose(blends, rgba_ceil(depth.high), rgba_floor(depth.high + 0.5))};
}

INLINE void place_group(const tx_quick_image *const restrict image, tx_quick_taps *const restrict taps)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_quick_reads *const reads = &taps->reads;
    const level_choice chosen = choose_levels(image, reads);
    const intervals depth = chosen.depth;
    const rgba first = chosen.first, last = chosen.last, layer = rgba_load(reads->layer);
    const filtering filter = filtering_of(image, reads);
    coordinate at[3];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        at[axis] = axis == 0 || axis < sampled->axes ? coordinate_of(image, reads, axis) : at[0];
    store_indices(taps->first_level,
                  image->rips ? first + rgba_load(reads->row) * (double)sampled->texture->rip_count[0]
                              : first + (double)sampled->base);
    store_indices(taps->level_count, last - first + 1);
    taps->blends_levels = rgba_lanes(chosen.blends);
    taps->blends_texels = rgba_lanes(filter.linear);
    taps->below_base = rgba_lanes((rgba_mask)(depth.high > 0));
    taps->declined = rgba_lanes((rgba_mask)(last - first >= TX_QUICK_LEVELS));
    taps->outside = 0;
    rgba k = first;
    for (tx_quick_level *level = taps->levels; level < taps->levels + TX_QUICK_LEVELS; k += 1, level++) {
        const unsigned used = level->used = reads->wanted & rgba_lanes((rgba_mask)(k <= last));
        if (!used)
            continue;
        const rgba across = k + (double)sampled->base,
                   levels[2] = {across, image->rips ? rgba_load(reads->row) : across};
        taps->declined |= used & place_level(image, at, &filter, levels, layer, level);
        taps->outside |= used & (level->outside[0] | level->outside[1] | level->outside[2]);
        if (level > taps->levels)
            weigh_level(image, (intervals){depth.low - (k - 1), depth.high - (k - 1)}, level);
    }
}

void tx_quick_place(const tx_quick_image *const restrict image, tx_quick_taps *const restrict groups,
                    const size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (groups[i].reads.wanted)
            place_group(image, &groups[i]);
}

/* The position's range has the coordinate strictly inside it, so both texels about that are taps. */
void tx_quick_place_sure_taps(const tx_quick_image *const restrict image,
                              const tx_quick_reads *const restrict reads,
                              tx_quick_sure_taps *const restrict out)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const level_choice chosen = choose_levels(image, reads);
    const rgba level = chosen.first + (double)sampled->base;
    store_indices(out->level, level);
    out->blends_levels = rgba_lanes(chosen.blends);
    out->found = reads->wanted & reads->linear;
    rgba stride = rgba_all(1);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= sampled->axes) {
            const rgba offset = axis == 2 ? stride * rgba_load(reads->layer) : rgba_all(0);
            store_indices(out->offsets[axis][0], offset);
            store_indices(out->offsets[axis][1], offset);
            continue;
        }
        const rgba size = size_at_level(sampled->texture->levels[0].size[axis], level);
        const rgba first =
            rgba_floor(rgba_load(reads->coord[axis][0]) * size + (sampled->read.offset[axis] - 0.5));
        if (sampled->seamless)
            out->found &= rgba_lanes((rgba_mask)(first >= 0) & (rgba_mask)(first + 1 < size));
        wrap_taps(sampled->sampler.wrap[axis], first, size, stride, out->offsets[axis]);
        stride *= size;
    }
}
