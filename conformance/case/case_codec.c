#include "conformance/case/case_codec.h"
#include "conformance/case/format_ids.h"
#include "conformance/case/state.h"
#include "util/common.h"

#include "reference/stages/blocks.h"

#include <stdlib.h>
#include <string.h>

/* One walk over the case serves to measure, to write and to read, so that the three cannot disagree. */
typedef struct codec {
    enum { MEASURE, WRITE, READ } mode;
    uint8_t *data;
    size_t at, size;
    bool fingerprint, failed;
} codec;

static void transfer(codec *const io, void *const values, const size_t count, const size_t width)
{
    const size_t size = count * width;
    io->failed = io->failed || (io->mode != MEASURE && size > io->size - io->at);
    if (io->failed || size == 0)
        return;
    if (io->mode != MEASURE) {
        uint8_t *const to = io->mode == READ ? values : io->data + io->at;
        const uint8_t *const from = io->mode == READ ? io->data + io->at : values;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        for (size_t i = 0; i < size; i++)
            to[i] = from[i ^ (width - 1)];
#else
        memcpy(to, from, size);
#endif
    }
    io->at += size;
}

/* For any run of 32-bit fields without padding. */
#define WORDS(io, field) transfer(io, &(field), sizeof(field) / 4, 4)

static size_t transfer_count(codec *const io, const size_t count)
{
    uint32_t word = (uint32_t)count;
    WORDS(io, word);
    return word;
}

static void transfer_field(codec *const io, const tx_field *const field, void *const holder)
{
    if (field->type != TX_FIELD_FLAG) {
        transfer(io, (uint8_t *)holder + field->offset, (size_t)field->count, 4);
        return;
    }
    const size_t value = transfer_count(io, tx_field_get(field, holder, 0) != 0);
    if (io->mode == READ)
        tx_field_set(field, holder, 0, (double)value);
}

static void transfer_fields(codec *const io, const tx_fields *const fields, void *const holder)
{
    for (const tx_field *field = fields->rows; field != fields->rows + fields->count; field++)
        if (!io->fingerprint || !field->feature)
            transfer_field(io, field, holder);
}

/* A fingerprint ends with those optional settings that the case uses. */
static void write_features(codec *const io, const tx_case *const test)
{
    for (size_t i = 0; i < tx_case_part_count(test); i++) {
        const tx_state_part part = tx_case_part(test, i);
        if (part.holder)
            for (size_t row = 0; row < part.fields->count; row++) {
                const tx_field *const field = &part.fields->rows[row];
                if (!field->feature || tx_field_is_usual(field, part.holder))
                    continue;
                transfer_count(io, i);
                transfer_count(io, row);
                transfer_field(io, field, part.holder);
            }
    }
}

/* Transfers an array's length, and when reading returns new room for it. */
static void *transfer_length(codec *const io, void *const items, size_t *const count, const size_t item_size)
{
    const size_t length = transfer_count(io, *count);
    if (io->mode != READ)
        return items;
    void *const room = length && length <= io->size ? calloc(length, item_size) : NULL;
    io->failed = io->failed || (length && !room);
    *count = room ? length : 0;
    return room;
}

static void transfer_map(codec *const io, tx_map *const map)
{
    if (!transfer_count(io, map->texture != NULL))
        return;
    tx_texture_desc desc = {0};
    if (map->texture) {
        const int32_t *const size = map->texture->levels[0].size;
        desc = (tx_texture_desc){
            map->texture->type, map->texture->format, {size[0], size[1], size[2]}, map->texture->level_count};
    }
    WORDS(io, desc);
    transfer_fields(io, &tx_sampler_fields, &map->sampler);
    if (!map->texture && (io->failed || tx_texture_create(&desc, &map->texture, NULL) != TX_OK)) {
        io->failed = true;
        return;
    }
    transfer_fields(io, &tx_texture_fields, map->texture);
    const size_t width = tx_format_word_bytes(desc.format);
    for (int32_t k = 0; k < desc.level_count; k++)
        transfer(io, tx_level_stored(map->texture, k),
                 tx_level_stored_size(desc.format, &map->texture->levels[k]) / width, width);
    if (io->mode == READ)
        tx_texture_defer_decoding(map->texture);
}

