#include "conformance/case/format_ids.h"
#include "conformance/case/names.h"
#include "conformance/files/cases/blend_json.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/cases/state_json.h"
#include "conformance/files/json/json_out.h"
#include "reference/stages/addressing.h"
#include "reference/stages/units.h"
#include "util/common.h"
#include "util/file.h"

#include <stdlib.h>

static void set_name(json_t *const object, const char *const key, const char *const names[],
                     const unsigned value)
{
    json_object_set_new(object, key, json_string(names[value]));
}

/* Zero is every enumeration's default, which a file leaves out. */
static void set_unusual_name(json_t *const object, const char *const key, const char *const names[],
                             const unsigned value)
{
    if (value)
        set_name(object, key, names, value);
}

static void set_unusual_number(json_t *const object, const char *const key, const double value,
                               const double usual)
{
    if (value != usual)
        json_object_set_new(object, key, tx_json_number(value));
}

static void set_unusual_floats(json_t *const object, const char *const key, const float *const values,
                               const float *const usual, const size_t count)
{
    bool differs = false;
    for (size_t i = 0; i < count; i++)
        differs = differs || values[i] != usual[i];
    if (differs)
        json_object_set_new(object, key, tx_json_floats(values, count));
}

static json_t *integers(const int32_t *const values, const int32_t count)
{
    json_t *const list = json_array();
    for (int32_t i = 0; i < count; i++)
        json_array_append_new(list, json_integer(values[i]));
    return list;
}

static json_t *numbers_json(const tx_texture *const texture, const tx_level *const level)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    json_t *const values = json_array();
    for (size_t i = 0; i < tx_level_texel_count(level); i++) {
        double stored[4];
        tx_texel_load_stored(texture->format, level->texels + i * (size_t)info->bytes, stored);
        for (int32_t c = 0; c < info->channels; c++)
            json_array_append_new(values, tx_format_is_float(texture->format)
                                              ? tx_json_number(stored[c])
                                              : json_integer((json_int_t)stored[c]));
    }
    return values;
}

static json_t *hex_json(const tx_texture *const texture, const int32_t k)
{
    const size_t size = tx_level_stored_size(texture->format, &texture->levels[k]);
    char *const text = malloc(2 * size);
    if (!text)
        return NULL;
    /* The bytes wait in the second half, ahead of the digits that replace them. */
    tx_copy_little_endian(texture->format, (uint8_t *)text + size, tx_level_stored(texture, k), size);
    for (size_t i = 0; i < size; i++) {
        const uint8_t byte = (uint8_t)text[size + i];
        text[2 * i] = "0123456789abcdef"[byte / 16];
        text[2 * i + 1] = "0123456789abcdef"[byte % 16];
    }
    json_t *const json = json_stringn(text, 2 * size);
    free(text);
    return json;
}

static json_t *size_json(const tx_texture *const texture)
{
    const int32_t *const size = texture->levels[0].size;
    const int32_t listed[3] = {size[0], size[texture->type == TX_TEXTURE_1D_ARRAY ? 2 : 1],
                               tx_texture_is_cube(texture->type) ? size[2] / 6 : size[2]};
    return integers(listed,
                    tx_imin((int32_t)tx_coord_length(texture->type) - tx_texture_is_cube(texture->type), 3));
}

static json_t *texture_json(const tx_texture *const texture, const int32_t level_count)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    json_t *const object = json_pack("{s:s, s:s, s:o}", "type", tx_type_names[texture->type], "format",
                                     info->name, "size", size_json(texture));
    char swizzle[5] = "";
    for (int32_t c = 0; c < 4; c++)
        swizzle[c] = "01rgba"[tx_swizzle_source(texture, c) - TX_SHOWS_ZERO];
    if (tx_texture_is_swizzled(texture))
        json_object_set_new(object, "swizzle", json_string(swizzle));
    tx_write_fields(object, &tx_texture_fields, texture);

    /* A shared exponent has several spellings of one value. */
    const bool as_bytes = info->compression || info->encoding == TX_ENCODING_SHARED_EXPONENT;
    json_t *const levels = json_array();
    for (int32_t k = 0; k < level_count; k++)
        json_array_append_new(levels,
                              as_bytes ? hex_json(texture, k) : numbers_json(texture, &texture->levels[k]));
    json_object_set_new(object, as_bytes ? "bytes" : "levels", levels);
    return object;
}

static json_t *sampler_json(const tx_sampler *const sampler, const int32_t axes)
{
    json_t *const object = json_object(), *const wrap = json_array();
    tx_write_fields(object, &tx_sampler_fields, sampler);
    const int32_t listed =
        sampler->wrap[2] != TX_WRAP_REPEAT ? 3 : tx_imax(axes, 1 + (sampler->wrap[1] != TX_WRAP_REPEAT));
    for (int32_t i = 0; i < listed; i++)
        json_array_append_new(wrap, json_string(tx_wrap_names[sampler->wrap[i]]));
    json_object_set_new(object, "wrap", wrap);
    if (sampler->separate_faces)
        json_object_set_new(object, "seamless", json_false());
    /* Its default there is 16. */
    if (sampler->footprint == TX_FOOTPRINT_EWA)
        json_object_set_new(object, "max_anisotropy", tx_json_number(sampler->max_anisotropy));
    return object;
}

static void set_map(json_t *const object, const char *const texture_key, const char *const sampler_key,
                    const tx_map *const map)
{
    if (!map->texture)
        return;
    json_object_set_new(object, texture_key, texture_json(map->texture, map->texture->level_count));
    json_object_set_new(object, sampler_key,
                        sampler_json(&map->sampler, tx_texture_axes(map->texture->type)));
}

