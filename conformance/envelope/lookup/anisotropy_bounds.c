/* What an anisotropic read may give. No specification fixes its taps or their weights, so it is bounded by
 * what holds for any choice of them: the weights are positive and sum to 1, they lie near the footprint,
 * their centroid is the lookup's position, and their spread is of the order of the footprint's length.
 *
 * Write a level as a paraboloid plus a remainder. The paraboloid's weighted mean follows from the centroid
 * and the spread alone, and the remainder's lies between its extremes. That is true of any paraboloid, and
 * sharp where the texture is one. */
#include "conformance/envelope/lookup/lookup_bounds.h"

/* A wider footprint is bounded by its whole level. */
#define MAX_TEXELS 1600

/* On one axis, in texels of one level. */
typedef struct extent {
    double centre;
    double radius;   /* beyond which no texel has weight */
    double drift;    /* of the centroid from the centre */
    tx_range spread; /* the mean squared distance from the centre */
} extent;

static bool filters_linearly(const tx_sampler *const sampler)
{
    return sampler->mag == TX_FILTER_LINEAR && sampler->min == TX_FILTER_LINEAR;
}

/* The length, in base-level texels, over which any device averages along the footprint's main axis. One with
 * no anisotropy does so by reading a coarser level, and so only as far as the LOD state lets it. */
static double averaged_length(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                              const int32_t axis)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    if (!inputs->has_gradients || sampled->axes != 2 || !filters_linearly(&sampled->sampler))
        return 0;
    tx_range texels[2][3];
    tx_gradient_bounds(map, inputs, texels);
    const double along = tx_max(texels[0][axis].low, texels[1][axis].low);
    if (!(along > tx_max(texels[0][!axis].high, texels[1][!axis].high)))
        return 0;
    const tx_range lod = tx_range_add(tx_point(log2(along)), tx_lookup_bias(map, inputs));
    return tx_min(along, exp2(tx_lod_depth(sampled, tx_clamped_lod_bounds(map, lod)).low));
}

static double distance_at(const tx_footprint_distance distance, const double length)
{
    return distance.fixed + distance.per_length * length;
}

static extent extent_of(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                        const tx_tap_collector *const collector, const tx_level *const level,
                        const int32_t axis)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_anisotropy_rules *const allowed = &map->rules->anisotropy;
    const double size = level->size[axis];
    const tx_range position = tx_position_bounds(collector, level, axis, map->rules->position.linear_step);
    const double uncertainty = (position.high - position.low) / 2;
    const double length = inputs->has_gradients ? size * (tx_range_magnitude(inputs->gradient[0][axis]) +
                                                          tx_range_magnitude(inputs->gradient[1][axis]))
                                                : 0;
    const double snapping = filters_linearly(&sampled->sampler) ? 0 : 0.5;
    /* A box of n texels has a variance of (n^2 - 1) / 12. */
    const double box = averaged_length(map, inputs, axis) * size /
                       sampled->texture->levels[sampled->base].size[axis] * allowed->least_averaged;
    const double widest = uncertainty + distance_at(allowed->spread, length);
    return (extent){.centre = position.low + uncertainty,
                    .radius = uncertainty + distance_at(allowed->radius, length),
                    .drift = uncertainty + snapping + distance_at(allowed->drift, length),
                    .spread = {tx_max(0, box * box - 1) / 12, widest * widest}};
}

/* Through the texel at the centre and its neighbours. */
static tx_paraboloid fit_paraboloid(tx_tap_collector *const collector, const tx_level *const level,
                                    const extent extents[3])
{
    tx_paraboloid fit = {.centre = {extents[0].centre, extents[1].centre, extents[2].centre}};
    int64_t index[3] = {0, 0, collector->layer};
    for (int32_t i = 0; i < collector->sampled->axes; i++)
        index[i] = tx_floor(extents[i].centre);
    const tx_box middle = tx_tap_bounds(collector, level, index);
    for (int32_t i = 0; i < collector->sampled->axes; i++) {
        index[i]--;
        const tx_box before = tx_tap_bounds(collector, level, index);
        index[i] += 2;
        const tx_box after = tx_tap_bounds(collector, level, index);
        index[i]--;
        for (int c = 0; c < 4; c++) {
            const double rise = (after.channel[c].low - before.channel[c].low) / 2;
            const double bend = rise - (middle.channel[c].low - before.channel[c].low);
            if (!isfinite(bend))
                continue;
            fit.curvature[i][c] = bend;
            fit.slope[i][c] = rise + 2 * bend * (extents[i].centre - ((double)index[i] + 0.5));
        }
    }
    return fit;
}

