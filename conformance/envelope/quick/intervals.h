/* Boxes as pairs of vectors, and taps loaded into them. */
#ifndef TX_QUICK_INTERVALS_H
#define TX_QUICK_INTERVALS_H

#include "conformance/envelope/quick/reads.h"
#include "conformance/envelope/scene/shape.h"
#include "reference/stages/texel_vectors.h"

typedef struct intervals {
    rgba low, high;
} intervals;

#define NO_INTERVALS ((intervals){rgba_all(INFINITY), rgba_all(-INFINITY)})

INLINE intervals intervals_hull(const intervals a, const intervals b)
{
    return (intervals){rgba_min(a.low, b.low), rgba_max(a.high, b.high)};
}

INLINE intervals intervals_widen(const intervals a, const rgba margin)
{
    return (intervals){a.low - margin, a.high + margin};
}

INLINE rgba intervals_magnitude(const intervals a)
{
    return rgba_max(rgba_abs(a.low), rgba_abs(a.high));
}

/* The least magnitude. */
INLINE rgba intervals_least(const intervals a)
{
    return rgba_max(rgba_max(a.low, -a.high), rgba_all(0));
}

/* Of finite intervals. */
INLINE intervals intervals_multiply(const intervals a, const intervals b)
{
    const rgba p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high;
    return (intervals){rgba_min(rgba_min(p, q), rgba_min(r, s)), rgba_max(rgba_max(p, q), rgba_max(r, s))};
}

/* In magnitude. NaN is not. */
INLINE rgba_mask intervals_is_below(const intervals a, const double limit)
{
    return (rgba_mask)(rgba_abs(a.low) < limit) & (rgba_mask)(rgba_abs(a.high) < limit);
}

INLINE intervals intervals_of_range(const tx_range r)
{
    return (intervals){rgba_all(r.low), rgba_all(r.high)};
}

INLINE tx_range range_in_lane(const intervals a, const int lane)
{
    return (tx_range){a.low[lane], a.high[lane]};
}

INLINE rgba plane_at(const tx_plane *const plane, const rgba x, const rgba y)
{
    return plane->x * x + plane->y * y + plane->constant;
}

/* Whether the whole box about each point is on the plane's negative side. */
INLINE rgba_mask is_beyond(const tx_plane *const plane, const rgba x, const rgba y, const double radius)
{
    return (rgba_mask)(plane_at(plane, x, y) < -(radius * tx_plane_slope(plane)));
}

INLINE intervals intervals_choose(const rgba_mask where, const intervals yes, const intervals no)
{
    return (intervals){rgba_choose(where, yes.low, no.low), rgba_choose(where, yes.high, no.high)};
}

INLINE intervals intervals_load(const double endpoints[2][4])
{
    return (intervals){rgba_load(endpoints[0]), rgba_load(endpoints[1])};
}

INLINE void intervals_store(double endpoints[2][4], const intervals a)
{
    rgba_store(endpoints[0], a.low);
    rgba_store(endpoints[1], a.high);
}

INLINE double greatest_of(const rgba x)
{
    const rgba pairs = rgba_max(x, (rgba){x[2], x[3], x[0], x[1]});
    return tx_max(pairs[0], pairs[1]);
}

/* As tx_bounds_miss for one box and a finite value, but negative inside. */
INLINE double distance_beyond(const intervals box, const rgba value)
{
    return greatest_of(
        rgba_max(rgba_widen(rgba_narrow(box.low)) - value, value - rgba_widen(rgba_narrow(box.high))));
}

/* As tx_coord_error. */
INLINE rgba coord_errors(const tx_rules *const rules, const bool cube, const intervals s)
{
    return cube ? rgba_all(tx_coord_error(rules, true, tx_point(0)))
                : rules->arithmetic.relative *
                          (intervals_magnitude(s) + rgba_where((rgba_mask)(s.low < 0), rgba_all(1))) +
                      rules->position.noise;
}

/* A bit for each of the first `count` lanes, or for all. */
INLINE unsigned first_lanes(const size_t count)
{
    return count < TX_QUICK_LANES ? (1U << count) - 1 : 15;
}

INLINE tx_filtered_read read_in_lane(const tx_quick_reads *const reads, const int lane)
{
    tx_filtered_read read = {.lod = {reads->lod[0][lane], reads->lod[1][lane]},
                             .layer = (int64_t)reads->layer[lane],
                             .reference = reads->reference[lane],
                             .filter = (tx_filter)((reads->linear >> lane) & 1)};
    for (int i = 0; i < 3; i++)
        read.coord[i] = (tx_range){reads->coord[i][0][lane], reads->coord[i][1][lane]};
    return read;
}

/* It is in every lane, and wanted in the first. */
INLINE void set_only_read(tx_quick_reads *const reads, const tx_filtered_read *const read)
{
    for (int i = 0; i < 3; i++)
        intervals_store(reads->coord[i], intervals_of_range(read->coord[i]));
    intervals_store(reads->lod, intervals_of_range(read->lod));
    rgba_store(reads->layer, rgba_all((double)read->layer));
    rgba_store(reads->reference, rgba_all(read->reference));
    reads->linear = read->filter == TX_FILTER_LINEAR ? 15 : 0;
    reads->wanted = 1;
}

INLINE bool intervals_is_finite(const intervals a)
{
    return rgba_lanes((rgba_mask)(intervals_magnitude(a) < INFINITY)) == 15;
}

INLINE intervals intervals_of_box(const tx_box *const box)
{
    const tx_range *const c = box->channel;
    return (intervals){{c[0].low, c[1].low, c[2].low, c[3].low},
                       {c[0].high, c[1].high, c[2].high, c[3].high}};
}

