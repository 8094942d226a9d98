#include "conformance/envelope/quick/fragments.h"

#include "conformance/envelope/quick/varyings.h"

#define GROUPS (TX_PIXEL_BLOCK / TX_QUICK_LANES)

uint32_t tx_quick_touched(const tx_fragment_run *const run, const uint32_t pixels)
{
    const tx_shape *const shape = run->shape;
    const double spread = run->shading.samples > 1 ? 0.5 : 0,
                 radius = shape->snap_error + spread + 2 * TX_PLANE_NOISE;
    const rgba y = rgba_all(run->shading.pixel[1] + 0.5);
    uint32_t missed = 0;
    for (int32_t first = 0; first < TX_PIXEL_BLOCK && pixels >> first; first += TX_QUICK_LANES) {
        const rgba x = (rgba){0.5, 1.5, 2.5, 3.5} + (double)(run->shading.pixel[0] + first);
        rgba_mask beyond = (rgba_mask)(x + spread < shape->low[0]) | (rgba_mask)(x - spread > shape->high[0]);
        for (int i = 0; i < 3; i++)
            beyond |= is_beyond(&shape->edges[i], x, y, radius);
        missed |= rgba_lanes(beyond) << first;
    }
    return pixels & ~missed;
}

/* Some pixels of a run, packed into groups of four. The last group repeats its first. */
typedef struct packed_pixels {
    tx_quick_fragments groups[GROUPS];
    int32_t places[TX_PIXEL_BLOCK]; /* in the run */
    int32_t count, group_count;
} packed_pixels;

static void pack(const tx_fragment_run *const run, uint32_t pixels, packed_pixels *const out)
{
    for (out->count = out->group_count = 0; pixels; out->group_count++) {
        int32_t columns[TX_QUICK_LANES];
        const int32_t first = out->count;
        for (int lane = 0; lane < TX_QUICK_LANES; lane++, pixels &= pixels - 1) {
            if (pixels)
                out->places[out->count++] = __builtin_ctz(pixels);
            columns[lane] = run->shading.pixel[0] + out->places[pixels ? out->count - 1 : first];
        }
        tx_quick_fragments_init(&out->groups[out->group_count], run->shape, run->rules, &run->shading,
                                columns);
    }
}

INLINE bool is_regular(const packed_pixels *const packed, const int32_t i)
{
    return (packed->groups[i / TX_QUICK_LANES].regular >> i % TX_QUICK_LANES) & 1;
}

static uint32_t regular_pixels(const packed_pixels *const packed)
{
    uint32_t regular = 0;
    for (int32_t i = 0; i < packed->count; i++)
        regular |= (uint32_t)is_regular(packed, i) << packed->places[i];
    return regular;
}

uint32_t tx_quick_defined(const tx_fragment_run *const run, const uint32_t pixels)
{
    const tx_draw *const draw = run->shape->draw;
    if (tx_shape_lacks_positions(run->shape))
        return 0;
    packed_pixels packed;
    pack(run, pixels, &packed);
    for (int32_t g = 0; g < packed.group_count; g++)
        for (int m = 0; m < 2; m++) {
            tx_quick_inputs inputs;
            if (draw->maps[m].texture)
                tx_quick_map_inputs(&packed.groups[g], run->maps, m, &inputs);
        }
    return regular_pixels(&packed);
}

/* One map's lookups at the packed pixels. */
typedef struct map_reads {
    const tx_judged_map *map;
    tx_quick_inputs inputs[GROUPS];
    tx_quick_taps taps[GROUPS];
    tx_quick_boxes boxes[TX_PIXEL_BLOCK]; /* of each that is a single read */
} map_reads;

static void read_map(packed_pixels *const packed, const tx_judged_map maps[2], const int m,
                     map_reads *const reads)
{
    const tx_judged_map *const map = reads->map = &maps[m];
    for (int32_t g = 0; g < packed->group_count; g++) {
        const int32_t left = packed->count - g * TX_QUICK_LANES;
        tx_quick_map_inputs(&packed->groups[g], maps, m, &reads->inputs[g]);
        reads->taps[g].reads.wanted = 0;
        if (tx_quick_image_of(map)->single_reads && !map->alternative)
            tx_quick_select_reads(map, &reads->inputs[g],
                                  packed->groups[g].regular & first_lanes((size_t)left),
                                  &reads->taps[g].reads);
    }
    const tx_quick_image *const image = tx_quick_image_of(map);
    const size_t groups = (size_t)packed->group_count;
    if (image->rips) {
        for (size_t g = 0; g < groups; g++)
            tx_quick_filter_rip(image, &reads->taps[g], &reads->boxes[g * TX_QUICK_LANES]);
    } else {
        tx_quick_place(image, reads->taps, groups);
        tx_quick_filter(image, reads->taps, groups, reads->boxes);
    }
}

