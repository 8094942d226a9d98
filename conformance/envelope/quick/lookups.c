#include "conformance/envelope/quick/lookups.h"
#include "conformance/envelope/quick/margin.h"
#include "conformance/envelope/quick/select.h"
#include "reference/stages/lookup.h"

/* Whether the lookup is so far from any extreme that it is sure to be defined. Without their signs, floats
 * are in the order of their bits. */
INLINE bool is_ordinary(const tx_quick_image *const image, const tx_lookup *const lookup)
{
    typedef int32_t words __attribute__((vector_size(32)));
    _Static_assert(sizeof(tx_lookup) <= 2 * sizeof(words), "two vectors must cover a lookup");
    words beyond = {0};
    for (size_t half = 0; half < 2; half++) {
        const size_t start = half * (sizeof(tx_lookup) - sizeof(words));
        words fields, limits;
        memcpy(&fields, (const uint8_t *)lookup + start, sizeof fields);
        memcpy(&limits, (const uint8_t *)&image->ordinary + start, sizeof limits);
        beyond |= (fields & INT32_MAX) > limits;
    }
    const float *const at = lookup->coord;
    return rgba_lanes((rgba_mask)beyond != 0) == 0 &&
           (!image->start.sampled->cube ||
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
static intervals swizzled(const tx_judged_map *const map, const intervals read)
{
    tx_box box = box_of_intervals(read);
    tx_box_swizzle(map, &box);
    return intervals_of_box(&box);
}

/* Of an ordinary result. */
INLINE double distance_of(const tx_judged_map *const map, const bool swizzles,
                          const tx_quick_boxes *const boxes, const float result[4])
{
    const rgba value = rgba_load_singles(result);
    double least = INFINITY;
    for (int32_t i = 0; i < boxes->count; i++) {
        intervals box = confined_box(map, boxes, i);
        if (swizzles)
            box = swizzled(map, box);
        least = tx_min(least, distance_beyond(box, value));
    }
    return tx_max(least, 0);
}

/* The lookups of a block that are still to be judged. The last group of four is filled with copies. */
typedef struct selection {
    const tx_lookup *lookups[TX_PIXEL_BLOCK];

    uint32_t places[TX_PIXEL_BLOCK]; /* in the block */
    size_t count;

} selection;

INLINE bool is_within(const tx_quick_image *const image, const rgba result, const rgba exact,
                      const rgba margin)
{
    const rgba_mask in_range =
        (rgba_mask)(result >= image->result_range.low) & (rgba_mask)(result <= image->result_range.high);
    return rgba_lanes((rgba_mask)(rgba_abs(result - exact) <= margin) & in_range) == 15;
}

/* Returns those that are within the least margin of their exact values, and selects the other ordinary ones.
 */
INLINE uint32_t select_lookups(const tx_quick_image *const restrict image, const tx_quick_block block,
                               double *const restrict distances, selection *const restrict out)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_operation operation = sampled->read.operation;
    const bool holds_exact = image->holds_exact && block.exact;
    const bool may_miss = operation == TX_OP_FETCH || operation == TX_OP_QUERY_SIZE;
    const rgba least_margin = rgba_load(image->least_margin), least_share = rgba_load(image->least_share);
    uint32_t right = 0;
    size_t count = 0;
    for (uint32_t left = block.wanted; left; left &= left - 1) {
        const size_t i = (size_t)__builtin_ctz(left);
        const tx_lookup *const lookup = &block.lookups[i];
        const rgba result = rgba_load_singles(block.results + 4 * i);
        if (block.is_followed)
            __builtin_prefetch(lookup + TX_PIXEL_BLOCK);
        if (!is_ordinary(image, lookup) || (may_miss && !finds_its_texel(sampled, lookup)))
            continue;
        const rgba exact = holds_exact ? rgba_load_singles(block.exact + 4 * i) : result;
        const rgba margin = rgba_max(least_margin, least_share * rgba_abs(exact));
        if (holds_exact && is_within(image, result, exact, margin) && lookup->bias == 0) {
            distances[i] = 0;
            right |= 1U << i;
        } else if (rgba_lanes((rgba_mask)(rgba_abs(result) < TX_LARGEST_ORDINARY_RESULT)) == 15) {
            out->lookups[count] = lookup;
            out->places[count++] = (uint32_t)i;
        }
    }
    for (size_t k = count; k % TX_QUICK_LANES; k++)
        out->lookups[k] = out->lookups[0];
    out->count = count;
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
        out->coord[axis] = (intervals){coord, coord};
        if (!out->has_gradients)
            continue;
        const rgba given[2] = {rgba_widen(GATHER(ddx[axis])), rgba_widen(GATHER(ddy[axis]))};
        rgba rounding = {0};
        if (implicit)
            rounding = TX_DIFFERENCE_ROUNDING *
                       rgba_widen(rgba_narrow(rgba_abs(coord)) + rgba_narrow(rgba_abs(given[0])) +
                                  rgba_narrow(rgba_abs(given[1])));
        for (int d = 0; d < 2; d++)
            out->gradient[d][axis] = intervals_widen((intervals){given[d], given[d]}, rounding);
    }
#undef GATHER
}