INLINE tx_box box_of_intervals(const intervals a)
{
    return (tx_box){
        {{a.low[0], a.high[0]}, {a.low[1], a.high[1]}, {a.low[2], a.high[2]}, {a.low[3], a.high[3]}}};
}

INLINE intervals box_at(const tx_quick_boxes *const boxes, const int32_t index)
{
    return intervals_load(boxes->endpoints[index]);
}

/* As confine_results. */
INLINE intervals confined_box(const tx_judged_map *const map, const tx_quick_boxes *const boxes,
                              const int32_t index)
{
    const intervals box = box_at(boxes, index), range = intervals_of_range(map->result_range);
    return (intervals){rgba_clamp(box.low, range.low, range.high),
                       rgba_clamp(box.high, range.low, range.high)};
}

/* Stands for a layout in the code that suits any image, special ones too, and any tap: on the border, or on
 * another face. */
#define ANY_IMAGE TX_LAYOUT_OTHER

/* Gathers taps. Code that takes a `layout` is specialised for it. */
typedef struct tap_loader {
    const tx_quick_image *image;
    const tx_level *level;
    bool compares; /* a constant, where the layout is */
    tx_comparison comparison;
    uint32_t clauses; /* of the border and of compression, for ANY_IMAGE */
    intervals taps;   /* their hull, which is not finite if one of them is not */
} tap_loader;

/* The quotient of a code and its channel's scale. Neither has over 32 bits, so it is too far from any tie for
 * the error of the reciprocal's two parts to matter. */
INLINE rgba normalised(const tx_quick_image *const image, const rgba code)
{
#if defined(__FMA__)
    return _mm256_fmadd_pd(code, rgba_load(image->unit[0]), code * rgba_load(image->unit[1]));
#else
    return code / rgba_load(image->start.sampled->scale);
#endif
}

INLINE intervals load_exact_tap(const tx_texel_layout layout, const tap_loader *const loader,
                                const ptrdiff_t index)
{
    const tx_quick_image *const image = loader->image;
    const rgba units = tx_load_units(layout, &image->loader, loader->level->texels, index);
    /* NaN becomes an infinity, which no hull drops. */
    const rgba value = layout >= TX_LAYOUT_SMALL_FLOATS ? rgba_min(rgba_all(INFINITY), units)
                       : layout == TX_LAYOUT_SRGB       ? units / rgba_load(image->start.sampled->scale)
                                                        : normalised(image, units);
    return (intervals){value, value};
}

INLINE intervals load_any_tap(tap_loader *const loader, const ptrdiff_t index)
{
    const tx_quick_image *const image = loader->image;
    loader->clauses |= index < 0 ? TX_CLAUSE_BIT(TX_CLAUSE_BORDER) : TX_CLAUSE_BIT(TX_CLAUSE_COMPRESSION);
    if (index < 0)
        return intervals_of_box(&image->border);
    if (image->exact_texels)
        return load_exact_tap(image->loader.layout, loader, index);
    return intervals_of_box(
        tx_cached_bounds(&image->start, loader->level, loader->level->texels + index * image->loader.bytes));
}

INLINE intervals compared_closely(const tx_comparison comparison, const double low, const double high)
{
    static const rgba OUTCOMES[2] = {{0, 0, 0, 1}, {1, 0, 0, 1}};
    const unsigned possible = tx_possible_relations(&comparison, (tx_range){low, high});
    return (intervals){OUTCOMES[!(possible & ~comparison.passing)],
                       OUTCOMES[(possible & comparison.passing) != 0]};
}

INLINE intervals compared(const tx_texel_layout layout, const tap_loader *const loader, const intervals tap)
{
    if (layout >= TX_LAYOUT_SMALL_FLOATS && !(fabs(tap.high[0]) < INFINITY))
        return tap;
    /* Nearly every depth is clear of the reference. Which side it is on would defeat a branch. */
    const double reference = loader->comparison.reference, uncertainty = loader->comparison.uncertainty;
    const bool less = reference < tap.low[0] - uncertainty;
    const bool greater = reference > tap.high[0] + uncertainty;
    if (__builtin_expect(less == greater, 0))
        return compared_closely(loader->comparison, tap.low[0], tap.high[0]);
    const rgba outcome = rgba_load(loader->image->clear_outcomes[greater]);
    return (intervals){outcome, outcome};
}

INLINE intervals load_tap(const tx_texel_layout layout, tap_loader *const loader, const ptrdiff_t index)
{
    intervals tap = layout == ANY_IMAGE ? load_any_tap(loader, index) : load_exact_tap(layout, loader, index);
    if (loader->compares)
        tap = compared(layout, loader, tap);
    loader->taps = intervals_hull(loader->taps, tap);
    return tap;
}

/* The clauses of the taps, once they are all loaded; or UNDEFINED_TAP if the API gives one no value. */
#define UNDEFINED_TAP UINT32_MAX
INLINE uint32_t clauses_of_taps(const tx_texel_layout layout, const tap_loader *const loader)
{
    const uint32_t compression = TX_CLAUSE_BIT(TX_CLAUSE_COMPRESSION),
                   met = layout == ANY_IMAGE ? loader->clauses : compression;
    if ((met & TX_CLAUSE_BIT(TX_CLAUSE_BORDER)) && loader->image->border_undefined)
        return UNDEFINED_TAP;
    return tx_format_table[loader->image->loader.format].compression ? met : met & ~compression;
}

#endif
