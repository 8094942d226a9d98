/* Enumerates the discrete choices of a lookup (layer, face, filter, level) and adds the error of arithmetic.
 */
#include "conformance/envelope/lookup_bounds.h"
#include "reference/stages/lookup.h"
#include "reference/stages/units.h"

/* Past this, binary32 no longer tells neighbouring texels apart. */
#define FARTHEST_TEXEL 0x1p23

/* A device may swizzle the taps and then filter them, with weights whose sum is 1 only to binary32. */
#define SWIZZLED_ONE_ERROR 0x1p-20

static void measure_levels(const tx_rules *const rules, const tx_sampled_image *const sampled,
                           tx_box ranges[TX_MAX_LEVELS])
{
    for (int32_t k = sampled->base; k <= sampled->last; k++) {
        const tx_level *const level = &sampled->texture->levels[k];
        tx_tap_collector collector = {.rules = rules, .sampled = sampled, .taps = tx_box_of(TX_NO_VALUE)};
        for (int64_t i = 0; i < (int64_t)tx_level_texel_count(level); i++)
            tx_tap_bounds(&collector, level,
                          (const int64_t[3]){i % level->size[0], i / level->size[0] % level->size[1],
                                             i / level->size[0] / level->size[1]});
        for (int32_t i = 0; i < sampled->axes; i++)
            tx_tap_bounds(&collector, level, (const int64_t[3]){-(i == 0), -(i == 1), -(i == 2)});
        ranges[k] = collector.undefined ? tx_box_of(TX_ANY_VALUE) : collector.taps;
    }
}

void tx_judged_map_init(tx_judged_map *const map, const tx_rules *const rules,
                        const tx_texture *const texture, const tx_sampler *const sampler,
                        const tx_read *const read)
{
    map->rules = rules;
    map->cache = NULL;
    map->sampled = tx_sampled_image_make(texture, sampler, read);
    map->compare = sampler->compare;
    map->sampled.sampler.compare = TX_TAP_COMPARE_NONE;
    if (tx_sampler_is_anisotropic(sampler))
        measure_levels(rules, &map->sampled, map->level_range[0]);
    map->may_decode_late = tx_channel_is_srgb(texture->format, 0) && tx_rules_are_gl(rules) &&
                           !tx_rules_are_strict(rules) && map->sampled.read.operation == TX_OP_SAMPLE;
    if (!map->may_decode_late)
        return;
    map->encoded_texture = *texture;
    map->encoded_texture.format = tx_format_without_srgb(texture->format);
    tx_sampler encoded = *sampler;
    for (int c = 0; c < 3; c++)
        encoded.border[c] = (float)tx_linear_to_srgb(sampler->border[c]);
    map->encoded = tx_sampled_image_make(&map->encoded_texture, &encoded, read);
    if (tx_sampler_is_anisotropic(sampler))
        measure_levels(rules, &map->encoded, map->level_range[1]);
}

tx_lookup_ranges tx_lookup_ranges_of(const tx_lookup *const lookup, const bool implicit)
{
    tx_lookup_ranges inputs = {.lod = lookup->lod,
                               .bias = lookup->bias,
                               .cube = lookup->cube,
                               .reference = lookup->reference,
                               .has_gradients = lookup->has_gradients != 0,
                               .implicit = implicit};
    for (int i = 0; i < 3; i++) {
        inputs.coord[i] = tx_point(lookup->coord[i]);
        /* The shader adds the gradients to the coordinate, and the driver subtracts them out again. */
        const double rounding =
            implicit ? 0x1p-22 * (fabsf(lookup->coord[i]) + fabsf(lookup->ddx[i]) + fabsf(lookup->ddy[i]))
                     : 0;
        inputs.gradient[0][i] = tx_range_widen(tx_point(lookup->ddx[i]), rounding);
        inputs.gradient[1][i] = tx_range_widen(tx_point(lookup->ddy[i]), rounding);
    }
    return inputs;
}

/* Both rules for a tie are legal, in choosing a level and, outside OpenCL, a layer. */
static tx_range nearest_wholes(const tx_range x)
{
    return (tx_range){ceil(x.low - 0.5), floor(x.high + 0.5)};
}

