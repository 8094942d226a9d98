/* The boxes of quick_filter.c in binary32, where both ends of a box fit one vector. That is twice as quick,
 * and near enough to tell which side nearly every result is on. */
#include "conformance/envelope/quick_ends.h"
#include "conformance/envelope/quick_margin.h"

/* How far rounding may move a box's end, as a share of its largest tap: less than 16 roundings of 2^-24, or 6
 * if all taps are equal. */
#define MIXING_ERROR 0x1p-19f
#define CONVERSION_ERROR 0x1.8p-22f

/* No difference of such taps overflows, and beside this much no underflow matters. */
#define LARGEST_TAP TX_LARGEST_ORDINARY_RESULT
#define LEAST_ERROR 0x1p-120f

/* A margin that varies by no more than this need not be worked out for each read. */
#define STEADY_MARGIN (1.0f / 640)

/* The weights of a tx_quick_level, by axis and then for the blend of levels: the second tap's least and
 * greatest, and the third's greatest. */
typedef struct level_weights {
    rgba_single of[4][3];
} level_weights;

/* Gathers one read's taps. */
typedef struct rough_loader {
    const tx_quick_image *image;
    const tx_level *level;
    bool compares; /* a constant */
    ends unit, taps;
    ends reference, outcomes[2], closest; /* of a comparison, and how near a depth came to the reference */
} rough_loader;

typedef uint32_t words __attribute__((vector_size(32)));

INLINE words words_load(const uint32_t from[8])
{
    words x;
    memcpy(&x, from, sizeof x);
    return x;
}

/* tx_load_units. */
INLINE ends load_units(const tx_texel_layout layout, const rough_loader *const from, const ptrdiff_t index)
{

    const tx_texel_loader *const loader = &from->image->loader;
    const uint8_t *const texels = from->level->texels;
#if defined(__F16C__)
    if (layout == TX_LAYOUT_FOUR_BYTES)
        return _mm256_cvtepi32_ps(
            _mm256_cvtepu8_epi32(_mm_broadcastd_epi32(_mm_loadu_si32(texels + 4 * index))));
    if (layout == TX_LAYOUT_SMALL_FLOATS && loader->in_order)
        return _mm256_cvtph_ps(_mm_broadcastq_epi64(_mm_loadu_si64(texels + 8 * index)));
#endif
    if (layout == TX_LAYOUT_FLOATS && loader->bytes == 16)
        return load_twice((const float *)(const void *)texels + 4 * index);
    if (layout != TX_LAYOUT_SHORT_WORD && layout != TX_LAYOUT_LONG_WORD)
        return twice(rgba_narrow(tx_load_units(layout, loader, texels, index)));
    const tx_rough_terms *const terms = &from->image->rough;
    const int32_t bytes = layout == TX_LAYOUT_SHORT_WORD ? 2 : 4;
    const words word = (words){0} + (uint32_t)tx_texel_word(texels + bytes * index, bytes),
                fields = word >> words_load(terms->shift) & words_load(terms->mask);
    return __builtin_convertvector((ends_mask)(fields ^ words_load(terms->sign)), ends) +
           ends_load(terms->offset);
}

/* An infinity stands for NaN too, since no hull drops that. */
INLINE ends load_box(const tx_texel_layout layout, const rough_loader *const from, const ptrdiff_t index)
{
    const tx_quick_image *const image = from->image;
    if (layout == ANY_IMAGE && (index < 0 || !image->exact_texels))
        return ends_of_span(
            span_of_box(index < 0 ? &image->border
                                  : tx_cached_bounds(&image->start, from->level,
                                                     from->level->texels + index * image->loader.bytes)));
    const ends units = load_units(layout == ANY_IMAGE ? image->loader.layout : layout, from, index);
    return (layout >= TX_LAYOUT_SMALL_FLOATS ? lesser(ends_all(INFINITY), units) : units) * from->unit;
}