/* False if the footprint holds too many texels, or laps the level, which no paraboloid then fits. */
static bool bound_by_moments(const tx_judged_image *const image, tx_tap_collector *const collector,
                             const tx_level *const level, const extent extents[3], tx_box *const out)
{
    const int32_t axes = collector->sampled->axes;
    tx_texel_region texels = {{0, 0, collector->layer}, {1, 1, 1}};
    for (int32_t i = 0; i < axes; i++) {
        if (!(extents[i].radius < level->size[i]))
            return false;
        texels.first[i] = tx_floor(extents[i].centre - extents[i].radius);
        texels.count[i] = tx_floor(extents[i].centre + extents[i].radius) - texels.first[i] + 1;
    }
    if (tx_texel_region_size(&texels) > MAX_TEXELS)
        return false;
    const tx_paraboloid fit = fit_paraboloid(collector, level, extents);
    const tx_texel_hulls hulls = tx_judged_region_bounds(image, collector, level, &texels, &fit);
    const tx_box hull = hulls.whole;
    tx_box mean = hulls.remainder;
    for (int c = 0; c < 4; c++) {
        for (int32_t i = 0; i < axes; i++)
            mean.channel[c] =
                tx_range_add(tx_range_widen(mean.channel[c], fabs(fit.slope[i][c]) * extents[i].drift),
                             tx_range_multiply(tx_point(fit.curvature[i][c]), extents[i].spread));
        out->channel[c] = tx_range_clamp(mean.channel[c], hull.channel[c].low, hull.channel[c].high);
    }
    return true;
}

static tx_box bound_level(const tx_judged_map *const map, const tx_judged_image *const image,
                          const tx_lookup_ranges *const inputs, tx_tap_collector *const collector,
                          const int32_t k)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_level *const level = &sampled->texture->levels[k];
    tx_box box;
    if (!map->rules->anisotropy.taps_anywhere && !sampled->cube) {
        extent extents[3] = {{0}};
        double radius[3] = {0};
        bool whole_level = true;
        for (int32_t i = 0; i < sampled->axes; i++) {
            extents[i] = extent_of(map, inputs, collector, level, i);
            radius[i] = extents[i].radius;
            whole_level = whole_level && 2 * radius[i] >= level->size[i];
        }
        tx_texel_region texels;
        if (!whole_level && bound_by_moments(image, collector, level, extents, &box))
            return box;
        if (!whole_level && tx_neighbourhood(collector, level, radius, &texels))
            return tx_judged_region_bounds(image, collector, level, &texels, NULL).whole;
    }
    box = *tx_judged_level_hull(image, k);
    tx_box_include(&collector->taps, &box);
    return box;
}

tx_box tx_anisotropic_bounds(const tx_judged_map *const map, const tx_judged_image *const image,
                             const tx_lookup_ranges *const inputs, tx_tap_collector *const collector,
                             const tx_range lod)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const bool any_level = map->rules->anisotropy.any_level;
    const tx_range levels = tx_range_snap(tx_lod_depth(sampled, any_level ? TX_ANY_VALUE : lod), 1);
    tx_box box = tx_box_of(TX_NO_VALUE);
    for (int32_t k = (int32_t)levels.low; k <= (int32_t)levels.high; k++) {
        const tx_box one = bound_level(map, image, inputs, collector, sampled->base + k);
        tx_box_include(&box, &one);
    }
    /* Rounded weights are among the weights allowed for above. What is left is the rounding of values, which
     * is relative to the result unless taps of both signs cancel. */
    const int32_t stages = sampled->axes + 2;
    for (int32_t c = 0; c < 4; c++) {
        const tx_range taps = collector->taps.channel[c], found = box.channel[c];
        const bool cancels = taps.low < 0 && taps.high > 0;
        const double below = cancels ? tx_range_magnitude(taps) : found.low,
                     above = cancels ? tx_range_magnitude(taps) : found.high;
        const tx_format format = sampled->texture->format;
        box.channel[c] =
            (tx_range){found.low - tx_read_margin(map->rules, format, c, tx_point(below), stages),
                       found.high + tx_read_margin(map->rules, format, c, tx_point(above), stages)};
    }
    collector->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_ANISOTROPY);
    return box;
}
