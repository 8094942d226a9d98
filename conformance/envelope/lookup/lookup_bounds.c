/* Enumerates the discrete choices of a lookup (layer, face, filter, level) and adds the error of arithmetic.
 */
#include "conformance/envelope/lookup/lookup_bounds.h"
#include "conformance/envelope/output/output_bounds.h"
#include "reference/stages/lookup.h"
#include "reference/stages/units.h"

/* Past this, binary32 no longer tells neighbouring texels apart. */
#define FARTHEST_TEXEL 0x1p23

static void add_mip_blends(tx_tap_collector *const collector, const tx_range depth, const tx_filter filter,
                           tx_bounds *const out)
{
    const tx_level *const levels = collector->sampled->texture->levels + collector->sampled->base;
    tx_bounds pair[2];
    int64_t k = tx_floor(depth.low);
    pair[k & 1].count = 0;
    tx_filter_bounds(collector, &levels[k], filter, &pair[k & 1]);
    for (; (double)k < depth.high; k++) {
        const tx_bounds *const fine = &pair[k & 1];
        tx_bounds *const coarse = &pair[~k & 1];
        coarse->count = 0;
        tx_filter_bounds(collector, &levels[k + 1], filter, coarse);
        const tx_range weight = tx_mip_weights(collector->rules, collector->compare, depth, (double)k);
        for (int32_t i = 0; i < fine->count * coarse->count; i++) {
            tx_box box = tx_box_of(TX_NO_VALUE);
            tx_include_filtered(collector, &fine->boxes[i % fine->count], &coarse->boxes[i / fine->count],
                                weight, &box);
            tx_bounds_add(out, &box);
        }
    }
}

/* Each of these adds boxes, and returns how many linear stages made them. */

static int32_t add_levels(tx_tap_collector *const collector, const tx_range lod, const tx_filter filter,
                          tx_bounds *const out)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_range depth = tx_lod_depth(sampled, lod), levels = tx_nearest_wholes(depth);

    if (depth.high > 0)
        collector->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_LEVEL);
    if (sampled->sampler.mip == TX_MIP_LINEAR && depth.high > floor(depth.low)) {
        add_mip_blends(collector, depth, filter, out);
        return tx_linear_stages(collector->rules, sampled, filter, true);
    }
    for (int32_t k = (int32_t)levels.low; k <= (int32_t)levels.high; k++)
        tx_filter_bounds(collector, &sampled->texture->levels[sampled->base + k], filter, out);
    return tx_linear_stages(collector->rules, sampled, filter, false);
}

/* Blends along `axis` of the rip-map's grid, and below it along the other. */
static tx_box rip_box(tx_tap_collector *const collector, const tx_range levels[2], const tx_filter filter,
                      const int32_t axis, int64_t at[2])
{
    const tx_texture *const texture = collector->sampled->texture;
    if (axis < 0) {
        tx_bounds reads;
        reads.count = 0;
        tx_filter_bounds(collector, &texture->rip[at[1] * texture->rip_count[0] + at[0]], filter, &reads);
        return tx_bounds_hull(&reads);
    }
    const tx_range range = levels[axis];
    int64_t k = at[axis] = tx_floor(range.low);
    tx_box left = rip_box(collector, levels, filter, axis - 1, at),
           result = range.high > (double)k ? tx_box_of(TX_NO_VALUE) : left;
    for (; (double)k < range.high; k++) {
        at[axis] = k + 1;
        const tx_box right = rip_box(collector, levels, filter, axis - 1, at);
        tx_box_include_mix(&result, &left, &right, tx_max(range.low - (double)k, 0));
        tx_box_include_mix(&result, &left, &right, tx_min(range.high - (double)k, 1));
        left = right;
    }
    return result;
}