json_t *tx_lookup_to_json(const tx_case *const test, const tx_lookup *const lookup)
{
    const tx_texture_type type = test->map.texture->type;
    const size_t moving = tx_gradient_length(type);
    float coord[4];
    tx_lookup_coord(type, lookup, coord);
    json_t *const object = json_pack("{s:o}", "coord", tx_json_floats(coord, tx_coord_length(type)));
    if (test->map.sampler.compare)
        json_object_set_new(object, "reference", tx_json_number(lookup->reference));
    if (lookup->has_gradients) {
        json_object_set_new(object, "ddx", tx_json_floats(lookup->ddx, moving));
        json_object_set_new(object, "ddy", tx_json_floats(lookup->ddy, moving));
    } else {
        json_object_set_new(object, "lod", tx_json_number(lookup->lod));
    }
    set_unusual_number(object, "bias", lookup->bias, 0);
    return object;
}

static void set_lookups(json_t *const root, const tx_case *const test)
{
    set_map(root, "texture", "sampler", &test->map);
    set_unusual_name(root, "operation", tx_operation_names, test->read.operation);
    tx_write_fields(root, &tx_lookup_case_fields, test);
    if (tx_read_has_offset(&test->read))
        json_object_set_new(root, "offset",
                            integers(test->read.offset, tx_texture_axes(test->map.texture->type)));

    if (test->implicit)
        json_object_set_new(root, "gradients", json_string("implicit"));
    set_unusual_number(root, "columns", test->columns, (double)test->lookup_count);
    json_t *const list = json_array();
    for (size_t i = 0; i < test->lookup_count; i++)
        json_array_append_new(list, tx_lookup_to_json(test, &test->lookups[i]));
    json_object_set_new(root, "lookups", list);
}

static json_t *draw_json(const tx_draw *const draw)
{
    static const tx_vertex USUAL = {.color = {1, 1, 1, 1}, .coord = {0, 0, 0, 1}};
    json_t *const object = json_object(), *const vertices = json_array();
    for (size_t i = 0; i < draw->vertex_count; i++) {
        const tx_vertex *const vertex = &draw->vertices[i];
        json_t *const item = json_pack("{s:o}", "position", tx_json_floats(vertex->position, 4));
        set_unusual_floats(item, "color", vertex->color, USUAL.color, 4);
        set_unusual_floats(item, "coord", vertex->coord, USUAL.coord, 4);
        set_unusual_floats(item, "coord2", vertex->coord2, USUAL.coord2, 2);
        json_array_append_new(vertices, item);
    }
    json_object_set_new(object, "vertices", vertices);
    set_map(object, "texture", "sampler", &draw->maps[0]);
    set_map(object, "texture2", "sampler2", &draw->maps[1]);
    tx_write_fields(object, &tx_draw_fields, draw);
    tx_write_blend(object, draw);
    if (draw->depth.test)
        json_object_set_new(object, "depth",
                            json_pack("{s:s, s:b}", "compare", tx_compare_names[draw->depth.compare], "write",
                                      draw->depth.write));
    return object;
}

static json_t *target_json(const tx_target *const target)
{
    json_t *const object = json_pack("{s:o, s:s}", "size", integers(target->size, 2), "format",
                                     tx_format_describe(target->format)->name);
    tx_write_fields(object, &tx_target_fields, target);
    if (!target->subsample_count)
        return object;
    json_t *const points = json_array();
    for (const tx_subsample *point = target->subsamples; point < target->subsamples + target->subsample_count;
         point++)
        json_array_append_new(
            points, json_pack("{s:f, s:f, s:f}", "x", point->x, "y", point->y, "weight", point->weight));
    json_object_set_new(object, "supersample", json_pack("{s:o}", "points", points));
    return object;
}

json_t *tx_case_to_json(const tx_case *const test)
{
    json_t *const root =
        json_pack("{s:i, s:o}", "format", TX_CASE_FORMAT_VERSION, "name", tx_json_text(test->name));
    if (test->kind == TX_CASE_LOOKUP) {
        set_lookups(root, test);
    } else if (test->kind == TX_CASE_PYRAMID) {
        json_t *const texture = texture_json(test->map.texture, 1 + test->mipmaps_from);
        set_unusual_number(texture, "mipmaps_from", test->mipmaps_from, 0);
        set_name(texture, "mipmaps", tx_reduction_names, test->reduction);
        json_object_set_new(texture, "level_count", json_integer(test->map.texture->level_count));
        json_object_set_new(root, "texture", texture);
        set_name(root, "operation", tx_operation_names, TX_OP_COUNT);
    } else {
        json_t *const draws = json_array();
        for (size_t i = 0; i < test->scene.draw_count; i++)
            json_array_append_new(draws, draw_json(&test->scene.draws[i]));
        json_object_set_new(root, "target", target_json(&test->scene.target));
        json_object_set_new(root, "draws", draws);
    }
    return root;
}

tx_status tx_case_print(FILE *const stream, const tx_case *const test, tx_error *const error)
{
    json_t *const json = tx_case_to_json(test);
    if (!json)
        return TX_OUT_OF_MEMORY(error);
    tx_json_print(stream, json);
    json_decref(json);
    return TX_OK;
}

tx_status tx_case_write(const tx_guard *const guard, const char *const path, const tx_case *const test,
                        tx_error *const error)
{
    json_t *const json = tx_case_to_json(test);
    if (!json)
        return TX_OUT_OF_MEMORY(error);
    const tx_status status = tx_output_print(guard, path, tx_json_print, json, error);
    json_decref(json);
    return status;
}
