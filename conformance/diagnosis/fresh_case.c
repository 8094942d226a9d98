#include "conformance/diagnosis/fresh_case.h"

#include "conformance/case/state.h"
#include "conformance/case/texels.h"
#include "conformance/diagnosis/reduce.h"
#include "reference/stages/addressing.h"
#include "util/random.h"

#include <stdlib.h>

#define LOOKUPS 128
#define LEAST_SIDE 12
#define MOST_PIXELS (256 * 256)

static float shifted(tx_random *const random, const float value, const double reach)
{
    return (float)(value + tx_random_range(random, -reach, reach));
}

static float scaled(tx_random *const random, const float value, const double low, const double high)
{
    return (float)(value * tx_random_range(random, low, high));
}

static void move_fetch(const tx_case *const test, tx_random *const random, tx_lookup *const lookup)
{
    const tx_texture *const texture = test->map.texture;
    const double level =
        tx_clamp(test->map.sampler.base_level + (double)floorf(lookup->lod), 0, texture->level_count - 1);
    for (int32_t i = 0; i < tx_texture_axes(texture->type) && !isnan(level); i++)
        lookup->coord[i] =
            (float)(tx_random_below(random, texture->levels[(int)level].size[i]) - test->read.offset[i]);
}

static void move_lookup(const tx_case *const test, tx_random *const random, tx_lookup *const lookup)
{
    const tx_texture *const texture = test->map.texture;
    const bool cube = tx_texture_is_cube(texture->type), in_texels = test->map.sampler.unnormalized;
    const double texels = tx_random_below(random, 2) ? 0.5 : 3,
                 span = cube ? 2 * fmaxf(fabsf(lookup->coord[0]),
                                         fmaxf(fabsf(lookup->coord[1]), fabsf(lookup->coord[2])))
                             : 1;
    for (int32_t i = 0; i < (cube ? 3 : tx_texture_axes(texture->type)); i++) {
        lookup->coord[i] =
            shifted(random, lookup->coord[i],
                    in_texels ? texels : texels * span / texture->levels[0].size[cube ? 0 : i]);
        lookup->ddx[i] = scaled(random, lookup->ddx[i], 0.6, 1.6);
        lookup->ddy[i] = scaled(random, lookup->ddy[i], 0.6, 1.6);
    }
    if (!lookup->has_gradients && !in_texels && test->read.operation == TX_OP_SAMPLE &&
        tx_random_below(random, 2))
        lookup->lod = shifted(random, lookup->lod, 0.75);
}

static tx_status replace_lookups(tx_case *const test, const size_t pixel, const bool some_stay,
                                 tx_random *const random, tx_error *const error)
{
    const size_t count =
        test->path.coordinates == TX_COORDINATES_CONSTANT ? TX_MAX_CONSTANT_LOOKUPS : LOOKUPS;
    tx_lookup *const lookups = calloc(count, sizeof *lookups);
    if (!lookups)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        const size_t step = 1 + 2 * test->lookup_count / count,
                     source = i % 2 ? pixel + 1 + i / 2 * step : pixel;
        lookups[i] = test->lookups[source % test->lookup_count];
        if (!(some_stay && (i == 0 || (i % 2 && i / 2 < test->lookup_count - 1))))
            (test->read.operation == TX_OP_FETCH ? move_fetch : move_lookup)(test, random, &lookups[i]);
    }
    free(test->lookups);
    test->lookups = lookups;
    test->lookup_count = count;
    test->columns = 0;
    return TX_OK;
}

/* A premultiplied colour stays one. */
static void dim(tx_random *const random, float color[4])
{
    const float all = scaled(random, 1, 0.6, 1);
    for (int c = 0; c < 4; c++)
        color[c] = scaled(random, all * color[c], c < 3 ? 0.6 : 1, 1);
}

/* All vertices move alike, so that shared edges stay shared. */
static void move_scene(tx_scene *const scene, const bool in_place, tx_random *const random)
{
    float shifts[4];
    for (int i = 0; i < 4; i++)
        shifts[i] = in_place ? 0 : shifted(random, 0, 0.06);
    for (int i = 0; i < 2 && !in_place; i++)
        scene->target.size[i] = tx_imax(scene->target.size[i], LEAST_SIDE);
    dim(random, scene->target.clear);
    for (size_t d = 0; d < scene->draw_count; d++) {
        tx_draw *const draw = &scene->draws[d];
        if (in_place)
            dim(random, draw->blender.constant);
        for (size_t v = 0; v < draw->vertex_count; v++) {
            tx_vertex *const vertex = &draw->vertices[v];
            dim(random, vertex->color);
            for (int i = 0; i < 2; i++) {
                vertex->position[i] += shifts[i] * vertex->position[3];
                vertex->coord[i] += shifts[2 + i];
            }
        }
    }
}

tx_status tx_case_refill_texture(tx_case *const test, const size_t map, const uint64_t seed,
                                 tx_error *const error)
{
    const tx_texture *const old = tx_case_map(test, map)->texture;
    const int32_t *const size = old->levels[0].size;
    tx_texture *texture;
    TX_TRY(tx_texture_create(
        &(const tx_texture_desc){old->type, old->format, {size[0], size[1], size[2]}, old->level_count},
        &texture, error));
    tx_texture_fill(texture, old->fill == TX_FILLED_BY_CLEAR ? TX_TEXELS_UNIFORM : TX_TEXELS_NOISE, seed);
    return tx_case_replace_texture(test, map, texture) ? TX_OK : TX_UNSUPPORTED;
}

tx_status tx_fresh_case(const tx_case *const test, const size_t pixel, const bool new_texels,
                        const uint64_t seed, tx_case *const out, tx_error *const error)
{
    tx_random random = {seed};
    *out = (tx_case){0};
    if ((int64_t)test->scene.target.size[0] * test->scene.target.size[1] > MOST_PIXELS)
        return TX_UNSUPPORTED;
    TX_TRY(tx_case_copy(test, out, error));
    if (test->kind == TX_CASE_LOOKUP)
        TX_TRY(replace_lookups(out, pixel, new_texels, &random, error));
    if (test->kind == TX_CASE_SCENE)
        move_scene(&out->scene, new_texels, &random);
    for (size_t i = 0; i < tx_case_map_count(test) && (new_texels || test->kind == TX_CASE_PYRAMID); i++)
        if (tx_case_map(test, i)->texture)
            TX_TRY(tx_case_refill_texture(out, i, tx_random_bits(&random), error));
    return tx_case_survives_edit(out) ? TX_OK : TX_UNSUPPORTED;
}