INLINE ends load_rough_tap(const tx_texel_layout layout, rough_loader *const from, const ptrdiff_t index)
{
    if (!from->compares) {
        const ends tap = load_box(layout, from, index);
        from->taps = lesser(from->taps, tap);
        return tap;
    }
    const ends units = load_units(layout, from, index),
               gap = step_from(-from->reference, layout == TX_LAYOUT_SHORT_WORD ? units : ends_all(units[0]),
                               from->unit[0]);
    from->closest = lesser(from->closest, layout >= TX_LAYOUT_SMALL_FLOATS
                                              ? choose(magnitude(gap) < INFINITY, magnitude(gap), (ends){0})
                                              : magnitude(gap));
    return choose_by_sign(gap, from->outcomes[1], from->outcomes[0]);
}

INLINE ends mixed(const ends a, const ends b, const rgba_single weights[3], const int lane)
{
    return lesser(step_from(a, b - a, weights[0][lane]), step_from(a, b - a, weights[1][lane]));
}

/* One read in one level. */
typedef struct placed {
    const tx_quick_level *taps;
    const level_weights *weights;
    int lane;
} placed;

/* Filters along one axis. PART(i) is the box of tap i on that axis. */
#define MIX_ALONG(axis, PART)                                              \
    const ends first = PART(0), second = PART(1),                          \
               near = mixed(first, second, at.weights->of[axis], at.lane); \
    if (__builtin_expect(!((at.taps->wide[axis] >> at.lane) & 1), 1))      \
        return near;                                                       \
    return lesser(near, step_from(second, PART(2) - second, at.weights->of[axis][2][at.lane]))

INLINE ends mix_row(const tx_texel_layout layout, rough_loader *const from, const placed at,
                    const ptrdiff_t start)
{
#define TAP(i) load_rough_tap(layout, from, start + at.taps->offsets[0][i][at.lane])
    MIX_ALONG(0, TAP);
}

INLINE ends mix_slice(const tx_texel_layout layout, rough_loader *const from, const placed at,
                      const ptrdiff_t start)
{
#define ROW(i) mix_row(layout, from, at, start + at.taps->offsets[1][i][at.lane])
    MIX_ALONG(1, ROW);
}

INLINE ends mix_volume(const tx_texel_layout layout, rough_loader *const from, const placed at)
{
#define SLICE(i) mix_slice(layout, from, at, at.taps->offsets[2][i][at.lane])
    MIX_ALONG(2, SLICE);
}

/* The boxes of a group's reads in each level, and the hulls of their taps. */
typedef struct rough_boxes {
    ends levels[TX_QUICK_LANES][TX_QUICK_LEVELS], taps[TX_QUICK_LANES];
    level_weights weights[TX_QUICK_LEVELS];
} rough_boxes;

typedef struct task {
    const tx_quick_image *image;
    const tx_quick_taps *taps;
    unsigned lanes;
    rough_boxes *out;
} task;

INLINE void narrow_weights(const tx_quick_level *const level, const int axes, const bool blends,
                           level_weights *const out)
{
    for (int axis = 0; axis < axes; axis++) {
        for (int end = 0; end < 2; end++)
            out->of[axis][end] = rgba_narrow(rgba_load(level->weights[axis].ends[end]));
        out->of[axis][2] = rgba_narrow(rgba_load(level->third_weight[axis]));
    }
    for (int end = 0; end < 2 && blends; end++)
        out->of[3][end] = rgba_narrow(rgba_load(level->mip_weights.ends[end]));
}

