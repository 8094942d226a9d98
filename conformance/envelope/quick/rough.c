/* The boxes of quick_filter.c in binary32, where both ends of a box fit one vector. That is twice as quick,
 * and near enough to tell which side nearly every result is on. */
#include "conformance/envelope/quick/margin.h"
#include "conformance/envelope/quick/rough_taps.h"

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
    const tx_level *const levels = image->levels;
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
    const tx_texel_layout layout = on_border ? ANY_IMAGE : image->loader.layout;
    if (image->rough.decoded && image->start.sampled->axes == 3) {
        mix_levels(DECODED, 3, false, job);
    } else if (image->rough.decoded) {
        mix_levels(DECODED, 2, false, job);
    } else if (image->start.compare && layout == TX_LAYOUT_SHORT_WORD) {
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

/* A margin grows with its taps, so those of black ones and of the format's whole range bound all others.
 * Returns how far apart they are. */
static float bound_all_margins(tx_quick_image *const image)
{
    tx_rough_terms *const terms = &image->rough;
    const tx_format format = tx_filtered_format(image->start.sampled, image->start.compare);
    span black = span_of_range(tx_point(0)), whole = black;
    for (int32_t c = 0; c < 4; c++) {
        const bool present = c < tx_format_table[format].channels;
        black.low[c] = black.high[c] = !present && c == 3;
        whole.low[c] = present ? tx_format_lowest(format, c) : black.low[c];
        whole.high[c] = present ? 1 : black.low[c];
    }
    ends_store(terms->whole_range, ends_of_span(whole));
    const rgba further = rgba_load(image->texel_errors.further);
    whole = span_widen(whole, further);
    if (image->bordered)
        whole = span_hull(whole, span_of_box(&image->border));
    const ends curve_error = terms->curved ? (ends){1, 1, 1, 0, 1, 1, 1, 0} * CURVE_ERROR : (ends){0};
    float gap = 0;
    for (int blends = 0; blends < 2; blends++) {
        ends least[2], most[2];
        bound_margin(image, ends_of_span(black), blends, least);
        bound_margin(image, ends_of_span(whole), blends, most);
        least[0] -= choose(twice(rgba_narrow(whole.high - whole.low)) > 0, most[1] - most[0], (ends){0});
        ends_store(terms->margins[blends][0], least[0] - curve_error);
        ends_store(terms->margins[blends][1], most[1] + curve_error + twice(rgba_narrow(further)));
        gap = fmaxf(gap, greatest_of_each(most[1] - least[0], (ends){0})[0]);
    }
    return gap;
}

static bool has_rough_reads(const tx_quick_image *const image)
{
    const tx_sampled_image *const sampled = image->start.sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const bool weighs_taps = (sampler->mag == TX_FILTER_LINEAR || sampler->min == TX_FILTER_LINEAR) &&
                             sampler->reduction == TX_TAPS_MEAN && sampled->read.operation == TX_OP_SAMPLE &&
                             sampled->axes > 1 && !image->rips;
    const bool plain_comparison =
        image->exact_texels && !image->bordered &&
        !(image->free_weights && image->start.rules->profile == TX_PROFILE_FORMULAS);
    return weighs_taps && (!image->start.compare || plain_comparison) && image->texel_errors.greatest < 1 &&
           !(image->bordered && image->border_undefined) && !tx_texture_is_swizzled(sampled->texture);
}

void tx_quick_rough_init(tx_quick_image *const image)
{
    const tx_format stored = image->loader.format;
    tx_rough_terms *const terms = &image->rough;
    terms->holds = has_rough_reads(image);
    if (!terms->holds)
        return;
    for (int c = 0; c < 4; c++)
        terms->decoded |= image->texel_errors.least[c] > 0;
    terms->curved = terms->decoded && tx_channel_is_srgb(stored, 0);
    terms->loader = terms->curved ? tx_texel_loader_for(tx_format_without_srgb(stored)) : image->loader;
    for (int i = 0; i < 8; i++) {
        const int c = image->start.compare ? 0 : i % 4;
        terms->in_high_half[i] = terms->loader.shift[c] < 32 ? 0 : UINT32_MAX;
        terms->shift[i] = terms->loader.shift[c] % 32;
        terms->mask[i] = (uint32_t)terms->loader.mask[c];
        terms->sign[i] = (uint32_t)terms->loader.sign[c];
        terms->offset[i] = (float)(c == 3 && tx_format_table[stored].channels < 4) - (float)terms->sign[i];
        terms->slope[i] = (float)terms->loader.slope[c];
        terms->least[i] = (float)terms->loader.least[c];
        terms->unit[i] = (float)(1 / tx_format_scale(terms->loader.format, c)) * POINT_SIGNS[i];
        terms->least_error[i] = (float)image->texel_errors.least[c];
    }
    /* Only steady margins allow for a texel's further error. */
    if (!tx_format_is_float(tx_filtered_format(image->start.sampled, image->start.compare)))
        terms->steady =
            bound_all_margins(image) <= STEADY_MARGIN || !image->exact_texels || image->start.compare;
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
