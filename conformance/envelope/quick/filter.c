/* The boxes of a read whose taps are placed, with a channel in each lane. */
#include "conformance/envelope/quick/intervals.h"
#include "conformance/envelope/quick/margin.h"

/* Two texels on each axis. */
#define MOST_NEAREST 8

/* The range of a second box's weight, and that of the first's at each end. */
typedef struct weighting {
    double least, most, first_at_least, first_at_most;
} weighting;

INLINE weighting weighting_of(const tx_quick_weights *const weights, const int lane)
{
    return (weighting){weights->endpoints[0][lane], weights->endpoints[1][lane],
                       weights->complements[0][lane], weights->complements[1][lane]};
}

INLINE weighting up_to(const double most)
{
    return (weighting){0, most, 1, 1 - most};
}

/* tx_include_filtered. */
INLINE intervals filtered(const tx_texel_layout layout, const tx_quick_image *const image, const intervals a,
                          const intervals b, const weighting by)
{
    const double least = by.least, most = by.most;
    const tx_tap_reduction reduction = image->start.sampled->sampler.reduction;
    if (layout != ANY_IMAGE || reduction == TX_TAPS_MEAN)
        return (intervals){
            rgba_min(by.first_at_least * a.low + least * b.low, by.first_at_most * a.low + most * b.low),
            rgba_max(by.first_at_least * a.high + least * b.high, by.first_at_most * a.high + most * b.high)};
    intervals result = least == 0 ? a : NO_INTERVALS;
    if (most == 1)
        result = intervals_hull(result, b);
    if (most == 0 || least == 1)
        return result;
    return intervals_hull(result, reduction == TX_TAPS_MIN
                                      ? (intervals){rgba_min(a.low, b.low), rgba_min(a.high, b.high)}
                                      : (intervals){rgba_max(a.low, b.low), rgba_max(a.high, b.high)});
}

/* For a tap that is not beyond a corner. */
static ptrdiff_t index_on_cube(const tx_sampled_image *const sampled, const tx_level *const level,
                               const int64_t at[3])
{
    const int64_t size = level->size[0];
    if (at[0] >= 0 && at[0] < size && at[1] >= 0 && at[1] < size)
        return (at[2] * size + at[1]) * size + at[0];
    return (tx_tap_locate(sampled, level, at).texels[0] - level->texels) /
           tx_format_table[sampled->texture->format].bytes;
}

/* One read in one slice of a level. */
typedef struct placed_read {
    const tx_quick_level *taps;
    int lane;
    bool over_edge;  /* of a cube's face; a constant */
    ptrdiff_t slice; /* the index of its first texel; or over an edge, the face's layer */
} placed_read;

/* Whether the read may have a third tap on the axis. */
INLINE bool is_wide(const placed_read read, const int axis)
{
    return (read.taps->wide[axis] >> read.lane) & 1;
}

INLINE ptrdiff_t tap_index(const tap_loader *const loader, const placed_read read, const int x, const int y)
{
    const tx_quick_level *const taps = read.taps;
    if (!read.over_edge)
        return read.slice + taps->offsets[1][y][read.lane] + taps->offsets[0][x][read.lane];
    const int64_t at[3] = {taps->first_tap[0][read.lane] + x, taps->first_tap[1][read.lane] + y, read.slice};
    return index_on_cube(loader->image->start.sampled, loader->level, at);
}

INLINE intervals filter_row(const tx_texel_layout layout, tap_loader *const loader, const placed_read read,
                            const int y)
{
    const intervals first = load_tap(layout, loader, tap_index(loader, read, 0, y));
    const intervals second = load_tap(layout, loader, tap_index(loader, read, 1, y));
    const intervals near =
        filtered(layout, loader->image, first, second, weighting_of(&read.taps->weights[0], read.lane));
    if (!is_wide(read, 0))
        return near;
    const intervals third = load_tap(layout, loader, tap_index(loader, read, 2, y));
    return intervals_hull(
        near, filtered(layout, loader->image, second, third, up_to(read.taps->third_weight[0][read.lane])));
}

