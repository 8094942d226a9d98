#include "conformance/envelope/quick/scenes.h"

#include "conformance/envelope/quick/fragments.h"
#include "conformance/envelope/quick/reads.h"
#include "conformance/envelope/quick/store.h"

#include <stdlib.h>

/* A run keeps the fragments of so many triangles. Those of any more are worked out one at a time. */
#define RUN_SHAPES 8

typedef struct run_fragments {
    const tx_shape *shape;
    uint32_t known;
    tx_bounds bounds[TX_PIXEL_BLOCK];
} run_fragments;

/* It holds one run at a time: some pixels of a row, with a bit for each. */
struct tx_quick_scene {
    tx_scene_bounds *bounds;
    tx_quick_store store;
    bool holds_exact; /* every defined pixel's envelope holds the reference's value */
    int32_t first[2];
    uint32_t pending;
    int32_t shape_count;
    run_fragments shapes[RUN_SHAPES];
    size_t nearby[]; /* the shapes that are near the run */
};

static tx_fragment_run fragments_over(const tx_quick_scene *const run, const tx_shape *const shape)
{
    const tx_scene_bounds *const bounds = run->bounds;
    return (tx_fragment_run){shape, bounds->rules, bounds->maps[shape->draw_index],
                             tx_scene_shading(bounds, run->first, 0)};
}

/* A shape's fragment at the run's first pending pixel. It has no clauses. */
static const tx_bounds *find_fragment(void *const context, const tx_shape *const shape)
{
    tx_quick_scene *const run = context;
    if (!run->pending)
        return NULL;
    int32_t i = 0;
    while (i < run->shape_count && run->shapes[i].shape != shape)
        i++;
    if (i == RUN_SHAPES)
        return NULL;
    run_fragments *const found = &run->shapes[i];
    if (i == run->shape_count) {
        const tx_fragment_run over = fragments_over(run, shape);
        found->shape = shape;
        found->known = tx_quick_fragment_bounds(&over, tx_quick_touched(&over, run->pending), found->bounds);
        run->shape_count++;
    }
    const int place = __builtin_ctz(run->pending);
    return (found->known >> place) & 1 ? &found->bounds[place] : NULL;
}

static bool has_standard_samples(const tx_scene_bounds *const bounds)
{
    const int32_t count = bounds->scene->target.samples;
    bool standard = true;
    for (int32_t s = 0; s < count; s++) {
        float position[2];
        tx_sample_position(count, s, position);
        for (int i = 0; i < 2; i++)
            standard = standard && fabs(bounds->sample_at[s][i] - position[i]) <= bounds->sample_spread &&
                       fabs(bounds->shaded_at[s].at[i] - position[i]) <= bounds->shaded_at[s].spread;
    }
    return standard;
}

static bool maps_hold_exact(const tx_scene_bounds *const bounds)
{
    for (size_t d = 0; d < bounds->scene->draw_count; d++)
        for (int m = 0; m < 2; m++) {
            const tx_draw *const draw = &bounds->scene->draws[d];
            const tx_judged_map *const map = &bounds->maps[d][m];
            if (!draw->maps[m].texture)
                continue;
            const double bias = draw->maps[m].sampler.lod_bias + tx_draw_lookup(draw, m, true).bias;
            if (!tx_quick_image_of(map)->holds_exact || fabs(bias) > map->rules->bias_limit.low)
                return false;
        }
    return true;
}

tx_quick_scene *tx_quick_scene_create(tx_scene_bounds *const bounds)
{
    tx_quick_scene *const run =
        malloc(sizeof *run + bounds->triangles * bounds->passes * sizeof *run->nearby);
    if (!run)
        return NULL;
    run->bounds = bounds;
    run->store = tx_quick_store_for(bounds->rules, bounds->scene->target.format);
    run->holds_exact = has_standard_samples(bounds) && maps_hold_exact(bounds);
    run->pending = 0;
    bounds->shortcut = (tx_fragment_shortcut){run, find_fragment};
    return run;
}

/* Returns how many there are. */
static size_t find_near_shapes(tx_quick_scene *const run, const uint32_t wanted)
{
    const int32_t left = run->first[0] + __builtin_ctz(wanted),
                  right = run->first[0] + TX_PIXEL_BLOCK - __builtin_clz(wanted);
    size_t count = 0;
    for (const size_t *index = run->bounds->in_row; index < run->bounds->in_row + run->bounds->in_row_count;
         index++)
        if (!(run->bounds->shapes[*index].low[0] > right || run->bounds->shapes[*index].high[0] < left))
            run->nearby[count++] = *index;
    return count;
}

/* Those pixels that have the exact value and are sure to be defined, which needs no texel and no blend. */
static uint32_t plainly_right(const tx_quick_scene *const run, const size_t near_count,
                              const float *const exact, const float *const results, const uint32_t wanted)
{
    uint32_t right = 0;
    for (uint32_t left = wanted; left; left &= left - 1) {
        const size_t start = 4 * (size_t)__builtin_ctz(left);
        const float *const a = exact + start, *const b = results + start;
        right |= (a[0] == b[0]) & (a[1] == b[1]) & (a[2] == b[2]) & (a[3] == b[3]) ? left & -left : 0;
    }
    for (size_t i = 0; i < near_count && right; i++) {
        const tx_shape *const shape = &run->bounds->shapes[run->nearby[i]];
        if (!shape->draw->maps[0].texture && !shape->draw->maps[1].texture &&
            !tx_shape_lacks_positions(shape))
            continue;
        const tx_fragment_run over = fragments_over(run, shape);
        const uint32_t touched = tx_quick_touched(&over, right);
        right &= ~touched | tx_quick_defined(&over, touched);
    }
    return right;
}

