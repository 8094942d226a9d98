/* The inside of a tx_scene_bounds. */
#ifndef TX_SCENE_STATE_H
#define TX_SCENE_STATE_H

#include "conformance/envelope/output/output_bounds.h"
#include "conformance/envelope/scene/fragment_bounds.h"
#include "conformance/envelope/scene/ownership.h"
#include "conformance/envelope/scene/scene_bounds.h"

/* A quicker way to tx_fragment_bounds at the pixel in hand. It may be NULL, or return NULL to decline. */
typedef struct tx_fragment_shortcut {
    void *context;
    const tx_bounds *(*find)(void *context, const tx_shape *shape);
} tx_fragment_shortcut;

struct tx_scene_bounds {
    const tx_scene *scene;
    const tx_rules *rules;
    tx_judged_map (*maps)[2];
    tx_shape *shapes; /* pass by pass */
    size_t triangles, passes;
    tx_box clear;

    double sample_at[16][2], sample_spread, shade_spread;
    tx_place shaded_at[16];

    /* Scratch: the shapes that touch the current row, and for those near the pixel their fragments. */
    int32_t row;
    size_t *in_row, in_row_count;

    tx_claim *claims;
    tx_bounds *fragments;
    tx_fragment_shortcut shortcut;
};

static inline tx_shading tx_scene_shading(const tx_scene_bounds *const bounds, const int32_t pixel[2],
                                          const int32_t sample)
{
    return (tx_shading){pixel, bounds->scene->target.samples, bounds->shade_spread, bounds->shaded_at,
                        sample};
}

/* The depth that a triangle may store at a sample. */
static inline tx_range tx_scene_depth(const tx_scene_bounds *const bounds, const tx_shape *const shape,
                                      const double at[2])
{
    return tx_stored_depth_bounds(bounds->rules, bounds->scene->target.depth_format,
                                  tx_shape_depth(shape, bounds->rules, at, bounds->sample_spread));
}

void tx_scene_enter_row(tx_scene_bounds *bounds, int32_t y);

/* tx_scene_bounds_pixel, given in order all the shapes that are near.  */
void tx_scene_follow_pixel(const tx_scene_bounds *bounds, const size_t *nearby, size_t nearby_count,
                           const int32_t pixel[2], tx_bounds *out);

#endif