INLINE intervals filter_slice(const tx_texel_layout layout, tap_loader *const loader, const placed_read read)
{
    const intervals first = filter_row(layout, loader, read, 0);
    if (layout == ANY_IMAGE && loader->image->start.sampled->axes == 1)
        return first;
    const intervals second = filter_row(layout, loader, read, 1);
    const intervals near =
        filtered(layout, loader->image, first, second, weighting_of(&read.taps->weights[1], read.lane));
    if (!is_wide(read, 1))
        return near;
    const intervals third = filter_row(layout, loader, read, 2);
    return intervals_hull(
        near, filtered(layout, loader->image, second, third, up_to(read.taps->third_weight[1][read.lane])));
}

/* A loop, so that the slices share their code. */
INLINE intervals filter_level(const tx_texel_layout layout, tap_loader *const loader,
                              const tx_quick_level *const taps, const int lane)
{
    if (loader->image->start.sampled->axes < 3)
        return filter_slice(layout, loader,
                            (placed_read){.taps = taps, .lane = lane, .slice = taps->offsets[2][0][lane]});
    const int slices = 2 + (int)((taps->wide[2] >> lane) & 1);
    intervals result = NO_INTERVALS, before = NO_INTERVALS;
#pragma GCC unroll 1
    for (int i = 0; i < slices; i++) {
        const intervals slice = filter_slice(
            layout, loader, (placed_read){.taps = taps, .lane = lane, .slice = taps->offsets[2][i][lane]});
        if (i > 0)
            result = intervals_hull(result, filtered(layout, loader->image, before, slice,
                                                     i == 1 ? weighting_of(&taps->weights[2], lane)
                                                            : up_to(taps->third_weight[2][lane])));
        before = slice;
    }
    return result;
}

INLINE int32_t nearest_texels(const tx_texel_layout layout, tap_loader *const loader,
                              const tx_quick_level *const taps, const int lane, intervals out[MOST_NEAREST])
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

/* A corner is left to the plain code. */
static intervals filter_off_face(tap_loader *const loader, const tx_quick_level *const taps, const int lane,
                                 const tx_quick_reads *const reads)
{
    if (!((taps->outside[0] & taps->outside[1]) >> lane & 1))
        return filter_slice(
            ANY_IMAGE, loader,
            (placed_read){
                .taps = taps, .lane = lane, .over_edge = true, .slice = (ptrdiff_t)reads->layer[lane]});
    const tx_filtered_read read = read_in_lane(reads, lane);
    tx_tap_collector collector = tx_collector_for(&loader->image->start, &read);
    tx_bounds found;
    found.count = 0;
    tx_filter_bounds(&collector, loader->level, read.filter, &found);
    loader->taps = intervals_of_box(&collector.taps);
    loader->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_COMPRESSION);
    return intervals_of_box(&found.boxes[0]);
}

INLINE intervals linear_level(const tx_texel_layout layout, tap_loader *const loader,
                              const tx_quick_level *const taps, const int lane,
                              const tx_quick_reads *const reads)
{
    const tx_quick_image *const image = loader->image;
    const bool off_face = layout == ANY_IMAGE && image->start.sampled->seamless &&
                          ((taps->outside[0] | taps->outside[1]) >> lane & 1);
    intervals box =
        off_face ? filter_off_face(loader, taps, lane, reads) : filter_level(layout, loader, taps, lane);
    if (loader->compares && image->free_weights && image->start.rules->may.invent_comparisons) {
        box.low[0] = 0;
        box.high[0] = 1;
    }
    return box;
}

INLINE void set_box(tx_quick_boxes *const out, const int32_t index, const intervals box)
{
    intervals_store(out->endpoints[index], box);
}

INLINE intervals hull_of_taps(const tx_quick_boxes *const boxes)
{
    return intervals_load(boxes->hull);
}

