/* The boxes of a read whose taps are placed, with a channel in each lane. */
#include "conformance/envelope/quick_spans.h"

/* Two texels on each axis. */
#define MOST_NEAREST 8

/* tx_include_filtered. */
INLINE span filtered(const tx_texel_layout layout, const tap_loader *const loader, const span a, const span b,
                     const double least, const double most)
{
    const tx_tap_reduction reduction = loader->image->start.sampled->sampler.reduction;
    if (layout != ANY_IMAGE || reduction == TX_TAPS_MEAN)
        return (span){rgba_min((1 - least) * a.low + least * b.low, (1 - most) * a.low + most * b.low),
                      rgba_max((1 - least) * a.high + least * b.high, (1 - most) * a.high + most * b.high)};
    span result = least == 0 ? a : NO_SPAN;
    if (most == 1)
        result = span_hull(result, b);
    if (most == 0 || least == 1)
        return result;
    return span_hull(result, reduction == TX_TAPS_MIN
                                 ? (span){rgba_min(a.low, b.low), rgba_min(a.high, b.high)}
                                 : (span){rgba_max(a.low, b.low), rgba_max(a.high, b.high)});
}

/* Filters along one axis of level `lane`. PART(i) is the box of tap i on that axis. */
#define FILTER_ALONG(axis, PART)                                                                             \
    const span first = PART(0), second = PART(1);                                                            \
    const span near =                                                                                        \
        filtered(layout, loader, first, second, taps->weights[axis][0][lane], taps->weights[axis][1][lane]); \
    if (!((taps->wide[axis] >> lane) & 1))                                                                   \
        return near;                                                                                         \
    const span third = PART(2);                                                                              \
    return span_hull(near, filtered(layout, loader, second, third, 0, taps->weights[axis][2][lane]))

INLINE span filter_row(const tx_texel_layout layout, tap_loader *const loader,
                       const tx_quick_taps *const taps, const int lane, const ptrdiff_t start)
{
#define TAP(i) load_tap(layout, loader, start + taps->offsets[0][i][lane])
    FILTER_ALONG(0, TAP);
}

INLINE span filter_slice(const tx_texel_layout layout, tap_loader *const loader,
                         const tx_quick_taps *const taps, const int lane, const ptrdiff_t start)
{
#define ROW(i) filter_row(layout, loader, taps, lane, start + taps->offsets[1][i][lane])
    if (layout == ANY_IMAGE && loader->image->start.sampled->axes == 1)
        return ROW(0);
    FILTER_ALONG(1, ROW);
}

/* A loop, so that the slices share their code. */
INLINE span filter_level(const tx_texel_layout layout, tap_loader *const loader,
                         const tx_quick_taps *const taps, const int lane)
{
    if (loader->image->start.sampled->axes < 3)
        return filter_slice(layout, loader, taps, lane, taps->offsets[2][0][lane]);
    const int slices = 2 + (int)((taps->wide[2] >> lane) & 1);
    span result = NO_SPAN, before = NO_SPAN;
#pragma GCC unroll 1
    for (int i = 0; i < slices; i++) {
        const span slice = filter_slice(layout, loader, taps, lane, taps->offsets[2][i][lane]);

        if (i > 0)
            result = span_hull(result,
                               filtered(layout, loader, before, slice, i == 1 ? taps->weights[2][0][lane] : 0,
                                        taps->weights[2][i][lane]));
        before = slice;
    }
    return result;
}

INLINE int32_t nearest_texels(const tx_texel_layout layout, tap_loader *const loader,
                              const tx_quick_taps *const taps, const int lane, span out[MOST_NEAREST])
{
    int32_t count = 0;
    for (unsigned z = 0; z <= ((taps->wide[2] >> lane) & 1); z++)
        for (unsigned y = 0; y <= ((taps->wide[1] >> lane) & 1); y++)
            for (unsigned x = 0; x <= ((taps->wide[0] >> lane) & 1); x++)
                out[count++] = load_tap(layout, loader,
                                        (ptrdiff_t)taps->offsets[0][x][lane] + taps->offsets[1][y][lane] +
                                            taps->offsets[2][z][lane]);
    return count;
}

/* A cube's edges and corners are left to the plain code, a level at a time. */
static span filter_across_edges(const tx_quick_image *const image, const tx_filtered_read *const read,
                                const tx_level *const level, span *const hull)
{
    tx_tap_collector collector = tx_collector_for(&image->start, read);
    tx_bounds found;
    found.count = 0;
    tx_filter_bounds(&collector, level, read->filter, &found);
    *hull = span_of_box(&collector.taps);
    return span_of_box(&found.boxes[0]);
}

