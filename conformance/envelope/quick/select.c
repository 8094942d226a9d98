#include "conformance/envelope/quick/select.h"

tx_lookup_ranges tx_quick_inputs_in_lane(const tx_quick_inputs *const inputs, const int lane)
{
    tx_lookup_ranges ranges = {.lod = inputs->lod[lane],
                               .bias = inputs->bias[lane],
                               .cube = inputs->cube[lane],
                               .reference = inputs->reference[lane],
                               .has_gradients = (inputs->has_gradients >> lane) & 1,
                               .implicit = inputs->implicit,
                               .by_shader = inputs->by_shader};
    for (int i = 0; i < 3; i++) {
        ranges.coord[i] = range_in_lane(inputs->coord[i], lane);
        for (int d = 0; d < 2 && ranges.has_gradients; d++)
            ranges.gradient[d][i] = range_in_lane(inputs->gradient[d][i], lane);
    }
    return ranges;
}

/* As project_onto_face in lookup_bounds.c. */
INLINE tx_quick_faces select_faces(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                                   tx_quick_reads *const out)
{
    const rgba x = intervals_least(inputs->coord[0]), y = intervals_least(inputs->coord[1]),
               z = intervals_least(inputs->coord[2]);
    const rgba_mask on_z = (rgba_mask)(z >= y) & (rgba_mask)(z >= x);
    const tx_quick_faces faces = {~on_z & (rgba_mask)(y >= x), on_z};
    intervals d[3];
    turn_to_faces(&faces, inputs->coord, d);
    out->wanted &= rgba_lanes(keeps_to_face(d, tx_face_slack(map->rules)));
    const rgba_mask negative = (rgba_mask)(d[2].low < 0);
    const rgba half = rgba_all(0.5), signed_half = rgba_choose(negative, -half, half),
               factors[2] = {rgba_choose(on_z, half, rgba_choose(faces.on_y, signed_half, -half)),
                             rgba_choose(faces.on_y, half, -signed_half)};
    const intervals reciprocal = {1 / d[2].high, 1 / d[2].low};
    for (int i = 0; i < 2; i++) {
        const intervals along = intervals_multiply(d[i], reciprocal);
        const rgba a = along.low * factors[i], b = along.high * factors[i];
        intervals_store(out->coord[i], (intervals){rgba_min(a, b) + 0.5, rgba_max(a, b) + 0.5});
    }
    rgba_store(out->layer, 6 * rgba_load(out->layer) + rgba_where(on_z, rgba_all(4)) +
                               rgba_where(faces.on_y, rgba_all(2)) + rgba_where(negative, rgba_all(1)));
    return faces;
}

static void select_layers(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                          tx_quick_reads *const out)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const int32_t count = sampled->texture->levels[0].size[2];
    rgba chosen = {0};
    for (unsigned left = out->wanted; left; left &= left - 1) {
        const int lane = __builtin_ctz(left);
        const tx_range layers =
            sampled->cube ? tx_layer_bounds(map->rules, tx_point(inputs->cube[lane]), count / 6)
                          : tx_layer_bounds(map->rules, range_in_lane(inputs->coord[2], lane), count);
        chosen[lane] = layers.low;
        out->wanted &= ~((unsigned)(layers.low != layers.high) << lane);
    }
    rgba_store(out->layer, chosen);
}

INLINE void set_lane(intervals *const all, const int lane, const tx_range range)
{
    const rgba_mask own = (rgba_mask)((rgba){0, 1, 2, 3} == (double)lane);
    *all = intervals_choose(own, intervals_of_range(range), *all);
}

/* As tx_lookup_bias. */
INLINE intervals bias_of(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                         const unsigned wanted)
{
    intervals bias = intervals_of_range(map->sampler_bias);
    for (unsigned left = wanted & rgba_lanes((rgba_mask)(inputs->bias != 0)); left;) {
        const double own = inputs->bias[__builtin_ctz(left)];
        const rgba_mask alike = (rgba_mask)(inputs->bias == own);
        bias = intervals_choose(
            alike,
            intervals_of_range(
                tx_bias_bounds(map->rules, map->images[0].sampled.sampler.lod_bias, own, inputs->by_shader)),
            bias);
        left &= ~rgba_lanes(alike) & (left - 1);
    }
    return bias;
}

