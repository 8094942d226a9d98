/* A block goes through two passes: positions with a lookup in each lane, then texels with a channel in each.
 */
#include "conformance/envelope/quick_bounds.h"

#include "reference/stages/units.h"

#define LANES 4
#include "util/simd.h"

typedef struct span {
    lanes low, high;
} span;

/* Where a block's lookups may fall in one of their two levels. */
typedef struct places {
    int32_t level[TX_QUICK_BLOCK];
    int32_t tap[2][3][TX_QUICK_BLOCK]; /* three columns, then the first texels of three rows */
    double ends[2][2][TX_QUICK_BLOCK]; /* on each axis, measured from the first tap */
} places;

typedef struct block {
    places levels[2];
    double mix[2][TX_QUICK_BLOCK];   /* the least and greatest weight of the coarser level */
    int64_t general[TX_QUICK_BLOCK]; /* set where the general rules are needed */
} block;

tx_quick_map tx_quick_map_of(const tx_judged_map *const map, const bool implicit)
{
    const tx_sampled_image *const sampled = &map->sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const tx_rules *const rules = map->rules;
    const bool plain_read = sampled->read.operation == TX_OP_SAMPLE && !tx_read_has_offset(&sampled->read);
    const bool linear = sampler->mag == TX_FILTER_LINEAR && sampler->min == TX_FILTER_LINEAR &&
                        (sampler->mip == TX_MIP_LINEAR || sampler->mip == TX_MIP_NONE);
    const bool usual = sampled->texture->type == TX_TEXTURE_2D && map->cache && !map->compare &&
                       !map->may_decode_late && sampler->max_anisotropy == 1 &&
                       !tx_texture_is_swizzled(sampled->texture) && !sampled->texture->fill &&
                       !sampler->reduction && !sampler->unnormalized;
    if (!plain_read || !linear || !usual || (sampler->mip == TX_MIP_LINEAR && rules->lod.mip_slope > 1) ||
        sampler->wrap[0] == TX_WRAP_CLAMP_TO_BORDER || sampler->wrap[1] == TX_WRAP_CLAMP_TO_BORDER)
        return (tx_quick_map){0};
    return (tx_quick_map){.map = map,
                          .least_lod = tx_clamped_lod_bounds(map, tx_point(-INFINITY)),
                          .most_lod = tx_clamped_lod_bounds(map, tx_point(INFINITY)),
                          .bias = tx_bias_bounds(map, &(const tx_lookup_ranges){.bias = 0}),
                          .deepest = sampler->mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base,
                          .steps = {1 / rules->position.linear_step, rules->position.linear_step},
                          .on_grid = rules->position.on_grid,
                          .implicit = implicit};
}

INLINE lanes ceiling_of(const lanes x)
{
    return -floor_of(-x);
}

/* A periodic mode needs an index in the first period. */
INLINE lanes wrap_lanes(const tx_wrap wrap, const lanes i, const lanes size)
{
    if (wrap <= TX_WRAP_MIRRORED_REPEAT)
        return wrap == TX_WRAP_REPEAT ? i : lesser(i, 2 * size - 1 - i);
    return confine(wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? reflect(i) : i, all(0), size - 1);
}

INLINE void place_level(const tx_quick_map *const quick, const lanes level, const span coords[2],
                        const size_t at, places *const out, mask *const general)
{
    const tx_sampled_image *const sampled = &quick->map->sampled;
    lanes stride = all(1);
    store_indices(out->level + at, level);
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        const tx_wrap wrap = sampled->sampler.wrap[axis];
        const lanes size = size_at_level(sampled->texture->levels[0].size[axis], level);
        span u = {coords[axis].low * size, coords[axis].high * size};
        if (quick->on_grid)
            u = (span){floor_of(u.low * quick->steps[0]) * quick->steps[1],
                       ceiling_of(u.high * quick->steps[0]) * quick->steps[1]};
        else
            u = (span){u.low - quick->steps[1], u.high + quick->steps[1]};
        lanes index = floor_of(u.low - 0.5);
        store(out->ends[axis][0] + at, u.low - 0.5 - index);
        store(out->ends[axis][1] + at, u.high - 0.5 - index);
        *general |= (mask)(u.high - 0.5 - index > 2);
        const bool periodic = wrap <= TX_WRAP_MIRRORED_REPEAT;
        const lanes period = wrap == TX_WRAP_REPEAT ? size : 2 * size;
        if (periodic)
            index -= floor_of(index / period) * period;
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            store_indices(out->tap[axis][i] + at, stride * wrap_lanes(wrap, index, size));
            index += 1;
            if (periodic)
                index = (lanes)((mask)index & (mask)(index < period));
        }
        stride = size;
    }
}