static int32_t add_rip(tx_tap_collector *const collector, const tx_range lods[2], const tx_filter filter,
                       tx_bounds *const out)
{
    const tx_sampled_image *const sampled = collector->sampled;
    tx_range levels[2];
    for (int i = 0; i < 2; i++) {
        const int32_t last = tx_imin(sampled->last, sampled->texture->rip_count[i] - 1),
                      base = tx_imin(sampled->base, last);
        levels[i] = tx_range_add(tx_range_clamp(lods[i], 0, last - base), tx_point(base));
    }
    tx_box box = rip_box(collector, levels, filter, 1, (int64_t[2]){0, 0});
    for (int c = 0; c < 4; c++)
        box.channel[c] = tx_range_widen(box.channel[c],
                                        TX_RIP_BLEND_ERROR * tx_range_magnitude(collector->taps.channel[c]));
    tx_bounds_add(out, &box);
    return filter == TX_FILTER_LINEAR ? 2 : 0;
}

static void add_found(const tx_tap_collector *const collector, const tx_box *const boxes, const int32_t count,
                      tx_bounds *const out)
{
    for (int32_t i = 0; i < count; i++)
        tx_bounds_add(out, &boxes[i]);
    out->clauses |= collector->clauses | TX_CLAUSE_BIT(TX_CLAUSE_CONVERSION);
    out->undefined = out->undefined || collector->undefined;
}

static void add_margins(const tx_tap_collector *const collector, const int32_t stages, tx_bounds *const found,
                        tx_bounds *const out)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_format format = tx_filtered_format(sampled, collector->compare);
    for (int32_t c = 0; c < 4; c++) {
        const int32_t source = sampled->read.operation == TX_OP_GATHER ? sampled->read.component : c;
        const double margin = tx_lookup_margin(collector->rules, sampled, format, source,
                                               collector->taps.channel[source], stages);
        for (int32_t i = 0; i < found->count; i++)
            found->boxes[i].channel[c] = tx_range_widen(found->boxes[i].channel[c], margin);
    }
    add_found(collector, found->boxes, found->count, out);
}

/* A sampler with unlike filters may do nearest as a linear read with weights of 0 and 1, whose rounding is
 * relative to the neighbours too. */
static void add_shared_path(const tx_tap_collector *const start, const tx_range lod, tx_bounds *const found)
{
    tx_tap_collector linear = *start;
    tx_bounds unused;
    unused.count = 0;
    add_levels(&linear, lod, TX_FILTER_LINEAR, &unused);
    for (int32_t i = 0; i < 4 * found->count; i++) {
        tx_range *const range = &found->boxes[i / 4].channel[i % 4];
        *range = tx_range_widen(*range, start->sampled->axes * start->rules->arithmetic.relative *
                                            tx_range_magnitude(linear.taps.channel[i % 4]));
    }
}

/* A read of one layer or face. `lods` are clamped, and the second is for a rip-map's other axis. */
static void add_read(const tx_judged_image *const image, const tx_filtered_read *const read,
                     const tx_range lods[2], tx_bounds *const out)
{
    const tx_sampled_image *const sampled = &image->sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const bool gathers = sampled->read.operation == TX_OP_GATHER, rips = sampler->mip == TX_MIP_RIP;
    const tx_image_shortcuts *const shortcuts = &image->shortcuts;
    if (shortcuts->add_read && shortcuts->add_read(shortcuts->context, read, out))
        return;
    const tx_tap_collector start = tx_collector_for(&image->start, read);
    tx_tap_collector collector = start;
    tx_bounds found;
    int32_t stages = 0;
    found.count = 0;
    if (gathers)
        tx_gather_bounds(&collector, &sampled->texture->levels[sampled->base], &found);
    else if (rips)
        stages = add_rip(&collector, lods, read->filter, &found);
    else
        stages = add_levels(&collector, read->lod, read->filter, &found);
    if (!gathers && sampler->mag != sampler->min && read->filter == TX_FILTER_NEAREST)
        add_shared_path(&start, rips ? tx_point(0) : read->lod, &found);
    add_margins(&collector, stages, &found, out);
}

