#include "conformance/files/cases/texture_reader.h"

#include "conformance/case/names.h"
#include "conformance/case/texels.h"
#include "conformance/files/cases/state_json.h"
#include "conformance/files/textures/texture_file.h"
#include "reference/stages/blocks.h"
#include "reference/stages/units.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>

/* What "file" names: one texture file, or a picture for each level. */
typedef struct files {
    tx_texture_file file;
    tx_texture *pictures[TX_MAX_LEVELS];
    int32_t picture_count;
} files;

static bool has(const tx_node *const node, const char *const key)
{
    return tx_node_key(node, key).value != NULL;
}

tx_format tx_get_format(const tx_node *const object, const tx_format fallback)
{
    const char *const word = tx_get_string(object, "format", NULL);
    const tx_format format = word ? tx_format_find(word) : fallback;
    if (format < TX_FORMAT_COUNT)
        return format;
    const tx_node node = tx_node_key(object, "format");
    const char *const guess = tx_format_suggest(word);
    tx_node_fail(&node,
                 "\"%.64s\" is unknown; %s%s%s a name such as rgba8, rgba16f, srgb8_a8 or Vulkan's "
                 "bc7_srgb_block (docs/formats.md lists them)",
                 word, guess ? "did you mean \"" : "", guess ? guess : "", guess ? "\"? Use" : "use");
    return fallback;
}

static void load_file(const tx_node *const name, const tx_picture_options *const options, const bool in_list,
                      files *const out)
{
    if (!json_is_string(name->value)) {
        tx_node_fail(name, "must be a file's name%s", in_list ? "" : ", or a list of pictures, one a level");
        return;
    }
    const tx_path path = tx_path_beside(name->reader->path, json_string_value(name->value));
    tx_guard_note_input(name->reader->guard, path.text);
    tx_bytes bytes = {0};
    tx_error cause;
    tx_status status = tx_file_read(path.text, TX_MAX_PICTURE_BYTES, &bytes, &cause);
    if (status == TX_OK && !in_list && !options->layer && !options->part && tx_is_texture_file(&bytes))
        status = tx_texture_file_decode(path.text, &bytes, options, &out->file, &cause);
    else if (status == TX_OK)
        status = tx_picture_decode(path.text, &bytes, options, &out->pictures[out->picture_count++], &cause);
    tx_node_check(name, status, &cause);
    free(bytes.data);
}

typedef struct admission {
    const tx_reader *reader;
    const files *given;
} admission;

static tx_status admit(const void *const context, const tx_texture_desc *const desc, tx_error *const error)
{
    const admission *const self = context;
    const double texels = (double)desc->size[0] * desc->size[1] * tx_imax(1, desc->size[2]);
    const int32_t level = self->given->picture_count - 1;
    if (level > 0 && texels >= (double)tx_level_texel_count(self->given->pictures[level - 1]->levels))
        return TX_FAIL(error, TX_INVALID,
                       "the picture for level %d is %d x %d, but must be smaller than the one before", level,
                       desc->size[0], desc->size[1]);
    /* A size that is too large in itself has a better message. */
    return texels > TX_MAX_TEXELS ? TX_OK : tx_check_work(self->reader, texels, error);
}

static void load_files(const tx_node *const node, files *const out)
{
    const tx_node file = tx_node_key(node, "file"), part = tx_node_key(node, "part");
    char part_number[16];
    snprintf(part_number, sizeof part_number, "%d",
             json_is_number(part.value) ? tx_get_int(node, "part", 0, INT32_MAX, 0) : 0);
    const tx_picture_options options = {
        .layer = tx_get_string(node, "layer", NULL),
        .part = json_is_number(part.value) ? part_number : tx_get_string(node, "part", NULL),
        .warner = node->reader->warner,
        .admit = admit,
        .context = &(const admission){node->reader, out}};
    if (!file.value && (options.layer || options.part))
        tx_node_fail(node, "\"layer\" and \"part\" choose from an EXR, so they need \"file\"");
    const bool listed = json_is_array(file.value);
    const size_t count = listed ? tx_node_length(&file, 1, TX_MAX_LEVELS) : file.value != NULL;
    for (size_t i = 0; i < count && node->reader->status == TX_OK; i++) {
        const tx_node name = listed ? tx_node_item(&file, i) : file;
        load_file(&name, &options, listed, out);
    }
}

