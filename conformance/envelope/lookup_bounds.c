/* Enumerates the discrete choices of a lookup (layer, face, filter, level) and adds the error of arithmetic.
 */
#include "lookup_bounds.h"
#include "site.h"
#include "units.h"

#include <string.h>

/* Past this, binary32 no longer tells neighbouring texels apart. */
#define FARTHEST_TEXEL 0x1p23

static void measure_levels(const tx_rules *const rules, const tx_view *const view,
                           tx_box ranges[TX_MAX_LEVELS])
{
    for (int32_t k = view->base; k <= view->last; k++) {
        const tx_level *const level = &view->texture->levels[k];
        tx_reading reading = {.rules = rules, .view = view, .taps = tx_box_of(TX_NO_VALUE)};
        for (int64_t i = 0; i < (int64_t)tx_level_texel_count(level); i++)
            tx_reading_tap(&reading, level,
                           (const int64_t[3]){i % level->size[0], i / level->size[0] % level->size[1],
                                              i / level->size[0] / level->size[1]});
        for (int32_t i = 0; i < view->axes; i++)
            tx_reading_tap(&reading, level, (const int64_t[3]){-(i == 0), -(i == 1), -(i == 2)});
        ranges[k] = reading.undefined ? tx_box_of(TX_ANY_VALUE) : reading.taps;
    }
}

void tx_judged_map_init(tx_judged_map *const map, const tx_rules *const rules,
                        const tx_texture *const texture, const tx_sampler *const sampler,
                        const tx_read *const read)
{
    map->rules = rules;
    map->view = tx_view_make(texture, sampler, read);
    if (tx_sampler_is_anisotropic(sampler))
        measure_levels(rules, &map->view, map->level_range[0]);
    map->may_decode_late = texture->format == TX_FORMAT_SRGB8_A8 && tx_rules_are_gl(rules) &&
                           !tx_rules_are_strict(rules) && map->view.read.operation == TX_OP_SAMPLE;
    if (!map->may_decode_late)
        return;
    map->encoded_texture = *texture;
    map->encoded_texture.format = TX_FORMAT_RGBA8;
    tx_sampler encoded = *sampler;
    for (int c = 0; c < 3; c++)
        encoded.border[c] = (float)tx_linear_to_srgb(sampler->border[c]);
    map->encoded = tx_view_make(&map->encoded_texture, &encoded, read);
    if (tx_sampler_is_anisotropic(sampler))
        measure_levels(rules, &map->encoded, map->level_range[1]);
}

