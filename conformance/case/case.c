#include "conformance/case/case_codec.h"
#include "conformance/case/paths.h"
#include "reference/stages/addressing.h"
#include "reference/stages/units.h"

#include <stdlib.h>
#include <string.h>
#include <texact/device.h>

void tx_case_destroy(tx_case *const test)
{
    tx_texture_destroy(&test->map.texture);
    free(test->lookups);
    for (size_t i = 0; i < test->scene.draw_count; i++) {
        free(test->scene.draws[i].vertices);
        for (int m = 0; m < 2; m++)
            tx_texture_destroy(&test->scene.draws[i].maps[m].texture);
    }
    free(test->scene.draws);
    *test = (tx_case){0};
}

static tx_status finish_map(const tx_map *const map, tx_error *const error)
{
    tx_texture *const texture = map->texture;
    if (texture && map->sampler.mip == TX_MIP_RIP && !texture->rip)
        TX_TRY(tx_texture_generate_rip(texture, error));
    if (texture && map->sampler.footprint == TX_FOOTPRINT_SUMMED_AREA && !texture->summed_area)
        TX_TRY(tx_texture_generate_summed_area(texture, error));
    return TX_OK;
}

tx_lookup tx_lookup_at_texel(const tx_texture *const texture, const int32_t level, const int32_t texel[3])
{
    const int32_t *const size = texture->levels[level].size;
    tx_lookup lookup = {.lod = (float)level};
    for (int32_t i = 0; i < tx_texture_coords(texture->type); i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.*): there are at most three axes
        const double centre = (texel[i] + 0.5) / size[i];
        if (tx_texture_is_cube(texture->type)) {
            const tx_cube_frame *const frame = &tx_cube_frames[texel[2] % 6];
            lookup.cube = floorf((float)texel[2] / 6);
            lookup.coord[frame->axis[i]] = (float)(frame->sign[i] * (i == 2 ? 1 : 2 * centre - 1));
        } else {
            lookup.coord[i] = (float)(i < tx_texture_axes(texture->type) ? centre : texel[i]);
        }
    }
    return lookup;
}

/* Levels stand one below another, slice by slice; a narrow one repeats to fill its rows. */
static tx_status make_pyramid_lookups(tx_case *const test, tx_error *const error)
{
    const tx_texture *const texture = test->map.texture;
    if (texture->level_count < 2)
        return TX_FAIL(error, TX_INVALID, "generating mipmaps needs a texture of more than one level");
    TX_TRY(tx_texture_check_has_mean(texture, error));
    test->columns = texture->levels[1].size[0];
    size_t count = 0;
    for (int32_t k = 1; k < texture->level_count; k++)
        count +=
            (size_t)test->columns * (size_t)texture->levels[k].size[1] * (size_t)texture->levels[k].size[2];
    if (count > TX_MAX_LOOKUPS)
        return TX_FAIL(error, TX_INVALID, "the generated levels have over %d texels", TX_MAX_LOOKUPS);
    test->lookups = calloc(count, sizeof *test->lookups);
    if (!test->lookups)
        return TX_OUT_OF_MEMORY(error);
    for (int32_t k = 1; k < texture->level_count; k++) {
        const int32_t *const size = texture->levels[k].size;
        for (int32_t row = 0; row < size[1] * size[2]; row++)
            for (int32_t x = 0; x < test->columns; x++)
                test->lookups[test->lookup_count++] = tx_lookup_at_texel(
                    texture, k, (const int32_t[3]){x % size[0], row % size[1], row / size[1]});
    }
    test->map.sampler = tx_sampler_defaults();
    test->map.sampler.mip = TX_MIP_NEAREST;
    for (int i = 0; i < 3; i++)
        test->map.sampler.wrap[i] = TX_WRAP_CLAMP_TO_EDGE;
    return TX_OK;
}