/* Takes in the weights of a device that rushes through the middle of the blend ("brilinear"). */
static tx_range steepened(const tx_range weight, const double slope)
{
    const tx_range steep = {0.5 + slope * (weight.low - 0.5), 0.5 + slope * (weight.high - 0.5)};
    return tx_range_clamp(slope > 1 ? tx_range_hull(weight, steep) : weight, 0, 1);
}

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
        const bool any_weight = collector->compare && !tx_rules_are_strict(collector->rules);
        const tx_range weight = any_weight ? (tx_range){0, 1}
                                           : steepened(tx_range_add(depth, tx_point((double)-k)),
                                                       collector->rules->lod.mip_slope);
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
    const tx_range depth = tx_lod_depth(sampled, lod), levels = nearest_wholes(depth);
    const int32_t within_level = filter == TX_FILTER_LINEAR ? sampled->axes : 0;
    if (depth.high > 0)
        collector->topics |= TX_TOPIC_BIT(TX_TOPIC_LEVEL);
    if (sampled->sampler.mip == TX_MIP_LINEAR && depth.high > floor(depth.low)) {
        add_mip_blends(collector, depth, filter, out);
        return within_level + 1;
    }
    for (int32_t k = (int32_t)levels.low; k <= (int32_t)levels.high; k++)
        tx_filter_bounds(collector, &sampled->texture->levels[sampled->base + k], filter, out);
    return within_level;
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
    const tx_range span = levels[axis];
    int64_t k = at[axis] = tx_floor(span.low);
    tx_box left = rip_box(collector, levels, filter, axis - 1, at),
           result = span.high > (double)k ? tx_box_of(TX_NO_VALUE) : left;
    for (; (double)k < span.high; k++) {
        at[axis] = k + 1;
        const tx_box right = rip_box(collector, levels, filter, axis - 1, at);
        tx_box_include_mix(&result, &left, &right, tx_max(span.low - (double)k, 0));
        tx_box_include_mix(&result, &left, &right, tx_min(span.high - (double)k, 1));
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
    /* Our shader's four weights and their sum, in binary32. */
    for (int c = 0; c < 4; c++)
        box.channel[c] =
            tx_range_widen(box.channel[c], 0x1p-19 * tx_range_magnitude(collector->taps.channel[c]));
    tx_bounds_add(out, &box);
    return filter == TX_FILTER_LINEAR ? 2 : 0;
}

static void add_found(const tx_tap_collector *const collector, const tx_box *const boxes, const int32_t count,
                      tx_bounds *const out)
{
    for (int32_t i = 0; i < count; i++)
        tx_bounds_add(out, &boxes[i]);
    out->topics |= collector->topics | TX_TOPIC_BIT(TX_TOPIC_CONVERSION);
    out->undefined = out->undefined || collector->undefined;
}

