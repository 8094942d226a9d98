#include "conformance/envelope/lookup/level_bounds.h"

#define MAX_NEIGHBOURHOOD 400

/* Keeps a range of any length down to the positions that can differ. */
static tx_range confine(const tx_sampled_image *const sampled, const int32_t axis, const tx_range u,
                        const double size)
{
    const bool periodic = sampled->sampler.wrap[axis] <= TX_WRAP_MIRRORED_REPEAT;
    if (sampled->seamless)
        return tx_range_clamp(u, 0, size);
    if (periodic)
        return u.high - u.low > 2 * size ? (tx_range){0, 2 * size} : u;
    return tx_range_clamp(u, sampled->sampler.wrap[axis] == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? -size - 1 : -1,
                          size + 1);
}

tx_range tx_position_bounds(const tx_tap_collector *const collector, const tx_level *const level,
                            const int32_t axis, const double step)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_rules *const rules = collector->rules;
    const double size = level->size[axis];
    const tx_range s = collector->coord[axis];
    const tx_range u = tx_range_widen((tx_range){s.low * size, s.high * size},
                                      tx_coord_error(rules, sampled->cube, s) * size);
    return tx_range_add(rules->position.on_grid ? tx_range_snap(u, step) : tx_range_widen(u, step),
                        tx_point(sampled->read.offset[axis]));
}

static tx_range position(const tx_tap_collector *const collector, const tx_level *const level,
                         const int32_t axis, const double step)
{
    return confine(collector->sampled, axis, tx_position_bounds(collector, level, axis, step),
                   level->size[axis]);
}

void tx_include_filtered(const tx_tap_collector *const collector, const tx_box *const first,
                         const tx_box *const second, const tx_range weight, tx_box *const out)
{
    const tx_tap_reduction reduction = collector->sampled->sampler.reduction;
    if (reduction == TX_TAPS_MEAN || weight.low == 0)
        tx_box_include_mix(out, first, second, weight.low);
    if (reduction == TX_TAPS_MEAN || weight.high == 1)
        tx_box_include_mix(out, first, second, weight.high);
    if (reduction == TX_TAPS_MEAN || weight.high == 0 || weight.low == 1)
        return;
    tx_box both;
    for (int c = 0; c < 4; c++) {
        const bool finite = tx_range_is_finite(first->channel[c]) && tx_range_is_finite(second->channel[c]);
        both.channel[c] = finite ? (reduction == TX_TAPS_MIN ? tx_range_min : tx_range_max)(
                                       first->channel[c], second->channel[c])
                                 : TX_ANY_VALUE;
    }
    tx_box_include(out, &both);
}

/* A linear filter is extreme at the ends of the range or on a texel centre within it. Axes are bounded one
 * after another, from `axis` down. */
static tx_box linear_box(tx_tap_collector *const collector, const tx_level *const level,
                         const tx_range positions[3], const int32_t axis, int64_t index[3])
{
    if (axis < 0)
        return tx_tap_bounds(collector, level, index);
    const tx_range range = positions[axis];
    // NOLINTNEXTLINE(clang-analyzer-core.*): there are at most three axes
    const int64_t first = tx_floor(range.low);
    index[axis] = first;
    tx_box left = linear_box(collector, level, positions, axis - 1, index), result = tx_box_of(TX_NO_VALUE);
    if (range.high == (double)first)
        return left;
    for (int64_t i = first; (double)i < range.high; i++) {
        index[axis] = i + 1;
        const tx_box right = linear_box(collector, level, positions, axis - 1, index);
        tx_include_filtered(collector, &left, &right,
                            tx_range_clamp(tx_range_add(range, tx_point((double)-i)), 0, 1), &result);
        left = right;
    }
    return result;
}

static tx_texel_region texels_in(const tx_tap_collector *const collector, const tx_range positions[3])
{
    tx_texel_region texels = {{0, 0, collector->layer}, {1, 1, 1}};
    for (int32_t i = 0; i < collector->sampled->axes; i++) {
        texels.first[i] = tx_floor(positions[i].low);
        texels.count[i] = tx_floor(positions[i].high) - texels.first[i] + 1;
    }
    return texels;
}

static void texel_at(const tx_texel_region *const texels, int64_t n, int64_t index[3])
{
    for (int i = 0; i < 3; i++) {
        index[i] = texels->first[i] + n % texels->count[i];
        n /= texels->count[i];
    }
}

/* OpenCL mirrors the coordinate where the others mirror the index. They part only on a texel's edge, which
 * the range always includes from both sides. */