INLINE span coord_span(const tx_rules *const rules, const lanes s)
{
    const lanes snap_error = rules->arithmetic.relative * (magnitude(s) + one_where((mask)(s < 0))) + 0x1p-22;
    return (span){s - snap_error, s + snap_error};
}

/* For a lookup with gradients or a bias. False if it is too extreme to be sure that it is defined. */
static bool general_lods(const tx_quick_map *const quick, const tx_lookup *const lookup, tx_range *const out)
{
    float size = fabsf(lookup->bias);
    for (int i = 0; i < 2; i++)
        size += fabsf(lookup->ddx[i]) + fabsf(lookup->ddy[i]);
    if (!(size < 0x1p30f))
        return false;
    const tx_lookup_ranges inputs = tx_lookup_ranges_of(lookup, quick->implicit);
    *out = tx_clamped_lod_bounds(quick->map, tx_lod_bounds(quick->map, &inputs, 0));
    return true;
}

/* `four` points at the lookups for lanes `at` on. */
INLINE void place_lanes(const tx_quick_map *const quick, const tx_lookup *const four[LANES], const size_t at,
                        block *const work)
{
#define FIELD(name) ((lanes){four[0]->name, four[1]->name, four[2]->name, four[3]->name})
    const tx_rules *const rules = quick->map->rules;
    const tx_sampled_image *const sampled = &quick->map->sampled;
    const int32_t *const top = sampled->texture->levels[0].size;
    const lanes s = FIELD(coord[0]), t = FIELD(coord[1]), given = FIELD(lod);
    const mask derived = (mask)(FIELD(bias) != 0) | (mask)(FIELD(has_gradients) != 0);
    mask usual =
        (mask)(magnitude(s) * (double)top[0] + magnitude(t) * (double)top[1] + magnitude(given) < 0x1p22);
    const lanes lod = (lanes)((mask)given & usual), low = lod + quick->bias.low,
                high = lod + quick->bias.high;
    const double crossing = rules->lod.wholes_exact ? 0 : 1;
    lanes least = confine(greater(low - rules->lod.step, floor_of(low) - crossing), all(quick->least_lod.low),
                          all(quick->most_lod.low));
    lanes most = confine(lesser(high + rules->lod.step, ceiling_of(high) + crossing),
                         all(quick->least_lod.high), all(quick->most_lod.high));
    for (int i = 0; i < LANES && (derived[0] | derived[1] | derived[2] | derived[3]); i++) {
        tx_range lods = {least[i], most[i]};
        if (derived[i] && usual[i] && !general_lods(quick, four[i], &lods))
            usual[i] = 0;
        least[i] = lods.low;
        most[i] = lods.high;
    }
    const span depth = {confine(least, all(0), all(quick->deepest)),
                        confine(most, all(0), all(quick->deepest))};
    const lanes whole = floor_of(depth.low), level = whole + (double)sampled->base;
    const span coords[2] = {coord_span(rules, (lanes)((mask)s & usual)),
                            coord_span(rules, (lanes)((mask)t & usual))};
    mask general = ~usual | (mask)(depth.high > whole + 1);
    store(work->mix[0] + at, depth.low - whole);
    store(work->mix[1] + at, depth.high - whole);
    place_level(quick, level, coords, at, &work->levels[0], &general);
    if (quick->deepest > 0)
        place_level(quick, level + one_where((mask)(depth.high > whole)), coords, at, &work->levels[1],
                    &general);
    memcpy(work->general + at, &general, sizeof general);
}