/* A case file's size ends with the layers or cubes, and leaves out a lone cube's faces. */
static bool read_size(const tx_node *const node, tx_texture_desc *const desc)
{
    const size_t count = desc->type == TX_TEXTURE_CUBE || desc->type == TX_TEXTURE_1D_ARRAY
                             ? 2
                             : (size_t)tx_texture_coords(desc->type);
    int32_t size[3] = {1, 1, 1};
    if (!tx_get_ints(node, "size", count, count, size))
        return false;
    if (desc->type == TX_TEXTURE_1D_ARRAY)
        memcpy(size + 1, (const int32_t[2]){1, size[1]}, sizeof(int32_t[2]));
    if (tx_texture_is_cube(desc->type) && size[2] > 0 && size[2] <= TX_MAX_SIZE)
        size[2] *= 6;
    memcpy(desc->size, size, sizeof size);
    return true;
}

/* A picture's rows are shared out among the layers, slices or faces, top to bottom. */
static void size_from_picture(const int32_t size[2], tx_texture_desc *const desc)
{
    desc->size[0] = size[0];
    desc->size[1] = tx_texture_is_cube(desc->type) ? size[0] : tx_texture_axes(desc->type) == 1 ? 1 : size[1];
    desc->size[2] = desc->type == TX_TEXTURE_CUBE ? 6 : desc->type == TX_TEXTURE_1D_ARRAY ? size[1] : 1;
    if (desc->type == TX_TEXTURE_CUBE_ARRAY)
        desc->size[2] = 6 * tx_imax(1, size[1] / size[0] / 6);
}

/* The files' textures are about to be freed, so theirs need not be copied. */
static void exchange(uint8_t **const a, uint8_t **const b)
{
    uint8_t *const held = *a;
    *a = *b;
    *b = held;
}

static bool same_bytes(const tx_format a, const tx_format b)
{
    const tx_format_info *const x = tx_format_describe(a), *const y = tx_format_describe(b);
    if (x->compression == TX_COMPRESSION_ASTC || y->compression == TX_COMPRESSION_ASTC)
        return x->compression == y->compression && x->block[0] == y->block[0] && x->block[1] == y->block[1];
    return tx_format_without_srgb(a) == tx_format_without_srgb(b) ||
           (x->compression == TX_COMPRESSION_BC1 && y->compression == TX_COMPRESSION_BC1);
}

/* A texture file describes itself. Old ones cannot say that they are sRGB, so the case may. */
static tx_texture_desc describe_as(const tx_node *const node, const tx_texture_file *const file)
{
    const tx_texture *const whole = file->texture;
    if (file->srgb_disputed && !has(node, "format"))
        tx_node_fail(node,
                     "the file's format, %s, and its descriptor disagree on whether it is sRGB; give the one "
                     "that is meant as \"format\"",
                     tx_format_describe(whole->format)->name);
    const int32_t *const size = whole->levels[0].size;
    tx_texture_desc desc = {tx_get_name(node, "type", tx_type_names, whole->type),
                            tx_get_format(node, whole->format),
                            {size[0], size[1], size[2]},
                            0};
    if (desc.type != whole->type || !same_bytes(desc.format, whole->format) ||
        (read_size(node, &desc) && memcmp(desc.size, size, sizeof desc.size) != 0))
        tx_node_fail(node,
                     "the file holds a %s texture of %d x %d x %d in %s; leave out \"type\", \"size\" and "
                     "\"format\", or make them agree",
                     tx_type_names[whole->type], size[0], size[1], size[2],
                     tx_format_describe(whole->format)->name);
    return desc;
}

static tx_texture_desc describe(const tx_node *const node, const files *const given)
{
    if (given->file.texture)
        return describe_as(node, &given->file);
    const tx_texture *const picture = given->pictures[0];
    tx_texture_desc desc = {tx_get_name(node, "type", tx_type_names, TX_TEXTURE_2D),
                            tx_get_format(node, picture ? picture->format : TX_FORMAT_RGBA8),
                            {1, 1, 1},
                            0};
    if (!picture)
        tx_node_required(node, "size");
    if (!read_size(node, &desc) && picture)
        size_from_picture(picture->levels[0].size, &desc);
    if (picture && tx_format_describe(desc.format)->compression)
        tx_node_fail(node, "texact does not compress pictures; give %s in a KTX2, KTX or DDS file",
                     tx_format_describe(desc.format)->name);
    return desc;
}

