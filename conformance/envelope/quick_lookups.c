#include "conformance/envelope/quick_lookups.h"
#include "conformance/envelope/quick_lod.h"
#include "conformance/envelope/quick_spans.h"
#include "reference/stages/lookup.h"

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

    for (int i = 0; i < 3; i++)
        read->coord[i] =
            tx_point(sampled->sampler.unnormalized ? lookup->coord[i] * (1.0 / size[i]) : lookup->coord[i]);
    return tx_aim_at_layer(map, tx_point(sampled->cube ? lookup->cube : lookup->coord[2]), read) &&
           (!sampled->cube || aim_at_face(map, lookup, read));
}

/* Whether the lookup is so far from any extreme that it is sure to be defined. Without their signs, floats
 * are in the order of their bits. */
INLINE bool is_ordinary(const tx_judged_image *const image, const tx_lookup *const lookup)
{
    typedef int32_t words __attribute__((vector_size(32)));
    _Static_assert(sizeof(tx_lookup) <= 2 * sizeof(words), "two vectors must cover a lookup");
    words beyond = {0};
    for (size_t half = 0; half < 2; half++) {
        const size_t start = half * (sizeof(tx_lookup) - sizeof(words));
        words fields, limits;
        memcpy(&fields, (const uint8_t *)lookup + start, sizeof fields);
        memcpy(&limits, (const uint8_t *)&image->quick.ordinary + start, sizeof limits);
        beyond |= (fields & INT32_MAX) > limits;
    }
    const float *const at = lookup->coord;
    return rgba_lanes((rgba_mask)beyond != 0) == 0 &&
           (!image->sampled.cube ||
            fabsf(at[0]) + fabsf(at[1]) + fabsf(at[2]) > TX_SHORTEST_ORDINARY_DIRECTION);
}

/* Of an ordinary fetch; or of a query of a size, whether it finds its level. */
static bool finds_its_texel(const tx_sampled_image *const sampled, const tx_lookup *const lookup)
{
    if (sampled->read.operation != TX_OP_FETCH)
        return tx_lookup_query_extent(sampled, lookup->lod, (double[4]){0});
    const float *const at = lookup->coord;
    return tx_fetch_address(sampled, (const double[3]){at[0], at[1], at[2]}, lookup->lod, (int64_t[3]){0});
}

/* A sufficient test that needs no texel: see tx_judged_map.leeway. */
INLINE bool is_near_exact(const tx_judged_map *const map, const tx_lookup *const lookup, const float exact[4],
                          const float result[4])
{
    const rgba wanted = rgba_load_singles(exact),
               leeway = rgba_max(rgba_load(map->leeway), rgba_load(map->relative_leeway) * rgba_abs(wanted));
    return rgba_lanes((rgba_mask)(rgba_abs(rgba_load_singles(result) - wanted) <= leeway)) == 15 &&
           lookup->bias == 0;
}

/* False if the lookup needs more than one read. `lod` is from tx_quick_lod_bounds, or NULL. */
INLINE bool aim(const tx_judged_map *const map, const tx_lookup *const lookup, const bool implicit,
                const tx_range *const lod, tx_filtered_read *const read)
{
    if (!aim_at_texels(map, lookup, read))
        return false;
    tx_range range;
    if (lod && lod->low <= lod->high && lookup->has_gradients && lookup->bias == 0) {
        range = *lod;
    } else if (lookup->has_gradients || lookup->bias != 0) {
        const tx_lookup_ranges inputs = tx_lookup_ranges_of(lookup, implicit);
        range = tx_lod_bounds(map, &inputs, 0);
    } else {
        range = tx_explicit_lod_bounds(map->rules, lookup->lod, map->sampler_bias);
    }
    read->reference = lookup->reference;
    return tx_aim_at_lod(map, range, read);
}

INLINE double greatest_of(const rgba x)
{
    const rgba pairs = rgba_max(x, (rgba){x[2], x[3], x[0], x[1]});
    return tx_max(pairs[0], pairs[1]);
}

/* Shows a box through the texture's swizzle. */
static span swizzled(const tx_sampled_image *const sampled, const span read)
{
    tx_box box = box_of_span(read);
    tx_box_swizzle(sampled, &box);
    return span_of_box(&box);
}