static void transfer_draw(codec *const io, tx_draw *const draw)
{
    tx_vertex *const vertices = transfer_length(io, draw->vertices, &draw->vertex_count, sizeof *vertices);
    if (io->mode == READ)
        draw->vertices = vertices;
    transfer(io, vertices, draw->vertex_count * sizeof *vertices / 4, 4);
    for (int m = 0; m < 2; m++)
        transfer_map(io, &draw->maps[m]);
    transfer_fields(io, &tx_draw_fields, draw);
}

static void transfer_scene(codec *const io, tx_scene *const scene)
{
    tx_target *const target = &scene->target;
    transfer(io, target->size, 2, 4);
    WORDS(io, target->format);
    transfer_fields(io, &tx_target_fields, target);
    WORDS(io, target->subsample_count);
    for (int32_t i = 0; i < tx_imin(target->subsample_count, TX_MAX_SUBSAMPLES); i++)
        WORDS(io, target->subsamples[i]);
    tx_draw *const draws = transfer_length(io, scene->draws, &scene->draw_count, sizeof *draws);
    if (io->mode == READ)
        scene->draws = draws;
    for (size_t i = 0; draws && i < scene->draw_count; i++)
        transfer_draw(io, &draws[i]);
}

static void transfer_lookups(codec *const io, tx_case *const test)
{
    transfer_map(io, &test->map);
    transfer_fields(io, &tx_lookup_case_fields, test);
    WORDS(io, test->columns);
    test->lookups = transfer_length(io, test->lookups, &test->lookup_count, sizeof *test->lookups);
    /* A fingerprint leaves out the cube and the reference where they can have no use. */
    const tx_texture *const texture = test->map.texture;
    const bool whole = !io->fingerprint || texture->type == TX_TEXTURE_CUBE_ARRAY ||
                       tx_format_describe(texture->format)->depth;
    for (size_t i = 0; i < test->lookup_count; i++)
        transfer(io, &test->lookups[i], (whole ? sizeof(tx_lookup) : offsetof(tx_lookup, cube)) / 4, 4);
}

static void transfer_case(codec *const io, tx_case *const test)
{
    WORDS(io, test->kind);
    if (test->kind == TX_CASE_SCENE)
        transfer_scene(io, &test->scene);
    else
        transfer_lookups(io, test);
    if (io->fingerprint)
        write_features(io, test);
}

static tx_status encode(const tx_case *const test, const bool fingerprint, tx_bytes *const out,
                        tx_error *const error)
{
    tx_case shallow = *test;
    codec io = {.mode = MEASURE, .fingerprint = fingerprint};
    transfer_case(&io, &shallow);
    *out = (tx_bytes){malloc(io.at), io.at};
    if (!out->data)
        return TX_OUT_OF_MEMORY(error);
    io = (codec){.mode = WRITE, .fingerprint = fingerprint, .data = out->data, .size = out->size};
    transfer_case(&io, &shallow);
    return TX_OK;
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
    codec io = {.mode = READ, .data = bytes->data, .size = bytes->size};
    transfer_case(&io, out);
    const tx_status status =
        io.failed ? TX_FAIL(error, TX_NO_MEMORY, "a case was cut short or does not fit in memory")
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
    codec io = {.mode = WRITE, .data = out->data, .size = out->size};
    for (size_t i = 0; i < count; i++) {
        float pixel[4];
        for (int c = 0; c < 4; c++)
            pixel[c] = isnan(image->pixels[i][c]) ? NAN : image->pixels[i][c];
        transfer(&io, pixel, 4, 4);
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
