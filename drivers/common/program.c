#include "drivers/common/program.h"

#include <stdlib.h>
#include <string.h>

static void add_rip_units(tx_program *const program, const tx_binding *const binding)
{
    const tx_rip_range range = tx_binding_rip_range(binding);
    tx_sampler sampler = tx_sampler_defaults();
    sampler.mag = binding->sampler.mag;
    sampler.min = binding->sampler.min;
    sampler.mip = TX_MIP_NEAREST;
    memcpy(sampler.wrap, binding->sampler.wrap, sizeof sampler.wrap);
    memcpy(sampler.border, binding->sampler.border, sizeof sampler.border);
    for (int32_t diagonal = 1 - range.count[1]; diagonal < range.count[0]; diagonal++) {
        tx_unit *const unit = &program->units[program->unit_count++];
        *unit = (tx_unit){
            {.type = TX_TEXTURE_2D, .format = binding->texture->format}, sampler, program->read, false};
        for (int32_t i = tx_imax(diagonal, 0); i < range.count[0] && i - diagonal < range.count[1]; i++)
            unit->texture.levels[unit->texture.level_count++] =
                *tx_rip_level(binding, &range, i, i - diagonal);
    }
    const int32_t *const size = tx_rip_level(binding, &range, 0, 0)->size;
    program->params = (tx_params){.rip_size = {(float)size[0], (float)size[1]},
                                  .rip_last = {(float)range.count[0] - 1, (float)range.count[1] - 1},
                                  .lod_bias = binding->sampler.lod_bias,
                                  .min_lod = binding->sampler.min_lod,
                                  .max_lod = binding->sampler.max_lod,
                                  .rip_rule = (float)binding->sampler.rip_rule};
    program->variant.constants[TX_CONSTANT_RIP] = 1;
    program->own_stages = TX_STAGE_BIT(TX_STAGE_LOD) | TX_STAGE_BIT(TX_STAGE_MIP_BLEND);
}

static void add_map(tx_program *const program, const tx_map *const map)
{
    if (!map->texture)
        return;
    const tx_binding binding = tx_binding_make(map->texture, &map->sampler, NULL);
    if (map->sampler.mip == TX_MIP_RIP)
        add_rip_units(program, &binding);
    else
        program->units[program->unit_count++] = (tx_unit){*map->texture, map->sampler, program->read, false};
}

static void start_program(tx_program *const program, const tx_program_kind kind, const tx_map *const map,
                          const tx_read read)
{
    *program =
        (tx_program){.read = read, .variant = {kind, map->texture ? map->texture->type : TX_TEXTURE_2D, {0}}};
    add_map(program, map);
    program->map_count = program->unit_count;
    program->variant.constants[TX_CONSTANT_MAPS] = tx_imax(1, program->map_count);
    program->variant.constants[TX_CONSTANT_TEXTURED] = program->map_count > 0;
}

void tx_program_for_lookups(const tx_case *const test, tx_program *const out)
{
    start_program(out,
                  test->stage == TX_SHADER_COMPUTE ? TX_PROGRAM_LOOKUP_COMPUTE : TX_PROGRAM_LOOKUP_FRAGMENT,
                  &test->map, test->read);
    out->units[0].generate = test->kind == TX_CASE_PYRAMID;
    int32_t *const constants = out->variant.constants;
    constants[TX_CONSTANT_OPERATION] = (int32_t)test->read.operation;
    constants[TX_CONSTANT_IMPLICIT] = test->implicit;
    constants[TX_CONSTANT_COMPONENT] = test->read.component;
    memcpy(&constants[TX_CONSTANT_OFFSET_X], test->read.offset, sizeof test->read.offset);
    for (size_t i = 0; i < test->lookup_count; i++) {
        constants[test->lookups[i].has_gradients ? TX_CONSTANT_HAS_GRADIENTS : TX_CONSTANT_HAS_LOD] = 1;
        if (test->lookups[i].bias != 0)
            constants[TX_CONSTANT_BIASED] = 1;
    }
}

