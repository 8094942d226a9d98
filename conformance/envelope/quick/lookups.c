#include "conformance/envelope/quick/lookups.h"
#include "conformance/envelope/quick/estimate.h"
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

/* Shows a box through the texture's swizzle. */
static span swizzled(const tx_sampled_image *const sampled, const span read)
{
    tx_box box = box_of_span(read);
    tx_box_swizzle(sampled, &box);
    return span_of_box(&box);
}

/* Of an ordinary result. `swizzle` is the image, if it has one. */
INLINE double distance_of(const tx_sampled_image *const swizzle, const tx_quick_boxes *const boxes,
                          const float result[4])
{
    const rgba value = rgba_load_singles(result);
    double least = INFINITY;
    for (int32_t i = 0; i < boxes->count; i++) {
        span box = box_at(boxes, i);
        if (swizzle)
            box = swizzled(swizzle, box);
        least = tx_min(least, distance_beyond(box, value));
    }
    return tx_max(least, 0);
}

/* The lookups of a block that are still to be judged. The last group of four is filled with copies. */
typedef struct selection {
    const tx_lookup *lookups[TX_PIXEL_BLOCK];
    const float *results[TX_PIXEL_BLOCK];
    double errors[TX_PIXEL_BLOCK]; /* the greatest in any channel, if there is an exact value */
    double distances[TX_PIXEL_BLOCK];
    uint32_t places[TX_PIXEL_BLOCK]; /* in the block */
    size_t count, group_count;
    uint32_t settled; /* a bit for each of these whose distance is set */
} selection;

/* Returns those that are plainly right, which needs no texel: see tx_judged_map.leeway. */
INLINE uint32_t select_lookups(const tx_judged_map *const restrict map, const tx_quick_block block,
                               double *const restrict distances, selection *const restrict out)
{
    const tx_judged_image *const image = &map->images[0];
    const tx_operation operation = image->sampled.read.operation;
    const bool holds_exact = map->holds_exact && block.exact,
               may_miss = operation == TX_OP_FETCH || operation == TX_OP_QUERY_SIZE;
    const rgba leeway = rgba_load(map->leeway), relative_leeway = rgba_load(map->relative_leeway);
    uint32_t right = 0;
    size_t count = 0;
    for (uint32_t left = block.wanted; left; left &= left - 1) {
        const size_t i = (size_t)__builtin_ctz(left);
        const tx_lookup *const lookup = &block.lookups[i];
        const rgba result = rgba_load_singles(block.results + 4 * i);
        if (block.is_followed)
            __builtin_prefetch(lookup + TX_PIXEL_BLOCK);
        if (!is_ordinary(image, lookup) || (may_miss && !finds_its_texel(&image->sampled, lookup)))
            continue;
        const rgba exact = holds_exact ? rgba_load_singles(block.exact + 4 * i) : result,
                   error = rgba_abs(result - exact);
        if (holds_exact &&
            rgba_lanes((rgba_mask)(error <= rgba_max(leeway, relative_leeway * rgba_abs(exact)))) == 15 &&
            lookup->bias == 0) {
            distances[i] = 0;
            right |= 1U << i;
        } else if (rgba_lanes((rgba_mask)(rgba_abs(result) < TX_LARGEST_ORDINARY_RESULT)) == 15) {
            out->lookups[count] = lookup;
            out->results[count] = block.results + 4 * i;
            out->errors[count] = greatest_of(error);
            out->places[count++] = (uint32_t)i;
        }
    }
    for (size_t k = count; k % TX_QUICK_LANES; k++) {
        out->lookups[k] = out->lookups[0];
        out->errors[k] = 0;
    }
    out->count = count;
    out->group_count = (count + TX_QUICK_LANES - 1) / TX_QUICK_LANES;
    out->settled = 0;
    return right;
}

/* As tx_lookup_ranges_of, for the chosen lookups from `first` on. */
INLINE void gather_inputs(const tx_sampled_image *const sampled, const selection *const chosen,
                          const size_t first, const bool implicit, tx_quick_inputs *const out)
{
    const tx_lookup *const *const four = chosen->lookups + first;
    out->has_gradients = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < TX_QUICK_LANES; i++)
        out->has_gradients |= (unsigned)(four[i]->has_gradients != 0) << i;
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