INLINE void mix_levels(const tx_texel_layout layout, const int axes, const bool compares,
                       const task *const job)
{
    const tx_quick_image *const restrict image = job->image;
    const tx_quick_taps *const restrict taps = job->taps;
    rough_boxes *const restrict out = job->out;
    const tx_level *const levels = image->start.sampled->texture->levels;
    rough_loader from = {.image = image, .compares = compares, .unit = ends_load(image->rough.unit)};
    for (int i = 0; i < 2 && compares; i++)
        from.outcomes[i] = twice(rgba_narrow(rgba_load(image->clear_outcomes[i]))) * POINT_SIGNS;
    /* A comparison's margin is steady, so its hull says only whether its depths were clear of the reference.
     */
    for (int lane = 0; lane < TX_QUICK_LANES; lane++)
        out->taps[lane] = ends_all(compares ? 0 : INFINITY);
    const rgba given = rgba_load(taps->reads.reference),
               clamped = image->comparison.floats ? given : rgba_clamp(given, rgba_all(0), rgba_all(1));
    const rgba_single references = rgba_narrow(clamped),
                      doubts = rgba_narrow(image->comparison.doubt + MIXING_ERROR * (1 + rgba_abs(clamped)));
    for (int k = 0; k < TX_QUICK_LEVELS && (job->lanes & taps->levels[k].used); k++) {
        narrow_weights(&taps->levels[k], axes, k > 0, &out->weights[k]);
        for (unsigned left = job->lanes & taps->levels[k].used; left; left &= left - 1) {
            const placed at = {&taps->levels[k], &out->weights[k], __builtin_ctz(left)};

            from.level = &levels[taps->first_level[at.lane] + k];
            from.taps = out->taps[at.lane];
            from.reference = ends_all(references[at.lane]);
            from.closest = ends_all(INFINITY);
            out->levels[at.lane][k] = axes == 3
                                          ? mix_volume(layout, &from, at)
                                          : mix_slice(layout, &from, at, at.taps->offsets[2][0][at.lane]);
            out->taps[at.lane] =
                !compares || from.closest[0] > doubts[at.lane] ? from.taps : ends_all(-INFINITY);
        }
    }
}

static void mix_any_levels(const task *const job)
{
    const tx_quick_image *const image = job->image;
    const bool on_border = image->bordered && (job->lanes & job->taps->outside);
    const tx_texel_layout layout = image->exact_texels && !on_border ? image->loader.layout : ANY_IMAGE;
    if (image->start.compare && layout == TX_LAYOUT_SHORT_WORD) {
        mix_levels(TX_LAYOUT_SHORT_WORD, 2, true, job);
    } else if (image->start.compare) {
        mix_levels(layout, 2, true, job);
    } else if (image->start.sampled->axes == 3 && layout == TX_LAYOUT_FOUR_BYTES) {
        mix_levels(TX_LAYOUT_FOUR_BYTES, 3, false, job);
    } else if (image->start.sampled->axes == 3) {
        mix_levels(layout, 3, false, job);
    } else {
        switch (layout) {
            TX_LAYOUT_CASES(mix_levels, 2, false, job);
        default:
            mix_levels(ANY_IMAGE, 2, false, job);
        }
    }
}

/* The margin of a read with such taps, less and plus all that rounding may do. */
INLINE void bound_margin(const tx_quick_image *const image, const ends hull, const bool blends, ends out[2])
{
    const ends reach = greater(magnitude(hull), magnitude(swapped(hull))),
               margin = twice(rgba_narrow(
                   margin_of(image, span_of_ends(hull), image->stages[TX_FILTER_LINEAR][blends])));
    const ends error =
        reach * choose(hull == -swapped(hull), ends_all(CONVERSION_ERROR), ends_all(MIXING_ERROR)) +
        MIXING_ERROR * margin + choose(reach == 0, (ends){0}, ends_all(LEAST_ERROR));
    out[0] = margin - error;
    out[1] = margin + error;
}

/* A margin grows with its taps, so those of black ones and of the format's whole range bound all others. */
static void bound_all_margins(tx_quick_image *const image)
{
    const tx_format format = tx_filtered_format(image->start.sampled, image->start.compare);
    span black = span_of_range(tx_point(0)), whole = black;
    for (int32_t c = 0; c < 4; c++) {
        const bool present = c < tx_format_table[format].channels;
        black.low[c] = black.high[c] = !present && c == 3;
        whole.low[c] = present ? tx_format_lowest(format, c) : black.low[c];
        whole.high[c] = present ? 1 : black.low[c];
    }
    image->rough.steady = true;
    for (int blends = 0; blends < 2; blends++) {
        ends least[2], most[2];
        bound_margin(image, ends_of_span(black), blends, least);
        bound_margin(image, ends_of_span(whole), blends, most);
        least[0] -= choose(twice(rgba_narrow(whole.high - whole.low)) > 0, most[1] - most[0], (ends){0});
        memcpy(image->rough.margins[blends][0], &least[0], sizeof *least);
        memcpy(image->rough.margins[blends][1], &most[1], sizeof *most);
        image->rough.steady &= greatest_of_each(most[1] - least[0], (ends){0})[0] <= STEADY_MARGIN;
    }
}

