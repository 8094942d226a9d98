/* What all pixels of a scene share: its triangles, maps and sample positions. */
#include "conformance/envelope/output/output_bounds.h"
#include "conformance/envelope/scene/scene_state.h"

#include <stdlib.h>

static int compare_positions(const void *const left, const void *const right, void *const context)
{
    const tx_shape *const shapes = context;
    const size_t a = *(const size_t *)left, b = *(const size_t *)right;
    for (int i = 0; i < 12; i++) {
        const float p = shapes[a].vertices[i / 4].position[i % 4],
                    q = shapes[b].vertices[i / 4].position[i % 4];
        if (p != q)
            return p < q ? -1 : 1;
    }
    return 0;
}

static void find_twins(const tx_scene_bounds *const bounds)
{
    size_t *const order = bounds->in_row;
    for (size_t i = 0; i < bounds->triangles * bounds->passes; i++)
        order[i] = i;
    qsort_r(order, bounds->triangles * bounds->passes, sizeof *order, compare_positions, bounds->shapes);
    for (size_t i = 0; i < bounds->triangles * bounds->passes; i++) {
        const bool repeat = i > 0 && compare_positions(&order[i - 1], &order[i], bounds->shapes) == 0;
        bounds->shapes[order[i]].twin = repeat ? bounds->shapes[order[i - 1]].twin : order[i];
    }
}

static tx_status make_shapes(const tx_scene_bounds *const bounds, tx_error *const error)
{
    const tx_scene *const scene = bounds->scene;
    tx_shape *shape = bounds->shapes;
    for (size_t n = 0; n < bounds->passes * scene->draw_count; n++) {
        const tx_draw *const draw = &scene->draws[n % scene->draw_count];
        for (size_t v = 0; v < draw->vertex_count; v += 3, shape++) {
            tx_vertex three[3] = {draw->vertices[v], draw->vertices[v + 1], draw->vertices[v + 2]};
            for (int i = 0; i < 3 && scene->target.subsample_count; i++)
                three[i] =
                    tx_vertex_for_subsample(&scene->target, (int32_t)(n / scene->draw_count), &three[i]);
            TX_TRY(tx_shape_init(shape, bounds->rules, &scene->target, draw, three, error));
            shape->draw_index = n % scene->draw_count;
        }
    }
    find_twins(bounds);
    return TX_OK;
}

/* GL fixes no sample positions: those that a driver reports are for shading, and coverage may use others. */
static void place_samples(tx_scene_bounds *const bounds, const tx_outcome *const outcome)
{
    const int32_t count = bounds->scene->target.samples;
    const tx_rules *const rules = bounds->rules;
    const bool drivers = count > 1 && !tx_rules_own(rules, TX_STAGE_COVERAGE);
    const bool reported = drivers && rules->samples == TX_SAMPLES_REPORTED && outcome->has_sample_positions;
    const bool anywhere = drivers && rules->samples != TX_SAMPLES_STANDARD && !reported;
    bounds->sample_spread = anywhere ? 0.5 : 0;
    bounds->shade_spread = drivers && !tx_rules_are_strict(rules) ? 0.5 : 0;
    const bool told = drivers && tx_rules_are_gl(rules);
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

/* Without the memory for a run, a scene is only slower. */
static void prepare_runs(tx_scene_bounds *const bounds)
{
    const tx_scene *const scene = bounds->scene;
    bool quick = tx_tier_current() >= TX_QUICK_TIER;
    if (quick)
        bounds->store = tx_quick_store_for(bounds->rules, scene->target.format);
    bounds->holds_exact = has_standard_samples(bounds);
    for (size_t i = 0; i < 2 * scene->draw_count; i++) {
        const tx_draw *const draw = &scene->draws[i / 2];
        const tx_judged_map *const map = &bounds->maps[i / 2][i % 2];
        if (!draw->maps[i % 2].texture)
            continue;
        const double bias =
            draw->maps[i % 2].sampler.lod_bias + tx_draw_lookup(draw, (int)(i % 2), true).bias;
        quick = quick && map->images[0].is_quick;
        bounds->holds_exact =
            bounds->holds_exact && map->holds_exact && fabs(bias) <= map->rules->bias_limit.low;
    }
    bounds->run = quick ? malloc(sizeof *bounds->run) : NULL;
    if (bounds->run)
        bounds->run->pending = 0;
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
    bounds->near_run = calloc(bounds->triangles * bounds->passes + 1, sizeof *bounds->near_run);
    bounds->claims = calloc(bounds->triangles + 1, sizeof *bounds->claims);
    bounds->fragments = calloc(bounds->triangles + 1, sizeof *bounds->fragments);
    const bool allocated = bounds->maps && bounds->shapes && bounds->in_row && bounds->near_run &&
                           bounds->claims && bounds->fragments;
    const tx_status status = allocated ? make_shapes(bounds, error) : TX_OUT_OF_MEMORY(error);
    if (status != TX_OK) {
        tx_scene_bounds_destroy(out);
        return status;
    }
    for (size_t i = 0; i < 2 * scene->draw_count; i++) {
        const tx_draw *const draw = &scene->draws[i / 2];
        const tx_read read = {.operation = draw->output == TX_OUTPUT_LOD ? TX_OP_QUERY_LOD : TX_OP_SAMPLE};
        if (draw->maps[i % 2].texture)
            tx_judged_map_init(&bounds->maps[i / 2][i % 2], &map_rules[i], draw->maps[i % 2].texture,
                               &draw->maps[i % 2].sampler, &read);
    }
    for (int c = 0; c < 4; c++)
        bounds->clear.channel[c] = tx_point(scene->target.clear[c]);
    bounds->clear = tx_store_bounds(rules, scene->target.format, &bounds->clear);
    place_samples(bounds, outcome);
    prepare_runs(bounds);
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
    free(doomed->near_run);
    free(doomed->run);
    free(doomed->claims);
    free(doomed->fragments);
    free(doomed);
    *bounds = NULL;
}