/* Whether the triangle is sure to cover the pixel, and to pass any depth test against the clear value. */
static bool surely_draws(const tx_quick_scene *const run, const tx_shape *const shape, const int place)
{
    const tx_target *const target = &run->bounds->scene->target;
    const double at[2] = {run->first[0] + place + run->bounds->sample_at[0][0],
                          run->first[1] + run->bounds->sample_at[0][1]};
    if (tx_shape_coverage(shape, run->bounds->rules, target, at, run->bounds->sample_spread) != TX_COVERED)
        return false;
    return !shape->draw->depth.test || ((shape->draw->depth.compare & TX_COMPARE_LESS) &&
                                        tx_scene_depth(run->bounds, shape, at).high < 1);
}

/* Returns those of some pixels where it does. Edges are straight, so the two ends often answer for all. */
static uint32_t surely_drawn(const tx_quick_scene *const run, const tx_shape *const shape,
                             const uint32_t pixels)
{
    if (pixels && !shape->clipped && !shape->draw->depth.test &&
        surely_draws(run, shape, __builtin_ctz(pixels)) &&
        surely_draws(run, shape, TX_PIXEL_BLOCK - 1 - __builtin_clz(pixels)))
        return pixels;
    uint32_t drawn = 0;
    for (uint32_t left = pixels; left; left &= left - 1)
        drawn |= surely_draws(run, shape, __builtin_ctz(left)) ? left & -left : 0;
    return drawn;
}

/* Where one triangle alone writes a pixel, there is a single history and no need to follow it. Returns the
 * pixels whose distances that gives. */
static uint32_t judge_lone_fragments(tx_quick_scene *const run, const size_t near_count,
                                     const float *const results, const uint32_t wanted,
                                     double *const distances)
{
    const tx_target *const target = &run->bounds->scene->target;
    if (!wanted || !run->store.holds || target->samples > 1 || target->subsample_count ||
        near_count > RUN_SHAPES)
        return 0;
    uint32_t touched[RUN_SHAPES], once = 0, again = 0, known = 0;
    for (size_t i = 0; i < near_count; i++) {
        const tx_fragment_run over = fragments_over(run, &run->bounds->shapes[run->nearby[i]]);
        touched[i] = tx_quick_touched(&over, wanted);
        again |= once & touched[i];
        once |= touched[i];
    }
    tx_bounds *const fragments = run->shapes[0].bounds;
    for (size_t i = 0; i < near_count; i++) {
        const tx_fragment_run over = fragments_over(run, &run->bounds->shapes[run->nearby[i]]);
        const tx_draw *const draw = over.shape->draw;
        if (draw->blend != TX_BLEND_NONE || draw->kept_channels || draw->alpha_to_coverage)
            continue;
        const uint32_t drawn = surely_drawn(run, over.shape, touched[i] & ~again);
        for (uint32_t left = tx_quick_fragment_bounds(&over, drawn, fragments); left; left &= left - 1) {
            const size_t place = (size_t)__builtin_ctz(left);
            if (fragments[place].undefined)
                continue;
            distances[place] = tx_quick_stored_distance(&run->store, &fragments[place], results + 4 * place);
            known |= 1U << place;
        }
    }
    return known;
}

/* `exact` and `results` start at the run's first pixel. */
static uint32_t judge_run(tx_quick_scene *const run, const float *const exact, const float *const results,
                          const uint32_t wanted, double *const distances)
{

    tx_scene_enter_row(run->bounds, run->first[1]);
    const size_t near_count = find_near_shapes(run, wanted);
    uint32_t known = exact && run->holds_exact ? plainly_right(run, near_count, exact, results, wanted) : 0;
    for (uint32_t left = known; left; left &= left - 1)
        distances[__builtin_ctz(left)] = 0;
    known |= judge_lone_fragments(run, near_count, results, wanted & ~known, distances);
    run->shape_count = 0;
    for (run->pending = wanted & ~known; run->pending; run->pending &= run->pending - 1) {
        const int i = __builtin_ctz(run->pending);
        tx_bounds pixel;
        tx_scene_follow_pixel(run->bounds, run->nearby, near_count,
                              (const int32_t[2]){run->first[0] + i, run->first[1]}, &pixel);
        if (pixel.undefined)
            continue;
        distances[i] = tx_bounds_miss(&pixel, results + 4 * (size_t)i).distance;
        known |= 1U << i;
    }
    return known;
}

uint32_t tx_quick_scene_distances(tx_quick_scene *const run, const tx_pixel_block *const block,
                                  double distances[TX_PIXEL_BLOCK])
{
    const size_t width = (size_t)block->result->width;
    uint32_t known = 0;
    for (uint32_t wanted = block->wanted; wanted;) {
        const size_t skipped = (size_t)__builtin_ctz(wanted), start = block->first + skipped;
        const size_t room = width - start % width;
        const uint32_t in_row = wanted >> skipped & (room < TX_PIXEL_BLOCK ? (1U << room) - 1 : UINT32_MAX);
        const float *const exact = block->exact ? block->exact->pixels[start] : NULL;
        run->first[0] = (int32_t)(start % width);
        run->first[1] = (int32_t)(start / width);
        known |= judge_run(run, exact, block->result->pixels[start], in_row, distances + skipped) << skipped;
        wanted &= ~(in_row << skipped);
    }
    return known;
}
