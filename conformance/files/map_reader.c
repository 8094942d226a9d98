/* The "texture" and "sampler" objects of a case file. */
#include "conformance/case/names.h"
#include "conformance/case/texels.h"
#include "conformance/files/case_file.h"
#include "conformance/files/image_file.h"
#include "conformance/files/state_json.h"
#include "reference/stages/units.h"
#include "util/common.h"

#include <string.h>

static void read_level(const tx_node *const list, const tx_texture *const texture,
                       const tx_level *const level)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    const size_t channels = (size_t)info->channels, texels = tx_level_texel_count(level);
    if (json_is_array(list->value) && json_array_size(list->value) != texels * channels)
        tx_node_fail(list, "has %zu values, but %d x %d x %d texels of %s need %zu",
                     json_array_size(list->value), level->size[0], level->size[1], level->size[2], info->name,
                     texels * channels);
    tx_node_length(list, texels * channels, texels * channels);
    for (size_t i = 0; i < texels && list->reader->status == TX_OK; i++) {
        float stored[4] = {0};
        for (size_t c = 0; c < channels; c++) {
            const tx_node item = tx_node_item(list, i * channels + c);
            stored[c] = tx_node_float(&item, 0);
            if (tx_format_is_float(texture->format))
                continue;
            const float codes = (float)(1 << info->bits[c]),
                        least = info->encoding == TX_ENCODING_SNORM ? -codes / 2 : 0;
            if (!(stored[c] >= least && stored[c] < least + codes && stored[c] == floorf(stored[c])))
                tx_node_fail(&item, "%s holds whole numbers from %g to %g, not %g", info->name, least,
                             least + codes - 1, stored[c]);
        }
        tx_texel_pack(texture->format, stored, level->texels + i * (size_t)info->bytes);
    }
}

/* Whether the levels hold only 0 and 1, with some 1 written as 1.0: the way that people write white. */
static bool looks_normalised(const json_t *const levels)
{
    bool fraction = false;
    for (size_t k = 0; k < json_array_size(levels); k++)
        for (size_t i = 0; i < json_array_size(json_array_get(levels, k)); i++) {
            const json_t *const item = json_array_get(json_array_get(levels, k), i);
            if (fabs(json_number_value(item)) > 1)
                return false;
            fraction = fraction || json_real_value(item) != 0;
        }
    return fraction;
}

static void check_meant_as_codes(const tx_node *const levels, const tx_format format)
{
    char message[200];
    if (tx_format_is_float(format) || levels->reader->status != TX_OK || !looks_normalised(levels->value))
        return;
    const tx_format_info *const info = tx_format_describe(format);
    snprintf(message, sizeof message,
             "%s holds stored integers, so 1.0 is code 1, which is nearly black; write %d for full intensity",
             info->name, (1 << (info->bits[0] - (info->encoding == TX_ENCODING_SNORM))) - 1);
    tx_node_warn(levels, message);
}

/* The picture's rows are shared out among the layers, slices or faces, top to bottom. */
static void size_from_picture(const tx_node *const node, const tx_texture *const picture,
                              const bool size_given, tx_texture_desc *const desc)
{
    const int32_t *const size = picture->levels[0].size;
    if (!size_given) {
        const bool cube = desc->type == TX_TEXTURE_CUBE;
        memcpy(desc->size, (const int32_t[3]){size[0], cube ? size[0] : size[1], 1}, sizeof desc->size);
    }
    const int64_t rows = desc->type == TX_TEXTURE_1D
                             ? 1
                             : (int64_t)desc->size[1] * (desc->type == TX_TEXTURE_CUBE ? 6 : desc->size[2]);
    if (desc->size[0] != size[0] || rows != size[1])
        tx_node_fail(node,
                     "the file is %d x %d, but this texture needs %d x %lld; change \"size\" or \"type\"",
                     size[0], size[1], desc->size[0], (long long)rows);
}

static void copy_picture(const tx_texture *const picture, const tx_texture *const texture)
{
    const size_t from = (size_t)tx_format_describe(picture->format)->bytes,
                 to = (size_t)tx_format_describe(texture->format)->bytes;
    /* Asking for sRGB says what a PNG's codes mean; it does not convert them. */
    const tx_format format = texture->format == TX_FORMAT_SRGB8_A8 && !tx_format_is_float(picture->format)
                                 ? TX_FORMAT_RGBA8
                                 : texture->format;
    for (size_t i = 0; i < tx_level_texel_count(&picture->levels[0]); i++) {
        double value[4];
        tx_texel_load_units(picture->format, picture->levels[0].texels + i * from, value);
        for (int32_t c = 0; c < 4; c++)
            value[c] /= tx_format_scale(picture->format, c);
        tx_texel_encode(format, value, texture->levels[0].texels + i * to);
    }
}

static tx_texture_desc read_description(const tx_node *const node, const tx_texture *const picture)
{
    const char *formats[TX_FORMAT_COUNT + 1];
    tx_format_names(formats);
    tx_texture_desc desc = {.type = tx_get_name(node, "type", tx_type_names, TX_TEXTURE_2D),
                            .size = {1, 1, 1}};
    desc.format = tx_get_name(node, "format", formats, picture ? picture->format : TX_FORMAT_RGBA8);
    const size_t axes = desc.type == TX_TEXTURE_CUBE ? 2 : (size_t)tx_texture_coords(desc.type);
    const bool size_given = tx_get_ints(node, "size", axes, axes, desc.size) > 0;
    if (picture)
        size_from_picture(node, picture, size_given, &desc);
    else
        tx_node_required(node, "size");
    return desc;
}

