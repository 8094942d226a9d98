/* Runs a case on a model. */
#include "conformance/case/supersample.h"
#include "conformance/model/model_stages.h"
#include "reference/stages/units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void read_compared(const tx_model *const model, const tx_sampled_image *const sampled,
                          const tx_wide_lookup *const lookup, const double reference, double value[4])
{
    tx_sampled_image compared = tx_sampled_image_compared(
        sampled,
        tx_quantise(reference, (tx_precision){model->reference_bits,
                                              model->reference_bits ? TX_ROUND_DOWN : TX_ROUND_NONE}));
    const bool late = tx_model_has(model, TX_FAULT_COMPARE_LATE) && sampled->read.operation == TX_OP_SAMPLE;
    if (tx_model_has(model, TX_FAULT_REFERENCE_UNCLAMPED))
        compared.reference = reference * sampled->scale[0];
    if (late)
        compared.sampler.compare = TX_TAP_COMPARE_NONE;
    tx_model_read(model, &compared, lookup, value);
    if (late)
        value[0] =
            tx_compare_holds(sampled->sampler.compare - 1, compared.reference, value[0] * sampled->scale[0]);
}

static void read_lookup(const tx_model *const model, const tx_sampled_image *const sampled, tx_lookup lookup,
                        const bool implicit, double value[4])
{
    if (implicit && model->float_varyings)
        for (int i = 0; i < 3; i++) {
            lookup.ddx[i] = (lookup.coord[i] + lookup.ddx[i]) - lookup.coord[i];
            lookup.ddy[i] = (lookup.coord[i] + lookup.ddy[i]) - lookup.coord[i];
        }
    const tx_wide_lookup widened = tx_lookup_widen(sampled, &lookup);
    if (sampled->sampler.compare)
        read_compared(model, sampled, &widened, lookup.reference, value);
    else
        tx_model_read(model, sampled, &widened, value);
}

/* A Vulkan device blits, with its own filter. The others average. */
static tx_status generate_levels(const tx_model *const model, tx_texture *const texture, const int32_t base,
                                 tx_error *const error)
{
    const bool picks = tx_model_has(model, TX_FAULT_MIPGEN_NEAREST);
    tx_texture as_seen = *texture;
    if (tx_model_has(model, TX_FAULT_MIPGEN_LOST)) {
        for (int32_t k = base + 1; k < texture->level_count; k++)
            memset(tx_level_stored(texture, k), 0,
                   tx_level_stored_size(texture->format, &texture->levels[k]));
        return TX_OK;
    }
    if (tx_model_has(model, TX_FAULT_MIPGEN_ENCODED))
        as_seen.format = tx_format_without_srgb(texture->format);
    if (model->limits.api != TX_API_VULKAN && !picks)
        return tx_texture_generate_mips_from(&as_seen, base, TX_REDUCE_BOX, error);
    if (tx_texture_is_cube(as_seen.type))
        as_seen.type = TX_TEXTURE_2D_ARRAY;
    tx_sampler sampler = tx_sampler_defaults();
    sampler.mag = sampler.min = picks ? TX_FILTER_NEAREST : TX_FILTER_LINEAR;
    sampler.wrap[0] = sampler.wrap[1] = sampler.wrap[2] = TX_WRAP_CLAMP_TO_EDGE;
    for (int32_t k = base + 1; k < as_seen.level_count; k++) {
        const int32_t *const size = as_seen.levels[k].size;
        sampler.base_level = k - 1;
        const tx_sampled_image sampled = tx_sampled_image_make(&as_seen, &sampler, NULL);
        for (int32_t i = 0; i < size[0] * size[1] * size[2]; i++) {
            const int32_t at[3] = {i % size[0], i / size[0] % size[1], i / size[0] / size[1]};
            double value[4];
            read_lookup(model, &sampled, tx_lookup_at_texel(&as_seen, k, at), false, value);
            tx_model_store(model, as_seen.format, value,
                           tx_level_texel(&as_seen, &as_seen.levels[k], at[0], at[1], at[2]));
        }
    }
    return TX_OK;
}

static void truncate_to_halves(float *const values, const size_t count)
{
    for (size_t i = 0; i < count; i++) {
        int exponent;
        const float fraction = frexpf(values[i], &exponent);
        values[i] = fabsf(values[i]) < 0x1p-14f ? 0 : ldexpf(truncf(ldexpf(fraction, 11)), exponent - 11);
    }
}

static void truncate_varyings(const tx_draw *const draw)
{
    for (size_t i = 0; i < draw->vertex_count && draw->varyings == TX_VARYINGS_MEDIUMP; i++) {
        truncate_to_halves(draw->vertices[i].color, 4);
        truncate_to_halves(draw->vertices[i].coord, 4);
        truncate_to_halves(draw->vertices[i].coord2, 4);
    }
}

typedef struct job {
    const tx_model *model;
    const tx_window *window;
} job;

