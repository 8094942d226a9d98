#include "cli/options.h"
#include "conformance/case/names.h"
#include "conformance/files/textures/texture_file.h"

#include <stdlib.h>
#include <string.h>

typedef struct job {
    tx_texture *picture, *texture;
    const tx_guard *guard;
    const char *folder;
    bool rip;
} job;

static tx_path level_path(const job *const self, const int32_t i, const int32_t j, const char *const suffix)
{
    return self->rip ? tx_path_format("%s/rip-%02d-%02d.%s", self->folder, i, j, suffix)
                     : tx_path_format("%s/mip-%02d.%s", self->folder, i, suffix);
}

static const char *suffix_of(const tx_texture *const texture)
{
    return tx_format_is_float(texture->format) ? "exr" : "png";
}

/* NULL if this pyramid has no level of that name. */
static const tx_level *level_named(const job *const self, const int32_t i, const int32_t j,
                                   const char *const suffix)
{
    const tx_texture *const texture = self->texture;
    if (strcmp(suffix, suffix_of(texture)) != 0)
        return NULL;
    if (!self->rip)
        return i < texture->level_count ? &texture->levels[i] : NULL;
    return i < texture->rip_count[0] && j < texture->rip_count[1]
               ? &texture->rip[j * texture->rip_count[0] + i]
               : NULL;
}

/* `level` is NULL where only another pyramid would have one. */
typedef tx_status level_action(const job *self, const tx_level *level, const char *path, tx_error *error);

static tx_status for_each_name(const job *const self, level_action *const action, tx_error *const error)
{
    static const char *const SUFFIXES[] = {"png", "exr"};
    for (size_t s = 0; s < TX_COUNT(SUFFIXES); s++)
        for (int32_t j = 0; j < (self->rip ? TX_MAX_LEVELS : 1); j++)
            for (int32_t i = 0; i < TX_MAX_LEVELS; i++)
                TX_TRY(action(self, level_named(self, i, j, SUFFIXES[s]),
                              level_path(self, i, j, SUFFIXES[s]).text, error));
    return TX_OK;
}

static tx_status check_level(const job *const self, const tx_level *const level, const char *const path,
                             tx_error *const error)
{
    return level || tx_guard_is_input(self->guard, path) ? tx_output_check_early(self->guard, path, error)
                                                         : TX_OK;
}

static tx_status write_level(const job *const self, const tx_level *const level, const char *const path,
                             tx_error *const error)
{
    tx_image image;
    if (!level)
        return TX_OK;
    TX_TRY(tx_image_from_level(self->texture, level, false, &image, error));
    const tx_status status = tx_image_write(self->guard, path, &image, self->texture->format, error);
    if (status == TX_OK)
        printf("%s %dx%d\n", path, image.width, image.height);
    tx_image_destroy(&image);
    return status;
}

static tx_status remove_stale_level(const job *const self, const tx_level *const level,
                                    const char *const path, tx_error *const error)
{
    if (level || !tx_file_exists(path))
        return TX_OK;
    TX_TRY(tx_output_remove(self->guard, path, error));
    if (tx_file_exists(path))
        tx_warn(&cli_warner, "%s is no level of this pyramid, but is not as texact wrote it, so it stays",
                path);
    return TX_OK;
}