INLINE tap_loader loader_for(const bool compares, const tx_quick_image *const image,
                             const tx_quick_taps *const taps, const int lane, const int k)
{
    tap_loader loader = {.image = image,
                         .level = &image->levels[taps->first_level[lane] + k],
                         .compares = compares,
                         .taps = NO_INTERVALS};
    if (compares) {
        loader.comparison = image->comparison;
        tx_comparison_set_reference(&loader.comparison, taps->reads.reference[lane]);
    }
    return loader;
}

/* The first level's taps start the hull, and the others join it. */
INLINE void note_taps(const tx_texel_layout layout, const tap_loader *const loader, const bool first,
                      tx_quick_boxes *const out)
{
    const intervals hull = first ? loader->taps : intervals_hull(hull_of_taps(out), loader->taps);
    intervals_store(out->hull, hull);
    if (layout == ANY_IMAGE)
        out->clauses = (first ? 0 : out->clauses) | clauses_of_taps(layout, loader);
}

/* Leaves one box for each level. */
INLINE void add_linear(const tx_texel_layout layout, const bool compares,
                       const tx_quick_image *const restrict image, const tx_quick_taps *const restrict taps,
                       const unsigned lanes, tx_quick_boxes *const restrict out)
{
#pragma GCC unroll 1
    for (int k = 0; k < TX_QUICK_LEVELS; k++)
        for (unsigned left = lanes & taps->levels[k].used; left; left &= left - 1) {
            const int lane = __builtin_ctz(left);
            tap_loader loader = loader_for(compares, image, taps, lane, k);
            set_box(&out[lane], k, linear_level(layout, &loader, &taps->levels[k], lane, &taps->reads));
            note_taps(layout, &loader, k == 0, &out[lane]);
        }
}

/* From a box for each level to one for each pair of levels. */
INLINE void blend_levels(const tx_texel_layout layout, const tx_quick_image *const image,
                         const tx_quick_taps *const taps, const int lane, tx_quick_boxes *const boxes)
{
    boxes->count = taps->level_count[lane] - 1;
    for (int32_t k = 0; k < boxes->count; k++)
        set_box(boxes, k,
                filtered(layout, image, box_at(boxes, k), box_at(boxes, k + 1),
                         weighting_of(&taps->levels[k + 1].mip_weights, lane)));
}

/* Leaves none if they are too many. */
INLINE void add_nearest(const tx_texel_layout layout, const bool compares, const tx_quick_image *const image,
                        const tx_quick_taps *const taps, const int lane, tx_quick_boxes *const out)
{
    const bool blends = taps->blends_levels >> lane & 1;
    tap_loader loader = loader_for(compares, image, taps, lane, 0);
    intervals texels[2][MOST_NEAREST];
    int32_t counts[2] = {0, 0}, count = 0;
    out->count = 0;
    for (int k = 0; k < taps->level_count[lane]; k++, loader.level++) {
        const int fine = ~k & 1, coarse = k & 1;
        counts[coarse] = nearest_texels(layout, &loader, &taps->levels[k], lane, texels[coarse]);
        if (count + counts[coarse] * (blends ? counts[fine] : 1) > TX_MAX_BOXES)
            return;
        for (int32_t j = 0; j < counts[coarse]; j++) {
            if (!blends)
                set_box(out, count++, texels[coarse][j]);
            if (blends)
                for (int32_t i = 0; i < counts[fine]; i++)
                    set_box(out, count++,
                            filtered(layout, image, texels[fine][i], texels[coarse][j],
                                     weighting_of(&taps->levels[k].mip_weights, lane)));
        }
    }
    out->count = count;
    note_taps(layout, &loader, true, out);
}

