#include "conformance/envelope/lookup/pyramid_bounds.h"
#include "conformance/envelope/output/output_bounds.h"

#include <string.h>

/* Finds the level and texel that a pixel of the case's image shows. */
static int32_t locate(const tx_texture *const texture, const size_t pixel, int32_t texel[3])
{
    const size_t columns = (size_t)texture->levels[1].size[0];
    int32_t k = 1, row = (int32_t)(pixel / columns);
    for (; row >= texture->levels[k].size[1] * texture->levels[k].size[2]; k++)
        row -= texture->levels[k].size[1] * texture->levels[k].size[2];
    const int32_t *const size = texture->levels[k].size;
    texel[0] = (int32_t)(pixel % columns) % size[0];
    texel[1] = row % size[1];
    texel[2] = row / size[1];
    return k;
}

tx_status tx_pyramid_rebuild(const tx_case *const test, const tx_image *const image, tx_texture **const out,
                             tx_error *const error)
{
    TX_TRY(tx_texture_copy(test->map.texture, out, error));
    tx_texture *const texture = *out;
    if (tx_texture_is_cube(texture->type))
        texture->type = TX_TEXTURE_2D_ARRAY;
    for (size_t i = 0; i < tx_image_pixel_count(image); i++) {
        int32_t at[3];
        const tx_level *const level = &texture->levels[locate(texture, i, at)];
        if (level - texture->levels <= test->mipmaps_from)
            continue;
        const float *const value = image->pixels[i];
        tx_texel_encode(texture->format, (const double[4]){value[0], value[1], value[2], value[3]},
                        tx_level_texel(texture, level, at[0], at[1], at[2]));
    }
    return TX_OK;
}

/* Whether the texels of level k that lie over those of level `below`, at one corner of each cell, are all
 * zeros. */
static bool is_blank(const tx_texture *const texture, const int32_t k, const int32_t below, const int corner)
{
    const int32_t *const size = texture->levels[below].size, *const source = texture->levels[k].size;
    for (int32_t n = 0; n < size[0] * size[1] * size[2]; n++) {
        int32_t at[3] = {n % size[0], n / size[0] % size[1], n / size[0] / size[1]};
        for (int i = 0; i < 3; i++)
            at[i] = source[i] > size[i] ? 2 * at[i] + ((corner >> i) & 1) : at[i];
        const uint8_t *const texel = tx_level_texel(texture, &texture->levels[k], at[0], at[1], at[2]);
        for (int32_t i = 0; i < tx_format_describe(texture->format)->bytes; i++)
            if (texel[i])
                return false;
    }
    return true;
}

bool tx_pyramid_is_missing(const tx_texture *const rebuilt, const int32_t base)
{
    bool missing = is_blank(rebuilt, base + 1, base + 1, 0);
    for (int corner = 0; corner < 8 && missing; corner++)
        missing = !is_blank(rebuilt, base, base + 1, corner);
    return missing;
}

/* The area-weighted mean of the level above, with the error of reading and summing it. */
static tx_box box_mean(tx_tap_collector *const collector, const int32_t k, const int32_t texel[3])
{
    const tx_level *const above = &collector->sampled->texture->levels[k - 1];
    double from[3], to[3];
    for (int i = 0; i < 3; i++) {
        from[i] = (double)texel[i] * above->size[i] / above[1].size[i];
        to[i] = (texel[i] + 1.0) * above->size[i] / above[1].size[i];
    }
    tx_box mean = tx_box_of(tx_point(0));
    for (int tap = 0; tap < 27; tap++) {
        const int64_t index[3] = {tx_floor(from[0]) + tap % 3, tx_floor(from[1]) + tap / 3 % 3,
                                  tx_floor(from[2]) + tap / 9};
        double weight = 1;
        for (int i = 0; i < 3; i++)
            weight *= tx_max(0, tx_min(to[i], (double)index[i] + 1) - tx_max(from[i], (double)index[i])) /
                      (to[i] - from[i]);
        if (weight == 0)
            continue;
        const tx_box value = tx_tap_bounds(collector, above, index);
        for (int c = 0; c < 4; c++)
            mean.channel[c] =
                tx_range_add(mean.channel[c], tx_range_multiply(value.channel[c], tx_point(weight)));
    }
    const int32_t stages =
        tx_rules_own(collector->rules, TX_STAGE_MIP_GENERATION) ? 0 : collector->sampled->axes;
    for (int32_t c = 0; c < 4; c++) {
        const tx_range taps = collector->taps.channel[c];
        mean.channel[c] = tx_range_widen(
            mean.channel[c],
            tx_read_margin(collector->rules, collector->sampled->texture->format, c, taps, stages) +
                0x1p-19 * tx_range_magnitude(taps));
    }
    return mean;
}

