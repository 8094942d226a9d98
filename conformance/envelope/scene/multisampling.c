#include "conformance/envelope/scene/multisampling.h"

#include "conformance/envelope/scene/scene_bounds.h"
#include "reference/stages/pipeline.h"

#include <stdlib.h>

/* How far a pixel must be from every colour that one sample may have. No rounding comes near it. */
#define LEAST_MIXTURE (1.0 / 32)

/* Enough that a device's own pattern cannot miss them all by chance. */
#define MIXTURES_WANTED 16

/* Stops counting at `enough`. */
static size_t count_mixtures(tx_scene_bounds *const bounds, const tx_image *const image, const size_t enough)
{
    size_t count = 0;
    for (size_t i = 0; i < tx_image_pixel_count(image) && count < enough; i++) {
        tx_bounds one_sample;
        tx_scene_bounds_sample(bounds, (int32_t)(i % (size_t)image->width),
                               (int32_t)(i / (size_t)image->width), &one_sample);
        count += tx_bounds_miss(&one_sample, image->pixels[i]).distance > LEAST_MIXTURE;
    }
    return count;
}

/* Tries two samples only a quarter of a pixel apart, in four directions. Real patterns are wider. */
static tx_status every_pattern_mixes(const tx_scene *const scene, tx_scene_bounds *const bounds,
                                     bool *const mixes, tx_error *const error)
{
    static const float PATTERNS[4][2][2] = {{{0.375f, 0.5f}, {0.625f, 0.5f}},
                                            {{0.5f, 0.375f}, {0.5f, 0.625f}},
                                            {{0.375f, 0.375f}, {0.625f, 0.625f}},
                                            {{0.375f, 0.625f}, {0.625f, 0.375f}}};
    tx_scene paired = *scene;
    paired.target.samples = 2;
    tx_image image;
    tx_status status = tx_image_create(&image, scene->target.size[0], scene->target.size[1], error);
    *mixes = true;
    for (size_t i = 0; i < TX_COUNT(PATTERNS) && *mixes && status == TX_OK; i++) {
        status = tx_pipeline_render(&(const tx_pipeline){.sample_positions = PATTERNS[i]}, &paired,
                                    &(const tx_window){.size = {image.width, image.height}}, &image, error);
        *mixes = count_mixtures(bounds, &image, MIXTURES_WANTED) == MIXTURES_WANTED;
    }
    tx_image_destroy(&image);
    return status;
}

tx_status tx_lacks_multisampling(const tx_scene *const scene, const tx_rules *const rules,
                                 const tx_outcome *const outcome, bool *const lacks, tx_error *const error)
{
    tx_scene_bounds *bounds;
    *lacks = false;
    tx_rules *const map_rules = malloc((2 * scene->draw_count + 1) * sizeof *map_rules);
    if (!map_rules)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < 2 * scene->draw_count; i++)
        map_rules[i] = *rules;
    tx_status status = tx_scene_bounds_create(scene, rules, map_rules, outcome, &bounds, error);
    if (status == TX_OK && !count_mixtures(bounds, &outcome->image, 1))
        status = every_pattern_mixes(scene, bounds, lacks, error);
    tx_scene_bounds_destroy(&bounds);
    free(map_rules);
    return status;
}