INLINE span linear_level(const tx_texel_layout layout, tap_loader *const loader,
                         const tx_quick_taps *const taps, const int lane)
{
    const tx_quick_image *const image = loader->image;
    if (image->start.sampled->seamless && ((taps->outside >> lane) & 1)) {
        span hull;
        const span box = filter_across_edges(image, &taps->read, loader->level, &hull);
        loader->taps = span_hull(loader->taps, hull);
        loader->topics |= TX_TOPIC_BIT(TX_TOPIC_COMPRESSION);
        return box;
    }
    span box = filter_level(layout, loader, taps, lane);
    if (layout == ANY_IMAGE && image->free_weights && image->start.rules->profile == TX_PROFILE_FORMULAS) {
        box.low[0] = 0;
        box.high[0] = 1;
    }
    return box;
}

INLINE void add_box(tx_quick_boxes *const out, const span box)
{
    rgba_store(out->ends[out->count][0], box.low);
    rgba_store(out->ends[out->count++][1], box.high);
}

INLINE tx_range weights_before(const tx_quick_image *const image, const tx_quick_taps *const taps,
                               const int lane)
{
    return tx_mip_weights(image->start.rules, image->start.compare, taps->depth,
                          taps->first_level - image->start.sampled->base + lane - 1);
}

INLINE void add_linear(const tx_texel_layout layout, tap_loader *const loader,
                       const tx_quick_taps *const taps, tx_quick_boxes *const out)
{
    span fine = NO_SPAN;
#pragma GCC unroll 1
    for (int lane = 0; lane < taps->level_count; lane++, loader->level++) {
        const span coarse = linear_level(layout, loader, taps, lane);
        if (!taps->blends_levels) {
            add_box(out, coarse);
        } else if (lane > 0) {
            const tx_range weight = weights_before(loader->image, taps, lane);
            add_box(out, filtered(layout, loader, fine, coarse, weight.low, weight.high));
        }
        fine = coarse;
    }
}

/* False if the boxes are too many. */
INLINE bool add_nearest(const tx_texel_layout layout, tap_loader *const loader,
                        const tx_quick_taps *const taps, tx_quick_boxes *const out)
{
    span texels[2][MOST_NEAREST];
    int32_t counts[2] = {0, 0};
    for (int lane = 0; lane < taps->level_count; lane++, loader->level++) {
        const int fine = ~lane & 1, coarse = lane & 1;
        counts[coarse] = nearest_texels(layout, loader, taps, lane, texels[coarse]);
        if (out->count + counts[coarse] * (taps->blends_levels ? counts[fine] : 1) > TX_MAX_BOXES)
            return false;
        for (int32_t j = 0; j < counts[coarse]; j++) {
            if (!taps->blends_levels)
                add_box(out, texels[coarse][j]);
            for (int32_t i = 0; i < counts[fine] && taps->blends_levels; i++) {
                const tx_range weight = weights_before(loader->image, taps, lane);
                add_box(out, filtered(layout, loader, texels[fine][i], texels[coarse][j], weight.low,
                                      weight.high));
            }
        }
    }
    return true;
}

/* The boxes before any margin, and the hull of their taps. */
INLINE bool add_levels_as(const tx_texel_layout layout, const tx_quick_image *const image,
                          const tx_quick_taps *const taps, tx_quick_boxes *const out)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    tap_loader loader = {image, &sampled->texture->levels[taps->first_level], image->comparison, 0, NO_SPAN};
    if (layout == ANY_IMAGE)
        tx_comparison_set_reference(&loader.comparison, taps->read.reference);
    out->count = 0;
    if (taps->blends_texels)
        add_linear(layout, &loader, taps, out);
    else if (!add_nearest(layout, &loader, taps, out))
        return false;
    rgba_store(out->hull[0], loader.taps.low);
    rgba_store(out->hull[1], loader.taps.high);
    out->topics = topics_of_taps(layout, &loader);
    return out->topics != UNDEFINED_TAP && span_is_finite(loader.taps);
}

INLINE void add_each_as(const tx_texel_layout layout, const tx_quick_image *const restrict image,
                        tx_quick_taps *const restrict taps, const size_t count,
                        tx_quick_boxes *const restrict out)
{
    for (size_t i = 0; i < count; i++)
        taps[i].declined = taps[i].declined || !add_levels_as(layout, image, &taps[i], &out[i]);
}

static void add_levels(const tx_quick_image *const restrict image, tx_quick_taps *const restrict taps,
                       const size_t count, tx_quick_boxes *const restrict out)
{
    switch (layout_for(image)) {
        TX_LAYOUT_CASES(add_each_as, image, taps, count, out);
    default:
        add_each_as(ANY_IMAGE, image, taps, count, out);
    }
}

INLINE span hull_of_taps(const tx_quick_boxes *const boxes)
{
    return (span){rgba_load(boxes->hull[0]), rgba_load(boxes->hull[1])};
}

INLINE double curved_code_size(const tx_quick_image *const image, const double value, const uint64_t bits)
{
    /* Seven bits of the fraction, and four of the exponent. */
    const size_t slot = (bits >> 45) % TX_CURVE_SLOTS;
    tx_curve_cache *const cache = image->curve;
    if (cache->values[slot] != value || cache->code_sizes[slot] == 0) {
        cache->values[slot] = value;
        cache->code_sizes[slot] = tx_code_size(image->loader.format, 0, value);
    }
    return cache->code_sizes[slot];
}