static void add_readback_error(const tx_rules *const rules, const tx_format format, tx_bounds *const bounds)
{
    for (int32_t i = 0; i < 4 * bounds->count; i++) {
        tx_range *const range = &bounds->boxes[i / 4].channel[i % 4];
        *range = tx_range_widen(*range, tx_read_margin(rules, format, i % 4, *range, 0));
    }
    bounds->clauses = TX_CLAUSE_BIT(TX_CLAUSE_MIP_GENERATION);
}

void tx_pyramid_bounds(const tx_judged_map *const map, const tx_case *const test, const bool missing,
                       const size_t pixel, tx_bounds *const out)
{
    const tx_rules *const rules = map->rules;
    const tx_texture *const texture = map->images[0].sampled.texture;
    int32_t texel[3];
    const int32_t k = locate(texture, pixel, texel);
    tx_lookup centre = tx_lookup_at_texel(texture, k, texel);
    const tx_reduction reduction = test->reduction;
    /* A level that was given must come back as it was. */
    const bool given = k <= test->mipmaps_from;
    centre.lod -= (float)!given;
    const tx_lookup_ranges inputs = tx_lookup_ranges_of(&centre, false);
    tx_tap_collector collector = map->images[0].start;
    memcpy(collector.coord, inputs.coord, sizeof collector.coord);
    collector.layer = texel[2];

    if (given) {
        tx_bounds_clear(out);
        const tx_box kept =
            tx_tap_bounds(&collector, &texture->levels[k], (const int64_t[3]){texel[0], texel[1], texel[2]});
        tx_bounds_add(out, &kept);
        add_readback_error(rules, texture->format, out);
        return;
    }

    /* Our own kernel does as the case asks. */
    const bool own = tx_rules_own(rules, TX_STAGE_MIP_GENERATION);
    tx_bounds_clear(out);
    if (!own || reduction == TX_REDUCE_BILINEAR)
        tx_lookup_bounds(map, &inputs, out);
    if (rules->may.generate_by_box || (own && reduction == TX_REDUCE_BOX)) {
        const tx_box mean = box_mean(&collector, k, texel);
        tx_bounds_add(out, &mean);
    }
    tx_box nearby = tx_box_of(TX_ANY_VALUE);
    tx_texel_region texels;
    if (rules->may.generate_anyhow) {
        tx_bounds_add(out, &nearby);
    } else if (rules->may.generate_from_nearby && !(missing && rules->may.generate_by_box) &&
               tx_neighbourhood(&collector, &texture->levels[k - 1], (const double[3]){1, 1, 1}, &texels)) {
        nearby =
            tx_judged_region_bounds(map->images, &collector, &texture->levels[k - 1], &texels, NULL).whole;
        for (int32_t c = 0; c < 4; c++)
            nearby.channel[c] = tx_range_widen(
                nearby.channel[c], tx_read_margin(rules, texture->format, c, nearby.channel[c], 1));
        tx_bounds_add(out, &nearby);
    }
    for (int32_t i = 0; i < out->count; i++)
        out->boxes[i] = tx_store_bounds(rules, texture->format, &out->boxes[i]);
    add_readback_error(rules, texture->format, out);
}