void tx_program_for_draw(const tx_draw *const draw, tx_program *const out)
{
    start_program(out, TX_PROGRAM_SCENE, &draw->maps[0],
                  (tx_read){.operation = draw->output == TX_OUTPUT_LOD ? TX_OP_QUERY_LOD : TX_OP_SAMPLE});
    int32_t *const constants = out->variant.constants;
    out->params.bias = draw->bias;

    constants[TX_CONSTANT_OPERATION] = (int32_t)out->read.operation;
    constants[TX_CONSTANT_IMPLICIT] = 1;
    constants[TX_CONSTANT_BIASED] = draw->bias != 0;
    constants[TX_CONSTANT_TEXTURED2] = draw->maps[1].texture != NULL;
    constants[TX_CONSTANT_INTERPOLATION] = (int32_t)draw->interpolation;
    constants[TX_CONSTANT_OUTPUT] = (int32_t)draw->output;
    constants[TX_CONSTANT_DERIVATIVES] = (int32_t)draw->derivatives;
    constants[TX_CONSTANT_ALPHA] = (int32_t)draw->alpha;
    constants[TX_CONSTANT_PROJECTIVE] = draw->projective;
    add_map(out, &draw->maps[1]);
}

void tx_program_note_stages(const tx_program *const program, const size_t draw, tx_outcome *const outcome)
{
    outcome->own_stages |= program->own_stages;
    outcome->has_map_stages = true;
    if (2 * draw < TX_NOTED_MAPS)
        outcome->own_map_stages[2 * draw] = program->own_stages;
}

tx_status tx_run_batches(tx_device *const device, const tx_case *const test, tx_program *const program,
                         tx_batch_runner *const run, tx_image *const image, tx_error *const error)
{
    const int32_t scale = test->implicit ? 2 : 1;
    tx_status status = TX_OK;
    for (size_t first = 0; first < test->lookup_count && status == TX_OK; first += TX_BATCH_SIZE) {
        const size_t left = test->lookup_count - first, count = left < TX_BATCH_SIZE ? left : TX_BATCH_SIZE;
        const int32_t rows = (int32_t)((count + TX_BATCH_COLUMNS - 1) / TX_BATCH_COLUMNS);
        const size_t padded = (size_t)rows * TX_BATCH_COLUMNS;
        /* A quad's four results are the most that a lookup needs. */
        void *const scratch = malloc(padded * sizeof(float[4][4]));
        if (!scratch)
            return TX_OUT_OF_MEMORY(error);
        for (size_t i = 0; i < padded; i++)
            tx_lookup_pack(&test->lookups[first + i % count], (float *)scratch + 12 * i);
        const tx_texture lookups = {.type = TX_TEXTURE_2D,
                                    .format = TX_FORMAT_RGBA32F,
                                    .level_count = 1,
                                    .levels = {{{3 * TX_BATCH_COLUMNS, rows, 1}, scratch}}};
        program->units[program->map_count] = (tx_unit){.texture = lookups, .sampler = tx_sampler_defaults()};
        program->unit_count = program->map_count + 1;
        status = run(
            device, program,
            &(const tx_batch){first, count, rows, scale, {TX_BATCH_COLUMNS * scale, rows * scale}, scratch},
            image, error);
        free(scratch);
    }
    return status;
}

size_t tx_batch_output_bytes(const tx_batch *const batch)
{
    return (size_t)batch->size[0] * (size_t)batch->size[1] * sizeof(float[4]);
}

void tx_batch_unpack(const tx_batch *const batch, const void *const output, tx_image *const image)
{
    const size_t scale = (size_t)batch->scale;
    for (size_t i = 0; i < batch->count; i++) {
        const size_t pixel = (i / TX_BATCH_COLUMNS * (size_t)batch->size[0] + i % TX_BATCH_COLUMNS) * scale;
        memcpy(image->pixels[batch->first + i], (const float *)output + 4 * pixel, sizeof *image->pixels);
    }
}