static tx_status render(void *const context, const tx_case *const test, tx_outcome *const outcome,
                        tx_error *const error)
{
    const job *const work = context;
    const tx_model *const model = work->model;
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->sampler.mip == TX_MIP_RIP) {
            outcome->own_stages = TX_STAGE_BIT(TX_STAGE_LOD) | TX_STAGE_BIT(TX_STAGE_MIP_BLEND);
            outcome->has_map_stages = true;
            if (i < TX_NOTED_MAPS)
                outcome->own_map_stages[i] = outcome->own_stages;
        }
    if (test->kind == TX_CASE_SCENE) {
        float positions[16][2];
        const tx_pipeline pipeline = tx_model_pipeline(model, &test->scene.target, positions);
        for (int32_t s = 0; s < test->scene.target.samples; s++)
            tx_sample_position(test->scene.target.samples, s, outcome->sample_positions[s]);
        outcome->has_sample_positions = model->limits.api != TX_API_VULKAN;
        return tx_pipeline_render(&pipeline, &test->scene, work->window, &outcome->image, error);
    }
    if (test->kind == TX_CASE_PYRAMID)
        TX_TRY(generate_levels(model, test->map.texture, test->mipmaps_from, error));
    tx_sampled_image sampled = tx_sampled_image_make(test->map.texture, &test->map.sampler, &test->read);
    const size_t columns = (size_t)test->columns;
    const size_t first = (size_t)work->window->first[1] * columns;
    for (size_t i = first; i < first + (size_t)work->window->size[1] * columns; i++) {
        double value[4];
        sampled.read.low_bits = test->read.low_bits || i >= test->lookup_count;
        tx_lookup lookup = test->lookups[i % test->lookup_count];
        if (model->mediump_is_half && test->path.precision == TX_MEDIUMP_SAMPLER_AND_COORDINATES)
            truncate_to_halves(lookup.coord, 3);
        read_lookup(model, &sampled, lookup, test->implicit, value);
        for (int c = 0; c < 4; c++)
            outcome->image.pixels[i][c] = tx_round_float(value[c]);
        if (model->mediump_is_half && test->path.precision)
            truncate_to_halves(outcome->image.pixels[i], 4);
    }
    return TX_OK;
}

/* A copy for a fault to change. No fault changes texels, and they may be many, so it borrows those. */
typedef struct misread_case {
    tx_case test;
    tx_texture *textures;
    tx_draw *draws;
    tx_vertex *vertices;
} misread_case;

static tx_status copy_state(const tx_case *const test, misread_case *const out, tx_error *const error)
{
    const tx_scene *const scene = &test->scene;
    size_t vertices = 0;
    for (size_t i = 0; i < scene->draw_count; i++)
        vertices += scene->draws[i].vertex_count;
    *out = (misread_case){*test, malloc((tx_case_map_count(test) + 1) * sizeof(tx_texture)),
                          malloc((scene->draw_count + 1) * sizeof(tx_draw)),
                          malloc((vertices + 1) * sizeof(tx_vertex))};
    if (!out->textures || !out->draws || !out->vertices)
        return TX_OUT_OF_MEMORY(error);
    out->test.scene.draws = out->draws;
    tx_vertex *next = out->vertices;
    for (size_t i = 0; i < scene->draw_count; i++) {
        out->draws[i] = scene->draws[i];
        out->draws[i].vertices = next;
        for (size_t v = 0; v < scene->draws[i].vertex_count; v++)
            *next++ = scene->draws[i].vertices[v];
    }
    for (size_t i = 0; i < tx_case_map_count(test); i++) {
        tx_map *const map = tx_case_map(&out->test, i);
        if (!map->texture)
            continue;
        out->textures[i] = *map->texture;
        map->texture = &out->textures[i];
    }
    return TX_OK;
}

tx_status tx_model_run_window(const tx_model *const model, const tx_case *const test,
                              const tx_window *const window, tx_outcome *const outcome, tx_error *const error)
{
    TX_TRY(tx_case_check_portable(test, error));
    /* Making a pyramid does write texels. */
    const bool deep = test->kind == TX_CASE_PYRAMID;
    misread_case misread = {0};
    tx_status status = deep ? tx_case_copy(test, &misread.test, error) : copy_state(test, &misread, error);
    if (status == TX_OK) {
        if (model->depth_is_float)
            misread.test.scene.target.depth_format = TX_DEPTH_32F;
        for (size_t i = 0; i < test->scene.draw_count && model->mediump_is_half && !deep; i++)
            truncate_varyings(&misread.draws[i]);
        tx_fault_mutate(&model->fault, &misread.test);
        tx_fault_mutate(&model->second_fault, &misread.test);
        status = tx_render_in_passes(render, &(job){model, window}, &misread.test, outcome, error);
    }
    if (deep)
        tx_case_destroy(&misread.test);
    free(misread.textures);
    free(misread.draws);
    free(misread.vertices);
    return status;
}

tx_status tx_model_run(const tx_model *const model, const tx_case *const test, tx_outcome *const out,
                       tx_error *const error)
{
    int32_t size[2];
    *out = (tx_outcome){0};
    tx_case_image_size(test, size);
    TX_TRY(tx_image_create(&out->image, size[0], size[1], error));
    const tx_status status =
        tx_model_run_window(model, test, &(const tx_window){.size = {size[0], size[1]}}, out, error);
    if (status != TX_OK)
        tx_image_destroy(&out->image);
    return status;
}

static tx_status run_for_runner(void *const model, const tx_case *const test, tx_outcome *const out,
                                tx_error *const error)
{
    return tx_model_run(model, test, out, error);
}

tx_runner tx_model_runner(const tx_model *const model)
{
    return (tx_runner){run_for_runner, (void *)model, model->limits};
}

tx_model tx_model_with_fault(const tx_api api, const tx_fault *const fault)
{
    return (tx_model){.limits = api == TX_API_VULKAN
                                    ? (tx_limits){.api = api,
                                                  .subtexel_bits = 8,
                                                  .mip_bits = 8,
                                                  .subpixel_bits = 8,
                                                  .max_lod_bias = 4}
                                    : (tx_limits){.api = api, .subpixel_bits = 4, .max_lod_bias = 4},
                      .fault = *fault};
}

tx_model tx_model_at(const size_t index)
{
    if (index < tx_legal_model_count)
        return tx_legal_models[index];
    const tx_planted_fault *const planted = &tx_planted_faults[index - tx_legal_model_count];
    tx_model model = tx_model_with_fault(TX_API_VULKAN, &planted->fault);
    snprintf(model.name, sizeof model.name, "fault-%s", planted->name);
    return model;
}