static void add_margins(const tx_tap_collector *const collector, const int32_t stages, tx_bounds *const found,
                        tx_bounds *const out)
{
    const tx_sampled_image *const sampled = collector->sampled;
    /* The results of comparisons are filtered as 8-bit codes are. */
    const tx_format format = collector->compare ? TX_FORMAT_R8 : sampled->texture->format;
    for (int32_t c = 0; c < 4; c++) {
        const int32_t source = sampled->read.operation == TX_OP_GATHER ? sampled->read.component : c;
        const tx_range taps = collector->taps.channel[source];
        double margin = tx_read_margin(collector->rules, format, source, taps, stages);
        /* A blend of levels in fixed point may round even when one weight is 0. */
        if (stages == 0 && sampled->read.operation == TX_OP_SAMPLE && sampled->sampler.mip == TX_MIP_LINEAR &&
            !tx_rules_are_strict(collector->rules) && !tx_format_is_float(format) &&
            source < tx_format_describe(format)->channels && tx_format_describe(format)->bits[source] >= 8 &&
            tx_range_is_finite(taps))
            margin += collector->rules->arithmetic.filter_codes *
                      tx_code_size(format, source, tx_range_magnitude(taps));
        /* Splitting weights along a third axis takes four roundings, where the second takes two. An 8-bit
         * format's codes already cover that. */
        if (sampled->axes == 3 && stages >= 3 && tx_format_describe(format)->bits[source] > 8 &&
            tx_range_is_finite(taps))
            margin += collector->rules->arithmetic.filter_codes * (taps.high - taps.low) / 256;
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

/* Up to GL 4.1, a linear magnifier beside a nearest mipmapped minifier serves until LOD 0.5. */
static double last_magnified_lod(const tx_rules *const rules, const tx_sampler *const sampler)
{
    const bool mipmapped = sampler->mip == TX_MIP_NEAREST || sampler->mip == TX_MIP_LINEAR;
    return tx_rules_are_gl(rules) && !tx_rules_are_strict(rules) && mipmapped &&
                   sampler->mag == TX_FILTER_LINEAR && sampler->min == TX_FILTER_NEAREST
               ? 0.5
               : 0;
}

static void add_reads(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                      const tx_tap_collector *const start, const tx_range lods[2], tx_bounds *const out)
{
    const tx_sampled_image *const sampled = start->sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    if (sampler->max_anisotropy > 1) {
        tx_tap_collector collector = *start;
        const tx_box box = tx_anisotropic_bounds(map, inputs, &collector, lods[0]);
        add_found(&collector, &box, 1, out);
        return;
    }
    const bool may_magnify = tx_max(lods[0].low, lods[1].low) <= last_magnified_lod(map->rules, sampler),
               may_minify = lods[0].high > 0 || lods[1].high > 0;
    const bool one_pass = sampler->mag == sampler->min || sampled->read.operation == TX_OP_GATHER;
    for (int minified = one_pass || !may_magnify; minified <= (one_pass || may_minify); minified++) {
        const tx_filter filter = minified ? sampler->min : sampler->mag;
        const tx_range chosen[2] = {minified ? lods[0] : tx_point(0), minified ? lods[1] : tx_point(0)};
        tx_tap_collector collector = *start;
        tx_bounds found;
        int32_t stages = 0;
        found.count = 0;
        if (sampled->read.operation == TX_OP_GATHER)
            tx_gather_bounds(&collector, &sampled->texture->levels[sampled->base], &found);
        else if (sampler->mip == TX_MIP_RIP)
            stages = add_rip(&collector, chosen, filter, &found);

        else
            stages = add_levels(&collector, chosen[0], filter, &found);
        if (!one_pass && filter == TX_FILTER_NEAREST)
            add_shared_path(start, sampler->mip == TX_MIP_RIP ? tx_point(0) : chosen[0], &found);
        add_margins(&collector, stages, &found, out);
    }
}

static tx_range layers_of(const tx_rules *const rules, const tx_range coord, const int32_t count)
{
    if (rules->api == TX_API_OPENCL)
        return (tx_range){tx_array_layer(coord.low, count), tx_array_layer(coord.high, count)};
    /* floor(a + 1/2) in binary32 may round up from just below a tie. */
    const tx_range up = tx_range_clamp(
        nearest_wholes(tx_range_widen(coord, 0x1p-23 * (1 + tx_range_magnitude(coord)))), 0, count - 1);
    return (tx_range){coord.low == coord.high ? tx_array_layer(coord.low, count) : up.low, up.high};
}

/* Sets the coordinates on a face, or returns false if the direction cannot select it. */
static bool project_onto_face(const tx_lookup_ranges *const inputs, const int32_t face,
                              tx_tap_collector *const collector)
{
    const tx_cube_frame *const frame = &tx_cube_frames[face];
    if (!tx_face_possible(inputs->coord, face,
                          collector->rules->arithmetic.relative + 2 * collector->rules->position.direction))
        return false;
    for (int i = 0; i < 2; i++) {
        const tx_range along = tx_range_divide(inputs->coord[frame->axis[i]], inputs->coord[frame->axis[2]]);
        const tx_range centred =
            tx_range_multiply(tx_range_clamp(along, -1, 1), tx_point(0.5 * frame->sign[i] * frame->sign[2]));
        collector->coord[i] = tx_range_add(centred, tx_point(0.5));
    }
    return true;
}

static void add_layers(const tx_judged_map *const map, const tx_sampled_image *const sampled,
                       const tx_lookup_ranges *const inputs, const tx_range lods[2], tx_bounds *const out)
{
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    tx_tap_collector collector = {.rules = map->rules,
                                  .sampled = sampled,
                                  .cache = sampled == &map->sampled ? map->cache : NULL,
                                  .compare = map->compare,
                                  .reference = inputs->reference,
                                  .taps = tx_box_of(TX_NO_VALUE)};
    for (int i = 0; i < 3; i++)
        collector.coord[i] = sampled->sampler.unnormalized
                                 ? tx_range_divide(inputs->coord[i], tx_point(size[i]))
                                 : inputs->coord[i];
    tx_range layers = {0, 0};
    if (tx_texture_is_flat_array(sampled->texture->type))
        layers = layers_of(map->rules, inputs->coord[2], size[2]);
    if (sampled->cube)
        layers = tx_range_add(
            tx_range_multiply(layers_of(map->rules, tx_point(inputs->cube), size[2] / 6), tx_point(6)),
            (tx_range){0, 5});
    for (collector.layer = (int64_t)layers.low; collector.layer <= (int64_t)layers.high; collector.layer++)
        if (!sampled->cube || project_onto_face(inputs, (int32_t)(collector.layer % 6), &collector))
            add_reads(map, inputs, &collector, lods, out);
}

static void add_late_decoding(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                              const tx_range lods[2], tx_bounds *const out)
{
    tx_bounds codes;
    tx_bounds_clear(&codes);
    add_layers(map, &map->encoded, inputs, lods, &codes);
    for (int32_t i = 0; i < codes.count; i++) {
        for (int32_t c = 0; tx_channel_is_srgb(map->sampled.texture->format, c); c++) {
            tx_range *const range = &codes.boxes[i].channel[c];
            *range = (tx_range){tx_srgb_to_linear(range->low), tx_srgb_to_linear(range->high)};
            *range = tx_range_widen(*range, tx_read_margin(map->rules, TX_FORMAT_SRGB8_A8, c, *range, 0));
        }
        tx_bounds_add(out, &codes.boxes[i]);
    }
    /* Decoding may also come between the reads and their blend, as it must where our shader blends a rip-map.
     */
    if (map->sampled.sampler.mip >= TX_MIP_LINEAR && map->sampled.sampler.min == TX_FILTER_LINEAR &&
        tx_max(lods[0].high, lods[1].high) > 0) {
        const tx_box between = tx_bounds_hull(out);
        tx_bounds_add(out, &between);
    }
}

static void bound_fetch(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                        tx_bounds *const out)
{
    const tx_sampled_image *const sampled = &map->sampled;
    const tx_wide_lookup lookup = {
        .coord = {{inputs->coord[0].low, 0}, {inputs->coord[1].low, 0}, {inputs->coord[2].low, 0}},
        .lod = inputs->lod};
    int64_t index[3];
    const tx_level *const level = tx_lookup_fetch_address(sampled, &lookup, index);
    out->undefined = !level;
    if (!level)
        return;
    tx_tap_collector collector = {.rules = map->rules, .sampled = sampled, .taps = tx_box_of(TX_NO_VALUE)};
    tx_bounds found = {.count = 1};
    found.boxes[0] = tx_tap_bounds(&collector, level, index);
    add_margins(&collector, 0, &found, out);
}

static void bound_query(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                        tx_bounds *const out)
{
    const tx_range lod = tx_lod_bounds(map, inputs, 0),
                   depth = tx_lod_depth(&map->sampled, tx_clamped_lod_bounds(map, lod));
    /* A fixed-point LOD saturates; 4.8 is the narrowest format that holds a full chain. */
    const tx_range saturated = {tx_min(lod.low, 15), tx_max(lod.high, -8)};
    tx_box box = {{depth, saturated, {0, 0}, {0, 0}}};
    out->topics = TX_TOPIC_BIT(TX_TOPIC_QUERY);
    if (map->sampled.sampler.mip != TX_MIP_NEAREST) {
        tx_bounds_add(out, &box);
        return;
    }
    for (int32_t k = (int32_t)nearest_wholes(depth).low; k <= (int32_t)nearest_wholes(depth).high; k++) {
        box.channel[0] = tx_point(k);
        tx_bounds_add(out, &box);
    }
}

static void bound_extent(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                         tx_bounds *const out)
{
    double value[4];
    out->undefined = !tx_lookup_query_extent(&map->sampled, inputs->lod, value);
    out->topics = TX_TOPIC_BIT(TX_TOPIC_EXTENT);
    tx_bounds_add(out, &(const tx_box){
                           {tx_point(value[0]), tx_point(value[1]), tx_point(value[2]), tx_point(value[3])}});
}

static void swizzle(const tx_sampled_image *const sampled, tx_bounds *const bounds)
{
    int32_t sources[4];
    tx_swizzle_sources(sampled, sources);
    for (int32_t i = 0; i < bounds->count; i++) {
        const tx_box read = bounds->boxes[i];
        for (int c = 0; c < 4; c++)
            bounds->boxes[i].channel[c] =
                sources[c] < 0 ? tx_range_widen(tx_point(sources[c] == TX_SHOWS_ONE),
                                                sources[c] == TX_SHOWS_ONE &&
                                                        !tx_format_is_integer(sampled->texture->format)
                                                    ? SWIZZLED_ONE_ERROR
                                                    : 0)
                               : read.channel[sources[c]];
    }
    bounds->topics |= TX_TOPIC_BIT(TX_TOPIC_SWIZZLE);
}

static bool is_defined(const tx_judged_map *const map, const tx_lookup_ranges *const inputs)
{
    const tx_texture *const texture = map->sampled.texture;
    const bool cube = map->sampled.cube,
               in_texels = map->sampled.read.operation == TX_OP_FETCH || map->sampled.sampler.unnormalized;
    double major = 0;
    for (int32_t i = 0; i < tx_texture_coords(texture->type); i++) {
        const double size = i < map->sampled.axes && !cube && !in_texels ? texture->levels[0].size[i] : 1;
        if (!tx_range_is_finite(inputs->coord[i]) ||
            tx_range_magnitude(inputs->coord[i]) * size >= (cube ? 0x1p60 : FARTHEST_TEXEL))
            return false;
        major = tx_max(major, tx_range_abs(inputs->coord[i]).low);
        /* A given gradient must be one whose square binary32 can hold; an interpolated one may be unknown. */
        for (int d = 0; d < 2 && inputs->has_gradients; d++)
            if (isnan(inputs->gradient[d][i].low) || isnan(inputs->gradient[d][i].high) ||
                tx_range_abs(inputs->gradient[d][i]).low > 0x1p40)
                return false;
    }
    return isfinite(inputs->lod) && isfinite(inputs->bias) && isfinite(inputs->reference) &&
           fabs(inputs->cube) < FARTHEST_TEXEL && (!cube || major > 0x1p-60);
}

void tx_lookup_bounds(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                      tx_bounds *const out)
{
    const tx_sampler *const sampler = &map->sampled.sampler;
    tx_bounds_clear(out);
    if (!is_defined(map, inputs)) {
        out->undefined = true;
    } else if (map->sampled.read.operation == TX_OP_FETCH) {
        bound_fetch(map, inputs, out);
    } else if (map->sampled.read.operation == TX_OP_QUERY_LOD) {
        bound_query(map, inputs, out);
    } else if (map->sampled.read.operation > TX_OP_QUERY_LOD) {
        bound_extent(map, inputs, out);
    } else {
        tx_range lods[2];
        for (int32_t i = 0; i < 2; i++)
            lods[i] = i && sampler->mip != TX_MIP_RIP
                          ? lods[0]
                          : tx_clamped_lod_bounds(map, tx_lod_bounds(map, inputs, i));
        add_layers(map, &map->sampled, inputs, lods, out);
        if (map->may_decode_late)
            add_late_decoding(map, inputs, lods, out);
        if (inputs->has_gradients && (sampler->mip != TX_MIP_NONE || sampler->mag != sampler->min))
            out->topics |= TX_TOPIC_BIT(TX_TOPIC_SCALE);
    }
    out->topics |= (map->compare ? TX_TOPIC_BIT(TX_TOPIC_COMPARE) : 0) |
                   (sampler->reduction ? TX_TOPIC_BIT(TX_TOPIC_MIN_MAX) : 0);
    if (tx_texture_is_swizzled(map->sampled.texture))
        swizzle(&map->sampled, out);
    if (out->undefined)
        tx_bounds_give_up(out);
}