/* As tx_gather_bounds, with the margin. It leaves no box for a read that goes off a cube's face. */
static void add_gathered(const tx_quick_image *const image, const tx_quick_taps *const taps, const int lane,
                         tx_quick_boxes *const out)
{
    const tx_quick_level *const level = taps->levels;
    const int32_t c = image->start.sampled->read.component;
    const int columns = 2 + (int)(level->wide[0] >> lane & 1), rows = 2 + (int)(level->wide[1] >> lane & 1);
    if (image->start.sampled->seamless && (taps->outside >> lane & 1))
        return;
    tap_loader loader = loader_for(image->start.compare != TX_TAP_COMPARE_NONE, image, taps, lane, 0);
    double texels[3][3][2][4];
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            intervals_store(texels[y][x],
                            load_tap(ANY_IMAGE, &loader,
                                     (ptrdiff_t)level->offsets[0][x][lane] + level->offsets[1][y][lane] +
                                         level->offsets[2][0][lane]));
    if (clauses_of_taps(ANY_IMAGE, &loader) == UNDEFINED_TAP || !intervals_is_finite(loader.taps))
        return;
    const rgba margin = rgba_all(margin_of(image, loader.taps, 0)[c]);
#define GATHERED(end)                                                                         \
    ((rgba){texels[y + 1][x][end][c], texels[y + 1][x + 1][end][c], texels[y][x + 1][end][c], \
            texels[y][x][end][c]})
    for (int y = 0; y < rows - 1; y++)
        for (int x = 0; x < columns - 1; x++)
            set_box(out, out->count++, intervals_widen((intervals){GATHERED(0), GATHERED(1)}, margin));
}

/* Some of a group's reads. */
typedef struct task {
    const tx_quick_image *image;
    const tx_quick_taps *taps;
    unsigned lanes;
    tx_quick_boxes *out; /* by lane */
} task;

/* The boxes before any margin, and the hull of their taps. */
INLINE void add_each_as(const tx_texel_layout layout, const bool compares, const task *const job)
{
    const tx_quick_image *const restrict image = job->image;
    const tx_quick_taps *const restrict taps = job->taps;
    tx_quick_boxes *const restrict out = job->out;
    const uint32_t clauses =
        layout == ANY_IMAGE ? 0 : clauses_of_taps(layout, &(const tap_loader){.image = image});
    add_linear(layout, compares, image, taps, job->lanes & taps->blends_texels, out);
    for (unsigned left = job->lanes; left; left &= left - 1) {
        const int lane = __builtin_ctz(left);
        tx_quick_boxes *const boxes = &out[lane];
        if (!(taps->blends_texels >> lane & 1))
            add_nearest(layout, compares, image, taps, lane, boxes);
        else if (taps->blends_levels >> lane & 1)
            blend_levels(layout, image, taps, lane, boxes);
        else
            boxes->count = taps->level_count[lane];
        if (layout != ANY_IMAGE)
            boxes->clauses = clauses;
        if (layout >= TX_LAYOUT_SMALL_FLOATS && boxes->count &&
            (boxes->clauses == UNDEFINED_TAP || !intervals_is_finite(hull_of_taps(boxes))))
            boxes->count = 0;
    }
}

static void add_each_of_any_image(const task *const job)
{
    add_each_as(ANY_IMAGE, job->image->start.compare != TX_TAP_COMPARE_NONE, job);
}

static void add_each_compared(const task *const job)
{
    if (job->image->loader.layout == TX_LAYOUT_SHORT_WORD)
        add_each_as(TX_LAYOUT_SHORT_WORD, true, job);
    else if (job->image->loader.layout == TX_LAYOUT_LONG_WORD)
        add_each_as(TX_LAYOUT_LONG_WORD, true, job);
    else if (job->image->loader.layout == TX_LAYOUT_FLOATS)
        add_each_as(TX_LAYOUT_FLOATS, true, job);
    else
        add_each_of_any_image(job);
}

static void add_each_plain(const task *const job)
{
    switch (job->image->loader.layout) {
        TX_LAYOUT_CASES(add_each_as, false, job);
    default:
        add_each_of_any_image(job);
    }
}

void tx_quick_filter_levels(const tx_quick_image *const image, const tx_quick_taps *const taps,
                            tx_quick_boxes out[TX_QUICK_LANES])
{
    const unsigned wanted = taps->reads.wanted & ~taps->declined,
                   beyond = image->bordered || image->start.sampled->seamless ? taps->outside : 0,
                   special = image->special ? wanted : wanted & beyond;
    for (int lane = 0; lane < TX_QUICK_LANES; lane++)
        out[lane].count = 0;
    if (special)
        add_each_of_any_image(&(const task){image, taps, special, out});
    if (wanted != special)
        (image->start.compare ? add_each_compared
                              : add_each_plain)(&(const task){image, taps, wanted & ~special, out});
}

