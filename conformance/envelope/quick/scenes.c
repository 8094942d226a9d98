/* Judges a scene in runs of pixels, so that the vector code can work out their fragments together. */
#include "conformance/envelope/scene/scene_state.h"

/* Returns how many there are. */
static size_t find_near_shapes(const tx_scene_bounds *const bounds, const uint32_t wanted)
{
    const int32_t left = bounds->run->first[0] + __builtin_ctz(wanted),
                  right = bounds->run->first[0] + TX_PIXEL_BLOCK - __builtin_clz(wanted);
    size_t count = 0;
    for (const size_t *index = bounds->in_row; index < bounds->in_row + bounds->in_row_count; index++)
        if (!(bounds->shapes[*index].low[0] > right || bounds->shapes[*index].high[0] < left))
            bounds->near_run[count++] = *index;
    return count;
}

/* Those pixels that have the exact value and are sure to be defined, which needs no texel and no blend. */
static uint32_t plainly_right(const tx_scene_bounds *const bounds, const size_t near_count,
                              const float *const exact, const float *const results, const uint32_t wanted)
{
    uint32_t right = 0;
    for (uint32_t left = wanted; left; left &= left - 1) {
        const size_t start = 4 * (size_t)__builtin_ctz(left);
        const float *const a = exact + start, *const b = results + start;
        right |= (a[0] == b[0]) & (a[1] == b[1]) & (a[2] == b[2]) & (a[3] == b[3]) ? left & -left : 0;
    }
    for (size_t i = 0; i < near_count && right; i++) {
        const tx_shape *const shape = &bounds->shapes[bounds->near_run[i]];
        if (!shape->draw->maps[0].texture && !shape->draw->maps[1].texture &&
            !tx_shape_lacks_positions(shape))
            continue;
        const tx_fragment_run over = tx_scene_fragment_run(bounds, shape);
        const uint32_t touched = tx_quick_touched(&over, right);
        right &= ~touched | tx_quick_defined(&over, touched);
    }
    return right;
}

/* Whether the triangle is sure to cover the pixel, and to pass any depth test against the clear value. */
static bool surely_draws(const tx_scene_bounds *const bounds, const tx_shape *const shape, const int place)
{
    const tx_target *const target = &bounds->scene->target;
    const double at[2] = {bounds->run->first[0] + place + bounds->sample_at[0][0],
                          bounds->run->first[1] + bounds->sample_at[0][1]};
    if (tx_shape_coverage(shape, bounds->rules, target, at, bounds->sample_spread) != TX_COVERED)
        return false;
    return !shape->draw->depth.test ||
           ((shape->draw->depth.compare & TX_COMPARE_LESS) && tx_scene_depth(bounds, shape, at).high < 1);
}

/* Returns those of some pixels where it does. Edges are straight, so the two ends often answer for all. */
static uint32_t surely_drawn(const tx_scene_bounds *const bounds, const tx_shape *const shape,
                             const uint32_t pixels)
{
    if (pixels && !shape->clipped && !shape->draw->depth.test &&
        surely_draws(bounds, shape, __builtin_ctz(pixels)) &&
        surely_draws(bounds, shape, TX_PIXEL_BLOCK - 1 - __builtin_clz(pixels)))
        return pixels;
    uint32_t drawn = 0;
    for (uint32_t left = pixels; left; left &= left - 1)
        drawn |= surely_draws(bounds, shape, __builtin_ctz(left)) ? left & -left : 0;
    return drawn;
}

/* Where one triangle alone writes a pixel, there is a single history and no need to follow it. Returns the
 * pixels whose distances that gives. */
static uint32_t judge_lone_fragments(const tx_scene_bounds *const bounds, const size_t near_count,
                                     const float *const results, const uint32_t wanted,
                                     double *const distances)
{
    const tx_target *const target = &bounds->scene->target;
    if (!wanted || !bounds->store.holds || target->samples > 1 || target->subsample_count ||
        near_count > TX_RUN_SHAPES)
        return 0;
    uint32_t touched[TX_RUN_SHAPES], once = 0, again = 0, known = 0;
    for (size_t i = 0; i < near_count; i++) {
        const tx_fragment_run over = tx_scene_fragment_run(bounds, &bounds->shapes[bounds->near_run[i]]);
        touched[i] = tx_quick_touched(&over, wanted);
        again |= once & touched[i];
        once |= touched[i];
    }
    tx_bounds *const fragments = bounds->run->shapes[0].bounds;
    for (size_t i = 0; i < near_count; i++) {
        const tx_fragment_run over = tx_scene_fragment_run(bounds, &bounds->shapes[bounds->near_run[i]]);
        const tx_draw *const draw = over.shape->draw;
        if (!tx_scene_stores_quickly(bounds, draw) || draw->alpha_to_coverage)
            continue;
        const uint32_t drawn = surely_drawn(bounds, over.shape, touched[i] & ~again);
        for (uint32_t left = tx_quick_fragment_bounds(&over, drawn, fragments); left; left &= left - 1) {
            const size_t place = (size_t)__builtin_ctz(left);
            if (fragments[place].undefined)
                continue;
            distances[place] =
                tx_quick_stored_distance(&bounds->store, &fragments[place], results + 4 * place);
            known |= 1U << place;
        }
    }
    return known;
}

/* `exact` and `results` start at the run's first pixel. */
static uint32_t judge_run(tx_scene_bounds *const bounds, const float *const exact, const float *const results,
                          const uint32_t wanted, double *const distances)
{
    tx_pixel_run *const run = bounds->run;
    tx_scene_enter_row(bounds, run->first[1]);
    const size_t near_count = find_near_shapes(bounds, wanted);
    uint32_t known =
        exact && bounds->holds_exact ? plainly_right(bounds, near_count, exact, results, wanted) : 0;
    for (uint32_t left = known; left; left &= left - 1)
        distances[__builtin_ctz(left)] = 0;
    known |= judge_lone_fragments(bounds, near_count, results, wanted & ~known, distances);
    run->shape_count = 0;
    for (run->pending = wanted & ~known; run->pending; run->pending &= run->pending - 1) {
        const int i = __builtin_ctz(run->pending);
        tx_bounds pixel;
        tx_scene_follow_pixel(bounds, bounds->near_run, near_count,
                              (const int32_t[2]){run->first[0] + i, run->first[1]}, &pixel);
        if (pixel.undefined)
            continue;
        distances[i] = tx_bounds_miss(&pixel, results + 4 * (size_t)i).distance;
        known |= 1U << i;
    }
    return known;
}

uint32_t tx_scene_bounds_distances(tx_scene_bounds *const bounds, const tx_image *const exact,
                                   const tx_image *const result, const size_t first, uint32_t wanted,
                                   double distances[TX_PIXEL_BLOCK])
{
    const size_t width = (size_t)result->width;
    uint32_t known = 0;
    while (wanted && bounds->run) {
        const size_t skipped = (size_t)__builtin_ctz(wanted), start = first + skipped,
                     room = width - start % width;
        const uint32_t in_row = wanted >> skipped & (room < TX_PIXEL_BLOCK ? (1U << room) - 1 : UINT32_MAX);
        bounds->run->first[0] = (int32_t)(start % width);
        bounds->run->first[1] = (int32_t)(start / width);
        known |= judge_run(bounds, exact ? exact->pixels[start] : NULL, result->pixels[start], in_row,
                           distances + skipped)
                 << skipped;
        wanted &= ~(in_row << skipped);
    }
    return known;
}
