#include "conformance/case/case_codec.h"
#include "conformance/case/format_ids.h"
#include "conformance/case/state.h"
#include "util/codec.h"
#include "util/common.h"

#include "reference/stages/blocks.h"

#include <stdlib.h>
#include <string.h>

/* For any run of 32-bit fields without padding. */
#define WORDS(io, field) tx_codec_values(io, &(field), sizeof(field) / 4, 4)

typedef struct walk {
    tx_codec *io;
    tx_case *test;
    bool fingerprint;
} walk;

static void transfer_field(tx_codec *const io, const tx_field *const field, void *const holder)
{
    if (field->type != TX_FIELD_FLAG) {
        tx_codec_values(io, (uint8_t *)holder + field->offset, (size_t)field->count, 4);
        return;
    }
    const size_t value = tx_codec_word(io, tx_field_get(field, holder, 0) != 0);
    if (io->mode == TX_READ)
        tx_field_set(field, holder, 0, (double)value);
}

static void transfer_fields(const walk *const self, const tx_fields *const fields, void *const holder)
{
    tx_codec *const io = self->io;
    for (const tx_field *field = fields->rows; field != fields->rows + fields->count; field++)
        if (!self->fingerprint || !field->feature)
            transfer_field(io, field, holder);
}

/* A fingerprint ends with those optional settings that the case uses. */
static void write_features(tx_codec *const io, const tx_case *const test)
{
    for (size_t i = 0; i < tx_case_part_count(test); i++) {
        const tx_state_part part = tx_case_part(test, i);
        if (part.holder)
            for (size_t row = 0; row < part.fields->count; row++) {
                const tx_field *const field = &part.fields->rows[row];
                if (!field->feature || tx_field_is_usual(field, part.holder))
                    continue;
                tx_codec_word(io, (uint32_t)i);
                tx_codec_word(io, (uint32_t)row);
                transfer_field(io, field, part.holder);
            }
    }
}

/* Transfers an array's length, and when reading returns new room for it. */
static void *transfer_length(tx_codec *const io, void *const items, size_t *const count,
                             const size_t item_size)
{
    const size_t length = tx_codec_word(io, (uint32_t)*count);
    if (io->mode != TX_READ)
        return items;
    void *const room = length && length <= io->size ? calloc(length, item_size) : NULL;
    io->failed = io->failed || (length && !room);
    *count = room ? length : 0;
    return room;
}

static void transfer_map(const walk *const self, tx_map *const map)
{
    tx_codec *const io = self->io;
    if (!tx_codec_word(io, map->texture != NULL))
        return;
    tx_texture_desc desc = {0};
    if (map->texture) {
        const int32_t *const size = map->texture->levels[0].size;
        desc = (tx_texture_desc){
            map->texture->type, map->texture->format, {size[0], size[1], size[2]}, map->texture->level_count};
    }
    WORDS(io, desc);
    transfer_fields(self, &tx_sampler_fields, &map->sampler);
    if (!map->texture && (io->failed || tx_texture_create(&desc, &map->texture, NULL) != TX_OK)) {
        io->failed = true;
        return;
    }
    transfer_fields(self, &tx_texture_fields, map->texture);
    const size_t width = tx_format_word_bytes(desc.format);
    for (int32_t k = 0; k < desc.level_count; k++)
        tx_codec_values(io, tx_level_stored(map->texture, k),
                        tx_level_stored_size(desc.format, &map->texture->levels[k]) / width, width);
    if (io->mode == TX_READ)
        tx_texture_defer_decoding(map->texture);
}

static void transfer_draw(const walk *const self, tx_draw *const draw)
{
    tx_codec *const io = self->io;
    tx_vertex *const vertices = transfer_length(io, draw->vertices, &draw->vertex_count, sizeof *vertices);
    if (io->mode == TX_READ)
        draw->vertices = vertices;
    tx_codec_values(io, vertices, draw->vertex_count * sizeof *vertices / 4, 4);
    for (int m = 0; m < 2; m++)
        transfer_map(self, &draw->maps[m]);
    transfer_fields(self, &tx_draw_fields, draw);
}

static void transfer_scene(const walk *const self, tx_scene *const scene)
{
    tx_codec *const io = self->io;
    tx_target *const target = &scene->target;
    tx_codec_values(io, target->size, 2, 4);
    WORDS(io, target->format);
    transfer_fields(self, &tx_target_fields, target);
    WORDS(io, target->subsample_count);
    for (int32_t i = 0; i < tx_imin(target->subsample_count, TX_MAX_SUBSAMPLES); i++)
        WORDS(io, target->subsamples[i]);
    tx_draw *const draws = transfer_length(io, scene->draws, &scene->draw_count, sizeof *draws);
    if (io->mode == TX_READ)
        scene->draws = draws;
    for (size_t i = 0; draws && i < scene->draw_count; i++)
        transfer_draw(self, &draws[i]);
}