void tx_quick_rough_init(tx_quick_image *const image)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_texel_loader *const loader = &image->loader;
    tx_rough_terms *const terms = &image->rough;
    const bool any_outcome = image->free_weights && image->start.rules->profile == TX_PROFILE_FORMULAS;
    terms->holds = !any_outcome && sampled->sampler.reduction == TX_TAPS_MEAN && sampled->axes > 1 &&
                   !tx_format_is_integer(loader->format) && !tx_texture_is_swizzled(sampled->texture) &&
                   !(image->bordered && image->border_undefined);
    for (int i = 0; i < 8; i++) {
        const int c = image->start.compare ? 0 : i % 4;
        terms->shift[i] = (uint32_t)loader->shift[c];
        terms->mask[i] = (uint32_t)loader->mask[c];
        terms->sign[i] = (uint32_t)loader->sign[c];
        terms->offset[i] = (float)(loader->offset[c] + 0x1p52);
        terms->unit[i] = (float)image->unit[0][c] * POINT_SIGNS[i];
    }
    if (terms->holds && image->exact_texels && !image->bordered &&
        !tx_format_is_float(tx_filtered_format(sampled, image->start.compare)))
        bound_all_margins(image);
    terms->holds &= terms->steady || !image->start.compare;
}

/* How far a result is beyond the nearest box: at least the first four lanes, and at most the others. NaN if
 * that is not known. */
INLINE ends measure(const tx_quick_image *const image, const tx_quick_taps *const taps,
                    const rough_boxes *const boxes, const int lane, const float result[4])
{
    const ends hull = boxes->taps[lane], point = load_twice(result) * POINT_SIGNS;
    if (rgba_lanes((rgba_mask)(magnitude(hull) < LARGEST_TAP) == -1) != 15)
        return ends_all(NAN);
    const bool blends = (taps->blends_levels >> lane) & 1;
    ends margins[2] = {ends_load(image->rough.margins[blends][0]),
                       ends_load(image->rough.margins[blends][1])};
    if (!image->rough.steady)
        bound_margin(image, hull, blends, margins);
    const ends *const levels = boxes->levels[lane];
    ends nearest = ends_all(INFINITY);
    for (int32_t k = blends; k < taps->level_count[lane]; k++) {
        const ends beyond =
            (blends ? mixed(levels[k - 1], levels[k], boxes->weights[k].of[3], lane) : levels[k]) - point;
        nearest = lesser(nearest, greatest_of_each(beyond - margins[1], beyond - margins[0]));
    }
    return nearest;
}

void tx_quick_rough_distances(const tx_quick_image *const image, const tx_quick_taps *const taps,
                              const float *const results[TX_QUICK_LANES], double out[2][TX_QUICK_LANES])
{
    const unsigned lanes = taps->reads.wanted & taps->reads.linear & ~taps->declined &
                           ~(image->start.sampled->seamless ? taps->outside : 0);
    rough_boxes boxes;
    ends found[TX_QUICK_LANES];
    if (lanes)
        mix_any_levels(&(const task){image, taps, lanes, &boxes});
    for (int lane = 0; lane < TX_QUICK_LANES; lane++)
        found[lane] = (lanes >> lane) & 1 ? measure(image, taps, &boxes, lane, results[lane]) : ends_all(NAN);
    const ends_mask odd = {0, -1, 0, -1, 0, -1, 0, -1}, late = {0, 0, -1, -1, 0, 0, -1, -1};
    const span all =
        span_of_ends(choose(late, choose(odd, found[3], found[2]), choose(odd, found[1], found[0])));
    span_store(out, (span){all.low * (1 - 0x1p-22), -all.high});
}
