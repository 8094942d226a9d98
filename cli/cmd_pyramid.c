#include "cli/options.h"
#include "conformance/case/names.h"
#include "conformance/files/texture_file.h"

#include <string.h>

typedef struct job {
    tx_texture *picture, *texture;
    const char *folder;
} job;

static tx_path level_path(const job *const self, const bool rip, const int32_t k)
{
    const tx_texture *const texture = self->texture;
    const char *const suffix = tx_format_is_float(texture->format) ? "exr" : "png";
    return rip ? tx_path_format("%s/rip-%02d-%02d.%s", self->folder, k % texture->rip_count[0],
                                k / texture->rip_count[0], suffix)
               : tx_path_format("%s/mip-%02d.%s", self->folder, k, suffix);
}

static tx_status write_level(const job *const self, const tx_level *const level, const char *const path,
                             tx_error *const error)
{
    tx_image image;
    TX_TRY(tx_image_from_level(self->texture, level, false, &image, error));
    const tx_status status = tx_image_write(path, &image, self->texture->format, error);
    if (status == TX_OK)
        printf("%s %dx%d\n", path, image.width, image.height);
    tx_image_destroy(&image);
    return status;
}

static tx_status load(const cli_arguments *const arguments, job *const self, tx_error *const error)
{
    const tx_picture_options options = {cli_value(arguments, "layer"), cli_value(arguments, "part"),
                                        cli_warner};
    TX_TRY(tx_picture_read(arguments->operands[0], &options, &self->picture, error));
    const tx_level *const top = &self->picture->levels[0];
    const bool srgb = cli_value(arguments, "srgb") != NULL;
    if (srgb && self->picture->format != TX_FORMAT_RGBA8)
        return TX_FAIL(error, TX_INVALID, "%s: --srgb needs a PNG of 8 bits or fewer",
                       arguments->operands[0]);
    const tx_texture_desc desc = {
        TX_TEXTURE_2D, srgb ? TX_FORMAT_SRGB8_A8 : self->picture->format, {top->size[0], top->size[1]}, 0};
    TX_TRY(tx_texture_create(&desc, &self->texture, error));
    memcpy(self->texture->levels[0].texels, top->texels,
           tx_level_texel_count(top) * (size_t)tx_format_describe(desc.format)->bytes);
    return cli_value(arguments, "premultiply") ? tx_texture_premultiply(self->texture, error) : TX_OK;
}

static tx_status perform(const cli_arguments *const arguments, job *const self, tx_error *const error)
{
    const bool rip = cli_value(arguments, "rip") != NULL;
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
    if (one_file) {
        TX_TRY(cli_check_output(arguments, self->folder, error));
        TX_TRY(tx_ktx2_write(self->folder, texture, error));
        printf("%s %dx%d, %d levels\n", self->folder, texture->levels[0].size[0], texture->levels[0].size[1],
               texture->level_count);
        return TX_OK;
    }
    const int32_t count = rip ? texture->rip_count[0] * texture->rip_count[1] : texture->level_count;
    for (int32_t k = 0; k < count; k++)
        TX_TRY(cli_check_output(arguments, level_path(self, rip, k).text, error));
    for (int32_t k = 0; k < count; k++)
        TX_TRY(write_level(self, rip ? &texture->rip[k] : &texture->levels[k], level_path(self, rip, k).text,
                           error));
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    job self = {.folder = cli_value(arguments, "out") ? cli_value(arguments, "out") : "texact-pyramid"};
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
                {"srgb", NULL, "the PNG's colours are sRGB: average them in linear light", 0},
                {"premultiply", NULL, "its alpha is straight: premultiply before filtering", 0},
                CLI_EXR_OPTIONS,
                CLI_OVERWRITE_OPTION},
};
