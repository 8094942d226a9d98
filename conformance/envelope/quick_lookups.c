#include "conformance/envelope/quick_lookups.h"
#include "conformance/envelope/quick_estimate.h"
#include "reference/stages/lookup.h"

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

/* Shows a box through the texture's swizzle. */
static span swizzled(const tx_sampled_image *const sampled, const span read)
{
    tx_box box = box_of_span(read);
    tx_box_swizzle(sampled, &box);
    return span_of_box(&box);
}

/* Infinite if the result is not finite. `swizzle` is the image, if it has one. */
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

} selection;

/* Returns those that are plainly right. */
INLINE uint32_t select_lookups(const tx_judged_map *const restrict map, const tx_quick_block block,
                               double *const restrict distances, selection *const restrict out)
{
    const bool holds_exact = map->holds_exact && block.exact;
    const tx_operation operation = map->images[0].sampled.read.operation;
    const bool may_miss = operation == TX_OP_FETCH || operation == TX_OP_QUERY_SIZE;
    uint32_t right = 0;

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
    }
    out->count = count;

    return right;
}

/* As tx_lookup_ranges_of, for the chosen lookups from `first` on. */
INLINE void gather_inputs(const tx_sampled_image *const sampled, const selection *const chosen,
                          const size_t first, const bool implicit, tx_quick_inputs *const out)
{
    const tx_lookup *four[TX_QUICK_LANES];
    out->has_gradients = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < TX_QUICK_LANES; i++) {
        four[i] = chosen->lookups[first + i < chosen->count ? first + i : first];
        out->has_gradients |= (unsigned)(four[i]->has_gradients != 0) << i;
    }
#define GATHER(member) ((rgba_single){four[0]->member, four[1]->member, four[2]->member, four[3]->member})
    out->lod = rgba_widen(GATHER(lod));
    out->bias = rgba_widen(GATHER(bias));
    out->cube = sampled->cube ? rgba_widen(GATHER(cube)) : (rgba){0};
    out->reference = rgba_widen(GATHER(reference));
    out->implicit = implicit;
    out->by_shader = false;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        const rgba coord = rgba_widen(GATHER(coord[axis]));
        out->coord[axis] = (span){coord, coord};
        if (!out->has_gradients)
            continue;
        const rgba given[2] = {rgba_widen(GATHER(ddx[axis])), rgba_widen(GATHER(ddy[axis]))};
        rgba rounding = {0};
        if (implicit)
            rounding = TX_DIFFERENCE_ROUNDING *
                       rgba_widen(rgba_narrow(rgba_abs(coord)) + rgba_narrow(rgba_abs(given[0])) +
                                  rgba_narrow(rgba_abs(given[1])));
        for (int d = 0; d < 2; d++)
            out->gradient[d][axis] = span_widen((span){given[d], given[d]}, rounding);
    }
#undef GATHER
}

/* Sets the reads of the chosen lookups from `first` on, but for those that are plainly wrong. Returns those.
 */
INLINE uint32_t aim_group(const tx_judged_map *const restrict map, const tx_quick_block *const restrict block,
                          const selection *const restrict chosen, const size_t first,
                          tx_quick_reads *const restrict reads, double *const restrict distances)
{
    tx_quick_inputs inputs;
    gather_inputs(&map->images[0].sampled, chosen, first, block->implicit, &inputs);
    tx_quick_aim(map, &inputs, first_lanes(chosen->count - first), reads);
    if (!map->outer.holds || !block->exact)
        return 0;
    double doubts[TX_QUICK_LANES];
    rgba_store(doubts, doubts_of(map, &inputs, reads));
    uint32_t wrong = 0;
    for (unsigned left = reads->wanted & rgba_lanes((rgba_mask)(inputs.bias == 0)); left; left &= left - 1) {
        const unsigned lane = (unsigned)__builtin_ctz(left);
        const size_t i = chosen->places[first + lane];
        distances[i] =
            least_distance(&map->outer, doubts[lane], block->exact + 4 * i, block->results + 4 * i);
        /* Without a branch, which could go each way half the time. */
        const unsigned is_wrong = distances[i] > 0;
        wrong |= is_wrong << i;
        reads->wanted ^= is_wrong << lane;
    }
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
    const size_t group_count = (chosen.count + TX_QUICK_LANES - 1) / TX_QUICK_LANES;
    for (size_t g = 0; g < group_count; g++)
        known |= aim_group(map, block, &chosen, g * TX_QUICK_LANES, &groups[g].reads, distances);
    tx_quick_place(&image->quick, groups, group_count);
    tx_quick_filter(&image->quick, groups, group_count, boxes);
    /* A result outside these boxes may be in one for decoding late. */
    const double most = map->may_decode_late ? 0 : INFINITY;
    const float *const results = block->results;
    for (size_t k = 0; k < chosen.count; k++) {
        if (!boxes[k].count)
            continue;
        const size_t i = chosen.places[k];
        const double distance = distance_of(swizzle, &boxes[k], results + 4 * i);
        if (distance < most || distance == 0) {
            distances[i] = distance;
            known |= 1U << i;
        }
    }
    return known;
}
