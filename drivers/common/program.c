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
        *unit = (tx_unit){.texture = {.type = TX_TEXTURE_2D,
                                      .format = binding->texture->format,
                                      .fill = binding->texture->fill,
                                      .path = binding->texture->path},
                          .sampler = sampler,
                          .read = program->read};
        memcpy(unit->texture.swizzle, binding->texture->swizzle, sizeof unit->texture.swizzle);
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
        program->units[program->unit_count++] =
            (tx_unit){.texture = *map->texture, .sampler = map->sampler, .read = program->read};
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

static int32_t sampled_as(const tx_map *const map)
{
    const tx_encoding encoding = tx_format_describe(map->texture->format)->encoding;
    if (map->sampler.compare || map->sampler.unnormalized)
        return map->sampler.compare ? TX_SAMPLED_COMPARED : TX_SAMPLED_UNNORMALIZED;
    return encoding == TX_ENCODING_UINT   ? TX_SAMPLED_UNSIGNED
           : encoding == TX_ENCODING_SINT ? TX_SAMPLED_SIGNED
                                          : TX_SAMPLED_PLAIN;
}

/* See the stand-ins of read.glsl. */
static tx_status check_read(const tx_case *const test, const int32_t *const constants, tx_error *const error)
{
    const tx_sampler *const sampler = &test->map.sampler;
    const tx_texture_type type = test->map.texture->type;
    const tx_binding binding = tx_binding_make(test->map.texture, sampler, &test->read);
    const bool clamps = !tx_binding_uses_wrap(&binding, TX_WRAP_REPEAT) &&
                        !tx_binding_uses_wrap(&binding, TX_WRAP_MIRRORED_REPEAT) &&
                        !tx_binding_uses_wrap(&binding, TX_WRAP_MIRROR_CLAMP_TO_EDGE);
    if (sampler->unnormalized &&
        (!clamps || sampler->mag != sampler->min || tx_read_has_offset(&test->read) ||
         tx_format_is_integer(test->map.texture->format)))
        return TX_LACKS(error,
                        "unnormalized coordinates with repeating, unlike filters, an offset or integers");
    if (!sampler->compare || test->read.operation != TX_OP_SAMPLE || tx_texture_axes(type) == 1 ||
        type == TX_TEXTURE_2D)
        return TX_OK;
    if (type == TX_TEXTURE_2D_ARRAY && test->implicit && tx_read_has_offset(&test->read))
        return TX_LACKS(error, "comparing a 2d_array with implicit gradients and an offset, in GLSL");
    const bool expressible = test->implicit
                                 ? type == TX_TEXTURE_CUBE || !constants[TX_CONSTANT_BIASED]
                                 : type != TX_TEXTURE_CUBE_ARRAY && !constants[TX_CONSTANT_HAS_LOD];
    const bool uses_lod =
        sampler->mag != sampler->min || (sampler->mip != TX_MIP_NONE && binding.last > binding.base);
    return expressible || !uses_lod
               ? TX_OK
               : TX_LACKS(error, "comparing an array or cube with this source of LOD, in GLSL");
}

/* The other elements of the array differ from the case's own in their texels, or else in their sampler. */
static void surround_map(tx_program *const program)
{
    const tx_unit own = program->units[0];
    tx_unit other = {.texture = own.texture, .sampler = own.sampler, .read = own.read, .decoy = true};
    other.texture.fill = TX_FILLED_BY_UPLOAD;
    other.texture.path = (tx_texel_path){0};
    if (program->path.sampler_binding == TX_SAMPLER_ONE_OF_TWO) {
        other = own;
        other.sampler = tx_contrary_sampler(&own.sampler);
        other.shares_image = true;
    }
    program->map_count = program->path.slot + 2;
    for (int32_t i = 0; i < program->map_count; i++)
        program->units[i] = i == program->path.slot ? own : other;
}

