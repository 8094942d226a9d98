/* The public face of scenes: sample patterns and validation. */
#include "reference/math/fp_env.h"
#include "reference/stages/pipeline.h"
#include "util/random.h"

void tx_sample_position(const int32_t count, const int32_t index, float position[2])
{
    /* In sixteenths of a pixel: the patterns for 1, 2, 4, 8 and 16 samples, end to end. */
    static const uint8_t SIXTEENTHS[31][2] = {
        {8, 8},  {12, 12}, {4, 4},  {6, 2},  {14, 6},  {2, 10},  {10, 14}, {9, 5},
        {7, 11}, {13, 9},  {5, 3},  {3, 13}, {1, 7},   {11, 15}, {15, 1},  {9, 9},
        {7, 5},  {5, 10},  {12, 7}, {3, 6},  {10, 13}, {13, 11}, {11, 3},  {6, 14},
        {8, 1},  {4, 2},   {2, 12}, {0, 8},  {15, 4},  {14, 15}, {1, 0}};
    for (int i = 0; i < 2; i++)
        position[i] = (float)SIXTEENTHS[count - 1 + index][i] / 16;
}

static float within_cell(const int32_t cell, const int32_t cells, const double offset)
{
    return (float)(floor((cell + offset) / cells * TX_SUBPIXELS) / TX_SUBPIXELS);
}

tx_status tx_target_set_pattern(tx_target *const target, const tx_pattern pattern, const int32_t count,
                                const uint64_t seed, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    if (!target || (unsigned)pattern > TX_PATTERN_N_ROOKS || count < 1 || count > TX_MAX_SUBSAMPLES)
        return TX_FAIL(error, TX_INVALID, "a pattern needs a target, a known kind and 1 to %d points",
                       TX_MAX_SUBSAMPLES);
    int32_t side = 1;
    while (side * side < count)
        side++;
    if (pattern != TX_PATTERN_N_ROOKS && side * side != count)
        return TX_FAIL(error, TX_INVALID, "a grid or jitter pattern needs a square count such as %d, not %d",
                       side * side, count);
    tx_random random = {seed};
    tx_subsample *const points = target->subsamples;
    for (int32_t i = 0; i < count; i++) {
        if (pattern == TX_PATTERN_N_ROOKS) {
            const int32_t other = tx_random_below(&random, i + 1);
            points[i] = (tx_subsample){within_cell(i, count, 0.5), 0, 1};
            points[i].y = points[other].y;
            points[other].y = points[i].x;
            continue;
        }
        double offset[2] = {0.5, 0.5};
        if (pattern == TX_PATTERN_JITTER)
            for (int axis = 0; axis < 2; axis++)
                offset[axis] = tx_random_range(&random, 0, 1);
        points[i] =
            (tx_subsample){within_cell(i % side, side, offset[0]), within_cell(i / side, side, offset[1]), 1};
    }
    target->subsample_count = count;
    return TX_OK;
}

static bool all_finite(const float values[4])
{
    return isfinite(values[0]) && isfinite(values[1]) && isfinite(values[2]) && isfinite(values[3]);
}

bool tx_format_can_be_target(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    return info && !info->compression && !info->depth && !tx_format_is_integer(format) &&
           info->encoding != TX_ENCODING_SHARED_EXPONENT;
}

static tx_status validate_target(const tx_target *const target, tx_error *const error)
{
    for (int i = 0; i < 2; i++)
        if (target->size[i] < 1 || target->size[i] > TX_MAX_TARGET_SIZE)
            return TX_FAIL(error, TX_INVALID, "a target's size must be from 1 to %d, not %d",
                           TX_MAX_TARGET_SIZE, target->size[i]);
    if (!tx_format_can_be_target(target->format))
        return TX_FAIL(error, TX_INVALID,
                       "a target's format must be normalised or float colour, neither compressed nor with a "
                       "shared exponent");
    if ((unsigned)target->depth_format > TX_DEPTH_16)
        return TX_FAIL(error, TX_INVALID, "unknown depth format");
    if (target->samples < 1 || target->samples > 16 || (target->samples & (target->samples - 1)))
        return TX_FAIL(error, TX_INVALID, "samples must be 1, 2, 4, 8 or 16, not %d", target->samples);
    if (!all_finite(target->clear))
        return TX_FAIL(error, TX_INVALID, "the clear colour must be finite");
    if (target->subsample_count < 0 || target->subsample_count > TX_MAX_SUBSAMPLES ||
        (target->subsample_count && target->samples > 1))
        return TX_FAIL(error, TX_INVALID, "supersampling takes up to %d points, and needs samples to be 1",
                       TX_MAX_SUBSAMPLES);
    for (int32_t i = 0; i < target->subsample_count; i++) {
        const tx_subsample *const point = &target->subsamples[i];
        if (!(point->x >= 0 && point->x < 1 && point->y >= 0 && point->y < 1 && point->weight > 0 &&
              isfinite(point->weight)))
            return TX_FAIL(error, TX_INVALID, "subsample %d needs x and y in [0, 1) and a positive weight",
                           i);
    }
    return TX_OK;
}