static void lookup_bounds(const map_reads *const reads, const int32_t i, tx_bounds *const out)
{
    const tx_sampled_image *const sampled = &reads->map->images[0].sampled;
    const tx_quick_boxes *const boxes = &reads->boxes[i];
    if (!boxes->count) {
        const tx_lookup_ranges ranges =
            tx_quick_inputs_in_lane(&reads->inputs[i / TX_QUICK_LANES], i % TX_QUICK_LANES);
        tx_lookup_bounds(reads->map, &ranges, out);
        return;
    }
    tx_bounds_clear(out);
    for (; out->count < boxes->count; out->count++) {
        out->boxes[out->count] = box_of_intervals(confined_box(reads->map, boxes, out->count));
        if (tx_texture_is_swizzled(sampled->texture))
            tx_box_swizzle(reads->map, &out->boxes[out->count]);
    }
}

/* tx_bounds_modulate, of boxes and a factor that are all finite. */
INLINE void modulate(const tx_judged_map *const map, const tx_quick_boxes *const boxes,
                     const intervals factor, tx_bounds *const out)
{
    out->count = boxes->count;
    for (int32_t i = 0; i < boxes->count; i++) {
        const intervals product = intervals_multiply(confined_box(map, boxes, i), factor);
        out->boxes[i] = box_of_intervals(intervals_widen(product, 0x1p-23 * intervals_magnitude(product)));
    }
}

/* Multiplies each pixel's colours by those of map `m`. */
static void apply_map(const tx_fragment_run *const run, packed_pixels *const packed, const int m,
                      tx_bounds out[TX_PIXEL_BLOCK])
{
    map_reads reads;
    read_map(packed, run->maps, m, &reads);
    const bool swizzled = tx_texture_is_swizzled(run->maps[m].images[0].sampled.texture);
    for (int32_t i = 0; i < packed->count; i++) {
        if (!is_regular(packed, i))
            continue;
        tx_bounds *const color = &out[packed->places[i]];
        const intervals only = intervals_of_box(&color->boxes[0]);
        if (reads.boxes[i].count && !swizzled && color->count == 1 &&
            rgba_lanes(intervals_is_below(only, INFINITY)) == 15) {
            modulate(reads.map, &reads.boxes[i], only, color);
            continue;
        }
        const tx_box factor = tx_bounds_hull(color);
        const bool undefined = color->undefined;
        lookup_bounds(&reads, i, color);
        color->undefined |= undefined;
        tx_bounds_modulate(color, &factor);
    }
}

uint32_t tx_quick_fragment_bounds(const tx_fragment_run *const run, const uint32_t pixels,
                                  tx_bounds out[TX_PIXEL_BLOCK])
{
    const tx_draw *const draw = run->shape->draw;
    if (draw->output != TX_OUTPUT_COLOR || draw->location != TX_LOCATION_CENTER ||
        tx_shape_lacks_positions(run->shape))
        return 0;
    packed_pixels packed;
    intervals colors[4];
    pack(run, pixels, &packed);
    for (int32_t i = 0; i < packed.count; i++) {
        tx_bounds *const color = &out[packed.places[i]];
        if (i % TX_QUICK_LANES == 0)
            tx_quick_colors(&packed.groups[i / TX_QUICK_LANES], colors);
        tx_bounds_clear(color);
        color->count = 1;
        for (int c = 0; c < 4; c++)
            color->boxes[0].channel[c] = range_in_lane(colors[c], i % TX_QUICK_LANES);
    }
    for (int m = 1; m >= 0; m--)
        if (draw->maps[m].texture)
            apply_map(run, &packed, m, out);
    const uint32_t regular = regular_pixels(&packed);
    for (uint32_t left = regular; left && draw->alpha != TX_ALPHA_KEEP; left &= left - 1)
        tx_bounds_convert_alpha(&out[__builtin_ctz(left)], draw->alpha);
    return regular;
}
