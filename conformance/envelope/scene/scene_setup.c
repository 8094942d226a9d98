/* What all pixels of a scene share: its triangles, maps and sample positions. */
#include "conformance/envelope/output/output_bounds.h"
#include "conformance/envelope/scene/scene_state.h"

#include <stdlib.h>

static int compare_positions(const void *const left, const void *const right)
{
    const tx_vertex *const a = (*(const tx_shape *const *)left)->vertices;
    const tx_vertex *const b = (*(const tx_shape *const *)right)->vertices;
    for (int v = 0; v < 3; v++)
        for (int i = 0; i < 4; i++)
            if (a[v].position[i] != b[v].position[i])
                return a[v].position[i] < b[v].position[i] ? -1 : 1;
    return 0;
}

static tx_status find_twins(tx_shape *const shapes, const size_t count, tx_error *const error)
{
    tx_shape **const sorted = calloc(count + 1, sizeof(tx_shape *));
    if (!sorted)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        sorted[i] = &shapes[i];
    qsort(sorted, count, sizeof(tx_shape *), compare_positions);
    for (size_t i = 0; i < count; i++) {
        const bool repeat = i > 0 && compare_positions(&sorted[i - 1], &sorted[i]) == 0;
        sorted[i]->twin = repeat ? sorted[i - 1]->twin : (size_t)(sorted[i] - shapes);
    }
    free(sorted);
    return TX_OK;
}

static tx_status make_shapes(const tx_scene_bounds *const bounds, tx_error *const error)
{
    const tx_scene *const scene = bounds->scene;
    tx_shape *shape = bounds->shapes;
    for (size_t n = 0; n < bounds->passes * scene->draw_count; n++) {
        const tx_draw *const draw = &scene->draws[n % scene->draw_count];
        for (size_t v = 0; v < draw->vertex_count; v += 3, shape++) {
            tx_vertex three[3] = {draw->vertices[v], draw->vertices[v + 1], draw->vertices[v + 2]};
            if (scene->target.subsample_count)
                for (int i = 0; i < 3; i++)
                    three[i] =
                        tx_vertex_for_subsample(&scene->target, (int32_t)(n / scene->draw_count), &three[i]);
            TX_TRY(tx_shape_init(shape, bounds->rules, &scene->target, draw, three, error));
            shape->draw_index = n % scene->draw_count;
        }
    }
    return find_twins(bounds->shapes, bounds->triangles * bounds->passes, error);
}

static void place_samples(tx_scene_bounds *const bounds, const tx_outcome *const outcome)
{
    const int32_t count = bounds->scene->target.samples;
    const tx_rules *const rules = bounds->rules;
    const bool drivers = count > 1 && !tx_rules_own(rules, TX_STAGE_COVERAGE);
    const bool reported =
        drivers && rules->raster.samples == TX_SAMPLES_REPORTED && outcome->has_sample_positions;
    const bool anywhere = drivers && rules->raster.samples != TX_SAMPLES_STANDARD && !reported;
    bounds->sample_spread = anywhere ? rules->raster.sample_spread : 0;
    bounds->shade_spread = drivers ? rules->raster.shading_spread : 0;
    const bool told = drivers && rules->raster.reports_samples;
    for (int32_t s = 0; s < count; s++) {
        float position[2];
        tx_sample_position(count, s, position);
        const float *const shaded = told ? outcome->sample_positions[s] : position;
        bounds->shaded_at[s] = told && !outcome->has_sample_positions
                                   ? (tx_place){{0.5, 0.5}, 0.5}
                                   : (tx_place){{tx_clamp(shaded[0], 0, 1), tx_clamp(shaded[1], 0, 1)}, 0};
        tx_sample_position(anywhere ? 1 : count, anywhere ? 0 : s, position);
        for (int i = 0; i < 2; i++)
            bounds->sample_at[s][i] =
                reported ? tx_clamp(outcome->sample_positions[s][i], 0, 1) : position[i];
    }
}

tx_status tx_scene_bounds_create(const tx_scene *const scene, const tx_rules *const rules,
                                 const tx_rules *const map_rules, const tx_outcome *const outcome,
                                 tx_scene_bounds **const out, tx_error *const error)
{
    tx_scene_bounds *const bounds = *out = calloc(1, sizeof *bounds);
    if (!bounds)
        return TX_OUT_OF_MEMORY(error);
    *bounds = (tx_scene_bounds){.scene = scene,
                                .rules = rules,
                                .passes = (size_t)tx_imax(1, scene->target.subsample_count),
                                .row = -1};
    for (size_t i = 0; i < scene->draw_count; i++)
        bounds->triangles += scene->draws[i].vertex_count / 3;
    bounds->maps = calloc(scene->draw_count + 1, sizeof *bounds->maps);
    bounds->shapes = calloc(bounds->triangles * bounds->passes + 1, sizeof *bounds->shapes);
    bounds->in_row = calloc(bounds->triangles * bounds->passes + 1, sizeof *bounds->in_row);

    bounds->claims = calloc(bounds->triangles + 1, sizeof *bounds->claims);
    bounds->fragments = calloc(bounds->triangles + 1, sizeof *bounds->fragments);
    const bool allocated =
        bounds->maps && bounds->shapes && bounds->in_row && bounds->claims && bounds->fragments;
    const tx_status status = allocated ? make_shapes(bounds, error) : TX_OUT_OF_MEMORY(error);
    if (status != TX_OK) {
        tx_scene_bounds_destroy(out);
        return status;
    }
    for (size_t i = 0; i < 2 * scene->draw_count; i++) {
        const tx_draw *const draw = &scene->draws[i / 2];
        const tx_read read = {.operation = draw->output == TX_OUTPUT_LOD ? TX_OP_QUERY_LOD : TX_OP_SAMPLE};
        if (draw->maps[i % 2].texture)
            tx_judged_map_init(&bounds->maps[i / 2][i % 2], map_rules ? &map_rules[i] : rules,
                               draw->maps[i % 2].texture, &draw->maps[i % 2].sampler, &read);
    }
    for (int c = 0; c < 4; c++)
        bounds->clear.channel[c] = tx_point(scene->target.clear[c]);
    bounds->clear = tx_store_bounds(rules, scene->target.format, &bounds->clear);
    place_samples(bounds, outcome);

    return TX_OK;
}

void tx_scene_bounds_destroy(tx_scene_bounds **const bounds)
{
    tx_scene_bounds *const doomed = *bounds;
    if (!doomed)
        return;
    for (size_t i = 0; doomed->shapes && i < doomed->triangles * doomed->passes; i++)
        free(doomed->shapes[i].pieces);
    for (size_t i = 0; doomed->maps && i < 2 * doomed->scene->draw_count; i++)
        if (doomed->scene->draws[i / 2].maps[i % 2].texture)
            tx_judged_map_destroy(&doomed->maps[i / 2][i % 2]);
    free(doomed->maps);
    free(doomed->shapes);
    free(doomed->in_row);

    free(doomed->claims);
    free(doomed->fragments);
    free(doomed);
    *bounds = NULL;
}