/* The block's tail repeats its last lookup. */
static void place_block(const tx_quick_map *const quick, const tx_lookup *const lookups, const size_t count,
                        block *const work)
{
    for (size_t at = 0; at < count; at += LANES) {
        const tx_lookup *four[LANES];
        for (size_t i = 0; i < LANES; i++)
            four[i] = &lookups[at + i < count ? at + i : count - 1];
        place_lanes(quick, four, at, work);
    }
}

/* The hull of (1 - t) a + t b over two values of t. */
INLINE span mix(const span a, const span b, const double t0, const double t1)
{
    const lanes rise_low = b.low - a.low, rise_high = b.high - a.high;
    return (span){a.low + lesser(rise_low * t0, rise_low * t1),
                  a.high + greater(rise_high * t0, rise_high * t1)};
}

INLINE span hull(const span a, const span b)
{
    return (span){lesser(a.low, b.low), greater(a.high, b.high)};
}

/* Two formats are read as they are, and the rest through the cache. */
typedef enum source { FROM_RGBA8, FROM_RGBA32F, FROM_CACHE } source;

typedef struct level_reader {
    source from;
    const tx_judged_map *map;
    const tx_level *level;
} level_reader;

INLINE span load_tap(const level_reader *const reader, const ptrdiff_t index, span *const taps)
{
    const uint8_t *const texels = reader->level->texels;
    const bool floats = reader->from == FROM_RGBA32F;
    if (reader->from == FROM_CACHE) {
        const tx_judged_map *const map = reader->map;
        const tx_range *const c =
            tx_cached_bounds(map->cache, map->rules, &map->sampled, reader->level,
                             texels + index * tx_format_table[map->sampled.texture->format].bytes)
                ->channel;
        const span tap = {{c[0].low, c[1].low, c[2].low, c[3].low},
                          {c[0].high, c[1].high, c[2].high, c[3].high}};
        *taps = hull(*taps, tap);
        return tap;
    }
    const lanes value = floats ? load_singles((const float *)(const void *)texels + 4 * index)
                               : load_codes(texels + 4 * index);
    /* A NaN must widen the hull without limit, as an infinity does, whatever the order of comparison. */
    *taps =
        (span){lesser(value, taps->low), greater(floats ? lesser(value, all(INFINITY)) : value, taps->high)};
    return (span){value, value};
}

INLINE span bound_row(const level_reader *const reader, const places *const at, const size_t i, const int row,
                      span *const taps)
{
    const ptrdiff_t first = at->tap[1][row][i];
    const double from = at->ends[0][0][i], to = at->ends[0][1][i];
    const span left = load_tap(reader, first + at->tap[0][0][i], taps),
               middle = load_tap(reader, first + at->tap[0][1][i], taps);
    if (to <= 1)
        return mix(left, middle, from, to);
    return hull(mix(left, middle, from, 1),
                mix(middle, load_tap(reader, first + at->tap[0][2][i], taps), 0, to - 1));
}

INLINE span bound_level(const source which, const tx_judged_map *const map, const places *const at,
                        const size_t i, span *const taps)
{
    const level_reader *const reader =
        &(const level_reader){which, map, &map->sampled.texture->levels[at->level[i]]};
    const double from = at->ends[1][0][i], to = at->ends[1][1][i];
    const span top = bound_row(reader, at, i, 0, taps), middle = bound_row(reader, at, i, 1, taps);
    if (to <= 1)
        return mix(top, middle, from, to);
    return hull(mix(top, middle, from, 1), mix(middle, bound_row(reader, at, i, 2, taps), 0, to - 1));
}