/* Takes some of a group's distances as found, and stops wanting those reads. */
INLINE void settle(selection *const chosen, const size_t first, const rgba_mask sure, const rgba distances,
                   tx_quick_reads *const reads)
{
    const unsigned found = rgba_lanes(sure) & reads->wanted;
    rgba_store(chosen->distances + first, rgba_choose(sure, distances, rgba_load(chosen->distances + first)));
    chosen->settled |= found << first;
    reads->wanted &= ~found;
}

/* Sets the reads of the chosen lookups, and settles those that are plainly wrong. */
INLINE void aim_all(const tx_judged_map *const restrict map, const bool implicit,
                    selection *const restrict chosen, tx_quick_taps *const restrict groups)
{
    for (size_t first = 0; first < chosen->count; first += TX_QUICK_LANES) {
        tx_quick_reads *const reads = &groups[first / TX_QUICK_LANES].reads;
        tx_quick_inputs inputs;
        gather_inputs(&map->images[0].sampled, chosen, first, implicit, &inputs);
        tx_quick_aim(map, &inputs, first_lanes(chosen->count - first), reads);
        rgba_store(chosen->distances + first, rgba_all(0));
        if (!map->outer.holds)
            continue;
        const rgba least = least_distances(map, &inputs, reads, rgba_load(chosen->errors + first));
        settle(chosen, first, (rgba_mask)(least > 0), least, reads);
    }
}

/* A result outside the boxes of a read may be in one for decoding late, so the next two then settle only
 * those that are inside. This one returns whether any read is still wanted. */
INLINE bool settle_roughly(const tx_judged_map *const restrict map, selection *const restrict chosen,
                           tx_quick_taps *const restrict groups)
{
    const double sure_beyond = map->estimates && !map->may_decode_late ? 0 : INFINITY;
    unsigned wanted = 0;
    for (size_t first = 0; first < chosen->count; first += TX_QUICK_LANES) {
        tx_quick_taps *const group = &groups[first / TX_QUICK_LANES];
        if (group->reads.wanted && map->images[0].quick.rough.holds) {
            double ends[2][TX_QUICK_LANES];
            tx_quick_rough_distances(&map->images[0].quick, group, chosen->results + first, ends);
            const span rough = span_load(ends);
            settle(chosen, first, (rgba_mask)(rough.high <= 0) | (rgba_mask)(rough.low > sure_beyond),
                   rgba_max(rough.low, rgba_all(0)), &group->reads);
        }
        wanted |= group->reads.wanted;
    }
    return wanted;
}

INLINE void settle_exactly(const tx_judged_map *const restrict map, selection *const restrict chosen,
                           tx_quick_taps *const restrict groups)
{
    const tx_judged_image *const image = &map->images[0];
    const tx_sampled_image *const swizzle =
        tx_texture_is_swizzled(image->sampled.texture) ? &image->sampled : NULL;
    for (size_t g = 0; g < chosen->group_count; g++) {
        tx_quick_boxes boxes[TX_QUICK_LANES];
        if (!groups[g].reads.wanted)
            continue;
        if (image->quick.rips)
            tx_quick_filter_rip(&image->quick, &groups[g], boxes);
        else
            tx_quick_filter(&image->quick, &groups[g], 1, boxes);
        for (unsigned left = groups[g].reads.wanted; left; left &= left - 1) {
            const size_t lane = (size_t)__builtin_ctz(left), k = g * TX_QUICK_LANES + lane;
            const double distance = chosen->distances[k] =
                distance_of(swizzle, &boxes[lane], chosen->results[k]);
            chosen->settled |= (uint32_t)(distance == 0 || (distance < INFINITY && !map->may_decode_late))
                               << k;
        }
    }
}

uint32_t tx_quick_distances(const tx_judged_map *const restrict map,
                            const tx_quick_block *const restrict block, double *const restrict distances)
{
    selection chosen;
    tx_quick_taps groups[TX_PIXEL_BLOCK / TX_QUICK_LANES];
    uint32_t known = select_lookups(map, *block, distances, &chosen);
    if (!chosen.count || !tx_has_single_reads(map))
        return known;
    aim_all(map, block->implicit, &chosen, groups);
    if (!map->images[0].quick.rips)
        tx_quick_place(&map->images[0].quick, groups, chosen.group_count);
    if (settle_roughly(map, &chosen, groups))
        settle_exactly(map, &chosen, groups);
    for (uint32_t left = chosen.settled; left; left &= left - 1) {
        const int k = __builtin_ctz(left);
        distances[chosen.places[k]] = chosen.distances[k];
        known |= 1U << chosen.places[k];
    }
    return known;
}
