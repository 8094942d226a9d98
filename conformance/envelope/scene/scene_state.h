/* The inside of a tx_scene_bounds. */
#ifndef TX_SCENE_STATE_H
#define TX_SCENE_STATE_H

#include "conformance/envelope/scene/ownership.h"
#include "conformance/envelope/quick/fragments.h"
#include "conformance/envelope/quick/store.h"
#include "conformance/envelope/scene/scene_bounds.h"

/* A run keeps the fragments of so many triangles. Those of any more are worked out one at a time. */
#define TX_RUN_SHAPES 8

/* Some pixels of a row that are judged together, with a bit for each. */
typedef struct tx_pixel_run {
    int32_t first[2];
    uint32_t pending;
    int32_t shape_count;
    struct tx_run_fragments {
        const tx_shape *shape;
        uint32_t known;
        tx_bounds bounds[TX_PIXEL_BLOCK];
    } shapes[TX_RUN_SHAPES];
} tx_pixel_run;

struct tx_scene_bounds {
    const tx_scene *scene;
    const tx_rules *rules;
    tx_judged_map (*maps)[2];
    tx_shape *shapes; /* pass by pass */
    size_t triangles, passes;
    tx_box clear;
    tx_quick_store store; /* zeros without the vector code */
    double sample_at[16][2], sample_spread, shade_spread;
    tx_place shaded_at[16];
    bool holds_exact; /* every defined pixel's envelope holds the reference's value */
    /* Scratch: the shapes that touch the current row, those of them that are near a run, and for those near
     * the pixel their fragments. */
    int32_t row;
    size_t *in_row, in_row_count;
    size_t *near_run;
    tx_claim *claims;
    tx_bounds *fragments;
    tx_pixel_run *run; /* NULL without the vector code */
};

static inline tx_shading tx_scene_shading(const tx_scene_bounds *const bounds, const int32_t pixel[2],
                                          const int32_t sample)
{
    return (tx_shading){pixel, bounds->scene->target.samples, bounds->shade_spread, bounds->shaded_at,
                        sample};
}

static inline tx_fragment_run tx_scene_fragment_run(const tx_scene_bounds *const bounds,
                                                    const tx_shape *const shape)
{
    return (tx_fragment_run){shape, bounds->rules, bounds->maps[shape->draw_index],
                             tx_scene_shading(bounds, bounds->run->first, 0)};
}

/* The depth that a triangle may store at a sample. */
static inline tx_range tx_scene_depth(const tx_scene_bounds *const bounds, const tx_shape *const shape,
                                      const double at[2])
{
    return tx_stored_depth_bounds(bounds->rules, bounds->scene->target.depth_format,
                                  tx_shape_depth(shape, bounds->rules, at, bounds->sample_spread));
}

/* Whether bounds->store takes the draw's fragments. */
static inline bool tx_scene_stores_quickly(const tx_scene_bounds *const bounds, const tx_draw *const draw)
{
    return bounds->store.holds && draw->blend == TX_BLEND_NONE && !draw->kept_channels;
}

void tx_scene_enter_row(tx_scene_bounds *bounds, int32_t y);

/* tx_scene_bounds_pixel, given in order all the shapes that are near. In a run it leaves out the topics. */
void tx_scene_follow_pixel(const tx_scene_bounds *bounds, const size_t *nearby, size_t nearby_count,
                           const int32_t pixel[2], tx_bounds *out);

#endif
