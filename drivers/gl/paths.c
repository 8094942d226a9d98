/* Whether a context has the way by which a texture's texels must reach it. */
#include "drivers/gl/gl_device.h"

#include <stdio.h>

static bool es_stores(const tx_format_info *const info)
{
    const bool norm16 = info->bits[0] == 16 && info->encoding <= TX_ENCODING_SNORM;
    return (info->channels == 4 && !norm16) || (info->channels == 1 && info->bits[0] == 32);
}

bool gl_name_image_format(const tx_format format, char name[GL_IMAGE_FORMAT_SIZE])
{
    static const char *const ENDINGS[TX_ENCODING_SINT + 1] = {
        [TX_ENCODING_UNORM] = "",  [TX_ENCODING_SNORM] = "_snorm", [TX_ENCODING_HALF] = "f",
        [TX_ENCODING_FLOAT] = "f", [TX_ENCODING_UINT] = "ui",      [TX_ENCODING_SINT] = "i"};
    const tx_format_info *const info = tx_format_describe(format);
    const GLenum internal = gl_format_of(format).internal;
    const char *const packed = internal == GL_RGB10_A2         ? "rgb10_a2"
                               : internal == GL_RGB10_A2UI     ? "rgb10_a2ui"
                               : internal == GL_R11F_G11F_B10F ? "r11f_g11f_b10f"
                                                               : NULL;
    if (packed) {
        snprintf(name, GL_IMAGE_FORMAT_SIZE, "%s", packed);
        return !TX_GLES;
    }
    if (info->bits[0] % 8 || info->channels == 3 || info->encoding == TX_ENCODING_SRGB ||
        internal == GL_BGRA_EXT)
        return false;
    snprintf(name, GL_IMAGE_FORMAT_SIZE, "%.*s%d%s", info->channels, "rgba", info->bits[0],
             ENDINGS[info->encoding]);
    return !TX_GLES || es_stores(info);
}

static tx_status check_resolve(const tx_device *const device, const tx_format format, tx_error *const error)
{
    const GLenum internal = gl_format_of(format).internal;
    return internal == GL_BGRA_EXT || gl_is_for_textures_only(format) || gl_most_samples(device, internal) < 4
               ? TX_LACKS(error, "4 samples in %s", tx_format_describe(format)->name)
               : TX_OK;
}

static tx_status check_fill(const tx_device *const device, const tx_texture *const texture,
                            tx_error *const error)
{
    char name[GL_IMAGE_FORMAT_SIZE];
    if (texture->fill == TX_FILLED_BY_COPY &&
        !gl_has(device, 43, 32, TX_GLES ? "GL_EXT_copy_image" : "GL_ARB_copy_image"))
        return TX_LACKS(error, "copies between textures");
    if (texture->fill <= TX_FILLED_BY_COPY)
        return TX_OK;
    if (texture->fill == TX_FILLED_BY_STORES)
        return gl_has(device, 43, 31, NULL) && gl_name_image_format(texture->format, name)
                   ? TX_OK
                   : TX_LACKS(error, "a compute shader's stores to %s",
                              tx_format_describe(texture->format)->name);
    TX_TRY(gl_check_renderable(device, texture->format, error));
    return texture->fill == TX_FILLED_BY_RESOLVE ? check_resolve(device, texture->format, error) : TX_OK;
}

/* By the view classes of 8.18. GL keeps its own order of channels, so bytes in another cannot be viewed anew.
 */
static bool can_reinterpret(const tx_texture *const texture)
{
    const tx_format_info *const info = tx_format_describe(texture->format);
    const gl_format form = gl_format_of(texture->format);
    if (info->compression)
        return TX_GLES || info->compression < TX_COMPRESSION_ETC2;
    if (info->channels < 3 && (info->encoding == TX_ENCODING_SRGB ||
                               tx_format_describe(tx_image_format_of(texture))->encoding == TX_ENCODING_SRGB))
        return false;
    const bool in_order = form.layout != GL_BGRA && form.layout != GL_BGR && form.layout != GL_BGRA_INTEGER;
    return (!info->packed || info->bytes == 4) &&
           (in_order || texture->path.image_format == TX_IMAGE_OF_OTHER_ENCODING);
}

static tx_status check_view(const tx_device *const device, const tx_unit *const unit, tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    if (TX_WEBGL || !gl_has(device, 43, 0, TX_GLES ? "GL_OES_texture_view" : "GL_ARB_texture_view"))
        return TX_LACKS(error, "texture views");
    if (gl_format_of(texture->format).internal == GL_BGRA_EXT ||
        (texture->path.image_format && !can_reinterpret(texture)))
        return TX_LACKS(error, "this view in %s", tx_format_describe(texture->format)->name);
    if (texture->path.first_layer &&
        (unit->sampler.unnormalized ||
         texture->levels[0].size[2] + texture->path.first_layer > gl_integer(GL_MAX_ARRAY_TEXTURE_LAYERS)))
        return TX_LACKS(error, "an array for this view to start in");
    return gl_check_format(device, tx_image_format_of(texture), texture->type, error);
}

tx_status gl_check_path(const tx_device *const device, const tx_unit *const unit, tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    if (texture->path.margin && tx_format_describe(texture->format)->compression &&
        !gl_has(device, 42, 0, "GL_ARB_compressed_texture_pixel_storage"))
        return TX_LACKS(error, "a row length for compressed blocks");
    if (tx_texture_is_view(texture))
        TX_TRY(check_view(device, unit, error));
    if (unit->generated)
        TX_TRY(gl_check_renderable(device, texture->format, error));
    return check_fill(device, texture, error);
}