static void take_picture(const tx_node *const node, tx_texture *const picture, tx_texture *const texture,
                         const int32_t k)
{
    tx_level *const from = &picture->levels[0], *const to = &texture->levels[k];
    const int64_t rows = (int64_t)to->size[1] * to->size[2];
    if (from->size[0] != to->size[0] || from->size[1] != rows) {
        if (k == 0)
            tx_node_fail(node,
                         "the file is %d x %d, but this texture needs %d x %lld; change \"size\" or \"type\"",
                         from->size[0], from->size[1], to->size[0], (long long)rows);
        tx_node_fail(node, "the picture for level %d is %d x %d, but must be %d x %lld", k, from->size[0],
                     from->size[1], to->size[0], (long long)rows);
        return;
    }
    /* Asking for sRGB or integers says what a PNG's codes mean; it does not convert them. */
    const tx_format format =
        tx_format_is_float(picture->format) ? texture->format : tx_format_without_srgb(texture->format);
    if (format == picture->format)
        exchange(&from->texels, &to->texels);
    else
        tx_convert_texels(picture, from, format, to->texels);
}

static void take_file(tx_texture *const stored, tx_texture *const texture)
{
    for (int32_t k = 0; k < tx_imin(texture->level_count, stored->level_count); k++) {
        if (stored->blocks[k])
            exchange(&stored->blocks[k], &texture->blocks[k]);
        else
            exchange(&stored->levels[k].texels, &texture->levels[k].texels);
    }
    tx_texture_defer_decoding(texture);
    memcpy(texture->swizzle, stored->swizzle, sizeof texture->swizzle);
}

static bool generates_levels(const tx_node *const node, const files *const given)
{
    return has(node, "mipmaps") ||
           (given->file.wants_levels && tx_texture_check_has_mean(given->file.texture, NULL) == TX_OK);
}

static void fill_from_pattern(const tx_node *const node, tx_texture *const texture)
{
    const tx_texels pattern = tx_get_name(node, "pattern", tx_texels_names, TX_TEXELS_NOISE);
    const int32_t seed = tx_get_int(node, "seed", 0, INT32_MAX, 0);
    if (tx_format_describe(texture->format)->compression && pattern != TX_TEXELS_NOISE &&
        pattern != TX_TEXELS_RAMP)
        tx_node_fail(node, "a compressed texture's \"pattern\" must be noise or ramp");
    if (has(node, "pattern") && node->reader->status == TX_OK)
        tx_texture_fill(texture, pattern, (uint64_t)seed);
}

/* Alpha is not where the reference looks for it in a file of luminance, or with a swizzle of its own. */
static tx_status premultiply(tx_texture *const texture, tx_error *const error)
{
    if (texture->swizzle[3] == TX_SWIZZLE_ONE)
        return TX_OK;
    if (texture->swizzle[3] != TX_SWIZZLE_IDENTITY && texture->swizzle[0] != TX_SWIZZLE_ZERO)
        return TX_FAIL(
            error, TX_INVALID,
            "the file keeps its alpha in another channel, so it cannot be premultiplied; save it as RGBA");
    return tx_texture_premultiply(texture, error);
}

static void fill(const tx_node *const node, const files *const given, tx_texture *const texture)
{
    const tx_node levels = tx_node_key(node, "levels"), bytes = tx_node_key(node, "bytes");
    for (int32_t k = 0; k < given->picture_count; k++)
        take_picture(node, given->pictures[k], texture, k);
    if (given->file.texture)
        take_file(given->file.texture, texture);
    fill_from_pattern(node, texture);
    tx_read_levels(&levels, texture);
    tx_read_hex_levels(&bytes, texture);

    tx_error cause;
    const tx_reduction reduction = tx_get_name(node, "mipmaps", tx_reduction_names, TX_REDUCE_BOX);
    if (tx_get_bool(node, "premultiply", false) && !given->file.premultiplied &&
        node->reader->status == TX_OK)
        tx_node_check(node, premultiply(texture, &cause), &cause);
    if (generates_levels(node, given) && node->reader->status == TX_OK)
        tx_node_check(node,
                      tx_texture_generate_mips_from(
                          texture, tx_get_int(node, "mipmaps_from", 0, TX_MAX_LEVELS, 0), reduction, &cause),
                      &cause);
}

