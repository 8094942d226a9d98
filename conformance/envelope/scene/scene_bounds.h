/* The values that each pixel of a scene may have. */
#ifndef TX_SCENE_BOUNDS_H
#define TX_SCENE_BOUNDS_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules/rules.h"

typedef struct tx_scene_bounds tx_scene_bounds;

/* The arguments must outlive the result. `map_rules` has two for each draw, or is NULL if `rules` hold for
 * all. The outcome supplies a GL driver's sample positions. */
tx_status tx_scene_bounds_create(const tx_scene *scene, const tx_rules *rules, const tx_rules *map_rules,
                                 const tx_outcome *outcome, tx_scene_bounds **out, tx_error *error);
void tx_scene_bounds_destroy(tx_scene_bounds **bounds);

/* Fastest in row order. Not thread-safe. */
void tx_scene_bounds_pixel(tx_scene_bounds *bounds, int32_t x, int32_t y, tx_bounds *out);

/* The bounds of the pixel's first sample, before any resolve. Not for a supersampled scene. */
void tx_scene_bounds_sample(tx_scene_bounds *bounds, int32_t x, int32_t y, tx_bounds *out);

/* What a sample holds if the one fragment there whose alpha leaves its coverage open misses it, and if it
 * hits. */
typedef struct tx_partial_cover {
    tx_box missed, hit;
    tx_range alpha;
} tx_partial_cover;

/* Of the pixel's first sample. False unless there is sure to be just one such fragment. */
bool tx_scene_bounds_partial_cover(tx_scene_bounds *bounds, int32_t x, int32_t y, tx_partial_cover *out);

#endif
