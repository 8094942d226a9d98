/* Which formats a context has. */
#include "conformance/case/format_ids.h"
#include "drivers/gl/gl_device.h"

gl_format gl_format_of(const tx_format format)
{
    const tx_format_ids *const ids = &tx_ids_of_format[format];
    /* ES has this one order of its own, by extension. */
    if (TX_GLES && format == TX_FORMAT_B8G8R8A8_UNORM)
        return (gl_format){GL_BGRA_EXT, GL_BGRA_EXT, GL_UNSIGNED_BYTE};
    return (gl_format){ids->gl_internal, ids->gl_layout, ids->gl_type};
}

static tx_status require(const tx_device *const device, const int desktop, const int es,
                         const char *const extension, const tx_format format, tx_error *const error)
{
    return gl_has(device, desktop, es, extension)
               ? TX_OK
               : TX_LACKS(error, "%s, for %s", extension, tx_format_describe(format)->name);
}

static tx_status check_compressed(const tx_device *const device, const tx_format format,
                                  const tx_texture_type type, tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(format);
    const bool bptc = info->compression == TX_COMPRESSION_BC6H || info->compression == TX_COMPRESSION_BC7;
    if (tx_texture_axes(type) == 1 || (type == TX_TEXTURE_3D && !bptc))
        return TX_LACKS(error, "this format in this type of texture");
    if (bptc)
        return require(device, 42, 0,
                       TX_GLES ? "GL_EXT_texture_compression_bptc" : "GL_ARB_texture_compression_bptc",
                       format, error);
    if (info->compression == TX_COMPRESSION_ASTC)
        return require(device, 0, 32, "GL_KHR_texture_compression_astc_ldr", format, error);
    if (info->compression >= TX_COMPRESSION_ETC2) {
        if (TX_GLES && type == TX_TEXTURE_CUBE_ARRAY && device->version < 32)
            return TX_LACKS(error, "this format in this type of texture");
        return TX_WEBGL ? require(device, 0, 0, "WEBGL_compressed_texture_etc", format, error)
                        : require(device, 43, 30, "GL_ARB_ES3_compatibility", format, error);
    }
    if (info->compression >= TX_COMPRESSION_BC4)
        return require(device, 30, 0, "GL_EXT_texture_compression_rgtc", format, error);
    if (info->encoding == TX_ENCODING_SRGB)
        TX_TRY(require(device, 0, 0, TX_GLES ? "GL_EXT_texture_compression_s3tc_srgb" : "GL_EXT_texture_sRGB",
                       format, error));
    return require(device, 0, 0, "GL_EXT_texture_compression_s3tc", format, error);
}

static bool es_has_order(const gl_format form)
{
    return form.layout != GL_BGRA && form.layout != GL_BGR && form.layout != GL_BGRA_INTEGER &&
           form.type != GL_UNSIGNED_INT_8_8_8_8_REV && form.type != GL_UNSIGNED_SHORT_4_4_4_4_REV &&
           form.type != GL_UNSIGNED_SHORT_5_6_5_REV;
}

tx_status gl_check_format(const tx_device *const device, const tx_format format, const tx_texture_type type,
                          tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(format);
    const gl_format form = gl_format_of(format);
    if (info->compression)
        return check_compressed(device, format, type, error);
    if (form.internal == GL_BGRA_EXT)
        return type == TX_TEXTURE_2D ? require(device, 0, 0, "GL_EXT_texture_format_BGRA8888", format, error)
                                     : TX_LACKS(error, "this format in this type of texture");
    if (!form.internal || (TX_GLES && !es_has_order(form)))
        return TX_LACKS(error, "the channel order of %s", info->name);
    if (info->depth)
        return type == TX_TEXTURE_3D ? TX_LACKS(error, "3d depth textures") : TX_OK;
    if (form.internal == GL_RGB565)
        return require(device, 41, 30, "GL_ARB_ES2_compatibility", format, error);
    if (info->encoding == TX_ENCODING_SRGB && info->channels < 3)
        return require(device, 0, 0,
                       info->channels == 1 ? "GL_EXT_texture_sRGB_R8" : "GL_EXT_texture_sRGB_RG8", format,
                       error);
    if (info->encoding <= TX_ENCODING_SNORM && info->bits[0] == 16)
        return require(device, 31, 0, "GL_EXT_texture_norm16", format, error);
    return TX_OK;
}

/* Few formats must be renderable, and only an attempt tells of the rest. It leaves no error behind. */
tx_status gl_check_renderable(const tx_device *const device, const tx_format format, tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (tx_format_is_float(format) && !info->depth)
        TX_TRY(require(device, 30, 32, "GL_EXT_color_buffer_float", format, error));
    const bool required = format == TX_FORMAT_RGBA8 || format == TX_FORMAT_SRGB8_A8 ||
                          format == TX_FORMAT_RGBA16F || format == TX_FORMAT_RGBA32F ||
                          format == TX_FORMAT_R32G32B32A32_UINT || info->depth;
    if (required)
        return TX_OK;
    TX_TRY(gl_check_format(device, format, TX_TEXTURE_2D, error));
    if (info->encoding == TX_ENCODING_SNORM)
        TX_TRY(require(device, 31, 0, "GL_EXT_render_snorm", format, error));
    /* No extension of ES promises these, though a driver may call their framebuffer complete. */
    if (TX_GLES && info->channels == 3 && info->bits[0] >= 16)
        return TX_LACKS(error, "rendering to %s", info->name);

    const gl_format form = gl_format_of(format);
    const GLint drawn = gl_integer(GL_DRAW_FRAMEBUFFER_BINDING), bound = gl_integer(GL_TEXTURE_BINDING_2D);
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)form.internal, 1, 1, 0, form.layout, form.type, NULL);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[2]);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    const bool complete = glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    glDeleteTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, (GLuint)bound);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)drawn);
    return complete ? TX_OK : TX_LACKS(error, "rendering to %s", info->name);
}

GLint gl_most_samples(const tx_device *const device, const GLenum internal_format)
{
    GLint most = 0;
    if (!gl_has(device, 42, 30, "GL_ARB_internalformat_query"))
        return gl_integer(GL_MAX_SAMPLES);
    glGetInternalformativ(GL_RENDERBUFFER, internal_format, GL_SAMPLES, 1, &most);
    return most;
}