INLINE intervals hull_of_sure_taps(const tx_texel_layout layout, const tx_quick_image *const image,
                                   const tx_quick_sure_taps *const taps, const int lane)
{
    tap_loader loader = {.image = image, .level = &image->levels[taps->level[lane]], .taps = NO_INTERVALS};
    const int slices = image->start.sampled->axes == 3 ? 2 : 1;
    for (int z = 0; z < slices; z++)
#pragma GCC unroll 2
        for (int y = 0; y < 2; y++) {
            const ptrdiff_t row = (ptrdiff_t)taps->offsets[2][z][lane] + taps->offsets[1][y][lane];
            load_tap(layout, &loader, row + taps->offsets[0][0][lane]);
            load_tap(layout, &loader, row + taps->offsets[0][1][lane]);
        }
    return loader.taps;
}

/* A margin grows with the hull of the taps, so that of a few of them is a lower bound. For floats and wide
 * codes, which have next to no least margin, that covers the rounding of 8-bit weights. Returns the reads
 * whose results are so near the exact value. `first` is the group's place among the chosen lookups. */
INLINE unsigned within_margins(const tx_quick_image *const restrict image,
                               const tx_quick_block *const restrict block,
                               const selection *const restrict chosen, const size_t first,
                               const tx_quick_reads *const restrict reads)
{
    tx_quick_sure_taps taps;
    tx_quick_place_sure_taps(image, reads, &taps);
    const bool halves =
        image->loader.layout == TX_LAYOUT_SMALL_FLOATS && image->exact_texels && !image->bordered;
    unsigned inside = 0;
    for (unsigned left = taps.found; left; left &= left - 1) {
        const int lane = __builtin_ctz(left);
        const size_t k = first + (size_t)lane, place = chosen->places[k];
        const intervals hull = halves ? hull_of_sure_taps(TX_LAYOUT_SMALL_FLOATS, image, &taps, lane)
                                      : hull_of_sure_taps(ANY_IMAGE, image, &taps, lane);
        const rgba margin =
            margin_of(image, hull, image->stages[TX_FILTER_LINEAR][(taps.blends_levels >> lane) & 1]);
        const rgba exact = rgba_load_singles(block->exact + 4 * place);
        const rgba result = rgba_load_singles(block->results + 4 * place);
        /* The exact value was rounded to binary32, and the box has roundings of its own. */
        const rgba sure_margin = margin - FLT_EPSILON * (margin + rgba_abs(exact) + FLT_MIN);
        if (is_within(image, result, exact, sure_margin) && chosen->lookups[k]->bias == 0)
            inside |= 1U << lane;
    }
    return inside;
}

/* Sets the distances of a group's wanted reads from their whole envelopes, and returns the places that it
 * knows. */
INLINE uint32_t measure_reads(const tx_judged_map *const restrict map,
                              const tx_quick_block *const restrict block,
                              const uint32_t places[TX_QUICK_LANES], tx_quick_taps *const restrict group,
                              double *const restrict distances)
{
    const tx_quick_image *const image = tx_quick_image_of(map);
    const bool swizzles = tx_texture_is_swizzled(image->start.sampled->texture);
    tx_quick_boxes boxes[TX_QUICK_LANES];
    if (image->rips)
        tx_quick_filter_rip(image, group, boxes);
    else
        tx_quick_filter(image, group, 1, boxes);
    uint32_t known = 0;
    for (unsigned left = group->reads.wanted; left; left &= left - 1) {
        const int lane = __builtin_ctz(left);
        const size_t place = places[lane];
        const double distance = distance_of(map, swizzles, &boxes[lane], block->results + 4 * place);
        /* A result outside these boxes may be in one of the map's alternative. */
        if (distance == 0 || (distance < INFINITY && !map->alternative)) {
            distances[place] = distance;
            known |= 1U << place;
        }
    }
    return known;
}

uint32_t tx_quick_lookup_distances(const tx_judged_map *const restrict map,
                                   const tx_quick_block *const restrict block,
                                   double *const restrict distances)
{
    const tx_quick_image *const image = tx_quick_image_of(map);
    selection chosen;
    uint32_t known = select_lookups(image, *block, distances, &chosen);
    if (!chosen.count || !image->single_reads)
        return known;

    tx_quick_taps groups[TX_PIXEL_BLOCK / TX_QUICK_LANES];
    const size_t group_count = (chosen.count + TX_QUICK_LANES - 1) / TX_QUICK_LANES;
    for (size_t g = 0; g < group_count; g++) {
        const size_t first = g * TX_QUICK_LANES;
        tx_quick_inputs inputs;
        gather_inputs(image->start.sampled, &chosen, first, block->implicit, &inputs);
        tx_quick_select_reads(map, &inputs, first_lanes(chosen.count - first), &groups[g].reads);
    }
    if (image->margins_follow_taps && block->exact)
        for (size_t g = 0; g < group_count; g++) {
            const size_t first = g * TX_QUICK_LANES;
            const unsigned inside = within_margins(image, block, &chosen, first, &groups[g].reads);
            groups[g].reads.wanted &= ~inside;
            for (unsigned left = inside; left; left &= left - 1) {
                const uint32_t place = chosen.places[first + (size_t)__builtin_ctz(left)];
                distances[place] = 0;
                known |= 1U << place;
            }
        }
    if (!image->rips)
        tx_quick_place(image, groups, group_count);
    for (size_t g = 0; g < group_count; g++)
        if (groups[g].reads.wanted)
            known |= measure_reads(map, block, chosen.places + g * TX_QUICK_LANES, &groups[g], distances);
    return known;
}