static void fill_texture(const tx_node *const node, const tx_texture *const picture, tx_texture **const out)
{
    tx_texture_desc desc = read_description(node, picture);
    const tx_node levels = tx_node_key(node, "levels");
    const bool generated = tx_node_key(node, "mipmaps").value != NULL,
               patterned = tx_node_key(node, "pattern").value != NULL;
    const int32_t listed = (int32_t)tx_node_length(&levels, 1, TX_MAX_LEVELS);
    if (generated && listed > 1)
        tx_node_fail(&levels, "\"mipmaps\" makes the levels below the first, so list only that one");
    if (!generated && !patterned && tx_node_key(node, "level_count").value)
        tx_node_fail(node, "\"level_count\" needs \"mipmaps\" or \"pattern\"");
    desc.level_count =
        generated || patterned ? tx_get_int(node, "level_count", 1, TX_MAX_LEVELS, 0) : tx_imax(1, listed);
    /* A size that is too large in itself has a better message. */
    const double texels =
        (double)desc.size[0] * desc.size[1] * (desc.type == TX_TEXTURE_CUBE ? 6 : desc.size[2]);
    tx_charge_work(node, tx_clamp(texels, 0, TX_MAX_TEXELS));
    tx_error cause;
    if (node->reader->status != TX_OK || !tx_node_check(node, tx_texture_create(&desc, out, &cause), &cause))
        return;
    if (picture)
        copy_picture(picture, *out);
    const tx_texels pattern = tx_get_name(node, "pattern", tx_texels_names, TX_TEXELS_NOISE);
    const int32_t seed = tx_get_int(node, "seed", 0, INT32_MAX, 0);
    if (patterned && node->reader->status == TX_OK)
        tx_texture_fill(*out, pattern, (uint64_t)seed);
    for (int32_t k = 0; k < listed; k++) {
        const tx_node list = tx_node_item(&levels, (size_t)k);
        read_level(&list, *out, &(*out)->levels[k]);
    }
    check_meant_as_codes(&levels, desc.format);
    const tx_reduction reduction = tx_get_name(node, "mipmaps", tx_reduction_names, TX_REDUCE_BOX);
    if (tx_get_bool(node, "premultiply", false) && node->reader->status == TX_OK)
        tx_texture_premultiply(*out, NULL);
    if (generated && node->reader->status == TX_OK)
        tx_texture_generate_mips(*out, reduction, NULL);
}

static void read_texture(const tx_node *const node, tx_texture **const out)
{
    static const char *const KEYS[] = {"type",    "format", "size",        "levels",  "file",
                                       "pattern", "seed",   "level_count", "mipmaps", "premultiply",
                                       "layer",   "part",   NULL};
    if (!tx_node_is_object(node, KEYS))
        return;
    const tx_node file_node = tx_node_key(node, "file");
    const char *const file = tx_get_string(node, "file", NULL);
    if ((file != NULL) + (tx_node_key(node, "levels").value != NULL) +
            (tx_node_key(node, "pattern").value != NULL) !=
        1)
        tx_node_fail(node, "give exactly one of \"levels\", \"file\" and \"pattern\"");
    const tx_node part = tx_node_key(node, "part");
    char part_number[16];
    snprintf(part_number, sizeof part_number, "%d",
             json_is_number(part.value) ? tx_get_int(node, "part", 0, INT32_MAX, 0) : 0);
    const tx_picture_options options = {
        tx_get_string(node, "layer", NULL),
        json_is_number(part.value) ? part_number : tx_get_string(node, "part", NULL), node->reader->warner};
    if (!file && (options.layer || options.part))
        tx_node_fail(node, "\"layer\" and \"part\" choose from an EXR, so they need \"file\"");
    tx_texture *picture = NULL;
    tx_error cause;
    if (file && node->reader->status == TX_OK) {
        const tx_path path = tx_path_beside(node->reader->path, file);
        tx_node_check(&file_node, tx_picture_read(path.text, &options, &picture, &cause), &cause);
    }
    if (node->reader->status == TX_OK)
        fill_texture(node, picture, out);
    tx_texture_destroy(&picture);
}

/* One word, or a list of one, serves every axis. */
static void read_wrap(const tx_node *const node, const int32_t axes, tx_wrap wrap[3])
{
    const size_t count = json_is_array(node->value) ? tx_node_length(node, 1, 3) : 0;
    if (count == 2 && axes == 3)
        tx_node_fail(node, "a 3d texture needs three modes, or one for all axes");
    for (size_t i = 0; i < (size_t)axes || i < count; i++) {
        const tx_node item = count ? tx_node_item(node, i < count ? i : 0) : *node;
        wrap[i] = tx_node_name(&item, tx_wrap_names, TX_WRAP_REPEAT);
    }
}

static void read_sampler(const tx_node *const node, const int32_t axes, tx_sampler *const sampler)
{
    if (!tx_node_has_fields(node, &tx_sampler_fields, (const char *const[]){"wrap", NULL}))
        return;
    const tx_node wrap = tx_node_key(node, "wrap");
    read_wrap(&wrap, axes, sampler->wrap);
    tx_read_fields(node, &tx_sampler_fields, sampler);
    if (sampler->footprint == TX_FOOTPRINT_EWA)
        sampler->max_anisotropy = tx_get_float(node, "max_anisotropy", 16);
}

void tx_read_map(const tx_node *const holder, const char *const texture_key, const char *const sampler_key,
                 tx_map *const out)
{
    const tx_node texture = tx_node_key(holder, texture_key), sampler = tx_node_key(holder, sampler_key);
    out->sampler = tx_sampler_defaults();
    read_texture(&texture, &out->texture);
    if (out->texture)
        read_sampler(&sampler, tx_texture_axes(out->texture->type), &out->sampler);
    else if (sampler.value)
        tx_node_fail(&sampler, "has no \"%s\" to read; add one, or remove this", texture_key);
}