static tx_status validate_lookups(const tx_case *const test, tx_error *const error)
{
    if (test->lookup_count == 0)
        return TX_FAIL(error, TX_INVALID, "a case needs at least one lookup");
    if (test->columns < 1 || test->lookup_count % (size_t)test->columns)
        return TX_FAIL(error, TX_INVALID, "columns (%d) must divide the number of lookups (%zu)",
                       test->columns, test->lookup_count);
    const tx_operation operation = test->read.operation;
    if (test->implicit &&
        (test->stage != TX_SHADER_FRAGMENT || (operation != TX_OP_SAMPLE && operation != TX_OP_QUERY_LOD)))
        return TX_FAIL(error, TX_INVALID,
                       "implicit gradients, a bias and the LOD query need the fragment stage, and do not "
                       "apply to fetch, gather or the other queries");
    if (test->mipmaps_from &&
        (test->kind != TX_CASE_PYRAMID || test->mipmaps_from >= test->map.texture->level_count - 1))
        return TX_FAIL(error, TX_INVALID, "mipmaps_from (%d) must leave a level to generate",
                       test->mipmaps_from);
    for (size_t i = 0; i < test->lookup_count; i++) {
        const tx_lookup *const lookup = &test->lookups[i];
        if (test->implicit && !lookup->has_gradients)
            return TX_FAIL(error, TX_INVALID,
                           "lookups[%zu] needs ddx and ddy: with implicit gradients, a bias or the LOD "
                           "query, every lookup does",
                           i);
        if (lookup->bias != 0 && operation != TX_OP_SAMPLE)
            return TX_FAIL(error, TX_INVALID,
                           "lookups[%zu] has a bias, which only sampling takes; use the sampler's lod_bias",
                           i);
    }
    return TX_OK;
}

static tx_status finish(tx_case *const test, tx_error *const error)
{
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        TX_TRY(finish_map(tx_case_map(test, i), error));
    for (size_t i = 0; i < test->scene.draw_count; i++)
        if (test->scene.draws[i].blend != TX_BLEND_EQUATIONS)
            test->scene.draws[i].blender = (tx_blender){0};
    if (test->kind == TX_CASE_SCENE)
        return tx_scene_validate(&test->scene, error);
    if (!test->map.texture)
        return TX_FAIL(error, TX_INVALID, "a lookup case needs a texture");
    if (test->kind == TX_CASE_PYRAMID && !test->lookups)
        TX_TRY(make_pyramid_lookups(test, error));
    if (test->columns == 0)
        test->columns = (int32_t)test->lookup_count;
    test->implicit = test->implicit || test->read.operation == TX_OP_QUERY_LOD;
    for (size_t i = 0; i < test->lookup_count; i++)
        test->implicit = test->implicit || test->lookups[i].bias != 0;
    TX_TRY(tx_sampler_validate(test->map.texture, &test->map.sampler, &test->read, error));
    return validate_lookups(test, error);
}

tx_status tx_case_finish(tx_case *const test, tx_error *const error)
{
    TX_TRY(finish(test, error));
    return tx_case_validate_paths(test, error);
}

bool tx_case_reads_integers(const tx_case *const test)
{
    return test->kind == TX_CASE_LOOKUP && test->read.operation < TX_OP_QUERY_LOD &&
           tx_format_is_integer(test->map.texture->format);
}

bool tx_case_has_low_bits(const tx_case *const test)
{
    return tx_case_reads_integers(test) && tx_format_describe(test->map.texture->format)->bits[0] == 32;
}

void tx_case_image_size(const tx_case *const test, int32_t size[2])
{
    const bool scene = test->kind == TX_CASE_SCENE;
    size[0] = scene ? test->scene.target.size[0] : test->columns;
    size[1] = scene ? test->scene.target.size[1]
                    : (int32_t)(test->lookup_count / (size_t)test->columns) << tx_case_has_low_bits(test);
}

tx_vertex tx_vertex_for_subsample(const tx_target *const target, const int32_t index,
                                  const tx_vertex *const vertex)
{
    const double point[2] = {target->subsamples[index].x, target->subsamples[index].y};
    tx_vertex moved = *vertex;
    for (int i = 0; i < 2; i++) {
        const double shift = 0.5 - tx_min(rint(point[i] * 256), 255) / 256;
        moved.position[i] = (float)(vertex->position[i] + 2 * shift / target->size[i] * vertex->position[3]);
    }
    return moved;
}