/* Chooses the filter and LOD of each read that the lookup may be. */
static void add_reads(const tx_judged_map *const map, const tx_judged_image *const image,
                      const tx_lookup_ranges *const inputs, tx_filtered_read *const read,
                      const tx_range lods[2], tx_bounds *const out)
{
    const tx_sampler *const sampler = &image->sampled.sampler;
    if (sampler->max_anisotropy > 1) {
        tx_tap_collector collector = tx_collector_for(&image->start, read);
        const tx_box box = tx_anisotropic_bounds(map, image, inputs, &collector, lods[0]);
        add_found(&collector, &box, 1, out);
        return;
    }
    const bool may_magnify = tx_max(lods[0].low, lods[1].low) <= map->last_magnified_lod,
               may_minify = lods[0].high > 0 || lods[1].high > 0;
    const bool one_pass = sampler->mag == sampler->min || image->sampled.read.operation == TX_OP_GATHER;
    for (int minified = one_pass || !may_magnify; minified <= (one_pass || may_minify); minified++) {
        const tx_range *const chosen = minified ? lods : (const tx_range[2]){{0, 0}, {0, 0}};
        read->filter = minified ? sampler->min : sampler->mag;
        read->lod = chosen[0];
        add_read(image, read, chosen, out);
    }
}

tx_range tx_layer_bounds(const tx_rules *const rules, const tx_range coord, const int32_t count)
{
    if (!rules->may.round_layer_ties_up)
        return (tx_range){tx_array_layer(coord.low, count), tx_array_layer(coord.high, count)};
    /* floor(a + 1/2) in binary32 may round up from just below a tie. */
    const tx_range up = tx_range_clamp(
        tx_nearest_wholes(tx_range_widen(coord, 0x1p-23 * (1 + tx_range_magnitude(coord)))), 0, count - 1);
    return (tx_range){coord.low == coord.high ? tx_array_layer(coord.low, count) : up.low, up.high};
}

/* Sets the coordinates on a face, or returns false if the direction cannot select it. */
static bool project_onto_face(const tx_rules *const rules, const tx_lookup_ranges *const inputs,
                              const int32_t face, tx_range coord[2])
{
    const tx_cube_frame *const frame = &tx_cube_frames[face];
    if (!tx_face_possible(inputs->coord, face, tx_face_slack(rules)))
        return false;
    for (int i = 0; i < 2; i++) {
        const tx_range along = tx_range_divide(inputs->coord[frame->axis[i]], inputs->coord[frame->axis[2]]);
        const tx_range centred =
            tx_range_multiply(tx_range_clamp(along, -1, 1), tx_point(0.5 * frame->sign[i] * frame->sign[2]));
        coord[i] = tx_range_add(centred, tx_point(0.5));
    }
    return true;
}

static void add_layers(const tx_judged_map *const map, const tx_judged_image *const image,
                       const tx_lookup_ranges *const inputs, const tx_range lods[2], tx_bounds *const out)
{
    const tx_sampled_image *const sampled = &image->sampled;
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    tx_filtered_read read = {.reference = inputs->reference};
    for (int i = 0; i < 3; i++)
        read.coord[i] = sampled->sampler.unnormalized ? tx_range_divide(inputs->coord[i], tx_point(size[i]))
                                                      : inputs->coord[i];
    tx_range layers = {0, 0};
    if (tx_texture_is_flat_array(sampled->texture->type))
        layers = tx_layer_bounds(map->rules, inputs->coord[2], size[2]);
    if (sampled->cube)
        layers = tx_range_add(
            tx_range_multiply(tx_layer_bounds(map->rules, tx_point(inputs->cube), size[2] / 6), tx_point(6)),
            (tx_range){0, 5});
    for (read.layer = (int64_t)layers.low; read.layer <= (int64_t)layers.high; read.layer++)
        if (!sampled->cube || project_onto_face(map->rules, inputs, (int32_t)(read.layer % 6), read.coord))
            add_reads(map, image, inputs, &read, lods, out);
}

