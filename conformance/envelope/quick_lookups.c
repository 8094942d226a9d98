#include "conformance/envelope/quick_lookups.h"
#include "conformance/envelope/quick_spans.h"

/* Far inside what tx_lookup_bounds takes as defined, in texels of the first level. */
#define ORDINARY_SIZE 0x1p22

/* False if the direction may select two faces. */
INLINE bool aim_at_face(const tx_judged_map *const map, const tx_lookup *const lookup,
                        tx_filtered_read *const read)
{
    const float *const d = lookup->coord;
    const double x = fabsf(d[0]), y = fabsf(d[1]), z = fabsf(d[2]);
    const int32_t major = z >= y && z >= x ? 2 : y >= x, face = 2 * major + (d[major] < 0);
    const double longest = fabsf(d[major]), second = tx_max(tx_min(x, y), tx_min(tx_max(x, y), z));
    if (second >= longest * (1 - tx_face_slack(map->rules)))
        return false;
    const tx_cube_frame *const frame = &tx_cube_frames[face];
    for (int i = 0; i < 2; i++)
        read->coord[i] =
            tx_point(d[frame->axis[i]] * (1.0 / d[major]) * (0.5 * frame->sign[i] * frame->sign[2]) + 0.5);
    read->layer = 6 * read->layer + face;
    return true;
}

INLINE bool aim_at_texels(const tx_judged_map *const map, const tx_lookup *const lookup,
                          tx_filtered_read *const read)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    const tx_texture_type type = sampled->texture->type;
    for (int i = 0; i < 3; i++)
        read->coord[i] =
            tx_point(sampled->sampler.unnormalized ? lookup->coord[i] * (1.0 / size[i]) : lookup->coord[i]);
    read->layer = 0;
    if (tx_texture_is_flat_array(type) || type == TX_TEXTURE_CUBE_ARRAY) {
        const tx_range layers =
            tx_layer_bounds(map->rules, tx_point(sampled->cube ? lookup->cube : lookup->coord[2]),
                            sampled->cube ? size[2] / 6 : size[2]);
        if (layers.low != layers.high)
            return false;
        read->layer = (int64_t)layers.low;
    }
    return !sampled->cube || aim_at_face(map, lookup, read);
}

/* Whether the lookup is so far from any extreme that it is sure to be defined. */
INLINE bool is_ordinary(const tx_judged_image *const image, const tx_lookup *const lookup)
{
    const rgba texels = {image->quick.sizes[0][0], image->quick.sizes[1][0], image->quick.sizes[2][0], 1};
    const rgba place = rgba_abs((rgba){lookup->coord[0], lookup->coord[1], lookup->coord[2], lookup->lod}),
               across =
                   rgba_widen((rgba_single){lookup->ddx[0], lookup->ddx[1], lookup->ddx[2], lookup->bias}),
               down = rgba_widen(
                   (rgba_single){lookup->ddy[0], lookup->ddy[1], lookup->ddy[2], lookup->reference});
    const rgba size = place * texels + rgba_abs(across) + rgba_abs(down) + (double)fabsf(lookup->cube);
    return rgba_lanes((rgba_mask)(size < ORDINARY_SIZE)) == 15 &&
           (!image->sampled.cube || (rgba_lanes((rgba_mask)(place > 0x1p-59)) & 7));
}

/* A sufficient test that needs no texel: see tx_judged_map.leeway. */
INLINE bool is_near_exact(const tx_judged_map *const map, const tx_lookup *const lookup, const float exact[4],
                          const float result[4])
{
    return map->holds_exact && lookup->bias == 0 &&
           rgba_lanes((rgba_mask)(rgba_abs(rgba_load_singles(result) - rgba_load_singles(exact)) <=
                                  rgba_load(map->leeway))) == 15;
}

/* False if the lookup needs more than one read. */
INLINE bool aim(const tx_judged_map *const map, const tx_lookup *const lookup, const bool implicit,
                tx_filtered_read *const read)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    if (!aim_at_texels(map, lookup, read))
        return false;
    if (lookup->has_gradients || lookup->bias != 0) {
        const tx_lookup_ranges inputs = tx_lookup_ranges_of(lookup, implicit);
        read->lod = tx_lod_bounds(map, &inputs, 0);
    } else {
        read->lod = tx_explicit_lod_bounds(map->rules, lookup->lod, map->sampler_bias);
    }
    read->lod = tx_clamped_lod_bounds(map, read->lod);
    read->reference = lookup->reference;
    read->filter = sampled->sampler.min;
    if (sampled->sampler.mag == sampled->sampler.min || read->lod.low > map->last_magnified_lod)
        return true;
    read->filter = sampled->sampler.mag;
    return read->lod.high <= 0;
}

INLINE double greatest_of(const rgba x)
{
    return tx_max(tx_max(x[0], x[1]), tx_max(x[2], x[3]));
}

/* Shows a box through the texture's swizzle. */
static span swizzled(const tx_sampled_image *const sampled, const span read)
{
    tx_box box = box_of_span(read);
    tx_box_swizzle(sampled, &box);
    return span_of_box(&box);
}

INLINE double distance_of(const tx_sampled_image *const sampled, const tx_quick_boxes *const boxes,
                          const float result[4])
{
    const rgba value = rgba_load_singles(result);
    if (rgba_lanes((rgba_mask)(rgba_abs(value) < INFINITY)) != 15)
        return -1;
    double least = INFINITY;
    for (int32_t i = 0; i < boxes->count; i++) {
        span box = {rgba_load(boxes->ends[i][0]), rgba_load(boxes->ends[i][1])};
        if (tx_texture_is_swizzled(sampled->texture))
            box = swizzled(sampled, box);
        least = tx_min(least, greatest_of(rgba_max(rgba_widen(rgba_narrow(box.low)) - value,
                                                   value - rgba_widen(rgba_narrow(box.high)))));
    }
    return tx_max(least, 0);
}

bool tx_has_quick_distances(const tx_judged_map *const map)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    return map->images[0].is_quick && sampled->read.operation == TX_OP_SAMPLE &&
           sampled->sampler.mip != TX_MIP_RIP && sampled->sampler.max_anisotropy == 1;
}

void tx_quick_distances(const tx_judged_map *const map, const tx_quick_block *const block,
                        double *const distances)
{
    const tx_judged_image *const image = &map->images[0];
    tx_quick_taps taps[TX_QUICK_BLOCK];
    tx_quick_boxes boxes[TX_QUICK_BLOCK];
    size_t places[TX_QUICK_BLOCK], count = 0;
    for (size_t i = 0; i < block->count; i++) {
        const tx_lookup *const lookup = &block->lookups[i];
        const bool ordinary = is_ordinary(image, lookup),
                   near = ordinary && block->exact &&
                          is_near_exact(map, lookup, block->exact + 4 * i, block->results + 4 * i);
        distances[i] = near ? 0 : -1;
        places[count] = i;
        count += ordinary && !near;
    }
    for (size_t k = 0; k < count; k++) {
        taps[k].declined = !aim(map, &block->lookups[places[k]], block->implicit, &taps[k].read);
    }
    tx_quick_place(&image->quick, taps, count);
    tx_quick_filter(&image->quick, taps, count, boxes);
    for (size_t k = 0; k < count; k++) {
        const size_t i = places[k];
        if (!taps[k].declined)
            distances[i] = distance_of(&image->sampled, &boxes[k], block->results + 4 * i);
        /* A result outside these boxes may be in one for decoding late. */
        if (distances[i] > 0 && map->may_decode_late)
            distances[i] = -1;
    }
}