/* 0 for the whole chain. */
static int32_t count_levels(const tx_node *const node, const files *const given, int32_t *const listed)
{
    const tx_node list = tx_node_key(node, has(node, "bytes") ? "bytes" : "levels");
    const int32_t base = tx_get_int(node, "mipmaps_from", 0, TX_MAX_LEVELS, 0);
    const bool generated = generates_levels(node, given);
    *listed = given->picture_count + (int32_t)tx_node_length(&list, 1, TX_MAX_LEVELS);
    const int32_t present = given->file.texture ? given->file.texture->level_count : *listed;
    if (generated && *listed > base + 1)
        tx_node_fail(list.value ? &list : node, "\"mipmaps\" makes the levels below %s",
                     base ? "\"mipmaps_from\", so list none of those" : "the first, so list only that one");
    if (base && (!generated || (present && present <= base)))
        tx_node_fail(node, "\"mipmaps_from\" needs \"mipmaps\", and the levels up to that one");
    if (generated || has(node, "pattern"))
        return tx_get_int(node, "level_count", 1, TX_MAX_LEVELS, 0);
    if (!given->file.texture && has(node, "level_count"))
        tx_node_fail(node, "\"level_count\" needs \"mipmaps\", \"pattern\" or a texture file");
    return tx_get_int(node, "level_count", 1, present, present);
}

static void build(const tx_node *const node, const files *const given, tx_texture **const out)
{
    int32_t listed;
    tx_texture_desc desc = describe(node, given);
    desc.level_count = count_levels(node, given, &listed);
    /* A size that is too large in itself has a better message. */
    tx_charge_work(node, tx_clamp((double)desc.size[0] * desc.size[1] * desc.size[2], 0, TX_MAX_TEXELS));
    tx_error cause;
    if (node->reader->status != TX_OK || !tx_node_check(node, tx_texture_create(&desc, out, &cause), &cause))
        return;
    if (listed > (*out)->level_count)
        tx_node_fail(node, "%d levels are given, but the texture has %d", listed, (*out)->level_count);
    else
        fill(node, given, *out);
}

bool tx_read_texture(const tx_node *const node, tx_texture **const out)
{
    static const char *const KEYS[] = {
        "type",        "format",  "size",         "levels",      "bytes", "file", "pattern", "seed",
        "level_count", "mipmaps", "mipmaps_from", "premultiply", "layer", "part", "swizzle", NULL};
    if (!tx_node_has_fields(node, &tx_texture_fields, KEYS))
        return false;
    if (has(node, "levels") + has(node, "bytes") + has(node, "file") + has(node, "pattern") != 1)
        tx_node_fail(node, "give exactly one of \"levels\", \"bytes\", \"file\" and \"pattern\"");
    files given = {0};
    load_files(node, &given);
    if (node->reader->status == TX_OK)
        build(node, &given, out);
    tx_texture_destroy(&given.file.texture);
    for (int32_t k = 0; k < given.picture_count; k++)
        tx_texture_destroy(&given.pictures[k]);
    if (!*out)
        return false;

    const tx_node swizzle = tx_node_key(node, "swizzle");
    const char *const letters = tx_get_string(node, "swizzle", NULL);
    if (letters && !tx_swizzle_parse(letters, (*out)->swizzle))
        tx_node_fail(&swizzle, "must be four of r, g, b, a, 0 and 1, such as \"bgr1\"");
    tx_read_fields(node, &tx_texture_fields, *out);
    const bool has_more_levels = (*out)->levels[0].size[0] > 1 || (*out)->levels[0].size[1] > 1;
    return given.file.wants_levels && has_more_levels && (*out)->level_count == 1 &&
           !has(node, "level_count");
}