/* As tx_lod_bounds. */
INLINE intervals lod_of(const tx_judged_map *const map, const tx_quick_inputs *const inputs,
                        const tx_quick_faces *const faces, const int rip_axis, const unsigned wanted)
{
    const intervals bias = bias_of(map, inputs, wanted),
                    biased = {inputs->lod + bias.low, inputs->lod + bias.high};
    intervals lod = intervals_widen(biased, rgba_all(map->rules->lod.step));
    if (map->rules->lod.wholes_exact)
        lod = (intervals){rgba_max(lod.low, rgba_floor(biased.low)),
                          rgba_min(lod.high, rgba_ceil(biased.high))};
    if (map->rules->may.round_lod_to_wholes)
        lod = intervals_hull(lod, (intervals){rgba_floor(biased.low), rgba_ceil(biased.high)});
    const unsigned graded = wanted & inputs->has_gradients;
    if (!graded)
        return lod;
    intervals scaled;
    const unsigned known = tx_quick_lod_bounds(map, inputs, faces, rip_axis, &bias, &scaled);
    lod = intervals_choose((rgba_mask)(((rgba_mask){1, 2, 4, 8} & graded) != 0), scaled, lod);
    for (unsigned left = graded & ~known; left; left &= left - 1) {
        const tx_lookup_ranges ranges = tx_quick_inputs_in_lane(inputs, __builtin_ctz(left));
        set_lane(&lod, __builtin_ctz(left), tx_lod_bounds(map, &ranges, rip_axis));
    }
    return lod;
}

/* As tx_clamped_lod_bounds. */
INLINE intervals clamped_lod(const tx_judged_map *const map, const intervals lod)
{
    const intervals least = intervals_of_range(map->least_lod), most = intervals_of_range(map->most_lod);
    return (intervals){rgba_clamp(lod.low, least.low, most.low), rgba_clamp(lod.high, least.high, most.high)};
}

/* As add_reads in lookup_bounds.c. */
INLINE void select_lods(const tx_judged_map *const map, const intervals unclamped, tx_quick_reads *const out)
{
    const tx_sampler *const sampler = &map->images[0].sampled.sampler;
    const intervals lod = clamped_lod(map, unclamped);
    intervals_store(out->lod, lod);
    out->linear = sampler->min == TX_FILTER_LINEAR ? 15 : 0;
    if (sampler->mag == sampler->min)
        return;
    const unsigned magnified = rgba_lanes((rgba_mask)(lod.low <= map->last_magnified_lod));
    out->linear ^= magnified;
    out->wanted &= ~magnified | rgba_lanes((rgba_mask)(lod.high <= 0));
}

void tx_quick_select_reads(const tx_judged_map *const restrict map,
                           const tx_quick_inputs *const restrict inputs, const unsigned wanted,
                           tx_quick_reads *const restrict out)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_texture_type type = sampled->texture->type;
    tx_quick_faces faces;
    out->wanted = wanted;
    for (int i = 0; i < 3; i++)
        intervals_store(out->coord[i], inputs->coord[i]);
    if (sampled->sampler.unnormalized)
        for (int i = 0; i < 2; i++) {
            const double texel = 1.0 / sampled->texture->levels[sampled->base].size[i];
            intervals_store(out->coord[i],
                            (intervals){inputs->coord[i].low * texel, inputs->coord[i].high * texel});
        }
    rgba_store(out->reference, inputs->reference);
    rgba_store(out->layer, rgba_all(0));
    if (tx_texture_is_flat_array(type) || type == TX_TEXTURE_CUBE_ARRAY)
        select_layers(map, inputs, out);
    if (sampled->cube)
        faces = select_faces(map, inputs, out);
    if (tx_quick_image_of(map)->gathers) {
        intervals_store(out->lod, intervals_of_range(tx_point(0)));
        out->linear = 0;
    } else {
        select_lods(map, lod_of(map, inputs, sampled->cube ? &faces : NULL, 0, out->wanted), out);
    }
    if (tx_quick_image_of(map)->rips)
        intervals_store(out->row_lod, clamped_lod(map, lod_of(map, inputs, NULL, 1, out->wanted)));
}