/* As others_are_right() of shape.glsl expects them. */
static void add_other_textures(tx_program *const program)
{
    static const uint8_t TEXELS[TX_OTHER_TEXTURES][6][4] = {
        {{255}}, {{0, 255}, {0, 255}, {0, 255}, {0, 255}, {0, 255}, {0, 255}}, {{0, 0, 255}}, {{0, 0, 0, 1}}};
    static const tx_texture_type TYPES[] = {TX_TEXTURE_3D, TX_TEXTURE_CUBE, TX_TEXTURE_2D_ARRAY,
                                            TX_TEXTURE_2D};
    for (int32_t i = 0; i < TX_OTHER_TEXTURES; i++) {
        const tx_format format = TYPES[i] == TX_TEXTURE_2D ? TX_FORMAT_R8G8B8A8_UINT : TX_FORMAT_RGBA8;
        tx_unit *const unit = &program->units[program->unit_count++];
        *unit = tx_unit_of_picture(format, TEXELS[i], 1, 1);
        unit->texture.type = TYPES[i];
        unit->texture.levels[0].size[2] = TYPES[i] == TX_TEXTURE_CUBE ? 6 : 1;
    }
}

static int32_t shape_of(const tx_shader_path *const path)
{
    if (path->precision)
        return path->precision == TX_MEDIUMP_SAMPLER ? TX_SHAPE_MEDIUMP_SAMPLER
                                                     : TX_SHAPE_MEDIUMP_COORDINATES;
    if (path->uniform_index)
        return TX_SHAPE_UNIFORM_INDEX;
    if (path->sampler_binding == TX_SAMPLER_SEPARATE)
        return TX_SHAPE_SEPARATE_SAMPLER;
    return tx_shader_path_is_shaped(path) ? TX_SHAPE_SHAPED : TX_SHAPE_PLAIN;
}

/* The second map is a stand-in until a batch gives it. */
static void take_path(tx_program *const program, const tx_shader_path *const path)
{
    int32_t *const constants = program->variant.constants;
    program->path = *path;
    if (path->slot || path->uniform_index || path->sampler_binding == TX_SAMPLER_ONE_OF_TWO)
        surround_map(program);
    program->units[program->map_count] = tx_unit_of_picture(TX_FORMAT_RGBA32F, NULL, 1, 1);
    program->unit_count = program->map_count + 1;
    constants[TX_CONSTANT_MAPS] = program->map_count;
    constants[TX_CONSTANT_SHAPE] = shape_of(path);
    constants[TX_CONSTANT_CONTROL_FLOW] = (int32_t)path->control_flow;
    constants[TX_CONSTANT_COORDINATES] = (int32_t)path->coordinates;
    constants[TX_CONSTANT_SLOT] = path->slot;

    constants[TX_CONSTANT_OTHER_TEXTURES] = path->other_textures;
    program->params.slot = (float)path->slot;
    program->params.one = 1;
    if (tx_variant_has_other_textures(&program->variant))
        add_other_textures(program);
}

tx_unit tx_program_first_unit(const tx_program *const program, const int32_t index)
{
    tx_unit unit = program->units[index];
    const tx_earlier_draw earlier =
        index == program->path.slot ? program->path.earlier_draw : TX_NO_EARLIER_DRAW;
    unit.decoy = unit.decoy || earlier == TX_DRAWN_WITH_OTHER_TEXELS;
    if (earlier == TX_DRAWN_WITH_OTHER_STATE) {
        unit.sampler = tx_contrary_sampler(&unit.sampler);
        unit.sampler.base_level = unit.sampler.base_level ? 0 : unit.texture.level_count - 1;
        unit.sampler.max_level = unit.sampler.base_level;
    }
    return unit;
}