static void add_nearest(tx_tap_collector *const collector, const tx_level *const level, tx_bounds *const out)
{
    tx_range positions[3] = {{0}};
    for (int32_t i = 0; i < collector->sampled->axes; i++) {
        positions[i] = position(collector, level, i, collector->rules->position.nearest_step);
        if (collector->sampled->seamless)
            positions[i] = tx_range_clamp(positions[i], 0, level->size[i] - 1);

        else if (positions[i].low == floor(positions[i].low) &&
                 tx_may_be_reflected(collector->sampled->sampler.wrap[i], collector->coord[i]))
            positions[i].low -= 0.5;
    }
    const tx_texel_region texels = texels_in(collector, positions);
    for (int64_t n = 0; n < tx_texel_region_size(&texels); n++) {
        int64_t index[3];
        texel_at(&texels, n, index);
        const tx_box box = tx_tap_bounds(collector, level, index);
        tx_bounds_add(out, &box);
    }
}

void tx_filter_bounds(tx_tap_collector *const collector, const tx_level *const level, const tx_filter filter,
                      tx_bounds *const out)
{
    const bool any_weights =
        tx_weights_are_free(collector->rules, &collector->sampled->sampler, collector->compare);
    if (filter == TX_FILTER_NEAREST && !any_weights) {
        add_nearest(collector, level, out);
        return;
    }
    tx_range positions[3] = {{0}};
    for (int32_t i = 0; i < collector->sampled->axes; i++)
        positions[i] = tx_range_add(position(collector, level, i, collector->rules->position.linear_step),
                                    tx_point(-0.5));
    if (any_weights)
        for (int32_t i = 0; i < collector->sampled->axes; i++)
            positions[i] = tx_range_snap(positions[i], 1);
    int64_t index[3] = {0, 0, collector->layer};
    tx_box box = linear_box(collector, level, positions, collector->sampled->axes - 1, index);
    if (any_weights && collector->rules->may.invent_comparisons)
        box.channel[0] = (tx_range){0, 1};
    collector->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_FILTER);
    tx_bounds_add(out, &box);
}

void tx_gather_bounds(tx_tap_collector *const collector, const tx_level *const level, tx_bounds *const out)
{
    tx_range positions[3] = {{0}};
    for (int32_t i = 0; i < 2; i++)
        positions[i] = tx_range_add(position(collector, level, i, collector->rules->position.nearest_step),
                                    tx_point(-0.5));
    const tx_texel_region corners = texels_in(collector, positions);
    for (int64_t n = 0; n < tx_texel_region_size(&corners); n++) {
        int64_t first[3];
        texel_at(&corners, n, first);
        tx_box box;
        for (int i = 0; i < 4; i++)
            box.channel[i] =
                tx_tap_bounds(collector, level,
                              (const int64_t[3]){first[0] + (i == 1 || i == 2), first[1] + (i < 2), first[2]})
                    .channel[collector->sampled->read.component];
        tx_bounds_add(out, &box);
    }
    collector->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_GATHER);
}

bool tx_neighbourhood(const tx_tap_collector *const collector, const tx_level *const level,
                      const double radius[3], tx_texel_region *const out)
{
    if (collector->sampled->cube)
        return false;
    tx_range positions[3] = {{0}};
    for (int32_t i = 0; i < collector->sampled->axes; i++)
        positions[i] = confine(collector->sampled, i,
                               tx_range_widen(position(collector, level, i, 1), radius[i]), level->size[i]);
    *out = texels_in(collector, positions);
    return tx_texel_region_size(out) <= MAX_NEIGHBOURHOOD;
}

tx_texel_hulls tx_region_bounds(tx_tap_collector *const collector, const tx_level *const level,
                                const tx_texel_region *const texels, const tx_paraboloid *const fit)
{
    tx_texel_hulls hulls = {tx_box_of(TX_NO_VALUE), tx_box_of(TX_NO_VALUE)};
    for (int64_t n = 0; n < tx_texel_region_size(texels); n++) {
        int64_t index[3];
        texel_at(texels, n, index);
        tx_box box = tx_tap_bounds(collector, level, index);
        tx_box_include(&hulls.whole, &box);
        if (fit)
            for (int32_t i = 0; i < collector->sampled->axes; i++) {
                const double distance = (double)index[i] + 0.5 - fit->centre[i];
                for (int c = 0; c < 4; c++)
                    box.channel[c] = tx_range_add(
                        box.channel[c],
                        tx_point(-distance * (fit->slope[i][c] + fit->curvature[i][c] * distance)));
            }
        tx_box_include(&hulls.remainder, &box);
    }
    return hulls;
}