static void transfer_lookups(const walk *const self, tx_case *const test)
{
    tx_codec *const io = self->io;
    transfer_map(self, &test->map);
    transfer_fields(self, &tx_lookup_case_fields, test);
    WORDS(io, test->columns);
    test->lookups = transfer_length(io, test->lookups, &test->lookup_count, sizeof *test->lookups);
    /* A fingerprint leaves out the cube and the reference where they can have no use. */
    const tx_texture *const texture = test->map.texture;
    const bool whole = !self->fingerprint || texture->type == TX_TEXTURE_CUBE_ARRAY ||
                       tx_format_describe(texture->format)->depth;
    for (size_t i = 0; i < test->lookup_count; i++)
        tx_codec_values(io, &test->lookups[i], (whole ? sizeof(tx_lookup) : offsetof(tx_lookup, cube)) / 4,
                        4);
}

static void transfer_case(tx_codec *const io, void *const context)
{
    walk *const self = context;
    self->io = io;
    WORDS(io, self->test->kind);
    if (self->test->kind == TX_CASE_SCENE)
        transfer_scene(self, &self->test->scene);
    else
        transfer_lookups(self, self->test);
    if (self->fingerprint)
        write_features(io, self->test);
}

static tx_status encode(const tx_case *const test, const bool fingerprint, tx_bytes *const out,
                        tx_error *const error)
{
    tx_case shallow = *test;
    walk self = {.test = &shallow, .fingerprint = fingerprint};
    return tx_codec_encode(transfer_case, &self, out) ? TX_OK : TX_OUT_OF_MEMORY(error);
}

tx_status tx_case_encode(const tx_case *const test, tx_bytes *const out, tx_error *const error)
{
    return encode(test, false, out, error);
}

tx_status tx_case_fingerprint(const tx_case *const test, tx_bytes *const out, tx_error *const error)
{
    return encode(test, true, out, error);
}

tx_status tx_case_decode(const tx_bytes *const bytes, tx_case *const out, tx_error *const error)
{
    *out = (tx_case){0};
    const bool whole = tx_codec_decode(transfer_case, bytes, &(walk){.test = out});
    const tx_status status =
        !whole ? TX_FAIL(error, TX_NO_MEMORY, "a case was cut short or does not fit in memory")
               : tx_case_finish(out, error);
    if (status != TX_OK)
        tx_case_destroy(out);
    return status;
}

void tx_case_decode_blocks(const tx_case *const test, const double texels_deferred)
{
    for (size_t i = 0; i < tx_case_map_count(test); i++) {
        tx_texture *const texture = tx_case_map(test, i)->texture;
        if (texture && texture->deferred && (double)tx_level_texel_count(texture->levels) < texels_deferred)
            tx_texture_decode_blocks(texture);
    }
}

tx_status tx_image_encode(const tx_image *const image, tx_bytes *const out, tx_error *const error)
{
    const size_t count = tx_image_pixel_count(image);
    const size_t size = count * sizeof *image->pixels;
    *out = (tx_bytes){malloc(size), size};
    if (!out->data)
        return TX_OUT_OF_MEMORY(error);
    tx_codec io = {.mode = TX_WRITE, .data = out->data, .size = out->size};
    for (size_t i = 0; i < count; i++) {
        float pixel[4];
        for (int c = 0; c < 4; c++)
            pixel[c] = isnan(image->pixels[i][c]) ? NAN : image->pixels[i][c];
        tx_codec_values(&io, pixel, 4, 4);
    }
    return TX_OK;
}

tx_status tx_case_copy(const tx_case *const test, tx_case *const out, tx_error *const error)
{
    tx_bytes bytes;
    *out = (tx_case){0};
    TX_TRY(tx_case_encode(test, &bytes, error));
    const tx_status status = tx_case_decode(&bytes, out, error);
    free(bytes.data);
    memcpy(out->name, test->name, sizeof out->name);
    if (status == TX_OK)
        for (size_t i = 0; i < tx_case_map_count(test); i++)
            if (tx_case_map(test, i)->texture && !tx_case_map(test, i)->texture->deferred)
                tx_texture_decode_blocks(tx_case_map(out, i)->texture);
    return status;
}

bool tx_case_equals(const tx_case *const a, const tx_case *const b)
{
    tx_bytes first = {0}, second = {0};
    const bool equal = tx_case_fingerprint(a, &first, NULL) == TX_OK &&
                       tx_case_fingerprint(b, &second, NULL) == TX_OK && first.size == second.size &&
                       memcmp(first.data, second.data, first.size) == 0;
    free(first.data);
    free(second.data);
    return equal;
}