/* Texels that are not finite give a box that is not. */
INLINE span bound_lookup(const tx_quick_map *const quick, const source from, const block *const work,
                         const size_t i)
{
    const tx_rules *const rules = quick->map->rules;
    const bool floats = from == FROM_RGBA32F;
    const bool blended = work->mix[1][i] > 0;
    span taps = {all(INFINITY), all(-INFINITY)},
         box = bound_level(from, quick->map, &work->levels[0], i, &taps);
    if (blended)
        box = mix(box, bound_level(from, quick->map, &work->levels[1], i, &taps), work->mix[0][i],
                  work->mix[1][i]);
    if (from == FROM_CACHE) {
        /* A tap that is not finite makes its margin NaN. */
        lanes margins;
        for (int32_t c = 0; c < 4; c++)
            margins[c] = tx_read_margin(rules, quick->map->sampled.texture->format, c,
                                        (tx_range){taps.low[c], taps.high[c]}, 2 + blended) +
                         0 * (taps.high[c] - taps.low[c]);
        return (span){box.low - margins, box.high + margins};
    }
    const double stages = blended ? 3 : 2;
    const lanes reach = floats ? greater(taps.high, -taps.low) : taps.high,
                products = (stages - 1) / 256 * (taps.high - taps.low);
    const tx_arithmetic_rules *const allowed = &rules->arithmetic;
    const lanes by_stage =
        floats ? stages * allowed->relative * reach + (double)FLT_MIN + allowed->filter_codes * products
               : (stages * allowed->relative + allowed->conversion) * reach +
                     (allowed->read_codes + allowed->filter_codes * stages);
    const lanes range = rules->api == TX_API_OPENCL ? reach
                        : floats                    ? greater(reach, taps.high - taps.low)
                                                    : all(255);
    const lanes margin = greater(allowed->filter_share * range, by_stage);
    const double unit = floats ? 1 : 1.0 / 255;
    return (span){(box.low - margin) * unit, (box.high + margin) * unit};
}

INLINE bool all_finite(const lanes x)
{
    return isfinite((x[0] + x[1]) + (x[2] + x[3]));
}

static source source_of(const tx_quick_map *const quick)
{
    const tx_format format = quick->map->sampled.texture->format;
    return format == TX_FORMAT_RGBA8 ? FROM_RGBA8 : format == TX_FORMAT_RGBA32F ? FROM_RGBA32F : FROM_CACHE;
}

bool tx_quick_bounds(const tx_quick_map *const quick, const tx_lookup *const lookup, double ends[2][4])
{
    block work;
    place_block(quick, lookup, 1, &work);
    const span box = bound_lookup(quick, source_of(quick), &work, 0);
    memcpy(ends, &box, sizeof box);
    return !work.general[0] && all_finite(box.high - box.low);
}

INLINE lanes as_binary32(const lanes x)
{
    return __builtin_convertvector(__builtin_convertvector(x, singles), lanes);
}

INLINE double distance_of(const span box, const float result[4])
{
    const lanes value = load_singles(result), below = as_binary32(box.low) - value,
                above = value - as_binary32(box.high), outside = greater(below, above);
    return all_finite(below + above)
               ? tx_max(0, tx_max(tx_max(outside[0], outside[1]), tx_max(outside[2], outside[3])))
               : -1;
}

void tx_quick_distances(const tx_quick_map *const quick, const tx_lookup *const lookups,
                        const float *const results, const size_t count, double *const distances)
{
    block work;
    span boxes[TX_QUICK_BLOCK];
    place_block(quick, lookups, count, &work);
    const source from = source_of(quick);
    for (size_t i = 0; i < count && from == FROM_RGBA8; i++)
        boxes[i] = bound_lookup(quick, FROM_RGBA8, &work, i);
    for (size_t i = 0; i < count && from == FROM_RGBA32F; i++)
        boxes[i] = bound_lookup(quick, FROM_RGBA32F, &work, i);
    for (size_t i = 0; i < count && from == FROM_CACHE; i++)
        boxes[i] = bound_lookup(quick, FROM_CACHE, &work, i);
    for (size_t i = 0; i < count; i++)
        distances[i] = work.general[i] ? -1 : distance_of(boxes[i], results + 4 * i);
}
