/* Judges a scene in runs of pixels, so that the vector code can work out their fragments together. */
#include "conformance/envelope/scene_state.h"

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
        const float *const a = exact + 4 * (size_t)__builtin_ctz(left), *const b =
                                                                            results +
                                                                            4 * (size_t)__builtin_ctz(left);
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