INLINE void widen_boxes(tx_quick_boxes *const boxes, const rgba margin)
{
    for (int32_t i = 0; i < boxes->count; i++)
        set_box(boxes, i, intervals_widen(box_at(boxes, i), margin));
}

/* As add_shared_path in lookup_bounds.c, for the reads with a nearest filter. */
static void add_shared_paths(const tx_quick_image *const image, const tx_quick_reads *const reads,
                             tx_quick_boxes *const out)
{
    tx_quick_taps linear;
    tx_quick_boxes neighbours[TX_QUICK_LANES];
    linear.reads = *reads;
    linear.reads.wanted &= ~reads->linear;
    linear.reads.linear = 15;
    tx_quick_place(image, &linear, 1);
    tx_quick_filter_levels(image, &linear, neighbours);
    for (unsigned left = linear.reads.wanted; left; left &= left - 1) {
        const int lane = __builtin_ctz(left);
        if (!neighbours[lane].count)
            out[lane].count = 0;
        else
            widen_boxes(&out[lane], image->start.sampled->axes * image->start.rules->arithmetic.relative *
                                        intervals_magnitude(hull_of_taps(&neighbours[lane])));
    }
}

void tx_quick_filter(const tx_quick_image *const restrict image, const tx_quick_taps *restrict taps,
                     const size_t count, tx_quick_boxes *restrict out)
{
    const bool shares_path = image->start.sampled->sampler.mag != image->start.sampled->sampler.min;
    for (const tx_quick_taps *const end = taps + count; taps < end; taps++, out += TX_QUICK_LANES) {
        for (int lane = 0; lane < TX_QUICK_LANES; lane++)
            out[lane].count = 0;
        for (unsigned left = image->gathers ? taps->reads.wanted & ~taps->declined : 0; left;
             left &= left - 1)
            add_gathered(image, taps, __builtin_ctz(left), &out[__builtin_ctz(left)]);
        if (!taps->reads.wanted || image->gathers)
            continue;
        tx_quick_filter_levels(image, taps, out);
        if (shares_path && (taps->reads.wanted & ~taps->reads.linear))
            add_shared_paths(image, &taps->reads, out);
        for (unsigned left = taps->reads.wanted; left; left &= left - 1) {
            const int lane = __builtin_ctz(left);
            const unsigned linear = (taps->reads.linear >> lane) & 1;
            tx_quick_boxes *const boxes = &out[lane];
            if (boxes->count)
                widen_boxes(boxes, margin_of(image, hull_of_taps(boxes),
                                             image->stages[linear][taps->blends_levels >> lane & 1]));
        }
    }
}

bool tx_quick_add_read(const void *const context, const tx_filtered_read *const read, tx_bounds *const out)
{
    const tx_quick_image *const image = context;
    tx_quick_taps taps;
    tx_quick_boxes boxes[TX_QUICK_LANES];
    set_only_read(&taps.reads, read);
    tx_quick_place(image, &taps, 1);
    tx_quick_filter(image, &taps, 1, boxes);
    if (!boxes->count)
        return false;
    for (int32_t i = 0; i < boxes->count; i++) {
        const tx_box box = box_of_intervals(box_at(boxes, i));
        tx_bounds_add(out, &box);
    }
    out->clauses |= boxes->clauses | TX_CLAUSE_BIT(TX_CLAUSE_CONVERSION);
    out->clauses |= taps.blends_texels & 1 ? TX_CLAUSE_BIT(TX_CLAUSE_FILTER) : 0;
    out->clauses |= taps.below_base & 1 ? TX_CLAUSE_BIT(TX_CLAUSE_LEVEL) : 0;
    if (taps.outside & 1)
        out->clauses |= TX_CLAUSE_BIT(image->start.sampled->seamless ? TX_CLAUSE_CUBE_EDGE : TX_CLAUSE_WRAP);
    return true;
}