size_t tx_case_map_count(const tx_case *const test)
{
    return test->kind == TX_CASE_SCENE ? 2 * test->scene.draw_count : 1;
}

tx_map *tx_case_map(const tx_case *const test, const size_t index)
{
    return test->kind == TX_CASE_SCENE ? &test->scene.draws[index / 2].maps[index % 2] : (tx_map *)&test->map;
}

tx_status tx_case_check_portable(const tx_case *const test, tx_error *const error)
{
    for (size_t i = 0; i < tx_case_map_count(test); i++) {
        const tx_map *const map = tx_case_map(test, i);
        if (map->texture && map->sampler.footprint != TX_FOOTPRINT_ASSEMBLY)
            return TX_FAIL(error, TX_UNSUPPORTED,
                           "a choice of footprint filter, which only the reference has");
        if (map->texture && map->sampler.lod_formula != TX_LOD_LONGER_GRADIENT)
            return TX_FAIL(error, TX_UNSUPPORTED, "a choice of LOD formula, which only the reference has");
    }
    return TX_OK;
}

tx_format tx_case_format(const tx_case *const test)
{
    if (test->kind == TX_CASE_SCENE)
        return test->scene.target.format;
    return test->read.operation >= TX_OP_QUERY_LOD ? TX_FORMAT_RGBA32F : test->map.texture->format;
}

static uint32_t map_stages(const tx_map *const map)
{
    if (!map->texture)
        return 0;
    const tx_sampler *const sampler = &map->sampler;
    uint32_t stages = TX_STAGE_BIT(TX_STAGE_ADDRESS) | TX_STAGE_BIT(TX_STAGE_FILTER);
    if (sampler->mip != TX_MIP_NONE || sampler->mag != sampler->min)
        stages |= TX_STAGE_BIT(TX_STAGE_LOD);
    return sampler->mip >= TX_MIP_LINEAR ? stages | TX_STAGE_BIT(TX_STAGE_MIP_BLEND) : stages;
}

uint32_t tx_outcome_map_stages(const tx_outcome *const outcome, const tx_case *const test, const tx_api api,
                               const size_t map)
{
    if (outcome->has_map_stages && map < TX_NOTED_MAPS)
        return outcome->own_map_stages[map];
    if (api != TX_API_OPENCL)
        for (size_t i = 0; i < tx_case_map_count(test) && tx_case_map(test, map)->sampler.mip != TX_MIP_RIP;
             i++)
            if (tx_case_map(test, i)->sampler.mip == TX_MIP_RIP)
                return outcome->own_stages & ~(TX_STAGE_BIT(TX_STAGE_LOD) | TX_STAGE_BIT(TX_STAGE_MIP_BLEND));
    return outcome->own_stages;
}

uint32_t tx_case_stages(const tx_case *const test)
{
    if (test->kind == TX_CASE_PYRAMID)
        return TX_STAGE_BIT(TX_STAGE_MIP_GENERATION);
    if (test->kind == TX_CASE_LOOKUP)
        return test->read.operation >= TX_OP_QUERY_LOD ? TX_STAGE_BIT(TX_STAGE_LOD) : map_stages(&test->map);
    const tx_scene *const scene = &test->scene;
    uint32_t stages = TX_STAGE_BIT(TX_STAGE_COVERAGE) | TX_STAGE_BIT(TX_STAGE_INTERPOLATION);
    if (scene->target.samples > 1 || scene->target.subsample_count)
        stages |= TX_STAGE_BIT(TX_STAGE_RESOLVE);
    for (size_t i = 0; i < scene->draw_count; i++) {
        const tx_draw *const draw = &scene->draws[i];
        stages |= map_stages(&draw->maps[0]) | map_stages(&draw->maps[1]);
        if (draw->depth.test || draw->output == TX_OUTPUT_DEPTH)
            stages |= TX_STAGE_BIT(TX_STAGE_DEPTH);
        if (draw->blend != TX_BLEND_NONE || scene->target.format != TX_FORMAT_RGBA32F)
            stages |= TX_STAGE_BIT(TX_STAGE_BLEND);
    }
    return stages;
}
