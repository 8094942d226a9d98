/* What an anisotropic read may give. No specification fixes its taps or their weights, so it is bounded by
 * what holds for any choice of them: the weights are positive and sum to 1, they lie near the footprint,
 * their centroid is the lookup's position, and their spread is of the order of the footprint's length.
 *
 * Write a level as a paraboloid plus a remainder. The paraboloid's weighted mean follows from the centroid
 * and the spread alone, and the remainder's lies between its extremes. That is true of any paraboloid, and
 * sharp where the texture is one. */
#include "conformance/envelope/lookup_bounds.h"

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
    const tx_sampled_image *const sampled = &map->sampled;
    if (!inputs->has_gradients || sampled->axes != 2 || !filters_linearly(&sampled->sampler))
        return 0;
    tx_range texels[2][3];
    tx_gradient_bounds(map, inputs, texels);
    const double along = tx_max(texels[0][axis].low, texels[1][axis].low);
    if (!(along > tx_max(texels[0][!axis].high, texels[1][!axis].high)))
        return 0;
    const tx_range lod = tx_range_add(tx_point(log2(along)), tx_bias_bounds(map, inputs));
    return tx_min(along, exp2(tx_lod_depth(sampled, tx_clamped_lod_bounds(map, lod)).low));
}

static extent extent_of(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                        const tx_tap_collector *const collector, const tx_level *const level,
                        const int32_t axis)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const bool strict = tx_rules_are_strict(map->rules);
    const double size = level->size[axis];
    const tx_range position = tx_position_bounds(collector, level, axis, map->rules->position.linear_step);
    const double doubt = (position.high - position.low) / 2;
    const double length = inputs->has_gradients ? size * (tx_range_magnitude(inputs->gradient[0][axis]) +
                                                          tx_range_magnitude(inputs->gradient[1][axis]))
                                                : 0;
    const double snapping = filters_linearly(&sampled->sampler) ? 0 : 0.5;
    /* A box of n texels has a variance of (n^2 - 1) / 12. */
    const double box = averaged_length(map, inputs, axis) * size /
                       sampled->texture->levels[sampled->base].size[axis] / (strict ? 2 : 4);
    const double widest = doubt + (strict ? length / 2 + 1 : length + 1.5);
    return (extent){.centre = position.low + doubt,
                    .radius = doubt + 2 * length + 2.5,
                    .drift = doubt + snapping + (strict ? 0.125 + length / 16 : 0.25 + length / 8),
                    .spread = {tx_max(0, box * box - 1) / 12, widest * widest}};
}

/* For each axis and channel: slope * d + curvature * d^2, at a distance d from the centre. */
typedef struct paraboloid {
    double slope[3][4], curvature[3][4];
} paraboloid;

/* Through the texel at the centre and its neighbours. */
static paraboloid fit_paraboloid(tx_tap_collector *const collector, const tx_level *const level,
                                 const extent extents[3])
{
    paraboloid fit = {0};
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
static bool bound_by_moments(tx_tap_collector *const collector, const tx_level *const level,
                             const extent extents[3], tx_box *const out)
{
    const int32_t axes = collector->sampled->axes;
    int64_t first[3] = {0, 0, collector->layer}, count[3] = {1, 1, 1};
    for (int32_t i = 0; i < axes; i++) {
        if (!(extents[i].radius < level->size[i]))
            return false;
        first[i] = tx_floor(extents[i].centre - extents[i].radius);
        count[i] = tx_floor(extents[i].centre + extents[i].radius) - first[i] + 1;
    }
    if (count[0] * count[1] * count[2] > MAX_TEXELS)
        return false;
    const paraboloid fit = fit_paraboloid(collector, level, extents);
    tx_box hull = tx_box_of(TX_NO_VALUE), mean = hull;
    for (int64_t n = 0; n < count[0] * count[1] * count[2]; n++) {
        const int64_t index[3] = {first[0] + n % count[0], first[1] + n / count[0] % count[1],
                                  first[2] + n / count[0] / count[1]};
        tx_box remainder = tx_tap_bounds(collector, level, index);
        tx_box_include(&hull, &remainder);
        for (int32_t i = 0; i < axes; i++) {
            const double distance = (double)index[i] + 0.5 - extents[i].centre;
            for (int c = 0; c < 4; c++)
                remainder.channel[c] =
                    tx_range_add(remainder.channel[c],
                                 tx_point(-distance * (fit.slope[i][c] + fit.curvature[i][c] * distance)));
        }
        tx_box_include(&mean, &remainder);
    }
    for (int c = 0; c < 4; c++) {
        for (int32_t i = 0; i < axes; i++)
            mean.channel[c] =
                tx_range_add(tx_range_widen(mean.channel[c], fabs(fit.slope[i][c]) * extents[i].drift),
                             tx_range_multiply(tx_point(fit.curvature[i][c]), extents[i].spread));
        out->channel[c] = tx_range_clamp(mean.channel[c], hull.channel[c].low, hull.channel[c].high);
    }
    return true;
}

static tx_box bound_level(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                          tx_tap_collector *const collector, const int32_t k)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_level *const level = &sampled->texture->levels[k];
    tx_box box;
    if (map->rules->profile != TX_PROFILE_FORMULAS && !sampled->cube) {
        extent extents[3] = {{0}};
        double radius[3] = {0};
        bool whole_level = true;
        for (int32_t i = 0; i < sampled->axes; i++) {
            extents[i] = extent_of(map, inputs, collector, level, i);
            radius[i] = extents[i].radius;
            whole_level = whole_level && 2 * radius[i] >= level->size[i];
        }
        if (!whole_level && (bound_by_moments(collector, level, extents, &box) ||
                             tx_neighbourhood_bounds(collector, level, radius, &box)))
            return box;
    }
    box = map->level_range[collector->sampled != &map->sampled][k];
    tx_box_include(&collector->taps, &box);
    return box;
}

tx_box tx_anisotropic_bounds(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                             tx_tap_collector *const collector, const tx_range lod)
{
    const tx_sampled_image *const sampled = collector->sampled;
    /* GL asks only that the levels stay between the base and the last. */
    const bool unruled = map->rules->profile == TX_PROFILE_FORMULAS && tx_rules_are_gl(map->rules);
    const tx_range levels = tx_range_snap(tx_lod_depth(sampled, unruled ? TX_ANY_VALUE : lod), 1);
    tx_box box = tx_box_of(TX_NO_VALUE);
    for (int32_t k = (int32_t)levels.low; k <= (int32_t)levels.high; k++) {
        const tx_box one = bound_level(map, inputs, collector, sampled->base + k);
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
    collector->topics |= TX_TOPIC_BIT(TX_TOPIC_ANISOTROPY);
    return box;
}