static tx_status validate_blender(const tx_draw *const draw, tx_error *const error)
{
    const tx_blender *const blender = &draw->blender;
    for (int i = 0; i < 2; i++) {
        const tx_blend_equation *const equation = i ? &blender->alpha : &blender->color;
        if ((unsigned)equation->src >= TX_FACTOR_COUNT || (unsigned)equation->dst >= TX_FACTOR_COUNT ||
            (unsigned)equation->op >= TX_BLEND_OP_COUNT)
            return TX_FAIL(error, TX_INVALID, "a blend factor or operation is unknown");
    }
    if (!all_finite(blender->constant) || !all_finite(blender->source1))
        return TX_FAIL(error, TX_INVALID, "the blend constant and the second source must be finite");
    return draw->kept_channels < 16 ? TX_OK
                                    : TX_FAIL(error, TX_INVALID, "there are only four channels to keep");
}

static tx_status validate_samples(const tx_target *const target, const tx_draw *const draw,
                                  tx_error *const error)
{
    if ((unsigned)draw->location > TX_LOCATION_AT_SAMPLE)
        return TX_FAIL(error, TX_INVALID, "unknown interpolation location");
    for (int i = 0; i < 2; i++)
        if (!(draw->location_offset[i] >= -0.5f && draw->location_offset[i] <= 0.4375f))
            return TX_FAIL(error, TX_INVALID, "location_offset must be from -0.5 to 0.4375, not %g",
                           draw->location_offset[i]);
    if (draw->location_sample < 0 || draw->location_sample >= target->samples)
        return TX_FAIL(error, TX_INVALID, "location_sample is %d, but the target's last sample is %d",
                       draw->location_sample, target->samples - 1);
    if (draw->alpha_to_coverage && target->samples == 1)
        return TX_FAIL(error, TX_INVALID, "alpha_to_coverage needs a target of several samples");
    if (draw->output == TX_OUTPUT_POSITION && target->subsample_count)
        return TX_FAIL(error, TX_INVALID, "a supersampled target has no one position to write");
    return TX_OK;
}

static tx_status validate_map(const tx_map *const map, const tx_read *const read, tx_error *const error)
{
    TX_TRY(tx_sampler_validate(map->texture, &map->sampler, read, error));
    if (map->texture->type > TX_TEXTURE_CUBE || tx_format_is_integer(map->texture->format) ||
        map->sampler.compare || map->sampler.unnormalized)
        return TX_FAIL(error, TX_INVALID,
                       "1d and cube arrays, integers, comparison and unnormalized coordinates are for lookup "
                       "cases, not for draws");
    return TX_OK;
}

static tx_status validate_draw(const tx_draw *const draw, tx_error *const error)
{
    if (draw->vertex_count % 3 || (draw->vertex_count && !draw->vertices))
        return TX_FAIL(error, TX_INVALID, "triangles take three vertices each, but there are %zu",
                       draw->vertex_count);
    if ((unsigned)draw->interpolation > TX_INTERPOLATE_FLAT ||
        (unsigned)draw->derivatives > TX_DERIVATIVES_COARSE || (unsigned)draw->output > TX_OUTPUT_POSITION ||
        (unsigned)draw->alpha > TX_ALPHA_UNPREMULTIPLY || (unsigned)draw->blend >= TX_BLEND_COUNT ||
        (unsigned)draw->depth.compare > TX_COMPARE_ALWAYS ||
        (unsigned)draw->cull > TX_CULL_COUNTER_CLOCKWISE || !isfinite(draw->bias))
        return TX_FAIL(error, TX_INVALID, "a mode is unknown, or the bias is not finite");
    for (size_t i = 0; i < draw->vertex_count; i++) {
        const tx_vertex *const vertex = &draw->vertices[i];
        if (!all_finite(vertex->position) || !all_finite(vertex->color) || !all_finite(vertex->coord) ||
            !all_finite(vertex->coord2))
            return TX_FAIL(error, TX_INVALID, "vertex %zu has a value that is not finite", i);
    }
    if (draw->output == TX_OUTPUT_LOD && !draw->maps[0].texture)
        return TX_FAIL(error, TX_INVALID, "writing the LOD needs a texture");
    if (draw->maps[1].texture &&
        (draw->maps[1].texture->type != TX_TEXTURE_2D || draw->maps[1].sampler.mip == TX_MIP_RIP))
        return TX_FAIL(error, TX_INVALID, "the second texture must be 2d, and not a rip-map");
    const tx_read read = {.operation = draw->output == TX_OUTPUT_LOD ? TX_OP_QUERY_LOD : TX_OP_SAMPLE};
    for (int m = 0; m < 2; m++)
        if (draw->maps[m].texture)
            TX_TRY(validate_map(&draw->maps[m], &read, error));
    return validate_blender(draw, error);
}

tx_status tx_scene_validate(const tx_scene *const scene, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    if (!scene || (scene->draw_count && !scene->draws))
        return TX_FAIL(error, TX_INVALID, "the scene or its draws are missing");
    TX_TRY(validate_target(&scene->target, error));
    for (size_t i = 0; i < scene->draw_count; i++) {
        tx_error cause;
        if (validate_draw(&scene->draws[i], &cause) != TX_OK ||
            validate_samples(&scene->target, &scene->draws[i], &cause) != TX_OK)
            return TX_FAIL(error, TX_INVALID, "draws[%zu]: %s", i, cause.message);
    }
    return TX_OK;
}