tx_status tx_program_for_lookups(const tx_case *const test, tx_program *const out, tx_error *const error)
{
    start_program(out, (tx_program_kind)test->stage, &test->map, test->read);
    if (test->kind == TX_CASE_PYRAMID)
        out->units[0].generated = test->map.texture->level_count - 1 - test->mipmaps_from;

    take_path(out, &test->path);

    int32_t *const constants = out->variant.constants;
    constants[TX_CONSTANT_SAMPLED] = sampled_as(&test->map);
    constants[TX_CONSTANT_OPERATION] = (int32_t)test->read.operation;
    constants[TX_CONSTANT_IMPLICIT] = test->implicit;
    constants[TX_CONSTANT_COMPONENT] = test->read.component;
    /* A gather's offset has a wider range, and the shader's other reads must compile too. */
    if (test->read.operation == TX_OP_GATHER)
        memcpy(&constants[TX_CONSTANT_GATHER_X], test->read.offset, 2 * sizeof *constants);
    else
        memcpy(&constants[TX_CONSTANT_OFFSET_X], test->read.offset, sizeof test->read.offset);
    for (size_t i = 0; i < test->lookup_count; i++) {
        constants[test->lookups[i].has_gradients ? TX_CONSTANT_HAS_GRADIENTS : TX_CONSTANT_HAS_LOD] = 1;
        if (test->lookups[i].bias != 0)
            constants[TX_CONSTANT_BIASED] = 1;
    }
    return check_read(test, constants, error);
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
    /* A flat colour is the same anywhere, and GLSL's functions would not take it. */
    const bool moved = draw->location >= TX_LOCATION_AT_OFFSET;
    constants[TX_CONSTANT_LOCATION] =
        moved && draw->interpolation == TX_INTERPOLATE_FLAT ? 0 : (int32_t)draw->location;
    constants[TX_CONSTANT_DUAL_SOURCE] =
        tx_draw_uses_factors(draw, TX_FACTOR_SRC1_COLOR, TX_FACTOR_ONE_MINUS_SRC1_ALPHA);
    constants[TX_CONSTANT_SEPARATE_STAGES] = draw->separate_stages;
    constants[TX_CONSTANT_SHAPE] = draw->varyings == TX_VARYINGS_MEDIUMP
                                       ? TX_SHAPE_MEDIUMP_COORDINATES
                                       : draw->varyings != TX_VARYINGS_USUAL;
    constants[TX_CONSTANT_ADVANCED] = tx_blend_is_advanced(draw->blend);
    memcpy(out->params.source1, draw->blender.source1, sizeof out->params.source1);
    memcpy(out->params.location_offset, draw->location_offset, sizeof out->params.location_offset);
    out->params.location_sample = (float)draw->location_sample;
    add_map(out, &draw->maps[1]);
}

tx_status tx_program_for_fill(const tx_texture *const texture, const int32_t level, const int32_t slice,
                              tx_program *const out, tx_image *const picture, tx_error *const error)
{
    const tx_level *const source = &texture->levels[level];
    TX_TRY(tx_image_create(picture, source->size[0], source->size[1], error));
    const uint8_t *const texels = tx_level_texel(texture, source, 0, 0, slice);
    const bool stores = texture->fill == TX_FILLED_BY_STORES,
               integers = tx_format_is_integer(texture->format);
    const tx_map as_sampled = {.texture = (tx_texture *)texture};
    tx_decode_pixels(texture->format, texels, picture);
    start_program(out, stores ? TX_PROGRAM_STORE : TX_PROGRAM_FILL, &(const tx_map){0}, (tx_read){0});
    out->variant.constants[TX_CONSTANT_SAMPLED] =
        tx_format_describe(texture->format)->depth ? TX_SAMPLED_COMPARED : sampled_as(&as_sampled);
    out->variant.constants[TX_CONSTANT_STORED_FORMAT] = stores ? (int32_t)texture->format : 0;
    out->variant.type = stores ? (tx_texture_type)(tx_texture_axes(texture->type) - 1) : TX_TEXTURE_2D;
    out->params.turn = (float)slice;
    /* Floats cannot hold every integer. */
    out->units[out->unit_count++] =
        integers ? tx_unit_of_picture(texture->format, texels, picture->width, picture->height)
                 : tx_unit_of_picture(TX_FORMAT_RGBA32F, picture->pixels, picture->width, picture->height);
    return TX_OK;
}

void tx_program_note_stages(const tx_program *const program, const size_t draw, tx_outcome *const outcome)
{
    outcome->own_stages |= program->own_stages;
    outcome->has_map_stages = true;
    if (2 * draw < TX_NOTED_MAPS)
        outcome->own_map_stages[2 * draw] = program->own_stages;
}
