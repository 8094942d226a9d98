/* The hulls of a box of texels, which is most of the work of bounding an anisotropic read. */
#include "conformance/envelope/quick/intervals.h"

#define MOST_COLUMNS 256

typedef struct columns {
    int32_t index[MOST_COLUMNS];
    rgba term[MOST_COLUMNS];
} columns;

/* What takes the paraboloid away, on one axis. */
INLINE rgba term_at(const tx_paraboloid *const fit, const int axis, const int64_t index)
{
    const double distance = (double)index + 0.5 - fit->centre[axis];
    return -distance * (rgba_load(fit->slope[axis]) + rgba_load(fit->curvature[axis]) * distance);
}

static int32_t wrapped(const tx_sampled_image *const sampled, const tx_level *const level, const int axis,
                       const int64_t index)
{
    return axis < sampled->axes ? tx_wrap_index(sampled->sampler.wrap[axis], index, level->size[axis])
                                : (int32_t)index;
}

/* Rounding never changes an order, so the terms of the other axes can wait until a row has its extremes. */
INLINE intervals remainder_of_texels(const tx_texel_layout layout, tap_loader *const loader,
                                     const tx_texel_region *const texels, const tx_paraboloid *const fit,
                                     const columns *const across)
{
    const tx_sampled_image *const sampled = loader->image->start.sampled;
    const int32_t *const size = loader->level->size;
    intervals all = NO_INTERVALS;
    for (int64_t z = texels->first[2]; z < texels->first[2] + texels->count[2]; z++)
        for (int64_t y = texels->first[1]; y < texels->first[1] + texels->count[1]; y++) {
            const int32_t slice = wrapped(sampled, loader->level, 2, z),
                          line = wrapped(sampled, loader->level, 1, y);
            const ptrdiff_t start = ((ptrdiff_t)slice * size[1] + line) * size[0];
            intervals row = NO_INTERVALS;
            for (int64_t x = 0; x < texels->count[0]; x++) {
                const bool border = layout == ANY_IMAGE && (slice | line | across->index[x]) < 0;
                const intervals tap =
                    load_tap(layout, loader, border ? TX_BORDER_INDEX : start + across->index[x]);
                row = intervals_hull(row, (intervals){tap.low + across->term[x], tap.high + across->term[x]});
            }
            for (int axis = 1; axis < sampled->axes; axis++) {
                const rgba term = term_at(fit, axis, axis == 1 ? y : z);
                row = (intervals){row.low + term, row.high + term};
            }
            all = intervals_hull(all, row);
        }
    return all;
}

bool tx_quick_region_bounds(const void *const context, tx_tap_collector *const collector,
                            const tx_level *const level, const tx_texel_region *const texels,
                            const tx_paraboloid *fit, tx_texel_hulls *const out)
{
    static const tx_paraboloid FLAT = {0};
    const tx_quick_image *const image = context;
    const tx_sampled_image *const sampled = collector->sampled;
    if (texels->count[0] > MOST_COLUMNS)
        return false;
    fit = fit ? fit : &FLAT;
    columns across;
    for (int64_t x = 0; x < texels->count[0]; x++) {
        across.index[x] = wrapped(sampled, level, 0, texels->first[0] + x);
        across.term[x] = term_at(fit, 0, texels->first[0] + x);
    }
    tap_loader loader = {.image = image, .level = level, .taps = NO_INTERVALS};
    tx_texel_layout layout = image->special || image->bordered ? ANY_IMAGE : image->loader.layout;
    intervals remainder;
    if (layout == TX_LAYOUT_FOUR_BYTES) {
        remainder = remainder_of_texels(TX_LAYOUT_FOUR_BYTES, &loader, texels, fit, &across);
    } else if (layout == TX_LAYOUT_FLOATS) {
        remainder = remainder_of_texels(TX_LAYOUT_FLOATS, &loader, texels, fit, &across);
    } else {
        layout = ANY_IMAGE;
        remainder = remainder_of_texels(ANY_IMAGE, &loader, texels, fit, &across);
    }
    const uint32_t clauses = clauses_of_taps(layout, &loader);
    if (clauses == UNDEFINED_TAP || !intervals_is_finite(loader.taps))
        return false;
    *out = (tx_texel_hulls){box_of_intervals(loader.taps), box_of_intervals(remainder)};
    tx_box_include(&collector->taps, &out->whole);
    collector->clauses |= clauses;
    for (int32_t i = 0; i < sampled->axes; i++)
        if (texels->first[i] < 0 || texels->first[i] + texels->count[i] > level->size[i])
            collector->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_WRAP);
    return true;
}