/* tx_lookup_margin. */
INLINE rgba margin_of(const tx_quick_image *const image, const span taps, const int32_t stages)
{
    const tx_quick_margins *const terms = &image->margins;
    const tx_arithmetic_rules *const allowed = &image->start.rules->arithmetic;
    const rgba reach = span_magnitude(taps), spread = taps.high - taps.low;
    rgba conversion = rgba_load(terms->conversion_per_reach) * reach + rgba_load(terms->conversion);
    if (terms->flushing[0] > 0)
        conversion += rgba_where((rgba_mask)(rgba_max(taps.low, -taps.high) < TX_LEAST_NORMAL_HALF),
                                 rgba_load(terms->flushing));
    if (image->curve) {
        const rgba_bits bits = (rgba_bits)reach;
        const rgba curved = {curved_code_size(image, reach[0], bits[0]),
                             curved_code_size(image, reach[1], bits[1]),
                             curved_code_size(image, reach[2], bits[2]), 0};

        conversion = rgba_max(conversion, rgba_load(terms->curve_codes) * curved);
    }
    if (stages == 0)
        return conversion;
    const rgba code = rgba_max(rgba_load(terms->code), rgba_load(terms->code_per_reach) * reach);
    const rgba by_stage =
        allowed->filter_codes * rgba_max((double)stages * code, (stages - 1.0) * spread / 256) +
        stages * allowed->relative * reach;
    const rgba range =
        rgba_max(rgba_load(terms->range), rgba_max(rgba_load(terms->range_per_reach) * reach,
                                                   rgba_load(terms->range_per_spread) * spread));
    const rgba margin = rgba_max(conversion + by_stage, allowed->filter_share * range);
    return stages >= 3 ? margin + rgba_load(terms->third_axis_share) * spread : margin;
}

INLINE void widen_boxes(tx_quick_boxes *const boxes, const rgba margin)
{
    for (int32_t i = 0; i < boxes->count; i++) {
        rgba_store(boxes->ends[i][0], rgba_load(boxes->ends[i][0]) - margin);
        rgba_store(boxes->ends[i][1], rgba_load(boxes->ends[i][1]) + margin);
    }
}

/* As add_shared_path in lookup_bounds.c. */
static bool add_shared_path(const tx_quick_image *const image, const tx_filtered_read *const read,
                            tx_quick_boxes *const boxes)
{
    tx_quick_taps linear = {.read = *read};
    tx_quick_boxes neighbours;
    linear.read.filter = TX_FILTER_LINEAR;
    tx_quick_place(image, &linear, 1);
    add_levels(image, &linear, 1, &neighbours);
    if (!linear.declined)
        widen_boxes(boxes, image->start.sampled->axes * image->start.rules->arithmetic.relative *
                               span_magnitude(hull_of_taps(&neighbours)));
    return !linear.declined;
}

void tx_quick_filter(const tx_quick_image *const image, tx_quick_taps *const taps, const size_t count,
                     tx_quick_boxes *const out)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    add_levels(image, taps, count, out);
    for (size_t i = 0; i < count; i++) {
        if (taps[i].declined)
            continue;
        const bool linear = taps[i].read.filter == TX_FILTER_LINEAR;
        if (!linear && sampled->sampler.mag != sampled->sampler.min)
            taps[i].declined = !add_shared_path(image, &taps[i].read, &out[i]);
        widen_boxes(&out[i], margin_of(image, hull_of_taps(&out[i]),
                                       tx_linear_stages(image->start.rules, sampled, taps[i].read.filter,
                                                        taps[i].blends_levels)));
    }
}

bool tx_quick_add_read(const tx_quick_image *const image, const tx_filtered_read *const read,
                       tx_bounds *const out)
{
    tx_quick_taps taps;
    tx_quick_boxes boxes;
    taps.read = *read;
    taps.declined = false;
    tx_quick_place(image, &taps, 1);
    tx_quick_filter(image, &taps, 1, &boxes);
    if (taps.declined)
        return false;
    for (int32_t i = 0; i < boxes.count; i++) {
        const tx_box box = box_of_span((span){rgba_load(boxes.ends[i][0]), rgba_load(boxes.ends[i][1])});
        tx_bounds_add(out, &box);
    }
    out->topics |= boxes.topics | TX_TOPIC_BIT(TX_TOPIC_CONVERSION);
    out->topics |= taps.blends_texels ? TX_TOPIC_BIT(TX_TOPIC_FILTER) : 0;
    out->topics |= taps.depth.high > 0 ? TX_TOPIC_BIT(TX_TOPIC_LEVEL) : 0;
    if (taps.outside)
        out->topics |= TX_TOPIC_BIT(image->start.sampled->seamless ? TX_TOPIC_CUBE_EDGE : TX_TOPIC_WRAP);
    return true;
}