static void add_late_decoding(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                              const tx_range lods[2], tx_bounds *const out)
{
    tx_bounds codes;
    tx_bounds_clear(&codes);
    add_layers(map, &map->images[1], inputs, lods, &codes);
    for (int32_t i = 0; i < codes.count; i++) {
        for (int32_t c = 0; tx_channel_is_srgb(map->images[0].sampled.texture->format, c); c++) {
            tx_range *const range = &codes.boxes[i].channel[c];
            *range = tx_range_clamp(*range, 0, 1);
            *range = (tx_range){tx_srgb_decode(range->low), tx_srgb_decode(range->high)};
            *range = tx_range_widen(*range, tx_read_margin(map->rules, TX_FORMAT_SRGB8_A8, c, *range, 0));
        }
        tx_bounds_add(out, &codes.boxes[i]);
    }
    /* Decoding may also come between the reads and their blend, as it must where our shader blends a rip-map.
     */
    if (map->images[0].sampled.sampler.mip >= TX_MIP_LINEAR &&
        map->images[0].sampled.sampler.min == TX_FILTER_LINEAR && tx_max(lods[0].high, lods[1].high) > 0) {
        const tx_box between = tx_bounds_hull(out);
        tx_bounds_add(out, &between);
    }
}

static void bound_fetch(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                        tx_bounds *const out)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const double coord[3] = {inputs->coord[0].low, inputs->coord[1].low, inputs->coord[2].low};
    int64_t index[3];
    const tx_level *const level = tx_fetch_address(sampled, coord, inputs->lod, index);
    out->undefined = !level;
    if (!level)
        return;
    tx_tap_collector collector = map->images[0].start;
    tx_bounds found;
    found.count = 1;
    found.boxes[0] = tx_tap_bounds(&collector, level, index);
    add_margins(&collector, 0, &found, out);
}

static void bound_query(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                        tx_bounds *const out)
{
    const tx_range lod = tx_lod_bounds(map, inputs, 0),
                   depth = tx_lod_depth(&map->images[0].sampled, tx_clamped_lod_bounds(map, lod));
    const tx_level_rules *const levels = &map->rules->levels;
    const tx_range saturated = {tx_min(lod.low, levels->most_queried),
                                tx_max(lod.high, levels->least_queried)};
    tx_box box = {{depth, saturated, {0, 0}, {0, 0}}};
    out->clauses = TX_CLAUSE_BIT(TX_CLAUSE_QUERY);
    if (map->images[0].sampled.sampler.mip != TX_MIP_NEAREST) {
        tx_bounds_add(out, &box);
        return;
    }
    for (int32_t k = (int32_t)tx_nearest_wholes(depth).low; k <= (int32_t)tx_nearest_wholes(depth).high;
         k++) {
        box.channel[0] = tx_point(k);
        tx_bounds_add(out, &box);
    }
}

static void bound_extent(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                         tx_bounds *const out)
{
    double value[4];
    out->undefined = !tx_lookup_query_extent(&map->images[0].sampled, inputs->lod, value);
    out->clauses = TX_CLAUSE_BIT(TX_CLAUSE_EXTENT);
    tx_bounds_add(out, &(const tx_box){
                           {tx_point(value[0]), tx_point(value[1]), tx_point(value[2]), tx_point(value[3])}});
}

void tx_box_swizzle(const tx_judged_map *const map, tx_box *const box)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_box read = *box;
    const tx_range one = tx_range_widen(tx_point(1), tx_format_is_integer(sampled->texture->format)
                                                         ? 0
                                                         : map->rules->arithmetic.swizzled_one);
    int32_t sources[4];
    tx_swizzle_sources(sampled, sources);
    for (int c = 0; c < 4; c++)
        box->channel[c] = sources[c] >= 0              ? read.channel[sources[c]]
                          : sources[c] == TX_SHOWS_ONE ? one
                                                       : tx_point(0);
}