tx_query tx_query_from_lookup(const tx_lookup *const lookup, const bool implicit)
{
    tx_query query = {.lod = lookup->lod,
                      .bias = lookup->bias,
                      .has_gradients = lookup->has_gradients != 0,
                      .implicit = implicit};
    for (int i = 0; i < 3; i++) {
        query.coord[i] = tx_point(lookup->coord[i]);
        /* The shader adds the gradients to the coordinate, and the driver subtracts them out again. */
        const double rounding =
            implicit ? 0x1p-22 * (fabsf(lookup->coord[i]) + fabsf(lookup->ddx[i]) + fabsf(lookup->ddy[i]))
                     : 0;
        query.gradient[0][i] = tx_range_widen(tx_point(lookup->ddx[i]), rounding);
        query.gradient[1][i] = tx_range_widen(tx_point(lookup->ddy[i]), rounding);
    }
    return query;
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

static void add_mip_blends(tx_reading *const reading, const tx_range depth, const tx_filter filter,
                           tx_bounds *const out)
{
    const tx_level *const levels = reading->view->texture->levels + reading->view->base;
    tx_bounds pair[2];
    int64_t k = tx_floor(depth.low);
    pair[k & 1].count = 0;
    tx_reading_filter(reading, &levels[k], filter, &pair[k & 1]);
    for (; (double)k < depth.high; k++) {
        const tx_bounds *const fine = &pair[k & 1];
        tx_bounds *const coarse = &pair[~k & 1];
        coarse->count = 0;
        tx_reading_filter(reading, &levels[k + 1], filter, coarse);
        const tx_range weight =
            steepened(tx_range_add(depth, tx_point((double)-k)), reading->rules->lod.mip_slope);
        for (int32_t i = 0; i < fine->count * coarse->count; i++) {
            tx_box box = tx_box_of(TX_NO_VALUE);
            tx_box_include_mix(&box, &fine->boxes[i % fine->count], &coarse->boxes[i / fine->count],
                               weight.low);
            tx_box_include_mix(&box, &fine->boxes[i % fine->count], &coarse->boxes[i / fine->count],
                               weight.high);
            tx_bounds_add(out, &box);
        }
    }
}

/* Each of these adds boxes, and returns how many linear stages made them. */

static int32_t add_levels(tx_reading *const reading, const tx_range lod, const tx_filter filter,
                          tx_bounds *const out)
{
    const tx_view *const view = reading->view;
    const tx_range depth = tx_lod_depth(view, lod), levels = nearest_wholes(depth);
    const int32_t within_level = filter == TX_FILTER_LINEAR ? view->axes : 0;
    if (depth.high > 0)
        reading->topics |= TX_TOPIC_BIT(TX_TOPIC_LEVEL);
    if (view->sampler.mip == TX_MIP_LINEAR && depth.high > floor(depth.low)) {
        add_mip_blends(reading, depth, filter, out);
        return within_level + 1;
    }
    for (int32_t k = (int32_t)levels.low; k <= (int32_t)levels.high; k++)
        tx_reading_filter(reading, &view->texture->levels[view->base + k], filter, out);
    return within_level;
}

/* Blends along `axis` of the rip-map's grid, and below it along the other. */
static tx_box rip_box(tx_reading *const reading, const tx_range levels[2], const tx_filter filter,
                      const int32_t axis, int64_t at[2])
{
    const tx_texture *const texture = reading->view->texture;
    if (axis < 0) {
        tx_bounds reads;
        reads.count = 0;
        tx_reading_filter(reading, &texture->rip[at[1] * texture->rip_count[0] + at[0]], filter, &reads);
        return tx_bounds_hull(&reads);
    }
    const tx_range span = levels[axis];
    int64_t k = at[axis] = tx_floor(span.low);
    tx_box left = rip_box(reading, levels, filter, axis - 1, at),
           result = span.high > (double)k ? tx_box_of(TX_NO_VALUE) : left;
    for (; (double)k < span.high; k++) {
        at[axis] = k + 1;
        const tx_box right = rip_box(reading, levels, filter, axis - 1, at);
        tx_box_include_mix(&result, &left, &right, tx_max(span.low - (double)k, 0));
        tx_box_include_mix(&result, &left, &right, tx_min(span.high - (double)k, 1));
        left = right;
    }
    return result;
}

static int32_t add_rip(tx_reading *const reading, const tx_range lods[2], const tx_filter filter,
                       tx_bounds *const out)
{
    const tx_view *const view = reading->view;
    tx_range levels[2];
    for (int i = 0; i < 2; i++) {
        const int32_t last = tx_imin(view->last, view->texture->rip_count[i] - 1),
                      base = tx_imin(view->base, last);
        levels[i] = tx_range_add(tx_range_clamp(lods[i], 0, last - base), tx_point(base));
    }
    tx_box box = rip_box(reading, levels, filter, 1, (int64_t[2]){0, 0});
    /* Our shader's four weights and their sum, in binary32. */
    for (int c = 0; c < 4; c++)
        box.channel[c] = tx_range_widen(box.channel[c], 0x1p-19 * tx_range_reach(reading->taps.channel[c]));
    tx_bounds_add(out, &box);
    return filter == TX_FILTER_LINEAR ? 2 : 0;
}

static void add_found(const tx_reading *const reading, const tx_box *const boxes, const int32_t count,
                      tx_bounds *const out)
{
    for (int32_t i = 0; i < count; i++)
        tx_bounds_add(out, &boxes[i]);
    out->topics |= reading->topics | TX_TOPIC_BIT(TX_TOPIC_CONVERSION);
    out->undefined = out->undefined || reading->undefined;
}

static void add_margins(const tx_reading *const reading, const int32_t stages, tx_bounds *const found,
                        tx_bounds *const out)
{
    const tx_view *const view = reading->view;
    const tx_format format = view->texture->format;
    for (int32_t c = 0; c < 4; c++) {
        const int32_t source = view->read.operation == TX_OP_GATHER ? view->read.component : c;
        const tx_range taps = reading->taps.channel[source];
        double margin = tx_read_margin(reading->rules, format, source, taps, stages);
        /* Splitting weights along a third axis takes four roundings, where the second takes two. An 8-bit
         * format's codes already cover that. */
        if (view->axes == 3 && stages >= 3 && tx_format_describe(format)->bits[source] > 8 &&
            tx_range_is_finite(taps))
            margin += reading->rules->arithmetic.filter_codes * (taps.high - taps.low) / 256;
        for (int32_t i = 0; i < found->count; i++)
            found->boxes[i].channel[c] = tx_range_widen(found->boxes[i].channel[c], margin);
    }
    add_found(reading, found->boxes, found->count, out);
}

/* A sampler with unlike filters may do nearest as a linear read with weights of 0 and 1, whose rounding is
 * relative to the neighbours too. */
static void add_shared_path(const tx_reading *const start, const tx_range lod, tx_bounds *const found)
{
    tx_reading linear = *start;
    tx_bounds unused;
    unused.count = 0;
    add_levels(&linear, lod, TX_FILTER_LINEAR, &unused);
    for (int32_t i = 0; i < 4 * found->count; i++) {
        tx_range *const range = &found->boxes[i / 4].channel[i % 4];
        *range = tx_range_widen(*range, start->view->axes * start->rules->arithmetic.relative *
                                            tx_range_reach(linear.taps.channel[i % 4]));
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

static void add_reads(const tx_judged_map *const map, const tx_query *const query,
                      const tx_reading *const start, const tx_range lods[2], tx_bounds *const out)
{
    const tx_view *const view = start->view;
    const tx_sampler *const sampler = &view->sampler;
    if (sampler->max_anisotropy > 1) {
        tx_reading reading = *start;
        const tx_box box = tx_anisotropic_bounds(map, query, &reading, lods[0]);
        add_found(&reading, &box, 1, out);
        return;
    }
    const bool may_magnify = tx_max(lods[0].low, lods[1].low) <= last_magnified_lod(map->rules, sampler),
               may_minify = lods[0].high > 0 || lods[1].high > 0;
    const bool one_pass = sampler->mag == sampler->min || view->read.operation == TX_OP_GATHER;
    for (int minified = one_pass || !may_magnify; minified <= (one_pass || may_minify); minified++) {
        const tx_filter filter = minified ? sampler->min : sampler->mag;
        const tx_range chosen[2] = {minified ? lods[0] : tx_point(0), minified ? lods[1] : tx_point(0)};
        tx_reading reading = *start;
        tx_bounds found;
        int32_t stages = 0;
        found.count = 0;
        if (view->read.operation == TX_OP_GATHER)
            tx_reading_gather(&reading, &view->texture->levels[view->base], &found);
        else if (sampler->mip == TX_MIP_RIP)
            stages = add_rip(&reading, chosen, filter, &found);

        else
            stages = add_levels(&reading, chosen[0], filter, &found);
        if (!one_pass && filter == TX_FILTER_NEAREST)
            add_shared_path(start, sampler->mip == TX_MIP_RIP ? tx_point(0) : chosen[0], &found);
        add_margins(&reading, stages, &found, out);
    }
}

static tx_range layers_of(const tx_rules *const rules, const tx_range coord, const int32_t count)
{
    if (rules->api == TX_API_OPENCL)
        return (tx_range){tx_array_layer(coord.low, count), tx_array_layer(coord.high, count)};
    /* floor(a + 1/2) in binary32 may round up from just below a tie. */
    const tx_range up = tx_range_clamp(
        nearest_wholes(tx_range_widen(coord, 0x1p-23 * (1 + tx_range_reach(coord)))), 0, count - 1);
    return (tx_range){coord.low == coord.high ? tx_array_layer(coord.low, count) : up.low, up.high};
}

static void add_layers(const tx_judged_map *const map, const tx_view *const view, const tx_query *const query,
                       const tx_range lods[2], tx_bounds *const out)
{
    const tx_texture *const texture = view->texture;
    tx_reading reading = {.rules = map->rules, .view = view, .taps = tx_box_of(TX_NO_VALUE)};
    memcpy(reading.coord, query->coord, sizeof reading.coord);
    tx_range layers = {0, texture->type == TX_TEXTURE_CUBE ? 5 : 0};
    if (texture->type == TX_TEXTURE_2D_ARRAY)
        layers = layers_of(map->rules, query->coord[2], texture->levels[0].size[2]);
    for (reading.layer = (int64_t)layers.low; reading.layer <= (int64_t)layers.high; reading.layer++) {
        if (texture->type == TX_TEXTURE_CUBE) {
            const tx_cube_frame *const frame = &tx_cube_frames[reading.layer];
            if (!tx_face_possible(query->coord, (int32_t)reading.layer,
                                  map->rules->arithmetic.relative + 2 * map->rules->position.direction))
                continue;
            for (int i = 0; i < 2; i++) {
                const tx_range along =
                    tx_range_divide(query->coord[frame->axis[i]], query->coord[frame->axis[2]]);
                const tx_range centred = tx_range_multiply(tx_range_clamp(along, -1, 1),
                                                           tx_point(0.5 * frame->sign[i] * frame->sign[2]));
                reading.coord[i] = tx_range_add(centred, tx_point(0.5));
            }
        }
        add_reads(map, query, &reading, lods, out);
    }
}

static void add_late_decoding(const tx_judged_map *const map, const tx_query *const query,
                              const tx_range lods[2], tx_bounds *const out)
{
    tx_bounds codes;
    tx_bounds_clear(&codes);
    add_layers(map, &map->encoded, query, lods, &codes);
    for (int32_t i = 0; i < codes.count; i++) {
        for (int32_t c = 0; c < 3; c++) {
            tx_range *const range = &codes.boxes[i].channel[c];
            *range = (tx_range){tx_srgb_to_linear(range->low), tx_srgb_to_linear(range->high)};
            *range = tx_range_widen(*range, tx_read_margin(map->rules, TX_FORMAT_SRGB8_A8, c, *range, 0));
        }
        tx_bounds_add(out, &codes.boxes[i]);
    }
}

static void bound_fetch(const tx_judged_map *const map, const tx_query *const query, tx_bounds *const out)
{
    const tx_view *const view = &map->view;
    const tx_site site = {
        .coord = {{query->coord[0].low, 0}, {query->coord[1].low, 0}, {query->coord[2].low, 0}},
        .lod = query->lod};
    int64_t index[3];
    const tx_level *const level = tx_site_fetch_address(view, &site, index);
    out->undefined = !level;
    if (!level)
        return;
    tx_reading reading = {.rules = map->rules, .view = view, .taps = tx_box_of(TX_NO_VALUE)};
    tx_bounds found = {.count = 1};
    found.boxes[0] = tx_reading_tap(&reading, level, index);
    add_margins(&reading, 0, &found, out);
}

static void bound_query(const tx_judged_map *const map, const tx_query *const query, tx_bounds *const out)
{
    const tx_range lod = tx_query_lod(map, query, 0),
                   depth = tx_lod_depth(&map->view, tx_lod_settle(map, lod));
    /* A fixed-point LOD saturates; 4.8 is the narrowest format that holds a full chain. */
    const tx_range saturated = {tx_min(lod.low, 15), tx_max(lod.high, -8)};
    tx_box box = {{depth, saturated, {0, 0}, {0, 0}}};
    out->topics = TX_TOPIC_BIT(TX_TOPIC_QUERY);
    if (map->view.sampler.mip != TX_MIP_NEAREST) {
        tx_bounds_add(out, &box);
        return;
    }
    for (int32_t k = (int32_t)nearest_wholes(depth).low; k <= (int32_t)nearest_wholes(depth).high; k++) {
        box.channel[0] = tx_point(k);
        tx_bounds_add(out, &box);
    }
}

static bool is_defined(const tx_judged_map *const map, const tx_query *const query)
{
    const tx_texture *const texture = map->view.texture;
    const bool cube = texture->type == TX_TEXTURE_CUBE;
    double major = 0;
    for (int32_t i = 0; i < tx_texture_coords(texture->type); i++) {
        const double size = i < map->view.axes && !cube && map->view.read.operation != TX_OP_FETCH
                                ? texture->levels[0].size[i]
                                : 1;
        if (!tx_range_is_finite(query->coord[i]) ||
            tx_range_reach(query->coord[i]) * size >= (cube ? 0x1p60 : FARTHEST_TEXEL))
            return false;
        major = tx_max(major, tx_range_abs(query->coord[i]).low);
        /* A given gradient must be one whose square binary32 can hold; an interpolated one may be unknown. */
        for (int d = 0; d < 2 && query->has_gradients; d++)
            if (isnan(query->gradient[d][i].low) || isnan(query->gradient[d][i].high) ||
                tx_range_abs(query->gradient[d][i]).low > 0x1p40)
                return false;
    }
    return isfinite(query->lod) && isfinite(query->bias) && (!cube || major > 0x1p-60);
}

void tx_lookup_bounds(const tx_judged_map *const map, const tx_query *const query, tx_bounds *const out)
{
    const tx_sampler *const sampler = &map->view.sampler;
    tx_bounds_clear(out);
    if (!is_defined(map, query)) {
        out->undefined = true;
    } else if (map->view.read.operation == TX_OP_FETCH) {
        bound_fetch(map, query, out);
    } else if (map->view.read.operation == TX_OP_QUERY_LOD) {
        bound_query(map, query, out);
    } else {
        tx_range lods[2];
        for (int32_t i = 0; i < 2; i++)
            lods[i] =
                i && sampler->mip != TX_MIP_RIP ? lods[0] : tx_lod_settle(map, tx_query_lod(map, query, i));
        add_layers(map, &map->view, query, lods, out);
        if (map->may_decode_late)
            add_late_decoding(map, query, lods, out);
        if (query->has_gradients && (sampler->mip != TX_MIP_NONE || sampler->mag != sampler->min))
            out->topics |= TX_TOPIC_BIT(TX_TOPIC_SCALE);
    }
    if (out->undefined)
        tx_bounds_give_up(out);
}