static tx_status load(const cli_arguments *const arguments, job *const self, tx_error *const error)
{
    const char *const path = arguments->operands[0];
    const bool asked = cli_value(arguments, "srgb") != NULL, linear = cli_value(arguments, "linear") != NULL;
    bool tagged = false;
    const tx_picture_options options = {.layer = cli_value(arguments, "layer"),
                                        .part = cli_value(arguments, "part"),
                                        .warner = cli_warner,
                                        .tagged_srgb = &tagged};
    if (asked && linear)
        return TX_FAIL(error, TX_INVALID, "give either --srgb or --linear, not both");
    TX_TRY(tx_picture_read(path, &options, &self->picture, error));
    const tx_level *const top = &self->picture->levels[0];
    const bool srgb = asked || (tagged && !linear);
    if (srgb && self->picture->format != TX_FORMAT_RGBA8)
        return TX_FAIL(error, TX_INVALID,
                       asked ? "%s: --srgb needs a PNG of 8 bits or fewer"
                             : "%s is tagged as sRGB, and no sRGB format has 16 bits; save it with 8, or add "
                               "--linear to average its codes as they are",
                       path);
    const tx_texture_desc desc = {
        TX_TEXTURE_2D, srgb ? TX_FORMAT_SRGB8_A8 : self->picture->format, {top->size[0], top->size[1]}, 0};
    TX_TRY(tx_texture_create(&desc, &self->texture, error));
    memcpy(self->texture->levels[0].texels, top->texels,
           tx_level_texel_count(top) * (size_t)tx_format_describe(desc.format)->bytes);
    return cli_value(arguments, "premultiply") ? tx_texture_premultiply(self->texture, error) : TX_OK;
}

static tx_status write_ktx2(const job *const self, const bool premultiplied, tx_error *const error)
{
    const tx_texture *const texture = self->texture;
    tx_bytes bytes;
    TX_TRY(tx_ktx2_encode(texture, premultiplied, &bytes, error));
    const tx_status status = tx_output_write(self->guard, self->folder, &bytes, error);
    free(bytes.data);
    if (status == TX_OK)
        printf("%s %dx%d, %d levels\n", self->folder, texture->levels[0].size[0], texture->levels[0].size[1],
               texture->level_count);
    return status;
}

static tx_status perform(const cli_arguments *const arguments, job *const self, tx_error *const error)
{
    const bool rip = self->rip;
    unsigned reduction = TX_REDUCE_BOX;

    TX_TRY(cli_choice(arguments, "filter", tx_reduction_names, &reduction, error));
    if (rip && reduction != TX_REDUCE_BOX)
        return TX_FAIL(error, TX_INVALID, "a rip-map is always box-filtered; leave out --filter");
    const bool one_file = tx_path_ends_with(self->folder, ".ktx2");
    if (rip && one_file)
        return TX_FAIL(error, TX_INVALID, "KTX2 has no place for a rip-map; give --out a folder");
    TX_TRY(load(arguments, self, error));
    tx_texture *const texture = self->texture;
    TX_TRY(rip ? tx_texture_generate_rip(texture, error)
               : tx_texture_generate_mips(texture, reduction, error));
    if (one_file)
        return write_ktx2(self, cli_value(arguments, "premultiply") != NULL, error);
    TX_TRY(for_each_name(self, check_level, error));
    TX_TRY(for_each_name(self, write_level, error));
    return for_each_name(self, remove_stale_level, error);
}

static int run(const cli_arguments *const arguments)
{
    job self = {.guard = arguments->guard,
                .rip = cli_value(arguments, "rip") != NULL,
                .folder = cli_value(arguments, "out") ? cli_value(arguments, "out") : "texact-pyramid"};
    tx_error error;
    const tx_status status = perform(arguments, &self, &error);
    tx_texture_destroy(&self.picture);
    tx_texture_destroy(&self.texture);
    return cli_exit(status, &error);
}

const cli_command cli_pyramid = {
    .name = "pyramid",
    .operands = "IMAGE",
    .summary = "Writes the mip or rip levels of a picture.",
    .example = "texact pyramid examples/bricks.png --srgb --out levels",
    .least = 1,
    .most = 1,
    .run = run,
    .options = {{"out", "DIR", "the folder for the levels (texact-pyramid), or one file that ends in .ktx2",
                 'o'},
                {"rip", NULL, "halve the two axes separately", 0},
                {"filter", "NAME", "box (the default), or bilinear as a blit does", 0},
                {"srgb", NULL, "the PNG's colours are sRGB, tagged so or not: average them in linear light",
                 0},
                {"linear", NULL, "average its codes as they are, even if it is tagged as sRGB", 0},
                {"premultiply", NULL, "its alpha is straight: premultiply before filtering", 0},
                CLI_EXR_OPTIONS,
                CLI_OVERWRITE_OPTION},
};