static bool is_defined(const tx_judged_map *const map, const tx_lookup_ranges *const inputs)
{
    const tx_texture *const texture = map->images[0].sampled.texture;
    const bool cube = map->images[0].sampled.cube,
               in_texels = map->images[0].sampled.read.operation == TX_OP_FETCH ||
                           map->images[0].sampled.sampler.unnormalized;
    double major = 0;
    for (int32_t i = 0; i < tx_texture_coords(texture->type); i++) {
        const double size =
            i < map->images[0].sampled.axes && !cube && !in_texels ? texture->levels[0].size[i] : 1;
        if (!tx_range_is_finite(inputs->coord[i]) ||
            tx_range_magnitude(inputs->coord[i]) * size >= (cube ? 0x1p60 : FARTHEST_TEXEL))
            return false;
        major = tx_max(major, tx_range_abs(inputs->coord[i]).low);
        /* A given gradient must be one whose square binary32 can hold; an interpolated one may be unknown. */
        if (inputs->has_gradients)
            for (int d = 0; d < 2; d++)
                if (isnan(inputs->gradient[d][i].low) || isnan(inputs->gradient[d][i].high) ||
                    tx_range_abs(inputs->gradient[d][i]).low > 0x1p40)
                    return false;
    }
    return isfinite(inputs->lod) && isfinite(inputs->bias) && isfinite(inputs->reference) &&
           fabs(inputs->cube) < FARTHEST_TEXEL && (!cube || major > 0x1p-60);
}

static void confine_results(const tx_judged_map *const map, tx_bounds *const out)
{
    const bool red_only = map->rules->may.reduce_red_only && map->images[0].sampled.sampler.reduction;
    for (tx_box *box = out->boxes; box < out->boxes + out->count; box++)
        for (int c = 0; c < 4; c++)
            box->channel[c] = red_only && c > 0 ? TX_ANY_VALUE
                                                : tx_range_clamp(box->channel[c], map->result_range.low,
                                                                 map->result_range.high);
}

void tx_lookup_bounds(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                      tx_bounds *const out)
{
    const tx_sampler *const sampler = &map->images[0].sampled.sampler;
    tx_bounds_clear(out);
    if (!is_defined(map, inputs)) {
        out->undefined = true;
    } else if (map->images[0].sampled.read.operation == TX_OP_FETCH) {
        bound_fetch(map, inputs, out);
    } else if (map->images[0].sampled.read.operation == TX_OP_QUERY_LOD) {
        bound_query(map, inputs, out);
    } else if (map->images[0].sampled.read.operation > TX_OP_QUERY_LOD) {
        bound_extent(map, inputs, out);
    } else {
        tx_range lods[2];
        for (int32_t i = 0; i < 2; i++)
            lods[i] = i && sampler->mip != TX_MIP_RIP
                          ? lods[0]
                          : tx_clamped_lod_bounds(map, tx_lod_bounds(map, inputs, i));
        add_layers(map, &map->images[0], inputs, lods, out);
        if (map->alternative == TX_DECODED_LATE)
            add_late_decoding(map, inputs, lods, out);
        if (map->alternative == TX_BORDER_SWAPPED)
            add_layers(map, &map->images[1], inputs, lods, out);
        if (inputs->has_gradients && (sampler->mip != TX_MIP_NONE || sampler->mag != sampler->min))
            out->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_SCALE);
    }
    out->clauses |= (map->compare ? TX_CLAUSE_BIT(TX_CLAUSE_COMPARE) : 0) |
                    (sampler->reduction ? TX_CLAUSE_BIT(TX_CLAUSE_MIN_MAX) : 0);
    for (int32_t i = 0; i < out->count && tx_texture_is_swizzled(map->images[0].sampled.texture); i++) {
        tx_box_swizzle(map, &out->boxes[i]);
        out->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_SWIZZLE);
    }
    confine_results(map, out);
    if (out->undefined)
        tx_bounds_give_up(out);
}
