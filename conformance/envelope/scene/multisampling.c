#include "conformance/envelope/scene/multisampling.h"

#include "conformance/envelope/scene/scene_bounds.h"
#include "reference/stages/pipeline.h"

#include <stdlib.h>

/* How far a pixel must be from every colour that one sample may have. No rounding comes near it. */
#define LEAST_MIXTURE (1.0 / 32)

/* An edge that parts two samples so near the centre parts those of any real pattern, so a few are enough. */
#define MIXTURES_WANTED 4

#define USUAL_SUBPIXEL_STEP 0x1p-8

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
    *lacks = false;
    /* The test renders the scene with other samples, which these draws depend on in other ways too. */
    for (const tx_draw *draw = scene->draws; draw != scene->draws + scene->draw_count; draw++)
        if (draw->location || draw->location_sample || draw->sample_shading || draw->alpha_to_coverage)
            return TX_OK;
    tx_scene_bounds *bounds;
    TX_TRY(tx_scene_bounds_create(scene, rules, NULL, outcome, &bounds, error));
    const tx_status status =
        count_mixtures(bounds, &outcome->image, 1) ? TX_OK : every_pattern_mixes(scene, bounds, lacks, error);
    tx_scene_bounds_destroy(&bounds);
    return status;
}

static bool holds_image(tx_scene_bounds *const bounds, const tx_image *const image)
{
    for (int32_t y = 0; y < image->height; y++)
        for (int32_t x = 0; x < image->width; x++) {
            tx_bounds pixel;
            tx_scene_bounds_pixel(bounds, x, y, &pixel);
            if (!pixel.undefined &&
                tx_bounds_miss(&pixel, image->pixels[(ptrdiff_t)y * image->width + x]).distance > 0)
                return false;
        }
    return true;
}

/* `centred` are the bounds of the scene with its colours at the centre. */
static tx_status samples_would_show(const tx_scene *const scene, const tx_outcome *const outcome,
                                    tx_scene_bounds *const centred, bool *const would, tx_error *const error)
{
    float nearer[16][2];
    for (int32_t s = 0; s < scene->target.samples; s++) {
        tx_sample_position(scene->target.samples, s, nearer[s]);
        for (int i = 0; i < 2; i++) {
            const double at = outcome->has_sample_positions
                                  ? tx_clamp(tx_finite_value(outcome->sample_positions[s][i]), 0, 1)
                                  : nearer[s][i];
            nearer[s][i] = (float)(at + 0.5) / 2;
        }
    }
    tx_image image;
    TX_TRY(tx_image_create(&image, scene->target.size[0], scene->target.size[1], error));
    const tx_status status =
        tx_pipeline_render(&(const tx_pipeline){.sample_positions = (const float(*)[2])nearer}, scene,
                           &(const tx_window){.size = {image.width, image.height}}, &image, error);
    *would = status == TX_OK && !holds_image(centred, &image);
    tx_image_destroy(&image);
    return status;
}

tx_status tx_shades_samples_at_centre(const tx_scene *const scene, const tx_rules *const rules,
                                      const tx_outcome *const outcome, bool *const at_centre,
                                      tx_error *const error)
{
    *at_centre = false;
    tx_scene centred = *scene;
    centred.draws = calloc(scene->draw_count + 1, sizeof *centred.draws);
    if (!centred.draws)
        return TX_OUT_OF_MEMORY(error);
    bool at_samples = false;
    for (size_t i = 0; i < scene->draw_count; i++) {
        tx_draw *const draw = &centred.draws[i];
        *draw = scene->draws[i];
        if (draw->location == TX_LOCATION_SAMPLE || draw->location == TX_LOCATION_AT_SAMPLE) {
            at_samples = true;
            draw->location = TX_LOCATION_CENTER;
        }
    }
    /* In a small triangle the coarsest snapping hides where a colour is taken, so the usual one is tried too.
     */
    const double steps[] = {rules->raster.subpixel_step, USUAL_SUBPIXEL_STEP};
    tx_status status = TX_OK;
    for (size_t i = 0; i < TX_COUNT(steps) && at_samples && status == TX_OK && !*at_centre; i++) {
        tx_rules exactly_there = *rules;
        exactly_there.raster.shading_spread = 0;
        exactly_there.raster.subpixel_step = steps[i];
        tx_scene_bounds *bounds = NULL;
        status = tx_scene_bounds_create(&centred, &exactly_there, NULL, outcome, &bounds, error);
        if (status == TX_OK && holds_image(bounds, &outcome->image))
            status = samples_would_show(scene, outcome, bounds, at_centre, error);
        tx_scene_bounds_destroy(&bounds);
    }

    free(centred.draws);
    return status;
}
