/* As add_rip in lookup_bounds.c. Each row of a rip-map's grid is read as a mip chain whose height stays. */
#include "conformance/envelope/quick/margin.h"

/* One read's rows so far. */
typedef struct row_blend {
    intervals box, last_row, taps;
} row_blend;

INLINE intervals mix_of(const intervals a, const intervals b, const double share)
{
    return (intervals){(1 - share) * a.low + share * b.low, (1 - share) * a.high + share * b.high};
}

/* `only` is for a first row that is the last too. `depth` is below the row before this one. */
INLINE void add_row(const tx_quick_boxes *const boxes, const bool first, const bool only,
                    const tx_range depth, row_blend *const blend)
{
    intervals row = box_at(boxes, 0);
    for (int32_t i = 1; i < boxes->count; i++)
        row = intervals_hull(row, box_at(boxes, i));
    if (first) {
        *blend = (row_blend){only ? row : NO_INTERVALS, row, intervals_load(boxes->hull)};
        return;
    }
    blend->box =
        intervals_hull(blend->box, intervals_hull(mix_of(blend->last_row, row, tx_max(depth.low, 0)),
                                                  mix_of(blend->last_row, row, tx_min(depth.high, 1))));
    blend->last_row = row;
    blend->taps = intervals_hull(blend->taps, intervals_load(boxes->hull));
}

void tx_quick_filter_rip(const tx_quick_image *const restrict image, tx_quick_taps *const restrict taps,
                         tx_quick_boxes *const restrict out)
{
    tx_quick_reads *const reads = &taps->reads;
    const unsigned wanted = reads->wanted;
    const rgba none = {0}, deepest = rgba_all(image->deepest[1]);
    const intervals depth = {rgba_clamp(rgba_load(reads->row_lod[0]), none, deepest),
                             rgba_clamp(rgba_load(reads->row_lod[1]), none, deepest)};
    row_blend blends[TX_QUICK_LANES];
    unsigned found = wanted;
    rgba row = rgba_floor(depth.low);
    for (bool first = true; (reads->wanted = found & rgba_lanes((rgba_mask)(row - 1 < depth.high)));
         first = false, row += 1) {
        rgba_store(reads->row, rgba_min(row, deepest));
        tx_quick_place(image, taps, 1);
        tx_quick_filter_levels(image, taps, out);
        const intervals below = {depth.low - (row - 1), depth.high - (row - 1)};
        for (unsigned left = reads->wanted; left; left &= left - 1) {
            const int lane = __builtin_ctz(left);
            if (out[lane].count)
                add_row(&out[lane], first, depth.high[lane] <= row[lane], range_in_lane(below, lane),
                        &blends[lane]);
            else
                found &= ~(1U << lane);
        }
    }
    reads->wanted = wanted;
    for (int lane = 0; lane < TX_QUICK_LANES; lane++) {
        out[lane].count = (int32_t)(found >> lane & 1);
        if (!out[lane].count)
            continue;
        const intervals box =
            intervals_widen(blends[lane].box, TX_RIP_BLEND_ERROR * intervals_magnitude(blends[lane].taps));
        intervals_store(out[lane].endpoints[0],
                        intervals_widen(box, margin_of(image, blends[lane].taps, reads->linear ? 2 : 0)));
    }
}