/* Infinite if there is no box, or the result is not finite. `swizzle` is the image, if it has one. */
INLINE double distance_of(const tx_sampled_image *const swizzle, const tx_quick_boxes *const boxes,
                          const float result[4])
{
    const rgba value = rgba_load_singles(result);
    if (rgba_lanes((rgba_mask)(rgba_abs(value) < INFINITY)) != 15)
        return INFINITY;
    double least = INFINITY;
    for (int32_t i = 0; i < boxes->count; i++) {
        span box = box_at(boxes, i);
        if (swizzle)
            box = swizzled(swizzle, box);
        least = tx_min(least, greatest_of(rgba_max(rgba_widen(rgba_narrow(box.low)) - value,
                                                   value - rgba_widen(rgba_narrow(box.high)))));
    }
    return tx_max(least, 0);
}

/* The lookups of a block that are still to be judged. */
typedef struct selection {
    const tx_lookup *lookups[TX_PIXEL_BLOCK];
    uint32_t places[TX_PIXEL_BLOCK]; /* in the block */
    size_t count;
    bool gradients; /* some have them */
} selection;

/* Returns those that are plainly right. */
INLINE uint32_t select_lookups(const tx_judged_map *const restrict map, const tx_quick_block block,
                               double *const restrict distances, selection *const restrict out)
{
    const bool holds_exact = map->holds_exact && block.exact;
    const tx_operation operation = map->images[0].sampled.read.operation;
    const bool may_miss = operation == TX_OP_FETCH || operation == TX_OP_QUERY_SIZE;
    uint32_t right = 0;
    int32_t gradients = 0;
    size_t count = 0;
    for (uint32_t left = block.wanted; left; left &= left - 1) {
        const size_t i = (size_t)__builtin_ctz(left);
        const tx_lookup *const lookup = &block.lookups[i];
        if (block.is_followed)
            __builtin_prefetch(lookup + TX_PIXEL_BLOCK);
        if (!is_ordinary(&map->images[0], lookup) ||
            (may_miss && !finds_its_texel(&map->images[0].sampled, lookup)))
            continue;
        if (holds_exact && is_near_exact(map, lookup, block.exact + 4 * i, block.results + 4 * i)) {
            distances[i] = 0;
            right |= 1U << i;
            continue;
        }
        out->lookups[count] = lookup;
        out->places[count++] = (uint32_t)i;
        gradients |= lookup->has_gradients;
    }
    out->count = count;
    out->gradients = gradients != 0;
    return right;
}

/* How far a read may be from the exact one, in texels of its finest level and in levels, all summed. Infinite
 * if it may jump. */
INLINE double doubt_of(const tx_judged_map *const map, const tx_lookup *const lookup,
                       const tx_filtered_read *const read)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_rules *const rules = map->rules;
    const tx_range depth = tx_lod_depth(sampled, read->lod);
    double doubt = 0;
    if (sampled->sampler.mip == TX_MIP_LINEAR) {
        const double asked = tx_clamp(lookup->lod + (double)sampled->sampler.lod_bias,
                                      sampled->sampler.min_lod, sampled->sampler.max_lod),
                     exact = tx_lod_depth(sampled, tx_point(asked)).low;
        doubt =
            lookup->has_gradients ? depth.high - depth.low : tx_max(depth.high - exact, exact - depth.low);
        doubt += (rules->lod.mip_slope - 1) / 2;
    } else if (tx_nearest_wholes(depth).low != tx_nearest_wholes(depth).high) {
        return INFINITY;
    }
    for (int32_t i = 0; i < sampled->axes; i++)
        doubt += rules->position.linear_step + tx_coord_error(rules, false, read->coord[i]) *
                                                   sampled->texture->levels[sampled->base].size[i];
    return doubt;
}

/* No more than a result's distance from the envelope. See tx_outer_bound. */
INLINE double least_distance(const tx_judged_map *const map, const tx_lookup *const lookup,
                             const tx_filtered_read *const read, const float exact[4], const float result[4])
{
    const rgba error = rgba_abs(rgba_load_singles(result) - rgba_load_singles(exact)),
               reach = tx_min(doubt_of(map, lookup, read), 1) * rgba_load(map->outer.spread) +
                       rgba_load(map->outer.margin);
    return lookup->bias == 0 && rgba_lanes((rgba_mask)(error < INFINITY)) == 15 ? greatest_of(error - reach)
                                                                                : 0;
}

/* As tx_lookup_ranges_of, for the chosen lookups from `first` on. */
INLINE void gather_gradients(const selection *const chosen, const size_t first, const int32_t axes,
                             const bool implicit, tx_quick_inputs *const out)
{
    const tx_lookup *four[TX_QUICK_LANES];
    for (size_t i = 0; i < TX_QUICK_LANES; i++)
        four[i] = chosen->lookups[first + i < chosen->count ? first + i : first];
#define GATHER(member) ((rgba){four[0]->member, four[1]->member, four[2]->member, four[3]->member})
    for (int32_t axis = 0; axis < axes; axis++) {
        const rgba given[2] = {GATHER(ddx[axis]), GATHER(ddy[axis])};
        rgba rounding = {0};
        if (implicit)
            rounding = TX_DIFFERENCE_ROUNDING *
                       rgba_widen(rgba_narrow(rgba_abs(GATHER(coord[axis]))) +
                                  rgba_narrow(rgba_abs(given[0])) + rgba_narrow(rgba_abs(given[1])));
        for (int d = 0; d < 2; d++)
            out->gradient[d][axis] = span_widen((span){given[d], given[d]}, rounding);
    }
#undef GATHER
}

/* Keeps the places of those that are one read each, and not plainly wrong. Returns those that are. */
INLINE uint32_t aim_all(const tx_judged_map *const restrict map, const tx_quick_block block,
                        selection *const restrict chosen, tx_quick_taps *const restrict groups,
                        double *const restrict distances)
{
    tx_range lods[TX_PIXEL_BLOCK];
    const bool gradients = chosen->gradients, estimates = map->outer.holds && block.exact;
    for (size_t first = 0; first < chosen->count && gradients; first += TX_QUICK_LANES) {
        tx_quick_inputs inputs;
        gather_gradients(chosen, first, map->images[0].sampled.axes, block.implicit, &inputs);
        tx_quick_lod_bounds(map, &inputs, map->sampler_bias, lods + first);
    }
    uint32_t wrong = 0;
    size_t kept = 0;
    for (size_t k = 0; k < chosen->count; k++) {
        const size_t i = chosen->places[k];
        tx_filtered_read *const read = &groups[kept / TX_QUICK_LANES].reads[kept % TX_QUICK_LANES];
        if (!aim(map, chosen->lookups[k], block.implicit, gradients ? &lods[k] : NULL, read))
            continue;
        const double estimate = estimates ? least_distance(map, chosen->lookups[k], read, block.exact + 4 * i,
                                                           block.results + 4 * i)
                                          : 0;
        if (estimate > 0) {
            distances[i] = estimate;
            wrong |= 1U << i;
        } else {
            chosen->places[kept++] = (uint32_t)i;
        }
    }
    chosen->count = kept;
    return wrong;
}

uint32_t tx_quick_distances(const tx_judged_map *const restrict map,
                            const tx_quick_block *const restrict block, double *const restrict distances)
{
    const tx_judged_image *const image = &map->images[0];
    const tx_sampled_image *const swizzle =
        tx_texture_is_swizzled(image->sampled.texture) ? &image->sampled : NULL;
    selection chosen;
    tx_quick_taps groups[TX_PIXEL_BLOCK / TX_QUICK_LANES];
    tx_quick_boxes boxes[TX_PIXEL_BLOCK];
    uint32_t known = select_lookups(map, *block, distances, &chosen);
    if (!chosen.count || !tx_has_single_reads(map))
        return known;
    known |= aim_all(map, *block, &chosen, groups, distances);
    tx_quick_place(&image->quick, groups, chosen.count);
    tx_quick_filter(&image->quick, groups, chosen.count, boxes);
    /* A result outside these boxes may be in one for decoding late. */
    const double most = map->may_decode_late ? 0 : INFINITY;
    const float *const results = block->results;
    for (size_t k = 0; k < chosen.count; k++) {
        const size_t i = chosen.places[k];
        const double distance = distance_of(swizzle, &boxes[k], results + 4 * i);
        if (distance < most || distance == 0) {
            distances[i] = distance;
            known |= 1U << i;
        }
    }
    return known;
}
